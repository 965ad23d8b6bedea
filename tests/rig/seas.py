"""Roll records made by linear superposition, apart from the simulator and the estimator."""

from dataclasses import dataclass, replace

import numpy as np

from keelwatch.physics.natural_period import CONFIDENT, natural_period
from keelwatch.physics.roll_period import spectrum

RATIOS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.6, 2.0)
PERIOD = 15.0
LOW_SHARE, WARNING_CHANCE = 0.7, 0.95


def roll_record(ratio, seed, damping=0.05, gamma=3.3):
    """Twenty minutes at 2 Hz in a 3 m JONSWAP sea, with 0.05° of sensor noise."""
    rng, count = np.random.default_rng([seed, round(100 * ratio)]), 16_384
    omega = 2 * np.pi * np.fft.rfftfreq(count, 0.5)[1:]
    x, tuning = omega * PERIOD * ratio / (2 * np.pi), omega * PERIOD / (2 * np.pi)
    peak = np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))
    energy = x**-5 * np.exp(-1.25 / x**4) * gamma**peak * (x < 4)
    waves = 0.75 * np.sqrt(energy / energy.sum()) * (rng.normal(size=(len(x), 2)) @ [1, 1j])
    roll = waves * 0.7 * omega**2 / 9.81 / (1 - tuning**2 + 2j * damping * tuning)
    angles = np.fft.irfft(np.r_[0, roll], count)[:2400] * count / 2
    return np.arange(2400) / 2, angles + rng.normal(0, np.radians(0.05), 2400)


@dataclass(frozen=True)
class Hull:
    """Seconds, metres and m/s. With no breadth and no draft she feels the whole slope."""

    period: float = PERIOD
    breadth: float = 32.0
    draft: float = 12.0
    damping: float = 0.06
    speed: float = 0.0

    def felt_slope(self, k, bearing):
        """Slope for each metre of wave, reduced over her draft and breadth (Froude-Krylov)."""
        across = k * np.sin(bearing)
        return across * np.exp(-k * self.draft / 2) * np.sinc(across * self.breadth / (2 * np.pi))


@dataclass(frozen=True)
class Sea:
    """Degrees off the bow, spread as cos² over `spread` degrees each side.

    JONSWAP; or Ochi-Hubble with the shape parameter `ochi`; or a Gaussian of relative `width`.
    """

    period: float
    gamma: float = 3.3
    ochi: float = 0.0
    bearing: float = 90.0
    spread: float = 0.0
    height: float = 1.0
    width: float = 0.0

    def moment(self, hull, edges):
        """The felt slope's variance between the edges, in Hz of encounter frequency."""
        x = np.linspace(0.4, 5, 6000)
        peak = np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))
        energy = x**-5 * np.exp(-1.25 / x**4) * self.gamma**peak
        if self.ochi:
            energy = x ** -(4 * self.ochi + 1) * np.exp(-(self.ochi + 0.25) / x**4)
        if self.width:
            energy = np.exp(-(((x - 1) / self.width) ** 2) / 2)
        omega = 2 * np.pi * x / self.period
        k = omega**2 / 9.81
        off = np.linspace(-1, 1, 33)[1:-1, None] if self.spread else np.zeros((1, 1))
        bearing = np.radians(self.bearing + self.spread * off)
        energy = energy * np.cos(off * np.pi / 2) ** 2
        slope = self.height**2 * energy / energy.sum() * hull.felt_slope(k, bearing) ** 2
        met = np.abs(omega + k * hull.speed * np.cos(bearing)) / (2 * np.pi)
        return np.histogram(met, len(edges) - 1, (edges[0], edges[-1]), weights=slope)[0]


def heel_record(hull, seas, seed, seconds=1200, rms=2.0, wind=0.0):
    """Heel at 2 Hz to the nearest 0.1°, with `rms` degrees of roll and `wind` of heel in gusts."""
    rng, count = np.random.default_rng(seed), 8192
    f = np.fft.rfftfreq(count, 0.5)
    edges = (np.arange(len(f) + 1) - 0.5) * f[1]
    gain = 1 / ((1 - (f * hull.period) ** 2) ** 2 + (2 * hull.damping * f * hull.period) ** 2)
    roll = gain * sum(sea.moment(hull, edges) for sea in seas)
    gusts = gain / (1 + 60 * f) ** (5 / 3)
    variance = rms**2 * roll / roll.sum() + wind**2 * gusts / gusts.sum()
    lines = np.sqrt(variance) * (rng.normal(size=(len(f), 2)) @ [1, 1j])
    heel = np.fft.irfft(lines, count)[: 2 * seconds] * count / 2 + rng.normal(0, 0.04, 2 * seconds)
    return np.arange(2 * seconds) / 2, np.radians(heel.round(1))


# Each gives a hull and her seas, from the waves' peak period.
CASES = {
    "beam sea": lambda t: (Hull(), [Sea(t)]),
    "whole slope felt": lambda t: (Hull(breadth=0, draft=0), [Sea(t)]),
    "broad sea, damping 0.12": lambda t: (Hull(damping=0.12), [Sea(t, gamma=1)]),
    "narrow Gaussian swell": lambda t: (Hull(), [Sea(t, width=0.08)]),
    "almost regular swell": lambda t: (Hull(), [Sea(t, width=0.02)]),
    "bow sea at 12 kn": lambda t: (Hull(speed=6.2), [Sea(t, bearing=50, spread=60)]),
    "quartering sea at 12 kn": lambda t: (Hull(speed=6.2), [Sea(t, bearing=130, spread=60)]),
    "crossed by a 7 s sea": lambda t: (Hull(), [Sea(t), Sea(7, gamma=2, height=1.5)]),
}


def any_voyage(seed):
    """A hull of 8 to 50 m breadth on any heading, in one sea or two: her period and her heel."""
    rng = np.random.default_rng([seed, 1])

    def between(low, high):
        return low * (high / low) ** rng.random()

    def sea(period, height):
        ochi = between(1, 6) if rng.random() < 0.3 else 0
        spread = rng.choice([0, 30, 60, 90])
        return Sea(period, between(1, 7), ochi, rng.uniform(20, 160), spread, height)

    breadth = between(8, 50)
    period = 0.8 * breadth / np.sqrt(breadth * between(0.03, 0.16))
    hull = Hull(period, breadth, breadth * rng.uniform(0.22, 0.45), between(0.03, 0.15))
    hull = replace(hull, speed=rng.uniform(0, 1.6) * np.sqrt(breadth))
    seas = [sea(between(5, 16), 1)]
    if rng.random() < 0.4:
        seas = [sea(between(5, 10), 1), sea(between(9, 18), between(0.4, 2))]
    rms = between(0.4, 5)
    seconds = rng.choice([600, 1200, 1200, 1200])
    wind = rms * between(0.02, 0.3) * (rng.random() < 0.5)
    return period, heel_record(hull, seas, [seed, 2], seconds + 120, rms, wind)


def two_estimates(times, heel):
    """Two minutes apart, as the watch makes them."""
    parts = slice(None, -240), slice(240, None)
    return [natural_period(spectrum(times[part], heel[part])) for part in parts]


def voyages(case, ratio, seeds):
    hull, seas = CASES[case](ratio * PERIOD)
    for seed in range(seeds):
        yield PERIOD, heel_record(hull, seas, [seed, round(100 * ratio)], 1320)


@dataclass(frozen=True)
class Outcomes:
    """Shares of voyages, by the GM figure and by the warning of low GM."""

    right: float
    no_figure: float
    too_high: float
    too_low: float
    false_warning: float  # with the true GM entered
    true_warning: float  # with twice the true GM entered


def outcomes(voyages):
    def warned(pair, expected):
        than = expected / np.sqrt(LOW_SHARE)
        return all(e and e.chance_longer(than, expected) >= WARNING_CHANCE for e in pair)

    rows = []
    for period, record in voyages:
        pair = two_estimates(*record)
        last = pair[-1]
        gm = (period / last.period) ** 2 if last and last.confidence >= CONFIDENT else np.nan
        figure = 0.85 <= gm <= 1.15, np.isnan(gm), gm > 1.15, gm < 0.85
        rows.append((*figure, warned(pair, period), warned(pair, period / np.sqrt(2))))
    return Outcomes(*np.mean(rows, axis=0).tolist())
