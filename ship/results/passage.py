"""A passage plan: its legs, its tidal windows, and the profile along it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...physics.constants import MILE
from ...physics.passage import budget
from ..assessment import Assessment
from ..passage.fairway import Fairway
from ..passage.fuel import burns_of, total_t
from ..passage.leg_words import grouped
from ..passage.planning import LegResult, Planning, Windows, legs_without_draft
from ..quality import known, shown
from ..ship import Ship
from ..verdict import Judgement, Verdict
from .fuel import PassageFuel, leg_fuel, passage_fuel
from .least_fuel import LeastFuel
from .legs import PlannedLeg, legs_without_ship, planned_legs, utc_text
from .plan_verdict import plan_verdict, verdict_without_draft
from .record import Qualified, Record, only_if_set

_DAY = 86_400.0
_MOST_POINTS = 600  # of a curve that is only drawn


@dataclass(frozen=True, kw_only=True)
class PlannedTide(Record):
    name: str
    kind: str
    datum: str
    weather_m: float
    allowance_m: float


@dataclass(frozen=True, kw_only=True)
class WindowSearch(Record):
    """The clearance to spare, for each time of departure."""

    from_: str | None
    to: str | None
    step_s: int
    spare_m: list[float | None]


@dataclass(frozen=True, kw_only=True)
class Profile(Record):
    """Heights above the datum, at both ends of each stretch and between."""

    along_nm: list[float | None]
    bottom_m: list[float | None]
    surface_m: list[float | None]
    keel_m: list[float | None]
    limit_m: list[float | None]
    unknown_nm: list[list[float | None]]


@dataclass(frozen=True, kw_only=True)
class PlanResult(Qualified, Judgement):
    """The under-keel clearance of a whole passage. Times are UTC, in ISO 8601.

    `window_edges` says what sets each end of each of the `windows`: the `clearance`, or only the
    end of the `search`, of the `tide_data` or of the `forecast`.
    """

    ship: str
    name: str
    passed: bool | None
    waypoints: int
    length_nm: float | None
    draft_m: float | None
    water_density_t_m3: float
    gm_m: float | None
    departure: str | None
    arrival: str | None
    duration_s: float | None
    fuel_t: float | None
    fuel: PassageFuel | None = None
    least_fuel: LeastFuel | None = only_if_set()
    windows: list[list[str | None]]
    window_edges: list[list[str]]
    greatest_draft_m: float | None
    greatest_draft_departure: str | None
    search: WindowSearch | None
    legs: list[PlannedLeg]
    datum: str | None
    tides: list[PlannedTide]
    charts: list[str]
    notes: list[str]
    track: list[list[float]]
    profile: Profile

    @property
    def passes_strict(self) -> bool:
        """As for any verdict; and an arrival time that was asked for must be met."""
        return super().passes_strict and (self.least_fuel is None or self.least_fuel.met)


def plan_result(
    ship: Ship,
    planning: Planning,
    departure: float | None,
    search_from: float,
    doubts: Sequence[str] = (),
    loaded: Assessment | None = None,
    draft_given: bool = False,
) -> PlanResult:
    """Windows are sought from `search_from`, for the plan's own number of hours.

    `doubts` are of the drafts, and `loaded` is the ship as it sails. If `draft_given`, the user
    chose a draft in place of the passage file's.
    """
    fairway, plan = planning.fairway, planning.fairway.plan
    results = planning.legs(departure)
    legs = list(planned_legs(planning, results, departure))
    burns = burns_of(ship, planning, results)
    legs = [replace(leg, **vars(leg_fuel(burn))) for leg, burn in zip(legs, burns, strict=True)]
    if departure and departure > search_from + 3600 * plan.search_hours:
        search_from = departure // 3600 * 3600  # a short search would be over before she leaves
    found = planning.windows(search_from, plan.search_hours) if plan.stations else None
    verdict = plan_verdict(ship, planning, legs, doubts, loaded, draft_given)
    profile = _profile(fairway, planning.ship, results, departure)
    judged = replace(
        _laid_out(ship, fairway, departure, legs, verdict, planning.ship.density_t, profile),
        draft_m=shown(planning.ship.draft, 3),
        gm_m=shown(planning.ship.gm, 2) if planning.ship.kg else None,
        fuel_t=shown(total_t(burns), 2),
        fuel=passage_fuel(burns),
    )
    if not found:
        return judged
    return replace(
        judged,
        windows=[[utc_text(utc) for utc in window] for window in found.open],
        window_edges=[_edges(planning, found, *window) for window in found.open],
        greatest_draft_m=shown(found.greatest_draft, 3),
        greatest_draft_departure=utc_text(found.best_departure),
        search=_search(found),
    )


def plan_without_draft(
    ship: Ship, fairway: Fairway, departure: float, density_t: float
) -> PlanResult:
    """Its legs can be read and edited, though none is judged."""
    results = legs_without_draft(fairway, ship.length)
    legs = list(legs_without_ship(fairway, results, departure))
    verdict = verdict_without_draft(fairway.plan, legs)
    profile = _profile(fairway, None, results, departure)
    return _laid_out(ship, fairway, departure, legs, verdict, density_t, profile)


def _laid_out(
    ship: Ship,
    fairway: Fairway,
    departure: float | None,
    legs: list[PlannedLeg],
    verdict: Verdict,
    density_t: float,
    profile: Profile,
) -> PlanResult:
    """With no draft, fuel or windows."""
    plan = fairway.plan
    return PlanResult(
        **known([*verdict.doubted, *grouped(leg.faults for leg in legs)]),
        verdict=verdict,
        ship=ship.file.ship.name,
        name=plan.name,
        passed=verdict.passed,
        waypoints=len(legs) + 1,
        length_nm=shown(fairway.track.length, 4, MILE),
        draft_m=None,
        water_density_t_m3=density_t,
        gm_m=None,
        departure=utc_text(departure),
        arrival=utc_text(departure, fairway.times[-1]),
        duration_s=shown(fairway.times.item(-1), 0),
        fuel_t=None,
        windows=[],
        window_edges=[],
        greatest_draft_m=None,
        greatest_draft_departure=None,
        search=None,
        legs=legs,
        datum=plan.datum or next((s.datum for s in plan.stations if s.datum), None),
        tides=[
            PlannedTide(
                name=s.name,
                kind=s.kind,
                datum=s.datum,
                weather_m=s.weather_m,
                allowance_m=s.allowance_m,
            )
            for s in plan.stations
        ],
        charts=plan.charts,
        notes=verdict.notes,
        track=[
            [latitude, longitude, round(run / MILE, 4)] for latitude, longitude, run in plan.track
        ],
        profile=profile,
    )


def _edges(planning: Planning, found: Windows, opens: float, closes: float) -> list[str]:
    def set_by(beyond: int) -> str:
        if not 0 <= beyond < len(found.spare):
            return "search"
        if not np.isnan(found.spare[beyond]):
            return "clearance"
        return (
            "forecast" if planning.waves.lacks_sea(found.departures.item(beyond)) else "tide_data"
        )

    first, last = found.departures.searchsorted([opens, closes]).tolist()
    return [set_by(first - 1), set_by(last + 1)]


def _search(found: Windows) -> WindowSearch:
    every = -(-len(found.spare) // _MOST_POINTS)
    return WindowSearch(
        from_=utc_text(found.departures.item(0)),
        to=utc_text(found.departures.item(-1)),
        step_s=60 * every,
        spare_m=[shown(spare, 3) for spare in found.spare[::every].tolist()],
    )


def start_of_day(utc: float) -> float:
    return utc // _DAY * _DAY


def _profile(
    fairway: Fairway,
    ship: budget.Sailing | None,
    results: Sequence[LegResult],
    departure: float | None,
) -> Profile:
    step = fairway.track.length / _MOST_POINTS
    points: dict[str, list[float | None]] = {
        key: [] for key in ("along_nm", "bottom_m", "surface_m", "keel_m", "limit_m")
    }
    unknown = []
    for at, result in enumerate(results):
        spans = [
            np.linspace(b.start, b.end, 2 + int((b.end - b.start) / step)) for b in result.bottoms
        ]
        if not spans:
            continue
        along, counts = np.concatenate(spans), [len(span) for span in spans]
        depth, sure = (
            np.array([getattr(b, key) for b in result.bottoms], float).repeat(counts)
            for key in ("depth", "sure")
        )
        tide, reach, surface = fairway.tide_of(at), fairway.reaches[at], along * np.nan
        if tide and departure is not None:
            surface = tide.sure(departure + fairway.time_at(along, at))
        water, taken = sure + surface, np.nan
        if ship and not np.isnan(water).all():
            found = budget.allowances(ship, reach, float(np.nanmin(water)), reach.speed)
            taken = ship.draft + found.density + found.squat + found.heel + found.waves
        limit = reach.limit(ship.draft) if ship else np.nan
        curves = along / MILE, -depth, surface, surface - taken, limit - sure
        for key, values in zip(points, curves, strict=True):
            points[key] += [shown(value, 3) for value in values.tolist()]
        unknown += [(b.start, b.end) for b in result.bottoms if b.fault or b.danger]
    return Profile(**points, unknown_nm=[[shown(end, 3, MILE) for end in ends] for ends in unknown])
