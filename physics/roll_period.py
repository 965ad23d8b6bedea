"""The period of a record of roll, and the natural period hidden in it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .constants import Floats
from .waves import jonswap

SAMPLE_INTERVAL = 0.5  # s
_SHORTEST, _LONGEST = 2.2, 60.0  # s
_LONGEST_GAP = 3.0  # s; longer holes are left at the mean instead of bridged

# The fit works on frequency over that of the highest peak, in bands even in its logarithm.
_BAND_EDGES = np.geomspace(0.45, 2.2, 54)
_NATURAL = np.geomspace(0.35, 2.5, 99)
_CLOSE = np.log(1.15) / 2  # in period; GM is then within 15 %
# Neighbouring bands are not independent and no sea is exactly JONSWAP, so evidence is discounted.
_DISCOUNT = 0.5


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Power against frequency in Hz, over a record of some seconds."""

    frequencies: Floats
    power: Floats
    duration: float
    deviation: float
    coverage: float  # the share of the record that had samples

    def peak_period(self) -> float | None:
        """The period at the centre of the strongest peak, if the record holds four of them."""
        band = (self.frequencies > 1 / _LONGEST) & (self.frequencies < 1 / _SHORTEST)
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
        return float(power[near].sum() / (power[near] @ frequencies[near]))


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


def natural_period(record: Spectrum) -> tuple[float, float] | None:
    """The ship's own period, and the chance that the GM it gives is within 15 %.

    A ship rolls at the waves' period too, so the highest peak may not be hers. Spectra of a
    damped oscillator in a JONSWAP sea are weighed by Whittle's likelihood, over all tunings.
    """
    peak = record.peak_period()
    if peak is None:
        return None
    edges = _BAND_EDGES / peak
    running = np.interp(edges, record.frequencies, np.cumsum(record.power))
    heard = edges[1:] < 1 / _SHORTEST
    bands = (np.diff(running) / np.diff(edges))[heard]
    counts = np.diff(edges)[heard] * record.duration * record.coverage
    inverse, logarithm = (table[:, : heard.sum()] for table in _model_spectra())
    scale = inverse @ (counts * bands / bands.max()).astype(np.float32)
    misfit = counts.sum() * np.log(scale) + logarithm @ counts.astype(np.float32)
    weight = np.exp(np.maximum(_DISCOUNT * (misfit.min() - misfit), -50))
    chance = weight.reshape(len(_NATURAL), -1).sum(axis=1) / weight.sum()
    logs = np.log(_NATURAL)
    close = np.abs(logs[:, None] - logs) <= _CLOSE
    best = close[np.argmax(close @ chance)]
    confidence = float(chance[best].sum())
    return peak / float(np.exp(chance[best] @ logs[best] / confidence)), confidence


@cache
def _model_spectra() -> tuple[np.ndarray, np.ndarray]:
    """1/S and ln S for every natural frequency, wave peak, peakedness, damping and noise."""
    waves, gamma = np.geomspace(0.4, 2.4, 25), np.array([1.0, 3.3])
    damping, noise = np.array([0.025, 0.05, 0.1]), np.array([3e-5, 1e-3, 1e-2])
    natural, waves, gamma, damping, noise, f = np.ix_(
        _NATURAL, waves, gamma, damping, noise, np.sqrt(_BAND_EDGES[:-1] * _BAND_EDGES[1:])
    )
    ratio2 = (f / natural) ** 2
    roll = f**4 * jonswap(f, waves, gamma) / ((1 - ratio2) ** 2 + 4 * damping**2 * ratio2)
    roll = (roll / roll.max(axis=-1, keepdims=True)).astype(np.float32)
    spectra = (roll + noise.astype(np.float32)).reshape(-1, f.size)
    return 1 / spectra, np.log(spectra)
