"""The order of pumping: one in which the ordinary part-way check passes at every step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, islice
from math import atan2

import numpy as np

from ...physics.constants import DEGREE, Floats
from ..loading.condition import LoadingCondition
from ..results.condition import PartWayStage, stage_of, stages_between
from .tanks import Ballasting, Masses, sums_of

_TRIES = 10  # at each step, before all that is left is pumped together
_SAME_WATER = 0.002  # t/m³
_WORTH_PIPING = 0.2  # of the greater change; less is not split off as a transfer
_FELT = 1.0 * DEGREE  # a list that is worth pumping two tanks together to avoid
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


@dataclass(frozen=True)
class Stuck:
    """The tanks that could not be pumped, and what failed when they were."""

    tanks: set[str]
    fails: list[str]


class Order:
    def __init__(self, ballasting: Ballasting, masses: Masses, service: str) -> None:
        self._ballasting, self._goal, self._service = ballasting, masses, service
        self._ends = ballasting.start, ballasting.holding(masses)
        self.first = stage_of(0, ballasting.start, service)

    def steps(self) -> list[Step] | Stuck:
        """For a ship that fails already, there is always an answer: the order that helps first."""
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
                if not self.first.fails:
                    return self._stuck(tried)
                step = max(tried, key=_least_gm)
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
        if gm_first:
            return listed, -round(min(least, gm(after)) + gm(after), 2), len(changes)
        return listed, deeper, not is_transfer, len(changes), -gm(after)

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
        return Step(changes, is_transfer, after, end, stages)

    def _is_worse(self, stage: PartWayStage) -> bool:
        unjudged = stage.passed is None and self.first.passed is True
        return unjudged or any(fail not in self.first.fails for fail in stage.fails)

    def _new_failures(self, step: Step) -> list[str]:
        worse = [stage for stage in step.stages if self._is_worse(stage)]
        fails = (fail for stage in worse for fail in stage.fails if fail not in self.first.fails)
        return list(dict.fromkeys(fails)) or ["A criterion that cannot be judged"] * bool(worse)

    def _stuck(self, tried: list[Step]) -> Stuck:
        """The tank that leaves least GM is blamed."""
        alone = [step for step in tried if len(step.changes) == 1] or tried
        worst = min(alone, key=_least_gm)
        return Stuck(set(worst.changes), self._new_failures(worst))


def _least_gm(step: Step) -> float:
    return min(-np.inf if stage.gm_m is None else stage.gm_m for stage in step.stages)
