"""Roll records made by linear superposition, apart from the simulator and the estimator."""

import numpy as np

from keelwatch.daemon.monitors.roll_gm import CONFIDENT
from keelwatch.physics.roll_period import natural_period, spectrum

RATIOS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3)
PERIOD = 15.0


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


def outcomes(ratio, seeds, **sea):
    """Shares of GM estimates that are right, uncertain, too high and too low."""
    tally = np.zeros(4)
    for seed in range(seeds):
        period, confidence = natural_period(spectrum(*roll_record(ratio, seed, **sea))) or (1, 0)
        gm = (PERIOD / period) ** 2
        tally[1 if confidence < CONFIDENT else 2 if gm > 1.15 else 3 if gm < 0.85 else 0] += 1
    return tally / seeds
