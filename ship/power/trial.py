"""How well a curve does on later records than those it was fitted to."""

from dataclasses import dataclass

import numpy as np

from ...config.learnt import SPEED_EXPONENTS
from ...physics.constants import Floats
from ...physics.curve_fitting import Fit, Running, fit_curve, has_speeds_enough, with_cube
from ...readers.running.records import DAY

EARLIER = 0.6
_LEAST_DAYS = 3

Interval = tuple[float, float]


@dataclass(frozen=True)
class Trial:
    """Records from `split` on are the later ones, and `predicted` is for them. All are shares.

    `coverage` is how many of them lay within an interval made from the earlier records alone.
    """

    split: int
    predicted: Floats
    error: float
    day_error: float | None
    bias: float
    interval: Interval
    no_wind_interval: Interval
    coverage: float


def on_later_records(records: Running, times: Floats, final: Fit) -> Trial:
    """`final` is the curve from all the records, which the intervals are for."""
    split = int(EARLIER * len(records))
    inner = int(EARLIER * split)
    first, second = _from_part(records[:inner]), _from_part(records[:split])
    later = records[split:]

    def interval(seen: Running) -> Interval:
        ahead = np.r_[first.errors(seen[inner:split]), second.errors(seen[split:])]
        return _widest(_nine_in_ten(ahead), _nine_in_ten(final.errors(seen)))

    earlier = records[:split]
    below, above = _widest(
        _nine_in_ten(first.errors(earlier[inner:])), _nine_in_ten(second.errors(earlier))
    )
    predicted = second.predict(later)
    off = later.output / predicted - 1
    return Trial(
        split,
        predicted,
        mean_error(predicted, later.output),
        _day_error(predicted, later.output, times[split:]),
        float(np.median(off)),
        with_wind := interval(records),
        _widest(with_wind, interval(records.without_wind())),
        float(np.mean((below <= off) & (off <= above))),
    )


def _from_part(records: Running) -> Fit:
    """A part may be all at one engine setting, where only the weather changed the speed."""
    fit, (least, most) = fit_curve(records), SPEED_EXPONENTS
    sound = has_speeds_enough(records.speed) and least <= fit.curve.speed_exponent <= most
    return fit if sound else with_cube(fit, records)


def mean_error(predicted: Floats, recorded: Floats) -> float:
    return float(np.mean(np.abs(predicted / recorded - 1)))


def _day_error(predicted: Floats, recorded: Floats, times: Floats) -> float | None:
    """Of each day's total, for the days with at least half the usual number of records."""
    _, day, counts = np.unique(times // DAY, return_inverse=True, return_counts=True)
    whole = counts >= np.median(counts) / 2
    if whole.sum() < _LEAST_DAYS:
        return None
    given, burnt = (np.bincount(day, each).astype(float) for each in (predicted, recorded))
    return mean_error(given[whole], burnt[whole])


def _nine_in_ten(errors: Floats) -> Interval:
    """By ranks out of n + 1, which is where one more record would fall."""
    below, above = np.expm1(np.quantile(errors, (0.05, 0.95), method="weibull"))
    return min(float(below), 0.0), max(float(above), 0.0)


def _widest(one: Interval, other: Interval) -> Interval:
    return min(one[0], other[0]), max(one[1], other[1])
