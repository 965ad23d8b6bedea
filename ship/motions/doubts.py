"""Where strip theory, as it is done here, does not suit a ship."""

import re
from collections.abc import Iterator
from contextlib import suppress
from math import inf, sqrt

from ...physics.constants import GRAVITY, KNOT
from ...physics.form import Form
from ...physics.tables import OutsideTable
from ...physics.virtual_bottom import critical_speed
from ...physics.waterway import Channel, felt_section
from ..ship import Ship

_STOUTEST = 3.0  # length over breadth
_FASTEST = 0.45  # Froude number
_NEAR_CRITICAL = 0.9
_FINEST = 0.3  # block coefficient; less is that of several hulls
_SEVERAL_HULLS = re.compile(r"catamaran|trimaran|multi.?hull|swath", re.IGNORECASE)
_NOT_SINGLE = "motions are predicted for a single hull of usual shape, and this is not one"
_OTHER_KM = 0.25  # of the tables' own


def motion_doubts(ship: Ship, draft: float, speed: float, depth: float) -> Iterator[str]:
    form, given = ship.form(draft), ship.file.ship
    if _SEVERAL_HULLS.search(given.type or "") or (not ship.file.hull and form.block < _FINEST):
        yield _NOT_SINGLE
    if ship.length < _STOUTEST * ship.breadth:
        yield "the ship is too broad for its length for its motions to be predicted well"
    if speed > _FASTEST * sqrt(GRAVITY * ship.length):
        yield f"{speed / KNOT:.0f} kn is too fast for the motions of a ship of this length"
    elif speed > _near_critical(form, depth):
        yield f"{speed / KNOT:.0f} kn is too near to the critical speed for motions in this depth"


def fastest_undoubted(form: Form, depth: float) -> float:
    """The greatest speed that `motion_doubts` has nothing against."""
    return min(_FASTEST * sqrt(GRAVITY * form.length), _near_critical(form, depth))


def _near_critical(form: Form, depth: float) -> float:
    if depth == inf:
        return inf
    return _NEAR_CRITICAL * critical_speed(*felt_section(form, Channel(depth)))


def shape_doubts(ship: Ship, draft: float, km: float) -> Iterator[str]:
    """`km` is that of the strips, which merge two hulls, or a tunnel's sides, into one."""
    with suppress(OutsideTable):
        if (
            ship.has_own_tables
            and abs(km / ship.need_tables().at_draft(draft, 0.0).km - 1) > _OTHER_KM
        ):
            yield _NOT_SINGLE


def table_doubts(ship: Ship, draft: float, speed: float, depth: float) -> Iterator[str]:
    """For what is looked up in the ship's table, whose edge stands for all beyond it."""
    table = ship.motions
    assert table
    if not 0.9 * table.drafts.item(0) <= draft <= 1.05 * table.drafts.item(-1):
        yield f"a draft of {draft:.1f} m is outside the table of motions"
    if speed > 1.1 * table.speeds.item(-1):
        yield f"{speed / KNOT:.0f} kn is beyond the table of motions"
    yield from motion_doubts(ship, draft, speed, depth)
    yield from shape_doubts(ship, table.drafts.item(-2), table.kms.item(-2))
