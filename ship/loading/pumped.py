"""The tanks that a plan of pumping may change, on a ship or on a dock."""

from ...physics.loading.spaces import Space
from ...readers.loading.contents import BALLAST
from ..ship import Ship


def pumped_tanks(ship: Ship) -> list[Space]:
    locked = locked_tanks(ship)
    return [tank for tank in ballast_tanks(ship) if tank.id not in locked]


def ballast_tanks(ship: Ship) -> list[Space]:
    """The roll tank's level is the crew's choice, so it is never among them."""
    return [t for t in all_tanks(ship) if t.contents == BALLAST and t.id != ship.roll_tank_id]


def locked_tanks(ship: Ship) -> list[str]:
    hers = ship.arrangement
    found = (hers and hers.named("tank", word) for word in ship.file.pumps.locked)
    return [tank.id for tank in found if tank]


def all_tanks(ship: Ship) -> list[Space]:
    return list(ship.arrangement.tanks.values()) if ship.arrangement else []
