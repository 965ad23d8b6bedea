"""Where strip theory, as it is done here, does not suit a ship."""

from collections.abc import Iterator
from contextlib import suppress
from math import sqrt

from ...physics.constants import GRAVITY, KNOT
from ...physics.tables import OutsideTable
from ..ship import Ship

_STOUTEST = 3.0  # length over breadth
_FASTEST, _FASTEST_FOR_DEPTH = 0.45, 0.8  # Froude numbers
_OTHER_KM = 0.25  # of the tables' own


def motion_doubts(ship: Ship, speed: float, depth: float) -> Iterator[str]:
    if ship.length < _STOUTEST * ship.breadth:
        yield "the ship is too broad for its length for its motions to be predicted well"
    if speed > _FASTEST * sqrt(GRAVITY * ship.length):
        yield f"{speed / KNOT:.0f} kn is too fast for the motions of a ship of this length"
    elif speed > _FASTEST_FOR_DEPTH * sqrt(GRAVITY * depth):
        yield f"{speed / KNOT:.0f} kn is too near to the critical speed for motions in this depth"


def shape_doubts(ship: Ship, draft: float, km: float) -> Iterator[str]:
    """`km` is that of the strips, which merge two hulls, or a tunnel's sides, into one."""
    with suppress(OutsideTable):
        if (
            ship.has_own_tables
            and abs(km / ship.need_tables().at_draft(draft, 0.0).km - 1) > _OTHER_KM
        ):
            yield "motions are predicted for a single hull of usual shape, and this is not one"


def table_doubts(ship: Ship, draft: float, speed: float, depth: float) -> Iterator[str]:
    """For what is looked up in the ship's table, whose edge stands for all beyond it."""
    table = ship.motions
    assert table
    if not 0.9 * table.drafts.item(0) <= draft <= 1.05 * table.drafts.item(-1):
        yield f"a draft of {draft:.1f} m is outside the table of motions"
    if speed > 1.1 * table.speeds.item(-1):
        yield f"{speed / KNOT:.0f} kn is beyond the table of motions"
    yield from motion_doubts(ship, speed, depth)
    yield from shape_doubts(ship, table.drafts.item(-2), table.kms.item(-2))
