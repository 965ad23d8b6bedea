"""Two devices that give one quantity: which to use, and whether they disagree."""

from collections import deque
from dataclasses import dataclass
from math import sqrt

from ...config.quantities import DEPTHS, DRAFTS, NATURE, SPEEDS, Q
from ...physics.constants import DEGREE, KNOT
from ..alerts import Priority
from ..channel import Channel
from ..witnesses import NONE, Witnesses, witness
from .base import SUBJECT, Doubt
from .roster import Roster

_WINDOW, _FEWEST = 30, 10  # cycles; means are compared, since no two devices sample together


@dataclass(frozen=True)
class Tolerance:
    """In SI. Healthy devices differ by up to `fixed`, and `share` of the value or of its swing."""

    fixed: float
    share: float
    margin: float  # a smaller lead in caution is noise


# An inclinometer is mounted to within a degree; a log is calibrated to a few per cent; two
# sounders are over different ground; a gauge reads to a few centimetres.
_ANGLE = Tolerance(2 * DEGREE, 0.15, 0.25 * DEGREE)
TOLERANCES = {
    Q.HEEL: _ANGLE,
    **dict.fromkeys(SPEEDS, Tolerance(1 * KNOT, 0.1, 0.3 * KNOT)),
    **dict.fromkeys(DEPTHS, Tolerance(0.7, 0.25, 0.15)),
    **dict.fromkeys(DRAFTS, Tolerance(0.1, 0.01, 0.02)),
}


@dataclass(frozen=True, slots=True)
class _Lately:
    mean: float
    swing: float
    danger: float  # greater for the more cautious reading


class Rivals:
    """After `choose`, `witnesses` names the device in use if the others do not bear it out."""

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._values: dict[Channel, deque[float]] = {}
        self._used: Channel | None = None
        self._dissenter: Channel | None = None  # it showed more danger than the rest
        self.present: list[Channel] = []
        self.witnesses: Witnesses = NONE
        self.doubt: Doubt | None = None

    def choose(self, values: dict[Channel, float]) -> Channel | None:
        """From the believed value of each channel; for soundings, the depth below her keel."""
        disagreed = self.doubt is not None
        self.present, self.witnesses, self.doubt = list(values), NONE, None
        if len(values) < 2:
            self._values.clear()
            self._used = next(iter(values), None)
        else:
            self._compare(values, disagreed)
        if self._dissenter and self._used and not self.doubt:
            self._miss(self._dissenter)
        return self._used

    def _compare(self, values: dict[Channel, float], disagreed: bool) -> None:
        self._values = {c: self._values.get(c) or deque(maxlen=_WINDOW) for c in values}
        for channel, value in values.items():
            self._values[channel].append(value)
        count = min(map(len, self._values.values()))
        lately = {c: _lately(c, list(past)[-count:]) for c, past in self._values.items()}
        top = max(map(self._roster.rank, values))
        eligible = [channel for channel in values if self._roster.rank(channel) == top]
        used = max(eligible, key=lambda channel: lately[channel].danger)
        tolerance, last = TOLERANCES[used.quantity], self._used
        # A change of source is a step to whatever filters follow, but depth has none.
        if last in eligible and last.quantity not in DEPTHS:
            used = used if lately[used].danger > lately[last].danger + tolerance.margin else last
        self._used = used
        others = [channel for channel in values if channel.device != used.device]
        if any(lately[used].danger > lately[c].danger + tolerance.margin for c in others):
            self.witnesses = frozenset({witness(used)})
        # Hysteresis, or two devices on the edge of agreeing would come and go.
        leeway = 0.75 if disagreed else 1.0
        # A sounder that shows less water, and is passed over, is given half the room.
        shoaler = [c for c in others if c.quantity in DEPTHS and lately[c].mean < lately[used].mean]
        room = {c: leeway / (2 if c in shoaler else 1) for c in others}
        against = [c for c in others if _excess(used, lately[used], lately[c]) > room[c]]
        if against and count >= _FEWEST:
            other = max(against, key=lambda channel: lately[channel].danger)
            self._disagree(used, other, lately)

    def _disagree(self, used: Channel, other: Channel, lately: dict[Channel, _Lately]) -> None:
        margin = TOLERANCES[used.quantity].margin
        cautious = lately[used].danger + margin >= lately[other].danger
        self._dissenter = used if cautious else other
        one, two = (f"{c.device} {_in_words(c, lately[c])}" for c in (used, other))
        subject = SUBJECT[used.quantity]
        self.doubt = Doubt(
            subject,
            "disagreement",
            f"{subject} disagrees: {one} (in use), but {two}",
            # The cautious one raises its own alarms. One that is passed over cannot.
            priority=Priority.CAUTION if cautious else Priority.WARNING,
            channel=other,
        )

    def _miss(self, dissenter: Channel) -> None:
        """A disagreement is not settled by the cautious party falling silent."""
        if self._roster.use(dissenter) == "aside":
            self._dissenter = None
        elif dissenter in self.present:
            compared = len(self._values.get(dissenter, ()))
            self._dissenter = dissenter if 0 < compared < _FEWEST else None
        else:
            subject = SUBJECT[dissenter.quantity]
            reason = f"{subject} from {dissenter.device} showed more danger, and has now gone"
            self.doubt = Doubt(
                subject, "dissent", reason, priority=Priority.CAUTION, channel=dissenter
            )


def _lately(channel: Channel, values: list[float]) -> _Lately:
    mean = sum(values) / len(values)
    if channel.quantity in DEPTHS:
        return _Lately(mean, 0.0, -values[-1])
    if channel.quantity in SPEEDS:  # some sentences give going astern a sign, and some do not
        mean = sum(map(abs, values)) / len(values)
    swing = 0.0
    if channel.quantity is Q.HEEL:
        swing = sqrt(2 * sum((value - mean) ** 2 for value in values) / len(values))
    return _Lately(mean, swing, abs(mean) + swing)


def _excess(channel: Channel, one: _Lately, other: _Lately) -> float:
    """Their difference, as a share of what is tolerated."""
    tolerance = TOLERANCES[channel.quantity]
    size = max(one.swing, other.swing) or min(abs(one.mean), abs(other.mean))
    difference = max(abs(one.mean - other.mean), abs(one.swing - other.swing))
    return difference / (tolerance.fixed + tolerance.share * size)


def _in_words(channel: Channel, lately: _Lately) -> str:
    nature = NATURE[channel.quantity]
    unit = nature.unit if nature.unit == "°" else f" {nature.unit}"
    if channel.quantity in DEPTHS:
        return f"gives {-lately.danger:.1f} m below the keel"
    words = f"gives {lately.mean / nature.to_si:.{2 if channel.quantity in DRAFTS else 1}f}{unit}"
    return f"{words} ± {lately.swing / DEGREE:.0f}°" if lately.swing > DEGREE else words
