"""A plan of ballasting. The programme proposes; only the ordinary verdict says that it passes."""

from dataclasses import replace

from ...physics.tables import OutsideTable
from ..loading.condition import LoadingCondition
from ..quality import a_few
from ..results.ballast import BallastResult, ballast_result, no_ballast
from ..verdict import running
from .limits import LIST_WITHIN, heel_of
from .search import Attempt, Search
from .steps import Order, Stuck
from .tanks import Ballasting
from .wanted import Wanted, ballast_tanks

_CHOICES = 5  # of tanks, when no order of pumping them passes


def plan_ballast(start: LoadingCondition, wanted: Wanted) -> BallastResult:
    """Raises OutsideTable if the tables cannot float the `start`."""
    every = Ballasting.of(start, ballast_tanks(start.ship))
    ballasting, stuck = every.without(set(wanted.locked)), None
    for _ in range(_CHOICES):
        search, best = _best(ballasting, wanted)
        if best.broken and stuck:
            break
        if best.broken:
            conflicts = search.conflict(best)
            conflicts += _tanks_in_conflict(every, ballasting, wanted, alone=len(conflicts) == 1)
            return no_ballast(start, wanted, conflicts, best.worked)
        end = ballasting.worked_out(best.masses) if best.masses else start
        if unmet := _unmet(start, end, wanted.service):
            return no_ballast(start, wanted, [*_asked(best), *unmet])
        order = Order(ballasting, best.masses, wanted.service)
        if not isinstance(steps := order.steps(), Stuck):
            return ballast_result(ballasting, wanted, end, order.first, steps)
        stuck = stuck or (steps, _asked(best))
        ballasting = ballasting.without(steps.tanks)
    assert stuck
    fails, tanks = "; ".join(map(running, stuck[0].fails)), a_few(sorted(stuck[0].tanks), 4)
    return no_ballast(start, wanted, [*stuck[1], f"{fails}, part-way through pumping tank {tanks}"])


def _best(ballasting: Ballasting, wanted: Wanted) -> tuple[Search, Attempt]:
    """A list takes from the criteria, so to remove one may be the least work, though not asked."""
    searches = [Search(ballasting, wanted)]
    if wanted.heel is None and abs(heel_of(ballasting.start)) > LIST_WITHIN:
        searches.append(Search(ballasting, replace(wanted, heel=0.0)))
    found = [(search, search.best()) for search in searches]
    kept = [each for each in found if not each[1].broken]
    return min(kept, key=lambda each: ballasting.moved(each[1].masses), default=found[0])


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
    if locked and not _best(every, wanted)[1].broken:
        return [f"the lock on tank {a_few(locked, 8)}"]
    if not free.tanks:
        return ["the locks on all the ballast tanks"]
    return ["what the ballast tanks can take and give"] * alone
