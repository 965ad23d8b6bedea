"""Join a ship's inputs, outputs and display to the service."""

import logging
from collections.abc import Callable, Coroutine
from functools import partial
from pathlib import Path
from typing import Any

from ...config.commands import as_logged
from ...config.errors import InputError
from ...config.links import (
    LiveInput,
    MqttOutput,
    OutboxOutput,
    Recording,
    SignalKOutput,
    SimulatorInput,
)
from ...config.schema import Passages
from ...config.service import split_address
from ...daemon.clock import Clock, DrivenClock
from ...daemon.links import display_token
from ...daemon.log.writer import LogWriter
from ...daemon.outputs.central_alerts import CentralAlerts
from ...daemon.service import Service
from ...drivers.records import OUTPUT
from ...drivers.transports.feed import Feed, LinkState, keep_trying
from ...drivers.transports.inputs import receiver
from ...ship.loading import saved
from ...ship.motions import forecast_files
from ...ship.ship import Ship
from ...sim.pacing import paced
from ...sim.scenario import Scenario, load_scenario, scenario_path
from ...sim.talker import speak

Task = Coroutine[Any, Any, None]
_log = logging.getLogger("keelwatch")


def new_service(
    ship: Ship, log: Path, clock: Clock, ship_fault: str = "", named_in: Path | None = None
) -> Service:
    service = Service(ship, LogWriter(log, ship.file.log, named_in), clock, ship_fault)
    service.planner.folders = [
        log.parent / "passages",
        ship.path((ship.file.passages or Passages()).folder),
    ]
    service.forecaster.folders = forecast_files.folders_of(ship, log)
    return service


def input_tasks(ship: Ship, service: Service) -> list[Task]:
    tasks, folder = [], ship.origin.parent
    for name, link in ship.file.inputs.items():
        if isinstance(link, SimulatorInput):
            scenario = load_scenario(scenario_path(link.scenario, folder))
            tasks.append(simulator_task(ship, scenario, service, name))
        elif not isinstance(link, Recording):
            deliver, engines = partial(service.receive, name), bool(ship.file.engines)
            feed = Feed(f"input {name}", deliver, link.mxpgn_reversed, engines)
            tasks.append(feed.run(partial(_receive, link, folder), link.reopen_after_s))
    return tasks


async def _receive(link: LiveInput, folder: Path, feed: Feed) -> None:
    """On the log's copy of the ship file, a link may lack a file. Then it is down, and says so."""
    await receiver(link, folder)(feed)


async def simulator_task(
    ship: Ship,
    scenario: Scenario,
    service: Service,
    name: str,
    clock: DrivenClock | None = None,
    rate: float = 1.0,
    ended: Callable[[], None] = lambda: None,
) -> None:
    """With a clock to drive, time passes at each leg's pace."""
    seconds = speak(ship, scenario, service.watch.board.utc_offset)
    async for time, truth, line in paced(seconds, rate, by_legs=clock is not None):
        if clock:
            if not line:
                await service.lift_planner.caught_up()
                await service.forecaster.caught_up()
            clock.time = time
        if line:
            service.receive(name, "", line)
        elif truth.leg_begins:
            story = truth.leg.say or service.extras.get("story")
            service.extras |= {"story": story, "pace": truth.leg.pace * rate if clock else 1}
            for command in truth.leg.commands:
                try:
                    service.command(as_logged(command), "scenario")
                except InputError as error:
                    _log.warning("the scenario's command was refused: %s", error)
        elif truth.time == scenario.duration:
            ended()


def output_tasks(ship: Ship, service: Service, log: Path) -> list[Task]:
    tasks, folder = [], ship.origin.parent
    for name, link in ship.file.outputs.items():
        state = LinkState(f"output {name}", partial(service.receive, OUTPUT, name))
        if isinstance(link, OutboxOutput):
            from ...daemon.outputs.outbox import Outbox

            tasks.append(Outbox(link, log).run(state))
            continue
        if isinstance(link, MqttOutput):
            from ...daemon.outputs.mqtt import MqttPublisher

            output = MqttPublisher(link, folder, service, state)
        elif isinstance(link, SignalKOutput):
            from ...daemon.outputs.signalk_server import SignalKPublisher

            output = SignalKPublisher(link, folder, service, state)
        else:
            output = CentralAlerts(link, service, state)
        service.listeners.append(output)
        tasks.append(output.run())
    return tasks


def display_tasks(
    ship: Ship, service: Service, log: Path, listen: str, listening: Callable[[str], None]
) -> list[Task]:
    """A port that is taken does not stop the watch; it is tried again."""
    from ...display.access import Access
    from ...display.edits.editor import Editor
    from ...display.edits.form import Folders
    from ...display.history import History
    from ...display.loading import LoadingHandlers
    from ...display.passage import PassageHandlers
    from ...display.server import DisplayServer

    history, (host, port) = History(), split_address(listen)
    history.recall(log)
    access = Access(host, ship.file.display.hosts, display_token(ship))
    folders = Folders(
        saved.folders_of(ship, log), service.planner.folders, service.forecaster.folders
    )
    server = DisplayServer(
        service,
        history,
        access,
        LoadingHandlers(lambda: service.watch),
        PassageHandlers(lambda: service.watch, folders.passages),
        Editor(lambda: service.watch, service.send_command, folders, service.planner),
    )
    service.listeners += [history.follow, server]
    serving = keep_trying(partial(server.serve, host, port, listening), LinkState("display").down)
    return [serving, history.recall_trends(log, service.watch.utc)]
