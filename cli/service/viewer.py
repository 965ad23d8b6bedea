"""`replay --serve`: show a voyage log on the display, while another process may be making it."""

import asyncio
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import typer

from ...api.replay import LEAD_IN
from ...config.errors import InputError
from ...config.service import split_address
from ...daemon.links import display_token
from ...daemon.log.episodes import episodes_to_compare
from ...daemon.log.reader import Voyage, open_voyage
from ...daemon.planner import Planner
from ...daemon.service import run_until
from ...display.access import Access
from ...display.edits.editor import Editor
from ...display.edits.form import Folders
from ...display.loading import LoadingHandlers
from ...display.passage import PassageHandlers
from ...display.player import Player
from ...display.server import DisplayServer
from ...reports.console import err
from ...ship.ship import Ship
from .serving import stop_on_signals

_POLL = 0.05  # s


def view(
    logged: Path | None,
    span: tuple[float, float],
    ship: Ship | None,
    replay: Sequence[str] | None,
    db: Path | None,
    address: str,
    rate: float,
) -> None:
    """`replay` is a command line to run beside it. Its log is shown, unless `logged` will do."""
    with ExitStack() as stack:
        worker, compared = None, None
        if ship or not logged:
            db = db or Path(stack.enter_context(tempfile.TemporaryDirectory()), "replay.db")
        if replay:
            worker = stack.enter_context(_running([*replay, *(["--db", str(db)] if db else [])]))
        if logged and ship:
            with open_voyage(logged) as original:
                compared = episodes_to_compare(original, span[0] - LEAD_IN, span[1])
        if logged and not ship:
            voyage, making = stack.enter_context(open_voyage(logged, steady=False)), False
        else:
            assert worker and db
            voyage, making = _once_begun(db, span, worker, stack), True
        player = Player(voyage, span, rate, compared)
        player.working = making
        asyncio.run(_serve(player, worker, address, ship))


@contextmanager
def _running(arguments: Sequence[str]) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "keelwatch", "replay", *arguments], close_fds=False
    ) as worker:
        try:
            yield worker
        finally:
            worker.terminate()


def _once_begun(
    db: Path, span: tuple[float, float], worker: subprocess.Popen, stack: ExitStack
) -> Voyage:
    while True:
        ended = worker.poll()
        if ended:
            raise typer.Exit(ended)  # it has said why
        with suppress(InputError, sqlite3.Error), open_voyage(db) as voyage:
            if voyage.segments(*span):
                break
        if ended is not None:
            break
        time.sleep(_POLL)
    return stack.enter_context(open_voyage(db, steady=False))


async def _serve(
    player: Player, worker: subprocess.Popen | None, address: str, ship: Ship | None
) -> None:
    host, port = split_address(address)
    access = Access(host, ship.file.display.hosts, display_token(ship)) if ship else Access(host)
    handlers = LoadingHandlers(player.watch), PassageHandlers(player.watch)
    editor = Editor(player.watch, player.send_command, Folders(), Planner())
    server = DisplayServer(player, player, access, *handlers, editor)
    stop = stop_on_signals()

    async def await_worker() -> None:
        while worker and worker.poll() is None:
            await asyncio.sleep(_POLL)
        player.finish()
        if worker and worker.returncode:
            stop.set()

    server(player.seek(player.position))
    serving = server.serve(host, port, lambda url: err.print(f"Display: {url}  (Ctrl-C stops)"))
    try:
        await run_until(stop, player.run(server), serving, await_worker())
    except ExceptionGroup as group:  # such as a damaged log, which has its own message
        raise group.exceptions[0] from None
    if worker and worker.returncode == 2:
        raise typer.Exit(2)
