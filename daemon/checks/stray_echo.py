"""With no bottom in range, a sounder locks for a few seconds on bubbles or fish."""

from math import inf

_LONG_LOST = 60.0  # s
_PROOF = 20.0  # s; twice the longest false lock in the yacht's log
_BREAK = 5.0  # s, or three pings


class StrayEcho:
    """`waiting` is true while a shallow echo, out of the deep, has not yet lasted."""

    def __init__(self, deep: float) -> None:
        self._deep = deep
        self._last, self._believed_at = 0.0, -inf
        self._since = self._heard_at = -inf
        self.waiting = False

    def take(self, depth: float, time: float, timeout: float) -> float | None:
        if time - self._heard_at > max(_BREAK, timeout):
            self._since = time
        self._heard_at = time
        from_the_deep = self._last >= self._deep and time - self._believed_at > _LONG_LOST
        self.waiting = from_the_deep and depth < self._deep and time - self._since < _PROOF
        if self.waiting:
            return None
        self._last, self._believed_at = depth, time
        return depth
