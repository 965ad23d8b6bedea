"""The one list of alerts that every screen and output shares."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ...config.errors import InputError
from ...config.service import AlertTuning
from ...config.settings import nearest
from ...drivers.codecs.timestamps import iso
from ...ship.quality import Json
from ..witnesses import Witnesses
from .alert import RAISING, Alert, AlertKind, AlertView, Priority, State

_NEEDS_ATTENTION = (State.UNACKNOWLEDGED, State.SILENCED)


class Board:
    """`time` is the watch's; `utc_offset` turns it into a label.

    `working` gives the devices that are believed now, whether or not a finding uses them.
    """

    def __init__(self, tuning: Mapping[str, AlertTuning], repeat_interval: float) -> None:
        self.time = self.utc_offset = 0.0
        self.repeat_interval = repeat_interval
        self.working: Callable[[], Witnesses] = frozenset
        self.changes: list[AlertView] = []
        self.alerts: list[Alert] = []
        self._tuning = tuning
        self._stirred: list[Alert] = []  # all that are pending or not normal

    def declare(
        self,
        kind: AlertKind,
        describe: Callable[[], str],
        instance: str = "",
        remedy: Callable[[], str] = str,
    ) -> Alert:
        """A `remedy`, such as a speed, follows the text only while the text is up to date."""
        number = 1 + sum(alert.kind.key == kind.key for alert in self.alerts)
        tuning = self._tuning.get(kind.key, AlertTuning())
        self.alerts.append(Alert(self, kind, instance, number, describe, tuning, remedy))
        return self.alerts[-1]

    def stir(self, alert: Alert) -> None:
        if alert not in self._stirred:
            self._stirred.append(alert)

    def announce(self, alert: Alert, event: str) -> None:
        if event != "repeated":
            alert.changed_utc = self.time + self.utc_offset
        if event in RAISING:
            alert.raised_utc = alert.changed_utc
        self.changes.append(self._view(alert, alert.text, event))

    def tick(self) -> None:
        if self._stirred:
            for alert in self._stirred:
                alert.tick()
            self._stirred = [a for a in self._stirred if a.state is not State.NORMAL or a.pending]

    def excuse(self, witnesses: Witnesses) -> None:
        for alert in self._stirred:
            alert.excuse(witnesses)

    def sail(self) -> None:
        """She has got under way."""
        for alert in self._stirred:
            alert.sail()

    def held_by(self, holder: str) -> list[Alert]:
        return [alert for alert in self._stirred if alert.holder == holder]

    def holders(self) -> list[str]:
        """The origins of the transfers that stand."""
        return sorted({alert.holder for alert in self._stirred if alert.holder is not None})

    def stands(self, *keys: str) -> bool:
        """Whether any of them does."""
        return bool(self._stirred) and any(a.present and a.kind.key in keys for a in self._stirred)

    def worst_of(self, *keys: str) -> Priority | None:
        standing = (a.priority for a in self._stirred if a.present and a.kind.key in keys)
        return min(standing, key=lambda priority: priority.rank, default=None)

    def witnesses(self) -> Witnesses:
        """All that the standing alerts rest on."""
        return frozenset().union(*(alert.rests_on for alert in self._stirred if alert.present))

    def troubles(self) -> dict[str, str]:
        """By area, the most urgent standing priority, or `pending` for a limit just broken."""
        worst: dict[str, str] = {}
        if not self._stirred:
            return worst
        for alert in sorted(self._stirred, key=lambda a: (a.present, -a.priority.rank)):
            if alert.present or alert.pending:
                worst[alert.kind.area] = alert.priority if alert.present else "pending"
        return worst

    def listed(self) -> list[Alert]:
        listed = (alert for alert in self._stirred if alert.state is not State.NORMAL)
        return sorted(
            listed, key=lambda a: place_in_list(a.kind, a.state, a.priority, a.changed_utc)
        )

    def views(self) -> list[AlertView]:
        views = []
        for alert in self.listed():
            try:
                text = alert.current_text()
            except Exception:  # its monitor may have failed since it last judged
                text = alert.text
            views.append(self._view(alert, text))
        return views

    def normal_views(self) -> list[AlertView]:
        """Every alert that this ship has, as it looks when all is well."""
        return [replace(self._view(alert, ""), state=State.NORMAL) for alert in self.alerts]

    def find(self, key: str, instance: str | None) -> Alert:
        """One alert. The instance may be left out while only one of its kind is listed."""
        alike = [a for a in self.alerts if a.kind.key == key and instance in (None, a.instance)]
        if not alike:
            keys = dict.fromkeys(alert.kind.key for alert in self.alerts)
            raise InputError("key", f"there is no such alert as {key}", nearest(key, keys))
        listed = [alert for alert in alike if alert.state is not State.NORMAL]
        if len(listed) > 1:
            choices = ", ".join(alert.instance for alert in listed)
            raise InputError("instance", "alerts are taken one at a time", f"Name one: {choices}.")
        return (listed or alike)[0]

    def carry(self) -> Json:
        return {f"{alert.kind.key}/{alert.instance}": alert.carry() for alert in self.listed()}

    def restore(self, carried: Json, refitted: bool = False) -> None:
        for alert in self.alerts:
            if state := carried.get(f"{alert.kind.key}/{alert.instance}"):
                alert.restore(state, refitted)

    def _view(self, alert: Alert, text: str, event: str = "") -> AlertView:
        return AlertView(
            alert.kind,
            alert.instance,
            alert.instance_number,
            alert.priority,
            alert.state,
            text,
            alert.revision,
            alert.escalation,
            self.time,
            alert.changed_utc or self.time + self.utc_offset,
            event,
            alert.raised_utc,
        )


def place_in_list(
    kind: AlertKind, state: State, priority: Priority, changed_utc: float
) -> tuple[int, int, bool, float]:
    """As on a bridge: unacknowledged first, then by priority, and the newest first."""
    group = 0 if state in _NEEDS_ATTENTION else 1 if state is State.RECTIFIED else 2
    return group, priority.rank, not kind.leads, -changed_utc


def alert_json(view: AlertView) -> Json:
    raised = view.raised_utc
    return {
        "key": view.kind.key,
        "instance": view.instance,
        "priority": view.priority,
        "state": view.state,
        "title": view.kind.title,
        "text": view.text,
        "advice": view.kind.advice,
        "time": iso(view.utc),
        "raised": None if raised is None else iso(raised),
        "revision": view.revision,
    }
