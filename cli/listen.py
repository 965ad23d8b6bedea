"""`listen`: show an installer what a source says, and what is understood of it."""

import asyncio
import json
import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import unquote, urlsplit

import typer

from ..config.engines import in_mapping
from ..config.errors import InputError
from ..config.links import SECRETS, Input, LiveInput, Recording, SerialInput, SimulatorInput
from ..config.schema import ShipFile
from ..config.settings import validated
from ..drivers.codecs.framing import NO_CHECKSUM
from ..drivers.transports.baud import RATES
from ..drivers.transports.feed import Feed
from ..drivers.transports.inputs import Receiver, receiver
from ..drivers.transports.logfile import LogFile
from ..drivers.transports.streams import receive_at_any_baud
from ..reports.heard import Heard
from ..ship.files import load_ship
from ..watch.instruments.instruments import InputState
from .options import Checksum, number
from .service.serving import stop_on_signals

_SOURCE = (
    "A serial port, a log file, tcp://host:port, udp://host:port, mqtt://host:port/topic, "
    "ws://host:port for Signal K, can://can0, or with --ship an input's name."
)


def listen(
    source: Annotated[str, typer.Argument(help=_SOURCE)],
    baud: Annotated[int | None, typer.Option(help="For a serial port. [default: found]")] = None,
    checksum: Checksum = None,
    token_file: Annotated[str | None, typer.Option(help="For a Signal K server.")] = None,
    gateway: Annotated[str | None, typer.Option(help="Wake an ngt1 or an ikonvert.")] = None,
    ship: Annotated[str | None, typer.Option(help="Use this ship file's mappings.")] = None,
    seconds: Annotated[float | None, number("Stop after this long.", 0.1, 1e9)] = None,
    lines: Annotated[int | None, typer.Option(min=1, help="Stop after so many lines.")] = None,
    quiet: Annotated[bool, typer.Option("--quiet", help="Print only the summary.")] = False,
) -> None:
    known = load_ship(ship) if ship else None
    inputs = known.file.inputs if known else {}
    given = {"baud": baud, "token_file": token_file, "gateway": gateway}
    link = inputs.get(source) or _link(source, given)
    if source not in inputs:
        link = link.model_copy(update={"map": [m for i in inputs.values() for m in i.map]})
    link = link.model_copy(update={"checksum": checksum} if checksum else {})
    if isinstance(link, SimulatorInput):
        raise InputError(source, "the simulator is not a port", "Use keelwatch simulate.")
    tanks = list(known.arrangement.tanks) if known and known.arrangement else []
    engines = [engine.id for engine in known.file.engines] if known else []
    heard, found = Heard(InputState(source, 0, link, tanks, engines), lines, quiet), {}
    if isinstance(link, Recording):
        for time, origin, topic, payload in LogFile(Path(source), "file").records(0.0):
            if origin == "file" and not heard.done:
                heard.hear(time, topic, payload)
    else:
        receive = receiver(link, known.origin.parent if source in inputs and known else Path())
        if isinstance(link, SerialInput) and source not in inputs and not (baud or gateway):
            receive = partial(receive_at_any_baud, link, lambda rate: found.update(baud=rate))
            print(
                f"Trying {', '.join(map(str, RATES))} baud in turn, as garbage comes.", flush=True
            )
        asyncio.run(_receive(source, link, receive, heard, seconds))
    heard.summarise()
    if not isinstance(link, Recording) and source not in inputs and heard.state.lines:
        print(f"\nFor the ship file:\n\n{_block(link.model_copy(update=found), heard)}")
    listed = {name for engine in known.file.engines for name in engine.names} if known else set()
    if names := [name for name in sorted(heard.engines - listed) if name != in_mapping(None)]:
        print("\n# Engines were heard. List each one that drives the ship, with its own lines:")
        print("\n".join(f"# {line}" for line in ("[[engine]]", 'id = "main"', *names)))
    for quantity, devices in heard.shared_quantities().items():
        print(
            f"\n# {quantity} comes from {ascii(', '.join(devices))[1:-1]}. The most cautious is "
            f"used, unless you choose:\n# [[sensors.devices]]\n"
            f"# device = {json.dumps(devices[0])}\n"
            f'# quantity = "{quantity}"\n# use = "chosen"'
        )


async def _receive(
    name: str, link: LiveInput, receive: Receiver, heard: Heard, seconds: float | None
) -> None:
    def deliver(topic: str, payload: str) -> bool:
        before = heard.state.usable
        heard.hear(asyncio.get_running_loop().time(), topic, payload)
        if heard.done:
            stop.set()
        return heard.state.usable > before

    stop, feed = stop_on_signals(), Feed(name, deliver, link.mxpgn_reversed, engines=True)
    task = asyncio.create_task(feed.run(receive, link.reopen_after_s))
    with suppress(TimeoutError):
        await asyncio.wait_for(stop.wait(), seconds)
    task.cancel()


def _link(source: str, given: dict[str, Any]) -> Input:
    given = {key: value for key, value in given.items() if value is not None}
    if "://" in source or re.fullmatch(r"v?can\d+", source):
        given.pop("baud", None)
        settings = _from_url(source if "://" in source else f"can://{source}")
    elif Path(source).is_file():
        return Recording()
    elif Path(source).exists():
        settings = {
            "kind": "serial",
            "port": source,
            "baud": 115200 if "gateway" in given else None,
        }
    else:
        raise InputError(source, "there is no such port or file", "Look in /dev/serial/by-id/.")
    link = {key: value for key, value in (settings | given).items() if value is not None}
    file = {"ship": {"lpp_m": 1, "breadth_m": 1}, "input": [link]}
    return validated(ShipFile, file, source).input[0]


def _from_url(source: str) -> dict[str, Any]:
    scheme, _, rest = source.partition("://")
    if scheme == "can":
        interface, _, channel = rest.partition(":") if ":" in rest else (None, "", rest)
        return {"kind": "can", "interface": interface, "channel": channel}
    try:
        url = urlsplit(source)
        settings = {"kind": url.scheme, "host": url.hostname, "port": url.port}
    except ValueError as error:
        raise InputError(source, str(error), "Write it as tcp://host:port.") from None
    if url.scheme in ("ws", "wss", "http", "https", "signalk"):
        settings |= {"kind": "signalk", "tls": url.scheme in ("wss", "https") or None}
    elif url.scheme == "mqtt":
        settings |= {"topics": [rest.partition("/")[2] or "#"], "username": url.username}
        settings["password"] = url.password and unquote(url.password)
    return settings


def _block(link: LiveInput, heard: Heard) -> str:
    """No password is printed."""
    settings = link.model_dump(mode="json", exclude_unset=True, exclude={"map", *SECRETS})
    if heard.state.rejections[NO_CHECKSUM] > heard.state.lines / 2:
        settings["checksum"] = "optional"
    keys = sorted(settings, key=lambda key: (key != "kind", key not in ("host", "port")))
    lines = [f"{key} = {json.dumps(settings[key], ensure_ascii=False)}" for key in keys]
    if "username" in settings:
        lines.append('# password_file = "…"')
    return "\n".join(["[[input]]", *lines])
