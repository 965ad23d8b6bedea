"""A trial with a ballast plan: its steps are judged, and are its one answer for part-way.

The planner's own word is never shown. What is left of each step is judged by the ordinary
calculation, from the tanks as they are now.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from ...physics.criteria import worst_of
from ...physics.loading.strength import HARBOUR
from ...ship.loading.condition import LoadingCondition
from ...ship.quality import Json, a_few, known, shown
from ...ship.results.condition import PartWay, PartWayStage, part_way_result, stage_of
from ...ship.verdict import Outcome, Rule, Verdict, amended, running
from ..loading import judged, stated
from .ballast_plan import Asked, Leg, Pumping
from .trial import Trial

# How far a trial may be from what was asked, before the officer is told.
_TRIM, _LIST, _DRAFT_OR_GM = 0.05, 0.3, 0.02  # m, degrees, m
_OUTDATED = (
    "the trial has been changed since these steps were found, so they are not judged. "
    "Find the ballast again, or undo the change."
)


def judged_with_steps(worked: LoadingCondition, trial: Trial) -> tuple[Json, Verdict | None]:
    pumping = trial.pumping
    assert pumping
    service = pumping.plan.asked.service
    if trial.outdated:
        result, verdict = judged(worked, trial.start, service)
        steps = [_step(number, leg) for number, leg in enumerate(pumping.legs, 1)]
        return result | {"ballast": _plan(pumping, steps, [_OUTDATED])}, verdict

    result, verdict = judged(worked, None, service)
    steps, ways, warnings = [], {}, []
    doubts = [doubt for leg in pumping.legs for doubt in leg.start.doubts]
    if trial.start and trial.has_other_changes:
        ways["before step 1"] = way = _way(trial.start, pumping.start, service)
        doubts += trial.start.doubts
        if not way.passed:
            outcome = "fail" if way.passed is False else "cannot be judged"
            warnings.append(f"the trial's other changes come first, and {outcome} {_why(way)}.")
    for number, leg in enumerate(pumping.legs, 1):
        steps.append(_step(number, leg))
        if leg.left:
            ways[f"in step {number}"] = way = _way(leg.start, leg.end, service)
            steps[-1] |= _standing(way)
        steps[-1] |= {"done": not leg.left, "progress": _progress(leg)}
    warnings += _missed(pumping.plan.asked, result)
    warnings += _unfollowed(trial, pumping)
    result |= {"ballast": _plan(pumping, steps, warnings)}
    if verdict is None or not ways:
        return result, verdict
    on_the_way = [f"on the way, {doubt}" for doubt in doubts if doubt not in worked.doubts]
    verdict = amended(verdict, [_outcome(ways)], on_the_way)
    result["ballast"]["doubtful"] = bool(verdict.doubted)
    stages = [stage for way in ways.values() for stage in way.stages]
    whole = PartWay(passed=worst_of(stage.passed for stage in stages), stages=stages)
    return result | known(verdict.doubted) | stated(verdict) | {
        "part_way": whole.to_dict()
    }, verdict


@dataclass(frozen=True)
class _Between:
    """Two conditions, known by what is aboard. The page asks about the same ones each second."""

    aboard: Hashable
    start: LoadingCondition = field(compare=False)
    end: LoadingCondition = field(compare=False)


def _way(start: LoadingCondition, end: LoadingCondition, service: str) -> PartWay:
    aboard = [(tuple(n.weight for n in c.lines), c.manifest.items) for c in (start, end)]
    water = start.manifest.density_t, end.manifest.density_t
    return _judged_way(_Between((id(end.ship), *aboard, water), start, end), service)


@lru_cache(maxsize=128)
def _judged_way(between: _Between, service: str) -> PartWay:
    stages = part_way_result(between.start, between.end, service).stages
    stages = [*stages, stage_of(100, between.end, service)]
    return PartWay(passed=worst_of(stage.passed for stage in stages), stages=stages)


def _why(way: PartWay) -> str:
    first = next(stage for stage in way.stages if stage.passed is way.passed)
    what = "; ".join(map(running, first.fails)) or "not every criterion can be judged"
    return f"at {first.percent} % of the way: {what}"


def _outcome(ways: dict[str, PartWay]) -> Outcome:
    passed = worst_of(way.passed for way in ways.values())
    where, way = next((where, way) for where, way in ways.items() if way.passed is passed)
    reason = "every step is met, in its order" if passed else f"{where}, {_why(way)}"
    return passed, Rule(key="part_way", label="Part-way", reason=reason)


def _standing(way: PartWay) -> Json:
    end: PartWayStage = way.stages[-1]
    figures = {key: getattr(end, key) for key in ("trim_m", "heel_deg", "gm_m", "strength_percent")}
    return figures | {"passed": way.passed, "reason": "" if way.passed else f"{_why(way)}."}


def _step(number: int, leg: Leg) -> Json:
    return {
        "number": number,
        "words": leg.step.words,
        "levels": f"stop {', '.join(_stop(leg, id) for id in leg.planned)}.",
        "moved_t": shown(sum(map(abs, leg.planned.values())), 1),
        "minutes": leg.step.minutes,
    }


def _stop(leg: Leg, id: str) -> str:
    return f"{id} at {leg.percent[id]:.0f}\xa0% ({leg.step.levels_t[id]:,.1f}\xa0t)"


def _progress(leg: Leg) -> str:
    """Only once it differs from the step's own words."""
    if not leg.left or not leg.has_begun:
        return ""
    each = (f"{abs(t):,.0f} t {'into' if t > 0 else 'out of'} {id}" for id, t in leg.left.items())
    return f"still to pump: {', '.join(each)}."


def _plan(pumping: Pumping, steps: list[Json], warnings: list[str]) -> Json:
    minutes = [step["minutes"] for step in steps]
    return {
        "asked": _in_words(pumping.plan.asked),
        "moved_t": shown(sum(abs(t.after_t - t.before_t) for t in pumping.plan.tanks.values()), 1),
        "minutes": None if None in minutes else sum(minutes),
        "steps": steps,
        "doubtful": True,  # until there is a verdict that has no doubt
        "warnings": warnings,
        "remarks": pumping.plan.remarks,
    }


def _trim(trim: float) -> str:
    end = "stern" if trim > 0 else "head"
    return f"a trim of {abs(trim):.2f} m by the {end}" if round(trim, 2) else "an even keel"


def _list(heel: float) -> str:
    side = "starboard" if heel > 0 else "port"
    return f"a list of {abs(heel):.1f}° to {side}" if round(heel, 1) else "no list"


def _in_words(asked: Asked) -> str:
    wanted = [
        asked.trim_m is not None and _trim(asked.trim_m),
        asked.list_deg is not None and _list(asked.list_deg),
        asked.max_draft_m is not None and f"a draft of at most {asked.max_draft_m:.2f} m",
        asked.min_gm_m is not None and f"a GM of at least {asked.min_gm_m:.2f} m",
    ]
    where = "in harbour" if asked.service == HARBOUR else "at sea"
    return ", ".join([*([words for words in wanted if words] or ["the ship's limits"]), where])


def _missed(asked: Asked, result: Json) -> list[str]:
    """Cargo, fuel or another tank may have changed since the plan was made."""
    if result.get("gm_m") is None:
        return []
    trim, gm, found = result["trim_m"], result["gm_m"], []
    heel = result.get("list_deg") or result.get("loll_deg") or 0.0
    draft = max(result["draft_fwd_m"], result["draft_aft_m"])
    if asked.trim_m is not None and abs(trim - asked.trim_m) > _TRIM:
        found.append(_trim(trim))
    if asked.list_deg is not None and abs(heel - asked.list_deg) > _LIST:
        found.append(_list(heel))
    if asked.max_draft_m is not None and draft > asked.max_draft_m + _DRAFT_OR_GM:
        found.append(f"a draft of {draft:.2f} m")
    if asked.min_gm_m is not None and gm < asked.min_gm_m - _DRAFT_OR_GM:
        found.append(f"a GM of {gm:.2f} m")
    words = f"the ship has changed, and these steps now give {' and '.join(found)}"
    return [f"{words}. Find the ballast again."] if found else []


def _unfollowed(trial: Trial, pumping: Pumping) -> Iterator[str]:
    if ids := [id for id in pumping.plan.tanks if id in trial.disbelieved()]:
        named = a_few(ids, 3)
        yield f"the gauge of tank {named} is not believed, so what is left to pump is not known."
