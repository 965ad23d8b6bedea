"""An entered sea, as the parts that move a ship."""

from collections.abc import Iterable
from math import pi

from ...config.sea import SeaState
from ...physics.constants import DEGREE, GRAVITY
from ...physics.motions.sea import SWELL, WIND_SEA, SeaPart

_BREAKS = 1 / 7  # height over length (Michell 1893)


def parts_of(sea: SeaState | None) -> tuple[SeaPart, ...]:
    """Their directions are true, or from the bow if the sea is `relative`."""
    if sea is None:
        return ()
    parts = (sea, WIND_SEA), *((swell, SWELL) for swell in sea.swells)
    return tuple(
        SeaPart(each.height_m, each.period_s, each.from_deg * DEGREE, spreading)
        for each, spreading in parts
        if each.height_m
    )


def too_steep(parts: Iterable[SeaPart]) -> list[str]:
    """A doubt for each part that cannot be as it is entered."""
    return [
        f"waves of {each.height:g} m at {each.period:g} s are steeper than waves can be"
        for each in parts
        if each.height > _BREAKS * GRAVITY * each.period**2 / (2 * pi)
    ]
