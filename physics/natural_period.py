"""A ship's own period of roll, told apart from the periods that the waves force on her.

The record's spectrum is compared with those of many imagined voyages: linear roll of a hull that
feels only part of the wave slope, at any speed and heading, in one sea or two, with or without
gusts. Each voyage is weighed by how well it fits, which gives the chance of each natural period.
Where forced roll fits as well as resonance, the chance is spread out and the confidence is low.

Valid for 10 to 20 minutes of moderate roll, natural periods of 4 to 45 s, damping ratios of 0.025
to 0.14, and waves of 0.2 to 4.5 times her period. It knows nothing of parametric roll, of
stabilisers or anti-roll tanks, or of a period that changes with the amplitude. An almost regular
swell, longer than her period and with no other sea, can be taken for a loss of GM.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .constants import Floats
from .roll_period import SHORTEST_PERIOD, Spectrum
from .waves import jonswap

CONFIDENT = 0.9

_Table = NDArray[np.float32]

# Spectra are held in bands of equal width in ln(frequency), so one table serves every ship.
_STEP = 0.04
_FITTED, _IMAGINED = 30, 75  # bands on each side of the spectrum's centre, and of resonance
_BANDS = np.exp(_STEP * np.arange(-_FITTED, _FITTED + 1))
_EDGES = np.exp(_STEP * (np.arange(-_FITTED, _FITTED + 2) - 0.5))
_FLOOR = 5e-4  # of the peak; what is weaker may be the sensor's noise

_VOYAGES, _SEAS, _BATCH = 73_728, 2048, 512
_HALF_BREADTHS = 0.03, 6.0  # kB/2 at the waves' peak: from a raft in swell to a ship in ripples
_FULL_RECORD, _FULL_CYCLES = 1200.0, 100.0  # s, and rolls; less than these is weaker evidence
_QUICKEST = 3.3  # s; the spectrum of a quicker roll is cut off by the sampling

# Chances are kept for ln(natural period / period at the spectrum's centre).
_FINE = 0.01
_LOGS = _FINE * np.arange(-190, 191)
_BLUR = 0.02  # in period: no ship is exactly a linear oscillator
_CAUTION = 3.0  # the extra weight of periods much longer than the one she is rolling at
_SAFE_SIDE = 0.62  # the quantile that is given: a little past the median, so GM errs low


@dataclass(frozen=True, eq=False)
class NaturalPeriod:
    period: float  # s, the best estimate
    confidence: float  # the chance that the GM it gives is within 15 %
    periods: Floats  # s
    chances: Floats  # of each of the periods

    def chance_longer(self, than: float, expected: float) -> float:
        """The chance that her period is over `than` seconds, if her loading says `expected`.

        The loading is taken to be probably right to 6 % in period, and if it is wrong, to
        overstate GM ten times as often as it understates it.
        """
        error = np.log(self.periods / expected)
        prior = np.exp(-((error / 0.06) ** 2) / 2) + np.where(error > 0, 0.1, 0.01)
        chances = self.chances * prior
        return float(chances[self.periods > than].sum() / chances.sum())


def natural_period(record: Spectrum) -> NaturalPeriod | None:
    """Her period, or None if the record shows no rolling that can be judged."""
    peak = record.peak_period()
    if peak is None:
        return None
    centre = float(np.exp(_STEP * (_centre_band(_bands(record, 1 / peak)) - _FITTED))) / peak
    if centre > 1 / _QUICKEST:
        return None
    seconds = record.duration * record.coverage
    # Ten minutes of forced roll can look just like resonance, so a short record counts for little.
    evidence = min(1, (seconds / _FULL_RECORD) ** 2, seconds * centre / _FULL_CYCLES)
    return _best(np.exp(_LOGS) / centre, _chances(_bands(record, centre), evidence))


def _best(periods: Floats, chances: Floats) -> NaturalPeriod | None:
    below = np.cumsum(chances) - chances / 2
    close = np.interp(periods * np.sqrt(1.15), periods, below)
    close -= np.interp(periods * np.sqrt(0.85), periods, below)
    near = np.abs(_LOGS - _LOGS[np.argmax(close)]) < 0.1
    share = (np.cumsum(chances[near]) - chances[near] / 2) / chances[near].sum()
    period = float(np.interp(_SAFE_SIDE, share, periods[near]))
    if period < _QUICKEST:
        return None
    return NaturalPeriod(period, float(np.interp(period, periods, close)), periods, chances)


def _bands(record: Spectrum, centre: float) -> Floats:
    """The mean power in each band about a frequency in Hz."""
    edges, frequencies = _EDGES * centre, record.frequencies
    running = np.cumsum(record.power * (frequencies < 1 / SHORTEST_PERIOD), dtype=float)
    return np.diff(np.interp(edges, frequencies + frequencies[1] / 2, running)) / np.diff(edges)


def _centre_band(power: Floats | _Table) -> Floats:
    """Where the energy is centred along the last axis, which is steadier than where it peaks."""
    band = np.arange(power.shape[-1], dtype=power.dtype)
    width = np.exp(_STEP * band)
    return np.asarray((power @ (width * band)) / (power @ width), float)


def _chances(bands: Floats, evidence: float) -> Floats:
    """The chance of each of _LOGS."""
    voyages = _voyages()
    top = np.convolve(bands, [0.25, 0.5, 0.25]).max()
    shape = (np.log(bands / top + _FLOOR) @ _whitening()).astype(np.float32)
    # Minus half the squared distance to each voyage, but for a term that is the same for all.
    fit = evidence * (voyages.shapes @ shape - voyages.half_squares)
    weights = np.exp(np.maximum(fit - fit.max(), -50))
    chances = np.bincount(voyages.periods, weights, len(_LOGS))
    # Taking short waves for her own period overstates GM, so that doubt counts for more.
    chances = chances * np.interp(_LOGS, [0.12, 0.27], [1, _CAUTION])
    blur = np.exp(-((_LOGS[np.abs(_LOGS) < 5 * _BLUR] / _BLUR) ** 2) / 2)
    chances = np.convolve(chances, blur, "same")
    return chances / chances.sum()


@cache
def _whitening() -> Floats:
    """The matrix that makes the errors in ln(power) independent, and each of unit variance."""
    lines = _FULL_CYCLES * _STEP * _BANDS  # independent spectral lines in each band
    scatter = np.diag(1 / lines + 0.3 / lines**2 + 0.15)
    # No real sea or hull has exactly an imagined shape, and the sea's height is unknown.
    apart = np.log(_BANDS[:, None] / _BANDS)
    shape, height = 0.7**2 * np.exp(-((apart / 0.3) ** 2) / 2), 25
    return np.linalg.inv(np.linalg.cholesky(scatter + shape + height)).T.astype(float)


@dataclass(frozen=True, eq=False)
class _Voyages:
    shapes: _Table  # whitened ln(power), a row for each voyage
    half_squares: _Table  # half of each row's squared length
    periods: NDArray[np.intp]  # places in _LOGS


@cache
def _voyages() -> _Voyages:
    """19 MB, built in batches so that little more is ever needed."""
    seas, whitening = _felt_seas(), _whitening().astype(np.float32)
    shapes = np.empty((_VOYAGES, len(_BANDS)), np.float32)
    periods = np.empty(_VOYAGES, np.intp)
    for first in range(0, _VOYAGES, _BATCH):
        batch = slice(first, first + _BATCH)
        power, logs = _roll_spectra(seas, first)
        shapes[batch] = np.log(power + _FLOOR) @ whitening
        periods[batch] = np.rint((logs - _LOGS[0]) / _FINE)
    return _Voyages(shapes, np.einsum("ij,ij->i", shapes, shapes) / 2, periods)


def _roll_spectra(seas: _Table, first: int) -> tuple[_Table, Floats]:
    """A batch of voyages: power in _BANDS, and ln(natural period / period at the centre)."""
    sea, tuning, sea2, tuning2, share, crossed, damping, stiffness, offset, gusts, slip, raft = (
        _draws(first, 12)
    )
    # kB/2 for waves of her own period is about 3 GM/B, whatever her size. A few hulls are rafts,
    # which feel the whole slope.
    half_breadth = np.where(raft < 0.15, 1e-3, _between(0.06, 0.7, stiffness))
    share = np.where(crossed < 0.5, _between(0.03, 1, share), 0)
    slope = _met(seas, half_breadth, sea, tuning)
    slope += share[:, None] * _met(seas, half_breadth, sea2, tuning2)

    offset = offset - 0.5  # resonance may lie anywhere within its band
    band = np.arange(-_IMAGINED, _IMAGINED + 1, dtype=np.float32)
    ratio2 = np.exp(2 * _STEP * offset[:, None]) * np.exp(2 * _STEP * band)
    gain = 1 / ((1 - ratio2) ** 2 + 4 * _between(0.025, 0.14, damping[:, None]) ** 2 * ratio2)
    roll = slope * gain

    # The centre of a measured spectrum is itself uncertain, by about a band.
    centre = np.rint(_centre_band(roll) + 2 * (slip - 0.5)).astype(int)
    centre = np.clip(centre, _FITTED, 2 * _IMAGINED - _FITTED)
    roll = _rows(roll, np.arange(_BATCH), centre, _FITTED)
    # Gusts heel her mostly at low frequencies, but they too ring her resonance.
    wind = _rows(gain, np.arange(_BATCH), centre, _FITTED) / _BANDS.astype(np.float32) ** 2
    gusts = np.where(gusts < 0.35, _between(1e-3, 0.1, gusts / 0.35), 0)
    power = roll / roll.max(axis=1, keepdims=True) + wind * (gusts / wind.max(axis=1))[:, None]
    return power, _STEP * (centre - _IMAGINED + offset)


def _met(seas: _Table, half_breadth: _Table, choice: _Table, tuning: _Table) -> _Table:
    """For each hull, a sea that suits her breadth, in bands about her natural frequency."""
    peak = _between(0.22, 5.0, tuning)  # the waves' frequency over hers
    least, most = _HALF_BREADTHS
    place = np.log(half_breadth * peak**2 / least) / np.log(most / least)
    row = (np.clip(place - 0.05, 0, 0.9) + 0.1 * choice) * (_SEAS - 1)
    resonance = 2 * _IMAGINED - np.rint(np.log(peak) / _STEP)
    return _rows(seas, row.astype(int), resonance.astype(int), _IMAGINED)


def _felt_seas() -> _Table:
    """Spectra of the slope that a hull feels, in bands of encounter frequency about the peak.

    Each has unit variance. The rows run through _HALF_BREADTHS, from least to most.
    """
    return np.vstack([_felt_batch(first) for first in range(0, _SEAS, _BATCH)])


def _felt_batch(first: int) -> _Table:
    peaked, swell, speed, spread, heading, draft = _draws(first, 6)[:, :, None]
    rows = np.arange(_BATCH)[:, None]
    half_breadth = _between(*_HALF_BREADTHS, ((first + rows) / _SEAS).astype(np.float32))
    x = np.geomspace(0.5, 4, 160, dtype=np.float32)  # frequency over the peak's
    ochi_hubble = np.exp(-_between(6, 30, peaked) * (np.log(x) + (x**-4 - 1) / 4))
    wind_sea = jonswap(x.astype(float), 1, _between(1, 8, peaked).astype(float))
    # A far-travelled swell has no tail to ring her resonance, so its absence proves nothing.
    tailless = np.exp(-np.minimum(((x - 1) / _between(0.02, 0.16, peaked)) ** 2 / 2, 40))
    waves = np.select([swell < 0.1, swell < 0.18], [tailless, ochi_hubble], wind_sea)
    # Slope goes as x⁴ and the steps in frequency as x. Draft is 0.2 to 0.5 of the breadth.
    slope = waves * x**5 * np.exp(-2 * half_breadth * x**2 * (0.2 + 0.3 * draft))
    # Her speed over that of the waves at the peak; bigger ships are faster.
    speed = speed * np.clip(0.7 * np.sqrt(half_breadth), 0.4, 1.2)
    width = 4 * _IMAGINED + 1
    energy = np.zeros(_BATCH * width)
    for side in np.linspace(-0.8, 0.8, 9).tolist():
        bearing = np.radians(20 + 140 * heading + 80 * side * spread**1.5)
        across = np.sin(bearing) * np.sinc(half_breadth * x**2 * np.sin(bearing) / np.pi)
        felt = slope * across**2 * np.cos(side * np.pi / 2) ** 2
        met = np.maximum(np.abs(x + speed * np.cos(bearing) * x**2), 0.01)
        part, band = np.modf(np.log(met) / _STEP + 2 * _IMAGINED)
        cell = (rows * width + band.astype(int)).ravel()
        energy += np.bincount(cell, (felt * (1 - part)).ravel(), len(energy))
        energy += np.bincount(cell + 1, (felt * part).ravel(), len(energy))
    energy = energy.reshape(_BATCH, width)
    density = energy / energy.sum(axis=1, keepdims=True) / np.exp(_STEP * np.arange(width))
    # The small addition keeps single precision clear of underflow, which is very slow.
    return (density + 1e-20).astype(np.float32)


def _rows(table: _Table, rows: NDArray[np.intp], centres: NDArray[np.intp], half: int) -> _Table:
    """From each of some rows, the bands within `half` of a centre."""
    return sliding_window_view(table, 2 * half + 1, axis=1)[rows, centres - half]


def _draws(first: int, count: int) -> _Table:
    """A batch for each of `count` quantities, spread evenly over 0 to 1 (Kronecker's sequence)."""
    roots = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37][:count])
    return (np.outer(roots, first + 1 + np.arange(_BATCH)) % 1).astype(np.float32)


def _between(least: float, most: float, draw: _Table) -> _Table:
    """Evenly in the logarithm."""
    return least * (most / least) ** draw
