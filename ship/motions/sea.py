"""An entered sea, as the parts that move a ship."""

from math import pi

from ...config.sea import SeaState
from ...physics.constants import DEGREE, GRAVITY
from ...physics.motions.sea import SWELL, WIND_SEA, SeaPart

_BREAKS = 1 / 7  # height over length (Michell 1893)


def parts_of(sea: SeaState) -> tuple[SeaPart, ...]:
    """Their directions are true, or from the bow if the sea is `relative`."""
    parts = (sea, WIND_SEA), *((swell, SWELL) for swell in sea.swells)
    return tuple(
        SeaPart(each.height_m, each.period_s, each.from_deg * DEGREE, spreading)
        for each, spreading in parts
        if each.height_m
    )


def too_steep(sea: SeaState | None) -> list[str]:
    """A doubt for each part that cannot be as it is entered."""
    return [
        f"waves of {each.height_m:g} m at {each.period_s:g} s are steeper than waves can be"
        for each in ((sea, *sea.swells) if sea else ())
        if each.height_m > _BREAKS * GRAVITY * each.period_s**2 / (2 * pi)
    ]
