"""Is there water under her, and for how long? Squat, the virtual bottom and the look-ahead."""

from dataclasses import dataclass
from math import floor, sin, sqrt

from ...config.ship import channel_of
from ...physics import clearance
from ...physics.clearance import Budget, Passage
from ...physics.constants import GRAVITY, KNOT
from ...physics.form import Form
from ..alerts import AlertKind, Priority
from ..quality import Json, known, missing, shown
from ..summaries import clearance_json
from .base import Bridge, Monitor
from .floating import FloatingMonitor
from .motion import MotionMonitor
from .sounder import Sounder
from .speed import SpeedMonitor, Way

CLEARANCE_LOW = AlertKind(
    "clearance_low",
    10201,
    "clearance",
    Priority.ALARM,
    "Clearance low",
    "Slow down: squat falls with the square of speed. Check the position and the tide.",
    delay=3,
    clear_delay=20,
    relapse_delay=120,
    category="A",
)
VIRTUAL_BOTTOM = AlertKind(
    "virtual_bottom",
    10202,
    "clearance",
    Priority.ALARM,
    "Virtual bottom",
    "Slow down now. Near the critical speed she can be drawn down suddenly.",
    delay=3,
    clear_delay=20,
    relapse_delay=120,
    category="A",
)
CLEARANCE_AHEAD = AlertKind(
    "clearance_ahead",
    10203,
    "clearance",
    Priority.WARNING,
    "Margin closing",
    "Stop accelerating, and keep below the safe speed.",
    delay=4,
    clear_delay=30,
    relapse_delay=120,
    category="A",
)

_BAND = 0.15  # m of hysteresis
_MAKING_WAY = 1.0 * KNOT
_HEEL, _SPEED = 8, 16  # bits of the basis, above those of the soundings
_STOPPED = Way(0.0, 0.0, (), 0)


@dataclass(slots=True)
class Cleared:
    passage: Passage
    way: Way
    budget: Budget
    ahead: Budget  # after the look-ahead, at the present acceleration
    limit: float
    sounding: float | None  # below the deepest point of her keel, as measured
    charted: bool  # whether the chart, and not the sounder, gave the depth
    doubts: tuple[str, ...]


class ClearanceMonitor(Monitor[Cleared]):
    name = "clearance"

    def __init__(
        self, bridge: Bridge, floating: FloatingMonitor, speed: SpeedMonitor, motion: MotionMonitor
    ) -> None:
        self._bridge, self._floating, self._speed, self._motion = bridge, floating, speed, motion
        self._limits, self._sounder = bridge.ship.file.limits, Sounder(bridge)
        self._added_mass = bridge.ship.file.ship.heave_added_mass_ratio
        # No acceleration goes on for ever: a little past her service speed, or her hull speed.
        service = bridge.ship.file.ship.service_speed_kn
        self._top_speed = (
            1.15 * service * KNOT if service else 0.5 * sqrt(GRAVITY * bridge.ship.length)
        )
        self._low = bridge.board.declare(CLEARANCE_LOW, self._low_text)
        self._virtual = bridge.board.declare(VIRTUAL_BOTTOM, self._virtual_text)
        self._ahead = bridge.board.declare(CLEARANCE_AHEAD, self._ahead_text)
        self._form: Form | None = None
        self._cleared: Cleared | None = None

    def assess(self, now: float) -> Cleared | None:
        found = self._cleared = self._work_out()
        low, virtual, ahead = self._low, self._virtual, self._ahead
        if found is None:
            for alert in (low, virtual, ahead):
                alert.judge(None)
            return None
        way, motion = self._speed.result, self._motion.result
        basis = self._sounder.sources | (way.basis * _SPEED if way else 0) | _HEEL * bool(motion)
        budget, limit = found.budget, found.limit
        too_low = budget.clearance < limit + _BAND * low.present
        # At rest the virtual bottom lies under the real one, and says nothing new.
        too_fast = budget.virtual_margin < limit + _BAND * virtual.present
        too_fast = too_fast and (budget.supercritical or abs(found.way.speed) > _MAKING_WAY)
        wait = self._sounder.may_be_false_echo(now)
        low.judge(too_low, basis, wait=wait)
        # One cause, one sound: beside the real bottom's alarm, it is only a caution.
        lesser = (too_low or low.present) and not budget.supercritical
        virtual.judge(too_fast, basis, Priority.CAUTION if lesser else None, wait)
        if low.present or virtual.present:
            ahead.withdraw()
        elif too_low or too_fast:
            ahead.judge(ahead.present or None, basis)
        else:
            warn_at = limit + self._limits.clearance_warning_m + _BAND * ahead.present
            closing = found.ahead.margin < warn_at and abs(found.way.speed) > _MAKING_WAY
            ahead.judge(closing, basis, wait=wait)
        # Without a speed, what is left at rest can raise an alarm but is no answer.
        self.why_not = "no speed, so the squat is not known"
        return found if way else None

    def _work_out(self) -> Cleared | None:
        ship, waterway = self._bridge.ship, self._bridge.entries.waterway
        floating, motion = self._floating.result, self._motion.result
        if floating is None:
            self.why_not = self._floating.why_not
            return None
        drafts, way, form = floating.drafts, self._speed.result or _STOPPED, self._form
        if form is None or form.draft != drafts.mean:
            form = self._form = ship.form(max(drafts.mean, 0.05))
        depth = self._sounder.depth(drafts)
        doubts = floating.doubts + way.doubts + self._sounder.doubts + self._motion.doubts
        sounding = None if depth is None else depth - drafts.deepest
        if depth is not None:
            depth += clearance.sinkage_felt(form, channel_of(waterway, depth), way.speed)
        charted = False
        if waterway.charted_depth_m is not None:
            chart = waterway.charted_depth_m + waterway.tide_m
            if depth is None:
                doubts += ("no sounding; the charted depth stands alone",)
            if depth is None or chart < depth:
                depth, charted = chart, True
        if depth is None:
            self.why_not = "no depth"
            return None
        if motion is None:
            doubts += ("no heel, so none is allowed for",)
        if self._motion.pitch_lost:
            doubts += ("no pitch; its last allowance stands",)
        pitch = self._motion.pitch_amplitude
        passage = Passage(
            form,
            channel_of(waterway, depth),
            drafts.deepest,
            self._added_mass,
            clearance.heel_allowance(ship.breadth, motion.extreme) if motion else 0.0,
            max(waterway.wave_allowance_m, ship.length / 2 * sin(pitch)),
        )
        ahead = budget = clearance.budget(passage, way.speed, way.acceleration)
        if way.acceleration > 0 and abs(way.speed) < self._top_speed:
            then = min(
                abs(way.speed) + way.acceleration * self._limits.look_ahead_s, self._top_speed
            )
            ahead = clearance.budget(passage, then, way.acceleration)
        limit = ship.clearance_limit(drafts.deepest, waterway)
        return Cleared(passage, way, budget, ahead, limit, sounding, charted, doubts)

    def _safe_speed_text(self, found: Cleared) -> str:
        safe = clearance.safe_speed(found.passage, found.limit) / KNOT
        return f"safe speed {int(safe * 10) / 10:.1f} kn" if safe else "no speed is safe"

    def _low_text(self) -> str:
        found = self._cleared
        assert found
        clear = floor(100 * found.budget.clearance) / 100
        value = f"Clearance {clear:.2f} m, limit {found.limit:.2f} m"
        return f"{value}; {self._safe_speed_text(found)}"

    def _virtual_text(self) -> str:
        found = self._cleared
        assert found
        critical = f"critical speed {clearance.critical_speed(found.passage) / KNOT:.1f} kn"
        if found.budget.supercritical:
            return f"Speed {abs(found.way.speed) / KNOT:.1f} kn is past the {critical}"
        margin = found.budget.virtual_margin
        return f"{margin:.2f} m to the virtual bottom, limit {found.limit:.2f} m; {critical}"

    def _ahead_text(self) -> str:
        found = self._cleared
        assert found
        left = self._time_left(found)
        when = f"reaches it in {left:.0f} s" if left else "is close to it"
        margin = f"Margin {found.budget.margin:.2f} m, limit {found.limit:.2f} m"
        return f"{margin}, {when}; {self._safe_speed_text(found)}"

    def _time_left(self, found: Cleared) -> float | None:
        way = found.way
        left = clearance.time_to_limit(found.passage, way.speed, way.acceleration, found.limit)
        return None if left and abs(way.speed) + way.acceleration * left > self._top_speed else left

    def report(self) -> Json:
        waterway = {"waterway": self._bridge.entries.waterway.name}
        if self.result is None and self._cleared:
            return (
                missing(self.why_not) | waterway | {"sounding_m": shown(self._cleared.sounding, 2)}
            )
        return super().report() | waterway

    def describe(self, result: Cleared) -> Json:
        summary = clearance_json(result.passage, result.budget, result.way.speed, result.limit)
        return (known(result.doubts) | summary) | {
            "sounding_m": shown(result.sounding, 2),
            "depth_source": "chart" if result.charted else "sounder",
            "look_ahead_s": self._limits.look_ahead_s,
            "margin_ahead_m": shown(result.ahead.margin, 3),
            "time_to_limit_s": shown(self._time_left(result), 0),
        }
