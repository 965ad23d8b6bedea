"""The speeds that use least fuel, held against the passage's own; or why there are none."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..passage.fuel import LegBurn, total_range_t, total_t
from ..passage.least_fuel import SpeedSearch
from ..passage.least_fuel_words import obstacles_of
from ..quality import shown
from .legs import utc_text
from .record import Record

_NO_TONNES = (
    "the ship file has no propulsive efficiency or fuel rate, so there are no tonnes; "
    "the speeds use the least energy"
)


@dataclass(frozen=True, kw_only=True)
class Saving(Record):
    """Below zero, it is more fuel. `range_t` is as uncertain as the fuel itself.

    It is `within_uncertainty` if it is less than half the range of the fuel.
    """

    percent: float | None
    fuel_t: float | None
    range_t: list[float | None] | None
    within_uncertainty: bool


@dataclass(frozen=True, kw_only=True)
class LeastFuel(Record):
    """If the arrival is `met`, the plan round this is for the new speeds; if not, for its own.

    `met` is only of the time. Whether the speeds are safe is for the plan's verdict to say.
    There is no `toml` for speeds that fail it.
    """

    met: bool
    arrive_by: str | None
    earliest_arrival: str | None
    obstacles: list[str]
    margin_minutes: float
    margin_m: float
    max_speed_kn: float
    own_speeds_kn: list[float | None]
    own_departure: str | None
    own_arrival: str | None
    own_fuel_t: float | None
    own_passed: bool | None
    saving: Saving | None = None
    saving_at_own_arrival: Saving | None = None
    notes: list[str]
    toml: str | None = None


def least_fuel_of(search: SpeedSearch, met: bool, notes: Sequence[str]) -> LeastFuel:
    """With no savings yet."""
    wanted, fuel = search.wanted, total_t(search.burns)
    verdicts = [result.passed for result in search.own_legs]
    return LeastFuel(
        met=met,
        arrive_by=utc_text(wanted.arrive_by),
        earliest_arrival=utc_text(search.earliest_arrival),
        obstacles=[] if met else obstacles_of(search),
        margin_minutes=wanted.margins.seconds / 60,
        margin_m=wanted.margins.metres,
        max_speed_kn=search.greatest_kn,
        own_speeds_kn=[leg.speed_kn for leg in search.plan.legs],
        own_departure=utc_text(search.departure),
        own_arrival=utc_text(search.own_arrival),
        own_fuel_t=shown(fuel, 3),
        own_passed=False if False in verdicts else None if None in verdicts else True,
        notes=[*notes, *[_NO_TONNES] * (met and fuel is None)],
    )


def saving_of(own: Sequence[LegBurn], new: Sequence[LegBurn]) -> Saving:
    before, after = (sum(b.rate(b.speed) * b.duration for b in each) for each in (own, new))
    share, fuel = (1 - after / before if before else 0.0), total_t(own)
    if not fuel:
        below, above = own[0].expected.interval
        within = abs(share) < (above - below) / 2
        return Saving(
            percent=shown(100 * share, 1), fuel_t=None, range_t=None, within_uncertainty=within
        )
    # The new speeds may be outside a curve that the old were within, so the wider range counts.
    shares = [end / (total_t(each) or fuel) for each in (own, new) for end in total_range_t(each)]
    ends = sorted(share * fuel * end for end in (min(shares), max(shares)))
    return Saving(
        percent=shown(100 * share, 1),
        fuel_t=shown(share * fuel, 3),
        range_t=[shown(end, 3) for end in ends],
        within_uncertainty=abs(share) < (max(shares) - min(shares)) / 2,
    )
