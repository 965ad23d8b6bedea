"""Propose the speeds that use least fuel for an arrival time. The ordinary plan must judge them."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from math import ceil, floor, inf
from typing import Any

from ...config.errors import InputError
from ...config.passage.plan import Leg, Plan
from ...config.passage.settings import LEAST_HEADWAY_KN, SLOWEST_KN
from ...drivers.codecs.timestamps import iso, minute
from ...physics.constants import KNOT
from ...physics.passage import schedule
from ...physics.passage.schedule import ALWAYS_OPEN, NOTCH, Blocked, Schedule, Stage
from ...physics.passage.windows import STEP
from ..ship import Ship
from .closed_times import ClosedTimes, Margins, typed_squat_at
from .fuel import LegBurn, burns_of
from .parts import PartTides, parts_of
from .planning import Planning

_STEERAGE_KN = 4.0
_MARGIN_MINUTES = 15.0
_MOST_DAYS = 90
_LEAST_SEARCH = 48 * 3600.0  # s of waiting, in which the earliest arrival is sought
# What a wait must save, as a share of the fuel: where the ship is stopped anyway, and elsewhere.
_LONGER_STOP, _NEW_STOP = 1e-5, 2e-3

LegChanges = dict[int, dict[str, Any]]  # by each leg's number, under a passage file's keys


@dataclass(frozen=True)
class Wanted:
    """Times are UTC. `etas` are for the ends of legs, by their numbers."""

    arrive_by: float
    margins: Margins
    etas: Mapping[int, float] = field(default_factory=dict)
    min_speed_kn: float | None = None
    max_speed_kn: float | None = None


@dataclass(frozen=True)
class Proposal:
    """`waits` are in seconds on top of the stays, by the number of the leg that they follow."""

    departure: float | None
    delay: float
    legs: LegChanges
    waits: dict[int, float]

    def applied_to(self, plan: Plan) -> Plan:
        legs = [_changed(leg, self.legs.get(n, {})) for n, leg in enumerate(plan.legs, 1)]
        return plan.model_copy(update={"legs": legs, "departure": self.departure})


def _changed(leg: Leg, changes: dict[str, Any]) -> Leg:
    if "wait_minutes" in changes:
        leg = leg.waiting(changes["wait_minutes"])
    return leg.model_copy(update=changes)


def margins_of(ship: Ship, minutes: float | None, metres: float | None) -> Margins:
    """By default, the ship keeps as far from the limit as the live watch warns."""
    return Margins(
        60 * (_MARGIN_MINUTES if minutes is None else minutes),
        ship.file.limits.clearance_warning_m if metres is None else metres,
    )


def refuse_unsound(wanted: Wanted, plan: Plan, start: float, ship: Ship) -> None:
    """What cannot have been meant. An arrival that is only too soon is a result, not an error."""
    if not start < wanted.arrive_by <= start + 86_400 * _MOST_DAYS:
        remedy = f"Give a time after {when(start)}, and within {_MOST_DAYS} days of it."
        raise InputError("`arrive_by`", f"{when(wanted.arrive_by)} cannot be used", remedy)
    for number, eta in wanted.etas.items():
        if not 1 <= number < len(plan.legs):
            remedy = f"Legs count from 1. The last is leg {len(plan.legs)}, which has `arrive_by`."
            raise InputError("`eta`", f"leg {number} cannot have one", remedy)
        if not start < eta < wanted.arrive_by:
            problem = f"{when(eta)} is not between the departure and the arrival"
            raise InputError("`eta`", problem, "Check its date and its zone.")
    greatest = _greatest_kn(wanted, plan, ship)
    if (wanted.min_speed_kn or 0.0) > greatest:
        problem = f"it is over the greatest speed, {greatest:g} kn"
        raise InputError("`min_speed_kn`", problem, "Lower it, or give `max_speed_kn`.")
    for number, leg in enumerate(plan.legs, 1):
        most = min(greatest, leg.speed_limit_kn or greatest)
        if most + leg.current_kn < LEAST_HEADWAY_KN + 0.01:
            problem = f"at {most:g} kn the ship makes no headway against the current"
            raise InputError(f"leg {number}", problem, "Check its current and the speed limits.")


def _greatest_kn(wanted: Wanted, plan: Plan, ship: Ship) -> float:
    own = max(leg.speed_kn or 0.0 for leg in plan.legs)
    return wanted.max_speed_kn or max(ship.file.ship.service_speed_kn or 0.0, own)


class SpeedSearch:
    """For a plan that starts at `departure`. A ship that has left is `begun` seconds into it."""

    def __init__(
        self,
        ship: Ship,
        planning: Planning,
        departure: float,
        wanted: Wanted,
        begun: float | None = None,
    ) -> None:
        self.ship, self.planning, self.departure = ship, planning, departure
        self.wanted, self.begun = wanted, begun
        self.fairway = fairway = planning.fairway
        self.plan, self.own_legs = fairway.plan, planning.legs(departure)
        self.own_arrival = departure + fairway.times.item(-1)
        self.burns = burns_of(ship, planning, self.own_legs)
        self.greatest_kn = _greatest_kn(wanted, fairway.plan, ship)
        last = len(fairway.legs) - 1
        self.first = min(int(fairway.arrivals.searchsorted(begun, "right")), last) if begun else 0
        self.start = departure + max(begun or 0.0, fairway.times.item(self.first))
        self.ahead = range(self.first, last + 1)

    def cheapest(self, arrive_by: float) -> Proposal | None:
        if isinstance(self.earliest, Blocked):
            return None
        found = schedule.cheapest(self.stages, arrive_by - self.start, self.earliest)
        return found and self._proposal(found)

    @property
    def earliest_arrival(self) -> float | None:
        """Rounded up to a minute, so that it can be asked for."""
        found = self.earliest
        if isinstance(found, Blocked):
            return None
        return ceil((self.start + found.arrival - 0.4) / 60) * 60.0

    def burns_ahead(self, proposal: Proposal) -> tuple[list[LegBurn], list[LegBurn]]:
        """Of the way that is left: at the plan's speeds, and at the proposal's."""

        def burn(at: int, speed: float) -> LegBurn:
            duration = self._left(at) / self.fairway.ground_speed(at, speed)
            return replace(self.burns[at], speed=speed, duration=duration)

        return (
            [burn(at, self.burns[at].speed) for at in self.ahead],
            [burn(at, proposal.legs[at + 1]["speed_kn"] * KNOT) for at in self.ahead],
        )

    def wanting(self, wanted: Wanted) -> "SpeedSearch":
        return SpeedSearch(self.ship, self.planning, self.departure, wanted, self.begun)

    def is_in_time(self) -> bool:
        return (self.earliest_arrival or inf) <= self.wanted.arrive_by

    @cached_property
    def earliest(self) -> Schedule | Blocked:
        """The first search does not depend on the arrival, so that its answer can be asked for."""
        found = schedule.earliest(self.stages, self.horizon)
        if isinstance(found, Blocked) and self.wanted.arrive_by - self.start > self.horizon:
            return schedule.earliest(self.stages, self.wanted.arrive_by - self.start)
        return found

    @cached_property
    def horizon(self) -> float:
        time = 0.0
        for at in self.ahead:
            leg = self.fairway.legs[at]
            time += self._left(at) / self.fairway.ground_speed(at, self._speeds(at)[1] * NOTCH)
            time = max(time, self.wanted.etas.get(at + 1, 0.0) - self.start)
            time += 60 * leg.fixed_stay_minutes * (at < self.ahead[-1])
        return time + max(3600 * self.fairway.plan.search_hours, _LEAST_SEARCH)

    @cached_property
    def closed(self) -> dict[int, ClosedTimes]:
        fairway, margins = self.fairway, self.wanted.margins
        span = max(self.horizon, max(self.wanted.arrive_by, self.own_arrival) - self.start)
        span += margins.seconds + 60 * fairway.legs[-1].stay_minutes
        tides = PartTides(fairway, self.start, ceil(span / STEP) + 2)
        stopping = [leg.model_copy(update={"stay_minutes": 1.0}) for leg in fairway.legs]
        everywhere = copy(fairway)  # only to be asked where the ship would lie at each waypoint
        everywhere.legs = stopping
        parts = parts_of(everywhere, self.planning.ship.form.length)
        return {
            at: ClosedTimes(self.planning, parts[at], tides, margins, self._done(at))
            for at in self.ahead
        }

    @cached_property
    def stages(self) -> list[Stage]:
        """The first is the departure."""
        fuel = sum(burn.rate(burn.speed) * burn.duration for burn in self.burns)
        may_delay = _LONGER_STOP * fuel if self.begun is None else None
        departure = Stage(0.0, 0.0, 1, 1, lambda _: 0.0, lambda _: ALWAYS_OPEN, wait_cost=may_delay)
        return [departure, *(self._stage(at, fuel) for at in self.ahead)]

    def _stage(self, at: int, fuel: float) -> Stage:
        leg, closed, burn = self.fairway.legs[at], self.closed[at], self.burns[at]
        speeds, eta, wait = self._speeds(at), self.wanted.etas.get(at + 1), self._wait_cost(at)
        if not self._left(at):
            speeds = (min(max(round(100 * (leg.speed_kn or 0.0)), speeds[0]), speeds[1]),) * 2
        closed.leave_out_deep_parts(*speeds)
        return Stage(
            self._left(at),
            leg.current_kn * KNOT,
            *speeds,
            burn=cache(lambda speed: burn.rate(speed * NOTCH)),
            no_entry=closed.no_entry,
            stay=60 * leg.fixed_stay_minutes,
            no_stay=closed.no_stay(),
            wait_cost=wait and wait * fuel,
            due=eta and eta - self.start,
        )

    def _done(self, at: int) -> float:
        """The share of the leg that is behind the ship."""
        enters, leaves = self.fairway.times.item(at), self.fairway.arrivals.item(at)
        into = self.start - self.departure - enters
        return min(into / (leaves - enters), 1.0) if into > 1e-3 and leaves > enters else 0.0

    def _left(self, at: int) -> float:
        return (self.fairway.legs[at].to_m - self.fairway.leg_start(at)) * (1 - self._done(at))

    def _speeds(self, at: int) -> tuple[int, int]:
        """The least and the greatest. A limit stands over steerage, and headway over both."""
        leg = self.fairway.legs[at]
        own = leg.speed_kn or 0.0
        least = self.wanted.min_speed_kn or min(_STEERAGE_KN, own)
        headway = ceil(100 * max(SLOWEST_KN, LEAST_HEADWAY_KN - leg.current_kn + 1e-3))
        fastest = floor(100 * self.cap(at)[0] + 1e-6)
        return max(min(ceil(100 * least - 1e-6), fastest), headway), max(fastest, headway)

    def cap(self, at: int) -> tuple[float, str]:
        """The greatest speed in knots, and what sets it. Squat may grow faster than its square."""
        leg = self.fairway.legs[at]
        own = leg.speed_kn or 0.0
        caps = [(self.greatest_kn, f"at the ship's greatest speed, {self.greatest_kn:g} kn")]
        if leg.speed_limit_kn:
            caps.insert(0, (leg.speed_limit_kn, f"at the speed limit of {leg.speed_limit_kn:g} kn"))
        if leg.lock:
            caps.append((own, "a lock is not made faster than in the passage"))
        if leg.squat_m is not None:
            caps.append((own, "the typed squat does not hold for a greater speed"))
        predicted = self.planning.waves.fastest_kn(at)
        caps.append((predicted, "its motions cannot be predicted at a greater speed"))
        return min(caps, key=lambda cap: cap[0])

    def _wait_cost(self, at: int) -> float | None:
        """The ship is not stopped in a channel, unless the passage or an ETA stops it there."""
        legs = self.fairway.legs
        if at == len(legs) - 1:
            return None
        if legs[at].fixed_stay_minutes or at + 1 in self.wanted.etas:
            return _LONGER_STOP if legs[at].fixed_stay_minutes else _NEW_STOP
        return None if legs[at].width_m or not self._left(at) else _NEW_STOP

    def _proposal(self, found: Schedule) -> Proposal:
        changes: LegChanges = {}
        waits = {at + 1: wait for at, wait in zip(self.ahead, found.waits[1:], strict=True) if wait}
        for at, speed in zip(self.ahead, found.speeds[1:], strict=True):
            leg, reach = self.fairway.legs[at], self.fairway.reaches[at]
            changes[at + 1] = new = {"speed_kn": speed / 100}
            if reach.squat is not None and speed / 100 != leg.speed_kn:
                new["squat_m"] = typed_squat_at(reach, speed * NOTCH) or 0.0
            if at + 1 in waits or leg.wait_minutes:
                new["wait_minutes"] = round(waits.get(at + 1, 0.0) / 60, 6)
        return Proposal(self.departure + found.waits[0], found.waits[0], changes, waits)


def when(utc: float) -> str:
    return f"{minute(iso(utc))} UTC"
