"""Readings as functions of time, for the bench."""

from math import pi, sin

import numpy as np


def noisy(signal, deviation, places, seed=1):
    """As an instrument sends it: with noise, to so many decimal places."""
    rng = np.random.default_rng(seed)
    return lambda t: round(
        (signal(t) if callable(signal) else signal) + rng.normal(0, deviation), places
    )


def ramp(*points):
    """Through time, value, time, value and so on."""
    return lambda t: round(float(np.interp(t, points[::2], points[1::2])), 3)


def wave(amplitude, period, about=0.0):
    return lambda t: round(about + amplitude * sin(2 * pi * t / period), 3)
