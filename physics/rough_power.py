"""The order of size of a hull's power, from its length, breadth and draft alone."""

from typing import Any

import numpy as np

from .constants import GRAVITY

_WATER_KG_M3, _EFFICIENCY = 1025.0, 0.65


def rough_power(length: float, breadth: float, draft: Any, speed: Any) -> Any:
    """Watts at the shaft, for metres and m/s. It is to catch a wrong unit, and for nothing else.

    The wetted area is Mumford's, for a block coefficient of 0.7. The coefficient of resistance is
    a round figure for friction, with a hump for waves about a Froude number of 0.5.
    """
    area = length * (0.7 * breadth + 1.7 * draft)
    froude = speed / np.sqrt(GRAVITY * length)
    hump = np.minimum(froude / 0.45, 1) ** 4 / np.maximum(froude / 0.5, 1) ** 1.5
    return 0.5 * _WATER_KG_M3 * area * speed**3 * (0.003 + 0.012 * hump) / _EFFICIENCY
