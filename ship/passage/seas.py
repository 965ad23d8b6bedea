"""Give a plan's legs their seas: as typed, or read from a forecast."""

from collections.abc import Iterator, Sequence
from math import ceil, inf
from pathlib import Path

import numpy as np

from ...config.errors import InputError
from ...config.passage.plan import Plan
from ...config.passage.sea import KeptSea, LegSea, SeaSource
from ...config.passage.settings import PassageFile
from ...config.schema import Limits
from ...config.sea import SeaState, Swell
from ...config.settings import printable
from ...physics.constants import MILE
from ...readers.forecasts.forecast import LONGEST_GAP, REACH, Lack, SeaThere, read_forecast
from .fairway import Fairway

_HOUR, _DAY = 3600.0, 86_400.0
_EARLY, _LATE = 3 * _HOUR, 6 * _HOUR  # beyond the departures that are tried
_APART, _MOST_PLACES = 10 * MILE, 300
_ALIKE_PERIOD, _ALIKE_DEG = 0.03, 5.0
_MOST_REMARKS = 4
_REMEDIES: dict[Lack | None, str] = {Lack.FIGURES: " (give what it lacks beside the file's name)"}


def with_seas(plan: Plan, passage: PassageFile, origin: Path) -> Plan:
    """Files are beside `origin`."""
    sources, seas, notes = _sources(passage, len(plan.legs), origin), {}, list(plan.notes)
    for source in {each.model_dump_json(): each for each in sources if each}.values():
        legs = [at for at, own in enumerate(sources) if own == source]
        if source.file:
            seas |= _forecast(plan, legs, source, origin, notes)
        else:
            seas |= dict.fromkeys(legs, LegSea(seas=[kept(source)]))
    legs = [leg.model_copy(update={"sea": seas.get(at)}) for at, leg in enumerate(plan.legs)]
    return plan.model_copy(update={"legs": legs, "notes": notes}) if seas else plan


def _sources(passage: PassageFile, count: int, origin: Path) -> list[SeaSource | None]:
    """As for a leg's other keys, an entry for fewer legs stands over one for more."""
    sources, spans = [passage.sea] * count, [set[int]()] * count
    for entry in sorted(passage.leg, key=lambda each: each.number - (each.to or each.number)):
        span = {*range(entry.number - 1, entry.to or entry.number)} if entry.sea else set[int]()
        for at in span:
            if spans[at] and not span < spans[at] and sources[at] != entry.sea:
                raise InputError(origin, f"leg {at + 1} has two seas", "Remove one.")
            sources[at], spans[at] = entry.sea, span
    return sources


def kept(sea: SeaSource | SeaState, utc: float | None = None) -> KeptSea:
    wind = None
    if sea.height_m and sea.period_s:
        wind = Swell(height_m=sea.height_m, period_s=sea.period_s, from_deg=sea.from_deg or 0.0)
    return KeptSea(wind=wind, swells=[each for each in sea.swells if each.height_m], utc=utc)


def _forecast(
    plan: Plan, legs: Sequence[int], source: SeaSource, origin: Path, notes: list[str]
) -> dict[int, LegSea]:
    """At places along each leg, and at every time of the file at which the ship may be there."""
    if plan.departure is None:
        remedy = "Set departure, or give --departure."
        raise InputError(origin, "a forecast needs the ship's time of departure", remedy)
    path, fairway = origin.parent / (source.file or ""), Fairway(plan, Limits())
    times, (soonest, latest) = read_forecast(path, []).times, _departures(plan, plan.departure)
    points, owners, holds = [], [], {}
    for leg in legs:
        first, last = -inf, inf  # the departures for which every place of it is known
        for position, comes, goes in _places(fairway, leg):
            run = _unbroken(times, plan.departure + comes)
            steps = _bracketing(run, soonest + comes, latest + goes)
            if steps:
                first = max(first, steps[0] - REACH * (steps[0] == run[0]) - comes)
                last = min(last, steps[-1] + REACH * (steps[-1] == run[-1]) - goes)
            for utc in steps or [plan.departure + comes]:
                points.append((*position, utc))
                owners.append(leg)
        if first > -inf:
            holds[leg] = first + fairway.times.item(leg), last + _leaves(fairway, leg)
    found = read_forecast(path, points, source.period_s, source.from_deg).seas
    name = printable(path.name)
    remarks = list(dict.fromkeys(note for each in found for note in each.notes))
    notes += [f"{name}: {note}"[:500] for note in remarks[:_MOST_REMARKS]]
    by_leg: dict[int, list[tuple[float, SeaThere]]] = {leg: [] for leg in legs}
    for leg, point, there in zip(owners, points, found, strict=True):
        by_leg[leg].append((point[2], there))
    return {leg: _leg_sea(name, own, *holds.get(leg, (None, None))) for leg, own in by_leg.items()}


def _departures(plan: Plan, planned: float) -> tuple[float, float]:
    """Those that windows are sought among, and a little more."""
    start, span = planned // _DAY * _DAY, _HOUR * plan.search_hours
    if planned > start + span:
        start = planned // _HOUR * _HOUR
    return start - _EARLY, start + span + _LATE


def _leaves(fairway: Fairway, leg: int) -> float:
    return fairway.arrivals.item(leg) + 60 * fairway.legs[leg].stay_minutes


def _places(fairway: Fairway, leg: int) -> Iterator[tuple[tuple[float, float], float, float]]:
    """Each position, and the seconds from departure at which the ship comes to it and goes."""
    start, end, track = fairway.leg_start(leg), fairway.legs[leg].to_m, fairway.track
    apart = max(_APART, track.length / _MOST_PLACES)
    along = np.linspace(start, end, max(ceil((end - start) / apart), 1) + 1)
    latitudes, longitudes, run = np.array(fairway.plan.track).T
    north = np.interp(along, run, latitudes).tolist()
    east = (np.interp(along, run, np.unwrap(longitudes, period=360)) + 180) % 360 - 180
    comes = fairway.time_at(along, leg).tolist()
    goes = [*comes[:-1], _leaves(fairway, leg)]
    return zip(zip(north, east.tolist(), strict=True), comes, goes, strict=True)


def _unbroken(times: Sequence[float], planned: float) -> list[float]:
    """The run of the file's times that is nearest to the planned one, with no gap in it."""
    runs = np.split(np.array(times), np.flatnonzero(np.diff(times) > LONGEST_GAP) + 1)
    return min(runs, key=lambda run: abs(run - planned).min()).tolist()


def _bracketing(times: list[float], first: float, last: float) -> list[float]:
    if last < times[0] - REACH or first > times[-1] + REACH:
        return []
    start = max((each for each in times if each <= first), default=times[0])
    end = min((each for each in times if each >= last), default=times[-1])
    return [each for each in times if start <= each <= end]


def _leg_sea(
    name: str, found: Sequence[tuple[float, SeaThere]], first: float | None, last: float | None
) -> LegSea:
    """A leg that runs out of a harbour takes the sea outside it for its whole length."""
    seas = [kept(there.sea, utc) for utc, there in found if there.sea]
    lacks = [there for _, there in found if there.lack and not (seas and there.lack is Lack.LAND)]
    doubts = [doubt for _, there in found for doubt in there.doubts]
    if seas and any(there.lack is Lack.LAND for _, there in found):
        doubts.insert(0, "the forecast has land on part of it, which takes the sea of the rest")
    gap = lacks[0].reason + _REMEDIES.get(lacks[0].lack, "") if lacks else ""
    doubts = list(dict.fromkeys(doubts))[:_MOST_REMARKS]
    return LegSea(
        seas=_worst(seas),
        forecast=name,
        first=first,
        last=last,
        gap=gap,
        gap_height_m=max((there.height_m or 0.0 for there in lacks), default=0.0),
        doubts=doubts,
    )


def _worst(seas: Sequence[KeptSea]) -> list[KeptSea]:
    """Without those that are only a lower copy of another, since the log keeps the plan."""
    worst: list[KeptSea] = []
    for sea in sorted(seas, key=lambda s: -sum(p.height_m**2 for p in (s.wind, *s.swells) if p)):
        if not any(_covers(higher, sea) for higher in worst):
            worst.append(sea)
    return worst


def _covers(higher: KeptSea, sea: KeptSea) -> bool:
    pairs = zip((higher.wind, *higher.swells), (sea.wind, *sea.swells), strict=False)
    return len(higher.swells) >= len(sea.swells) and all(
        part is None
        or (
            other is not None
            and other.height_m >= part.height_m
            and abs(other.period_s / part.period_s - 1) <= _ALIKE_PERIOD
            and abs((other.from_deg - part.from_deg + 180) % 360 - 180) <= _ALIKE_DEG
        )
        for other, part in pairs
    )
