"""The columns of a sounding table that are headed by a trim or a heel."""

import re
from dataclasses import dataclass, replace
from math import tan

import numpy as np

from ...config.digits import digits
from ...config.errors import InputError
from ...physics.constants import DEGREE, Floats, Indices
from ...physics.loading.calibration import Corrections
from ..tables.captions import titles_of
from ..tables.columns import Columns
from ..tables.headings import ANGLE, LENGTH, VOLUME, means
from ..tables.numbers import written
from ..tables.trims import StatedTrim
from .correction_headings import CELL_UNITS, Heading, heading_of, speaks_of_attitude
from .reader import Reader

_MOST_TRIM = 0.1  # of the ship's length
_HARMLESS = ("mass_t", "area_m2", "waterplane_area_m2")  # which follow from the volumes
_TITLED = re.compile(r"\bcorrections? (?:\w+ ){0,3}in (cm|mm|m3|m)\b", re.IGNORECASE)
_SET_UNIT = (
    'Put the unit in each heading, as in "Trim 1 m aft (cm)", or set corrections_unit in [spaces].'
)


@dataclass(frozen=True, eq=False)
class Headed:
    """One such column. `key` is metres by the stern, or radians to starboard."""

    column: int
    heading: Heading
    key: float
    unit: str | None  # of its cells, if the table says


@dataclass(frozen=True, eq=False)
class HeadedFigures:
    """The columns for trim, or those for heel, by rising key; their figures are as printed."""

    reader: Reader
    columns: Columns
    headed: list[Headed]
    values: Floats

    @classmethod
    def read(cls, reader: Reader, columns: Columns, headed: list[Headed]) -> "HeadedFigures":
        read = [columns.read_at(h.column, {h.unit: 1.0} if h.unit else {}, 1.0) for h in headed]
        for values in read:
            columns.refuse_blanks(values, "a column for trim or heel")
        values = np.column_stack(read) if read else np.empty((len(columns.rows), 0))
        return cls(reader, columns, headed, values)

    def even_keel_volumes(self) -> Floats:
        """For a table with no other column of volumes."""
        keys, sizes = np.array([each.key for each in self.headed]), np.ptp(self.values, axis=0)
        whole = (sizes > 0.5 * sizes.max()) & (self.values >= 0).all(axis=0)
        if not whole.any():
            self.columns.require("volume_m3")
        if not keys[whole][0] <= 0 <= keys[whole][-1]:
            self._find("no column gives the volume on an even keel. Add one.")
        volumes = np.array([np.interp(0.0, keys[whole], row) for row in self.values[:, whole]])
        return volumes * VOLUME.get(self.headed[int(whole.argmax())].unit or "", 1.0)

    def corrections(self, rows: Indices, soundings: Floats, volumes: Floats) -> Corrections | None:
        """From whole volumes, or from what is to be added to the volume or the level."""
        keys, added, ways = np.array([each.key for each in self.headed]), [], []
        for each, values in zip(self.headed, self.values[rows].T, strict=True):
            found, way = self._added(each, values, soundings, volumes)
            added.append(found)
            ways.append(way)
        self._show(ways)
        if not keys.any():
            return None
        if 0.0 not in keys:
            level = int(keys.searchsorted(0.0))
            keys = np.insert(keys, level, 0.0)
            added.insert(level, 0 * volumes)
        return Corrections(keys, np.column_stack(added))

    def _added(
        self, each: Headed, values: Floats, soundings: Floats, volumes: Floats
    ) -> tuple[Floats, str]:
        """In m³; and how the column was read."""
        whole = values * VOLUME.get(each.unit or "", 1.0)
        rises = whole[-1] - whole[0] > 0.5 * (volumes[-1] - volumes[0])
        if rises and 0.7 < whole[-1] / volumes[-1] < 1.3 and (whole >= 0).all():
            return whole - volumes, f"{each.unit if each.unit in VOLUME else 'm3'}, whole volumes"
        # The surface cannot move at the pipe by more than it does over the whole ship.
        is_trim, typical = each.heading.kind == "trim", float(np.median(np.abs(values)))
        most = abs(each.key) if is_trim else self.reader.ship.breadth_m * abs(tan(each.key))
        unit = self._unit(each, values, typical > most / 2)
        if unit in LENGTH:
            of = each.heading.of or ("sounding" if "level_m" in self.columns else "ullage")
            corrected = soundings + values * LENGTH[unit] * (-1 if of == "ullage" else 1)
            added, shift = np.interp(corrected, soundings, volumes) - volumes, LENGTH[unit]
        else:
            depth = soundings[volumes.argmax()] - soundings[0]
            of, added, shift = "volume", values * VOLUME[unit], VOLUME[unit] * depth / volumes[-1]
        if typical * shift > most + 0.05:
            kind = each.heading.kind
            self._find(f"the corrections for {kind} are too great to be {unit}. {_SET_UNIT}")
        return added, f"{unit}, added to the {of}"

    def _unit(self, each: Headed, values: Floats, too_great_for_metres: bool) -> str:
        settings, heading = self.reader.settings, each.heading
        is_set = "corrections_unit" in settings.model_fields_set
        # The (m) of "Trim 1 aft (m)" may be only that of the trim.
        unsure = heading.kind == "trim" and not heading.unit and LENGTH.get(each.unit or "") == 1
        if each.unit and not (unsure and (is_set or too_great_for_metres)):
            return each.unit
        if not is_set and values.any():
            text = f"corrections for {heading.kind} that have no unit are read as m³"
            levels = self.columns.figures("level_m" if "level_m" in self.columns else "ullage_m")
            if (values % 1 == 0).all() and (levels % 1 == 0).all() and levels.max() > 60:
                self._find(f"{text}, but these look like those of a level. {_SET_UNIT}")
            else:
                self.reader.remarks.note(f"{text}. {_SET_UNIT}")
        return settings.corrections_unit

    def _show(self, ways: list[str]) -> None:
        for way in dict.fromkeys(ways):
            own = [each for each, its in zip(self.headed, ways, strict=True) if its == way]
            kind = own[0].heading.kind
            keys = ", ".join(f"{digits(h.key / (1 if kind == 'trim' else DEGREE), 4)}" for h in own)
            what = f"{keys} m by the stern" if kind == "trim" else f"{keys}° to starboard"
            self.columns.note_range([h.column for h in own], f"{kind} columns", what, {way})

    def _find(self, text: str) -> None:
        self.reader.find(f"{self.columns.grid.origin}: {text}")


def headed_columns(columns: Columns, reader: Reader) -> tuple[list[Headed], list[Headed]]:
    """Those for trim, and those for heel. Every other column that is left over is reported."""
    headings, told = {}, []
    for column, text in columns.passed_over().items():
        stacked = columns.stacked(column)
        if any(means(text, name) for name in _HARMLESS):
            told.append(column)
        elif text and (heading := heading_of(stacked)):
            headings[column] = heading
        elif speaks_of_attitude([text] if not re.search(r"\d", text) else stacked):
            figures = (written(row[column]) for row in columns.rows)
            if any(any(cell.readings.values()) for cell in figures if cell):
                told.append(column)
                reader.find(
                    f"{columns.grid.origin}, {columns.grid.column_name(column)}: {text!r:.60} "
                    "seems to be about trim or heel, but is not understood, and is not used. "
                    'Head it as in "Trim 1 m aft (cm)" or "Heel 2 P (m3)", or remove it.'
                )
    reader.note_unread(columns, [*headings, *told])
    trims = _trims({c: h for c, h in headings.items() if h.kind == "trim"}, columns, reader)
    heels = [_heel(c, h, columns) for c, h in headings.items() if h.kind == "heel"]
    for name, found in (("trim", trims), ("heel", heels)):
        if len({each.key for each in found}) < len(found):
            problem = f"two columns are for the same {name}"
            raise InputError(columns.grid.origin, problem, "Check the headings.")
        found[:] = sorted((_with_unit(each, columns) for each in found), key=lambda h: h.key)
    return trims, heels


def _trims(headings: dict[int, Heading], columns: Columns, reader: Reader) -> list[Headed]:
    origin, length, found = columns.grid.origin, reader.ship.length, []
    greatest = max((abs(h.number) for h in headings.values() if not h.unit), default=0.0)
    usual = _positive_trim(columns, reader) if headings else None
    for column, heading in headings.items():
        unit, cells, text = heading.unit, heading.other_unit, columns.passed_over()[column]
        if not unit and greatest > _MOST_TRIM * length and heading.number:
            if cells not in LENGTH or LENGTH[cells] == 1:
                problem = f"a trim of {greatest:g} is too great to be metres"
                raise InputError(origin, problem, 'Give its unit, as in "Trim 50 cm aft".')
            unit, cells = cells, None
        way = {1: "aft", -1: "fwd", None: usual}[heading.way]
        if heading.number and not way:
            problem = f"the heading {text!r} does not say which way the ship trims"
            remedy = 'Set trim_positive = "stern" or "bow" in [spaces], as the yard has it.'
            raise InputError(origin, problem, remedy)
        key = StatedTrim(heading.number, way, unit).by_the_stern(length, "aft", "m")
        found.append(Headed(column, heading, key, cells))
    return found


def _positive_trim(columns: Columns, reader: Reader) -> str | None:
    setting = {"stern": "aft", "bow": "fwd", None: None}[reader.settings.trim_positive]
    titled = titles_of(replace(columns.grid, rows=columns.titles_above())).trim_positive
    if setting and titled and setting != titled:
        reader.find(
            f"{columns.grid.origin}: the sign of trim in its title does not agree with "
            "spaces.trim_positive. Remove that key, or correct the title."
        )
    return setting or titled


def _heel(column: int, heading: Heading, columns: Columns) -> Headed:
    if heading.number and not heading.way:
        text = columns.passed_over()[column]
        problem = f"the heading {text!r} does not say to which side the ship heels"
        raise InputError(columns.grid.origin, problem, "Add P or S after the number.")
    angle = heading.number * ANGLE[heading.unit or "deg"] * DEGREE
    return Headed(column, heading, angle * (heading.way or 1) + 0.0, heading.other_unit)


def _with_unit(headed: Headed, columns: Columns) -> Headed:
    """Its cells' unit may also stand beside each figure, or in a title."""
    cells = (written(row[headed.column]) for row in columns.rows)
    beside = [cell.suffix for cell in cells if cell and cell.suffix in CELL_UNITS]
    titles = (row.text.replace("³", "3") for row in columns.titles_above())
    titled = {found[1].lower() for text in titles if (found := _TITLED.search(text))}
    said = [*beside[:1], headed.unit, titled.pop() if len(titled) == 1 else None]
    return replace(headed, unit=next(filter(None, said), None))
