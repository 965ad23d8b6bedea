"""The last few soundings, and whether the next one steps further than a bottom can."""

from collections import deque
from dataclasses import dataclass
from itertools import pairwise
from math import inf

_PINGS = 4  # the median of five spreads a noisy step over as many
_LEAST_RATIO, _LEAST_STEP = 1.5, 0.25  # m
_AT_A_BOUND = 0.45  # of a change, in one ping
_LEAP = 1.0  # m
_GAP = 10.0  # s
_SLOPE, _TIDE = 0.1, 0.001  # across a gap: a gentle bank, and m/s of the fastest tide
_STEEPEST_BANK = 1 / 3  # as dredged
_BURST, _REMEMBERED = 30.0, 1800.0  # s


@dataclass(frozen=True)
class Step:
    """The bottom has fallen away. `run` is where she was before it."""

    before: float
    after: float
    time: float
    run: float

    def is_a_bank(self, depth: float, time: float, run: float) -> bool:
        """The edge of a steep bank looks like a step, until the next pings go on down it."""
        goes_on = depth - self.after >= (self.after - self.before) / 2
        possible = depth - self.before <= _STEEPEST_BANK * (run - self.run)
        return goes_on and possible and time - self.time < _GAP


class Trace:
    """Depths are below the transducer, and `run` is the distance that she has covered."""

    def __init__(self) -> None:
        self.recent: deque[float] = deque(maxlen=_PINGS)
        self.leapt_at = -inf  # when the bottom last came up by half at one bound
        self._runs: deque[float] = deque(maxlen=_PINGS)
        self._time = 0.0
        self._left: tuple[float, float] | None = None  # the bottom before a rise, and when

    def step_to(self, depth: float, time: float, run: float) -> Step | None:
        if not self.recent:
            return None
        before, explained = self.recent[0], 0.0
        if time - self._time > _GAP:
            before = self.recent[-1]
            explained = _SLOPE * (run - self._runs[-1]) + _TIDE * (time - self._time)
        fall = depth - before - explained
        if fall < _LEAST_STEP or fall < (_LEAST_RATIO - 1) * before:
            return None
        bound = max(after - last for last, after in pairwise([*self.recent, depth]))
        if bound < _AT_A_BOUND * fall or self._comes_back(depth, time):
            return None
        return Step(before, depth, time, self._runs[0])

    def _comes_back(self, depth: float, time: float) -> bool:
        """The bottom that a false echo hid is no step when it shows again."""
        if self._left is None or time - self._left[1] > _REMEMBERED:
            return False
        return abs(depth - self._left[0]) < 0.05 + 0.2 * self._left[0]

    def add(self, depth: float, time: float, run: float) -> None:
        if self._comes_back(depth, time):
            self._left = None
            self.forget()
        elif self.recent and depth < self.recent[-1]:
            self._note_rise(depth, time)
        if time - self._time > _GAP:
            self.forget()
        self.recent.append(depth)
        self._runs.append(run)
        self._time = time

    def _note_rise(self, depth: float, time: float) -> None:
        before, last = self.recent[0], self.recent[-1]
        if depth < min(last / 2, last - _LEAP):
            self.leapt_at = time
        sudden = last - depth >= _AT_A_BOUND * (before - depth)
        if not sudden or depth >= min(before / _LEAST_RATIO, before - _LEAST_STEP):
            return
        # A burst of false echoes may come up in two steps, and the first left the true bottom.
        if self._left is None or time - self._left[1] > _BURST:
            self._left = before, time

    def forget(self) -> None:
        """The next depth is believed, whatever came before it."""
        self.recent.clear()
        self._runs.clear()
