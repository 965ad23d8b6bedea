"""Each leg of a passage plan: its route, its depths and its clearance."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import floor, isclose

from ...config.passage.plan import Leg, Stretch
from ...config.passage.settings import LegData
from ...drivers.codecs.timestamps import iso
from ...physics.constants import DEGREE, KNOT, MILE
from ...physics.passage import budget
from ..passage.fairway import Bottom, Fairway
from ..passage.planning import LegResult, Planning
from ..passage.typed_depth import contradiction
from ..quality import Json, shown
from ..waterways import PAST_CRITICAL
from .fuel import LegFuel
from .leg_waves import LegSeaway, leg_seaway, sea_remarks
from .record import Record

_CLOSE, _CLOSE_OVERHEAD = 0.25, 1.0  # m
_MOST_NAMED = 5  # in one list of remarks


@dataclass(frozen=True, kw_only=True)
class LegRoute(Record):
    number: int
    name: str
    length_nm: float | None
    to_nm: float | None
    course_deg: float
    great_circle: bool
    port_nm: float | None
    starboard_nm: float | None
    radius_nm: float | None
    speed_kn: float | None
    enters: str | None
    duration_s: float | None
    stay_s: float
    speed_limit_kn: float | None
    entered: Json


@dataclass(frozen=True, kw_only=True)
class LegDepths(Record):
    least_depth_m: float | None
    depth_source: str | None
    covered: bool
    floor_m: float | None
    dredged_m: float | None
    least_sounding_m: float | None
    least_danger_m: float | None
    dangers_without_depth: int
    land: bool
    surveys: list[str]
    objects: list[str]
    faults: list[str]
    doubts: list[str]
    cautions: list[str]


@dataclass(frozen=True, kw_only=True)
class LegBudget(Record):
    passed: bool | None
    reason: str | None
    air_draft_m: float | None
    headroom_m: float | None
    wave_allowance_m: float
    limit_m: float | None
    depth_m: float | None = None
    tide_m: float | None = None
    survey_allowance_m: float | None = None
    tide_allowance_m: float | None = None
    density_m: float | None = None
    squat_m: float | None = None
    heel_deg: float | None = None
    heel_allowance_m: float | None = None
    clearance_m: float | None = None
    virtual_margin_m: float | None = None
    off_scale: bool = False
    tide_needed_m: float | None = None
    safe_speed_kn: float | None = None
    safe_speed_fails_leg: int | None = None


@dataclass(frozen=True, kw_only=True)
class PlannedLeg(LegFuel, LegRoute, LegDepths, LegBudget, LegSeaway):
    """Its budget is for the place and time where it has least water."""


def planned_legs(
    planning: Planning, results: Sequence[LegResult], departure: float | None
) -> Iterator[PlannedLeg]:
    fairway, charted = planning.fairway, _stretches_by_leg(planning.fairway)
    for at, result in enumerate(results):
        depths = _charted(fairway.legs[at], charted[at], result)
        cautions = depths.cautions + _live_cautions(planning, result)
        cautions += _speed_cautions(fairway.legs[at], result)
        cautions += _squat_cautions(fairway.legs[at], result)
        doubts, of_sea = sea_remarks(planning, at, result)
        yield PlannedLeg(
            **vars(leg_seaway(planning, at, result)),
            **vars(_laid_out(fairway, at, result, departure)),
            **vars(replace(depths, doubts=depths.doubts + doubts, cautions=cautions + of_sea)),
            **vars(_budget(planning, at, result)),
        )


def legs_without_ship(
    fairway: Fairway, results: Sequence[LegResult], departure: float
) -> Iterator[PlannedLeg]:
    """All that does not depend on the draft."""
    charted = _stretches_by_leg(fairway)
    for at, result in enumerate(results):
        yield PlannedLeg(
            **vars(_laid_out(fairway, at, result, departure)),
            **vars(_charted(fairway.legs[at], charted[at], result)),
            passed=result.passed,
            reason=_reason(result),
            air_draft_m=None,
            headroom_m=None,
            wave_allowance_m=fairway.reaches[at].waves,
            limit_m=None,
        )


def _stretches_by_leg(fairway: Fairway) -> list[list[Stretch]]:
    charted: list[list[Stretch]] = [[] for _ in fairway.legs]
    for bottom, stretch in zip(fairway.bottoms, fairway.plan.stretches, strict=True):
        charted[bottom.leg].append(stretch)
    return charted


def utc_text(utc: float | None, later: float = 0.0) -> str | None:
    return None if utc is None else iso(round(utc + later))[:19] + "Z"


def least_of(values: Iterable[float | None]) -> float | None:
    return min((value for value in values if value is not None), default=None)


def _laid_out(fairway: Fairway, at: int, result: LegResult, departure: float | None) -> LegRoute:
    leg = fairway.legs[at]
    return LegRoute(
        number=at + 1,
        name=leg.name,
        length_nm=shown(leg.to_m - fairway.leg_start(at), 5, MILE),
        to_nm=shown(leg.to_m, 4, MILE),
        course_deg=leg.course_deg,
        great_circle=leg.great_circle,
        port_nm=shown(leg.port_m, 5, MILE),
        starboard_nm=shown(leg.starboard_m, 5, MILE),
        radius_nm=shown(leg.radius_m, 3, MILE),
        speed_kn=leg.speed_kn,
        enters=utc_text(departure, result.enters),
        duration_s=shown(result.leaves - result.enters, 1),
        stay_s=60 * leg.stay_minutes,
        speed_limit_kn=leg.speed_limit_kn,
        entered=leg.model_dump(include={*LegData.model_fields}, exclude_defaults=True),
    )


def _charted(leg: Leg, stretches: Sequence[Stretch], result: LegResult) -> LegDepths:
    sounded = [bottom for bottom in result.bottoms if bottom.depth is not None]
    least = min(sounded, key=lambda bottom: bottom.depth or 0.0, default=None)
    dredged, cautions = least_of(s.dredged_m for s in stretches), []
    if leg.nearby_m is not None and least and leg.nearby_m < (least.sure or 0.0):
        cautions.append(f"{leg.nearby_m:g} m lies within the chart's error of position")
    if leg.depth_m is not None and dredged is not None and leg.depth_m > dredged:
        cautions.append(f"the typed depth is more than the {dredged:g} m that is dredged there")
    against = (contradiction(leg, stretch) for stretch in stretches)
    accepted = ", which has been accepted" * leg.accept_notes
    cautions += _some(each.text + accepted for each in against if each and not each.doubted)
    cautions += [*_headroom_cautions(result), *_some(_object_cautions(leg, result.bottoms))]
    doubts = _some(result.doubts)
    if leg.speed_limit_kn and (leg.speed_kn or 0.0) > leg.speed_limit_kn:
        doubts.append(
            f"its {leg.speed_kn:g} kn is over its limit of {leg.speed_limit_kn:g} kn, "
            "so the times may be wrong; change the speed or the limit"
        )
    return LegDepths(
        least_depth_m=least.depth if least else None,
        depth_source=least.source if least else None,
        covered=all(bottom.covered for bottom in result.bottoms),
        floor_m=least_of(s.floor_m for s in stretches),
        dredged_m=dredged,
        least_sounding_m=least_of(s.sounding_m for s in stretches),
        least_danger_m=least_of(s.danger_m for s in stretches),
        dangers_without_depth=leg.dangers,
        land=any(s.land for s in stretches),
        surveys=[leg.survey] if leg.survey else sorted({s.zone for s in stretches if s.zone}),
        objects=list(dict.fromkeys(o.name for bottom in result.bottoms for o in bottom.objects)),
        faults=_some(result.faults),
        doubts=doubts,
        cautions=[*cautions, *_acceptances(leg, result.bottoms)],
    )


def _acceptances(leg: Leg, bottoms: Sequence[Bottom]) -> Iterator[str]:
    """Apart from the objects' own names, of which only the first few are shown."""
    kinds = {each.kind for bottom in bottoms for each in bottom.objects}
    if leg.accept_dangers and leg.dangers:
        yield "its dangers with no depth have been accepted"
    if leg.accept_dangers and "structure" in kinds:
        yield "its structures have been accepted"
    if leg.accept_notes and "doubt" in kinds:
        yield "the chart's notes on its depths have been accepted"
    if leg.accept_overhead and leg.overhead_m is not None:
        yield f"its typed height limit of {leg.overhead_m:g} m has been accepted"
    elif leg.accept_overhead and "overhead" in kinds:
        yield "its height limits have been accepted"


def _headroom_cautions(result: LegResult) -> Iterator[str]:
    room = result.headroom
    if room is None:
        if any(bottom.overheads for bottom in result.bottoms):
            yield "its headroom is not known"
    elif room < 0:
        yield f"its headroom may be {room:.2f} m, so the masthead may not pass under"
    else:
        only = "only " if room < _CLOSE_OVERHEAD else ""
        yield f"{only}{room:.2f} m is sure to be left over the masthead"


def _some(remarks: Iterable[str]) -> list[str]:
    """A harbour may have hundreds of piles."""
    each = list(dict.fromkeys(remarks))
    if len(each) <= _MOST_NAMED + 1:
        return each
    return [*each[:_MOST_NAMED], f"and {len(each) - _MOST_NAMED} more: check the chart"]


def _object_cautions(leg: Leg, bottoms: Sequence[Bottom]) -> Iterator[str]:
    """What the chart shows, where no fault or doubt names it. The gravest come first."""
    objects = [each for bottom in bottoms for each in bottom.objects]
    if leg.accept_notes or leg.depth_m is not None:
        yield from (each.name for each in objects if each.kind == "doubt")
    for each in objects:
        if each.kind == "land":
            yield f"{each.name} is in the corridor"
        elif each.kind == "sunken" and each.depth_m is None:
            yield f"the {each.name} has no depth"
        elif each.kind == "structure" and leg.accept_dangers:
            yield f"the {each.name} has been accepted"
        elif each.kind == "overhead" and leg.accept_overhead:
            yield f"the height of the {each.name} has been accepted"
    yield from (each.name for each in objects if each.kind == "note")


def _reason(result: LegResult) -> str | None:
    """Why it fails."""
    reasons, found, part = list(result.failures), result.allowances, result.part
    if found and part and found.spare < 0:
        worst = min(part.bottoms, key=lambda bottom: bottom.sure or 0.0)
        over = [each.name for each in worst.objects if each.depth_m == worst.depth]
        what = "clearance" if found.clearance < found.limit else "margin to the virtual bottom"
        margin = found.clearance if found.clearance < found.limit else found.virtual_margin
        if found.off_scale:  # its figures mean nothing, but for the one with no squat
            reasons.append(f"at {part.reach.speed / KNOT:g} kn the ship is {PAST_CRITICAL}")
            what, margin = "clearance at rest", found.clearance + found.squat
        if margin < found.limit:
            margin = min(margin, found.limit - 0.01)  # or it might be shown as equal
            reasons.append(
                f"{'during the stay, ' * part.is_stay}the {what} is {margin:.2f} m"
                f"{f' over the {over[0]}' if over else ''}, and the limit is {found.limit:.2f} m"
            )
    return "; ".join(_some(reasons)) or None


def _speed_cautions(leg: Leg, result: LegResult) -> list[str]:
    if result.spoils is not None:
        return [f"at its safe speed, leg {result.spoils + 1} would not be clear"]
    if result.speed_with_less_squat:
        knots = floor(10 * result.speed_with_less_squat / KNOT + 1e-6) / 10
        squat = (leg.squat_m or 0.0) * (knots / (leg.speed_kn or knots)) ** 2
        return [
            f"it would be clear at {knots:g} kn, "
            f"if its typed squat is then {floor(1000 * squat) / 1000:g} m"
        ]
    return []


def _squat_cautions(leg: Leg, result: LegResult) -> list[str]:
    found, typed = result.allowances, result.part and result.part.reach.squat
    if found is None or typed is None or isclose(found.squat, typed):
        return []
    return [
        f"its typed squat of {typed:g} m is not used, because at {leg.speed_kn:g} kn the ship "
        "would sink to the virtual bottom, where no squat table holds"
    ]


def _budget(planning: Planning, at: int, result: LegResult) -> LegBudget:
    reach, tide, found = (
        planning.fairway.reaches[at],
        planning.fairway.tide_of(at),
        result.allowances,
    )
    always = LegBudget(
        passed=result.passed,
        reason=_reason(result),
        air_draft_m=shown(planning.fairway.air_draft(at, planning.ship), 2),
        headroom_m=shown(result.headroom, 2),
        wave_allowance_m=reach.waves,
        limit_m=shown(reach.limit(planning.ship.draft), 3),
    )
    if not (found and result.part and tide):
        return always
    worst = min(result.part.bottoms, key=lambda bottom: bottom.sure or 0.0)
    depth, sure, allowance = worst.depth or 0.0, worst.sure or 0.0, tide.station.allowance_m
    return replace(
        always,
        depth_m=depth,
        tide_m=shown((result.tide or 0.0) + allowance, 3),
        survey_allowance_m=shown(depth - sure, 3),
        tide_allowance_m=allowance,
        wave_allowance_m=reach.waves if found.waves == reach.waves else round(found.waves, 3),
        density_m=shown(found.density, 3),
        squat_m=shown(found.squat, 3),
        heel_deg=shown(found.heel_angle, 2, DEGREE),
        heel_allowance_m=shown(found.heel, 3),
        clearance_m=shown(found.clearance, 3),
        virtual_margin_m=shown(found.virtual_margin, 3),
        off_scale=found.off_scale,
        tide_needed_m=shown(planning.water_needed(result.part.reach) - sure + allowance, 3),
        safe_speed_kn=shown(result.safe_speed, 2, KNOT),
        safe_speed_fails_leg=None if result.spoils is None else result.spoils + 1,
    )


def _live_cautions(planning: Planning, result: LegResult) -> list[str]:
    """Where a leg is clear on paper, but the watch would not be quiet."""
    found = result.allowances
    if not (found and result.part) or found.spare < 0:
        return []
    reach, water = result.part.reach, (result.part.sure or 0.0) + (result.tide or 0.0)
    if (
        reach.squat is not None
        and budget.allowances(planning.ship, replace(reach, squat=None), water, reach.speed).spare
        < 0
    ):
        return ["it fails with the formulas' squat, which the live watch uses"]
    if found.spare < _CLOSE:
        return [f"it is within {_CLOSE} m of the limit, so the live watch may warn"]
    return []
