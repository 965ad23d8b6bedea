"""The ship file's inputs and outputs."""

import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, Field, field_validator, model_validator

from .figures import Allowance, Id
from .quantities import ENGINE_UNITS, ENGINES, Quantity, units_of
from .settings import Name, Section

Port = Annotated[int, Field(ge=1, le=65535)]
QuantityName = Annotated[Quantity, Field(strict=False)]
Group = Annotated[str, Field(pattern=r"^2(2[4-9]|3\d)(\.\d{1,3}){3}$")]
Gateway = Literal["ngt1", "ikonvert"]
Reads = Literal[
    "sounding_m", "ullage_m", "volume_m3", "percent_of_volume", "percent_of_height", "pressure_kpa"
]
FLUIDS = ("fuel", "water", "gray_water", "live_well", "oil", "black_water", "gasoline", "other")
SECRETS = ("password", "token")


def _topic_filter(topic: str) -> str:
    levels = topic.split("/")
    mixed = any(len(level) > 1 and set(level) & set("#+") for level in levels)
    if not topic or mixed or "#" in levels[:-1]:
        raise ValueError(f"{topic!r} is not an MQTT topic. Use + for a whole level, # only last.")
    return topic


Topic = Annotated[str, AfterValidator(_topic_filter)]


class Calibrated(Section):
    """A quantity in its outside unit is (raw × scale − zero), negated if `invert`.

    A gauge names its `tank` and what it `reads`, in place of a quantity.
    An engine's reading may name its `engine`, and another `unit`.
    """

    quantity: QuantityName
    scale: float = 1.0
    zero: float = 0.0
    invert: bool = False
    tank: Id | None = None
    reads: Reads | None = None
    sensor_height_m: Allowance = 0.0
    engine: Id | None = None
    unit: Name | None = None

    @property
    def of_engine(self) -> bool:
        return self.quantity in ENGINES

    @field_validator("unit")
    @classmethod
    def _plain_unit(cls, unit: str | None) -> str | None:
        plain = (unit or "").replace("³", "3").lower()
        return next((known for known in ENGINE_UNITS if known.lower() == plain), unit)

    @model_validator(mode="before")
    @classmethod
    def _tank_gives_quantity(cls, data: Any) -> Any:
        return (
            {"quantity": "tank_level"} | data if isinstance(data, dict) and "tank" in data else data
        )

    @model_validator(mode="after")
    def _whole_gauge(self) -> Self:
        if len({self.quantity is Quantity.TANK_LEVEL, bool(self.tank), bool(self.reads)}) > 1:
            choices = ", ".join(get_args(Reads))
            raise ValueError(
                f"a gauge has a tank and reads, and no quantity. It reads one of {choices}."
            )
        if self.sensor_height_m and self.reads not in ("sounding_m", "pressure_kpa"):
            raise ValueError("sensor_height_m is for a sounding or a pressure. Remove it.")
        return self

    @model_validator(mode="after")
    def _unit_fits(self) -> Self:
        units = units_of(self.quantity)
        if (self.engine and not self.of_engine) or (self.unit and not units):
            raise ValueError("engine and unit are for power, fuel flow and rpm. Remove them.")
        if self.unit and self.unit not in units:
            raise ValueError(
                f"{self.unit!r} is not a unit of {self.quantity}. Use one of {', '.join(units)}."
            )
        return self


class Mapping(Calibrated):
    """Where a quantity is found. With no place, it calibrates the standard sentences."""

    xdr: Name | None = None
    sentence: Name | None = None
    field: Annotated[int, Field(ge=1)] | None = None
    topic: Annotated[str, Field(pattern=r"^[^#+]+$")] | None = None
    json_field: Name | None = None
    ignore_unit: bool = False
    signalk: Annotated[str, Field(pattern=r"^[\w-]+(\.[\w-]+){1,7}$")] | None = None
    n2k: Annotated[str, Field(pattern=r"^[a-z_]+\.\d{1,2}$")] | None = None

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        places = self.xdr, self.sentence, self.topic, self.signalk, self.n2k
        if sum(place is not None for place in places) > 1:
            raise ValueError("this names several places. Keep one of xdr, sentence and topic.")
        if self.of_engine and (self.n2k or not any(places)):
            raise ValueError(
                "the engine's reading has no place. Give one of xdr, sentence, topic and signalk."
            )
        if self.tank and self.signalk and not re.fullmatch(r"tanks(\.[\w-]+){3}", self.signalk):
            raise ValueError("this is no tank's path. Write it as tanks.fuel.0.currentLevel.")
        if not (self.tank or self.of_engine) and (self.signalk or self.n2k):
            raise ValueError("signalk and n2k are for a tank or an engine. Add tank and reads.")
        if self.tank and (self.sentence or not any(places)):
            raise ValueError("the gauge has no place. Give one of xdr, topic, signalk and n2k.")
        if self.n2k and self.n2k.partition(".")[0] not in FLUIDS:
            raise ValueError(
                f"{self.n2k!r} names no fluid. Start it with one of {', '.join(FLUIDS)}."
            )
        if (self.sentence is None) != (self.field is None):
            raise ValueError("sentence and field go together. Give both; fields count from 1.")
        if self.json_field and not self.topic:
            raise ValueError("json_field needs a topic. Add the topic that carries the JSON.")
        return self


class Register(Calibrated):
    address: Annotated[int, Field(ge=0, le=65535)]
    table: Literal["holding", "input"] = "holding"
    type: Literal["int16", "uint16", "int32", "uint32", "float32"] = "uint16"
    word_order: Literal["big", "little"] = "big"
    fault_below: float | None = None
    fault_above: float | None = None

    @property
    def label(self) -> str:
        return f"{self.table}/{self.address}"

    @property
    def words(self) -> int:
        return 1 if self.type.endswith("16") else 2


class Source(Section):
    """What every input has."""

    name: Annotated[str, Field(pattern=r"^[^@]", max_length=80)] | None = None
    preference: int = 0
    checksum: Literal["required", "optional"] = "required"
    reopen_after_s: Annotated[float, Field(ge=1)] = 60.0
    timeout_s: Annotated[float, Field(ge=1, le=3600)] | None = None
    signalk_context: str = "vessels.self"
    mxpgn_reversed: bool = False
    map: list[Mapping] = []

    @property
    def signalk_tanks(self) -> list[str]:
        return [m.signalk for m in self.map if m.signalk and m.tank]


class SerialSettings(Section):
    baud: Annotated[int, Field(ge=300, le=4_000_000)] = 4800
    parity: Literal["N", "E", "O"] = "N"
    data_bits: Literal[7, 8] = 8
    stop_bits: Literal[1, 2] = 1


class SerialLink(SerialSettings):
    kind: Literal["serial"]
    port: str


class TcpLink(Section):
    kind: Literal["tcp"]
    host: str = "127.0.0.1"
    port: Port


class MqttLink(Section):
    kind: Literal["mqtt"]
    host: str = "127.0.0.1"
    port: Port = 1883
    username: str | None = None
    password: str | None = None
    password_file: str | None = None
    tls: bool = False
    ca_file: str | None = None
    cert_file: str | None = None
    key_file: str | None = None
    keepalive_s: Annotated[int, Field(ge=1, le=600)] = 5


class SignalKLink(Section):
    kind: Literal["signalk"]
    host: str = "127.0.0.1"
    port: Port = 3000
    token: str | None = None
    token_file: str | None = None
    tls: bool = False
    ca_file: str | None = None


class SerialInput(SerialLink, Source):
    gateway: Gateway | None = None


class TcpInput(TcpLink, Source):
    gateway: Gateway | None = None


class SignalKInput(SignalKLink, Source):
    pass


class CanInput(Source):
    kind: Literal["can"]
    interface: Name = "socketcan"
    channel: Name = "can0"


class UdpInput(Source):
    kind: Literal["udp"]
    host: str = "0.0.0.0"
    port: Port
    group: Group | None = None


class MqttInput(MqttLink, Source):
    topics: list[Topic] = []

    @property
    def subscriptions(self) -> list[str]:
        return list(dict.fromkeys(self.topics + [m.topic for m in self.map if m.topic]))

    @model_validator(mode="after")
    def _has_topics(self) -> Self:
        if not self.subscriptions:
            raise ValueError('no topic is named. Add topics = ["nmea/#"], or an [[input.map]].')
        return self


class ModbusInput(SerialSettings, Source):
    kind: Literal["modbus"]
    host: str | None = None
    port: Port | str = 502
    device_id: Annotated[int, Field(ge=0, le=255)] = 1
    interval_s: Annotated[float, Field(ge=0.05, le=30)] = 1.0
    reply_timeout_s: Annotated[float, Field(ge=0.05, le=10)] = 1.0
    registers: Annotated[list[Register], Field(min_length=1)]

    @model_validator(mode="after")
    def _tcp_or_rtu(self) -> Self:
        if (self.host is None) != isinstance(self.port, str):
            raise ValueError("this is neither TCP nor RTU. Give a host, or a serial port's path.")
        return self


class SimulatorInput(Source):
    kind: Literal["simulator"]
    scenario: str = "voyage"


class Recording(Source):
    """A log file that is being replayed. Only `replay` makes these."""

    kind: Literal["recording"] = "recording"


class SerialOutput(SerialLink):
    pass


class TcpOutput(TcpLink):
    listen: bool = False


class UdpOutput(Section):
    kind: Literal["udp"]
    host: str = "127.0.0.1"
    port: Port
    listen_host: str = "127.0.0.1"
    listen_port: Port | None = None
    listen_group: Group | None = None
    interface: Annotated[str, Field(pattern=r"^\d{1,3}(\.\d{1,3}){3}$")] | None = None
    iec_450_source: Annotated[str, Field(pattern=r"^[A-Z][A-Z0-9]\d{4}$")] | None = None


class MqttOutput(MqttLink):
    prefix: Annotated[str, Field(pattern=r"^[^#+$]+$")] = "keelwatch"
    commands: bool = False
    signalk_topic: Annotated[str, Field(pattern=r"^[^#+$]+$")] | None = None


class SignalKOutput(SignalKLink):
    pass


class OutboxOutput(Section):
    kind: Literal["outbox"]
    folder: Annotated[str, Field(min_length=1, max_length=1000)] = "outbox"
    every_s: Annotated[int, Field(ge=1, le=604_800)] = 3600
    seconds: bool = False
    keep_mb: Annotated[float, Field(ge=0.01, le=1e6)] = 100.0


LiveInput = SerialInput | TcpInput | UdpInput | MqttInput | ModbusInput | SignalKInput | CanInput
Input = LiveInput | SimulatorInput | Recording
Output = SerialOutput | TcpOutput | UdpOutput | MqttOutput | SignalKOutput | OutboxOutput


def gauges_of(link: Source) -> list[Calibrated]:
    registers = link.registers if isinstance(link, ModbusInput) else []
    return [each for each in (*link.map, *registers) if each.tank]


def engine_mappings_of(link: Source) -> list[Calibrated]:
    registers = link.registers if isinstance(link, ModbusInput) else []
    return [each for each in (*link.map, *registers) if each.of_engine]


def is_only_for_engines(link: Source) -> bool:
    """Whether the ship file shows that it carries nothing else."""
    if isinstance(link, ModbusInput):
        return all(register.of_engine for register in link.registers)
    return isinstance(link, MqttInput) and not link.topics and all(m.of_engine for m in link.map)


def address_of(link: Input | Output) -> str:
    """A link in a few words, for its default name and for messages."""
    if isinstance(link, SimulatorInput | Recording | OutboxOutput):
        return link.kind
    if isinstance(link, CanInput):
        return link.channel
    if isinstance(link, SerialLink) or isinstance(link.port, str):
        return str(link.port)
    return f"{link.kind}://{link.host}:{link.port}"


def input_names(inputs: Sequence[Input]) -> list[str]:
    """Modbus units that share an address, and have no names, are told apart by their numbers."""
    names = [link.name or address_of(link) for link in inputs]
    return [
        f"{name} unit {link.device_id}"
        if isinstance(link, ModbusInput) and not link.name and names.count(name) > 1
        else name
        for name, link in zip(names, inputs, strict=True)
    ]


def unfit_for_rtu(links: Sequence[Input]) -> Iterator[str]:
    for link in links:
        if isinstance(link, ModbusInput) and link.host is None:
            if link.device_id == 0:
                yield f"on {link.port}, unit 0 is a broadcast, and none answers. Set its device_id."
            if link.data_bits != 8:
                yield f"on {link.port}, Modbus RTU needs 8 data bits. Set data_bits = 8."


def port_clashes(links: Sequence[Input | Output]) -> Iterator[str]:
    """Only Modbus units with the same serial settings can share a port."""
    ports: dict[str, SerialSettings] = {}
    for link in links:
        if not isinstance(link, SerialLink | ModbusInput) or not isinstance(link.port, str):
            continue
        first = ports.setdefault(link.port, link)
        if first is link:
            continue
        if not (isinstance(first, ModbusInput) and isinstance(link, ModbusInput)):
            yield f"{link.port} is named twice, but can be opened only once. Use another port."
        elif any(getattr(first, key) != getattr(link, key) for key in SerialSettings.model_fields):
            yield f"the units on {link.port} differ in baud, parity or bits. Give all the same."
