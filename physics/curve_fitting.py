"""Fit a ship's own curve to records of steady running, with only the terms that they support.

The logarithm is fitted with a soft-L1 loss, so that errors count as shares and wild records little.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from .constants import KNOT, Floats
from .learnt_curve import Curve

CUBE, ADMIRALTY = 3.0, 2 / 3  # the exponents of speed and draft, where they are held
_SURE_SPEED, _SURE_DRAFT = 0.35, 0.25  # the greatest standard errors of a free exponent
LEAST_SPEED_SPREAD, _LEAST_DRAFT_SPREAD = 1.15, 1.1
_TIED = 0.7  # the correlation of speed with draft
_LEAST_WIND_SPREAD = 5 * KNOT
_EVIDENCE_A_TERM = 3.0  # twice the log of the likelihood ratio
_SOFT_FROM = 0.05
_STARTS = {"speed_exponent": CUBE, "draft_exponent": 0.4} | dict.fromkeys(
    ("air", "head_sea", "any_sea"), 0.01
)
_BOUNDS = {"speed_exponent": (-3.0, 10.0), "draft_exponent": (0.0, 1.5)}


@dataclass(frozen=True)
class Running:
    """Records in order of time, in SI. `wind` and `angle` are NaN where they are not known."""

    speed: Floats
    draft: Floats
    wind: Floats
    angle: Floats
    output: Floats

    def __len__(self) -> int:
        return len(self.speed)

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))

    def without_wind(self) -> Self:
        return replace(self, wind=np.full(len(self), np.nan))


@dataclass(frozen=True)
class Fit:
    """`free` names the curve's fields that were fitted. `usual_wind` is the root mean square.

    `found_exponent` and its standard error are those of speed when it is left free.
    """

    curve: Curve
    free: tuple[str, ...]
    usual_wind: float
    found_exponent: float = CUBE
    exponent_error: float = np.inf

    def predict(self, records: Running) -> Floats:
        curve, speed, draft = self.curve, records.speed, records.draft
        if not curve.has_wind:
            return curve.calm(speed, draft)
        wind = np.where(np.isnan(records.wind), self.usual_wind, records.wind)
        values = curve.in_wind(speed, draft, wind, np.nan_to_num(records.angle))
        if (unknown := np.isnan(records.wind + records.angle)).any():
            values[unknown] = curve.all_round(speed[unknown], draft[unknown], wind[unknown])
        return values

    def errors(self, records: Running) -> Floats:
        """The logarithm of recorded over predicted."""
        return np.log(records.output / self.predict(records))


def spread(values: Floats) -> tuple[float, float]:
    """Where nine in ten lie, so that a few strays do not make a range."""
    least, most = np.percentile(values, (5, 95))
    return float(least), float(most)


def scatter(errors: Floats) -> float:
    """A standard deviation that wild records do not swell."""
    return float(1.4826 * np.median(np.abs(errors - np.median(errors))))


def fit_curve(records: Running) -> Fit:
    least, most = spread(records.draft)
    free = ("speed_exponent", *["draft_exponent"] * (most >= _LEAST_DRAFT_SPREAD * least))
    fit, unsure = _solved(records, free)
    if terms := _wind_terms(records):
        windy, its_unsure = _solved(records, free + terms)
        if _evidence(fit.errors(records), windy.errors(records)) > _EVIDENCE_A_TERM * len(terms):
            fit, unsure = windy, its_unsure
    if speed_follows_draft(records.speed, records.draft):
        # What little the speed varies at one draft is mostly the log's error, which flattens a fit.
        return replace(with_cube(fit, records), exponent_error=0.0)
    if unsure.get("draft_exponent", 0.0) > _SURE_DRAFT:
        fit, unsure = _solved(records, _without(fit.free, "draft_exponent"))
    found, error = fit.curve.speed_exponent, unsure["speed_exponent"]
    if error > _SURE_SPEED and abs(found - CUBE) < 2.5 * error:
        fit = with_cube(fit, records)
    return replace(fit, found_exponent=found, exponent_error=error)


def with_cube(fit: Fit, records: Running) -> Fit:
    """The same terms again, but with the exponent of speed held."""
    return _solved(records, _without(fit.free, "speed_exponent"))[0]


def has_speeds_enough(speeds: Floats) -> bool:
    least, most = spread(speeds)
    return most >= LEAST_SPEED_SPREAD * least


def speed_follows_draft(speeds: Floats, drafts: Floats) -> bool:
    """Whether the speeds differ only as the drafts do, so that their effects cannot be parted."""
    least, most = spread(drafts)
    if most < _LEAST_DRAFT_SPREAD * least or not has_speeds_enough(speeds):
        return False
    speed, draft = (np.log(each) - np.log(each).mean() for each in (speeds, drafts))
    at_one_draft = np.exp(speed - draft * (speed @ draft) / (draft @ draft))
    return abs(np.corrcoef(speed, draft)[0, 1]) > _TIED and not has_speeds_enough(at_one_draft)


def _without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(each for each in names if each != name)


def _wind_terms(records: Running) -> tuple[str, ...]:
    known = np.isfinite(records.wind)
    if known.sum() < max(20, len(records) / 4):
        return ()
    least, most = spread(records.wind[known])
    if most - least < _LEAST_WIND_SPREAD:
        return ()
    directed = np.isfinite(records.angle[known]).mean() > 0.5
    return ("air", "head_sea", "any_sea") if directed else ("any_sea",)


def _solved(records: Running, free: tuple[str, ...]) -> tuple[Fit, dict[str, float]]:
    """And the standard error of each free term."""
    from scipy.optimize import least_squares

    level, speed, draft = (
        float(np.median(each)) for each in (records.output, records.speed, records.draft)
    )
    held = Curve(level, round(speed / KNOT, 1) * KNOT, round(draft, 2), CUBE, ADMIRALTY)
    winds = records.wind[np.isfinite(records.wind)]
    usual = float(np.sqrt(np.mean(winds**2))) if len(winds) else 0.0

    def fit_at(x: Floats) -> Fit:
        terms = dict(zip(free, x[1:].tolist(), strict=True))
        return Fit(replace(held, level=level * float(np.exp(x[0])), **terms), free, usual)

    bounds = np.array([(-10.0, 10.0), *(_BOUNDS.get(name, (0.0, 10.0)) for name in free)]).T
    found = least_squares(
        lambda x: fit_at(x).errors(records),
        [0.0, *(_STARTS[name] for name in free)],
        bounds=tuple(bounds),
        loss="soft_l1",
        f_scale=_SOFT_FROM,
        x_scale="jac",
    )
    fit, step = fit_at(found.x), 1e-6
    errors = fit.errors(records)
    slopes = np.array(
        [(fit_at(found.x + step * way).errors(records) - errors) for way in np.eye(len(found.x))]
    )
    information = slopes @ slopes.T / step**2 * _independent_share(errors)
    variances = np.diag(np.linalg.inv(information + 1e-9 * np.eye(len(found.x))))
    unsure = max(scatter(errors), 0.005) * np.sqrt(np.abs(variances))
    return fit, dict(zip(free, unsure[1:].tolist(), strict=True))


def _independent_share(errors: Floats) -> float:
    """Weather and currents last, so a run of like errors tells no more than a few would."""
    tamed = _tamed(errors, scatter(errors))
    likeness = float(tamed[1:] @ tamed[:-1] / (tamed @ tamed + 1e-12))
    likeness = min(max(likeness, 0.0), 0.9)
    return (1 - likeness) / (1 + likeness)


def _evidence(simple: Floats, fuller: Floats) -> float:
    """Twice the log of how much likelier the records are with the fuller curve."""
    before, after = (np.mean(_tamed(e, scatter(simple)) ** 2) + 1e-8 for e in (simple, fuller))
    return len(simple) * _independent_share(fuller) * float(np.log(before / after))


def _tamed(errors: Floats, usual: float) -> Floats:
    return np.clip(errors - np.median(errors), -3 * usual, 3 * usual)
