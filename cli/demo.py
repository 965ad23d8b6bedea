"""`demo`: a simulated voyage, in the terminal and on the display."""

import asyncio
import socket
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import InputError
from ..config.links import SimulatorInput
from ..config.schema import split_address
from ..config.ship import Ship
from ..daemon.clock import DrivenClock
from ..daemon.log.writer import LogWriter
from ..daemon.service import Service
from ..sim.scenario import Scenario, load_scenario, scenario_path
from . import wiring
from .console import ShipName, number, tell_notices
from .terminal import TerminalView

Listen = Annotated[
    str | None, typer.Option(help="Serve the display at this host:port. [default: 127.0.0.1:8470]")
]


def demo(
    name: ShipName = "bulk-carrier",
    scenario: Annotated[str | None, typer.Option(help="A scenario's file or name.")] = None,
    rate: Annotated[float, number("Multiply the scenario's pace by this.", 0.01, 1000)] = 1.0,
    db: Annotated[Path | None, typer.Option(help="Keep the voyage log in this file.")] = None,
    listen: Listen = None,
    once: Annotated[bool, typer.Option("--once", help="Stop at the scenario's end.")] = False,
) -> None:
    """Sail a simulated voyage. Her real inputs, outputs and log are left alone."""
    ship = Ship.load(name)
    wiring.ready_for_watch(ship)
    tell_notices(ship)
    own = next((s.scenario for s in ship.file.input if isinstance(s, SimulatorInput)), "trial")
    path = scenario_path(scenario, Path()) if scenario else scenario_path(own, ship.origin.parent)
    ship = ship.with_inputs([SimulatorInput(kind="simulator")])
    refuse_used_log(db)
    with tempfile.TemporaryDirectory() as scratch:
        log = db or Path(scratch, "demo.db")
        asyncio.run(_sail(ship, load_scenario(path), log, free_address(listen), rate, once))


def refuse_used_log(path: Path | None) -> None:
    """A made-up or replayed voyage must never be mixed into a real one."""
    if path and path.exists() and path.stat().st_size:
        raise InputError(path, "this file exists already", "Name a new one, or remove it.")


def free_address(wanted: str | None) -> str:
    """The address asked for; or the usual one, or any port if that is taken."""
    try:
        host, port = split_address(wanted or "127.0.0.1:8470")
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (ValueError, OSError) as error:
        if wanted:
            raise InputError("--listen", str(error).rstrip("."), "Choose another.") from None
        return "127.0.0.1:0"
    return wanted or "127.0.0.1:8470"


async def _sail(
    ship: Ship, story: Scenario, log: Path, listen: str, rate: float, once: bool
) -> None:
    stop, clock = wiring.stop_on_signals(), DrivenClock()
    service = Service(ship, LogWriter(log, ship.file.log), clock)
    service.extras["mode"] = "simulation"
    ended = stop.set if once else lambda: None
    with TerminalView() as view:
        tasks = [
            wiring.simulator_task(ship, story, service, "simulator", clock, rate, ended),
            wiring.display_task(ship, service, log, listen, view.tell_address),
        ]
        service.listeners.append(view)
        await service.run(tasks, stop)
