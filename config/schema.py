"""The ship file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ..physics.roll_factor import LONGEST_SHIP
from .breadth_only import NO_LENGTH, needing_length
from .dock import DockedShipData as DockedShipData
from .dock import DockOperation
from .draft_survey import DraftSurveySettings
from .engines import MOST_ENGINES, Engine, engines_of, refuse_unclear
from .errors import InputError
from .figures import (
    Allowance,
    Area,
    Coefficient,
    Degrees,
    Density,
    Depth,
    Draft,
    Height,
    Id,
    Metres,
    PeriodCoefficient,
    Position,
    Positive,
    Seconds,
    Share,
    Tide,
    Tonnes,
    TurnFactor,
    Width,
)
from .learnt import LearntCurve
from .links import Input, Output, address_of, input_names
from .loading.settings import (
    Compartment,
    HoldData,
    Icing,
    Lightship,
    Spaces,
    StrengthData,
    TankData,
)
from .loading.units import MOST_KINDS, Unit
from .motions import MotionSettings, refuse_unlikely
from .pumps import Pumps
from .service import AlertTuning, Display, Log, Sensors
from .settings import Name, Section
from .size_limits import SPACES
from .sources import Booklet, HullSource
from .work.inclining import Inclining
from .work.levers import (
    ApprovedWork,
    CurveArea,
    Escort,
    Lifting,
    Passengers,
    Towing,
    refuse_misplaced,
)
from .work.mode import Hauling
from .work.roll_test import RollTestSettings

Exemption = Literal[
    "area_0_30",
    "area_0_40",
    "area_30_40",
    "gz_30",
    "angle_of_gz_max",
    "wind_heel",
    "weather",
    "strength",
    "towing",
    "crowding",
    "turning",
    "escort",
    "anchor_handling",
    "lifting",
]

OPEN_WATER = "open water"


class Appendage(Section):
    """Whatever reaches below her keel: a skeg, a rudder, a sonar dome."""

    name: Name = "appendage"
    x_m: Position
    below_baseline_m: Annotated[float, Field(ge=0, le=20)]


class Propeller(Section):
    """`z_m` is the height of its centre above the baseline."""

    diameter_m: Annotated[float, Field(gt=0, le=15)]
    z_m: Annotated[float, Field(ge=-10, le=20)]
    x_m: Position = 0.0


class Particulars(Section):
    name: Name = "Unnamed"
    type: Name | None = None
    lpp_m: Metres | None = None
    breadth_m: Metres
    depth_m: Metres | None = None
    design_draft_m: Draft | None = None
    load_line_draft_m: Draft | None = None
    keel_thickness_m: Annotated[float, Field(ge=0, le=2)] = 0.0
    masthead_m: Metres | None = None  # her highest point, above the baseline
    appendages: Annotated[list[Appendage], Field(max_length=100)] = []
    propeller: Propeller | None = None
    deadweight_t: Tonnes | None = None
    service_speed_kn: Annotated[float, Field(gt=0, le=80)] | None = None
    block_coefficient: Coefficient | None = None
    midship_coefficient: Coefficient | None = None
    waterplane_coefficient: Coefficient | None = None
    kb_m: Height | None = None
    km_m: Metres | None = None
    lcb_m: Position | None = None
    lcf_m: Position | None = None
    pitch_gyradius_m: Metres | None = None
    heave_added_mass_ratio: Allowance = 3.0
    roll_period_coefficient: PeriodCoefficient | None = None
    turn_heel_factor: TurnFactor = 1.0
    roll_damping_ratio: Annotated[float, Field(ge=0.001, le=1)] = 0.05
    roll_quadratic_damping: Annotated[float, Field(ge=0, le=5)] = 0.2

    @property
    def length(self) -> float:
        """A boat that is watched only by its rolling may have none."""
        if self.lpp_m is None:
            raise InputError("ship.lpp_m", "this needs the length", NO_LENGTH)
        return self.lpp_m

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.depth_m and self.design_draft_m and self.design_draft_m > self.depth_m:
            raise ValueError("design_draft_m is more than depth_m. Check both, in metres.")
        if self.kb_m and self.km_m and self.km_m <= self.kb_m:
            raise ValueError("km_m is not above kb_m. Give both as heights above the keel.")
        refuse_unlikely(self)
        return self


def _heel(text: str) -> str:
    if not re.fullmatch(r"\d{1,2}(\.\d{1,3})?", text):
        raise ValueError(f"{text[:20]!r} is not a heel. Write gz_m = {{ 10 = 0.21, 20 = 0.45 }}.")
    return text


class StabilityData(Section):
    flooding_angle_deg: Degrees | None = None
    windage_area_m2: Positive | None = None
    windage_centre_m: Metres | None = None
    bilge_keel_area_m2: Area = 0.0
    sharp_bilge: bool = False
    exempt: list[Exemption] = []
    beamy_hull: bool = False
    beamy_angle_deg: Annotated[float, Field(ge=5, le=30)] = 15.0
    beamy_area: CurveArea = 0.055

    @model_validator(mode="after")
    def _whole_windage(self) -> Self:
        if (self.windage_area_m2 is None) != (self.windage_centre_m is None):
            raise ValueError("windage_area_m2 and windage_centre_m go together. Give both.")
        return self

    @model_validator(mode="after")
    def _beamy_limits_are_used(self) -> Self:
        if not self.beamy_hull and (self.beamy_angle_deg, self.beamy_area) != (15.0, 0.055):
            raise ValueError("the limits for a beamy hull are not used. Set beamy_hull = true.")
        return self


class Marks(Section):
    """Where the draft marks are, and how far below the baseline they are measured from."""

    fwd_x_m: Position
    aft_x_m: Position
    mid_x_m: Position | None = None
    below_baseline_m: Annotated[float, Field(ge=-5, le=20)] | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        middle = (self.fwd_x_m + self.aft_x_m) / 2 if self.mid_x_m is None else self.mid_x_m
        if not self.aft_x_m < middle < self.fwd_x_m:
            raise ValueError("the marks are out of order. Measure each from the aft perpendicular.")
        return self


class Loading(Section):
    name: Name | None = None
    kg_m: Height | None = None
    free_surface_moment_tm: Annotated[float, Field(ge=0, le=1e7)] = 0.0
    displacement_t: Tonnes | None = None
    draft_fwd_m: Draft | None = None
    draft_aft_m: Draft | None = None
    draft_mid_m: Draft | None = None
    at_marks: bool = False
    water_density_t_m3: Density = 1.025

    @model_validator(mode="after")
    def _both_drafts(self) -> Self:
        if (self.draft_fwd_m is None) != (self.draft_aft_m is None):
            raise ValueError("draft_fwd_m and draft_aft_m go together. Give both, or neither.")
        if self.draft_mid_m and not self.draft_fwd_m:
            raise ValueError("draft_mid_m is not enough. Give draft_fwd_m and draft_aft_m too.")
        return self


class Approved(Loading, ApprovedWork):
    """A condition from her approved booklet, with the results that it prints."""

    name: Name  # pyright: ignore[reportGeneralTypeIssues, reportIncompatibleVariableOverride]
    kg_m: Height  # pyright: ignore[reportGeneralTypeIssues, reportIncompatibleVariableOverride]
    trim_m: Annotated[float, Field(ge=-50, le=50)] = 0.0
    tcg_m: Annotated[float, Field(ge=-50, le=50)] = 0.0
    gm_m: Annotated[float, Field(ge=-20, le=200)] | None = None
    list_deg: Annotated[float, Field(ge=-60, le=60)] | None = None
    area_0_30: Allowance | None = None
    area_0_40: Allowance | None = None
    area_30_40: Allowance | None = None
    area_to_gz_max: Allowance | None = None
    gz_max_m: Allowance | None = None
    gz_m: dict[Annotated[str, AfterValidator(_heel)], Position] = {}

    @model_validator(mode="after")
    def _can_be_compared(self) -> Self:
        if not (self.displacement_t or self.draft_fwd_m):
            raise ValueError("the displacement is not known. Give displacement_t, or the drafts.")
        results = self.gm_m, self.area_0_30, self.area_0_40, self.area_30_40, self.gz_max_m
        others = self.gz_m or self.work_results or self.area_to_gz_max
        if all(result is None for result in results) and not others:
            raise ValueError("it has no result to compare. Add gm_m, and any areas and gz_m.")
        return self


class RollTank(Section):
    spacing_m: Metres
    reservoir_width_m: Metres
    duct_height_m: Metres
    level_m: Metres
    length_m: Metres
    duct_below_roll_axis_m: Position
    damping_ratio: Annotated[float, Field(ge=0.001, le=2)] = 0.2
    top_m: Metres | None = None
    fluid_density_t_m3: Annotated[float, Field(ge=0.7, le=2)] = 1.025
    in_use: bool = True
    tank: Id | None = None

    @model_validator(mode="after")
    def _level_in_reservoir(self) -> Self:
        if self.level_m <= self.duct_height_m / 2 or (self.top_m and self.level_m >= self.top_m):
            raise ValueError(
                "the level is outside the reservoirs. "
                "Put level_m between half of duct_height_m and top_m."
            )
        return self


class Waterway(Section):
    name: Name
    kind: Literal["open", "canal", "lock"] = "open"
    width_m: Width | None = None
    charted_depth_m: Depth | None = None
    tide_m: Tide = 0.0
    wave_allowance_m: Allowance = 0.0
    clearance_m: Allowance | None = None
    squat_factor: Annotated[float, Field(ge=1, le=5)] | None = None
    at_start: bool = False

    @model_validator(mode="after")
    def _width_suits_kind(self) -> Self:
        if (self.kind == "open") != (self.width_m is None):
            raise ValueError(
                "a canal or lock has a width, and open water has none. "
                "Set kind and width_m to match."
            )
        return self


class Passages(Section):
    folder: Annotated[str, Field(min_length=1, max_length=1000)] = "passages"


class ResistanceData(Section):
    trials: list[Annotated[list[Positive], Field(min_length=2, max_length=2)]] = []
    trial_draft_m: Draft | None = None
    waterline_length_m: Metres | None = None
    lcb_percent: Annotated[float, Field(ge=-10, le=10)] | None = None
    wetted_surface_m2: Positive | None = None
    bulb_area_m2: Area = 0.0
    bulb_height_m: Allowance = 0.0
    transom_area_m2: Area = 0.0
    appendage_area_m2: Area = 0.0
    appendage_factor: Annotated[float, Field(ge=1, le=6)] = 1.5
    stern_shape: Annotated[float, Field(ge=-25, le=10)] = 0.0
    frontal_area_m2: Positive | None = None
    wind_drag_coefficient: Annotated[float, Field(gt=0, le=2)] = 0.7
    bow_length_m: Metres | None = None
    propulsive_efficiency: Coefficient | None = None
    fuel_g_kwh: Annotated[float, Field(ge=100, le=500)] | None = None
    learnt: LearntCurve | None = None

    @model_validator(mode="after")
    def _trials_rise(self) -> Self:
        points = sorted(self.trials)
        if points and not (points[0][0] < points[-1][0] <= 80 and points[0][1] < points[-1][1]):
            raise ValueError(
                "trials do not rise with speed. Give two or more [knots, kN] pairs, in that order."
            )
        return self


class Limits(Section):
    gm_m: Allowance | None = None
    list_deg: Degrees | None = None
    displacement_mismatch_percent: Annotated[float, Field(gt=0, le=100)] = 2.0
    clearance_m: Allowance = 0.6
    clearance_share_of_draft: Share = 0.05
    clearance_warning_m: Allowance = 0.1
    look_ahead_s: Seconds = 60.0
    shoal_warning_s: Seconds = 360.0
    slowing_kn_min: Annotated[float, Field(ge=0.05, le=60)] = 1.0
    roll_deg: Degrees = 20.0
    deck_edge_deg: Annotated[float, Field(gt=0, le=80)] | None = None
    resonant_roll_deg: Degrees = 10.0
    period_nearness: Share = 0.2
    roll_gm_share: Share = 0.7
    turn_gm_share: Share = 0.6
    tide_life_s: Annotated[float, Field(ge=60, le=1e9)] = 3600.0
    alongside_s: Annotated[float, Field(ge=60, le=1e9)] = 1200.0
    trim_m: Metres | None = None
    trim_by_head_m: Allowance | None = None
    least_draft_fwd_m: Draft | None = None
    least_draft_aft_m: Draft | None = None
    propeller_immersion_percent: Annotated[float, Field(ge=10, le=300)] | None = None
    freeboard_m: Allowance = 1.0
    pontoon_freeboard_m: Allowance = 0.3
    tank_entry_life_s: Annotated[float, Field(ge=600, le=1e9)] = 86_400.0
    warning_repeat_s: Annotated[float, Field(ge=10, le=300)] = 60.0
    remote_grounding_acknowledge: bool = False


class ShipFile(Section):
    ship: Particulars
    hull: HullSource | None = None
    booklet: Booklet = Booklet()
    stability: StabilityData = StabilityData()
    marks: Marks | None = None
    loading: Loading = Loading()
    approved: Annotated[list[Approved], Field(max_length=200)] = []
    dock: DockOperation = DockOperation()
    roll_tank: RollTank | None = None
    motions: MotionSettings | None = None
    resistance: ResistanceData = ResistanceData()
    engine: Annotated[list[Engine], Field(max_length=MOST_ENGINES)] = []
    lightship: Lightship | None = None
    spaces: Spaces = Spaces()
    tank: Annotated[list[TankData], Field(max_length=SPACES)] = []
    hold: Annotated[list[HoldData], Field(max_length=SPACES)] = []
    compartment: Annotated[list[Compartment], Field(max_length=SPACES)] = []
    unit: Annotated[list[Unit], Field(max_length=MOST_KINDS)] = []
    pumps: Pumps = Pumps()
    strength: StrengthData = StrengthData()
    icing: Icing = Icing()
    towing: Towing | None = None
    escort: Escort | None = None
    lifting: Lifting | None = None
    passengers: Passengers | None = None
    hauling: Hauling | None = None
    inclining: Inclining | None = None
    draft_survey: DraftSurveySettings | None = None
    waterway: list[Waterway] = []
    roll_test: RollTestSettings | None = None
    passages: Passages | None = None
    limits: Limits = Limits()
    alerts: dict[str, AlertTuning] = {}
    sensors: Sensors = Sensors()
    input: list[Annotated[Input, Field(discriminator="kind")]] = []
    output: list[Annotated[Output, Field(discriminator="kind")]] = []
    log: Log = Log()
    display: Display = Display()

    @property
    def inputs(self) -> dict[str, Input]:
        """By name, the most preferred first."""
        ranked = sorted(self.input, key=lambda source: -source.preference)
        return dict(zip(input_names(ranked), ranked, strict=True))

    @property
    def engines(self) -> list[Engine]:
        return engines_of(self.engine, self.input)

    @property
    def outputs(self) -> dict[str, Output]:
        named: dict[str, Output] = {}
        for number, link in enumerate(self.output, 1):
            name = address_of(link)
            named[f"{name} ({number})" if name in named else name] = link
        return named

    @property
    def _has_own_inputs(self) -> bool:
        """A replay or a demo puts its own input in place of hers."""
        return any(source.kind not in ("recording", "simulator") for source in self.input)

    @property
    def waterways(self) -> dict[str, Waterway]:
        return {OPEN_WATER: Waterway(name=OPEN_WATER)} | {way.name: way for way in self.waterway}

    @model_validator(mode="before")
    @classmethod
    def _dock_gives_particulars(cls, data: Any) -> Any:
        try:
            dock = data["hull"]["dock"]
            size = {"lpp_m": "length_m", "breadth_m": "breadth_m", "depth_m": "height_m"}
            return data | {"ship": {k: dock[v] for k, v in size.items()} | data.get("ship", {})}
        except (KeyError, TypeError):
            return data

    @model_validator(mode="after")
    def _levers_suit_the_ship(self) -> Self:
        if length := self.ship.lpp_m:  # without one, these sections are refused anyway
            refuse_misplaced(self.towing, self.passengers, length, self.ship.breadth_m)
        if self.towing and self.towing.lateral_area_m2 and not self.ship.design_draft_m:
            raise ValueError(
                "towing.lateral_area_m2 is for the design draft. Add design_draft_m to [ship]."
            )
        for key in ("towing", "escort", "lifting", "passengers", "hauling", "motions"):
            if getattr(self, key) and self.hull and self.hull.dock:
                raise ValueError(f"[{key}] is not judged for a floating dock. Remove it.")
        if self.resistance.learnt and self.hull and self.hull.dock:
            raise ValueError("a floating dock has no power curve. Remove [resistance.learnt].")
        return self

    @model_validator(mode="after")
    def _engines_are_clear(self) -> Self:
        if self.engines and self.hull and self.hull.dock:
            raise ValueError("a floating dock has no propulsion. Remove the engines' settings.")
        refuse_unclear(self.engine, self.input)
        return self

    @model_validator(mode="after")
    def _can_be_surveyed(self) -> Self:
        if self.draft_survey is None:
            return self
        if self.hull and self.hull.dock:
            raise ValueError("[draft_survey] is not for a floating dock. Remove it.")
        if not (self.hull or self.booklet.hydrostatics):
            raise ValueError(
                "[draft_survey] needs the ship's own hydrostatics. "
                "Add a [hull], or hydrostatics in [booklet]."
            )
        if self.lightship and self.draft_survey.lightship_t:
            raise ValueError("the lightship is given twice. Remove draft_survey.lightship_t.")
        return self

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if len(self.inputs) < len(self.input):
            raise ValueError("two inputs have the same name or address. Give each its own name.")
        if len({way.name for way in self.waterway}) < len(self.waterway):
            raise ValueError("two waterways have the same name. Give each its own name.")
        for way in self.waterway:
            if way.width_m and way.width_m < self.ship.breadth_m:
                raise ValueError(f"waterway {way.name!r} is narrower than the ship. Check width_m.")
        outboxes = sum(link.kind == "outbox" for link in self.output)
        if outboxes > ("name" in self.ship.model_fields_set):
            raise ValueError(
                "a ship has one outbox, and needs a name for it. Set name in [ship], and keep one."
            )
        if self.marks is None and any(each.at_marks for each in (self.loading, *self.approved)):
            raise ValueError("at_marks needs their places. Add [marks], with fwd_x_m and aft_x_m.")
        for use in self.sensors.devices:
            if use.input and use.input not in self.inputs and self._has_own_inputs:
                raise ValueError(
                    f"sensors.devices names the input {use.input!r}, which does not exist. "
                    "Give the name of an [[input]], or leave it out."
                )
        if self.lightship and self.roll_tank and not self.roll_tank.tank:
            raise ValueError(
                "the roll tank would be left out of the weights, or counted twice. "
                'Name it among the tanks: set tank = "its id" in [roll_tank].'
            )
        if self.roll_test and (self.ship.lpp_m or 0) > LONGEST_SHIP:
            raise ValueError("a roll test is for ships of up to 70 m. Remove [roll_test].")
        if self.roll_test and self.hull and self.hull.dock:
            raise ValueError("a roll test does not suit a dock. Remove [roll_test].")
        if self.ship.lpp_m is None:
            if part := needing_length(self):
                raise ValueError(f"ship.lpp_m is missing, and {part} needs it. {NO_LENGTH}")
            return self
        forward = self.sensors.draft_fwd_x_m
        if (self.ship.lpp_m if forward is None else forward) <= self.sensors.draft_aft_x_m:
            raise ValueError(
                "sensors.draft_fwd_x_m is not forward of draft_aft_x_m. "
                "Measure both from the aft perpendicular."
            )
        return self
