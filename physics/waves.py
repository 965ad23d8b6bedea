"""Deep-water waves, and the seas that IMO MSC.1/Circ.1228 warns of.

An angle is that of the waves off the bow: 0 in head seas, π in following seas.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from math import cos, inf, pi, sqrt

import numpy as np

from .constants import GRAVITY, KNOT, Floats


def jonswap(frequency: Floats, peak: Floats | float, gamma: Floats | float = 3.3) -> Floats:
    """The shape of the JONSWAP spectrum, to an arbitrary scale."""
    x = frequency / peak
    width = np.where(x < 1, 0.07, 0.09)
    return x**-5 * np.exp(-1.25 * x**-4) * gamma ** np.exp(-((x - 1) ** 2) / (2 * width**2))


@dataclass(frozen=True, eq=False)
class WaveTrain:
    """Sinusoids that add up to a sea: rad/s, metres and radians."""

    frequencies: Floats
    amplitudes: Floats
    phases: Floats

    @classmethod
    def regular(cls, height: float, period: float) -> "WaveTrain":
        return cls(np.array([2 * pi / period]), np.array([height / 2]), np.zeros(1))

    @classmethod
    def irregular(
        cls, height: float, period: float, rng: np.random.Generator, gamma: float = 3.3
    ) -> "WaveTrain":
        """A JONSWAP sea of a significant height and peak period, which never repeats itself."""
        peak = 2 * pi / period
        edges = peak * np.geomspace(0.6, 3.0, 301)
        frequencies = rng.uniform(edges[:-1], edges[1:])
        energy = jonswap(frequencies, peak, gamma) * np.diff(edges)
        amplitudes = height / 4 * np.sqrt(2 * energy / energy.sum())
        return cls(frequencies, amplitudes, rng.uniform(0, 2 * pi, len(frequencies)))

    @property
    def slopes(self) -> Floats:
        return self.amplitudes * self.frequencies**2 / GRAVITY

    def felt_slopes(self, draft: float) -> Floats:
        """The slopes at half a ship's draft, which is what rolls her."""
        return self.slopes * np.exp(-(self.frequencies**2) / GRAVITY * draft / 2)

    def met_at(self, speed: float, angle: float) -> Floats:
        """Encounter frequencies, at a speed in m/s."""
        return self.frequencies * (1 + self.frequencies * speed * cos(angle) / GRAVITY)


class Danger(StrEnum):
    SYNCHRONOUS = "synchronous"
    PARAMETRIC = "parametric"
    SURF_RIDING = "surf_riding"
    HIGH_WAVES = "high_waves"


def encounter_period(period: float, speed: float, angle: float) -> float:
    """Seconds between crests, whichever overtakes; infinite when she keeps pace with them."""
    closing = abs(3 * period + speed / KNOT * cos(angle))
    return 3 * period * period / closing if closing > 1e-9 else inf


@dataclass(frozen=True, slots=True)
class Seaway:
    """A ship of some length and roll period in a sea of some significant height and period."""

    length: float
    roll_period: float | None
    height: float
    period: float
    nearness: float  # how far, as a share, two periods may differ and still be in resonance

    @property
    def high_from(self) -> float:
        """The significant height above which waves count as high."""
        return 0.04 * self.length

    def dangers(self, speed: float, angle: float) -> set[Danger]:
        """The circular's conditions that hold at a speed in m/s."""
        found = set()
        met = encounter_period(self.period, speed, angle)
        wavelength = 1.56 * self.period**2 / self.length
        if self.roll_period:
            if abs(met / self.roll_period - 1) <= self.nearness:
                found.add(Danger.SYNCHRONOUS)
            if abs(2 * met / self.roll_period - 1) <= self.nearness:
                found.add(Danger.PARAMETRIC)
        astern = -cos(angle)
        if astern > sqrt(0.5) and speed / KNOT * astern > 1.8 * sqrt(self.length):
            found.add(Danger.SURF_RIDING)
        high = wavelength > 0.8 and self.height > self.high_from
        if high and 1.8 <= met / self.period <= 3.0:
            found.add(Danger.HIGH_WAVES)
        return found

    def ways_out(self, speed: float, angle: float, top_speed: float) -> list[tuple[float, float]]:
        return ways_out(lambda turn, new: bool(self.dangers(new, angle - turn)), speed, top_speed)


def ways_out(
    in_danger: Callable[[float, float], bool], speed: float, top_speed: float
) -> list[tuple[float, float]]:
    """The least turn each way, and change of speed each way, that leave every danger.

    Each is a turn to starboard in radians and a new speed. Steerage way is kept.
    """
    turns = [step * pi / 36 for step in range(1, 19)]
    knots = round(speed / KNOT)
    trials = (
        [(-turn, speed) for turn in turns],
        [(turn, speed) for turn in turns],
        [(0.0, slower * KNOT) for slower in range(knots - 1, 3, -1)],
        [(0.0, faster * KNOT) for faster in range(knots + 1, int(top_speed / KNOT + 1e-6) + 1)],
    )
    clear = (next((way for way in ways if not in_danger(*way)), None) for ways in trials)
    return [way for way in clear if way is not None]
