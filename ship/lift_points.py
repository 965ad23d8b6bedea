"""A lift plan as the few figures that the watch follows, and that the log keeps."""

from itertools import pairwise

import numpy as np

from ..config.lift_command import SetLiftPlan
from ..config.loading.items import Manifest
from ..config.schema import Loading
from ..physics.constants import Floats
from .aboard import typed_aboard
from .lift.fit import displacement_at
from .lift.own import own_weights
from .lift.plan import LiftPlan, hours_between, plan_lift
from .lift.steps import Pumping
from .loading.condition import work_out
from .ship import Ship

# A step is left out if the straight line between its neighbours comes this near to it.
_LEVEL, _DRAFT, _TIME = 0.003, 0.02, 10.0  # m, m and s


def plan_points(ship: Ship, manifest: Manifest, typed: Loading | None = None) -> SetLiftPlan:
    """`typed` is the loading in use, if that is not the one worked out from the items."""
    worked, density = work_out(ship, manifest), manifest.density_t
    own = own_weights(ship, typed_aboard(ship, typed, None) if typed else worked.aboard, worked)
    plan = plan_lift(ship, own, density)
    judged = SetLiftPlan(command="lift_plan", basis=0, verdict=plan.verdict.to_dict())
    if len(plan.steps) < 2 or not plan.tanks:
        return judged
    pumping = Pumping(ship, own, density)
    spans = [hours_between(pumping, after, before) for before, after in pairwise(plan.steps)]
    down = 3600 * np.cumsum([0.0, *(hours or 0.0 for hours in spans)])
    up = np.array([step.time_s or 0.0 for step in plan.steps])
    drafts = np.array([step.draft for step in plan.steps])
    levels = np.array([step.levels for step in plan.steps])
    kept = _corners(np.column_stack([levels / _LEVEL, drafts / _DRAFT, up / _TIME]), up, drafts)
    volumes = np.array([step.tanks_t for step in plan.steps])[kept].T / density
    heels = np.degrees([step.heel or 0.0 for step in plan.steps])[kept].round(2)
    trims = np.array([step.trim or 0.0 for step in plan.steps])[kept].round(2)
    points = {
        "draft_m": drafts[kept].round(3).tolist(),
        "heel_deg": heels.tolist() if heels.any() else [],
        "trim_m": trims.tolist() if trims.any() else [],
        "time_s": up[kept].round(1).tolist() if up.any() else [],
        "undocking_time_s": down[kept].round(1).tolist() if down.any() else [],
        "volumes_m3": dict(zip(plan.tanks, volumes.round(1).tolist(), strict=True)),
        "stiffness_tm": round(_least_stiffness(ship, plan, density), 1),
    }
    return judged.model_copy(update=points)


def _least_stiffness(ship: Ship, plan: LiftPlan, density_t: float) -> float:
    """A GM below its limit has an alert of its own, and must not make every tank seem astray."""
    return min(
        displacement_at(ship, step.draft, density_t) * max(step.gm or 0.0, ship.rules.least_gm)
        for step in plan.steps
    )


def _corners(rows: Floats, times: Floats, drafts: Floats) -> list[int]:
    """The rows between which straight lines pass within 1 of all the others."""
    along, kept = times if times.any() else -drafts, [0]
    for last in range(2, len(rows)):
        first = kept[-1]
        shares = (along[first:last] - along[first]) / max(along[last] - along[first], 1e-9)
        line = rows[first] + np.outer(shares, rows[last] - rows[first])
        if np.abs(line - rows[first:last]).max() > 1:
            kept.append(last - 1)
    return [*kept, len(rows) - 1]
