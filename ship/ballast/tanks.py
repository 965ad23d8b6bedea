"""A ballast tank with more or less water in it, and the condition that follows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...config.loading.items import Item
from ...physics.constants import Floats
from ...physics.loading.spaces import PRESSED_UP, Space
from ...physics.loading.weights import Weight
from ..loading.condition import LoadingCondition, from_lines, work_out
from ..loading.lines import Attitude, Line, space_line

_CLEAR = 0.005  # of its capacity: a plan keeps so far from where the free surface ends
_KNOTS = (0.1, 0.35, 0.65)  # of its capacity

Masses = Mapping[str, float]  # the tonnes in each tank that is changed


def sums_of(weight: Weight) -> Floats:
    """The mass, its three moments and the free surface's. Stability depends on no more."""
    moments = (weight.mass_t * arm for arm in (weight.x, weight.y, weight.z))
    return np.array([weight.mass_t, *moments, weight.free_surface_tm])


@dataclass(frozen=True, eq=False)
class Piece:
    """A range of a tank's filling, over which its sums are taken to be linear."""

    tank: "BallastTank"
    low: Floats
    high: Floats
    slack: bool


@dataclass(frozen=True, eq=False)
class BallastTank:
    """What is let in has the density of the sea, and mixes with what is there."""

    space: Space
    start: Line
    sea: float  # t/m³

    @property
    def id(self) -> str:
        return self.space.id

    @property
    def mass(self) -> float:
        return self.start.weight.mass_t

    @property
    def density(self) -> float:
        return self.start.density_t or self.sea

    @cached_property
    def arm(self) -> float:
        """To starboard, when it is full."""
        return self.space.table.centre_at(self.space.capacity)[1]

    @cached_property
    def most(self) -> float:
        return max(self.mass_at(1.0), self.mass)

    def mass_at(self, share: float) -> float:
        more = share * self.space.capacity - self.mass / self.density
        return max(self.mass + more * (self.sea if more > 0 else self.density), 0.0)

    def volume_of(self, mass: float) -> float:
        return min(mass, self.mass) / self.density + max(mass - self.mass, 0.0) / self.sea

    def item(self, mass: float) -> Item:
        density = mass / self.volume_of(mass) if mass else self.density
        return self.start.item.holding(mass_t=mass, density_t_m3=round(density, 6))

    def line(self, mass: float, slack: bool | None = None) -> Line:
        return space_line(self.item(mass), self.space, "ballast", Attitude(), slack)

    def pieces(self, knot: float) -> Iterator[Piece]:
        """Empty, slack and pressed up. They are exact at the start, and at the `knot`."""
        top, pressed = (self.mass_at(PRESSED_UP + side * _CLEAR) for side in (-1, 1))
        ranges = (
            (False, 0.0, 0.0),
            (True, min(self.mass_at(_CLEAR), self.mass or np.inf), top),
            (False, pressed, self.most),
        )
        inner = {*map(self.mass_at, _KNOTS), self.mass, knot}
        for slack, low, high in ranges:
            knots = [low, *sorted(each for each in inner if low < each < high), high]
            sums = [sums_of(self.line(mass, slack).weight) for mass in knots]
            yield from (Piece(self, *ends, slack) for ends in pairwise(sums))


@dataclass(frozen=True, eq=False)
class Ballasting:
    """A condition, and the tanks of it that may be changed."""

    start: LoadingCondition
    tanks: Mapping[str, BallastTank]

    @classmethod
    def of(cls, start: LoadingCondition, spaces: list[Space]) -> "Ballasting":
        lines = {line.item.id: line for line in start.lines if line.item.kind == "tank"}
        sea = start.manifest.density_t
        return cls(start, {s.id: BallastTank(s, lines[s.id], sea) for s in spaces})

    def without(self, ids: set[str]) -> "Ballasting":
        return replace(self, tanks={id: t for id, t in self.tanks.items() if id not in ids})

    def moved(self, masses: Masses) -> float:
        return sum(abs(mass - self.tanks[id].mass) for id, mass in masses.items())

    def holding(self, masses: Masses) -> LoadingCondition:
        """Quickly: the other lines are not weighed again."""
        start = self.start
        changed = {self.tanks[id].start.item.key: self.tanks[id].line(masses[id]) for id in masses}
        lines = [changed.get(line.item.key, line) for line in start.lines]
        return from_lines(start.ship, start.manifest, lines, start.lying)

    def worked_out(self, masses: Masses) -> LoadingCondition:
        """As if it had been entered. The other tanks hold what they did, whatever the new trim."""
        start = self.start
        changed = (self.tanks[id].item(mass) for id, mass in masses.items())
        others = map(start.lying.pinned, start.manifest.items)
        items = {item.key: item for item in (*others, *changed)}
        return work_out(start.ship, replace(start.manifest, items=(*items.values(),), places=()))
