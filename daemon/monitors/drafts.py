"""Static drafts from the gauges."""

from dataclasses import dataclass

from ...config.quantities import CORNERS, DRAFTS, Q, Quantity
from .base import Bridge


@dataclass(frozen=True, slots=True)
class Drafts:
    """Mean draft amidships and trim by the stern, in metres, and where they came from."""

    mean: float
    trim: float
    source: str
    doubt: str = ""

    @property
    def deepest(self) -> float:
        return self.mean + abs(self.trim) / 2


class Gauges:
    """Smooths each gauge, and reduces them to the perpendiculars."""

    def __init__(self, bridge: Bridge, lag: float) -> None:
        sensors, self._length = bridge.ship.file.sensors, bridge.ship.length
        self._instruments, self._lag = bridge.instruments, lag
        self._aft_x = sensors.draft_aft_x_m
        self._fwd_x = self._length if sensors.draft_fwd_x_m is None else sensors.draft_fwd_x_m
        self.sag: float | None = None
        self.levels: dict[Quantity, float] = {}

    def read(self, usual_trim: float) -> Drafts | None:
        """None unless the gauges that work fix her mean draft."""
        levels, heard = {}, self._instruments.channels
        for quantity in DRAFTS:
            if quantity in heard and (value := self._instruments.value(quantity)) is not None:
                last = self.levels.get(quantity, value)
                levels[quantity] = last + (value - last) / self._lag
        self.levels = levels
        if not levels:
            return None
        fwd, aft, doubt = levels.get(Q.DRAFT_FWD), levels.get(Q.DRAFT_AFT), ""
        if (fwd is None or aft is None) and (corners := self.corners()):
            fwd, aft = (corners[0] + corners[1]) / 2, (corners[2] + corners[3]) / 2
            doubt = "" if all(q in levels for q in CORNERS) else "one corner gauge is lost"
        middle = levels.get(Q.DRAFT)
        if Q.DRAFT_PORT in levels and Q.DRAFT_STBD in levels:
            middle = (levels[Q.DRAFT_PORT] + levels[Q.DRAFT_STBD]) / 2
        if (fwd is None or aft is None) and middle:
            return Drafts(
                middle - (self.sag or 0) / 4, usual_trim, "gauges", "trim is not measured"
            )
        if fwd is None or aft is None:
            return None
        slope = (aft - fwd) / (self._fwd_x - self._aft_x)
        mean = aft - slope * (self._length / 2 - self._aft_x)
        if middle is not None:
            self.sag = middle - mean
        elif self.sag is not None:
            doubt = "the midship gauges are lost; her last sag stands"
        # The surveyor's mean of means allows for hog and sag.
        return Drafts(mean + 0.75 * (self.sag or 0), slope * self._length, "gauges", doubt)

    def corners(self) -> list[float] | None:
        """Forward port and starboard, then aft. One that is lost follows from the other three."""
        found = [self.levels.get(quantity) for quantity in CORNERS]
        if found.count(None) > 1:
            return None
        drafts = [draft or 0.0 for draft in found]
        if None in found:
            lost = found.index(None)
            drafts[lost] = sum(drafts) - 2 * drafts[3 - lost]
        return drafts
