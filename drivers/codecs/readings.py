"""What a codec makes of a record."""

import re
from collections.abc import Sequence
from math import nan

from ...config.links import Calibrated
from ...config.quantities import ENGINE_UNITS, NATURE, Quantity

# In SI. None is a sensor saying that it does not know; NaN is a field that could not be read.
Reading = tuple[Quantity, float | None]
Readings = Sequence[Reading]
# The device (a talker, Signal K source, topic or bus address), which of its messages this is, and
# the readings; None if it is not understood. No two devices share the name of a message.
Message = tuple[str, str, Readings | None]
# Some plotters write −1.3 as -1.-3, and −0.3 as 0.-3.
_MINUS_TWICE = re.compile(r"(?:-|(?=0\.))([0-9]{1,9})\.-([0-9]{1,9})")


class Doubtful(float):
    """A value that its own sensor does not fully trust."""

    __slots__ = ()


class Flagged(float):
    """A value sent with a status flag set. Makers differ on whether that is good or bad."""

    __slots__ = ()


def number(text: str, factor: float = 1.0) -> float | None:
    """A field's value. An empty field is not zero, and neither nan nor inf is a number."""
    try:
        value = float(text)
    except ValueError:
        if found := _MINUS_TWICE.fullmatch(text):
            return -float(f"{found[1]}.{found[2]}") * factor
        return nan if text.strip() else None
    return value * factor if -1e15 < value < 1e15 and "_" not in text else nan


def json_number(value: object, factor: float = 1.0) -> float | None:
    if value is None:
        return None
    return number(str(value), factor) if isinstance(value, int | float | str) else nan


def scaled(rule: Calibrated, raw: float | None) -> Reading:
    own = rule.quantity, NATURE[rule.quantity].to_si
    quantity, to_si = ENGINE_UNITS[rule.unit] if rule.unit else own
    if raw is None:
        return quantity, None
    value = (raw * rule.scale - rule.zero) * to_si
    return quantity, marked_as(raw, -value if rule.invert else value)


def marked_as(original: float, value: float) -> float:
    """What its sensor said of a value holds for whatever is worked out from it."""
    return type(original)(value) if isinstance(original, Doubtful | Flagged) else value


def doubted(readings: Readings) -> Readings:
    return [(quantity, None if v is None else Doubtful(v)) for quantity, v in readings]


def voided(readings: Readings) -> Readings:
    return [(quantity, None) for quantity, _ in readings]
