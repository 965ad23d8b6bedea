"""What the engines give, logged with all else that a power curve is learnt from."""

from ...config.quantities import NATURE, Q
from ...physics.constants import DEGREE, KNOT
from ...ship.quality import Json, known, missing, shown
from ...ship.ship import Ship
from ..columns import Column, StateRow
from ..monitor import Bridge, Monitor
from .engines import Propulsion
from .headway import SpeedMonitor
from .true_wind import sure_value, true_wind


class PropulsionMonitor(Monitor[Propulsion]):
    """A reading that is doubted is left out of the log. Astern, power and rpm are negative."""

    name = "propulsion"
    columns = (
        Column("power_kW", 1, max),
        Column("fuel_t_day", 3, max),
        Column("rpm", 1, max),
        Column("stw_kn", 2),
        Column("heading_deg", 1),
        Column("true_wind_kn", 1),
        Column("true_wind_angle_deg", 0),
    )

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return bool(ship.file.engines)

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._speed = bridge.find(SpeedMonitor)

    def assess(self, now: float) -> Propulsion | None:
        return self._evidence.engines.result

    def logged(self, result: Propulsion) -> StateRow:
        heading = sure_value(self._evidence, Q.HEADING)
        row = _figures(result) | {"heading_deg": shown(heading, 1, DEGREE)}
        if (way := self._speed.result) and not self._evidence.reasons("speed"):
            row["stw_kn"] = way.speed / KNOT
            if wind := true_wind(self._evidence, way.speed):
                row |= {"true_wind_kn": wind[0] / KNOT, "true_wind_angle_deg": wind[1] / DEGREE}
        return {name: value for name, value in row.items() if value is not None}

    def describe(self, result: Propulsion) -> Json:
        figures, reasons = _figures(result), list(result.reasons)
        heard = any(value is not None for value in figures.values())
        quality = known(reasons) if heard else missing("; ".join(reasons) or "no engine is heard")
        engines = self._evidence.engines
        about = {"engines": [engine.id for engine in engines.engines], "astern": result.astern}
        return quality | figures | about | {"not_counted": engines.others()}


def _figures(result: Propulsion) -> Json:
    sign = -1 if result.astern else 1
    return {
        "power_kW": shown(result.power, 1, sign * NATURE[Q.POWER].to_si),
        "fuel_t_day": shown(result.fuel, 3, NATURE[Q.FUEL_FLOW].to_si),
        "rpm": shown(result.rpm, 1, sign * NATURE[Q.RPM].to_si),
    }
