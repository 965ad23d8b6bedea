"""A passage file."""

from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..figures import Allowance, Density, Depth, Draft, Share, Tide, Width
from ..settings import Name, Section
from ..size_limits import WAYPOINTS

Zone = Annotated[
    Literal["A1", "A2", "B", "C", "D", "U"],
    BeforeValidator(lambda given: given.upper() if isinstance(given, str) else given),
]
Number = Annotated[int, Field(ge=1, le=WAYPOINTS)]
Miles = Annotated[float, Field(ge=0, le=10)]
Path = Annotated[str, Field(min_length=1, max_length=1000)]
Speed = Annotated[float, Field(ge=0.5, le=80)]
Weather = Annotated[float, Field(ge=-5, le=5)]
Unit = Literal["m", "cm", "ft"]


def _as_text(given: Any) -> Any:
    return given.isoformat() if isinstance(given, datetime) else given


Moment = Annotated[str, Field(max_length=40), BeforeValidator(_as_text)]


def utc_of(text: str) -> float:
    """Seconds since 1970. Raises ValueError, with its remedy, unless the zone is stated."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text[:40]!r} is no time. Write it as 2026-01-15T08:00Z.") from None
    if moment.tzinfo is None:
        raise ValueError(f"{text!r} has no zone. End it with Z for UTC, or as in +02:00.")
    if not 1900 < moment.year < 2200:
        raise ValueError(f"{text!r} is too far off. Check its year.")
    return moment.timestamp()


class LegData(Section):
    """What can be typed for a leg, on paper or on the bridge."""

    depth_m: Depth | None = None
    speed_kn: Speed | None = None
    current_kn: Annotated[float, Field(ge=-15, le=15)] = 0.0
    width_m: Width | None = None
    lock: bool = False
    water_density_t_m3: Density | None = None
    wave_allowance_m: Allowance = 0.0
    heel_deg: Annotated[float, Field(ge=0, le=45)] = 0.0
    wind_kn: Annotated[float, Field(ge=0, le=150)] = 0.0
    squat_m: Allowance | None = None
    survey: Zone | None = None
    survey_allowance_m: Allowance | None = None
    clearance_m: Allowance | None = None
    clearance_share_of_draft: Share | None = None
    accept_dangers: bool = False


class LegShape(LegData):
    """These change the corridor, and so need the charts to be read again."""

    xtd_nm: Miles | None = None
    port_nm: Miles | None = None
    starboard_nm: Miles | None = None
    radius_nm: Miles | None = None  # of the turn at its end


class LegEntry(LegShape):
    number: Number
    to: Number | None = None  # the last of several that are alike


class TideSource(Section):
    file: Path | None = None
    waters: Annotated[
        list[Annotated[list[Any], Field(min_length=2, max_length=2)]], Field(max_length=2000)
    ] = []
    height_m: Tide | None = None
    reference: Path | None = None
    datum: Name | None = None
    zone: Name | None = None
    unit: Unit | None = None
    z0_m: Tide | None = None
    offset_m: Annotated[float, Field(ge=-20, le=20)] | None = None
    weather_m: Weather = 0.0
    allowance_m: Allowance | None = None
    from_leg: Number = 1

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.file) + bool(self.waters) + (self.height_m is not None) != 1:
            raise ValueError("a tide needs one source. Give one of file, waters and height_m.")
        return self


class PassageFile(LegShape):
    """Its own leg keys are for every leg, where neither the route nor a [[leg]] says."""

    route: Path
    route_name: Annotated[str, Field(max_length=200)] | None = None
    name: Name | None = None
    departure: Moment | None = None
    search_hours: Annotated[float, Field(ge=1, le=24 * 31)] = 48.0
    draft_m: Draft | None = None
    charts: Annotated[list[Path], Field(max_length=1000)] = []
    chart_datum: Name | None = None
    allowance_from: Zone = "A1"
    legs: Path | None = None
    leg: Annotated[list[LegEntry], Field(max_length=WAYPOINTS)] = []
    tide: Annotated[
        list[TideSource],
        Field(max_length=100),
        BeforeValidator(lambda given: [given] if isinstance(given, dict) else given),
    ] = []

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.departure:
            utc_of(self.departure)
        if len({tide.from_leg for tide in self.tide}) < len(self.tide):
            raise ValueError("two tides start at the same leg. Give each its own from_leg.")
        return self
