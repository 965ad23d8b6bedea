"""A sea of several parts, each with a JONSWAP spectrum and a spread of directions."""

from dataclasses import dataclass
from functools import cache
from math import pi

import numpy as np

from ..constants import Floats
from ..waves import jonswap

WIND_SEA, SWELL = 2, 8  # powers of the cosine that they are spread by


@dataclass(frozen=True)
class SeaPart:
    """Its significant height and peak period; and where it comes from, in radians clockwise."""

    height: float
    period: float
    direction: float
    spreading: int = WIND_SEA

    def energies(self, frequencies: Floats) -> Floats:
        """The m² about each frequency. What lies outside them is left out."""
        peak = 2 * pi / self.period
        shape = jonswap(frequencies, peak) * np.gradient(frequencies) / peak
        return (self.height / 4) ** 2 * shape / _whole_spectrum()

    def shares(self, headings: Floats, angles: Floats) -> Floats:
        """For each heading, the share at each of some even angles off the bow, from 0 to π.

        The ship is symmetric, so the two sides are added.
        """
        apart = self.direction - headings[:, None]
        both = sum(np.cos(apart - side * angles).clip(0) ** self.spreading for side in (1, -1))
        both = both * np.r_[0.5, np.ones(len(angles) - 2), 0.5]
        return both / both.sum(axis=1, keepdims=True)


@cache
def _whole_spectrum() -> float:
    ratios = np.geomspace(0.4, 30, 2000)
    return float(np.trapezoid(jonswap(ratios, 1.0), ratios))
