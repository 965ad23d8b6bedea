"""What every live input has in common: limits on what it delivers, and reconnecting for ever."""

import asyncio
import logging
import os
from collections.abc import Awaitable, Callable

from ...config.size_limits import MESSAGE_BYTES, RECORDS_PER_SECOND
from ..codecs.framing import LineSplitter
from ..codecs.n2k.bus import address_in
from ..codecs.n2k.formats import Gateway
from ..codecs.n2k.ngt1 import Ngt1
from ..records import DROPPED, LINK, OVERLONG, UNANSWERED, UNWANTED

_log = logging.getLogger("keelwatch")
_FIRST_RETRY, _LAST_RETRY = 0.25, 3.0  # s
_NOTHING_USABLE = "open, but nothing usable has come"

Deliver = Callable[[str, str], bool]  # given a topic and a payload: whether it was of any use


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
            failed(_in_words(error))
        heed_cancel()
        lasted = loop.time() - started > _LAST_RETRY
        pause = _FIRST_RETRY if lasted else min(2 * pause, _LAST_RETRY)
        await asyncio.sleep(pause)


def _in_words(error: Exception) -> str:
    if isinstance(error, ConnectionError) and error.errno:
        return os.strerror(error.errno).lower()
    return str(error) or ("silent" if isinstance(error, TimeoutError) else repr(error))


class LinkState:
    """Says in the journal when a link goes down or comes back, but not at every retry."""

    def __init__(self, name: str, changed: Callable[[str], object] = lambda _: None) -> None:
        self._name, self._changed = name, changed
        self._fault: str | None = None
        self._told = ""

    def up(self) -> None:
        if self._fault != "":
            _log.info("%s: working", self._name)
            self._fault = self._told = ""
            self._changed("")

    def down(self, fault: str) -> None:
        if self._fault in (None, "", _NOTHING_USABLE, UNANSWERED):
            if fault != self._told:
                _log.warning("%s: %s; trying again", self._name, fault)
            self._fault = self._told = fault
            self._changed(fault)

    def unanswered(self) -> None:
        """An output is open, but there is no sign yet of anything at its far end."""
        if self._fault != UNANSWERED:
            _log.info("%s: sending; %s", self._name, UNANSWERED)
            self._fault = self._told = UNANSWERED
            self._changed(UNANSWERED)

    def open(self) -> None:
        """Something has come, so any old fault is over. It is not yet working."""
        if self._fault and self._fault != _NOTHING_USABLE:
            self._fault = _NOTHING_USABLE
            self._changed(_NOTHING_USABLE)


class Feed:
    """A transport's way to the watch. Engines talk a lot, so they are left out unless wanted."""

    def __init__(
        self, name: str, deliver: Deliver, mxpgn_reversed: bool = False, engines: bool = False
    ) -> None:
        self._deliver, self.engines = deliver, engines
        self._link = LinkState(name, lambda fault: deliver(LINK, fault))
        self._splitter, self._binary = LineSplitter(), Ngt1()
        self._gateway = Gateway(mxpgn_reversed, engines)
        self._second, self._count = 0.0, 0
        self._heard: Callable[[float], None] = lambda _: None

    async def run(self, receive: Callable[["Feed"], Awaitable[None]], patience: float) -> None:
        """Receive for ever, opening the link anew on any error, and after `patience` of silence."""

        async def attempt() -> None:
            self._splitter, self._binary = LineSplitter(), Ngt1()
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
        """Bytes of a stream, in whichever format."""
        self._tick()
        for packet in self._binary.split(chunk):
            self._pass_all(self._gateway.take(*packet[:3]))
        for line, whole in () if self._binary.heard else self._splitter.split(chunk):
            if not whole:
                self._pass(OVERLONG, line)
            elif (from_bus := self._gateway.read(line)) is None:
                self._pass("", line)
            else:
                self._pass_all(from_bus)

    def frame(self, identifier: int, data: bytes) -> None:
        self._tick()
        self._pass_all(self._gateway.take(*address_in(identifier), data))

    def message(self, topic: str, payload: bytes) -> None:
        self._tick()
        if len(payload) + len(topic) > MESSAGE_BYTES:
            topic, payload = OVERLONG, payload[:80]
        self._pass(topic, payload.decode("utf-8", "replace"))

    def trouble(self, fault: str) -> None:
        """The link is open, but what should answer on it does not."""
        self._link.down(fault)

    def _tick(self) -> None:
        now = asyncio.get_running_loop().time()
        if now - self._second < 1:
            return
        if self._count > RECORDS_PER_SECOND:
            self._deliver(DROPPED, str(self._count - RECORDS_PER_SECOND))
        if unwanted := self._gateway.unwanted:
            self._gateway.unwanted = 0
            self._link.open()
            self._deliver(UNWANTED, str(unwanted))
        self._second, self._count = now, 0
        self._heard(now)

    def _pass_all(self, lines: list[str]) -> None:
        for line in lines:
            self._pass("", line)

    def _pass(self, topic: str, payload: str) -> None:
        # A long message counts for as many lines as it could hold.
        self._count += 1 + len(payload) // 256
        if self._count > RECORDS_PER_SECOND:
            return
        if self._deliver(topic, payload):
            self._link.up()
        else:
            self._link.open()
