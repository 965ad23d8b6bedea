"""An entered sea, as the parts that move a ship."""

from ...config.sea import SeaState
from ...physics.constants import DEGREE
from ...physics.motions.sea import SWELL, WIND_SEA, SeaPart


def parts_of(sea: SeaState) -> tuple[SeaPart, ...]:
    """Their directions are true, or from the bow if the sea is `relative`."""
    parts = (sea, WIND_SEA), *((swell, SWELL) for swell in sea.swells)
    return tuple(
        SeaPart(each.height_m, each.period_s, each.from_deg * DEGREE, spreading)
        for each, spreading in parts
        if each.height_m
    )
