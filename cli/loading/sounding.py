"""`sounding`: look one tank up in its table."""

from typing import Annotated

import typer

from ...api.sounding import sounding as ask
from ...reports.console import print_json
from ...reports.loading.condition_tables import print_sounding
from ..options import (
    AsJson,
    ShipName,
    opened,
    option,
)


def sounding(
    name: ShipName,
    tank: Annotated[str, typer.Argument(metavar="TANK", help="Its id or its name.")],
    level: Annotated[float | None, option("Metres.", "--sounding", "--level")] = None,
    ullage: Annotated[float | None, option("Metres.")] = None,
    volume: Annotated[float | None, option("m³.")] = None,
    percent: Annotated[float | None, option("Of its volume.")] = None,
    mass: Annotated[float | None, option("Tonnes.")] = None,
    density: Annotated[float | None, option("Of its contents, in t/m³.")] = None,
    trim: Annotated[float, option("Metres by the stern.")] = 0.0,
    heel: Annotated[float, option("Degrees to starboard.")] = 0.0,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(name),
        tank,
        sounding_m=level,
        ullage_m=ullage,
        volume_m3=volume,
        percent=percent,
        mass_t=mass,
        density_t_m3=density,
        trim_m=trim,
        heel_deg=heel,
    )
    if as_json:
        print_json(result.to_dict())
    else:
        print_sounding(result._title, result.to_dict())
