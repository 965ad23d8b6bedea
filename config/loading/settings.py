"""The ship file's sections for what she weighs, and the spaces that she has."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ..figures import Height, Id, LiquidDensity, Metres, Point, Position, Positive, Share, Tonnes
from ..pumps import PumpRate
from ..settings import Name, Section
from ..sources import LengthUnit, Origin, TableFile, TextForm

MOST_DIVISIONS = 12

Side = Literal["starboard", "port"]
Pair = Annotated[list[Position], Field(min_length=2, max_length=2)]


def _rising(ends: list[float]) -> list[float]:
    if ends[1] - ends[0] < 0.01:
        raise ValueError(f"{ends} has no size. Give the lesser end first, in metres.")
    return ends


Range = Annotated[Pair, AfterValidator(_rising)]
Factor = Annotated[float, Field(ge=1, le=2)]


class Lightship(Section):
    mass_t: Tonnes
    lcg_m: Position
    tcg_m: Annotated[float, Field(ge=-50, le=50)]
    vcg_m: Height
    distribution: TableFile | None = None


class Spaces(TextForm):
    """Her tables of tanks and holds, and the conventions that they keep to."""

    tanks: TableFile | None = None
    tank_tables: TableFile | None = None
    hold_parts: TableFile | None = None
    hold_tables: TableFile | None = None
    grain_tables: TableFile | None = None
    frames: TableFile | None = None
    condition: TableFile | None = None
    conditions_folder: Name = "conditions"
    sheets: dict[str, str] = {}
    unit: LengthUnit | None = None
    corrections_unit: Literal["m3", "m", "cm", "mm"] = "m3"
    trim_positive: Literal["stern", "bow"] | None = None
    tcg_positive: Side | None = None
    x_origin: Origin | None = None
    moment_density_t_m3: LiquidDensity | None = None
    grain_factor_filled: Factor = 1.0
    grain_factor_slack: Factor = 1.0
    accept_findings: bool = False


class Extent(Section):
    """A box, or a convex section of (y, z), between two x."""

    x_m: Range | None = None
    y_m: Range | None = None
    z_m: Range | None = None
    section: Annotated[list[Pair], Field(min_length=3, max_length=100)] | None = None

    @model_validator(mode="after")
    def _box_or_section(self) -> Self:
        if self.section and (self.y_m or self.z_m):
            raise ValueError("this has a section and a box. Keep section, or y_m and z_m.")
        return self


class TankMesh(Section):
    file: str
    y_positive: Side
    unit: LengthUnit = "m"
    aft_perpendicular_m: Position = 0.0
    baseline_m: Position = 0.0


class UTube(Section):
    """Where her [roll_tank] stands."""

    lcg_m: Position
    bottom_m: Position


class SpaceData(Extent):
    """A tank or a hold of its own, or more about one that her tables list."""

    id: Id
    name: Name | None = None
    contents: Name | None = None
    density_t_m3: LiquidDensity | None = None
    free_surface: Literal["actual", "greatest"] | None = None
    table: TableFile | None = None
    mesh: TankMesh | None = None
    u_tube: UTube | None = None
    cut_to_hull: bool = False
    usable: Annotated[float, Field(ge=0.1, le=1)] = 1.0
    capacity_m3: Positive | None = None
    pipe_m: Pair | None = None
    pipe_length_m: Metres | None = None
    centre_m: Point | None = None
    inertia_m4: Annotated[float, Field(ge=0, le=1e7)] | None = None
    loose_fish: bool = False
    divisions: Annotated[int, Field(ge=1, le=MOST_DIVISIONS)] = 1  # abreast
    boards_top_m: Height | None = None
    pump_m3_h: PumpRate | None = None

    @property
    def is_prism(self) -> bool:
        return bool(self.section or self.y_m or self.z_m)

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if self.is_prism and not (self.x_m and (self.section or (self.y_m and self.z_m))):
            raise ValueError("its shape is not whole. Give x_m, y_m and z_m; or x_m and section.")
        if self.is_prism + bool(self.mesh) + bool(self.u_tube) > 1:
            raise ValueError("it has several shapes. Keep one of a box, mesh and u_tube.")
        return self

    @model_validator(mode="after")
    def _fish_is_described(self) -> Self:
        if self.loose_fish and not self.density_t_m3:
            raise ValueError("loose_fish needs the fish's density. Add density_t_m3, such as 0.9.")
        if (self.divisions > 1 or self.boards_top_m) and not self.loose_fish:
            raise ValueError(
                "divisions and boards_top_m are only for loose fish. Add loose_fish = true."
            )
        return self


def _no_fish(tank: SpaceData) -> SpaceData:
    if tank.loose_fish:
        raise ValueError("loose_fish is for a hold or a pound. Write [[hold]], or remove it.")
    return tank


def _no_pump(hold: SpaceData) -> SpaceData:
    if hold.pump_m3_h:
        raise ValueError("pump_m3_h is for a tank. Write [[tank]], or remove it.")
    return hold


TankData = Annotated[SpaceData, AfterValidator(_no_fish)]
HoldData = Annotated[SpaceData, AfterValidator(_no_pump)]


class Compartment(Extent):
    """A part of the hull that can be flooded. What is left out reaches to her shell."""

    name: Name
    x_m: Range  # pyright: ignore[reportGeneralTypeIssues, reportIncompatibleVariableOverride]
    permeability: Share = 0.95


class StrengthData(Section):
    bonjean: TableFile | None = None
    limits: TableFile | None = None


class Icing(Section):
    decks: TableFile | None = None
    lateral_area_m2: Positive | None = None
    lateral_centre_m: Metres | None = None

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if (self.lateral_area_m2 is None) != (self.lateral_centre_m is None):
            raise ValueError("lateral_area_m2 and lateral_centre_m go together. Give both.")
        return self
