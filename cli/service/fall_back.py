"""`run --fall-back`: a fault in the ship file leaves the bridge neither unwatched nor untold."""

import asyncio
import json
import logging
import re
import time
import tomllib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ...config.errors import InputError, without_folders
from ...config.links import SECRETS, Recording
from ...config.service import Display, Log, split_address
from ...config.settings import validated
from ...config.size_limits import SETTINGS_BYTES
from ...daemon.log.reader import open_voyage
from ...daemon.outputs.systemd import notify
from ...daemon.service import run_until
from ...drivers.transports.feed import LinkState, keep_trying
from ...ship.ship import Ship
from ...ship.stored import from_stored

_log = logging.getLogger("keelwatch")
_MOST_BAD_LINES = 20
_TRY_EVERY = 3.0  # s
_ADDRESS = ("kind", "host", "port", "username")


class FaultyFile:
    """What can still be made out in a ship file that cannot be used."""

    def __init__(self, name: str) -> None:
        self.path = Path(name, "ship.toml") if Path(name).is_dir() else Path(name)
        self._data = _legible_part(self.path)

    @property
    def log(self) -> Path:
        return self.path.parent / self._section(Log, "log").path

    @property
    def display(self) -> Display:
        return self._section(Display, "display")

    def _section(self, model: Any, name: str) -> Any:
        """With each key that is right by itself."""
        given, kept = self._data.get(name), {}
        for key, value in given.items() if isinstance(given, dict) else ():
            with suppress(InputError):
                validated(model, kept | {key: value}, self.path)
                kept[key] = value
        return validated(model, kept, self.path)

    def last_good(self, log: Path) -> Ship | None:
        """Never a simulated ship for a real one."""
        simulated = any(each.get("kind") == "simulator" for each in self._links("input"))
        last_first = "SELECT ship FROM segments GROUP BY ship ORDER BY max(id) DESC"
        with suppress(InputError), open_voyage(log) as voyage:
            for (number,) in voyage.db.execute(last_first).fetchall():
                settings, tables = voyage.stored_ship(number)
                ship = from_stored(self._with_secrets(settings), tables, self.path)
                inputs = ship.file.input
                live = inputs and not any(isinstance(each, Recording) for each in inputs)
                if live and ship.simulated == simulated:
                    return ship
        return None

    def _with_secrets(self, settings: str) -> str:
        """The log has none. Each is taken from the faulty file, for the same address only."""
        stored = json.loads(settings)
        if token := self.display.token:
            stored["display"] |= {} if "token_file" in stored["display"] else {"token": token}
        for part in ("input", "output"):
            for link in stored.get(part, ()):
                for given in self._links(part):
                    if all(link.get(key) == given[key] for key in _ADDRESS if key in given):
                        link |= {k: given[k] for k in SECRETS if isinstance(given.get(k), str)}
        return json.dumps(stored)

    def _links(self, part: str) -> list[dict[str, Any]]:
        links = self._data.get(part)
        links = links if isinstance(links, list) else []
        return [each for each in links if isinstance(each, dict) and "kind" in each]


def _legible_part(path: Path) -> dict[str, Any]:
    with suppress(OSError, RecursionError), path.open("rb") as file:
        lines = file.read(SETTINGS_BYTES).decode("utf-8-sig", "replace").split("\n")
        for _ in range(_MOST_BAD_LINES):
            try:
                return tomllib.loads("\n".join(lines))
            except ValueError as error:
                place = re.search(r"at line (\d+)", str(error))
                lines.pop(int(place[1]) - 1 if place else -1)
    return {}


async def tell_until_mended(
    load: Callable[[], Ship], fault: str, display: Display, address: str, stop: asyncio.Event
) -> Ship | None:
    """Serves the page, with the fault on it. None if it is stopped first."""
    from ...display.access import Access
    from ...display.no_watch import NoWatch
    from ...display.server import DisplayServer

    (host, port), done = split_address(address), asyncio.Event()
    server = DisplayServer(NoWatch(), NoWatch(), Access(host, display.hosts))
    server.no_watch, mended = fault, []

    async def try_again() -> None:
        took = 0.0
        while not mended:
            await asyncio.sleep(max(_TRY_EVERY, 5 * took))
            began = time.monotonic()
            try:
                mended.append(await asyncio.to_thread(load))
            except InputError as error:
                server.no_watch, took = without_folders(str(error)), time.monotonic() - began
        done.set()

    async def keep_alive() -> None:
        """Or systemd would end it, and the page with it."""
        while not stop.is_set():
            notify("READY=1\nWATCHDOG=1\nSTATUS=NOT ON WATCH: the ship file has a fault")
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await stop.wait()
        done.set()

    serve = partial(server.serve, host, port, lambda url: _log.info("Display: %s", url))
    serving = [keep_trying(serve, LinkState("display").down)] if display.enabled else []
    await run_until(done, try_again(), keep_alive(), *serving)
    return mended[0] if mended else None
