"""Power, fuel flow and rpm, as far as they can be believed. Each is of all the engines together."""

from dataclasses import dataclass

from ...config.engines import Engine, in_mapping
from ...config.quantities import ENGINES, Q, Quantity
from ...drivers.codecs.engines import engine_name_in
from ...physics.constants import KNOT
from ..check import Check, CheckContext
from ..instruments.channel import SensorChannel
from ..instruments.devices import DeviceCheck
from .under_way import Way

POWER, FUEL, RPM = "power", "fuel flow", "rpm"
_GIVEN_BY = {POWER: (Q.POWER,), FUEL: (Q.FUEL_FLOW, Q.FUEL_VOLUME), RPM: (Q.RPM,)}
_TURNING = 5 / 60  # revolutions a second
_ASTERN_PITCH = -2.0  # % of the greatest
_ZERO_DRIFT = 0.02  # of the greatest power seen; a torque meter at rest reads a little either way
_APART, _APART_FOR = 0.15, 30.0  # share, and s; two routes lag differently
_FROZEN_AFTER = 600.0  # s; a governor may hold a reading for long, so the speed must change too
_OTHER_SPEED, _LEAST_CHANGE = 0.2, 1.5 * KNOT
_DRIVEN = 3 * KNOT


@dataclass(frozen=True, slots=True)
class Propulsion:
    """In W, kg/s and revolutions a second, none of them negative. None is not known or not good."""

    power: float | None
    fuel: float | None
    rpm: float | None  # the mean of those that turn
    astern: bool  # any one of them
    stopped: tuple[str, ...]  # those that stand while others turn
    reasons: tuple[str, ...]  # why a figure that has been heard is None


class EngineCheck(Check[Propulsion]):
    """It raises no alert: an engine that is switched off falls silent, and that is no fault."""

    name = "engines"
    subjects = ()

    def __init__(self, context: CheckContext, devices: DeviceCheck, way: Way) -> None:
        super().__init__(context)
        self._devices, self._way = devices, way
        self.engines = context.ship.file.engines
        self._owners = {name: engine for engine in self.engines for name in engine.names}
        if len(self.engines) == 1:
            self._owners[in_mapping(None)] = self.engines[0]
        self._in_use: set[SensorChannel] = set()
        self._heard: set[str] = set()
        self._agreed_at: dict[tuple[str, str], float] = {}
        self._speed_at_change: dict[SensorChannel, tuple[float, float]] = {}
        self._greatest_power = 0.0

    def owner(self, channel: SensorChannel) -> Engine | None:
        return self._owners.get(engine_name_in(channel.sender))

    def others(self) -> list[str]:
        """Engines that are heard and not listed, as a generator is."""
        channels = (c for quantity in ENGINES for c in self._devices.usable(quantity))
        return sorted({engine_name_in(c.sender) for c in channels if not self.owner(c)})

    def assess(self, now: float) -> Propulsion:
        self._in_use, reasons = set(), []
        rpm, power, fuel = (self._of_each(what, now, reasons) for what in (RPM, POWER, FUEL))
        turning = {id: value for id, value in rpm.items() if abs(value) > _TURNING}
        for what, values in ((POWER, power), (FUEL, fuel)) if self._is_driven() else ():
            # Engines that have no such sensor send zero.
            for id in [id for id in turning if values.get(id) == 0]:
                reasons.append(f"{self._named(what, id)} is zero while the engine turns")
                del values[id]
        self._greatest_power = max([self._greatest_power, *power.values()])
        astern = (
            any(value < 0 for value in turning.values())
            or any(value < -_ZERO_DRIFT * self._greatest_power for value in power.values())
            or any(map(self._is_set_astern, self.engines))
        )
        mean_rpm = sum(map(abs, turning.values())) / max(len(turning), 1)
        return Propulsion(
            self._sum(power),
            self._sum({id: max(value, 0.0) for id, value in fuel.items()}),
            mean_rpm if len(rpm) == len(self.engines) else None,
            astern,
            tuple(id for id in rpm if turning and id not in turning),
            tuple(reasons),
        )

    def _sum(self, values: dict[str, float]) -> float | None:
        return sum(map(abs, values.values())) if len(values) == len(self.engines) else None

    def _is_driven(self) -> bool:
        return self._way.likely_speed > _DRIVEN

    def _named(self, what: str, id: str) -> str:
        return f"the {what} of engine {id}" if len(self.engines) > 1 else f"the engine's {what}"

    def _channels(self, engine: Engine, *quantities: Quantity) -> list[SensorChannel]:
        """Those of the highest rank, and among them the ones that do not doubt themselves."""
        usable, rank = self._devices.usable, self._devices.roster.rank
        own = [c for quantity in quantities for c in usable(quantity) if self.owner(c) is engine]
        own = [channel for channel in own if not channel.doubtful] or own
        return [channel for channel in own if rank(channel) == max(map(rank, own))]

    def _is_set_astern(self, engine: Engine) -> bool:
        return any(
            (channel.value or 0.0) < limit
            for quantity, limit in ((Q.PROPELLER_PITCH, _ASTERN_PITCH), (Q.GEAR, 0))
            for channel in self._channels(engine, quantity)
        )

    def uses(self, channel: SensorChannel) -> bool:
        is_setting = channel.quantity in (Q.PROPELLER_PITCH, Q.GEAR)
        return channel in self._in_use or (is_setting and self.owner(channel) is not None)

    def _of_each(self, what: str, now: float, reasons: list[str]) -> dict[str, float]:
        """By engine, for those whose reading is good."""
        values = {}
        routes = [(engine, self._channels(engine, *_GIVEN_BY[what])) for engine in self.engines]
        if any(channels for _, channels in routes):
            self._heard.add(what)
        for engine, channels in routes if what in self._heard else ():
            if fault := self._fault(what, engine, channels, now):
                reasons.append(f"{self._named(what, engine.id)} {fault}")
            else:
                values[engine.id] = _value(engine, channels[0])
                self._in_use.add(channels[0])
        return values

    def _fault(self, what: str, engine: Engine, channels: list[SensorChannel], now: float) -> str:
        key = what, engine.id
        values = [abs(_value(engine, channel)) for channel in channels]
        # An engine and its shaft turn at different rates, so rpm is not compared.
        if what == RPM or not values or min(values) >= (1 - _APART) * max(values):
            self._agreed_at[key] = now
        if not channels:
            return "is not heard"
        if channels[0].doubtful:
            return "is in doubt: check its unit and its source"
        if now - self._agreed_at.setdefault(key, now) > _APART_FOR:
            return f"differs between {' and '.join(str(c.device) for c in channels)}"
        # A propeller with controllable pitch keeps one rpm at every speed.
        return "seems frozen" if what != RPM and self._is_frozen(channels[0], now) else ""

    def _is_frozen(self, channel: SensorChannel, now: float) -> bool:
        speed = self._way.likely_speed
        changed_at, then = self._speed_at_change.get(channel, (None, speed))
        # The ship takes minutes to answer a new setting.
        if changed_at != channel.changed_at or now - channel.changed_at < _FROZEN_AFTER:
            self._speed_at_change[channel] = channel.changed_at, speed
            return False
        return bool(channel.value) and abs(speed - then) > max(_OTHER_SPEED * then, _LEAST_CHANGE)

    def forget(self, channel: SensorChannel) -> None:
        self._speed_at_change.pop(channel, None)


def _value(engine: Engine, channel: SensorChannel) -> float:
    value = channel.value or 0.0
    if channel.quantity is Q.FUEL_VOLUME:
        return value * engine.fuel_density_t_m3 * 1000
    return -value if channel.quantity is Q.RPM and engine.ahead_is_negative else value
