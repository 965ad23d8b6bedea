"""The one connection that writes a voyage log."""

import hashlib
import os
import sqlite3
import zlib
from contextlib import suppress
from pathlib import Path

from ... import __version__
from ...config.errors import InputError
from ...config.ship import Ship
from ...config.size_limits import MEGABYTE
from ...drivers.records import CLOCK, COMMAND
from ..monitors.lineup import AREAS, COLUMNS
from ..recorder import Batch
from .identity import renew_identity, was_put_back
from .packs import packed
from .reader import last_mark, loose_records
from .schema import SEGMENT_RECORDS, SEGMENT_SECONDS, add_columns, migrate, version_of
from .tables import last_id

_PAGES_AT_ONCE = 1_000  # given back to the disk


class Lock:
    """Keeps a second daemon off a log. The kernel frees it however the process ends."""

    def __init__(self, log: Path) -> None:
        import fcntl  # only the service needs it, and not every system has it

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
            db.execute("PRAGMA journal_mode = WAL")
            db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}")
            db.execute(f"PRAGMA journal_size_limit = {8 * MEGABYTE}")
            migrate(db, version)
            add_columns(db, COLUMNS)
            if was_put_back(db, path):
                renew_identity(db)
            self._inode = path.stat().st_ino
            self.end = last_mark(db)
        except BaseException:
            db.close()
            raise
        self._ship: tuple[Ship, int] | None = None
        self._plan: tuple[str, int | None] = "", None
        self._segment = self._segment_records = 0
        self._segment_start = 0.0
        self._packed_until = 0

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
        full = self._segment_records >= SEGMENT_RECORDS
        old = start.time - self._segment_start >= SEGMENT_SECONDS
        large = end.time - start.time > SEGMENT_SECONDS / 2 or len(records) > SEGMENT_RECORDS / 2
        if not self._segment or start != self.end or full or old or large:
            self._begin_segment(batch)
        if large:  # as in a replay: it is a segment by itself, and is packed at once
            self._pack(self._segment, start.state, batch.pack or packed(records))
            self._segment_records = SEGMENT_RECORDS
        else:
            db.executemany("INSERT INTO records VALUES (NULL,?,?,?,?)", records)
        names = ("utc", *AREAS, *COLUMNS)
        values = ["?"] * (1 + len(AREAS)) + [f"round(? * 1e{c.places})" for c in COLUMNS.values()]
        db.executemany(
            f"INSERT INTO seconds (scaled,{','.join(names)}) VALUES (1,{','.join(values)})",
            [tuple(map(row.get, names)) for row in batch.rows],
        )
        changes = [change.as_row() for change in batch.changes if change.event != "repeated"]
        db.executemany("INSERT INTO alerts VALUES (NULL,?,?,?,?,?,?,?)", changes)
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
        firsts = [last_id(self._db, table) + 1 for table in ("records", "seconds")]
        # Only the last segment's end is ever started from.
        self._db.execute(
            "UPDATE segments SET end_state = NULL WHERE id = (SELECT max(id) FROM segments)"
        )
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

    def _pack(self, segment: int, state: str, records: bytes) -> None:
        self._db.execute(
            "INSERT INTO packs VALUES (?,?,?)", (segment, zlib.compress(state.encode()), records)
        )
        self._db.execute(
            "UPDATE segments SET start_state = NULL, end_state = NULL WHERE id = ?", (segment,)
        )

    def pack_one(self) -> bool:
        """Pack the oldest finished segment that is still loose, if there is one; all or nothing."""
        db = self._db
        loose = db.execute(
            "SELECT id, start_state FROM segments WHERE id > ? AND start_state NOT NULL "
            "AND id < (SELECT max(id) FROM segments) ORDER BY id LIMIT 1",
            (self._packed_until,),
        ).fetchone()
        if loose is None:
            return False
        segment, state = loose
        records = packed(loose_records(db, segment))
        after = "SELECT first_record FROM segments WHERE id > ? ORDER BY id LIMIT 1"
        db.execute("BEGIN IMMEDIATE")
        self._pack(segment, state, records)
        self._delete_before("records", db.execute(after, (segment,)).fetchone()[0])
        db.execute("COMMIT")
        db.executescript(f"PRAGMA incremental_vacuum({_PAGES_AT_ONCE})")
        self._packed_until = segment
        return True

    def _delete_before(self, table: str, first: int) -> None:
        """The newest row stays even if its segment goes, or ids would start again."""
        self._db.execute(
            f"DELETE FROM {table} WHERE id < min(?, ?)", (first, last_id(self._db, table))
        )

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
        self._delete_before("records", record)
        self._delete_before("seconds", second)
        db.execute("DELETE FROM packs WHERE id < ?", (segment,))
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
