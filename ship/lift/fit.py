"""Whether a dock can take a ship at all. It needs no plan, and is cheap enough for the watch."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...physics.constants import Floats
from ...physics.criteria import Criterion
from ..docking import block_top, blocks_of, stern_of
from ..loading.pumped import ballast_tanks, pumped_tanks
from ..ship import Ship
from .own import OwnWeights

_TIGHT = 0.3  # m of clearance; less is doubted, unless the ship file has a limit of its own
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Fit:
    """`refusals` say in plain words why each of the `criteria` that fails does so.

    `capacity_t` is None if the dock's own weight is not known.
    """

    capacity_t: float | None
    deepest_draft: float
    criteria: tuple[Criterion, ...] = ()
    refusals: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def fit_of(ship: Ship, own: OwnWeights, density_t: float) -> Fit:
    """With no docked ship there are no criteria."""
    dock, limits, whole = ship.dock, ship.file.limits, own.whole
    assert dock
    least, most = ballast_range(ship, density_t)
    floated = displacement_at(ship, dock.pontoon_depth - limits.pontoon_freeboard_m, density_t)
    capacity = floated - whole.mass_t - least if whole else None
    deepest, stop = dock.height - limits.freeboard_m, "its least freeboard"
    if whole and (flooded := draft_for(ship, whole.mass_t + most, density_t)) < deepest:
        deepest, stop = flooded, "its tanks full"
    if ship.file.dock.ship is None:
        return Fit(capacity, deepest)
    asked = (
        _length(ship),
        _breadth(ship),
        _depth(ship, deepest, stop),
        _weight(ship, capacity, floated - least),
    )
    criteria = tuple(criterion for criterion, _ in asked)
    refusals = tuple(words for criterion, words in asked if criterion.passed is False)
    return Fit(capacity, deepest, criteria, refusals, tuple(_tight(ship, *criteria[1:3])))


def tank_ranges(ship: Ship, density_t: float) -> tuple[Floats, Floats]:
    """The least and the most tonnes in each tank that is pumped."""
    tanks, residual = pumped_tanks(ship), ship.file.dock.residual_water_m
    least = [tank.table.volume_at(residual) if residual else 0.0 for tank in tanks]
    return density_t * np.array(least), density_t * np.array([tank.capacity for tank in tanks])


def ballast_range(ship: Ship, density_t: float) -> tuple[float, float]:
    """In tonnes. With no tanks, nothing is known to stop the dock from sinking."""
    assert ship.dock
    if ballast_tanks(ship):
        least, most = tank_ranges(ship, density_t)
        return float(least.sum()), float(most.sum())
    area = ship.dock.length * ship.dock.breadth
    return density_t * area * ship.file.dock.residual_water_m, np.inf


def displacement_at(ship: Ship, draft: float, density_t: float) -> float:
    return density_t * float(np.interp(draft, *_volumes(ship)))


def draft_for(ship: Ship, displacement_t: float, density_t: float) -> float:
    drafts, volumes = _volumes(ship)
    return float(np.interp(displacement_t / density_t, volumes, drafts))


def _volumes(ship: Ship) -> tuple[list[float], list[float]]:
    dock = ship.dock
    assert dock
    pontoon = dock.length * dock.breadth * dock.pontoon_depth
    wings = sum(
        min(count * dock.wing_length, dock.length) * dock.wing_breadth
        for count in (dock.wings_port, dock.wings_starboard)
    )
    whole = pontoon + wings * (dock.height - dock.pontoon_depth)
    return [0.0, dock.pontoon_depth, dock.height], [0.0, pontoon, whole]


def _length(ship: Ship) -> tuple[Criterion, str]:
    data, (first, last) = ship.file.dock.ship, blocks_of(ship)
    assert data
    aft, fwd = (stern_of(ship) + end for end in data.keel)
    keel, blocks, beyond = fwd - aft, last - first, max(first - aft, fwd - last)
    fits = beyond <= _ROUNDING
    words = f"the ship is too long: {keel:.1f} m of keel, on {blocks:.1f} m of blocks"
    note = ""
    if not fits and keel <= blocks:
        words = note = f"the ship's keel lies {beyond:.1f} m beyond the end of the blocks"
    return Criterion("length", "Length on the blocks", "m", keel, blocks, fits, note), words


def _breadth(ship: Ship) -> tuple[Criterion, str]:
    dock, data, least = ship.dock, ship.file.dock.ship, ship.file.dock.side_clearance_m or 0.0
    assert dock and data
    between = dock.breadth - 2 * dock.wing_breadth
    gap = (between - data.breadth_m) / 2 - abs(data.y_m or 0.0)
    words = f"the ship is too broad: {data.breadth_m:.1f} m"
    words += f" and {abs(data.y_m):.1f} m off the centreline" if data.y_m else ""
    words += f", with {between:.1f} m between the wings"
    words += f" and {least:.2f} m to be left on each side" * bool(least)
    fits = gap > 0 and gap >= least - _ROUNDING
    return Criterion("breadth", "Clearance from the wings", "m", gap, least, fits), words


def _depth(ship: Ship, deepest: float, stop: str) -> tuple[Criterion, str]:
    data, least = ship.file.dock.ship, ship.file.dock.keel_clearance_m or 0.0
    assert data
    water, draws = deepest - block_top(ship), data.draft_m + abs(data.trim_m or 0.0) / 2
    words = f"the ship is too deep to float over the blocks: it draws {draws:.2f} m"
    words += f" and needs {least:.2f} m more" * bool(least)
    words += f", and the dock has {max(water, 0):.2f} m of water over them with {stop}"
    gap, note = water - draws, f"at the dock's deepest draft, {deepest:.2f} m"
    fits = gap > 0 and gap >= least - _ROUNDING
    return Criterion("depth", "Clearance over the blocks", "m", gap, least, fits, note), words


def _weight(ship: Ship, capacity: float | None, floated: float) -> tuple[Criterion, str]:
    assert ship.file.dock.ship
    weight, named = ship.file.dock.ship.weight_t, ("capacity", "Weight to lift", "t")
    words = f"the ship is too heavy: it weighs {weight:,.0f} t, and the dock lifts "
    if capacity is not None:
        words += f"{max(capacity, 0):,.0f} t"
        return Criterion(*named, weight, capacity, weight <= capacity + _ROUNDING), words
    passed, why = False if weight >= floated else None, "the dock's own weight is not given"
    return Criterion(*named, weight, None, passed, why), f"{words}less than {floated:,.0f} t"


def _tight(ship: Ship, beside: Criterion, under: Criterion) -> Iterator[str]:
    given = ship.file.dock
    for gap, limit, where in (
        (beside, given.side_clearance_m, "the wings"),
        (under, given.keel_clearance_m, "the blocks"),
    ):
        if limit is None and gap.passed and (gap.value or 0.0) < _TIGHT:
            yield f"the ship clears {where} by only {gap.value:.2f} m"
