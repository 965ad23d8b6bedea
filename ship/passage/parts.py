"""The parts that a leg is judged in, and the tide while the ship is on each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from math import ceil

import numpy as np

from ...physics.constants import MILE, Floats
from ...physics.passage.budget import Reach
from ...physics.passage.windows import STEP, least_while_there
from .fairway import Bottom, Fairway
from .overhead import Overhead

_PART = 1 * MILE


@dataclass(frozen=True)
class Part:
    """Up to a mile of a charted leg, or all of a typed one, at its least depth; or a stay.

    `enters` and `leaves` are in seconds after her departure.
    """

    leg: int
    bottoms: list[Bottom]
    enters: float
    leaves: float
    reach: Reach

    @property
    def is_stay(self) -> bool:
        return not self.reach.speed

    @cached_property
    def sure(self) -> float | None:
        return min((each.sure for each in self.bottoms if each.sure is not None), default=None)

    @cached_property
    def overheads(self) -> list[Overhead]:
        return list(dict.fromkeys(each for bottom in self.bottoms for each in bottom.overheads))


def parts_of(fairway: Fairway, length: float) -> list[list[Part]]:
    """By leg. At a stay, she lies on the last `length` of the way there."""
    parts: list[list[Part]] = [[] for _ in fairway.legs]
    for leg, own in groupby(fairway.bottoms, lambda each: each.leg):
        parts[leg] += _split(fairway, leg, list(own))
    for at, leg in enumerate(fairway.legs):
        if leg.stay_minutes:
            start = fairway.leg_start(at)
            start = max(leg.to_m - length, start) if start < leg.to_m else leg.to_m - 0.01
            at_rest = replace(fairway.reaches[at], speed=0.0, squat=None, radius=None)
            arrives = fairway.arrivals.item(at)
            bottoms = fairway.bottoms_between(start, leg.to_m)
            parts[at].append(Part(at, bottoms, arrives, arrives + 60 * leg.stay_minutes, at_rest))
    return parts


def _split(fairway: Fairway, leg: int, bottoms: list[Bottom]) -> Iterator[Part]:
    start, end = bottoms[0].start, bottoms[-1].end
    size = (end - start) / ceil((end - start) / _PART)
    for _, group in groupby(bottoms, lambda each: int((each.start - start) / size + 1e-9)):
        own = list(group)
        enters, leaves = fairway.time_at(np.array([own[0].start, own[-1].end]), leg).tolist()
        yield Part(leg, own, enters, leaves, fairway.reaches[leg])


class PartTides:
    """For `count` departures, a step apart from the `first`. NaN where the tide is not known."""

    def __init__(self, fairway: Fairway, first: float, count: int = 1) -> None:
        self._fairway, self._first, self._count = fairway, first, count
        self._heights = [np.empty(0) for _ in fairway.tides]

    @cached_property
    def departures(self) -> Floats:
        return self._first + STEP * np.arange(self._count, dtype=float)

    def lowest(self, part: Part) -> Floats:
        """Less the tide's allowance."""
        return least_while_there(*self._during(part), self._count)

    def highest(self, part: Part) -> Floats:
        """With the tide's allowance."""
        heights, enters, leaves = self._during(part)
        tide = self._fairway.tide_of(part.leg)
        allowance = tide.station.allowance_m if tide else 0.0
        return 2 * allowance - least_while_there(-heights, enters, leaves, self._count)

    def _during(self, part: Part) -> tuple[Floats, float, float]:
        """The heights from the step before she enters, and her times from that step."""
        station = self._fairway.legs[part.leg].station
        start, stop = int(part.enters // STEP), ceil(part.leaves / STEP) + self._count + 2
        times = part.enters - start * STEP, part.leaves - start * STEP
        if station is None:
            return np.full(stop - start, np.nan), *times
        if len(self._heights[station]) < stop:  # a slower ship may need more than was planned
            planned = ceil(self._fairway.times[-1] / STEP) + self._count + 2
            steps = np.arange(max(stop, planned, 2 * len(self._heights[station])), dtype=float)
            self._heights[station] = self._fairway.tides[station].sure(self._first + STEP * steps)
        return self._heights[station][start:stop], *times
