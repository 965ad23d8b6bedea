"""A passage file."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..figures import Allowance, Density, Depth, Draft, Metres, Share, Width
from ..settings import Name, Section
from ..size_limits import WAYPOINTS
from .references import Moment, Number, Path, utc_of
from .sea import SeaSource
from .tide_source import TideSource

Zone = Annotated[
    Literal["A1", "A2", "B", "C", "D", "U"],
    BeforeValidator(lambda given: given.upper() if isinstance(given, str) else given),
]
Miles = Annotated[float, Field(ge=0, le=10)]
Minutes = Annotated[float, Field(ge=0, le=60 * 24 * 365)]
SLOWEST_KN, FASTEST_KN = 0.5, 80
LEAST_HEADWAY_KN = 0.25
Speed = Annotated[float, Field(ge=SLOWEST_KN, le=FASTEST_KN)]


class LegData(Section):
    """What can be typed for a leg, on paper or on the bridge."""

    depth_m: Depth | None = None
    speed_kn: Speed | None = None
    current_kn: Annotated[float, Field(ge=-15, le=15)] = 0.0
    width_m: Width | None = None
    lock: bool = False
    water_density_t_m3: Density | None = None
    wave_allowance_m: Allowance = 0.0
    sheltered: bool = False  # from the sea, as a lock always is
    heel_deg: Annotated[float, Field(ge=0, le=45)] = 0.0
    wind_kn: Annotated[float, Field(ge=0, le=150)] = 0.0
    squat_m: Allowance | None = None
    survey: Zone | None = None
    survey_allowance_m: Allowance | None = None
    clearance_m: Allowance | None = None
    clearance_share_of_draft: Share | None = None
    accept_dangers: bool = False
    accept_notes: bool = False  # the chart's, which put its depths in doubt
    overhead_m: Metres | None = None  # the least vertical clearance, as charted
    height_datum_m: Annotated[float, Field(ge=0, le=20)] | None = None  # above the depths' datum
    accept_overhead: bool = False  # what cannot be judged of it
    speed_limit_kn: Speed | None = None
    stay_minutes: Minutes = 0.0  # where the leg ends


class LegShape(LegData):
    """These change the corridor, and so need the charts to be read again."""

    xtd_nm: Miles | None = None
    port_nm: Miles | None = None
    starboard_nm: Miles | None = None
    radius_nm: Miles | None = None  # of the turn at its end


class LegEntry(LegShape):
    number: Number
    to: Number | None = None  # the last of several that are alike
    wait_minutes: Minutes = 0.0  # on top of the stay; the search for least fuel may change it
    sea: SeaSource | None = None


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
    sea: SeaSource | None = None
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
