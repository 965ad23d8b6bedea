"""The box with predicted motions, and a forecast for the route that it sails."""

import numpy as np
import pytest

from . import ships

# From ahead, on a route that runs north. The box then needs about 2.5 m for the waves.
SWELL = "[sea]\nswells = [{ height_m = 1.5, period_s = 14, from_deg = 0 }]\n"


def moving_box(folder, motions="", **replaced):
    path = ships.box_file(folder, f"[motions]\n{motions}\n")
    text = path.read_text().replace("[hull]", "service_speed_kn = 12\n[hull]")
    for key, value in replaced.items():
        line = next(line for line in text.splitlines() if line.startswith(key))
        text = text.replace(line, "" if value is None else f"{key} = {value}")
    return ships.write(folder, text)


def forecast(folder, heights, period=14.0, land_below=-90.0):
    """`heights` are by the hour of 2026's first day. The waves come from the north."""
    eccodes = pytest.importorskip("eccodes")
    latitudes = np.repeat(np.linspace(1, -1, 101), 5)
    grid = {"Ni": 5, "Nj": 101, "iDirectionIncrementInDegrees": 0.02}
    grid |= {"jDirectionIncrementInDegrees": 0.02, "latitudeOfFirstGridPointInDegrees": 1.0}
    grid |= {"latitudeOfLastGridPointInDegrees": -1.0, "longitudeOfFirstGridPointInDegrees": 359.96}
    grid |= {"longitudeOfLastGridPointInDegrees": 0.04, "centre": 7, "dataDate": 20260101}
    grid |= {"dataTime": 0, "discipline": 10, "parameterCategory": 0, "bitmapPresent": 1}
    with (folder / "waves.grib2").open("wb") as file:
        for hour, height in heights.items():
            for code, value in ((3, height), (34, period), (46, 0.0))[: 3 if period else 1]:
                field = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
                for key, each in (grid | {"parameterNumber": code, "forecastTime": hour}).items():
                    eccodes.codes_set(field, key, each)
                eccodes.codes_set_values(field, np.where(latitudes < land_below, 9999.0, value))
                eccodes.codes_write(field, file)
                eccodes.codes_release(field)
    return 'search_hours = 6\n[sea]\nfile = "waves.grib2"\n'
