"""The watch: records and time go in, a snapshot and alert changes come out.

It has no clock and does no I/O, so the same records always give the same alerts.
"""

import io
import json
import logging
import pickle
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import floor

from ..config import commands
from ..config.commands import Command, parse_command
from ..config.errors import InputError
from ..config.settings import nearest
from ..config.ship import Ship
from ..drivers.codecs.timestamps import iso
from ..drivers.records import CLOCK, COMMAND, LOG_FAULT, Record
from .alerts import AlertView
from .board import Board, alert_json
from .entries import Entries
from .instruments import Instruments
from .monitors.base import Bridge
from .monitors.catalogue import ALERT_KINDS, LOG_FAILURE, MONITOR_FAILURE
from .monitors.lineup import Lineup, StateRow
from .quality import Json, missing

_log = logging.getLogger("keelwatch")


@dataclass(frozen=True)
class Mark:
    """A moment from which a watch can start: its time, UTC less that time, and JSON state."""

    time: float = 0.0
    utc_offset: float = 0.0
    state: str = "{}"


class Watch:
    """Assesses everything at each whole second of its own time."""

    def __init__(self, ship: Ship, start: Mark) -> None:
        file = ship.file
        for key in file.alerts.keys() - ALERT_KINDS.keys():
            raise InputError(
                f"{ship.origin}, alerts.{key}", "unknown alert", nearest(key, ALERT_KINDS)
            )
        self.ship = ship
        self.board = Board(file.alerts, file.limits.warning_repeat_s)
        self.instruments = Instruments(file.inputs, file.sensors.timeout_s)
        self.entries = Entries(ship)
        self.lineup = Lineup(Bridge(ship, self.instruments, self.entries, self.board))
        self.rows: list[StateRow] = []
        self.cycles = 0
        self.time = self.board.time = self.instruments.now = start.time
        self.board.utc_offset = start.utc_offset
        self._next_cycle = floor(start.time) + 1.0
        self._faults: dict[str, str] = {}
        self._log_failure = self.board.declare(LOG_FAILURE, partial(self._fault_text, LOG_FAULT))
        self._guarded = [
            (m, self.board.declare(MONITOR_FAILURE, partial(self._fault_text, m.name), m.name))
            for m in self.lineup.monitors
        ]
        self._restore(json.loads(start.state))

    def feed(self, records: Iterable[Record]) -> None:
        """Records in order of time. Each is taken after every cycle up to its time."""
        take, time = self.instruments.take, self.time
        for time, source, topic, payload in records:
            if time >= self._next_cycle:
                self.advance(time)
            if source[0] != "@":
                take(time, source, topic, payload)
            elif source == COMMAND:
                # With a changed ship file, a command that once made sense may no longer.
                with suppress(InputError, ValueError):
                    self.obey(time, parse_command(json.loads(payload)))
            elif source == CLOCK:
                self.board.utc_offset = float(payload)
            else:
                self._faults[source] = payload
        self.time = time

    def advance(self, time: float) -> None:
        while time >= self._next_cycle:
            self._cycle(self._next_cycle)
            self._next_cycle += 1
        self.time = time

    def _cycle(self, now: float) -> None:
        self.board.time = self.instruments.now = now
        for monitor, failure in self._guarded:
            try:
                monitor.result = monitor.assess(now)
                failure.judge(False)
            except Exception as error:  # one monitor's fault must not stop the others
                monitor.result, monitor.why_not = None, "this function has failed"
                if not failure.present and not failure.pending:
                    _log.exception("the %s monitor failed", monitor.name)
                self._faults[monitor.name] = f"The {monitor.name} monitor failed: {error!r}"
                failure.judge(True)
        self._log_failure.judge(bool(self._faults.get(LOG_FAULT)))
        self.board.tick()
        self.rows.append(self.lineup.state_row())
        self.cycles += 1

    def obey(self, time: float, command: Command) -> None:
        """Raises InputError, and changes nothing, if the command cannot be carried out."""
        board, last_cycle = self.board, self.board.time
        board.time = time
        try:
            match command:
                case commands.Acknowledge(command="acknowledge"):
                    board.find(command.key, command.instance).acknowledge()
                case commands.Acknowledge():
                    board.find(command.key, command.instance).transfer()
                case commands.Silence():
                    named = command.key and board.find(command.key, command.instance)
                    for alert in [named] if named else board.listed():
                        alert.silence()
                case commands.ResetPeaks():
                    self.lineup.motion.reset_peaks()
                case commands.CalibrateRoll(coefficient=None):
                    if self.lineup.roll_gm is None:
                        raise InputError("calibrate_roll", "she has no roll period to calibrate")
                    found = {"coefficient": self.lineup.roll_gm.calibrated_coefficient()}
                    self.entries.enter(command.model_copy(update=found), time + board.utc_offset)
                case _:
                    self.entries.enter(command, time + board.utc_offset)
        finally:
            board.time = last_cycle

    def preview(self, command: Command) -> Json:
        """The snapshot that a command would lead to, and the alerts that it would raise."""
        trial = thawed(self.frozen(), self.ship)
        trial.obey(trial.time, command)
        trial.advance(trial._next_cycle)
        broken = [
            a.kind.title for a in trial.board.alerts if a.pending and a.kind.area != "sensors"
        ]
        raised = [view.kind.title for view in trial.board.changes if view.event == "raised"]
        return trial.snapshot(trial.board.views()) | {"would_raise": broken + raised}

    def snapshot(self, alerts: list[AlertView]) -> Json:
        ship, file = self.ship, self.ship.file
        snapshot: Json = {
            "time": iso(self.time + self.board.utc_offset),
            "ship": {
                "name": file.ship.name,
                "lpp_m": ship.length,
                "breadth_m": ship.breadth,
                "depth_m": file.ship.depth_m,
                "outline": ship.tables.outline if ship.tables else [],
                "waterways": [way.model_dump() for way in file.waterways.values()],
            },
            "status": dict(
                zip(("stability", "clearance", "roll"), self.lineup.status(), strict=True)
            ),
            "alerts": [alert_json(view) for view in alerts],
            "entries": self.entries.report(),
        }
        for monitor in self.lineup.monitors:
            try:
                snapshot[monitor.name] = monitor.report()
            except Exception as error:
                snapshot[monitor.name] = missing(f"it cannot be shown: {error!r}")
        return snapshot

    def mark(self) -> Mark:
        parts = {m.name: carried for m in self.lineup.monitors if (carried := m.carry())}
        state: Json = {
            "entries": self.entries.carry(),
            "alerts": self.board.carry(),
            "monitors": parts,
        }
        state |= {"inputs": list(self.ship.file.inputs), "simulated": self.ship.simulated}
        return Mark(self.time, self.board.utc_offset, json.dumps(state))

    def _restore(self, state: Json) -> None:
        if state.get("simulated") != self.ship.simulated:  # play and earnest are kept apart
            return
        self.entries.restore(state.get("entries", {}))
        # Taking an input out of the ship file is how a sensor is taken off the ship.
        refitted = not set(state.get("inputs", ())) <= set(self.ship.file.inputs)
        self.board.restore(state.get("alerts", {}), refitted)
        for monitor in self.lineup.monitors:
            carried = state.get("monitors", {}).get(monitor.name)
            if carried and not (refitted and monitor.name in ("sensors", "motion")):
                monitor.restore(carried)

    def _fault_text(self, name: str) -> str:
        return self._faults.get(name, "")

    def frozen(self) -> bytes:
        """An exact copy for `thawed`, less the ship, whose tables are large and never change."""

        class WithoutShip(pickle.Pickler):
            def persistent_id(self, obj: object) -> str | None:
                return "ship" if obj.__class__ is Ship else None

        data = io.BytesIO()
        WithoutShip(data, pickle.HIGHEST_PROTOCOL).dump(self)
        return data.getvalue()


def thawed(frozen: bytes, ship: Ship) -> Watch:
    """Only for bytes that this process froze: pickles are never stored or exchanged."""

    class WithShip(pickle.Unpickler):
        def persistent_load(self, pid: object) -> Ship:
            return ship

    return WithShip(io.BytesIO(frozen)).load()
