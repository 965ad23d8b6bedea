"""How wrong a chart may be, by its zone of confidence (CATZOC in IHO S-57)."""

from ..constants import Floats

ZONES = ("A1", "A2", "B", "C", "D", "U")  # in the order of their codes, from 1
# In metres, and as a share of the depth. D is worse than C, and U has not been assessed.
_DEPTH_ERROR = {"A1": (0.5, 0.01), "A2": (1.0, 0.02), "B": (1.0, 0.02), "C": (2.0, 0.05)}
_POSITION_ERROR = {"A1": (5.0, 0.05), "A2": (20.0, 0.0), "B": (50.0, 0.0)}


def depth_error(zone: str, depth: float) -> float | None:
    if zone not in _DEPTH_ERROR:
        return None
    fixed, share = _DEPTH_ERROR[zone]
    return fixed + share * max(depth, 0.0)


def worst_assessed_error(depths: Floats) -> Floats:
    fixed, share = _DEPTH_ERROR["C"]
    return fixed + share * depths.clip(0)


def position_error(zone: str, depth: float) -> float:
    """For D and U this is C's, which is the least that it can be."""
    fixed, share = _POSITION_ERROR.get(zone, (500.0, 0.0))
    return fixed + share * max(depth, 0.0)
