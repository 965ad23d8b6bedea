"""The alert for a weight on a dock's blocks that is not the entered ship's."""

from ...physics.dock import DockedShip
from ...ship.quality import Json
from ..alerts.alert import AlertKind, Priority
from ..alerts.board import Board
from .followed import EASED, Followed
from .progress import AFLOAT, EMPTY

BLOCK_LOAD = AlertKind(
    "block_load",
    10131,
    "stability",
    Priority.WARNING,
    "Weight differs",
    (
        "Stop pumping. The plan and GM are for the entered weight. Check the ship's weight and "
        "draft. Sound the dock's tanks, and read its draft marks. Then enter the ship again."
    ),
    delay=30,
    clear_delay=30,
    leads=True,
    cause="[The weight on the blocks](dock-watch.md#the-weight-on-the-blocks) is not as entered",
    other_priority="a caution if nothing is on the blocks",
    worse_by="A tenth of the entered weight",
)


class BlockLoad:
    def __init__(self, board: Board) -> None:
        self.alert = board.declare(BLOCK_LOAD, self._text)
        self._found = Followed()
        self._docked: DockedShip | None = None
        self._least_error: float | None = None  # with which the weight was seen to differ

    def start_again(self) -> None:
        """Another ship is entered."""
        self._least_error = None

    def judge(self, found: Followed, docked: DockedShip | None, under_way: bool) -> None:
        alert, weighed, self._found, self._docked = self.alert, found.weighed, found, docked
        if not alert.present:
            self._least_error = None
        if docked is None:
            return alert.judge(False)
        if weighed and found.impossible:
            return alert.judge(True, severity=abs(weighed.over) / (0.1 * docked.weight_t))
        if weighed is None or found.stage is None:
            return alert.judge(None)
        if found.stage == EMPTY:
            return alert.judge(True, priority=Priority.CAUTION)
        if found.stage == AFLOAT and not (under_way and weighed.bears):
            return alert.judge(False)
        differs, error = abs(weighed.over), weighed.error
        if differs > error:
            self._least_error = min(self._least_error or error, error)
        # The gauges tell less once the deck is out, and that is no reason for it to clear.
        elif alert.present and self._least_error:
            error = EASED * min(self._least_error, error)
        return alert.judge(differs > error, severity=differs / (0.1 * docked.weight_t))

    def _text(self) -> str:
        weighed, docked = self._found.weighed, self._docked
        assert weighed and docked
        if self._found.impossible:
            return (
                f"The drafts and the tanks give {round(weighed.measured, -1) + 0:,.0f} t on the "
                "blocks, which cannot be: the tank gauges or the drafts are wrong"
            )
        if self._found.stage == EMPTY:
            return f"Nothing is on the blocks, but a ship of {docked.weight_t:,.0f} t is entered"
        return (
            f"{round(weighed.measured, -1):,.0f} t is on the blocks, "
            f"{round(abs(weighed.over), -1):,.0f} t {'more' if weighed.over > 0 else 'less'} "
            f"than the entered ship of {docked.weight_t:,.0f} t would put there now"
        )

    def carry(self) -> Json:
        return {"least_error_t": self._least_error}

    def restore(self, carried: Json) -> None:
        self._least_error = carried["least_error_t"]
