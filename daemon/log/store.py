"""The one connection that writes a voyage log."""

import fcntl
import hashlib
import os
import sqlite3
from contextlib import suppress
from itertools import chain
from pathlib import Path

from ... import __version__
from ...config.errors import InputError
from ...config.ship import Ship
from ...config.size_limits import MEGABYTE
from ...drivers.records import CLOCK, COMMAND
from ..monitors.lineup import AREAS, COLUMNS
from ..recorder import Batch
from .reader import last_mark
from .schema import add_columns, migrate, version_of

_SEGMENT_SECONDS, _SEGMENT_RECORDS = 600.0, 20_000
_RECORDS_AT_ONCE = 200  # one statement for many rows saves most of the cost of each


class Lock:
    """Keeps a second daemon off a log. The kernel frees it however the process ends."""

    def __init__(self, log: Path) -> None:
        path = log.resolve()
        self._file = os.open(f"{path}.lock", os.O_RDONLY | os.O_CREAT, 0o644)
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self.release()
            remedy = "Stop the other one, or give this one its own [log] path."
            raise InputError(log, "another Keelwatch is already using this log", remedy) from None

    def release(self) -> None:
        os.close(self._file)


class Store:
    """Raises sqlite3.Error or OSError when the disk or the file fails it."""

    def __init__(self, path: Path, durable: bool = True) -> None:
        self._path = path
        self._db = db = sqlite3.connect(
            path, timeout=0.2, isolation_level=None, check_same_thread=False
        )
        try:
            version = version_of(db, path)
            db.execute("PRAGMA auto_vacuum = INCREMENTAL")
            # Only FULL keeps the last commits through a power cut. A replay can be run again.
            db.execute(f"PRAGMA journal_mode = {'WAL' if durable else 'MEMORY'}")
            db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}")
            db.execute(f"PRAGMA journal_size_limit = {8 * MEGABYTE}")
            migrate(db, version)
            add_columns(db, COLUMNS)
            self._inode = path.stat().st_ino
            self.end = last_mark(db)
        except BaseException:
            db.close()
            raise
        self._ship: tuple[Ship, int] | None = None
        self._plan: tuple[str, int | None] = "", None
        self._segment = self._segment_records = 0
        self._segment_start = 0.0

    def write(self, batches: list[Batch]) -> bool:
        """All or nothing. Returns whether a new segment was begun. After an error, close it."""
        if self._path.stat().st_ino != self._inode:
            raise OSError("the file has been replaced")
        segment = self._segment
        self._db.execute("BEGIN IMMEDIATE")
        for batch in batches:
            self._write(batch)
        self._db.execute("COMMIT")
        return self._segment != segment

    def _write(self, batch: Batch) -> None:
        db, records, start, end = self._db, batch.records, batch.start, batch.end
        full = self._segment_records > _SEGMENT_RECORDS
        old = start.time - self._segment_start >= _SEGMENT_SECONDS
        if not self._segment or start != self.end or full or old:
            self._begin_segment(batch)
        whole = len(records) - len(records) % _RECORDS_AT_ONCE
        insert = "INSERT INTO records (time, source, topic, payload) VALUES (?,?,?,?)"
        for first in range(0, whole, _RECORDS_AT_ONCE):
            values = tuple(chain.from_iterable(records[first : first + _RECORDS_AT_ONCE]))
            db.execute(insert + ",(?,?,?,?)" * (_RECORDS_AT_ONCE - 1), values)
        db.executemany(insert, records[whole:])
        names = ("utc", *AREAS, *COLUMNS)
        db.executemany(
            f"INSERT INTO seconds ({','.join(names)}) VALUES ({','.join('?' * len(names))})",
            [tuple(map(row.get, names)) for row in batch.rows],
        )
        db.executemany(
            "INSERT INTO alerts VALUES (NULL,?,?,?,?,?,?,?)",
            [
                (c.utc, c.kind.key, c.instance, c.priority, c.state, c.event, c.text)
                for c in batch.changes
                if c.event != "repeated"
            ],
        )
        offset = start.utc_offset
        for time, source, origin, payload in [r for r in records if r[1][0] == "@"]:
            if source == CLOCK:
                offset = float(payload)
            elif source == COMMAND:
                db.execute(
                    "INSERT INTO commands VALUES (NULL,?,?,?)", (time + offset, origin, payload)
                )
        db.execute(
            "UPDATE segments SET end_time = ?, end_offset = ?, end_state = ?, end_plan = ? "
            "WHERE id = ?",
            (end.time, end.utc_offset, end.state, self._plan_id(end.plan), self._segment),
        )
        self.end, self._segment_records = end, self._segment_records + len(records)

    def _begin_segment(self, batch: Batch) -> None:
        start = batch.start
        mark = (start.time, start.utc_offset, start.state)
        firsts = [self._next_id(table) for table in ("records", "seconds")]
        cursor = self._db.execute(
            "INSERT INTO segments VALUES (NULL,?,?,?,?,?,?,?,?,?,?,?,?,NULL)",
            (
                self._ship_id(batch.ship),
                __version__,
                start == self.end,
                *mark,
                *mark,
                *firsts,
                self._plan_id(start.plan),
            ),
        )
        self._segment = cursor.lastrowid or 0
        self._segment_start, self._segment_records = start.time, 0

    def _next_id(self, table: str) -> int:
        return self._db.execute(f"SELECT coalesce(max(id), 0) + 1 FROM {table}").fetchone()[0]

    def _ship_id(self, ship: Ship) -> int:
        if self._ship is None or self._ship[0] is not ship:
            settings, tables = ship.to_store()
            digest = hashlib.sha256(settings.encode() + (tables or b"")).hexdigest()
            found = self._db.execute("SELECT id FROM ships WHERE digest = ?", (digest,)).fetchone()
            if not found:
                insert = "INSERT INTO ships VALUES (NULL,?,?,?)"
                found = [self._db.execute(insert, (digest, settings, tables)).lastrowid or 0]
            self._ship = ship, found[0]
        return self._ship[1]

    def _plan_id(self, plan: str) -> int | None:
        if plan and plan != self._plan[0]:
            digest = hashlib.sha256(plan.encode()).hexdigest()
            found = self._db.execute("SELECT id FROM plans WHERE digest = ?", (digest,)).fetchone()
            insert = "INSERT INTO plans VALUES (NULL,?,?)"
            self._plan = (
                plan,
                found[0] if found else self._db.execute(insert, (digest, plan)).lastrowid,
            )
        elif not plan:
            self._plan = "", None
        return self._plan[1]

    def prune(self, keep_seconds: float, keep_bytes: float) -> bool:
        """Drop the oldest segment if the log is too old or too large; alerts and commands stay.

        Age is time on watch since then, so that a wrong clock can never wipe the log.
        """
        db = self._db
        oldest = db.execute(
            "SELECT id, first_record, first_second FROM segments ORDER BY id LIMIT 2"
        ).fetchall()
        if len(oldest) < 2:
            return False
        newer = "SELECT total(end_time - start_time) FROM segments WHERE id > ?"
        age = db.execute(newer, (oldest[0][0],)).fetchone()[0]
        pages, free, page = (
            db.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("page_count", "freelist_count", "page_size")
        )
        if age < keep_seconds and (pages - free) * page < keep_bytes:
            return False
        segment, record, second = oldest[1]
        db.execute("BEGIN IMMEDIATE")
        # The newest row of each table stays even if its segment goes, or ids would start again.
        for table, first in (("records", record), ("seconds", second)):
            db.execute(
                f"DELETE FROM {table} WHERE id < min(?, ?)", (first, self._next_id(table) - 1)
            )
        db.execute("DELETE FROM segments WHERE id < ?", (segment,))
        db.execute("DELETE FROM ships WHERE id NOT IN (SELECT ship FROM segments)")
        used = " UNION ".join(
            f"SELECT coalesce({end}_plan, 0) FROM segments" for end in ("start", "end")
        )
        db.execute(f"DELETE FROM plans WHERE id NOT IN ({used})")
        db.execute("COMMIT")
        db.executescript("PRAGMA incremental_vacuum")
        return True

    def close(self, tidy: bool = False) -> None:
        """`tidy` leaves one plain file, which can be read from a read-only disk."""
        if tidy:
            with suppress(sqlite3.Error):
                self._db.execute("PRAGMA journal_mode = DELETE")
        self._db.close()
