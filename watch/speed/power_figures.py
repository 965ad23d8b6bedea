"""Expected and measured power and fuel, and the curve with its band, as JSON."""

from collections.abc import Callable

from ...config.quantities import NATURE, Q
from ...physics.constants import KNOT
from ...ship.power.expected import Expected
from ...ship.quality import Json, shown
from ...ship.ship import Ship
from .steady_running import Running

_KW, _T_DAY = NATURE[Q.POWER].to_si, NATURE[Q.FUEL_FLOW].to_si
_POINTS = 13


def figure_of(expected: Expected, key: str) -> float | None:
    return shown(expected.power, 1, _KW) if key == "power_kW" else shown(expected.fuel_t_day, 3)


def measured_json(mean: Running) -> Json:
    return {"power_kW": shown(mean.power, 1, _KW), "fuel_t_day": shown(mean.fuel, 3, _T_DAY)}


def expected_json(expected: Expected) -> Json:
    power, fuel = expected.power_range, expected.fuel_range_t_day
    return {
        "power_kW": figure_of(expected, "power_kW"),
        "power_range_kW": power and [shown(end, 0, _KW) for end in power],
        "fuel_t_day": figure_of(expected, "fuel_t_day"),
        "fuel_range_t_day": fuel and [shown(end, 2) for end in fuel],
        "interval_percent": [shown(100 * end, 1) for end in expected.interval],
    }


def speeds_to_draw(ship: Ship, speed: float) -> list[float]:
    learnt = ship.file.resistance.learnt
    service = ship.file.ship.service_speed_kn or max(round(speed / KNOT), 5)
    least, most = learnt.speed_range_kn if learnt else (service / 2, service * 1.1)
    least, most = max(min(least * KNOT, 0.9 * speed), 0.0), max(most * KNOT, 1.05 * speed)
    return [least + (most - least) * i / (_POINTS - 1) for i in range(_POINTS)]


def band_json(
    key: str,
    at: Callable[[float], Expected | None],
    speeds: list[float],
    speed: float,
    through: Expected | None,
) -> Json:
    """The curve `at` this moment, scaled to pass `through` what is shown beside it for `speed`."""
    here = at(speed)
    wanted, unscaled = through and figure_of(through, key), here and figure_of(here, key)
    scale = wanted / unscaled if wanted and unscaled and speed > speeds[0] > KNOT else 1.0
    points = [point for point in map(at, speeds) if point]
    values = [scale * (figure_of(point, key) or 0.0) for point in points]
    band: Json = {"of": key, "speed_kn": [shown(each, 2, KNOT) for each in speeds]}
    band["expected"] = [shown(value, 2) for value in values]
    for end, name in enumerate(("least", "most")):
        ends = zip(values, points, strict=True)
        band[name] = [shown(value * (1 + point.interval[end]), 2) for value, point in ends]
    return band
