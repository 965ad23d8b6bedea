"""The verdict on a passage plan."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...config.passage.plan import Plan
from ...physics.waterline import Waterline
from ..assessment import Assessment
from ..passage.leg_words import grouped, legs_named
from ..passage.planning import Planning
from ..passage.station_distance import miles_from_station
from ..quality import figure
from ..ship import Ship
from ..verdict import Outcome, Rule, Verdict, named, verdict_of
from .leg_waves import passage_sea_remarks
from .legs import PlannedLeg

_DEEPER = 0.1  # m by which the file's draft may exceed the one in use
_FAR_NM = 50
_NEARER = "; use a nearer one, or a fixed height that is sure, as the tide from that leg on"
_LOWEST_TIDE = -1.0  # m; a leg that is clear even then does not depend on its station


def plan_verdict(
    ship: Ship,
    planning: Planning,
    legs: Sequence[PlannedLeg],
    doubts: Sequence[str],
    loaded: Assessment | None,
    draft_given: bool = False,
) -> Verdict:
    plan = planning.fairway.plan
    remarks = [*_other_draft(ship, planning, draft_given), *_far_stations(plan, legs)]
    remarks += passage_sea_remarks(ship, planning)
    if loaded and (failed := loaded.verdict().failed):
        note = f"the plan is for clearance alone; the loading fails: {named(failed)}"
        remarks.append((False, note))
    doubts = [*doubts, *_own_doubts(plan), *_ship_doubts(planning, ship.rules.least_gm)]
    return _of_legs(plan, legs, doubts, remarks)


def verdict_without_draft(plan: Plan, legs: Sequence[PlannedLeg]) -> Verdict:
    remedy = False, "enter the loading condition, so that the legs can be judged"
    return _of_legs(plan, legs, _own_doubts(plan), [remedy, *_far_stations(plan, legs)])


def _of_legs(
    plan: Plan,
    legs: Sequence[PlannedLeg],
    doubts: Iterable[str],
    remarks: Iterable[tuple[bool, str]],
) -> Verdict:
    doubts = [*doubts, *grouped(leg.doubts for leg in legs)]
    notes = [*plan.notes, *grouped(leg.cautions for leg in legs)]
    for doubted, remark in remarks:
        (doubts if doubted else notes).append(remark)
    verdict = verdict_of(map(_outcome, legs), doubts, notes, "Every leg keeps to its limit.")
    parts = [
        f"{words} {legs_named(numbers)}."
        for passed, words in ((False, "FAILS on"), (None, "NOT JUDGED on"))
        if (numbers := [leg.number for leg in legs if leg.passed is passed])
    ]
    return replace(verdict, headline=" ".join(parts)) if parts else verdict


def _outcome(leg: PlannedLeg) -> Outcome:
    margin = min(leg.clearance_m or 0.0, leg.virtual_margin_m or 0.0)
    reason = f"{figure(margin, 2, 'm')}, limit {figure(leg.limit_m, 2, 'm')}"
    if not leg.passed:
        said = [*filter(None, [leg.reason]), *leg.faults]
        reason = "; ".join(said) or "the chart puts its depth in doubt"
    return leg.passed, Rule(key=f"leg_{leg.number}", label=f"Leg {leg.number}", reason=reason)


def _own_doubts(plan: Plan) -> Iterator[str]:
    yield from plan.doubts
    yield from dict.fromkeys(doubt for station in plan.stations for doubt in station.doubts)


def _ship_doubts(planning: Planning, least_gm: float) -> Iterator[str]:
    ship, reaches = planning.ship, planning.fairway.reaches
    if ship.kg is not None and ship.gm < least_gm:
        yield f"the GM is only {ship.gm:.2f} m, so the heel cannot be foretold"
    if ship.kg is None and any(reach.radius for reach in reaches):
        yield "the KG is not known, so no heel in turns is allowed for"
    if not ship.wind_lever and any(reach.wind for reach in reaches):
        yield "the windage or KG is not known, so no heel from wind is allowed for"


def _other_draft(ship: Ship, planning: Planning, given: bool) -> Iterator[tuple[bool, str]]:
    """Whether it is a doubt, and the remark. A draft `given` on the command was chosen."""
    filed, used = planning.fairway.plan.draft_m, planning.ship.draft
    deeper = 0.0 if filed is None else ship.greatest_draft(Waterline(filed, 0.0)) - used
    if abs(deeper) < 0.005:
        return
    remark = f"the passage file's draft of {filed:g} m is not used; the plan is for {used:.2f} m"
    if given or round(deeper, 3) <= _DEEPER:
        yield False, remark
    else:
        yield True, f"{remark}. Check the ship's draft, or correct the file and load it again"


def _far_stations(plan: Plan, legs: Sequence[PlannedLeg]) -> Iterator[tuple[bool, str]]:
    """As `_other_draft`. One that is near none of its legs is likely to be the wrong file."""
    miles = miles_from_station(plan)
    for number, station in enumerate(plan.stations):
        own = [at for at in miles if plan.legs[at].station == number]
        far = [at for at in own if miles[at] > _FAR_NM]
        wrong = [at for at in far if far == own or _needs_tide(legs[at])]
        for doubted, some in ((True, wrong), (False, sorted({*far} - {*wrong}))):
            if some:
                remark = (
                    f"{legs_named([at + 1 for at in some])}: the tide station {station.name:.80} "
                    f"is {min(miles[at] for at in some):,.0f} nm away"
                )
                yield doubted, remark + doubted * _NEARER


def _needs_tide(leg: PlannedLeg) -> bool:
    shallow = leg.tide_needed_m is not None and leg.tide_needed_m > _LOWEST_TIDE
    return shallow or leg.headroom_m is not None
