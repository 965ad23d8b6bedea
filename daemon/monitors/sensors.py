"""Are the sensors there? One alert for each that is lost, and none twice for the same cause."""

from functools import partial
from math import inf

from ...config.links import Recording
from ...config.quantities import DEPTHS, DRAFTS, NATURE, Q, Quantity
from ..alerts import AlertKind, Priority, State
from ..channel import LONGEST_TIMEOUT, Channel
from ..checks.base import SENSORS
from ..health import health_json
from ..instruments import InputState
from ..quality import Json
from .base import Bridge, Monitor
from .lost_bottom import PATIENCE, LostBottom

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
)

_GRACE = 20.0  # s after a start, for slow senders to be heard
_SECOND_WORD = 35.0  # s for a sender to show its pace; a draft gauge may take the longest timeout
_SILENT_INPUT = 15.0
_DEPTH_PER_SECOND = 30.0  # m of depth for each second of silence that is forgiven


class SensorMonitor(Monitor[bool]):
    name = "sensors"
    alerts = (SENSOR_LOST,)
    remembers_sensors = True

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._instruments, file = bridge.evidence.instruments, bridge.ship.file
        self._roster = bridge.evidence.devices.roster
        self._expected = set(file.sensors.expected)
        self._grace = max([_GRACE, *(source.timeout_s or 0 for source in file.input)])
        self._bottom = LostBottom(bridge.evidence, bridge.ship.length)
        self._groups = {
            group: bridge.board.declare(SENSOR_LOST, partial(self._group_text, group), group)
            for group in SENSORS
        }
        self._inputs = {
            name: bridge.board.declare(
                SENSOR_LOST, partial(self._input_text, name), f"input {name}"
            )
            for name, source in file.inputs.items()
            if not isinstance(source, Recording)
        }
        self._seen: dict[str, list[Quantity]] = {group: [] for group in SENSORS}
        self._started: float | None = None
        self._lost: dict[str, list[Quantity]] = {}
        self._heard_inputs: set[str] = set()
        self._sounds_for: dict[frozenset[str], str] = {}
        self._told: dict[str, set[Quantity]] = {}

    def assess(self, now: float) -> bool:
        if self._started is None:
            self._started = self._bottom.found_at = now
        if now % 5 == 0 or now - self._started < _GRACE:
            self._note_seen()
        lost = {}
        for group, heard in self._seen.items():
            seen = heard
            gone = [quantity for quantity in seen if not self._is_there(quantity, now)]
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
                alert.judge(True, priority=Priority.CAUTION if name in self._heard_inputs else None)
        return True

    def _channels(self, *quantities: Quantity) -> list[Channel]:
        heard, use = self._instruments.channels, self._roster.use
        return [c for q in quantities for c in heard.get(q, ()) if use(c) != "aside"]

    def _is_there(self, quantity: Quantity, now: float) -> bool:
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
        # In deep water there is no squat to speak of, so a lost speed changes no answer.
        harmless = group == "speed" and (covered or self._evidence.soundings.deep)
        self._raise(group, now, Priority.CAUTION if harmless else None)
        return True

    def _raise(self, group: str, now: float, priority: Priority | None) -> None:
        alert, gone = self._groups[group], set(self._lost[group])
        channels = self._channels(*gone)
        if channels:
            waiting = all(_may_be_slow(channel, now) for channel in channels)
        else:
            waiting = now - (self._started or 0) < self._grace
        # One dead cable is one cause: the first of its quantities sounds, and the rest only show.
        sources = frozenset(channel.device.input for channel in channels)
        if priority is None and sources and not waiting:
            priority = (
                None if self._sounds_for.setdefault(sources, group) == group else Priority.CAUTION
            )
        told = self._told.get(group, gone) if alert.present else gone
        alert.judge(None if waiting else True, priority=priority)
        if not waiting:
            self._told[group] = told | gone
            if not gone <= told and alert.state is State.ACKNOWLEDGED:  # yet another has gone
                alert.renew()

    def _judge_depth(self, now: float, gone: list[Quantity], lost: bool) -> bool:
        alert, soundings = self._groups["depth"], self._evidence.soundings
        # An echo that may be stray is no bottom, and nor is wash in which no depth stands out.
        unsure = soundings.result is None and (soundings.in_wash or soundings.may_be_stray)
        if not (lost or unsure):
            self._bottom.found(now)
            # Wash comes in bursts, and is one episode until it is over.
            alert.judge(None if alert.present and soundings.in_wash else False)
            return False
        self._lost["depth"] = gone
        if self._sounder_talks(now):
            priority = self._bottom.priority(now, alert.present)
            alert.judge(priority is not None, priority=priority)
            return True
        # Over the deep ocean a sounder pings slowly, and often skips a few.
        pinged = (channel.least for channel in self._channels(*DEPTHS) if channel.count)
        depth = soundings.last or min(pinged, default=0.0)
        if now - self._bottom.found_at > min(depth / _DEPTH_PER_SECOND, 2 * PATIENCE):
            self._raise("depth", now, None)
        else:
            alert.judge(None)
        return True

    def _sounder_talks(self, now: float) -> bool:
        return any(channel.talks(now) for channel in self._channels(*DEPTHS))

    def _all_silent(self, sources: frozenset[str], now: float) -> bool:
        return all(now - self._instruments.inputs[s].understood_at > 1 for s in sources)

    def _is_own_cause(self, state: InputState, lost: dict[str, list[Quantity]], now: float) -> bool:
        """A silent input needs its own alert only if no lost quantity already tells of it."""
        channels = state.channels
        if any(channel.talks(now) or _may_be_slow(channel, now) for channel in channels):
            return False
        if channels and all(self._roster.use(channel) == "aside" for channel in channels):
            return False
        gone = {quantity for quantities in lost.values() for quantity in quantities}
        return not any(channel.quantity in gone for channel in channels) if channels else not lost

    def _group_text(self, group: str) -> str:
        gone, now = self._lost.get(group, []), self._instruments.now
        if group == "depth" and self._sounder_talks(now):
            depth = self._evidence.soundings.last
            last = "" if depth is None else f"; the last depth was {depth:.1f} m"
            return f"No depth: the sounder has lost the bottom{last}"
        what = group if group == "depth" else ", ".join(NATURE[q].label.lower() for q in gone)
        channels = self._channels(*gone)
        last = max((channel.time for channel in channels), default=-inf)
        text = f"No {what or group}" + (f" for {now - last:.0f} s" if last > -inf else "")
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
        why = state.advice() or state.fault
        return why and f"{state.name}: {why}"

    def describe(self, result: bool) -> Json:
        return health_json(self._evidence)

    def carry(self) -> Json:
        return {"seen": self._seen, "heard": sorted(self._heard_inputs)}

    def restore(self, carried: Json) -> None:
        self._heard_inputs = set(carried["heard"])
        self._seen |= {g: [Quantity(q) for q in seen] for g, seen in carried["seen"].items()}


def _may_be_slow(channel: Channel, now: float) -> bool:
    """It has given one value, and its next may simply not be due yet."""
    patience = LONGEST_TIMEOUT if channel.quantity in DRAFTS else _SECOND_WORD
    return not channel.paced and channel.count > 0 and now - channel.heard < patience
