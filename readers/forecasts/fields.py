"""The wave fields of a GRIB file. Only this file speaks to eccodes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...config.errors import InputError
from ...physics.constants import Floats
from . import codes
from .codes import Figure, Meaning
from .grids import Grid, RegularGrid, ScatteredGrid
from .messages import AGAIN, SMALLER, Message, messages_of

_MOST_POINTS = 30_000_000
_MISSING = 1e30
_IN_SEQUENCE = 241  # the kind of level by which NOAA numbers its swells
_ECMWF_DEPTH = 219


@dataclass(frozen=True, eq=False)
class Field:
    """`meaning` is None for a wave field that is no part of a sea, such as a band of periods."""

    path: Path
    message: Message
    name: str
    title: str
    unit: str
    level: int
    centre: int
    issued: float
    valid: float
    member: int
    meaning: Meaning | None
    grid: Grid

    def values(self) -> Floats:
        """NaN where there is none."""
        with _opened(self.path, self.message) as keys:
            if not keys["numberOfValues"] <= keys["numberOfDataPoints"]:
                raise ValueError("more values than points")
            _eccodes().codes_set(keys.handle, "missingValue", _MISSING)
            values = _eccodes().codes_get_values(keys.handle)
            if len(values) != keys["numberOfDataPoints"]:
                raise ValueError("its values do not fill its grid")
        return np.where(abs(values) < _MISSING, values, np.nan)


@contextmanager
def wave_fields(path: Path) -> Iterator[list[Field]]:
    with messages_of(path) as messages:
        grids: dict[str, Grid] = {}
        fields = [field for each in messages if (field := _field(path, each, grids))]
        if not any(each.meaning and each.meaning.figure is Figure.HEIGHT for each in fields):
            raise InputError(path, "it has no wave heights", "Ask for a forecast with waves.")
        yield fields


@cache
def _eccodes() -> Any:
    try:
        import eccodes
    except (ImportError, RuntimeError):  # the latter, if its library is not found
        remedy = 'Install Keelwatch with its forecasts extra: pip install ".[forecasts]".'
        raise InputError("forecast", "reading GRIB needs eccodes", remedy) from None
    return eccodes


@cache
def _quieten() -> Any:
    """Its own words for a damaged field would come before ours. The file must stay open."""
    nowhere = open(os.devnull, "w")  # noqa: SIM115
    _eccodes().codes_context_set_logging(nowhere)
    return nowhere


@dataclass(frozen=True)
class _Keys:
    handle: int

    def __getitem__(self, key: str) -> int:
        return _eccodes().codes_get(self.handle, key, int)

    def get(self, key: str) -> int:
        return self[key] if _eccodes().codes_is_defined(self.handle, key) else 0

    def text(self, key: str) -> str:
        return _eccodes().codes_get(self.handle, key, str)

    def degrees(self, key: str) -> float:
        return _eccodes().codes_get(self.handle, f"{key}GridPointInDegrees", float)

    def utc(self, kind: str) -> float:
        text = f"{self[f'{kind}Date']:08}{self[f'{kind}Time']:04}"
        return datetime.strptime(text, "%Y%m%d%H%M").replace(tzinfo=UTC).timestamp()


@contextmanager
def _opened(path: Path, message: Message) -> Iterator[_Keys]:
    eccodes = _eccodes()
    _quieten()
    try:
        handle = eccodes.codes_new_from_message(message.read())
        try:
            yield _Keys(handle)
        finally:
            eccodes.codes_release(handle)
    except (eccodes.CodesInternalError, ValueError, MemoryError) as error:
        raise InputError(path, f"a field cannot be decoded ({error})", AGAIN) from None


def _field(path: Path, message: Message, grids: dict[str, Grid]) -> Field | None:
    with _opened(path, message) as keys:
        if not _of_waves(keys):
            return None
        if keys["numberOfDataPoints"] > _MOST_POINTS:
            raise InputError(path, f"a field has more than {_MOST_POINTS:,} points", SMALLER)
        if (grid := keys.text("md5GridSection")) not in grids:
            grids[grid] = _grid(keys)
        return Field(
            path,
            message,
            *(keys.text(key) for key in ("shortName", "name", "units")),
            level=keys.get("level"),
            centre=keys["centre"],
            issued=keys.utc("data"),
            valid=keys.utc("validity"),
            member=keys.get("perturbationNumber"),
            meaning=_meaning(keys),
            grid=grids[grid],
        )


def _of_waves(keys: _Keys) -> bool:
    if keys["edition"] == 2:
        return keys["discipline"] == 10 and keys["parameterCategory"] == 0
    table, code = keys["table2Version"], keys["indicatorOfParameter"]
    if table == 140:
        return codes.ECMWF in (keys["centre"], keys["subCentre"]) and code != _ECMWF_DEPTH
    return table < 128 and 100 <= code <= 110


def _meaning(keys: _Keys) -> Meaning | None:
    if keys["edition"] == 1:
        code = keys["indicatorOfParameter"]
        meaning = (codes.ECMWF_140 if keys["table2Version"] == 140 else codes.GRIB1).get(code)
    else:
        # A forecast, a member of an ensemble, or their mean. Others share the same codes:
        # bands of periods, spreads and probabilities.
        template = keys["productDefinitionTemplateNumber"]
        plain = template in (0, 1) or (template == 2 and keys["derivedForecast"] in (0, 1))
        code = keys["parameterNumber"]
        meaning = codes.GRIB2.get(code) if plain else None
    if meaning is None:
        return None
    part, figure = meaning
    if part == codes.ALL_SWELL and keys.get("typeOfFirstFixedSurface") == _IN_SEQUENCE:
        if not 1 <= keys["level"] <= len(codes.SWELLS):
            return None
        part = codes.SWELLS[keys["level"] - 1]
    if keys["centre"] == codes.NOAA and code in codes.NOAA_PEAKS:
        figure = Figure.PEAK_PERIOD
    return Meaning(part, figure)


def _grid(keys: _Keys) -> Grid:
    if keys.text("gridType") != "regular_ll":
        axes = ("latitudes", "longitudes")
        return ScatteredGrid(*(_eccodes().codes_get_array(keys.handle, each) for each in axes))
    rows, columns = keys["Nj"], keys["Ni"]
    if rows * columns != keys["numberOfDataPoints"] or min(rows, columns) < 2:
        raise ValueError(f"its grid is {columns} by {rows} points")
    latitude, longitude = keys.degrees("latitudeOfFirst"), keys.degrees("longitudeOfFirst")
    sign = -1 if keys["iScansNegatively"] else 1
    width = sign * (keys.degrees("longitudeOfLast") - longitude) % 360 or 360
    height = keys.degrees("latitudeOfLast") - latitude
    if not height or max(abs(latitude), abs(latitude + height)) > 90.01:
        raise ValueError("its latitudes are impossible")
    steps = height / (rows - 1), sign * width / (columns - 1)
    order = bool(keys["jPointsAreConsecutive"]), bool(keys.get("alternativeRowScanning"))
    return RegularGrid(latitude, longitude, *steps, rows, columns, *order)
