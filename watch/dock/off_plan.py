"""The alert for a dock's tank that has left the lift plan."""

from ...ship.quality import Json
from ..alerts.alert import AlertKind, Priority
from ..monitor import Bridge
from .course import Course
from .followed import Followed
from .lift_plan import sentence
from .progress import LIFTED

TANK_OFF_PLAN = AlertKind(
    "tank_off_plan",
    10130,
    "stability",
    Priority.WARNING,
    "Tank off plan",
    (
        "Stop the other pumps. Check this tank's pump and valves, and sound it. If the heel "
        "agrees, bring it to its planned level before you go on."
    ),
    delay=10,
    clear_delay=15,
    leads=True,
    cause="In a dock's lift, a tank [has left the plan](dock-watch.md#a-tank-that-leaves-the-plan)",
    other_priority="a caution once the ship is lifted",
    worse_by="The whole limit, or another tank",
)


class OffPlan:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge, self._alert = bridge, bridge.board.declare(TANK_OFF_PLAN, self._text)
        self._found = Followed()
        self._course: Course | None = None
        self._blamed: set[str] = set()

    @property
    def blamed(self) -> set[str]:
        """The tanks that the standing alert has named."""
        return self._blamed if self._alert.present else set()

    def judge(self, now: float, found: Followed, course: Course | None, under_way: bool) -> None:
        alert, self._found, self._course = self._alert, found, course
        if not alert.present:
            self._blamed = set()
        if self._bridge.entries.dock.ship is None:
            return alert.judge(False)
        if found.point is None:
            return alert.judge(None)
        # Where no lift is under way the dock master may ballast freely, but that ends no alert.
        watched = under_way or found.stage == LIFTED
        strays = found.strays if watched else found.strays & self._blamed
        if not strays:
            lost = [id for id in self._blamed if self._is_unanswered(id, now, found)]
            return alert.judge(None if lost else False)
        another = under_way and alert.accepted and not strays <= self._blamed
        worst = max(abs(found.off[id]) / found.allowed[id] for id in strays)
        priority = None if under_way else Priority.CAUTION
        alert.judge(True, priority=priority, severity=worst if under_way else None)
        if another and alert.accepted:
            alert.renew()
        self._blamed |= strays
        return None

    def _is_unanswered(self, id: str, now: float, found: Followed) -> bool:
        """Its gauge is lost, and nobody has since sounded it and found it on the plan."""
        tank = found.tanks.get(id)
        if tank is None or id in found.off:
            return False
        assert found.point
        if tank.is_just_sounded(now) and tank.level is not None:
            return abs(tank.level - found.point.levels[id]) > found.allowed[id]
        return True

    def _text(self) -> str:
        found, spaces = self._found, self._bridge.ship.need_arrangement().tanks
        ids = sorted(found.strays, key=lambda id: (-abs(found.off[id]), id))
        course, leaning, parts = self._course, found.leaning, []
        assert course
        doubted = leaning and any(
            leaning.contradicts(found.off[id] * course.heeling[id]) for id in ids
        )
        for id in ids[:2]:
            side, remedy = ("above", "pump it out") if found.off[id] > 0 else ("below", "flood it")
            words = f"{spaces[id]} is {abs(found.off[id]):.2f} m {side} the plan"
            parts.append(words if doubted else f"{words}: {remedy}")
        if more := len(ids[2:]):
            parts.append(f"{more} more {'tank is' if more == 1 else 'tanks are'} off the plan")
        if doubted:
            parts.append("the heel does not agree: check the ship's entered position")
        return sentence("; ".join(parts))

    def carry(self) -> Json:
        return {"blamed": sorted(self._blamed)}

    def restore(self, carried: Json) -> None:
        self._blamed = set(carried["blamed"])
