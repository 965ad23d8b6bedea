"""A sounder that talks, but finds no bottom: when that is told of, and how loudly."""

from ...physics.constants import KNOT
from ..alerts import Priority
from ..checks.evidence import Evidence

PATIENCE = 60.0  # s; in deep water or in wash, sounders often lose the bottom for a while
_SLOW = 4.0 * KNOT


class LostBottom:
    def __init__(self, evidence: Evidence, length: float) -> None:
        self._evidence, self._length = evidence, length
        self.found_at = self._run = 0.0

    def found(self, now: float) -> None:
        self.found_at, self._run = now, self._evidence.way.run

    def priority(self, now: float, standing: bool) -> Priority | None:
        """None while there is nothing to tell yet."""
        evidence, overdue = self._evidence, now - self.found_at > PATIENCE
        if evidence.soundings.last is None or evidence.soundings.deep:
            return Priority.CAUTION if standing or overdue else None
        # While she is slow it is likely to be wash, and she is still over the ground last sounded.
        speed = evidence.speed.result
        near = evidence.way.run - self._run < self._length
        if speed and speed.value < _SLOW and near and not overdue:
            return Priority.CAUTION
        return Priority.WARNING
