"""The wave allowance that is predicted for each leg, and where none can be."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, floor, inf, pi, radians

import numpy as np

from ...config.passage.plan import Leg
from ...config.passage.sea import KeptSea
from ...physics.constants import DEGREE, KNOT, Floats
from ...physics.motions.allowance import Keel, Sea, WaveAllowance, speeds_of, wave_allowance
from ...physics.motions.sea import SWELL, WIND_SEA, SeaPart
from ...physics.passage.budget import Sailing
from ...physics.passage.rhumb import rhumb, turn_between
from ..motions.doubts import fastest_undoubted
from .fairway import Fairway
from .parts import Part

SOON = 3600.0  # s for which a sea that is seen from the bridge is taken to reach ahead
NO_ROLL = "its roll in the sea is not known without a positive GM; give the KG, or type its heel"
OTHER_TIME = "the forecast that was read does not cover that time"
_REMEDY = "; give another forecast or a typed sea, or mark it as sheltered"
# With so much to spare, no sea matters: metres, or a share of the length if that is more.
_DEEP, _DEEP_SHARE = 10.0, 0.1
TAKEN = 2.0  # of a significant height, which the allowance in a long swell comes near to
_ROLLED = 0.25  # of the breadth, which a roll of 30° takes
_TURN = 10 * DEGREE


@dataclass(frozen=True)
class EnteredSea:
    """The bridge's, for some `legs`. It is several `seas` if its true direction is not known."""

    seas: tuple[Sea, ...]
    legs: frozenset[int] = frozenset()


def is_sheltered(leg: Leg) -> bool:
    """A width does not say so: a dredged approach has one, and is where swell matters most."""
    return leg.sheltered or leg.lock


def legs_soon(fairway: Fairway, along: float, over_ground: float) -> frozenset[int]:
    """Those that the ship is on or near, up to where it has come in from the sea."""
    here, legs = fairway.leg_at(along), set[int]()
    reach = along + SOON * max(over_ground, fairway.ground_speed(here))
    for leg in range(here, fairway.leg_at(reach) + 1):
        if not is_sheltered(fairway.legs[leg]):
            legs.add(leg)
        elif legs:
            break
    return frozenset(legs)


def sea_parts(sea: KeptSea) -> Sea:
    parts = (sea.wind, WIND_SEA), *((swell, SWELL) for swell in sea.swells)
    return tuple(SeaPart(p.height_m, p.period_s, p.from_deg * DEGREE, n) for p, n in parts if p)


def seas_on(fairway: Fairway, leg: int, entered: EnteredSea | None) -> tuple[Sea, ...]:
    """The plan's, and then the bridge's."""
    own = fairway.legs[leg]
    if is_sheltered(own):
        return ()
    planned = tuple(map(sea_parts, own.sea.seas)) if own.sea else ()
    return planned + (entered.seas if entered and leg in entered.legs else ())


def predicted_on(
    fairway: Fairway, leg: int, keel: Keel, entered: EnteredSea | None
) -> WaveAllowance | None:
    if not (seas := seas_on(fairway, leg, entered)):
        return None
    own = fairway.legs[leg]
    length, stay = own.to_m - fairway.leg_start(leg), 60 * own.stay_minutes
    seconds = [length / fairway.ground_speed(leg, each) for each in speeds_of(keel.table).tolist()]
    seconds[0] = max(seconds[0], stay)
    return wave_allowance(keel, seas, _headings(fairway, leg), tuple(seconds), bool(stay))


def _headings(fairway: Fairway, leg: int) -> tuple[float, ...]:
    """A great circle's changes along it."""
    own, track = fairway.legs[leg], fairway.plan.track
    first, end = radians(own.course_deg), int(fairway.track.along.searchsorted(own.to_m))
    if not own.great_circle or own.to_m == fairway.leg_start(leg):
        return (first,)
    before, after = ((radians(point[0]), radians(point[1])) for point in track[end - 1 : end + 1])
    turn = turn_between(first, rhumb(before, after)[1])
    return tuple(
        (np.linspace(first, first + turn, ceil(abs(turn) / _TURN) + 1) % (2 * pi)).tolist()
    )


class LegWaves:
    """`fairway` is the one given, with the predictions in its reaches if it is to `predict`."""

    def __init__(
        self, fairway: Fairway, ship: Sailing, entered: EnteredSea | None, predict: bool = True
    ) -> None:
        self.fairway, self.entered, self._ship = fairway, entered, ship
        self.has_sea = bool(entered) or any(leg.sea for leg in fairway.legs)
        self.has_roll = bool(ship.keel and ship.keel.rolling)
        if (keel := ship.keel) and self.has_sea and predict:
            self.fairway = copy(fairway)
            self.fairway.reaches = [
                replace(reach, predicted=predicted_on(fairway, leg, keel, entered))
                for leg, reach in enumerate(fairway.reaches)
            ]

    @property
    def deep(self) -> float:
        return max(_DEEP, _DEEP_SHARE * self._ship.form.length)

    @cached_property
    def shallow(self) -> dict[int, float]:
        """The least depth of each leg on which the predicted motions matter."""
        fairway, keel, least = self.fairway, self._ship.keel, dict[int, float]()
        if keel is None:
            return {}
        for bottom in fairway.bottoms:
            if bottom.sure is not None and fairway.reaches[bottom.leg].predicted:
                least[bottom.leg] = min(bottom.sure, least.get(bottom.leg, inf))
        deep = keel.draft + self.deep
        return {leg: max(depth, keel.draft) for leg, depth in least.items() if depth < deep}

    def fastest_kn(self, leg: int) -> float:
        """Above this, the leg's predicted motions would be doubted."""
        if leg not in self.shallow:
            return inf
        return floor(10 * fastest_undoubted(self._ship.form, self.shallow[leg]) / KNOT) / 10

    def unknown(
        self, leg: int, enters: float, leaves: float, spare: float, moves: bool = False
    ) -> list[str]:
        """Why a leg cannot be judged at these times, with so much to spare.

        `moves` says that the ship does so there, where the reaches have no predictions.
        """
        lacks = []
        if self._needs_sea(leg) and spare < self._any_sea(leg):
            gap = self.gap(leg, enters, leaves)
            lacks += [f"its sea is not known: {gap}{_REMEDY}"] * bool(gap)
        if self._needs_roll(leg, moves) and spare < _ROLLED * self._ship.form.breadth:
            lacks.append(NO_ROLL)
        return lacks

    def gap(self, leg: int, enters: float, leaves: float) -> str:
        sea = self.fairway.legs[leg].sea
        if sea is None or is_sheltered(self.fairway.legs[leg]):
            return ""
        covered = (sea.first or -inf) <= enters and leaves <= (sea.last or inf)
        return sea.gap or OTHER_TIME * (not covered)

    def lacks_sea(self, departure: float) -> bool:
        fairway = self.fairway
        return any(
            self.gap(leg, *(departure + fairway.times[leg : leg + 2]).tolist())
            for leg in range(len(fairway.legs))
            if self._needs_sea(leg)
        )

    def in_doubt(self, part: Part, departures: Floats) -> Floats:
        """For each: the spare water that what is not known may take."""
        leg, fairway = part.leg, self.fairway
        own, rolled = fairway.legs[leg], _ROLLED * self._ship.form.breadth * self._needs_roll(leg)
        if not (own.sea and self._needs_sea(leg)):
            return np.full(len(departures), rolled)
        known = departures + part.enters >= (own.sea.first or -inf)
        known &= (departures + part.leaves <= (own.sea.last or inf)) & (not own.sea.gap)
        return np.where(known, rolled, max(self._any_sea(leg), rolled))

    def _any_sea(self, leg: int) -> float:
        """The spare water that a sea which is not known may take, beyond the typed allowance."""
        own = self.fairway.legs[leg]
        height = own.sea.gap_height_m if own.sea else 0.0
        return max(self.deep, TAKEN * height) - own.wave_allowance_m

    def _needs_sea(self, leg: int) -> bool:
        """A typed allowance is only the least, and so does not stand for a sea that is missing."""
        own = self.fairway.legs[leg]
        return bool(self._ship.keel and own.sea and not is_sheltered(own))

    def _needs_roll(self, leg: int, moves: bool = False) -> bool:
        reach = self.fairway.reaches[leg]
        moves = moves or bool(reach.predicted and reach.predicted.most)
        return moves and not (self.has_roll or reach.heel or reach.waves)
