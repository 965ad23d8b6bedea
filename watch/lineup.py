"""Every monitor, in the order in which they feed one another, and those that one ship gets."""

from typing import Any

from .alerts.doubts import DoubtMonitor
from .alerts.outputs import OutputMonitor
from .columns import StateRow
from .depth.clearance import ClearanceMonitor
from .dock.dock import DockMonitor
from .dock.lift import LiftMonitor
from .dock.lift_plan import LiftPlanMonitor
from .instruments.sensors import SensorMonitor
from .loading.condition_monitor import ConditionMonitor
from .loading.draft_survey import DraftSurveyMonitor
from .loading.filling import FillingMonitor
from .monitor import Bridge, Kind, Monitor
from .passage.charted_depth import ChartedDepthMonitor
from .passage.logged_position import PositionMonitor
from .passage.passage import PassageMonitor
from .roll.motion import MotionMonitor
from .roll.roll_gm import RollGmMonitor
from .roll.roll_tank import TankMonitor
from .roll.roll_test import RollTestMonitor
from .roll.seaway import SeawayMonitor
from .roll.turn_heel import TurnMonitor
from .speed.headway import SpeedMonitor
from .speed.power import PowerMonitor
from .speed.propulsion import PropulsionMonitor
from .speed.resistance import ResistanceMonitor
from .stability.floating import FloatingMonitor
from .stability.incline import InclineMonitor
from .stability.stability import StabilityMonitor
from .work.deck_edge import DeckEdgeMonitor
from .work.work import WorkMonitor

MONITORS: tuple[type[Monitor[Any]], ...] = (
    MotionMonitor,
    SpeedMonitor,
    FloatingMonitor,
    DockMonitor,
    StabilityMonitor,
    RollGmMonitor,
    SeawayMonitor,
    ClearanceMonitor,
    ResistanceMonitor,
    TankMonitor,
    SensorMonitor,
    TurnMonitor,
    PositionMonitor,
    DoubtMonitor,
    OutputMonitor,
    ConditionMonitor,
    FillingMonitor,
    ChartedDepthMonitor,
    PassageMonitor,
    DeckEdgeMonitor,
    WorkMonitor,
    InclineMonitor,
    RollTestMonitor,
    DraftSurveyMonitor,
    LiftPlanMonitor,
    LiftMonitor,
    PropulsionMonitor,
    PowerMonitor,
)
COLUMNS = {column.name: column for monitor in MONITORS for column in monitor.columns}
AREAS = ("stability", "clearance", "roll")
STATUSES = ("normal", "doubtful", "unknown", "pending", "caution", "warning", "alarm")  # worst last


class Lineup:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        for kind in MONITORS:
            if kind.fits(bridge.ship):
                bridge.monitors[kind] = kind(bridge)
        self.monitors: list[Monitor[Any]] = list(bridge.monitors.values())
        self._by_area = {area: [m for m in self.monitors if m.area == area] for area in AREAS}

    def find(self, kind: type[Kind]) -> Kind:
        return self._bridge.find(kind)

    def status(self) -> dict[str, str]:
        """For each area: a priority, pending, unknown, doubtful or normal."""
        troubles = self._bridge.board.troubles()
        return {area: troubles.get(area) or self.quiet_status(area) for area in AREAS}

    def quiet_status(self, area: str) -> str:
        """What it would be with no alert."""
        lost = self._bridge.evidence.losses.result or ()
        return "unknown" if area in lost else _worst(self._by_area[area])

    def not_judged(self) -> dict[str, list[str]]:
        """For each area, what its status does not answer for."""
        return {
            area: [label for monitor in some for label in monitor.not_judged()]
            for area, some in self._by_area.items()
        }

    def state_row(self) -> StateRow:
        row: StateRow = {"utc": self._bridge.utc, **self.status()}
        for monitor in self.monitors:
            if monitor.result is not None:
                row |= monitor.logged(monitor.result)
        return row


def _worst(monitors: list[Monitor[Any]]) -> str:
    if len(monitors) == 1:
        return monitors[0].status()
    return max([monitor.status() for monitor in monitors] or ["unknown"], key=STATUSES.index)
