"""What the officer asks of the ballast, and the tanks that may be used for it."""

from dataclasses import dataclass

from ...physics.constants import DEGREE
from ...physics.loading.spaces import Space
from ...physics.loading.strength import SEA
from ...readers.loading.contents import BALLAST
from ..ship import Ship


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


def ballast_tanks(ship: Ship) -> list[Space]:
    """The roll tank's level is the crew's choice, so it is never among them."""
    kept = {*locked_in_file(ship), ship.roll_tank_id}
    tanks = ship.need_arrangement().tanks.values()
    return [tank for tank in tanks if tank.contents == BALLAST and tank.id not in kept]


def locked_in_file(ship: Ship) -> list[str]:
    place = f"{ship.origin}, pumps.locked"
    return [ship.need_arrangement().find("tank", id, place).id for id in ship.file.pumps.locked]


def trim_words(trim: float) -> str:
    if abs(trim) < 0.005:
        return "an even keel"
    return f"a trim of {abs(trim):.2f} m by the {'stern' if trim > 0 else 'head'}"


def list_words(heel: float) -> str:
    if abs(heel) < 0.05 * DEGREE:
        return "no list"
    return f"a list of {abs(heel) / DEGREE:.1f}° to {'starboard' if heel > 0 else 'port'}"
