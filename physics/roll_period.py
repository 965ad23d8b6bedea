"""The spectrum of a record of roll, and the period of its peak."""

from dataclasses import dataclass

import numpy as np

from .constants import Floats

SAMPLE_INTERVAL = 0.5  # s
SHORTEST_PERIOD, _LONGEST = 2.2, 60.0  # s
_LONGEST_GAP = 3.0  # s; longer holes are left at the mean instead of bridged
_SLOW = 15.0  # s; turns and gusts can make a peak at longer periods than this


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Power against frequency in Hz, over a record of some seconds."""

    frequencies: Floats
    power: Floats
    duration: float
    deviation: float
    coverage: float  # the share of the record that had samples

    def peak_period(self, longest: float = _LONGEST) -> float | None:
        """The period at the centre of the strongest peak, if the record holds four of them.

        Only periods under `longest` seconds count. Slow heel from turns or drift gives None, but
        a steady zigzag is as periodic as rolling, and only `longest` can rule it out.
        """
        band = (self.frequencies > 1 / longest) & (self.frequencies < 1 / SHORTEST_PERIOD)
        band &= self.frequencies * self.duration >= 4
        frequencies, power = self.frequencies[band], self.power[band]
        if not power.any():
            return None
        running = np.r_[0, np.cumsum(power)]
        low = np.searchsorted(frequencies, frequencies * 0.9)
        high = np.searchsorted(frequencies, frequencies * 1.1, "right")
        energy = running[high] - running[low]
        best = int(np.argmax(energy))
        near = slice(low[best], high[best])
        # Noise has no peak to speak of, and a drift has its peak below the band.
        if energy[best] < 0.15 * self.power.sum():
            return None
        period = float(power[near].sum() / (power[near] @ frequencies[near]))
        # A quicker peak need not stand clear, since a swell may put a second peak below it.
        if period > _SLOW and power[near].mean() < 4 * self._power_below(1 / period):
            return None
        return period

    def _power_below(self, frequency: float) -> float:
        """The mean power below a peak: just below it or all the way down, whichever is more."""
        below = self.frequencies < 0.75 * frequency
        just_below = below & (self.frequencies > 0.4 * frequency)
        return float(max(self.power[below].mean(), self.power[just_below].mean()))


def spectrum(times: Floats, angles: Floats) -> Spectrum:
    """The spectrum of samples at any rate, with jitter and gaps."""
    even = np.arange(times[0], times[-1], SAMPLE_INTERVAL)
    roll = np.interp(even, times, angles - angles.mean())
    after = np.minimum(np.searchsorted(times, even, "right"), len(times) - 1)
    sampled = times[after] - times[after - 1] <= _LONGEST_GAP
    roll *= sampled
    centred = even - even.mean()
    roll -= centred * (centred @ roll) / (centred @ centred)
    # A light taper keeps most of the record, yet stops the peak from leaking over its skirts.
    edge = np.minimum(even - even[0], even[-1] - even) / (0.15 * (even[-1] - even[0]))
    size = 1 << int(1.5 * len(even)).bit_length()
    lines = np.fft.rfft(roll * np.sin(np.minimum(edge, 1) * np.pi / 2) ** 2, size)
    return Spectrum(
        np.arange(len(lines)) / (size * SAMPLE_INTERVAL),
        lines.real**2 + lines.imag**2,
        float(times[-1] - times[0]),
        float(roll.std()),
        float(sampled.mean()),
    )
