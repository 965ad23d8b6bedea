"""A plan of ballasting: the tanks, the steps and the verdict; or the limits that conflict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import sin
from typing import TYPE_CHECKING, Protocol

from ...physics.constants import DEGREE
from ...physics.criteria import worst_of
from ..ballast.limits import drafts_of
from ..ballast.pumping import step_hours, step_words
from ..ballast.tanks import Ballasting
from ..ballast.wanted import Wanted
from ..loading.condition import LoadingCondition
from ..loading.pumped import locked_tanks
from ..quality import Json, shown
from ..verdict import Judgement, Outcome, Rule, Verdict, amended, running
from .condition import PartWayStage
from .record import Record, workings

if TYPE_CHECKING:
    from ..ballast.steps import Step

_LIST_THAT_DEEPENS = 0.5 * DEGREE


@dataclass(frozen=True, kw_only=True)
class Lying(Record):
    """`draft_m` is the greatest, on the centreline."""

    displacement_t: float | None
    draft_fwd_m: float | None
    draft_aft_m: float | None
    draft_m: float | None
    trim_m: float | None
    heel_deg: float | None
    gm_m: float | None


@dataclass(frozen=True, kw_only=True)
class TankChange(Record):
    id: str
    name: str
    before_t: float
    after_t: float
    after_percent: float | None
    after_sounding_m: float | None
    density_t_m3: float | None


@dataclass(frozen=True, kw_only=True)
class BallastStep(Lying):
    """The ship after the step. The least GM, the strength and `fails` are for all of it."""

    number: int
    words: str
    changes: dict[str, float]
    minutes: float | None
    least_gm_m: float | None
    strength_percent: float | None
    passed: bool | None
    fails: list[str]


@dataclass(frozen=True, kw_only=True)
class BallastResult(Judgement):
    """With no plan, `verdict` fails, and `nearest` is as near as the tanks come to one.

    `items` are the rows of the new condition, as `condition` takes them.
    """

    ship: str
    name: str
    service: str
    found: bool
    passed: bool | None
    moved_t: float
    minutes: float | None
    tanks: list[TankChange]
    steps: list[BallastStep]
    conflicts: list[str]
    locked: list[str]
    before: Lying
    after: Lying | None
    nearest: Lying | None
    items: list[Json]
    _condition: LoadingCondition | None = workings()


def no_ballast(
    start: LoadingCondition,
    wanted: Wanted,
    conflicts: list[str],
    nearest: LoadingCondition | None = None,
) -> BallastResult:
    none = Rule(key="ballast", label="No plan was found for all that is asked", reason="")
    verdict = amended(start.assessment.verdict(wanted.service), [(False, none)], lolling(start))
    notes = ["the other criteria are those of the condition as it is", *verdict.notes]
    return replace(
        _unchanged(start, wanted, replace(verdict, notes=notes)),
        conflicts=conflicts,
        nearest=nearest and _lying(nearest),
    )


def ballast_result(
    ballasting: Ballasting,
    wanted: Wanted,
    end: LoadingCondition,
    first: PartWayStage,
    steps: Sequence["Step"],
) -> BallastResult:
    start, masses = ballasting.start, steps[-1].after if steps else {}
    rows = [_step(ballasting, number, step) for number, step in enumerate(steps, 1)]
    outcomes, doubts = steps_outcome(first, rows) if steps else ([], [])
    doubts += lolling(start)
    doubts += [f"at the start, {doubt}" for doubt in start.doubts if doubt not in end.doubts]
    verdict = amended(end.assessment.verdict(wanted.service), outcomes, doubts)
    verdict = replace(verdict, notes=[*_notes(start, end, wanted, rows), *verdict.notes])
    minutes = [row.minutes for row in rows]
    water = {"kind": "water", "density_t_m3": end.manifest.density_t}
    return replace(
        _unchanged(start, wanted, verdict),
        found=True,
        moved_t=round(ballasting.moved(masses), 3),
        minutes=None if None in minutes else shown(sum(filter(None, minutes)), 1),
        tanks=[_tank(ballasting, id, mass, end) for id, mass in masses.items()],
        steps=rows,
        after=_lying(end),
        items=[*(item.as_entered() for item in end.manifest.items), water],
        _condition=end,
    )


def lolling(start: LoadingCondition) -> list[str]:
    words = (
        "the ship has no GM, so its heel is a loll, and may be to either side. Do not correct it "
        "as a list: first press up slack tanks and lower weights, on the low side first"
    )
    return [words] * (start.assessment.stability.gm <= 0)


def _unchanged(start: LoadingCondition, wanted: Wanted, verdict: Verdict) -> BallastResult:
    return BallastResult(
        ship=start.ship.file.ship.name,
        name=start.manifest.name,
        service=wanted.service,
        found=False,
        passed=verdict.passed,
        verdict=verdict,
        moved_t=0.0,
        minutes=None,
        tanks=[],
        steps=[],
        conflicts=[],
        locked=sorted({*wanted.locked, *locked_tanks(start.ship)}),
        before=_lying(start),
        after=None,
        nearest=None,
        items=[],
        _condition=None,
    )


def _lying(worked: LoadingCondition) -> Lying:
    afloat, stability = worked.afloat, worked.assessment.stability
    aft, fwd, *_ = drafts = drafts_of(worked.ship, afloat)
    return Lying(
        displacement_t=shown(afloat.displacement_t, 1),
        draft_fwd_m=shown(fwd, 3),
        draft_aft_m=shown(aft, 3),
        draft_m=shown(max(drafts), 3),
        trim_m=shown(afloat.trim, 3),
        heel_deg=shown(stability.steady_heel, 2, DEGREE),
        gm_m=shown(stability.gm, 3),
    )


def _tank(ballasting: Ballasting, id: str, mass: float, end: LoadingCondition) -> TankChange:
    tank, heel = ballasting.tanks[id], end.assessment.stability.steady_heel or 0.0
    volume = tank.volume_of(mass)
    return TankChange(
        id=id,
        name=tank.space.name,
        before_t=round(tank.mass, 3),
        after_t=mass,
        after_percent=shown(100 * volume / tank.space.capacity, 1),
        after_sounding_m=shown(tank.space.table.sounding_at(volume, end.afloat.trim, heel), 2),
        density_t_m3=tank.item(mass).density_t_m3,
    )


def _step(ballasting: Ballasting, number: int, step: "Step") -> BallastStep:
    stages = step.stages
    gms = [stage.gm_m for stage in stages if stage.gm_m is not None]
    shares = [stage.strength_percent for stage in stages if stage.strength_percent is not None]
    return BallastStep(
        **vars(_lying(step.worked)),
        number=number,
        words=step_words(ballasting, step.changes, step.after, step.is_transfer),
        changes={id: round(tonnes, 3) for id, tonnes in step.changes.items()},
        minutes=shown(step_hours(ballasting, step.changes, step.is_transfer), 1, 1 / 60),
        least_gm_m=min(gms, default=None),
        strength_percent=max(shares, default=None),
        passed=worst_of(stage.passed for stage in stages),
        fails=list(dict.fromkeys(fail for stage in stages for fail in stage.fails)),
    )


class JudgedStep(Protocol):
    @property
    def number(self) -> int: ...
    @property
    def least_gm_m(self) -> float | None: ...
    @property
    def passed(self) -> bool | None: ...
    @property
    def fails(self) -> list[str]: ...


def steps_outcome(
    first: PartWayStage, steps: Sequence[JudgedStep]
) -> tuple[list[Outcome], list[str]]:
    """No order can mend at once what fails at the start. That is a doubt, and more is a failure."""

    def outcome(passed: bool | None, reason: str) -> list[Outcome]:
        return [(passed, Rule(key="part_way", label="Part-way", reason=reason))]

    doubts = []
    if first.fails:
        last = max((step.number for step in steps if step.fails), default=1)
        least = min(gm for step in steps if (gm := step.least_gm_m) is not None)
        doubts.append(
            f"the ship fails at the start ({'; '.join(map(running, first.fails))}), and until "
            f"step {last} is done; the least GM on the way is {least:.2f} m"
        )
    for step in steps:
        new = [fail for fail in step.fails if fail not in first.fails]
        if step.least_gm_m is not None and step.least_gm_m < min(first.gm_m or 0.0, 0.0):
            new.append("GM falls further, below zero")
        if new:
            return outcome(False, f"in step {step.number}: {'; '.join(map(running, new))}"), doubts
    if unjudged := [step.number for step in steps if step.passed is None]:
        return outcome(None, f"in step {unjudged[0]}: not every criterion can be judged"), doubts
    return outcome(True, "nothing more fails" if first.fails else "every step is met"), doubts


def _notes(
    start: LoadingCondition, end: LoadingCondition, wanted: Wanted, steps: list[BallastStep]
) -> Iterator[str]:
    ship, heel = end.ship, abs(end.assessment.stability.steady_heel or 0.0)
    if (over := end.assessment.over_load_line or 0.0) > 0.0005:
        yield (
            f"the ship ends {1000 * over:.0f} mm over its load line, which the verdict allows for "
            "gauges; ask for a plan below the load line before sailing"
        )
    if wanted.max_draft is not None:
        most = max(wanted.max_draft, *drafts_of(ship, start.afloat))
        for step in steps:
            if step.draft_m and step.draft_m > most + 0.005:
                yield f"after step {step.number} the draft is {step.draft_m:.2f} m"
        if heel > _LIST_THAT_DEEPENS:
            yield f"the list puts the bilge up to {ship.breadth / 2 * sin(heel):.2f} m deeper"
    if any(step.minutes is None for step in steps):
        yield "there are no times, since the ship file does not give the pumps' rates"
