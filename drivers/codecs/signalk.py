"""Signal K values and deltas, which are in SI already, but for a position."""

from collections.abc import Container, Iterable
from contextlib import suppress
from operator import itemgetter
from typing import Any, NamedTuple

from ...config.links import Source
from ...config.quantities import POSITION
from ...config.quantities import Quantity as Q
from ...physics.constants import DEGREE
from .framing import Rejected
from .readings import Reading, Readings, json_number
from .signalk_context import SELF
from .timestamps import parse_iso

OUR_LABEL = "keelwatch"
SELF_TOPIC = "vessels/self/"

_TO_KEEL = "environment.depth.transducerToKeel"
_TO_SURFACE = "environment.depth.surfaceToTransducer"
SETTINGS = (_TO_KEEL, _TO_SURFACE)  # which hold, however long ago the server was told them

METHOD = "navigation.gnss.methodQuality"
_MODES = {"no gps": "N", "error": "N", "estimated": "E", "manual": "M", "simulator": "S"}

_PATHS: dict[str, Q | dict[str, Q]] = {
    "navigation.position": {"latitude": Q.LATITUDE, "longitude": Q.LONGITUDE},
    "navigation.position.latitude": Q.LATITUDE,
    "navigation.position.longitude": Q.LONGITUDE,
    "navigation.datetime": Q.TIME,
    "navigation.attitude": {"roll": Q.HEEL, "pitch": Q.PITCH},
    "navigation.attitude.roll": Q.HEEL,
    "navigation.attitude.pitch": Q.PITCH,
    "navigation.speedThroughWater": Q.SPEED_WATER,
    "navigation.speedOverGround": Q.SPEED_GROUND,
    "navigation.headingTrue": Q.HEADING,
    "navigation.rateOfTurn": Q.RATE_OF_TURN,
    "navigation.courseOverGroundTrue": Q.COURSE,
    "environment.depth.belowTransducer": Q.DEPTH_TRANSDUCER,
    "environment.depth.belowKeel": Q.DEPTH_KEEL,
    "environment.depth.belowSurface": Q.DEPTH_SURFACE,
    _TO_KEEL: Q.SOUNDER_OFFSET,
    _TO_SURFACE: Q.SOUNDER_OFFSET,
    "environment.wind.speedApparent": Q.WIND_SPEED,
    "environment.wind.angleApparent": Q.WIND_ANGLE,
    "design.draft": {"current": Q.DRAFT},
    "design.draft.current": Q.DRAFT,
}
# Under propulsion and an engine's name.
ENGINE_PATHS = {"revolutions": Q.RPM, "fuel.rate": Q.FUEL_VOLUME, "transmission.gear": Q.GEAR}
_GEARS = {"forward": 1.0, "neutral": 0.0, "reverse": -1.0}


def value_readings(path: str, value: Any, tanks: Container[str] = ()) -> list[Reading]:
    """`tanks` are the paths of tank gauges and engines, which give a bare figure."""
    known = Q.TANK_LEVEL if path in tanks else _PATHS.get(path, {})
    if isinstance(value, dict) and "value" in value:
        value = value["value"]
    if path in tanks and path.endswith(".transmission.gear"):
        value = _GEARS.get(str(value).lower())
    if path in SETTINGS:  # servers differ on their sign; ours is that of DPT
        size = abs(json_number(value) or 0.0)
        return [
            (Q.SOUNDER_OFFSET, (-size if path == _TO_KEEL else size) if size > 0.0015 else None)
        ]
    if isinstance(known, Q):
        return [_reading(known, value)]
    if not isinstance(value, dict):
        return [(quantity, None) for quantity in known.values()]
    return [_reading(quantity, value[key]) for key, quantity in known.items() if key in value]


def _reading(quantity: Q, value: Any) -> Reading:
    if quantity is Q.TIME:
        with suppress(ValueError, TypeError, OverflowError):
            return quantity, parse_iso(value)
        return quantity, None
    return quantity, json_number(value, DEGREE if quantity in POSITION else 1.0)


def _mode(path: str, value: Any) -> str:
    """A receiver's method of fixing, as NMEA 0183's mode letter; empty for any other path."""
    if path != METHOD:
        return ""
    words = str(value.get("value") if isinstance(value, dict) else value).lower()
    return next((mode for start, mode in _MODES.items() if words.startswith(start)), "A")


def is_read(path: str, tanks: Container[str]) -> bool:
    return path == METHOD or path in _PATHS or path in tanks


class Value(NamedTuple):
    """One path's readings, with the source and the timestamp that the server gave them."""

    source: str
    path: str
    timestamp: Any
    readings: Readings
    mode: str = ""


def bare_value(path: str, value: Any, tanks: Container[str] = ()) -> Value:
    about = value if isinstance(value, dict) else {}
    readings = value_readings(path, value, tanks)
    return Value(_source_of(about), path, about.get("timestamp"), readings, _mode(path, value))


def is_hello(data: dict[str, Any]) -> bool:
    return "self" in data and "version" in data and "updates" not in data


def subscription_for(link: Source, with_engines: bool) -> dict[str, Any]:
    mapped = [m.signalk for m in link.map if m.signalk]
    engines = [f"propulsion.*.{key}" for key in ENGINE_PATHS if with_engines]
    return subscription(link.signalk_context, [*_PATHS, METHOD, *mapped, *engines])


def subscription(context: str = SELF, paths: Iterable[str] = _PATHS) -> dict[str, Any]:
    return {"context": context, "subscribe": [{"path": p, "policy": "instant"} for p in paths]}


def delta_values(delta: dict[str, Any], tanks: Container[str] = ()) -> list[Value]:
    try:
        return [
            Value(_source_of(update), path, update.get("timestamp"), readings, _mode(path, value))
            for update in delta["updates"]
            if update.get("$source") != OUR_LABEL
            for path, value in map(itemgetter("path", "value"), update.get("values", ()))
            if (readings := value_readings(path, value, tanks)) or path == METHOD
        ]
    except (TypeError, KeyError, AttributeError):
        raise Rejected("not a Signal K delta") from None


def _source_of(update: dict[str, Any]) -> str:
    """Its `$source`, or the same name made from the parts of `source`; empty if it has neither."""
    name, source = update.get("$source"), update.get("source")
    if not name and isinstance(source, dict):
        parts = source.get("label"), source.get("src", source.get("talker"))
        name = ".".join(str(part) for part in parts if part is not None)
    return str(name or "")[:80].encode("utf-8", "replace").decode()


def delta(timestamp: str, values: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    items = [{"path": path, "value": value} for path, value in values]
    update = {"$source": OUR_LABEL, "timestamp": timestamp, "values": items}
    return {"context": SELF, "updates": [update]}
