"""Are the sensors there? One alert for each that is lost, and none twice for the same cause."""

from collections.abc import Iterable
from functools import partial
from math import inf

from ...config.links import Recording, is_only_for_engines
from ...config.quantities import DEPTHS, DRAFTS, ENGINES, NATURE, Q, Quantity
from ...physics.constants import KNOT
from ...ship.by_rolling import has_only_rolling
from ...ship.quality import Json
from ..alerts.alert import Alert, AlertKind, Priority, State
from ..alerts.spell import Spells
from ..check import SENSORS
from ..monitor import Bridge, Monitor
from .channel import LONGEST_TIMEOUT, SensorChannel
from .health import health_json
from .instruments import InputState

SENSOR_LOST = AlertKind(
    "sensor_lost",
    10401,
    "sensors",
    Priority.WARNING,
    "Sensor lost",
    "What depends on it is no longer watched. Use other means, and check the sensor and its cable.",
    delay=5,
    clear_delay=5,
    relapse_delay=120,
    again_on_sailing=True,
    cause="Heel, speed, depth, a draft gauge or a whole input has stopped",
    worse_by="Another quantity, or a [much longer loss](#how-needless-alerts-are-avoided)",
)

_GRACE = 20.0  # s after a start, for slow senders to be heard
_SECOND_WORD = 35.0  # s for a sender to show its pace; a draft gauge may take the longest timeout
_SILENT_INPUT = 15.0
_PATIENCE = 60.0  # s; in deep water or in wash, sounders often lose the bottom for a while
_OCEAN = 1000.0  # m
_SKIP = 10.0  # s without an echo, which healthy sounders in the recordings have now and then
_SLOW = 4.0 * KNOT  # any faster, she leaves her wash astern


class SensorMonitor(Monitor[bool]):
    name = "sensors"
    alerts = (SENSOR_LOST,)
    remembers_sensors = True

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._instruments, file = bridge.evidence.instruments, bridge.ship.file
        self._roster = bridge.evidence.devices.roster
        self._expected = set(file.sensors.expected)
        # Nothing that is watched in such a boat rests on its other sensors.
        self._unused: set[str] = set()
        if has_only_rolling(bridge.ship):
            self._expected.add("heel")
            self._unused = SENSORS.keys() - self._expected
        self._grace = max([_GRACE, *(source.timeout_s or 0 for source in file.input)])
        self._found_at = self._found_run = 0.0  # when and where there was last a depth
        self._spells, self._told_depth = Spells(), 0.0
        self._groups = {
            group: bridge.board.declare(SENSOR_LOST, partial(self._group_text, group), group)
            for group in SENSORS
        }
        self._inputs = {
            name: bridge.board.declare(
                SENSOR_LOST, partial(self._input_text, name), f"input {name}"
            )
            for name, source in file.inputs.items()
            if not (isinstance(source, Recording) or is_only_for_engines(source))
        }
        self._seen: dict[str, list[Quantity]] = {group: [] for group in SENSORS}
        self._started: float | None = None
        self._lost: dict[str, list[Quantity]] = {}
        self._heard_inputs: set[str] = set()
        self._sounds_for: dict[frozenset[str], str] = {}
        self._told: dict[str, set[Quantity]] = {}

    def assess(self, now: float) -> bool:
        if self._started is None:
            self._started = self._found_at = now
        if now % 5 == 0 or now - self._started < _GRACE:
            self._note_seen()
        lost, usable = {}, self._evidence.devices.usable
        for group, heard in self._seen.items():
            if group in self._unused:
                continue
            seen = heard
            gone = [
                quantity
                for quantity in seen
                if not (usable(quantity) or self._is_there(quantity, now))
            ]
            if gone:  # the crew needs no telling of what it has set aside
                seen = [quantity for quantity in heard if not self._roster.stood_down(quantity)]
                gone = [quantity for quantity in gone if quantity in seen]
            never_heard = not heard and group in self._expected
            if self._judge(group, now, seen, gone, never_heard):
                lost[group] = gone
        if self._sounds_for:
            self._sounds_for = {
                s: g for s, g in self._sounds_for.items() if g in lost and self._all_silent(s, now)
            }
        for name, alert in self._inputs.items():
            state = self._instruments.inputs[name]
            if now - state.understood_at < max(_SILENT_INPUT, state.settings.timeout_s or 0):
                self._heard_inputs.add(name)
                alert.judge(False)
            elif now - self._started >= self._grace and self._is_own_cause(state, lost, now):
                self._tell(alert, now, Priority.CAUTION if name in self._heard_inputs else None)
        return True

    def _channels(self, *quantities: Quantity) -> list[SensorChannel]:
        heard, use = self._instruments.channels, self._roster.use
        return [c for q in quantities for c in heard.get(q, ()) if use(c) != "aside"]

    def _is_there(self, quantity: Quantity, now: float) -> bool:
        """A frozen one is there, and has an alert of its own."""
        for channel in self._instruments.channels.get(quantity, ()):
            if channel.is_fresh(now) and self._roster.use(channel) != "aside":
                return True
        return False

    def _note_seen(self) -> None:
        channels = self._instruments.channels
        for group, quantities in SENSORS.items():
            for quantity in quantities:
                if quantity not in channels or quantity in self._seen[group]:
                    continue
                # A sounder out of its depth is still a sounder; other empty fields are not.
                if group == "depth" or any(c.count or c.spikes for c in channels[quantity]):
                    self._seen[group].append(quantity)

    def _judge(
        self, group: str, now: float, seen: list[Quantity], gone: list[Quantity], never_heard: bool
    ) -> bool:
        """Whether it is lost."""
        covered = len(gone) < len(seen)
        if group == "depth":
            return self._judge_depth(now, gone, never_heard or bool(gone and not covered))
        # The log is what matters; speed over ground only stands in for it.
        if not (gone or never_heard) or (
            group == "speed" and covered and Q.SPEED_WATER not in gone
        ):
            self._groups[group].judge(False)
            return False
        self._lost[group] = gone
        # With water to spare, no squat could reach the bottom, so a lost speed changes no answer.
        soundings = self._evidence.soundings
        ample = soundings.deep or not (soundings.shallow or soundings.last is None)
        self._raise(
            group, now, Priority.CAUTION if group == "speed" and (covered or ample) else None
        )
        return True

    def _tell(
        self, alert: Alert, now: float, priority: Priority | None, dead: Iterable[str] = ()
    ) -> None:
        """What keeps dropping out sounds once: one sensor, or all those on the `dead` inputs."""
        spells = [self._spells[cause] for cause in (alert.instance, *(f"input {d}" for d in dead))]
        news = [spell.is_news(now) for spell in spells]
        alert.judge(True, priority=priority if all(news) else Priority.CAUTION)
        if all(news) and priority is None and alert.present:
            if spells[0].sound() and alert.accepted:
                alert.renew()
            for spell in spells:
                spell.sound()

    def _raise(self, group: str, now: float, priority: Priority | None) -> None:
        alert, gone = self._groups[group], set(self._lost[group])
        channels = self._channels(*gone)
        if channels:
            waiting = all(_may_be_slow(channel, now) for channel in channels)
        else:
            waiting = now - (self._started or 0) < self._grace
        # One dead cable is one cause: the first of its quantities sounds, and the rest only show.
        sources = frozenset(channel.device.input for channel in channels)
        if waiting:
            return alert.judge(None)
        if priority is None and sources and self._sounds_for.setdefault(sources, group) != group:
            priority = Priority.CAUTION
        told = self._told.get(group, gone) if alert.present else gone
        self._tell(alert, now, priority, sources if self._all_silent(sources, now) else ())
        self._told[group] = told | gone
        if not gone <= told and alert.state is State.ACKNOWLEDGED:  # yet another has gone
            alert.renew()
        return None

    def _judge_depth(self, now: float, gone: list[Quantity], lost: bool) -> bool:
        alert, evidence = self._groups["depth"], self._evidence
        soundings, talks = evidence.soundings, self._sounder_talks(now)
        # A frozen sounder has an alert of its own.
        unfollowed = talks and soundings.result is None and evidence.devices.any_usable(DEPTHS)
        if not (lost or unfollowed or (soundings.on_surface_for and self._is_missed(now))):
            self._found_at, self._found_run = now, evidence.way.run
            alert.judge(False)
            return False
        self._lost["depth"] = gone
        # Over the deep ocean a sounder pings slowly, and often skips a few.
        patience = _PATIENCE * (2 if (soundings.last or 0) > _OCEAN else 1)
        overdue, missed = now - self._found_at > patience, self._is_missed(now)
        # It is news in much less water than the crew was told of, and if it lasts on a shoal.
        much_less = soundings.last is not None and soundings.last < self._told_depth / 2
        if missed and (much_less or (overdue and soundings.on_shoal and evidence.way.making_way)):
            self._spells["depth"].end()
        if not talks and (missed or overdue or not self._channels(*DEPTHS)):
            self._raise("depth", now, None)
        elif (
            missed or overdue or alert.present or soundings.shallow or not (talks or soundings.deep)
        ):
            self._tell(alert, now, None if missed else Priority.CAUTION)
        else:
            alert.judge(None)
        if alert.present and alert.priority is Priority.WARNING:
            self._told_depth = soundings.last or 0.0
        return True

    def _is_missed(self, now: float) -> bool:
        """Whether the bottom that is lost matters: she is moving, and it was near."""
        soundings, way, speed = self._evidence.soundings, self._evidence.way, self._evidence.speed
        if soundings.on_surface_for:
            return soundings.on_surface_for > self._bridge.ship.file.sensors.false_echo_s
        if not (soundings.shallow and self._sounder_talks(now)):
            return soundings.shallow
        # While she is slow it is likely to be wash, and she is still over the ground last sounded.
        slow = speed.result is not None and speed.result.value < _SLOW
        near = way.run - self._found_run < (self._bridge.ship.file.ship.lpp_m or 0.0)
        return not way.lying_still and now - self._found_at > (
            _PATIENCE if slow and near else _SKIP
        )

    def _sounder_talks(self, now: float) -> bool:
        return any(channel.talks(now) for channel in self._channels(*DEPTHS))

    def _all_silent(self, sources: frozenset[str], now: float) -> bool:
        return all(now - self._instruments.inputs[s].understood_at > 1 for s in sources)

    def _is_own_cause(self, state: InputState, lost: dict[str, list[Quantity]], now: float) -> bool:
        """A silent input needs its own alert only if no lost quantity already tells of it."""
        channels = state.channels
        if any(channel.talks(now) or _may_be_slow(channel, now) for channel in channels):
            return False
        # Engines fall silent whenever they are switched off.
        if channels and all(
            c.quantity in ENGINES or self._roster.use(c) == "aside" for c in channels
        ):
            return False
        gone = {quantity for quantities in lost.values() for quantity in quantities}
        return not any(channel.quantity in gone for channel in channels) if channels else not lost

    def _group_text(self, group: str) -> str:
        gone, now = self._lost.get(group, []), self._instruments.now
        if group == "depth" and self._evidence.soundings.on_surface_for:
            return "No depth: the echo sounder shows less water than the draft. It may be bubbles"
        if group == "depth" and self._sounder_talks(now):
            depth = self._evidence.soundings.last
            last = "" if depth is None else f"; the last depth was {depth:.1f} m"
            return f"No depth: the echo sounder has lost the bottom{last}"
        what = group if group == "depth" else ", ".join(NATURE[q].label.lower() for q in gone)
        channels = self._channels(*gone)
        last = max((channel.time for channel in channels), default=-inf)
        text = f"No {what or group}" + (f" for {max(now - last, 0):.0f} s" if last > -inf else "")
        inputs = self._instruments.inputs
        devices = dict.fromkeys(channel.device for channel in channels)
        if stalled := [str(d) for d in devices if d.name in inputs[d.input].decoder.stalled]:
            text += f"; {', '.join(stalled)} repeats an old reading, with its old timestamp"
        sources = {device.input for device in devices} or inputs
        faults = (self._fault(inputs[name]) for name in sorted(sources))
        return "; ".join([text, *filter(None, faults)])

    def _input_text(self, name: str) -> str:
        state = self._instruments.inputs[name]
        return self._fault(state) or f"Nothing understood from {name}"

    def _fault(self, state: InputState) -> str:
        why = state.plain_advice() or state.fault
        return why and f"{state.name}: {why}"

    def describe(self, result: bool) -> Json:
        return health_json(self._evidence)

    def carry(self) -> Json:
        return {
            "seen": self._seen,
            "heard": sorted(self._heard_inputs),
            "spells": self._spells.carry(self._instruments.now),
        }

    def restore(self, carried: Json) -> None:
        self._heard_inputs = set(carried["heard"])
        stopped_at = self._instruments.now - self._bridge.entries.stopped_for
        self._spells.restore(carried.get("spells", {}), stopped_at)
        self._seen |= {g: [Quantity(q) for q in seen] for g, seen in carried["seen"].items()}


def _may_be_slow(channel: SensorChannel, now: float) -> bool:
    """It has given one value, and its next may simply not be due yet."""
    patience = LONGEST_TIMEOUT if channel.quantity in DRAFTS else _SECOND_WORD
    return not channel.paced and channel.count > 0 and now - channel.heard < patience
