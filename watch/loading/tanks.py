"""The level in each gauged tank. A gauge that fails leaves its last level, as doubtful."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt

from ...config.links import gauges_of
from ...config.loading.items import Manifest
from ...config.quantities import Q
from ...physics.constants import SEA_WATER_T
from ...physics.loading.spaces import PRESSED_UP, Space
from ...ship.loading.gauges import fullness, neutral_height, volume_by, worse_for_gm
from ...ship.loading.lines import Attitude, space_line
from ...ship.loading.pumped import pumped_tanks
from ...ship.quality import Json, a_few
from ..alerts.alert import Priority
from ..check import Check, CheckContext, Doubt
from ..instruments.channel import SensorChannel
from ..instruments.devices import DeviceCheck
from ..speed.under_way import Way
from .first_reading import FAR, RATIO, Probation, fault_of, is_far
from .tank_gauge import Fault, RollingMean, TankGauge

EVERY = 5  # cycles between new levels
_GRACE = 30.0  # s after a start, for every gauge to be heard
_SHORT_STOP = 300.0  # s, in which a slack tank is not pumped full or empty
_DISAGREE = 0.05  # of its capacity, between two gauges in one tank
# As shares of its capacity. A level that hovers at a limit stays on the side where it was slack.
_EMPTY, _WET, _FULL = 0.005, 0.01, PRESSED_UP + 0.005
_MOST_NAMED = 3
DISAGREE = "disagrees with another in its tank"
_CONFIRMABLE = (Fault.LEAP, Fault.STUCK, FAR, RATIO)


@dataclass(frozen=True, slots=True)
class Level:
    """`time` is when its gauge was last believed, and `fault` why it no longer is."""

    volume: float
    slack: bool
    time: float
    source: str
    fault: str = ""
    settled: bool = False
    wander: float = 0.0  # as a share of the tank
    share: float = 0.0  # of its gauge's range

    @property
    def is_held(self) -> bool:
        return self.fault not in ("", DISAGREE, FAR, RATIO)


class TankCheck(Check[dict[str, Level]]):
    """Its result and `expected` are replaced at each change. `trim` is the watch's to keep up."""

    name = "tanks"
    subjects = ("tanks",)
    remembers_sensors = True

    def __init__(self, context: CheckContext, devices: DeviceCheck, way: Way) -> None:
        super().__init__(context)
        ship, self._devices, self._way = context.ship, devices, way
        self._tanks = ship.need_arrangement().tanks
        mapped = {g.tank: link for link in ship.file.input for g in gauges_of(link) if g.tank}
        found = {self._space(id): link for id, link in mapped.items()}
        self.expected = {space.id for space in found if space}
        self._pumped = {tank.id for tank in pumped_tanks(ship)} if ship.dock else set[str]()
        self._first_heard: float | None = None  # of those
        self._grace = max([_GRACE, *(link.timeout_s or 0 for link in mapped.values())])
        self._span = ship.file.sensors.tank_mean_s
        self._gauges: dict[SensorChannel, TankGauge | None] = {}
        self._heel, self._mean_square, self.trim = RollingMean(self._span), 0.0, 0.0
        self.levels: dict[str, Level] = {}
        self._before: Json = {}  # each gauge as it stood at the last stop
        self._started: float | None = None
        self.waiting = True  # for the gauges to be heard, just after a start
        self._overruled: dict[str, tuple[float | None, float]] = {}  # when, and its level then
        self._told: list[Doubt] = []
        self._probations = {id: Probation() for id in self._tanks}
        self._neutral: tuple[Manifest | None, float] | None = None

    @property
    def lying(self) -> Attitude:
        return Attitude(self.trim, self._heel.value)

    def _space(self, word: str) -> Space | None:
        return self._ship.need_arrangement().named("tank", word)

    def assess(self, now: float) -> dict[str, Level]:
        self._started = now if self._started is None else self._started
        self.waiting = now - self._started < self._grace
        if (heel := self._devices.value(Q.HEEL)) is not None:
            self._heel.add(now, heel)
            self._mean_square += ((heel - self._heel.value) ** 2 - self._mean_square) / 15
        roll, under_way = sqrt(2 * self._mean_square), self._way.under_way
        channels, fresh = self._instruments.channels.get(Q.TANK_LEVEL, ()), False
        for channel in channels:
            if channel not in self._gauges:
                self._gauges[channel], fresh = self._meet(channel), True
            if gauge := self._gauges[channel]:
                gauge.follow(now, self._density(gauge.space), roll, under_way)
        if (channels or self.levels or self.expected) and (fresh or now % EVERY == 0):
            self._update(now)
        self._doubts += self._told
        return self.levels

    def _meet(self, channel: SensorChannel) -> TankGauge | None:
        decoder = self._instruments.inputs[channel.device.input].decoder
        settings = decoder.gauges.heard.get(channel.sender)
        space = self._space(settings.tank or "") if settings else None
        if not (settings and space):
            return None
        gauge = TankGauge(channel, settings, space, self._span)
        if before := self._before.pop(str(channel.device), None):
            gauge.hold(*before)
        return gauge

    def _density(self, space: Space) -> float:
        item = self._entries.condition.tank(space.id)
        return (item and item.density_t_m3) or space.density_t or SEA_WATER_T

    def _update(self, now: float) -> None:
        by_tank = defaultdict(list)
        for gauge in self._gauges.values():
            if gauge and self._devices.roster.use(gauge.channel) != "aside":
                by_tank[gauge.space.id].append(gauge)
        levels = {id: self._level(id, by_tank[id]) for id in {**self.levels, **by_tank}}
        self.levels = {
            id: self._tried(id, level, by_tank[id], now) for id, level in levels.items() if level
        }
        self._expect_the_pumped(now)
        self._told = [*self._doubts_of(by_tank), *self._doubts_of_entries()]

    def _expect_the_pumped(self, now: float) -> None:
        """A dock's gauges may need no mapping, and a tank that it pumps is never simply empty.

        So once some are heard, each of the others needs a gauge or an entry.
        """
        if self._pumped.isdisjoint(self.levels):
            return
        self._first_heard = now if self._first_heard is None else self._first_heard
        if self.waiting or now - self._first_heard >= self._grace:
            unheard = self._pumped - self.expected - self.levels.keys()
            if lacking := {id for id in unheard if not self._entries.condition.tank(id)}:
                self.expected = self.expected | lacking

    def _level(self, id: str, gauges: list[TankGauge]) -> Level | None:
        last, space = self.levels.get(id), self._tanks[id]
        believed = [gauge for gauge in gauges if gauge.reading is not None and not gauge.fault]
        fault = "" if believed else next((g.fault for g in gauges if g.fault), Fault.SILENT)
        # A gauge that is found to be stuck goes back to its mean from before it stopped.
        stuck = [g for g in gauges if g.fault is Fault.STUCK and g.reading is not None]
        if not (believed or (stuck and not (last and last.is_held))):
            return last and replace(last, fault=fault)
        density, lying = self._density(space), self.lying
        volumes = {
            gauge: volume_by(gauge.settings, space, gauge.reading or 0.0, density, lying)
            for gauge in believed or stuck
        }
        # Of two, the one that shows it nearer to half full keeps its free surface in the count.
        gauge = min(volumes, key=lambda each: abs(volumes[each] - space.capacity / 2))
        if max(volumes.values()) - min(volumes.values()) > _DISAGREE * space.capacity:
            fault = fault or (DISAGREE if all(each.settled for each in volumes) else "")
        share = volumes[gauge] / space.capacity
        slack = _EMPTY < share < _FULL if last and last.slack else _WET < share < PRESSED_UP
        level = Level(volumes[gauge], slack, gauge.time, str(gauge.channel.device), fault)
        read = min(fullness(gauge.settings, space, gauge.reading or 0.0, density), 1.0)
        return replace(level, settled=gauge.settled, wander=gauge.wander, share=read)

    def _tried(self, id: str, level: Level, gauges: list[TankGauge], now: float) -> Level:
        """Until its gauge has shown that it works, the worse of that and the level expected."""
        probation, space, entries = self._probations.get(id), self._tanks[id], self._entries
        if probation is None or level.is_held:
            return level
        item, entered = entries.condition.tank(id), entries.condition.entered_at(f"tank {id}")
        if entered is not None and entered >= (self._started or 0.0):
            probation.before_stop = None
        expected = (
            self._entered_volume(id) if probation.before_stop is None else probation.before_stop
        )
        far = expected is not None and is_far(space, level.volume, expected, level.wander)
        if probation.is_over(level.share, level.settled, level.wander, far):
            del self._probations[id]
            if probation.doubted_at is None:
                return level
            for gauge in gauges:
                gauge.start_again()
            return replace(level, settled=False)
        if item and item.by_hand:
            return level
        if entered is not None and probation.doubted_at is not None:
            probation.overruled |= entered >= probation.doubted_at
        doubted = probation.doubts(now, level.share, level.settled, far)
        if expected is None or not far:
            return level
        rule = (item and item.free_surface) or space.free_surface
        both = [(v, _WET < v / space.capacity < PRESSED_UP) for v in (level.volume, expected)]
        volume, slack = worse_for_gm(space, both, rule, self._neutral_height())
        fault = fault_of(space, level.volume, expected) if doubted else level.fault
        # Unsettled, so that a gauge which comes back to life is not taken for a tank that fills.
        return replace(level, volume=volume, slack=slack, fault=fault, settled=False)

    def _entered_volume(self, id: str) -> float | None:
        """None with a typed KG, since the items are then not kept up."""
        item = self._entries.condition.in_use and self._entries.condition.tank(id)
        return space_line(item, self._tanks[id], id, self.lying).volume if item else None

    def _neutral_height(self) -> float:
        manifest = self._entries.condition.manifest
        if self._neutral is None or self._neutral[0] is not manifest:
            self._neutral = manifest, neutral_height(self._ship, manifest)
        return self._neutral[1]

    def is_by_hand(self, id: str) -> bool:
        """Whether an entry stands in for its gauge: by the crew's word, or as the newer figure."""
        item, level = self._entries.condition.tank(id), self.levels.get(id)
        entered = self._entries.condition.entered_at(f"tank {id}")
        newer = entered is not None and (level is None or (level.is_held and entered >= level.time))
        overruled = id in self._probations and self._probations[id].overruled
        return item is not None and (item.by_hand or newer or overruled)

    def matters(self, id: str) -> bool:
        """Whether it could move her GM by a centimetre or so, even when she is light."""
        space, light = self._tanks[id], self._ship.need_lightship().mass_t
        density = self._density(space)
        return density * max(space.table.greatest_inertia / 0.02, space.capacity / 0.01) > light

    def _doubts_of(self, by_tank: dict[str, list[TankGauge]]) -> list[Doubt]:
        """One for each kind of fault, since a dead cable takes many gauges at once."""
        faulty = defaultdict(list)
        for id in self._tanks:
            level, gauges = self.levels.get(id), by_tank.get(id, ())
            if level is None and (id in self.expected or gauges):
                fault = next((gauge.fault for gauge in gauges if gauge.fault), Fault.SILENT)
            else:
                fault = level and level.fault
            if fault and not self.is_by_hand(id):
                faulty[fault].append(id)
        return [self._doubt(fault, ids) for fault, ids in faulty.items()]

    def _doubts_of_entries(self) -> Iterator[Doubt]:
        """A gauge that is overruled may be wrong by any amount, but it should not move."""
        entries, overruled = self._entries.condition, {}
        for id, level in self.levels.items():
            if (item := entries.tank(id)) and item.by_hand and level.settled and not level.fault:
                entered, last = entries.entered_at(item.key), self._overruled.get(id)
                overruled[id] = last if last and last[0] == entered else (entered, level.volume)
                moved = level.volume - overruled[id][1]
                if abs(moved) > max(_DISAGREE, level.wander) * self._tanks[id].capacity:
                    reason = (
                        f"tank {id} is entered by hand, and its gauge has moved by {moved:+,.0f} m³"
                    )
                    yield Doubt("tanks", "overruled", reason, priority=Priority.CAUTION)
        self._overruled = self._overruled | overruled

    def _doubt(self, fault: str, ids: list[str]) -> Doubt:
        reason = f"the gauge of tank {a_few(ids, _MOST_NAMED)} {fault}"
        if fault in (FAR, RATIO):
            reason += "; the worse for GM is used"
        elif fault != DISAGREE and all(id in self.levels for id in ids):
            reason += "; its last level stands"
        priority = Priority.WARNING if any(map(self.matters, ids)) else Priority.CAUTION
        if fault == Fault.SILENT and self.waiting:
            priority = None
        return Doubt("tanks", fault, reason, priority=priority, confirmable=fault in _CONFIRMABLE)

    def confirm(self, subject: str) -> None:
        if subject != "tanks":
            return
        for gauge in self._gauges.values():
            if gauge and gauge.fault:
                gauge.confirm()
        for id, level in self.levels.items():
            if level.fault in _CONFIRMABLE and not self.is_by_hand(id):
                self._probations.pop(id, None)

    def forget(self, channel: SensorChannel) -> None:
        self._gauges.pop(channel, None)

    def carry(self) -> Json:
        now, gauges = self._instruments.now, dict(self._before)
        for channel, gauge in self._gauges.items():
            # One that is healthy may truly be anywhere after a stop.
            if gauge and gauge.fault in (Fault.LEAP, Fault.STUCK) and gauge.last_share is not None:
                stuck_at = channel.raw if gauge.fault is Fault.STUCK else None
                gauges[str(channel.device)] = [gauge.last_share, stuck_at]
        utc = self._entries.utc
        levels = {
            id: [round(level.volume, 3), level.slack, round(utc - now + level.time)]
            for id, level in self.levels.items()
        }
        probations = {id: each.carry() for id, each in self._probations.items() if id in levels}
        return {"levels": levels, "gauges": gauges, "probations": probations} if levels else {}

    def restore(self, carried: Json) -> None:
        offset, self._before = self._instruments.now - self._entries.utc, carried["gauges"]
        self.levels = {
            id: Level(
                min(volume, self._tanks[id].capacity), slack, utc + offset, "gauge", Fault.SILENT
            )
            for id, (volume, slack, utc) in carried["levels"].items()
            if id in self._tanks
        }
        now, probations = self._instruments.now, carried.get("probations", {})
        for id, level in self.levels.items():
            if id in probations:
                self._probations[id] = Probation.restored(probations[id], now)
            elif self._should_still_be_slack(id, level, now):
                self._probations[id] = Probation(before_stop=level.volume)
            else:
                self._probations.pop(id, None)

    def _should_still_be_slack(self, id: str, level: Level, now: float) -> bool:
        """A gauge may die during a stop; but in a long one, its tank may truly be pumped."""
        entered = self._entered_volume(id)
        as_entered = entered is not None and not is_far(self._tanks[id], level.volume, entered)
        return level.slack and (as_entered or now - level.time < _SHORT_STOP)
