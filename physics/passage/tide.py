"""The height of tide between given heights. Times are in seconds since 1970; NaN is unknown."""

import numpy as np

from ..constants import Floats

# Where one tide of the day vanishes, high water may stand 18 hours from low.
_LONGEST_TIDE, _LONGEST_STAND = 19 * 3600.0, 5 * 3600.0
_LONGEST_STEP = 2 * 3600.0


def from_series(times: Floats, heights: Floats, utc: Floats) -> Floats:
    """Joined straight, but not across a gap of over two hours."""
    return _joined(times, heights, utc, np.diff(times) <= _LONGEST_STEP, curved=False)


def from_waters(times: Floats, heights: Floats, utc: Floats) -> Floats:
    """From high and low waters, joined by half a cosine; but not where some are missing."""
    return _joined(times, heights, utc, whole_tides(times, heights), curved=True)


def whole_tides(times: Floats, heights: Floats) -> np.ndarray:
    """For each step: whether nothing can have been left out of it.

    Two rises running, or two falls, mean a double water if they are short, and otherwise a gap.
    """
    gaps, rising = np.diff(times), np.diff(heights) > 0
    again = rising[1:] == rising[:-1]
    broken = np.r_[again, False] | np.r_[False, again]
    return (gaps <= _LONGEST_TIDE) & ~(broken & (gaps > max(_LONGEST_STAND, 1.5 * np.median(gaps))))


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
