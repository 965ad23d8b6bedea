"""A plan judged for one ship: each leg's budget, the tidal windows and the greatest draft."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import ceil, floor, isnan

import numpy as np

from ...physics.constants import KNOT, Floats
from ...physics.passage import budget
from ...physics.passage.budget import Allowances, Reach, Sailing
from ...physics.passage.windows import STEP, runs_of
from .advice import SpeedTrial
from .fairway import DANGER, NO_TIDE, PAST_TIDE, Bottom, Fairway
from .overhead import Overhead
from .parts import Part, PartTides, parts_of
from .waves import EnteredSea, LegWaves

NO_DRAFT = "the ship's draft is not known"


@dataclass(frozen=True)
class LegResult:
    """At its worst part. `allowances` is None unless its depths and its tide are known.

    `faults` are what could not be judged, and `failures` what fails besides the clearance.
    `leaves` is before any stay. `spoils` is a later leg that would not be clear at `safe_speed`.
    """

    bottoms: list[Bottom]
    enters: float
    leaves: float
    faults: list[str]
    failures: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    headroom: float | None = None
    part: Part | None = None
    tide: float | None = None  # less its allowance
    allowances: Allowances | None = None
    safe_speed: float = 0.0
    speed_with_less_squat: float | None = None
    spoils: int | None = None
    slower_fails_kn: int | None = None

    @property
    def passed(self) -> bool | None:
        if self.failures or (self.allowances and self.allowances.spare < 0):
            return False
        return None if self.faults or self.doubts else True


@dataclass(frozen=True)
class Windows:
    """`spare` is the water over her limit at the worst place, for each of the `departures`.

    There is no `greatest_draft` if something is unknown, or if no draft would pass.
    """

    departures: Floats
    spare: Floats
    open: list[tuple[float, float]]
    greatest_draft: float | None
    best_departure: float | None


def legs_without_draft(fairway: Fairway, length: float) -> list[LegResult]:
    """None can pass, but the chart alone may fail one."""
    return [
        _as_charted(fairway, leg, parts, [NO_DRAFT] + [NO_TIDE] * (fairway.tide_of(leg) is None))
        for leg, parts in enumerate(parts_of(fairway, length))
    ]


def _as_charted(fairway: Fairway, leg: int, parts: Sequence[Part], lacking: list[str]) -> LegResult:
    """`lacking` is what is not known of it, besides what the chart does not say."""
    times = fairway.times.item(leg), fairway.arrivals.item(leg)
    if not parts:  # two waypoints in one place make no leg
        return LegResult([], *times, [])
    bottoms = [bottom for part in parts for bottom in part.bottoms]
    unknown = [bottom.unknown for bottom in bottoms if bottom.unknown]
    hazards = [DANGER] * any(each.danger for each in bottoms)
    hazards += [hazard for each in bottoms for hazard in each.hazards]
    barriers = [o.name for each in bottoms for o in each.objects if o.kind == "barrier"]
    return LegResult(
        [bottom for part in parts if not part.is_stay for bottom in part.bottoms],
        *times,
        faults=list(dict.fromkeys(unknown + lacking + hazards)),
        failures=list(dict.fromkeys(f"the track crosses {name}" for name in barriers)),
        doubts=list(dict.fromkeys(doubt for each in bottoms for doubt in each.doubts)),
    )


class Planning:
    """She is a point at the planned speeds. Each part takes the least tide while she is on it."""

    def __init__(self, fairway: Fairway, ship: Sailing, entered: EnteredSea | None = None) -> None:
        self.waves = LegWaves(fairway, ship, entered)
        fairway = self.waves.fairway
        self.fairway, self.ship = fairway, ship
        self.times, self._needs = fairway.times, {}
        self._parts = parts_of(fairway, ship.form.length)

    def water_needed(self, reach: Reach) -> float:
        if reach not in self._needs:
            self._needs[reach] = budget.water_needed(self.ship, reach)
        return self._needs[reach]

    def legs(self, departure: float | None) -> list[LegResult]:
        tides = None if departure is None else PartTides(self.fairway, departure)
        results = [self._leg(leg, tides) for leg in range(len(self.fairway.legs))]
        return (
            results if departure is None or not tides else self._advised(results, tides, departure)
        )

    def _leg(self, leg: int, tides: PartTides | None) -> LegResult:
        fairway, parts = self.fairway, self._parts[leg]
        heights = [tides.lowest(part).item() for part in parts] if tides else []
        tided = tides and fairway.tide_of(leg)
        no_tide = [PAST_TIDE] * any(map(isnan, heights)) if tided else [NO_TIDE]
        result = _as_charted(fairway, leg, parts, no_tide)
        if not parts:
            return result
        too_low, unsettled, headroom = self._under_overheads(leg, tides)
        result = replace(
            result,
            faults=list(dict.fromkeys(result.faults + unsettled)),
            failures=list(dict.fromkeys(result.failures + too_low)),
            headroom=headroom,
        )
        if no_tide or any(bottom.unknown for part in parts for bottom in part.bottoms):
            return result
        part, tide, found = min(self._worst(parts, heights), key=lambda each: each[2].spare)
        start = tides.departures.item(0) if tides else 0.0
        unknown = self.waves.unknown(
            leg, start + result.enters, start + parts[-1].leaves, found.spare
        )
        return replace(
            result, faults=result.faults + unknown, part=part, tide=tide, allowances=found
        )

    def _worst(
        self, parts: Sequence[Part], heights: Sequence[float]
    ) -> Iterator[tuple[Part, float, Allowances]]:
        """Where there is least water under way, and at a stay."""
        for staying in (False, True):
            alike = [(p, h) for p, h in zip(parts, heights, strict=True) if p.is_stay == staying]
            if alike:
                part, tide = min(alike, key=lambda each: (each[0].sure or 0.0) + each[1])
                water, reach = (part.sure or 0.0) + tide, part.reach
                yield part, tide, budget.allowances(self.ship, reach, water, reach.speed)

    def _under_overheads(
        self, leg: int, tides: PartTides | None
    ) -> tuple[list[str], list[str], float | None]:
        """What is too low, what may be, and the least that is sure to be left over her."""
        height = self.fairway.air_draft(leg, self.ship)
        if height is None or tides is None:
            return [], [], None
        highest: dict[Overhead, float] = {}
        for part in (part for part in self._parts[leg] if part.overheads):
            if not isnan(tide := tides.highest(part).item()):
                highest |= {each: max(tide, highest.get(each, tide)) for each in part.overheads}
        met = highest.items()
        return (
            [text for each, tide in met if (text := each.failure(height, tide))],
            [text for each, tide in met if (text := each.unsettled(height, tide))],
            min(
                (each.sure_spare(height, tide) for each, tide in met if each.clearance),
                default=None,
            ),
        )

    def _advised(
        self, results: list[LegResult], tides: PartTides, departure: float
    ) -> list[LegResult]:
        """A leg that is in doubt has a safe speed of zero, since none would make it pass."""
        delays = {}
        for leg, result in enumerate(results):
            parts = self._parts[leg]
            if not result.allowances or result.faults or result.doubts:
                continue
            trial = SpeedTrial(
                self.fairway,
                self.ship,
                leg,
                parts,
                tides,
                self.waves if self.waves.has_sea else None,
            )
            knots, hoped = trial.safe_speed(), None
            if knots:
                delays[leg] = trial.delay(knots)
            elif self.fairway.reaches[leg].squat is not None:
                hoped = trial.with_less_squat() * KNOT or None
            shallow = result.allowances.spare < self.waves.deep
            results[leg] = replace(
                result,
                safe_speed=knots * KNOT,
                speed_with_less_squat=hoped,
                slower_fails_kn=trial.slower_that_fails(knots) if shallow else None,
            )
        for leg, later in self._spoilt(results, delays, departure).items():
            results[leg] = replace(results[leg], spoils=later)
        return results

    def _spoilt(
        self, results: Sequence[LegResult], delays: dict[int, float], departure: float
    ) -> dict[int, int]:
        """For each leg that may end so much later, the first after it that would then fail."""
        delays = {leg: delay for leg, delay in delays.items() if abs(delay) > 1e-6}
        if not delays:
            return {}
        legs, steps = np.array(list(delays)), np.array(list(delays.values())) / STEP
        first = floor(steps.min())
        tides = PartTides(self.fairway, departure + first * STEP, ceil(steps.max()) - first + 1)
        before, after = (np.array(whole(steps) - first, int) for whole in (np.floor, np.ceil))
        spoilt = np.full(len(legs), -1)
        for later in range(len(results) - 1, legs[0], -1):
            if results[later].allowances and results[later].passed is not False:
                spare = np.min([self._spare(part, tides) for part in self._parts[later]], axis=0)
                spoilt[(legs < later) & ~(np.minimum(spare[before], spare[after]) >= 0)] = later
        return {leg: later for leg, later in zip(delays, spoilt.tolist(), strict=True) if later > 0}

    def _spare(self, part: Part, tides: PartTides) -> Floats:
        """For each departure: the less of what is left under her and over her."""
        under = (part.sure or 0.0) + tides.lowest(part) - self.water_needed(part.reach)
        return np.minimum(self._if_sea_known(part, tides, under), self._headroom(part, tides))

    def _if_sea_known(self, part: Part, tides: PartTides, spare: Floats) -> Floats:
        """NaN where it is clear only if a sea that is not known is calm."""
        if not self.waves.has_sea:
            return spare
        doubt = self.waves.in_doubt(part, tides.departures)
        return np.where((doubt > 0) & (spare < doubt), np.nan, spare)

    def _headroom(self, part: Part, tides: PartTides) -> Floats | float:
        height = self.fairway.air_draft(part.leg, self.ship) if part.overheads else None
        if height is None:
            return np.inf
        highest = tides.highest(part)
        return np.min([each.spare(height, highest) for each in part.overheads], axis=0)

    def windows(self, first: float, hours: float) -> Windows:
        """None is open unless every part's depth and tide are known."""
        count = round(hours * 3600 / STEP) + 1
        departures = np.arange(count, dtype=float) * STEP + first
        spare, headroom, drafts = np.full((3, count), np.inf)
        fairway, tides = self.fairway, PartTides(self.fairway, first, count)
        parts = [part for own in self._parts for part in own]
        untided = any(fairway.tide_of(part.leg) is None for part in parts)
        if untided or any(bottom.unknown for bottom in fairway.bottoms):
            return Windows(departures, spare * np.nan, [], None, None)
        for part in parts:
            water = (part.sure or 0.0) + tides.lowest(part)
            under = self._if_sea_known(part, tides, water - self.water_needed(part.reach))
            spare = np.minimum(spare, under)
            water = water + 0 * under - self.waves.in_doubt(part, departures)
            headroom = np.minimum(headroom, self._headroom(part, tides))
            drafts = self._no_deeper(drafts, part.reach, water)
        spare = np.minimum(spare, headroom)
        windows = [(departures.item(a), departures.item(b)) for a, b in runs_of(spare >= 0)]
        if np.isnan(drafts).all():
            return Windows(departures, spare, windows, None, None)
        drafts[headroom + drafts - self.ship.draft < 0] = 0.0  # even so deep, she is too tall
        best = int(np.nanargmax(drafts))
        if drafts[best] <= 0:
            return Windows(departures, spare, windows, None, None)
        return Windows(departures, spare, windows, drafts.item(best), departures.item(best))

    def spare(self, part: Part, tides: PartTides) -> Floats:
        """As the windows are judged, for a part that may be at another speed or time."""
        return self._spare(part, tides)

    def _no_deeper(self, drafts: Floats, reach: Reach, water: Floats) -> Floats:
        """The greatest draft is so nearly linear in the depth that a few depths give it."""
        if np.isnan(water).all() or np.isnan(drafts).all():
            return drafts * np.nan
        low, high, deepest = np.nanmin(water), np.nanmax(water), float(np.nanmax(drafts))
        if (
            deepest < np.inf
            and budget.allowances(self.ship.at_draft(deepest), reach, low, reach.speed).spare > 0
        ):
            return drafts + 0 * water
        some = np.linspace(low, high, 5)
        found = [budget.deepest_draft(self.ship, reach, depth) for depth in some.tolist()]
        return np.minimum(drafts, np.interp(water, some, found) + 0 * water)
