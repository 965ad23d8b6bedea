"""The heel and trim that a dock's tanks should give it, against those that are measured."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import atan

from ...physics.constants import DEGREE
from ...ship.docking import trim_limit
from ...ship.ship import Ship
from ..alerts.alert import AlertKind, Priority
from ..roll.heavy_rolling import sided
from .course import HEEL_SHARE, Course, Point
from .dock import Docking

LEAN_UNEXPLAINED = AlertKind(
    "lean_unexplained",
    10134,
    "stability",
    Priority.WARNING,
    "Ship off centre?",
    (
        "Stop pumping. Check where the ship lies on the blocks, and its centre of gravity. Sound "
        "the tanks. Then enter the ship again."
    ),
    delay=30,
    clear_delay=30,
    cause="A dock has [heel or trim that its tanks do not explain](dock-watch.md#heel-and-trim)",
    other_priority="a caution once the ship is lifted",
    worse_by="Half of the limit",
)

_STIFFNESS_ERROR = 0.25  # of the heel or trim that a moment is worked out to give
_SEEN = 0.2  # of the heel that is told of; less is lost in the instruments' errors


@dataclass(frozen=True)
class Lean:
    """A heel or a trim. The tanks explain anything from `least` to `most`."""

    measured: float
    least: float
    most: float
    limit: float

    @property
    def explained(self) -> float:
        return min(max(self.measured, self.least), self.most)

    @property
    def excess(self) -> float:
        """What they do not explain, with its sign. It is told of from 1."""
        return (self.measured - self.explained) / (HEEL_SHARE * self.limit)


@dataclass(frozen=True)
class Leaning:
    heel: Lean | None
    trim: Lean

    @property
    def excess(self) -> float:
        return max(abs(lean.excess) for lean in (self.heel, self.trim) if lean)

    def contradicts(self, moment: float) -> bool:
        """Whether taking away water that has this moment to starboard would heel the dock.

        It would if the tanks should heel the dock that way, and not half of that heel is there.
        """
        heel = self.heel
        if heel is None or heel.explained * moment <= 0 or abs(heel.excess) < _SEEN:
            return False
        return heel.measured / heel.explained < 0.5

    def __str__(self) -> str:
        heel, trim = self.heel, self.trim
        if heel and abs(heel.excess) >= abs(trim.excess):
            found, given = (_heeled(angle) for angle in (heel.measured, heel.explained))
        else:
            found, given = (_trimmed(metres) for metres in (trim.measured, trim.explained))
        return f"The dock has {found}, but its tanks and the entered ship would give {given}"


def leaning_of(
    ship: Ship, course: Course, point: Point, off: Mapping[str, float], docking: Docking
) -> Leaning | None:
    """`off` is each tank's metres over the plan. None if the dock's GM is not known."""
    dock, pair, lying = ship.dock, docking.lift, docking.lying
    if not (dock and pair):
        return None
    across = sum(metres * course.heeling[id] for id, metres in off.items())
    along = sum(metres * course.trimming[id] for id, metres in off.items())
    heel = atan(across / (pair.displacement_t * max(pair.gm, ship.rules.least_gm)))
    wings = dock.wing_breadth * dock.wing_length * (dock.wings_port + dock.wings_starboard)
    area = wings if lying.lowest > dock.pontoon_depth else dock.length * dock.breadth
    trim = 12 * along / (course.density_t * area * dock.length)
    # Both are for the least waterplane. A part of the deck that is dry makes the dock far stiffer,
    # and so does the ship's length while it is in the water.
    awash = abs(lying.water.mean - dock.pontoon_depth) < lying.lowest - lying.water.mean
    heels = _span(heel, 0.0 if awash else 1 - _STIFFNESS_ERROR, point.heel)
    return Leaning(
        None if lying.heel is None else Lean(lying.heel, *heels, ship.list_limit),
        Lean(lying.water.trim, *_span(trim, 0.0, point.trim), trim_limit(ship)),
    )


def _span(by_tanks: float, least_share: float, planned: float) -> tuple[float, float]:
    """A plan that cannot keep the dock level overstates how it will lie."""
    least, most = sorted((least_share * by_tanks, (1 + _STIFFNESS_ERROR) * by_tanks))
    return least + min(planned, 0.0), most + max(planned, 0.0)


def _heeled(angle: float) -> str:
    return "no heel" if abs(angle) < 0.05 * DEGREE else f"a heel of {sided(angle)}"


def _trimmed(metres: float) -> str:
    end = "stern" if metres > 0 else "head"
    return "no trim" if abs(metres) < 0.05 else f"a trim of {abs(metres):.2f} m by the {end}"
