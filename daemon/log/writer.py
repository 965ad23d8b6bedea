"""Writes the log from its own thread, and outlasts whatever happens to the disk."""

import logging
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...config.errors import InputError
from ...config.service import Log
from ...config.size_limits import MEGABYTE
from ...drivers.records import COMMAND
from .recorder import Batch
from .upkeep import Upkeep

_log = logging.getLogger("keelwatch")
_RETRY = 1.0  # s
_STALLED = 5.0  # s in one write
_NOTICE = 5.0  # s
_BACKLOG = 30 * MEGABYTE  # of records and rows, held while the disk is failing
_MOST_ALERTS_HELD = 10_000

Done = Callable[[bool], None]  # given whether it is in the log


def _weight(batch: Batch) -> int:
    rows = (1_400 + len(batch.end.state)) * len(batch.rows)
    return 2_000 + rows + sum(200 + len(record[3]) for record in batch.records)


def _is_eventful(batch: Batch) -> bool:
    changed = any(change.event != "repeated" for change in batch.changes)
    return changed or any(record[1] == COMMAND for record in batch.records)


class LogWriter:
    """Raises InputError at the start for a log that is not ours to write, and never after.

    `named_in` is the ship file that gives the path, if one does.
    """

    def __init__(self, path: Path, settings: Log, named_in: Path | None = None) -> None:
        self._path, self._file = path, Upkeep(path, settings, self.tell, named_in)
        self._queue: deque[Batch] = deque()
        self._queued_weight = 0
        self._waiting: list[Done] = []
        self._changed = threading.Condition()
        self._stopping, self._eventful = False, True
        self._fault, self._notice, self._notice_until = "", "", 0.0
        self._busy_since: float | None = None
        try:
            self._file.open()
        except (sqlite3.Error, OSError) as error:
            self._failed(error)
        except InputError:
            self._file.close()
            raise
        self.last_run = self._file.last_run()
        self._thread = threading.Thread(target=self._run, name="log", daemon=True)
        self._thread.start()
        threading.Thread(target=self._file.inspect, name="log check", daemon=True).start()

    @property
    def fault(self) -> str:
        """Why the log is not being written, or what has lately befallen it; empty if neither."""
        now, busy = time.monotonic(), self._busy_since
        stalled = self._file.doing or "The disk does not answer"
        stalled = stalled if busy and now - busy > _STALLED else ""
        return self._fault or stalled or (self._notice if now < self._notice_until else "")

    def submit(self, batch: Batch, done: Done = lambda _: None) -> None:
        """Never waits. `done` is called from the writer's thread, after the first try."""
        with self._changed:
            self._queue.append(batch)
            self._queued_weight += _weight(batch)
            self._eventful |= _is_eventful(batch)
            if self._eventful or not self._fault:
                self._waiting.append(done)
            self._shed()
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify()
        self._thread.join(_STALLED)

    def tell(self, notice: str) -> None:
        """Report, for long enough to raise the alert, a fault that has not stopped the logging."""
        self._notice, self._notice_until = notice, time.monotonic() + _NOTICE
        _log.error("%s", notice)

    def _shed(self) -> None:
        """Past the backlog's limit the oldest readings go, but their alerts are kept."""
        while self._queued_weight > _BACKLOG and len(self._queue) > 1:
            lost, kept = self._queue.popleft(), self._queue[0]
            changes = (lost.changes + kept.changes)[-_MOST_ALERTS_HELD:]
            self._queue[0] = replace(kept, changes=changes)
            self._queued_weight -= _weight(lost)

    def _run(self) -> None:
        stopping = False
        while not stopping:
            with self._changed:
                if self._fault:
                    self._changed.wait_for(lambda: self._stopping or self._eventful, _RETRY)
                self._changed.wait_for(lambda: self._queue or self._stopping)
                taken, stopping, self._queued_weight = list(self._queue), self._stopping, 0
                waiting, self._waiting = self._waiting, []
                eventful, self._eventful = self._eventful, False
                self._queue.clear()
            self._busy_since = time.monotonic()
            if taken:
                self._write(taken, waiting, eventful or stopping)
            self._busy_since = None
        self._file.close()

    def _write(self, taken: list[Batch], waiting: list[Done], eventful: bool) -> None:
        """Nothing may end this thread."""
        was_failing = bool(self._fault)
        try:
            self._file.write(taken)
        except Exception as error:
            if eventful or not was_failing:
                self._file.second_copy.keep(taken[-1].end, None)
            _answer(waiting, False)
            with self._changed:
                self._queue.extendleft(reversed(taken))
                self._queued_weight += sum(map(_weight, taken))
            return self._failed(error)
        if was_failing:
            _log.info("%s: logging again", self._path)
        self._fault = ""
        try:
            try:
                self._file.copy_state(taken[-1].end, eventful or was_failing)
            finally:
                _answer(waiting, True)
            return self._file.tidy()
        except Exception as error:
            return self._failed(error)

    def _failed(self, error: Exception) -> None:
        if not self._fault:
            _log.error("%s: %s", self._path, error)
        why = getattr(error, "strerror", None) or error
        self._fault = f"{self._path.name} cannot be written: {why}"
        with suppress(Exception):
            self._file.recover(error)


def _answer(waiting: list[Done], logged: bool) -> None:
    for done in waiting:
        done(logged)
