"""Reading a voyage log, always without writing to it, and while the service runs if need be."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import NamedTuple

from ...config.errors import InputError
from ...config.schema import ShipFile
from ...config.settings import validated
from ...config.ship import Ship
from ...config.text import unreadable
from ...drivers.codecs.timestamps import iso
from ...drivers.records import CLOCK, Record
from ..columns import StateRow, worst
from ..instruments import Decoded
from ..monitors.lineup import AREAS, COLUMNS
from ..watch import Mark
from .identity import renew_identity
from .packs import inflated, unpacked
from .schema import columns_of, figure_of, version_of
from .tables import NO_END, has_table, last_id

_FAR_FUTURE = 1e11
_OVERLAP = "WHERE end_time + end_offset >= ? AND start_time + start_offset <= ?"
_MAGIC = b"SQLite format 3\x00"


def is_database(path: Path) -> bool:
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            return False  # a pipe, which can be read only once
        with path.open("rb") as file:
            return file.read(len(_MAGIC)) == _MAGIC
    except OSError as error:
        raise unreadable(path, error) from None


def open_read_only(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(
        f"{path.resolve().as_uri()}?mode=ro", timeout=5, uri=True, isolation_level=None
    )
    try:
        if version_of(db, path) == 0:
            raise InputError(path, "this log is empty", "Check the file's name.")
    except BaseException:
        db.close()
        raise
    return db


def last_mark(db: sqlite3.Connection) -> Mark:
    return _mark(db, "end", last_id(db, "segments"))


def _mark(db: sqlite3.Connection, end: str, segment: int | None) -> Mark:
    """At a segment's start or its end."""
    plan = f"(SELECT plan FROM plans WHERE id = {end}_plan)" if has_table(db, "plans") else "NULL"
    query = f"SELECT {end}_time, {end}_offset, {end}_state, {plan} FROM segments WHERE id = ?"
    if (row := db.execute(query, (segment,)).fetchone()) is None:
        return Mark()
    time, offset, state, plan = row
    if state is None:
        state = inflated(_of_pack(db, "start_state", segment)).decode() if end == "start" else "{}"
    return Mark(time, offset, state, plan or "")


def _of_pack(db: sqlite3.Connection, part: str, segment: int | None) -> bytes:
    return (db.execute(f"SELECT {part} FROM packs WHERE id = ?", (segment,)).fetchone() or [b""])[0]


def loose_records(db: sqlite3.Connection, segment: int) -> list[Record]:
    """Of a segment that has not been packed."""
    firsts = db.execute(
        "SELECT first_record FROM segments WHERE id >= ? ORDER BY id LIMIT 2", (segment,)
    )
    first, stop = [*(first for (first,) in firsts), NO_END][:2]
    query = "SELECT time, source, topic, payload FROM records WHERE id >= ? AND id < ?"
    return db.execute(query, (first, stop)).fetchall()


class Pruned(sqlite3.Error):
    """The segment has gone since it was listed."""


class Segment(NamedTuple):
    """A few minutes of one run. Times are the watch's own, and offsets turn them into UTC."""

    id: int
    ship: int
    continues: bool
    start_time: float
    start_offset: float
    end_time: float
    end_offset: float
    first_second: int

    @property
    def length(self) -> float:
        return self.end_time - self.start_time


@dataclass(frozen=True)
class Stretch:
    """Records to replay up to a time. With a `start`, a new watch begins from it.

    Another process may have `decoded` them already, and made their `pack`.
    """

    ship: Ship
    start: Mark | None
    records: list[Record]
    until: float
    progress: float  # the share of the source that is done after this
    decoded: list[Decoded] | None = None
    pack: bytes | None = None


class Voyage:
    """A voyage log of any format."""

    def __init__(self, db: sqlite3.Connection, path: Path) -> None:
        self.db, self.path = db, path

    @contextmanager
    def steady(self) -> Iterator[None]:
        """One consistent view, however the service goes on writing."""
        self.db.execute("SAVEPOINT steady")
        try:
            yield
        finally:
            self.db.execute("RELEASE steady")

    def last_id(self, table: str) -> int:
        return last_id(self.db, table)

    def ship(self, number: int | None = None) -> Ship:
        """One of the ship files that it was logged with; by default the last."""
        settings, tables = self._of_ship("settings, tables", number)
        return Ship.stored(settings, tables, self.path)

    def ship_file(self) -> ShipFile:
        """The last, without reading her tables."""
        return validated(ShipFile, json.loads(self._of_ship("settings", None)[0]), self.path)

    def _of_ship(self, columns: str, number: int | None) -> tuple:
        row = self.db.execute(
            f"SELECT {columns} FROM ships WHERE id = "
            "coalesce(?, (SELECT ship FROM segments ORDER BY id DESC LIMIT 1))",
            (number,),
        ).fetchone()
        if row is None:
            raise InputError(self.path, "nothing has been logged yet", "Let the service run first.")
        return row

    def segments(self, since: float, until: float, first: int = 0) -> list[Segment]:
        """Those that overlap a span of UTC, from an id on."""
        query = (
            f"SELECT {', '.join(Segment._fields)} FROM segments {_OVERLAP} AND id >= ? ORDER BY id"
        )
        return list(map(Segment._make, self.db.execute(query, (since, until, first))))

    def start_of(self, segment: int) -> Mark:
        self._is_loose(segment)
        return _mark(self.db, "start", segment)

    def records_of(self, segment: int) -> list[Record]:
        if self._is_loose(segment):
            return loose_records(self.db, segment)
        return unpacked(_of_pack(self.db, "records", segment))

    def _is_loose(self, segment: int) -> bool:
        query = "SELECT start_state NOT NULL FROM segments WHERE id = ?"
        if (row := self.db.execute(query, (segment,)).fetchone()) is None:
            raise Pruned
        return row[0]

    def stretches(self, since: float = -inf, until: float = inf) -> Iterator[Stretch]:
        segments, previous = self.segments(since, until), None
        ships: dict[int, Ship] = {}
        for done, segment in enumerate(segments, 1):
            if segment.ship not in ships:
                ships = {segment.ship: self.ship(segment.ship)}
            follows = segment.continues and previous == segment.id - 1
            start, records = (
                None if follows else self.start_of(segment.id),
                self.records_of(segment.id),
            )
            yield Stretch(
                ships[segment.ship], start, records, segment.end_time, done / len(segments)
            )
            previous = segment.id

    def records(self, since: float = -inf, until: float = inf) -> Iterator[Record]:
        """The records in a span, with UTC for their time."""
        offset = 0.0
        for stretch in self.stretches(since, until):
            offset = stretch.start.utc_offset if stretch.start else offset
            for time, source, topic, payload in stretch.records:
                if source == CLOCK:
                    offset = float(payload)
                elif since <= time + offset <= until:
                    yield time + offset, source, topic, payload

    def alert_changes(self, since: float = -inf, until: float = inf, last: int = -1) -> list[tuple]:
        """UTC, key, instance, priority, state, event and text."""
        query = "SELECT utc, key, instance, priority, state, event, text FROM alerts"
        query += " WHERE utc BETWEEN ? AND ? ORDER BY id DESC LIMIT ?"
        return self.db.execute(query, (since, until, last)).fetchall()[::-1]

    def alerts_after(self, id: int) -> list[tuple]:
        """As `alert_changes`, each with its id first."""
        query = "SELECT id, utc, key, instance, priority, state, event, text FROM alerts"
        return self.db.execute(f"{query} WHERE id > ?", (id,)).fetchall()

    def logged_alerts(self, since: float, until: float) -> list[tuple]:
        """The changes from the time that `stretches` covers, for comparing with a replay."""
        first, last = self.db.execute(
            "SELECT min(start_time + start_offset), "
            f"max(end_time + end_offset) FROM segments {_OVERLAP}",
            (since, until),
        ).fetchone()
        return self.alert_changes(first - 1, last + 1) if first is not None else []

    @property
    def seconds(self) -> str:
        """SQL for a table with `id`, `utc`, each area's status, and each column in its unit."""
        present = columns_of(self.db)
        figures = (f"{figure_of(column, present)} AS {name}" for name, column in COLUMNS.items())
        return f"(SELECT id, utc, {', '.join((*AREAS, *figures))} FROM seconds)"

    def second(self, id: int) -> StateRow | None:
        found = self.db.execute(f"SELECT * FROM {self.seconds} WHERE id = ?", (id,))
        row = found.fetchone()
        return row and dict(zip((each[0] for each in found.description), row, strict=True))

    def worst_of(self, first: int, last: int, step: int) -> list[StateRow]:
        """For each `step` of these seconds, counted back from the last: its end, and its trends."""
        trended = [column for column in COLUMNS.values() if column.trend]
        ends = ", ".join(f"min({column.name}), max({column.name})" for column in trended)
        rows = self.db.execute(
            f"SELECT max(utc), {ends} FROM {self.seconds} WHERE id BETWEEN ?1 AND ?2 "
            "GROUP BY (?2 - id) / ?3 ORDER BY (?2 - id) / ?3 DESC",
            (first, last, step),
        )
        return [
            {"utc": utc}
            | {c.name: worst(c, both[2 * n : 2 * n + 2]) for n, c in enumerate(trended)}
            for utc, *both in rows
        ]

    def view(self, name: str, since: float, until: float) -> sqlite3.Cursor:
        """The rows in a span, of states, alert_history or command_history."""
        ends = iso(max(since, 0)), iso(min(until, _FAR_FUTURE))
        return self.db.execute(f"SELECT * FROM {name} WHERE time BETWEEN ? AND ?", ends)

    def back_up(self, copy: Path) -> None:
        with closing(sqlite3.connect(copy, isolation_level=None)) as target:
            self.db.backup(target)
            renew_identity(target)
            target.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def open_voyage(path: Path, steady: bool = True) -> Iterator[Voyage]:
    """A `steady` one stays as it stood, however the service goes on writing."""
    if not is_database(path):
        raise InputError(path, "this is not a voyage log", "Give the database that [log] names.")
    try:
        with closing(open_read_only(path)) as db:
            voyage = Voyage(db, path)
            with voyage.steady() if steady else nullcontext():
                yield voyage
    except sqlite3.Error as error:
        remedy = "If it is damaged, try a backup, or sqlite3's .recover on a copy."
        raise InputError(path, f"the log cannot be read ({error})", remedy) from None
