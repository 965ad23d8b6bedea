"""The sea, as it is entered: significant heights and peak periods."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .settings import Section

WaveHeight = Annotated[float, Field(ge=0, le=25)]
WavePeriod = Annotated[float, Field(ge=2, le=30)]
Bearing = Annotated[float, Field(ge=-180, le=360)]


class Swell(Section):
    height_m: WaveHeight
    period_s: WavePeriod
    from_deg: Bearing


class SeaState(Section):
    """Waves come from a true bearing, or from an angle to starboard of the bow.

    With `swells`, the first three figures are those of the wind sea.
    """

    height_m: WaveHeight
    period_s: WavePeriod = 8.0
    from_deg: Bearing = 0.0
    relative: bool = False
    swells: Annotated[list[Swell], Field(max_length=3)] = []

    @property
    def is_calm(self) -> bool:
        return not any(part.height_m for part in (self, *self.swells))

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.height_m and not {"period_s", "from_deg"} <= self.model_fields_set:
            raise ValueError("a sea needs period_s and from_deg too. Give both.")
        return self
