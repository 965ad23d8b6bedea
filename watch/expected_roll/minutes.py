"""The measured roll, a minute at a time, while the ship holds its course and speed."""

from math import pi, remainder, sqrt
from typing import NamedTuple

from ...physics.constants import DEGREE, KNOT

ASTERN = -1 * KNOT
_SECONDS = 60
_YAW, _SURGE = 15 * DEGREE, 2 * KNOT  # a ship that is steered in a seaway keeps within these
_LIST_MOVES = 1 * DEGREE


class Going(NamedTuple):
    """Speed through the water in m/s, and the heading if it is known."""

    speed: float
    heading: float | None

    def is_like(self, other: "Going") -> bool:
        return abs(self.speed - other.speed) <= _SURGE and abs(self.turn_from(other)) <= _YAW

    def turn_from(self, other: "Going") -> float:
        if self.heading is None or other.heading is None:
            return 0.0
        return remainder(self.heading - other.heading, 2 * pi)


class Measured(NamedTuple):
    """Radians, about the list."""

    rms: float
    greatest: float
    going: Going


class MinuteMeter:
    def __init__(self) -> None:
        self._seconds: list[tuple[float, float, Going]] = []

    def drop(self) -> None:
        self._seconds.clear()

    def add(self, roll: float, slow_heel: float, going: Going) -> Measured | None:
        """One second's roll about the slow heel. It gives each steady minute as that ends."""
        if self._seconds and not going.is_like(self._seconds[0][2]):
            self.drop()
        self._seconds.append((roll, slow_heel, going))
        if len(self._seconds) < _SECONDS:
            return None
        rolls, lists, goings = zip(*self._seconds, strict=True)
        self.drop()
        mean = sum(rolls) / _SECONDS
        rms = sqrt(sum((each - mean) ** 2 for each in rolls) / _SECONDS)
        if max(lists) - min(lists) > max(_LIST_MOVES, rms):
            return None
        turn = sum(each.turn_from(going) for each in goings) / _SECONDS
        heading = None if going.heading is None else going.heading + turn
        speed = sum(each.speed for each in goings) / _SECONDS
        return Measured(rms, max(map(abs, rolls)), Going(speed, heading))
