"""Roll in a sea: strip theory's moment, on the ship's own period and damping, with its tank."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import erf, inf, pi, sqrt

import numpy as np

from ..constants import Complexes, Floats
from ..roll_tank import RollingShip, Tank
from .dispersion import encounter, wave_number
from .sea import SeaPart
from .table import MotionTable, weights_between

# Resonance is much sharper than the moment that drives it, so it is summed on a finer grid.
_ANGLES, _FREQUENCIES = np.linspace(0, pi, 25), 130
_RATES = np.array([0.0, 0.03, 0.1, 0.3])  # of roll, RMS, over the natural frequency
_LINEARISED = sqrt(8 / pi)  # Gaussian rolling feels this much of the quadratic damping

_erf = np.vectorize(erf, otypes=[float])


def resistance_to_roll(
    ship: RollingShip, tank: Tank | None, met: Floats
) -> tuple[Complexes, Complexes]:
    """Moment over roll, as a share of the ship's stiffness; and the fluid's angle over roll."""
    ratio = met / ship.frequency
    own = 1 - ratio**2 + 2j * ship.damping_ratio * ratio
    if tank is None:
        return own, 0 * own
    coupling = tank.stiffness - met**2 * tank.coupling_inertia
    fluid = -coupling / (tank.stiffness - met**2 * tank.inertia + 1j * met * tank.damping)
    return own + coupling * fluid / ship.stiffness, fluid


def more_damping(ship: RollingShip, met: Floats, rate: Floats | float) -> Complexes:
    """What the quadratic damping adds to that, in irregular rolling of an RMS rate."""
    return 1j * met * _LINEARISED * ship.quadratic_damping * rate / ship.frequency**2


@dataclass(frozen=True, eq=False)
class Rolling:
    """A ship in a sea, at each of some speeds (rows) and headings (columns).

    The headings are measured as the sea's directions are. GM is with the tank's fluid frozen.
    """

    table: MotionTable
    ship: RollingShip
    draft: float
    sea: Sequence[SeaPart]
    speeds: Floats
    headings: Floats
    depth: float = inf

    def rms(self, tank: Tank | None) -> Floats:
        """In radians. The significant amplitude is twice this.

        A tank whose fluid reaches its stops is counted only for the time that it does not.
        """
        if tank is None:
            return self._frozen[0]
        free, _, fluid = self._settled(tank)
        share = _erf(tank.greatest_angle / (sqrt(2) * np.maximum(fluid, 1e-9)))
        return share * free + (1 - share) * self._frozen[0]

    @cached_property
    def _frozen(self) -> Floats:
        return self._settled(None)

    def _settled(self, tank: Tank | None) -> Floats:
        """The RMS of roll, its rate and the fluid, with the damping that such rolling has."""
        ship, met, rates = self.ship, self._met, _RATES * self.ship.frequency
        resisting, fluid = resistance_to_roll(ship, tank, met)
        real, per_rate = resisting.real**2, more_damping(ship, met, 1.0).imag
        measures = np.array([np.ones_like(met), met**2, abs(fluid) ** 2]) * self._driving
        found = np.sqrt(
            [
                self._summed(measures / (real + (resisting.imag + rate * per_rate) ** 2))
                for rate in rates
            ]
        )
        # The rate that is found falls as the rate that was assumed rises: take where they cross.
        over = found[:, 1] - rates[:, None, None]
        below = ((over > 0).sum(axis=0) - 1).clip(0, len(rates) - 2)[None]
        low, high = (np.take_along_axis(over, below + n, 0) for n in (0, 1))
        share = (low / np.maximum(low - high, 1e-12)).clip(0, 1)[0]
        low, high = (np.take_along_axis(found, below[:, None] + n, 0)[0] for n in (0, 1))
        return low ** (1 - share) * high**share

    def _summed(self, squares: Floats) -> Floats:
        """Over the frequencies and the directions of every part."""
        total = np.zeros((len(squares), len(self.speeds), len(self.headings)))
        for energies, shares in self._parts:
            total += squares @ energies @ shares.T
        return total

    @cached_property
    def _parts(self) -> list[tuple[Floats, Floats]]:
        return [(p.energies(self._frequencies), p.shares(self.headings, _ANGLES)) for p in self.sea]

    @cached_property
    def _frequencies(self) -> Floats:
        return np.geomspace(self.table.frequencies[0], self.table.frequencies[-1], _FREQUENCIES)

    @cached_property
    def _met(self) -> Floats:
        k = wave_number(self._frequencies, self.depth)
        return abs(encounter(self._frequencies, k, self.speeds[:, None, None], _ANGLES[:, None]))

    @cached_property
    def _driving(self) -> Floats:
        """The square of the heel that each wave's moment would hold, for a metre of amplitude."""
        table, gm = self.table, self.ship.gm
        near = table.around(self.draft, self.depth)
        squares = sum(share * abs(each.lever / gm + each.per_gm) ** 2 for share, _, each in near)
        by_speed = np.tensordot(weights_between(table.speeds, self.speeds), squares, 1)
        by_angle = weights_between(table.angles, _ANGLES) @ by_speed
        fine = by_angle @ weights_between(table.frequencies, self._frequencies).T
        return fine * wave_number(self._frequencies, self.depth) ** 2
