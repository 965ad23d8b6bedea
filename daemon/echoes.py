"""Fish and bubbles give one or two false echoes of any size, so take the median of five."""

_SOUNDINGS = 5
_SPLIT = 30.0  # s
_AFLOAT = 2.0  # m; from deeper than this, a sudden zero is not the bottom


def apart(depth: float, other: float) -> bool:
    return abs(depth - other) > 0.5 + 0.15 * abs(other)


class Echoes:
    def __init__(self) -> None:
        self.recent: list[float] = []
        self.split = False
        self._depth = 0.0  # the last that was found, however long ago
        self._agreed_at = 0.0

    def means_no_bottom(self, sounding: float) -> bool:
        return sounding == 0 and self._depth > _AFLOAT

    def take(self, time: float, sounding: float) -> float | None:
        self.recent.append(sounding)
        del self.recent[:-_SOUNDINGS]
        ordered, count = sorted(self.recent), len(self.recent)
        if count < _SOUNDINGS or not apart(ordered[-2], ordered[1]):
            self._agreed_at = time
        if count < 3:
            return None
        # Two depths that go on alternating are two transducers, and the shallower one matters.
        self.split = time - self._agreed_at > _SPLIT
        self._depth = ordered[1 if self.split else (count - 1) // 2]
        return self._depth
