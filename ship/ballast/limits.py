"""The targets and the ship's limits, each as a margin that is linear about one condition."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...physics.constants import DEGREE, Floats
from ...physics.loading.floating import float_weight
from ...physics.loading.strength import SEA
from ...physics.loading.weights import Weight
from ...physics.stability import Condition, condition
from ...physics.tables import Afloat, OutsideTable
from ...physics.waterline import Waterline, greatest_draft
from .. import sailing_drafts
from ..assessment import LOAD_LINE_TOLERANCE
from ..loading.condition import LoadingCondition
from ..ship import Ship
from ..verdict import running
from .allowed_gm import AllowedGm, allowed_gm
from .tanks import sums_of
from .wanted import Wanted, list_words, trim_words

# What a margin that is not kept costs, in tonnes moved for each tonne that would mend it.
LIMIT, TARGET, AIM, HABIT, LEANING = 3000.0, 300.0, 10.0, 8.0, 0.05

# A target is met within the first, and is aimed at within the second.
TRIM_WITHIN, TRIM_AIM = 0.02, 0.003  # m
LIST_WITHIN, LIST_AIM = 0.15 * DEGREE, 0.03 * DEGREE

_SPARE = 0.0002  # m
_ROUNDING = 0.0004  # m, by which a draft or a GM that was asked for may be missed
_NUDGE = 0.002  # of the displacement


@dataclass(frozen=True, eq=False)
class Margin:
    """It is kept while `value` is not below zero; the solver leaves `spare` more.

    It changes with the five sums by `slope`, or with each tank's mass by `by_tank`.
    """

    name: str
    cost: float
    value: float
    spare: float = _SPARE
    slope: Floats | None = None
    by_tank: dict[str, float] | None = None

    @property
    def is_target(self) -> bool:
        return self.cost == TARGET

    @property
    def is_broken(self) -> bool:
        return self.cost >= TARGET and self.value < 0


def drafts_of(ship: Ship, afloat: Afloat) -> list[float]:
    """At both perpendiculars, and at each point that may be the deepest."""
    water = Waterline(afloat.draft, afloat.trim)
    ends = [water.at(x, ship.length) for x in (0.0, ship.length)]
    return ends + [greatest_draft(water, [point], ship.length) for point in ship.lowest_points]


def heel_of(worked: LoadingCondition) -> float:
    """A loll is no list to keep."""
    stability = worked.assessment.stability
    return (stability.steady_heel or 0.0) if stability.gm > 0 else 0.0


def margins_about(now: LoadingCondition, start: LoadingCondition, wanted: Wanted) -> list[Margin]:
    """Without those of strength. Raises OutsideTable."""
    whole, most = now.total, now.ship.list_limit
    sums, tonnes = sums_of(whole), _NUDGE * whole.mass_t
    heel = min(max(heel_of(now) if wanted.heel is None else wanted.heel, -most), most)
    here = _Floated(now, start, wanted, heel, sums)
    # Water is added at G, so that it does not trim the ship too.
    nudges = np.diag(tonnes * np.array([1, now.ship.length / 2, 1, 1, 1]))
    nudges[0, :4] = _NUDGE * sums[:4]
    changes = [here.changes(nudge, floats_anew=row < 2) for row, nudge in enumerate(nudges)]
    slopes = np.linalg.solve(nudges, np.array(changes)).T
    return [replace(m, slope=slope) for m, slope in zip(here.margins, slopes, strict=True)]


@dataclass(frozen=True, eq=False)
class _Floated:
    """The condition `now`, if it had these sums. `heel` is where its criteria are judged."""

    now: LoadingCondition
    start: LoadingCondition
    wanted: Wanted
    heel: float
    sums: Floats
    same_gm: AllowedGm | None = None

    def changes(self, nudge: Floats, floats_anew: bool) -> Floats:
        """In each margin. At the edge of the tables, it is found from the other side."""
        known = None if floats_anew else self._allowed
        try:
            side, other = 1, replace(self, sums=self.sums + nudge, same_gm=known).margins
        except OutsideTable:
            side, other = -1, replace(self, sums=self.sums - nudge, same_gm=known).margins
        pairs = zip(self.margins, other, strict=True)
        return side * np.nan_to_num([b.value - a.value for a, b in pairs], posinf=0, neginf=0)

    @cached_property
    def margins(self) -> list[Margin]:
        return [*self._trim(), *self._list(), *self._drafts(), *self._gm()]

    @cached_property
    def _at(self) -> Condition:
        ship, (mass, *moments, _) = self.now.ship, self.sums.tolist()
        weight = Weight(mass, *(moment / mass for moment in moments), 0.0, 0.0)  # pyright: ignore[reportCallIssue]
        tables, density = ship.need_tables(), self.now.manifest.density_t
        return condition(tables, float_weight(tables, weight, ship.breadth, density), ship.rules)

    @property
    def _kg_fluid(self) -> float:
        return (self.sums.item(3) + self.sums.item(4)) / self.sums.item(0)

    @cached_property
    def _allowed(self) -> AllowedGm:
        return self.same_gm or allowed_gm(self.now, self._at, self.heel, self.wanted.service)

    def _trim(self) -> Iterator[Margin]:
        file, trim, asked = self.now.ship.file, self._at.afloat.trim, self.wanted.trim
        for side in (1, -1):
            if asked is not None:
                off = side * (trim - asked)
                yield Margin(trim_words(asked), TARGET, TRIM_WITHIN - off)
                yield Margin("", AIM, TRIM_AIM - off, 0.0)
            most, is_limit = sailing_drafts.greatest_trim(file, side)
            if is_limit and self.wanted.service == SEA:
                name = f"the limit of {most:g} m of trim by the {'stern' if side > 0 else 'head'}"
                yield Margin(name, LIMIT, most - side * trim)
            elif asked is None:
                usual = max(most, side * self.start.afloat.trim)
                yield Margin("", HABIT, usual - side * trim, TRIM_AIM)

    def _list(self) -> Iterator[Margin]:
        """The list is within an angle if the lever there rights the ship."""
        curve = self._at.kn.shifted(self.sums.item(2) / self.sums.item(0), self._kg_fluid)
        asked, most = self.wanted.heel, self.now.ship.list_limit
        spare = 0.01 * DEGREE * max(self._at.afloat.km - self._kg_fluid, 0.15)

        def within(side: int, angle: float, name: str, cost: float) -> Margin:
            return Margin(name, cost, side * (curve.at(angle) or 0.0), spare * (cost >= TARGET))

        for side in (1, -1):
            yield within(side, side * most, f"the limit of {most / DEGREE:g}° of list", LIMIT)
            if asked is None:
                no_worse = max(side * heel_of(self.start), 0.0) + LIST_AIM
                yield within(side, side * min(no_worse, most), "", HABIT)
            else:
                yield within(side, asked + side * LIST_WITHIN, list_words(asked), TARGET)
                yield within(side, asked + side * LIST_AIM, "", AIM)

    def _drafts(self) -> Iterator[Margin]:
        ship, afloat, wanted = self.now.ship, self._at.afloat, self.wanted
        if (most := wanted.max_draft) is not None:
            for draft in drafts_of(ship, afloat):
                yield Margin(
                    f"a greatest draft of {most:.2f} m",
                    TARGET,
                    most - draft + _ROUNDING,
                    _SPARE + _ROUNDING,
                )
        if (over := ship.over_load_line(afloat)) is not None:
            allowed = 0.0 if wanted.below_load_line else LOAD_LINE_TOLERANCE
            yield Margin("the load line", LIMIT, allowed - over)
            yield Margin("", LEANING, -over)
        least, greatest = ship.need_tables().hydrostatics.span(afloat.trim)
        yield Margin("the least draft in the tables", LIMIT, afloat.draft - least)
        yield Margin("the greatest draft in the tables", LIMIT, greatest - afloat.draft)
        for each in sailing_drafts.draft_criteria(ship.file, afloat):
            if wanted.service == SEA and each.key != "trim_m" and each.value and each.limit:
                name = f"the least {running(each.label)}, {each.limit:g} {each.unit}"
                yield Margin(name, LIMIT, each.value / each.limit - 1, 1e-4)

    def _gm(self) -> Iterator[Margin]:
        gm, allowed, asked = self._at.afloat.km - self._kg_fluid, self._allowed, self.wanted.min_gm
        if asked is not None:
            yield Margin(
                f"a least GM of {asked:.2f} m", TARGET, gm - asked + _ROUNDING, _SPARE + _ROUNDING
            )
        yield Margin(f"the stability criteria ({allowed.below})", LIMIT, gm - allowed.least)
        yield Margin(f"the stability criteria ({allowed.above})", LIMIT, allowed.most - gm)
