"""The curve of righting levers."""

from dataclasses import dataclass
from math import cos, floor

import numpy as np

from .constants import DEGREE, Floats
from .numerics import smooth_interpolate

STEPS_PER_DEGREE = 8
_STEP = DEGREE / STEPS_PER_DEGREE


@dataclass(frozen=True, eq=False)
class GzCurve:
    """Levers in metres at evenly spaced heels, as far to port as to starboard.

    A lever is positive where it turns her to port, so it rights her at a positive heel.
    """

    heels: Floats
    levers: Floats

    @classmethod
    def from_kn(cls, heels: Floats, kn: Floats, kg: float) -> "GzCurve":
        """GZ = KN − KG sin φ. Cross curves for one side are mirrored to the other."""
        if heels[0] >= 0:
            off_upright = heels > 0
            heels = np.r_[-heels[off_upright][::-1], 0, heels[off_upright]]
            kn = np.r_[-kn[off_upright][::-1], 0, kn[off_upright]]
        steps = floor(min(-heels[0], heels[-1]) / _STEP + 1e-6)
        fine = np.arange(-steps, steps + 1) * _STEP
        return cls(fine, smooth_interpolate(fine, heels, kn - kg * np.sin(heels)))

    @property
    def reach(self) -> float:
        """The greatest heel that the cross curves cover."""
        return float(self.heels[-1])

    def at(self, heel: float) -> float | None:
        """The lever at a heel, or None beyond the cross curves."""
        place = heel / _STEP + len(self.heels) // 2
        if not -1e-6 <= place <= len(self.heels) - 1 + 1e-6:
            return None
        left = min(int(place), len(self.heels) - 2)
        low = self.levers.item(left)
        return low + (place - left) * (self.levers.item(left + 1) - low)

    def held_at(self, heel: float) -> float:
        """The lever at a heel, held at its last value beyond the cross curves."""
        lever = self.at(heel)
        return self.levers.item(0 if heel < 0 else -1) if lever is None else lever

    def shifted(self, tcg: float = 0.0, rise: float = 0.0) -> "GzCurve":
        """The curve with G moved `tcg` to starboard and `rise` up."""
        lost = tcg * np.cos(self.heels) + rise * np.sin(self.heels)
        return GzCurve(self.heels, self.levers - lost)

    def from_port(self) -> "GzCurve":
        """The same ship with port as the positive side."""
        return GzCurve(self.heels, -self.levers[::-1])

    def tcg_for_list(self, heel: float) -> float:
        """The offset of G that holds her at a steady heel. Loll needs none."""
        upright = self.at(0.0) or 0.0
        heel = min(max(heel, -self.reach, -1.4), self.reach, 1.4)
        tcg = (self.at(heel) or 0.0) / cos(heel)
        return tcg if (tcg - upright) * heel > 0 else upright

    def area(self, start: float, end: float, above: float = 0.0) -> float:
        """Area in m·rad between the curve and a constant lever."""
        if end <= start:
            return 0.0
        heels = np.r_[start, self.heels[(self.heels > start) & (self.heels < end)], end]
        return float(np.trapezoid(np.interp(heels, self.heels, self.levers) - above, heels))

    def crossing(self, lever: float, after: float, rising: bool) -> float | None:
        """The first heel from `after` on at which the curve rises, or falls, through a lever."""
        excess = (self.levers - lever) * (1 if rising else -1)
        found = np.flatnonzero(
            (excess[:-1] <= 1e-9) & (excess[1:] > 1e-9) & (self.heels[1:] > after)
        )
        if not len(found):
            return None
        i = found[0]
        return float(self.heels[i] + _STEP * max(-excess[i], 0) / (excess[i + 1] - excess[i]))

    def greatest(self, start: float, end: float) -> tuple[float, float]:
        """Heel and lever of the highest point between two heels."""
        inside = self.heels[(self.heels > start + 1e-9) & (self.heels < end - 1e-9)]
        heels = np.r_[start, inside, end]
        levers = np.interp(heels, self.heels, self.levers)
        best = np.argmax(levers)
        return float(heels[best]), float(levers[best])
