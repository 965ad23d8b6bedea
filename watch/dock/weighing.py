"""The weight on the blocks: what the dock displaces, less the dock and the water in its tanks."""

from dataclasses import dataclass

from ...physics.dock import DockedShip, load_on_blocks
from ...physics.tables import Afloat
from ...ship.docking import Lying
from ...ship.ship import Ship
from ..loading.tank_gauge import RollingMean
from .course import GAUGE_ERROR

_DRAFT_ERROR = 0.03  # m, as for any ship's gauges
_OWN_ERROR = 0.005  # of the dock's own weight and of the water's density
_FORM_ERROR = 0.1  # of what the ship's shape, which is only estimated, takes off or puts on
_ENTRY_ERROR = 0.03  # of the ship's weight; a good loading condition is within this
_LAG_ERROR = 10.0  # s between the tanks' mean and the drafts'


@dataclass(frozen=True)
class Weighed:
    """In tonnes. `error` is how far sound gauges and a right entry may leave the two apart."""

    measured: float
    expected: float
    error: float

    @property
    def over(self) -> float:
        return self.measured - self.expected

    @property
    def is_empty(self) -> bool:
        """The ship that is entered would bear on the blocks, and nothing does."""
        return self.measured < max(self.error, 0.15 * self.expected) < -self.over

    @property
    def is_impossible(self) -> bool:
        """Nothing pulls a dock up, so the drafts or the tanks' levels are wrong."""
        return self.measured < -self.error

    @property
    def bears(self) -> bool:
        return self.measured >= max(self.error, 0.15 * self.expected)


class Scales:
    """The drafts are given the tank gauges' lag, or pumping itself would seem to be a weight."""

    def __init__(self, ship: Ship) -> None:
        assert ship.dock
        self._dock, self._span = ship.dock, ship.file.sensors.tank_mean_s
        self._blocks = ship.dock.pontoon_depth + ship.file.dock.block_height_m
        self.forget()

    def forget(self) -> None:
        self._displaced, self._expected = RollingMean(self._span), RollingMean(self._span)
        self._error, self._own = RollingMean(self._span), RollingMean(self._span)
        self._heard = False

    def hear(self, now: float, afloat: Afloat, lying: Lying, docked: DockedShip | None) -> None:
        dock, density = self._dock, afloat.displacement_t / afloat.volume
        immersed = afloat.draft - self._blocks

        def load(deeper: float) -> float:
            return load_on_blocks(docked, immersed + deeper, density) if docked else 0.0

        by_draft = _DRAFT_ERROR * density * afloat.waterplane_area
        by_draft += (load(-_DRAFT_ERROR) - load(_DRAFT_ERROR)) / 2
        by_form = _FORM_ERROR * min(load(0), docked.weight_t - load(0)) if docked else 0.0
        # The tables are for a level dock, so they are out while only a part of the deck is under.
        awash = max(lying.lowest - afloat.draft - abs(afloat.draft - dock.pontoon_depth), 0.0)
        by_deck = density * dock.length * dock.breadth * awash / 4
        self._displaced.add(now, afloat.displacement_t)
        self._expected.add(now, load(0))
        self._error.add(now, by_draft + by_form + by_deck + _OWN_ERROR * afloat.displacement_t)
        self._heard = True

    def weigh(
        self, now: float, own_t: float, tank_area: float, slowness: float, docked: DockedShip | None
    ) -> Weighed | None:
        """`slowness` is the seconds between a gauge's readings, of which its mean lags by five."""
        self._own.add(now, own_t)
        if not (self._heard and self._displaced.settled):
            return None
        rate = abs(own_t - self._own.value) / max(self._span / 3, 5.0)
        error = self._error.value + GAUGE_ERROR * tank_area + rate * (_LAG_ERROR + 5 * slowness)
        error = max(error, _ENTRY_ERROR * docked.weight_t if docked else 0.0)
        return Weighed(self._displaced.value - own_t, self._expected.value, error)
