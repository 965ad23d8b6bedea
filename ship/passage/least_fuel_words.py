"""What keeps a ship from arriving sooner, and what the officer must check of new speeds."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...config.passage.sea import LegSea
from ...physics.passage.schedule import Blocked, Schedule
from ..quality import lasting
from .closed_times import Margins
from .fairway import Fairway
from .least_fuel import Proposal, SpeedSearch, when
from .leg_words import grouped, legs_named
from .planning import Planning


def obstacles_of(search: SpeedSearch) -> list[str]:
    """What keeps the ship from arriving sooner."""
    found = search.earliest
    said = [_blockage(search, found)] if isinstance(found, Blocked) else _hindrances(search, found)
    said += [*_present_stay(search), *_forecast_obstacles(search)]
    margins, none = search.wanted.margins, Margins(0.0, 0.0)
    if margins != none and search.wanting(replace(search.wanted, margins=none)).is_in_time():
        said.append(
            f"it could be met only with smaller margins than {margins.seconds / 60:g} "
            f"minutes and {margins.metres:g} m"
        )
    return said


def remarks_on(search: SpeedSearch, proposal: Proposal) -> Iterator[str]:
    """What the officer must check, since the plan cannot."""
    legs = search.fairway.legs
    if proposal.delay:
        yield (
            f"the ship leaves {lasting(proposal.delay)} later, at "
            f"{when(search.departure + proposal.delay)}. "
            "The depth where it waits until then is not judged"
        )
    for number, wait in proposal.waits.items():
        check = "" if legs[number - 1].fixed_stay_minutes else ": check that it can stop there"
        more = " longer" * (not check)
        yield f"the ship waits {lasting(wait)}{more} at the end of leg {number}{check}"
    changes = proposal.legs.items()
    if ended := [number for number, new in changes if new.get("wait_minutes") == 0]:
        yield f"{legs_named(ended)}: the wait that was added for least fuel is taken out"
    yield from _present_stay(search)
    if faster := [n for n, new in changes if new["speed_kn"] > (legs[n - 1].speed_kn or 0.0)]:
        yield (
            f"{legs_named(faster)}: faster than in the passage. Give a speed limit to any leg "
            "where traffic, wash or manoeuvring forbids that"
        )
    stages = zip(changes, search.stages[1:], strict=True)
    if slowest := [
        number
        for (number, new), stage in stages
        if round(100 * new["speed_kn"]) == stage.slowest < stage.fastest
    ]:
        yield f"{legs_named(slowest)}: at the least speed that is allowed, for steerage"
    if scaled := [number for number, new in changes if "squat_m" in new]:
        yield f"{legs_named(scaled)}: the typed squat is scaled by the square of the speed"


def _blockage(search: SpeedSearch, found: Blocked) -> str:
    at = search.ahead[max(found.stage - 1, 0)]
    if etas := search.wanted.etas:
        last = max(etas)
        others = {number: eta for number, eta in etas.items() if number != last}
        without = search.wanting(replace(search.wanted, etas=others))
        if isinstance(without.earliest, Blocked):
            return _blockage(without, without.earliest)
        return f"the ETA of {when(etas[last])} for leg {last} cannot be kept"
    own = search.own_legs[at]
    times = search.departure + own.enters, search.departure + own.leaves
    if own.allowances and (
        lacks := search.planning.waves.unknown(at, *times, own.allowances.spare)
    ):
        return f"leg {at + 1} cannot be judged, because {lacks[0]}"
    if (ends := search.closed[at].tide_ends()) is not None:
        return (
            f"leg {at + 1} is not clear at any speed before {when(search.start + ends)}, "
            "when its tide is no longer known"
        )
    until = max(search.start + search.horizon, search.wanted.arrive_by)
    return f"leg {at + 1} is not clear at any speed, for an arrival up to {when(until)}"


def _hindrances(search: SpeedSearch, found: Schedule) -> list[str]:
    by_leg: list[list[str]] = [[] for _ in search.fairway.legs]
    stages = zip(search.ahead, search.stages[1:], found.speeds[1:], found.waits[1:], strict=True)
    for at, stage, speed, wait in stages:
        if stage.length and speed == stage.fastest:
            by_leg[at].append(search.cap(at)[1])
        elif stage.length:
            by_leg[at].append("slowed for the clearance, here or at a tidal window ahead")
        if stage.due is not None:
            by_leg[at].append(f"its ETA is {when(search.start + stage.due)}")
        elif wait:
            by_leg[at].append(f"a wait of {lasting(wait)} for the tide, at its end")
        if stage.stay and at < search.ahead[-1]:
            by_leg[at].append(f"a stay of {lasting(stage.stay)} at its end")
    first = [f"a wait of {lasting(found.waits[0])} before leaving"] if found.waits[0] else []
    return first + grouped(by_leg)


def _forecast_obstacles(search: SpeedSearch) -> Iterator[str]:
    """Each is named only if the time could be met without it."""
    seas = {
        at: sea
        for at in search.ahead
        if at in search.planning.waves.shallow and (sea := search.plan.legs[at].sea)
    }
    ends = {at: sea.last for at, sea in seas.items() if sea.last}
    endless = {at: seas[at].model_copy(update={"last": None}) for at in ends}
    if ends and _in_time_with(search, endless):
        at = min(ends, key=ends.__getitem__)
        yield (
            f"the sea on leg {at + 1} is not known after {when(ends[at])}. Load the passage "
            "with more hours of search, or with a longer forecast"
        )
    sooner, gales = {}, []
    for at, sea in seas.items():
        passed = search.departure + search.fairway.times.item(at + 1)
        if sea.seas and (worst := sea.seas[0].utc or 0.0) > passed:
            before = [each for each in sea.seas if (each.utc or 0.0) <= passed]
            sooner[at] = sea.model_copy(update={"seas": before})
            gales.append(worst)
    if sooner and _in_time_with(search, sooner):
        yield (
            f"the forecast's worst sea counts on {legs_named([at + 1 for at in sooner])}, but "
            f"it is for {when(min(gales))}. If the ship is past long before then, fewer "
            "hours of search (search_hours) leave it out"
        )


def _in_time_with(search: SpeedSearch, seas: Mapping[int, LegSea]) -> bool:
    legs = [
        leg.model_copy(update={"sea": seas.get(at, leg.sea)})
        for at, leg in enumerate(search.plan.legs)
    ]
    fairway = Fairway(search.plan.model_copy(update={"legs": legs}), search.ship.file.limits)
    planning = Planning(fairway, search.planning.ship, search.planning.waves.entered)
    other = SpeedSearch(search.ship, planning, search.departure, search.wanted, search.begun)
    return other.is_in_time()


def _present_stay(search: SpeedSearch) -> Iterator[str]:
    """The search starts when it ends."""
    if search.first and search.start > search.departure + (search.begun or 0.0) + 60:
        yield (
            f"the ship stays at the end of leg {search.first} until {when(search.start)}. "
            "To leave sooner, shorten that leg's stay"
        )
