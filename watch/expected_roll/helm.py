"""The least changes of course and speed that clearly cut the roll, and keep out of the zones."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import floor
from typing import NamedTuple

from ...physics.constants import DEGREE, KNOT
from ...physics.waves import Danger
from .band import BAND, SIGNIFICANT, TRIFLING
from .polar import Polar

# The steps and the bounds are those of `waves.ways_out`, so that the two agree.
_TURN_STEP, _GREATEST_TURN, _STEERAGE_KN = 5, 90, 4
_FINE = 5  # looks for a zone within each step
_LEAST_GAIN = 1 * DEGREE / SIGNIFICANT


class Change(NamedTuple):
    """A turn to starboard in radians, and the speed in m/s."""

    turn: float
    speed: float


def gains(now: float, then: float) -> bool:
    """Of two RMS: whether the one is outside the other's band, and by enough to be felt."""
    return now > TRIFLING and then * BAND <= now and now - then >= _LEAST_GAIN


@dataclass(frozen=True)
class Helm:
    """`heading` is the polar's. No speed above `most` is advised, nor a turn at such a speed.

    `dangers` gives the zones that the ship would be in after a change.
    """

    polar: Polar
    speed: float
    heading: float
    most: float
    dangers: Callable[[Change], set[Danger]]

    def rms(self, change: Change) -> float:
        return self.polar.at(change.speed, self.heading + change.turn)

    def least_changes(self) -> Iterator[Change]:
        speed, knots = self.speed, round(self.speed / KNOT)
        turns = [step * DEGREE for step in range(_TURN_STEP, _GREATEST_TURN + 1, _TURN_STEP)]
        ways = (
            [Change(-turn, speed) for turn in turns],
            [Change(turn, speed) for turn in turns],
            [Change(0.0, slower * KNOT) for slower in range(knots - 1, 0, -1)],
            [Change(0.0, n * KNOT) for n in range(knots + 1, floor(self.most / KNOT + 1e-6) + 1)],
        )
        return (change for way in ways if (change := self._first_gain(way)))

    def _first_gain(self, way: list[Change]) -> Change | None:
        """The ship may leave the zone that it is in. It may enter none, nor pass far worse roll."""
        last = Change(0.0, self.speed)
        now, inside = self.rms(last), self.dangers(last)
        for change in way:
            for passed in _between(last, change):
                if not (zones := self.dangers(passed)) <= inside:
                    return None
                inside = zones
            last, then = change, self.rms(change)
            if then > BAND * now:
                return None
            steers = round(change.speed / KNOT) >= _STEERAGE_KN
            if not inside and steers and change.speed <= self.most + 1e-6 and gains(now, then):
                return change
        return None


def _between(one: Change, other: Change) -> Iterator[Change]:
    turn, faster = other.turn - one.turn, other.speed - one.speed
    for step in range(1, _FINE):
        yield Change(one.turn + turn * step / _FINE, one.speed + faster * step / _FINE)
    yield other
