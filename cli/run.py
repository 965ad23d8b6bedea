"""`run`: the service."""

import asyncio
import logging
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import InputError
from ..config.ship import EXAMPLES, Ship
from ..daemon.clock import Clock
from ..daemon.outputs.journal import Journal, StderrLog
from ..daemon.outputs.systemd import Watchdog, notify
from . import serving, wiring
from .console import ShipName, tell_notices

_log = logging.getLogger("keelwatch")


def run(
    name: ShipName,
    db: Annotated[Path | None, typer.Option(help="Log here, whatever the ship file says.")] = None,
    listen: Annotated[str | None, typer.Option(help="Serve the display at this host:port.")] = None,
) -> None:
    """Keep watch until stopped: read the inputs, raise alerts, log, and serve the display."""
    ship = Ship.load(name)
    if not ship.file.input:
        raise InputError(ship.origin, "there is no [[input]]", "Add one for each port or broker.")
    serving.ready_for_watch(ship)
    wiring.check_links(ship)
    tell_notices(ship)
    _log.addHandler(StderrLog())
    _log.setLevel(logging.INFO)
    # A bundled example's log goes in the working folder, and not among the installed files.
    log = (
        Path(ship.file.log.path)
        if ship.origin.parent == EXAMPLES
        else ship.path(ship.file.log.path)
    )
    address = serving.free_address(listen) if listen else ship.file.display.listen
    asyncio.run(_serve(ship, db or log, address))


async def _serve(ship: Ship, log: Path, address: str) -> None:
    stop, display = serving.stop_on_signals(), ship.file.display
    service = wiring.new_service(ship, log, Clock())
    tasks = wiring.input_tasks(ship, service) + wiring.output_tasks(ship, service, log)
    if display.enabled:
        tasks += wiring.display_tasks(ship, service, log, address, _tell_address)
    service.listeners += [Journal(), Watchdog()]
    _log.info("Keeping watch on %s; logging to %s", ship.file.ship.name, log)
    await service.run(tasks, stop)
    notify("STOPPING=1")
    _log.info("Stopped")


def _tell_address(address: str) -> None:
    _log.info("Display: %s", address)
