"""The mixed-integer programme: which piece each tank ends in, and where in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from ...physics.constants import Floats
from .limits import Margin
from .quiet import quietly
from .tanks import BallastTank, Masses, Piece, sums_of

# A count of nodes, and not a time, so that every machine gives the same answer.
_OPTIONS = {"mip_rel_gap": 0.005, "node_limit": 100}
_TRACE = 1e-4  # t


@dataclass(frozen=True, eq=False)
class Programme:
    """About the tanks' masses `now`, at which the margins were found.

    Each piece has two unknowns: whether its tank ends in it, and how far along it. A tank that
    ends in none of its pieces is left as it was at the start.
    """

    tanks: Sequence[BallastTank]
    now: Masses

    def least_water(
        self, margins: Sequence[Margin], fuss: float | None, surface_cost: float
    ) -> dict[str, float]:
        """`fuss` is the tonnes that it is worth to leave one more tank alone, or not slack.

        With None, a tank may be partly in several pieces: a quick first guess.
        """
        first, more = self._steps[:, :, 0]
        per_tank = np.array([1.0 + piece.slack for piece in self._pieces])
        water = np.r_[abs(first) + (fuss or 0.0) * per_tank, abs(first + more) - abs(first)]
        gained = np.cumsum(self._steps[:, :, 4], axis=0).clip(0)  # at each piece's two ends
        water += surface_cost * np.r_[gained[0], gained[1] - gained[0]]
        chosen, _ = self._solved(margins, water, whole=fuss is not None)
        changes = self._owners @ (chosen * np.r_[first, more]).reshape(2, -1).sum(axis=0)
        pairs = zip(self.tanks, changes.tolist(), strict=True)
        return {tank.id: tank.mass + change for tank, change in pairs if abs(change) > _TRACE}

    def can_keep(self, margins: Sequence[Margin]) -> bool:
        nothing = np.zeros(2 * len(self._pieces))
        return all(
            self._solved(margins, nothing, whole)[1].max(initial=0) < _TRACE
            for whole in (False, True)
        )

    @quietly()
    def _solved(
        self, margins: Sequence[Margin], costs: Floats, whole: bool
    ) -> tuple[Floats, Floats]:
        """The unknowns; and how far each margin is missed, in tonnes of its best tank."""
        margins, count = [m for m in margins if np.isfinite(m.value)], len(self._pieces)
        effects, needs = np.zeros((len(margins), 2 * count)), np.zeros(len(margins))
        for row, margin in enumerate(margins):
            effects[row], needs[row] = self._row(margin)
        spare, unit = np.zeros((count, len(margins))), np.eye(count)
        one_piece = np.pad(self._owners, ((0, 0), (0, count + len(margins))))
        found = milp(
            np.r_[costs, [margin.cost for margin in margins]],
            constraints=[
                LinearConstraint(np.c_[effects, np.eye(len(margins))], lb=needs),  # pyright: ignore[reportArgumentType]
                LinearConstraint(np.c_[-unit, unit, spare], ub=0),
                LinearConstraint(one_piece, ub=1),
            ],
            integrality=np.r_[np.full(count, whole), np.zeros(count + len(margins))],
            bounds=Bounds(0, np.r_[np.ones(2 * count), np.full(len(margins), np.inf)]),  # pyright: ignore[reportArgumentType]
            options=_OPTIONS,
        )
        if found.x is None:  # to change nothing is always allowed
            return np.zeros(2 * count), np.maximum(needs, 0)
        return found.x[: 2 * count], found.x[2 * count :]

    def _row(self, margin: Margin) -> tuple[Floats, float]:
        """What each unknown adds to the margin, and what they must add together."""
        if margin.by_tank is None:
            slopes = np.tile(margin.slope, (len(self.tanks), 1))  # pyright: ignore[reportArgumentType, reportCallIssue]
        else:
            slopes = np.outer([margin.by_tank.get(t.id, 0.0) for t in self.tanks], np.eye(5)[0])
        effects = (self._steps * (self._owners.T @ slopes)).sum(axis=2)
        need = margin.spare - margin.value + (self._so_far * slopes).sum()
        tonnes = self._steps[1, :, 0]
        per_tonne = abs(effects[1] * (tonnes > 0) / np.maximum(tonnes, _TRACE)).max(initial=0)
        return effects.ravel() / (per_tonne or 1.0), need / (per_tonne or 1.0)

    @cached_property
    def _pieces(self) -> list[Piece]:
        return [piece for t in self.tanks for piece in t.pieces(self.now.get(t.id, t.mass))]

    @cached_property
    def _owners(self) -> Floats:
        return np.array([[p.tank is tank for p in self._pieces] for tank in self.tanks], float)

    @cached_property
    def _steps(self) -> Floats:
        """In the five sums: from the start to each piece's low end, and on to its high end."""
        first = [piece.low - sums_of(piece.tank.start.weight) for piece in self._pieces]
        return np.array([first, [piece.high - piece.low for piece in self._pieces]])

    @cached_property
    def _so_far(self) -> Floats:
        lines = (t.line(self.now[t.id]) if t.id in self.now else t.start for t in self.tanks)
        starts = [sums_of(tank.start.weight) for tank in self.tanks]
        return np.array([sums_of(line.weight) for line in lines]) - np.array(starts)
