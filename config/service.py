"""The ship file's sections for the service: its alerts, sensors, log and display."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from .figures import (
    Allowance,
    Position,
    Positive,
    Seconds,
)
from .links import QuantityName
from .settings import Name, Section


class AlertTuning(Section):
    delay_s: Seconds | None = None
    clear_delay_s: Seconds | None = None
    enabled: bool = True


class DeviceUse(Section):
    """Whether a device is used. With no `input` or `quantity`, it is meant for all of them."""

    device: Annotated[str, Field(min_length=1, max_length=300)]
    input: Annotated[str, Field(min_length=1, max_length=300)] | None = None
    quantity: QuantityName | None = None
    use: Literal["chosen", "aside", "auto"]


class Sensors(Section):
    expected: list[Literal["heel", "speed", "depth", "draft"]] = []
    timeout_s: Annotated[float, Field(ge=1, le=600)] = 5.0
    sounder_above_keel_m: Allowance | None = None
    false_echo_s: Annotated[float, Field(ge=0, le=60)] = 30.0
    sounder_x_m: Position | None = None
    draft_fwd_x_m: Position | None = None
    draft_aft_x_m: Position = 0.0
    hold_drafts_above_kn: Allowance = 1.0
    greatest_current_kn: Annotated[float, Field(ge=1, le=30)] = 4.0
    tank_mean_s: Annotated[float, Field(ge=1, le=900)] = 60.0
    devices: list[DeviceUse] = []


class Log(Section):
    path: str = "voyage.db"
    keep_days: Positive = 365.0
    keep_mb: Annotated[float, Field(ge=1, le=1e8)] = 10_000.0


def split_address(address: str) -> tuple[str, int]:
    host, _, port = address.rpartition(":")
    if not host or not port.isdecimal() or int(port) > 65535:
        raise ValueError(f"{address!r} is not an address. Write host:port, as in 127.0.0.1:8470.")
    return host.strip("[]"), int(port)


class Display(Section):
    enabled: bool = True
    listen: Annotated[str, AfterValidator(lambda a: split_address(a) and a)] = "127.0.0.1:8470"
    hosts: list[Name] = []
    token: Annotated[str, Field(min_length=8)] | None = None
    token_file: str | None = None
