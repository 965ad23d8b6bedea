"""Values and notifications to a Signal K server. Nothing that is said there is obeyed."""

import asyncio
import json
from pathlib import Path
from uuid import uuid4

from ...config.links import SignalKOutput
from ...drivers.codecs import signalk
from ...drivers.transports import websocket
from ...drivers.transports.feed import LinkState
from ..service import Service
from .publisher import Publisher
from .signalk import signalk_delta

_PROOF = "keelwatch.link"
_PATIENCE = 5.0  # s


class SignalKPublisher(Publisher):
    def __init__(
        self, link: SignalKOutput, folder: Path, service: Service, state: LinkState
    ) -> None:
        super().__init__(service, state)
        self._link, self._folder = link, folder

    async def _connect(self) -> None:
        async with websocket.connected(self._link, self._folder) as stream:
            self._notifications.restate()
            proof = uuid4().hex  # of this connection, and not of another's
            await stream.send_str(json.dumps(signalk.subscription(paths=[_PROOF])))
            async with asyncio.TaskGroup() as group:
                publishing = group.create_task(self._publish(stream, proof))
                await self._await_echoes(stream, proof)
                publishing.cancel()

    async def _publish(self, stream: websocket.Stream, proof: str) -> None:
        while True:
            frame = await self._next_frame()
            delta = signalk_delta(frame.snapshot, self._notifications.due())
            delta["updates"][0]["values"].append({"path": _PROOF, "value": proof})
            await stream.send_str(json.dumps(delta))

    async def _await_echoes(self, stream: websocket.Stream, proof: str) -> None:
        """A server drops what it does not allow without a word, so only an echo shows it works."""
        clock = asyncio.get_running_loop().time
        try:
            async with asyncio.timeout(_PATIENCE) as waiting:
                async for text in websocket.texts(stream):
                    if proof in text:
                        self._state.up()
                        waiting.reschedule(clock() + _PATIENCE)
        except TimeoutError:
            problem = "the server does not take our values; give a token that may write"
            raise ConnectionError(problem) from None
