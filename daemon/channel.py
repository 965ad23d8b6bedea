"""One quantity from one sender: its latest value, its age, and the spikes that were kept out."""

from math import inf

from ..config.quantities import DEPTHS, NATURE, Q, Quantity
from ..drivers.codecs.readings import Doubtful

_CONFIRMATIONS = 3  # a jump is believed at this many samples in a row
_MISSED_SAMPLES = 3  # a slow sender is stale once it has missed this many
_LONGEST_TIMEOUT = 90.0
_SOUNDINGS = 5
_LEAP = 1.0  # m
_SPLIT = 30.0  # s


class Channel:
    """`value` is None while the sender says that it does not know."""

    __slots__ = (  # noqa: RUF023
        "quantity", "source", "sender", "value", "time", "heard", "timeout", "doubtful",
        "spikes", "leapt_at", "count", "total", "least", "most", "times", "values",
        "_base_timeout", "_gap", "_low", "_high", "_jump", "_lively", "_suspects", "_echoes",
    )  # fmt: skip

    def __init__(self, quantity: Quantity, source: str, sender: str, timeout: float) -> None:
        nature = NATURE[quantity]
        self.quantity, self.source, self.sender = quantity, source, sender
        self.value: float | None = None
        self.time = self.heard = -inf  # of the last value taken, and of the last word of any kind
        self.timeout = self._base_timeout = timeout
        self.doubtful = False
        self.spikes = 0
        self.leapt_at = -inf  # when the bottom last came up by half at one bound
        # Of all valid readings, before any filter.
        self.count, self.total, self.least, self.most = 0, 0.0, inf, -inf
        # Every sample since the last cycle, for the quantities whose motion matters.
        self.times: list[float] = []
        self.values: list[float] | None = [] if quantity in (Q.HEEL, Q.PITCH) else None
        self._low, self._high = nature.least * nature.to_si, nature.most * nature.to_si
        self._jump = nature.jump * nature.to_si if nature.jump else 0.0
        self._gap = self._lively = 0.0
        self._suspects = 0
        self._echoes = _Echoes() if quantity in DEPTHS else None

    def take(self, time: float, value: float) -> None:
        self.count += 1
        self.total += value
        if value < self.least:
            self.least = value
        if value > self.most:
            self.most = value
        if time - self.heard > 1.2 or self._gap:
            self._pace(time)
        self.heard = time
        if not self._low <= value <= self._high:
            self.spikes += 1
            if not self._jump:
                self.value = None
            return
        doubtful = value.__class__ is Doubtful
        if self._jump:
            last = self.value
            if last is not None and time - self.time <= self.timeout:
                # The gate widens with the steps that the quantity has lately been taking.
                step, lively = abs(value - last), self._lively
                if step > self._jump + 3 * lively:
                    self._suspects += 1
                    if self._suspects < _CONFIRMATIONS:
                        self.spikes += 1
                        return
                self._lively = step if step > lively else 0.98 * lively
            self._suspects = 0
            if self.values is not None:
                self.times.append(time)
                self.values.append(value)
        elif self._echoes is not None:
            self.doubtful = doubtful
            self._sound(time, value, self._echoes)
            return
        self.value, self.time, self.doubtful = value, time, doubtful

    def void(self, time: float) -> None:
        self._pace(time)
        self.value, self.heard = None, time

    def _pace(self, time: float) -> None:
        """Two long gaps running mean a slow sender; one is only a dropout."""
        gap = time - self.heard
        slow = _MISSED_SAMPLES * min(gap, self._gap)
        self._gap = gap if 1.2 < gap < inf else 0.0
        self.timeout = max(self._base_timeout, min(slow, _LONGEST_TIMEOUT))

    def _sound(self, time: float, value: float, echoes: "_Echoes") -> None:
        if time - self.time > 2 * self.timeout:
            echoes.recent.clear()
        last = echoes.depth
        self.time, self.value = time, echoes.take(time, value)
        if self.value is None:
            return
        if last is not None and self.value < min(last / 2, last - _LEAP):
            self.leapt_at = time
        self.doubtful |= echoes.split
        self.spikes += _apart(value, self.value)


def _apart(depth: float, other: float) -> bool:
    return abs(depth - other) > 0.5 + 0.15 * abs(other)


class _Echoes:
    """Fish and bubbles give one or two false echoes of any size, so take the median of five."""

    def __init__(self) -> None:
        self.recent: list[float] = []
        self.depth: float | None = None  # the last that was found, however long ago
        self.split = False
        self._agreed_at = 0.0

    def take(self, time: float, sounding: float) -> float | None:
        if sounding == 0 and (self.depth or 0) > 2 * _LEAP:  # zero, for a bottom that is lost
            return None
        self.recent.append(sounding)
        del self.recent[:-_SOUNDINGS]
        ordered, count = sorted(self.recent), len(self.recent)
        if count < _SOUNDINGS or not _apart(ordered[-2], ordered[1]):
            self._agreed_at = time
        if count < 3:
            return None
        # Two depths that go on alternating are two transducers, and the shallower one matters.
        self.split = time - self._agreed_at > _SPLIT
        self.depth = ordered[1 if self.split else (count - 1) // 2]
        return self.depth
