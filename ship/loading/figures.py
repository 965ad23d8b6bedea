"""Figures that can be worked with, but that their kind of item cannot have."""

import re
from collections.abc import Iterator

from ...config.digits import digits
from ...config.loading.items import Item
from ...config.schema import Particulars
from ...physics.loading.spaces import Space
from ...physics.loading.weights import Weight
from ...readers.loading.contents import BALLAST, FUELS

# In t/m³, hot or cold. Any other liquid lies between liquefied gas and drilling mud.
_DENSITIES = {
    BALLAST: (0.99, 1.05),
    "fresh water": (0.95, 1.01),
    "heavy fuel": (0.8, 1.03),
    "gas oil": (0.77, 0.93),
    "lubricating oil": (0.8, 1.0),
}
_ANY_LIQUID = (0.4, 3.0)
_LIGHTEST, _DENSEST_STOW, _STEEL = 0.05, 5.0, 8.0
_GRAIN = (0.9, 3.0)  # m³/t
_LOWER = 0.3  # m
_OVERHANG = 0.1  # of her length, beyond a perpendicular
_NOT_AN_ITEM = re.compile(
    r"light[ -]?(ship|weight)( weight)?|deadweight|displacement|(sub-? ?|grand )?total", re.I
)


def density_doubts(item: Item, space: Space, density: float) -> Iterator[str]:
    """Of what is in a space, whether it was entered, follows from two amounts, or is usual."""
    if space.is_hold and item.free_surface in (None, "none"):
        # A solid stow is believed with its own VCG, which is all that its density decides.
        if not _LIGHTEST <= density <= (_DENSEST_STOW if item.vcg_m is None else _STEEL):
            yield f"no cargo stows at {digits(1 / density, 3)} m³/t, as that in {space} does"
        return
    contents, usual = BALLAST if space.is_hold else space.contents, space.density_t
    least, most = _DENSITIES.get(contents, _ANY_LIQUID)
    # The ship file may name an unusual liquid: a cargo, a dredger's spoil, or gas as a fuel.
    gas = contents in FUELS and _ANY_LIQUID[0] <= (usual or 0) < least
    if usual and (gas or space.is_hold or contents not in _DENSITIES):
        least, most = min(least, 0.9 * usual), max(most, 1.1 * usual)
    if not least <= round(density, 3) <= most:
        what = contents if contents in _DENSITIES else "a liquid"
        key = "contents" if contents in _DENSITIES and not space.is_hold else "density_t_m3"
        yield (
            f"{space} has a density of {digits(density, 4)} t/m³, but {what} has "
            f"{least:g} to {most:g}; if it holds something else, set its {key} "
            "in the ship file"
        )


def cargo_doubts(space: Space, weight: Weight, volume: float | None) -> Iterator[str]:
    """Of a hold. Without a `volume`, its cargo takes at least the room of solid steel."""
    least = weight.mass_t / _STEEL
    if volume == 0:
        yield f"{space} is given both as empty and as {weight.mass_t:,.1f} t"
    elif volume is None and least > space.capacity:
        yield f"{space} has no room for {weight.mass_t:,.0f} t of any cargo"
    elif weight.z < space.table.centre_at(volume or least)[2] - _LOWER:
        yield f"the VCG of {space} is lower than so much cargo can lie in it"


def level_doubts(item: Item, space: Space, trim: float, heel: float) -> Iterator[str]:
    """A tank that is pressed up reads a little of its pipe. More is likely the other measure."""
    table, pipe = space.table, space.table.pipe_length
    if item.sounding_m is not None:
        given, figure, other, sounding = "sounding", item.sounding_m, "an ullage", item.sounding_m
    elif item.ullage_m is not None and pipe:
        given, figure, other, sounding = "ullage", item.ullage_m, "a sounding", pipe - item.ullage_m
    else:
        return
    top = table.sounding_at(0.998 * space.capacity, trim, heel)
    if (above := sounding - top) > min(max(top / 2, 0.3), 1.0):
        said = f"the {given} of {space}, {figure:g} m,"
        yield f"{said} puts the level {above:.1f} m above its top; is it {other}?"


def grain_doubts(item: Item, density: float, moment: float, tabled: float | None) -> Iterator[str]:
    """`tabled` is the moment by her grain tables, if she has them."""
    if not _GRAIN[0] <= 1 / density <= _GRAIN[1]:
        yield (
            f"the grain in {item.key} stows at {digits(1 / density, 3)} m³/t, "
            f"but grain has {_GRAIN[0]:g} to {_GRAIN[1]:g}"
        )
    if tabled and moment < 0.9 * tabled:
        yield (
            f"the heeling moment of {item.key}, {moment:,.0f} m⁴, "
            f"is less than the {tabled:,.0f} m⁴ of its grain table"
        )
    elif not moment and tabled is None:
        yield f"{item.key} shifts, but its heeling moment is 0, so its shift is not judged"


def weight_doubts(item: Item, weight: Weight, ship: Particulars) -> Iterator[str]:
    if weight.mass_t <= 0:
        return
    if _NOT_AN_ITEM.fullmatch(item.name or item.title):
        yield f"{item.key} may be counted twice: the lightship and the totals are added for you"
    if (item.x_aft_m is None) != (item.x_fwd_m is None):
        yield f"{item.key} has only one of its aft and forward ends"
    length = weight.fwd - weight.aft or ship.length
    outside = (
        abs(weight.y) > ship.breadth_m / 2 or abs(weight.x / ship.length - 0.5) > 0.5 + _OVERHANG
    )
    if weight.z == 0:
        yield f"{item.key} has a VCG of 0, which is on the baseline"
    elif weight.z < weight.mass_t / (_DENSEST_STOW * max(length, 1.0) * ship.breadth_m) / 2:
        yield f"the VCG of {item.key}, {weight.z:g} m, is lower than so much weight can lie"
    elif outside and weight.z < (ship.depth_m or 0.0):
        # What hangs outside her acts at the head of its crane.
        yield (
            f"{item.key} at ({weight.x:g}, {weight.y:g}, {weight.z:g}) m "
            "is outside the hull, and below the deck"
        )
    if item.volume_m3 is not None and weight.mass_t > 1.5 * _STEEL * item.volume_m3:
        yield f"{item.key} cannot have {weight.mass_t:g} t in {item.volume_m3:g} m³"
