"""Roll and the tank's fluid in the time domain."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, sin

import numpy as np

from .constants import Floats
from .roll_tank import RollingShip, Tank

Lever = Callable[[float], float]
STEPS_PER_PERIOD = 40


@dataclass(frozen=True, slots=True)
class RollState:
    """φ, τ and their rates."""

    roll: float = 0.0
    roll_rate: float = 0.0
    fluid: float = 0.0
    fluid_rate: float = 0.0


def integrate(
    ship: RollingShip,
    tank: Tank | None,
    lever: Lever,
    state: RollState,
    step: float,
    slopes: list[float],
    gm_changes: list[float] | None = None,
) -> tuple[list[float], list[float], RollState]:
    """Runge–Kutta steps of the coupled equations; returns φ and τ after each, and the end state.

    `lever` is GZ with the fluid frozen. `slopes` (the wave moment over c44) and `gm_changes`
    are given at every half step, both ends included. The fluid stops dead at saturation.
    """
    a44, gm, omega2 = ship.inertia, ship.gm, ship.frequency**2
    linear, quadratic = 2 * ship.damping_ratio * ship.frequency, ship.quadratic_damping
    a = coupling = b = c = limit = 0.0
    if tank is not None:
        a, coupling = tank.inertia / a44, tank.coupling_inertia / a44
        b, c, limit = tank.damping / a44, tank.stiffness / a44, tank.greatest_angle
    determinant = a - coupling * coupling
    changes = gm_changes or [0.0] * len(slopes)

    def rates(i: int, phi: float, p: float, tau: float, q: float) -> tuple[float, float]:
        righting = (lever(phi) + changes[i] * sin(phi)) / gm
        on_ship = omega2 * (slopes[i] - righting) - (linear + quadratic * abs(p)) * p - c * tau
        if not limit:
            return on_ship, 0.0
        on_fluid = -b * q - c * (tau + phi)
        fluid = (on_fluid - coupling * on_ship) / determinant
        if abs(tau) >= limit and fluid * tau > 0 and q * tau >= 0:
            return on_ship, 0.0
        return on_ship - coupling * fluid, fluid

    phi, p, tau, q = state.roll, state.roll_rate, state.fluid, state.fluid_rate
    if not limit:
        tau = q = 0.0
    rolls, fluids, half = [], [], step / 2
    for i in range(0, len(slopes) - 2, 2):
        p1, q1 = rates(i, phi, p, tau, q)
        u2, v2 = p + half * p1, q + half * q1
        p2, q2 = rates(i + 1, phi + half * p, u2, tau + half * q, v2)
        u3, v3 = p + half * p2, q + half * q2
        p3, q3 = rates(i + 1, phi + half * u2, u3, tau + half * v2, v3)
        u4, v4 = p + step * p3, q + step * q3
        p4, q4 = rates(i + 2, phi + step * u3, u4, tau + step * v3, v4)
        phi += step * (p + 2 * u2 + 2 * u3 + u4) / 6
        tau += step * (q + 2 * v2 + 2 * v3 + v4) / 6
        p += step * (p1 + 2 * p2 + 2 * p3 + p4) / 6
        q += step * (q1 + 2 * q2 + 2 * q3 + q4) / 6
        if abs(tau) > limit:
            # The fluid hands its angular momentum to the ship.
            tau, p, q = (limit if tau > 0 else -limit), p + coupling * q, 0.0
        if abs(phi) > np.pi / 2:  # on her beam ends, where the model and the ship both stop
            phi, p = (np.pi / 2 if phi > 0 else -np.pi / 2), 0.0
        rolls.append(phi)
        fluids.append(tau)
    return rolls, fluids, RollState(phi, p, tau, q)


def time_history(
    ship: RollingShip,
    tank: Tank | None,
    lever: Lever,
    duration: float,
    slope: Callable[[Floats], Floats] = np.zeros_like,
    start: float = 0.0,
) -> tuple[Floats, Floats, Floats]:
    """Time, φ and τ, from rest at a heel, under an effective wave slope given against time."""
    step = min(ship.period, tank.period if tank else ship.period) / (2 * STEPS_PER_PERIOD)
    times = np.arange(2 * ceil(duration / step) + 1) * step / 2
    settled = float(np.clip(-start, -tank.greatest_angle, tank.greatest_angle)) if tank else 0.0
    state = RollState(roll=start, fluid=settled)
    rolls, fluids, _ = integrate(ship, tank, lever, state, step, slope(times).tolist())
    return times[::2], np.array([start, *rolls]), np.array([settled, *fluids])


class DrivenTank:
    """The tank's fluid under a measured roll.

    It is integrated in σ = τ + (aτ4/aττ) φ, which needs no derivative of a noisy angle.
    """

    def __init__(self, tank: Tank, roll: float) -> None:
        self.tank = tank
        self._share = tank.coupling_inertia / tank.inertia
        self._friction, self._omega2 = tank.damping / tank.inertia, tank.frequency**2
        self._limit, self._step = tank.greatest_angle, tank.period / STEPS_PER_PERIOD
        self._roll = roll
        self.angle = min(max(-roll, -self._limit), self._limit)
        self._momentum = self._friction * self.angle

    def advance(self, roll: float, interval: float) -> None:
        """Follow the roll in a straight line to a new value, `interval` seconds on."""
        steps = ceil(interval / self._step)
        if steps < 1:
            return
        dt, change = interval / steps, (roll - self._roll) / steps
        omega2, drag, limit = self._omega2, self._friction * dt / 2, self._limit
        tau, momentum, phi = self.angle, self._momentum, self._roll
        for _ in range(steps):
            momentum -= omega2 * (tau + phi) * dt / 2
            tau = (tau * (1 - drag) + momentum * dt - self._share * change) / (1 + drag)
            phi += change
            if abs(tau) > limit:
                tau = limit if tau > 0 else -limit
                momentum = self._friction * tau + self._share * change / dt
            momentum -= omega2 * (tau + phi) * dt / 2
        self.angle, self._momentum, self._roll = tau, momentum, roll

    @property
    def moment(self) -> float:
        """N·m to starboard from the weight of the shifted fluid."""
        return -self.tank.stiffness * self.angle
