"""From steady records to a curve, or to what they lack for one."""

from collections import Counter
from dataclasses import dataclass, field
from math import ceil, floor, log
from typing import Literal

import numpy as np

from ...config.learnt import SPEED_EXPONENTS, LearntCurve
from ...physics.constants import KNOT, Floats
from ...physics.curve_fitting import (
    CUBE,
    LEAST_SPEED_SPREAD,
    Fit,
    Running,
    fit_curve,
    has_speeds_enough,
    scatter,
    speed_follows_draft,
    spread,
)
from ...physics.resistance import fuel_per_day_t
from ...readers.running.records import DAY, Records
from .trial import Interval, Trial, on_later_records

Quantity = Literal["power", "fuel"]

LEAST_RECORDS = 30
_USUAL_EXPONENTS = (2.2, 4.5)
_WILD = log(2)  # and four times the scatter: no weather does that, but a slipped point does
_MOST_WILD = 0.2
_MOST_ERROR = 0.3
_MOST_EXPONENT_ERROR = 1.0
_LEAST_SPAN = 60 * DAY
_SHORT_INTERVAL = 0.15  # the least, either way, for records that have seen little weather
_NOTABLE_BIAS = 0.08
_POOR_COVERAGE = 0.7
_ONE_DRAFT = 1.1


@dataclass
class Learning:
    """With anything in `lacking`, there is no `curve`."""

    records: Records
    lacking: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    trial: Trial | None = None
    curve: LearntCurve | None = None
    held: list[str] = field(default_factory=list)


def learn_curve(records: Records, quantity: Quantity, left_out: Counter[str]) -> Learning:
    if lacking := _too_little(records):
        return Learning(records, lacking)
    errors = fit_curve(running := _running(records, quantity)).errors(running)
    wild = np.abs(errors) > max(_WILD, 4 * scatter(errors))
    if wild.mean() > _MOST_WILD:
        lack = f"{wild.mean():.0%} of the records are far from any one curve"
        return Learning(records, [f"{lack}; check that each column keeps to one unit"])
    if wild.any():
        left_out["over twice or under half of the curve"] += int(wild.sum())
    records, running = records[~wild], running[~wild]
    if lacking := _too_little(records):
        return Learning(records, lacking)
    fit = fit_curve(running)
    if lacking := _no_law(fit, quantity):
        return Learning(records, lacking)
    trial = on_later_records(running, records.time, fit)
    found = Learning(records, trial=trial)
    if trial.error > _MOST_ERROR:
        found.lacking.append(
            f"a curve from the earlier records is {trial.error:.0%} out on the later ones, "
            "which is too much to be of use"
        )
        return found
    found.doubts += _doubts(records, fit, trial, quantity)
    found.held += _held(fit, records)
    found.curve = _table(fit, trial, records, quantity, _fuel_rate(found, quantity))
    return found


def days_of(records: Records) -> int:
    return len(np.unique(records.time // DAY))


def _running(records: Records, quantity: Quantity) -> Running:
    output = getattr(records, quantity)
    return Running(records.speed, records.draft, records.wind, records.angle, output)


def _too_little(records: Records) -> list[str]:
    lacking = []
    if len(records) < LEAST_RECORDS:
        lacking.append(
            f"too few records of steady running: {len(records)}, "
            f"and at least {LEAST_RECORDS} are needed"
        )
    if len(records) > 1 and not has_speeds_enough(records.speed):
        least, most = spread(records.speed / KNOT)
        lacking.append(
            f"the speeds are too alike: nine in ten are from {least:.1f} to {most:.1f} kn; "
            f"add records at {most / LEAST_SPEED_SPREAD - 0.5:.1f} kn or less, or faster ones"
        )
    return lacking


def _no_law(fit: Fit, quantity: Quantity) -> list[str]:
    least, most = SPEED_EXPONENTS
    if not least <= fit.curve.speed_exponent <= most:
        return [
            f"the {quantity} goes as speed to the power {fit.found_exponent:.1f}, and a ship's "
            f"goes as {least:g} to {most:g}; check the speed log, and that it is for propulsion"
        ]
    if fit.exponent_error > _MOST_EXPONENT_ERROR:
        return [
            f"the records scatter too much to show how the {quantity} rises with speed; "
            "add more, over a wider range of speeds"
        ]
    return []


def _doubts(records: Records, fit: Fit, trial: Trial, quantity: Quantity) -> list[str]:
    doubts = []
    if np.ptp(records.time) < _LEAST_SPAN:
        doubts.append(
            f"the records span under {_LEAST_SPAN / DAY:g} days, so the error says little of other "
            f"voyages, and the interval is at least {_SHORT_INTERVAL:.0%} either way"
        )
    if speed_follows_draft(records.speed, records.draft):
        doubts.append(
            "each draft has its own speed, so the records do not show what a change of speed does; "
            "add records at other speeds, at the same draft"
        )
    if not _USUAL_EXPONENTS[0] <= (exponent := fit.curve.speed_exponent) <= _USUAL_EXPONENTS[1]:
        doubts.append(
            f"the {quantity} goes as speed to the power {exponent:.1f}, and about 3 is usual; "
            "what the curve says of a change of speed may be wrong"
        )
    if abs(trial.bias) > max(_NOTABLE_BIAS, 3 * trial.error / len(trial.predicted) ** 0.5):
        doubts.append(
            f"the later records' {quantity} is {abs(trial.bias):.0%} "
            f"{'above' if trial.bias > 0 else 'below'} the earlier ones' curve; "
            "if the ship or its meters have changed, learn from the later ones only"
        )
    elif trial.coverage < _POOR_COVERAGE:
        doubts.append("the later records scatter more than the earlier ones")
    return doubts


def _held(fit: Fit, records: Records) -> list[str]:
    held = []
    if "speed_exponent" not in fit.free:
        held.append(f"the records do not fix the exponent of speed, so it is held at {CUBE:g}")
    if "draft_exponent" not in fit.free:
        held.append("the records do not show the effect of draft, so its exponent is held at 2/3")
    if np.isnan(records.wind).all():
        held.append("the records give no wind, so the curve is for their average weather")
    elif not fit.curve.has_wind:
        held.append("the records do not show the effect of wind, so it is left out")
    elif "air" not in fit.free:
        held.append("the wind's angle is not known, so only its strength counts")
    return held


def _fuel_rate(found: Learning, quantity: Quantity) -> float | None:
    """In g/kWh, from the records that give both power and fuel."""
    records = found.records
    both = (records.power > 0) & (records.fuel > 0)
    if not both.any():
        return None
    if both.sum() < LEAST_RECORDS / 3:
        found.notes.append(f"too few records give both power and fuel, so only {quantity} is used")
        return None
    rate = float(np.median(records.fuel[both] / fuel_per_day_t(1, 1, 1) / records.power[both]))
    if not 100 <= rate <= 500:
        found.doubts.append(f"the power and fuel give {rate:.3g} g/kWh; check the unit of each")
        return None
    other = "fuel" if quantity == "power" else "power"
    found.notes.append(f"the {other} follows from the {quantity} at the records' {rate:.0f} g/kWh")
    return round(rate, 1)


def _table(
    fit: Fit, trial: Trial, records: Records, quantity: Quantity, rate: float | None
) -> LearntCurve:
    curve, winds = fit.curve, records.wind[np.isfinite(records.wind)] / KNOT
    least = _SHORT_INTERVAL if np.ptp(records.time) < _LEAST_SPAN else 0.01

    def percent(interval: Interval) -> list[float]:
        return _outward(100 * max(min(interval[0], -least), -0.99), 100 * max(interval[1], least))

    return LearntCurve(
        predicts=quantity,
        power_kw=_figures(curve.level / 1000) if quantity == "power" else None,
        fuel_t_day=_figures(curve.level) if quantity == "fuel" else None,
        speed_kn=round(curve.speed / KNOT, 1),
        draft_m=curve.draft,
        speed_exponent=round(curve.speed_exponent, 3),
        draft_exponent=round(curve.draft_exponent, 3),
        air=round(curve.air, 5),
        head_sea=round(curve.head_sea, 5),
        any_sea=round(curve.any_sea, 5),
        usual_wind_kn=round(fit.usual_wind / KNOT, 1) if curve.has_wind else 0.0,
        fuel_g_kwh=rate,
        speed_range_kn=_range(records.speed / KNOT),
        draft_range_m=[max(each, 0.05) for each in _range(records.draft)],
        speeds_by_draft=_speeds_by_draft(records),
        wind_range_kn=_range(winds) if len(winds) else None,
        error_percent=round(100 * trial.error, 1),
        interval_percent=percent(trial.interval),
        no_wind_interval_percent=percent(trial.no_wind_interval) if curve.has_wind else None,
    )


def _speeds_by_draft(records: Records) -> list[list[float]] | None:
    """A draft and its range of speeds, for the light, middle and deep thirds of the drafts."""
    least, most = _range(records.draft)
    third = np.digitize(records.draft, np.linspace(least, most, 4)[1:3])
    rows = [
        [round(float(np.median(part.draft)), 2), *_range(part.speed / KNOT)]
        for part in (records[third == each] for each in np.unique(third))
    ]
    if len(rows) == 3:  # what holds on both sides holds between them, however few the records there
        light, (draft, slow, fast), deep = rows
        ends = (np.interp(draft, (light[0], deep[0]), (light[n], deep[n])) for n in (1, 2))
        between = _outward(*ends)
        rows[1] = [draft, min(slow, between[0]), max(fast, between[1])]
    return sorted(rows) if len(rows) > 1 and most > _ONE_DRAFT * least else None


def _figures(value: float) -> float:
    return float(f"{value:.5g}")


def _range(values: Floats) -> list[float]:
    """Without the last few at each end, which teach the curve nothing."""
    return _outward(*np.percentile(values, (0.5, 99.5)))


def _outward(least: float, most: float) -> list[float]:
    return [floor(round(10 * least, 6)) / 10, ceil(round(10 * most, 6)) / 10]
