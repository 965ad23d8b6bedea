"""A trial with a ballast plan: its steps are judged, and are its one answer for part-way.

The planner's own word is never shown. What is left of each step is judged by the ordinary
calculation, from the tanks as they are now.
"""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ...physics.constants import DEGREE
from ...physics.criteria import worst_of
from ...physics.loading.strength import HARBOUR
from ...ship.ballast.wanted import list_words, trim_words
from ...ship.loading.condition import LoadingCondition
from ...ship.quality import Json, a_few, figure, known, shown
from ...ship.results.ballast import steps_outcome
from ...ship.results.condition import PartWay, PartWayStage, stage_of, stages_between
from ...ship.verdict import Outcome, Rule, Verdict, amended, running
from ..loading import judged, stated
from .ballast_plan import Asked, Leg, Pumping
from .trial import Trial

# How far a trial may be from what was asked, before the officer is told.
_TRIM, _LIST, _DRAFT_OR_GM = 0.05, 0.3, 0.02  # m, degrees, m
_OTHER_CHANGES = (
    "the trial's other changes come before step 1, and with no ballast they do not pass"
)
_OUTDATED = (
    "the trial has been changed since these steps were found, so they are not judged. "
    "Find the ballast again, or undo the change."
)


@dataclass(frozen=True)
class _Way:
    """From one condition to the next. Its stages end with the next."""

    number: int
    stages: Sequence[PartWayStage]

    @property
    def passed(self) -> bool | None:
        return worst_of(stage.passed for stage in self.stages)

    @property
    def fails(self) -> list[str]:
        return list(dict.fromkeys(fail for stage in self.stages for fail in stage.fails))

    @property
    def least_gm_m(self) -> float | None:
        return min((s.gm_m for s in self.stages if s.gm_m is not None), default=None)

    @property
    def why_not(self) -> str:
        first = next(stage for stage in self.stages if stage.passed is self.passed)
        what = "; ".join(map(running, first.fails)) or "not every criterion can be judged"
        return f"at {first.percent} % of the way: {what}"


def judged_with_steps(worked: LoadingCondition, trial: Trial) -> tuple[Json, Verdict | None]:
    pumping = trial.pumping
    assert pumping
    blind = [id for id in pumping.plan.tanks if id in trial.disbelieved()]
    steps = [_step(number, leg, blind) for number, leg in enumerate(pumping.legs, 1)]
    if trial.outdated:
        result, verdict = judged(worked, trial.start, pumping.plan.asked.service)
        warnings = [_OUTDATED]
    else:
        result, verdict, warnings = _step_by_step(worked, trial, steps, blind)
    astray = "; ".join(step["astray"] for step in steps if step["astray"])
    unfollowed = _unfollowed(blind)
    if verdict:
        stop = False, Rule(key="pumping", label="Stop pumping", reason=astray)
        verdict = amended(verdict, [stop] if astray else [], unfollowed)
        result |= known(verdict.doubted) | stated(verdict)
    stops = [f"stop: {astray}. Check the valves, and sound the tank."] if astray else []
    plan = _plan(pumping, steps, warnings + [f"{words}." for words in unfollowed], verdict)
    return result | {"ballast": plan | {"stops": stops + trial.typed_kg_warning()}}, verdict


def _step_by_step(
    worked: LoadingCondition, trial: Trial, steps: list[Json], blind: Collection[str]
) -> tuple[Json, Verdict | None, list[str]]:
    """It fills in the `steps`, and gives the warnings too."""
    pumping = trial.pumping
    assert pumping
    service = pumping.plan.asked.service
    ways, lead_in = [], None
    doubts = [doubt for leg in pumping.legs for doubt in leg.start.doubts]
    for step, leg in zip(steps, pumping.legs, strict=True):
        unseen = [id for id in leg.planned if id in blind]
        done = not (leg.left or unseen or step["astray"])
        step |= {"done": done, "progress": _progress(leg, unseen)}
        if leg.left:
            ways.append(_Way(step["number"], _stages(leg.start, leg.end, service)))
            step |= _standing(ways[-1])
    if trial.start and trial.has_other_changes:
        lead_in = _Way(0, _stages(trial.start, pumping.start, service))
        doubts += trial.start.doubts

    result, verdict = judged(worked, None, service)
    stages = [stage for way in (lead_in, *ways) if way for stage in way.stages]
    if verdict and stages:
        outcome, of_steps = _part_way(lead_in, stage_of(0, pumping.start, service), ways)
        doubts = [f"on the way, {doubt}" for doubt in doubts if doubt not in worked.doubts]
        verdict = amended(verdict, [outcome], [*of_steps, *doubts])
        whole = PartWay(passed=outcome[0], stages=stages)
        result |= known(verdict.doubted) | stated(verdict) | {"part_way": whole.to_dict()}
    warnings = _missed(pumping.plan.asked, result)
    if lead_in and not lead_in.passed:
        warnings.insert(0, f"{_OTHER_CHANGES} {lead_in.why_not}.")
    return result, verdict, warnings


def _part_way(
    lead_in: _Way | None, first: PartWayStage, ways: list[_Way]
) -> tuple[Outcome, list[str]]:
    """The steps count as they do for the command. `lead_in` is from the live ship to step 1."""
    outcomes, doubts = steps_outcome(first, ways) if ways else ([], [])
    if lead_in:
        reason = "every stage is met" if lead_in.passed else f"before step 1, {lead_in.why_not}"
        outcomes.append((lead_in.passed, Rule(key="part_way", label="Part-way", reason=reason)))
    worst = worst_of(passed for passed, _ in outcomes)
    return next(outcome for outcome in outcomes if outcome[0] is worst), doubts


@dataclass(frozen=True)
class _Between:
    """Two conditions, known by what is aboard. The page asks about the same ones each second."""

    aboard: Hashable
    start: LoadingCondition = field(compare=False)
    end: LoadingCondition = field(compare=False)


def _stages(start: LoadingCondition, end: LoadingCondition, service: str) -> Sequence[PartWayStage]:
    aboard = [(tuple(n.weight for n in c.lines), c.manifest.items) for c in (start, end)]
    water = start.manifest.density_t, end.manifest.density_t
    return _judged_stages(_Between((id(end.ship), *aboard, water), start, end), service)


@lru_cache(maxsize=128)
def _judged_stages(between: _Between, service: str) -> Sequence[PartWayStage]:
    start, end = between.start, between.end
    return *stages_between(start, end, service), stage_of(100, end, service)


def _standing(way: _Way) -> Json:
    """The GM and the strength are the worst during the step."""
    shares = (stage.strength_percent for stage in way.stages if stage.strength_percent is not None)
    return {key: getattr(way.stages[-1], key) for key in ("trim_m", "heel_deg")} | {
        "least_gm_m": way.least_gm_m,
        "strength_percent": max(shares, default=None),
        "passed": way.passed,
        "reason": "" if way.passed else f"{way.why_not}.",
    }


def _step(number: int, leg: Leg, blind: Collection[str]) -> Json:
    astray = (
        _flow(id, t, "t too much" if t * leg.planned[id] > 0 else "t the wrong way,")
        for id, t in leg.astray.items()
        if id not in blind
    )
    return {
        "number": number,
        "words": leg.step.words,
        "minutes": leg.step.minutes,
        "astray": "; ".join(astray),
    }


def _flow(id: str, tonnes: float, unit: str = "t") -> str:
    amount = figure(abs(tonnes), 0 if abs(tonnes) >= 10 else 1)
    return f"{amount} {unit} {'into' if tonnes > 0 else 'out of'} {id}"


def _progress(leg: Leg, unseen: Sequence[str]) -> str:
    """Only once it differs from the step's own words, and only by gauges that are believed."""
    each = [_flow(id, t) for id, t in leg.left.items() if id not in unseen]
    said = [f"still to pump: {', '.join(each)}."] if each and leg.has_begun else []
    if unseen:
        said.append(f"{'The' if said else 'the'} level of {', '.join(unseen)} is not known.")
    return " ".join(said)


def _plan(
    pumping: Pumping, steps: list[Json], warnings: list[str], verdict: Verdict | None
) -> Json:
    minutes = [step["minutes"] for step in steps]
    return {
        "asked": _in_words(pumping.plan.asked),
        "moved_t": shown(sum(abs(t.after_t - t.before_t) for t in pumping.plan.tanks.values()), 1),
        "minutes": None if None in minutes else sum(minutes),
        "steps": steps,
        "doubtful": verdict is None or bool(verdict.doubted),
        "warnings": warnings,
        "remarks": pumping.plan.remarks,
    }


def _in_words(asked: Asked) -> str:
    wanted = [
        asked.trim_m is not None and trim_words(asked.trim_m),
        asked.list_deg is not None and list_words(asked.list_deg * DEGREE),
        asked.max_draft_m is not None and f"a draft of at most {asked.max_draft_m:.2f} m",
        asked.min_gm_m is not None and f"a GM of at least {asked.min_gm_m:.2f} m",
        asked.below_load_line and "the load line clear",
    ]
    where = "in harbour" if asked.service == HARBOUR else "at sea"
    said = ", ".join(words for words in wanted if isinstance(words, str)) or "the ship's limits"
    return f"{said}, {where}"


def _missed(asked: Asked, result: Json) -> list[str]:
    """Cargo, fuel or another tank may have changed since the plan was made."""
    if result.get("gm_m") is None:
        return []
    trim, gm, found = result["trim_m"], result["gm_m"], []
    heel = result.get("list_deg") or result.get("loll_deg") or 0.0
    draft = max(result["draft_fwd_m"], result["draft_aft_m"])
    if asked.trim_m is not None and abs(trim - asked.trim_m) > _TRIM:
        found.append(trim_words(trim))
    if asked.list_deg is not None and abs(heel - asked.list_deg) > _LIST:
        found.append(list_words(heel * DEGREE))
    if asked.max_draft_m is not None and draft > asked.max_draft_m + _DRAFT_OR_GM:
        found.append(f"a draft of {draft:.2f} m")
    if asked.min_gm_m is not None and gm < asked.min_gm_m - _DRAFT_OR_GM:
        found.append(f"a GM of {gm:.2f} m")
    words = f"the ship has changed, and these steps now give {' and '.join(found)}"
    return [f"{words}. Find the ballast again."] if found else []


def _unfollowed(blind: Sequence[str]) -> list[str]:
    words = f"the gauge of tank {a_few(blind, 3)} is not believed"
    return [f"{words}, so what is left to pump is not known"] if blind else []
