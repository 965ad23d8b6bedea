"""The safe speed of a leg. Each is tried as if it had been typed, before it is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor

import numpy as np

from ...config.passage.settings import FASTEST_KN, LEAST_HEADWAY_KN, SLOWEST_KN
from ...physics.constants import KNOT
from ...physics.passage import budget
from ...physics.passage.budget import Reach, Sailing
from .fairway import Fairway
from .parts import Part, PartTides
from .waves import LegWaves

_COARSE = 5  # tenths of a knot


@dataclass(frozen=True)
class SpeedTrial:
    """One leg, with its depths and tide known, at other speeds. Those are in knots here."""

    fairway: Fairway
    ship: Sailing
    leg: int
    parts: Sequence[Part]
    tides: PartTides
    waves: LegWaves | None = None

    def safe_speed(self) -> float:
        """Zero if there is none. A typed squat would stay as it is, so that must pass too."""
        reach = self.fairway.reaches[self.leg]

        def passes(knots: float) -> bool:
            typed = [replace(reach, speed=knots * KNOT)] * (reach.squat is not None)
            return self._passes(knots, [reach, *typed])

        return self._greatest(passes)

    def with_less_squat(self) -> float:
        """The safe speed, if a typed squat were changed to suit it."""
        return self._greatest(lambda knots: self._passes(knots, [self.fairway.reaches[self.leg]]))

    def slower_that_fails(self, safe: float) -> int | None:
        """The greatest whole speed below the `safe` one at which only the sea makes it fail."""
        leg, reach = self.fairway.legs[self.leg], self.fairway.reaches[self.leg]
        least, calm = (
            max(ceil(LEAST_HEADWAY_KN - leg.current_kn), 1),
            replace(reach, predicted=None),
        )
        for knots in range(floor(safe), least - 1, -1) if reach.predicted else ():
            if not self._passes(knots, [reach]) and self._passes(knots, [calm]):
                return knots
        return None

    def delay(self, knots: float) -> float:
        """How much later she would end the leg."""
        fairway, leg = self.fairway, self.leg
        return (fairway.arrivals.item(leg) - fairway.times.item(leg)) * (self._slower(knots) - 1)

    def _slower(self, knots: float) -> float:
        fairway = self.fairway
        return fairway.ground_speed(self.leg) / fairway.ground_speed(self.leg, knots * KNOT)

    def _greatest(self, passes: Callable[[float], bool]) -> float:
        """Slower is not always safer, since the tide moves. So speeds are tried from the top."""
        leg, reach = self.fairway.legs[self.leg], self.fairway.reaches[self.leg]
        planned, limit = leg.speed_kn or 0.0, leg.speed_limit_kn or FASTEST_KN
        limit = min(limit, self.waves.fastest_kn(self.leg)) if self.waves else limit
        least = max(SLOWEST_KN, LEAST_HEADWAY_KN - leg.current_kn + 1e-9)
        way = [part for part in self.parts if not part.is_stay]
        if not way:  # only a stay, at a waypoint that is repeated
            return min(planned, limit) if passes(min(planned, limit)) else 0.0
        whole = replace(way[0], leaves=way[-1].leaves)
        water = min(part.sure or 0.0 for part in way) + self.tides.highest(whole).item()
        # A sea only takes from this. Each speed is then tried with its own allowance.
        most = budget.safe_speed(self.ship, replace(reach, predicted=None), water)
        most = (
            floor(100 * min(most, reach.predicted.speeds[-1] if reach.predicted else most) / KNOT)
            / 100
        )
        top = min(max(most, planned), limit)

        def allowed(knots: float) -> bool:
            return knots >= least and passes(knots)

        # The page and the tables round it down to a tenth, so that must pass as well.
        tenths = range(floor(10 * top + 1e-9), floor(10 * least) - 1, -1)
        coarse = [*range(0, len(tenths), _COARSE), len(tenths) - 1] if tenths else []
        first = next((at for at in coarse if allowed(tenths[at] / 10)), None)
        found = 0.0
        if first is not None:
            nearby = tenths[max(first - _COARSE + 1, 0) : first + 1]
            tenth = next(each for each in nearby if allowed(each / 10))
            finer = (each / 100 for each in range(10 * tenth + 9, 10 * tenth, -1))
            found = next((each for each in finer if each <= top and passes(each)), tenth / 10)
        planned = floor(100 * planned + 1e-9) / 100
        return planned if found < planned <= limit and allowed(planned) else found

    def _passes(self, knots: float, reaches: Sequence[Reach]) -> bool:
        start, slower, delay = (
            self.fairway.times.item(self.leg),
            self._slower(knots),
            self.delay(knots),
        )
        under_way, waves = [], self.waves
        whole = replace(self.parts[0], leaves=self.parts[-1].leaves + delay)
        unknown = waves.in_doubt(whole, self.tides.departures).item() if waves else 0
        for planned in self.parts:
            enters, leaves = (
                time + delay if planned.is_stay else start + (time - start) * slower
                for time in (planned.enters, planned.leaves)
            )
            part = replace(planned, enters=enters, leaves=leaves)
            water = (planned.sure or 0.0) + self.tides.lowest(part).item()
            if np.isnan(water) or not self._fits_under(planned, part):
                return False
            if not part.is_stay:
                under_way.append(water)
            elif budget.allowances(self.ship, part.reach, water, 0.0).spare < unknown:
                return False
        return not under_way or all(
            budget.allowances(self.ship, reach, min(under_way), knots * KNOT).spare >= unknown
            for reach in reaches
        )

    def _fits_under(self, planned: Part, part: Part) -> bool:
        air_draft = self.fairway.air_draft(self.leg, self.ship) if planned.overheads else None
        return air_draft is None or all(
            each.spare(air_draft, self.tides.highest(part).item()) >= 0
            for each in planned.overheads
        )
