"""The last few minutes' headings, which tell yaw from a turn."""

from collections import deque
from itertools import pairwise
from math import pi, remainder

from ...physics.constants import DEGREE
from .minutes import YAW_RANGE

_SECONDS = 150  # longer than the slowest yaw
_HELD = 4 * DEGREE  # less than the least turn that is advised
_STRAYS = 7 * DEGREE  # beyond its usual yaw


class Steering:
    def __init__(self) -> None:
        self._headings: deque[float] = deque(maxlen=_SECONDS)

    def add(self, heading: float | None) -> None:
        if heading is None:
            self._headings.clear()
        else:
            self._headings.append(heading)

    def _turns_from(self, heading: float) -> list[float]:
        return [remainder(each - heading, 2 * pi) for each in self._headings] or [0.0]

    def yaw(self) -> float:
        """From side to side."""
        turns = self._turns_from(self._headings[-1] if self._headings else 0.0)
        return min(max(turns) - min(turns), YAW_RANGE)

    def course(self, heading: float | None) -> float | None:
        """The mean, if the ship yaws about it. A turn crosses its mean only once."""
        if heading is None or self.yaw() >= YAW_RANGE:
            return heading
        turns = self._turns_from(heading)
        mean = sum(turns) / len(turns)
        crossings = sum((one < mean) != (other < mean) for one, other in pairwise(turns))
        return heading + mean if crossings > 1 else heading

    def has_left(self, heading: float, yaw: float) -> bool:
        """Whether it is further from that heading than its yaw explains, or does not come back."""
        off = [abs(turn) for turn in self._turns_from(heading)]
        return off[-1] > yaw + _STRAYS or (len(off) == _SECONDS and min(off) > _HELD)
