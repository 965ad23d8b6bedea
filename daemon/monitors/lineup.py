"""Which monitors a ship gets, in the order in which they feed one another."""

from typing import NamedTuple

from ...config.quantities import Q
from ...physics.constants import DEGREE, KNOT
from .base import Bridge, Monitor
from .clearance import ClearanceMonitor
from .dock import DockMonitor
from .floating import FloatingMonitor
from .motion import MotionMonitor
from .resistance import ResistanceMonitor
from .roll_gm import RollGmMonitor
from .seaway import SeawayMonitor
from .sensors import SensorMonitor
from .speed import SpeedMonitor
from .stability import StabilityMonitor
from .tank import TankMonitor


class StateRow(NamedTuple):
    """One second of a voyage, as the log's `states` has it. None is unknown."""

    utc: float
    stability: str
    clearance: str
    roll: str
    heel_deg: float | None
    list_deg: float | None
    roll_amplitude_deg: float | None
    roll_period_s: float | None
    speed_kn: float | None
    draft_m: float | None
    trim_m: float | None
    displacement_t: float | None
    gm_m: float | None
    gz_m: float | None
    roll_gm_m: float | None
    depth_m: float | None
    squat_m: float | None
    clearance_m: float | None
    virtual_margin_m: float | None
    freeboard_m: float | None
    tank_angle_deg: float | None
    resistance_kN: float | None
    effective_power_kW: float | None
    latitude_deg: float | None
    longitude_deg: float | None


class Lineup:
    def __init__(self, bridge: Bridge) -> None:
        ship, self._bridge = bridge.ship, bridge
        motion = self.motion = MotionMonitor(bridge)
        speed = self.speed = SpeedMonitor(bridge)
        self.floating = self.dock = self.stability = self.roll_gm = self.seaway = None
        self.clearance = self.tank = self.resistance = None
        if ship.has_form:
            floating = self.floating = FloatingMonitor(bridge, speed)
            if ship.dock:
                self.dock = DockMonitor(bridge, ship.dock, floating, motion)
            else:
                stability = self.stability = StabilityMonitor(bridge, floating, motion)
                roll_gm = self.roll_gm = RollGmMonitor(bridge, motion, stability)
                seaway = self.seaway = SeawayMonitor(bridge, motion, speed, stability, roll_gm)
                clearance = self.clearance = ClearanceMonitor(bridge, floating, speed, motion)
                self.resistance = ResistanceMonitor(bridge, speed, floating, clearance, seaway)
                self.tank = TankMonitor(bridge, motion, stability) if ship.file.roll_tank else None
        ordered = (
            *(motion, speed, self.floating, self.dock, self.stability, self.roll_gm, self.seaway),
            *(self.clearance, self.resistance, self.tank, SensorMonitor(bridge)),
        )
        self.monitors: list[Monitor] = [monitor for monitor in ordered if monitor]

    def status(self) -> tuple[str, str, str]:
        """Stability, clearance and roll: a priority, pending, unknown, doubtful or normal."""
        stability = clearance = roll = "unknown"
        if self.stability and self.stability.result:
            stability = "doubtful" if self.stability.doubts(self.stability.result) else "normal"
        elif self.dock and self.dock.result and self.dock.result.lift:
            stability = "doubtful" if self.dock.doubts(self.dock.result) else "normal"
        if self.clearance and self.clearance.result:
            clearance = "doubtful" if self.clearance.result.doubts else "normal"
        if motion := self.motion.result:
            met = self.seaway and self.seaway.result
            blind = self.seaway is not None and (met is None or self.seaway.doubts(met))
            roll = "doubtful" if motion.doubtful or blind or not motion.settled else "normal"
        troubles = self._bridge.board.troubles()
        if not troubles:
            return stability, clearance, roll
        get = troubles.get
        return get("stability", stability), get("clearance", clearance), get("roll", roll)

    def state_row(self) -> StateRow:
        motion, way = self.motion.result, self.speed.result
        floating = self.floating and self.floating.result
        assessed = self.stability and self.stability.result
        docking = self.dock and self.dock.result
        estimate = self.roll_gm and self.roll_gm.result
        cleared = self.clearance and self.clearance.result
        fluid = self.tank and self.tank.result
        force = self.resistance and self.resistance.result
        value = self._bridge.instruments.value
        latitude, longitude = value(Q.LATITUDE), value(Q.LONGITUDE)
        heel = docking.heel if docking else motion and motion.heel
        return StateRow(
            self._bridge.utc,
            *self.status(),
            heel and heel / DEGREE,
            motion and motion.list / DEGREE,
            motion and motion.amplitude / DEGREE,
            motion and motion.period,
            way and way.speed / KNOT,
            floating and floating.drafts.mean,
            floating and floating.drafts.trim,
            floating and floating.afloat and floating.afloat.displacement_t,
            assessed.stability.gm if assessed else docking and docking.lift and docking.lift.gm,
            self.stability and self.stability.righting_lever(),
            estimate.gm if estimate and estimate.certain else None,
            cleared and cleared.passage.channel.depth,
            cleared and cleared.budget.squat,
            cleared and cleared.budget.clearance,
            cleared and cleared.budget.virtual_margin,
            docking and docking.freeboard,
            fluid and fluid.angle and fluid.angle / DEGREE,
            force and force.total / 1000,
            force and force.effective_power / 1000,
            latitude and latitude / DEGREE,
            longitude and longitude / DEGREE,
        )
