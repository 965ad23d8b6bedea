"""Alerts with the priorities and states of IMO MSC.302(87)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from ...config.service import AlertTuning
from ...drivers.records import BY_ACN
from ...ship.quality import Json
from ..witnesses import NONE, Witnesses

SILENCE = 30.0  # s
_RELAPSE = 300.0  # s
RAISING = ("raised", "escalated", "renewed")  # the events that bring news
_WORSE_FOR = 10  # cycles at most, so that one bad reading does not sound it again
_FORGET_AFTER = 30  # cycles without data, after which a delay starts again


class Priority(StrEnum):
    """The most urgent first."""

    ALARM = "alarm"
    WARNING = "warning"
    CAUTION = "caution"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {priority: rank for rank, priority in enumerate(Priority)}


class State(StrEnum):
    UNACKNOWLEDGED = "unacknowledged"
    SILENCED = "silenced"
    ACKNOWLEDGED = "acknowledged"
    TRANSFERRED = "transferred"
    ACTIVE = "active"  # a caution, which needs no acknowledgement
    RECTIFIED = "rectified"  # and not yet acknowledged
    NORMAL = "normal"


OVER = State.NORMAL, State.RECTIFIED  # its cause has gone


@dataclass(frozen=True)
class AlertKind:
    """One alert's declaration. Delays are in seconds, from the last cycle that differed.

    The manual's tables are made from these, by `make alerts`.
    """

    key: str
    number: int  # for the ship's central alert system
    area: str  # the part of the display that it colours
    priority: Priority
    title: str  # of at most 16 characters
    advice: str
    delay: float = 5
    clear_delay: float = 10
    relapse_delay: float = 0  # the clear delay once it has come back soon after clearing
    category: str = "B"  # A is acknowledged only where its data are shown
    again_on_sailing: bool = False  # once acknowledged, it sounds again on getting under way
    always_fresh: bool = False  # its figures soon mislead, so it is described anew whenever shown
    leads: bool = False  # its advice must be read before that of the alerts that follow from it
    dock_advice: str = ""  # if a floating dock needs other advice
    # Only for the manual, in Markdown.
    cause: str = ""
    other_priority: str = ""  # when it does not have its usual one
    worse_by: str = ""  # how much worse it must get to sound again, once acknowledged


@dataclass(frozen=True)
class AlertView:
    """An alert at one moment; with an `event`, a change that has just happened."""

    kind: AlertKind
    instance: str
    instance_number: int
    priority: Priority
    state: State
    text: str
    revision: int
    escalation: int
    time: float
    utc: float  # of its last change
    event: str = ""
    raised_utc: float | None = None  # when it last called for attention, if it ever has

    def as_row(self) -> tuple[float, str, str, str, str, str, str]:
        """As the log keeps it."""
        return (
            self.utc,
            self.kind.key,
            self.instance,
            self.priority,
            self.state,
            self.event,
            self.text,
        )


class Timekeeper(Protocol):
    """What an alert needs from the board that holds it."""

    time: float
    repeat_interval: float
    working: Callable[[], Witnesses]

    def stir(self, alert: "Alert") -> None: ...
    def announce(self, alert: "Alert", event: str) -> None: ...


class Alert:
    """A condition, debounced, and the state that the crew has put it in."""

    def __init__(
        self,
        board: Timekeeper,
        kind: AlertKind,
        instance: str,
        instance_number: int,
        describe: Callable[[], str],
        tuning: AlertTuning,
        remedy: Callable[[], str],
    ) -> None:
        self.kind, self.instance, self.instance_number = kind, instance, instance_number
        self.present = False
        self.state, self.priority = State.NORMAL, kind.priority
        self.text = self._finding = ""  # with its remedy, and without
        self._remedy = remedy
        self.revision = self.escalation = 0
        self.changed_utc = 0.0
        self.raised_utc: float | None = None
        self.delay = tuning.delay_s or kind.delay
        self.clear_delay = tuning.clear_delay_s or kind.clear_delay
        self._board, self._describe, self._enabled = board, describe, tuning.enabled
        self._relapse_delay = 0 if tuning.clear_delay_s else kind.relapse_delay
        self._count = self._blind = self._seemed_over = self._worse_for = 0
        self.rests_on = NONE
        self._holder = ""  # where it was transferred to
        self._accepted: float | None = None  # the severity that the crew last knew of
        self._cleared_at, self._relapsed = -_RELAPSE, False
        self._checked_at = -1.0
        self._found: Priority | None = None  # by the last check that could be made
        self._due = 0.0  # when a silence lapses, or a warning repeats

    @property
    def pending(self) -> bool:
        """The limit is broken, but the delay has not run out or the alert is disabled."""
        return not self.present and self._count > 0

    @property
    def coming(self) -> Priority | None:
        """What it will be raised as, if all stays as it is."""
        return self._found if self.pending else None

    @property
    def going(self) -> bool:
        """It stands, but will clear if all stays as it is."""
        return self.present and self._count > 0

    @property
    def worsening(self) -> bool:
        """It was acknowledged, and will sound again if it stays this much worse."""
        return self.accepted and self._worse_for > 0

    def judge(
        self,
        present: bool | None,
        witnesses: Witnesses = NONE,
        priority: Priority | None = None,
        wait: bool = False,
        severity: float | None = None,
    ) -> None:
        """Give this cycle's finding; None if it cannot be known.

        `witnesses` are what the finding rests on. The alert clears only on the word of all those
        that raised it, so losing a sensor never clears it. With `wait`, it stays pending however
        long the delay has run. `severity` grows by one for each step by which the danger is
        much worse; an acknowledged alert then sounds again.
        """
        if not (present or self.present or self._count):
            return
        if present is None or (self.present and not present and self._lacks(witnesses)):
            self._blind += 1
            self._seemed_over += present is False
            if self._blind > _FORGET_AFTER:
                self._count = 0
            return
        self._blind, self._checked_at = 0, self._board.time
        priority = priority or self.kind.priority
        self._found = priority if present else None
        if present and self.present:
            self._count, self.rests_on = 0, self.rests_on | witnesses
            if priority.rank < self.priority.rank:
                self._activate(priority, "escalated")
            # It stood only for want of a sensor, and must not hide a new danger.
            elif self._seemed_over >= self.clear_delay and not wait:
                self.renew()
            elif not wait:
                self._seemed_over = 0
                if severity is not None:
                    self._follow(severity)
        elif present:
            self._board.stir(self)
            self._count = min(self._count + 1, int(self.delay) + 1)
            if self._count >= self.delay and self._enabled and not wait:
                self._count, self.rests_on = 0, witnesses
                self._relapsed = self._board.time - self._cleared_at < _RELAPSE
                self._activate(priority, "raised")
                self._accepted = severity
        elif not self.present:
            self._count -= 1  # one good reading among bad ones does not start the delay again
        else:
            self._count += 1
            if self._count >= max(self.clear_delay, self._relapse_delay * self._relapsed):
                self.present, self._count, self._cleared_at = False, 0, self._board.time
                unseen = self.state in (State.UNACKNOWLEDGED, State.SILENCED)
                self._change(State.RECTIFIED if unseen else State.NORMAL, "cleared")

    def _lacks(self, witnesses: Witnesses) -> bool:
        absent = self.rests_on - witnesses
        return bool(absent and absent - self._board.working())

    def _follow(self, severity: float) -> None:
        if not self.accepted or self._accepted is None:
            self._accepted, self._worse_for = severity, 0
            return
        # A danger that has eased a long way is measured from there if it returns.
        self._accepted = min(self._accepted, severity + 1)
        self._worse_for = self._worse_for + 1 if severity >= self._accepted + 1 else 0
        if self._worse_for >= min(self.delay, _WORSE_FOR):
            self.renew()
            self._accepted = severity

    @property
    def accepted(self) -> bool:
        """It stands, and is quiet because the crew has taken note of it."""
        return self.state in (State.ACKNOWLEDGED, State.TRANSFERRED)

    def excuse(self, witnesses: Witnesses) -> None:
        """The crew has set these aside, so the alert no longer waits for their word."""
        self.rests_on -= witnesses

    def sail(self) -> None:
        """What was accepted at the berth is a new danger under way, unless it is clearing."""
        if self.kind.again_on_sailing and self.accepted and not self._count:
            checked = self._board.time - self._checked_at < 1
            self._activate(self.priority, "renewed", describe=checked)

    def renew(self) -> None:
        """A standing alert has a new cause, and calls for attention again."""
        self._activate(self.priority, "renewed")

    def withdraw(self) -> None:
        """A graver alert has taken this one's place, so it needs no acknowledgement of its own."""
        self.present, self._count = False, 0
        if self.state is not State.NORMAL:
            self._change(State.NORMAL, "superseded")

    def lower(self) -> None:
        """To a caution. The history shows one alert that ends and one that begins, with no gap."""
        self.withdraw()
        self._activate(Priority.CAUTION, "raised")

    def acknowledge(self) -> None:
        if self.state in (State.UNACKNOWLEDGED, State.SILENCED, State.TRANSFERRED):
            self._change(State.ACKNOWLEDGED, "acknowledged")
        elif self.state is State.RECTIFIED:
            self._change(State.NORMAL, "acknowledged")

    def silence(self) -> None:
        if self.state is State.UNACKNOWLEDGED:
            self._due = self._board.time + SILENCE
            self._change(State.SILENCED, "silenced")

    def transfer(self, holder: str = "") -> None:
        if self.state in (State.UNACKNOWLEDGED, State.SILENCED, State.ACKNOWLEDGED):
            self._holder = holder
            self._change(State.TRANSFERRED, "transferred")

    @property
    def holder(self) -> str | None:
        return self._holder if self.state is State.TRANSFERRED else None

    def take_back(self) -> None:
        """The system that took it over has gone, so it sounds here again."""
        self._activate(self.priority, "renewed", describe=False)

    def tick(self) -> None:
        if self._board.time < self._due:
            return
        if self.state is State.SILENCED:
            self._due = self._board.time + self._board.repeat_interval
            self._change(State.UNACKNOWLEDGED, "unsilenced")
        elif self.state is State.UNACKNOWLEDGED and self.priority is Priority.WARNING:
            self._due = self._board.time + self._board.repeat_interval
            self.escalation = self.escalation % 9 + 1
            self._change(State.UNACKNOWLEDGED, "repeated")

    def current_text(self) -> str:
        """With today's values while the condition stands, and as it was raised otherwise."""
        if not self.present:
            return self.text
        fresh = self.kind.always_fresh
        if self._board.time - self._checked_at >= 1:
            remark = f" ({'' if fresh else 'as raised; '}it cannot be checked now)"
        else:
            remark = " (clearing)" if self._count else ""
        if remark and not fresh:
            return self._finding + remark
        return self._with_remedy(self._describe()) + remark

    def _with_remedy(self, finding: str) -> str:
        remedy = ""
        with suppress(Exception):  # it may ask another monitor, whose fault must not stop an alarm
            remedy = self._remedy()
        return f"{finding}; {remedy}" if remedy else finding

    def _put_in_words(self) -> None:
        self._finding = self._describe()
        self.text = self._with_remedy(self._finding)

    def carry(self) -> Json:
        """What must survive a restart."""
        return {
            "state": self.state,
            "priority": self.priority,
            "text": self.text,
            "finding": self._finding,
            "revision": self.revision,
            "witnesses": sorted(self.rests_on),
            "accepted": self._accepted,
            "holder": self._holder,
            "changed_utc": self.changed_utc,
            "raised_utc": self.raised_utc,
            "due_in_s": max(self._due - self._board.time, 0),
        }

    def restore(self, carried: Json, refitted: bool) -> None:
        """Once an input has been taken off the ship, the alert no longer waits for it."""
        if not self._enabled:
            return
        self.state, self.priority = State(carried["state"]), Priority(carried["priority"])
        self.present = self.state is not State.RECTIFIED
        self.text, self.revision = carried["text"], carried["revision"]
        self._finding = carried.get("finding", self.text)
        self.rests_on = NONE if refitted else frozenset(carried["witnesses"])
        self._accepted, self.changed_utc = carried["accepted"], carried["changed_utc"]
        self.raised_utc = carried.get("raised_utc", self.changed_utc)
        self._due = self._board.time + carried["due_in_s"]
        self._holder = carried.get("holder", BY_ACN)
        self._board.stir(self)

    def _activate(self, priority: Priority, event: str, describe: bool = True) -> None:
        if describe:
            self._put_in_words()
        self.present, self.priority = True, priority
        self.escalation = self._seemed_over = self._worse_for = 0
        self._due = self._board.time + self._board.repeat_interval
        self._change(State.ACTIVE if priority is Priority.CAUTION else State.UNACKNOWLEDGED, event)

    def _change(self, state: State, event: str) -> None:
        if self.kind.always_fresh and event not in RAISING:
            with suppress(Exception):  # its monitor's fault must not keep it from sounding
                self._put_in_words()
        self.state, self.revision = state, self.revision % 99 + 1
        self._board.announce(self, event)
