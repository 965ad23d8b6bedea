"""The order of pumping: one in which the ordinary part-way check passes at every step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, islice
from math import atan2, copysign

import numpy as np

from ...physics.constants import DEGREE, Floats
from ..loading.condition import LoadingCondition
from ..quality import a_few
from ..results.condition import PartWayStage, stage_of, stages_between
from ..verdict import running
from .tanks import Ballasting, Masses, sums_of

_TRIES = 10  # at each step, before all that is left is pumped together
_SAME_WATER = 0.002  # t/m³
_WORTH_PIPING = 0.2  # of the greater change; less is not split off as a transfer
_FELT = 1.0 * DEGREE  # a list that is worth pumping two tanks together to avoid
_SLIGHTLY = 0.01  # m of GM
_DEEPER = 0.003  # of the displacement; about 2 cm of draft

Changes = Mapping[str, float]  # the tonnes that go into each tank


@dataclass(frozen=True, eq=False)
class Step:
    """Its tanks are pumped together, and finish together. `stages` end with its own end."""

    changes: Changes
    is_transfer: bool
    after: Masses
    worked: LoadingCondition
    stages: list[PartWayStage]
    against_loll: bool


@dataclass(frozen=True)
class Stuck:
    """The tanks that could not be pumped, and what failed when they were."""

    tanks: set[str]
    fails: list[str]

    def __str__(self) -> str:
        fails, tanks = "; ".join(map(running, self.fails)), a_few(sorted(self.tanks), 4)
        return f"a safe way there; part-way through pumping tank {tanks}, it fails on: {fails}"


class Order:
    def __init__(self, ballasting: Ballasting, masses: Masses, service: str) -> None:
        self._ballasting, self._goal, self._service = ballasting, masses, service
        self._ends = ballasting.start, ballasting.holding(masses)
        self.first = stage_of(0, ballasting.start, service)

    def steps(self) -> list[Step] | Stuck:
        """A ship that fails already is given the order that helps first, if it is in no danger."""
        if self.first.fails:
            return self._taken(gm_first=True)
        found = self._taken(gm_first=False)
        return self._taken(gm_first=True) if isinstance(found, Stuck) else found

    def _taken(self, gm_first: bool) -> list[Step] | Stuck:
        tanks, steps = self._ballasting.tanks, []
        now, worked = {id: tanks[id].mass for id in self._goal}, self._ballasting.start
        while left := {id: self._goal[id] - now[id] for id in now if now[id] != self._goal[id]}:
            moves = sorted(self._moves(left), key=lambda m: self._rank(m, now, worked, gm_first))
            tried = []
            for move in (*islice(moves, _TRIES), *([(left, False)] if len(left) > 2 else ())):
                tried.append(self._step(*move, now, worked))
                if not self._new_failures(tried[-1]):
                    step = tried[-1]
                    break
            else:
                bearable = [
                    step
                    for step in tried
                    if not (step.against_loll or any(map(self._danger, step.stages)))
                ]
                if not (self.first.fails and bearable):
                    return self._stuck(tried)
                step = max(bearable, key=_least_gm)
            steps.append(step)
            now, worked = step.after, step.worked
        return steps

    def _moves(self, left: Changes) -> Iterator[tuple[Changes, bool]]:
        """Each finishes at least one tank. The flag tells a transfer from work with the sea."""
        tanks = self._ballasting.tanks
        for id, change in left.items():
            yield {id: change}, False
        for pair in combinations(left, 2):
            giver, taker = sorted(pair, key=left.__getitem__)
            tonnes = min(-left[giver], left[taker])
            same = abs(tanks[giver].density - tanks[taker].sea) < _SAME_WATER
            if same and tonnes > _WORTH_PIPING * max(-left[giver], left[taker]):
                yield {giver: -tonnes, taker: tonnes}, True
            else:
                yield {id: left[id] for id in pair}, False
            lesser, greater = sorted(pair, key=lambda id: abs(left[id] * tanks[id].arm))
            moments = [left[id] * tanks[id].arm for id in (lesser, greater)]
            if moments[1] and _WORTH_PIPING < (share := -moments[0] / moments[1]) < 0.8:
                # Only so much of the greater as keeps the ship upright.
                yield {lesser: left[lesser], greater: round(share * left[greater], 1)}, False

    def _rank(
        self, move: tuple[Changes, bool], now: Masses, worked: LoadingCondition, gm_first: bool
    ) -> tuple[float, ...]:
        """By estimate, the best first: upright, no deeper, and with no needless free surface."""
        (changes, is_transfer), tanks, km = move, self._ballasting.tanks, worked.afloat.km

        def sums(share: float, slack: bool | None) -> Floats:
            was = (tanks[id].line(now[id]) for id in changes)
            new = (tanks[id].line(max(now[id] + share * t, 0), slack) for id, t in changes.items())
            gains = (sums_of(b.weight) - sums_of(a.weight) for a, b in zip(was, new, strict=True))
            return sums_of(worked.total) + np.sum(list(gains), axis=0)

        def gm(of: Floats) -> float:
            return km - (of.item(3) + of.item(4)) / of.item(0)

        def heel(of: Floats) -> float:
            return abs(atan2(of.item(2) / of.item(0), max(gm(of), 0.01)))

        after, least = sums(1, None), min(gm(sums(share, True)) for share in (0.02, 0.98))
        ends = [sums_of(each.total) for each in self._ends]
        listed = max(heel(after) - max(map(heel, ends)), 0) // _FELT
        deeper = max(after.item(0) / max(end.item(0) for end in ends) - 1, 0) // _DEEPER
        here = sums_of(worked.total)
        if gm_first:
            # A list is mended first, but only once it is no loll.
            too_much = max(heel(after) - worked.ship.list_limit, 0) // _FELT
            listed += too_much * (gm(here) >= worked.ship.rules.least_gm)
            return listed, -round(min(least, gm(after)) + gm(after), 2), len(changes)
        softer = after.item(4) - here.item(4) > _SLIGHTLY * here.item(0)
        return listed, deeper, softer, not is_transfer, len(changes), -gm(after)

    def _step(
        self, changes: Changes, is_transfer: bool, now: Masses, worked: LoadingCondition
    ) -> Step:
        after = dict(now)
        for id, tonnes in changes.items():
            done = abs(now[id] + tonnes - self._goal[id]) < 1e-6
            after[id] = self._goal[id] if done else now[id] + tonnes
        tanks = self._ballasting.tanks
        end = self._ballasting.holding({id: t for id, t in after.items() if t != tanks[id].mass})
        stages = []
        for stage in stages_between(worked, end, self._service):
            stages.append(stage)
            if self._is_worse(stage) and not self.first.fails:
                break
        else:
            stages.append(stage_of(100, end, self._service))
        return Step(changes, is_transfer, after, end, stages, _is_against_loll(worked, end))

    def _is_worse(self, stage: PartWayStage) -> bool:
        return bool(self._against(stage))

    def _against(self, stage: PartWayStage) -> list[str]:
        """What it has that the start has not."""
        found = [fail for fail in stage.fails if fail not in self.first.fails]
        if stage.passed is None and self.first.passed and not found:
            found.append("A criterion that cannot be judged")
        return found + self._danger(stage) if self.first.fails else found

    def _danger(self, stage: PartWayStage) -> list[str]:
        """What no step may do, even to a ship that fails already."""
        first, most = self.first, self._ballasting.start.ship.list_limit / DEGREE
        if stage.gm_m is None or stage.heel_deg is None:
            return ["The ship capsizes, or is beyond its tables"]
        heel, was = stage.heel_deg, first.heel_deg or 0.0
        if stage.gm_m < min(first.gm_m or 0.0, 0.0) - _SLIGHTLY or (stage.gm_m <= 0 > heel * was):
            return ["A loll that gets worse, or goes over to the other side"]
        allowed = max(abs(was) * (heel * was > 0) + _FELT / DEGREE, most)
        return ["A list that gets worse"] * (abs(heel) > allowed)

    def _new_failures(self, step: Step) -> list[str]:
        fails = [fail for stage in step.stages for fail in self._against(stage)]
        return [*dict.fromkeys(fails), *["Weight on the high side of a loll"] * step.against_loll]

    def _stuck(self, tried: list[Step]) -> Stuck:
        """The tank that leaves least GM is blamed."""
        alone = [step for step in tried if len(step.changes) == 1] or tried
        worst = min(alone, key=_least_gm)
        return Stuck(set(worst.changes), self._new_failures(worst))


def _is_against_loll(before: LoadingCondition, after: LoadingCondition) -> bool:
    """With no GM, weight that is moved to the high side can throw the ship over."""
    stability, across = before.assessment.stability, after.total.y - before.total.y
    return stability.gm <= 0 and across * copysign(1, stability.steady_heel or 0.0) < -1e-4


def _least_gm(step: Step) -> float:
    return min(-np.inf if stage.gm_m is None else stage.gm_m for stage in step.stages)
