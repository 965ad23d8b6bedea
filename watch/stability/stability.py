"""Is she stable? GM, the GZ curve and the IMO criteria, as she floats and lists now."""

from dataclasses import dataclass
from functools import cached_property

from ...config.digits import digits
from ...physics.constants import DEGREE
from ...physics.criteria import Criterion
from ...physics.loading.strength import SEA
from ...physics.stability import Condition, Stability, condition
from ...physics.tables import OutsideTable
from ...ship.assessment import SLACK, Assessment, assess
from ...ship.greatest import greatest_allowed_kg
from ...ship.quality import Json, known, shown
from ...ship.results.stability import stability_figures, work_figures
from ...ship.verdict import Verdict, amended, unknown
from ..alerts.alert import AlertKind, Priority
from ..columns import Column, StateRow
from ..monitor import Bridge, ShipMonitor
from ..roll.motion import SETTLING, MotionMonitor
from ..witnesses import LIST, NONE
from .aboard import aboard_now
from .floating import Floating, FloatingMonitor

GM_LOW = AlertKind(
    "gm_low",
    10101,
    "stability",
    Priority.ALARM,
    "GM low",
    (
        "Fill slack tanks completely, or empty them. Move weight down. Never move weight across "
        "the ship to correct a loll."
    ),
    again_on_sailing=True,
    dock_advice="Stop the lift. Check the docked ship's weight and KG, and the slack tanks.",
    cause="Fluid GM is below `gm_m`",
    worse_by="0.1 m; for a dock, a third of the limit if that is more",
)
CRITERIA_FAIL = AlertKind(
    "stability_criteria",
    10102,
    "stability",
    Priority.WARNING,
    "Criteria not met",
    "Lower G, reduce free surface or correct the list. Check against the stability booklet.",
    delay=10,
    clear_delay=30,
    again_on_sailing=True,
    cause="With the present list, [another criterion](verdict.md#what-is-asked) fails",
    other_priority="a caution at rest, if the criterion is only for sailing",
    worse_by="Two more criteria",
)
STABILITY_UNKNOWN = AlertKind(
    "stability_unknown",
    10106,
    "stability",
    Priority.WARNING,
    "No stability",
    "Check the drafts and the loading condition. Until then, use the stability booklet.",
    delay=10,
    again_on_sailing=True,
    cause="The ship is outside the range of the tables, or a dock has no drafts",
    other_priority="a caution if no KG is entered",
)

GM_BAND = 0.02  # m of hysteresis
_CRITERIA_BAND = 0.02  # as a share of each limit
_LIST_STEP, _LIST_LEAP = 0.25 * DEGREE, 1.0 * DEGREE
_LIST_EVERY = 20.0  # s between new curves for a list that only wanders
_OFF_THE_CURVE = ("wind_heel", "weather", "required_gm")
_MUCH_LESS_GM = 0.1  # m


@dataclass(frozen=True, eq=False)
class Assessed:
    """`list` is the measured one that it was judged at; None if the weights gave it."""

    floating: Floating
    assessment: Assessment
    list: float | None

    @property
    def stability(self) -> Stability:
        return self.assessment.stability

    @cached_property
    def verdict(self) -> Verdict:
        return self.assessment.verdict(SEA)

    @cached_property
    def watched(self) -> tuple[Criterion, ...]:
        """The criteria that have no alert of their own, as GM and a measured list have."""
        own, found = ("gm",) if self.list is None else ("gm", "list_deg"), self.assessment
        return tuple(c for c in found.criteria + found.to_sail if c.applies and c.key not in own)

    @cached_property
    def failed(self) -> tuple[Criterion, ...]:
        """Failing with slack tanks is no more news while the ship fails as it is."""
        as_it_is = self.stability.passed is False
        failed = (c for c in self.watched if c.passed is False)
        return tuple(c for c in failed if not (as_it_is and c.key == SLACK))

    @cached_property
    def marginal(self) -> bool:
        shares = (c.value / c.limit for c in self.watched if c.value and c.limit)
        return bool(self.failed) or any(abs(share - 1) < _CRITERIA_BAND for share in shares)

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        """With the Code's own criteria left open, too little is known to say OK."""
        on_curve = (c for c in self.stability.criteria if c.key not in _OFF_THE_CURVE)
        short = any(c.passed is None and c.applies for c in on_curve)
        return *self.verdict.doubted, *["the cross curves end too soon for some criteria"] * short

    @cached_property
    def work(self) -> Json:
        """The greatest pull and lift take a search, so they are found only when asked for."""
        return work_figures(self.assessment).to_dict()

    @property
    def draft(self) -> float:
        return self.floating.drafts.mean

    @property
    def gm_frozen(self) -> float:
        """GM with the roll tank's fluid held still."""
        displacement_t = self.stability.condition.afloat.displacement_t
        return self.stability.gm + self.assessment.aboard.roll_tank_tm / displacement_t


def _in_figures(value: float) -> str:
    """What is all but nothing is 0, and not a row of noughts."""
    return digits(value if abs(value) >= 5e-5 else 0.0, 3)


class StabilityMonitor(ShipMonitor[Assessed]):
    name = "stability"
    area = "stability"
    alerts = (GM_LOW, CRITERIA_FAIL, STABILITY_UNKNOWN)
    columns = (Column("gm_m", 3, min), Column("gz_m", 3, shown_as="gz_now_m"))

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._floating, self._motion = bridge.find(FloatingMonitor), bridge.find(MotionMonitor)
        self._gm_low = bridge.board.declare(GM_LOW, self._gm_text)
        self._criteria = bridge.board.declare(CRITERIA_FAIL, self._criteria_text)
        self._unknown = bridge.board.declare(STABILITY_UNKNOWN, self._unknown_text)
        self._assessed: Assessed | None = None
        self._assessed_at = self._settled_list = 0.0
        self._greatest_kg: tuple[Condition, float | None] | None = None

    def assess(self, now: float) -> Assessed | None:
        ship, loading = self._bridge.ship, self._evidence.condition.loading
        assessed = self._assessed = self._update(now)
        if assessed is None:
            # A ship that gives neither tables nor a KG does not ask for stability at all.
            wanted = (
                loading.kg_m is not None or ship.has_own_tables or ship.file.lightship is not None
            )
            starting = self._evidence.condition.is_starting
            self._unknown.judge(None if starting else wanted, priority=self._priority_if_unknown())
            return None
        self._unknown.judge(False)
        least = ship.rules.least_gm + GM_BAND * self._gm_low.present
        low = assessed.stability.gm < least
        self._gm_low.judge(low, severity=-assessed.stability.gm / _MUCH_LESS_GM)
        motion = self._motion.result
        # One cause, one sound: beside the GM alarm, it is only a caution. So it is in port, for
        # what is asked only of a ship that sails.
        for_sailing = all(c in assessed.assessment.to_sail for c in assessed.failed)
        in_port = bool(assessed.failed) and for_sailing and self._evidence.way.lying_still
        self._criteria.judge(
            assessed.marginal if self._criteria.present else bool(assessed.failed),
            LIST | motion.witnesses if motion and motion.settled else NONE,
            Priority.CAUTION if low or self._gm_low.present or in_port else None,
            severity=len(assessed.failed) / 2,
        )
        return assessed

    def _priority_if_unknown(self) -> Priority | None:
        """It sounds for a ship that has a KG, unless a gauge or a loss has sounded for it."""
        condition = self._evidence.condition
        if condition.in_use and not self._bridge.entries.losses.of_weights:
            return Priority.CAUTION if self._evidence.sounds_for("tanks") else None
        return None if condition.loading.kg_m else Priority.CAUTION

    def _update(self, now: float) -> Assessed | None:
        floating, last, ship = self._floating.result, self._assessed, self._bridge.ship
        if floating is None or floating.afloat is None or ship.tables is None:
            self.why_not = floating.outside if floating else self._floating.why_not
            return None
        check, motion = self._evidence.condition, self._motion.result
        if floating.loading.kg_m is None:
            self.why_not = check.why_no_kg
            return None
        # Without heel, the last list stands: losing the sensor must not make her look better.
        if motion and motion.settled:
            self._settled_list = motion.list
        heel = max(self._settled_list, motion.list if motion else 0.0, key=abs)
        heel = heel if abs(heel) > _LIST_STEP else 0.0
        # With no inclinometer, her weights give her list.
        listed = None if check.in_use and motion is None and not heel else heel
        if last and last.floating is floating:
            if not self._has_changed(last, listed, now):
                return last
            at = last.assessment.at
        else:
            try:
                at = condition(ship.tables, floating.afloat, ship.rules)
            except OutsideTable as reason:
                self.why_not = str(reason)
                return None
        self._assessed_at, aboard = now, aboard_now(ship, check, at.afloat)
        return aboard and Assessed(floating, assess(ship, at, aboard, listed), listed)

    def _has_changed(self, last: Assessed, listed: float | None, now: float) -> bool:
        if last.assessment.aboard.roll_tank is not self._evidence.condition.roll_tank:
            return True
        if listed is None or last.list is None:
            return listed is not last.list
        moved, limit = abs(listed - last.list), self._bridge.ship.list_limit
        stale = moved > _LIST_STEP and now - self._assessed_at >= _LIST_EVERY
        return stale or moved >= _LIST_LEAP or (abs(listed) > limit) != (abs(last.list) > limit)

    def status(self) -> str:
        """Never better than the verdict, even where its alert is another area's or is off."""
        return "pending" if self.result and self.result.verdict.failed else super().status()

    def not_judged(self) -> list[str]:
        return [rule.label for rule in self.result.verdict.not_judged] if self.result else []

    def doubts(self, result: Assessed) -> list[str]:
        doubts = self._evidence.reasons("loading", "tanks", "draft", "heel")
        doubts += [doubt for doubt in result.doubts if doubt not in doubts]
        if self._motion.result is None:
            doubts.append("no heel, so a list would not be seen")
        elif not self._motion.result.settled:
            doubts.append(SETTLING)
        return doubts

    def _gm_text(self) -> str:
        assert self._assessed
        result = self._assessed.stability
        text = f"GM {result.gm:.2f} m, limit {result.condition.rules.least_gm:.2f} m"
        if result.gm < 0 and result.steady_heel:
            text += f"; the ship lolls to {abs(result.steady_heel) / DEGREE:.0f}°"
        return text

    def _criteria_text(self) -> str:
        assert self._assessed
        failed = self._assessed.failed
        parts = [
            f"{c.label} {_in_figures(c.value)} {c.unit}".rstrip()
            + ("" if c.limit is None else f", limit {_in_figures(c.limit)}")
            if c.value is not None and c.key != SLACK
            else f"{c.label}: {c.note}"
            for c in failed[:2]
        ]
        more = [f"and {len(failed) - 2} more"] if len(failed) > 2 else []
        return "; ".join(parts + more) or "The criteria are only just met"

    def _unknown_text(self) -> str:
        return f"Stability cannot be worked out: {self.why_not}"

    def logged(self, result: Assessed) -> StateRow:
        return {"gm_m": result.stability.gm, "gz_m": self.righting_lever()}

    def verdict(self) -> Verdict:
        if self.result is None:
            return unknown("stability", "Stability", self.why_not)
        return amended(self.result.verdict, doubts=self.doubts(self.result))

    def report(self) -> Json:
        unjudged = {} if self.result else {"verdict": self.verdict().to_dict()}
        return super().report() | unjudged

    def describe(self, result: Assessed) -> Json:
        stability, motion = result.stability, self._motion.result
        if self._greatest_kg is None or self._greatest_kg[0] is not stability.condition:
            most = greatest_allowed_kg(result.assessment.ship, stability.condition)
            self._greatest_kg = stability.condition, most
        criteria = result.assessment.criteria_for(SEA)
        figures = stability_figures(stability, self._greatest_kg[1], criteria, self.verdict())
        return (known(self.doubts(result)) | figures.to_dict() | result.work) | {
            "gz_now_m": shown(self.righting_lever(), 3),
            "heel_now_deg": shown(motion and motion.heel, 2, DEGREE),
            "over_load_line_m": shown(result.assessment.over_load_line, 3),
            "kg_m": shown(result.assessment.aboard.kg, 4),
            "free_surface_moment_tm": shown(result.assessment.aboard.all_free_surface_tm, 1),
            "kb_m": shown(stability.condition.afloat.kb, 3),
        }

    def righting_lever(self) -> float | None:
        """GZ at the present heel, positive where it brings her back towards upright."""
        motion = self._motion.result
        lever = self.result.stability.curve.at(motion.heel) if self.result and motion else None
        return -lever if lever and motion and motion.heel < 0 else lever
