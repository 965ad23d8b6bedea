"""The few numerical tools that the live watch needs.

scipy has these too, but importing it would add half a second to every start of the service.
"""

from collections.abc import Callable

import numpy as np

from .constants import Floats, Indices


def ramp(value: float, zero_at: float, one_at: float) -> float:
    """0 at and beyond `zero_at`, 1 at and beyond `one_at`, and linear between."""
    share = (value - zero_at) / (one_at - zero_at)
    return 0.0 if share < 0 else 1.0 if share > 1 else share


def last_true(holds: Callable[[float], bool], low: float, high: float, within: float) -> float:
    """The greatest value at which `holds` is true, given that it is true only up to there."""
    while high - low > within:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def smooth_interpolate(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Cubic Hermite interpolation, with each slope from the parabola through its neighbours."""
    slope = np.gradient(known_y, known_x, edge_order=2 if len(known_x) > 2 else 1)
    left = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    step = known_x[left + 1] - known_x[left]
    t = (x - known_x[left]) / step
    rise = known_y[left + 1] - known_y[left]
    bow = (1 - t) * (slope[left] * step - rise) - t * (slope[left + 1] * step - rise)
    return known_y[left] + t * rise + t * (1 - t) * bow


def expand_ranges(first: Indices, stop: Indices) -> tuple[Indices, Indices]:
    """Every pair (i, k) with first[i] <= k < stop[i]."""
    counts = stop - first
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) + (first + counts - np.cumsum(counts))[owner]
