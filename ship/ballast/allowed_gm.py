"""All the criteria of stability as one range of GM, found by asking the ordinary assessment."""

from dataclasses import dataclass, replace
from math import inf

from ...physics.criteria import Criterion
from ...physics.loading.strength import SEA
from ...physics.numerics import last_true
from ...physics.stability import Condition
from ..assessment import SLACK, assess
from ..loading.condition import LoadingCondition
from ..verdict import named

_CLOSE = 1e-4  # m
_TRIES = 25


@dataclass(frozen=True)
class AllowedGm:
    """`below` and `above` name what fails outside it."""

    least: float
    below: str
    most: float = inf
    above: str = ""


def allowed_gm(now: LoadingCondition, at: Condition, heel: float, service: str) -> AllowedGm:
    """With what is aboard `now`, floating as `at`. It has a top only if `now` is too stiff."""
    aboard, afloat = now.aboard, at.afloat
    solid_km = afloat.km - aboard.all_free_surface_tm / afloat.displacement_t

    def failed(gm: float) -> list[Criterion]:
        judged = assess(now.ship, at, replace(aboard, kg=solid_km - gm), heel)
        sailing = [c for c in judged.to_sail if c.key == SLACK and service == SEA]
        return [c for c in (*judged.criteria, *sailing) if c.passed is False]

    def edge(good: float, bad: float) -> tuple[float, str]:
        share = last_true(lambda s: not failed(good + s * (bad - good)), 0, 1, _CLOSE / step)
        gm = good + share * (bad - good)
        return gm, named(failed(gm + (10 * _CLOSE if bad > good else -10 * _CLOSE)) or failed(bad))

    floor, step = at.rules.least_gm - _CLOSE, afloat.km / _TRIES
    good = next((gm for n in range(1, _TRIES) if not failed(gm := floor + n * step)), None)
    if good is None:  # no GM will do at this draft, so the verdict must name what fails
        return AllowedGm(at.rules.least_gm, "GM")
    found, gm = AllowedGm(*edge(good, good - step)), now.assessment.stability.gm
    if gm > good and failed(gm):
        most, above = edge(good, gm)
        return replace(found, most=most, above=above)
    return found
