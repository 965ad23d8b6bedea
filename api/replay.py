"""Recorded data, run through the watch again."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from math import inf
from pathlib import Path
from typing import Annotated, Any

from ..config.errors import InputError
from ..config.size_limits import MEGABYTE
from ..daemon.log.episodes import ROUNDING, AlertEpisode, episodes_to_compare
from ..daemon.log.files import is_database, refuse_used_log, unwritable_log
from ..daemon.log.reader import Stretch, open_voyage
from ..daemon.log.recorder import Batch
from ..daemon.log.schema import SEGMENT_SECONDS
from ..daemon.log.store import Store
from ..daemon.replay import read_ahead
from ..daemon.replay.differences import ChangedAlert, Pair, paired
from ..daemon.replay.passages import PassageFiles
from ..daemon.replay.replay import Replay, as_another_ship, file_stretches
from ..daemon.replay.summary import ReplayResult
from ..ship.files import ShipFiles
from ..ship.readiness import refuse_unfit_for_watch
from ..ship.ship import Ship
from .arguments import Time, each, one_of, path, refused, span_of
from .question import OpenShip, question, warn

_LONGEST_PIECE = 1.5 * SEGMENT_SECONDS
LEAD_IN = 1500.0  # s, in which GM from roll settles, so that only the ship file makes a difference
_WORTH_TWO_PROCESSES = 2 * MEGABYTE


@dataclass(frozen=True)
class Playing:
    """How a replay is played. A program's own process is not forked unless it asks."""

    longest: float = _LONGEST_PIECE  # s at a time
    after_piece: Callable[[Replay, Batch], None] = lambda played, batch: None
    progress: Callable[[float], None] = lambda share: None
    in_two_processes: bool = False
    caller_tells: bool = False  # by `tell_of`, after it has shown the result


def _ship(name: str, value: Any) -> Any:
    return value if isinstance(value, OpenShip) else path(name, value)


@question
def replay(
    logs: Annotated[str | Path | Sequence[str | Path], each(path)],
    *,
    ship: Annotated[OpenShip | str | Path | None, _ship] = None,
    passage: Annotated[str | Path | None, path] = None,
    db: Annotated[str | Path | None, path] = None,
    checksum: Annotated[str | None, one_of("required", "optional")] = None,
    since: Time = None,
    until: Time = None,
    _playing: Playing = Playing(),
) -> ReplayResult:
    """Replay NMEA logs, merged by time, or one voyage log. `db` is a new voyage log to write.

    `passage` is a passage file or a route, which is watched in place of any that the log has.
    """
    assert not isinstance(logs, str | Path)
    files, new_log = [Path(log) for log in logs], Path(db) if db else None
    vessel = (
        ship_to_watch(ship if isinstance(ship, OpenShip) else OpenShip(ShipFiles(ship)))
        if ship
        else None
    )
    refuse_used_log(new_log)
    logged, (wanted, end) = voyage_log_in(files, bool(since or until)), span_of(since, until)
    if passage and not (vessel or logged):
        raise InputError("`passage`", "it cannot be watched without a ship", "Give `ship` too.")
    changed = bool(vessel or passage)
    start = wanted - LEAD_IN if changed else wanted

    def source(notices: list[str]) -> Iterator[Stretch]:
        if logged:
            return _logged_stretches(logged, vessel, (start, end), notices)
        return file_stretches(files, vessel, checksum, notices)

    notices, before = [], []
    if logged:
        with open_voyage(logged) as voyage:
            before = episodes_to_compare(voyage, start, end)
    played = Replay(PassageFiles(files, Path(passage) if passage else None), before, bool(vessel))
    with ExitStack() as stack:
        stretches = source(notices)
        if (
            _playing.in_two_processes
            and read_ahead.is_possible()
            and _size(files) > _WORTH_TWO_PROCESSES
        ):
            stretches = stack.enter_context(read_ahead.read_ahead(source, notices, pack=bool(db)))
        _play(played, stretches, new_log, _playing)
    result = played.finish(notices)
    if not logged:
        empty = (name for name, counts in result.inputs.items() if not counts["lines"])
        result.notices.extend(f"{name}: there are no sensor messages in it." for name in empty)
    if not _playing.caller_tells:
        tell_of(result, files, warn)
    if not (logged and changed):
        return result
    pairs = paired(before, played.episodes.all, played.last_utc + ROUNDING)
    return replace(result, differences=_differences([p for p in pairs if p.lasts_until(wanted)]))


def _differences(pairs: list[Pair]) -> dict[str, list[AlertEpisode] | list[ChangedAlert]]:
    changed = [change for pair in pairs if (change := pair.change())]
    return {
        "only_logged": [p.logged.record() for p in pairs if p.logged and not p.replayed],
        "only_replayed": [p.replayed.record() for p in pairs if p.replayed and not p.logged],
        **({"changed": changed} if changed else {}),
    }


def tell_of(result: ReplayResult, logs: list[Path], tell: Callable[[str], None]) -> None:
    """No alerts from files that were not understood must not pass for a quiet voyage."""
    advice = (f"{name}: {c['advice']}." for name, c in result.inputs.items() if c["advice"])
    for note in (*result.notices, *advice):
        tell(note)
    if count := (refusals := result.refused_commands)["count"]:
        which = "1 command was refused" if count == 1 else f"{count:,} commands were refused. Last"
        tell(f"{which}: {refusals['last'][-1]['reason']}")
    if not is_database(logs[0]) and not any(c["usable"] for c in result.inputs.values()):
        remedy = "See what keelwatch listen makes of its lines."
        raise InputError(logs[0], "nothing in it was understood as a reading", remedy)


def ship_to_watch(opened: OpenShip) -> Ship:
    refuse_unfit_for_watch(ship := opened._files.ship)
    opened._tell_notes()
    return ship


def voyage_log_in(
    logs: list[Path], spanned: bool, names: tuple[str, str] = ("`since`, `until`", "`db`")
) -> Path | None:
    """None if they are NMEA files."""
    if not logs:
        raise refused("logs", logs, "Give at least one file.")
    if not any(map(is_database, logs)):
        if spanned:
            raise InputError(names[0], "these are for a voyage log", f"Make one with {names[1]}.")
        return None
    if len(logs) > 1:
        raise InputError(logs[1], "a voyage log is replayed by itself", "Name only one.")
    return logs[0]


def _logged_stretches(
    log: Path, ship: Ship | None, span: tuple[float, float], notices: list[str]
) -> Iterator[Stretch]:
    with open_voyage(log, steady=False) as voyage:
        stretches, some = voyage.stretches(*span), False
        for stretch in as_another_ship(stretches, ship) if ship else stretches:
            some = True
            yield stretch
        if voyage.damage and not some:
            raise InputError(log, " ".join(voyage.damage)[:-1], "Try an older copy.")
        notices += [f"{log}: {part} That part is left out." for part in voyage.damage]


def _size(logs: list[Path]) -> int:
    """A pipe has none, and so is read by this process."""
    return sum(path.stat().st_size for path in logs) if all(map(Path.is_file, logs)) else 0


def _play(played: Replay, stretches: Iterator[Stretch], db: Path | None, how: Playing) -> None:
    store = None
    with ExitStack() as stack:
        for stretch in stretches:
            for records, until in played.pieces(stretch, how.longest):
                batch = played.play(records, until)
                how.after_piece(played, batch)
                try:
                    if db:
                        if store is None:
                            store = Store(db, durable=False)
                            stack.callback(store.close, tidy=True)
                        whole = batch.records == stretch.records
                        if store.write([replace(batch, pack=stretch.pack if whole else None)]):
                            store.pack_one()
                except (sqlite3.Error, OSError) as error:
                    raise unwritable_log(db, error) from None
            how.progress(stretch.progress)
    if played.first_utc == inf:
        raise InputError("replay", "the log has nothing in that span", "Check `since` and `until`.")
