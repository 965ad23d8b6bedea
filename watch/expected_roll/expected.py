"""The ship as it is going in the entered sea: all that is needed to look its roll up."""

from dataclasses import dataclass

from ...physics.roll_tank import Tank
from ...ship.ship import Ship
from .minutes import Going
from .polar import Polar, Situation, polar_of


@dataclass(slots=True)
class Expected:
    situation: Situation
    going: Going
    relative: bool  # the sea is entered from the bow

    def heading_of(self, going: Going) -> float | None:
        """As the polar measures it."""
        return 0.0 if self.relative else going.heading

    @property
    def heading(self) -> float:
        return self.heading_of(self.going) or 0.0

    def polar(self, ship: Ship, tank: Tank | None) -> Polar:
        assert ship.motions
        return polar_of(ship.motions, self.situation, tank)
