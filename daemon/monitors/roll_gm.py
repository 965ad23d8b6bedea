"""GM from the period of roll: a cross-check that can raise an alert, but never clear one."""

from dataclasses import dataclass
from math import sqrt

from ...config.errors import InputError
from ...physics.constants import DEGREE
from ...physics.roll_period import natural_period
from ...physics.roll_tank import gm_from_period
from ..alerts import AlertKind, Priority
from ..quality import Json, known, shown
from .angle_record import LONGEST
from .base import Bridge, Monitor
from .motion import MotionMonitor
from .stability import StabilityMonitor

ROLL_GM_LOW = AlertKind(
    "roll_gm_low",
    10108,
    "stability",
    Priority.WARNING,
    "Roll says GM low",
    "Look for water ingress, slack tanks, ice or liquefied cargo. Then enter the true condition.",
    delay=150,  # two estimates running
    clear_delay=1,
)

CONFIDENT = 0.9
_EVERY, _SHORTEST = 120.0, 600.0  # s
_LEAST_ROLL = 0.25 * DEGREE
# The IS Code's coefficient can by itself put GM out by half, so it needs a greater fall.
_UNCALIBRATED_SHARE = 0.5


@dataclass(frozen=True)
class Estimate:
    period: float
    confidence: float
    gm: float

    @property
    def certain(self) -> bool:
        return self.confidence >= CONFIDENT


class RollGmMonitor(Monitor[Estimate]):
    name = "roll_gm"

    def __init__(self, bridge: Bridge, motion: MotionMonitor, stability: StabilityMonitor) -> None:
        self._bridge, self._motion, self._stability = bridge, motion, stability
        self._alert = bridge.board.declare(ROLL_GM_LOW, self._text)
        self._entries: tuple[object, ...] | None = None
        self._since = self._due = 0.0
        self._period: tuple[float, float] | None = None
        self._estimate: Estimate | None = None
        self._answered = False

    def assess(self, now: float) -> Estimate | None:
        entries, assessed = self._bridge.entries, self._stability.result
        self._note_entries(now, (entries.loading, entries.coefficient, entries.tank))
        if self._motion.result is None or assessed is None or entries.tank:
            self.why_not = "the tank masks her period" if entries.tank else "no heel or no loading"
            self._period, self._due = None, 0.0
        elif now >= self._due:
            self._due = now + _EVERY
            self._period = self._measure(now)
        estimate = self._estimate = None
        if self._period and assessed:
            ship, (period, confidence) = self._bridge.ship, self._period
            c = entries.period_coefficient(assessed.floating.drafts.mean)
            estimate = Estimate(period, confidence, gm_from_period(c, ship.breadth, period))
            self._estimate = estimate
        low = estimate.gm < self._limit() if estimate and estimate.certain else None
        priority = None if entries.coefficient else Priority.CAUTION
        if self._alert.present:  # only a new condition or calibration answers it
            self._alert.judge(False if self._answered else low or None, priority=priority)
        else:
            self._answered = False
            self._alert.judge(low, priority=priority)
        return estimate

    def _note_entries(self, now: float, entries: tuple[object, ...]) -> None:
        last, self._entries = self._entries, entries
        if last is None:
            return
        reloaded = entries[0] is not last[0]
        self._answered |= reloaded or entries[1] != last[1]
        if reloaded or entries[2] is not last[2]:  # her earlier rolling is another ship's
            self._since, self._period, self._due = now, None, 0.0

    def _measure(self, now: float) -> tuple[float, float] | None:
        record = self._motion.roll_record.spectrum(max(now - LONGEST, self._since))
        if record is None or record.duration < _SHORTEST - 5 or record.coverage < 0.7:
            self.why_not = "it needs ten minutes of roll"
            return None
        self.why_not = "she rolls too little"
        return natural_period(record) if record.deviation >= _LEAST_ROLL else None

    def _limit(self) -> float:
        assert self._stability.result
        share = self._bridge.ship.file.limits.roll_gm_share
        if self._bridge.entries.coefficient is None:
            share *= _UNCALIBRATED_SHARE
        return share * self._stability.result.stability.gm

    def calibrated_coefficient(self) -> float:
        """The C that makes her present period agree with the loading condition."""
        estimate, assessed = self.result, self._stability.result
        if not (estimate and estimate.certain and assessed and assessed.stability.gm > 0):
            remedy = "Wait for a confident period, with a known condition and the tank drained."
            raise InputError("calibrate_roll", "her natural period is not known", remedy)
        c = estimate.period * sqrt(assessed.stability.gm) / (2 * self._bridge.ship.breadth)
        if not 0.2 <= c <= 0.7:
            remedy = "The loading condition's GM is probably wrong; check it."
            raise InputError("calibrate_roll", f"a coefficient of {c:.2f} is not a ship's", remedy)
        return c

    def _text(self) -> str:
        estimate, assessed = self._estimate, self._stability.result
        assert estimate and assessed
        return (
            f"A roll period of {estimate.period:.1f} s gives GM {estimate.gm:.2f} m, against "
            f"{assessed.stability.gm:.2f} m entered; limit {self._limit():.2f} m"
        )

    def describe(self, result: Estimate) -> Json:
        calibrated = self._bridge.entries.coefficient is not None
        doubts = ["uncertain: the waves may be setting the period"] * (not result.certain)
        return known(doubts + ["not calibrated"] * (not calibrated)) | {
            "gm_m": shown(result.gm, 2) if result.certain else None,
            "natural_period_s": shown(result.period, 1) if result.certain else None,
            "confidence": shown(result.confidence, 2),
            "coefficient": shown(self._bridge.entries.coefficient, 3),
        }
