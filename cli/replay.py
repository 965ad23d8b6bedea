"""`replay`: run recorded data through the watch again."""

import gc
import os
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.progress import Progress

from ..api.question import OpenShip
from ..api.replay import Playing, ship_to_watch, tell_of, voyage_log_in
from ..api.replay import replay as ask
from ..daemon.log.files import refuse_used_log
from ..daemon.log.reader import open_voyage
from ..daemon.log.recorder import Batch
from ..daemon.replay.replay import Replay
from ..reports.console import err, print_json
from ..reports.replay_summary import print_summary
from .options import (
    AsJson,
    Checksum,
    Listen,
    Since,
    Until,
    number,
    opened,
    span,
    tell_note,
)


def replay(
    logs: Annotated[
        list[Path],
        typer.Argument(metavar="LOG...", help="NMEA 0183 or 2000 files, or one voyage log."),
    ],
    ship: Annotated[str | None, typer.Option(help="Watch it with this ship file.")] = None,
    passage: Annotated[
        Path | None, typer.Option(help="Watch this passage file or route, not the log's own.")
    ] = None,
    db: Annotated[Path | None, typer.Option(help="Write a new voyage log here.")] = None,
    checksum: Checksum = None,
    rate: Annotated[
        float | None, number("Times real time. [default: full speed]", 0.01, 600)
    ] = None,
    serve: Annotated[bool, typer.Option("--serve", help="Show it on the display.")] = False,
    listen: Listen = None,
    since: Since = None,
    until: Until = None,
    as_json: AsJson = False,
) -> None:
    vessel = opened(ship) if ship else None
    if serve:
        options = {"ship": ship, "checksum": checksum, "from": since, "to": until}
        options["passage"] = passage and str(passage)
        again = [f"--{name}={value}" for name, value in options.items() if value]
        again += ["--json"] * as_json + [os.path.join(".", path) for path in logs]
        return _serve(
            logs, vessel, passage, db, (since, until), again, as_json, listen, rate or 1.0
        )
    # Or the collector would walk every loaded module, and each stretch's records, over and over.
    gc.freeze()
    gc.set_threshold(300_000)
    with ExitStack() as stack:
        playing = _paced(rate, as_json, stack) if rate else _at_full_speed(stack)
        result = ask(
            logs,
            ship=vessel,
            passage=passage,
            db=db,
            checksum=checksum,
            since=since,
            until=until,
            _playing=replace(playing, caller_tells=True),
        )
    (print_json if as_json else print_summary)(result.to_dict())
    return tell_of(result, logs, tell_note)


def _serve(
    logs: list[Path],
    ship: OpenShip | None,
    passage: Path | None,
    db: Path | None,
    times: tuple[str | None, str | None],
    again: list[str],
    as_json: bool,
    listen: str | None,
    rate: float,
) -> None:
    """`again` is the same replay as a command line, for a second process."""
    from .service import viewer
    from .service.serving import free_address

    vessel = ship_to_watch(ship) if ship else None
    refuse_used_log(db)
    logged = voyage_log_in(logs, any(times), ("--from, --to", "--db"))
    if logged and passage and not vessel:  # with a ship, the viewer shows the new replay
        with open_voyage(logged) as voyage:
            vessel = voyage.ship()
    needed = vessel or db or as_json or not logged
    viewer.view(
        logged, span(*times), vessel, again if needed else None, db, free_address(listen), rate
    )


def _at_full_speed(stack: ExitStack) -> Playing:
    bars = stack.enter_context(Progress(console=err, transient=True, disable=not err.is_terminal))
    bar = bars.add_task("Replaying", total=1.0)
    return Playing(progress=lambda share: bars.update(bar, completed=share), in_two_processes=True)


def _paced(rate: float, quiet: bool, stack: ExitStack) -> Playing:
    from ..daemon.service import Frame
    from .service.live_view import TerminalView

    view, started = None if quiet else stack.enter_context(TerminalView()), time.monotonic()

    def wait_and_show(played: Replay, batch: Batch) -> None:
        time.sleep(max(started + played.elapsed / rate - time.monotonic(), 0))
        if view:
            alerts = played.watch.board.views()
            snapshot = played.watch.snapshot(alerts) | {"mode": "replay"}
            view(Frame(snapshot, alerts, batch.changes, batch.rows))

    return Playing(longest=max(rate / 4, 0.25), after_piece=wait_and_show)
