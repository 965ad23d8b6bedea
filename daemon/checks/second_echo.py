"""In shoal water the ping goes down and up twice, and a sounder may lock on to that echo."""

from collections import deque

from ...physics.constants import MILE

_DEEP_PATIENCE, _PATIENCE = 60.0, 600.0  # s


class SecondEcho:
    """A depth that has doubled. Half of it is used, which is safe even if the bottom did drop.

    Well clear of the shoal the whole is used again, but it is still `suspect` in shoal water.
    """

    def __init__(self, shoal: float, deep: float, time: float, run: float) -> None:
        self._shoal, self._deep = shoal, deep
        self._recent: deque[float] = deque(maxlen=6)
        self._since = time, run  # when she was last over a shoal
        self.halved = self.suspect = True

    def lasts(self, depth: float, time: float, run: float) -> bool:
        highest = max(self._recent, default=depth)
        self._recent.append(depth)
        if depth < 0.65 * highest and highest - depth > 0.2:  # back on the first echo
            return False
        shoal, elapsed = depth / 2 < self._shoal, time - self._since[0]
        if shoal:
            self._since = time, run
        elif elapsed > _PATIENCE or run - self._since[1] > MILE:
            self.halved = False
        self.suspect = self.halved or shoal
        return not (depth / 2 > self._deep and elapsed > _DEEP_PATIENCE)
