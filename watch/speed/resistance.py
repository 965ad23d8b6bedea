"""Resistance, power and fuel at the present speed."""

from ...config.quantities import Q
from ...physics.resistance import CalmWater, Resistance, as_head_sea, is_ahead, total_resistance
from ...ship.quality import Json, known
from ...ship.results.resistance import NOT_AHEAD, resistance_figures
from ..columns import Column, StateRow
from ..depth.clearance import ClearanceMonitor
from ..monitor import Bridge, ShipMonitor
from ..roll.seaway import SeawayMonitor
from ..stability.floating import FloatingMonitor
from .headway import SpeedMonitor


class ResistanceMonitor(ShipMonitor[Resistance]):
    name = "resistance"
    columns = (Column("resistance_kN", 1), Column("effective_power_kW", 1, max))
    why_not = "no speed or no draft"

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._speed, self._floating = bridge.find(SpeedMonitor), bridge.find(FloatingMonitor)
        self._clearance, self._seaway = bridge.find(ClearanceMonitor), bridge.find(SeawayMonitor)
        self._hull: CalmWater | None = None

    def assess(self, now: float) -> Resistance | None:
        ship, value = self._bridge.ship, self._evidence.value
        way, floating, met = self._speed.result, self._floating.result, self._seaway.result
        if way is None or floating is None:
            return None
        draft = max(floating.drafts.mean, 0.05)
        if self._hull is None or self._hull.form.draft != draft:
            self._hull = ship.calm_water(draft)
        wind = waves = None
        force, angle = value(Q.WIND_SPEED), value(Q.WIND_ANGLE)
        if force is not None and angle is not None:
            wind = force, angle, value(Q.SPEED_GROUND) or way.speed
        if met and met.sea and met.angle is not None:
            waves = as_head_sea(met.waves)
        cleared = self._clearance.result
        depth = cleared and cleared.inputs.channel.depth
        return total_resistance(self._hull, ship.topsides, way.speed, depth, wind, waves)

    def logged(self, result: Resistance) -> StateRow:
        power = result.effective_power
        return {"resistance_kN": result.total / 1000, "effective_power_kW": power / 1000}

    def describe(self, result: Resistance) -> Json:
        way, floating, cleared = self._speed.result, self._floating.result, self._clearance.result
        assert way and floating and self._hull
        doubts = self._evidence.reasons("speed", "draft")
        if way.speed < -0.25:
            doubts.append("going astern")
        doubts += self._hull.doubts(way.speed)
        if cleared and result.shallow and cleared.inputs.channel.depth < 1.5 * floating.drafts.mean:
            doubts.append("the shallow-water addition is rough this near the bottom")
        met = self._seaway.result
        if met and not all(is_ahead(angle) for _, angle in met.waves):
            doubts.append(NOT_AHEAD)
        return known(doubts) | resistance_figures(self._bridge.ship, result).to_dict()
