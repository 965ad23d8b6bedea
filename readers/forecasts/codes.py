"""What a field's numbers mean: WMO tables 4.2-10-0 (GRIB 2) and 2 (GRIB 1), and ECMWF's 140."""

from enum import Enum
from typing import NamedTuple


class Figure(Enum):
    HEIGHT = "height"
    PEAK_PERIOD = "peak period"
    MEAN_PERIOD = "mean period"
    CROSSING_PERIOD = "zero-crossing period"
    PEAK_DIRECTION = "peak direction"
    DIRECTION = "direction"


TOTAL, WIND_SEA, ALL_SWELL = "whole sea", "wind sea", "swell"
SWELLS = ("swell 1", "swell 2", "swell 3")
NOAA, ECMWF = 7, 98


class Meaning(NamedTuple):
    part: str
    figure: Figure


def _table(rows: dict[str, tuple[int | None, ...]]) -> dict[int, Meaning]:
    """Each row has its codes in the order of `Figure`."""
    return {
        code: Meaning(part, figure)
        for part, codes in rows.items()
        for code, figure in zip(codes, Figure, strict=True)
        if code is not None
    }


_PRIMARY_PERIOD, _PRIMARY_DIRECTION = (
    Meaning(TOTAL, Figure.MEAN_PERIOD),
    Meaning(TOTAL, Figure.PEAK_DIRECTION),
)
GRIB2 = _table(
    {
        TOTAL: (3, 34, 15, 28, 46, 14),
        WIND_SEA: (5, 35, 6, 29, None, 4),
        ALL_SWELL: (8, 36, 9, 30, None, 7),
        SWELLS[0]: (47, 65, 50, None, None, 53),
        SWELLS[1]: (48, 66, 51, None, None, 54),
        SWELLS[2]: (49, 67, 52, None, None, 55),
    }
) | {10: _PRIMARY_DIRECTION, 11: _PRIMARY_PERIOD}
GRIB1 = _table(
    {
        TOTAL: (100, None, 108, None, 107, None),
        WIND_SEA: (102, None, 103, None, None, 101),
        ALL_SWELL: (105, None, 106, None, None, 104),
    }
)
ECMWF_140 = _table(
    {
        TOTAL: (229, 231, 232, 221, None, 230),
        WIND_SEA: (234, None, 236, 224, None, 235),
        ALL_SWELL: (237, None, 239, 227, None, 238),
        SWELLS[0]: (121, None, 123, None, None, 122),
        SWELLS[1]: (124, None, 126, None, None, 125),
        SWELLS[2]: (127, None, 129, None, None, 128),
    }
)
# NOAA's wave model writes peak periods under these codes, which the tables call means.
NOAA_PEAKS = {6, 9, 11, 103, 106, 108}
# The peak period over each, in a JONSWAP spectrum with γ = 3.3. The mean is m₋₁/m₀, as ECMWF's is.
TO_PEAK = {Figure.PEAK_PERIOD: 1.0, Figure.MEAN_PERIOD: 1.107, Figure.CROSSING_PERIOD: 1.286}
