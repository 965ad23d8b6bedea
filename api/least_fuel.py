"""`plan` with an arrival time: the speeds are proposed, written as a passage, and judged as one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from numbers import Integral
from pathlib import Path
from typing import Annotated, Any

from ..config.errors import InputError
from ..config.passage.plan import Plan
from ..config.passage.references import utc_of
from ..config.passage.settings import PassageFile
from ..config.settings import validated
from ..ship.passage.fuel import burns_of
from ..ship.passage.least_fuel import SpeedSearch, Wanted, margins_of, refuse_unsound
from ..ship.passage.least_fuel_words import remarks_on
from ..ship.passage.planning import Planning
from ..ship.passage.rewritten import passage_text, rewritten
from ..ship.results.least_fuel import Saving, least_fuel_of, saving_of
from ..ship.results.passage import PlanResult
from ..ship.ship import Ship
from .arguments import refused, time

_ROUTE_TIMES = "the route's own times are not kept. Give an ETA for each one that matters"


def _etas(name: str, value: Any) -> dict[int, str]:
    if not isinstance(value, Mapping) or not all(isinstance(key, Integral) for key in value):
        raise refused(name, value, "Give each leg's number and its time, as {3: time}.")
    return {int(number): time(name, moment) for number, moment in value.items()}


Etas = Annotated[Mapping[int, str | datetime] | None, _etas]


def wanted_of(ship: Ship, arrive_by: Any, eta: Any, **limits: float | None) -> Wanted | None:
    """None if no arrival time is given."""
    if arrive_by is None:
        for name in (name for name, value in (limits | {"eta": eta}).items() if value is not None):
            raise InputError(f"`{name}`", "it is only for an arrival time", "Give `arrive_by` too.")
        return None
    return Wanted(
        _utc(arrive_by, "`arrive_by`"),
        margins_of(ship, limits["margin_minutes"], limits["margin_m"]),
        {number: _utc(moment, "`eta`") for number, moment in (eta or {}).items()},
        limits["min_speed_kn"],
        limits["max_speed_kn"],
    )


def _utc(moment: str, place: str) -> float:
    try:
        return utc_of(moment)
    except ValueError as error:
        problem, _, remedy = str(error).rpartition(". ")
        raise InputError(place, problem, remedy) from None


def plan_for_arrival(
    ship: Ship,
    file: PassageFile,
    source: Path,
    built: Plan,
    wanted: Wanted,
    planning_of: Callable[[Plan], Planning],
    judged: Callable[[Plan], PlanResult],
    unheld: Sequence[str],
) -> PlanResult:
    """`unheld` names what the plan is made with, and a passage file has no key for."""
    from ..readers.routes.route import read_route
    from ..ship.passage.build import build_plan
    from ..ship.passage.stations import with_tides

    if built.departure is None:
        raise InputError(source, "an arrival time needs a departure", "Give `departure`.")
    refuse_unsound(wanted, built, built.departure, ship)
    # A slow passage needs more of the tide than the plan has kept for its own speeds.
    hours = max(built.search_hours, (wanted.arrive_by - built.departure) / 3600)
    tided = built
    if file.tide:
        tided = with_tides(built.model_copy(update={"search_hours": hours}), file.tide, source)
        tided = tided.model_copy(update={"search_hours": built.search_hours})
    search = SpeedSearch(ship, planning_of(tided), built.departure, wanted)
    if not (proposal := search.cheapest(wanted.arrive_by)):
        return replace(judged(built), least_fuel=least_fuel_of(search, False, []))

    data = rewritten(file, proposal)
    new = build_plan(validated(PassageFile, data, source), source, ship.file.ship, [])
    result = judged(new)
    route = read_route(source.parent / file.route, file.route_name, [])
    timed = len({point.scheduled.minutes for point in route.waypoints if point.scheduled}) > 1
    lost = " or ".join([*unheld, *["the ETAs"] * bool(wanted.etas)])
    again = [f"a passage file cannot hold {lost}. Give the same again with the new one"] * bool(
        lost
    )
    found = least_fuel_of(
        search, True, [*remarks_on(search, proposal), *[_ROUTE_TIMES] * timed, *again]
    )

    def saving(plan: Plan) -> Saving:
        planning = planning_of(plan)
        return saving_of(search.burns, burns_of(ship, planning, planning.legs(plan.departure)))

    same_time = abs(search.own_arrival - wanted.arrive_by) < 60
    at_own = proposal if same_time else search.cheapest(search.own_arrival)
    heading = (
        f"Speeds for least fuel, to arrive by {found.arrive_by} at a draft of {result.draft_m:g} m."
    )
    heading += f" This file does not hold {lost}." * bool(lost)
    heading += " The speeds are NOT JUDGED." * (result.passed is None)
    found = replace(
        found,
        saving=saving(new),
        saving_at_own_arrival=at_own and saving(at_own.applied_to(tided)),
        toml=None if result.passed is False else passage_text(data, heading),
    )
    return replace(result, least_fuel=found)
