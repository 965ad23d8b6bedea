"""Engines' readings. Each engine is a device of its own, whose name says which engine it is."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...config.engines import in_mapping, in_sentence, in_signalk, on_bus
from ...config.links import Calibrated, Source
from ...config.quantities import ENGINE_UNITS, Q, units_of
from .n2k.messages import ENGINE_READERS
from .readings import Doubtful, Message, Readings, number, scaled, voided
from .sentences import Fields
from .signalk import ENGINE_PATHS
from .units import converts_itself

_XDR_NAMES = {"POWER": Q.POWER, "FUEL": Q.FUEL_FLOW, "RPM": Q.RPM}
_XDR_UNITS = {unit.upper(): unit for unit in ENGINE_UNITS} | {"L": "L/s", "R": "rpm"}
_PATH = re.compile(r"propulsion\.([\w-]{1,40})\.(.+)")


def engine_name_in(sender: str) -> str:
    return sender.rpartition("(")[2][:-1]


def _message(device: str, sender: str, name: str, readings: Readings) -> Message:
    return f"{device} ({name})".strip(), f"{sender} ({name})".strip(), readings


def mapped_message(device: str, sender: str, rule: Calibrated, raw: float | None) -> Message:
    return _message(device, sender, in_mapping(rule.engine), [scaled(rule, raw)])


class Engines:
    """It hears every engine, and the watch picks those that drive the ship.

    An XDR named POWER_, FUEL_ or RPM_ and one of the `ids` needs no mapping.
    """

    def __init__(self, settings: Source, ids: Sequence[str]) -> None:
        self._xdr: dict[str, Calibrated] = {
            f"{name}_{id}".upper(): Calibrated(quantity=quantity, engine=id)
            for name, quantity in _XDR_NAMES.items()
            for id in ids
        }
        self._paths: dict[str, list[Calibrated]] = defaultdict(list)
        self._fields = [m for m in settings.map if m.of_engine and m.sentence]
        self._tanks = set(settings.signalk_tanks)
        for m in (m for m in settings.map if m.of_engine):
            if m.xdr:
                self._xdr[m.xdr.upper()] = m
            elif m.signalk:
                self._paths[m.signalk].append(m)

    def __contains__(self, path: object) -> bool:
        """Whether a Signal K path is read as a bare figure, as a tank gauge's is too."""
        return path in self._tanks or self.reads_path(str(path))

    def reads_path(self, path: str) -> bool:
        found = _PATH.fullmatch(path)
        return path in self._paths or (found is not None and found[2] in ENGINE_PATHS)

    def from_signalk(self, source: str, path: str, value: float | None) -> list[Message]:
        if path in self._paths:
            return [mapped_message(source, f"{source} {path}", m, value) for m in self._paths[path]]
        _, name, key = path.split(".", 2)
        return [_message(source, source, in_signalk(name), [(ENGINE_PATHS[key], value)])]

    def from_bus(self, device: str, pgn: int, data: bytes) -> Message:
        sender = f"PGN {pgn} from {device}"
        return _message(device, sender, on_bus(data[0]), ENGINE_READERS[pgn][1](data))

    def from_sentence(self, device: str, sender: str, fields: Fields) -> list[Message]:
        """A sentence that has a mapped field is not read the standard way too."""
        address, messages = fields[0], []
        for m in self._fields:
            name, *subtype = (m.sentence or "").lstrip("$").split(",")
            if name in (address, address[2:]) and fields[1 : 1 + len(subtype)] == subtype:
                messages.append(mapped_message(device, sender, m, number(fields[m.field or 0])))
        if address[2:] == "XDR":
            messages += [
                _in_xdr(device, sender, rule, number(fields[at - 2]), fields[at - 1])
                for at in range(4, len(fields))
                if (rule := self._xdr.get(fields[at].strip().upper()))
            ]
        elif address[2:] == "RPM" and not messages:
            messages.append(_revolutions(device, sender, fields))
        return messages


def _revolutions(device: str, sender: str, f: Fields) -> Message:
    """Negative revolutions are counter-clockwise, and a negative pitch is astern."""
    readings = (Q.RPM, number(f[3], 1 / 60)), (Q.PROPELLER_PITCH, number(f[4]))
    name = in_sentence(f[1][:1] + (f[2].lstrip("0")[:2] or "0"))
    return _message(device, sender, name, readings if f[5] == "A" else voided(readings))


def _in_xdr(device: str, sender: str, rule: Calibrated, raw: float | None, unit: str) -> Message:
    """The message's unit is used if the mapping names none. If the two differ, it is doubted."""
    said, fitting = _XDR_UNITS.get(unit.strip().upper()), units_of(rule.quantity)
    if unit.strip() and fitting and not converts_itself(rule):
        if said in fitting and not rule.unit:
            rule = rule.model_copy(update={"unit": said})
        elif raw is not None and (said != rule.unit if said else not rule.unit):
            raw = Doubtful(raw)
    return mapped_message(device, sender, rule, raw)
