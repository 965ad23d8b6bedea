"""The virtual bottom and heave under acceleration (Mohamad 2017).

The paper passes all the water under the keel. Here it passes the sides too, which gives the
paper's model back when the channel is as wide as a box-shaped ship. Sinkage is in metres and
positive down; `depth` is the channel's mean depth, and speeds are through the water in m/s.
"""

from dataclasses import dataclass
from math import asin, cos, inf, pi, sin, sqrt

from .constants import GRAVITY
from .form import Form


def critical_speed(depth: float, blockage: float) -> float:
    """Speed at which the sinkage and the virtual bottom meet (Schijf 1949)."""
    return (2 * sin(asin(1 - blockage) / 3)) ** 1.5 * sqrt(GRAVITY * depth)


def equilibria(depth: float, blockage: float, speed: float) -> tuple[float, float]:
    """The stable sinkage and the unstable one, the virtual bottom.

    They solve u³ − (1 − S + F²/2) u² + F²/2 = 0 with u = 1 − S − s/depth. From the critical
    speed on there are none, and both stay where they met.
    """
    free = 1 - blockage
    half_f2 = speed * speed / (2 * GRAVITY * depth)
    third = (free + half_f2) / 3
    ratio = half_f2 / (4 * third**3)
    if ratio >= 1 or half_f2 >= 0.5:
        met = depth * (free - 2 * sin(asin(free) / 3))
        return met, met
    angle = 2 * asin(sqrt(ratio)) / 3
    stable = depth * (free - third * (1 + 2 * cos(angle)))
    unstable = depth * (free - third * (1 + 2 * cos(angle - 2 * pi / 3)))
    return (stable if stable > 0 else 0.0), unstable


def potential(depth: float, blockage: float, speed: float, sinkage: float) -> float:
    """Energy per unit of waterplane area and density, in m³/s², while water still passes."""
    free = 1 - blockage
    narrowing = depth * (1 / (free - sinkage / depth) - 1 / free)
    return GRAVITY * sinkage**2 / 2 - speed**2 / 2 * (narrowing - sinkage)


def heave_draft(form: Form, added_mass_ratio: float) -> float:
    """Te: the mass that heaves, as a depth of water over her waterplane."""
    return (1 + added_mass_ratio) * form.draft * form.block / form.waterplane


def heave_frequency(
    depth: float, blockage: float, speed: float, sinkage: float, heave_draft: float
) -> float:
    """Radians a second about the stable sinkage; zero at the critical speed."""
    stiffness = GRAVITY - speed * speed / (depth * (1 - blockage - sinkage / depth) ** 3)
    return sqrt(stiffness / heave_draft) if stiffness > 0 else 0.0


def overshoot(sinkage: float, speed: float, acceleration: float, frequency: float) -> float:
    """Amplitude of the heave left when an acceleration ends: ṡ1/ω, with s1 as the square of speed.

    The paper's eqs. 15 and 17 multiply by the duration where they should divide.
    """
    if speed <= 0 or acceleration <= 0:
        return 0.0
    return 2 * sinkage * acceleration / (speed * frequency) if frequency else inf


def energy_ratio(depth: float, blockage: float, speed: float, amplitude: float) -> float:
    """The share of the barrier to the virtual bottom that a heave uses; 1 once it is reached."""
    stable, unstable = equilibria(depth, blockage, speed)
    if stable + amplitude >= unstable:
        return 1.0
    if amplitude == 0 or 1 - blockage - unstable / depth < 1e-9:
        return 0.0
    floor, reached, barrier = (
        potential(depth, blockage, speed, s) for s in (stable, stable + amplitude, unstable)
    )
    return min(max((reached - floor) / (barrier - floor), 0.0), 1.0) if barrier > floor else 1.0


@dataclass(frozen=True)
class Spurt:
    """An even acceleration from one speed to another, below the critical speed."""

    depth: float
    blockage: float
    heave_draft: float
    start_speed: float
    end_speed: float
    duration: float

    def heave(self, time: float) -> float:
        """Sinkage at a time from the start: the paper's eq. 9, then its eq. 17 as corrected.

        Like the paper, the second part leaves out the small ripple that the first has built up.
        """
        acceleration = (self.end_speed - self.start_speed) / self.duration
        final = equilibria(self.depth, self.blockage, self.end_speed)[0]
        omega = heave_frequency(self.depth, self.blockage, self.end_speed, final, self.heave_draft)
        if time >= self.duration:
            amplitude = overshoot(final, self.end_speed, acceleration, omega)
            return final + amplitude * sin(omega * (time - self.duration))
        steady = equilibria(self.depth, self.blockage, self.start_speed + acceleration * time)[0]
        curvature = 2 * final * (acceleration / self.end_speed) ** 2
        return steady - curvature / omega**2 * (1 - cos(omega * time))
