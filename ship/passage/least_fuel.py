"""Propose the speeds that use least fuel for an arrival time. The ordinary plan must judge them."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from math import ceil, floor, inf
from typing import Any

from ...config.errors import InputError
from ...config.passage.plan import Leg, Plan
from ...config.passage.sea import LegSea
from ...config.passage.settings import LEAST_HEADWAY_KN, SLOWEST_KN
from ...drivers.codecs.timestamps import iso, minute
from ...physics.constants import KNOT
from ...physics.passage import schedule
from ...physics.passage.schedule import ALWAYS_OPEN, NOTCH, Blocked, Schedule, Stage
from ...physics.passage.windows import STEP
from ..ship import Ship
from .closed_times import ClosedTimes, Margins, typed_squat_at
from .fairway import Fairway
from .fuel import LegBurn, burns_of
from .leg_words import grouped, legs_named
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
        remedy = f"Give a time after {_when(start)}, and within {_MOST_DAYS} days of it."
        raise InputError("`arrive_by`", f"{_when(wanted.arrive_by)} cannot be used", remedy)
    for number, eta in wanted.etas.items():
        if not 1 <= number < len(plan.legs):
            remedy = f"Legs count from 1. The last is leg {len(plan.legs)}, which has `arrive_by`."
            raise InputError("`eta`", f"leg {number} cannot have one", remedy)
        if not start < eta < wanted.arrive_by:
            problem = f"{_when(eta)} is not between the departure and the arrival"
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
        self._ship, self._planning, self.departure = ship, planning, departure
        self.wanted, self._begun = wanted, begun
        self._fairway = fairway = planning.fairway
        self.plan, self.own_legs = fairway.plan, planning.legs(departure)
        self.own_arrival = departure + fairway.times.item(-1)
        self.burns = burns_of(ship, planning, self.own_legs)
        self.greatest_kn = _greatest_kn(wanted, fairway.plan, ship)
        last = len(fairway.legs) - 1
        self._first = min(int(fairway.arrivals.searchsorted(begun, "right")), last) if begun else 0
        self._start = departure + max(begun or 0.0, fairway.times.item(self._first))
        self._ahead = range(self._first, last + 1)

    def cheapest(self, arrive_by: float) -> Proposal | None:
        if isinstance(self._earliest, Blocked):
            return None
        found = schedule.cheapest(self._stages, arrive_by - self._start, self._earliest)
        return found and self._proposal(found)

    @property
    def earliest_arrival(self) -> float | None:
        """Rounded up to a minute, so that it can be asked for."""
        found = self._earliest
        if isinstance(found, Blocked):
            return None
        return ceil((self._start + found.arrival - 0.4) / 60) * 60.0

    def obstacles(self) -> list[str]:
        """What keeps the ship from arriving sooner."""
        found = self._earliest
        said = [self._blockage(found)] if isinstance(found, Blocked) else self._hindrances(found)
        said += [*self._present_stay(), *self._forecast_obstacles()]
        margins, none = self.wanted.margins, Margins(0.0, 0.0)
        if margins != none and self._with(replace(self.wanted, margins=none))._is_in_time():
            said.append(
                f"it could be met only with smaller margins than {margins.seconds / 60:g} "
                f"minutes and {margins.metres:g} m"
            )
        return said

    def remarks(self, proposal: Proposal) -> Iterator[str]:
        """What the officer must check, since the plan cannot."""
        legs = self._fairway.legs
        if proposal.delay:
            yield (
                f"the ship leaves {_lasting(proposal.delay)} later, at "
                f"{_when(self.departure + proposal.delay)}. "
                "The depth where it waits until then is not judged"
            )
        for number, wait in proposal.waits.items():
            check = "" if legs[number - 1].fixed_stay_minutes else ": check that it can stop there"
            more = " longer" * (not check)
            yield f"the ship waits {_lasting(wait)}{more} at the end of leg {number}{check}"
        changes = proposal.legs.items()
        if ended := [number for number, new in changes if new.get("wait_minutes") == 0]:
            yield f"{legs_named(ended)}: the wait that was added for least fuel is taken out"
        yield from self._present_stay()
        if faster := [n for n, new in changes if new["speed_kn"] > (legs[n - 1].speed_kn or 0.0)]:
            yield (
                f"{legs_named(faster)}: faster than in the passage. Give a speed limit to any leg "
                "where traffic, wash or manoeuvring forbids that"
            )
        stages = zip(changes, self._stages[1:], strict=True)
        if slowest := [
            number
            for (number, new), stage in stages
            if round(100 * new["speed_kn"]) == stage.slowest < stage.fastest
        ]:
            yield f"{legs_named(slowest)}: at the least speed that is allowed, for steerage"
        if scaled := [number for number, new in changes if "squat_m" in new]:
            yield f"{legs_named(scaled)}: the typed squat is scaled by the square of the speed"

    def burns_ahead(self, proposal: Proposal) -> tuple[list[LegBurn], list[LegBurn]]:
        """Of the way that is left: at the plan's speeds, and at the proposal's."""

        def burn(at: int, speed: float) -> LegBurn:
            duration = self._left(at) / self._fairway.ground_speed(at, speed)
            return replace(self.burns[at], speed=speed, duration=duration)

        return (
            [burn(at, self.burns[at].speed) for at in self._ahead],
            [burn(at, proposal.legs[at + 1]["speed_kn"] * KNOT) for at in self._ahead],
        )

    def _with(self, wanted: Wanted) -> "SpeedSearch":
        return SpeedSearch(self._ship, self._planning, self.departure, wanted, self._begun)

    def _is_in_time(self) -> bool:
        return (self.earliest_arrival or inf) <= self.wanted.arrive_by

    def _in_time_with(self, seas: Mapping[int, LegSea]) -> bool:
        legs = [
            leg.model_copy(update={"sea": seas.get(at, leg.sea)})
            for at, leg in enumerate(self.plan.legs)
        ]
        fairway = Fairway(self.plan.model_copy(update={"legs": legs}), self._ship.file.limits)
        planning = Planning(fairway, self._planning.ship, self._planning.waves.entered)
        other = SpeedSearch(self._ship, planning, self.departure, self.wanted, self._begun)
        return other._is_in_time()

    def _forecast_obstacles(self) -> Iterator[str]:
        """Each is named only if the time could be met without it."""
        seas = {
            at: sea
            for at in self._ahead
            if at in self._planning.waves.shallow and (sea := self.plan.legs[at].sea)
        }
        ends = {at: sea.last for at, sea in seas.items() if sea.last}
        endless = {at: seas[at].model_copy(update={"last": None}) for at in ends}
        if ends and self._in_time_with(endless):
            at = min(ends, key=ends.__getitem__)
            yield (
                f"the sea on leg {at + 1} is not known after {_when(ends[at])}. Load the passage "
                "with more hours of search, or with a longer forecast"
            )
        sooner, gales = {}, []
        for at, sea in seas.items():
            passed = self.departure + self._fairway.times.item(at + 1)
            if sea.seas and (worst := sea.seas[0].utc or 0.0) > passed:
                before = [each for each in sea.seas if (each.utc or 0.0) <= passed]
                sooner[at] = sea.model_copy(update={"seas": before})
                gales.append(worst)
        if sooner and self._in_time_with(sooner):
            yield (
                f"the forecast's worst sea counts on {legs_named([at + 1 for at in sooner])}, but "
                f"it is for {_when(min(gales))}. If the ship is past long before then, fewer "
                "hours of search (search_hours) leave it out"
            )

    def _present_stay(self) -> Iterator[str]:
        """The search starts when it ends."""
        if self._first and self._start > self.departure + (self._begun or 0.0) + 60:
            yield (
                f"the ship stays at the end of leg {self._first} until {_when(self._start)}. "
                "To leave sooner, shorten that leg's stay"
            )

    @cached_property
    def _earliest(self) -> Schedule | Blocked:
        """The first search does not depend on the arrival, so that its answer can be asked for."""
        found = schedule.earliest(self._stages, self._horizon)
        if isinstance(found, Blocked) and self.wanted.arrive_by - self._start > self._horizon:
            return schedule.earliest(self._stages, self.wanted.arrive_by - self._start)
        return found

    @cached_property
    def _horizon(self) -> float:
        time = 0.0
        for at in self._ahead:
            leg = self._fairway.legs[at]
            time += self._left(at) / self._fairway.ground_speed(at, self._speeds(at)[1] * NOTCH)
            time = max(time, self.wanted.etas.get(at + 1, 0.0) - self._start)
            time += 60 * leg.fixed_stay_minutes * (at < self._ahead[-1])
        return time + max(3600 * self._fairway.plan.search_hours, _LEAST_SEARCH)

    @cached_property
    def _closed(self) -> dict[int, ClosedTimes]:
        fairway, margins = self._fairway, self.wanted.margins
        span = max(self._horizon, max(self.wanted.arrive_by, self.own_arrival) - self._start)
        span += margins.seconds + 60 * fairway.legs[-1].stay_minutes
        tides = PartTides(fairway, self._start, ceil(span / STEP) + 2)
        stopping = [leg.model_copy(update={"stay_minutes": 1.0}) for leg in fairway.legs]
        everywhere = copy(fairway)  # only to be asked where the ship would lie at each waypoint
        everywhere.legs = stopping
        parts = parts_of(everywhere, self._planning.ship.form.length)
        return {
            at: ClosedTimes(self._planning, parts[at], tides, margins, self._done(at))
            for at in self._ahead
        }

    @cached_property
    def _stages(self) -> list[Stage]:
        """The first is the departure."""
        fuel = sum(burn.rate(burn.speed) * burn.duration for burn in self.burns)
        may_delay = _LONGER_STOP * fuel if self._begun is None else None
        departure = Stage(0.0, 0.0, 1, 1, lambda _: 0.0, lambda _: ALWAYS_OPEN, wait_cost=may_delay)
        return [departure, *(self._stage(at, fuel) for at in self._ahead)]

    def _stage(self, at: int, fuel: float) -> Stage:
        leg, closed, burn = self._fairway.legs[at], self._closed[at], self.burns[at]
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
            due=eta and eta - self._start,
        )

    def _done(self, at: int) -> float:
        """The share of the leg that is behind the ship."""
        enters, leaves = self._fairway.times.item(at), self._fairway.arrivals.item(at)
        into = self._start - self.departure - enters
        return min(into / (leaves - enters), 1.0) if into > 1e-3 and leaves > enters else 0.0

    def _left(self, at: int) -> float:
        return (self._fairway.legs[at].to_m - self._fairway.leg_start(at)) * (1 - self._done(at))

    def _speeds(self, at: int) -> tuple[int, int]:
        """The least and the greatest. A limit stands over steerage, and headway over both."""
        leg = self._fairway.legs[at]
        own = leg.speed_kn or 0.0
        least = self.wanted.min_speed_kn or min(_STEERAGE_KN, own)
        headway = ceil(100 * max(SLOWEST_KN, LEAST_HEADWAY_KN - leg.current_kn + 1e-3))
        fastest = floor(100 * self._cap(at)[0] + 1e-6)
        return max(min(ceil(100 * least - 1e-6), fastest), headway), max(fastest, headway)

    def _cap(self, at: int) -> tuple[float, str]:
        """The greatest speed in knots, and what sets it. Squat may grow faster than its square."""
        leg = self._fairway.legs[at]
        own = leg.speed_kn or 0.0
        caps = [(self.greatest_kn, f"at the ship's greatest speed, {self.greatest_kn:g} kn")]
        if leg.speed_limit_kn:
            caps.insert(0, (leg.speed_limit_kn, f"at the speed limit of {leg.speed_limit_kn:g} kn"))
        if leg.lock:
            caps.append((own, "a lock is not made faster than in the passage"))
        if leg.squat_m is not None:
            caps.append((own, "the typed squat does not hold for a greater speed"))
        predicted = self._planning.waves.fastest_kn(at)
        caps.append((predicted, "its motions cannot be predicted at a greater speed"))
        return min(caps, key=lambda cap: cap[0])

    def _wait_cost(self, at: int) -> float | None:
        """The ship is not stopped in a channel, unless the passage or an ETA stops it there."""
        legs = self._fairway.legs
        if at == len(legs) - 1:
            return None
        if legs[at].fixed_stay_minutes or at + 1 in self.wanted.etas:
            return _LONGER_STOP if legs[at].fixed_stay_minutes else _NEW_STOP
        return None if legs[at].width_m or not self._left(at) else _NEW_STOP

    def _proposal(self, found: Schedule) -> Proposal:
        changes: LegChanges = {}
        waits = {
            at + 1: wait for at, wait in zip(self._ahead, found.waits[1:], strict=True) if wait
        }
        for at, speed in zip(self._ahead, found.speeds[1:], strict=True):
            leg, reach = self._fairway.legs[at], self._fairway.reaches[at]
            changes[at + 1] = new = {"speed_kn": speed / 100}
            if reach.squat is not None and speed / 100 != leg.speed_kn:
                new["squat_m"] = typed_squat_at(reach, speed * NOTCH) or 0.0
            if at + 1 in waits or leg.wait_minutes:
                new["wait_minutes"] = round(waits.get(at + 1, 0.0) / 60, 6)
        return Proposal(self.departure + found.waits[0], found.waits[0], changes, waits)

    def _blockage(self, found: Blocked) -> str:
        at = self._ahead[max(found.stage - 1, 0)]
        if etas := self.wanted.etas:
            last = max(etas)
            others = {number: eta for number, eta in etas.items() if number != last}
            without = self._with(replace(self.wanted, etas=others))
            if isinstance(without._earliest, Blocked):
                return without._blockage(without._earliest)
            return f"the ETA of {_when(etas[last])} for leg {last} cannot be kept"
        own = self.own_legs[at]
        times = self.departure + own.enters, self.departure + own.leaves
        if own.allowances and (
            lacks := self._planning.waves.unknown(at, *times, own.allowances.spare)
        ):
            return f"leg {at + 1} cannot be judged, because {lacks[0]}"
        if (ends := self._closed[at].tide_ends()) is not None:
            return (
                f"leg {at + 1} is not clear at any speed before {_when(self._start + ends)}, "
                "when its tide is no longer known"
            )
        until = max(self._start + self._horizon, self.wanted.arrive_by)
        return f"leg {at + 1} is not clear at any speed, for an arrival up to {_when(until)}"

    def _hindrances(self, found: Schedule) -> list[str]:
        by_leg: list[list[str]] = [[] for _ in self._fairway.legs]
        stages = zip(self._ahead, self._stages[1:], found.speeds[1:], found.waits[1:], strict=True)
        for at, stage, speed, wait in stages:
            if stage.length and speed == stage.fastest:
                by_leg[at].append(self._cap(at)[1])
            elif stage.length:
                by_leg[at].append("slowed for the clearance, here or at a tidal window ahead")
            if stage.due is not None:
                by_leg[at].append(f"its ETA is {_when(self._start + stage.due)}")
            elif wait:
                by_leg[at].append(f"a wait of {_lasting(wait)} for the tide, at its end")
            if stage.stay and at < self._ahead[-1]:
                by_leg[at].append(f"a stay of {_lasting(stage.stay)} at its end")
        first = [f"a wait of {_lasting(found.waits[0])} before leaving"] if found.waits[0] else []
        return first + grouped(by_leg)


def _when(utc: float) -> str:
    return f"{minute(iso(utc))} UTC"


def _lasting(seconds: float) -> str:
    hours, minutes = divmod(max(round(seconds / 60), 1), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
