"""Keeps the live log fit to be written: opens it, tidies it, and mends what befalls it."""

import errno
import os
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from ...config.errors import InputError
from ...config.service import Log
from ...watch.watch import Mark
from .copying import COMPANIONS, beside, is_sound, salvage, shake_off_readers
from .damage import error_code, is_corruption
from .last_used import LastUsed
from .reader import last_mark, open_read_only, open_voyage
from .recorder import Batch
from .retention import Retention
from .second_copy import LastRun, SecondCopy, Stamp, stamp_of
from .store import Lock, Moved, Store

_HELD_FOR = 20  # tries at writing, after which another program is left with an old file
_MOST_MENDINGS = 3  # in one run, or a failing disk would be filled with copies


class Upkeep:
    """For the writer's thread. `tell` is for a fault that has not stopped the logging."""

    def __init__(
        self, path: Path, settings: Log, tell: Callable[[str], None], named_in: Path | None
    ) -> None:
        self._path, self._tell, self._last_used = path, tell, LastUsed(named_in, path)
        self.second_copy, self._retention = SecondCopy(path), Retention(path, settings)
        self.doing = ""  # what is taking long
        self._lock: Lock | None = None
        self._store: Store | None = None
        self._damaged, self._tidying_due, self._new_segment = False, True, True
        self._held_for = self._mendings = 0
        self._was_emptied = os.path.isfile(path) and not os.path.getsize(path)
        self._was_killed = os.path.exists(beside(path, "-wal"))

    def open(self) -> Store:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or Lock(self._path)
        self._store = Store(self._path, cramped=self._retention.is_cramped)
        return self._store

    def last_run(self) -> LastRun:
        """A log that cannot be written may still be read."""
        mark, stamp, unreadable = None, Stamp(), self._was_emptied
        try:
            with closing(open_read_only(self._path)) as db:
                mark, stamp = last_mark(db), stamp_of(db)
        except (sqlite3.Error, LookupError):
            unreadable |= os.path.exists(self._path)
        except InputError:
            pass  # it has no tables yet
        if mark and mark != Mark() and mark.state == "{}":  # its last segment has been lost
            mark, unreadable = None, True
        mark = None if mark == Mark() else mark
        if earlier := self._last_used.other_log():
            last = SecondCopy(earlier).last_run(mark, stamp, unreadable)
            if last.fault:
                return replace(last, fault="the ship file now names another voyage log")
        last = self.second_copy.last_run(mark, stamp, unreadable)
        # On a disk that has turned read-only, the last run could not even note its failure.
        if self._was_killed and not os.access(self._path, os.W_OK):
            return LastRun(last.marks, "the voyage log's disk is read-only", whole=False)
        return last

    def write(self, batches: list[Batch]) -> None:
        if self._damaged:
            self._mend()
        if self._held_for >= _HELD_FOR:
            self._shake_off()
        try:
            store = self._store or self.open()
            began = store.write(batches)
        except Moved as moved:
            self._drop_store()
            self._tell(str(moved))
            store = self.open()
            began = store.write(batches)
        self._new_segment |= began

    def copy_state(self, written: Mark, eventful: bool) -> None:
        assert self._store
        if eventful or self._new_segment:
            self.second_copy.keep(written, self._store.stamp)
            self._last_used.note()

    def tidy(self) -> None:
        """One segment at a time, so that a long-overdue clearing never holds up an alert."""
        assert self._store
        store, new, self._new_segment = self._store, self._new_segment, False
        if new:
            self._retention.look_at_disk()
        self._held_for = self._held_for + 1 if store.wal_is_held(self._retention.wal_bytes) else 0
        # Packing goes first, since it may leave nothing to be pruned.
        if (self._tidying_due or new) and not self._held_for:
            self._tidying_due = store.pack_one() or store.prune(*self._retention.limits)
        else:
            self._tidying_due |= new
        if store.cramped and not self._retention.is_cramped:
            self._drop_store()

    def recover(self, error: Exception) -> None:
        """Do what may let the next write succeed."""
        self._drop_store()
        if is_corruption(error):
            self._damaged = True
        elif error_code(error) == sqlite3.SQLITE_BUSY:
            self._held_for += 1
        elif self._lock and self._retention.make_room():
            self._tell("The disk is full, so the oldest part of the voyage log has been removed")

    def _shake_off(self) -> None:
        self._drop_store()
        with suppress(sqlite3.OperationalError):
            if not self.open().wal_is_held(-1):
                self._held_for = 0  # it has let go
                return
        self._drop_store()
        self.doing = "Another program holds the voyage log, so a new copy of it is being made"
        try:
            if self._retention.free < 1.1 * self._path.stat().st_size:
                raise OSError(errno.EBUSY, "another program holds it open. Close that program")
            shake_off_readers(self._path)
            self._held_for = 0
        finally:
            self.doing = ""

    def _mend(self) -> None:
        """A damaged file may still hold evidence, so it is renamed and never deleted."""
        self._drop_store()
        self.doing, self._mendings = "The voyage log is being mended", self._mendings + 1
        log, new, lost = self._path.resolve(), beside(self._path, ".new"), "A new log is begun"
        aside = beside(log, f".corrupt-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}")
        try:
            if self._mendings > _MOST_MENDINGS:
                raise OSError
            salvage(log, new)
            with open_voyage(new) as mended:
                lost = (
                    " ".join(mended.verify()).rstrip(".")
                    or "It has no gap, but its end may be lost"
                )
        except (sqlite3.Error, OSError, InputError, LookupError):
            new.unlink(missing_ok=True)
        finally:
            self.doing = ""
        for suffix in (*COMPANIONS, ""):
            with suppress(FileNotFoundError):
                Path(f"{log}{suffix}").rename(f"{aside}{suffix}")
        with suppress(FileNotFoundError):
            new.rename(log)
        self._damaged = False
        self._tell(f"The log was corrupt, and is set aside as {aside.name}. {lost}")

    def inspect(self) -> None:
        """Writing touches only the end of the file, so damage further back must be looked for."""
        if self._store:
            with suppress(sqlite3.Error, InputError), closing(open_read_only(self._path)) as db:
                self._damaged |= not is_sound(db)

    def _drop_store(self) -> None:
        store, self._store = self._store, None
        if store:
            with suppress(sqlite3.Error):
                store.close()

    def close(self) -> None:
        if self._store:
            self._store.close(tidy=True)
        if self._lock:
            self._lock.release()
