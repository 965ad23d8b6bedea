"""Strips from the particulars alone: Lewis sections on power-law curves of area and breadth."""

from math import pi

import numpy as np

from ..constants import Floats
from ..form import Form
from ..numerics import last_true
from .strips import PANELS, STRIPS, THINNEST, Strips

_FULLNESS = 0.3, 0.98  # of a half of either curve
_FINEST, _FULLEST = 0.5, 1.1  # sections; beyond these the mapping folds


def lewis_strips(form: Form, lcb: float, lcf: float) -> Strips:
    """`lcb` and `lcf` are shares of the length, forward of amidships."""
    areas = _curve(min(form.block / form.midship, 1.0), lcb)
    areas *= form.volume / form.length / areas.mean()
    breadths = form.breadth * _curve(form.waterplane, lcf)
    # A section that is too fine for its draft is made shallower, and one too full is widened.
    breadths = np.maximum(breadths, areas / form.draft / _FULLEST)
    drafts = np.minimum(form.draft, areas / breadths / _FINEST)
    y, z = _lewis(breadths / 2, drafts, areas)
    y[:, 1:] = np.maximum(y[:, 1:], THINNEST * form.breadth)
    step = form.length / STRIPS
    return Strips(np.linspace(step / 2, form.length - step / 2, STRIPS), step, y, z)


def _curve(fullness: float, centre: float) -> Floats:
    """Each strip's mean of 1 − |ξ|ⁿ, with an n for each half of the ship."""
    fullness = min(max(fullness, _FULLNESS[0]), _FULLNESS[1])
    edges = np.linspace(0, 1, STRIPS // 2 + 1)

    def half(c: float) -> Floats:
        return 1 - np.diff(edges ** (1 / (1 - c))) * (1 - c) / edges[1]

    def is_aft(more: float) -> bool:
        fwd, aft = fullness + more, fullness - more
        return (fwd / (2 - fwd) - aft / (2 - aft)) / (8 * fullness) < centre

    reach = min(fullness - _FULLNESS[0], _FULLNESS[1] - fullness)
    more = last_true(is_aft, -reach, reach, 1e-5)
    return np.r_[half(fullness - more)[::-1], half(fullness + more)]


def _lewis(half: Floats, draft: Floats, area: Floats) -> tuple[Floats, Floats]:
    """The two-parameter mapping of a circle (Lewis 1929)."""
    ratio, fullness = (half - draft) / (half + draft), 2 * area / (pi * half * draft)
    c = 3 + fullness + (1 - fullness) * ratio**2
    a3 = (3 - c + np.sqrt((9 - 2 * c).clip(0))) / c
    a1, angle = ratio * (1 + a3), np.linspace(0, pi / 2, PANELS + 1)
    scale, a1, a3 = (half / (1 + a1 + a3))[:, None], a1[:, None], a3[:, None]
    y = scale * ((1 + a1) * np.sin(angle) - a3 * np.sin(3 * angle))
    return y, np.minimum(-scale * ((1 - a1) * np.cos(angle) + a3 * np.cos(3 * angle)), 0.0)
