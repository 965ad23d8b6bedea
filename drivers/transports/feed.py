"""What every live input has in common: limits on what it delivers, and reconnecting for ever."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

from ...config.size_limits import MESSAGE_BYTES, RECORDS_PER_SECOND
from ..codecs.framing import LineSplitter
from ..records import DROPPED, LINK, OVERLONG

_log = logging.getLogger("keelwatch")
_FIRST_RETRY, _LAST_RETRY = 0.25, 3.0  # s

Deliver = Callable[[str, str], None]  # topic, payload


def heed_cancel() -> None:
    """Raise a cancellation that a library has lost. Call it before any wait that has no end.

    A library may turn one into an error of its own as it closes. And aiomqtt and pymodbus use
    `asyncio.wait_for`, which in Python 3.11 drops one that comes together with the reply.
    """
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError


async def keep_trying(
    attempt: Callable[[], Awaitable[None]], failed: Callable[[str], None]
) -> None:
    """Run something for ever, pausing after each failure, and longer while they come quickly."""
    loop, pause = asyncio.get_running_loop(), _FIRST_RETRY
    while True:
        started = loop.time()
        try:
            # In its own task, so that a TaskGroup's inner cancelling is not taken for ours.
            await asyncio.ensure_future(attempt())
            failed("closed by the other end")
        except Exception as error:  # whatever went wrong, the remedy is to open it again
            while isinstance(error, ExceptionGroup):
                error = error.exceptions[0]
            failed(str(error) or ("silent" if isinstance(error, TimeoutError) else repr(error)))
        heed_cancel()
        lasted = loop.time() - started > _LAST_RETRY
        pause = _FIRST_RETRY if lasted else min(2 * pause, _LAST_RETRY)
        await asyncio.sleep(pause)


class LinkState:
    """Says in the journal when a link goes down or comes back, but not at every retry."""

    def __init__(self, name: str, changed: Callable[[str], None] = lambda _: None) -> None:
        self._name, self._changed = name, changed
        self._fault: str | None = None

    def up(self) -> None:
        if self._fault != "":
            _log.info("%s: working", self._name)
            self._fault = ""
            self._changed("")

    def down(self, fault: str) -> None:
        if not self._fault:
            _log.warning("%s: %s; trying again", self._name, fault)
            self._fault = fault
            self._changed(fault)


class Feed:
    """A transport's way to the watch."""

    def __init__(self, name: str, deliver: Deliver) -> None:
        self._deliver = deliver
        self._link = LinkState(name, lambda fault: deliver(LINK, fault))
        self._splitter = LineSplitter()
        self._second, self._count = 0.0, 0
        self._heard: Callable[[float], None] = lambda _: None

    async def run(self, receive: Callable[["Feed"], Awaitable[None]], patience: float) -> None:
        """Receive for ever, opening the link anew on any error, and after `patience` of silence."""

        async def attempt() -> None:
            self._splitter = LineSplitter()
            async with asyncio.timeout(patience) as silence:

                def heard(now: float) -> None:
                    if not silence.expired():
                        silence.reschedule(now + patience + 1)

                self._heard = heard
                try:
                    await receive(self)
                finally:
                    self._heard = lambda _: None

        await keep_trying(attempt, self._link.down)

    def data(self, chunk: bytes) -> None:
        """Bytes of a stream of lines."""
        self._link.up()
        for line, whole in self._splitter.split(chunk):
            self._pass("" if whole else OVERLONG, line)

    def message(self, topic: str, payload: bytes) -> None:
        self._link.up()
        if len(payload) + len(topic) > MESSAGE_BYTES:
            topic, payload = OVERLONG, payload[:80]
        self._pass(topic, payload.decode("utf-8", "replace"))

    def _pass(self, topic: str, payload: str) -> None:
        now = asyncio.get_running_loop().time()
        if now - self._second >= 1:
            if self._count > RECORDS_PER_SECOND:
                self._deliver(DROPPED, str(self._count - RECORDS_PER_SECOND))
            self._second, self._count = now, 0
            self._heard(now)
        # A long message counts for as many lines as it could hold.
        self._count += 1 + len(payload) // 256
        if self._count <= RECORDS_PER_SECOND:
            self._deliver(topic, payload)
