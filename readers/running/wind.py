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
        wind = 0.836 * np.where((force >= 0) & (force <= 12), force, np.nan) ** 1.5  # the WMO's
    else:
        if not unit_in(heading, SPEEDS):
            sheet.notes.append(f"{sheet.named(column)} is taken to be in knots")
        wind = sheet.in_units(column, use, SPEEDS)
    return np.where((wind >= 0) & (wind < _STRONGEST), wind, np.nan)


def _between(text: str) -> float | None:
    """A force such as 4-5, F6 or NW 5."""
    forces = [int(each) for each in re.findall(r"\d+", text)]
    return sum(forces) / len(forces) if 0 < len(forces) <= 2 else None


def _off_bow(sheet: Sheet) -> Floats:
    whence, heading = sheet.first("wind_from"), sheet.first("heading", "course")
    if whence is not None and heading is not None:
        return _angles(sheet, whence, "wind direction") - _angles(sheet, heading, "heading")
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
    return np.where(np.abs(degrees) <= 360, degrees, np.nan) * unit


def _in_words(text: str) -> float | None:
    words = text.casefold().split()
    if words[0] in _POINTS:
        return 22.5 * _POINTS.index(words[0])
    if words[0] in ("var", "vrb", "variable", "calm"):
        return np.nan
    return next((_OFF_THE_BOW[word] for word in words if word in _OFF_THE_BOW), None)
