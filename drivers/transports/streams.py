"""Serial ports and TCP connections."""

import asyncio
import errno
import json
import re
import socket
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, nullcontext

from ...config.links import SerialInput, SerialLink, TcpInput, TcpLink
from ..codecs import signalk
from ..codecs.n2k.ngt1 import SEND_EVERYTHING
from .baud import find_baud
from .feed import Feed

Stream = tuple[asyncio.StreamReader, asyncio.StreamWriter]
_CONNECT_TIMEOUT = 5.0
_WAKE = {"ngt1": SEND_EVERYTHING, "ikonvert": b"$PDGY,N2NET_INIT,ALL\r\n"}
_HELLO = re.compile(rb'\{[^\n]*"self" *: *"')
_SERIAL_FAULTS = {
    errno.ENOENT: "there is no such port",
    errno.EAGAIN: "another program, such as the service, has the port",
    errno.EBUSY: "another program has the port",
    errno.EACCES: "this user may not open the port; add it to the group dialout",
    errno.EPERM: "the service is not permitted this device; restart it, or add a DeviceAllow",
}


@asynccontextmanager
async def open_stream(link: SerialLink | TcpLink) -> AsyncIterator[Stream]:
    """Raises ConnectionError in words fit for the bridge."""
    with _port_faults() if isinstance(link, SerialLink) else nullcontext():
        reader, writer = await _connect(link)
        try:
            yield reader, writer
        finally:
            if not writer.is_closing():
                writer.transport.abort()


@contextmanager
def _port_faults() -> Iterator[None]:
    from serial import SerialException  # only here, since it needs termios

    try:
        yield
    except SerialException as error:
        plain = _SERIAL_FAULTS.get(error.errno or 0, "the port has gone, or has failed")
        raise ConnectionError(plain) from error


async def _connect(link: SerialLink | TcpLink) -> Stream:
    if isinstance(link, SerialLink):
        from serial_asyncio_fast import open_serial_connection

        # Exclusively, or a second reader would take every other byte.
        reader, writer = await open_serial_connection(
            url=link.port,
            baudrate=link.baud,
            bytesize=link.data_bits,
            parity=link.parity,
            stopbits=link.stop_bits,
            exclusive=True,
        )
    else:
        async with asyncio.timeout(_CONNECT_TIMEOUT):
            reader, writer = await asyncio.open_connection(link.host, link.port)
        writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    return reader, writer


async def chunks(reader: asyncio.StreamReader) -> AsyncIterator[bytes]:
    while chunk := await reader.read(4096):
        yield chunk
        await asyncio.sleep(0)  # a flood would otherwise never give way


async def receive(link: SerialInput | TcpInput, feed: Feed) -> None:
    async with open_stream(link) as (reader, writer):
        if link.gateway:
            writer.write(_WAKE[link.gateway])
        opening = b"" if isinstance(link, TcpInput) else None
        async for chunk in chunks(reader):
            # A Signal K server sends nothing after its hello until it is asked.
            if opening is not None and b"\n" in (opening := (opening + chunk)[:4096]):
                if _HELLO.match(opening):
                    asked = signalk.subscription_for(link, feed.engines)
                    writer.write(f"{json.dumps(asked)}\r\n".encode())
                opening = None
            feed.data(chunk)


async def receive_at_any_baud(link: SerialInput, found: Callable[[int], None], feed: Feed) -> None:
    async with open_stream(link) as (reader, writer):
        port, data = writer.get_extra_info("serial"), chunks(reader)

        def set_rate(baud: int) -> None:
            port.baudrate = baud
            port.reset_input_buffer()

        if result := await find_baud(data, set_rate):
            found(result[0])
            feed.data(result[1])
        async for chunk in data:
            feed.data(chunk)
