"""The RMS of roll at every speed and heading, for one ship in one sea."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf, pi

import numpy as np

from ...physics.constants import KNOT, Floats
from ...physics.motions.rolling import Rolling
from ...physics.motions.sea import SeaPart
from ...physics.motions.table import MotionTable
from ...physics.roll_tank import RollingShip, Tank

HEADINGS = 72
_MOST_STEPS = 10  # of speed
# Each of these moves the roll by a few percent, which is nothing beside the band.
_NEAR_GM, _NEAR_PERIOD, _NEAR_DRAFT, _NEAR_DEPTH = 0.02, 0.01, 0.02, 0.1


@dataclass(frozen=True)
class Situation:
    """All that a polar rests on, but for the tank. `depth` is infinite in deep water."""

    ship: RollingShip
    draft: float
    depth: float
    sea: tuple[SeaPart, ...]
    top_kn: int

    @property
    def step_kn(self) -> int:
        return ceil(self.top_kn / _MOST_STEPS)

    @property
    def speeds_kn(self) -> range:
        return range(0, self.top_kn + self.step_kn, self.step_kn)

    def is_near(self, other: "Situation") -> bool:
        return (
            self.sea == other.sea
            and self.top_kn == other.top_kn
            and _near(self.ship.gm, other.ship.gm, _NEAR_GM)
            and _near(self.ship.period, other.ship.period, _NEAR_PERIOD)
            and _near(self.ship.mass, other.ship.mass, _NEAR_DRAFT)
            and _near(self.draft, other.draft, _NEAR_DRAFT)
            and _near(self.depth, other.depth, _NEAR_DEPTH)
        )


@dataclass(frozen=True, eq=False)
class Polar:
    """Radians, by speed (rows) and by heading, which is measured as the sea's directions are."""

    rms: Floats
    step_kn: int

    def at(self, speed: float, heading: float) -> float:
        rows = min(max(speed / KNOT / self.step_kn, 0.0), len(self.rms) - 1)
        row = min(int(rows), len(self.rms) - 2)
        column, across = divmod(heading / (2 * pi) * HEADINGS, 1)
        left, right, item = int(column) % HEADINGS, int(column + 1) % HEADINGS, self.rms.item
        slow, fast = (
            item(n, left) * (1 - across) + item(n, right) * across for n in (row, row + 1)
        )
        return slow + (fast - slow) * (rows - row)


# The polars are kept here and not on the watch, so that its copies carry none, nor the table.
@lru_cache(maxsize=12)
def polar_of(table: MotionTable, situation: Situation, tank: Tank | None) -> Polar:
    return Polar(_rolling(table, situation).rms(tank), situation.step_kn)


@lru_cache(maxsize=2)
def _rolling(table: MotionTable, now: Situation) -> Rolling:
    speeds, headings = np.array(now.speeds_kn) * KNOT, np.arange(HEADINGS) * 2 * pi / HEADINGS
    return Rolling(table, now.ship, now.draft, now.sea, speeds, headings, now.depth)


def _near(one: float, other: float, share: float) -> bool:
    return one == other if inf in (one, other) else abs(one - other) <= share * other
