"""A scenario file: legs that say what is true, and what the operator does."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from ..config.commands import Command, SeaState
from ..config.errors import InputError
from ..config.figures import Draft, Height, Id, Position, Tonnes
from ..config.schema import DockedShipData
from ..config.settings import Name, Section, read_toml, validated
from ..drivers.codecs.timestamps import parse_iso

BUNDLED = Path(__file__).parent / "scenarios"
Sensor = Literal["heel", "speed", "depth", "draft", "position", "tanks", "engines"]
Spread = Annotated[float, Field(ge=0, le=10)]


def _moment(given: object) -> str:
    text = given.isoformat() if isinstance(given, date) else str(given)
    try:
        if not 0 <= parse_iso(text) < 7e9:
            raise ValueError
    except (ValueError, OverflowError):
        raise ValueError(
            f'{text[:40]!r} is no date that can be used. Write it in UTC as "2026-01-02T10:00".'
        ) from None
    return text


class Sea(SeaState):
    regular: bool = False


class Faults(Section):
    """Ways for sensors to talk and be wrong, for one leg."""

    frozen: list[Literal["heel", "speed", "depth", "draft", "tanks", "position"]] = []
    echo: Literal["second", "full scale", "wash", "stray", "surface", "scatter"] | None = None
    log_share: Annotated[float, Field(ge=0, le=3)] = 1.0
    gauge_swell_m: Spread = 0.0
    heel_error_deg: Annotated[float, Field(ge=-60, le=60)] = 0.0
    depth_error_m: Annotated[float, Field(ge=-100, le=100)] = 0.0
    position_error_m: Annotated[float, Field(ge=-1e5, le=1e5)] = 0.0
    time_error_s: Annotated[float, Field(ge=-7e8, le=7e8)] = 0.0
    # For a dock's lift, by tank.
    stopped_pumps: list[Id] = []
    leaks_m3_h: dict[Id, Annotated[float, Field(ge=-1e5, le=1e5)]] = {}
    silent_tanks: list[Id] = []


class Habits(Section):
    """Ways for a sound sensor to differ from an ideal one. `step` is in its own unit."""

    step: Spread = 0.0
    damping_s: Annotated[float, Field(ge=0, le=120)] = 0.0
    repeat_s: Annotated[float, Field(ge=0, le=120)] = 0.0
    dropouts_per_hour: Annotated[float, Field(ge=0, le=3600)] = 0.0
    longest_dropout_s: Annotated[float, Field(ge=1, le=3600)] = 20.0
    spikes: Annotated[float, Field(ge=0, le=1)] = 0.0


class Leg(Section):
    """Figures move evenly to their new values over `change_s`; those left out stay as they were."""

    duration_s: Annotated[int, Field(ge=1, le=31_622_400)]
    change_s: Annotated[int, Field(ge=1)] | None = None
    say: Annotated[str, Field(max_length=200)] | None = None
    pace: Annotated[float, Field(gt=0, le=200)] = 1.0
    speed_kn: Annotated[float, Field(ge=-20, le=60)] | None = None
    current_kn: Annotated[float, Field(ge=-15, le=15)] | None = None
    heading_deg: Annotated[float, Field(ge=-360, le=720)] | None = None
    depth_m: Annotated[float, Field(gt=0, le=11_000)] | None = None
    depth_in_drafts: Annotated[float, Field(gt=0, le=500)] | None = None
    width_m: Annotated[float, Field(ge=0, le=1e5)] | None = None
    draft_fwd_m: Draft | None = None
    draft_aft_m: Draft | None = None
    kg_m: Height | None = None
    list_deg: Annotated[float, Field(ge=-60, le=60)] | None = None
    load_t: Annotated[float, Field(ge=-20_000, le=20_000)] | None = None
    power_share: Annotated[float, Field(ge=0, le=3)] = 1.0
    as_planned: bool = False
    off_route_m: Annotated[float, Field(ge=-1e5, le=1e5)] | None = None
    sea: Sea | None = None
    tank: bool | None = None
    tanks: dict[str, Annotated[float, Field(ge=0, le=100)]] = {}
    pumps: Literal["lift", "undock"] | None = None
    silent: list[Sensor] = []
    no_bottom: bool = False
    faults: Faults = Faults()
    commands: list[Annotated[Command, Field(discriminator="command")]] = []


class Noise(Section):
    """Standard deviations, and the share of soundings that are false echoes."""

    heel_deg: Spread = 0.05
    pitch_deg: Spread = 0.02
    speed_kn: Spread = 0.08
    depth_m: Spread = 0.04
    draft_m: Spread = 0.01
    false_echoes: Annotated[float, Field(ge=0, le=1)] = 0.005


class PassageTruth(Section):
    """A passage to sail, and how the truth differs from its plan."""

    file: Annotated[str, Field(min_length=1, max_length=1000)]
    departure_s: Annotated[float, Field(ge=-1e6, le=1e6)] = 0.0
    tide_error_s: Annotated[float, Field(ge=-86_400, le=86_400)] = 0.0
    extra_depth_m: Annotated[float, Field(ge=-20, le=100)] = 0.2


class LineTruth(Section):
    """What a leg's `load_t` does. It hangs from a point, or pulls abeam with an arm.

    A negative load is on the other side.
    """

    y_m: Position = 0.0
    z_m: Position = 0.0
    arm_m: Position | None = None
    load_cell: bool = False


class LiftTruth(Section):
    """A dock's lift by its own plan. `ship` is as entered, and `weight_t` what it truly weighs."""

    ship: DockedShipData | None = None
    weight_t: Tonnes | None = None
    done_percent: Annotated[float, Field(ge=0, le=100)] = 0.0  # of the pumping time, at the start
    pump_spread: Annotated[float, Field(ge=0, le=0.5)] = 0.05
    tended_every_s: Annotated[int, Field(ge=0, le=86_400)] = 600
    gauge_error_m: Annotated[float, Field(ge=0, le=1)] = 0.01


class Scenario(Section):
    ship: Name = "bulk-carrier"
    condition: Annotated[str, Field(min_length=1, max_length=1000)] | None = None
    passage: PassageTruth | None = None
    line: LineTruth | None = None
    lift: LiftTruth | None = None
    seed: Annotated[int, Field(ge=0)] = 1
    start: Annotated[str, BeforeValidator(_moment)] = "2026-01-01"
    heel_hz: Annotated[int, Field(ge=1, le=50)] = 10
    squat: Literal["mean", "greatest"] = "mean"
    gm_per_wave_m: Annotated[float, Field(ge=0, le=2)] = 0.1
    spares: list[Literal["heel", "depth"]] = []
    noise: Noise = Noise()
    habits: dict[Literal["heel", "speed", "depth"], Habits] = {}
    leg: Annotated[list[Leg], Field(min_length=1)]

    @property
    def duration(self) -> int:
        return sum(leg.duration_s for leg in self.leg)


def scenario_path(name: str, folder: Path) -> Path:
    names = sorted(path.stem for path in BUNDLED.glob("*.toml"))
    if (folder / name).is_file():
        return folder / name
    if name in names:
        return BUNDLED / f"{name}.toml"
    remedy = f"Give a scenario file's path, or one of: {', '.join(names)}."
    raise InputError(folder / name, "there is no such file", remedy)


def load_scenario(path: Path) -> Scenario:
    data, text = read_toml(path, [])
    scenario = validated(Scenario, data, path, text)
    if any(leg.tanks for leg in scenario.leg) and not scenario.condition:
        raise InputError(path, "its tanks have nothing to start from", 'Add condition = "a file".')
    if any(leg.load_t for leg in scenario.leg) and not scenario.line:
        raise InputError(path, "its load has nowhere to act", "Add [line], with y_m and z_m.")
    _check_lift(scenario, path)
    if scenario.passage:
        beside = scenario.passage.model_copy(
            update={"file": str(path.parent / scenario.passage.file)}
        )
        scenario = scenario.model_copy(update={"passage": beside})
    elif any(leg.as_planned or leg.off_route_m for leg in scenario.leg):
        raise InputError(path, "its legs have no route to follow", "Add [passage], with its file.")
    if scenario.condition:
        return scenario.model_copy(update={"condition": str(path.parent / scenario.condition)})
    return scenario


def _check_lift(scenario: Scenario, path: Path) -> None:
    for leg in scenario.leg:
        faults = leg.faults
        pumped = leg.pumps or faults.stopped_pumps or faults.leaks_m3_h or faults.silent_tanks
        if pumped and not scenario.lift:
            raise InputError(path, "its pumps have no plan to follow", "Add [lift], with its ship.")
        given = [k for k in ("draft_fwd_m", "draft_aft_m", "list_deg") if k in leg.model_fields_set]
        given += ["condition"] * bool(scenario.condition)
        if scenario.lift and given:
            problem = f"{given[0]} cannot be given with [lift], since it follows from the plan"
            raise InputError(path, problem, "Leave it out.")
