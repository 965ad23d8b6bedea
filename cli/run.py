"""`run`: the service."""

import asyncio
import logging
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ..config.bundled import EXAMPLES
from ..config.errors import InputError, without_folders
from ..daemon.clock import Clock
from ..daemon.links import check_links, display_token
from ..daemon.outputs.journal import Journal, StderrLog
from ..daemon.outputs.systemd import Watchdog, notify
from ..ship.files import ShipFiles
from ..ship.readiness import refuse_unfit_for_watch
from ..ship.ship import Ship
from ..watch.watch import refuse_unknown_alerts
from .options import ShipName, tell_notes
from .service import serving, wiring

_log = logging.getLogger("keelwatch")
_FALL_BACK = "If the ship file has a fault, warn, and use the last good one from the log."
_LONGEST_FAULT = 500  # characters


def run(
    name: ShipName,
    db: Annotated[Path | None, typer.Option(help="Log here, whatever the ship file says.")] = None,
    listen: Annotated[str | None, typer.Option(help="Serve the display at this host:port.")] = None,
    fall_back: Annotated[bool, typer.Option("--fall-back", help=_FALL_BACK)] = False,
) -> None:
    address = serving.free_address(listen) if listen else None
    try:
        ship = _ready(name)
    except InputError as error:
        if not fall_back:
            raise
        ship = str(error)
    _log.addHandler(StderrLog())
    _log.setLevel(logging.INFO)
    asyncio.run(_run(name, ship, db, address))


def _ready(name: str) -> Ship:
    try:
        files = ShipFiles(name)
        if not files.file.input:
            remedy = "Add one for each port or broker."
            raise InputError(files.origin, "there is no [[input]]", remedy)
        refuse_unfit_for_watch(ship := files.ship)
        check_links(ship)
        refuse_unknown_alerts(ship)
    except (ArithmeticError, LookupError, ValueError, MemoryError) as error:
        raise InputError(name, f"it cannot be used ({error!r})", "Try keelwatch check.") from error
    tell_notes(files.notes)
    return ship


async def _run(name: str, ship: Ship | str, db: Path | None, address: str | None) -> None:
    """In place of a ship, it may be given the fault in her file."""
    stop = serving.stop_on_signals()
    if isinstance(ship, Ship):
        return await _serve(ship, db, address, stop)
    from .service.fall_back import FaultyFile, tell_until_mended

    _log.error("%s", ship)
    fault, file = without_folders(ship), FaultyFile(name)
    if last_good := file.last_good(db or file.log):
        try:
            display_token(last_good)
        except InputError:  # commands are then taken only if it listens on loopback
            display = last_good.file.display.model_copy(update={"token_file": None})
            last_good = replace(
                last_good, file=last_good.file.model_copy(update={"display": display})
            )
        return await _serve(last_good, db or file.log, address, stop, fault)
    _log.error("No watch is kept, since the log has no good ship file")
    load, shown_at = partial(_ready, name), address or file.display.listen
    mended = await tell_until_mended(load, fault, file.display, shown_at, stop)
    return await _serve(mended, db, address, stop) if mended else None


async def _serve(
    ship: Ship, db: Path | None, address: str | None, stop: asyncio.Event, fault: str = ""
) -> None:
    # A bundled example's log goes in the working folder, and not among the installed files.
    bundled, display = ship.origin.parent == EXAMPLES, ship.file.display
    log = db or (Path(ship.file.log.path) if bundled else ship.path(ship.file.log.path))
    named_in = None if db or bundled else ship.origin
    service = wiring.new_service(ship, log, Clock(), fault[:_LONGEST_FAULT], named_in)
    tasks = wiring.input_tasks(ship, service) + wiring.output_tasks(ship, service, log)
    if display.enabled:
        tasks += wiring.display_tasks(ship, service, log, address or display.listen, _tell_address)
    service.listeners += [Journal(), Watchdog()]
    _log.info("Keeping watch on %s; logging to %s", ship.file.ship.name, log)
    await service.run(tasks, stop)
    notify("STOPPING=1")
    _log.info("Stopped")


def _tell_address(address: str) -> None:
    _log.info("Display: %s", address)
