"""Going astern, or among tugs, a sounder drops out and echoes off bubbles."""

from collections import deque
from itertools import pairwise
from math import inf

from ..channel import Sample

_DISTURBED, _AMONG = 3, 10  # pings; one spike is two jumps, and is not wash
_OVER = 120.0  # s without disturbance
_STEADY = 8  # pings; bubbles scatter too much to pass for a bottom so long
_FADE = 0.95  # for each ping, so that a new bottom outweighs the old in about a dozen
_STANDS_OUT = 0.4


def _near(depth: float, other: float) -> bool:
    return abs(depth - other) <= 0.15 + 0.03 * abs(other)


class Wash:
    """The bottom is the depth that keeps coming back."""

    def __init__(self) -> None:
        self._pings: deque[float] = deque(maxlen=50)
        self._upsets: deque[bool] = deque(maxlen=_AMONG)
        self._disturbed_at = -inf
        self.present = False

    def listen(self, now: float, samples: list[Sample], possible: bool) -> None:
        """`possible` is whether she is slow, in water shallow enough for it to matter."""
        pings = self._pings
        for _, ping in samples:
            jumped = bool(pings) and ping is not None and abs(ping - pings[-1]) > 0.25 + 0.1 * ping
            self._upsets.append(ping is None or jumped)
            if ping is not None:
                pings.append(ping)
        if samples and possible and sum(self._upsets) >= _DISTURBED:
            self._disturbed_at = now
        self.present = possible and now - self._disturbed_at < _OVER

    def bottom(self, median: float) -> float | None:
        """In place of the median of the last five pings; None if no depth stands out."""
        pings = list(self._pings)[::-1]
        if len(pings) < _STEADY or all(_near(a, b) for a, b in pairwise(pings[:_STEADY])):
            return median
        weighted = [(ping, _FADE**age) for age, ping in enumerate(pings)]
        enough = _STANDS_OUT * sum(weight for _, weight in weighted)
        support = {
            depth: sum(weight for ping, weight in weighted if _near(ping, depth))
            for depth in set(pings)
        }
        if not (standing_out := [depth for depth in support if support[depth] >= enough]):
            return None
        # If two depths stand out, the shallower matters.
        shallowest = min(standing_out)
        best = max(
            (d for d in sorted(standing_out) if _near(d, shallowest)), key=support.__getitem__
        )
        latest = sorted([ping for ping in pings if _near(ping, best)][:9])
        return latest[len(latest) // 2]
