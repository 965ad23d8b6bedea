"""A ship as strip theory takes it: from its hull, or else from its particulars."""

from collections.abc import Iterator
from contextlib import suppress
from math import isnan

from ...physics.hull import Hull
from ...physics.motions.lewis import lewis_strips
from ...physics.motions.strips import Strips, hull_strips
from ...physics.numerics import ramp
from ...physics.tables import OutsideTable
from ..ship import Ship

_GYRADIUS = 0.25  # of the length
# What a waterplane has over the curve of areas lies aft. Fitted to S175, the DTC and DTMB 5415.
_LCF_AFT_OF_LCB = 0.085


def strips_of(ship: Ship, hull: Hull | None, draft: float, trim: float = 0.0) -> Strips:
    """Without a hull, the ship is taken to be on an even keel."""
    if hull:
        return hull_strips(hull, ship.length, draft, trim)
    form, (lcb, lcf) = ship.form(draft), centres_of(ship, draft)
    prismatic = min(form.block / form.midship, 0.99)
    if lcb is None:
        lcb = 0.194 * prismatic - 0.135  # a designers' rule of thumb
    if lcf is None:
        lcf = lcb - _LCF_AFT_OF_LCB * ramp(form.waterplane, prismatic, 1.0)
    return lewis_strips(form, lcb, lcf)


def centres_of(ship: Ship, draft: float) -> tuple[float | None, float | None]:
    """LCB and LCF where they are known, as shares of the length forward of amidships."""
    given, percent = ship.file.ship, ship.file.resistance.lcb_percent
    lcb, lcf = given.lcb_m, given.lcf_m
    if ship.has_own_tables:
        with suppress(OutsideTable):
            afloat = ship.need_tables().at_draft(draft, 0.0)
            lcb, lcf = (old if isnan(x) else x for x, old in ((afloat.lcb, lcb), (afloat.lcf, lcf)))
    lcb, lcf = (None if x is None else x / ship.length - 0.5 for x in (lcb, lcf))
    return percent / 100 if lcb is None and percent is not None else lcb, lcf


def shape_notes(ship: Ship, draft: float, has_hull: bool) -> Iterator[str]:
    """What is assumed; and what is given, but not used."""
    given = ship.file.ship
    if given.pitch_gyradius_m is None:
        yield "the radius of gyration in pitch is taken as a quarter of the length"
    centres = zip(("LCB", "LCF"), centres_of(ship, draft), strict=True)
    if not has_hull and (guessed := [name for name, share in centres if share is None]):
        yield f"the {' and '.join(guessed)} of a usual ship is taken, which heave depends on"
    if ship.has_own_tables and (given.lcb_m, given.lcf_m) != (None, None):
        yield "the LCB and LCF of the hull or the booklet stand over those that are typed"


def gyradius_of(ship: Ship) -> float:
    return ship.file.ship.pitch_gyradius_m or _GYRADIUS * ship.length
