"""What a dock weighs without the water that a lift moves."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...physics.loading.weights import Weight, total
from ..aboard import Aboard
from ..loading.condition import LoadingCondition
from ..loading.pumped import all_tanks, ballast_tanks, locked_tanks, pumped_tanks
from ..quality import a_few
from ..ship import Ship


@dataclass(frozen=True)
class OwnWeights:
    """Pumping does not change it, so an equal one needs no new plan.

    `light` is None if the dock's weight is not known; then `kg` may be one with the ballast.
    `fixed` are the other weights, and the tanks that are not pumped. `free_surface_tm` is typed,
    and is the least that is counted.
    """

    light: Weight | None
    kg: float | None
    fixed: tuple[Weight, ...] = ()
    free_surface_tm: float = 0.0
    tcg: float = 0.0
    doubts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def whole(self) -> Weight | None:
        return self.light and total([self.light, *self.fixed])


def own_weights(
    ship: Ship, aboard: Aboard | None, worked: LoadingCondition | None = None
) -> OwnWeights:
    """`aboard` is None without a KG. `worked` tells what is in the tanks that are not pumped."""
    lightship, pumped = ship.arrangement and ship.arrangement.lightship, pumped_tanks(ship)
    ids, lines = {tank.id for tank in pumped}, worked.lines if worked else ()
    kept = [line for line in lines if not (line.space and line.space.id in ids)]
    fixed = tuple(n.weight for n in kept if n.weight.mass_t or n.weight.free_surface_tm)
    doubts, notes = [*_tank_doubts(ship, worked)], [*_tank_notes(ship)]
    typed = aboard if aboard and not (aboard.items and aboard.items.unballasted) else None
    mass, kg = ship.file.dock.light_weight_t, typed and typed.kg
    moment = typed.all_free_surface_tm if typed else 0.0
    if lightship is None:
        light = Weight(mass, ship.length / 2, 0.0, kg or 0.0, 0.0, ship.length) if mass else None
        if pumped and not light:
            doubts.append("the tanks are not planned, since the dock's own weight is not given")
        return OwnWeights(light, kg, (), moment, typed.tcg if typed else 0.0, (*doubts,), (*notes,))
    if typed and not mass:
        notes.append("the typed KG is for one draft only, so the lightship's is used")
    if not (typed and mass):
        mass, kg, moment = lightship.mass_t, lightship.z, 0.0 if pumped else moment
    assert kg is not None
    # A typed weight and KG may have the other items in them already; the worse is safe.
    listed = total([lightship, *fixed])
    heavier = max(mass - listed.mass_t, 0.0)
    higher = max(kg - listed.z, 0.0) * listed.mass_t / lightship.mass_t if typed else 0.0
    if abs(mass / lightship.mass_t - 1) > 0.001 or abs(kg - lightship.z) > 0.005:
        doubts.append(
            f"the empty dock is given as {mass:,.0f} t with a KG of {kg:.2f} m, and as "
            f"{lightship.mass_t:,.0f} t with {lightship.z:.2f} m; the worse of each is used"
        )
    higher *= bool(ship.file.dock.light_weight_t)
    at = lightship.x, lightship.y, lightship.z + higher
    light = Weight(lightship.mass_t + heavier, *at, lightship.aft, lightship.fwd)
    if not (pumped or moment):
        doubts.append("the ballast has no tanks to give its free surface, and none is typed")
    return OwnWeights(light, light.z, fixed, moment, 0.0, (*doubts,), (*notes,))


def _tank_doubts(ship: Ship, worked: LoadingCondition | None) -> Iterator[str]:
    hers, locked = ship.arrangement, locked_tanks(ship)
    if lost := [id for id in ship.file.pumps.locked if not (hers and hers.named("tank", id))]:
        yield f"the dock has no tank {a_few(lost, 4)} to lock"
    if locked and worked is None:
        yield f"locked tank {a_few(locked, 4)} is taken to be empty, since no level is given"
    if all_tanks(ship) and not ballast_tanks(ship):
        yield "no tank is marked as holding ballast, so only the total is planned"
    yield from worked.manifest.doubts if worked else ()


def _tank_notes(ship: Ship) -> Iterator[str]:
    if locked := locked_tanks(ship):
        yield f"tank {a_few(locked, 8)} is locked, and stays as it is"
    ballast = ballast_tanks(ship)
    if ballast and (others := [tank.id for tank in all_tanks(ship) if tank not in ballast]):
        yield f"tank {a_few(others, 8)} is not for ballast, and stays as it is"
