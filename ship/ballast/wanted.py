"""What the officer asks of the ballast."""

from dataclasses import dataclass

from ...physics.constants import DEGREE
from ...physics.loading.strength import SEA


@dataclass(frozen=True)
class Wanted:
    """Metres by the stern, and radians to starboard. What is None is not asked for."""

    trim: float | None = None
    heel: float | None = None
    max_draft: float | None = None
    min_gm: float | None = None
    locked: frozenset[str] = frozenset()
    service: str = SEA
    below_load_line: bool = False  # without the margin that the verdict allows for gauges


def trim_words(trim: float) -> str:
    if abs(trim) < 0.005:
        return "an even keel"
    return f"a trim of {abs(trim):.2f} m by the {'stern' if trim > 0 else 'head'}"


def list_words(heel: float) -> str:
    if abs(heel) < 0.05 * DEGREE:
        return "no list"
    return f"a list of {abs(heel) / DEGREE:.1f}° to {'starboard' if heel > 0 else 'port'}"
