"""The speeds and waits that burn least fuel, or arrive first, where legs are closed at times.

Closed times make the problem non-convex, so it is solved by dynamic programming over time. Each
way of reaching a waypoint keeps its exact time, and only the cheapest and the earliest in each slot
of time go on. The best is then searched again more closely, with finer speeds and slots.

Times are in seconds from the first moment at which the ship may leave. Speeds are through the
water, and are whole numbers of `NOTCH`, so that they can be written down exactly.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from ..constants import KNOT, Floats

NOTCH = 0.01 * KNOT
_SLOTS, _CLOSE_SLOTS = 500, 200
_FIRST_SPEEDS, _SHARED_SPEEDS = 32, 1200  # for each leg; and for all, shared by their lengths
_STEPS = (0, 1, 2, 3, 5, 9, 16, 28, 50)  # that are tried above and below the best speed so far
_MOST_ROUNDS = 6  # with one step of speed
_ALIKE, _MOST_GROUPS, _EVENING_ROOM = 0.04, 8, 1800.0  # a share of the speed; a count; s
_FOR_EVENNESS = 0.003  # of the fuel
_MINUTE, _TENTH = 60.0, 6.0
_ON_TIME = 0.4  # s; times are given to the second


class Closed(NamedTuple):
    """Spans of time. They may overlap, but both their `starts` and their `ends` rise."""

    starts: Floats
    ends: Floats

    @classmethod
    def of(cls, spans: Iterable[Sequence[float]]) -> "Closed":
        starts, ends = np.array([(-inf, -inf), *sorted(map(tuple, spans)), (inf, inf)]).T
        return cls(starts, np.maximum.accumulate(ends))

    def open_until(self, times: Floats) -> Floats:
        """For a time that is closed, this is earlier than that time."""
        return self.starts[self.ends.searchsorted(times, "right")]


ALWAYS_OPEN = Closed.of([])


@dataclass(frozen=True)
class Stage:
    """A leg, and the waypoint at its end. One with no length can stand for the departure."""

    length: float
    current: float  # m/s, with the ship
    slowest: int
    fastest: int
    burn: Callable[[int], float]  # fuel a second, at a speed
    no_entry: Callable[[int], Closed]  # when the leg must not be begun, at a speed
    stay: float = 0.0
    no_stay: Closed = ALWAYS_OPEN
    wait_cost: float | None = None  # in fuel, of waiting longer than the stay; None forbids it
    due: float | None = None  # the ship is there by then, and its stay is counted from then

    def duration(self, speed: int) -> float:
        return self.length / (speed * NOTCH + self.current)


@dataclass(frozen=True)
class Schedule:
    """By stage. `waits` are on top of the stays: whole minutes before leaving, and tenths later."""

    speeds: list[int]
    waits: list[float]
    leaves: list[float]
    arrival: float
    cost: float


@dataclass(frozen=True)
class Blocked:
    """The first stage that nothing gets past in time."""

    stage: int


class _Ways(NamedTuple):
    """Ways of getting through a stage. `before` is a place among those of the stage before."""

    time: Floats
    cost: Floats
    before: np.ndarray
    speed: np.ndarray
    wait: Floats

    def only(self, which: np.ndarray) -> "_Ways":
        return _Ways(*(each[which] for each in self))


def earliest(stages: Sequence[Stage], latest: float) -> Schedule | Blocked:
    """The first arrival that there can be, if it is by `latest`."""
    search = _Search(stages, latest, hurry=True)
    found = search.widely()
    return found if isinstance(found, Blocked) else search.closely(found)


def cheapest(stages: Sequence[Stage], latest: float, first: Schedule) -> Schedule | None:
    """`first` is the earliest, which may be the only one that a wide search would miss."""
    search = _Search(stages, latest, hurry=False)
    found = search.widely(first)
    if isinstance(found, Blocked) and first.arrival > latest + _ON_TIME:
        return None
    return search.evened(search.closely(first if isinstance(found, Blocked) else found))


class _Search:
    def __init__(self, stages: Sequence[Stage], latest: float, hurry: bool) -> None:
        self._stages, self._hurry = stages, hurry
        self._step = ceil(max(1, *(s.fastest - s.slowest for s in stages)) / _FIRST_SPEEDS)
        self._slot = 0.0  # the longest of the last sweep
        # The last moments at which each stage's end may be reached, and left.
        self._reach_by, self._leave_by = [], []
        leave = latest + _ON_TIME + stages[-1].stay
        for stage in reversed(stages):
            reach = min(leave - stage.stay, inf if stage.due is None else stage.due + _ON_TIME)
            self._reach_by.insert(0, reach)
            self._leave_by.insert(0, leave)
            leave = reach - stage.duration(stage.fastest)

    def widely(self, hint: Schedule | None = None) -> Schedule | Blocked:
        speeds, whole = [], sum(stage.length for stage in self._stages) or 1.0
        for at, stage in enumerate(self._stages):
            swing = stage.duration(stage.slowest) - stage.duration(stage.fastest)
            count = max(_FIRST_SPEEDS, min(_SHARED_SPEEDS * stage.length / whole, swing / 30))
            step = max(ceil((stage.fastest - stage.slowest) / count), 1)
            hinted = hint.speeds[at] if hint else stage.slowest
            speeds.append({*range(stage.fastest, stage.slowest, -step), stage.slowest, hinted})
        return self._sweep(speeds, [(0.0, inf)] * len(speeds), _SLOTS)

    def closely(self, best: Schedule) -> Schedule:
        step = self._step
        while True:
            step = ceil(step / 3)
            for _ in range(_MOST_ROUNDS):
                found = self._around(best, step)
                if isinstance(found, Blocked) or not self._is_better(found, best):
                    break
                best = found
            if step == 1:
                return best

    def evened(self, best: Schedule) -> Schedule:
        """Legs at nearly one speed are given just one, where that costs next to nothing."""
        stages, most = self._stages, best.cost * (1 + _FOR_EVENNESS)
        left = sorted(range(len(stages)), key=lambda at: -stages[at].length)
        for _ in range(_MOST_GROUPS):
            if not left:
                break
            speed = best.speeds[left[0]]
            alike = {at for at in left if abs(best.speeds[at] / speed - 1) <= _ALIKE}
            left = [at for at in left if at not in alike]
            for speeds in _as_one(stages, best.speeds, alike):
                spans = [(at - _EVENING_ROOM, at + _EVENING_ROOM) for at in best.leaves]
                found = self._sweep([{each} for each in speeds], spans, _CLOSE_SLOTS)
                if isinstance(found, Schedule) and found.cost <= most:
                    best = found
                    break
        return best

    def _is_better(self, one: Schedule, other: Schedule) -> bool:
        if self._hurry:
            return one.arrival < other.arrival - 1.0
        return one.cost < other.cost * (1 - 1e-7)

    def _around(self, best: Schedule, step: int) -> Schedule | Blocked:
        pairs = list(zip(self._stages, best.speeds, strict=True))
        longest = max(stage.length for stage in self._stages)

        def near(stage: Stage, own: int) -> set[int]:
            """A short leg needs many steps to make up for one on a long leg."""
            steps = [n for n in _STEPS if n <= 3 or n * stage.length <= 2 * longest]
            tried = (own + side * n * step for n in steps for side in (-1, 1))
            return {min(max(speed, stage.slowest), stage.fastest) for speed in tried}

        speeds = [near(*pair) for pair in pairs]
        swing = sum(s.duration(own) - s.duration(own + 2 * step) for s, own in pairs)
        room = max(swing, 4 * self._slot, 2 * _MINUTE * any(best.waits))
        return self._sweep(speeds, [(at - room, at + room) for at in best.leaves], _CLOSE_SLOTS)

    def _sweep(
        self, speeds: Sequence[set[int]], spans: Sequence[tuple[float, float]], slots: int
    ) -> Schedule | Blocked:
        """`spans` are the times between which each stage may be left."""
        none = np.zeros(1)
        ways, trail, self._slot = _Ways(none, none, none, none, none), [], 0.0
        for at, stage in enumerate(self._stages):
            first, last = spans[at][0], min(spans[at][1], self._leave_by[at])
            ways = _sailed(stage, ways, sorted(speeds[at]))
            ways = ways.only(ways.time <= min(self._reach_by[at], last - stage.stay))
            if not len(ways.time):
                return Blocked(at)
            following = self._stages[min(at + 1, len(self._stages) - 1)]
            opens = following.no_entry(following.fastest).ends
            ways = _stayed(stage, ways, (first, last), opens, slots)
            ways = _thinned(ways.only((ways.time >= first) & (ways.time <= last)), slots)
            if not len(ways.time):
                return Blocked(at)
            self._slot = max(self._slot, float(np.ptp(ways.time)) / slots)
            trail.append(ways)
        return self._traced(trail, int(np.argmin(ways.time if self._hurry else ways.cost)))

    def _traced(self, trail: Sequence[_Ways], at: int) -> Schedule:
        cost, path = trail[-1].cost.item(at), []
        for ways in reversed(trail):
            path.insert(0, (ways.speed.item(at), ways.wait.item(at), ways.time.item(at)))
            at = ways.before.item(at)
        speeds, waits, leaves = map(list, zip(*path, strict=True))
        return Schedule(speeds, waits, leaves, leaves[-1] - self._stages[-1].stay, cost)


def _as_one(stages: Sequence[Stage], speeds: list[int], alike: set[int]) -> list[list[int]]:
    """With those that are `alike` at one speed: just slower than they are now, and just quicker."""

    def all_at(speed: int) -> list[int]:
        return [
            min(max(speed, stage.slowest), stage.fastest) if at in alike else speeds[at]
            for at, stage in enumerate(stages)
        ]

    def lasts(some: Sequence[int]) -> float:
        return sum(stages[at].duration(some[at]) for at in alike)

    own = [speeds[at] for at in alike]
    if min(own) == max(own):
        return []
    one = next(s for s in range(min(own), max(own) + 1) if lasts(all_at(s)) <= lasts(speeds))
    return [all_at(one - 1), all_at(one)]


def _sailed(stage: Stage, ways: _Ways, speeds: Sequence[int]) -> _Ways:
    """Each way in, at each speed for which the leg is then open. The times are of arrival."""
    is_open = [stage.no_entry(speed).open_until(ways.time) >= ways.time for speed in speeds]
    which, before = np.nonzero(is_open)
    durations = np.array([stage.duration(speed) for speed in speeds])
    fuel = durations * [stage.burn(speed) for speed in speeds]
    time, cost = ways.time[before] + durations[which], ways.cost[before] + fuel[which]
    return _Ways(time, cost, before, np.array(speeds)[which], np.zeros(len(time)))


def _stayed(
    stage: Stage, arrived: _Ways, between: tuple[float, float], opens: Floats, slots: int
) -> _Ways:
    """With the stay, and any wait that ends in a slot or as the next leg `opens`; as they leave."""
    first, last = between
    ready = -inf if stage.due is None else stage.due + stage.stay - _ON_TIME
    leaves = arrived.time + stage.stay
    may_lie = stage.no_stay.open_until(arrived.time) >= leaves
    at_once = arrived._replace(time=leaves).only((may_lie | (not stage.stay)) & (leaves >= ready))
    if stage.wait_cost is None or not may_lie.any():
        return at_once
    ways = _thinned(arrived.only(may_lie), slots)
    until, leaves = stage.no_stay.open_until(ways.time), ways.time + stage.stay
    first = max(first, ready, leaves.min())
    unit, span = _TENTH if stage.length else _MINUTE, max(last - first, 0.0)
    ends = first + np.linspace(0.0, span, min(slots, 2 + int(2 * span / unit)))
    ends = np.r_[ends, opens[(first < opens) & (opens < last)] + 1e-3]
    fits = (leaves < ends[:, None]) & (ends[:, None] + unit <= until)
    ends, fits = ends[fits.any(axis=1)], fits[fits.any(axis=1)]
    by_cost = np.argsort(ways.cost)
    ways = ways.only(by_cost[fits[:, by_cost].argmax(axis=1)])
    wait = np.ceil((ends - ways.time - stage.stay) / unit) * unit
    # Of two waits that save the same, the shorter is to win.
    cost = ways.cost + stage.wait_cost * (1 + wait / 86_400)
    waited = ways._replace(time=ways.time + stage.stay + wait, cost=cost, wait=wait)
    return _Ways(*map(np.concatenate, zip(at_once, waited, strict=True)))


def _thinned(ways: _Ways, slots: int) -> _Ways:
    """In each slot, the earliest, the cheapest, and the best for what time is worth about then."""
    if len(ways.time) <= slots:
        return ways
    since = ways.time - ways.time.min()
    slot = (since * ((slots - 1) / max(since.max(), 1e-9))).astype(int)
    soonest, least = (_least_in_each(slot, slots, each) for each in (since, ways.cost))
    if len(least) < 3:
        return ways.only(np.union1d(soonest, least))
    places = np.arange(len(least))
    before, after = least[np.maximum(places - 3, 0)], least[np.minimum(places + 3, places[-1])]
    worth = np.zeros(slots)
    worth[slot[least]] = (ways.cost[before] - ways.cost[after]) / (since[after] - since[before])
    best = _least_in_each(slot, slots, ways.cost + np.maximum(worth, 0.0)[slot] * since)
    return ways.only(np.unique(np.r_[soonest, least, best]))


def _least_in_each(slot: np.ndarray, slots: int, values: Floats) -> np.ndarray:
    """The place of the least value, for each slot that has any."""
    least, place = np.full(slots, inf), np.full(slots, -1)
    np.minimum.at(least, slot, values)
    found = np.flatnonzero(values == least[slot])
    place[slot[found]] = found
    return place[place >= 0]
