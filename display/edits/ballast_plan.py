"""A ballast plan as one change of a trial. The page keeps it, so it outlasts a restart.

It holds levels and no verdict. So it still leads to the same end while the crew pumps.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field, ValidationError

from ...config.errors import InputError
from ...config.loading.items import Item
from ...config.settings import Section
from ...config.size_limits import SPACES
from ...ship.loading.condition import LoadingCondition, work_out
from ...ship.loading.lines import Line
from ...ship.quality import Json

_NEAR = 0.005  # of a tank; any further from empty or pressed up, and it would be slack
_OF_A_STEP = 0.25  # or a small step would be done before it began

Tonnes = Annotated[float, Field(ge=0, le=1e6)]


class Asked(Section):
    trim_m: float | None = None
    list_deg: float | None = None
    max_draft_m: float | None = None
    min_gm_m: float | None = None
    below_load_line: bool = False
    service: Literal["sea", "harbour"] = "sea"


class PlannedTank(Section):
    """`live_t` is what it really held when the plan was made, which a trial may have changed."""

    before_t: Tonnes
    after_t: Tonnes
    density_t_m3: Annotated[float, Field(gt=0)]
    live_t: Tonnes | None


class PlannedStep(Section):
    words: str
    levels_t: Annotated[dict[str, Tonnes], Field(min_length=1)]  # at its end
    minutes: float | None


class BallastPlan(Section):
    asked: Asked
    tanks: dict[str, PlannedTank]
    steps: Annotated[list[PlannedStep], Field(min_length=1, max_length=2 * SPACES)]
    remarks: list[str]

    def as_change(self) -> Json:
        """The rows tell the page which typed cells it has overruled."""
        rows = (f"tank {id}" for id in self.tanks)
        return {"field": "ballast", "value": [self.model_dump_json(), *rows]}


def plan_of(
    result: Json, asked: Asked, live: Mapping[str, Line], remarks: list[str]
) -> BallastPlan:
    tanks = {
        tank["id"]: PlannedTank(
            **{key: tank[key] for key in ("before_t", "after_t", "density_t_m3")},
            live_t=live[tank["id"]].weight.mass_t if tank["id"] in live else None,
        )
        for tank in result["tanks"]
    }
    levels, steps = {id: tank.after_t for id, tank in tanks.items()}, []
    for step in reversed(result["steps"]):  # so that rounding cannot move the end
        ends = {id: max(levels[id], 0.0) for id in step["changes"]}
        steps.append(PlannedStep(words=step["words"], levels_t=ends, minutes=step["minutes"]))
        levels |= {id: levels[id] - tonnes for id, tonnes in step["changes"].items()}
    return BallastPlan(asked=asked, tanks=tanks, steps=steps[::-1], remarks=remarks)


def read_plan(value: object) -> BallastPlan:
    try:
        plan = BallastPlan.model_validate_json(
            value[0] if isinstance(value, list) and value else ""
        )
    except ValidationError:
        plan = None
    if plan is None or plan.tanks.keys() != {id for step in plan.steps for id in step.levels_t}:
        raise InputError("ballast", "the plan cannot be read", "Leave it out, and find it again.")
    return plan


@dataclass(frozen=True)
class Leg:
    """One step, as far as it is still to be pumped. `planned` and `left` are tonnes let in.

    `astray` is what has been let in beyond all that the plan asks, at either end.
    """

    step: PlannedStep
    planned: dict[str, float]
    left: dict[str, float]
    astray: dict[str, float]
    has_begun: bool
    start: LoadingCondition
    end: LoadingCondition


def tank_lines(condition: LoadingCondition) -> dict[str, Line]:
    return {line.item.title: line for line in condition.lines if line.item.kind == "tank"}


class Pumping:
    """A plan, laid on the trial that came `before` it. `live` has what each tank holds now."""

    def __init__(
        self, plan: BallastPlan, before: LoadingCondition, live: Mapping[str, Line]
    ) -> None:
        self.plan, self._before, self._lines = plan, before, tank_lines(before)
        self._items = {id: line.item for id, line in self._lines.items()}
        for id in plan.tanks.keys() - self._lines.keys():
            problem = f"the ship no longer has tank {id}"
            raise InputError("ballast", problem, "Leave the plan out, and find it again.")
        self._lines |= {id: live[id] for id in plan.tanks if self._follows(id, live.get(id))}
        self._now = {id: self._lines[id].weight.mass_t for id in plan.tanks}
        self.start = self._holding(self._now)
        self.legs = self._legs()
        self.end = self._holding({id: tank.after_t for id, tank in plan.tanks.items()})

    def _near(self, id: str) -> float:
        space = self._lines[id].space
        assert space
        return _NEAR * space.capacity * self.plan.tanks[id].density_t_m3

    def _within(self, id: str, planned: float) -> float:
        return min(self._near(id), _OF_A_STEP * abs(planned))

    def _follows(self, id: str, live: Line | None) -> bool:
        """A level that the trial made up stands, until the real tank is pumped on to the plan."""
        tank, near = self.plan.tanks[id], self._near(id)
        if live is None or tank.live_t is None:
            return False
        mass, (low, high) = live.weight.mass_t, sorted((tank.before_t, tank.after_t))
        joined = abs(mass - tank.live_t) > near and low - near <= mass <= high + near
        way = tank.after_t - tank.before_t
        overshot = (tank.after_t - tank.live_t) * way > 0 and (mass - tank.after_t) * way > 0
        return joined or overshot or abs(tank.live_t - tank.before_t) <= near

    def _legs(self) -> list[Leg]:
        legs, levels = [], dict(self._now)
        by_plan = {id: tank.before_t for id, tank in self.plan.tanks.items()}
        for number, step in enumerate(self.plan.steps, 1):
            later = {id for each in self.plan.steps[number:] for id in each.levels_t}
            planned, left = {id: end - by_plan[id] for id, end in step.levels_t.items()}, {}
            for id, end in step.levels_t.items():
                to_go = end - levels[id]
                if id in later and to_go * planned[id] < 0:
                    continue  # it has been pumped on, into its next step
                if abs(to_go) > self._within(id, planned[id]):
                    left[id] = to_go
                else:  # or its last drops would make it slack all through the next step
                    levels[id] = end
            start = self._holding(levels)
            levels |= {id: step.levels_t[id] for id in left}
            by_plan |= step.levels_t
            begun = any(abs(left.get(id, 0) - t) > self._within(id, t) for id, t in planned.items())
            astray = {id: off for id, t in planned.items() if (off := self._astray(id, number, t))}
            legs.append(Leg(step, planned, left, astray, begun, start, self._holding(levels)))
        return legs

    def _astray(self, id: str, number: int, planned: float) -> float:
        """It is laid to the step that should have stopped it; the wrong way, to the first."""
        ends = {n: s.levels_t[id] for n, s in enumerate(self.plan.steps, 1) if id in s.levels_t}
        levels, now = {0: self.plan.tanks[id].before_t} | ends, self._now[id]
        nearest = min(max(now, min(levels.values())), max(levels.values()))
        if ends[number] == nearest and (now - nearest) * planned > 0:
            return now - nearest if abs(now - nearest) > self._within(id, planned) else 0.0
        is_backwards = number == min(ends) and nearest not in ends.values()
        return now - nearest if is_backwards and abs(now - nearest) > self._near(id) else 0.0

    def _holding(self, levels: Mapping[str, float]) -> LoadingCondition:
        """The other tanks hold what they did, though the ballast trims and heels the ship."""
        before = self._before
        items = [*map(before.lying.pinned, before.manifest.items)]
        items += [self._item(id, mass) for id, mass in levels.items()]
        by_key = {item.key: item for item in items}
        return work_out(before.ship, replace(before.manifest, items=(*by_key.values(),), places=()))

    def _item(self, id: str, mass: float) -> Item:
        """A tank that is not pumped keeps its very volume, since any other would count as slack."""
        line, item = self._lines[id], self._items[id]
        if mass == line.weight.mass_t:
            density = line.density_t or self.plan.tanks[id].density_t_m3
            return item.holding(volume_m3=line.volume or 0.0, density_t_m3=density)
        return item.holding(mass_t=mass, density_t_m3=self._density(id, mass))

    def _density(self, id: str, mass: float) -> float:
        """Water that is let in mixes with what is there, so the volume rises with the mass."""
        line, tank = self._lines[id], self.plan.tanks[id]
        held, volume = line.weight.mass_t, line.volume or 0.0
        if not held < mass < tank.after_t:
            return (
                tank.density_t_m3 if mass >= tank.after_t else line.density_t or tank.density_t_m3
            )
        share = (mass - held) / (tank.after_t - held)
        return round(mass / (volume + share * (tank.after_t / tank.density_t_m3 - volume)), 6)
