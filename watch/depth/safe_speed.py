"""The one speed to keep to: the least of all that limit it, and what sets it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from math import floor
from operator import attrgetter

from ...physics.constants import KNOT
from ...ship.quality import Json, Quality


class SetBy(StrEnum):
    DEPTH = "depth"
    VIRTUAL_BOTTOM = "virtual_bottom"
    RISING_BOTTOM = "rising_bottom"
    SHOAL = "shoal"
    SPEED_LIMIT = "speed_limit"
    WAVES = "waves"


_WORDS = {
    SetBy.DEPTH: "the depth here",
    SetBy.VIRTUAL_BOTTOM: "the virtual bottom",
    SetBy.RISING_BOTTOM: "the rising bottom",
    SetBy.SHOAL: "a shoal on leg {}",
    SetBy.SPEED_LIMIT: "leg {}'s speed limit",
    SetBy.WAVES: "the predicted waves on leg {}",
}


@dataclass(frozen=True, slots=True)
class SpeedCap:
    """`knots` is zero if no speed is safe. It is not `whole` if a lower one may be unknown."""

    knots: float
    set_by: SetBy
    leg: int = 0
    whole: bool = True

    @classmethod
    def at(cls, speed: float, set_by: SetBy, leg: int = 0) -> "SpeedCap":
        """From m/s. It is rounded down, so that it is still safe as it is shown."""
        return cls(floor(10 * speed / KNOT + 1e-9) / 10, set_by, leg)

    @property
    def reason(self) -> str:
        return _WORDS[self.set_by].format(self.leg + 1)

    def __str__(self) -> str:
        if not self.knots and self.set_by is SetBy.RISING_BOTTOM:
            return "no speed is safe if the bottom goes on rising"
        if not self.knots:
            return f"no speed is safe for {self.reason}"
        return f"safe speed {'at most ' * (not self.whole)}{self.knots:.1f} kn, for {self.reason}"


@dataclass(frozen=True, slots=True)
class Caps:
    """From one source. It is `blind` if it cannot give one that is known to bear."""

    found: tuple[SpeedCap, ...] = ()
    blind: bool = False


def no_plan(most: float | None) -> Caps:
    return Caps()


class SafeSpeed:
    """Every screen and alert asks this, so that none can give another speed.

    The clearance monitor gives the caps `here`. The passage monitor sets `ahead`, which is told
    the knots that those allow.
    """

    def __init__(self, here: Callable[[], Caps]) -> None:
        self._here = here
        self.ahead: Callable[[float | None], Caps] = no_plan

    def least(self) -> SpeedCap | None:
        here = self._here()
        ahead = self.ahead(min((cap.knots for cap in here.found), default=None))
        # Of equals, the shoal is named: its warning gives that speed as clearing it.
        cap = min((*ahead.found, *here.found), key=attrgetter("knots"), default=None)
        return cap and replace(cap, whole=not (here.blind or ahead.blind))

    def in_words(self) -> str:
        return str(self.least() or "")

    def to_json(self, doubted: bool, alerting: bool, warning: bool) -> Json:
        """One that may be too high is given only while an alert gives it.

        That is one `alerting` for the water here, or the `warning` of the shoal that sets it.
        """
        cap = self.least()
        if cap and not (cap.whole or alerting or (warning and cap.set_by is SetBy.SHOAL)):
            cap = None
        quality = Quality.DOUBTFUL if doubted or not (cap and cap.whole) else Quality.GOOD
        return {
            "keep_to_kn": cap and cap.knots,
            "keep_to_set_by": cap and cap.set_by,
            "keep_to_reason": cap and cap.reason,
            "keep_to_quality": quality if cap else Quality.MISSING,
        }
