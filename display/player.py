"""A logged voyage that can be played, paused and sought through."""

import asyncio
import pickle
import tempfile
import zlib
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from operator import attrgetter, itemgetter
from typing import Annotated, Any, Literal

from pydantic import Field

from ..config.errors import InputError
from ..config.settings import Section, validated
from ..config.ship import Ship
from ..daemon.copies import frozen, thawed
from ..daemon.episodes import Episodes
from ..daemon.quality import Json
from ..daemon.recorder import Batch
from ..daemon.replay import Replay
from ..daemon.service import Frame, Listener
from ..daemon.watch import Watch
from ..drivers.records import Record
from .history import History

PIECE = 240.0  # s between the copies of the watch from which a seek starts
_TICK = 0.2


class _Control(Section):
    command: Literal["replay"]
    playing: bool | None = None
    rate: Annotated[float, Field(gt=0, le=600)] | None = None
    position_s: Annotated[float, Field(ge=0)] | None = None


@dataclass(frozen=True)
class _Piece:
    """Where in the scratch file a copy of the watch lies, with the records that follow it."""

    position: float
    utc: float
    base: float
    until: float
    ship: Ship
    offset: int
    size: int


class Player:
    """The voyage is first played through once with `record`."""

    def __init__(self, rate: float = 1.0) -> None:
        self.history = History()
        self.duration = self.position = 0.0
        self._rate, self._playing = rate, True
        self._scratch = tempfile.TemporaryFile()  # noqa: SIM115
        self._pieces: list[_Piece] = []
        self._loaded: tuple[_Piece, Watch, list[Record]] | None = None
        self._wake = asyncio.Event()

    def record(self, replay: Replay, records: list[Record], until: float) -> Batch:
        data = zlib.compress(pickle.dumps((frozen(replay.watch), records)), 1)
        place = self._scratch.tell(), self._scratch.write(data)
        watch = replay.watch
        utc = watch.time + watch.board.utc_offset
        self._pieces.append(_Piece(replay.elapsed, utc, replay.base, until, watch.ship, *place))
        batch = replay.play(records, until)
        self.history.add(batch.rows, batch.changes, replay.base)
        self.duration = replay.elapsed
        return batch

    def timeline(self, replay: Replay, logged: Episodes | None) -> Json:
        """Where the alerts lie; and, given the logged ones, which of them differ."""
        episodes = replay.episodes
        new = episodes.without(logged) if logged else []
        marks = [(episode, "new" if episode in new else "") for episode in episodes.all]
        for episode in logged.without(episodes) if logged else ():
            pieces = (piece for piece in reversed(self._pieces) if piece.utc <= episode.raised)
            piece = next(pieces, self._pieces[0])
            marks.append((replace(episode, at=piece.position + episode.raised - piece.utc), "gone"))
        marks.sort(key=lambda mark: mark[0].at)
        alerts = [e.json() | {"position_s": max(e.at, 0), "difference": how} for e, how in marks]
        return {"compared": logged is not None, "alerts": alerts}

    def seek(self, position: float) -> Frame:
        position = self.position = min(position, self.duration)
        found = bisect_right(self._pieces, position, key=attrgetter("position"))
        piece = self._pieces[max(found - 1, 0)]
        time = min(position - piece.base, piece.until)
        if self._loaded is None or self._loaded[0] is not piece or self._loaded[1].time > time:
            self._scratch.seek(piece.offset)
            copy, records = pickle.loads(zlib.decompress(self._scratch.read(piece.size)))
            self._loaded = piece, thawed(copy, piece.ship), records
        _, watch, records = self._loaded
        due = bisect_left(records, time, key=itemgetter(0)) if time < piece.until else len(records)
        watch.feed(records[:due])
        del records[:due]
        watch.advance(time)
        alerts = watch.board.views()
        state = {"position_s": position, "duration_s": self.duration, "rate": self._rate}
        extras = {"mode": "replay", "replay": state | {"playing": self._playing}}
        return Frame(watch.snapshot(alerts) | extras, alerts, [], [])

    def watch(self) -> Watch:
        """As it stands at the present position."""
        if self._loaded is None:
            self.seek(self.position)
        assert self._loaded
        return self._loaded[1]

    async def order(self, data: Any, origin: str) -> None:
        if not isinstance(data, dict) or data.get("command") != "replay":
            raise InputError("command", "this is a replay", "What happened cannot be changed.")
        control = validated(_Control, data, "command")
        self._rate = control.rate or self._rate
        self._playing = self._playing if control.playing is None else control.playing
        if control.position_s is not None:
            self.position = control.position_s
        elif control.playing and self.position >= self.duration:
            self.position = 0.0
        self._wake.set()

    def preview(self, data: Any) -> Json:
        raise InputError("command", "this is a replay", "Replay it with --ship to try a change.")

    async def run(self, show: Listener) -> None:
        while True:
            self._playing &= self.position < self.duration
            self._wake.clear()
            show(self.seek(self.position))
            try:
                async with asyncio.timeout(_TICK):
                    await self._wake.wait()
            except TimeoutError:
                self.position += _TICK * self._rate * self._playing
