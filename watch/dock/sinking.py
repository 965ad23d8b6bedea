"""A dock that goes down with a ship on its blocks, when nobody has said that it should."""

from ...ship.quality import Json
from ..alerts.alert import AlertKind, Priority
from ..monitor import Bridge
from .course import Course
from .progress import AFLOAT, EMPTY, LIFTED

DOCK_SINKING = AlertKind(
    "dock_sinking",
    10136,
    "stability",
    Priority.WARNING,
    "Dock going down",
    (
        "Check the valves and the main, sound the tanks, and pump out. If you are undocking, apply "
        'Docked ship with "Pontoon deck must stay dry" off.'
    ),
    delay=10,
    clear_delay=3,
    cause="A dock with a ship on its blocks [sinks slowly](dock-watch.md#a-dock-that-goes-down)",
    other_priority="a caution at the pace of an undocking",
    worse_by="0.3 m",
)

_STEP = 0.05  # m of draft
_STEPS = 3  # in a row, since a pause makes one step slow, and gauges wander by another
_SLOW = 2.0  # times the plan's time
_USUAL_LIMIT = 300.0  # s for a step, where no plan gives the time
_WORSE = 0.3  # m
_WORD_LASTS = 4 * 3600.0  # s, so that an undocking which is put off excuses no leak


class Sinking:
    """Times each step of draft. A leak into every tank keeps them on the plan, but is slow."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge, self._alert = bridge, bridge.board.declare(DOCK_SINKING, self._text)
        self._entry, self._vouched = bridge.entries.dock, 0
        self._meant_until = 0.0  # UTC
        self._stepped_at: float | None = None
        self._sunk = 0.0
        self._start_from(None)

    def _start_from(self, draft: float | None) -> None:
        self._top = draft  # the least since it last rose
        self._steps = self._slow_steps = 0
        self._creeps = self._was_lifted = False

    @property
    def is_meant(self) -> bool:
        return self._bridge.utc < self._meant_until

    def judge(
        self, now: float, draft: float | None, stage: str | None, course: Course | None
    ) -> None:
        self._hear_the_crew()
        free = self._entry.ship is None or stage in (AFLOAT, EMPTY)
        if free:
            self._meant_until = 0.0
        if free or self.is_meant:
            self._start_from(None)
            return self._alert.judge(False)
        if draft is None:
            return self._alert.judge(None)
        self._follow(now, draft, course)
        self._was_lifted |= stage == LIFTED
        if stage is None:
            return self._alert.judge(None)
        if self._creeps:
            return self._alert.judge(True, severity=self._sunk / _WORSE)
        started_down = self._was_lifted and self._steps >= _STEPS
        return self._alert.judge(started_down, priority=Priority.CAUTION)

    def _hear_the_crew(self) -> None:
        """An undocking is meant if they free the deck, or answer the alert with the deck free."""
        entries, before = self._bridge.entries, self._entry
        entered, self._vouched = entries.vouched["dock"] > self._vouched, entries.vouched["dock"]
        entry = self._entry = entries.dock
        if entry.working:
            self._meant_until = 0.0
        elif entered and (before.working or (self._alert.present and entry.ship == before.ship)):
            self._meant_until = self._bridge.utc + _WORD_LASTS

    def _follow(self, now: float, draft: float, course: Course | None) -> None:
        if self._top is None or draft < self._top + (self._steps - 1) * _STEP:
            self._start_from(draft)
            self._top, self._stepped_at = draft, now
        self._top = min(self._top, draft)
        self._sunk = draft - self._top
        steps = int(self._sunk / _STEP)
        if self._stepped_at is None:
            self._stepped_at = now
        if steps > self._steps:
            planned = course and course.time_to_sink(draft, _STEP)
            limit = _SLOW * planned if planned else _USUAL_LIMIT
            slow = now - self._stepped_at > limit * (steps - self._steps)
            self._slow_steps = self._slow_steps + 1 if slow else 0
            self._steps, self._stepped_at = steps, now
            self._creeps |= self._slow_steps >= _STEPS

    def _text(self) -> str:
        sunk = f"The dock has gone down {self._sunk:.2f} m with the ship on its blocks"
        if self._creeps:
            return f"{sunk}, too slowly for an undocking: look for a leak"
        return f"{sunk}, and nobody has said that it is undocking"

    def carry(self) -> Json:
        steps = [self._top, self._steps, self._slow_steps, self._creeps, self._was_lifted]
        return {"sinking": steps, "meant_until": self._meant_until}

    def restore(self, carried: Json) -> None:
        if steps := carried.get("sinking"):
            self._top, self._steps, self._slow_steps, self._creeps, self._was_lifted = steps
            self._meant_until, self._sunk = carried["meant_until"], self._steps * _STEP
