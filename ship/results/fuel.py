"""The fuel of a passage and of its legs. Its doubts are its own, and are not the verdict's."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..passage.fuel import LegBurn, total_range_t, total_t
from ..passage.leg_words import grouped
from ..power.expected import FORMULA_CAVEAT
from ..quality import shown
from .record import Record

_BASIS = {
    "learnt": "by the ship's own curve, in the usual weather of its records",
    "formula": f"in calm water; {FORMULA_CAVEAT}",
}


@dataclass(frozen=True, kw_only=True)
class LegFuel(Record):
    fuel_t: float | None = None
    fuel_range_t: list[float | None] | None = None
    fuel_doubts: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class PassageFuel(Record):
    """`source` is `learnt` or `formula`. Nine in ten real figures should be within `range_t`."""

    source: str
    basis: str
    range_t: list[float | None]
    doubts: list[str]


def leg_fuel(burn: LegBurn) -> LegFuel:
    if burn.tonnes is None:
        return LegFuel()
    ends = [shown(end, 3) for end in burn.range_t]
    return LegFuel(fuel_t=shown(burn.tonnes, 3), fuel_range_t=ends, fuel_doubts=burn.doubts)


def passage_fuel(burns: Sequence[LegBurn]) -> PassageFuel | None:
    if total_t(burns) is None:
        return None
    source = burns[0].expected.source
    return PassageFuel(
        source=source,
        basis=_BASIS[source],
        range_t=[shown(end, 3) for end in total_range_t(burns)],
        doubts=grouped(burn.doubts for burn in burns),
    )
