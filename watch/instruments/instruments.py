"""All inputs as one set of instruments: decode, count, and keep every device apart."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import inf

from ...config.links import Recording, Source
from ...config.quantities import Quantity
from ...config.settings import one_line
from ...config.size_limits import SPACES
from ...drivers import records
from ...drivers.codecs.decoder import Decoder, Memory, lines_in
from ...drivers.codecs.framing import NO_CHECKSUM, Rejected
from ...drivers.codecs.readings import Message
from .channel import Device, SensorChannel, Totals, summed

CODEC_FAULT = "could not be decoded"
_MOST_SENDERS = 200 + SPACES  # from one input, so that noise cannot fill the memory
_DEAD_KEPT = 4  # for each quantity, so that the display can show what has stopped
_NO_CHECKSUMS = "lines have no checksum. If the equipment sends none, the installer can allow that"
_CHECKSUM_ADVICE = (
    'lines have no checksum. If the equipment sends none, set checksum = "optional" on this '
    "input, or pass --checksum optional"
)

Decoded = Sequence[Message] | str | Memory


def key_of(channel: SensorChannel) -> list[str]:
    """By which `recall` knows it after a restart."""
    return [*channel.device, channel.sender, channel.quantity]


def _lines(topic: str, payload: str) -> list[str]:
    return lines if len(lines := lines_in(topic, payload)) > 1 else [payload]


class InputState:
    """One input's decoder and counts."""

    def __init__(
        self,
        name: str,
        rank: int,
        settings: Source,
        tanks: Sequence[str] = (),
        engines: Sequence[str] | None = None,
    ) -> None:
        self.name, self.rank, self.settings = name, rank, settings
        self.decoder = Decoder(settings, tanks, engines)
        self.lines = self.ignored = self.retained = self.dropped = 0
        self.rejections: Counter[str] = Counter()
        self.last_rejected = ""
        self.fault = ""
        self.understood_at = -inf
        self.usable = 0  # messages that had a quantity, even if it was empty
        self.senders: dict[str, dict[Quantity, SensorChannel]] = {}

    @property
    def channels(self) -> list[SensorChannel]:
        return [channel for sender in self.senders.values() for channel in sender.values()]

    def decode(self, topic: str, line: str) -> Sequence[Message] | str:
        """Its messages, or why it is rejected."""
        try:
            return self.decoder.decode(topic, line)
        except Rejected as reason:
            return str(reason)
        except Exception:  # a codec's own fault must cost one line, and not the watch
            return CODEC_FAULT

    def reject(self, reason: str, text: str) -> None:
        self.rejections[reason] += 1
        self.last_rejected = text[:80].encode("ascii", "replace").decode()

    def advice(self) -> str:
        """What to look at, if many of its lines are rejected."""
        if self.rejections[NO_CHECKSUM] > 0.05 * self.lines:
            return _CHECKSUM_ADVICE
        if self.rejections.total() > 0.5 * self.lines:
            if isinstance(self.settings, Recording):
                return "most lines are in no format that is known. See what keelwatch listen shows"
            return "most lines are garbage. On a port, check the baud rate and the wiring"
        return ""

    def plain_advice(self) -> str:
        """For the bridge, which has no use for a setting's name."""
        advice = self.advice()
        return _NO_CHECKSUMS if advice == _CHECKSUM_ADVICE else advice


class Instruments:
    """`now` is the time at which ages are judged."""

    def __init__(
        self,
        inputs: Mapping[str, Source],
        timeout: float,
        tanks: Sequence[str],
        engines: Sequence[str] | None = None,
    ) -> None:
        self.inputs = {
            name: InputState(name, i, s, tanks, engines)
            for i, (name, s) in enumerate(inputs.items())
        }
        self.channels: dict[Quantity, list[SensorChannel]] = {}  # the most preferred first
        self.outputs: dict[str, str] = {}  # why each is down; empty if it is up
        self.now = 0.0
        self.decoded: Iterator[Decoded] | None = None  # used in place of the decoders
        self.crowded = False  # whether there have been senders enough for some to be forgotten
        self.forgotten: dict[Quantity, Totals] = {}  # what those read, for a replay's summary
        self._timeout, self._tanks, self._declared = timeout, tanks, bool(inputs)
        self._engines = engines
        self._sampled: list[SensorChannel] = []

    def begin_cycle(self, now: float) -> None:
        self.now = now
        for channel in self._sampled:
            channel.hand_over_samples()

    def _input(self, name: str) -> InputState:
        if name not in self.inputs:
            self.inputs[name] = InputState(
                name, len(self.inputs), Recording(), self._tanks, self._engines
            )
        return self.inputs[name]

    def decode_ahead(self, some: Iterable[records.Record]) -> list[Decoded]:
        """All that `take` would ask of the decoders, for the `decoded` of another process."""
        found: list[Decoded] = []
        for _, source, topic, payload in some:
            if source[0] == "@" or topic[:1] == "#":
                continue
            state = self._input(source)
            for line in _lines(topic, payload) if topic else (payload,):
                decoded = state.decode(topic, line)
                if memory := state.decoder.changed_memory():
                    found.append(memory)
                found.append(decoded)
        return found

    def take(self, time: float, source: str, topic: str, payload: str) -> None:
        state = self.inputs.get(source) or self._input(source)
        if not topic:
            self._take_line(state, time, topic, payload)
        elif topic[0] == "#":
            self._take_notice(state, topic, payload)
        else:
            for line in _lines(topic, payload):
                self._take_line(state, time, topic, line)

    def _take_line(self, state: InputState, time: float, topic: str, payload: str) -> None:
        state.lines += 1
        if self.decoded:
            while isinstance(messages := next(self.decoded), Memory):
                state.decoder.recall(messages)
        else:
            messages = state.decode(topic, payload)
        if isinstance(messages, str):
            return state.reject(messages, payload)
        for device, sender, readings in messages:
            if readings is None:
                state.ignored += 1
                continue
            state.understood_at = time
            if not readings:
                continue
            state.usable += 1
            channels = state.senders.get(sender)
            if channels is None:
                if len(state.senders) >= _MOST_SENDERS:
                    return state.reject("too many senders", payload)
                channels = state.senders[sender] = {}
            unreadable = False
            for quantity, value in readings:
                try:
                    channel = channels[quantity]
                except KeyError:
                    channel = self._add(state, device, sender, quantity)
                if value is not None and value == value:
                    channel.take(time, value)
                    continue
                unreadable |= value is not None
                if channel.value is not None:
                    self._void_twins(channel)
                channel.void(time)
            if unreadable:
                state.reject("not a number", payload)
        return None

    def carry(self) -> dict[str, dict[str, str]]:
        """An NMEA 2000 device says its NAME only when the bus changes."""
        return {name: s.decoder.names for name, s in self.inputs.items() if s.decoder.names}

    def restore(self, names: dict[str, dict[str, str]]) -> None:
        for name in names.keys() & self.inputs.keys():
            self.inputs[name].decoder.names = names[name]

    def _add(
        self, state: InputState, device: str, sender: str, quantity: Quantity
    ) -> SensorChannel:
        timeout = state.settings.timeout_s or self._timeout
        channel = SensorChannel(quantity, Device(state.name, one_line(device)), sender, timeout)
        state.senders.setdefault(sender, {})[quantity] = channel
        choice = self.channels.setdefault(quantity, [])
        choice.append(channel)
        choice.sort(key=lambda rival: self.inputs[rival.device.input].rank)
        if channel.keeps_samples:
            self._sampled.append(channel)
        self.crowded |= len(choice) > _DEAD_KEPT
        return channel

    def recall(self, key: list[str]) -> SensorChannel | None:
        """A channel from before a restart, which is silent until its device speaks."""
        source, device, sender, quantity = *key[:3], Quantity(key[3])
        if self._declared and source not in self.inputs:
            return None
        state = self._input(source)
        known = state.senders.get(sender, {}).get(quantity)
        return known or self._add(state, device, sender, quantity)

    def forget_dead(self, is_needed: Callable[[SensorChannel], bool]) -> list[SensorChannel]:
        """Senders come and go, as a Signal K server's sources do. The newest dead are kept."""
        dead: dict[object, list[SensorChannel]] = {}
        for channel in chain(*self.channels.values()):
            if not channel.talks(self.now) and not is_needed(channel):
                gauge = self.inputs[channel.device.input].decoder.gauges.heard.get(channel.sender)
                dead.setdefault((channel.quantity, gauge and gauge.tank), []).append(channel)
        gone = [
            channel
            for some in dead.values()
            for channel in sorted(some, key=lambda each: each.heard)[:-_DEAD_KEPT]
        ]
        for channel in gone:
            senders = self.inputs[channel.device.input].senders
            del senders[channel.sender][channel.quantity]
            if not senders[channel.sender]:
                del senders[channel.sender]
            self.channels[channel.quantity].remove(channel)
            kept = filter(None, [self.forgotten.get(channel.quantity)])
            self.forgotten[channel.quantity] = summed([*kept, channel.totals])
        self._sampled = [channel for channel in self._sampled if channel not in gone]
        return gone

    def _void_twins(self, channel: SensorChannel) -> None:
        """A sounder that empties its DPT may just stop its DBT, whose last depth must go too."""
        for twin in self.channels[channel.quantity]:
            # Two registers of one Modbus unit may be two gauges, so only sentences are twins.
            if twin.device == channel.device and twin.sender[:2] == twin.device.name[:2]:
                twin.value = None

    def _take_notice(self, state: InputState, topic: str, payload: str) -> None:
        if topic == records.LINK:
            state.fault = payload
        elif topic == records.RETAINED:
            state.retained += 1
        elif topic == records.UNWANTED:
            state.lines += int(payload)
            state.ignored += int(payload)
        elif topic == records.DROPPED:
            state.dropped += int(payload)
        elif topic == records.LATE:
            state.dropped += 1
        else:
            state.lines += 1
            state.reject("too long", payload)
