"""In shoal water the ping goes down and up twice, and a sounder may lock on to that echo."""

from .base import MILE
from .bottom_trace import Step, Trace

_DEEP_PATIENCE, _PATIENCE = 60.0, 600.0  # s


class SecondEcho:
    """While there is a `step`, half the reading is used. If the bottom did drop, that is safe."""

    def __init__(self, shoal: float, deep: float) -> None:
        self._shoal, self._deep = shoal, deep
        self._trace = Trace()
        self.step: Step | None = None
        self._since = 0.0, 0.0  # the time and the distance run, when she was last over a shoal

    def take(self, depth: float, time: float, run: float) -> float:
        if self.step is None:
            step = self._trace.step_to(depth, time, run)
            if step and _is_double(depth, step):
                self.begin(step)
        elif self._is_over(self.step, depth, time, run):
            self.step = None
            self._trace.forget()
        self._trace.add(depth, time, run)
        return depth / 2 if self.step else depth

    def begin(self, step: Step) -> None:
        self.step, self._since = step, (step.time, step.run)
        self._trace.forget()

    def _is_over(self, step: Step, depth: float, time: float, run: float) -> bool:
        highest = max(self._trace.recent, default=depth)
        stepped_back = depth < 0.65 * highest and highest - depth > 0.2
        if depth / 2 < self._shoal:  # there it matters, and no patience runs out
            self._since = time, run
        patience = _DEEP_PATIENCE if depth / 2 > self._deep else _PATIENCE
        lasted = time - self._since[0] > patience or run - self._since[1] > MILE
        bank = not _is_double(depth, step) and step.is_a_bank(depth, time, run)
        return stepped_back or lasted or bank


def _is_double(depth: float, step: Step) -> bool:
    """To within the last digit of each, and the slope of the bottom."""
    return abs(depth - 2 * step.before) < 0.25 + 0.2 * step.before
