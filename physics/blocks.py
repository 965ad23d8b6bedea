"""How a ship lands on a dock's blocks, and bears on them. Textbook statics, for a stiff ship."""

from collections.abc import Sequence
from dataclasses import replace

from .constants import SEA_WATER_T
from .loading.strength import spread
from .loading.weights import Weight


def landing_load(trim: float, mct: float, arm: float) -> float:
    """Tonnes on the end block just before the keel sits: P = 100 t MCT/x.

    `mct` is in t·m for each cm, and `arm` is from that block to the centre of flotation.
    """
    return abs(100 * trim * mct / arm)


def landing_gm(km: float, kg: float, load_t: float, weight_t: float) -> float:
    """The ship's own, with so much of its weight borne at the keel: it loses P KM/Δ."""
    return km - kg - load_t * km / weight_t


def usual_mct(length: float, breadth: float, waterplane: float) -> float:
    """In t·m for each cm, for a waterplane whose sides are power curves. Exact for a box."""
    inertia = waterplane / (12 * (3 - 2 * waterplane)) * breadth * length**3
    return SEA_WATER_T * inertia / (100 * length)


def along_blocks(
    whole: Weight, shares: Sequence[float] | None, load_t: float, end: float, landing_t: float
) -> list[Weight]:
    """`load_t` of a ship's `whole` weight, in parts. `shares` are for equal lengths of the keel.

    The first `landing_t` bear at the x `end`, where a ship with trim touches. That load holds the
    ship level against its buoyancy, and so it fades as the buoyancy does.
    """
    at_end = load_t
    if load_t > landing_t:
        at_end = landing_t * (whole.mass_t - load_t) / (whole.mass_t - landing_t)
    parts = [whole]
    if shares:
        step = (whole.fwd - whole.aft) / len(shares)
        starts = ((whole.aft + n * step, share / sum(shares)) for n, share in enumerate(shares))
        parts = [replace(whole.times(s), x=x + step / 2, aft=x, fwd=x + step) for x, s in starts]
    parts = [part.times((load_t - at_end) / whole.mass_t) for part in parts]
    return parts + [replace(whole, mass_t=at_end, x=end, aft=end, fwd=end)] * bool(at_end)


def line_loads(parts: Sequence[Weight]) -> list[tuple[float, float]]:
    """The x and the t/m at both ends of each part: a trapezoid, or past l/6 a triangle."""
    rows = map(spread, parts)
    return [point for aft, fwd, q0, q1 in rows for point in ((aft, q0), (fwd, q1))]
