"""Whether a lift is under way, and which way it goes. It is found from the tanks, not declared."""

from collections.abc import Mapping

from ...ship.quality import Json
from .course import Point

AFLOAT, LANDING, KEEL_DRY, AWASH, LIFTED = STAGES = (
    "afloat",
    "landing",
    "keel dry",
    "pontoon deck awash",
    "lifted",
)
EMPTY = "no ship on the blocks"
LIFTING, UNDOCKING = "lifting", "undocking"

_MOVED = 0.02  # m of level; far more than the mean of many gauges wanders
_MOST = 0.7  # of the tanks. Trimming or heeling the dock moves about half of them each way
_RISEN = 0.03  # m of draft
_PAUSE = 180.0  # s; slow pumps lower the level by _MOVED in less
_REST = 600.0  # s while afloat or lifted, after which the lift is over


class _Pace:
    """Of something that moves by steps. The slower it went, the longer until it is still."""

    def __init__(self) -> None:
        self._last: float | None = None
        self._between = 0.0

    def is_still(self, now: float, stepped: bool) -> bool:
        last = self._last = now if self._last is None else self._last
        if stepped:
            self._between, self._last = now - last, now
        return now - self._last > max(_PAUSE, 2 * self._between)


class Progress:
    """`way` is the last way that the tanks went along the plan.

    `seen` is whether they have moved since the watch started.
    """

    def __init__(self) -> None:
        self.under_way = self.paused = self.seen = False
        self.way = ""
        self._mark: tuple[float, Point, Mapping[str, float]] | None = None  # when they last did
        self._was_on_plan = False  # since then
        self._tanks, self._drafts = _Pace(), _Pace()
        self._draft: float | None = None  # at its last step

    def follow(
        self,
        now: float,
        point: Point,
        levels: Mapping[str, float],
        stage: str | None,
        on_plan: bool,
        draft: float | None,
    ) -> bool:
        """Whether the tanks have moved."""
        if self._mark and self._mark[1].by_tanks != point.by_tanks:
            self.start_again()
        since, before, then = self._mark = self._mark or (now, point, levels)
        moved, together = abs(point.pumped - before.pumped) > _MOVED, False
        if moved:
            self.way = LIFTING if point.pumped > before.pumped else UNDOCKING
            together = _went_together(before, point, then, levels)
            since, self._mark, self.seen = now, (now, point, levels), True
        if stage == EMPTY:
            self.under_way = False
        elif stage == AFLOAT:
            begins = together and self.way == LIFTING and self._was_on_plan
            ends = now - since > _REST or (self.way == UNDOCKING and point.pumped < _MOVED)
            self.under_way = begins or (self.under_way and not ends)
        elif stage == LIFTED:
            begins = together and self.way == UNDOCKING and not point.is_last
            ends = now - since > _REST or (self.way == LIFTING and point.is_last)
            self.under_way = begins or (self.under_way and not ends)
        elif stage:
            self.under_way = True
        self._was_on_plan = on_plan or (self._was_on_plan and not moved)
        self._follow_pause(now, moved, draft)
        return moved

    def _follow_pause(self, now: float, moved: bool, draft: float | None) -> None:
        then = self._draft
        stirred = draft is not None and then is not None and abs(draft - then) > _RISEN
        if stirred or then is None:
            self._draft = draft
        still = self._tanks.is_still(now, moved) & self._drafts.is_still(now, stirred)
        self.paused = self.under_way and (still or (self.paused and not (moved or stirred)))

    def start_again(self) -> None:
        """The points of another plan cannot be compared with this one's."""
        self._mark = None

    def carry(self) -> Json:
        return {"under_way": self.under_way, "way": self.way, "paused": self.paused}

    def restore(self, carried: Json) -> None:
        self.under_way, self.way = carried["under_way"], carried["way"]
        self.paused = carried.get("paused", False)


def _went_together(
    before: Point, point: Point, then: Mapping[str, float], levels: Mapping[str, float]
) -> bool:
    """Whether most of the tanks that should have moved have gone a good part of their way."""
    planned = {id: point.levels[id] - before.levels[id] for id in levels if id in then}
    shares = [(levels[id] - then[id]) / by for id, by in planned.items() if abs(by) > _MOVED / 2]
    return bool(shares) and sum(share > 1 / 3 for share in shares) >= _MOST * len(shares)
