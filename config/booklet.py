"""Read a stability booklet's tables."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..physics.constants import DEGREE, Floats
from ..physics.tables import Sheet, Table
from .columns import Columns
from .errors import InputError
from .grid import read_grid
from .headings import ANGLE, LENGTH
from .schema import Booklet, TableSource

_KEYS = ("draft_m", "displacement_t", "volume_m3")
_AFT, _FORWARD = ("a", "aft"), ("f", "fwd")


@dataclass(frozen=True)
class Sourced:
    """A table, and where each row of each of its sheets came from."""

    table: Table
    places: list[list[str]]


class BookletReader:
    """Reads each kind of table into metres, tonnes and radians, with trim by the stern."""

    def __init__(self, settings: Booklet, folder: Path, length: float) -> None:
        self._settings, self._folder, self._length = settings, folder, length

    def hydrostatics(self, source: TableSource) -> Sourced:
        columns = self._open(source, "km_m", "kb_m", "lcb_m", "lcf_m", "waterplane_area_m2")
        values = [
            self._weight(columns),
            columns.full("km_m"),
            columns.read("kb_m"),
            self._longitudinal(columns, "lcb_m"),
            self._longitudinal(columns, "lcf_m"),
            columns.read("waterplane_area_m2"),
        ]
        return self._sheets("hydrostatics", columns, np.column_stack(values), by_weight=False)

    def cross_curves(self, source: TableSource) -> tuple[Sourced, Floats]:
        """KN by heel, and the heels, from a wide table or a long one."""
        columns = self._open(source, "heel_deg", "kn_m")
        by_weight = "displacement_t" in columns or "volume_m3" in columns
        if "heel_deg" in columns and "kn_m" in columns:
            heels, kn, firsts = self._pivot(columns, by_weight)
        else:
            (heels, kn), firsts = self._wide(columns), None
        if not 2 < np.abs(heels).max() <= 180:
            problem = f"the greatest heel is {np.abs(heels).max():g}"
            raise InputError(columns.grid.origin, problem, "Give heels in degrees.")
        heels = heels * DEGREE
        kn = kn + self._settings.assumed_kg_m * np.sin(heels)
        return self._sheets("cross curves", columns, kn, by_weight, firsts), heels

    def angles(self, source: TableSource, name: str) -> Sourced:
        columns = self._open(source, "angle_deg")
        angles = columns.full("angle_deg")
        if angles.max() < 1.6 or angles.max() > 180 or angles.min() < 0:
            problem = f"the angles run from {angles.min():g} to {angles.max():g}"
            raise InputError(columns.grid.origin, problem, "Give them in degrees.")
        return self._sheets(name, columns, angles[:, None] * DEGREE, "draft_m" not in columns)

    def windage(self, source: TableSource) -> Sourced:
        columns = self._open(source, "area_m2", "centre_above_keel_m", "waterline_length_m")
        values = [columns.full("area_m2"), columns.full("centre_above_keel_m")]
        values.append(columns.read("waterline_length_m"))
        return self._sheets("windage", columns, np.column_stack(values), "draft_m" not in columns)

    def _open(self, source: TableSource, *names: str) -> Columns:
        grid = read_grid(self._folder / source.file, source.sheet, self._settings)
        return Columns(grid, _KEYS, ("trim_m", *names), source.columns, self._settings.decimal)

    def _weight(self, columns: Columns) -> Floats:
        if "volume_m3" in columns and "displacement_t" not in columns:
            return columns.full("volume_m3") * self._settings.water_density_t_m3
        return columns.full("displacement_t")

    def _keys(self, columns: Columns, by_weight: bool) -> Floats:
        return self._weight(columns) if by_weight else columns.full("draft_m")

    def _trims(self, columns: Columns) -> Floats:
        if "trim_m" not in columns:
            return np.zeros(len(columns.rows))
        sense, heading = self._settings.trim_positive, columns.headings("trim_m")
        if sense is None and any(word in heading.lower() for word in ("bow", "head", "fwd", "for")):
            remedy = 'Set trim_positive = "stern" or "bow" in [booklet].'
            raise InputError(columns.grid.origin, f"{heading!r} leaves the sign in doubt", remedy)
        letters = dict.fromkeys(_AFT, (0.0, 1.0)) | dict.fromkeys(_FORWARD, (0.0, -1.0))
        trims = columns.read("trim_m", letters)
        if sense == "bow":
            trims = np.where(columns.lettered("trim_m"), trims, -trims)
        return columns.filled_down(trims, "trim_m") + 0.0

    def _longitudinal(self, columns: Columns, name: str) -> Floats:
        """Metres forward of the aft perpendicular. F and A are from midships."""
        if name not in columns:
            return columns.read(name)
        middle, origin = self._length / 2, self._settings.x_origin
        letters = dict.fromkeys(_FORWARD, (middle, 1.0)) | dict.fromkeys(_AFT, (middle, -1.0))
        values, lettered = columns.read(name, letters), columns.lettered(name)
        if origin in ("midships, forward", "midships, aft"):
            sign = 1 if origin == "midships, forward" else -1
            values = np.where(lettered, values, middle + sign * values)
        elif lettered.any():
            values = np.where(values == 0, middle, values)
        for index in np.flatnonzero(np.abs(values - middle) > 0.3 * self._length)[:1]:
            raise InputError(
                columns.grid.place(columns.rows[index]),
                f"{name} is {values[index]:g} m from the aft perpendicular, far from midships",
                'Check its unit and ship.lpp_m, or set x_origin = "midships, forward" or '
                '"midships, aft" in [booklet], by which way is positive.',
            )
        return values

    def _wide(self, columns: Columns) -> tuple[Floats, Floats]:
        found = columns.numbered()
        if len(found) < 2:
            raise InputError(
                columns.grid.origin,
                "no heels were found",
                "Head a column with each heel (10, 20, ...), or give heel_deg and kn_m columns.",
            )
        heels, kn = [], []
        for column, number, units in found:
            heels.append(number * next((ANGLE[u] for u in units.split() if u in ANGLE), 1))
            factor = next((LENGTH[u] for u in units.split() if u in LENGTH), 1)
            kn.append(columns.read_at(column, LENGTH, factor))
            columns.refuse_blanks(kn[-1], f"KN at {number:g}°")
        if len(set(heels)) < len(heels):
            raise InputError(columns.grid.origin, "a heel heads two columns", "Correct one.")
        order = np.argsort(heels)
        return np.array(heels)[order], np.column_stack(kn)[:, order]

    def _pivot(self, columns: Columns, by_weight: bool) -> tuple[Floats, Floats, np.ndarray]:
        """A long table as a wide one, with the first row of each condition."""
        conditions = np.column_stack([self._trims(columns), self._keys(columns, by_weight)])
        _, firsts, row = np.unique(conditions, axis=0, return_index=True, return_inverse=True)
        heels, column = np.unique(columns.full("heel_deg"), return_inverse=True)
        if len(firsts) * len(heels) > 10 * len(row):
            raise InputError(
                columns.grid.origin, "the conditions have different heels", "Align them."
            )
        kn = np.full((len(firsts), len(heels)), np.nan)
        for index, value in enumerate(columns.full("kn_m")):
            if not np.isnan(kn[row[index], column[index]]):
                place = columns.grid.place(columns.rows[index])
                raise InputError(place, "this is a duplicate of an earlier row", "Remove one.")
            kn[row[index], column[index]] = value
        for i, k in np.argwhere(np.isnan(kn))[:1]:
            place = columns.grid.place(columns.rows[firsts[i]])
            raise InputError(place, f"this condition has no KN at {heels[k]:g}°", "Add that row.")
        return heels, kn, firsts

    def _sheets(
        self,
        name: str,
        columns: Columns,
        values: Floats,
        by_weight: bool,
        rows: np.ndarray | None = None,
    ) -> Sourced:
        rows = np.arange(len(values)) if rows is None else rows
        trims, keys = self._trims(columns)[rows], self._keys(columns, by_weight)[rows]
        sheets, places = [], []
        for trim in np.unique(trims):
            order = np.flatnonzero(trims == trim)
            order = order[np.argsort(keys[order], kind="stable")]
            sources = [columns.rows[i] for i in rows[order]]
            for i in np.flatnonzero(np.diff(keys[order]) == 0)[:1]:
                raise InputError(
                    columns.grid.place(sources[i + 1]),
                    f"{keys[order[i]]:g} is a duplicate of row {sources[i].number}",
                    "Remove or correct one. If they are at different trims, add a trim_m column.",
                )
            sheets.append(Sheet(float(trim), keys[order], values[order]))
            places.append([columns.grid.place(row) for row in sources])
        return Sourced(Table(name, tuple(sheets), by_weight), places)
