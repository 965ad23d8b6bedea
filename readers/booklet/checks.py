"""Catch what a typist gets wrong in a booklet.

What cannot be true is refused. What is merely unlikely is a finding, which marks results doubtful.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import hypot

import numpy as np

from ...config.digits import digits
from ...config.errors import InputError, refuse_all
from ...config.schema import Particulars
from ...physics.constants import DEGREE, SEA_WATER_T, Floats
from ...physics.tables import Sheet, Tables
from ..findings import Finding
from ..tables.by_trim import Sourced

_UNITS = "Check the column's unit and decimal mark, and the size given in [ship]."


def refuse_impossible_hydrostatics(read: Sourced, ship: Particulars) -> None:
    sheets = zip(read.table.sheets, read.places, strict=True)
    refuse_all([error for sheet, places in sheets for error in _impossible(sheet, places, ship)])


def _impossible(sheet: Sheet, places: list[str], ship: Particulars) -> Iterator[InputError]:
    drafts, weight, km, kb = sheet.keys, *sheet.values.T[:3]
    for i in np.flatnonzero(np.diff(weight) <= 0)[:10]:
        problem = (
            f"displacement does not rise with draft: {weight[i]:g} t at {drafts[i]:g} m, "
            f"then {weight[i + 1]:g} t at {drafts[i + 1]:g} m"
        )
        yield InputError(places[i + 1], problem, "Correct this row or the one before it.")
    if not 0 < drafts[-1] <= 1.5 * (ship.depth_m or ship.breadth_m):
        yield InputError(places[-1], f"a draft of {drafts[-1]:g} m does not fit the ship", _UNITS)
        return
    block = weight[-1] / (SEA_WATER_T * ship.length * ship.breadth_m * drafts[-1])
    if not 0.12 < block < 1.18:
        problem = (
            f"{weight[-1]:g} t at {drafts[-1]:g} m is a block coefficient of {digits(block, 2)}"
        )
        yield InputError(places[-1], problem, _UNITS)
        return
    # No waterplane has more inertia than its enclosing rectangle, nor can B be above water.
    most = drafts + 1.23 * ship.length * ship.breadth_m**3 / 12 / np.maximum(weight, 1e-9)
    for i in np.flatnonzero((weight > 0) & ((km > most) | (km <= 0) | (km < kb - 0.01)))[:5]:
        yield InputError(places[i], f"a KM of {km[i]:g} m is not possible there", _UNITS)


def refuse_impossible_kn(read: Sourced, ship: Particulars) -> None:
    most, errors = 1.2 * hypot(ship.breadth_m / 2, 1.5 * (ship.depth_m or ship.breadth_m)), []
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        largest = np.abs(sheet.values).max(axis=1)
        for i in np.flatnonzero(largest > most)[:5]:
            errors.append(
                InputError(places[i], f"a KN of {largest[i]:g} m is outside the hull", _UNITS)
            )
    refuse_all(errors)


def hydrostatic_findings(read: Sourced, length: float) -> Iterator[Finding]:
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        weight, km, kb, lcb, lcf, area = sheet.values.T
        for i in np.flatnonzero(np.diff(kb) < 0):
            text = f"{places[i + 1]}: KB does not rise with draft. Check it against the booklet."
            yield Finding(text, spot=_spot("kb_m", sheet, int(i) + 1, kb))
        # Small slips in the last three change no answer.
        allowances = {
            ("displacement", "displacement_t"): (weight, 0.004 * weight),
            ("KM", "km_m"): (km, np.maximum(0.05, 0.01 * km)),
            ("LCB", "lcb_m"): (lcb, np.full(len(lcb), 0.01 * length)),
            ("LCF", "lcf_m"): (lcf, np.full(len(lcf), 0.02 * length)),
        }
        for (label, name), (values, allowed) in allowances.items():
            for i in _out_of_line(sheet.keys, values, allowed):
                text = f"{places[i]}: {label} is out of line with the rows around it. Check it."
                yield Finding(text, spot=_spot(name, sheet, i, values))
        if len(weight) > 2 and not np.isnan(area).any():
            rise = np.diff(weight) / np.diff(sheet.keys) / SEA_WATER_T
            share = np.median((area[1:] + area[:-1]) / 2 / rise)
            if abs(share - 1) > 0.08:
                yield Finding(
                    f"{places[0]}: the waterplane area is {share:.2f} times what the rise of "
                    "displacement with draft gives. Check the units of all three."
                )
        if (
            not np.isnan(kb).all()
            and not 0.3 < np.nanmedian(kb / np.maximum(sheet.keys, 0.01)) < 0.85
        ):
            yield Finding(f"{places[0]}: KB is not a little over half of the draft. {_UNITS}")
    yield from _copied_sheets(read, "displacement_t")
    yield from _lcb_against_trim(read)


def _lcb_against_trim(read: Sourced) -> Iterator[Finding]:
    sheets = read.table.sheets
    draft = float(np.median(sheets[0].keys))
    lcbs = [float(np.interp(draft, s.keys, s.values[:, 3], np.nan, np.nan)) for s in sheets]
    wrong = [i for i, (before, after) in enumerate(pairwise(lcbs), 1) if after > before + 0.005]
    if wrong and len(wrong) > (len(sheets) - 1) / 2:
        yield Finding(
            f"{read.places[-1][0]}: LCB moves forward as the ship trims by the stern. "
            'If the table has trim positive by the bow, set trim_positive = "bow" in [booklet]. '
            "If LCB is positive aft, set x_origin."
        )
        return
    for i in wrong:
        yield Finding(
            f"{read.places[i][0]}: LCB moves forward from trim {sheets[i - 1].trim:g} m to trim "
            f"{sheets[i].trim:g} m. Check that each of the two has its own rows.",
            spot=("lcb_m", sheets[i - 1].trim, draft, lcbs[i - 1]),
        )


def _copied_sheets(read: Sourced, name: str) -> Iterator[Finding]:
    """A box's tables hardly change with trim, and are the same by the head as by the stern."""
    sheets = read.table.sheets
    pairs = [
        (one, other, float(np.nanmax(np.abs(sheets[one].values - sheets[other].values))))
        for one, other in combinations(range(len(sheets)), 2)
        if np.array_equal(sheets[one].keys, sheets[other].keys)
    ]
    trim_matters = any(apart > 0.02 for _, _, apart in pairs)
    has_lcb = name == "displacement_t" and not np.isnan(sheets[0].values[:, 3]).all()
    for one, other, apart in pairs[:2000]:
        mirrored = sheets[one].trim == -sheets[other].trim
        if apart == 0 and (has_lcb or (trim_matters and not mirrored)):
            sheet = sheets[one]
            yield Finding(
                f"{read.places[one][0]}: the rows for trim {sheet.trim:g} m are a copy of those "
                f"for trim {sheets[other].trim:g} m. Put in the right ones.",
                spot=_spot(
                    name, sheet, len(sheet.keys) // 2, sheet.values[:, -1 if name == "kn_m" else 0]
                ),
            )


def _spot(name: str, sheet: Sheet, row: int, values: Floats) -> tuple[str, float, float, float]:
    return name, sheet.trim, float(sheet.keys[row]), float(values[row])


def angle_findings(read: Sourced, name: str) -> Iterator[Finding]:
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        angles = sheet.values[:, 0] / DEGREE
        for i in _out_of_line(sheet.keys, angles, np.full(len(angles), 4.0)):
            text = f"{places[i]}: the angle is out of line with the rows around it. Check it."
            yield Finding(text, spot=_spot(name, sheet, i, angles))
        if angles[-1] > angles[0] + 2:
            yield Finding(f"{places[-1]}: the angle grows with the draft. Check its column.")


def windage_findings(read: Sourced) -> Iterator[Finding]:
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
        areas = sheet.values[:, 0]
        for i in np.flatnonzero(np.diff(areas) > 0.1 * areas[:-1]):
            yield Finding(f"{places[i + 1]}: the windage grows with the draft. Check it.")


def kn_findings(read: Sourced) -> Iterator[Finding]:
    for curve in read.curves:
        for i in _out_of_line(curve.keys, curve.kn, np.full(len(curve.kn), 0.08)):
            yield Finding(
                f"{curve.places[i]}: KN at {curve.heel:g}° is out of line with its neighbours. "
                "Check it against the booklet.",
                spot=("kn_m", curve.trim, float(curve.keys[i]), float(curve.kn[i])),
            )
    yield from _copied_sheets(read, "kn_m")


def slope_findings(read: Sourced, tables: Tables) -> Iterator[Finding]:
    """The slope of KN upright is KM."""
    heels = tables.heels
    small = np.flatnonzero((heels > 0) & (heels < 15.1 * DEGREE))
    for sheet, places in zip(read.table.sheets, read.places, strict=True):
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
            yield Finding(
                f"{places[0]}: the cross curves and hydrostatics share no draft. {_UNITS}"
            )
            continue
        off = np.abs(slope / km - 1)[rows]
        allowed = 0.02 + heels[column] ** 2
        wrong = off > allowed
        if wrong.mean() > 0.5:
            i = int(rows[np.argsort(off)[len(off) // 2]])
            yield Finding(
                f"{places[i]}: the slope of KN gives KM {slope[i]:.2f} m, but the hydrostatics "
                f"give {km[i]:.2f} m, and most rows disagree. Check the units, and assumed_kg_m.",
                spot=_spot("kn_m", sheet, i, sheet.values[:, column]),
            )
            continue
        alone = np.convolve(wrong, [1, 1, 1], "same")[: len(wrong)] == 1
        for i in rows[alone & (off > 2 * allowed)]:
            yield Finding(
                f"{places[i]}: the slope of KN gives KM {slope[i]:.2f} m, but the hydrostatics "
                f"give {km[i]:.2f} m. Check both rows.",
                spot=_spot("kn_m", sheet, i, sheet.values[:, column]),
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
