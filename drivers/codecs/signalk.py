"""Signal K values and deltas, which are in SI already."""

from collections.abc import Iterable
from typing import Any

from ...config.quantities import Quantity as Q
from .framing import Rejected
from .readings import Reading, json_number

OUR_LABEL = "keelwatch"
SELF_TOPIC = "vessels/self/"

_PATHS: dict[str, Q | dict[str, Q]] = {
    "navigation.attitude": {"roll": Q.HEEL, "pitch": Q.PITCH},
    "navigation.attitude.roll": Q.HEEL,
    "navigation.attitude.pitch": Q.PITCH,
    "navigation.speedThroughWater": Q.SPEED_WATER,
    "navigation.speedOverGround": Q.SPEED_GROUND,
    "navigation.headingTrue": Q.HEADING,
    "navigation.courseOverGroundTrue": Q.COURSE,
    "environment.depth.belowTransducer": Q.DEPTH_TRANSDUCER,
    "environment.depth.belowKeel": Q.DEPTH_KEEL,
    "environment.depth.belowSurface": Q.DEPTH_SURFACE,
    "environment.wind.speedApparent": Q.WIND_SPEED,
    "environment.wind.angleApparent": Q.WIND_ANGLE,
    "design.draft": {"current": Q.DRAFT},
    "design.draft.current": Q.DRAFT,
}


def value_readings(path: str, value: Any) -> list[Reading]:
    known = _PATHS.get(path, {})
    if isinstance(value, dict) and "value" in value:
        value = value["value"]
    if isinstance(known, Q):
        return [(known, json_number(value))]
    if not isinstance(value, dict):
        return [(quantity, None) for quantity in known.values()]
    return [(quantity, json_number(value[key])) for key, quantity in known.items() if key in value]


def delta_readings(delta: dict[str, Any], own_context: str) -> list[Reading]:
    """Our own ship's readings. AIS targets have an MMSI; a server's own vessel has a UUID."""
    try:
        context = delta.get("context", own_context)
        if context not in (own_context, "vessels.self") and "signalk:uuid" not in context:
            return []
        return [
            reading
            for update in delta["updates"]
            if update.get("$source") != OUR_LABEL
            for item in update.get("values", ())
            for reading in value_readings(item["path"], item["value"])
        ]
    except (TypeError, KeyError, AttributeError):
        raise Rejected("not a Signal K delta") from None


def delta(timestamp: str, values: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    items = [{"path": path, "value": value} for path, value in values]
    update = {"$source": OUR_LABEL, "timestamp": timestamp, "values": items}
    return {"context": "vessels.self", "updates": [update]}
