"""The allowance for ice (IMO 2008 IS Code, part B, 6.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

from .weights import Weight

_ON_DECKS = 0.030  # t/m²
_ON_EACH_SIDE = 0.0075
_RIGGING_AREA, _RIGGING_MOMENT = 1.05, 1.10  # for rails, spars and small objects


@dataclass(frozen=True)
class Surface:
    """An area in m² with its centre, reaching from `aft` to `fwd`."""

    area: float
    x: float
    y: float
    z: float
    aft: float
    fwd: float


def ice(decks: Sequence[Surface], side: Surface, share: float) -> list[Weight]:
    """On her exposed decks and her lateral area. `share` is 1 for the Code's own figures."""
    on_decks = [Weight(share * _ON_DECKS * d.area, d.x, d.y, d.z, d.aft, d.fwd) for d in decks]
    mass = share * 2 * _ON_EACH_SIDE * _RIGGING_AREA * side.area
    height = side.z * _RIGGING_MOMENT / _RIGGING_AREA
    return [*on_decks, Weight(mass, side.x, side.y, height, side.aft, side.fwd)]
