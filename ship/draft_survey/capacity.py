"""Deductions that the ship could not carry."""

from collections.abc import Iterator

from ...config.draft_survey import KINDS, TYPED, Survey
from ...physics.constants import SEA_WATER_T
from ...physics.draft_survey import Stations, displaced
from ...physics.tables import OutsideTable
from ..ship import Ship
from .deductions import kind_of_tank

# Tanks are pressed up into their pipes, and what is in them may be denser than is usual.
_ALLOWED = {"ballast": 1.02, "fuel": 1.05, "fresh water": 1.02}


def beyond_capacity(ship: Ship, survey: Survey, lightship: float | None) -> Iterator[str]:
    yield from _beyond_the_tanks(ship, survey)
    total, deadweight = sum(each.mass_t for each in survey.deducted), _deadweight(ship, lightship)
    if deadweight and total > deadweight:
        yield f"the deductions, {total:,.1f} t, are more than the deadweight of {deadweight:,.1f} t"


def _beyond_the_tanks(ship: Ship, survey: Survey) -> Iterator[str]:
    """Only what is typed: a tank or a hold that is listed has been held against its own table."""
    spaces = ship.arrangement.spaces if ship.arrangement else ()
    for kind in KINDS:
        tanks = [each for each in spaces if not each.is_hold and kind_of_tank(each) == kind]
        held = sum(tank.capacity * (tank.density_t or SEA_WATER_T) for tank in tanks)
        typed = sum(e.mass_t for e in survey.deducted if e.kind == kind and e.source == TYPED)
        if kind in _ALLOWED and tanks and typed > _ALLOWED[kind] * held:
            doubt = f"{typed:,.1f} t of {kind} is more than the {kind} tanks hold, {held:,.1f} t"
            may_be_in_a_hold = kind == "ballast" and any(each.is_hold for each in spaces)
            yield doubt + "; if some is in a hold, list that hold" * may_be_in_a_hold


def _deadweight(ship: Ship, lightship: float | None) -> float | None:
    """At the load line; or else as it is stated, which may be for a lesser draft."""
    stated, draft = ship.file.ship.deadweight_t, ship.load_line
    if lightship is None or draft is None:
        return stated
    try:
        laden = displaced(ship.need_tables(), Stations(draft, draft, draft), 0.0, SEA_WATER_T)
    except OutsideTable:
        return stated
    return laden.total_t - lightship if laden.total_t > lightship else stated
