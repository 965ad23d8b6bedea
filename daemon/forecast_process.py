"""Read a forecast for the service, in a process of its own: a job in, and a sea or an error out."""

import json
import sys
from pathlib import Path

from ..config.errors import InputError
from ..readers.forecasts.forecast import TYPED_UNUSED, read_forecast
from ..ship.motions.forecast_files import forecast_named
from ..ship.quality import Json
from .child import give_way


def sea_command(job: Json) -> Json:
    file, (_, _, utc) = job["file"], job["point"]
    path = forecast_named(file["name"], [Path(folder) for folder in job["folders"]])
    forecast = read_forecast(path, [job["point"]], file["period_s"], file["from_deg"])
    (there,) = forecast.seas
    if there.sea is None:
        return {"no_sea": [there.reason, there.remedy]}
    source = {"issued": there.issued, "ends": forecast.times[-1], "utc": utc}
    unused = ["the typed period and direction are not used; empty them"] * (
        TYPED_UNUSED in there.notes
    )
    source = file | source | {"doubts": [*there.doubts, *unused, *job["doubts"]]}
    return {"command": "sea_state", **there.sea.model_dump(), "forecast": source}


if __name__ == "__main__":
    give_way(10)
    try:
        print(json.dumps(sea_command(json.load(sys.stdin.buffer))))
    except InputError as error:
        print(json.dumps({"refused": [Path(error.place).name, error.problem, str(error)]}))
