"""One input's records to readings, with the ship file's mappings and calibrations."""

import json
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...config.links import Calibrated, Mapping, ModbusInput, Source
from ...config.quantities import NATURE, Q, Quantity
from . import signalk
from .engines import Engines, mapped_message
from .framing import PADDING, Rejected, fields_of, sentences_in, split_tags
from .gauges import Gauges
from .n2k import messages as n2k
from .n2k.bus import message_in
from .readings import (
    Doubtful,
    Message,
    Reading,
    Readings,
    doubted,
    json_number,
    marked_as,
    number,
    scaled,
    voided,
)
from .receivers import Receivers
from .registers import raw_value
from .sentences import READERS, SAME_VALUE, XDR_NAMES, Fields, tss1
from .signalk_context import SELF, Contexts
from .units import in_own_unit

_MOST_ADDRESSES = 500
_MOST_TOPICS = 50  # past this, topics are not those of ports, and no longer tell devices apart
_TIMED = ("RMC", "GGA", "GNS")  # their first field is the time of the fix

Reader = Callable[[Fields], Readings | None]


def lines_in(topic: str, payload: str) -> list[str]:
    """A message may carry several sentences."""
    if payload.lstrip()[:1] in ("$", "!", "\\", ":") and topic:
        lines = payload.replace("\r", "\n").split("\n")
        return [part for line in lines if line.strip() for part in sentences_in(line.strip())]
    return [payload]


@dataclass(frozen=True)
class Memory:
    """All of a decoder's state that the watch reads."""

    names: dict[str, str]
    stalled: set[str]
    gauges: dict[str, Calibrated]


class Decoder:
    """Raises Rejected for what is damaged. It never caches, derives or invents a reading.

    `stalled` holds the devices that are sending an old reading again, under its old timestamp.
    `names` has the NAME that was last claimed at each NMEA 2000 address.
    `engines` are the ids of the ship's engines. With None, no engine's message is read.
    """

    def __init__(
        self, settings: Source, tanks: Iterable[str] = (), engines: Sequence[str] | None = None
    ) -> None:
        self._strict = settings.checksum == "required"
        self._contexts = Contexts(settings.signalk_context)
        self.gauges = Gauges(settings, tanks)
        self._engines = None if engines is None else Engines(settings, engines)
        self._own_paths: Container[str] = self._engines or self.gauges.signalk_paths
        mappings = [m for m in settings.map if not m.tank and (m.topic or not m.of_engine)]
        self._xdr = {m.xdr.upper(): m for m in mappings if m.xdr}
        gauged = {(m.xdr or "").upper() for m in settings.map if m.tank}
        self._shares_names = any(m.sentence for m in mappings) or bool(
            gauged & {*XDR_NAMES, *self._xdr}
        )
        self._fields: dict[str, list[Mapping]] = defaultdict(list)
        self._topics: dict[str, list[Mapping]] = defaultdict(list)
        self._calibrations: dict[Quantity, Mapping] = {}
        for m in mappings:
            if m.sentence:
                self._fields[m.sentence.lstrip("$").split(",")[0]].append(m)
            elif m.topic:
                self._topics[m.topic].append(m)
            elif not m.xdr:
                self._calibrations[m.quantity] = m
        registers = settings.registers if isinstance(settings, ModbusInput) else []
        self._registers = {register.label: register for register in registers}
        self._unit = f"unit {settings.device_id}" if isinstance(settings, ModbusInput) else ""
        self._receivers = Receivers()
        self._flags: dict[Quantity, str] = {}
        self._gave_value: set[tuple[int, int]] = set()
        self.names: dict[str, str] = {}
        self._readers: dict[str, tuple[str, Reader | None]] = {}
        self._nmea_topics: set[str] = set()
        self._stamped: dict[tuple[str, str], object] = {}
        self.stalled: set[str] = set()
        self._told = Memory({}, set(), {})

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_readers": {}}

    def changed_memory(self) -> Memory | None:
        """None if it is as it was when last asked."""
        told, heard = self._told, self.gauges.heard
        if told.stalled == self.stalled and told.names == self.names and told.gauges == heard:
            return None
        self._told = Memory(self.names, set(self.stalled), dict(heard))
        return self._told

    def recall(self, memory: Memory) -> None:
        self.names, self.stalled, self.gauges.heard = memory.names, memory.stalled, memory.gauges

    def decode(self, topic: str, payload: str, place: str = "") -> Sequence[Message]:
        """`place` is what tells a talker from another of the same name: a TAG or a topic."""
        if topic:
            return self._message(topic, payload.strip())
        if payload[:1] != "$" or payload[-1] <= " ":
            return self._unusual(payload.strip(PADDING), place)
        fields = fields_of(payload, self._strict)
        address = fields[0]
        kind = address[2:5]
        if address == "PCDIN":
            return self._from_bus(*message_in(fields))
        try:
            device, reader = self._readers[address]
        except KeyError:
            device, reader = self._find_reader(address)
        try:
            readings = reader(fields) if reader else None
            if self._calibrations and readings and address[2:] != "XDR":
                readings = self._calibrate(readings)
            if self._fields:
                readings = self._with_mapped(fields, readings, reader)
            if place:
                device, address = f"{device} {place}", f"{address} {place}"
            if kind == "DTM":
                self._receivers.note_datum(device, fields)
                readings = readings or ()
            more = self._engines.from_sentence(device, address, fields) if self._engines else []
        except IndexError:
            raise Rejected("too few fields") from None
        if readings and self._receivers.faulty:
            readings = self._receivers.corrected(device, readings)
        if kind in _TIMED and fields[1:2] != [""] and self._is_old(device, address, payload):
            readings = ()
        # Most XDRs are the motion sensor's, in which every transducer has been read already.
        if (
            kind == "XDR"
            and self.gauges.by_xdr
            and (not readings or len(fields) > 1 + 4 * len(readings) or self._shares_names)
        ):
            more += self.gauges.from_xdr(device, fields)
        return (
            _with_gauges((device, address, readings), more)
            if more
            else ((device, address, readings),)
        )

    def _from_bus(self, pgn: int, source: int, data: bytes) -> Sequence[Message]:
        device, readings = str(source), None
        if pgn == n2k.CLAIM:
            name = n2k.name_in(data)
            if self.names.get(device) != name:  # a new table, so that its readers see the change
                self.names = {a: n for a, n in self.names.items() if n != name} | {device: name}
        elif pgn == n2k.TANK_LEVEL and (levels := self.gauges.from_bus(device, data)):
            return levels
        elif self._engines and pgn in n2k.ENGINE_READERS:
            return (self._engines.from_bus(device, pgn, data),)
        elif pgn in n2k.READERS:
            readings = n2k.READERS[pgn][1](data)
        if pgn == n2k.GNSS_POSITION:
            self._receivers.note_mode(device, n2k.fix_mode(data))
        if readings and self._receivers.faulty:
            readings = self._receivers.corrected(device, readings)
        # A device with two channels may send its value and a blank by turns. Two blanks count.
        if readings and readings[0][1] is not None:
            self._gave_value.add((pgn, source))
        elif readings and (pgn, source) in self._gave_value and pgn in n2k.BY_TURNS:
            self._gave_value.remove((pgn, source))
            readings = [reading for reading in readings if reading[1] is not None]
        if readings and self._calibrations:
            readings = self._calibrate(readings)
        return ((device, f"PGN {pgn} from {device}", readings),)

    def _is_old(self, device: str, message: str, stamped: object) -> bool:
        """A reading that comes again with the same timestamp is no new reading."""
        key = device, message
        if self._stamped.get(key) == stamped:
            self.stalled.add(device)
            return True
        self._stamped[key] = stamped
        if len(self._stamped) > _MOST_ADDRESSES:
            oldest = next(iter(self._stamped))
            del self._stamped[oldest]
            self.stalled.discard(oldest[0])
        self.stalled.discard(device)
        return False

    def _find_reader(self, address: str) -> tuple[str, Reader | None]:
        proprietary = address.startswith("P")
        device, kind = (address, address) if proprietary else (address[:2], address[2:])
        reader = {"XDR": self._read_xdr, "PSXN": self._read_seapath}.get(kind) or READERS.get(kind)
        if len(self._readers) < _MOST_ADDRESSES:
            self._readers[address] = device, reader
        return device, reader

    def _unusual(self, line: str, place: str) -> Sequence[Message]:
        if line.startswith("\\"):
            tags, line = split_tags(line)
            place = tags["s"][:15] if "s" in tags else place
            return self.decode("", line, place) if line else [("TAG", "TAG", None)]
        if line.startswith("$"):
            return self.decode("", line, place)
        if line.startswith(":"):
            device = f"TSS1 {place}".strip()
            return [(device, device, self._calibrate(tss1(line)))]
        if line.startswith("{"):
            return self._message("Signal K", line)
        address = fields_of(line, self._strict)[0]
        return [(address[:2], address, None)]

    def _read_seapath(self, fields: Fields) -> Readings | None:
        """PSXN,20 says how far the PSXN,23 after it can be trusted."""
        if fields[1] == "20":
            heave, heading, attitude = fields[3], fields[4], fields[5]
            self._flags = {Q.HEAVE: heave, Q.HEADING: heading, Q.HEEL: attitude, Q.PITCH: attitude}
            return ()
        readings = READERS["PSXN"](fields)
        return readings and [_flagged(each, self._flags.get(each[0], "0")) for each in readings]

    def _read_xdr(self, fields: Fields) -> Readings | None:
        """Values are found from their names, since some gateways shift the groups."""
        readings: list[Reading] = []
        regular = len(fields) % 4 == 1 and not fields[2].isalpha()
        for at in range(4, len(fields), 4 if regular else 1):
            name = fields[at]
            if name not in XDR_NAMES:
                name = name.strip().upper()
            if name in self._xdr:
                value = in_own_unit(self._xdr[name], number(fields[at - 2]), fields[at - 1])
                readings.append(scaled(self._xdr[name], value))
            elif name in XDR_NAMES:
                quantity, units = XDR_NAMES[name]
                if factor := units.get(fields[at - 1]):  # not a TRIM in metres, say
                    reading = quantity, number(fields[at - 2], factor)
                    readings.append(
                        self._calibrate([reading])[0] if self._calibrations else reading
                    )
        return readings or None

    def _with_mapped(
        self, fields: Fields, standard: Readings | None, reader: Reader | None
    ) -> Readings | None:
        """A mapped field is no longer read the standard way, nor is its quantity."""
        mapped, taken = [], set()
        for m in self._fields.get(fields[0]) or self._fields.get(fields[0][2:]) or ():
            subtype = (m.sentence or "").split(",")[1:]
            if fields[1 : 1 + len(subtype)] == subtype:
                mapped.append(scaled(m, number(fields[m.field or 0])))
                taken.add(m.quantity)
                if standard and reader:
                    taken |= _read_from(fields, m.field or 0, reader)
        return mapped + [r for r in standard or () if r[0] not in taken] if mapped else standard

    def _calibrate(self, readings: Readings) -> Readings:
        calibrated = []
        for quantity, value in readings:
            if value is not None and (rule := self._calibrations.get(quantity)):
                value = marked_as(value, scaled(rule, value / NATURE[quantity].to_si)[1] or 0.0)
            calibrated.append((quantity, value))
        return calibrated

    def _message(self, topic: str, payload: str) -> Sequence[Message]:
        if register := self._registers.get(topic):
            raw = raw_value(register, payload)
            if register.tank:
                return [self.gauges.message(f"{self._unit} {topic}", register, raw)]
            if register.of_engine:
                return [mapped_message(self._unit, topic, register, raw)]
            return [(self._unit, topic, [scaled(register, raw)])]
        if topic in self._topics or (
            self.gauges.at(topic) and topic not in self.gauges.signalk_paths
        ):
            return self._mapped_topic(topic, payload)
        if payload[:1] in ("$", "!", "\\", ":"):
            if len(self._nmea_topics) < _MOST_TOPICS:
                self._nmea_topics.add(topic)
            return self.decode("", payload, topic if topic in self._nmea_topics else "")
        values = []
        if signalk.SELF_TOPIC in topic:
            path = topic.partition(signalk.SELF_TOPIC)[2].replace("/", ".")
            if signalk.is_read(path, self._own_paths):
                values = [signalk.bare_value(path, _json(payload or "null"), self._own_paths)]
        elif payload.startswith("{"):
            data = _json(payload)
            if signalk.is_hello(data):
                self._contexts.greet(data)
            elif "updates" in data:
                values = self._her_values(data)
        return [m for value in values for m in self._signalk(value, topic)] or [
            (topic, topic, None)
        ]

    def _mapped_topic(self, topic: str, payload: str) -> Sequence[Message]:
        mappings = self._topics.get(topic, ())
        found = [(m, raw) for m in mappings for raw in _at_topic(m, payload)]
        readings = [scaled(m, raw) for m, raw in found if not m.of_engine]
        levels = [
            self.gauges.message(f"{topic} {m.json_field or ''}".strip(), m, raw)
            for m in self.gauges.at(topic)
            for raw in _at_topic(m, payload)
        ]
        engines = [mapped_message(topic, topic, m, raw) for m, raw in found if m.of_engine]
        return _with_gauges((topic, topic, readings or None), levels + engines)

    def _her_values(self, delta: dict[str, Any]) -> list[signalk.Value]:
        context = str(delta.get("context", SELF))
        values, hers = (
            signalk.delta_values(delta, self._own_paths),
            self._contexts.is_hers(context),
        )
        if hers is None:
            whose = f"of {context[-8:]}".encode("ascii", "replace").decode()
            return [
                v._replace(source=f"{v.source} {whose}".strip(), readings=doubted(v.readings))
                for v in values
            ]
        return values if hers else []

    def _signalk(self, value: signalk.Value, topic: str) -> Sequence[Message]:
        device, stamped = value.source or topic, (value.timestamp, value.readings)
        if value.mode:
            self._receivers.note_mode(device, value.mode)
            return [(device, device, ())]
        if value.path in signalk.SETTINGS:
            return [(device, f"{device} {value.path.rpartition('.')[2]}", value.readings)]
        cached = self._contexts.is_cached(device, value.path, value.timestamp)
        if (value.timestamp and self._is_old(device, value.path, stamped)) or cached:
            return [(device, device, ())]
        if self._engines and self._engines.reads_path(value.path):
            return self._engines.from_signalk(value.source, value.path, value.readings[0][1])
        if value.path in self.gauges.signalk_paths:
            level = value.readings[0][1]  # one that may be another vessel's is no level of hers
            sure = None if isinstance(level, Doubtful) else level
            return self.gauges.from_signalk(value.source, value.path, sure)
        readings = self._receivers.corrected(device, self._calibrate(value.readings))
        return [(device, device, readings or None)]


def _with_gauges(message: Message, levels: list[Message]) -> Sequence[Message]:
    return levels if levels and message[2] is None else [message, *levels]


def _flagged(reading: Reading, flag: str) -> Reading:
    return reading if flag == "0" else (doubted if flag == "1" else voided)([reading])[0]


def _read_from(fields: Fields, field: int, reader: Reader) -> set[Quantity]:
    """The quantities that a reader takes from a field, found by trying two values in it."""
    alike = SAME_VALUE.get(fields[0][2:], ())
    places = alike if field in alike else (field,)
    one, other = (
        reader([figure if at in places else text for at, text in enumerate(fields)]) or ()
        for figure in ("3", "4")
    )
    return {quantity for quantity, value in set(one) ^ set(other) if value == value}


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise Rejected("not JSON") from None


def _at_topic(mapping: Mapping, payload: str) -> list[float | None]:
    """Its one value; or none, if this message does not carry the mapping's field."""
    if not mapping.json_field:
        return [None if payload == "null" else number(payload.strip('"'))]
    value = _json(payload)
    for step in mapping.json_field.split("."):
        if value is None:
            break
        try:
            value = value[int(step) if isinstance(value, list) else step]
        except (KeyError, IndexError, TypeError, ValueError):
            return []
    return [json_number(value)]
