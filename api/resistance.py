"""Force, power and fuel at a speed."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Any

from ..config.errors import InputError
from ..physics.constants import DEGREE, KNOT
from ..physics.learnt_curve import apparent_wind, true_wind
from ..physics.resistance import total_resistance
from ..ship.power.expected import (
    FORMULA_CAVEAT,
    FORMULA_INTERVAL,
    Expected,
    Source,
    Wind,
    curve_of,
    expected_power,
)
from ..ship.quality import known, shown
from ..ship.results.record import Answer, Qualified, workings
from ..ship.results.resistance import (
    NOT_AHEAD,
    ResistanceFigures,
    in_percent,
    kg_per_mile,
    resistance_figures,
)
from ..ship.ship import Ship
from .arguments import within
from .question import OpenShip, question

_NO_WIND_TERMS = "the curve was learnt without the wind's effect, so only the formulas count it"
_NO_WAVES = "the curve knows only the sea that the wind raises, so only the formulas count waves"


@dataclass(frozen=True, kw_only=True)
class ResistanceResult(ResistanceFigures, Qualified, Answer):
    """Resistance, power and fuel at one speed. Each range holds 90 % of real figures.

    Forces and effective power are always the formulas'. `source` is that of brake power and fuel,
    unless `power_source` differs: a curve of fuel gives no power without the engine's g/kWh.
    `usual_wind_kn` is the wind that a curve allowed for, if none was given.
    """

    draft_m: float
    source: Source
    power_source: Source
    interval_percent: list[float]
    resistance_range_kN: list[float] | None
    brake_power_range_kW: list[float] | None
    fuel_range_t_per_day: list[float] | None
    formula_brake_power_kW: float | None
    formula_fuel_t_per_day: float | None
    usual_wind_kn: float | None
    _ship: Ship = workings()


@question
def resistance(
    self: OpenShip,
    *,
    speed_kn: Annotated[float, within(-80, 80)],
    draft_m: Annotated[float | None, within(0.05, 50)] = None,
    depth_m: Annotated[float | None, within(0.1, 12_000)] = None,
    wind_kn: Annotated[float | None, within(0, 200)] = None,
    true_wind_kn: Annotated[float | None, within(0, 200)] = None,
    wind_angle_deg: Annotated[float, within(-360, 360)] = 0.0,
    wave_height_m: Annotated[float | None, within(0, 25)] = None,
    wave_angle_deg: Annotated[float, within(-360, 360)] = 0.0,
) -> ResistanceResult:
    """Estimate resistance, power and fuel; by default at the design draft.

    Power and fuel are from the ship's learnt curve, if it has one. `wind_kn` is the apparent
    wind; or give `true_wind_kn`. Angles are off the bow.
    """
    ship, speed = self._files.ship_for_form, speed_kn * KNOT
    learnt = ship.file.resistance.learnt
    draft = draft_m or ship.file.ship.design_draft_m or (learnt and learnt.draft_m)
    draft = draft or ship.need("ship.design_draft_m", "without `draft_m`, resistance")
    if depth_m is not None and depth_m <= draft:
        problem = f"the ship draws {draft:g} m, and would be aground"
        raise InputError("`depth_m`", problem, "Give the depth of water, or `draft_m`.")
    apparent, true = _winds(speed, wind_kn, true_wind_kn, wind_angle_deg * DEGREE)
    waves = None if wave_height_m is None else (wave_height_m, wave_angle_deg * DEGREE)
    if wind_angle_deg and not true:
        self._tell("The wind's angle is not used, because no wind speed is given.")
    if wave_angle_deg and not waves:
        self._tell("The waves' angle is not used, because no wave height is given.")
    windy = bool(learnt and curve_of(learnt).has_wind)
    if true and not windy:
        ship.need(
            "resistance.frontal_area_m2", "`true_wind_kn`" if wind_kn is None else "`wind_kn`"
        )
    if waves:
        ship.need("resistance.bow_length_m", "`wave_height_m`")
    if learnt and not ship.has_form:
        formulas, doubts = _no_formulas(abs(speed_kn)), []
    else:
        formulas, doubts = _by_formulas(ship, draft, speed, depth_m, apparent, waves)
    figures, interval, power_source = formulas, FORMULA_INTERVAL, "formula"
    if learnt:
        own = expected_power(ship, draft, speed, depth_m, true)
        figures, interval = _with_curve(formulas, own, abs(speed_kn)), own.interval
        power_source = "formula" if own.power is None else "learnt"
        doubts += [*own.doubts, *["going astern"] * (speed < 0)]
        doubts += [_NO_WIND_TERMS] * bool(true and not windy) + [_NO_WAVES] * bool(wave_height_m)
    else:
        doubts.append(FORMULA_CAVEAT)
    of_power = interval if power_source == "learnt" else FORMULA_INTERVAL
    return ResistanceResult(
        **known(doubts),
        **vars(figures),
        draft_m=draft,
        source="learnt" if learnt else "formula",
        power_source=power_source,
        interval_percent=in_percent(interval),
        resistance_range_kN=_range(figures.resistance_kN, FORMULA_INTERVAL),
        brake_power_range_kW=_range(figures.brake_power_kW, of_power),
        fuel_range_t_per_day=_range(figures.fuel_t_per_day, interval),
        formula_brake_power_kW=formulas.brake_power_kW,
        formula_fuel_t_per_day=formulas.fuel_t_per_day,
        usual_wind_kn=learnt.usual_wind_kn if learnt and windy and not true else None,
        _ship=ship,
    )


def _winds(
    speed: float, apparent_kn: float | None, true_kn: float | None, angle: float
) -> tuple[Wind | None, Wind | None]:
    """The apparent and the true."""
    if apparent_kn is not None and true_kn is not None:
        raise InputError("`wind_kn`, `true_wind_kn`", "both are given", "Give one of them.")
    if apparent_kn is not None:
        force, off = true_wind(speed, apparent_kn * KNOT, angle)
        return (apparent_kn * KNOT, angle), (float(force), float(off))
    if true_kn is not None:
        force, off = apparent_wind(speed, true_kn * KNOT, angle)
        return (float(force), float(off)), (true_kn * KNOT, angle)
    return None, None


def _by_formulas(
    ship: Ship,
    draft: float,
    speed: float,
    depth: float | None,
    wind: Wind | None,
    waves: tuple[float, float] | None,
) -> tuple[ResistanceFigures, list[str]]:
    hull = ship.calm_water(draft)
    result = total_resistance(hull, ship.topsides, speed, depth, wind and (*wind, speed), waves)
    doubts = hull.doubts(speed) + [NOT_AHEAD] * bool(waves and result.waves is None)
    return resistance_figures(ship, result), doubts


def _no_formulas(knots: float) -> ResistanceFigures:
    given: dict[str, Any] = {
        "speed_kn": shown(knots, 2),
        "method": "learnt curve",
        "formula_interval_percent": in_percent(FORMULA_INTERVAL),
        "formula_caveat": "the formulas need the block coefficient, or the hull",
    }
    unknown: dict[str, Any] = dict.fromkeys(each.name for each in fields(ResistanceFigures))
    return ResistanceFigures(**unknown | given)


def _with_curve(formulas: ResistanceFigures, own: Expected, knots: float) -> ResistanceFigures:
    return replace(
        formulas,
        brake_power_kW=formulas.brake_power_kW if own.power is None else shown(own.power, 2, 1000),
        fuel_t_per_day=shown(own.fuel_t_day, 3),
        fuel_kg_per_mile=kg_per_mile(own.fuel_t_day, knots),
    )


def _range(value: float | None, interval: tuple[float, float]) -> list[float] | None:
    return None if value is None else [round(value * (1 + share), 3) for share in interval]
