"""How far a value can be trusted, and how it is put into JSON and into words."""

from collections.abc import Sequence
from enum import StrEnum
from math import isfinite
from typing import Any

Json = dict[str, Any]

UNKNOWN_AGE = 1e8  # s; older than any entry may be


class Quality(StrEnum):
    GOOD = "good"
    DOUBTFUL = "doubtful"
    MISSING = "missing"


def known(doubts: Sequence[str]) -> Json:
    """The head of a report that has values."""
    return {"quality": Quality.DOUBTFUL if doubts else Quality.GOOD, "reasons": list(doubts)}


def missing(reason: str) -> Json:
    return {"quality": Quality.MISSING, "reasons": [reason]}


def shown(value: float | None, places: int, unit: float = 1.0) -> float | None:
    """A value in an outside unit, rounded; None for all that strict JSON cannot hold."""
    return round(value / unit, places) + 0.0 if value is not None and isfinite(value) else None


def a_few(words: Sequence[str], most: int, between: str = ", ") -> str:
    """The first of them, and how many more there are."""
    named = between.join(words[:most])
    return named if len(words) <= most else f"{named} and {len(words) - most} more"


def ago(age: float) -> str:
    return "at an unknown time" if age >= UNKNOWN_AGE else f"{age / 3600:.1f} h ago"


def figure(value: float | None, places: int = 2, unit: str = "") -> str:
    if value is None or not isfinite(value):
        return "–"
    text = f"{round(value, places) + 0.0:,.{places}f}"
    return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"


def lasting(seconds: float) -> str:
    hours, minutes = divmod(max(round(seconds / 60), 1), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
