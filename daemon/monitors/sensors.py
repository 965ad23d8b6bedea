"""Are the sensors there? One alert for each that is lost, and none twice for the same cause."""

from functools import partial
from math import inf

from ...config.links import Recording
from ...config.quantities import DEPTHS, DRAFTS, NATURE, SPEEDS, Q, Quantity
from ..alerts import AlertKind, Priority, State
from ..health import health_json
from ..instruments import InputState
from ..quality import Json
from .base import Bridge, Monitor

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
)

_GROUPS = {"heel": (Q.HEEL,), "speed": SPEEDS, "depth": DEPTHS, "draft": DRAFTS}
_GRACE = 20.0  # s after a start, for slow senders to be heard
_SILENT_INPUT = 15.0
_DEEP = 20.0  # m under the sounder, or twice the draft if that is more
_DEEP_PATIENCE = 60.0  # s; in deep water, sounders often lose the bottom for a while
_DEPTH_PER_SECOND = 30.0  # m of depth for each second of silence that is forgiven


class SensorMonitor(Monitor[bool]):
    name = "sensors"

    def __init__(self, bridge: Bridge) -> None:
        self._instruments, file = bridge.instruments, bridge.ship.file
        self._expected = set(file.sensors.expected)
        self._deep = max(_DEEP, 2 * (file.ship.design_draft_m or 0))
        self._groups = {
            group: bridge.board.declare(SENSOR_LOST, partial(self._group_text, group), group)
            for group in _GROUPS
        }
        self._inputs = {
            name: bridge.board.declare(
                SENSOR_LOST, partial(self._input_text, name), f"input {name}"
            )
            for name, source in file.inputs.items()
            if not isinstance(source, Recording)
        }
        self._seen: dict[str, list[Quantity]] = {group: [] for group in _GROUPS}
        self._started: float | None = None
        self._lost: dict[str, list[Quantity]] = {}
        self._last_depth: float | None = None
        self._depth_at = -inf
        self._heard_inputs: set[str] = set()
        self._sounds_for: dict[frozenset[str], str] = {}
        self._told: dict[str, set[Quantity]] = {}

    def assess(self, now: float) -> bool:
        if self._started is None:
            self._started = self._depth_at = now
        if now % 5 == 0 or now - self._started < _GRACE:
            self._note_seen()
        get, lost = self._instruments.get, {}
        for group, seen in self._seen.items():
            gone = [quantity for quantity in seen if get(quantity) is None]
            if group == "depth":
                if not self._judge_depth(now, seen, gone):
                    lost[group] = gone
            elif gone or (not seen and group in self._expected):
                # The log is what matters; speed over ground only stands in for it.
                covered = group == "speed" and len(gone) < len(seen)
                if covered and Q.SPEED_WATER not in gone:
                    self._groups[group].judge(False)
                    continue
                lost[group] = self._lost[group] = gone
                self._raise(group, now, Priority.CAUTION if covered else None)
            else:
                self._groups[group].judge(False)
        if self._sounds_for:
            self._sounds_for = {
                s: g for s, g in self._sounds_for.items() if g in lost and self._all_silent(s, now)
            }
        for name, alert in self._inputs.items():
            state = self._instruments.inputs[name]
            if now - state.understood_at < _SILENT_INPUT:
                self._heard_inputs.add(name)
                alert.judge(False)
            elif now - self._started >= _GRACE and self._is_own_cause(state, lost, now):
                alert.judge(True, priority=Priority.CAUTION if name in self._heard_inputs else None)
        return True

    def _note_seen(self) -> None:
        channels = self._instruments.channels
        for group, quantities in _GROUPS.items():
            for quantity in quantities:
                if quantity in channels and quantity not in self._seen[group]:
                    # A sounder out of its depth is still a sounder; other empty fields are not.
                    fitted = group == "depth" or any(c.count for c in channels[quantity])
                    self._seen[group] += [quantity] * fitted

    def _raise(self, group: str, now: float, priority: Priority | None) -> None:
        channels = self._instruments.channels
        heard = any(quantity in channels for quantity in self._lost[group])
        waiting = not heard and now - (self._started or 0) < _GRACE
        alert, gone = self._groups[group], set(self._lost[group])
        # One dead cable is one cause: the first of its quantities sounds, and the rest only show.
        sources = frozenset(c.source for quantity in gone for c in channels.get(quantity, ()))
        if priority is None and sources and self._sounds_for.setdefault(sources, group) != group:
            priority = Priority.CAUTION
        told = self._told.get(group, gone) if alert.present else gone
        alert.judge(None if waiting else True, priority=priority)
        if not waiting:
            self._told[group] = told | gone
            if not gone <= told and alert.state is State.ACKNOWLEDGED:  # yet another has gone
                alert.renew()

    def _judge_depth(self, now: float, seen: list[Quantity], gone: list[Quantity]) -> bool:
        """Whether there is a depth, or no call for one."""
        alert = self._groups["depth"]
        if len(gone) < len(seen) or not (seen or "depth" in self._expected):
            if seen:
                working = next(quantity for quantity in seen if quantity not in gone)
                self._last_depth, self._depth_at = self._instruments.value(working), now
            alert.judge(False)
            return True
        self._lost["depth"] = gone
        if not self._sounder_talks(now):
            # Over the deep ocean a sounder pings slowly, and often skips a few.
            pinged = (
                c.least for q in seen for c in self._instruments.channels.get(q, ()) if c.count
            )
            depth = self._last_depth or min(pinged, default=0.0)
            if now - self._depth_at > min(depth / _DEPTH_PER_SECOND, 2 * _DEEP_PATIENCE):
                self._raise("depth", now, None)
            else:
                alert.judge(None)
            return False
        if self._last_depth is not None and self._last_depth < self._deep:
            alert.judge(True)
        else:
            overdue = alert.present or now - self._depth_at > _DEEP_PATIENCE
            alert.judge(overdue, priority=Priority.CAUTION)
        return False

    def _sounder_talks(self, now: float) -> bool:
        channels = (c for quantity in DEPTHS for c in self._instruments.channels.get(quantity, ()))
        return any(now - channel.heard <= channel.timeout for channel in channels)

    def _all_silent(self, sources: frozenset[str], now: float) -> bool:
        return all(now - self._instruments.inputs[s].understood_at > 1 for s in sources)

    def _is_own_cause(self, state: InputState, lost: dict[str, list[Quantity]], now: float) -> bool:
        """A silent input needs its own alert only if no lost quantity already tells of it."""
        channels = state.channels
        if any(now - channel.heard <= channel.timeout for channel in channels):
            return False
        gone = {quantity for quantities in lost.values() for quantity in quantities}
        return not any(channel.quantity in gone for channel in channels) if channels else not lost

    def _group_text(self, group: str) -> str:
        gone, now = self._lost.get(group, []), self._instruments.now
        if group == "depth" and self._sounder_talks(now):
            last = (
                "" if self._last_depth is None else f"; the last depth was {self._last_depth:.1f} m"
            )
            return f"No depth: the sounder has lost the bottom{last}"
        what = group if group == "depth" else ", ".join(NATURE[q].label.lower() for q in gone)
        channels = [c for quantity in gone for c in self._instruments.channels.get(quantity, ())]
        last = max((channel.time for channel in channels), default=-inf)
        text = f"No {what or group}" + (f" for {now - last:.0f} s" if last > -inf else "")
        sources = {channel.source for channel in channels} or self._instruments.inputs
        faults = (self._fault(self._instruments.inputs[name]) for name in sorted(sources))
        return "; ".join([text, *filter(None, faults)])

    def _input_text(self, name: str) -> str:
        state = self._instruments.inputs[name]
        return self._fault(state) or f"Nothing understood from {name}"

    def _fault(self, state: InputState) -> str:
        why = state.advice() or state.fault
        return why and f"{state.name}: {why}"

    def describe(self, result: bool) -> Json:
        return health_json(self._instruments)

    def carry(self) -> Json:
        return {
            "seen": self._seen,
            "heard": sorted(self._heard_inputs),
            "last_depth": self._last_depth,
        }

    def restore(self, carried: Json) -> None:
        self._last_depth = carried["last_depth"]
        self._heard_inputs = set(carried["heard"])
        self._seen |= {g: [Quantity(q) for q in seen] for g, seen in carried["seen"].items()}
