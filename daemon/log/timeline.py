"""A voyage log's time on watch as one line of positions, in seconds, with its stops left out."""

from bisect import bisect_right
from dataclasses import dataclass
from math import floor
from operator import attrgetter

import numpy as np

from .reader import Segment, Voyage

_SLACK = 1.0  # s; an alert and its segment may have been labelled on either side of a clock's step
_SEARCHED_AT_ONCE = 512


@dataclass(frozen=True, slots=True)
class Change:
    """A row of the log's alerts, as `Voyage.alert_changes` gives it, and where it lies."""

    position: float
    row: tuple


class Timeline:
    """`extend` takes in whatever has been logged since."""

    def __init__(self, voyage: Voyage, since: float, until: float) -> None:
        self._voyage, self._span = voyage, (since, until)
        self.segments: list[Segment] = []
        self.starts: list[float] = []  # the position of each
        self.changes: list[Change] = []
        self._last_alert = self._reached = 0
        self.extend()

    @property
    def duration(self) -> float:
        return self.starts[-1] + self.segments[-1].length if self.segments else 0.0

    def extend(self) -> None:
        known = self.segments[-1].id if self.segments else 0
        with self._voyage.steady():
            found = self._voyage.segments(*self._span, first=known)
            alerts = self._voyage.alerts_after(self._last_alert)
        for segment in found:
            if segment.id == known:
                self.segments[-1] = segment
            else:
                self.starts.append(self.duration)
                self.segments.append(segment)
        if alerts and self.segments:
            self._place(alerts)

    def at(self, position: float) -> tuple[int, float]:
        """Which segment, and the watch's time in it."""
        index = max(bisect_right(self.starts, position) - 1, 0)
        segment = self.segments[index]
        return index, min(
            segment.start_time + max(position - self.starts[index], 0), segment.end_time
        )

    def second_at(self, position: float) -> int:
        """The id of the last row of states up to there."""
        index, time = self.at(position)
        segment = self.segments[index]
        return segment.first_second + floor(time) - floor(segment.start_time) - 1

    def count_until(self, position: float) -> int:
        """Of `changes`. A millisecond makes up for the rounding of UTC."""
        return bisect_right(self.changes, position + 0.001, key=attrgetter("position"))

    def position_of(self, utc: float) -> float | None:
        """The first at which the clock read so."""
        found = self._search(self._spans(), 0, utc)
        return found and found[1]

    def _spans(self) -> np.ndarray:
        return np.array(
            [(s.start_time, s.end_time, s.start_offset, s.end_offset) for s in self.segments]
        ).reshape(-1, 4)

    def _place(self, alerts: list[tuple]) -> None:
        """Alerts have only UTC, which can step. But they are in the same order as the segments."""
        spans = self._spans()
        earliest = (spans[:, 0] + spans[:, 2:].min(axis=1)).min() - _SLACK
        self._last_alert = alerts[-1][0]
        for _, *row in alerts:
            if row[0] >= earliest and (found := self._search(spans, self._reached, row[0])):
                self._reached, position = found
                last = self.changes[-1].position if self.changes else 0.0
                self.changes.append(Change(max(position, last), tuple(row)))

    def _search(self, spans: np.ndarray, first: int, utc: float) -> tuple[int, float] | None:
        for start in range(first, len(spans), _SEARCHED_AT_ONCE):
            some = spans[start : start + _SEARCHED_AT_ONCE]
            times = utc - some[:, 2:]
            outside = np.maximum(some[:, :1] - times, times - some[:, 1:2]).clip(0).round(3)
            if outside.min() <= _SLACK:
                at, offset = divmod(int(outside.argmin()), 2)
                time = min(max(times[at, offset], some[at, 0]), some[at, 1])
                return start + at, self.starts[start + at] + float(time - some[at, 0])
        return None
