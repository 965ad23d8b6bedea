"""Where on a path she will first break her limit."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ...config.schema import Limits
from ...physics.constants import KNOT, Floats
from ...physics.motions.allowance import WaveAllowance
from ...physics.passage.budget import Allowances, Reach, Sailing, allowances, safe_speed
from ...ship.passage.fairway import DANGER, NO_TIDE, PAST_TIDE, Fairway
from .paths import Path
from .stays import AT_STAY, Stay

HORIZON = 3600.0  # s
BAND = 0.05  # m of hysteresis
SLOWEST = 1.0 * KNOT
_TO_ANSWER = 60.0  # s
_HOLDING_BACK = 0.5 * KNOT  # under her planned speed

SpeedAt = Callable[[int, float], float]  # through the water, on a leg, so many seconds from now


@dataclass(frozen=True, slots=True)
class Going:
    """How she moves. `slowing` and `gaining` are her acceleration below zero, and above it."""

    speed: float
    over_ground: float
    slowing: float = 0.0
    gaining: float = 0.0

    def steady_at(self, speed: float) -> "Going":
        """In the same current."""
        return Going(speed, self.over_ground + speed - self.speed)

    @property
    def ground(self) -> float:
        return max(self.over_ground, SLOWEST)


@dataclass(frozen=True, slots=True)
class Warned:
    """The legs that a standing warning has been for, and those of them that have been `near`."""

    legs: frozenset[int] = frozenset()
    near: frozenset[int] = frozenset()

    def of(self, shoal: "Shoal") -> "Warned":
        return Warned(self.legs | {shoal.leg}, self.near | {shoal.leg} if shoal.near else self.near)


@dataclass(frozen=True, slots=True)
class Shoal:
    """`distance` is from her bow, and `seconds` from now."""

    leg: int
    distance: float
    seconds: float
    speed: float
    found: Allowances
    near: bool = False  # as she is going, it is time to slow down


def time_to_lose(limits: Limits, speed: float) -> float:
    """Seconds to answer, and then to take off so much speed."""
    return 60 * speed / (limits.slowing_kn_min * KNOT) + _TO_ANSWER


def room_to_slow(limits: Limits, to_lose: float) -> float:
    """How many seconds before a shoal she must be told."""
    return max(limits.shoal_warning_s, time_to_lose(limits, to_lose))


class LookAhead:
    """`following` is her present leg if the path is the route ahead, whose speeds then count.

    So do its stays, from the next `stay` on.
    """

    def __init__(
        self,
        fairway: Fairway,
        ship: Sailing,
        limits: Limits,
        utc: float,
        pitching: float,
        path: Path,
        following: int | None = None,
        stay: Stay | None = None,
    ) -> None:
        self._fairway, self._ship, self._limits = fairway, ship, limits
        self._utc, self._pitching, self._following = utc, pitching, following
        self._stay = stay
        self._predicted: Mapping[int, WaveAllowance] | None = None
        self._distances, self._bottoms = path.distances, path.bottoms
        self._sure = np.array([each.sure for each in path.bottoms], float)
        self._runs: list[tuple[int, slice]] = []  # the places on each leg in turn
        for leg, own in groupby(each.leg for each in path.bottoms):
            first = self._runs[-1][1].stop if self._runs else 0
            self._runs.append((leg, slice(first, first + len(list(own)))))

    @property
    def legs(self) -> list[int]:
        return [leg for leg, _ in self._runs]

    def in_waves(self, predicted: Mapping[int, WaveAllowance]) -> "LookAhead":
        """The same look, at only those legs and with their predicted allowances."""
        other = copy(self)
        other._predicted = predicted
        return other

    def arrivals(self, going: Going) -> Iterator[tuple[int, float, float]]:
        """Each leg, the seconds to both ends of what is seen of it, and its least spare water."""
        times = self._distances / going.ground
        for leg, own in self._runs:
            water = self._sure[own] + self._tides(leg, times[own])
            if not np.isnan(water).all():
                found = allowances(
                    self._ship, self._reach(leg), np.nanmin(water).item(), going.speed
                )
                yield from ((leg, times.item(at), found.spare) for at in (own.start, own.stop - 1))

    def first_shoal(self, going: Going, warned: Warned, least: float | None = None) -> Shoal | None:
        """As she is going, while there is still room to slow down; or else as she is planned to.

        A shoal that she has been warned of is judged at the speed that she has, not at one that
        she may come down to; and it is not forgotten because slowing has put it further off.
        `least` is the spare water that will do, if that is not her limit.
        """
        reaches, speed = self._fairway.reaches, going.speed
        held = warned.legs if self._following is None else warned.near

        def enough(leg: int) -> float:
            return BAND * (leg in warned.legs) if least is None else least

        def speed_at(leg: int, seconds: float) -> float:
            slowed = speed + going.slowing * seconds * (leg not in held)
            return max(slowed, min(speed, reaches[leg].speed))

        times, kept = self._distances / going.ground, None
        to_stop = room_to_slow(self._limits, speed)
        runs = [(leg, own) for leg, own in self._runs if leg in held or times[own.start] <= to_stop]
        for shoal, water in self._shoals(runs, times, speed_at, enough):
            if shoal.leg not in held and self._stops_before(shoal.leg, shoal.distance, going):
                continue
            if shoal.seconds <= to_stop and shoal.seconds <= self._room_for(shoal, water):
                return replace(shoal, near=True)
            kept = kept or (shoal if shoal.leg in held else None)
            if kept and shoal.seconds > to_stop:
                break
        if kept or self._following is None:
            return kept
        # One who is holding back is taken to go on doing so.
        holding_back = SLOWEST < speed < reaches[self._following].speed - _HOLDING_BACK
        planned = self._as_planned(going, speed if holding_back else np.inf, enough)
        return next((s for s in planned if s.leg in warned.legs or s.seconds <= HORIZON), None)

    def shoal_left(self, going: Going, speed: float, warned: Warned) -> Shoal | None:
        """One that would keep the warning on, if she came from `going` to this speed.

        On the way down she may be warned of any leg that is near. One that the speed only puts
        off for more than the hour is still there.
        """
        within = going.ground * room_to_slow(self._limits, going.speed)
        near = {leg for leg, own in self._runs if self._distances[own.start] <= within}
        every = Warned(frozenset(leg for leg, _ in self._runs), warned.near | near)
        return self.first_shoal(going.steady_at(speed), every)

    def _stops_before(self, leg: int, distance: float, going: Going) -> bool:
        """Whether a danger is beyond a stay, and she may still be taken to be stopping there.

        She must be able to stop at it, or nearer to it than to the danger; and to stop short of
        the danger even if she has first to be told. At rest there is only a caution, or she is
        creeping, and neither is kept from her.
        """
        stay = self._stay
        if not (stay and stay.under_way and stay.seconds and leg > stay.leg):
            return False
        furthest = stay.distance + min(AT_STAY, (distance - stay.distance) / 2)
        once_told = going.ground + going.gaining * _TO_ANSWER
        if_told = (going.ground + once_told) / 2 * _TO_ANSWER + self._run_to_stop(once_told)
        return self._run_to_stop(going.ground) <= furthest and if_told <= distance

    def _run_to_stop(self, speed: float) -> float:
        return speed**2 / (2 * self._limits.slowing_kn_min * KNOT / 60)

    def _room_for(self, shoal: Shoal, water: float) -> float:
        """To come down to the planned speed; or lower, even to a stop, if that is not enough."""
        reach = self._reach(shoal.leg)
        down_to = min(shoal.speed, reach.speed)
        if allowances(self._ship, reach, water, down_to).spare < 0:
            down_to = safe_speed(self._ship, reach, water)
        return room_to_slow(self._limits, shoal.speed - down_to)

    def clears(self, leg: int, going: Going, spare: float) -> bool:
        """Whether so much is left all the way to the end of a leg, with the tide that she meets."""
        last = max((at for at, run in enumerate(self._runs) if run[0] == leg), default=-1)
        times, runs = self._distances / going.ground, self._runs[: last + 1]
        shoals = self._shoals(runs, times, lambda leg, _: going.speed, lambda leg: spare)
        return self.knows(frozenset({leg}), going) and next(shoals, None) is None

    def knows(self, legs: frozenset[int], going: Going) -> bool:
        """Whether the tide is known for when she reaches these."""
        times = self._distances / going.ground
        return not any(
            np.isnan(self._tides(leg, times[own])).any() for leg, own in self._runs if leg in legs
        )

    def first_unknown(self, going: Going, within: float) -> tuple[int, float, str] | None:
        """The leg, distance and reason, if the water is not known within so many seconds."""
        times = self._distances / going.ground
        for leg, own in self._runs:
            for at, tide in enumerate(self._tides(leg, times[own]).tolist(), own.start):
                if times[at] > within:
                    return None
                why = self._bottoms[at].fault or DANGER * self._bottoms[at].danger
                if not why and np.isnan(tide):
                    why = PAST_TIDE if self._fairway.tide_of(leg) else NO_TIDE
                if why:
                    return leg, self._distances.item(at), why
        return None

    def first_too_low(self, going: Going, within: float) -> tuple[int, float, str] | None:
        """As `first_unknown`, for a bridge or the like that the ship may not pass under."""
        times = self._distances / going.ground
        for at, bottom in enumerate(self._bottoms):
            if times[at] > within:
                break
            distance = self._distances.item(at)
            if bottom.overheads and not self._stops_before(bottom.leg, distance, going):
                tide = self._tides(bottom.leg, times[at : at + 1]).item()
                if why := self._fairway.low_overhead(bottom, self._ship, tide):
                    return bottom.leg, distance, why
        return None

    def least_spare(self, going: Going) -> float | None:
        """Over her limit within the hour, if she goes on as planned. A stay may take the hour."""
        shoals = self._as_planned(going, np.inf, lambda leg: np.inf)
        stop = next((leg for leg, seconds in self._stays(going) if seconds), np.inf)
        soon = (each for each in shoals if each.leg <= stop or each.seconds <= HORIZON)
        return min((shoal.found.spare for shoal in soon), default=None)

    def _as_planned(
        self, going: Going, most: float, enough: Callable[[int], float]
    ) -> Iterator[Shoal]:
        """At the planned speeds, but no faster than `most` through the water."""
        fairway, ground = self._fairway, np.empty(len(self._distances))

        def speed_at(leg: int, seconds: float) -> float:
            return min(most, fairway.reaches[leg].speed)

        for leg, own in self._runs:
            planned = fairway.ground_speed(leg, speed_at(leg, 0.0))
            ground[own] = going.ground if leg == self._following else planned
        times = np.r_[0.0, np.cumsum(np.diff(self._distances) / ground[:-1])]
        for leg, seconds in self._stays(going):
            after = next((own.start for later, own in self._runs if later > leg), len(times))
            times[after:] += seconds
        return (shoal for shoal, _ in self._shoals(self._runs, times, speed_at, enough))

    def _stays(self, going: Going) -> Iterator[tuple[int, float]]:
        """Each leg and its seconds. Just past the waypoint, she may yet stop for that stay."""
        if (stay := self._stay) is None:
            return
        if stay.distance > 0 or self._run_to_stop(going.over_ground) <= stay.distance + AT_STAY:
            yield stay.leg, stay.seconds
        for leg, _ in self._runs:
            if leg > stay.leg and (minutes := self._fairway.legs[leg].stay_minutes):
                yield leg, 60 * minutes

    def _tides(self, leg: int, times: Floats) -> Floats:
        tide = self._fairway.tide_of(leg)
        return tide.soon(self._utc, times) if tide else times * np.nan

    def _reach(self, leg: int) -> Reach:
        """The alarm will go by the formulas, whatever squat was typed for the plan."""
        reach = self._fairway.reaches[leg]
        predicted = self._predicted.get(leg) if self._predicted else None
        return replace(
            reach, squat=None, waves=max(reach.waves, self._pitching), predicted=predicted
        )

    def _shoals(
        self,
        runs: list[tuple[int, slice]],
        times: Floats,
        speed_at: SpeedAt,
        enough: Callable[[int], float],
    ) -> Iterator[tuple[Shoal, float]]:
        """In order, each with its depth of water.

        She gains no speed on a leg, so only a new least depth can be the first.
        """
        for leg, own in runs:
            if self._predicted is not None and leg not in self._predicted:
                continue
            water = self._sure[own] + self._tides(leg, times[own])
            known = np.flatnonzero(~np.isnan(water))
            if not len(known):
                continue
            water, places, reach = water[known], known + own.start, self._reach(leg)
            fastest = speed_at(leg, times.item(places[0]))
            if allowances(self._ship, reach, water.min().item(), fastest).spare >= enough(leg):
                continue
            least = water == np.minimum.accumulate(water)
            for at, depth in zip(places[least].tolist(), water[least].tolist(), strict=True):
                seconds = times.item(at)
                speed = speed_at(leg, seconds)
                found = allowances(self._ship, reach, depth, speed)
                if found.spare < enough(leg):
                    yield Shoal(leg, self._distances.item(at), seconds, speed, found), depth
