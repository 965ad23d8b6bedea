"""Precompute a hull's tables, so that the watch only ever looks values up."""

from collections.abc import Sequence
from math import cos, sin

import numpy as np

from .constants import DEGREE, SEA_WATER_T, Floats
from .cross_curves import Flotation, float_at
from .hull import Hull
from .hydrostatics import hydrostatics
from .scan import Scan
from .tables import Sheet, Table, Tables

SHIP_TRIMS = (-0.015, -0.01, -0.005, -0.0025, 0.0, 0.0025, 0.005, 0.01, 0.015, 0.02, 0.03)  # of L
_HEELS = np.concatenate([np.arange(0, 2, 0.25), np.arange(2, 91)]) * DEGREE
_PROBE_HEELS = np.array([0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90]) * DEGREE
# Hulls of a few boxes bend sharply with heel, and are cheap enough to tabulate finely.
_BOXY_POINTS = 400
_BOXY_HEELS = np.r_[np.arange(0, 4, 0.125), np.arange(4, 30, 0.25), np.arange(30, 91)] * DEGREE
_ROW_ERROR = 0.002  # m; rows are halved until a straight line between them is this close
_MOST_HALVINGS = 7
_KNUCKLE_GAP = 1e-5

Point = Sequence[float]  # x, y, z


def hull_tables(
    hull: Hull, length: float, trims: Sequence[float], openings: Sequence[Point] = ()
) -> Tables:
    """Tables at each upright trim in metres, from which she then trims freely as she heels."""
    outline = hull.outline_near(length / 2)
    edge = length / 2, *deck_edge(outline)
    boxy = len(hull.y) <= _BOXY_POINTS
    tabled, probes = (_BOXY_HEELS, _BOXY_HEELS[1::2]) if boxy else (_HEELS, _PROBE_HEELS)
    drafts = _drafts(hull, length, max(edge[2], _common_deck(hull)), probes)
    upright = [_floating_rows(hull, length, drafts, trim) for trim in trims]
    rows = np.concatenate([sheet.values for sheet in upright])
    volume = rows[:, 0] / SEA_WATER_T
    level = np.concatenate([sheet.keys for sheet in upright])
    slope = np.concatenate([np.full(len(s.keys), -s.trim / length) for s in upright])
    gravity_x = rows[:, 3] - length / 2 + slope * rows[:, 2]

    def sweep(heels: Floats) -> list[Flotation]:
        found = [float_at(Scan(hull, 0.0, length / 2), volume, slope, gravity_x, level)]
        for i in range(1, len(heels)):
            last, before = found[-1], found[max(i - 2, 0)]
            ahead = (heels[i] - heels[i - 1]) / (heels[i - 1] - heels[i - 2]) if i > 1 else 0
            guess = last.level + ahead * (last.level - before.level)
            tilt = last.slope + ahead * (last.slope - before.slope)
            found.append(float_at(Scan(hull, heels[i], length / 2), volume, tilt, gravity_x, guess))
        return found

    sides = [tabled] if _symmetric(hull, length, volume) else [tabled, -tabled]
    sweeps = [sweep(heels) for heels in sides]
    heels, columns = np.unique(np.concatenate(sides), return_index=True)
    kn = np.column_stack([at.kn for found in sweeps for at in found])[:, columns]
    breaks = np.cumsum([len(sheet.keys) for sheet in upright])[:-1]
    kept = [_unbroken_middle(part) for part in np.split(np.isfinite(kn).all(axis=1), breaks)]

    def table(name: str, values: Floats) -> Table:
        sheets = zip(upright, np.split(values, breaks), kept, strict=True)
        return Table(name, tuple(Sheet(s.trim, s.keys[k], part[k]) for s, part, k in sheets))

    def immersion(name: str, points: Sequence[Point]) -> Table:
        angles = [
            _immersion_angle(found, side, point, length)
            for found, side in zip(sweeps, sides, strict=True)
            for point in points
        ]
        return table(name, np.min(angles, axis=0)[:, None])

    return Tables(
        length=length,
        hydrostatics=table("hull's tables", rows),
        cross_curves=table("hull's tables", kn),
        heels=heels,
        flooding_angles=immersion("flooding angles", openings) if openings else None,
        deck_edge_angles=immersion("deck-edge angles", [edge]),
        outline=[loop[:: 1 + len(loop) // 150].round(2).tolist() for loop in outline],
    )


def deck_edge(outline: list[Floats]) -> tuple[float, float]:
    """y and z at the top of the side: the corner that stands furthest up and out."""
    points = np.abs(np.concatenate(outline))
    y, z = points[np.argmax(points[:, 0] + points[:, 1])]
    return float(y), float(z)


def _common_deck(hull: Hull) -> float:
    """The height that at least a quarter of the stations reach."""
    tops = np.full(hull.section.max() + 1, -np.inf)
    np.maximum.at(tops, hull.section, hull.z)
    return float(np.quantile(tops[hull.shape], 0.75, method="lower"))


def _symmetric(hull: Hull, length: float, volume: Floats) -> bool:
    some = np.quantile(volume, [0.1, 0.5, 0.9])
    port, starboard = (
        float_at(Scan(hull, heel, length / 2), some, np.zeros(3)).kn for heel in (-0.5, 0.5)
    )
    return bool(np.abs(port + starboard).max() < _ROW_ERROR)


def _drafts(hull: Hull, length: float, deck: float, heels: Floats) -> Floats:
    """Drafts with a row on each side of every flat deck, and more wherever the values curve."""
    drafts = np.linspace(0.08, 0.99, 25) * deck
    rise, run = (np.abs(v[hull.following] - v) for v in (hull.z, hull.y))
    section_length = np.bincount(hull.shape, hull.weight, hull.section.max() + 1)
    flat = (rise < 1e-9) & (hull.z > drafts[0]) & (hull.z < drafts[-1])
    heights, which = np.unique(hull.z[flat].round(6), return_inverse=True)
    area = np.bincount(which, (run * section_length[hull.section])[flat], len(heights))
    knuckles = heights[area > 1e-3 * length * np.ptp(hull.y)]
    drafts = drafts[np.abs(drafts[:, None] - knuckles).min(axis=1, initial=1) > 2 * _KNUCKLE_GAP]
    drafts = np.sort(np.concatenate([drafts, knuckles - _KNUCKLE_GAP, knuckles + _KNUCKLE_GAP]))
    scans = [Scan(hull, heel, length / 2) for heel in heels]

    def probe(at: Floats) -> Floats:
        rows = hydrostatics(hull, length, at)
        volume, level_trim = np.maximum(rows[:, 0] / SEA_WATER_T, 1e-3), np.zeros(len(at))
        kn = [float_at(scan, volume, level_trim).kn for scan in scans]
        # A high KM needs only to be right in proportion.
        return np.column_stack([*kn, 4 * np.log(np.maximum(rows[:, 1], 1e-3))])

    lower, upper, values = drafts[:-1], drafts[1:], probe(drafts)
    below, above = values[:-1], values[1:]
    for _ in range(_MOST_HALVINGS):
        middle = (lower + upper) / 2
        between = probe(middle)
        # Few ships ever float so light, and there the values curve without end.
        allowed = np.where(middle < 0.15 * deck, 5 * _ROW_ERROR, _ROW_ERROR)
        bent = np.abs(between - (below + above) / 2).max(axis=1) > allowed
        bent &= upper - lower > 4 * _KNUCKLE_GAP
        if not bent.any():
            break
        drafts = np.append(drafts, middle[bent])
        lower, upper = np.r_[lower[bent], middle[bent]], np.r_[middle[bent], upper[bent]]
        below, above = np.r_[below[bent], between[bent]], np.r_[between[bent], above[bent]]
    return np.sort(drafts)


def _floating_rows(hull: Hull, length: float, drafts: Floats, trim: float) -> Sheet:
    rows = hydrostatics(hull, length, drafts, trim)
    afloat = (rows[:, 0] > 0) & (rows[:, 5] > 1e-6)
    return Sheet(trim, drafts[afloat], rows[afloat])


def _unbroken_middle(floats: np.ndarray) -> slice:
    """The rows around the middle draft at which she floats at every heel."""
    middle, sunk = len(floats) // 2, np.flatnonzero(~floats)
    return slice(sunk[sunk < middle].max(initial=-1) + 1, sunk[sunk >= middle].min(initial=10**6))


def _immersion_angle(found: list[Flotation], heels: Floats, point: Point, length: float) -> Floats:
    """The heel at which a point, taken on the low side, goes under; 90° if it never does."""
    x, y, z = point
    freeboard = np.column_stack(
        [
            z * cos(heel) - abs(y * sin(heel)) - at.level - at.slope * (x - length / 2)
            for heel, at in zip(heels, found, strict=True)
        ]
    )
    wet = freeboard <= 0
    rows, first = np.arange(len(wet)), wet.argmax(axis=1)
    dry = np.maximum(first - 1, 0)
    above, under = freeboard[rows, dry], freeboard[rows, first]
    share = above / np.maximum(above - under, 1e-12)
    angle = np.abs(heels[dry] + share * (heels[first] - heels[dry]))
    return np.where(wet.any(axis=1), angle, np.pi / 2)
