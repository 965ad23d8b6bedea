"""A bottom that drops away at once: the end of the sounder's range, or a false lock."""

from .bottom_trace import Fall

_PATIENCE = 60.0  # s
_PINNED = 10.0  # s at one figure


class FalseDeep:
    """While it lasts, the sounder gives no depth. From a shoal, no time or distance ends it.

    It is `pinned` once a sounder that had noise of its own stands at one figure: its greatest.
    """

    def __init__(self, fall: Fall, shoal: float, lively: bool) -> None:
        self.fall, self.lively = fall, lively
        self.from_shoal, self.pinned = fall.before < shoal, False
        self.reads = fall.since[-1] if fall.since else fall.before

    def lasts(self, depth: float, time: float, held: float) -> bool:
        """`held` is for how long its pings have all been the same."""
        elapsed, self.reads = time - self.fall.time, depth
        self.pinned = self.lively and held >= max(_PINNED, elapsed / 2)
        if self.fall.is_back(depth):
            return False
        return self.from_shoal or self.pinned or elapsed <= _PATIENCE
