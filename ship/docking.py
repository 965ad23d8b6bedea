"""A floating dock together with the ship on its blocks. Only here is that ship added."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import tan
from operator import itemgetter

import numpy as np

from ..config.dock import DockedShipData
from ..physics.blocks import along_blocks, landing_load, usual_mct
from ..physics.criteria import Criterion, gm_criterion, list_criterion
from ..physics.dock import Dock, DockedShip, DockWeights, Landing, Lift, lift, load_on_blocks
from ..physics.loading.weights import Weight
from ..physics.numerics import last_true
from ..physics.tables import OutsideTable, Tables
from ..physics.waterline import Waterline
from .aboard import Aboard
from .ship import Ship

_TRIM_SHARE = 0.01  # of its length


@dataclass(frozen=True)
class Lying:
    """How a dock lies. `lowest` is the draft at its deepest corner."""

    water: Waterline
    heel: float | None
    lowest: float


def lying_at(dock: Dock, water: Waterline, heel: float | None, *corners: float) -> Lying:
    deepest = max(water.at(x, dock.length) for x in (0, dock.length / 2, dock.length))
    return Lying(water, heel, max([deepest + dock.breadth / 2 * tan(abs(heel or 0)), *corners]))


@dataclass(frozen=True)
class Lifting:
    """A dock with its own weights, in water of `density_t`."""

    ship: Ship
    aboard: Aboard
    density_t: float

    def now(self, lying: Lying) -> Lift | None:
        """None beyond the tables. GM collapses as soon as any of the pontoon's deck goes under."""
        deck, draft = _dock(self.ship).pontoon_depth, lying.water.mean
        pair = self.at(draft)
        awash = self.at(deck + 1e-3) if pair and draft < deck < lying.lowest else None
        return awash if pair and awash and awash.gm < pair.gm else pair

    def at(self, draft: float) -> Lift | None:
        return _lift(*self._pair, self._weights, self.density_t, draft)

    @cached_property
    def plan(self) -> list[tuple[float, float]]:
        """GM against draft. The ballast follows from each draft, and every tank of it is slack."""
        light, weights = self.aboard.items and self.aboard.items.unballasted, self._weights
        if light:
            weights = DockWeights(
                light.z, light.free_surface_tm, weights.block_height, light.mass_t
            )
        return _plan(*self._pair, weights, self.density_t)

    @cached_property
    def least(self) -> tuple[float, float] | None:
        return min(self.plan, key=itemgetter(1), default=None)

    def criteria(self, pair: Lift, lying: Lying, working: bool = False) -> tuple[Criterion, ...]:
        ship, trim = self.ship, abs(lying.water.trim)
        part, freeboard, least = freeboard_of(ship, lying, working)
        found = (
            gm_criterion(pair.gm, ship.rules.least_gm),
            list_criterion(lying.heel, ship.list_limit),
            Criterion("trim_m", "Trim", "m", trim, trim_limit(ship), trim < trim_limit(ship)),
            Criterion(
                "freeboard_m", f"{part} freeboard", "m", freeboard, least, freeboard >= least
            ),
        )
        if not (ship.file.dock.ship and self.least):
            return found
        (draft, gm), limit = self.least, ship.rules.least_gm
        where = f"at a draft of {draft:.1f} m"
        return *found, Criterion(
            "lift_gm", "Least GM in the lift", "m", gm, limit, gm >= limit, where
        )

    @property
    def _weights(self) -> DockWeights:
        aboard, blocks = self.aboard, self.ship.file.dock.block_height_m
        return DockWeights(aboard.kg, aboard.all_free_surface_tm, blocks, aboard.light_dock_t)

    @cached_property
    def _pair(self) -> tuple[Tables, Dock, DockedShip | None]:
        return self.ship.need_tables(), _dock(self.ship), docked_of(self.ship)


def lift_doubts(pair: Lift) -> list[str]:
    too_high = (pair.ballast_t or 0) < -0.01 * pair.displacement_t
    return ["the dock floats too high for the weights entered"] * too_high


def trim_limit(ship: Ship) -> float:
    return ship.file.limits.trim_m or _TRIM_SHARE * _dock(ship).length


def freeboard_of(ship: Ship, lying: Lying, working: bool) -> tuple[str, float, float]:
    """Which one governs, its value and its limit.

    The pontoon's deck is meant to go under, except while work is going on upon it.
    """
    dock, limits = _dock(ship), ship.file.limits
    if working:
        return "Pontoon", dock.pontoon_depth - lying.lowest, limits.pontoon_freeboard_m
    return "Wing", dock.height - lying.lowest, limits.freeboard_m


def on_blocks(ship: Ship, own_t: float, density_t: float) -> list[Weight]:
    """What the docked ship puts on the blocks, where a dock of that weight comes to float."""
    if ship.dock is None or (docked := docked_of(ship)) is None:
        return []
    tables, blocks = ship.need_tables(), block_top(ship)

    def load_at(draft: float) -> float:
        return load_on_blocks(docked, draft - blocks, density_t)

    def sinks_further(draft: float) -> bool:
        return tables.at_draft(draft, 0.0, density_t).displacement_t < own_t + load_at(draft)

    return bearing(ship, load_at(last_true(sinks_further, *tables.hydrostatics.span(0.0), 1e-5)))


def bearing(ship: Ship, load_t: float) -> list[Weight]:
    """So much of the docked ship's weight, as it lies along the blocks."""
    data, docked = ship.file.dock.ship, docked_of(ship)
    assert data and docked
    stern, (first, last) = stern_of(ship), blocks_of(ship)
    aft, fwd = (stern + end for end in data.keel)
    centre = stern + data.lcg
    whole = Weight(data.weight_t, centre, data.y_m or 0.0, block_top(ship) + data.kg_m, aft, fwd)
    if not data.weight_shares:  # what overhangs is carried by the blocks that there are
        whole = replace(whole, aft=min(max(aft, first), centre), fwd=max(min(fwd, last), centre))
    end, at_end = aft if (data.trim_m or 0) > 0 else fwd, docked.landing
    return along_blocks(whole, data.weight_shares, load_t, end, at_end.load_t if at_end else 0.0)


def block_top(ship: Ship) -> float:
    return _dock(ship).pontoon_depth + ship.file.dock.block_height_m


def blocks_of(ship: Ship) -> Sequence[float]:
    """The x of the first block, and of the last."""
    return ship.file.dock.blocks_m or (0.0, _dock(ship).length)


def stern_of(ship: Ship) -> float:
    """The x in the dock from which the docked ship is measured. By default its keel is centred."""
    data = ship.file.dock.ship
    assert data
    if data.x_m is None:
        return (sum(blocks_of(ship)) - sum(data.keel)) / 2
    return data.x_m - data.length_m / 2


def docked_of(ship: Ship) -> DockedShip | None:
    if (data := ship.file.dock.ship) is None:
        return None
    size = data.length_m, data.breadth_m, data.draft_m, data.waterplane_coefficient
    return DockedShip(data.weight_t, data.kg_m, *size, _landing(data))


def _landing(data: DockedShipData) -> Landing | None:
    if not data.trim_m:
        return None
    length, end = data.length_m, data.keel[0 if data.trim_m > 0 else 1]
    mct = data.mct_tm_cm or usual_mct(length, data.breadth_m, data.waterplane_coefficient)
    touches = data.draft_m + max(data.trim_m * (0.5 - end / length), 0.0)
    return Landing(touches, landing_load(data.trim_m, mct, data.lcf - end))


def _dock(ship: Ship) -> Dock:
    assert ship.dock
    return ship.dock


def _lift(
    tables: Tables,
    dock: Dock,
    docked: DockedShip | None,
    weights: DockWeights,
    density_t: float,
    draft: float,
) -> Lift | None:
    with suppress(OutsideTable):
        return lift(dock, tables.at_draft(draft, 0.0, density_t), weights, docked)
    return None


@lru_cache(maxsize=4)  # pumping changes the condition each second, but not its plan
def _plan(
    tables: Tables, dock: Dock, docked: DockedShip | None, weights: DockWeights, density_t: float
) -> list[tuple[float, float]]:
    deck = dock.pontoon_depth
    drafts = np.linspace(0.6 * deck, 0.97 * dock.height, 100)
    drafts = np.sort(np.append(drafts, [deck - 1e-3, deck + 1e-3])).tolist()
    lifts = ((draft, _lift(tables, dock, docked, weights, density_t, draft)) for draft in drafts)
    return [(draft, pair.gm) for draft, pair in lifts if pair]
