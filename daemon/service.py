"""The live service: inputs into the watch, then to the log, and only then to everyone else."""

import asyncio
import json
import logging
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ..config.commands import as_logged, parse_command
from ..config.errors import InputError
from ..config.forecast import SetForecast
from ..config.lift_command import SetLiftPlan
from ..config.passage.commands import SetPassage
from ..drivers.records import (
    BY_ACN,
    BY_MQTT,
    CLOCK,
    COMMAND,
    HOLDER_GONE,
    LATE,
    LOG_FAULT,
    REFUSED,
    SHIP_FAULT,
)
from ..ship.quality import Json
from ..ship.ship import Ship
from ..watch.alerts.alert import AlertView
from ..watch.columns import StateRow
from ..watch.refusals import LONGEST_REASON
from ..watch.watch import Mark, Watch
from .clock import Clock
from .failures import log_failure
from .forecaster import Forecaster
from .lift_planner import LiftPlanner
from .log.command_words import Entry
from .log.entries import entries_in
from .log.names import with_words
from .log.recorder import Batch, Recorder
from .log.second_copy import LastRun
from .log.writer import LogWriter
from .planner import Planner

_COMMIT_PATIENCE = 1.0  # s; past this the crew hears of an alert before the disk has it
_ANSWER_PATIENCE = 2.5  # s; past this a command is answered as not logged
_HELD_UNHEARD = 92.0  # s; as for a central alert system that sends no heartbeat
_CLOCK_STEP = 0.5  # s
_PAUSE, _BACKLOG = 3.0, 1.0  # s without a tick; and after it, in which what had queued comes in


@dataclass(frozen=True)
class Frame:
    """What is published at each tick. `changes` and `rows` are new since the last."""

    snapshot: Json
    alerts: list[AlertView]
    changes: list[AlertView]
    rows: list[StateRow]
    batch: Batch | None = None

    @property
    def entries(self) -> list[Entry]:
        """Those since the last. They are put into words only for a listener that asks."""
        return entries_in(self.batch) if self.batch else []

    @cached_property
    def text(self) -> str:
        return json.dumps(self.snapshot, allow_nan=False, separators=(",", ":"))


def in_words(snapshot: Json) -> Json:
    return snapshot | {"refused_commands": with_words(snapshot["refused_commands"])}


def obeyed(logged: bool) -> Json:
    """The answer to a command that was carried out."""
    return {"ok": True} if logged else {"ok": True, "logged": False}


Listener = Callable[[Frame], None]  # it must not wait


class Service:
    def __init__(self, ship: Ship, log: LogWriter, clock: Clock, ship_fault: str = "") -> None:
        self._log, self._clock = log, clock
        self.watch = _started(ship, Mark(clock.now(), clock.utc() - clock.now()), log.last_run)
        self._recorder = Recorder(self.watch)
        self.planner = Planner()
        self.lift_planner = LiftPlanner(self.watch, self.command)
        self.forecaster = Forecaster(self.watch, self.command)
        self.listeners: list[Listener] = []
        self.extras: Json = {"mode": "simulation" if ship.simulated else "live"}
        self._wake = asyncio.Event()
        self._log_fault = ""
        self._failed: list[Listener] = []
        self._described: tuple[int, Json, list[AlertView]] | None = None
        self._next_commit: asyncio.Future[bool] | None = None
        self._ticked_at: float | None = None
        self._late_until = -1.0
        self._transferred_at: dict[str, float] = {}  # by origins that have no link to be watched
        self.receive(SHIP_FAULT, "", ship_fault)
        for holder in self.watch.board.holders():  # the stop has broken their links
            self.take_back(holder)

    @property
    def now(self) -> float:
        return self._clock.now()

    def receive(self, source: str, topic: str, payload: str) -> bool:
        """Whether it had any quantity in it."""
        state, now = self.watch.instruments.inputs.get(source), self._clock.now()
        before = state and state.usable
        if state and self._is_late(now) and topic[:1] != "#":
            topic, payload = LATE, f"{topic} {payload}".lstrip()
        self._recorder.feed([(now, source, topic, payload)])
        if self.watch.board.changes:
            self._wake.set()
        return before != (state and state.usable)

    def _is_late(self, now: float) -> bool:
        """What waited in the system's buffers through a pause would be taken as just measured."""
        if self._ticked_at is not None and now - self._ticked_at > _PAUSE and self._clock.is_real:
            self._late_until, self._ticked_at = now + _BACKLOG, now
        return now < self._late_until

    def command(self, data: Any, origin: str) -> None:
        """Carry out and log a command; or log its refusal, and raise InputError."""
        now = self._clock.now()
        try:
            command = parse_command(data)
            self.watch.advance(now)
            self.watch.obey(now, command, origin)
        except InputError as error:
            self.refuse(origin, str(error))
            raise
        self._recorder.records.append((now, COMMAND, origin, json.dumps(as_logged(command))))
        if command.command == "transfer" and origin not in (BY_ACN, BY_MQTT):
            self._transferred_at[origin] = now
        self._described = None
        self._wake.set()

    def take_back(self, holder: str) -> None:
        """Whatever was transferred by commands from there sounds here again."""
        if self.watch.board.held_by(holder):
            self.receive(HOLDER_GONE, holder, "")
            self._described = None

    def refuse(self, origin: str, reason: str) -> None:
        self.receive(REFUSED, origin, reason[:LONGEST_REASON].encode(errors="replace").decode())
        self._described = None

    async def send_command(self, data: Any, origin: str) -> bool:
        """As `command`, but a passage or a forecast may name files. Gives whether it is logged."""
        try:
            if isinstance(command := parse_command(data), SetPassage) and command.needs_files:
                data = await self.planner.completed(command, self.watch)
            if isinstance(command, SetForecast):
                data = await self.forecaster.chosen(command)
            if isinstance(command, SetLiftPlan):  # or anyone could say that a plan passes
                raise InputError("command", "only Keelwatch makes a lift plan", "Enter the ship.")
        except InputError as error:
            self.refuse(origin, str(error))
            raise
        self.command(data, origin)
        self._next_commit = self._next_commit or asyncio.get_running_loop().create_future()
        return await _outcome(self._next_commit, _ANSWER_PATIENCE)

    def soundings(self) -> Json:
        return self.watch.evidence.soundings.trace.json()

    async def run(self, tasks: Iterable[Coroutine[Any, Any, None]], stop: asyncio.Event) -> None:
        """Keep watch, with inputs and outputs beside it, until `stop`; then flush the log."""
        try:
            await run_until(stop, self._keep_watch(), *tasks)
        finally:
            self._log.submit(self._recorder.cut())
            self._log.close()
            await self.lift_planner.close()
            await self.forecaster.close()

    async def _keep_watch(self) -> None:
        while True:
            self._wake.clear()
            await self._tick()
            with suppress(TimeoutError):
                async with asyncio.timeout(self._clock.until_tick()):
                    await self._wake.wait()

    async def _tick(self) -> None:
        watch, offset = self.watch, self._clock.utc() - self._clock.now()
        if abs(offset - watch.board.utc_offset) > _CLOCK_STEP:
            self.receive(CLOCK, "", repr(offset))
        if (fault := self._log.fault) != self._log_fault:
            self._log_fault = fault
            self.receive(LOG_FAULT, "", fault)
        self._is_late(now := self._clock.now())
        self._ticked_at = now
        for holder in [h for h, at in self._transferred_at.items() if now - at > _HELD_UNHEARD]:
            del self._transferred_at[holder]
            self.take_back(holder)
        now = self._clock.now()
        watch.advance(now)
        self.lift_planner.look()
        self.forecaster.look()
        loop = asyncio.get_running_loop()
        batch, commit = self._recorder.cut(), self._next_commit or loop.create_future()
        self._next_commit = None
        self._log.submit(batch, partial(_answer_from_thread, loop, commit))
        if self._described is None or self._described[0] != watch.cycles:
            alerts = watch.board.views()
            self._described = watch.cycles, in_words(watch.snapshot(alerts)), alerts
        _, snapshot, alerts = self._described
        # What has been published is in the log, even if the power goes the next moment.
        if batch.changes and not fault:
            await _outcome(commit, _COMMIT_PATIENCE)
        frame = Frame(snapshot | self.extras, alerts, batch.changes, batch.rows, batch)
        for listener in self.listeners:
            try:
                listener(frame)
            except Exception:  # one output's fault must not stop the watch, or the others
                if listener not in self._failed:
                    self._failed.append(listener)
                    logging.getLogger("keelwatch").exception("an output failed")


async def run_until(stop: asyncio.Event, *tasks: Coroutine[Any, Any, None]) -> None:
    """Run tasks side by side, then cancel them and wait until they have ended."""
    async with asyncio.TaskGroup() as group:
        running = [group.create_task(task) for task in tasks]
        await stop.wait()
        for task in running:
            task.cancel()


def _started(ship: Ship, start: Mark, last: LastRun) -> Watch:
    fault, whole = last.fault, last.whole
    for mark in last.marks:
        try:
            watch = Watch(ship, replace(start, state=mark.state, plan=mark.plan), log_failure)
            break
        except (ValueError, LookupError, TypeError, AttributeError):
            whole, fault = whole and not fault, fault or "the voyage log's last state is damaged"
    else:
        watch, whole = Watch(ship, start, log_failure), not fault
    watch.start.begin(fault, whole)
    return watch


async def _outcome(commit: asyncio.Future[bool], patience: float) -> bool:
    await asyncio.wait([commit], timeout=patience)
    return commit.done() and commit.result()


def _answer_from_thread(
    loop: asyncio.AbstractEventLoop, commit: asyncio.Future[bool], logged: bool
) -> None:
    with suppress(RuntimeError):  # the loop has already closed
        loop.call_soon_threadsafe(commit.set_result, logged)
