"""The plan of a dock's lift, as it is told."""

from dataclasses import dataclass

from ...physics.constants import DEGREE
from ..docking import stern_of
from ..lift.plan import LiftPlan
from ..lift.steps import Step
from ..quality import shown
from ..ship import Ship
from ..verdict import Judgement
from .record import Record


@dataclass(frozen=True, kw_only=True)
class TankLevel(Record):
    id: str
    mass_t: float | None
    level_m: float | None
    percent: float | None


@dataclass(frozen=True, kw_only=True)
class LiftStep(Record):
    """`name` is None between the stages. Bending and shear are the greatest along the dock."""

    name: str | None
    draft_m: float | None
    time_s: float | None
    load_on_blocks_t: float | None
    ballast_t: float | None
    gm_m: float | None
    trim_m: float | None
    list_deg: float | None
    bending_kNm: float | None
    shear_kN: float | None
    tanks: list[TankLevel]


@dataclass(frozen=True, kw_only=True)
class DockedShipFigures(Record):
    """`x_m` and `y_m` are where its middle lies in the dock."""

    name: str
    weight_t: float
    kg_m: float
    length_m: float
    breadth_m: float
    draft_m: float
    trim_m: float
    x_m: float | None
    y_m: float


@dataclass(frozen=True, kw_only=True)
class BlockLoad(Record):
    """With the keel dry. The load is straight from each point to the next."""

    greatest_t_m: float | None
    x_m: list[float | None]
    load_t_m: list[float | None]


@dataclass(frozen=True, kw_only=True)
class LiftPlanResult(Judgement):
    """`steps` has the `stages`, and a row for each 0.1 m of draft between them."""

    dock: str
    docked_ship: DockedShipFigures
    passed: bool | None
    refusals: list[str]
    density_t_m3: float
    capacity_t: float | None
    deepest_draft_m: float | None
    least_gm_m: float | None
    least_gm_draft_m: float | None
    gm_limit_m: float
    landing_load_t: float | None
    landing_gm_m: float | None
    block_load: BlockLoad
    bending_kNm: float | None
    shear_kN: float | None
    time_s: float | None
    stages: list[LiftStep]
    steps: list[LiftStep]


def lift_plan_result(ship: Ship, plan: LiftPlan, density_t: float) -> LiftPlanResult:
    data, seating, least = ship.file.dock.ship, plan.seating, plan.least
    assert data
    full = {id: density_t * ship.need_arrangement().tanks[id].capacity for id in plan.tanks}
    steps = [_step(step, full) for step in plan.steps]
    return LiftPlanResult(
        dock=ship.file.ship.name,
        docked_ship=DockedShipFigures(
            name=data.name,
            weight_t=data.weight_t,
            kg_m=data.kg_m,
            length_m=data.length_m,
            breadth_m=data.breadth_m,
            draft_m=data.draft_m,
            trim_m=data.trim_m or 0.0,
            x_m=shown(stern_of(ship) + data.length_m / 2, 3),
            y_m=data.y_m or 0.0,
        ),
        passed=plan.verdict.passed,
        refusals=list(plan.fit.refusals),
        density_t_m3=density_t,
        capacity_t=shown(plan.fit.capacity_t, 1),
        deepest_draft_m=shown(plan.fit.deepest_draft, 3),
        least_gm_m=shown(least and least.gm, 4),
        least_gm_draft_m=shown(least and least.draft, 3),
        gm_limit_m=ship.rules.least_gm,
        landing_load_t=shown(seating.landing_t, 1),
        landing_gm_m=shown(seating.gm, 4),
        block_load=BlockLoad(
            greatest_t_m=shown(seating.greatest_load, 2),
            x_m=[shown(x, 3) for x, _ in seating.loads],
            load_t_m=[shown(load, 2) for _, load in seating.loads],
        ),
        bending_kNm=_greatest([step.bending_kNm for step in steps]),
        shear_kN=_greatest([step.shear_kN for step in steps]),
        time_s=steps[-1].time_s if steps else None,
        stages=[step for step in steps if step.name],
        steps=steps,
        verdict=plan.verdict,
    )


def _step(step: Step, full: dict[str, float]) -> LiftStep:
    return LiftStep(
        name=step.stage or None,
        draft_m=shown(step.draft, 4),
        time_s=shown(step.time_s, 1),
        load_on_blocks_t=shown(step.load_on_blocks_t, 1),
        ballast_t=shown(step.ballast_t, 1),
        gm_m=shown(step.gm, 4),
        trim_m=shown(step.trim, 3),
        list_deg=shown(step.heel, 2, DEGREE),
        bending_kNm=shown(step.bending_knm, 0),
        shear_kN=shown(step.shear_kn, 1),
        tanks=[
            TankLevel(
                id=id,
                mass_t=shown(mass, 3),
                level_m=shown(level, 3),
                percent=shown(100 * mass / full[id], 1),
            )
            for id, mass, level in zip(full, step.tanks_t, step.levels, strict=True)
        ],
    )


def _greatest(values: list[float | None]) -> float | None:
    return max((value for value in values if value is not None), key=abs, default=None)
