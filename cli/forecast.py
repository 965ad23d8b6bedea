"""`forecast`: the sea that a GRIB file gives at one place and time."""

from pathlib import Path
from typing import Annotated

import typer

from ..api.forecast import forecast as ask
from ..reports.console import print_json
from ..reports.forecast_report import print_forecast
from .options import AsJson, option


def forecast(
    file: Annotated[Path, typer.Argument(help="GRIB 1 or 2, which may be in .bz2 or .gz.")],
    at: Annotated[str, option("Latitude and longitude in degrees, as in 45.5,-30.")],
    time: Annotated[str | None, option("UTC, as in 2026-01-15T08:00Z. [default: now]")] = None,
    period: Annotated[float | None, option("Seconds, if the file has no period.")] = None,
    direction: Annotated[float | None, option("Degrees true, if it has none.", "--from")] = None,
    as_json: AsJson = False,
) -> None:
    summary = ask(file, at=at, time=time, period_s=period, from_deg=direction).to_dict()
    if as_json:
        print_json(summary)
    else:
        print_forecast(summary)
