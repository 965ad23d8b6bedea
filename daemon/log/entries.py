"""The entries of a voyage log, or of a batch on its way there, in words."""

from contextlib import suppress
from dataclasses import replace
from math import inf

from ...config import commands
from ...config.errors import InputError
from ...drivers.codecs.timestamps import iso
from ...ship.ship import Ship
from .command_words import Entry, EntryRecord, command_words, entry_of
from .field_words import counted, titled
from .in_force import InForce
from .names import origin_words
from .passage_words import plan_summary
from .reader import Gone, Segment, Voyage
from .recorder import Batch
from .timeline import EARLIER, Change, Timeline

_STANDING = ("waterway", "sea_state", "tank", "dock", "calibrate_roll", "calibrate_turn", "pumping")


def entries_in(batch: Batch) -> list[Entry]:
    if not (rows := batch.commands):
        return []
    before = InForce(batch.ship, batch.start)
    return [entry_of(*row, before) for row in rows]


class LoggedEntries:
    """Each is told against the state that its own segment began with, so no more is read.

    Where the segment has gone, only the commands that were read just before it are known.
    """

    def __init__(self, voyage: Voyage, timeline: Timeline) -> None:
        self._voyage, self._timeline = voyage, timeline
        self._ships: dict[int, Ship] = {}
        self._worded: dict[int, Entry | None] = {}
        self._next, self._before = 0, InForce()

    def of(self, ids: list[int]) -> list[Entry]:
        """One whose row cannot be read is left out, and is in the voyage's `damage`."""
        for id in (id for id in ids if id not in self._worded):
            self._read(id)
        return [entry for id in ids if (entry := self._worded[id])]

    def placed(self, commands: list[Change]) -> list[tuple[float, Entry]]:
        """Some of the timeline's, each after its position."""
        return [(each.position, entry) for each in commands for entry in self.of([*each.row])]

    def _read(self, id: int) -> None:
        segments, first = self._timeline.segment_of, id
        segment = segments.get(id)
        while segment and first != self._next and segments.get(first - 1) == segment:
            first -= 1
        if first != self._next or segments.get(first - 1) != segment:
            self._before = self._at_start(self._timeline.segments[segment - 1] if segment else None)
        for each in range(first, id + 1):
            row = self._voyage.command(each)
            self._worded[each] = entry_of(*row, self._before) if row else None
        self._next = id + 1

    def _at_start(self, segment: Segment | None) -> InForce:
        if segment:
            with suppress(Gone, InputError), self._voyage.reading(segment):
                if segment.ship not in self._ships:
                    self._ships = {segment.ship: self._voyage.ship(segment.ship)}
                return InForce(self._ships[segment.ship], self._voyage.start_of(segment.id))
        return InForce()

    def in_force(self, since: float = -inf) -> list[EntryRecord]:
        """What the crew had entered by then, or by the start of the timeline."""
        if not self._timeline.segments:
            return []
        first = self._timeline.segments[0]
        state, since = self._at_start(first), max(since, first.utc_span[0])
        last = 0  # the id of the last command before then
        for each in self._timeline.commands:
            (id,), segment = each.row, self._timeline.segment_of.get(each.row[0], 0)
            if segment:
                if segment > 1 or not (row := self._voyage.command(id)) or row[0] >= since:
                    break
                entry_of(*row, state)
            last = id
        found = [self._record(words, kinds, last) for kinds, words in _standing(state, since)]
        return sorted(found, key=lambda record: record.time or "")

    def _record(self, words: str, kinds: tuple[str, ...], up_to: int) -> EntryRecord:
        """It may have been carried over from another log."""
        record = EntryRecord(time=None, origin=None, by=None, words=words)
        if last := self._voyage.last_command(kinds, up_to):
            return replace(record, time=iso(last[0]), origin=last[1], by=origin_words(last[1]))
        return record


def entries_between(
    voyage: Voyage, since: float, until: float
) -> tuple[list[EntryRecord], list[EntryRecord]]:
    """Those in force at the start of a span, and those made in it."""
    timeline = Timeline(voyage, since, until)
    logged = LoggedEntries(voyage, timeline)
    ids = [id for id, utc in voyage.command_times() if since <= utc <= until]
    # The log keeps commands for longer than it keeps the state that they changed.
    older = {each.row[0] for each in timeline.commands if each.position == EARLIER}
    in_force = logged.in_force(since) if older.isdisjoint(ids) else []
    return in_force, [entry.record() for entry in logged.of(ids)]


def _standing(state: InForce, utc: float) -> list[tuple[tuple[str, ...], str]]:
    """Each in words, after the kinds of command that change it."""
    found: list[tuple[tuple[str, ...], str]] = []
    if state.uses_items and "condition" in state.made_at and (condition := state.condition):
        title = titled("Loading condition", condition.name)
        found.append((("condition", "items"), f"{title}: {counted(len(condition.items), 'item')}"))
    for kind in (*_STANDING, *["loading"] * (not state.uses_items)):
        command = state.entered(kind)
        if isinstance(command, commands.SetPumping):
            command = command if utc < state.made_at[kind] + 3600 * command.hours else None
        if command and not (isinstance(command, commands.SetSeaState) and command.is_calm):
            found.append(((kind,), command_words(command, InForce())))
    if plan := state.plan:
        title = titled("Passage plan", plan.name)
        found.append((("passage", "leg"), f"{title}: {plan_summary(plan)}"))
    return found
