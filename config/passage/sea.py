"""The sea on a passage: as its file gives it, and as a plan keeps it for each leg."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..sea import Bearing, Swell, WaveHeight, WavePeriod
from ..settings import Section
from .references import Path

_Text = Annotated[str, Field(max_length=500)]
_Utc = Annotated[float, Field(ge=-3e9, le=8e9)]
_Swells = Annotated[list[Swell], Field(max_length=3)]


class SeaSource(Section):
    """Typed, with true directions; or a forecast's `file`.

    With a file, the period and the direction are for waves that have none of their own.
    """

    file: Path | None = None
    height_m: WaveHeight | None = None
    period_s: WavePeriod | None = None
    from_deg: Bearing | None = None
    swells: _Swells = []

    @model_validator(mode="after")
    def _whole(self) -> Self:
        typed, described = self.height_m is not None or bool(self.swells), self._described()
        if typed == bool(self.file):
            raise ValueError("it is not clear which sea is meant. Give a file, or else heights.")
        if self.height_m and not all(described):
            raise ValueError("a sea needs period_s and from_deg too. Give both.")
        if not self.file and self.height_m is None and any(described):
            raise ValueError("the wind sea has no height. Give height_m too.")
        return self

    def _described(self) -> list[bool]:
        return [self.period_s is not None, self.from_deg is not None]


class KeptSea(Section):
    """One sea, at a time if it is forecast. With no waves at all, it is calm."""

    wind: Swell | None = None
    swells: _Swells = []
    utc: _Utc | None = None


class LegSea(Section):
    """Every sea that the ship may meet on a leg. `forecast` names the file, unless it is typed.

    They hold for a ship that enters the leg from `first` on, and leaves it by `last`. With a
    `gap`, there may be worse ones that are not known, of which the highest is `gap_height_m` if
    the forecast says so much.
    """

    seas: Annotated[list[KeptSea], Field(max_length=20_000)] = []
    forecast: _Text = ""
    first: _Utc | None = None
    last: _Utc | None = None
    gap: _Text = ""
    gap_height_m: Annotated[float, Field(ge=0, le=1000)] = 0.0
    doubts: Annotated[list[_Text], Field(max_length=20)] = []
