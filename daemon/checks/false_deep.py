"""A bottom that drops away between two pings: the end of the sounder's range, or a false lock."""

from .base import MILE
from .bottom_trace import Step, Trace

_PATIENCE = 60.0  # s
_PINNED = 15.0  # s at one figure


class FalseDeep:
    """While there is a `step`, the sounder gives no depth.

    `pinned` is set once a sounder that had noise of its own stands at one figure: its greatest.
    """

    def __init__(self, shoal: float) -> None:
        self._shoal = shoal
        self.trace = Trace()
        self.step: Step | None = None
        self.reads, self.pinned = 0.0, False
        self.changes = 0  # of its reading, while it was believed

    def take(self, depth: float, time: float, run: float, held: float) -> float | None:
        """`held` is for how long its pings have all been the same."""
        if depth != self.reads and self.step is None:
            self.changes += 1
        self.reads, since = depth, time - self.step.time if self.step else 0.0
        self.pinned = self.changes > 5 and held >= max(_PINNED, since / 2)
        if self.step is None:
            self.step = self.trace.step_to(depth, time, run)
        elif self._is_over(self.step, depth, time, run):
            self.step = None
            self.trace.forget()
        if self.step:
            return None
        self.trace.add(depth, time, run)
        return depth

    def _is_over(self, step: Step, depth: float, time: float, run: float) -> bool:
        if depth < 0.1 + 1.3 * step.before or step.is_a_bank(depth, time, run):
            return True
        # Time alone says nothing over a shoal: she must have left it well astern.
        clear = step.before >= self._shoal or run - step.run > MILE
        return clear and time - step.time > _PATIENCE and not self.pinned
