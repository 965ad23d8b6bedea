"""The last few soundings, and whether they step further than a bottom can."""

from collections import deque
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf
from statistics import fmean

_PINGS = 6  # noise, and a sounder that averages, spread a step over several
_LEAST_RATIO, _LEAST_STEP = 1.5, 0.25  # m
_AT_A_BOUND = 0.45  # of a change, in one ping
_LEAP = 1.0  # m
_GAP = 10.0  # s
_SLOPE, _TIDE = 0.1, 0.001  # across a gap: a gentle bank, and m/s of the fastest tide
_STEEPEST_BANK = 1 / 3  # as dredged
_DRIFT = 1.0  # m/s that she may make over the ground with no speed showing
_SETTLING = 10.0  # s
_BURST, _REMEMBERED = 30.0, 1800.0  # s


@dataclass
class Fall:
    """The depth has grown by half. The next pings show if it is a bank or a step."""

    before: float
    time: float
    run: float  # where she last had the old depth
    sheer: bool = False  # steeper than any bank
    since: list[float] = field(default_factory=list)

    def follow(self, depth: float, time: float, run: float) -> None:
        self.since.append(depth)
        covered = max(run - self.run, _DRIFT * (time - self.time + 1))
        self.sheer |= depth - self.before > _LEAST_STEP + _STEEPEST_BANK * covered

    def is_back(self, depth: float) -> bool:
        return depth < 0.05 + 1.3 * self.before

    def has_settled(self, time: float) -> bool:
        return time - self.time >= _SETTLING and len(self.since) >= 3

    def goes_on(self) -> bool:
        """Down a bank the depth keeps growing, where after a step it is level."""
        third = len(self.since) // 3
        middle, last = self.since[-2 * third : -third], self.since[-third:]
        return fmean(last) - fmean(middle) > max(0.11, 0.1 * (self.since[-1] - self.before))

    def is_double(self) -> bool:
        """To within the last digit of each, and the slope of the bottom."""
        return abs(self.since[-1] - 2 * self.before) < 0.25 + 0.1 * self.before


class Trace:
    """Depths are below the transducer, and `run` is the distance that she has covered."""

    def __init__(self) -> None:
        self.leapt_at = -inf  # when the bottom last came up by half at one bound
        self._recent: deque[float] = deque(maxlen=_PINGS)
        self._runs: deque[float] = deque(maxlen=_PINGS)
        self._time = 0.0
        self._left: tuple[float, float] | None = None  # the bottom before a rise, and when

    def fall_to(self, depth: float, time: float, run: float) -> Fall | None:
        recent = self._recent
        if not recent or depth - min(recent) < _LEAST_STEP:
            return None
        before, explained = fmean(list(recent)[:2]), 0.0
        if time - self._time > _GAP:
            before = recent[-1]
            explained = _SLOPE * (run - self._runs[-1]) + _TIDE * (time - self._time)
        fall = depth - before - explained
        if fall < max(_LEAST_STEP, (_LEAST_RATIO - 1) * before) or self._comes_back(depth, time):
            return None
        level = [
            at for found, at in zip(recent, self._runs, strict=True) if found < before + fall / 5
        ]
        bound = max(after - last for last, after in pairwise([*recent, depth]))
        # Most of a large fall between two pings is no bank, however far she ran between them.
        return Fall(before, time, max(level), sheer=bound > max(2 * before, _LEAP, 0.8 * fall))

    def _comes_back(self, depth: float, time: float) -> bool:
        """The bottom that a false echo hid is no step when it shows again."""
        if self._left is None or time - self._left[1] > _REMEMBERED:
            return False
        return abs(depth - self._left[0]) < 0.05 + 0.2 * self._left[0]

    def add(self, depth: float, time: float, run: float) -> None:
        if self._comes_back(depth, time):
            self._left = None
            self.forget()
        elif self._recent and depth < self._recent[-1]:
            self._note_rise(depth, time)
        if time - self._time > _GAP:
            self.forget()
        self._recent.append(depth)
        self._runs.append(run)
        self._time = time

    def _note_rise(self, depth: float, time: float) -> None:
        before, last = self._recent[0], self._recent[-1]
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
        self._recent.clear()
        self._runs.clear()
