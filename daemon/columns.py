"""What a monitor logs each second."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

# One second of a voyage: `utc`, each area's status, and those columns that are known.
StateRow = dict[str, Any]


@dataclass(frozen=True)
class Column:
    """A column of the log's `states`, in the unit that its name carries.

    With a `trend`, the display can plot it. That function picks the worst of several values, so
    that a bad moment never drops out when a trend is thinned.
    """

    name: str
    places: int
    trend: Callable[[Sequence[float]], float] | None = None


def furthest_from_zero(values: Sequence[float]) -> float:
    return max(values, key=abs)
