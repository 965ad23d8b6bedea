"""Small GRIB files, written by eccodes."""

from datetime import UTC, datetime

import eccodes
import numpy as np

from .bench import NEW_YEAR

LAND = 9999.0
# WMO table 4.2-10-0.
TOTAL, WIND_FROM, WIND, WIND_PERIOD, SWELL_FROM, SWELL, SWELL_PERIOD = range(3, 10)
PRIMARY_FROM, PRIMARY_PERIOD, MEAN_FROM, MEAN_PERIOD, PEAK_PERIOD = 10, 11, 14, 15, 34


def field(code, value, hour=0, swell=0, area=(2, -2, -2, 2), run=NEW_YEAR, edition=2, **keys):
    """`area` is north, west, south and east, at 1°. `value` may be a function of the position."""
    north, west, south, east = area
    start = datetime.fromtimestamp(run, UTC)
    given = {"centre": 7, "dataDate": int(f"{start:%Y%m%d}"), "dataTime": 100 * start.hour}
    if edition == 2:
        given |= {"tablesVersion": 30, "discipline": 10, "parameterCategory": 0}
        given |= {"parameterNumber": code}
        west, east = west % 360, east % 360
    else:
        given |= {"table2Version": 2, "indicatorOfParameter": code}
    if swell:
        given |= {"typeOfFirstFixedSurface": 241, "scaleFactorOfFirstFixedSurface": 0}
        given |= {"scaledValueOfFirstFixedSurface": swell}
    given |= {"step": hour, "Ni": (east - west) % 360 + 1, "Nj": abs(north - south) + 1}
    given |= {"jScansPositively": int(south > north), "bitmapPresent": 1, "bitsPerValue": 20}
    corners = ("latitudeOfFirst", "longitudeOfFirst", "latitudeOfLast", "longitudeOfLast")
    given |= {
        f"{k}GridPointInDegrees": v
        for k, v in zip(corners, (north, west, south, east), strict=True)
    }
    given |= {"iDirectionIncrementInDegrees": 1, "jDirectionIncrementInDegrees": 1}
    rows = np.linspace(north, south, given["Nj"])
    columns = area[1] + np.arange(given["Ni"])
    values = [value(n, e) if callable(value) else value for n in rows for e in columns]
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
    for key, each in (given | keys).items():
        eccodes.codes_set(handle, key, each)
    eccodes.codes_set_values(handle, np.array(values, float))
    message = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return message


def sea(total, wind=None, *swells, **how):
    """As NOAA gives it. Each part is a height, a period and a direction."""
    fields = [field(TOTAL, total, **how)]
    codes = WIND, WIND_PERIOD, WIND_FROM
    fields += [field(code, value, **how) for code, value in zip(codes, wind or (), strict=False)]
    for number, swell in enumerate(swells, 1):
        figures = zip((SWELL, SWELL_PERIOD, SWELL_FROM), swell, strict=False)
        fields += [field(code, value, swell=number, **how) for code, value in figures]
    return b"".join(fields)


def written(folder, *messages, name="waves.grb2"):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(b"".join(messages))
    return folder / name
