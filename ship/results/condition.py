"""A worked-out loading condition, with the stages on the way to it, and flooded."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...physics.constants import DEGREE
from ...physics.criteria import Criterion, all_met, worst_of
from ...physics.tables import OutsideTable
from ..loading.changes import SHARES, part_way
from ..loading.condition import LoadingCondition
from ..loading.damage import Damage
from ..quality import Json, known, shown
from ..ship import Ship
from ..verdict import Outcome, Rule, amended, outcomes_of, running
from .items import ItemRow, item_rows
from .record import Record, only_if_set, workings
from .room import HowManyMore
from .stability import (
    CriterionResult,
    StabilityResult,
    criteria_results,
    levers_of,
    stability_result,
)
from .strength import StrengthResult, strength_result

_SINKS = Criterion("afloat", "The ship sinks or capsizes", "", None, None, False)


@dataclass(frozen=True, kw_only=True)
class GrainResult(Record):
    heeling_moment_tm: float | None
    lever_m: float | None
    heel_deg: float | None
    residual_area: float | None
    passed: bool | None


@dataclass(frozen=True, kw_only=True)
class PartWayStage(Record):
    percent: int
    passed: bool | None
    fails: list[str]
    gm_m: float | None = None
    heel_deg: float | None = None
    trim_m: float | None = None
    strength_percent: float | None = None


@dataclass(frozen=True, kw_only=True)
class PartWay(Record):
    passed: bool | None
    stages: list[PartWayStage]


@dataclass(frozen=True, kw_only=True)
class FloodedResult(Record):
    """`compartments` has the permeability of each."""

    compartments: dict[str, float]
    run_out_t: dict[str, float | None]
    displacement_t: float | None
    afloat: bool
    passed: bool | None
    criteria: dict[str, CriterionResult]
    draft_fwd_m: float | None = only_if_set()
    draft_aft_m: float | None = only_if_set()
    list_deg: float | None = only_if_set()
    gm_m: float | None = only_if_set()
    heel_deg: list[int] | None = only_if_set()
    gz_m: list[float | None] | None = only_if_set()


@dataclass(frozen=True, kw_only=True)
class ConditionResult(StabilityResult):
    """Drafts, stability and strength, from what is aboard."""

    name: str
    water_density_t_m3: float
    deadweight_t: float | None
    lightship: dict[str, float]
    lcg_m: float | None
    tcg_m: float | None
    marks: dict[str, float | None] | None
    service: str
    strength: StrengthResult | None
    grain: GrainResult | None
    items: list[ItemRow]
    part_way: PartWay | None = None
    flooded: FloodedResult | None = None
    how_many_more: HowManyMore | None = only_if_set()
    _condition: LoadingCondition = workings()


def condition_result(
    condition: LoadingCondition,
    service: str,
    start: LoadingCondition | None = None,
    damage: Damage | None = None,
) -> ConditionResult:
    """Raises OutsideTable if the tables cannot float it. `service` is `sea` or `harbour`.

    With a `start`, the way from it is judged too.
    """
    ship, whole, grain = condition.ship, condition.total, condition.assessment.grain
    intact, outcomes, doubts = stability_result(condition.assessment, service), [], []
    way = start and part_way_result(start, condition, service)
    if start and way:
        outcomes.append(_part_way_outcome(way))
        doubts += [f"at the start, {d}" for d in start.doubts if d not in condition.doubts]
    if damage:
        outcomes += outcomes_of(damage.flooded.criteria if damage.flooded else [_SINKS], "flooded")
    verdict = amended(intact.verdict, outcomes, doubts)
    judged = replace(intact, **known(verdict.doubted), passed=verdict.passed, verdict=verdict)
    return ConditionResult(
        **vars(judged),
        name=condition.manifest.name,
        water_density_t_m3=condition.manifest.density_t,
        deadweight_t=shown(whole.mass_t - ship.need_lightship().mass_t, 1),
        lightship=ship.need("lightship", "a condition").model_dump(exclude={"distribution"}),
        lcg_m=shown(whole.x, 4),
        tcg_m=shown(whole.y, 4),
        marks=_at_marks(condition),
        service=service,
        strength=strength_result(condition),
        grain=grain
        and GrainResult(
            heeling_moment_tm=shown(grain.moment_tm, 1),
            lever_m=shown(grain.lever, 4),
            heel_deg=shown(grain.heel, 2, DEGREE),
            residual_area=shown(grain.area, 4),
            passed=all_met(grain.criteria),
        ),
        items=item_rows(condition),
        part_way=way,
        flooded=damage and flooded_result(damage),
        _condition=condition,
    )


def _at_marks(condition: LoadingCondition) -> dict[str, float | None] | None:
    ship, afloat = condition.ship, condition.afloat
    if (marks := ship.file.marks) is None:
        return None
    below = marks.below_baseline_m
    draft = afloat.draft + (ship.file.ship.keel_thickness_m if below is None else below)
    places = {"fwd": marks.fwd_x_m, "mid": marks.mid_x_m, "aft": marks.aft_x_m}
    return {
        f"draft_{name}_m": shown(draft + afloat.trim * (0.5 - x / ship.length), 3)
        for name, x in places.items()
        if x is not None
    }


def part_way_result(start: LoadingCondition, end: LoadingCondition, service: str) -> PartWay:
    stages = list(stages_between(start, end, service))
    return PartWay(passed=worst_of(stage.passed for stage in stages), stages=stages)


def stages_between(
    start: LoadingCondition, end: LoadingCondition, service: str
) -> Iterator[PartWayStage]:
    for share, stage in zip(SHARES, part_way(start, end), strict=True):
        yield stage_of(round(100 * share), stage, service)


def stage_of(percent: int, stage: LoadingCondition, service: str) -> PartWayStage:
    """Nobody sails part-way through a change, so what is asked only for sailing is left out."""
    try:
        judged = stage.assessment
    except OutsideTable as reason:
        return PartWayStage(percent=percent, passed=None, fails=[str(reason)])
    criteria = [c for c in judged.criteria_for(service) if c not in judged.to_sail]
    shares = [c.value for c in criteria if c.key in ("shear", "bending") and c.value is not None]
    return PartWayStage(
        percent=percent,
        gm_m=shown(judged.stability.gm, 3),
        heel_deg=shown(judged.stability.steady_heel, 1, DEGREE),
        trim_m=shown(stage.afloat.trim, 2),
        strength_percent=shown(max(shares, default=None), 1),
        passed=all_met(criteria),
        fails=[c.label for c in criteria if c.passed is False],
    )


def _part_way_outcome(way: PartWay) -> Outcome:
    first = next(stage for stage in way.stages if stage.passed is way.passed)
    what = "; ".join(map(running, first.fails)) or "not every criterion can be judged"
    reason = "every stage is met" if way.passed else f"at {first.percent} % of the way: {what}"
    return way.passed, Rule(key="part_way", label="Part-way", reason=reason)


def flooded_result(damage: Damage) -> FloodedResult:
    flooded = damage.flooded
    found = FloodedResult(
        compartments={each.name: each.permeability for each in damage.opened},
        run_out_t={line.item.title: shown(line.weight.mass_t, 1) for line in damage.run_out},
        displacement_t=shown(damage.weight.mass_t, 1),
        afloat=flooded is not None,
        passed=False,
        criteria={},
    )
    if flooded is None:
        return found
    return replace(
        found,
        draft_fwd_m=shown(flooded.draft_fwd, 4),
        draft_aft_m=shown(flooded.draft_aft, 4),
        list_deg=shown(flooded.heel, 3, DEGREE),
        gm_m=shown(flooded.gm, 4),
        **vars(levers_of(flooded.curve)),
        passed=all_met(flooded.criteria),
        criteria=criteria_results(flooded.criteria),
    )


def outline_json(ship: Ship) -> Json:
    """Enough of her size to draw her spaces in."""
    spaces = ship.need_arrangement().spaces
    top = max((space.bounds[5] for space in spaces), default=ship.breadth / 2)
    ends = [0.0, ship.length, *(end for space in spaces for end in space.bounds[:2])]
    return {
        "lpp_m": ship.length,
        "breadth_m": ship.breadth,
        "depth_m": ship.file.ship.depth_m or top,
        "ends_m": [min(ends), max(ends)],
        "top_m": top,
    }
