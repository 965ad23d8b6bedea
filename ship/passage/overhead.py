"""Height limits: whether the ship passes under a bridge, a cable or the like."""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from ...config.passage.plan import ChartObject, Leg, Plan
from ...physics.passage.budget import Reach, Sailing, density_sinkage

_OR_ACCEPT = "or accept the leg's height limits"


@dataclass(frozen=True, slots=True)
class Overhead:
    """`clearance` can be counted on, and `at_best` may be there, as when a bridge is open.

    Both are above a level that is `datum` over the depths' datum. Where that is not known, it is
    taken as zero, which it is never below. A `tide` is the highest that there may be, or many such.
    """

    name: str
    clearance: float | None
    at_best: float
    datum: float | None
    datum_name: str
    masthead: float | None
    accepted: bool

    @property
    def fault(self) -> str:
        """Why it cannot be judged at any draft or tide, unless that has been accepted."""
        if self.accepted:
            return ""
        if self.masthead is None:
            remedy = f"give the masthead's height in the ship file, {_OR_ACCEPT}"
            return f"the ship's height is not known, for the {self.name}; {remedy}"
        if self.clearance is None:
            return f"the {self.name} has no charted clearance; type one, {_OR_ACCEPT}"
        return ""

    def sure_spare(self, air_draft: float, tide: Any) -> Any:
        return (self.clearance or 0.0) + (self.datum or 0.0) - tide - air_draft

    def best_spare(self, air_draft: float, tide: Any) -> Any:
        """With no datum, the charted clearance is all that the ship can hope for."""
        gained = np.maximum(-tide, 0.0) if self.datum is None else self.datum - tide
        return self.at_best + gained - air_draft

    def spare(self, air_draft: float, tide: Any) -> Any:
        """What must not be negative."""
        hoping = self.accepted or self.clearance is None
        return (self.best_spare if hoping else self.sure_spare)(air_draft, tide)

    def failure(self, air_draft: float, tide: float) -> str:
        spare = self.best_spare(air_draft, tide)
        if not spare < 0:
            return ""
        return (
            f"the air draft of {air_draft:.2f} m is too much for the {self.name}, "
            f"which leaves {air_draft + spare:.2f} m"
        )

    def unsettled(self, air_draft: float, tide: float) -> str:
        """Why the ship may pass, and may not."""
        if not self.spare(air_draft, tide) < 0 <= self.best_spare(air_draft, tide):
            return ""
        start = f"the air draft of {air_draft:.2f} m"
        if self.at_best > (self.clearance or 0.0) and (
            self.datum is not None or air_draft > (self.clearance or 0.0)
        ):
            remedy = f"type its vertical clearance when open, {_OR_ACCEPT}"
            return f"{start} needs the {self.name} to be open; {remedy}"
        remedy = f"give the height of {self.datum_name} above chart datum"
        return f"{start} may be too much for the {self.name} at this tide; {remedy}"


def overhead_of(charted: ChartObject | None, leg: Leg, plan: Plan) -> Overhead:
    """A typed clearance stands for one that is not charted, or says that a bridge will be open.

    It never raises a fixed one. With nothing `charted`, it is the leg's only height limit.
    """
    charted = charted or ChartObject(kind="overhead", name="typed height limit")
    clearance = charted.clearance_m
    most = charted.open_m if charted.opens else clearance
    at_best = inf if most is None else most
    if leg.overhead_m is not None:
        clearance = at_best = min(at_best, leg.overhead_m)
    datum = 0.0 if charted.datum and charted.datum == plan.datum else leg.height_datum_m
    level = charted.datum if charted.datum and "DATUM" not in charted.datum else "its datum"
    return Overhead(
        charted.name, clearance, at_best, datum, level, plan.masthead_m, leg.accept_overhead
    )


def air_draft(masthead: float, ship: Sailing, reach: Reach) -> float:
    """The mast may be at her lighter end. Waves lift her, and her squat is not counted on."""
    least = max(2 * ship.form.draft - ship.draft, 0.0)
    deeper = density_sinkage(ship.form, ship.density_t, reach.density_t or ship.density_t)
    return masthead - min(least, ship.draft) - deeper + reach.most_waves
