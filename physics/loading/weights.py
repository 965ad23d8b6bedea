"""Weights and their sum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Weight:
    """Tonnes at a centre, spread from `aft` to `fwd`. Moments are in t·m."""

    mass_t: float
    x: float
    y: float
    z: float
    aft: float
    fwd: float
    free_surface_tm: float = 0.0
    grain_moment_tm: float = 0.0

    def times(self, share: float) -> "Weight":
        names = "mass_t", "free_surface_tm", "grain_moment_tm"
        return replace(self, **{name: share * getattr(self, name) for name in names})


def total(weights: Sequence[Weight]) -> Weight:
    mass = sum(each.mass_t for each in weights)
    return Weight(
        mass,
        sum(each.mass_t * each.x for each in weights) / (mass or 1),
        sum(each.mass_t * each.y for each in weights) / (mass or 1),
        sum(each.mass_t * each.z for each in weights) / (mass or 1),
        min(each.aft for each in weights),
        max(each.fwd for each in weights),
        sum(each.free_surface_tm for each in weights),
        sum(each.grain_moment_tm for each in weights),
    )
