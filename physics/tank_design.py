"""Design a U-tube tank by evolutionary search (Barbhan and Mayhoub, sections 3 to 5)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import differential_evolution

from .constants import GRAVITY, Floats
from .roll_tank import RollingShip, Tank

GENERATIONS = 300
_BINDING = 0.01


@dataclass(frozen=True)
class Brief:
    """The ship, and what the yard allows: metres, radians, and shares of her GM and mass."""

    ship: RollingShip
    breadth: float
    depth: float
    kg: float
    gm_loss_share: float
    gm_to_spare: float  # before an IMO criterion fails
    mass_share: float
    height: float
    length: float
    fluid_angle: float  # that the fluid must be free to reach
    damping_ratio: float

    def bounds(self) -> list[tuple[float, float]]:
        """Of w, wr, hr, xt and rd."""
        return [
            (0.2 * self.breadth, self.breadth),
            (0.01 * self.breadth, 0.3 * self.breadth),
            (0.02 * self.height, self.height / 2),
            (0.01 * self.length, self.length),
            (0.0, self.kg),
        ]

    def tuned(self, choice: Floats) -> Tank:
        """The tank whose duct tunes it to the ship, with equal travel up and down."""
        w, wr, hr, xt, rd = choice.tolist()
        hd = wr * w / (2 * max(GRAVITY / self.ship.frequency**2 - hr, 1e-3))
        return Tank(w, wr, hd, hr, xt, rd, self.damping_ratio, 2 * hr - hd / 2)

    def slack(self, tank: Tank) -> dict[str, float]:
        """Room left under each constraint, as a share; negative where it is broken."""
        ship, loss = self.ship, self.ship.gm_loss(tank)
        axis, half_duct = self.kg - tank.duct_below_axis, tank.duct_height / 2
        travel = tank.level - half_duct
        return {
            "tuning": 0.02 - abs(tank.frequency / ship.frequency - 1),
            "fluid travel": 2 * travel / tank.spacing / self.fluid_angle - 1,
            "fluid below G": (tank.duct_below_axis - tank.centre_above_duct) / self.depth,
            "breadth": 1 - (tank.spacing + tank.reservoir_width) / self.breadth,
            "GM loss": 1 - loss / (self.gm_loss_share * ship.gm),
            "IMO criteria": (self.gm_to_spare - loss) / ship.gm,
            "fluid mass": 1 - tank.mass / (self.mass_share * ship.mass),
            "height": 1 - (tank.top + half_duct) / self.height,
            "length": 1 - tank.length / self.length,
            "above the keel": (axis - half_duct) / self.depth,
            "below the deck": 1 - (axis + tank.top) / self.depth,
        }

    def merit(self, tank: Tank) -> float:
        """The tank's moment per unit of roll at resonance, over the ship's own stiffness."""
        return tank.moment_per_roll(self.ship.frequency) / self.ship.stiffness


@dataclass(frozen=True)
class Design:
    """The best tank found. It fits only if nothing is `broken`."""

    tank: Tank
    binding: list[str]
    broken: list[str]


def design_tank(brief: Brief, seed: int, progress: Callable[[], None] = lambda: None) -> Design:
    """Maximise the moment per unit of roll; `progress` is called after each generation."""

    def cost(choice: Floats) -> float:
        tank = brief.tuned(choice)
        # A little is kept in hand, so that the tank still fits when rounded to millimetres.
        shortfall = sum(max(0.001 - room, 0) for room in brief.slack(tank).values())
        return shortfall if shortfall else -brief.merit(tank)

    found = differential_evolution(
        cost,
        brief.bounds(),
        rng=np.random.default_rng(seed),
        maxiter=GENERATIONS,
        tol=1e-5,
        polish=False,
        callback=lambda intermediate_result: progress(),
    )
    tank = brief.tuned(found.x)
    slack = brief.slack(tank)
    return Design(
        tank,
        binding=[name for name, room in slack.items() if 0 <= room < _BINDING],
        broken=[name for name, room in slack.items() if room < 0],
    )
