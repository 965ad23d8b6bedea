"""The plan for the ship that is entered, and whether that ship can be lifted at all.

A plan is made outside the watch, and comes as a command. It is used only while the entries that it
was made for still stand.
"""

import json
import zlib
from dataclasses import dataclass
from operator import is_

from ...config.commands import Command, as_logged
from ...config.errors import InputError
from ...config.lift_command import SetLiftPlan
from ...config.loading.items import Item
from ...ship.lift.fit import fit_of
from ...ship.lift.own import own_weights
from ...ship.loading.pumped import pumped_tanks
from ...ship.quality import Json, a_few, known, missing
from ...ship.ship import Ship
from ...ship.verdict import running
from ..alerts.alert import AlertKind, Priority
from ..monitor import Bridge, Monitor
from ..stability.aboard import aboard_now
from .course import Course

LIFT_REFUSED = AlertKind(
    "lift_refused",
    10132,
    "stability",
    Priority.WARNING,
    "Cannot lift",
    "Do not start the lift. Check the ship's figures. Lighten the ship, or change its trim.",
    delay=3,
    clear_delay=3,
    cause="The docked ship does not fit, is too heavy for the dock, or has a lift plan that fails",
    worse_by="Another ship is entered",
)
NO_LIFT_PLAN = AlertKind(
    "no_lift_plan",
    10133,
    "stability",
    Priority.CAUTION,
    "No lift plan",
    "The tanks are not checked against a plan. Check the docked ship and the dock's weights.",
    delay=3,
    clear_delay=3,
    cause="A dock with tanks has a ship entered, and no plan for it after a minute",
    other_priority="a warning while a lift is under way",
)
PLAN_IN_DOUBT = AlertKind(
    "lift_plan_doubted",
    10135,
    "stability",
    Priority.CAUTION,
    "Plan in doubt",
    "Do not lift until the plan passes. Read it in the Lift view, and enter what it lacks.",
    delay=3,
    clear_delay=3,
    cause="A dock with tanks has a lift plan that is not judged, or is doubtful",
    other_priority="a warning while a lift is under way on a plan that is not judged",
)

_WEIGHT_STEP = 0.002  # of the light dock; a gauged tank that is not pumped may change by this much
_PATIENCE = 60.0  # s; a plan takes a few, and its coming is no news
_GM_RULES = ("gm", "lift_gm")
_OF_THE_DOCK = {"hull", "dock", "lightship", "pumps", "limits", "criteria", "tank"}


def has_tanks(ship: Ship) -> bool:
    return bool(ship.dock and ship.file.lightship and pumped_tanks(ship))


def refuse_unless_planned_for(ship: Ship) -> None:
    if not has_tanks(ship):
        raise InputError("lift_plan", "the ship is not a dock with ballast tanks")


@dataclass(frozen=True)
class Planned:
    """`plan` is None unless it is for the entries as they stand."""

    plan: SetLiftPlan | None
    refusals: tuple[str, ...]


class LiftPlanMonitor(Monitor[Planned]):
    """`course` is replaced, never changed. While `hold` is set, only an entry ends a plan."""

    name = "lift_plan"
    label = "the lift plan"
    area = "stability"
    alerts = (LIFT_REFUSED, NO_LIFT_PLAN, PLAN_IN_DOUBT)

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return ship.dock is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        ship = bridge.ship
        self.pumped = [tank.id for tank in pumped_tanks(ship)] if has_tanks(ship) else []
        self.light_t = 0.0  # the empty dock, as a plan takes it
        self._refused = bridge.board.declare(LIFT_REFUSED, self._refusal_text)
        self._no_plan = bridge.board.declare(NO_LIFT_PLAN, self._no_plan_text)
        self._in_doubt = bridge.board.declare(PLAN_IN_DOUBT, self._doubt_text)
        self._of_the_dock = _checksum_of(ship)
        self._given: SetLiftPlan | None = None
        self._carried: Json = {}
        self._used: SetLiftPlan | None = None
        self.course: Course | None = None
        self.hold, self._waited = False, 0
        self._made_from: tuple[object, ...] = (None,)
        self._basis, self._refusals, self._told_for = 0, (), None
        self._planned = Planned(None, ())

    @property
    def wanted(self) -> bool:
        return bool(self.pumped)

    def assess(self, now: float) -> Planned:
        if not self.is_up_to_date:
            self._refresh()
        plan, entered = self._current(), self._bridge.entries.dock.ship
        if plan is not self._used:
            self._used, self.course = plan, None
            if plan and plan.volumes_m3:
                self.course = Course(self._bridge.ship, plan, self.density)
        failed = plan.verdict["failed"] if plan and plan.verdict else ()
        # The least GM has an alert of its own, which needs no plan.
        told = self._bridge.board.stands("lift_gm_low", "gm_low")
        failing = [
            f"the plan fails on {_in_words(rule)}"
            for rule in failed
            if not (told and rule["key"] in _GM_RULES)
        ]
        self._planned = Planned(plan, self._refusals or tuple(failing))
        awaited = bool(self.pumped and entered) and not (plan and plan.verdict)
        self._judge_refusals(bool(self._planned.refusals), awaited)
        self._judge_doubts(plan.verdict if plan else None, awaited)
        lacking = self._is_missed(plan) and not (self.course or self._planned.refusals)
        self._waited = self._waited + 1 if lacking else 0
        coming = lacking and plan is None and self._waited < _PATIENCE
        priority = Priority.WARNING if self.hold else None
        self._no_plan.judge(None if coming else lacking, priority=priority)
        return self._planned

    def _is_missed(self, plan: SetLiftPlan | None) -> bool:
        """With no gauges to hold against it, a plan that is still to come is no loss."""
        entered = self._bridge.entries.dock.ship
        return bool(self.pumped and entered and (self.is_gauged or (plan and plan.fault)))

    def _judge_refusals(self, refused: bool, awaited: bool) -> None:
        alert, entered = self._refused, self._bridge.entries.dock.ship
        alert.judge(refused or (None if awaited else False))
        if refused and alert.accepted and self._told_for not in (None, entered):
            alert.renew()
        self._told_for = entered if refused else self._told_for

    def _judge_doubts(self, verdict: Json | None, awaited: bool) -> None:
        if not verdict:
            return self._in_doubt.judge(None if awaited else False)
        priority = Priority.WARNING if self.hold and verdict["not_judged"] else None
        doubted = bool(_doubts_of(verdict)) and not self._planned.refusals
        return self._in_doubt.judge(doubted, priority=priority)

    @property
    def density(self) -> float:
        entries = self._bridge.entries
        manifest = entries.condition.in_use and entries.condition.manifest
        return manifest.density_t if manifest else entries.loading.water_density_t_m3

    @property
    def _typed(self) -> Json | None:
        entries, wanted = self._bridge.entries, {"kg_m", "free_surface_moment_tm"}
        return None if entries.condition.in_use else entries.loading.model_dump(include=wanted)

    @property
    def is_gauged(self) -> bool:
        check = self._evidence.condition.tanks
        return bool(check and not {*check.levels, *check.expected}.isdisjoint(self.pumped))

    @property
    def _entries(self) -> tuple[object, ...]:
        entries = self._bridge.entries
        condition, lost = entries.condition, bool(entries.losses.of_weights)
        return entries.dock, condition.manifest, condition.in_use, entries.loading, lost

    @property
    def is_up_to_date(self) -> bool:
        """False from an entry until the next cycle."""
        return all(map(is_, self._entries, self._made_from))

    def _refresh(self) -> None:
        check, docked = self._evidence.condition, self._bridge.entries.dock.ship
        said = [
            self._of_the_dock,
            docked and docked.model_dump(exclude={"name"}, exclude_defaults=True),
            self.density,
            self._typed,
            [item.as_entered() for item in self._entered_weights()],
        ]
        self._basis = zlib.crc32(json.dumps(said, sort_keys=True).encode())
        ship = self._bridge.ship.with_docked(docked)
        own = own_weights(ship, aboard_now(ship, check), check.result)
        self._refusals = fit_of(ship, own, self.density).refusals
        self.light_t = own.light.mass_t if own.light else 0.0
        self._made_from = self._entries

    def _entered_weights(self) -> list[Item]:
        manifest = self._bridge.entries.condition.manifest
        items = manifest.items if manifest else ()
        return [item for item in items if item.kind != "tank" or item.id not in self.pumped]

    def _kept(self) -> dict[str, float]:
        """The water in each gauged tank that no plan pumps."""
        check = self._evidence.condition.tanks
        assert check
        ids = (id for id in check.levels if id not in self.pumped and not check.is_by_hand(id))
        return {id: round(check.levels[id].volume, 1) for id in ids}

    def _current(self) -> SetLiftPlan | None:
        plan, entries = self._given, self._bridge.entries
        if not (plan and plan.basis == self._basis and entries.dock.ship):
            return None
        if entries.losses.of_weights:
            return None
        if self.hold:  # or a tank that leaks would be planned for, and not warned of
            return plan
        kept, light = self._kept(), self._bridge.ship.need_lightship().mass_t
        moved = sum(
            abs(kept.get(id, 0.0) - plan.kept_m3.get(id, 0.0)) for id in kept | plan.kept_m3
        )
        return plan if moved <= _WEIGHT_STEP * light else None

    def job(self) -> Json | None:
        """All that making a plan needs, besides the dock; None if none is wanted."""
        entries = self._bridge.entries
        if self.result is None or entries.dock.ship is None or entries.losses.of_weights:
            return None
        if not self.is_up_to_date or ((plan := self._current()) and not plan.retry):
            return None
        kept, items = self._kept(), {item.key: item for item in self._entered_weights()}
        for id, volume in kept.items():
            item = items.get(f"tank {id}") or Item.model_construct(kind="tank", id=id)
            items[item.key] = item.holding(volume_m3=volume)
        return {
            "basis": self._basis,
            "kept_m3": kept,
            "ship": entries.dock.ship.model_dump(exclude_unset=True),
            "items": [item.as_entered() for item in items.values()],
            "density_t": self.density,
            "typed": self._typed,
        }

    def obey(self, command: Command) -> Command:
        if isinstance(command, SetLiftPlan) and self.pumped:
            self._take(command)
        return command

    def _take(self, plan: SetLiftPlan) -> None:
        """One for other tanks can only be from before the ship file was changed."""
        if plan.volumes_m3.keys() <= self._bridge.ship.need_arrangement().tanks.keys():
            self._given, self._carried = plan, as_logged(plan)

    def _refusal_text(self) -> str:
        return sentence(a_few(self._planned.refusals, 2, "; "))

    def _doubt_text(self) -> str:
        return sentence(a_few(self.doubts(self._planned), 2, "; "))

    def _no_plan_text(self) -> str:
        return sentence(self._why_no_plan())

    def _why_no_plan(self) -> str:
        plan, entries = self._planned.plan, self._bridge.entries
        if entries.dock.ship is None:
            return "no ship is entered"
        if entries.losses.of_weights:
            return "the dock's weights must be entered again, or confirmed"
        if plan is None or not self.is_up_to_date:
            return "the plan for these entries is being made"
        return f"there is no plan: {plan.fault or 'the ship cannot be lifted'}"

    def doubts(self, result: Planned) -> list[str]:
        if result.plan and result.plan.verdict:
            return _doubts_of(result.plan.verdict)
        return [self._why_no_plan()] if self._is_missed(result.plan) else []

    def not_judged(self) -> list[str]:
        verdict = self.result and self.result.plan and self.result.plan.verdict
        return [rule["label"] for rule in verdict["not_judged"]] if verdict else []

    def describe(self, result: Planned) -> Json:
        plan = result.plan if self.is_up_to_date else None
        if not (plan and plan.verdict):
            return missing(self._why_no_plan()) | {"verdict": None, "time_s": None}
        time = plan.time_s[-1] if plan.time_s else None
        return known(self.doubts(result)) | {"verdict": plan.verdict, "time_s": time}

    def carry(self) -> Json:
        return self._carried

    def restore(self, carried: Json) -> None:
        if self.pumped:
            self._take(SetLiftPlan.model_validate(carried))


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def _in_words(rule: Json) -> str:
    return running(rule["label"]) + f" ({rule['reason']})" * bool(rule["reason"])


def _doubts_of(verdict: Json) -> list[str]:
    open_rules = (f"the plan is not judged on {_in_words(rule)}" for rule in verdict["not_judged"])
    return [*open_rules, *verdict["doubted"]]


def _checksum_of(ship: Ship) -> int:
    """Of all in the ship file that a plan rests on. Defaults are left out, since keys get added."""
    file = ship.file.model_dump(mode="json", include=_OF_THE_DOCK, exclude_defaults=True)
    file.get("dock", {}).pop("ship", None)
    tanks = ship.arrangement.tanks.values() if ship.arrangement else ()
    sizes = [[t.id, t.contents, [round(n, 2) for n in (t.capacity, *t.bounds)]] for t in tanks]
    return zlib.crc32(
        json.dumps([{k: v for k, v in file.items() if v}, sizes], sort_keys=True).encode()
    )
