"""The dangers of `waves.Seaway`, in a sea of several parts.

A heading is in the same frame as the parts' directions: radians clockwise, to where they come from.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot, inf, pi, remainder, sqrt

import numpy as np

from .constants import KNOT, Floats
from .waves import Danger, Seaway, ways_out

_TRIFLE, _TRIFLE_OF_LENGTH = 0.5, 0.01  # m, and for a small ship


@dataclass(frozen=True, slots=True)
class CrossingSeas:
    """Each part with its direction, the highest first."""

    parts: tuple[tuple[Seaway, float], ...]

    @classmethod
    def that_matter(cls, parts: Sequence[tuple[Seaway, float]]) -> "CrossingSeas":
        """A low swell can roll a ship under a high wind sea, so only a trifle is left out."""
        first, *others = sorted(parts, key=lambda part: -part[0].height)
        least = min(_TRIFLE, _TRIFLE_OF_LENGTH * first[0].length)
        return cls((first, *(part for part in others if part[0].height >= least)))

    def heights(self, speed: float, heading: float) -> dict[Danger, float]:
        """Each danger that holds, and the height of the parts that bring it, together."""
        found: dict[Danger, float] = {}
        for sea, direction in self.parts:
            # Two parts may be high enough together, though neither is alone.
            angle = remainder(direction - heading, 2 * pi)
            for danger in replace(sea, height=inf).dangers(speed, angle):
                found[danger] = hypot(found.get(danger, 0.0), sea.height)
        if found.get(Danger.HIGH_WAVES, inf) <= self.parts[0][0].high_from:
            del found[Danger.HIGH_WAVES]
        return found

    def ways_out(self, speed: float, heading: float, top_speed: float) -> list[tuple[float, float]]:
        """Out of the dangers of every part at once."""
        return ways_out(lambda turn, new: bool(self.heights(new, heading + turn)), speed, top_speed)

    def zones(self, speeds: Floats, headings: Floats) -> dict[Danger, np.ndarray]:
        """Where `heights` finds each danger, by heading and speed. It is only for drawing."""
        knots, shape = speeds / KNOT, (len(headings), len(speeds))
        zones = {danger: np.zeros(shape, bool) for danger in Danger}
        running = np.zeros(shape)
        for sea, direction in self.parts:
            ahead = np.cos(direction - headings)[:, None]
            met = 3 * sea.period**2 / np.maximum(abs(3 * sea.period + knots * ahead), 1e-9)
            if sea.roll_period:
                zones[Danger.SYNCHRONOUS] |= abs(met / sea.roll_period - 1) <= sea.nearness
                zones[Danger.PARAMETRIC] |= abs(2 * met / sea.roll_period - 1) <= sea.nearness
            fast = -knots * ahead > 1.8 * sqrt(sea.length)
            zones[Danger.SURF_RIDING] |= (-ahead > sqrt(0.5)) & fast
            if 1.56 * sea.period**2 / sea.length > 0.8:
                running += sea.height**2 * ((met >= 1.8 * sea.period) & (met <= 3 * sea.period))
        zones[Danger.HIGH_WAVES] = np.sqrt(running) > self.parts[0][0].high_from
        return zones
