"""A dock at one draft of a lift: where its ballast goes, and the ordinary judgement of that."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...config.loading.items import Item
from ...physics.constants import Floats
from ...physics.criteria import Criterion
from ...physics.dock import load_on_blocks
from ...physics.dock_ballast import Tanks, share_ballast
from ...physics.loading.bonjean import Bonjean
from ...physics.loading.floating import float_weight
from ...physics.loading.spaces import Space
from ...physics.loading.strength import Loads, Strength, fitted, spread, still_water
from ...physics.loading.weights import Weight, total
from ...physics.stability import condition
from ...physics.tables import Afloat, OutsideTable
from ...physics.waterline import Waterline
from ..aboard import Aboard, Itemised
from ..assessment import assess
from ..docking import bearing, block_top, docked_of, freeboard_of, lying_at
from ..loading.lines import Attitude, Line, space_line
from ..loading.pumped import ballast_tanks, pumped_tanks
from ..ship import Ship
from .fit import displacement_at, tank_ranges
from .own import OwnWeights

_LEVEL = 1e-5  # m between buoyancy and gravity
_ROUNDS = 6


@dataclass(frozen=True)
class Step:
    """In metres, tonnes and seconds; `heel` is in radians. What cannot be known is None.

    `tanks_t` and `levels` are in the order of the plan's `tanks`. `ballast_t` is the water that
    is planned, without that in locked tanks. `stage` is the name of a stage, or else empty.
    """

    draft: float
    load_on_blocks_t: float
    ballast_t: float | None
    tanks_t: tuple[float, ...] = ()
    levels: tuple[float, ...] = ()
    gm: float | None = None
    trim: float = 0.0
    heel: float | None = None
    bending_knm: float | None = None  # the greatest, with hogging positive
    shear_kn: float | None = None
    time_s: float | None = None
    stage: str = ""


@dataclass(frozen=True, eq=False)
class JudgedStep:
    step: Step
    criteria: tuple[Criterion, ...] = ()
    doubts: tuple[str, ...] = ()
    strength: Strength | None = None


@dataclass(frozen=True, eq=False)
class Pumping:
    """A dock with its docked ship, in water of `density_t`."""

    ship: Ship
    own: OwnWeights
    density_t: float

    @cached_property
    def tanks(self) -> list[Space]:
        return pumped_tanks(self.ship) if self.own.light else []

    def load_at(self, draft: float) -> float:
        docked = docked_of(self.ship)
        assert docked
        return load_on_blocks(docked, draft - block_top(self.ship), self.density_t)

    def ballast_at(self, draft: float) -> float | None:
        whole, floated = self.own.whole, displacement_at(self.ship, draft, self.density_t)
        return floated - whole.mass_t - self.load_at(draft) if whole else None

    def at(self, draft: float, before: Step | None, working: bool = False) -> JudgedStep:
        """May raise OutsideTable. While `working`, the pontoon's deck must be dry."""
        ship, own, load = self.ship, self.own, self.load_at(draft)
        assert ship.dock
        step, docked = Step(draft, load, self.ballast_at(draft)), bearing(ship, load)
        if own.light is None or step.ballast_t is None:
            afloat = ship.need_tables().at_draft(draft, 0.0, self.density_t)
            moment = afloat.displacement_t * ship.dock.buoyancy_y(draft) - total(docked).y * load
            across = own.tcg + moment / max(afloat.displacement_t - load, 1.0)
            return self._judged(step, afloat, self._typed(own.kg, across), working)
        carried, doubts = [*own.fixed, *docked], ()
        if ballast_tanks(ship):
            lines = self._shared(draft, carried, before)
            water = [line.weight for line in lines]
            levels = (n.space.table.sounding_at(n.volume or 0.0) for n in lines if n.space)
            step = replace(step, tanks_t=tuple(w.mass_t for w in water), levels=tuple(levels))
            aboard = self._itemised(water)
            doubts = tuple(doubt for line in lines for doubt in line.doubts(Attitude()))
        else:
            water = [self._pooled(draft, step.ballast_t, total([own.light, *carried]))]
            aboard = self._typed(own.kg, own.tcg + total([own.light, *own.fixed, *water]).y)
        whole = total([own.light, *carried, *water])
        afloat = self._floated(whole)
        limits = ship.arrangement.limits if ship.arrangement else {}
        strength = still_water(self._light_loads, [*carried, *water], self._bonjean, afloat, limits)
        bending, shear = (v.item(np.abs(v).argmax()) for v in (strength.bending, strength.shear))
        step = replace(step, bending_knm=bending, shear_kn=shear)
        judged = self._judged(step, afloat, aboard, working)
        return replace(judged, doubts=(*judged.doubts, *doubts), strength=strength)

    def _floated(self, whole: Weight) -> Afloat:
        ship = self.ship
        try:
            return float_weight(ship.need_tables(), whole, ship.breadth, self.density_t)
        except OutsideTable:
            if abs(whole.x - ship.length / 2) < _LEVEL:
                raise
            raise OutsideTable("the ballast cannot bring the dock to an even keel") from None

    def _judged(
        self, step: Step, afloat: Afloat, aboard: Aboard | None, working: bool
    ) -> JudgedStep:
        ship, step = self.ship, replace(step, trim=afloat.trim)
        assert ship.dock
        if aboard is None:
            return JudgedStep(step)
        found = assess(ship, condition(ship.need_tables(), afloat, ship.rules), aboard)
        assert found.lift
        step = replace(step, gm=found.lift.gm, heel=found.stability.steady_heel)
        criteria = [criterion for criterion in found.criteria if criterion.applies]
        if working:
            lying = lying_at(ship.dock, Waterline(afloat.draft, afloat.trim), step.heel)
            _, has, least = freeboard_of(ship, lying, working)
            named = "pontoon_freeboard_m", "Pontoon freeboard", "m"
            criteria.append(Criterion(*named, has, least, has >= least - 1e-4))
        return JudgedStep(step, tuple(criteria), found.doubts)

    def _typed(self, kg: float | None, tcg: float) -> Aboard | None:
        """The ordinary calculation finds such a dock's ballast from its draft."""
        whole, moment = self.own.whole, self.own.free_surface_tm
        if kg is None:
            return None
        if whole is None:
            return Aboard(kg, moment, tcg)
        return Aboard(whole.z, max(moment, whole.free_surface_tm), tcg, light_dock_t=whole.mass_t)

    def _itemised(self, water: list[Weight]) -> Aboard | None:
        dry, typed = self.own.whole, self.own.free_surface_tm
        if self.own.kg is None or dry is None:
            return None
        whole = total([dry, *water])
        slack = self.density_t * sum(tank.table.greatest_inertia for tank in self.tanks)
        dry = replace(dry, free_surface_tm=max(dry.free_surface_tm + slack, typed))
        moment = max(whole.free_surface_tm, typed)
        return Aboard(whole.z, moment, whole.y, items=Itemised(unballasted=dry))

    def _pooled(self, draft: float, mass: float, others: Weight) -> Weight:
        """With no tanks: water in the pontoon, as far to one end or side as levels the dock."""
        dock = self.ship.dock
        assert dock
        mass, area = max(mass, 1e-9), self.density_t * dock.length * dock.breadth
        full = displacement_at(self.ship, max(draft, dock.pontoon_depth), self.density_t)
        reach = (1 - mass / full) / 2
        along = np.clip((0.5 - others.x / dock.length) * others.mass_t / mass, -reach, reach)
        moment = (others.mass_t + mass) * dock.buoyancy_y(draft) - others.mass_t * others.y
        across = np.clip(moment / mass / dock.breadth, -reach, reach)
        x, y = (0.5 + float(along)) * dock.length, float(across) * dock.breadth
        return Weight(mass, x, y, mass / area / 2, 0.0, dock.length)

    def _shared(self, draft: float, carried: list[Weight], before: Step | None) -> list[Line]:
        """No tank is filled again on the way up, unless the dock cannot stay level otherwise."""
        if not self.tanks:
            return []
        assert self.own.light and self.ship.dock
        bonjean, (least, most) = self._bonjean, tank_ranges(self.ship, self.density_t)
        lift = -self.density_t * bonjean.immersed(draft, 0.0, 0.0)
        buoyancy = np.column_stack([bonjean.x[::2], bonjean.x[1::2], lift[::2], lift[1::2]])
        loads = np.vstack([self._light_loads, buoyancy, *(spread(w) for w in carried if w.mass_t)])
        others, upright = total([self.own.light, *carried]), self.ship.dock.buoyancy_y(draft)
        floated = displacement_at(self.ship, draft, self.density_t)
        heeling = others.mass_t * others.y - floated * upright
        tonnes = np.array(before.tanks_t) if before else (least + most) / 2
        ceiling, lines = tonnes if before else most, self._lines(tonnes)
        for _ in range(_ROUNDS):  # the centre of a shaped tank moves with its level
            tanks = self._shapes(lines)
            tonnes = share_ballast(tanks, loads, heeling, least, ceiling, tonnes)
            lines = self._lines(tonnes)
            whole = total([others, *(line.weight for line in lines)])
            if max(abs(whole.x - self.ship.length / 2), abs(whole.y - upright)) < _LEVEL / 2:
                break
            moved = self._shapes(lines)
            if np.allclose([moved.x, moved.y], [tanks.x, tanks.y], rtol=0, atol=1e-3):
                if ceiling is most:
                    break
                ceiling = most
        return lines

    def _lines(self, tonnes: Floats) -> list[Line]:
        lines = []
        for tank, mass in zip(self.tanks, tonnes.round(6).tolist(), strict=True):
            item = self._water.model_copy(update={"id": tank.id, "mass_t": mass})
            lines.append(space_line(item, tank, "", Attitude()))
        return lines

    def _shapes(self, lines: list[Line]) -> Tanks:
        aft, fwd, _, _, bottom, top = np.array([tank.bounds for tank in self.tanks]).T
        x, y = np.array([(line.weight.x, line.weight.y) for line in lines]).T
        full = self.density_t * np.array([tank.capacity for tank in self.tanks])
        return Tanks(
            aft, np.maximum(fwd, aft + 0.01), x, y, bottom, full / (top - bottom).clip(0.1)
        )

    @cached_property
    def _water(self) -> Item:
        return Item.model_construct(kind="tank", density_t_m3=self.density_t)

    @cached_property
    def _bonjean(self) -> Bonjean:
        assert self.ship.dock
        return self.ship.dock.bonjean()

    @cached_property
    def _light_loads(self) -> Loads:
        light, hers = self.own.light, self.ship.arrangement
        assert light
        if hers and hers.light_loads is not None:
            return fitted(hers.light_loads, light.mass_t, light.x)
        return np.array([spread(light)])
