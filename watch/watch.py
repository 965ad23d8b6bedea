"""The watch: records and time go in, a snapshot and alert changes come out.

It has no clock and does no I/O, so the same records always give the same alerts.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from math import floor

from ..config import commands
from ..config.commands import Command, command_in, parse_command
from ..config.errors import InputError, without_folders
from ..config.settings import nearest
from ..drivers.codecs.timestamps import iso
from ..drivers.records import (
    CLOCK,
    COMMAND,
    HOLDER_GONE,
    LOG_FAULT,
    OUTPUT,
    REFUSED,
    SHIP_FAULT,
    Record,
)
from ..ship.quality import Json, missing
from ..ship.ship import Ship
from . import carried
from .alerts.alert import AlertView
from .alerts.board import Board, alert_json
from .catalogue import ALERT_KINDS, LOG_FAILURE, MONITOR_FAILURE, SHIP_FILE_FAULT
from .columns import StateRow
from .dock.lift_plan import refuse_unless_planned_for
from .entries.entries import Entries
from .evidence import Evidence
from .instruments.instruments import Instruments, key_of
from .lineup import Lineup
from .loading.draft_survey import refuse_unless_surveyed
from .monitor import Bridge
from .refusals import Refusals
from .stability.incline import refuse_unless_asked_for
from .stage import Stage
from .start import Start

_TIDY_EVERY = 5.0  # s
_NUMBERED_LATER = (
    *("fixes", "time", "losses", "deck_edge", "work", "incline", "roll_test"),
    *("draft_survey", "lift_plan", "lift"),
    *("engines", "propulsion", "power"),
)


@dataclass(frozen=True)
class Mark:
    """A moment from which a watch can start: its time, UTC less that time, and JSON state.

    The passage plan is kept apart from the state, since it is large and seldom changes.
    """

    time: float = 0.0
    utc_offset: float = 0.0
    state: str = "{}"
    plan: str = ""


def refuse_unknown_alerts(ship: Ship) -> None:
    for key in ship.file.alerts.keys() - ALERT_KINDS.keys():
        raise InputError(f"{ship.origin}, alerts.{key}", "unknown alert", nearest(key, ALERT_KINDS))


def _outline(ship: Ship) -> Sequence[Sequence[Sequence[float]]]:
    """A dock is seen from its end, since a section amidships may pass between its wing walls."""
    if dock := ship.dock:
        return [dock.outline(dock.wings_port > 0, dock.wings_starboard > 0).tolist()]
    return ship.tables.outline if ship.tables else []


def _place_in_numbering(stage: Stage) -> int:
    """The central alert system knows each one's failure by its number, so new ones come last."""
    return _NUMBERED_LATER.index(stage.name) + 1 if stage.name in _NUMBERED_LATER else 0


class Watch:
    """Assesses everything at each whole second of its own time.

    `failed` is told of each fault in a check or a monitor, once.
    """

    def __init__(
        self, ship: Ship, start: Mark, failed: Callable[[str, Exception], None] | None = None
    ) -> None:
        file = ship.file
        refuse_unknown_alerts(ship)
        self.ship, self._failed = ship, failed
        self.board = Board(file.alerts, file.limits.warning_repeat_s)
        tanks = list(ship.need_arrangement().tanks) if file.lightship else []
        engines = [engine.id for engine in file.engines] or None
        self.instruments = Instruments(file.inputs, file.sensors.timeout_s, tanks, engines)
        self.time = self.board.time = self.instruments.now = start.time
        self.board.utc_offset = start.utc_offset
        self.entries = Entries(ship, self.board)
        self.evidence = Evidence(ship, self.instruments, self.entries, self.board)
        self.board.working = self.evidence.working
        self.lineup = Lineup(Bridge(ship, self.evidence, self.entries, self.board))
        self.rows: list[StateRow] = []
        self.cycles = 0
        self._carried = ""  # as JSON, until a cycle, a command or the clock changes it
        self._next_cycle = floor(start.time) + 1.0
        self._faults: dict[str, str] = {}
        self._log_failure = self.board.declare(LOG_FAILURE, partial(self._fault_text, LOG_FAULT))
        stages = *self.lineup.monitors, *self.evidence.checks
        failures = {
            stage: self.board.declare(
                MONITOR_FAILURE, partial(self._fault_text, stage.name), stage.name
            )
            for stage in sorted(stages, key=_place_in_numbering)
        }
        self._guarded = [(s, failures[s]) for s in (*self.evidence.checks, *self.lineup.monitors)]
        self._ship_fault = self.board.declare(
            SHIP_FILE_FAULT, partial(self._fault_text, SHIP_FAULT)
        )
        self.refusals = Refusals()
        self.start = Start(ship, self.board, self.entries, self.evidence)
        state = carried.upgraded(json.loads(start.state), self.utc)
        self.start.restore(state, start.plan, [stage for stage, _ in self._guarded])
        self._faults[SHIP_FAULT] = state.get("ship_fault", "")

    @property
    def utc(self) -> float:
        return self.time + self.board.utc_offset

    def feed(self, records: Iterable[Record]) -> None:
        """Records in order of time. Each is taken after every cycle up to its time."""
        take, time = self.instruments.take, self.time
        for time, source, topic, payload in records:
            if time >= self._next_cycle:
                self.advance(time)
            if source[0] != "@":
                take(time, source, topic, payload)
            elif source == COMMAND:
                self._obey_logged(time, topic, payload)
            elif source == REFUSED:
                self.refusals.add(time + self.board.utc_offset, topic, payload)
            elif source == CLOCK:
                self.board.utc_offset, self._carried = float(payload), ""
                self.start.follow_clock()
            elif source == HOLDER_GONE:
                with self._between_cycles(time):
                    for alert in self.board.held_by(topic):
                        alert.take_back()
            elif source == OUTPUT:
                self.instruments.outputs[topic] = payload
            else:
                self._faults[source] = payload
        self.time = time

    def _obey_logged(self, time: float, origin: str, text: str) -> None:
        """With a changed ship file, a command that once made sense may no longer."""
        try:
            self.obey(time, parse_command(command_in(text)), origin)
        except InputError as error:
            self.refusals.add(time + self.board.utc_offset, origin, str(error))

    def advance(self, time: float) -> None:
        while time >= self._next_cycle:
            self._cycle(self._next_cycle)
            self._next_cycle += 1
        self.time = time

    def _cycle(self, now: float) -> None:
        self.board.time, self._carried = now, ""
        self.instruments.begin_cycle(now)
        self.evidence.doubts.clear()
        if self.instruments.crowded and now % _TIDY_EVERY == 0:
            self.evidence.forget_dead()
        faults = self._faults
        for stage, failure in self._guarded:
            try:
                stage.result = stage.assess(now)
                if failure.present or stage.name in faults:
                    failure.judge(False)
            except Exception as error:  # one part's fault must not stop the others
                stage.fail()
                if self._failed and not failure.present and not failure.pending:
                    self._failed(stage.name, error)
                faults[stage.name] = (
                    f"A fault in Keelwatch has stopped the check of {stage.in_words}"
                )
                failure.judge(True)
        if self.evidence.way.just_sailed:
            self.board.sail()
        self._log_failure.judge(bool(self._faults.get(LOG_FAULT)))
        self._ship_fault.judge(bool(self._faults[SHIP_FAULT]))
        self.board.tick()
        self.rows.append(self.lineup.state_row())
        self.cycles += 1

    @contextmanager
    def _between_cycles(self, time: float) -> Iterator[None]:
        last_cycle, self.board.time, self._carried = self.board.time, time, ""
        try:
            yield
        finally:
            self.board.time = last_cycle

    def obey(self, time: float, command: Command, origin: str = "") -> None:
        """Raises InputError, and changes nothing, if the command cannot be carried out."""
        board = self.board
        with self._between_cycles(time):
            for monitor in self.lineup.monitors:
                command = monitor.obey(command)
            match command:
                case commands.Acknowledge(command="acknowledge"):
                    board.find(command.key, command.instance).acknowledge()
                case commands.Acknowledge():
                    board.find(command.key, command.instance).transfer(origin)
                case commands.Silence():
                    named = command.key and board.find(command.key, command.instance)
                    for alert in [named] if named else board.listed():
                        alert.silence()
                case commands.Confirm():
                    self.entries.confirm(command.subject)
                    self.entries.settle(command.subject)
                    self.evidence.confirm(command.subject)
                case commands.SetDevice():
                    board.excuse(self.evidence.devices.set_use(command))
                case commands.ResetPeaks():
                    pass  # the motion monitor's own
                case commands.SetLiftPlan():  # its monitor's own
                    refuse_unless_planned_for(self.ship)
                case commands.Incline():  # its monitor's own
                    refuse_unless_asked_for(self.ship)
                case commands.SetDraftSurvey():  # its monitor's own
                    refuse_unless_surveyed(self.ship)
                case _:
                    self.entries.enter(command)

    def snapshot(self, alerts: list[AlertView]) -> Json:
        ship, file = self.ship, self.ship.file
        snapshot: Json = {
            "time": iso(self.utc),
            "ship": {
                "name": file.ship.name,
                "lpp_m": file.ship.lpp_m,
                "breadth_m": ship.breadth,
                "depth_m": file.ship.depth_m,
                "outline": _outline(ship),
                "waterways": [way.model_dump() for way in file.waterways.values()],
            },
            "status": self.lineup.status(),
            "not_judged": self.lineup.not_judged(),
            "alerts": [alert_json(view) for view in alerts],
            "entries": self.entries.report(),
            "refused_commands": self.refusals.json(),
        }
        for monitor in (each for each in self.lineup.monitors if each.wanted):
            try:
                snapshot[monitor.name] = monitor.report()
            except Exception as error:
                why = "it cannot be shown, because of a fault in Keelwatch"
                snapshot[monitor.name] = missing(why) | {"fault": repr(error)}
        return snapshot

    def mark(self) -> Mark:
        self._carried = self._carried or json.dumps(self._carry())
        return Mark(self.time, self.board.utc_offset, self._carried, self.entries.passage.text)

    def _carry(self) -> Json:
        return {
            "format": carried.FORMAT,
            "utc": self.board.time + self.board.utc_offset,
            "entries": self.entries.carry(),
            "alerts": self.board.carry(),
            "checks": {c.name: part for c in self.evidence.checks if (part := c.carry())},
            "monitors": {m.name: part for m in self.lineup.monitors if (part := m.carry())},
            "inputs": list(self.ship.file.inputs),
            "names": self.instruments.carry(),
            "devices": [key_of(channel) for channel in self.evidence.needed()],
            "simulated": self.ship.simulated,
            "ship_fault": self._faults[SHIP_FAULT],
        } | self.start.carry()

    def _fault_text(self, name: str) -> str:
        return without_folders(self._faults.get(name, ""))
