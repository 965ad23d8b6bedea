"""Catch what a typist gets wrong in a booklet.

What cannot be true is refused. What is merely unlikely is a finding, which marks results doubtful.
"""

from collections.abc import Iterator
from math import hypot

import numpy as np

from ..physics.constants import DEGREE, Floats
from ..physics.tables import Tables
from .booklet import Sourced
from .errors import InputError
from .schema import Particulars

_UNITS = "Check the column's unit and decimal mark, and the size given in [ship]."


def refuse_impossible_hydrostatics(read: Sourced, ship: Particulars) -> None:
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        drafts, weight, km, kb = sheet.keys, *sheet.values.T[:3]
        for i in np.flatnonzero(np.diff(weight) <= 0)[:1]:
            problem = (
                f"displacement does not rise with draft: {weight[i]:g} t at {drafts[i]:g} m, "
                f"then {weight[i + 1]:g} t at {drafts[i + 1]:g} m"
            )
            raise InputError(places[i + 1], problem, "Correct this row or the one before it.")
        if not 0 < drafts[-1] <= 1.5 * (ship.depth_m or ship.breadth_m):
            raise InputError(places[-1], f"a draft of {drafts[-1]:g} m does not fit her", _UNITS)
        block = weight[-1] / (1.025 * ship.lpp_m * ship.breadth_m * drafts[-1])
        if not 0.12 < block < 1.15:
            problem = f"{weight[-1]:g} t at {drafts[-1]:g} m is a block coefficient of {block:.2g}"
            raise InputError(places[-1], problem, _UNITS)
        # No waterplane has more inertia than its enclosing rectangle, nor can B be above water.
        most = drafts + 1.2 * ship.lpp_m * ship.breadth_m**3 / 12 / np.maximum(weight, 1e-9)
        for i in np.flatnonzero((weight > 0) & ((km > most) | (km <= 0) | (km < kb - 0.01)))[:1]:
            raise InputError(places[i], f"a KM of {km[i]:g} m is not possible there", _UNITS)


def refuse_impossible_kn(read: Sourced, ship: Particulars) -> None:
    most = 1.2 * hypot(ship.breadth_m / 2, 1.5 * (ship.depth_m or ship.breadth_m))
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        largest = np.abs(sheet.values).max(axis=1)
        for i in np.flatnonzero(largest > most)[:1]:
            raise InputError(places[i], f"a KN of {largest[i]:g} m is outside the hull", _UNITS)


def hydrostatic_findings(read: Sourced) -> Iterator[str]:
    sheets = read.table.sheets
    for sheet, places in zip(sheets, read.places, strict=True):
        weight, km, kb = sheet.values.T[:3]
        for i in np.flatnonzero(np.diff(kb) < 0):
            yield f"{places[i + 1]}: KB does not rise with draft. Check it against the booklet."
        for i in _out_of_line(sheet.keys, weight, 0.004 * weight):
            yield f"{places[i]}: displacement is out of line with the rows around it. Check it."
        for i in _out_of_line(sheet.keys, km, np.maximum(0.05, 0.01 * km)):
            yield f"{places[i]}: KM is out of line with the rows around it. Check it."
    if len(sheets) > 1:
        draft = float(np.median(sheets[0].keys))
        first, last = (np.interp(draft, s.keys, s.values[:, 3]) for s in (sheets[0], sheets[-1]))
        if last > first:
            yield (
                f"{read.places[-1][0]}: LCB moves forward as she trims by the stern. "
                'If the table has trim positive by the bow, set trim_positive = "bow" in [booklet].'
            )


def kn_findings(read: Sourced, tables: Tables) -> Iterator[str]:
    heels = tables.heels
    small = np.flatnonzero((heels > 0) & (heels < 15.1 * DEGREE))
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        for heel, column in zip(heels, sheet.values.T, strict=True):
            for i in _out_of_line(sheet.keys, column, np.full(len(column), 0.08)):
                yield f"{places[i]}: KN at {heel / DEGREE:g}° is out of line with its neighbours."
        if not len(small):
            continue
        # Rounding swamps the slope at the very smallest heels.
        column = next((c for c in small if heels[c] > 0.9 * DEGREE), small[-1])
        upright = sheet.values[:, heels == 0].sum(axis=1)
        slope = (sheet.values[:, column] - upright) / np.sin(heels[column])
        nearest = min(tables.hydrostatics.sheets, key=lambda s: abs(s.trim - sheet.trim))
        keys = nearest.values[:, 0] if read.table.by_displacement else nearest.keys
        km = np.interp(sheet.keys, keys, nearest.values[:, 1], np.nan, np.nan)
        rows = np.flatnonzero(~np.isnan(km))
        if not len(rows):
            yield f"{places[0]}: the cross curves and hydrostatics share no draft. {_UNITS}"
            continue
        off = np.abs(slope / km - 1)[rows]
        allowed = 0.02 + heels[column] ** 2
        wrong = off > allowed
        if wrong.mean() > 0.5:
            i = rows[np.argsort(off)[len(off) // 2]]
            yield (
                f"{places[i]}: the slope of KN gives KM {slope[i]:.2f} m, "
                "but the hydrostatics give "
                f"{km[i]:.2f} m, and most rows disagree. Check the units, and assumed_kg_m."
            )
            continue
        alone = np.convolve(wrong, [1, 1, 1], "same")[: len(wrong)] == 1
        for i in rows[alone & (off > 2 * allowed)]:
            yield (
                f"{places[i]}: the slope of KN gives KM {slope[i]:.2f} m, "
                "but the hydrostatics give "
                f"{km[i]:.2f} m. Check both rows."
            )


def _out_of_line(keys: Floats, values: Floats, allowed: Floats) -> list[int]:
    """Rows that stand off the line between their neighbours, which stand off the other way.

    A knuckle bends the curve once; a mistyped value bends it three times.
    """
    if len(keys) < 5:
        return []
    bend = np.diff(np.diff(values) / np.diff(keys))
    before, after = np.diff(keys)[:-1], np.diff(keys)[1:]
    off = np.abs(bend) * before * after / (before + after)
    middle = bend[1:-1]
    thrice = (bend[:-2] * middle < -0.15 * middle**2) & (bend[2:] * middle < -0.15 * middle**2)
    return (np.flatnonzero(thrice & (off[1:-1] > allowed[2:-2])) + 2).tolist()
