"""How far the waves may bring a ship's bottom down."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, pi, sqrt

import numpy as np

from ..roll_tank import Tank
from .dispersion import encounter, wave_number
from .rolling import Rolling, more_damping, resistance_to_roll
from .table import weights_between

Point = tuple[float, float]  # from the aft perpendicular, and from the centreline


@dataclass(frozen=True)
class Heaving:
    """The vertical motion of one point: its RMS in metres, and its mean period."""

    point: Point
    rms: float
    period: float

    def greatest(self, duration: float, risk: float) -> float:
        """The amplitude that is passed, with that probability, within so many seconds."""
        return self.rms * sqrt(2 * log(max(duration / self.period, 1.0) / risk))


def heaving(rolling: Rolling, tank: Tank | None, points: Sequence[Point]) -> list[Heaving]:
    """At the first speed and heading of `rolling`. Off the centreline, it is the worse side's."""
    table, ship, frequencies = rolling.table, rolling.ship, rolling.frequencies
    k, speed = wave_number(frequencies, rolling.depth), rolling.speeds[:1]
    met = encounter(frequencies, k, speed, table.angles[:, None])
    sea = sum(
        (
            np.outer(part.shares(rolling.headings[:1], table.angles), part.energies(frequencies))
            for part in rolling.sea
        ),
        np.zeros_like(met),
    )
    rms, rate = (each.item(0) for each in rolling.rms_and_rate(tank))
    per_moment = k / (resistance_to_roll(ship, tank, met)[0] + more_damping(ship, met, rate))
    finer = weights_between(table.frequencies, frequencies).T
    x, y = np.array(points).T[:, :, None, None]
    squares = np.zeros((len(points), *met.shape))
    for share, lcb, found in table.around(rolling.draft, rolling.depth):
        for at, of_speed in enumerate(weights_between(table.speeds, speed)[0].tolist()):
            if not of_speed:
                continue
            upright = (found.heave[at] - (x - lcb) * found.pitch[at]) @ finer
            roll = (found.lever[at] / ship.gm + found.per_gm[at]) @ finer * per_moment
            # This gives roll's phase. Its size is the finer sum's, which knows the tank's stops.
            roll *= rms / max(sqrt((abs(roll) ** 2 * sea).sum()), 1e-12)
            squares += (
                share * of_speed * np.maximum(abs(upright + y * roll), abs(upright - y * roll)) ** 2
            )
    m0, m2 = ((squares * sea * met**n).sum(axis=(1, 2)).tolist() for n in (0, 2))
    return [
        Heaving(point, sqrt(own), 2 * pi * sqrt(own / rates) if rates else 1.0)
        for point, own, rates in zip(points, m0, m2, strict=True)
    ]
