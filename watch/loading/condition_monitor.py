"""The worked-out condition: her strength, and whether she floats as it says that she should."""

from dataclasses import dataclass
from math import sin, tan

from ...config import commands
from ...config.commands import Command
from ...config.quantities import Q
from ...physics.constants import DEGREE, KNOT
from ...physics.loading.strength import HARBOUR, SEA, Peak
from ...physics.loading.unexplained import Unexplained, unexplained
from ...physics.tables import OutsideTable
from ...physics.weather import WIND_SPEED
from ...ship.loading.condition import LoadingCondition
from ...ship.quality import Json, known, missing, shown
from ...ship.results.record import plain
from ...ship.results.strength import peaks_of
from ...ship.ship import Ship
from ..alerts.alert import AlertKind, Priority
from ..columns import Column, StateRow
from ..dock.dock import DockMonitor
from ..dock.lift import LiftMonitor
from ..monitor import Bridge, Monitor
from ..roll.motion import MotionMonitor
from ..stability.draft_gauges import GAUGED
from ..stability.drafts import HELD
from ..stability.floating import Floating, FloatingMonitor
from ..stability.incline import less_inclining
from ..stability.stability import StabilityMonitor
from ..witnesses import GAUGES, LIST, NONE

STRENGTH_EXCEEDED = AlertKind(
    "strength_exceeded",
    10112,
    "stability",
    Priority.ALARM,
    "Hull overloaded",
    (
        "Stop loading and pumping. Before you move weight, test the change in Loading, with Edit "
        "or try."
    ),
    delay=10,
    clear_delay=30,
    again_on_sailing=True,
    cause="Shear or bending is above the harbour limits, or the sea limits",
    other_priority="above only the sea limits, a warning, or a caution at rest",
    worse_by="A tenth of the limit",
)
WEIGHT_UNEXPLAINED = AlertKind(
    "weight_unexplained",
    10113,
    "stability",
    Priority.WARNING,
    "Weight unknown",
    "KG may be wrong too. Sound the tanks and bilges. Check the cargo and the water density.",
    delay=60,
    clear_delay=60,
    again_on_sailing=True,
    cause=(
        "The drafts or the list [do not match what is listed "
        "aboard](gauges.md#the-check-against-drafts-and-list)"
    ),
    other_priority="a caution at rest",
    worse_by="The whole limit",
)

_STRENGTH_BAND = 0.01  # of a limit
_GAUGE_ERROR = 0.03  # m of mean draft
_TRIM_SHARE, _LEAST_TRIM = 0.003, 0.15  # of her length; m
_LIST = 1.5 * DEGREE  # besides what the wind explains
_USUAL_WIND = 13.0  # m/s abeam, where none is measured
_WIND_MEMORY = 0.998  # each second; a list is a mean over minutes
_BERTHING = 1.5 * KNOT
_PLACEABLE = 0.25  # of the weight's limit; less is mostly error, and has no place


@dataclass(frozen=True)
class Difference:
    """Between how she is measured to float and how she should. `size` is 1 at the limit.

    With `unchecked`, which says why, the weight's figure means nothing and is not given.
    """

    weight: Unexplained | None
    heeling_tm: float | None  # to starboard
    placeable: bool
    size: float
    unchecked: str = ""

    @property
    def shown(self) -> Unexplained | None:
        return None if self.unchecked else self.weight


@dataclass(frozen=True)
class Loaded:
    """While a typed KG is in use, nothing is judged."""

    worked: LoadingCondition | None = None
    at_sea: Peak | None = None
    difference: Difference | None = None
    doubts: tuple[str, ...] = ()


class ConditionMonitor(Monitor[Loaded]):
    name = "condition"
    label = "strength and weight"
    area = "stability"
    alerts = (STRENGTH_EXCEEDED, WEIGHT_UNEXPLAINED)
    columns = (
        Column("kg_fluid_m", 3, max),
        Column("strength_percent", 1, max),
        Column("unexplained_t", 0),
    )

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return ship.file.lightship is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._condition, self._floating = bridge.evidence.condition, bridge.find(FloatingMonitor)
        self._strength = bridge.board.declare(STRENGTH_EXCEEDED, self._strength_text)
        self._unexplained = bridge.board.declare(WEIGHT_UNEXPLAINED, self._unexplained_text)
        self._loaded, self._peak, self._where = Loaded(), None, ""
        self._compared: tuple[LoadingCondition, Floating, Unexplained | None] | None = None
        self._wind = 0.0

    def assess(self, now: float) -> Loaded:
        worked, check = self._condition.result, self._condition
        if not check.in_use:
            self._strength.judge(False)
            self._unexplained.judge(False)
            return Loaded()
        if worked is None or check.loading.kg_m is None:
            self._strength.judge(None)
            self._unexplained.judge(None)
            return Loaded(doubts=(check.why_no_kg,))
        at_sea, doubts = self._judge_strength(worked)
        self._loaded = Loaded(worked, at_sea, self._difference(worked), doubts)
        self._judge_difference(self._loaded.difference)
        return self._loaded

    def _judge_strength(self, worked: LoadingCondition) -> tuple[Peak | None, tuple[str, ...]]:
        arrangement = self._bridge.ship.need_arrangement()
        if not (arrangement.limits and arrangement.bonjean):  # the verdict names it as not judged
            return None, ()
        try:
            strength, why_not = worked.strength, "the ship file gives no lightship"
        except OutsideTable as reason:
            strength, why_not = None, str(reason)
        sea, harbour = (strength and strength.worst(service) for service in (SEA, HARBOUR))
        if not (sea and harbour):
            self._strength.judge(None)
            return None, (f"the hull's strength is not known: {why_not}",)
        limit = 1 - _STRENGTH_BAND * self._strength.present
        # Lying still she may be at anchor in a seaway, so the limits at sea are never simply met.
        priority = Priority.CAUTION if self._evidence.way.lying_still else Priority.WARNING
        self._peak, self._where = sea, "at sea"
        if harbour.share > 1:
            self._peak, self._where, priority = harbour, "in harbour", Priority.ALARM
        over = max(sea.share, harbour.share) > limit
        self._strength.judge(over, priority=priority, severity=sea.share / 0.1)
        return sea, tuple(arrangement.strength_doubts)

    def _difference(self, worked: LoadingCondition) -> Difference | None:
        ship, floating = self._bridge.ship, self._floating.result
        weight, sizes = floating and self._by_drafts(worked, floating), []
        if weight and floating and floating.afloat:
            share = ship.file.limits.displacement_mismatch_percent / 100
            allowed = (
                max(share, _GAUGE_ERROR / floating.afloat.draft) * floating.afloat.displacement_t
            )
            trim = max(_TRIM_SHARE * ship.length, _LEAST_TRIM)
            # A load that hangs from the gear may be as far off as the stern.
            hanging = self._bridge.find(MotionMonitor).working.mass_t
            allowed += hanging * (weight.mass_t > 0)
            trim += hanging * ship.length / floating.afloat.displacement_t
            sizes += [abs(weight.mass_t) / allowed, abs(weight.trim) / trim]
        heeling, allowed = (None, 1.0) if ship.dock else self._by_heel(worked)
        if weight is None and heeling is None:
            return None
        placeable = weight is not None and sizes[0] > _PLACEABLE and weight.moment_tm is not None
        size = max([*sizes, abs(heeling or 0) / allowed])
        return Difference(weight, heeling, placeable, size, self._why_unchecked(weight, sizes))

    def _why_unchecked(self, weight: Unexplained | None, sizes: list[float]) -> str:
        """A dock's tanks are pumped, so a level that is not kept up is soon far out."""
        lift = self._bridge.monitors.get(LiftMonitor)
        if not (lift and weight and sizes and sizes[0]):
            return ""
        stale_t, why = lift.stale_levels(self._bridge.board.time)
        limit_t = abs(weight.mass_t) / sizes[0]
        return why if stale_t > max(abs(weight.mass_t), limit_t) / 2 else ""

    def _by_drafts(self, worked: LoadingCondition, floating: Floating) -> Unexplained | None:
        if floating.afloat is None or floating.drafts.source not in (GAUGED, HELD):
            return None
        ship, last = self._bridge.ship, self._compared
        if ship.dock:
            docking = self._bridge.find(DockMonitor).result
            load = docking.lift.load_on_blocks_t if docking and docking.lift else 0.0
            return Unexplained(floating.afloat.displacement_t - worked.total.mass_t - load)
        if not (last and last[0] is worked and last[1] is floating):
            found = unexplained(ship.need_tables(), ship.breadth, worked.total, floating.afloat)
            last = self._compared = worked, floating, found
        return last[2]

    def _by_heel(self, worked: LoadingCondition) -> tuple[float | None, float]:
        """The heeling moment that her list shows and her items do not, and how much may pass."""
        motion = self._bridge.find(MotionMonitor).result
        assessed = self._bridge.find(StabilityMonitor).result
        speed, angle = self._evidence.value(Q.WIND_SPEED), self._evidence.value(Q.WIND_ANGLE)
        abeam = _USUAL_WIND if speed is None or angle is None else abs(speed * sin(angle))
        self._wind = max(abeam, _WIND_MEMORY * self._wind)
        # With no GM she lolls to either side, whatever her weights.
        if not (motion and motion.settled and assessed and assessed.stability.gm > 0):
            return None, 1.0
        at, gm = assessed.stability.condition, assessed.stability.gm
        tcg = at.kn.shifted(rise=assessed.stability.kg_fluid).tcg_for_list(motion.list)
        heeling = at.afloat.displacement_t * tcg - worked.total.mass_t * worked.total.y
        heeling = less_inclining(self._bridge, heeling, at.afloat, gm, self._unexplained.present)
        wind = 0.0 if isinstance(at.exposure, str) else at.exposure.wind_lever
        lever = max(gm, 0.3) * tan(_LIST) + wind * (self._wind / WIND_SPEED) ** 2
        return heeling, at.afloat.displacement_t * lever

    def _judge_difference(self, difference: Difference | None) -> None:
        if difference is None:
            return self._unexplained.judge(None)
        witnesses = (GAUGES if difference.weight else NONE) | (
            NONE if difference.heeling_tm is None else LIST
        )
        # While cargo is worked the two are expected to differ. It sounds when she gets under way.
        way = self._evidence.way
        quiet = way.lying_still or (way.under_way and way.speed < _BERTHING)
        quiet &= not self._bridge.ship.dock
        # One cause, one sound: a gauge that has failed has been told of.
        quiet |= difference.size < 2 and self._evidence.sounds_for("tanks")
        # A weight on a dock's blocks has its own alert. That monitor's word is a cycle old.
        quiet |= bool((lift := self._bridge.monitors.get(LiftMonitor)) and lift.is_weighing)
        return self._unexplained.judge(
            difference.size > (0.75 if self._unexplained.present else 1),
            witnesses,
            Priority.CAUTION if quiet else None,
            severity=difference.size,
        )

    @property
    def is_unexplained(self) -> bool:
        """From the first moment, and not only once the alert's delay is over."""
        difference = self.result and self.result.difference
        over = bool(difference and difference.size > 1) or self._unexplained.present
        return over or self._bridge.board.stands(WEIGHT_UNEXPLAINED.key)

    def obey(self, command: Command) -> Command:
        """A tank that is sounded now is sounded as she lies now."""
        if not isinstance(command, commands.SetItems) or self._condition.tanks is None:
            return command
        lying = self._condition.tanks.lying
        return command.model_copy(update={"items": [lying.pinned(item) for item in command.items]})

    def _strength_text(self) -> str:
        peak = self._peak
        assert peak
        what = "Shear" if peak.kind == "shear" else "Hogging" if peak.value > 0 else "Sagging"
        where = f"{self._where}, {peak.x:.0f} m from aft"
        return f"{what} is {100 * peak.share:.0f} % of the limit {where}"

    def _unexplained_text(self) -> str:
        if (difference := self._loaded.difference) and difference.unchecked:
            return f"The weight cannot be checked: {difference.unchecked}. Enter a new sounding"
        found, parts = _difference_json(self._loaded.difference), []
        if (mass := found["mass_t"]) is not None:
            place = "" if found["x_m"] is None else f", about {found['x_m']:.0f} m from aft"
            parts.append(f"{abs(mass):,.0f} t {'heavier' if mass > 0 else 'lighter'}{place}")
            if not place and abs(trim := found["trim_m"]) > _LEAST_TRIM:
                parts.append(
                    f"trims {abs(trim):.2f} m more by the {'stern' if trim > 0 else 'head'}"
                )
        if moment := found["heeling_moment_tm"]:
            side = "starboard" if moment > 0 else "port"
            parts.append(f"a heeling moment of {abs(moment):,.0f} t·m to {side}")
        return f"Against the loading condition: {'; '.join(parts)}"

    def doubts(self, result: Loaded) -> list[str]:
        return list(result.doubts)

    def logged(self, result: Loaded) -> StateRow:
        if result.worked is None:
            return {}
        whole, weight = result.worked.total, result.difference and result.difference.shown
        return {
            "kg_fluid_m": whole.z + whole.free_surface_tm / whole.mass_t,
            "strength_percent": 100 * result.at_sea.share if result.at_sea else None,
            "unexplained_t": weight.mass_t if weight else None,
        }

    def describe(self, result: Loaded) -> Json:
        worked, head = result.worked, {"in_use": self._condition.in_use}
        if worked is None:
            return missing(result.doubts[0] if result.doubts else "a typed KG is in use") | head
        whole, strength = worked.total, result.at_sea and worked.strength
        return known([*self._evidence.reasons("tanks", "loading"), *result.doubts]) | {
            **head,
            "name": worked.manifest.name,
            "displacement_t": shown(whole.mass_t, 1),
            "lcg_m": shown(whole.x, 3),
            "tcg_m": shown(whole.y, 3),
            "kg_m": shown(whole.z, 3),
            "free_surface_moment_tm": shown(whole.free_surface_tm, 0),
            "strength": strength and plain(peaks_of(strength)),
            "unexplained": _difference_json(result.difference),
        }


def _difference_json(difference: Difference | None) -> Json:
    weight, heeling = (difference.shown, difference.heeling_tm) if difference else (None, None)
    mass = weight.mass_t if weight and difference and difference.placeable else None
    return {
        "mass_t": shown(weight and weight.mass_t, 0),
        "x_m": shown(weight.moment_tm, 1, mass) if weight and mass else None,
        "y_m": shown(heeling / mass, 1) if mass and heeling is not None else None,
        "trim_m": shown(weight and weight.trim, 2),
        "heeling_moment_tm": shown(heeling, 0),
    }
