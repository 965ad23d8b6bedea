"""A ship's own power or fuel by speed, draft and wind, as learnt from its records.

    P = a [(V/V0)^n (T/T0)^m + V (b (Va Vax − V²) + c W² (1 + cos θ)/2 + d W²) / V0³]

V is the speed through the water and T the mean draft. W and θ are the true wind and its angle off
the bow, Va is the apparent wind and Vax its part from ahead. The terms in c and d stand for the
sea that the wind raises. It holds for steady running in deep water.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

_LEAST_SHARE = 0.3  # of the calm figure: no following wind does all of the engine's work
_ALL_ROUND = np.radians(np.arange(15, 180, 30))


def wind_terms(speed: Any, wind: Any, angle: Any) -> tuple[Any, Any, Any]:
    """What b, c and d multiply, in (m/s)³, for speeds in m/s and radians off the bow."""
    ahead = speed + wind * np.cos(angle)
    apparent = np.hypot(ahead, wind * np.sin(angle))
    sea = speed * wind**2
    return speed * (apparent * ahead - speed**2), sea * (1 + np.cos(angle)) / 2, sea


def true_wind(speed: Any, apparent: Any, angle: Any) -> tuple[Any, Any]:
    """Its speed and angle off the bow, from the apparent wind's."""
    ahead, across = apparent * np.cos(angle) - speed, apparent * np.sin(angle)
    return np.hypot(ahead, across), np.arctan2(across, ahead)


def apparent_wind(speed: Any, wind: Any, angle: Any) -> tuple[Any, Any]:
    """Its speed and angle off the bow, from the true wind's."""
    return true_wind(-speed, wind, angle)


@dataclass(frozen=True)
class Curve:
    """`level` is a, in whatever unit was learnt. Methods take numbers or arrays, in SI."""

    level: float
    speed: float
    draft: float
    speed_exponent: float
    draft_exponent: float = 0.0
    air: float = 0.0
    head_sea: float = 0.0
    any_sea: float = 0.0

    @property
    def has_wind(self) -> bool:
        return bool(self.air or self.head_sea or self.any_sea)

    def calm(self, speed: Any, draft: Any) -> Any:
        by_draft = (draft / self.draft) ** self.draft_exponent
        return self.level * (speed / self.speed) ** self.speed_exponent * by_draft

    def in_wind(self, speed: Any, draft: Any, wind: Any, angle: Any) -> Any:
        air, head_sea, any_sea = wind_terms(speed, wind, angle)
        added = self.air * air + self.head_sea * head_sea + self.any_sea * any_sea
        calm = self.calm(speed, draft)
        return np.maximum(calm + self.level * added / self.speed**3, _LEAST_SHARE * calm)

    def all_round(self, speed: Any, draft: Any, wind: Any) -> Any:
        """The mean over every direction that a wind may come from."""
        angles = _ALL_ROUND.reshape(-1, *[1] * np.broadcast(speed, draft, wind).ndim)
        return self.in_wind(speed, draft, wind, angles).mean(axis=0)
