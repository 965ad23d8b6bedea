"""When she may leave, and how deep she may be, from the tide on each part of her way."""

import numpy as np

from ..constants import Floats

STEP = 60.0  # s between the departures that are tried, and between heights of tide


def least_while_there(heights: Floats, enters: float, leaves: float, departures: int) -> Floats:
    """For each departure: the least tide from so many seconds after it, until so many.

    `heights` start at the first departure. An unknown one makes the answer unknown.
    """

    def at(seconds: float) -> Floats:
        whole, part = divmod(seconds / STEP, 1.0)
        before, after = (heights[int(whole) + n :][:departures] for n in (0, 1))
        return before + part * (after - before) if part else before

    least = np.minimum(at(enters), at(leaves))
    first, count = int(enters // STEP) + 1, int(leaves // STEP) - int(enters // STEP)
    if count < 1:
        return least
    lows, span = heights[first : first + departures + count - 1], 1
    while span < count:  # each pass doubles the span that each value is the least of
        shift = min(span, count - span)
        lows, span = np.minimum(lows[:-shift], lows[shift:]), span + shift
    return np.minimum(least, lows)


def runs_of(allowed: np.ndarray) -> list[tuple[int, int]]:
    """The first and the last of each run of departures that are allowed."""
    edges = np.flatnonzero(np.diff(np.r_[False, allowed, False]))
    return [(int(first), int(after) - 1) for first, after in edges.reshape(-1, 2)]
