"""The prediction, held against the measured roll. It may be raised by that, but never lowered."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from math import sqrt
from typing import NamedTuple

import numpy as np

from ...ship.quality import Json
from .band import BAND, MINUTES, TRIFLING
from .minutes import Going, Measured
from .polar import Polar

FEWEST = 5  # minutes that give a figure, which then scatters by about 20 %
_WRONG = 2.0  # times; the sea or the ship is then not as entered
_EASED = 0.8  # of a factor, under which its finding ends
_ONE_GROUP = 2 * BAND  # a group of high waves cannot raise one minute's RMS by so much
_MOST_SCALED = 3.0  # beyond this it is another sea, which may roll the ship on any course
_ALIKE = 1.3  # times; a prediction that differs more is of another tank, sea or loading
_LIFE = 3600.0  # s


class Minute(NamedTuple):
    ended: float
    measured: Measured
    predicted: float


@dataclass(frozen=True)
class Pair:
    """The RMS of some minutes."""

    measured: float
    predicted: float

    @classmethod
    def of(cls, minutes: Sequence[Minute]) -> "Pair":
        measured = sum(minute.measured.rms**2 for minute in minutes)
        predicted = sum(minute.predicted**2 for minute in minutes)
        return cls(sqrt(measured / len(minutes)), sqrt(predicted / len(minutes)))

    @property
    def ratio(self) -> float:
        return self.measured / max(self.predicted, 1e-9)


def _are_alike(one: float, other: float) -> bool:
    return max(one, other) <= _ALIKE * min(one, other)


def raised(polar: Polar, excess: Pair | None) -> Polar:
    if excess is None:
        return polar
    scale = min(excess.ratio, _MOST_SCALED)
    rest = max(excess.measured**2 - (scale * excess.predicted) ** 2, 0.0)
    return Polar(np.sqrt((scale * polar.rms) ** 2 + rest), polar.step_kn)


class Comparison:
    """Each minute has its own prediction, so a finding outlasts a change of course."""

    def __init__(self) -> None:
        self._minutes: list[Minute] = []
        self._borrowed = 0  # how many of them are from before the sea was entered
        self.above: Pair | None = None  # if the ship rolls more than the top of the band
        self.much_more = self.much_less = False

    def add(self, minute: Minute) -> None:
        if self._borrowed and len(self._minutes) >= FEWEST:
            self._minutes, self._borrowed = self._minutes[1:], self._borrowed - 1
        self._minutes = [*self._minutes[1 - MINUTES :], minute]
        self._judge()

    def forget_old(self, now: float) -> None:
        if self._minutes and now - self._minutes[0].ended > _LIFE:
            kept = [each for each in self._minutes if now - each.ended <= _LIFE]
            self._borrowed = max(self._borrowed - len(self._minutes) + len(kept), 0)
            self._minutes = kept
            self._judge()

    def predict_again(self, predict: Callable[[Going], float | None]) -> None:
        """A newly entered sea answers for the last few minutes, until it has as many of its own."""
        again = [(each, predict(each.measured.going)) for each in self._minutes[-FEWEST:]]
        if all(rms is not None and _are_alike(rms, each.predicted) for each, rms in again):
            return  # as when a forecast is renewed
        self._minutes = [each._replace(predicted=rms) for each, rms in again if rms is not None]
        self._borrowed = len(self._minutes)
        self._judge()

    def spell(self, going: Going, predicted: float) -> list[Minute]:
        """The latest minutes with this course and speed, and much this prediction."""

        def is_alike(minute: Minute) -> bool:
            return minute.measured.going.is_like(going) and _are_alike(minute.predicted, predicted)

        return list(takewhile(is_alike, reversed(self._minutes)))

    def excess(self, spell: Sequence[Minute], predicted: float) -> Pair | None:
        """What the band must be raised by, if it is not to lie under the roll that is shown."""
        pairs = [self.above] if self.above else []
        if len(spell) >= FEWEST and (rms := Pair.of(spell).measured) > max(
            BAND * predicted, TRIFLING
        ):
            pairs.append(Pair(rms, predicted))
        return max(pairs, key=lambda pair: pair.ratio, default=None)

    def is_far_above(self, steady: "Comparison") -> bool:
        """Whether it has far more roll than the band that the steady minutes give."""
        covered = BAND * steady.above.ratio if steady.above else 0.0
        return self.much_more and self.above is not None and self.above.ratio > covered

    def _judge(self) -> None:
        self.above = self._furthest_above()
        wrong = _WRONG * (_EASED if self.much_more else 1)
        self.much_more = self.above is not None and self.above.ratio >= wrong
        whole = Pair.of(self._minutes) if len(self._minutes) == MINUTES else None
        eased = _EASED if self.much_less else 1
        self.much_less = (
            whole is not None
            and self.above is None
            and whole.predicted > TRIFLING * eased
            and whole.ratio * _WRONG * eased <= 1
        )

    def _furthest_above(self) -> Pair | None:
        """More roll is the unsafe side, so it is believed sooner than less."""
        minutes, eased = self._minutes, _EASED if self.above else 1
        if not minutes:
            return None
        spans = minutes, minutes[-FEWEST:]
        trials = [(Pair.of(span), BAND * eased) for span in spans if len(span) >= FEWEST]
        trials.append((Pair.of(minutes[-1:]), _ONE_GROUP))
        above = (p for p, most in trials if p.ratio > most and p.measured > TRIFLING * eased)
        return max(above, key=lambda pair: pair.ratio, default=None)

    def carry(self, now: float) -> Json:
        return {
            "minutes": [(now - m.ended, *m.measured, m.predicted) for m in self._minutes],
            "borrowed": self._borrowed,
            "above": self.above and (self.above.measured, self.above.predicted),
            "much": (self.much_more, self.much_less),
        }

    def restore(self, carried: Json, then: float) -> None:
        """`then` is when it was carried, on the watch's present clock."""
        self._minutes = [
            Minute(then - age, Measured(rms, greatest, Going(*going)), predicted)
            for age, rms, greatest, going, predicted in carried["minutes"]
        ]
        self._borrowed = carried["borrowed"]
        self.above = Pair(*carried["above"]) if carried["above"] else None
        self.much_more, self.much_less = carried["much"]
