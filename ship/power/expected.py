"""The shaft power and fuel to expect: by the ship's own curve, or else by the formulas."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from ...config.learnt import LearntCurve
from ...physics.constants import KNOT
from ...physics.form import Form
from ...physics.learnt_curve import Curve, apparent_wind
from ...physics.resistance import CalmWater, fuel_per_day_t, shallow_water_speed, total_resistance
from ..ship import Ship
from .size import IMPOSSIBLE, against_size, times_off, wrong_size

Source = Literal["learnt", "formula"]
Wind = tuple[float, float]

# A mean error of 15 %, if its logarithm is normal, puts 90 % of cases within these.
FORMULA_INTERVAL = (-0.27, 0.36)
FORMULA_CAVEAT = "an estimate by formulas, which are 11 to 15 % out on average for real ships"
SHALLOW = "the curve was learnt in deep water, and the addition for shallow water is rough"

_SHALLOW_GAIN = 1.025  # of the equivalent deep-water speed: about 5 % of the power
_MARGIN = 0.03  # beyond a learnt range, so that a reading on its edge does not flicker
_PAIR_MARGIN = 0.07  # wider, since fewer records mark the ends at one draft


@dataclass(frozen=True)
class Expected:
    """`power` is at the shaft, in watts. Either figure is None if the ship file cannot give it.

    `interval` is how far below and above them 90 % of real figures lie, as shares: (-0.1, 0.2).
    `doubts` are of this case, and of a learnt curve itself. FORMULA_CAVEAT, which always holds for
    the formulas, is not among them.
    """

    source: Source
    power: float | None
    fuel_t_day: float | None
    interval: tuple[float, float]
    doubts: tuple[str, ...]

    @property
    def power_range(self) -> tuple[float, float] | None:
        return self._round(self.power)

    @property
    def fuel_range_t_day(self) -> tuple[float, float] | None:
        return self._round(self.fuel_t_day)

    def _round(self, value: float | None) -> tuple[float, float] | None:
        below, above = self.interval
        return None if value is None else (value * (1 + below), value * (1 + above))


def expected_power(
    ship: Ship, draft: float, speed: float, depth: float | None = None, wind: Wind | None = None
) -> Expected:
    """For a mean draft and a depth in metres, and a speed through the water in m/s.

    `wind` is the true wind in m/s, and the radians off the bow that it comes from. Without it, a
    learnt curve allows for the usual weather of its records, and the formulas for none.
    Without `depth`, the water is deep.
    """
    learnt = ship.file.resistance.learnt
    if learnt is None:
        return by_formulas(ship, draft, speed, depth, wind)
    speed, curve = abs(speed), curve_of(learnt)
    below, above = learnt.interval_percent
    if wind is None:
        value = float(curve.all_round(speed, draft, learnt.usual_wind_kn * KNOT))
        below, above = learnt.no_wind_interval_percent or (below, above)
    else:
        value = float(curve.in_wind(speed, draft, *wind))
    doubts = _beyond(learnt, draft, speed, wind)
    gain = _depth_gain(ship, draft, speed, depth)
    value += curve.calm(speed, draft) * (gain ** (curve.speed_exponent - 1) - 1)
    if gain > _SHALLOW_GAIN:
        doubts.append(SHALLOW)
    interval = below / 100, above / 100
    if doubts:
        interval = min(interval[0], FORMULA_INTERVAL[0]), max(interval[1], FORMULA_INTERVAL[1])
    doubts += curve_doubts(ship)
    rate = learnt.fuel_g_kwh or ship.file.resistance.fuel_g_kwh
    a_watt = fuel_per_day_t(1.0, 1.0, rate) if rate else None
    if learnt.predicts == "power":
        return Expected("learnt", value, a_watt and value * a_watt, interval, tuple(doubts))
    return Expected("learnt", a_watt and value / a_watt, value, interval, tuple(doubts))


@lru_cache(maxsize=16)
def curve_doubts(ship: Ship) -> tuple[str, ...]:
    """Those that `learn` had. The size is checked again, as the table may be another ship's."""
    if (learnt := ship.file.resistance.learnt) is None:
        return ()
    curve = curve_of(learnt)
    ratio = against_size(ship, learnt.predicts, curve.level, curve.draft, curve.speed)
    size = [wrong_size(learnt.predicts, ratio)] * (times_off(ratio) > IMPOSSIBLE)
    return tuple(f"the learnt curve is in doubt: {doubt}" for doubt in (*learnt.doubts, *size))


def by_formulas(
    ship: Ship, draft: float, speed: float, depth: float | None = None, wind: Wind | None = None
) -> Expected:
    """As `expected_power`, whether or not the ship has a curve."""
    data, hull, speed = ship.file.resistance, _hull(ship, draft), abs(speed)
    air = None
    if wind is not None:
        force, angle = apparent_wind(speed, *wind)
        air = float(force), float(angle), speed
    power = fuel = None
    if data.propulsive_efficiency:
        effective = total_resistance(hull, ship.topsides, speed, depth, air).effective_power
        power = effective / data.propulsive_efficiency
        fuel = fuel_per_day_t(power, 1.0, data.fuel_g_kwh) if data.fuel_g_kwh else None
    return Expected("formula", power, fuel, FORMULA_INTERVAL, tuple(hull.doubts(speed)))


def curve_of(learnt: LearntCurve) -> Curve:
    """In watts, or in tonnes a day."""
    return Curve(
        learnt.fuel_t_day or 1000 * (learnt.power_kw or 0.0),
        learnt.speed_kn * KNOT,
        learnt.draft_m,
        learnt.speed_exponent,
        learnt.draft_exponent,
        learnt.air,
        learnt.head_sea,
        learnt.any_sea,
    )


def is_shallow(ship: Ship, draft: float, speed: float, depth: float | None) -> bool:
    """Whether the bottom is near enough to add about 5 % to the power."""
    return _depth_gain(ship, draft, speed, depth) > _SHALLOW_GAIN


def _depth_gain(ship: Ship, draft: float, speed: float, depth: float | None) -> float:
    if depth is None or speed < 1e-3:
        return 1.0
    # Only the midship section counts, so a ship with a curve need not give its form.
    box = Form(ship.length, ship.breadth, draft, 1.0, 1.0, 1.0)
    return shallow_water_speed(ship.form(draft) if ship.has_form else box, depth, speed) / speed


def _beyond(learnt: LearntCurve, draft: float, speed: float, wind: Wind | None) -> list[str]:
    doubts = [
        f"the curve was learnt at {name} of {least:g} to {most:g} {unit} only"
        for name, value, (least, most), unit in (
            ("speeds", speed / KNOT, learnt.speed_range_kn, "kn"),
            ("drafts", draft, learnt.draft_range_m, "m"),
        )
        if not least * (1 - _MARGIN) <= value <= most * (1 + _MARGIN)
    ]
    if learnt.speeds_by_draft and not doubts:
        drafts, *ends = zip(*learnt.speeds_by_draft, strict=True)
        least, most = (np.interp(draft, drafts, end) for end in ends)
        if not least * (1 - _PAIR_MARGIN) <= speed / KNOT <= most * (1 + _PAIR_MARGIN):
            way = "slower" if speed / KNOT > most else "faster"
            doubts.append(f"at this draft, the curve was learnt at {way} speeds only")
    if wind is not None:
        # Records that give no wind are mostly of weather below a strong breeze.
        most = learnt.wind_range_kn[1] if learnt.wind_range_kn else 22.0
        if wind[0] / KNOT > most * (1 + _MARGIN):
            told = f"in winds of up to {most:g} kn only"
            if not curve_of(learnt).has_wind:
                told = f"without the wind's effect, and the wind is over {most:g} kn"
            doubts.append(f"the curve was learnt {told}")
    return doubts


@lru_cache(maxsize=16)
def _hull(ship: Ship, draft: float) -> CalmWater:
    return ship.calm_water(draft)
