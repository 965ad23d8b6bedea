"""The true wind and its angle off the bow, from whichever way a table gives them."""

import re

import numpy as np

from ...physics.constants import DEGREE, Floats
from ...physics.learnt_curve import true_wind
from ..tables.numbers import written
from .headings import ANGLES, SPEEDS, says, unit_in
from .sheet import Sheet

_POINTS = (
    *("n", "nne", "ne", "ene", "e", "ese", "se", "sse"),
    *("s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"),
)
_OFF_THE_BOW = {
    "ahead": 0,
    "head": 0,
    "bow": 45,
    "beam": 90,
    "abeam": 90,
    "quarter": 135,
    "astern": 180,
    "stern": 180,
    "following": 180,
}
_STRONGEST = 60.0  # m/s; more is a mark for "no reading"


def wind_of(sheet: Sheet, speed: Floats) -> dict[str, Floats]:
    """As the fields of `Records`. An apparent wind is of no use without its angle."""
    for column in sorted(sheet.find("wind"), key=lambda c: _is_apparent(sheet, c)):
        if _is_apparent(sheet, column):
            angles = [c for c in sheet.find("wind_angle") if not _is_true(sheet, c)]
            if angles:
                angle = _angles(sheet, angles[0], "apparent wind angle")
                wind, angle = true_wind(speed, _force(sheet, column, "apparent wind"), angle)
                return {"wind": wind, "angle": angle}
        else:
            return {"wind": _force(sheet, column, "true wind"), "angle": _off_bow(sheet)}
    return {}


def _is_true(sheet: Sheet, column: int) -> bool:
    return says(sheet.headings[column], "true|tws|twa|bft|force")


def _is_apparent(sheet: Sheet, column: int) -> bool:
    """A wind that does not say goes with its direction: by compass it is true."""
    if says(sheet.headings[column], "relative|aws"):
        return True
    angles = [c for c in sheet.find("wind_angle") if not _is_true(sheet, c)]
    return bool(angles) and not _is_true(sheet, column) and not sheet.find("wind_from")


def _force(sheet: Sheet, column: int, use: str) -> Floats:
    heading = sheet.with_unit(column)
    if says(heading, "bft|force") and not unit_in(heading, SPEEDS):
        force = sheet.read(column, f"{use}, Beaufort", _between)
        wind = 0.836 * _possible(sheet, column, force, 0, 12) ** 1.5  # the WMO's
    else:
        if not unit_in(heading, SPEEDS):
            sheet.notes.append(f"{sheet.named(column)} is taken to be in knots")
        wind = sheet.in_units(column, use, SPEEDS)
    return _possible(sheet, column, wind, 0, _STRONGEST)


def _possible(sheet: Sheet, column: int, values: Floats, least: float, most: float) -> Floats:
    wrong = (values < least) | (values > most)
    if wrong.any():
        first = sheet.cells(column)[int(wrong.argmax())]
        sheet.notes.append(
            f"{sheet.named(column)} has impossible figures, such as {first}, "
            f"which are taken as blank: {wrong.sum()} of {len(wrong)}"
        )
    return np.where(wrong, np.nan, values)


def _between(text: str) -> float | None:
    """A force such as 4-5, F6 or NW 5."""
    forces = [int(each) for each in re.findall(r"\d+", text)]
    return sum(forces) / len(forces) if 0 < len(forces) <= 2 else None


def _off_bow(sheet: Sheet) -> Floats:
    whence, heading = sheet.first("wind_from"), sheet.first("heading", "course")
    if whence is not None and heading is not None:
        title = sheet.headings[whence]
        blows_to = says(title, "to|towards?") and not says(title, "from|north")
        use = "wind direction, blowing to" if blows_to else "wind direction"
        return _angles(sheet, whence, use) + np.pi * blows_to - _angles(sheet, heading, "heading")
    if angles := sorted(sheet.find("wind_angle"), key=lambda c: not _is_true(sheet, c)):
        return _angles(sheet, angles[0], "true wind angle")
    if whence is not None:
        sheet.notes.append("the wind's direction cannot be used without the ship's heading")
    return np.full(len(sheet.rows), np.nan)


def _angles(sheet: Sheet, column: int, use: str) -> Floats:
    degrees = sheet.read(column, use, _in_words)
    unit = unit_in(sheet.headings[column], ANGLES) or DEGREE
    given = [each.readings.get(".", 0.0) for each in map(written, sheet.cells(column)) if each]
    if unit == DEGREE and len({*given}) > 2 and {*given} <= {*range(17)} and "wind" in use:
        sheet.notes.append(f"{sheet.named(column)} has codes, not degrees, and is not used")
        del sheet.taken[column]
        return np.full(len(degrees), np.nan)
    if 2 * (unknown := int(np.isnan(degrees).sum())) > len(degrees):
        sheet.notes.append(
            f"{sheet.named(column)} gives no direction in {unknown} of {len(degrees)} rows"
        )
    return _possible(sheet, column, degrees, -360, 360) * unit


def _in_words(text: str) -> float | None:
    words = text.casefold().split()
    if words[0] in _POINTS:
        return 22.5 * _POINTS.index(words[0])
    if words[0] in ("var", "vrb", "variable", "calm"):
        return np.nan
    return next((_OFF_THE_BOW[word] for word in words if word in _OFF_THE_BOW), None)
