"""Roll in regular waves."""

from math import pi

import numpy as np

from ..constants import Floats
from ..roll_tank import RollingShip, Tank
from .rolling import resistance_to_roll

_LINEARISED = 8 / (3 * pi)  # steady rolling feels this much of the quadratic damping


def regular_roll(
    ship: RollingShip, tank: Tank | None, met: Floats, driving: Floats, slope: Floats
) -> tuple[Floats, Floats]:
    """Roll and the fluid's angle, each over the wave's slope.

    `driving` is the heel that the wave's moment would hold, over its slope. With a `slope` of
    zero, the waves are small and only the linear damping acts.
    """
    resisting, fluid = resistance_to_roll(ship, tank, abs(met))
    per_roll = 1j * _LINEARISED * ship.quadratic_damping * (met / ship.frequency) ** 2 * slope
    roll = driving / abs(resisting)
    for _ in range(30):
        roll = np.sqrt(roll * driving / abs(resisting + per_roll * roll))
    return roll, np.abs(roll * fluid)
