"""What each leg burns: by the ship's own curve, or else by the formulas."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...physics.resistance import CalmWater, total_resistance
from ..power.expected import Expected, expected_power, is_shallow
from ..ship import Ship
from .planning import LegResult, Planning

_DAY = 86_400.0
_SHALLOW = "the water is shallow, and the addition for that is rough"


@dataclass(frozen=True)
class LegBurn:
    """A leg as it is planned, all of it at its least `depth`, which overstates the fuel."""

    ship: Ship
    draft: float
    depth: float | None
    speed: float
    duration: float

    @cached_property
    def expected(self) -> Expected:
        return expected_power(self.ship, self.draft, self.speed, self.depth)

    @property
    def tonnes(self) -> float | None:
        a_day = self.expected.fuel_t_day
        return None if a_day is None else a_day * self.duration / _DAY

    @property
    def range_t(self) -> tuple[float, float]:
        below, above = self.expected.interval
        return (self.tonnes or 0.0) * (1 + below), (self.tonnes or 0.0) * (1 + above)

    @property
    def doubts(self) -> list[str]:
        """A learnt curve speaks of shallow water itself."""
        if not self.duration:
            return []
        by_formulas = self.expected.source == "formula"
        shallow = by_formulas and is_shallow(self.ship, self.draft, self.speed, self.depth)
        return [*self.expected.doubts, *[_SHALLOW] * shallow]

    def rate(self, speed: float) -> float:
        """At another speed. Where the tonnes are not known, the power stands for them."""
        found = expected_power(self.ship, self.draft, speed, self.depth)
        if (rate := found.fuel_t_day or found.power) is not None:
            return rate
        return total_resistance(self._hull, self.ship.topsides, speed, self.depth).effective_power

    @cached_property
    def _hull(self) -> CalmWater:
        return self.ship.calm_water(self.draft)


def burns_of(ship: Ship, planning: Planning, results: Sequence[LegResult]) -> list[LegBurn]:
    draft, burns = planning.ship.form.draft, []
    for reach, result in zip(planning.fairway.reaches, results, strict=True):
        depth = min((each.depth for each in result.bottoms if each.depth is not None), default=None)
        depth = None if depth is None else max(depth + (result.tide or 0.0), 1.1 * draft)
        burns.append(LegBurn(ship, draft, depth, reach.speed, result.leaves - result.enters))
    return burns


def total_t(burns: Sequence[LegBurn]) -> float | None:
    tonnes = [burn.tonnes for burn in burns]
    return None if None in tonnes else sum(each or 0.0 for each in tonnes)


def total_range_t(burns: Sequence[LegBurn]) -> tuple[float, float]:
    """One curve errs the same way on every leg, so the legs' errors do not cancel."""
    return sum(burn.range_t[0] for burn in burns), sum(burn.range_t[1] for burn in burns)
