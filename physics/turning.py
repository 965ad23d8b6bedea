"""Steady heel in a turn: tan φ = lean × (KG − T/2)/GM, outward, where lean = V r/g.

It holds for a displacement hull. Rudder and thrusters shift it by a factor that is her own.
"""

from math import atan, sqrt

import numpy as np

from .constants import GRAVITY, Floats


def lean(speed: float, rate: float) -> float:
    """The outward pull in g, positive to starboard, from m/s and rad/s to starboard."""
    return -speed * rate / GRAVITY


def heel_in_turn(lean: float, kg: float, draft: float, gm: float) -> float:
    """Radians, with the sign of `lean`."""
    return atan(lean * max(kg - draft / 2, 0.0) / gm)


def gm_from_slope(slope: float, km: float, draft: float) -> float:
    """GM from the slope of tan φ against lean. KG is KM − GM, so no KG is needed."""
    return (km - draft / 2) / (1 + slope)


def heel_slope(
    leans: Floats, heels: Floats, headings: Floats, independent: float
) -> tuple[float, float]:
    """The slope of tan φ against lean and its standard error, from so many independent samples.

    A list, and a wind heel that swings round with her heading, are fitted too and left out.
    """
    others = np.column_stack([np.ones(len(leans)), np.sin(headings), np.cos(headings)])
    both = np.column_stack([leans, np.tan(heels)])
    x, y = (both - others @ np.linalg.lstsq(others, both, rcond=None)[0]).T
    spread = float(x @ x)
    if spread < 1e-12 or independent <= 4:
        return 0.0, np.inf
    slope = float(x @ y) / spread
    return slope, sqrt(float(np.sum((y - slope * x) ** 2)) / (independent - 4) / spread)
