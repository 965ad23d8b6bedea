"""Reading a voyage log, always without writing to it, and while the service runs if need be."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from math import inf
from pathlib import Path

from ...config.errors import InputError
from ...config.ship import Ship
from ...config.text import unreadable
from ...drivers.codecs.timestamps import iso
from ...drivers.records import CLOCK, Record
from ..watch import Mark
from .schema import version_of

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
    return _mark(db, "end", db.execute("SELECT max(id) FROM segments").fetchone()[0])


def _mark(db: sqlite3.Connection, end: str, segment: int | None) -> Mark:
    """At a segment's start or its end."""
    planned = db.execute("SELECT 1 FROM sqlite_master WHERE name = 'plans'").fetchone()
    plan = f"coalesce((SELECT plan FROM plans WHERE id = {end}_plan), '')" if planned else "''"
    query = f"SELECT {end}_time, {end}_offset, {end}_state, {plan} FROM segments WHERE id = ?"
    return Mark(*db.execute(query, (segment,)).fetchone() or ())


@dataclass(frozen=True)
class Stretch:
    """Records to replay up to a time. With a `start`, a new watch begins from it."""

    ship: Ship
    start: Mark | None
    records: list[Record]
    until: float
    progress: float  # the share of the source that is done after this


class Voyage:
    """A logged voyage, as it stood when it was opened."""

    def __init__(self, db: sqlite3.Connection, path: Path) -> None:
        self.db, self.path = db, path

    def ship(self, number: int | None = None) -> Ship:
        """One of the ship files that it was logged with; by default the last."""
        row = self.db.execute(
            "SELECT settings, tables FROM ships WHERE id = "
            "coalesce(?, (SELECT ship FROM segments ORDER BY id DESC LIMIT 1))",
            (number,),
        ).fetchone()
        if row is None:
            raise InputError(self.path, "nothing has been logged yet", "Let the service run first.")
        return Ship.stored(row[0], row[1], self.path)

    def stretches(self, since: float = -inf, until: float = inf) -> Iterator[Stretch]:
        """The segments that overlap a span of UTC."""
        segments = self.db.execute(
            "SELECT id, ship, continues, end_time, "
            "first_record, stop FROM (SELECT *, lead(first_record, 1, 1 << 62) OVER (ORDER BY id) "
            f"AS stop FROM segments) {_OVERLAP} ORDER BY id",
            (since, until),
        ).fetchall()
        ships: dict[int, Ship] = {}
        previous = None
        for done, (number, ship, continues, end, first, stop) in enumerate(segments, 1):
            if ship not in ships:
                ships = {ship: self.ship(ship)}
            records = self.db.execute(
                "SELECT time, source, topic, payload FROM records WHERE id >= ? AND id < ?",
                (first, stop),
            ).fetchall()
            mark = None if continues and previous == number - 1 else _mark(self.db, "start", number)
            yield Stretch(ships[ship], mark, records, end, done / len(segments))
            previous = number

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

    def logged_alerts(self, since: float, until: float) -> list[tuple]:
        """The changes from the time that `stretches` covers, for comparing with a replay."""
        first, last = self.db.execute(
            "SELECT min(start_time + start_offset), "
            f"max(end_time + end_offset) FROM segments {_OVERLAP}",
            (since, until),
        ).fetchone()
        return self.alert_changes(first - 1, last + 1) if first is not None else []

    def view(self, name: str, since: float, until: float) -> sqlite3.Cursor:
        """The rows in a span, of states, alert_history or command_history."""
        ends = iso(max(since, 0)), iso(min(until, _FAR_FUTURE))
        return self.db.execute(f"SELECT * FROM {name} WHERE time BETWEEN ? AND ?", ends)

    def back_up(self, copy: Path) -> None:
        with closing(sqlite3.connect(copy)) as target:
            self.db.backup(target)
            target.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def open_voyage(path: Path) -> Iterator[Voyage]:
    if not is_database(path):
        raise InputError(path, "this is not a voyage log", "Give the database that [log] names.")
    try:
        with closing(open_read_only(path)) as db:
            db.execute("BEGIN")  # one consistent view, however the service goes on writing
            yield Voyage(db, path)
    except sqlite3.Error as error:
        remedy = "If it is damaged, try a backup, or sqlite3's .recover on a copy."
        raise InputError(path, f"the log cannot be read ({error})", remedy) from None
