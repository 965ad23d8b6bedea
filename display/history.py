"""Trends and past alerts, kept apart from the log so as to outlive its faults."""

from array import array
from collections import deque
from collections.abc import Iterable
from math import ceil, inf, isnan, nan

from ..daemon.alerts import AlertView
from ..daemon.columns import StateRow
from ..daemon.monitors.lineup import COLUMNS
from ..daemon.quality import Json, shown
from ..drivers.codecs.timestamps import iso

_BUCKET = 5  # seconds
_MOST_POINTS, _MOST_ALERTS = 360, 300


class History:
    """`span` is how many seconds it keeps. Positions are seconds since it began."""

    def __init__(self, span: float = inf) -> None:
        self._span, self._dropped = span, 0
        self._worst = {name: column.trend for name, column in COLUMNS.items() if column.trend}
        self._columns = {name: array("f") for name in self._worst}
        self._rows: list[StateRow] = []
        self._alerts: deque[tuple[float, Json]] = deque(
            maxlen=None if span == inf else _MOST_ALERTS
        )

    @property
    def length(self) -> int:
        return (self._dropped + len(self._columns["gm_m"])) * _BUCKET + len(self._rows)

    def add(
        self, rows: Iterable[StateRow], changes: Iterable[AlertView], base: float = -inf
    ) -> None:
        """`base` turns a change's time into a position."""
        for c in changes:
            about = c.utc, c.kind.key, c.instance, c.priority, c.state, c.event, c.text
            self.add_alert(about, base + c.time)
        for row in rows:
            self._rows.append(row)
            if len(self._rows) == _BUCKET:
                self._close_bucket()

    def add_alert(self, logged: tuple, position: float = -inf) -> None:
        utc, *rest = logged
        entry = dict(
            zip(("key", "instance", "priority", "state", "event", "text"), rest, strict=True)
        )
        if entry["event"] != "repeated":
            self._alerts.append((position, entry | {"time": iso(utc)}))

    def _close_bucket(self) -> None:
        rows, self._rows = self._rows, []
        for name, column in self._columns.items():
            values = [value for row in rows if (value := row.get(name)) is not None]
            column.append(self._worst[name](values) if values else nan)
        if len(self._columns["gm_m"]) * _BUCKET > 1.1 * self._span:
            old = int(0.1 * self._span / _BUCKET)
            self._dropped += old
            for column in self._columns.values():
                del column[:old]

    def trends(self, span: float, until: float | None = None) -> Json:
        """Evenly spaced values that end at a position, or now."""
        stop = int((self.length if until is None else until) // _BUCKET) - self._dropped
        every = ceil(span / _BUCKET / _MOST_POINTS)
        ends = range(stop, max(stop - int(span / _BUCKET), 0), -every)[::-1]

        def point(name: str, end: int) -> float | None:
            values = [v for v in self._columns[name][max(end - every, 0) : end] if not isnan(v)]
            return shown(self._worst[name](values), 3) if values else None

        series = {name: [point(name, end) for end in ends] for name in self._worst}
        return {"span_s": span, "step_s": every * _BUCKET, "series": series}

    def alerts(self, until: float | None = None) -> list[Json]:
        """The newest first."""
        past = [entry for at, entry in self._alerts if until is None or at <= until]
        return past[: -_MOST_ALERTS - 1 : -1]
