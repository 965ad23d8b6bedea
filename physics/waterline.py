"""Her waterline from drafts read anywhere along her, and the depth of her lowest point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .constants import Floats

_SLOPES = np.linspace(-0.06, 0.06, 49)  # trims, as shares of her length

Reading = tuple[float, float]  # an x, and the draft there


class Waterline(NamedTuple):
    """In metres above the baseline. A hull that bends is taken to bend as a parabola."""

    mean: float  # the surveyor's mean of means, which gives her displacement
    trim: float  # by the stern
    sag: float = 0.0  # amidships, below the line between the perpendiculars

    def at(self, x: float, length: float) -> float:
        share = x / length
        return self.mean + self.trim * (0.5 - share) + self.sag * (4 * share * (1 - share) - 0.75)


def through(aft: Reading, fwd: Reading, length: float, middle: Reading | None = None) -> Waterline:
    (x0, draft0), (x1, draft1) = aft, fwd
    slope, bend = (draft1 - draft0) / (x1 - x0), 0.0
    if middle:
        x, draft = middle
        bend = (draft - draft0 - slope * (x - x0)) / ((x - x0) * (x - x1))
    stern, midships, stem = (
        draft0 + slope * (x - x0) + bend * (x - x0) * (x - x1) for x in (0, length / 2, length)
    )
    return Waterline((stern + 6 * midships + stem) / 8, stern - stem, midships - (stern + stem) / 2)


def lowest_points(x: Floats, z: Floats) -> list[list[float]]:
    """Those of a hull's points that are the lowest at some trim."""
    lowest = sorted({int(np.argmin(z + slope * x)) for slope in _SLOPES}, key=x.__getitem__)
    return [[round(float(x[i]), 3), round(float(z[i]), 3)] for i in lowest]


def greatest_draft(water: Waterline, points: Sequence[Sequence[float]], length: float) -> float:
    """To the deepest of some (x, z)."""
    return max(water.at(x, length) - z for x, z in points)
