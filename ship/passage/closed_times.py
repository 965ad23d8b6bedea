"""When a leg may not be begun at a speed, and when the ship may not lie at its end.

The plan's own judgement says in which minutes each part of a leg is clear. Nothing is worked out
here but the times that follow from that.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from ...physics.constants import Floats
from ...physics.passage.budget import Reach
from ...physics.passage.schedule import ALWAYS_OPEN, NOTCH, Closed
from ...physics.passage.windows import STEP, runs_of
from .fairway import Fairway
from .parts import Part, PartTides
from .planning import Planning

_AMPLE = 1.0  # m to spare at every tide, with which a leg need not be asked about each speed


@dataclass(frozen=True)
class Margins:
    """The ship may be so many `seconds` early or late, and still have so many `metres` to spare."""

    seconds: float
    metres: float


def typed_squat_at(reach: Reach, speed: float) -> float | None:
    """A squat from the ship's table is for the planned speed. It is rounded up to a millimetre."""
    if reach.squat is None:
        return None
    return ceil(1000 * reach.squat * (speed / reach.speed) ** 2 - 1e-6) / 1000


class ClosedTimes:
    """For one leg, of which a share may be `done`. Times are seconds from the first of `tides`.

    `parts` end with a stay, whether or not one is planned.
    """

    def __init__(
        self, planning: Planning, parts: list[Part], tides: PartTides, margins: Margins, done: float
    ) -> None:
        *way, self._stay = parts
        self._planning, self._tides, self._margins = planning, tides, margins
        self._fairway: Fairway = planning.fairway
        self._leg = leg = self._stay.leg
        self._length = self._fairway.legs[leg].to_m - self._fairway.leg_start(leg)
        self._done = self._fairway.leg_start(leg) + done * self._length
        self._way = [p for p in way if p.sure is not None and p.bottoms[-1].end > self._done]
        self._tided = self._fairway.tide_of(leg) is not None
        self._closed: dict[int, Closed] = {}

    def leave_out_deep_parts(self, slowest: int, fastest: int) -> None:
        """Most of a route is deep, and asking about it at every speed would take too long."""
        speeds = slowest, (slowest + fastest) // 2, fastest

        def is_deep(part: Part) -> bool:
            return all((self._spare(self._at(part, s)) > _AMPLE).all() for s in speeds)

        self._way = [part for part in self._way if not is_deep(part)] if self._tided else self._way

    def no_entry(self, speed: int) -> Closed:
        if not self._way:
            return ALWAYS_OPEN
        if speed not in self._closed:
            self._closed[speed] = Closed.of(self._entries(speed))
        return self._closed[speed]

    def no_stay(self) -> Closed:
        if self._stay.sure is None or not self._tided:
            return ALWAYS_OPEN
        return Closed.of(self._short(self._stay))

    def tide_ends(self) -> float | None:
        """The first time at which the leg's tide is not known."""
        unknown = np.isnan(self._tides.lowest(replace(self._stay, enters=0.0, leaves=STEP)))
        return STEP * int(unknown.argmax()) if self._tided and unknown.any() else None

    def _entries(self, speed: int) -> Iterator[tuple[float, float]]:
        if not self._tided:
            yield from [(-np.inf, np.inf)] * self._is_rash(speed)
            return
        ground = self._fairway.ground_speed(self._leg, speed * NOTCH)
        for part in self._way:
            enters = max(part.bottoms[0].start - self._done, 0.0) / ground
            leaves = (part.bottoms[-1].end - self._done) / ground
            for start, end in self._short(self._at(part, speed)):
                yield start - leaves, end - enters

    def _is_rash(self, speed: int) -> bool:
        """With no tide a leg is not judged, but it is not to be made faster into a known shoal."""
        if speed * NOTCH <= self._fairway.reaches[self._leg].speed + 1e-9:
            return False
        needs = self._planning.water_needed
        return any((part.sure or 0.0) < needs(self._at(part, speed).reach) for part in self._way)

    def _short(self, part: Part) -> list[tuple[float, float]]:
        """When there is too little to spare, or it is not known; with the margin on each side."""
        margin, short = self._margins.seconds, ~(self._spare(part) >= self._margins.metres)
        return [(STEP * a - margin, STEP * (b + 1) + margin) for a, b in runs_of(short)]

    def _spare(self, part: Part) -> Floats:
        """In each minute."""
        return self._planning.spare(replace(part, enters=0.0, leaves=STEP), self._tides)

    def _at(self, part: Part, speed: int) -> Part:
        squat = typed_squat_at(part.reach, speed * NOTCH)
        return replace(part, reach=replace(part.reach, speed=speed * NOTCH, squat=squat))
