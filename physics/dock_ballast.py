"""Share a dock's ballast among its tanks, so that it floats level and is bent least."""

from dataclasses import dataclass

import numpy as np

from .constants import Floats
from .loading.strength import Loads

_STATIONS = 60
# What comes first: the draft, then floating level, then bending. A little shear keeps
# neighbouring tanks from being set against each other for the last few t·m.
_DRAFT, _LEVEL, _SHEAR = 1e4, 1e3, 0.03
_HELD = 1e4
_TRACE = 1e-3  # t


@dataclass(frozen=True, eq=False)
class Tanks:
    """A value for each tank, in metres. `per_metre` is the tonnes in a metre of its depth."""

    aft: Floats
    fwd: Floats
    x: Floats
    y: Floats
    bottom: Floats
    per_metre: Floats


def share_ballast(
    tanks: Tanks, others: Loads, heeling_tm: float, least: Floats, most: Floats, start: Floats
) -> Floats:
    """Tonnes in each tank, between `least` and `most`, that balance all the `others`.

    Those include the buoyancy, as a negative load, and heel the dock by `heeling_tm`. Bending is
    least in the mean of its square. Of the ways to do that, this has the lowest water.
    """
    x = np.linspace(others[:, 0].min(), others[:, 1].max(), _STATIONS + 1)
    length, even = x[-1] - x[0], 1 / (tanks.fwd - tanks.aft)
    shear, bending = _effects(np.column_stack([tanks.aft, tanks.fwd, even, even]), x)
    other_shear, other_bending = (each.sum(axis=1) for each in _effects(others, x))
    mean, middle = _STATIONS**-0.5, x.mean()
    trimming = other_bending[-1] - other_shear[-1] * (x[-1] - middle)
    rows, wanted = zip(
        (_DRAFT * shear[-1:], -_DRAFT * other_shear[-1:]),
        (_LEVEL * (tanks.x[None] - middle) / length, [_LEVEL * trimming / length]),
        (_LEVEL * tanks.y[None] / length, [-_LEVEL * heeling_tm / length]),
        (mean * bending / length, -mean * other_bending / length),
        (_SHEAR * mean * shear, -_SHEAR * mean * other_shear),
        strict=True,
    )
    effects = np.vstack(rows)
    tonnes = _least_squares(effects, np.concatenate(wanted), least, most, start)
    tonnes = _lowest(tanks, effects, tonnes, least, most)
    return _made_up(tonnes, -other_shear[-1], least, most)


def _made_up(tonnes: Floats, wanted: float, least: Floats, most: Floats) -> Floats:
    """To the exact sum. A trace of water would give an empty tank a free surface."""
    tonnes = np.where(tonnes - least < _TRACE, least, tonnes)
    short = wanted - tonnes.sum()
    room = most - tonnes if short > 0 else tonnes - least
    if room[tonnes > least].sum() + _TRACE >= short:
        room[tonnes <= least] = 0
    return (tonnes + short * room / max(room.sum(), 1e-9)).clip(least, most)


def _effects(loads: Loads, x: Floats) -> tuple[Floats, Floats]:
    """Shear in t and bending in t·m: a row for each x, and a column for each load."""
    aft, fwd, q0, q1 = loads.T
    slope, reach = (q1 - q0) / (fwd - aft), x[:, None] - aft
    covered = reach.clip(0, fwd - aft)
    shear = q0 * covered + slope * covered**2 / 2
    return shear, shear * reach - q0 * covered**2 / 2 - slope * covered**3 / 3


def _lowest(tanks: Tanks, effects: Floats, tonnes: Floats, least: Floats, most: Floats) -> Floats:
    """With the same effects. Tanks abreast come to one level, and lower ones fill first."""
    _, sizes, ways = np.linalg.svd(effects, full_matrices=False)
    held = _HELD * ways[sizes > 1e-9 * sizes[0]]
    # The water's moment about the keel is the sum of (m + per_metre bottom)²/(2 per_metre).
    scale = np.sqrt(tanks.per_metre.mean() / tanks.per_metre)
    wanted = np.r_[held @ tonnes, -scale * tanks.per_metre * tanks.bottom]
    return _least_squares(np.vstack([held, np.diag(scale)]), wanted, least, most, tonnes)


def _least_squares(a: Floats, b: Floats, least: Floats, most: Floats, start: Floats) -> Floats:
    """The x within bounds that brings a x nearest to b (Stark and Parker 1995).

    scipy has this too, but the watch never loads it.
    """
    x = start.clip(least, most)
    free, tried = most > least, np.zeros(len(x), bool)
    for _ in range(10 * len(x) + 20):
        step = np.zeros(len(x))
        step[free] = np.linalg.lstsq(a[:, free], b - a @ x, rcond=1e-12)[0]
        room = np.where(step > 0, most - x, x - least)
        shares = np.where(np.abs(step) > 1e-9, room / np.maximum(np.abs(step), 1e-9), np.inf)
        share = min(shares.min(), 1.0)
        x = (x + share * step).clip(least, most)
        tried &= share * np.abs(step).max() < 1e-6
        if share < 1:
            free[shares.argmin()] = False
            continue
        # Rounding in the heavy rows would hide the pull of the light ones, so it is taken out.
        left = b - a @ x
        left -= a[:, free] @ np.linalg.lstsq(a[:, free], left, rcond=1e-12)[0]
        pull = (a.T @ left) * np.where(x - least < most - x, 1, -1)
        pull[free | tried | (most <= least)] = 0
        if pull.max() <= 1e-7:
            break
        free[pull.argmax()] = tried[pull.argmax()] = True
    return x
