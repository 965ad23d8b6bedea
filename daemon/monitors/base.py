"""What every monitor is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, TypeVar

from ...config.ship import Ship
from ..board import Board
from ..entries import Entries
from ..instruments import Instruments
from ..quality import Json, missing

Result = TypeVar("Result")


@dataclass(frozen=True)
class Bridge:
    """What a monitor may read, and the board on which it declares its alerts."""

    ship: Ship
    instruments: Instruments
    entries: Entries
    board: Board

    @property
    def utc(self) -> float:
        return self.board.time + self.board.utc_offset


class Monitor(ABC, Generic[Result]):
    """Assessed once a second. Monitors later in the watch's order may read its `result`.

    `assess` runs on every cycle of a replay, so whatever only a screen needs belongs in `describe`.
    """

    name: str
    result: Result | None = None
    why_not = "not assessed yet"

    @abstractmethod
    def assess(self, now: float) -> Result | None:
        """Judge its alerts. With no result, `why_not` says why."""

    @abstractmethod
    def describe(self, result: Result) -> Json:
        """Its part of the snapshot. It must change nothing that `assess` depends on."""

    def report(self) -> Json:
        return missing(self.why_not) if self.result is None else self.describe(self.result)

    def carry(self) -> Json:
        """What must survive a restart."""
        return {}

    def restore(self, carried: Json) -> None:
        pass
