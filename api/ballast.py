"""The ballast for a target."""

from typing import Annotated

from ..config.errors import InputError
from ..physics.constants import DEGREE
from ..physics.loading.strength import HARBOUR, SEA
from ..physics.tables import OutsideTable
from ..ship.ballast.wanted import Wanted
from ..ship.loading.condition import work_out
from ..ship.loading.pumped import locked_tanks, pumped_tanks
from ..ship.results.ballast import BallastResult
from .arguments import Flag, Gm, Text, Texts, WaterDensity, within
from .condition import Items, as_asked, beyond_tables, manifest_of
from .question import OpenShip, question


@question
def ballast(
    self: OpenShip,
    items: Items = None,
    *,
    trim_m: Annotated[float | None, within(-50, 50)] = None,
    list_deg: Annotated[float | None, within(-45, 45)] = None,
    max_draft_m: Annotated[float | None, within(0.01, 100)] = None,
    min_gm_m: Gm = None,
    locked: Texts = None,
    below_load_line: Flag = False,
    sheet: Text = None,
    density_t_m3: WaterDensity = None,
    harbour: Flag = False,
    ice: Flag = False,
    grain: Flag = False,
) -> BallastResult:
    """Find the least ballast to move for a trim, a list, a draft or a GM, and its steps.

    `items` are as for `condition`. Trim is by the stern, and list to starboard. With no target,
    it is the least that brings the ship within its limits.
    """
    from ..ship.ballast.plan import plan_ballast  # it loads scipy

    self._files.need("lightship", "finding the ballast")
    ship = self._files.ship
    if ship.dock:
        raise InputError(ship.origin, "this is a floating dock", "Use keelwatch lift-plan.")
    if not (pumped_tanks(ship) or locked_tanks(ship)):
        remedy = 'Give each ballast tank contents = "ballast".'
        raise InputError(ship.origin, "the ship has no ballast tanks", remedy)
    find = ship.need_arrangement().find
    wanted = Wanted(
        trim=trim_m,
        heel=None if list_deg is None else list_deg * DEGREE,
        max_draft=max_draft_m,
        min_gm=min_gm_m,
        locked=frozenset(find("tank", word, "`locked`").id for word in locked or ()),
        service=HARBOUR if harbour else SEA,
        below_load_line=below_load_line,
    )
    start = work_out(
        ship, as_asked(manifest_of(ship, items, "items", sheet), density_t_m3, ice, grain)
    )
    try:
        return plan_ballast(start, wanted)
    except OutsideTable as reason:
        raise beyond_tables(ship, items, reason) from None
