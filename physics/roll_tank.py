"""A ship and her U-tube tank in the frequency domain (Lloyd 1989; Barbhan and Mayhoub).

Roll φ is positive starboard down, and the fluid's angle τ is positive port level up.
"""

from dataclasses import dataclass, replace
from math import pi, sqrt

import numpy as np

from .constants import GRAVITY, SEA_WATER, Floats


@dataclass(frozen=True)
class Tank:
    """Dimensions in metres: the w, wr, hd, hr, xt and rd of the literature."""

    spacing: float
    reservoir_width: float
    duct_height: float
    level: float
    length: float
    duct_below_axis: float
    damping_ratio: float
    top: float  # of the reservoirs, above the duct's axis
    density: float = SEA_WATER

    @property
    def q(self) -> float:
        """The free-surface moment, in kg·m."""
        return self.density * self.reservoir_width * self.spacing**2 * self.length / 2

    @property
    def inertia(self) -> float:
        duct = self.reservoir_width * self.spacing / (2 * self.duct_height)
        return self.q * (duct + self.level)

    @property
    def coupling_inertia(self) -> float:
        return self.q * (self.duct_below_axis + self.level)

    @property
    def stiffness(self) -> float:
        return self.q * GRAVITY

    @property
    def damping(self) -> float:
        return 2 * self.damping_ratio * sqrt(self.inertia * self.stiffness)

    @property
    def frequency(self) -> float:
        return sqrt(self.stiffness / self.inertia)

    @property
    def period(self) -> float:
        return 2 * pi / self.frequency

    @property
    def mass(self) -> float:
        section = self.spacing * self.duct_height + 2 * self.level * self.reservoir_width
        return self.density * self.length * section

    def level_for(self, volume: float) -> float:
        return (volume / self.length - self.spacing * self.duct_height) / (2 * self.reservoir_width)

    @property
    def centre_above_duct(self) -> float:
        """Height of the still fluid's centre above the duct's axis."""
        return self.density * self.length * self.reservoir_width * self.level**2 / self.mass

    @property
    def greatest_angle(self) -> float:
        """The τ at which one reservoir empties to the duct, or the other fills."""
        travel = min(self.level - self.duct_height / 2, self.top - self.level)
        return max(2 * travel / self.spacing, 0.0)

    def moment_per_roll(self, frequency: float) -> float:
        """N·m on the ship for each radian of roll at a frequency."""
        return float(abs(self.reaction(np.array([frequency]))[0]))

    def reaction(self, frequencies: Floats) -> np.ndarray:
        """The complex stiffness that the tank takes from the ship."""
        w2 = frequencies**2
        own = self.stiffness - self.inertia * w2 + 1j * self.damping * frequencies
        return (self.stiffness - self.coupling_inertia * w2) ** 2 / own


@dataclass(frozen=True)
class RollingShip:
    """Mass in kg, and GM and period with the tank's fluid frozen."""

    mass: float
    gm: float
    period: float
    damping_ratio: float
    quadratic_damping: float = 0.0  # b2/A44, per radian

    @property
    def frequency(self) -> float:
        return 2 * pi / self.period

    @property
    def stiffness(self) -> float:
        return self.mass * GRAVITY * self.gm

    def gm_loss(self, tank: Tank) -> float:
        """Metres of GM that the tank's free surface takes."""
        return tank.q / self.mass

    @property
    def inertia(self) -> float:
        return self.stiffness / self.frequency**2


def natural_period(coefficient: float, breadth: float, gm: float) -> float:
    """T = 2 C B/√GM, in seconds."""
    return 2 * coefficient * breadth / sqrt(gm)


def gm_from_period(coefficient: float, breadth: float, period: float) -> float:
    return (2 * coefficient * breadth / period) ** 2


def magnification(ship: RollingShip, tank: Tank | None, frequencies: Floats) -> Floats:
    """Roll amplitude over M/c44, for small angles."""
    ratio = frequencies / ship.frequency
    bare = 1 - ratio**2 + 2j * ship.damping_ratio * ratio
    return 1 / np.abs(bare if tank is None else bare - tank.reaction(frequencies) / ship.stiffness)


def peak_magnification(ship: RollingShip, tank: Tank | None) -> float:
    """The greatest response at any frequency."""
    return float(magnification(ship, tank, ship.frequency * np.linspace(0, 2.5, 1251)).max())


def best_level(ship: RollingShip, tank: Tank, least_gm: float) -> float | None:
    """The level that rolls her least, or None if the tank is better drained.

    Levels near half full leave the fluid most room, so one further off must be clearly better.
    """
    if ship.gm - ship.gm_loss(tank) < least_gm:
        return None
    floor = tank.duct_height / 2
    levels = floor + (tank.top - floor) * np.linspace(0.25, 0.75, 11)
    peaks = np.array([peak_magnification(ship, replace(tank, level=level)) for level in levels])
    if peaks.min() > 0.9 * peak_magnification(ship, None):
        return None
    as_good = levels[peaks <= 1.05 * peaks.min()]
    return float(as_good[np.argmin(np.abs(as_good - levels.mean()))])
