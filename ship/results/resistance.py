"""Resistance, power and fuel at one speed."""

from dataclasses import dataclass

from ...physics.constants import KNOT
from ...physics.resistance import Resistance, fuel_per_day_t
from ..power.expected import FORMULA_CAVEAT, FORMULA_INTERVAL
from ..quality import shown
from ..ship import Ship
from .record import Record

NOT_AHEAD = "waves on the beam or astern cannot be estimated, and are left out"


@dataclass(frozen=True, kw_only=True)
class ResistanceFigures(Record):
    """`formula_interval_percent` is where 90 % of real ships lie about the formulas' figures."""

    speed_kn: float | None
    method: str
    resistance_kN: float | None
    calm_water_kN: float | None
    shallow_water_kN: float | None
    wind_kN: float | None
    waves_kN: float | None
    effective_power_kW: float | None
    brake_power_kW: float | None
    fuel_t_per_day: float | None
    fuel_kg_per_mile: float | None
    formula_interval_percent: list[float]
    formula_caveat: str


def resistance_figures(ship: Ship, result: Resistance) -> ResistanceFigures:
    data, knots = ship.file.resistance, result.speed / KNOT
    brake = fuel = None
    if data.propulsive_efficiency:
        brake = result.effective_power / data.propulsive_efficiency
        if data.fuel_g_kwh:
            fuel = fuel_per_day_t(
                result.effective_power, data.propulsive_efficiency, data.fuel_g_kwh
            )
    return ResistanceFigures(
        speed_kn=shown(knots, 2),
        method=result.method,
        resistance_kN=shown(result.total, 3, 1000),
        calm_water_kN=shown(result.calm, 3, 1000),
        shallow_water_kN=shown(result.shallow, 3, 1000),
        wind_kN=shown(result.wind, 3, 1000),
        waves_kN=shown(result.waves, 3, 1000),
        effective_power_kW=shown(result.effective_power, 2, 1000),
        brake_power_kW=shown(brake, 2, 1000),
        fuel_t_per_day=shown(fuel, 2),
        fuel_kg_per_mile=kg_per_mile(fuel, knots),
        formula_interval_percent=in_percent(FORMULA_INTERVAL),
        formula_caveat=FORMULA_CAVEAT,
    )


def kg_per_mile(t_day: float | None, knots: float) -> float | None:
    return shown(t_day * 1000 / 24 / knots, 1) if t_day and knots > 0.5 else None


def in_percent(interval: tuple[float, float]) -> list[float]:
    return [round(100 * share, 1) for share in interval]
