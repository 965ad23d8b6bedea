"""The exponential law of resistance for bulk carriers (Hawa and Haider 2017)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp

import numpy as np

from .constants import KNOT

DEADWEIGHTS_T = (82_000, 87_000, 92_500, 115_000)
_A_KN = (74.2634, 83.2916, 84.2459, 106.2241)
_B_PER_KNOT = (0.170868, 0.166988, 0.168087, 0.161624)

Points = Sequence[tuple[float, float]]  # knots, kN


@dataclass(frozen=True)
class Law:
    """R = a e^(b V) in kN and knots, valid between two speeds in knots at one draft in metres."""

    name: str
    a: float
    b: float
    slowest: float
    fastest: float
    draft: float

    def resistance(self, speed: float) -> float:
        """Newtons at a speed in m/s."""
        return 1000 * self.a * exp(self.b * speed / KNOT)


def bulk_carrier_law(deadweight_t: float, laden_draft: float) -> Law | None:
    """The paper's law, between its four ships by deadweight; None outside them."""
    if not DEADWEIGHTS_T[0] <= deadweight_t <= DEADWEIGHTS_T[-1]:
        return None
    a, b = (float(np.interp(deadweight_t, DEADWEIGHTS_T, c)) for c in (_A_KN, _B_PER_KNOT))
    return Law("Hawa-Haider", a, b, 10.0, 16.0, laden_draft)


def trial_law(points: Points, draft: float) -> Law:
    """The law through a ship's own trials, by least squares on ln R, which halves the error."""
    speeds, resistances = np.array(points).T
    b, ln_a = np.polyfit(speeds, np.log(resistances), 1).tolist()
    return Law("trial fit", exp(ln_a), b, float(speeds.min()), float(speeds.max()), draft)
