"""Whether a power or a fuel rate is of the right size for the hull."""

from typing import Any

import numpy as np

from ...physics.resistance import fuel_per_day_t
from ...physics.rough_power import rough_power
from ..ship import Ship

UNLIKELY, IMPOSSIBLE = 4.0, 8.0  # times the rough figure, or that many times less
_G_KWH = 190.0


def against_size(ship: Ship, quantity: str, output: Any, draft: Any, speed: Any) -> float:
    """The median of `output`, in watts or tonnes a day, over the rough figure."""
    rough = rough_power(ship.length, ship.breadth, draft, speed)
    if quantity == "fuel":
        rough = rough * fuel_per_day_t(1.0, 1.0, _G_KWH)
    return float(np.median(output / rough))


def times_off(ratio: float) -> float:
    return max(ratio, 1 / ratio)


def wrong_size(quantity: str, ratio: float, basis: str = "is usual for a hull of this size") -> str:
    times = f"{float(f'{times_off(ratio):.2g}'):,g}"
    return (
        f"the {quantity} is about {f'{times} times' if ratio > 1 else f'1/{times} of'} "
        f"what {basis}; check the units and the particulars"
    )
