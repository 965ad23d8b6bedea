"""The plan of a lift, from the ship afloat over the blocks to the pontoon's deck dry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...physics.loading.spaces import Space
from ...physics.numerics import last_true
from ...physics.tables import OutsideTable
from ..docking import block_top, docked_of
from ..ship import Ship
from ..verdict import Verdict
from .fit import Fit, ballast_range, fit_of
from .judging import Seating, seating_of, verdict_on
from .own import OwnWeights
from .steps import JudgedStep, Pumping, Step

AFLOAT, LANDING, KEEL_DRY = "afloat", "landing", "keel dry"
DECK_AWASH, LIFTED = "pontoon deck awash", "lifted"
STAGES = (AFLOAT, LANDING, KEEL_DRY, DECK_AWASH, LIFTED)
PUMPED_OUT = "pumped out"  # ends a lift that cannot be finished

_STEP = 0.1  # m of draft
_EDGE = 4e-4  # m; GM jumps where a waterplane comes or goes, so each side is taken
_ENTERING = 0.5  # m under the keel, if the dock can give it
_SPARE_FREEBOARD = 0.25  # m, so that a lift does not end on the limit of an alarm


@dataclass(frozen=True)
class LiftPlan:
    """`steps` go from the deepest draft up. Stages that the dock cannot reach are left out.

    `tanks` are the ids of those that are pumped. With none, only the total ballast is planned.
    """

    fit: Fit
    seating: Seating
    tanks: tuple[str, ...]
    steps: tuple[Step, ...]
    verdict: Verdict

    @property
    def stages(self) -> list[Step]:
        return [step for step in self.steps if step.stage]

    @property
    def least(self) -> Step | None:
        """Where GM is least."""
        known = (step for step in self.steps if step.gm is not None)
        return min(known, key=lambda step: step.gm or 0.0, default=None)


def plan_lift(ship: Ship, own: OwnWeights, density_t: float) -> LiftPlan:
    """For a dock that has a docked ship. A lift that cannot be made is a plan that fails."""
    pumping, fit = Pumping(ship, own, density_t), fit_of(ship, own, density_t)
    judged: list[JudgedStep] = []
    outside: list[str] = []
    for draft, stage in _drafts(pumping, fit):
        try:
            found = pumping.at(draft, judged[-1].step if judged else None, stage == LIFTED)
            judged.append(replace(found, step=replace(found.step, stage=stage)))
        except OutsideTable as reason:
            outside.append(f"at a draft of {draft:.2f} m, {reason}")
    steps, seating = [each.step for each in judged], seating_of(ship)
    reached = {step.stage for step in steps}
    missed = [stage for stage in STAGES if stage not in reached]
    verdict = verdict_on(pumping, fit, seating, judged, missed, outside)
    timed = tuple(_timed(pumping, steps))
    return LiftPlan(fit, seating, tuple(tank.id for tank in pumping.tanks), timed, verdict)


def _drafts(pumping: Pumping, fit: Fit) -> list[tuple[float, str]]:
    """Falling, each with the name of its stage if it is one."""
    ship, given, docked = pumping.ship, pumping.ship.file.dock, docked_of(pumping.ship)
    assert ship.dock and given.ship and docked
    deck, blocks, deepest = ship.dock.pontoon_depth, block_top(ship), fit.deepest_draft - 1e-6
    clear = blocks + docked.draft + abs(given.ship.trim_m or 0.0) / 2
    touches = blocks + (docked.landing.touches if docked.landing else docked.draft)
    sits = blocks + docked.sits(pumping.density_t) + (0.0 if docked.landing else _EDGE)
    limit, wanted = ship.file.limits.pontoon_freeboard_m, given.lifted_freeboard_m
    freeboard = max(limit + _SPARE_FREEBOARD if wanted is None else wanted, limit, 2 * _EDGE)
    top = min(clear + max(given.keel_clearance_m or 0.0, _ENTERING), deepest)
    end = max(deck - freeboard, _emptied(pumping, top))
    named = {
        sits: LANDING,
        max(blocks - _EDGE, deck + 2 * _EDGE): KEEL_DRY,
        deck + _EDGE: DECK_AWASH,
        top: AFLOAT if top > clear else "",
        end: LIFTED if end <= deck - limit + 1e-6 else PUMPED_OUT,
    }
    even = np.arange(np.ceil(end / _STEP), top / _STEP) * _STEP
    # Just above the water, the deck dips at a heel finer than the cross curves can tell.
    even = even[(even > deck) | (even < deck - 0.9 * _STEP)]
    edges = [touches + _EDGE, touches - _EDGE, blocks + _EDGE]
    between = [d for d in even.tolist() if min(abs(d - e) for e in (*named, *edges)) > _STEP / 10]
    drafts = dict.fromkeys([*edges, *between], "") | named
    return sorted(((d, stage) for d, stage in drafts.items() if end <= d <= top), reverse=True)


def _emptied(pumping: Pumping, top: float) -> float:
    """The draft at which the pumps have taken all that they can."""
    least = ballast_range(pumping.ship, pumping.density_t)[0]
    if pumping.own.light is None:
        return 0.0
    return last_true(lambda draft: (pumping.ballast_at(draft) or 0.0) < least, 0.0, top, 1e-9)


def _timed(pumping: Pumping, steps: Sequence[Step]) -> Iterator[Step]:
    """The other pumps wait for the one that has most to do, so that the dock stays level."""
    spans = [hours_between(pumping, *pair) for pair in pairwise(steps)]
    if None in spans or not spans:
        yield from steps
        return
    for step, hours in zip(steps, np.cumsum([0.0, *(h or 0.0 for h in spans)]), strict=True):
        yield replace(step, time_s=3600 * float(hours))


def hours_between(pumping: Pumping, before: Step, after: Step) -> float | None:
    pumps = pumping.ship.file.pumps
    if before.ballast_t is None or after.ballast_t is None:
        return None
    rates = [_own_rate(pumping.ship, tank) for tank in pumping.tanks]
    if not (pumps.rate_m3_h or (rates and all(rates))):
        return None
    tonnes = np.subtract(before.tanks_t or [before.ballast_t], after.tanks_t or [after.ballast_t])
    out = tonnes / pumping.density_t
    hours = [abs(volume) / rate for volume, rate in zip(out, rates, strict=False) if rate]
    if pumps.rate_m3_h:
        hours.append(out.clip(min=0).sum() / pumps.rate_m3_h)
    if filling := pumps.fill_m3_h or pumps.rate_m3_h:
        hours.append(-out.clip(max=0).sum() / filling)
    return float(max(hours))


def _own_rate(ship: Ship, tank: Space) -> float | None:
    given = (each for each in ship.file.tank if each.id.casefold() == tank.id.casefold())
    return next((each.pump_m3_h for each in given), None)
