"""Speed through the water, and acceleration from a noisy log."""

from dataclasses import dataclass
from math import sqrt
from operator import mul

from ...config.quantities import Q
from ...physics.constants import DEGREE, KNOT
from ..quality import Json, known, shown
from .base import Bridge, Monitor

_WINDOW = 30  # cycles
_FEWEST = 10
_SIGNIFICANT = 3.0  # standard errors; a lesser slope is noise, and counts as none
_LEAST_ACCELERATION = 0.1 * KNOT / 60
_RAMPS = {n: [i - (n - 1) / 2 for i in range(n)] for n in range(_FEWEST, _WINDOW + 1)}


@dataclass(slots=True)
class Way:
    """Speed in m/s, negative astern, and how fast its size is growing."""

    speed: float
    acceleration: float
    doubts: tuple[str, ...]
    basis: int  # for alerts: one bit for any speed, and another for the log's


class SpeedMonitor(Monitor[Way]):
    name = "speed"

    def __init__(self, bridge: Bridge) -> None:
        self._instruments = bridge.instruments
        self._speeds: list[float] = []
        self._source = None

    def assess(self, now: float) -> Way | None:
        channel, doubts = self._instruments.get(Q.SPEED_WATER), ()
        if channel is None:
            channel = self._instruments.get(Q.SPEED_GROUND)
            doubts = ("speed over ground stands in for the log",)
        elif channel.doubtful:
            doubts = ("the log doubts itself",)
        if channel is not self._source:  # the step between two sources is no acceleration
            self._source, self._speeds = channel, []
        if channel is None or channel.value is None:
            self.why_not = "no speed"
            return None
        speeds = self._speeds
        speeds.append(channel.value)
        del speeds[:-_WINDOW]
        recent = speeds[-3:]
        speed = sum(recent) / len(recent)
        slope = _significant_slope(speeds) if len(speeds) >= _FEWEST else 0.0
        # The mean of three lags by a second, which the slope makes good.
        basis = 0b11 if channel.quantity is Q.SPEED_WATER else 0b01
        return Way(speed + slope, slope if speed >= 0 else -slope, doubts, basis)

    def describe(self, result: Way) -> Json:
        value = self._instruments.value
        return known(result.doubts) | {
            "speed_kn": shown(result.speed, 2, KNOT),
            "acceleration_kn_min": shown(result.acceleration, 2, KNOT / 60),
            "speed_ground_kn": shown(value(Q.SPEED_GROUND), 2, KNOT),
            "heading_deg": shown(value(Q.HEADING), 1, DEGREE),
        }


def _significant_slope(values: list[float]) -> float:
    """The least-squares slope of values a second apart, or zero if their scatter explains it."""
    n = len(values)
    spread = n * (n * n - 1) / 12
    slope = sum(map(mul, values, _RAMPS[n])) / spread
    if abs(slope) < _LEAST_ACCELERATION:
        return 0.0
    scatter = sum(map(mul, values, values)) - sum(values) ** 2 / n - slope * slope * spread
    error = sqrt(max(scatter, 0) / (n - 2) / spread)
    return slope if abs(slope) > _SIGNIFICANT * error else 0.0
