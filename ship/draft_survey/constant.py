"""What is left over the lightship: the constant, unless cargo is aboard too."""

from typing import NamedTuple

from ..ship import Ship
from .weighing import Weighing

_SURELY_CARGO = 0.5  # of the lightship


class Remainder(NamedTuple):
    mass_t: float | None = None
    is_constant: bool = False
    doubts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def lightship_of(ship: Ship) -> float | None:
    light, section = ship.file.lightship, ship.file.draft_survey
    return light.mass_t if light else section.lightship_t if section else None


def remainder(found: Weighing, lightship: float | None, is_heavier: bool) -> Remainder:
    """The heavier of two surveys has cargo, unless it is said to have none."""
    if lightship is None:
        return Remainder(notes=("the lightship is not known, so there is no constant",))
    left, empty = found.net_t - lightship, found.survey.empty
    empty = False if empty is None and is_heavier else empty
    if left < 0:
        what = "the cargo and constant are" if empty is False else "the constant is"
        doubt = f"{what} negative, {left:,.1f} t; check the drafts, and the deductions"
        return Remainder(left, empty is not False, (doubt,))
    if empty is False:
        return Remainder(left)
    if left <= 0.05 * lightship + min(0.1 * lightship, 50.0):
        taken = ("the ship is taken to have no cargo aboard",) * (empty is None)
        return Remainder(left, True, notes=taken)
    if empty:
        doubt = f"a constant of {left:,.1f} t is very large; is a deduction missing?"
        return Remainder(left, True, (doubt,))
    if left < _SURELY_CARGO * lightship:
        doubt = (
            f"{left:,.1f} t is very large for a constant; is a deduction missing? "
            "If cargo is aboard, say so"
        )
        return Remainder(left, False, (doubt,))
    note = f"{left:,.1f} t is left over the lightship, so cargo is taken to be aboard"
    return Remainder(left, notes=(note,))
