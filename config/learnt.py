"""The ship file's table of the ship's own power or fuel curve, as `learn` writes it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .figures import Draft, Positive
from .settings import Section

SPEED_EXPONENTS = (1.5, 5.0)
DRAFT_EXPONENTS = (0.0, 1.5)

_Knots = Annotated[float, Field(ge=0, le=200)]
_WindTerm = Annotated[float, Field(ge=0, le=10)]
_Two = Field(min_length=2, max_length=2)
_AtDraft = Annotated[list[_Knots], Field(min_length=3, max_length=3)]
_Interval = Annotated[list[Annotated[float, Field(gt=-100, le=1000)]], _Two]


class LearntCurve(Section):
    predicts: Literal["power", "fuel"]
    power_kw: Positive | None = None
    fuel_t_day: Positive | None = None
    speed_kn: Annotated[float, Field(ge=0.5, le=80)]
    draft_m: Draft
    speed_exponent: Annotated[float, Field(ge=SPEED_EXPONENTS[0], le=SPEED_EXPONENTS[1])]
    draft_exponent: Annotated[float, Field(ge=DRAFT_EXPONENTS[0], le=DRAFT_EXPONENTS[1])] = 0.0
    air: _WindTerm = 0.0
    head_sea: _WindTerm = 0.0
    any_sea: _WindTerm = 0.0
    usual_wind_kn: _Knots = 0.0
    fuel_g_kwh: Annotated[float, Field(ge=100, le=500)] | None = None
    speed_range_kn: Annotated[list[_Knots], _Two]
    draft_range_m: Annotated[list[Draft], _Two]
    speeds_by_draft: Annotated[list[_AtDraft], Field(min_length=1, max_length=20)] | None = None
    wind_range_kn: Annotated[list[_Knots], _Two] | None = None
    error_percent: Annotated[float, Field(ge=0, le=100)]
    interval_percent: _Interval
    no_wind_interval_percent: _Interval | None = None
    doubts: list[str] = Field(default_factory=list)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        again = "Copy the whole table as `keelwatch learn` gives it."
        wanted, other = "power_kw", "fuel_t_day"
        if self.predicts == "fuel":
            wanted, other = other, wanted
        if getattr(self, wanted) is None or getattr(self, other) is not None:
            raise ValueError(f"a curve of {self.predicts} has {wanted}, and no {other}. {again}")
        for key in ("speed_range_kn", "draft_range_m", "wind_range_kn"):
            if (pair := getattr(self, key)) and pair[0] > pair[1]:
                raise ValueError(f"{key} is the wrong way round. Give the least first.")
        rows = self.speeds_by_draft or []
        if rows != sorted(rows) or any(least > most for _, least, most in rows):
            raise ValueError(f"speeds_by_draft is out of order. {again}")
        for key in ("interval_percent", "no_wind_interval_percent"):
            if (pair := getattr(self, key)) and not pair[0] <= 0 <= pair[1]:
                raise ValueError(f"{key} must run from below 0 to above 0. {again}")
        if (self.air or self.head_sea or self.any_sea) and self.wind_range_kn is None:
            raise ValueError(f"a curve with wind terms needs wind_range_kn. {again}")
        return self
