"""A plan of ballasting. The programme proposes; only the ordinary verdict says that it passes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from ...physics.tables import OutsideTable
from ..loading.condition import LoadingCondition
from ..loading.pumped import pumped_tanks
from ..quality import a_few
from ..results.ballast import BallastResult, ballast_result, no_ballast
from ..verdict import running
from .limits import LIST_WITHIN, heel_of
from .search import Attempt, Search
from .steps import Order, Stuck
from .tanks import Ballasting
from .wanted import Wanted

_CHOICES = 5  # of tanks, when no order of pumping them passes


def plan_ballast(start: LoadingCondition, wanted: Wanted) -> BallastResult:
    """Raises OutsideTable if the tables cannot float the `start`."""
    every = Ballasting.of(start, pumped_tanks(start.ship))
    ballasting, conflicts, nearest = every.without(set(wanted.locked)), [], None
    for _ in range(_CHOICES):
        search, stuck = Search(ballasting, wanted), None
        first = search.best()
        for answer in _answers(ballasting, wanted, first):
            end = ballasting.worked_out(answer.masses) if answer.masses else start
            if unmet := _unmet(start, end, wanted.service):
                conflicts = conflicts or [*_asked(first), *unmet]
                continue
            order = Order(ballasting, answer.masses, wanted.service)
            if not isinstance(steps := order.steps(), Stuck):
                return ballast_result(ballasting, wanted, end, order.first, steps)
            stuck, conflicts = stuck or steps, conflicts or [*_asked(first), str(steps)]
        if not conflicts:
            conflicts, nearest = search.conflict(first), first.worked
            conflicts += _tanks_in_conflict(every, ballasting, wanted, alone=len(conflicts) == 1)
        if stuck is None:
            break
        ballasting = ballasting.without(stuck.tanks)
    return no_ballast(start, wanted, conflicts, nearest)


def _answers(ballasting: Ballasting, wanted: Wanted, first: Attempt) -> Iterator[Attempt]:
    """Those that keep every margin, the best first.

    A list takes from the criteria, so to remove one may be the least work though it is not asked
    for, or the only way that passes part-way.
    """
    others = [replace(wanted, heel=0.0)] if wanted.heel is None else []
    later = (Search(ballasting, other).best() for other in others)
    answers: Iterable[Attempt] = chain([first], later)
    if abs(heel_of(ballasting.start)) > LIST_WITHIN:
        answers = sorted(answers, key=lambda answer: ballasting.moved(answer.masses))
    return (answer for answer in answers if not answer.broken)


def _asked(attempt: Attempt) -> list[str]:
    return list(dict.fromkeys(margin.name for margin in attempt.margins if margin.is_target))


def _unmet(start: LoadingCondition, end: LoadingCondition, service: str) -> list[str]:
    """What the ordinary verdict has against it. A plan may not go where a rule cannot follow."""
    try:
        before, after = (each.assessment.verdict(service) for each in (start, end))
    except OutsideTable as reason:
        return [str(reason)]
    known = {rule.key for rule in before.not_judged}
    lost = [rule for rule in after.not_judged if rule.key not in known]
    return [f"{running(rule.label)} ({rule.reason})" for rule in after.failed] + [
        f"{running(rule.label)}, which could not be judged ({rule.reason})" for rule in lost
    ]


def _tanks_in_conflict(
    every: Ballasting, free: Ballasting, wanted: Wanted, alone: bool
) -> list[str]:
    """A limit that conflicts `alone` does so with the tanks themselves."""
    locked = sorted(every.tanks.keys() - free.tanks.keys())
    if locked and any(_answers(every, wanted, Search(every, wanted).best())):
        return [f"the lock on tank {a_few(locked, 8)}"]
    if not free.tanks:
        return ["the locks on all the ballast tanks"]
    return ["what the ballast tanks can take and give"] * alone
