"""All the checks, in the order in which they feed one another. Monitors see only this."""

from ..config.quantities import Quantity
from ..physics.constants import KNOT
from ..ship.quality import Quality
from ..ship.ship import Ship
from .alerts.alert import Priority
from .alerts.board import Board
from .check import Check, CheckContext, Doubt
from .depth.soundings import SoundingCheck
from .depth.stale_waterway import WaterwayCheck
from .dock.heel import DockHeelCheck
from .dock.unconfirmed_lift import LiftCheck
from .entries.entries import Entries
from .entries.loss_check import LossCheck
from .instruments.channel import SensorChannel
from .instruments.devices import DeviceCheck
from .instruments.instruments import Instruments, key_of
from .loading.condition_check import ConditionCheck
from .loading.tanks import TankCheck
from .passage.on_route import RouteCheck
from .passage.position import PositionCheck
from .passage.time_of_day import TimeCheck
from .roll.rate_of_turn import TurnCheck
from .roll.stale_sea import SeaCheck
from .speed.engines import EngineCheck
from .speed.speed_log import SpeedCheck
from .speed.under_way import Way
from .stability.drafts import DraftCheck
from .stability.sinkage import SinkageCheck
from .stability.stale_loading import LoadingCheck
from .witnesses import BY_QUANTITY, NONE, Witnesses, witness


class Evidence:
    """`doubts` are this cycle's. `instruments` is for telling of their health, and no more."""

    def __init__(
        self, ship: Ship, instruments: Instruments, entries: Entries, board: Board
    ) -> None:
        self.doubts: list[Doubt] = []
        self.instruments, self._board = instruments, board
        context = CheckContext(ship, instruments, entries, self.doubts, board.stands)
        way = self.way = Way(ship.file.sensors.greatest_current_kn * KNOT)
        devices = self.devices = DeviceCheck(context, way)
        speed = self.speed = SpeedCheck(context, devices, way)
        tanks = TankCheck(context, devices, way) if ship.file.lightship else None
        condition = self.condition = ConditionCheck(context, tanks, way)
        drafts = self.drafts = DraftCheck(context, devices, speed, way, condition)
        soundings = self.soundings = SoundingCheck(context, devices, way, drafts)
        position = self.position = PositionCheck(context, devices, speed, way)
        clock = self.clock = TimeCheck(context, devices, way)
        route = self.route = RouteCheck(context, position, clock, speed, way, drafts)
        self.turn = TurnCheck(context, devices)
        self.sinkage = SinkageCheck(context, drafts, speed, soundings, route)
        self.loading = LoadingCheck(context, way, drafts, condition)
        self.waterway = WaterwayCheck(context, way, speed, drafts, soundings, route)
        self.dock_heel = DockHeelCheck(context, devices, drafts)
        self.docked_ship = LiftCheck(context, drafts)
        self.checks: list[Check] = [devices, speed, *([tanks, condition] if tanks else [])]
        self.checks += [
            drafts,
            soundings,
            position,
            clock,
            *([route] if ship.has_form and not ship.dock else []),
            self.sinkage,
        ]
        if ship.dock:
            self.checks += [self.dock_heel, self.docked_ship]
        else:
            self.checks += [self.turn, self.loading, self.waterway, SeaCheck(context)]
        self.engines = EngineCheck(context, devices, way)
        self.checks += [self.engines] if ship.file.engines else []
        self.losses = LossCheck(context, drafts)
        self.checks.append(self.losses)

    def value(self, quantity: Quantity) -> float | None:
        return self.devices.value(quantity)

    def reasons(self, *subjects: str) -> list[str]:
        """Why these sensors and entries are doubted, for whatever is worked out from them."""
        if not self.doubts:
            return []
        tainting = [doubt for doubt in self.doubts if doubt.quality is not Quality.GOOD]
        if self.losses.result:
            subjects = (*subjects, "devices", *["passage"] * ("waterway" in subjects))
        return [d.reason for subject in subjects for d in tainting if d.subject == subject]

    def sounds_for(self, subject: str) -> bool:
        return any(d.subject == subject and d.priority is Priority.WARNING for d in self.doubts)

    def why_missing(self, subject: str) -> str:
        return "; ".join(self.reasons(subject)) or f"no {subject}"

    def working(self) -> Witnesses:
        groups = (*self.devices.choice.values(), self.soundings.choice)
        devices = (witness(channel) for group in groups for channel in group.present)
        water = self.waterway.result
        return self.dock_heel.working.union(devices, water.witnesses if water else ())

    def needed(self) -> list[SensorChannel]:
        """The channels that a doubt or a standing alert rests on."""
        needed, rests_on = set().union(*(c.needs() for c in self.checks)), self._board.witnesses()
        for quantity, channels in self.instruments.channels.items() if rests_on else ():
            needed.update(channel for channel in channels if witness(channel) in rests_on)
            if rests_on & BY_QUANTITY.get(quantity, NONE):
                needed.add(max(channels, key=lambda channel: channel.time))
        return sorted(needed, key=key_of)

    def forget_dead(self) -> None:
        needed = set(self.needed())
        for channel in self.instruments.forget_dead(needed.__contains__):
            for check in self.checks:
                check.forget(channel)

    def confirm(self, subject: str) -> None:
        for check in self.checks:
            check.confirm(subject)
