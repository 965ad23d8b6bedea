"""A dock that is rising, when nobody has said what is on her blocks this time."""

from ...config.schema import DockedShipData
from ...ship.quality import Json
from ..alerts.alert import Priority
from ..check import Check, CheckContext, Doubt
from ..stability.draft_gauges import GAUGED
from ..stability.drafts import DraftCheck

_RISEN = 0.3  # m; more than trimming her for the ship to enter


class LiftCheck(Check[bool]):
    """An entry serves for one lift: the one that it is made in, or for a new ship the next.

    `bare` is the lift monitor's to keep up: no ship is entered, and a good weighing finds none.
    """

    name = "docked_ship"
    subjects = ("dock",)

    def __init__(self, context: CheckContext, drafts: DraftCheck) -> None:
        super().__init__(context)
        self._drafts, self._vouched = drafts, 0
        self._confirmed = context.entries.dock.ship is not None
        self._lifted: DockedShipData | None = None  # what she came up with last time
        self._deepest: float | None = None  # since she was last up
        self._unconfirmed = self.bare = False

    def assess(self, now: float) -> bool:
        dock, drafts, ship = self._ship.dock, self._drafts.result, self._entries.dock.ship
        assert dock
        if self._vouched != self._entries.vouched["dock"]:
            self._vouched = self._entries.vouched["dock"]
            self._confirmed, self._unconfirmed = True, False
        if drafts and drafts.source == GAUGED and drafts.mean < dock.pontoon_depth:
            if self._deepest is not None or self._entries.dock.working:
                self._lifted = ship
            self._deepest, self._confirmed = None, ship is not None and ship != self._lifted
        elif drafts and drafts.source == GAUGED:
            self._deepest = max(self._deepest or 0.0, drafts.mean)
            blocks = dock.pontoon_depth + self._ship.file.dock.block_height_m
            rising = self._deepest > blocks and drafts.mean < self._deepest - _RISEN
            self._unconfirmed |= rising and not self._confirmed
        if self.bare and ship is None:
            self._unconfirmed = False
        if self._unconfirmed:
            entered = f"'{ship.name}' is from the last lift" if ship else "none is entered"
            reason = f"the dock has risen with no ship confirmed: {entered}"
            self._doubts.append(
                Doubt("dock", "stale", reason, priority=Priority.WARNING, confirmable=True)
            )
        return not self._unconfirmed

    def carry(self) -> Json:
        return {
            "confirmed": self._confirmed,
            "unconfirmed": self._unconfirmed,
            "lifted": self._lifted and self._lifted.model_dump(),
            "deepest": self._deepest,
        } | ({"bare": True} if self.bare else {})

    def restore(self, carried: Json) -> None:
        self._confirmed, self._unconfirmed = carried["confirmed"], carried["unconfirmed"]
        self._lifted = carried["lifted"] and DockedShipData.model_validate(carried["lifted"])
        self._deepest, self.bare = carried["deepest"], carried.get("bare", False)
