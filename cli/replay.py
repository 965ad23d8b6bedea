"""`replay`: run recorded data through the watch again."""

import asyncio
import gc
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.progress import Progress

from ..config.errors import InputError
from ..config.schema import split_address
from ..config.ship import Ship
from ..daemon.episodes import Episodes
from ..daemon.log.reader import Stretch, is_database, open_voyage
from ..daemon.log.store import Store
from ..daemon.quality import Json
from ..daemon.recorder import Batch
from ..daemon.replay import Replay, as_another_ship, file_stretches
from ..daemon.service import Frame, run_until
from ..drivers.records import Record
from .console import (
    AsJson,
    Checksum,
    Listen,
    Since,
    Until,
    err,
    number,
    print_json,
    refuse_used_log,
    span,
    tell_notices,
    unwritable_log,
)
from .replay_summary import print_summary
from .terminal import TerminalView
from .wiring import free_address, ready_for_watch, stop_on_signals

if TYPE_CHECKING:
    from ..display.player import Player

_LONGEST_PIECE = 600.0  # s


def replay(
    logs: Annotated[
        list[Path],
        typer.Argument(metavar="LOG...", help="NMEA 0183 or 2000 files, or one voyage log."),
    ],
    ship: Annotated[str | None, typer.Option(help="Watch it with this ship file.")] = None,
    db: Annotated[Path | None, typer.Option(help="Write a new voyage log here.")] = None,
    checksum: Checksum = None,
    rate: Annotated[
        float | None, number("Times real time. [default: full speed]", 0.01, 600)
    ] = None,
    serve: Annotated[bool, typer.Option("--serve", help="Then show it on the display.")] = False,
    listen: Listen = None,
    since: Since = None,
    until: Until = None,
    as_json: AsJson = False,
) -> None:
    """Replay NMEA logs, merged by time, or a voyage log. Nothing is published."""
    vessel = Ship.load(ship) if ship else None
    if vessel:
        ready_for_watch(vessel)
        tell_notices(vessel)
    refuse_used_log(db)
    address, player = free_address(listen) if serve else "", None
    played, notices, logged = Replay(), [], None
    with ExitStack() as stack:
        if not any(map(is_database, logs)):
            if since or until:
                raise InputError(
                    "--from, --to", "these are for a voyage log", "Make one with --db."
                )
            stretches = file_stretches(logs, vessel, checksum, notices)
        elif len(logs) > 1:
            raise InputError(logs[1], "a voyage log is replayed by itself", "Name only one.")
        else:
            voyage = stack.enter_context(open_voyage(logs[0]))
            stretches = voyage.stretches(*span(since, until))
            stretches = as_another_ship(stretches, vessel) if vessel else stretches
            logged = Episodes(voyage.logged_alerts(*span(since, until))) if vessel else None
        longest, step = _LONGEST_PIECE, played.play
        if serve:
            from ..display.player import PIECE, Player

            player = Player(rate or 1.0)
            longest, step = PIECE, partial(player.record, played)
        elif rate:
            view = None if as_json else stack.enter_context(TerminalView())
            longest, step = max(rate / 4, 0.25), _paced(played, rate, view)
        _play(played, stretches, longest, step, db, show_progress=serve or not rate)
    summary: Json = played.finish() | {"notices": notices}
    if logged is not None:
        summary["differences"] = {
            "only_logged": [episode.json() for episode in logged.without(played.episodes)],
            "only_replayed": [episode.json() for episode in played.episodes.without(logged)],
        }
    (print_json if as_json else print_summary)(summary)
    for name, counts in summary["inputs"].items():
        notices += [f"{name}: {counts['advice']}."] * bool(counts["advice"])
    for notice in notices:
        err.print(f"Note: {notice}")
    if not is_database(logs[0]) and not any(c["usable"] for c in summary["inputs"].values()):
        remedy = "See what keelwatch listen makes of its lines."
        raise InputError(logs[0], "nothing in it was understood as a reading", remedy)
    if player:
        asyncio.run(_serve(player, player.timeline(played, logged), address, vessel))


Step = Callable[[list[Record], float], Batch]


def _play(
    played: Replay,
    stretches: Iterator[Stretch],
    longest: float,
    step: Step,
    db: Path | None,
    show_progress: bool,
) -> None:
    gc.freeze()  # or the collector would walk every loaded module over and over
    gc.set_threshold(50_000)
    hidden = not (show_progress and err.is_terminal)
    store = None
    with ExitStack() as stack, Progress(console=err, transient=True, disable=hidden) as progress:
        bar = progress.add_task("Replaying", total=1.0)
        for stretch in stretches:
            for records, until in played.pieces(stretch, longest):
                batch = step(records, until)
                try:
                    if db:
                        store = store or stack.enter_context(closing(Store(db, durable=False)))
                        store.write([batch])
                except (sqlite3.Error, OSError) as error:
                    raise unwritable_log(db, error) from None
            progress.update(bar, completed=stretch.progress)
    if played.first_utc == inf:
        raise InputError("replay", "the log has nothing in that span", "Check --from and --to.")


def _paced(played: Replay, rate: float, view: TerminalView | None) -> Step:
    started = time.monotonic()

    def step(records: list[Record], until: float) -> Batch:
        batch = played.play(records, until)
        time.sleep(max(started + played.elapsed / rate - time.monotonic(), 0))
        if view:
            alerts = played.watch.board.views()
            snapshot = played.watch.snapshot(alerts) | {"mode": "replay"}
            view(Frame(snapshot, alerts, batch.changes, batch.rows))
        return batch

    return step


async def _serve(player: "Player", timeline: Json, address: str, ship: Ship | None) -> None:
    from ..display.access import Access
    from ..display.loading import LoadingDesk
    from ..display.passage import PassageDesk
    from ..display.server import DisplayServer

    host, port = split_address(address)
    access = Access(host, ship.file.display.hosts, ship.display_token()) if ship else Access(host)
    server, stop = (
        DisplayServer(
            player, player.history, access, LoadingDesk(player.watch), PassageDesk(player.watch)
        ),
        stop_on_signals(),
    )
    server.timeline = timeline
    serving = server.serve(host, port, lambda url: err.print(f"Display: {url}  (Ctrl-C stops)"))
    await run_until(stop, player.run(server), serving)
