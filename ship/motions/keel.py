"""The points of a ship's bottom that a sea may bring down, as it floats."""

from ...physics.motions.allowance import Keel
from ...physics.roll_tank import RollingShip, Tank
from ...physics.waterline import Waterline
from ..assessment import Assessment
from ..ship import Ship

_LEAST_GM = 0.05  # m; with less, linear theory says nothing of the roll
_LEAST_FLAT = 0.4  # of the length


def keel_of(
    ship: Ship, water: Waterline, rolling: RollingShip | None, tank: Tank | None
) -> Keel | None:
    """None for a ship whose motions are not predicted."""
    if ship.motions is None or ship.file.motions is None:
        return None
    length, draft = ship.length, max(water.mean, 0.05)
    # The bilges reach as far as the ship has its full breadth: to the ends, for a box.
    flat = max(2 * ship.form(draft).block - 1, _LEAST_FLAT)
    bilges = [length * (1 + side * flat) / 2 for side in (-1, 1)]
    depths = {
        (x, ship.breadth / 2): water.at(x, length) - min(ship.keel_height(x), 0.0)
        for x in (*bilges, *[length / 2] * (water.sag > 0))
    }
    for x, z in ship.lowest_points:
        depths[x, 0.0] = max(water.at(x, length) - z, depths.get((x, 0.0), -1e9))
    deepest = max(depths.values())
    points = tuple((x, y, deepest - depths[x, y]) for x, y in depths if _may_lead(x, y, depths))
    return Keel(ship.motions, length, draft, points, rolling, tank, ship.file.motions.risk)


def _may_lead(x: float, y: float, depths: dict[tuple[float, float], float]) -> bool:
    """A point moves no more than those on each side of it do, so it must be deeper to count."""
    own = [(at, depth) for (at, off), depth in depths.items() if off == y]
    return not any(
        depths[x, y] <= deep + (other - deep) * (x - aft) / (forward - aft) + 1e-6
        for aft, deep in own
        if aft < x
        for forward, other in own
        if forward > x
    )


def frozen_gm(loaded: Assessment | None) -> tuple[float, float] | None:
    """The GM with the roll tank's fluid held still, and the tonnes; if roll can be predicted."""
    if loaded is None or loaded.stability.gm < _LEAST_GM:
        return None
    tonnes = loaded.stability.condition.afloat.displacement_t
    return loaded.stability.gm + loaded.aboard.roll_tank_tm / tonnes, tonnes


def loaded_keel(ship: Ship, water: Waterline, loaded: Assessment | None) -> Keel | None:
    """With the roll period that the ship file has."""
    stiff = frozen_gm(loaded)
    rolling = stiff and ship.rolling(stiff[1], stiff[0], ship.period_coefficient(water.mean))
    return keel_of(ship, water, rolling, loaded and loaded.aboard.roll_tank)
