"""Physical constants, unit factors and the array types."""

from math import pi

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complexfloating]
Indices = NDArray[np.intp]

GRAVITY = 9.81  # m/s²
SEA_WATER = 1025.0  # kg/m³
SEA_WATER_T = SEA_WATER / 1000  # t/m³
AIR = 1.225  # kg/m³
MILE = 1852.0  # m
KNOT = MILE / 3600  # m/s
FOOT = 0.3048  # m
DEGREE = pi / 180  # rad
