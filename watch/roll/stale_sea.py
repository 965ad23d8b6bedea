"""A sea state that is too old or too steep to go by, or that its forecast gives reason to doubt."""

from ...ship.motions.sea import parts_of, too_steep
from ..check import Check, Doubt
from ..entries.entries import Entries

_LIFE = 6 * 3600.0  # s between a ship's weather reports
RENEWED_EVERY = 3600.0  # s at most, while a forecast is followed


def forecast_lack(entries: Entries) -> str:
    """Why the forecast that was chosen no longer gives the sea, if it does not."""
    if entries.forecast is None:
        return ""
    if entries.forecast.lack:
        return f"the sea is no longer renewed: {entries.forecast.lack}"
    overdue = (entries.age("sea_state") or 0) > 2 * RENEWED_EVERY
    return "the sea has not been renewed from the forecast for two hours" * overdue


class SeaCheck(Check[bool]):
    name = "sea_age"
    label = "the sea state's age"
    subjects = ("sea_state",)

    def assess(self, now: float) -> bool:
        self._doubts += [
            Doubt("sea_state", "steep", why) for why in too_steep(parts_of(self._entries.sea))
        ]
        if source := self._entries.forecast:
            reasons = filter(None, (forecast_lack(self._entries), *source.doubts))
            self._doubts += [Doubt("sea_state", "forecast", reason) for reason in reasons]
        if self._entries.sea is None or (self._entries.age("sea_state") or 0) <= _LIFE:
            return True
        reason = "the sea state is over six hours old"
        self._doubts.append(Doubt("sea_state", "stale", reason, confirmable=not source))
        return False
