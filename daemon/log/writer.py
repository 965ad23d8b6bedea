"""Writes the log from its own thread, and outlasts whatever happens to the disk."""

import logging
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from ...config.errors import InputError
from ...config.schema import Log
from ...config.size_limits import MEGABYTE
from ..recorder import Batch
from ..watch import Mark
from .reader import last_mark, open_read_only
from .store import Lock, Store

_log = logging.getLogger("keelwatch")
_RETRY = 1.0  # s
_STALLED = 5.0  # s in one write
_NOTICE = 5.0  # s
_BACKLOG = 20 * MEGABYTE  # of records and rows, held while the disk is failing
_MOST_ALERTS_HELD = 10_000


def _is_corruption(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def _weight(batch: Batch) -> int:
    return 2_000 + 1_400 * len(batch.rows) + sum(200 + len(record[3]) for record in batch.records)


class LogWriter:
    """Raises InputError at the start for a log that is not ours to write, and never after."""

    def __init__(self, path: Path, settings: Log) -> None:
        self._path, self._settings = path, settings
        self._lock: Lock | None = None
        self._store: Store | None = None
        self._queue: deque[tuple[Batch, Callable[[], None]]] = deque()
        self._queued_weight = 0
        self._changed = threading.Condition()
        self._stopping = self._damaged = False
        self._fault, self._notice, self._notice_until = "", "", 0.0
        self._busy_since: float | None = None
        self._tidying_due = True
        self.last_mark = Mark()
        try:
            self.last_mark = self._open().end
        except (sqlite3.Error, OSError) as error:
            self._failed(error)
            # A log that cannot be written may still be read.
            with suppress(sqlite3.Error, InputError), closing(open_read_only(path)) as db:
                self.last_mark = last_mark(db)
        except InputError:
            self._release()
            raise
        self._thread = threading.Thread(target=self._run, name="log", daemon=True)
        self._thread.start()
        threading.Thread(target=self._inspect, name="log check", daemon=True).start()

    @property
    def fault(self) -> str:
        """Why the log is not being written; empty if it is."""
        now, busy = time.monotonic(), self._busy_since
        stalled = "The disk does not answer" if busy and now - busy > _STALLED else ""
        return self._fault or stalled or (self._notice if now < self._notice_until else "")

    def submit(self, batch: Batch, committed: Callable[[], None] = lambda: None) -> None:
        """Never waits. `committed` is called from the writer's thread once it is on disk."""
        with self._changed:
            self._queue.append((batch, committed))
            self._queued_weight += _weight(batch)
            self._shed()
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify()
        self._thread.join(_STALLED)

    def _shed(self) -> None:
        """Past the backlog's limit the oldest readings go, but their alerts are kept."""
        while self._queued_weight > _BACKLOG and len(self._queue) > 1:
            lost, (kept, committed) = self._queue.popleft()[0], self._queue[0]
            changes = (lost.changes + kept.changes)[-_MOST_ALERTS_HELD:]
            self._queue[0] = replace(kept, changes=changes), committed
            self._queued_weight -= _weight(lost)

    def _run(self) -> None:
        stopping = False
        while not stopping:
            with self._changed:
                if self._fault:
                    self._changed.wait_for(lambda: self._stopping, _RETRY)
                self._changed.wait_for(lambda: self._queue or self._stopping)
                taken, stopping = list(self._queue), self._stopping
                self._queue.clear()
                self._queued_weight = 0
            self._busy_since = time.monotonic()
            try:
                self._write(taken)
            except Exception as error:  # nothing may end this thread
                self._failed(error)
                with self._changed:
                    self._queue.extendleft(reversed(taken))
                    self._queued_weight += sum(_weight(batch) for batch, _ in taken)
            self._busy_since = None
        if self._store:
            self._store.close(tidy=True)
        self._release()

    def _write(self, taken: list[tuple[Batch, Callable[[], None]]]) -> None:
        """Empties `taken` once it is committed."""
        if self._damaged:
            self._set_aside()
        store = self._store or self._open()
        self._tidying_due |= store.write([batch for batch, _ in taken])
        if self._fault:
            _log.info("%s: logging again", self._path)
        self._fault = ""
        while taken:
            taken.pop(0)[1]()
        # One segment at a time, so that a long-overdue clearing or packing never holds up an alert.
        # Packing goes first, since it may leave nothing to be pruned.
        if self._tidying_due:
            keep = self._settings.keep_days * 86_400, self._settings.keep_mb * MEGABYTE
            self._tidying_due = store.pack_one() or store.prune(*keep)

    def _open(self) -> Store:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or Lock(self._path)
        self._store = Store(self._path)
        return self._store

    def _failed(self, error: Exception) -> None:
        if not self._fault:
            _log.error("%s: %s", self._path, error)
        self._fault = (
            f"{self._path.name} cannot be written: {getattr(error, 'strerror', None) or error}"
        )
        self._damaged |= _is_corruption(error)
        self._drop_store()

    def _drop_store(self) -> None:
        store, self._store = self._store, None
        if store:
            with suppress(sqlite3.Error):
                store.close()

    def _set_aside(self) -> None:
        """A corrupt file may still hold evidence, so it is renamed and never deleted."""
        self._drop_store()
        aside = f"{self._path}.corrupt-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}"
        for suffix in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{self._path}{suffix}").rename(aside + suffix)
        self._damaged = False
        self.tell(f"The log was corrupt, and is set aside as {Path(aside).name}")

    def tell(self, notice: str) -> None:
        """Report, for long enough to raise the alert, a fault that has not stopped the logging."""
        self._notice, self._notice_until = notice, time.monotonic() + _NOTICE
        _log.error("%s", notice)

    def _inspect(self) -> None:
        """Writing touches only the end of the file, so damage further back must be looked for."""
        if self._store is None:
            return
        try:
            with closing(open_read_only(self._path)) as db:
                self._damaged |= db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok"
        except (sqlite3.Error, InputError) as error:
            self._damaged |= _is_corruption(error) and self._store is not None

    def _release(self) -> None:
        if self._lock:
            self._lock.release()
