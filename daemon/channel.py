"""One quantity from one sender: its latest value, its age, and the spikes that were kept out."""

from math import inf
from typing import NamedTuple

from ..config.quantities import DEPTHS, NATURE, Q, Quantity
from ..drivers.codecs.readings import Doubtful
from .echoes import Echoes, apart

LONGEST_TIMEOUT = 90.0
_CONFIRMATIONS = 3  # a jump is believed at this many samples in a row
_MISSED_SAMPLES = 3  # a slow sender is stale once it has missed this many

Sample = tuple[float, float | None]  # a time, and None where the sender did not know


class Device(NamedTuple):
    """A talker, Signal K source, topic or bus address, on one input."""

    input: str
    name: str

    def __str__(self) -> str:
        return f"{self.name} on {self.input}"


class Channel:
    """`value` is None while the sender says that it does not know."""

    __slots__ = (  # noqa: RUF023
        "quantity", "device", "sender", "value", "time", "heard", "timeout", "paced", "doubtful",
        "spikes", "count", "total", "least", "most", "raw", "changed_at", "repeats",
        "keeps_samples", "samples", "_coming",
        "_base_timeout", "_gap", "_low", "_high", "_jump", "_lively", "_suspects", "_echoes",
    )  # fmt: skip

    def __init__(self, quantity: Quantity, device: Device, sender: str, timeout: float) -> None:
        nature = NATURE[quantity]
        self.quantity, self.device, self.sender = quantity, device, sender
        self.value: float | None = None
        self.time = self.heard = -inf  # of the last value taken, and of the last word of any kind
        self.timeout = self._base_timeout = timeout
        self.paced = False  # whether it has spoken twice, and so shown how often it speaks
        self.doubtful = False
        self.spikes = 0
        # Of all possible readings, before any filter.
        self.count, self.total, self.least, self.most = 0, 0.0, inf, -inf
        self.raw, self.changed_at, self.repeats = inf, -inf, 0
        # Every sample of the last cycle, for the quantities whose motion or scatter matters.
        self.keeps_samples = quantity in (Q.HEEL, Q.PITCH, *DEPTHS)
        self.samples: list[Sample] = []
        self._coming: list[Sample] = []
        self._low, self._high = nature.least * nature.to_si, nature.most * nature.to_si
        self._jump = nature.jump * nature.to_si if nature.jump else 0.0
        self._gap, self._lively, self._suspects = inf, 0.0, 0
        self._echoes = Echoes() if quantity in DEPTHS else None

    def is_fresh(self, now: float) -> bool:
        return self.value is not None and now - self.time <= self.timeout

    def talks(self, now: float) -> bool:
        """Even if only to say that it does not know."""
        return now - self.heard <= self.timeout

    def hand_over_samples(self) -> None:
        self.samples, self._coming = self._coming, []

    def take(self, time: float, value: float) -> None:
        if time - self.heard > 1.2 or self._gap:
            self._pace(time)
        self.heard = time
        if not self._low <= value <= self._high:
            self.spikes += 1
            if not self._jump:
                self._lose(time)
            return
        self.count += 1
        self.total += value
        if value < self.least:
            self.least = value
        if value > self.most:
            self.most = value
        if value == self.raw:
            self.repeats += 1
        else:
            self.raw, self.changed_at, self.repeats = value, time, 0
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
            if self.keeps_samples:
                self._coming.append((time, value))
        elif self._echoes is not None:
            self.doubtful = doubtful
            self._sound(time, value, self._echoes)
            return
        self.value, self.time, self.doubtful = value, time, doubtful

    def void(self, time: float) -> None:
        self._pace(time)
        self.heard = time
        self._lose(time)

    def _lose(self, time: float) -> None:
        self.value = None
        if self._echoes is not None:
            self._coming.append((time, None))

    def _pace(self, time: float) -> None:
        """A slow sender has a long first gap, or two running; one later on is only a dropout."""
        gap = time - self.heard
        if gap == inf:
            return
        slow = _MISSED_SAMPLES * min(gap, self._gap)
        self.paced, self._gap = True, gap if gap > 1.2 else 0.0
        self.timeout = max(self._base_timeout, min(slow, LONGEST_TIMEOUT))

    def _sound(self, time: float, value: float, echoes: Echoes) -> None:
        if time - self.time > 2 * self.timeout:
            echoes.recent.clear()
        self.time = time
        if echoes.means_no_bottom(value):
            return self._lose(time)
        self._coming.append((time, value))
        self.value = echoes.take(time, value)
        if self.value is not None:
            self.doubtful |= echoes.split
            self.spikes += apart(value, self.value)
        return None
