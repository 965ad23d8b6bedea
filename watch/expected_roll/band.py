"""How a predicted RMS of roll is given to the crew: as a band, in the measures of the sea."""

from math import log, sqrt

import numpy as np

from ...physics.constants import DEGREE

# Half the damping changes roll by 35 %, a fifth more GM by 27 %, a narrower spread by 20 %, and a
# second more of wave period by 15 %. As independent factors, they come to 1.56.
BAND = 1.6
SIGNIFICANT = 2.0  # the mean of the highest third of the amplitudes, over the RMS
TRIFLING = 2.0 * DEGREE / SIGNIFICANT  # RMS; wind and the helm alone give as much
MINUTES = 20  # over which an RMS scatters by about 10 %


def greatest_over_significant(period: float) -> float:
    """The expected greatest of those minutes' Rayleigh amplitudes (Longuet-Higgins 1952)."""
    root = sqrt(2 * log(60 * MINUTES / min(period, 60.0)))
    return (root + np.euler_gamma / root) / SIGNIFICANT


def band_deg(rms: float, times: float = 1.0) -> list[float]:
    """The least and the most of the significant amplitude, or of some multiple of it."""
    middle = times * SIGNIFICANT * rms / DEGREE
    return [min(round(end, 1), 90.0) for end in (middle / BAND, middle * BAND)]
