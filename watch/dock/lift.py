"""Follows a lift: the stage, each tank against the plan, and the weight on the blocks."""

from ...physics.dock import DockedShip
from ...ship.docking import block_top, docked_of
from ...ship.quality import Json, known, shown
from ...ship.ship import Ship
from ..alerts.alert import Priority
from ..loading.tank_gauge import RollingMean
from ..loading.tanks import EVERY
from ..monitor import Bridge, Monitor
from ..stability.draft_gauges import GAUGED
from .block_load import BLOCK_LOAD, BlockLoad
from .course import Course, Point
from .dock import Docking, DockMonitor
from .followed import EASED, Followed
from .leaning import LEAN_UNEXPLAINED, leaning_of
from .lift_plan import LiftPlanMonitor, has_tanks
from .off_plan import TANK_OFF_PLAN, OffPlan
from .presence import Presence
from .progress import AFLOAT, AWASH, EMPTY, KEEL_DRY, LANDING, LIFTED, UNDOCKING, Progress
from .sinking import DOCK_SINKING, Sinking
from .tank_levels import SETTLING, TankLevel, doubts_in_words, level_of, stale_volume
from .weighing import Scales, Weighed

_AWASH = 0.15  # m of water over the pontoon's deck
_DRAFT_BAND = 0.03  # m


class LiftMonitor(Monitor[Followed]):
    name = "lift"
    label = "the lift against its plan"
    area = "stability"
    alerts = (TANK_OFF_PLAN, BLOCK_LOAD, LEAN_UNEXPLAINED, DOCK_SINKING)

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return has_tanks(ship)

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        assert bridge.evidence.condition.tanks
        self._check, self._dock = bridge.evidence.condition.tanks, bridge.find(DockMonitor)
        self._plans, self._scales = bridge.find(LiftPlanMonitor), Scales(bridge.ship)
        self._off_plan, self._block_load = OffPlan(bridge), BlockLoad(bridge.board)
        self._leans = bridge.board.declare(LEAN_UNEXPLAINED, self._lean_text)
        self._sinking, self._draft = (
            Sinking(bridge),
            RollingMean(bridge.ship.file.sensors.tank_mean_s),
        )
        self._progress, self._presence, self._followed = Progress(), Presence(), Followed()
        self._has_drafts = False
        self._course: Course | None = None
        self._entered, self._docked = None, None
        self._slowness = 0.0

    def assess(self, now: float) -> Followed:
        entered, course = self._bridge.entries.dock.ship, self._plans.course
        changed = course is not self._course or entered != self._entered
        if course is not self._course:
            self._course = course
            self._progress.start_again()
        if changed:
            self._presence.start_again()
        if entered != self._entered:
            if self._entered:  # else it is a start, and what was carried stands
                self._presence = Presence()
                self._block_load.start_again()
            self._entered, self._docked = entered, docked_of(self._bridge.ship.with_docked(entered))
            self._scales.forget()
        docking = self._dock.result
        if docking and (docking.floating.drafts.source != GAUGED or not docking.floating.afloat):
            docking = None
        self._has_drafts = docking is not None
        if docking and docking.floating.afloat:
            self._scales.hear(now, docking.floating.afloat, docking.lying, self._docked)
            self._draft.add(now, docking.lying.water.mean)
        else:
            self._scales.forget()
        if changed or now % EVERY == 0 or self.result is None:
            self._followed = self._follow(now, docking)
        if entered is None:
            self._progress.under_way = False
        self._plans.hold = self._progress.under_way
        self._off_plan.judge(now, self._followed, course, self._progress.under_way)
        self._block_load.judge(self._followed, self._docked, self._progress.under_way)
        self._judge_lean(self._followed)
        self._sinking.judge(now, self._mean_draft, self._followed.stage, course)
        self._note_if_bare(self._followed)
        return self._followed

    def fail(self) -> None:
        super().fail()
        self._evidence.docked_ship.bare = False

    @property
    def _mean_draft(self) -> float | None:
        return self._draft.value if self._has_drafts and self._draft.settled else None

    def _note_if_bare(self, found: Followed) -> None:
        """While the weighing settles, as after a restart, what it last showed stands."""
        weighed, check = found.weighed, self._evidence.docked_ship
        settling = all(tank.doubt in ("", SETTLING) for tank in found.tanks.values())
        if self._entered or weighed or not (settling or self._check.waiting):
            ease = EASED if check.bare else 1.0
            nothing = weighed and ease * abs(weighed.measured) < weighed.error
            check.bare = bool(nothing and not self._entered)

    def stale_levels(self, now: float) -> tuple[float, str]:
        """The tonnes by which the tanks' levels may be out of date, and why."""
        found, spaces = self._followed, self._bridge.ship.need_arrangement().tanks
        if not self._plans.is_gauged:
            return 0.0, ""
        planned = found.point.levels if found.point else {}
        out = {
            id: stale_volume(spaces[id], t, planned.get(id), now) for id, t in found.tanks.items()
        }
        why = doubts_in_words({id: tank for id, tank in found.tanks.items() if out[id]})
        return self._plans.density * sum(out.values()), "; ".join(why)

    @property
    def is_weighing(self) -> bool:
        """Whether a weight that is not listed would be told of here, as one on the blocks."""
        found = self.result
        if not (
            found and self._docked and (found.stage != AFLOAT or self._block_load.alert.present)
        ):
            return False
        return all(tank.doubt in ("", SETTLING) for tank in found.tanks.values())

    def _follow(self, now: float, docking: Docking | None) -> Followed:
        spaces, course = self._bridge.ship.need_arrangement().tanks, self._course
        ids = course.ids if course else self._plans.pumped
        tanks = {id: level_of(spaces[id], self._check, self._bridge.entries) for id in ids}
        levels = {id: t.level for id, t in tanks.items() if t.level is not None and not t.doubt}
        draft = docking and docking.lying.water.mean
        point = course and course.point(levels, draft)
        weighed = self._weigh(now, tanks, levels, point)
        coming = (
            levels or self._check.waiting or any(tank.doubt == SETTLING for tank in tanks.values())
        )
        impossible = self._is_impossible(weighed, draft)
        stage = None if impossible else self._stage(docking, weighed, bool(coming))
        disagree = impossible or self._disagree(weighed, stage)
        if len(levels) < len(tanks):  # good enough to tell an empty dock, but no measurement
            weighed = None
        if not (course and point):
            return Followed(stage, tanks, weighed=weighed, disagree=disagree, impossible=impossible)
        off = {id: level - point.levels[id] for id, level in levels.items()}
        allowed = {id: max(course.allowed[id], tanks[id].wander) for id in tanks}
        heeled = self._evidence.dock_heel.result
        heel = heeled.angle if heeled else None
        leaning = docking and leaning_of(self._bridge.ship, course, point, off, docking)
        contradicted = leaning.contradicts if leaning else lambda _: False
        strays = course.strays(off, allowed, heel, contradicted, 1.0)
        if blamed := self._off_plan.blamed:
            strays |= course.strays(off, allowed, heel, contradicted, EASED) & blamed
        if self._progress.follow(now, point, levels, stage, not strays, self._mean_draft):
            self._presence.start_again()
        found = stage, tanks, point, off, allowed, frozenset(strays)
        return Followed(*found, weighed, leaning, disagree, impossible)

    def _is_impossible(self, weighed: Weighed | None, draft: float | None) -> bool:
        if draft is None or self._docked is None:
            return False
        self._presence.follow(weighed, draft, self._stage_at(draft, self._docked) == AFLOAT)
        if weighed is None:
            return self._followed.impossible and self._block_load.alert.present
        return self._presence.is_impossible(weighed, draft)

    def _disagree(self, weighed: Weighed | None, stage: str | None) -> bool:
        if stage in (None, EMPTY, AFLOAT):
            return False
        if self._block_load.alert.present and not self._block_load.alert.going:
            return True
        if weighed is None:
            return False
        return abs(weighed.over) > weighed.error or self._presence.has_drifted(weighed)

    def _weigh(
        self, now: float, tanks: dict[str, TankLevel], levels: dict[str, float], point: Point | None
    ) -> Weighed | None:
        """A tank that is not known is taken to be as planned."""
        worked, spaces = self._evidence.condition.result, self._bridge.ship.need_arrangement().tanks
        if not (worked and levels and (point or len(levels) == len(tanks))):
            return None
        fixed = (n.weight.mass_t for n in worked.lines if not (n.space and n.space.id in tanks))
        taken = (point.levels if point else {}) | levels
        water = sum(spaces[id].table.volume_at(level) for id, level in taken.items())
        own = self._plans.light_t + sum(fixed) + self._plans.density * water
        oldest = max(now - (tanks[id].time or now) for id in levels)
        self._slowness = max(oldest, 0.99 * self._slowness)
        area = sum(spaces[id].capacity / spaces[id].table.height for id in tanks)
        return self._scales.weigh(now, own, area, self._slowness, self._docked)

    def _stage(self, docking: Docking | None, weighed: Weighed | None, coming: bool) -> str | None:
        """By the draft. The weight only tells whether the ship that is entered is really there.

        A weight that is `coming` is waited for, so that an empty dock is not taken for a lift.
        """
        if not (docking and self._docked):
            return None
        stage, was = self._stage_at(docking.lying.water.mean, self._docked), self._followed.stage
        if any(
            self._stage_at(docking.lying.water.mean + by, self._docked) == was
            for by in (-_DRAFT_BAND / 2, _DRAFT_BAND / 2)
        ):
            stage = was
        if stage == AFLOAT or self._presence.found_at is not None:
            return stage
        if was == EMPTY or (weighed and weighed.is_empty):
            return EMPTY
        if weighed is None:
            return stage if self._progress.under_way or not coming else None
        # Too little rests on the blocks yet to tell whether a ship has landed.
        return stage if self._progress.under_way else AFLOAT

    def _stage_at(self, draft: float, docked: DockedShip) -> str:
        ship = self._bridge.ship
        assert ship.dock
        over_deck = draft - ship.dock.pontoon_depth
        if (over_blocks := draft - block_top(ship)) > 0:
            immersed = docked.mean_draft(over_blocks, self._plans.density)
            return AFLOAT if immersed >= docked.draft else LANDING
        if over_deck > _AWASH:
            return KEEL_DRY
        return LIFTED if -over_deck > ship.file.limits.pontoon_freeboard_m - _DRAFT_BAND else AWASH

    def _judge_lean(self, found: Followed) -> None:
        alert = self._leans
        if self._entered is None or found.stage in (AFLOAT, EMPTY):
            return alert.judge(False)
        if found.leaning is None or found.stage is None:
            return alert.judge(None)
        excess, under_way = found.leaning.excess, self._progress.under_way
        leans = excess >= (EASED if alert.present else 1)
        if not leans and found.leaning.heel is None:
            return alert.judge(None)
        return alert.judge(leans, priority=None if under_way else Priority.CAUTION, severity=excess)

    def _lean_text(self) -> str:
        return f"{self._followed.leaning}: check the ship's entered position"

    def doubts(self, result: Followed) -> list[str]:
        """A tank that is not known matters only while there is a lift to hold it against."""
        watched = self._progress.under_way and self._plans.is_gauged
        return self._unknowns(result) if watched or result.disagree else []

    def not_judged(self) -> list[str]:
        return ["Tanks against the plan"] * (self._progress.under_way and not self._plans.is_gauged)

    def _unknowns(self, result: Followed) -> list[str]:
        return [
            *["the drafts are not measured"] * (not self._has_drafts),
            *["the drafts and the tanks' levels disagree"] * result.disagree,
            *doubts_in_words(result.tanks),
        ]

    def _note(self, result: Followed) -> str | None:
        """Why the stage is unknown, or what the dock master has still to do."""
        if result.stage == LIFTED and not (self._progress.under_way or self._sinking.is_meant):
            working = self._bridge.entries.dock.working
            return None if working else 'in Docked ship, tick "Pontoon deck must stay dry"'
        if result.stage:
            return None
        if self._entered is None:
            return "no ship is entered"
        if not self._has_drafts:
            return "the drafts are not measured"
        if result.impossible:
            return "the drafts and the tanks' levels disagree"
        if any(tank.doubt not in ("", SETTLING) for tank in result.tanks.values()):
            return "the blocks cannot be weighed without the tanks' levels"
        return "the weighing is still settling"

    def describe(self, result: Followed) -> Json:
        progress, weighed = self._progress, result.weighed
        current = self._plans.is_up_to_date and result.stage != EMPTY
        point = result.point if current else None
        sure = None if result.disagree else point
        to_go = sure and (sure.to_afloat if progress.way == UNDOCKING else sure.to_lifted)
        unfinished = point and progress.under_way and not (progress.paused or point.is_last)
        return known(self._unknowns(result)) | {
            "stage": AWASH if result.stage == LIFTED and unfinished else result.stage,
            "note": self._note(result),
            "under_way": progress.under_way,
            "direction": progress.way if progress.under_way and progress.seen else None,
            "paused": progress.under_way and progress.paused,
            "done_percent": shown(sure and 100 * sure.share, 0),
            "to_go_s": shown(to_go, 0) if progress.under_way or result.stage == AFLOAT else None,
            "weighed_t": shown(weighed and weighed.measured, 0),
            "expected_t": shown(weighed and weighed.expected, 0),
            "weighing_error_t": shown(weighed and weighed.error, 0),
            "weight_differs": self._block_load.alert.present,
            "tanks": [self._tank_json(id, result, point) for id in result.tanks],
        }

    def _tank_json(self, id: str, result: Followed, point: Point | None) -> Json:
        tank, space = result.tanks[id], self._bridge.ship.need_arrangement().tanks[id]
        judged = point and (id in result.strays or not result.disagree)
        off = result.off.get(id) if judged else None
        status = "unknown" if off is None else "off plan" if id in result.strays else "on plan"
        return {
            "id": id,
            "name": space.name,
            "status": status if point or tank.doubt or result.disagree else "no plan",
            "level_m": shown(tank.level, 2),
            "planned_m": shown(point and point.levels[id], 2),
            "difference_m": shown(off, 2),
            "allowed_m": shown(point and result.allowed[id], 2),
            "source": tank.source,
            "age_s": None if tank.time is None else shown(self._bridge.board.time - tank.time, 0),
        }

    def carry(self) -> Json:
        return {
            **self._progress.carry(),
            **self._off_plan.carry(),
            **self._block_load.carry(),
            **self._sinking.carry(),
            "found_at_m": self._presence.found_at,
            "empty": self._followed.stage == EMPTY,
        }

    def restore(self, carried: Json) -> None:
        self._progress.restore(carried)
        self._plans.hold = self._progress.under_way
        self._off_plan.restore(carried)
        self._block_load.restore(carried)
        self._sinking.restore(carried)
        self._presence.found_at = carried.get("found_at_m")
        self._followed = Followed(EMPTY if carried["empty"] else None)
