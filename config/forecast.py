"""The choice of a forecast file, and what a sea that came from one says of its source."""

from typing import Annotated, Literal

from pydantic import Field

from .sea import Bearing, WavePeriod
from .settings import Section

FileName = Annotated[str, Field(min_length=1, max_length=255)]
_Words = Annotated[str, Field(max_length=500)]
_Utc = Annotated[float, Field(ge=-1e10, le=1e11)]


class ForecastFile(Section):
    """The period and direction are for waves that the file gives none for."""

    name: FileName
    period_s: WavePeriod | None = None
    from_deg: Bearing | None = None


class SetForecast(ForecastFile):
    """The service makes a `sea_state` of it, so that the log needs no file."""

    command: Literal["forecast"]


class SeaSource(ForecastFile):
    """The sea was read for `utc`. With a `lack`, the file has since given none, and that is why."""

    issued: _Utc
    ends: _Utc
    utc: _Utc
    doubts: Annotated[list[_Words], Field(max_length=20)] = []
    lack: _Words = ""
