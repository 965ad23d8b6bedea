"""Resistance, power and fuel, printed and drawn."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..physics.constants import KNOT
from ..physics.resistance import CalmWater
from ..ship.power.expected import FORMULA_INTERVAL, by_formulas, curve_doubts, expected_power
from ..ship.quality import Json, figure
from ..ship.ship import Ship
from .console import section, table
from .plotting import ACCENT, MUTED, new_figure, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_HEADINGS = ("", "Estimate", "9 in 10 within")
_RANGES = {
    "resistance_kN": "resistance_range_kN",
    "brake_power_kW": "brake_power_range_kW",
    "fuel_t_per_day": "fuel_range_t_per_day",
}
_FORCES = [
    ("Calm water", "calm_water_kN", 1, "kN"),
    ("Shallow water (Lackenby; rough near the bottom)", "shallow_water_kN", 1, "kN"),
    ("Wind", "wind_kN", 1, "kN"),
    ("Waves (STAWAVE-1)", "waves_kN", 1, "kN"),
    ("Resistance", "resistance_kN", 1, "kN"),
    ("Effective power", "effective_power_kW", 0, "kW"),
]
_ENGINE = [
    ("Brake power", "brake_power_kW", 0, "kW"),
    ("Fuel a day", "fuel_t_per_day", 1, "t"),
    ("Fuel a mile", "fuel_kg_per_mile", 1, "kg"),
]


def print_resistance(title: str, summary: Json, waves: bool) -> None:
    def rows(wanted: list[tuple[str, str, int, str]]) -> list[tuple[str, str, str]]:
        return [
            (
                label,
                "not known" if summary[key] is None else figure(summary[key], places, unit),
                " to ".join(figure(v, places) for v in summary.get(_RANGES.get(key, "")) or ()),
            )
            for label, key, places, unit in wanted
            if summary[key] is not None or (key == "waves_kN" and waves)
        ]

    doubts = [f"Doubtful: {reason}." for reason in summary["reasons"]]
    by_method = f"{title}, by {summary['method']}"
    if summary["source"] == "formula":
        section(by_method, table(_HEADINGS, rows(_FORCES + _ENGINE)), *doubts)
        return
    own = rows(_ENGINE[summary["power_source"] == "formula" :])
    if wind := summary["usual_wind_kn"]:
        doubts.insert(0, f"With no wind given, this is for the records' usual {wind:.0f} kn.")
    section(f"{title}, by the ship's own curve", table(_HEADINGS, own), *doubts)
    beside = [(label, f"formula_{key}", places, unit) for label, key, places, unit in _ENGINE[:2]]
    caveat = f"Note: {summary['formula_caveat']}."
    if summary["resistance_kN"] is None:
        section("No forces", caveat)
    else:
        section(by_method, table(_HEADINGS, rows(_FORCES + beside)), caveat)


def draw_resistance(name: str, ship: Ship, draft: float, top_kn: float, path: Path) -> None:
    learnt, knots = bool(ship.file.resistance.learnt), np.linspace(0, top_kn, 300)
    count = learnt + ship.has_form
    drawing = new_figure(8, 2 + 3 * count)
    plots = drawing.subplots(count, squeeze=False)[:, 0]
    if learnt:
        _draw_curve(plots[0], name, ship, draft, knots)
    if ship.has_form:
        _draw_force(plots[-1], name, ship.calm_water(draft), knots)
    save(drawing, path)


def _draw_force(plot: "Axes", name: str, hull: CalmWater, knots: np.ndarray) -> None:
    forces, methods = zip(*(hull.resistance(speed * KNOT) for speed in knots), strict=True)
    for method in dict.fromkeys(methods):
        plot.plot(knots, np.where(np.equal(methods, method), forces, np.nan) / 1000, label=method)
    low, high = (np.array(forces) / 1000 * (1 + share) for share in FORMULA_INTERVAL)
    plot.fill_between(knots, low, high, color=MUTED, alpha=0.15, lw=0, label="9 in 10")
    plot.set(title=f"{name}: calm water", xlabel="Knots", ylabel="Resistance, kN")
    plot.legend()


def _draw_curve(plot: "Axes", name: str, ship: Ship, draft: float, knots: np.ndarray) -> None:
    learnt = ship.file.resistance.learnt
    assert learnt
    key, unit, label = "power", 1000, "Power, kW"
    if learnt.predicts == "fuel":
        key, unit, label = "fuel_t_day", 1, "Fuel, t a day"
    found = [expected_power(ship, draft, speed * KNOT) for speed in knots]
    values = np.array([getattr(each, key) for each in found]) / unit
    sure = np.array([each.doubts == curve_doubts(ship) for each in found])
    own = f"The ship's own curve{', in doubt' * bool(curve_doubts(ship))}"
    plot.plot(knots, np.where(sure, values, np.nan), color=ACCENT, label=own)
    plot.plot(knots, np.where(sure, np.nan, values), ":", color=ACCENT, label="Beyond its records")
    ends = values * (1 + np.array([each.interval for each in found]).T)
    plot.fill_between(knots, ends[0], ends[1], color=ACCENT, alpha=0.12, lw=0, label="9 in 10")
    if ship.has_form and getattr(by_formulas(ship, draft, 1.0), key) is not None:
        others = [getattr(by_formulas(ship, draft, speed * KNOT), key) / unit for speed in knots]
        plot.plot(knots, others, color=MUTED, label="The formulas")
    plot.set(title=f"{name}: at a draft of {draft:g} m", xlabel="Knots", ylabel=label)
    plot.legend()
