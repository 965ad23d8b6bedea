"""An alert's history as episodes, from when it was raised to when it cleared."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..drivers.codecs.timestamps import iso
from .alerts import AlertView
from .quality import Json

_SAME_EPISODE = 2.0  # s between the raisings of what counts as the same alert


@dataclass
class Episode:
    """Times are UTC. `at` is how far into a replay it was raised."""

    key: str
    instance: str
    priority: str
    text: str
    raised: float
    at: float = 0.0
    acknowledged: float | None = None
    cleared: float | None = None

    def json(self) -> Json:
        times = {name: getattr(self, name) for name in ("raised", "acknowledged", "cleared")}
        about = {name: getattr(self, name) for name in ("key", "instance", "priority", "text")}
        return about | {name: None if utc is None else iso(utc) for name, utc in times.items()}


class Episodes:
    def __init__(self, changes: Iterable[tuple] = ()) -> None:
        """From the rows of a log's alerts."""
        self.all: list[Episode] = []
        self._latest: dict[tuple[str, str], Episode] = {}
        for utc, key, instance, priority, _, event, text in changes:
            self._note(Episode(key, instance, priority, text, utc), event)

    def note(self, change: AlertView, at: float) -> None:
        about = change.kind.key, change.instance, change.priority, change.text
        self._note(Episode(*about, change.utc, at), change.event)

    def _note(self, new: Episode, event: str) -> None:
        latest = self._latest.get((new.key, new.instance))
        if event == "raised":
            self._latest[new.key, new.instance] = new
            self.all.append(new)
        elif latest and event == "escalated":
            latest.priority = new.priority
        elif latest and event in ("cleared", "superseded"):
            latest.cleared = latest.cleared or new.raised
        elif latest and event == "acknowledged" and latest.acknowledged is None:
            latest.acknowledged = new.raised

    def without(self, other: "Episodes") -> list[Episode]:
        """Those that the other history does not have at the same time."""
        times: dict[tuple[str, str], list[float]] = {}
        for episode in other.all:
            times.setdefault((episode.key, episode.instance), []).append(episode.raised)
        return [
            e
            for e in self.all
            if all(abs(e.raised - t) > _SAME_EPISODE for t in times.get((e.key, e.instance), ()))
        ]
