"""`demo`: a simulated voyage, in the terminal and on the display."""

import asyncio
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from ..config.links import SimulatorInput
from ..daemon.clock import DrivenClock
from ..daemon.log.files import refuse_used_log
from ..ship.files import ShipFiles
from ..ship.readiness import refuse_unfit_for_watch
from ..ship.ship import Ship
from ..sim.scenario import Scenario, load_scenario, scenario_path
from .options import Listen, ShipName, number, tell_notes
from .service import serving, wiring
from .service.live_view import TerminalView


def demo(
    name: ShipName = "bulk-carrier",
    scenario: Annotated[str | None, typer.Option(help="A scenario's file or name.")] = None,
    rate: Annotated[float, number("Multiply the scenario's pace by this.", 0.01, 1000)] = 1.0,
    db: Annotated[Path | None, typer.Option(help="Keep the voyage log in this file.")] = None,
    listen: Listen = None,
    once: Annotated[bool, typer.Option("--once", help="Stop at the scenario's end.")] = False,
) -> None:
    files = ShipFiles(name)
    refuse_unfit_for_watch(ship := files.ship)
    tell_notes(files.notes)
    own = next((s.scenario for s in ship.file.input if isinstance(s, SimulatorInput)), "trial")
    path = scenario_path(scenario, Path()) if scenario else scenario_path(own, ship.origin.parent)
    ship = ship.with_inputs([SimulatorInput(kind="simulator")])
    refuse_used_log(db)
    with tempfile.TemporaryDirectory() as scratch:
        log = db or Path(scratch, "demo.db")
        asyncio.run(_sail(ship, load_scenario(path), log, serving.free_address(listen), rate, once))


async def _sail(
    ship: Ship, story: Scenario, log: Path, listen: str, rate: float, once: bool
) -> None:
    stop, clock = serving.stop_on_signals(), DrivenClock()
    service = wiring.new_service(ship, log, clock)
    ended = stop.set if once else lambda: None
    with TerminalView() as view:
        tasks = [
            wiring.simulator_task(ship, story, service, "simulator", clock, rate, ended),
            *wiring.display_tasks(ship, service, log, listen, view.tell_address),
        ]
        service.listeners.append(view)
        await service.run(tasks, stop)
