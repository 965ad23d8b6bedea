"""Modbus RTU: many units on one port, and no reply ever taken for another request's.

A reply names its unit but not its register. So a unit that has not answered is asked for nothing
else until it has, or until it plainly will not. The other units are polled meanwhile.
"""

import asyncio
import os
import struct
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

from ...config.links import ModbusInput, Register, SerialLink
from ..codecs.registers import reply_in, request_for, words_as_text
from .feed import Feed
from .streams import chunks, open_stream

_LATE = 3  # timeouts, after which a request is sent again
_LONGEST_WAIT = 20.0  # s for the replies that a unit still owes


@dataclass
class _Unit:
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    request: bytes = b""
    replies: asyncio.Queue[bytes] = field(default_factory=asyncio.Queue)


class _Line:
    def __init__(self, link: ModbusInput) -> None:
        settings = link.model_dump(include={"port", "baud", "parity", "data_bits", "stop_bits"})
        self._link = SerialLink(kind="serial", **settings)
        self._silence = max(3.5 * 11 / link.baud, 0.00175)  # s between frames
        self._units: dict[int, _Unit] = {}
        self._turn, self._opened = asyncio.Lock(), asyncio.Event()
        self._write: Callable[[bytes], None] = lambda _: None
        self._busy_until = 0.0
        self.users = 0
        self.reading = asyncio.create_task(self._read())

    async def _read(self) -> None:
        async with open_stream(self._link) as (reader, writer):
            self._write, heard = writer.write, b""
            self._opened.set()
            async for chunk in chunks(reader):
                self._busy_until = asyncio.get_running_loop().time() + self._silence
                heard = heard[-64:] + chunk
                while found := reply_in(heard, [u.request for u in self._units.values()]):
                    reply, heard = found
                    self._units[reply[0]].replies.put_nowait(reply)

    async def ask(self, link: ModbusInput, register: Register, feed: Feed) -> None:
        await self._opened.wait()
        unit, timeout = self._units.setdefault(link.device_id, _Unit()), link.reply_timeout_s
        async with unit.turn:
            unit.request, unit.replies = request_for(link.device_id, register), asyncio.Queue()
            clock = asyncio.get_running_loop().time
            began, owed, reply = clock(), 0, None
            while reply is None:
                async with self._turn:
                    await self._send(unit.request)
                    owed, reply = owed + 1, await _within(timeout, unit.replies)
                if (reply := reply or await _within((_LATE - 1) * timeout, unit.replies)) is None:
                    feed.trouble(f"unit {link.device_id} does not answer")
            words = struct.unpack(f">{register.words}H", reply[3:-2]) if reply[1] < 128 else ()
            feed.message(register.label, words_as_text(words).encode())
            # This may have answered the first request, and the others be as long in coming.
            patience = min(clock() - began + timeout, _LONGEST_WAIT + _LATE * timeout)
            for _ in range(owed - 1):
                if await _within(patience, unit.replies) is None:
                    break
            unit.request = b""

    async def _send(self, request: bytes) -> None:
        clock = asyncio.get_running_loop().time
        while (wait := self._busy_until - clock()) > 0:
            await asyncio.sleep(wait)
        self._write(request)


async def _within(seconds: float, replies: asyncio.Queue[bytes]) -> bytes | None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            return await replies.get()
    return None


_lines: dict[str, _Line] = {}


@asynccontextmanager
async def _shared_line(link: ModbusInput) -> AsyncIterator[_Line]:
    port = os.path.realpath(str(link.port))
    if port not in _lines or _lines[port].reading.done():
        _lines[port] = _Line(link)
    line = _lines[port]
    line.users += 1
    try:
        yield line
    finally:
        line.users -= 1
        if not line.users:
            line.reading.cancel()
            await asyncio.wait([line.reading])


async def receive(link: ModbusInput, feed: Feed) -> None:
    async def poll(line: _Line) -> None:
        while True:
            for register in link.registers:
                await line.ask(link, register, feed)
            await asyncio.sleep(link.interval_s)

    async with _shared_line(link) as line, asyncio.TaskGroup() as group:
        polling = group.create_task(poll(line))
        await asyncio.shield(line.reading)
        polling.cancel()
