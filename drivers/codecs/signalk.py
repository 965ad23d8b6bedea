"""Signal K values and deltas, which are in SI already."""

from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from ...config.links import Source
from ...config.quantities import Quantity as Q
from .framing import Rejected
from .readings import Reading, Readings, json_number
from .signalk_context import SELF

OUR_LABEL = "keelwatch"
SELF_TOPIC = "vessels/self/"

_TO_KEEL = "environment.depth.transducerToKeel"
_TO_SURFACE = "environment.depth.surfaceToTransducer"
SETTINGS = (_TO_KEEL, _TO_SURFACE)  # which hold, however long ago the server was told them

_PATHS: dict[str, Q | dict[str, Q]] = {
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


def value_readings(path: str, value: Any, tanks: Container[str] = ()) -> list[Reading]:
    """`tanks` are the paths of her tank gauges."""
    known = Q.TANK_LEVEL if path in tanks else _PATHS.get(path, {})
    if isinstance(value, dict) and "value" in value:
        value = value["value"]
    if path in SETTINGS:  # servers differ on their sign; ours is that of DPT
        size = abs(json_number(value) or 0.0)
        return [
            (Q.SOUNDER_OFFSET, (-size if path == _TO_KEEL else size) if size > 0.0015 else None)
        ]
    if isinstance(known, Q):
        return [(known, json_number(value))]
    if not isinstance(value, dict):
        return [(quantity, None) for quantity in known.values()]
    return [(quantity, json_number(value[key])) for key, quantity in known.items() if key in value]


class Value(NamedTuple):
    """One path's readings, with the source and the timestamp that the server gave them."""

    source: str
    path: str
    timestamp: Any
    readings: Readings


def bare_value(path: str, value: Any, tanks: Container[str] = ()) -> Value:
    about = value if isinstance(value, dict) else {}
    return Value(
        _source_of(about), path, about.get("timestamp"), value_readings(path, value, tanks)
    )


def is_hello(data: dict[str, Any]) -> bool:
    return "self" in data and "version" in data and "updates" not in data


def subscription_for(link: Source) -> dict[str, Any]:
    return subscription(link.signalk_context, [*_PATHS, *link.signalk_tanks])


def subscription(context: str = SELF, paths: Iterable[str] = _PATHS) -> dict[str, Any]:
    return {"context": context, "subscribe": [{"path": p, "policy": "instant"} for p in paths]}


def delta_values(delta: dict[str, Any], tanks: Container[str] = ()) -> list[Value]:
    try:
        return [
            Value(_source_of(update), item["path"], update.get("timestamp"), readings)
            for update in delta["updates"]
            if update.get("$source") != OUR_LABEL
            for item in update.get("values", ())
            if (readings := value_readings(item["path"], item["value"], tanks))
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
