"""A plan: all that the watch needs of a passage, with no file, chart or library behind it.

It is kept in the voyage log, so a later release may add to it only what has a default.
"""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...physics.passage.harmonics import CONSTITUENTS
from ..figures import Allowance, Draft, Metres, Tide
from ..settings import Section
from ..size_limits import WAYPOINTS
from .sea import LegSea
from .settings import LEAST_HEADWAY_KN, LegData, Minutes, Zone

Text = Annotated[str, Field(max_length=500)]
Distance = Annotated[float, Field(ge=0, le=1e9)]
Charted = Annotated[float, Field(ge=-1000, le=12_000)] | None
Utc = Annotated[float, Field(ge=-3e9, le=8e9)]
Height = Annotated[float, Field(ge=-50, le=50)]


class Leg(LegData):
    """`radius_m` and `turn_deg` are of the turn at its end."""

    name: Text = ""
    to_m: Distance
    course_deg: float
    great_circle: bool = False
    port_m: Distance
    starboard_m: Distance
    radius_m: Distance = 0.0
    turn_deg: Annotated[float, Field(ge=-180, le=180)] = 0.0
    station: Annotated[int, Field(ge=0)] | None = None
    dangers: int = 0  # that have no depth
    nearby_m: Charted = None  # the least depth within the chart's error of position
    general_depth_m: Charted = None  # the passage file's for all legs, if this one took it
    sea: LegSea | None = None
    wait_minutes: Minutes = 0.0  # the part of its stay that was added for least fuel

    @property
    def fixed_stay_minutes(self) -> float:
        return max(round(self.stay_minutes - self.wait_minutes, 6), 0.0)

    def waiting(self, minutes: float) -> Self:
        stay = round(self.fixed_stay_minutes + minutes, 6)
        return self.model_copy(update={"stay_minutes": stay, "wait_minutes": minutes})


class ChartObject(Section):
    """Something charted in one leg's corridor. `name` says what it is, and where.

    A `barrier` is land or a structure across the track itself. A `structure` is any other danger
    but those that are `sunken`, which may have a depth. A `doubt` is a note about the depths.
    """

    kind: Literal["barrier", "land", "structure", "sunken", "overhead", "doubt", "note"]
    name: Text
    depth_m: Charted = None
    clearance_m: Charted = None  # when it is closed, if it opens
    opens: bool = False
    open_m: Charted = None
    datum: Text = ""  # of its clearances


class Stretch(Section):
    """What the charts show in one part of a leg's corridor. It starts where the last one ends."""

    to_m: Distance
    floor_m: Charted = None  # of its depth areas
    deep_limit_m: Charted = None  # the least of those areas' greatest depths
    middle_limit_m: Charted = None  # the same, without the corridor's edges
    dredged_m: Charted = None
    sounding_m: Charted = None
    danger_m: Charted = None
    surveyed_m: Charted = None
    uncertainty_m: Annotated[float, Field(ge=0, le=1000)] = 0.0  # of the survey
    whole_survey: bool = False
    covered: bool = False
    danger: bool = False  # one that has no depth
    land: bool = False
    zone: Zone | None = None
    objects: list[Annotated[int, Field(ge=0)]] = []  # places in the plan's list


class Station(Section):
    """Heights are above the depths' datum. `shift_s` is added to its times."""

    name: Text
    datum: Text = ""
    position: Annotated[list[float], Field(min_length=2, max_length=2)] | None = None  # degrees
    kind: Literal["constants", "series", "waters", "fixed"]
    mean_m: Height = 0.0
    constants: dict[str, Annotated[list[float], Field(min_length=2, max_length=2)]] = {}
    times: list[Utc] = []
    heights: list[Height] = []
    weather_m: Tide = 0.0
    allowance_m: Allowance = 0.0
    doubts: list[Text] = []
    shift_s: Annotated[float, Field(ge=-1e10, le=1e10)] = 0.0

    @model_validator(mode="after")
    def _usable(self) -> Self:
        tabled = self.kind in ("series", "waters")
        rising = all(one < other for one, other in pairwise(self.times))
        if len(self.times) != len(self.heights) or not rising or (tabled and len(self.times) < 2):
            raise ValueError("its times do not rise, or lack heights. Build the plan again.")
        if not self.constants.keys() <= {*CONSTITUENTS}:
            raise ValueError("a constituent is not known. Build the plan again.")
        return self


class Plan(Section):
    """`track` has a latitude and a longitude in degrees, and the metres run, for each point."""

    name: Text
    departure: Utc | None = None
    search_hours: Annotated[float, Field(ge=1, le=24 * 31)] = 48.0
    track: Annotated[
        list[Annotated[list[float], Field(min_length=3, max_length=3)]], Field(min_length=2)
    ]
    legs: Annotated[list[Leg], Field(min_length=1, max_length=WAYPOINTS)]
    stretches: Annotated[list[Stretch], Field(min_length=1)]
    objects: list[ChartObject] = []
    draft_m: Draft | None = None  # the passage file's, which need not be the one in use
    masthead_m: Metres | None = None  # from the ship file
    datum: Text = ""  # of its depths, where a chart or the passage file has said
    stations: list[Station] = []
    allowance_from: Zone = "A1"
    charts: list[Text] = []
    notes: list[Text] = []
    doubts: list[Text] = []

    def text(self) -> str:
        return self.model_dump_json(exclude_defaults=True)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        runs = [
            [p[2] for p in self.track],
            *([e.to_m for e in s] for s in (self.legs, self.stretches)),
        ]
        in_order = all(run == sorted(run) and run[-1] == runs[0][-1] > 0 for run in runs)
        on_earth = all(abs(lat) <= 89.5 and abs(lon) <= 180 for lat, lon, _ in self.track)
        tided = all(leg.station is None or leg.station < len(self.stations) for leg in self.legs)
        listed = all(at < len(self.objects) for each in self.stretches for at in each.objects)
        ends_meet = {*runs[1]} <= {0.0, *runs[2]} & {*runs[0]}
        if not (in_order and on_earth and tided and listed and ends_meet):
            raise ValueError("its track, legs and depths do not agree. Build the plan again.")
        for number, leg in enumerate(self.legs, 1):
            if (leg.speed_kn or 0) + leg.current_kn < LEAST_HEADWAY_KN:
                raise ValueError(
                    f"on leg {number} the ship makes no headway. Check the speed and current."
                )
        return self
