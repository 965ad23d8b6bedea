"""A ship's underwater form, as the empirical formulas want it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Form:
    """Length, breadth and mean draft in metres, and the three coefficients at that draft."""

    length: float
    breadth: float
    draft: float
    block: float
    midship: float
    waterplane: float

    @property
    def volume(self) -> float:
        return self.block * self.length * self.breadth * self.draft

    @property
    def midship_area(self) -> float:
        return self.midship * self.breadth * self.draft


def usual_midship_coefficient(block: float) -> float:
    """An estimate for a ship that does not state her own."""
    return 1 / (1 + max(1 - block, 0.0) ** 3.5)


def usual_waterplane_coefficient(block: float) -> float:
    """An estimate for a ship that does not state her own."""
    return (1 + 2 * block) / 3
