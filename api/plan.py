"""The under-keel clearance of a whole passage."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from ..config.passage.plan import Plan
from ..physics.stability import condition
from ..physics.tables import OutsideTable
from ..physics.waterline import Waterline
from ..ship.aboard import Aboard
from ..ship.assessment import Assessment, assess
from ..ship.loading.condition import starting_loading
from ..ship.motions.keel import loaded_keel
from ..ship.passage.fairway import Fairway
from ..ship.passage.planning import Planning
from ..ship.passage.sailing import sailing_of
from ..ship.results.passage import PlanResult, plan_result, start_of_day
from ..ship.ship import Ship
from .arguments import Draft, File, Flag, Text, Time, path, within
from .floating import GivenDrafts, draft_doubts, usual_aboard, usual_waterline
from .least_fuel import Etas, plan_for_arrival, wanted_of
from .plan_sea import sea_given
from .question import OpenShip, question


@question
def plan(
    self: OpenShip,
    passage: File,
    *,
    departure: Time = None,
    route: Text = None,
    speed_kn: Annotated[float | None, within(0.5, 80)] = None,
    draft_m: Annotated[float | None, within(0.05, 40)] = None,
    draft_fwd_m: Draft = None,
    draft_aft_m: Draft = None,
    draft_mid_m: Draft = None,
    marks: Flag = False,
    kg_m: Annotated[float | None, within(0.01, 80)] = None,
    hours: Annotated[float | None, within(1, 24 * 31)] = None,
    sea: Text = None,
    swell: Text = None,
    forecast: Annotated[str | Path | None, path] = None,
    arrive_by: Time = None,
    eta: Etas = None,
    min_speed_kn: Annotated[float | None, within(0.5, 80)] = None,
    max_speed_kn: Annotated[float | None, within(0.5, 80)] = None,
    margin_minutes: Annotated[float | None, within(0, 360)] = None,
    margin_m: Annotated[float | None, within(0, 10)] = None,
) -> PlanResult:
    """Plan a passage: each leg's clearance and safe speed, the tidal windows, time and fuel.

    `passage` is a passage file, or a route. `speed_kn` is only for legs that have no speed.
    `departure` must have a zone. Windows are sought for so many `hours`.
    `sea` and `swell` are a height, a period and a true direction, as in "2,9,270". They, or a
    GRIB `forecast`, replace the passage file's sea for all legs.
    With `arrive_by`, the plan is for the speeds that use least fuel, if that time can be met.
    """
    from ..ship.passage.build import build_plan, read_passage  # it loads the route readers

    ship, source, notices = self._files.ship_as_loaded, Path(passage), []
    speeds = {"min_speed_kn": min_speed_kn, "max_speed_kn": max_speed_kn}
    wanted = wanted_of(
        ship, arrive_by, eta, **speeds, margin_minutes=margin_minutes, margin_m=margin_m
    )
    given = {
        "departure": departure,
        "route_name": route,
        "speed_kn": speed_kn,
        "search_hours": hours,
        "sea": sea_given(sea, swell, forecast),
    }
    file = read_passage(source, {k: v for k, v in given.items() if v is not None}, notices)
    built = build_plan(file, source, ship.file.ship, notices)
    if any(leg.sea for leg in built.legs):
        ship = self._files.ship  # with its table of motions
    water = GivenDrafts(draft_fwd_m, draft_aft_m, draft_mid_m, marks).or_level(ship, draft_m)
    draft_given = water is not None
    if water is None and file.draft_m:
        water = Waterline(file.draft_m, 0.0)
    doubts = [] if water else draft_doubts(ship)
    water = water or usual_waterline(ship)
    density = starting_loading(ship).water_density_t_m3
    loaded = _assessed(ship, water, density, kg_m)
    drafts, factor = (water.mean, ship.greatest_draft(water)), ship.file.ship.turn_heel_factor
    sailing = sailing_of(ship, drafts, density, loaded and loaded.stability, factor)
    sailing = replace(sailing, keel=loaded_keel(ship, water, loaded))

    def planning_of(built: Plan) -> Planning:
        return Planning(Fairway(built, ship.file.limits), sailing)

    def judged(built: Plan) -> PlanResult:
        planning, first = planning_of(built), start_of_day(built.departure or 0.0)
        return plan_result(ship, planning, built.departure, first, doubts, loaded, draft_given)

    if not wanted:
        return judged(built)
    level = draft_m is not None and not marks
    if level:
        file = file.model_copy(update={"draft_m": draft_m})
    unheld = ["the drafts that were given"] * (draft_given and not level) + ["the KG"] * bool(kg_m)
    return plan_for_arrival(ship, file, source, built, wanted, planning_of, judged, unheld)


def _assessed(ship: Ship, water: Waterline, density: float, kg: float | None) -> Assessment | None:
    """A `kg` that is given has all free surface in it."""
    aboard = Aboard(kg) if kg else usual_aboard(ship)
    with suppress(OutsideTable):  # the plan then says that no heel is allowed for
        if aboard and ship.tables:
            afloat = ship.tables.at_draft(water.mean, water.trim, density)
            return assess(ship, condition(ship.tables, afloat, ship.rules), aboard)
    return None
