"""The real display in the test's own process, with time injected, and a client for every route."""

import asyncio
import json
import re
from contextlib import AsyncExitStack, asynccontextmanager
from itertools import cycle, islice
from pathlib import Path
from unittest.mock import patch

import aiohttp
from aiohttp import web

import keelwatch
from keelwatch.cli.service import wiring
from keelwatch.config.commands import as_logged
from keelwatch.daemon.clock import DrivenClock
from keelwatch.sim.talker import speak

from .bench import NEW_YEAR
from .sweeps import longer

ANY_PORT = "127.0.0.1:0"
_BODIES_AT_ONCE = longer(3, 1)
_PATIENCE = 120  # s, so that a hang ends
_KEY = re.compile(r"\b[a-z][a-z0-9]*(_[a-z0-9]+)+\b|\[[a-z_.]+\]|\b(ship|limits|sensors)\.[a-z]+")
_ERRORS = {"error", "key", "refused_commands"}  # these are mended by their key
# The page has no button for what the ship file lacks, so only an installer can ask for it.
_LACKS = re.compile(r"to the ship file\.$|needs this key").search


class Client:
    """`samples` has the bodies for each POST route, and the tails for a GET that takes some.

    Of many bodies, each state is sent the next few.
    """

    def __init__(self, runner, session, samples, folder):
        self._session, self._samples = session, samples
        self._url = f"http://127.0.0.1:{runner.addresses[0][1]}"
        self._routes = [route for route in runner.app.router.routes() if route.method != "HEAD"]
        self._folders = str(folder), str(Path(keelwatch.__file__).parent)
        self.complaints = {}  # each with the first state that it was found in
        self.obeyed, self.states, self._turns = set(), [], {}

    async def ask_everything(self, state):
        """What is not under /api/ is the same in every state, and is asked once."""
        self.states.append(state)
        for route in self._routes:
            name = route.resource.canonical
            if len(self.states) > 1 and not name.startswith("/api/"):
                continue
            if name == "/api/stream":
                await self._listen(name)
            elif route.method == "GET":
                stem = re.sub(r"\{.*", "", name)
                for tail in self._samples.get(f"GET {name}", ["" if stem == name else "any"]):
                    await self.ask(stem + tail)
            else:
                bodies = self._samples.get(f"{route.method} {name}")
                assert bodies, f"{route.method} {name} has no sample body"
                turns = self._turns.setdefault(route, cycle(bodies))
                for body in islice(turns, min(len(bodies), _BODIES_AT_ONCE)):
                    await self.ask(name, body, route.method)

    async def ask(self, path, body=None, method=None):
        method = method or ("GET" if body is None else "POST")
        async with self._session.request(method, self._url + path, json=body) as response:
            data, status = await response.read(), response.status
        is_json = response.content_type == "application/json"
        if status >= 500 and not (status == 503 and is_json and path == "/api/state"):
            self._complain(path, f"answers {status}: {data[:200]}")
        answer = self._read(path, data) if is_json else {}
        if answer.get("ok"):
            self.obeyed.add(f"{method} {path}")
        return answer

    async def _listen(self, path):
        """Its frames are those of /api/state."""
        async with self._session.ws_connect(self._url + path):
            pass

    def _read(self, path, data):
        answer = json.loads(data, parse_constant=lambda word: self._complain(path, f"has {word}"))
        for keys, text in _texts(answer):
            if "cannot be shown" in text or re.search(r"monitor failed", text):
                self._complain(path, f"has a part that failed: {text}")
            if any(folder in text for folder in self._folders):
                self._complain(path, f"shows a server path: {text}")
            if " " in text and _KEY.search(text) and not _ERRORS & {*keys} and not _LACKS(text):
                self._complain(path, f"shows a key name: {text}")
        return answer

    def _complain(self, path, what):
        self.complaints.setdefault(f"{path} {what}", self.states[-1] if self.states else "")


def _texts(value, keys=()):
    if isinstance(value, str):
        yield keys, value
    elif isinstance(value, dict):
        for key, each in value.items():
            if value.get("field") != "ballast":  # a plan, which the page only hands back
                yield from _texts(each, (*keys, key))
    elif isinstance(value, list):
        for each in value:
            if not isinstance(each, float):
                yield from _texts(each, keys)


@asynccontextmanager
async def _running(*coroutines):
    tasks = [asyncio.create_task(each) for each in coroutines]
    try:
        yield tasks
    finally:
        for task in tasks:
            task.cancel()
        for outcome in await asyncio.gather(*tasks, return_exceptions=True):
            if isinstance(outcome, Exception):
                raise outcome


@asynccontextmanager
async def client_of(tasks, samples, folder):
    """For the one server that `tasks` start. Leaving it fails the test for any complaint."""
    runners, make = [], web.AppRunner

    def noted(*arguments, **options):
        runners.append(make(*arguments, **options))
        return runners[-1]

    async with AsyncExitStack() as stack:
        with patch.object(web, "AppRunner", noted):
            await stack.enter_async_context(_running(*tasks))
            async with asyncio.timeout(_PATIENCE):
                while not (runners and runners[0].addresses):
                    await asyncio.sleep(0.001)
        session = await stack.enter_async_context(aiohttp.ClientSession())
        yield (client := Client(runners[0], session, samples, folder))
    found = [f"{state}: {complaint}" for complaint, state in client.complaints.items()]
    assert not found, "\n".join(found[:20])


class Bridge:
    """A service that is asked everything whenever its alerts or its status change."""

    def __init__(self, service, clock, client):
        self.service, self.client, self._clock = service, client, clock
        self.asked_at, self._seen = [], None
        self._published = asyncio.Event()
        service.listeners.append(lambda _: self._published.set())

    @property
    def time(self):
        return self._clock.time

    async def publish(self):
        for _ in range(2):  # the first may have been made before this call
            self._published.clear()
            await asyncio.wait_for(self._published.wait(), _PATIENCE)

    async def ask_everything(self, state):
        await self.publish()
        self.asked_at.append(self.time)
        await self.client.ask_everything(f"{state}, at {self.time:g} s")

    async def second(self, lines, state, anyway=False):
        """`lines` have their times within the second."""
        start, watch = self.time, self.service.watch
        for at, line in lines:
            self._clock.time = start + at
            self.service.receive("test", "", line)
        self._clock.time = start + 1
        self.service.receive("test", "", "")
        alerts = [(a.kind.key, a.instance, a.state, a.priority) for a in watch.board.views()]
        seen = alerts, watch.lineup.status(), watch.lineup.not_judged()
        if anyway or seen != self._seen:
            await self.ask_everything(state)
        elif self.time % 300 == 0:
            await self.publish()
        self._seen = seen

    async def sail(self, ship, scenario):
        for truth, lines in islice(speak(ship, scenario, NEW_YEAR), scenario.duration):
            for command in truth.leg.commands if truth.leg_begins else ():
                self.service.command(as_logged(command), "scenario")
            timed = [(time - truth.time, line) for time, line in lines]
            await self.second(timed, truth.leg.say or "sailing", truth.leg_begins)
        await self.ask_everything("at the end")


@asynccontextmanager
async def bridge_of(ship, log, samples):
    """It has been asked everything before its first frame, and before its first cycle."""
    clock, ship = DrivenClock(tick=0.005), ship.with_inputs([])
    clock.epoch = NEW_YEAR
    service = wiring.new_service(ship, log, clock)
    display = wiring.display_tasks(ship, service, log, ANY_PORT, lambda _: None)
    async with client_of(display, samples, log.parent) as client:
        await client.ask_everything("before the first frame")
        async with _running(service.run([], asyncio.Event())):
            bridge = Bridge(service, clock, client)
            await bridge.ask_everything("before the first cycle")
            yield bridge
