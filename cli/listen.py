"""`listen`: show an installer what a source says, and what is understood of it."""

import asyncio
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import unquote, urlsplit

import typer

from ..config.errors import InputError
from ..config.links import Input, Recording, SimulatorInput
from ..config.quantities import NATURE
from ..config.schema import ShipFile
from ..config.settings import validated
from ..config.ship import Ship
from ..daemon.instruments import InputState
from ..drivers.codecs.decoder import Message, lines_in
from ..drivers.codecs.framing import Rejected
from ..drivers.codecs.readings import Reading
from ..drivers.records import LINK
from ..drivers.transports.feed import Feed
from ..drivers.transports.inputs import Receiver, receiver
from ..drivers.transports.logfile import LogFile
from .console import Checksum, number, section, table
from .wiring import stop_on_signals

_SOURCE = (
    "A serial port, a log file, tcp://host:port, udp://host:port, "
    "mqtt://host:port/topic, or with --ship an input's name."
)


def listen(
    source: Annotated[str, typer.Argument(help=_SOURCE)],
    baud: Annotated[int, typer.Option(help="For a serial port.")] = 4800,
    checksum: Checksum = None,
    ship: Annotated[str | None, typer.Option(help="Use this ship file's mappings.")] = None,
    seconds: Annotated[float | None, number("Stop after this long.", 0.1, 1e9)] = None,
    lines: Annotated[int | None, typer.Option(min=1, help="Stop after so many lines.")] = None,
) -> None:
    """Show what a port says, and what is understood. Ctrl-C ends it with a summary."""
    known = Ship.load(ship) if ship else None
    inputs = known.file.inputs if known else {}
    link = inputs.get(source) or _link(source, baud)
    if source not in inputs:
        link = link.model_copy(update={"map": [m for i in inputs.values() for m in i.map]})
    link = link.model_copy(update={"checksum": checksum} if checksum else {})
    if isinstance(link, SimulatorInput):
        raise InputError(source, "the simulator is not a port", "Use keelwatch simulate.")
    listener = _Listener(InputState(source, 0, link), lines)
    if isinstance(link, Recording):
        for _, origin, topic, payload in LogFile(Path(source), "file").records(0.0):
            if origin == "file" and not listener.done:
                listener.hear(topic, payload)
    else:
        receive = receiver(link, known.origin.parent if known else Path())
        asyncio.run(_receive(source, receive, link.reopen_after_s, listener, seconds))
    listener.summarise()


async def _receive(
    name: str, receive: Receiver, patience: float, listener: "_Listener", seconds: float | None
) -> None:
    def deliver(topic: str, payload: str) -> None:
        listener.hear(topic, payload)
        if listener.done:
            stop.set()

    stop = stop_on_signals()
    task = asyncio.create_task(Feed(name, deliver).run(receive, patience))
    with suppress(TimeoutError):
        await asyncio.wait_for(stop.wait(), seconds)
    task.cancel()


def _link(source: str, baud: int) -> Input:
    settings: dict[str, Any] = {"kind": "serial", "port": source, "baud": baud}
    if "://" in source:
        try:
            url = urlsplit(source)
            settings = {"kind": url.scheme, "host": url.hostname, "port": url.port}
        except ValueError as error:
            raise InputError(source, str(error), "Write it as tcp://host:port.") from None
        if url.scheme == "mqtt":
            topic = source.split("/", 3)[3] if source.count("/") > 2 else ""
            settings |= {"topics": [topic or "#"], "username": url.username}
            settings["password"] = url.password and unquote(url.password)
    elif Path(source).is_file():
        return Recording()
    elif not Path(source).exists():
        raise InputError(source, "there is no such port or file", "Look in /dev/serial/by-id/.")
    link = {key: value for key, value in settings.items() if value is not None}
    return validated(
        ShipFile, {"ship": {"lpp_m": 1, "breadth_m": 1}, "input": [link]}, source
    ).input[0]


class _Listener:
    def __init__(self, state: InputState, most: int | None) -> None:
        self._state, self._most = state, most
        self._counts: Counter[str] = Counter()
        self._latest: dict[str, str] = {}

    @property
    def done(self) -> bool:
        return self._most is not None and self._state.lines >= self._most

    def hear(self, topic: str, payload: str) -> None:
        if topic.startswith("#"):
            if topic == LINK:  # the transport tells of that itself
                self._state.fault = payload
            else:
                print(f"({topic[1:]}: {payload!r})", flush=True)
            return
        for line in [] if self.done else lines_in(topic, payload):
            self._state.lines += 1
            try:
                meanings = _meanings(self._state.decoder.decode(topic, line))
            except Rejected as reason:
                self._state.reject(str(reason), line)
                meanings = {"rejected": f"REJECTED: {reason}"}
            self._counts.update(meanings.keys())
            self._latest |= meanings
            meaning = "; ".join(meanings.values())
            print(f"{ascii(f'{topic} {line}'.strip()[:200])[1:-1]}\n    {meaning}", flush=True)

    def summarise(self) -> None:
        rows = [(name, str(n), self._latest[name]) for name, n in self._counts.most_common(60)]
        advice = (
            self._state.advice() if rows else self._state.fault or "nothing came. Check the wiring"
        )
        print()
        section("Heard", table(("Sender", "Lines", "Latest"), rows, "lrl"))
        if advice:
            print(f"{advice[0].upper()}{advice[1:]}.")


def _meanings(messages: Sequence[Message]) -> dict[str, str]:
    """What each sender of one line has said."""
    said: dict[str, list[str]] = {}
    for _, sender, readings in messages:
        words = ["not understood"] if readings is None else map(_in_words, readings)
        said.setdefault(sender, []).extend(words)
    return {sender: ", ".join(words) or "no quantity" for sender, words in said.items()}


def _in_words(reading: Reading) -> str:
    quantity, value = reading
    if value is None or value != value:
        return f"{quantity} not available"
    return f"{quantity} = {value / NATURE[quantity].to_si + 0.0:.6g}"
