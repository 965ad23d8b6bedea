"""Linear waves in any depth. A depth may be infinite."""

from math import isinf, pi

import numpy as np

from ..constants import GRAVITY, Floats


def wave_number(frequency: Floats, depth: float) -> Floats:
    """The k of ω² = g k tanh kh."""
    deep = frequency**2 / GRAVITY
    if isinf(depth):
        return deep
    target = deep * depth
    kh = target / np.sqrt(np.tanh(target))
    for _ in range(5):
        slope = np.tanh(kh)
        kh = kh - (kh * slope - target) / (slope + kh * (1 - slope**2))
    return kh / depth


def standing_numbers(frequency: Floats, depth: float, count: int) -> Floats:
    """For each frequency, the first roots of k tan kh = −ω²/g: the waves that die out."""
    whole, target = pi * np.arange(1, count + 1), frequency[:, None] ** 2 / GRAVITY * depth
    kh = np.tile(whole - pi / 4, (len(frequency), 1)).astype(np.float64)
    for _ in range(15):
        kh[:] = whole - np.arctan(target / kh)
    return kh / depth


def decay(k: Floats, z: Floats, depth: float) -> tuple[Floats, Floats]:
    """cosh k(z + h)/cosh kh, and the same with sinh above."""
    direct, mirrored = np.exp(k * z), np.exp(-k * (z + 2 * depth))
    scale = 1 + np.exp(-2 * k * depth)
    return (direct + mirrored) / scale, (direct - mirrored) / scale


def encounter(frequency: Floats, k: Floats, speed: Floats, angle: Floats) -> Floats:
    """In rad/s; negative where the ship overtakes the waves."""
    return frequency + k * speed * np.cos(angle)
