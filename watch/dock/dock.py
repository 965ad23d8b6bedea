"""A floating dock through a lift: heel, trim, freeboard, and GM with the ship on her blocks."""

from dataclasses import dataclass, replace
from operator import is_

from ...physics.constants import DEGREE
from ...physics.dock import Lift
from ...physics.loading.strength import SEA
from ...ship.assessment import Judged
from ...ship.docking import Lifting, Lying, freeboard_of, lift_doubts, lying_at, trim_limit
from ...ship.lift.fit import fit_of
from ...ship.lift.own import own_weights
from ...ship.quality import Json, known, shown
from ...ship.ship import Ship
from ...ship.verdict import Verdict, unknown
from ..alerts.alert import Alert, AlertKind, Priority
from ..columns import Column, StateRow
from ..monitor import Bridge, Monitor
from ..roll.heavy_rolling import sided
from ..roll.motion import HEEL_LARGE
from ..stability.aboard import aboard_now
from ..stability.draft_gauges import GAUGED
from ..stability.floating import Floating, FloatingMonitor
from ..stability.stability import GM_BAND, GM_LOW, STABILITY_UNKNOWN
from ..witnesses import GAUGES, NONE, Witnesses

_HEEL_LARGE = replace(HEEL_LARGE, advice=HEEL_LARGE.dock_advice)
_GM_LOW = replace(GM_LOW, advice=GM_LOW.dock_advice)
FREEBOARD_LOW = AlertKind(
    "freeboard_low",
    10107,
    "stability",
    Priority.ALARM,
    "Freeboard low",
    "Stop taking in ballast. Pump out the tanks under the low corner.",
    delay=3,
    cause=(
        "A dock's lowest wing corner is below `freeboard_m`. Or, while `working`, the pontoon is "
        "below `pontoon_freeboard_m`"
    ),
    worse_by="A third of the limit",
)
LIFT_GM_LOW = AlertKind(
    "lift_gm_low",
    10110,
    "stability",
    Priority.WARNING,
    "GM will be low",
    "Do not continue. Check the ship's weight and KG. Reduce slack tanks, or lighten the ship.",
    delay=3,
    clear_delay=3,
    cause="A dock's GM will be below `gm_m` at some draft of the lift",
)
TRIM_LARGE = AlertKind(
    "trim_large",
    10111,
    "stability",
    Priority.ALARM,
    "Large trim",
    "Stop pumping. Check the tank levels and the load on the blocks, then level the dock.",
    cause="A dock's trim is above `trim_m`",
    worse_by="Half of the limit",
)


@dataclass(frozen=True)
class Docking:
    floating: Floating
    lift: Lift | None
    lying: Lying


class DockMonitor(Monitor[Docking]):
    name = "dock"
    area = "stability"
    alerts = (FREEBOARD_LOW, LIFT_GM_LOW, TRIM_LARGE)  # and three that she shares with ships
    columns = (Column("heel_deg", 2), Column("gm_m", 3, min), Column("freeboard_m", 3, min))

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return ship.dock is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        assert bridge.ship.dock
        self._dock, self._floating = bridge.ship.dock, bridge.find(FloatingMonitor)
        self._limits = bridge.ship.file.limits
        self._heel_limit, self._trim_limit = bridge.ship.list_limit, trim_limit(bridge.ship)
        self._heel_large = bridge.board.declare(_HEEL_LARGE, self._heel_text)
        self._trim_large = bridge.board.declare(TRIM_LARGE, self._trim_text)
        self._gm_low = bridge.board.declare(_GM_LOW, self._gm_text)
        self._lift_gm_low = bridge.board.declare(LIFT_GM_LOW, self._lift_gm_text)
        self._freeboard_low = bridge.board.declare(FREEBOARD_LOW, self._freeboard_text)
        self._unknown = bridge.board.declare(STABILITY_UNKNOWN, self._unknown_text)
        self._docking: Docking | None = None
        self._heel: float | None = None
        self._lifting: Lifting | None = None
        self._made_from: tuple[object, ...] = None, None, None
        self._alarmed_for: tuple[float, float] | None = None

    def assess(self, now: float) -> Docking | None:
        floating, dock, heeled = self._floating.result, self._dock, self._evidence.dock_heel.result
        corners = self._evidence.drafts.gauges.corners()
        heel = self._heel = heeled.angle if heeled else None
        witnesses = heeled.witnesses if heeled else NONE
        _judge_size(self._heel_large, heel, self._heel_limit, witnesses)
        if floating is None:
            self.why_not = "; ".join(self._evidence.reasons("draft")) or "the gauges are lost"
            self._unknown.judge(True, priority=Priority.CAUTION)  # the sensor's alert sounds for it
            return None
        lying = lying_at(dock, floating.drafts.waterline, heel, *(corners or ()))
        self._refresh_weights()
        pair = self._lifting.now(lying) if self._lifting and floating.afloat else None
        self._docking = Docking(floating, pair, lying)
        self.why_not = floating.outside or self._evidence.condition.why_no_kg
        starting = self._evidence.condition.is_starting and not pair
        told = Priority.CAUTION if self._bridge.entries.losses.of_weights else None
        self._unknown.judge(None if starting else not pair, priority=told)
        gauges = GAUGES if floating.drafts.source == GAUGED else NONE
        _judge_size(self._trim_large, floating.drafts.trim, self._trim_limit, gauges)
        self._judge_gm(self._docking, witnesses | gauges)
        _, value, least = self._governing_freeboard()
        low = value < least + (0.05 if self._freeboard_low.present else 0)
        self._freeboard_low.judge(low, witnesses | gauges, severity=-value / max(least / 3, 0.05))
        return self._docking

    def _judge_gm(self, docking: Docking, witnesses: Witnesses) -> None:
        limit = self._bridge.ship.rules.least_gm
        if docking.lift:
            low = docking.lift.gm < limit + (5 * GM_BAND if self._gm_low.present else 0)
            self._gm_low.judge(low, witnesses, severity=-docking.lift.gm / max(limit / 3, 0.1))
        if self._gm_low.present:
            self._lift_gm_low.withdraw()
            self._alarmed_for = self._least
        elif self._least and not self._gm_low.pending:
            # Once the alarm has sounded for this plan, it remains only to keep it in mind.
            priority = Priority.CAUTION if self._least == self._alarmed_for else None
            self._lift_gm_low.judge(self._least[1] < limit, priority=priority)

    def _refresh_weights(self) -> None:
        check, ship, entered = (
            self._evidence.condition,
            self._bridge.ship,
            self._bridge.entries.dock,
        )
        made_from = check.loading, check.result, entered
        if not all(map(is_, made_from, self._made_from)):
            aboard, density = aboard_now(ship, check), check.loading.water_density_t_m3
            self._lifting = aboard and Lifting(ship.with_docked(entered.ship), aboard, density)
            self._made_from = made_from

    @property
    def _least(self) -> tuple[float, float] | None:
        """The draft and the GM where the lift has least."""
        return self._lifting and self._lifting.least

    def _governing_freeboard(self) -> tuple[str, float, float]:
        assert self._docking
        working = self._bridge.entries.dock.working
        return freeboard_of(self._bridge.ship, self._docking.lying, working)

    def _heel_text(self) -> str:
        return f"Heel {sided(self._heel or 0)}, limit {self._heel_limit / DEGREE:g}°"

    def _trim_text(self) -> str:
        assert self._docking
        trim = self._docking.floating.drafts.trim
        end = "stern" if trim > 0 else "head"
        return f"Trim {abs(trim):.2f} m by the {end}, limit {self._trim_limit:.2f} m"

    def _lift_gm_text(self) -> str:
        assert self._least
        (draft, gm), limit = self._least, self._bridge.ship.rules.least_gm
        return f"GM will be {gm:.2f} m at a draft of {draft:.1f} m, limit {limit:.2f} m"

    def _gm_text(self) -> str:
        assert self._docking and self._docking.lift
        return f"GM {self._docking.lift.gm:.2f} m, limit {self._bridge.ship.rules.least_gm:.2f} m"

    def _freeboard_text(self) -> str:
        return "{} freeboard {:.2f} m, limit {:.2f} m".format(*self._governing_freeboard())

    def _unknown_text(self) -> str:
        return f"GM cannot be worked out: {self.why_not}"

    def doubts(self, result: Docking) -> list[str]:
        doubts = self._evidence.reasons("dock", "tanks", "loading", "draft", "heel")
        if result.lift is None:
            doubts.append(self.why_not)
        else:
            doubts += [*self._bridge.ship.need_tables().doubts, *lift_doubts(result.lift)]
        if result.lying.heel is None:
            doubts.append("heel is not measured")
        return doubts

    def status(self) -> str:
        return super().status() if self.result and self.result.lift else "unknown"

    def not_judged(self) -> list[str]:
        rules = self.verdict().not_judged if self.result and self.result.lift else ()
        return [rule.label for rule in rules]

    def verdict(self) -> Verdict:
        result, lifting = self.result, self._lifting
        if not (result and result.lift and lifting):
            return unknown("gm", "GM", self.why_not)
        criteria = lifting.criteria(result.lift, result.lying, self._bridge.entries.dock.working)
        own = own_weights(lifting.ship, lifting.aboard, self._evidence.condition.result)
        fit = fit_of(lifting.ship, own, lifting.density_t)
        criteria += tuple(each for each in fit.criteria if each.passed is False)
        return Judged(lifting.ship, lifting.aboard, criteria, (*self.doubts(result),)).verdict(SEA)

    def logged(self, result: Docking) -> StateRow:
        gm, heel = result.lift.gm if result.lift else None, result.lying.heel
        row = {"gm_m": gm, "freeboard_m": self._dock.height - result.lying.lowest}
        return row if heel is None else row | {"heel_deg": heel / DEGREE}

    def report(self) -> Json:
        heeled, report = self._evidence.dock_heel.result, super().report()
        if self.result is None and heeled:  # the inclinometer needs no drafts
            report["heel_deg"] = shown(heeled.angle, 2, DEGREE)
            report["heel_limit_deg"] = shown(self._heel_limit, 2, DEGREE)
        return report | {"verdict": self.verdict().to_dict()}

    def describe(self, result: Docking) -> Json:
        pair, dock, corners = result.lift, self._dock, self._evidence.drafts.gauges.corners()
        plan, lowest = self._lifting.plan if self._lifting else [], result.lying.lowest
        return known(self.doubts(result)) | {
            "gm_m": shown(pair and pair.gm, 3),
            "gm_limit_m": self._bridge.ship.rules.least_gm,
            "phase": pair and pair.phase,
            "load_on_blocks_t": shown(pair and pair.load_on_blocks_t, 0),
            "ballast_t": shown(pair and pair.ballast_t, 0),
            "heel_deg": shown(result.lying.heel, 2, DEGREE),
            "heel_limit_deg": shown(self._heel_limit, 2, DEGREE),
            "corners_m": corners and [shown(corner, 2) for corner in corners],
            "freeboard_m": shown(dock.height - lowest, 2),
            "freeboard_limit_m": self._limits.freeboard_m,
            "pontoon_freeboard_m": shown(dock.pontoon_depth - lowest, 2),
            "pontoon_freeboard_limit_m": self._limits.pontoon_freeboard_m,
            "pontoon_depth_m": dock.pontoon_depth,
            "block_top_m": dock.pontoon_depth + self._bridge.ship.file.dock.block_height_m,
            "trim_limit_m": shown(self._trim_limit, 2),
            "plan": {
                "draft_m": [shown(draft, 3) for draft, _ in plan],
                "gm_m": [shown(gm, 3) for _, gm in plan],
                "least_gm_m": shown(self._least[1] if self._least else None, 3),
            },
        }


def _judge_size(alert: Alert, value: float | None, limit: float, witnesses: Witnesses) -> None:
    if value is None:
        alert.judge(None)
    else:
        large = abs(value) >= limit * (0.8 if alert.present else 1)
        alert.judge(large, witnesses, severity=abs(value) / (limit / 2))
