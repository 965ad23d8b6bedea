"""Where she is, for the log."""

from math import degrees

from ...config.quantities import Q
from ..columns import Column, StateRow
from ..quality import Json, known, shown
from .base import Monitor


class PositionMonitor(Monitor[tuple[float, float]]):
    name = "position"
    columns = (Column("latitude_deg", 6), Column("longitude_deg", 6))

    def assess(self, now: float) -> tuple[float, float] | None:
        latitude, longitude = self._evidence.value(Q.LATITUDE), self._evidence.value(Q.LONGITUDE)
        self.why_not = "no position"
        return None if latitude is None or longitude is None else (latitude, longitude)

    def logged(self, result: tuple[float, float]) -> StateRow:
        return {"latitude_deg": degrees(result[0]), "longitude_deg": degrees(result[1])}

    def describe(self, result: tuple[float, float]) -> Json:
        return known(()) | {name: shown(value, 6) for name, value in self.logged(result).items()}
