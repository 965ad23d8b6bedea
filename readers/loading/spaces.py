"""Assemble her tanks and holds from her lists, tables and shapes. A table wins over a shape."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from ...config.digits import digits
from ...config.errors import InputError, noting, refuse_all
from ...config.loading.settings import SpaceData
from ...config.settings import validated
from ...config.sources import TableSource
from ...physics.hull import Hull
from ...physics.loading.calibration import sounded_at
from ...physics.loading.shapes import bounds_of, calibrated
from ...physics.loading.spaces import Space
from ..tables.columns import Columns
from .contents import contents_in
from .reader import Reader
from .table_files import Sheets, own_table, tables_by_id
from .tank_tables import TankTable, tank_table

_WORDS = ("id", "name", "contents", "free_surface")
_FIGURES = ("density_t_m3", "capacity_m3", "pipe_length_m")
_PLACES = ("x_aft_m", "x_fwd_m", "frame_aft", "frame_fwd", "pipe_x_m", "pipe_y_m")
_SIDE = re.compile(r"(?:^|[\d\s(_.-])(p|ps|port|s|sb|stbd|starboard)\W*$", re.IGNORECASE)
_CONTENTS = re.compile(r"contents\s*:\s*(.+)", re.IGNORECASE)
_DENSITY = re.compile(r"(?:rho|density)\W+(0[.,][5-9]\d*|1(?:[.,]\d+)?)\b", re.IGNORECASE)

ShapeOf = Callable[[SpaceData, str], Hull | None]


def listed_tanks(reader: Reader, source: TableSource) -> list[SpaceData]:
    rows = reader.listing("tanks", source, ("id",), *_WORDS[1:], *_FIGURES, *_PLACES)
    values: dict[str, Sequence[Any]] = {name: rows.words(name) for name in _WORDS}
    values["free_surface"] = [word.casefold() for word in values["free_surface"]]
    values |= {name: _given(rows.read(name).tolist()) for name in _FIGURES}
    ends = [reader.along(rows, f"x_{end}_m", f"frame_{end}") for end in ("aft", "fwd")]
    pipes = [reader.along(rows, "pipe_x_m"), reader.across(rows, "pipe_y_m")]
    for key, pair, what in (("x_m", ends, "two ends"), ("pipe_m", pipes, "pipe's x and y")):
        values[key] = _pairs(*pair)
        for at in np.flatnonzero(np.isnan(pair[0]) != np.isnan(pair[1]))[:1]:
            text = f"only one of the tank's {what} is given, so it is not used."
            reader.remarks.note(f"{rows.grid.place(rows.rows[at])}: {text}")
    found, errors = {}, []
    for at, row in enumerate(rows.rows):
        with noting(errors):
            data = {name: column[at] for name, column in values.items() if column[at]}
            tank = validated(SpaceData, data, rows.grid.place(row))
            if found.setdefault(tank.id.casefold(), tank) is not tank:
                problem = f"tank {tank.id} is listed twice"
                raise InputError(rows.grid.place(row), problem, "Give each tank its own id.")
    refuse_all(errors)
    return list(found.values())


def _given(values: list[float]) -> list[float | None]:
    return [None if isnan(value) else value for value in values]


def _pairs(*columns: Any) -> list[list[float] | None]:
    pairs = zip(*(column.tolist() for column in columns), strict=True)
    return [None if any(map(isnan, pair)) else list(pair) for pair in pairs]


def merged(listed: Sequence[SpaceData], own: Sequence[SpaceData], origin: Path) -> list[SpaceData]:
    """What the ship file says of a space stands over what a list says."""
    found, seen = {each.id.casefold(): each for each in listed}, set()
    for each in own:
        if (id := each.id.casefold()) in seen:
            raise InputError(origin, f"{each.id} is given twice", "Give each space its own id.")
        seen.add(id)
        said = {key: getattr(each, key) for key in each.model_fields_set - {"id"}}
        found[id] = found.get(id, each).model_copy(update=said)
    return list(found.values())


class SpaceBuilder:
    def __init__(self, reader: Reader, origin: Path, shape_of: ShapeOf) -> None:
        self._reader, self._origin, self._shape_of = reader, origin, shape_of
        self._sheets: Sheets = {}

    def tables(
        self, key: str, source: TableSource | None, listed: Sequence[SpaceData]
    ) -> dict[str, Columns]:
        names = {each.id: each.name or each.id for each in listed}
        return tables_by_id(self._reader, key, source, names, self._sheets) if source else {}

    def note_unread_sheets(self) -> None:
        for file, sheets in self._sheets.items():
            if left := ", ".join(name for name, taken in sheets.items() if not taken):
                text = f"not named for a listed tank or hold, and not read: {left}."
                self._reader.remarks.note(f"{self._reader.folder / file}: {text}")

    def build(
        self, described: Sequence[SpaceData], tables: dict[str, Columns], is_hold: bool
    ) -> list[Space]:
        """Every space that is described, and every one that has only a table."""
        rows = {id.casefold(): columns for id, columns in tables.items()}
        known = {each.id.casefold(): each for each in described}
        tabled = {id.casefold(): SpaceData.model_construct(id=id[:80]) for id in tables}
        spaces, errors = [], []
        for id, data in (known | tabled | known).items():
            with noting(errors):
                spaces.append(self._space(data, rows.get(id), is_hold))
        refuse_all(errors)
        return spaces

    def _space(self, data: SpaceData, columns: Columns | None, is_hold: bool) -> Space:
        reader, title = self._reader, f"{'hold' if is_hold else 'tank'} {data.id}"
        place, has_found, read = f"{self._origin}, {title}", reader.watch(), None
        shape, pipe = self._shape_of(data, place), data.pipe_m
        if data.table:
            columns = own_table(reader, data.table, data.id)
        if is_hold and data.inertia_m4 is None:  # only a hold that takes ballast needs one
            data = data.model_copy(update={"inertia_m4": 0.0})
        if columns:
            data = _with_titles(data, columns)
            read = tank_table(reader, columns, data, title)
            table = (
                sounded_at(read.calibration, pipe, reader.ship.length) if pipe else read.calibration
            )
            place, bounds = read.place, bounds_of(shape) if shape else _likely_bounds(read, data)
        elif shape:
            table = calibrated(shape, data.usable, pipe, reader.ship.length)
            table, bounds = replace(table, pipe_length=data.pipe_length_m), bounds_of(shape)
        else:
            remedy = (
                "Add its rows to the tables, or give it a table, a box or a mesh. For a sheet with "
                f'another name, set sheets = {{ "{data.id}" = "that name" }} in [spaces].'
            )
            raise InputError(place, "it has neither a table nor a shape", remedy)
        contents, density = contents_in(data.contents or data.name or data.id)
        space = Space(
            data.id,
            data.name
            or (columns.grid.sheet.strip() if columns and not data.table else "")
            or data.id,
            is_hold,
            "" if is_hold else contents,
            data.density_t_m3 or (None if is_hold else density),
            data.free_surface or "actual",
            bounds,
            table,
        )
        for text in self._misfits(space, data):
            reader.find(f"{place}: {title} {text}")
        wholly = has_found()
        for text in read.faults if read else ():
            reader.find(text)
        space = replace(space, doubted=has_found())
        if wholly or not read:
            return space
        near = tuple(read.doubted_volumes)
        return replace(space, doubted_volumes=near, doubted_greatest=read.doubted_greatest)

    def _misfits(self, space: Space, data: SpaceData) -> Iterator[str]:
        ship, table = self._reader.ship, space.table
        x, y, z = table.centre_at(space.capacity)
        height = 3 * (ship.depth_m or ship.breadth_m)
        if not self._reader.is_aboard(x) or abs(y) > ship.breadth_m / 2 or not -3 < z < height:
            yield (
                f"has its centre at ({x:g}, {y:g}, {z:g}) m, which is outside the ship. "
                "Check the units, or set x_origin in [spaces]."
            )
        elif data.x_m and not data.x_m[0] <= x <= data.x_m[1]:
            yield f"has its LCG at {x:g} m, outside its own ends. Check both, and x_origin."
        named = _SIDE.search(space.name) or _SIDE.search(space.id)
        if named and (y > 0.1 if named[1][0] in "pP" else y < -0.1):
            yield (
                f"is named for one side, and its TCG of {y:g} m is on the other. "
                'If the tables are positive to port, set tcg_positive = "port" in [spaces].'
            )
        if data.capacity_m3 and abs(space.capacity / data.capacity_m3 - 1) > 0.02:
            yield (
                f"holds {space.capacity:g} m³, but is listed with {data.capacity_m3:g}. "
                "Check that its table is whole, and is the right one."
            )
        if not space.is_hold and not table.greatest_inertia and data.inertia_m4 is None:
            yield "has no inertia in any row, and so would have no free surface. Add it."
        elif data.x_m and not space.is_hold:
            # No surface of its mean area that fits between its ends has less than a rectangle's.
            least = (space.capacity / table.height) ** 3 / (12 * (data.x_m[1] - data.x_m[0]) ** 2)
            if table.greatest_inertia < 0.5 * least - 0.01:
                yield (
                    f"has an inertia of {table.greatest_inertia:g} m⁴ at most, where its size "
                    f"gives {digits(least, 3)} at least. Check that column and its unit."
                )


def _with_titles(data: SpaceData, columns: Columns) -> SpaceData:
    """A printout's titles give the contents and their density, unless the ship file does."""
    titles = (_CONTENTS.match(row.text) for row in columns.titles_above())
    if data.contents or not (said := next(filter(None, titles), None)):
        return data
    density = _DENSITY.search(said[1])
    titled = float(density[1].replace(",", ".")) if density else None
    contents = said[1].partition("(")[0]
    return data.model_copy(
        update={"contents": contents, "density_t_m3": data.density_t_m3 or titled}
    )


def _likely_bounds(read: TankTable, data: SpaceData) -> tuple[float, ...]:
    """A box like it, to draw; and, if its ends are not given, to spread its weight over."""
    table = read.calibration
    (x, y, z), bottom = table.centre_at(table.capacity), table.centre_at(0.0)[2]
    height = min(table.height, 2.5 * (z - bottom)) or table.height
    bottom = min(bottom, z - height / 2)
    area = table.capacity / max(height, 0.01)
    length = read.length or area / ((12 * table.greatest_inertia / area) ** 0.5 or area**0.5)
    aft, fwd = data.x_m or (x - length / 2, x + length / 2)
    half = area / (fwd - aft) / 2
    return aft, fwd, y - half, y + half, bottom, bottom + height
