"""Solve the programme about each new answer, until it settles."""

from dataclasses import dataclass, replace
from math import floor, log10, sin

from ...physics.tables import OutsideTable
from ..loading.condition import LoadingCondition
from .bending import Bending
from .limits import AIM, TARGET, Margin, margins_about
from .programme import Programme
from .tanks import Ballasting, Masses
from .wanted import Wanted

_ROUNDS = 12
_MOST_CAUTION = 5.0  # times what a margin has to spare
_TRIFLE = 0.04  # of all the water, or of its tank
_MUCH_SOFTER = 0.1  # of GM, taken by more free surface
_SHORT_LEVER = 0.15  # of the breadth
_FUSS = 0.005  # of all the water, for each tank that is touched; and again if it is left slack
_SETTLED = 0.01  # of all the water


@dataclass(frozen=True, eq=False)
class Attempt:
    masses: Masses
    worked: LoadingCondition
    margins: list[Margin]

    @property
    def broken(self) -> list[Margin]:
        return [margin for margin in self.margins if margin.is_broken]


def places_for(start: LoadingCondition) -> int:
    """The decimals of a tonne that a plan gives: 0.1 t from 10,000 t of ship."""
    return max(5 - floor(log10(start.total.mass_t)), 1)


class Search:
    """`surface_cost` is in tonnes, for each t·m of free surface that a tank gains."""

    def __init__(self, ballasting: Ballasting, wanted: Wanted, surface_cost: float = 0.0) -> None:
        self._surface_cost = surface_cost
        self._ballasting, self._wanted = ballasting, wanted
        self._bending = Bending(ballasting, wanted.service)

    def best(self) -> Attempt:
        """The least water that keeps every margin; or else the nearest to it."""
        now, every = self._attempt({}), set(self._ballasting.tanks)
        if not every or all(margin.value >= 0 for margin in now.margins if margin.cost >= AIM):
            return now
        best = self._settled(self._next(now, every, whole=False), every)
        if best.broken:
            return best if now.broken else now
        return self._without_softening(self._pruned(best))

    def _without_softening(self, best: Attempt) -> Attempt:
        """With less GM, less water gives a list. Free surface must never pay in that way."""
        start, heel = self._ballasting.start, self._wanted.heel
        added = best.worked.total.free_surface_tm - start.total.free_surface_tm
        much = _MUCH_SOFTER * start.assessment.stability.gm * start.total.mass_t
        if self._surface_cost or not heel or added <= max(much, 0):
            return best
        cost = abs(sin(heel)) / (_SHORT_LEVER * start.ship.breadth)
        stiffer = Search(self._ballasting, self._wanted, cost).best()
        return best if stiffer.broken else stiffer

    def _settled(self, now: Attempt, among: set[str]) -> Attempt:
        """Choosing among all the tanks is the slow part, so a choice stands while it serves."""
        tanks, kept, caution = among, None, 1.0
        for _ in range(_ROUNDS):
            before, now = now, self._next(now, tanks, caution=caution)
            kept, near = kept if now.broken else now, self._is_near(before, now)
            if near and (not now.broken or caution > _MOST_CAUTION):
                break
            if near:  # it may have been missed only by rounding
                caution *= 3
            tanks = among if (near and tanks != among) or not now.masses else set(now.masses)
        return kept or now

    def _pruned(self, best: Attempt) -> Attempt:
        """Nobody opens a valve for the last millimetre of trim."""
        tanks, moved = self._ballasting.tanks, self._ballasting.moved(best.masses)
        sizes = {id: abs(mass - tanks[id].mass) for id, mass in best.masses.items()}
        worth = {
            id
            for id, size in sizes.items()
            if size > _TRIFLE * max(moved, tanks[id].most) or size == max(sizes.values())
        }
        if len(worth) == len(sizes):
            return best
        fewer = self._settled(self._attempt({id: best.masses[id] for id in worth}), worth)
        more = self._ballasting.moved(fewer.masses) > (1 + _SETTLED) * moved
        return best if fewer.broken or more else fewer

    def conflict(self, nearest: Attempt) -> list[str]:
        """Limits that cannot all be kept, though they could be without any one of them."""
        margins = [margin for margin in nearest.margins if margin.cost >= TARGET]
        if not self._ballasting.tanks:
            return list(dict.fromkeys(margin.name for margin in nearest.broken))
        programme = Programme(list(self._ballasting.tanks.values()), nearest.masses)
        if programme.can_keep(margins):  # so it is not linear enough to say more
            return list(dict.fromkeys(margin.name for margin in nearest.broken))
        for name in dict.fromkeys(margin.name for margin in reversed(margins)):
            others = [margin for margin in margins if margin.name != name]
            if not programme.can_keep(others):
                margins = others
        return list(dict.fromkeys(margin.name for margin in margins))

    def _next(
        self, now: Attempt, ids: set[str], whole: bool = True, caution: float = 1.0
    ) -> Attempt:
        tanks = [tank for id, tank in self._ballasting.tanks.items() if id in ids]
        fuss = _FUSS * self._ballasting.moved(now.masses) if whole else None
        margins = [replace(margin, spare=caution * margin.spare) for margin in now.margins]
        masses = Programme(tanks, now.masses).least_water(margins, fuss, self._surface_cost)
        for _ in range(6):
            try:
                return self._attempt(self._rounded(masses))
            except OutsideTable:
                masses = {
                    t.id: (masses.get(t.id, t.mass) + now.masses.get(t.id, t.mass)) / 2
                    for t in tanks
                }
        return now

    def _attempt(self, masses: Masses) -> Attempt:
        worked = self._ballasting.holding(masses)
        margins = margins_about(worked, self._ballasting.start, self._wanted)
        return Attempt(masses, worked, [*margins, *self._bending.margins_about(worked)])

    def _rounded(self, masses: Masses) -> Masses:
        places, rounded = places_for(self._ballasting.start), {}
        for id, mass in masses.items():
            tank = self._ballasting.tanks[id]
            if abs(mass - tank.mass) >= 10**-places:
                full = floor(tank.most * 10**places) / 10**places
                rounded[id] = min(max(round(mass, places), 0.0), full)
        return rounded

    def _is_near(self, one: Attempt, other: Attempt) -> bool:
        apart = sum(
            abs(one.masses.get(id, tank.mass) - other.masses.get(id, tank.mass))
            for id, tank in self._ballasting.tanks.items()
        )
        grain = len(other.masses) * 10 ** -places_for(self._ballasting.start)
        return apart <= _SETTLED * self._ballasting.moved(other.masses) + grain
