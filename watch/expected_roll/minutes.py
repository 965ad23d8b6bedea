"""The measured roll, a minute at a time."""

from math import pi, remainder, sqrt
from typing import NamedTuple

from ...physics.constants import DEGREE, KNOT

ASTERN = -1 * KNOT
_SECONDS = 60
# A ship that is steered in a seaway keeps within these: from side to side, and in the mean.
YAW_RANGE = 35 * DEGREE
_WANDER, _SURGE = 15 * DEGREE, 2 * KNOT
_LIST_MOVES = 1 * DEGREE


class Going(NamedTuple):
    """Speed through the water in m/s, and the heading if it is known."""

    speed: float
    heading: float | None

    def is_like(self, other: "Going") -> bool:
        return abs(self.speed - other.speed) <= _SURGE and abs(self.turn_from(other)) <= _WANDER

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
    """With `steady`, it gives only the minutes in which course, speed and list are held."""

    def __init__(self, steady: bool) -> None:
        self._steady = steady
        self._port = self._starboard = 0.0  # the furthest from the minute's first heading
        self._seconds: list[tuple[float, float, Going]] = []

    def drop(self) -> None:
        self._seconds.clear()
        self._port = self._starboard = 0.0

    def _holds(self, going: Going) -> bool:
        first = self._seconds[0][2]
        turn = going.turn_from(first)
        self._port, self._starboard = min(self._port, turn), max(self._starboard, turn)
        return (
            self._starboard - self._port <= YAW_RANGE and abs(going.speed - first.speed) <= _SURGE
        )

    def add(self, roll: float, slow_heel: float, going: Going) -> Measured | None:
        """One second's roll about the slow heel. It gives each minute as that ends."""
        if self._steady and self._seconds and not self._holds(going):
            self.drop()
        self._seconds.append((roll, slow_heel, going))
        if len(self._seconds) < _SECONDS:
            return None
        rolls, lists, goings = zip(*self._seconds, strict=True)
        self.drop()
        mean = sum(rolls) / _SECONDS
        rms = sqrt(sum((each - mean) ** 2 for each in rolls) / _SECONDS)
        if self._steady and max(lists) - min(lists) > max(_LIST_MOVES, rms):
            return None
        turn = sum(each.turn_from(going) for each in goings) / _SECONDS
        heading = None if going.heading is None else going.heading + turn
        speed = sum(each.speed for each in goings) / _SECONDS
        return Measured(rms, max(map(abs, rolls)), Going(speed, heading))
