"""The height of tide between given heights. Times are in seconds since 1970; NaN is unknown."""

import numpy as np

from ..constants import Floats

# Where one tide of the day vanishes, high water may stand 18 hours from low.
_LONGEST_TIDE, _LONGEST_STAND = 19 * 3600.0, 5 * 3600.0
_UNEVEN, _HALF_DAILY, _THREE_TIDES = 7.5 * 3600, 9.5 * 3600, 16 * 3600.0
_LONGEST_STEP = 2 * 3600.0
_SHARPEST = 3e-4  # rad/s: about twice the speed of a half-daily tide


def from_series(times: Floats, heights: Floats, utc: Floats) -> Floats:
    """Joined straight, but not across a gap of over two hours."""
    return _joined(times, heights, utc, np.diff(times) <= _LONGEST_STEP, curved=False)


def from_waters(times: Floats, heights: Floats, utc: Floats) -> Floats:
    """From high and low waters, joined by half a cosine; but not where some are missing."""
    return _joined(times, heights, utc, whole_tides(times, heights), curved=True)


def whole_tides(times: Floats, heights: Floats) -> np.ndarray:
    """For each step: whether nothing can have been left out of it.

    Two rises running, or two falls, mean a double water if they are short, and otherwise a gap.
    A long step is believed only down to a real low water, and a very long one only in a mixed tide.
    """
    gaps, rising = np.diff(times), np.diff(heights) > 0
    again = rising[1:] == rising[:-1]
    broken = np.r_[again, False] | np.r_[False, again]
    lower, higher = np.minimum(heights[1:], heights[:-1]), np.maximum(heights[1:], heights[:-1])
    two_highs = (gaps > _HALF_DAILY) & (lower > higher / 2)
    mixed = ((gaps > _UNEVEN) & (gaps < _THREE_TIDES)).any()
    whole = (gaps <= (_LONGEST_TIDE if mixed else _THREE_TIDES)) & ~two_highs
    return whole & ~(broken & (gaps > max(_LONGEST_STAND, 1.5 * np.median(gaps))))


def wild_heights(times: Floats, heights: Floats) -> np.ndarray:
    """The places in a series at which it bends far more sharply than a tide of its range can."""
    steps = np.diff(times)
    bends = np.abs(np.diff(np.diff(heights) / steps)) * steps[1:]
    low, high = np.percentile(heights, [25, 75])
    most = 0.5 + max(high - low, 1.0) * (_SHARPEST * steps[1:]) ** 2
    return np.flatnonzero((bends > most) & (np.maximum(steps[1:], steps[:-1]) <= _LONGEST_STEP)) + 1


def _joined(times: Floats, heights: Floats, utc: Floats, sound: np.ndarray, curved: bool) -> Floats:
    step = np.clip(np.searchsorted(times, utc, "right") - 1, 0, len(times) - 2)
    share = (utc - times[step]) / (times[step + 1] - times[step])
    known = (share >= 0) & (share <= 1) & (sound[step] | (share == 0) | (share == 1))
    share = (1 - np.cos(np.pi * share)) / 2 if curved else share
    return np.where(known, heights[step] + share * (heights[step + 1] - heights[step]), np.nan)


def turns_of(heights: Floats) -> tuple[np.ndarray, np.ndarray]:
    """The places of the high and low waters in an even series, and which of them are high."""
    moving = np.flatnonzero(np.abs(np.diff(heights)) > 1e-12)
    rising = np.diff(heights)[moving] > 0
    turns = np.flatnonzero(rising[:-1] != rising[1:])
    places = (moving[turns] + 1 + moving[turns + 1]) // 2
    known = ~np.isnan(heights[places])
    return places[known], rising[turns][known]
