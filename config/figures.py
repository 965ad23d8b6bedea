"""The kinds of figure in settings and commands, each with the range that is possible."""

from typing import Annotated

from pydantic import BeforeValidator, Field

# A tank's number may be written with or without quotes.
Id = Annotated[
    str,
    Field(min_length=1, max_length=80),
    BeforeValidator(lambda n: str(n) if type(n) is int else n),
]
Metres = Annotated[float, Field(ge=0.01, le=600)]
Allowance = Annotated[float, Field(ge=0, le=100)]
Position = Annotated[float, Field(ge=-1000, le=1000)]
Point = Annotated[list[Position], Field(min_length=3, max_length=3)]
Draft = Annotated[float, Field(ge=0.05, le=40)]
Height = Annotated[float, Field(gt=0, le=80)]
Area = Annotated[float, Field(ge=0, le=1e6)]
Tonnes = Annotated[float, Field(gt=0, le=1e6)]
Coefficient = Annotated[float, Field(ge=0.1, le=1)]
Share = Annotated[float, Field(ge=0, le=1)]
Degrees = Annotated[float, Field(gt=0, le=90)]
Seconds = Annotated[float, Field(ge=1, le=3600)]
Positive = Annotated[float, Field(gt=0, le=1e6)]
Density = Annotated[float, Field(ge=0.95, le=1.1)]
LiquidDensity = Annotated[float, Field(ge=0.05, le=8)]
Width = Annotated[float, Field(gt=0, le=1e5)]
Depth = Annotated[float, Field(gt=-20, le=12_000)]
Tide = Annotated[float, Field(ge=-10, le=20)]
PeriodCoefficient = Annotated[float, Field(ge=0.1, le=1.5)]
TurnFactor = Annotated[float, Field(ge=0, le=5)]
