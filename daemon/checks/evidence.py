"""All the checks, in the order in which they feed one another. Monitors see only this."""

from ...config.quantities import Quantity
from ...config.ship import Ship
from ...physics.constants import KNOT
from ..alerts import Priority
from ..entries import Entries
from ..instruments import Instruments
from ..witnesses import Witnesses, witness
from .base import Check, Doubt, Inquiry
from .condition import ConditionCheck
from .devices import DeviceCheck
from .dock_heel import DockHeelCheck
from .drafts import DraftCheck
from .on_route import RouteCheck
from .sinkage import SinkageCheck
from .soundings import SoundingCheck
from .speed_log import SpeedCheck
from .stale_loading import LoadingCheck
from .stale_sea import SeaCheck
from .stale_waterway import WaterwayCheck
from .tanks import TankCheck
from .turn import TurnCheck
from .unconfirmed_lift import LiftCheck
from .under_way import Way


class Evidence:
    """`doubts` are this cycle's. `instruments` is for telling of their health, and no more."""

    def __init__(self, ship: Ship, instruments: Instruments, entries: Entries) -> None:
        self.doubts: list[Doubt] = []
        self.instruments = instruments
        inquiry = Inquiry(ship, instruments, entries, self.doubts)
        way = self.way = Way(ship.file.sensors.greatest_current_kn * KNOT)
        devices = self.devices = DeviceCheck(inquiry, way)
        speed = self.speed = SpeedCheck(inquiry, devices, way)
        tanks = TankCheck(inquiry, devices, way) if ship.file.lightship else None
        condition = self.condition = ConditionCheck(inquiry, tanks, way)
        drafts = self.drafts = DraftCheck(inquiry, devices, speed, way, condition)
        soundings = self.soundings = SoundingCheck(inquiry, devices, speed, way, drafts)
        route = self.route = RouteCheck(inquiry, devices, speed, way, drafts)
        self.turn = TurnCheck(inquiry, devices)
        self.sinkage = SinkageCheck(inquiry, drafts, speed, soundings, route)
        self.loading = LoadingCheck(inquiry, way, drafts, condition)
        self.waterway = WaterwayCheck(inquiry, way, speed, drafts, soundings, route)
        self.dock_heel = DockHeelCheck(inquiry, devices, drafts)
        self.checks: list[Check] = [devices, speed, *([tanks, condition] if tanks else [])]
        self.checks += [
            drafts,
            soundings,
            *([route] if ship.has_form and not ship.dock else []),
            self.sinkage,
        ]
        if ship.dock:
            self.checks += [self.dock_heel, LiftCheck(inquiry, drafts)]
        else:
            self.checks += [self.turn, self.loading, self.waterway, SeaCheck(inquiry)]

    def value(self, quantity: Quantity) -> float | None:
        return self.devices.value(quantity)

    def reasons(self, *subjects: str) -> list[str]:
        """Why these sensors and entries are doubted, for whatever is worked out from them."""
        if not self.doubts:
            return []
        return [d.reason for subject in subjects for d in self.doubts if d.subject == subject]

    def sounds_for(self, subject: str) -> bool:
        return any(d.subject == subject and d.priority is Priority.WARNING for d in self.doubts)

    def why_missing(self, subject: str) -> str:
        return "; ".join(self.reasons(subject)) or f"no {subject}"

    def working(self) -> Witnesses:
        groups = (*self.devices.rivals.values(), self.soundings.rivals)
        devices = (witness(channel) for group in groups for channel in group.present)
        water = self.waterway.result
        return self.dock_heel.working.union(devices, water.witnesses if water else ())

    def confirm(self, subject: str) -> None:
        for check in self.checks:
            check.confirm(subject)
