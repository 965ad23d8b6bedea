"""What an operator can tell the watch."""

import json
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter, ValidationError
from pydantic.json_schema import SkipJsonSchema

from .draft_survey import SetDraftSurvey
from .errors import InputError
from .figures import (
    Allowance,
    Density,
    Depth,
    Height,
    Id,
    Metres,
    PeriodCoefficient,
    Tide,
    TurnFactor,
    Width,
)
from .forecast import SeaSource, SetForecast
from .lift_command import SetLiftPlan
from .loading.items import Item
from .passage.commands import SetLeg, SetPassage
from .schema import DockedShipData, Loading
from .sea import SeaState as SeaState
from .service import DeviceUse
from .settings import Name, Section, explain, printable
from .size_limits import COMMAND_BYTES, ITEMS, MEGABYTE, SPACES
from .work.inclining import Incline
from .work.mode import SetWork
from .work.roll_test import RollTest

TOO_LONG = (
    "command",
    f"it is over the limit of {COMMAND_BYTES // MEGABYTE} MB",
    "Send less at once.",
)


class Acknowledge(Section):
    command: Literal["acknowledge", "transfer"]
    key: Name
    instance: Annotated[str, Field(max_length=200)] | None = None


class Silence(Section):
    command: Literal["silence"]
    key: Name | None = None
    instance: Annotated[str, Field(max_length=200)] | None = None


class SetLoading(Loading):
    command: Literal["loading"]
    kg_m: Height  # pyright: ignore[reportGeneralTypeIssues, reportIncompatibleVariableOverride]


class SetCondition(Section):
    """All that is aboard. Without `items`, those already entered are taken into use again."""

    command: Literal["condition"]
    name: Name | None = None
    items: Annotated[list[Item], Field(max_length=ITEMS)] | None = None
    water_density_t_m3: Density | None = None


class SetItems(Section):
    """Some items of the condition. The others stay as they are."""

    command: Literal["items"]
    name: Name | None = None
    items: Annotated[list[Item], Field(max_length=ITEMS)]
    water_density_t_m3: Density | None = None


class SetPumping(Section):
    """Tanks are meant to fill, for so many hours. With no `tanks`, that is all but the voids."""

    command: Literal["pumping"]
    hours: Annotated[float, Field(ge=0, le=72)] = 6.0
    tanks: Annotated[list[Id], Field(max_length=SPACES)] = []


class SetWaterway(Section):
    command: Literal["waterway"]
    name: Name
    width_m: Width | None = None
    charted_depth_m: Depth | None = None
    tide_m: Tide | None = None
    wave_allowance_m: Allowance | None = None


class SetSeaState(SeaState):
    command: Literal["sea_state"]
    forecast: SeaSource | None = None


class SetTank(Section):
    command: Literal["tank"]
    in_use: bool
    level_m: Metres | None = None


class CalibrateRoll(Section):
    command: Literal["calibrate_roll"]
    coefficient: PeriodCoefficient | None = None


class CalibrateTurn(Section):
    command: Literal["calibrate_turn"]
    factor: TurnFactor | None = None


class Confirm(Section):
    """An entry still holds, or a sensor has been checked by other means and reads true."""

    command: Literal["confirm"]
    subject: Literal[
        "loading",
        "waterway",
        "sea_state",
        "dock",
        "heel",
        "speed",
        "depth",
        "draft",
        "tanks",
        "filling",
        "position",
        "time",
        "roll_tank",
        "passage",
        "devices",
        "calibration",
        "pumping",
        "work",
        "alerts",
    ]


class SetDevice(DeviceUse):
    command: Literal["device"]


class ResetPeaks(Section):
    command: Literal["reset_peaks"]


class SetDock(Section):
    command: Literal["dock"]
    ship: DockedShipData | None = None
    working: bool = False


Command = Annotated[
    Acknowledge
    | Silence
    | SetLoading
    | SetCondition
    | SetItems
    | SetPumping
    | SetWaterway
    | SetSeaState
    | SetForecast
    | SetTank
    | CalibrateRoll
    | RollTest
    | CalibrateTurn
    | Confirm
    | SetDevice
    | ResetPeaks
    | SetDock
    | SkipJsonSchema[SetLiftPlan]  # only Keelwatch sends it
    | SetWork
    | Incline
    | SetDraftSurvey
    | SetPassage
    | SetLeg,
    Field(discriminator="command"),
]
_ADAPTER: TypeAdapter[Command] = TypeAdapter(Command, config={"defer_build": True})


def as_logged(command: Command) -> dict[str, Any]:
    if isinstance(command, SetLeg | SetPassage):
        whole = isinstance(command, SetPassage)
        return command.model_dump(exclude_defaults=whole, exclude_unset=not whole)
    data = command.model_dump(exclude_none=True)
    if isinstance(command, SetSeaState) and not command.swells:
        del data["swells"]
    if isinstance(command, SetCondition | SetItems) and command.items:
        data["items"] = [item.as_entered() for item in command.items]
    return data


def command_in(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("command", "this is not JSON", 'Send {"command": "silence"}.') from None


def parse_command(data: Any) -> Command:
    if not isinstance(data, dict):
        raise InputError("command", "this is not a JSON object", 'Send {"command": "silence"}.')
    try:
        json.dumps(data, ensure_ascii=False).encode()
    except (UnicodeError, RecursionError):
        problem = "it holds text that is not Unicode, or is nested too deeply"
        raise InputError("command", problem, "Send plain JSON in UTF-8.") from None
    try:
        return _ADAPTER.validate_python(data)
    except ValidationError as failure:
        path, problem, remedy = explain(failure.errors()[0])
        raise InputError(_place(path, data), problem, remedy) from None


def _place(path: list[str | int], data: Any) -> str:
    """The key; and for an item, its number and what it is."""
    if len(path) < 3 or path[1] != "items" or not isinstance(path[2], int):
        return str(path[-1]) if path else "command"
    item = data["items"][path[2]]
    named = (
        isinstance(item, dict)
        and f"{item.get('kind', '')} {item.get('id') or item.get('name', '')}"
    )
    what = f" ({printable(named.strip())})" if named and named.strip() else ""
    return f"items[{path[2] + 1}]{what}" + "".join(f", {key}" for key in path[3:])
