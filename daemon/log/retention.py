"""How much of the log is kept, and making room on a full disk."""

import os
import shutil
import sqlite3
from contextlib import closing, suppress
from math import inf
from pathlib import Path

from ...config.service import Log
from ...config.size_limits import MEGABYTE
from .copying import beside
from .tables import last_id

_ALWAYS_KEPT = 86_400.0  # s on watch, however full the disk
_RESERVE = 4 * MEGABYTE  # removing rows takes some space first
_MOST_GIVEN_UP = 50 * MEGABYTE  # each time that the disk fills
_AT_ONCE = 100  # segments


def delete_before(db: sqlite3.Connection, table: str, first: int) -> None:
    """The newest row stays even if its segment goes, or ids would start again."""
    db.execute(f"DELETE FROM {table} WHERE id < min(?, ?)", (first, last_id(db, table)))


def prune(
    db: sqlite3.Connection, keep_seconds: float, keep_bytes: float, room: float = inf
) -> bool:
    """Drop the oldest segment if the log is too old or too large; alerts and commands stay.

    Age is time on watch since then, so that a wrong clock can never wipe the log.
    """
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
    most = min(keep_bytes, room) if age >= _ALWAYS_KEPT else keep_bytes
    if age < keep_seconds and (pages - free) * page < most:
        return False
    segment, record, second = oldest[1]
    db.execute("BEGIN IMMEDIATE")
    delete_before(db, "records", record)
    delete_before(db, "seconds", second)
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


class Retention:
    """The ship file's limits; and, once the disk has been full, the room that there is."""

    def __init__(self, log: Path, settings: Log) -> None:
        self._log, self._reserve = log, beside(log, ".reserve")
        self._keep = settings.keep_days * 86_400, settings.keep_mb * MEGABYTE
        self._room = inf

    @property
    def limits(self) -> tuple[float, float, float]:
        return *self._keep, self._room

    @property
    def wal_bytes(self) -> float:
        """The WAL must leave room on the disk for what it holds to go into the log."""
        return min(max(self._keep[1] / 4, MEGABYTE), 32 * MEGABYTE, self.free / 4)

    @property
    def free(self) -> int:
        return shutil.disk_usage(self._reserve.parent).free

    @property
    def is_cramped(self) -> bool:
        return self.free < _RESERVE

    def look_at_disk(self) -> None:
        """Puts the reserve by, once the log is worth pruning."""
        size = int(min(_RESERVE, self._keep[1] / 2))
        with suppress(OSError):
            self._room = inf if self.free > 4 * _MOST_GIVEN_UP else self._room
            if self._log.stat().st_size > size / 2 and self.free > size + 2 * MEGABYTE:
                with self._reserve.open("ab") as file:
                    os.posix_fallocate(file.fileno(), 0, size)

    def make_room(self) -> bool:
        """After a write has failed. Whether it removed what the ship file's limits would keep."""
        with suppress(OSError, sqlite3.Error):
            full, size = self.free < MEGABYTE, self._log.stat().st_size
            if full:
                self._reserve.unlink(missing_ok=True)
            if not self._prune_some(inf) and full:
                room = size - min(size / 10, _MOST_GIVEN_UP)
                if self._prune_some(room):
                    self._room = room
                    return True
        return False

    def _prune_some(self, room: float) -> bool:
        try:
            return self._prune_with(room)
        except sqlite3.OperationalError:
            # With no room for a journal. A power cut in this moment would leave it to be mended.
            return self._prune_with(room, "locking_mode = EXCLUSIVE", "journal_mode = MEMORY")

    def _prune_with(self, room: float, *pragmas: str) -> bool:
        with closing(sqlite3.connect(self._log, timeout=0.2, isolation_level=None)) as db:
            for pragma in pragmas:
                db.execute(f"PRAGMA {pragma}")
            pruned = 0
            while pruned < _AT_ONCE:
                db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
                if not prune(db, *self._keep, room):
                    break
                pruned += 1
            return pruned > 0
