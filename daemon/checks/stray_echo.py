"""With no bottom in range, a sounder locks for a few seconds on bubbles or fish."""

from math import inf

_LOST = 10.0  # s
_PROOF = 20  # cycles; twice the longest false lock in the yacht's log


class StrayEcho:
    """`waiting` is true while a shallow echo, out of the deep, has not yet lasted."""

    def __init__(self, deep: float) -> None:
        self._deep = deep
        self._last, self._believed_at = 0.0, inf
        self._credit = 0  # cycles with an echo, less those without
        self.waiting = False

    def follow(self, depth: float | None, now: float) -> None:
        """Each cycle."""
        self._credit = max(self._credit - 1, 0) if depth is None else self._credit + 1
        from_the_deep = self._last >= self._deep and now - self._believed_at > _LOST
        shallow = depth is not None and depth < self._deep
        self.waiting = from_the_deep and shallow and self._credit < _PROOF
        if depth is not None and not self.waiting:
            self._last, self._believed_at, self._credit = depth, now, 0
