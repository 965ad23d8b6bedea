"""A Signal K server's stream."""

import asyncio
import json
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import aiohttp

from ...config.links import SignalKInput, SignalKLink
from ...config.size_limits import MESSAGE_BYTES
from ...config.text import read_secret
from ..codecs import signalk
from .feed import Feed
from .tls import tls_context

_HEARTBEAT, _CONNECT_TIMEOUT, _FIRST_READING = 10.0, 5.0, 5.0  # s

Stream = aiohttp.ClientWebSocketResponse


def credentials(link: SignalKLink, folder: Path) -> tuple[str | None, ssl.SSLContext | None]:
    token = read_secret(folder / link.token_file) if link.token_file else link.token
    return token, tls_context(folder, link.ca_file) if link.tls or link.ca_file else None


@asynccontextmanager
async def connected(link: SignalKLink, folder: Path) -> AsyncIterator[Stream]:
    """Raises ConnectionError in words fit for the bridge."""
    token, tls = credentials(link, folder)
    host = f"[{link.host}]" if ":" in link.host else link.host
    url = f"{'wss' if tls else 'ws'}://{host}:{link.port}/signalk/v1/stream"
    async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(_CONNECT_TIMEOUT)) as session:
        try:
            stream = await session.ws_connect(
                f"{url}?subscribe=none&sendCachedValues=false",
                headers={"Authorization": f"Bearer {token}"} if token else None,
                ssl=tls or True,
                heartbeat=_HEARTBEAT,
                max_msg_size=16 * MESSAGE_BYTES,
            )
        except aiohttp.WSServerHandshakeError as error:
            problem = "this is not a Signal K server's stream"
            if error.status in (401, 403):
                problem = "the server refuses the token" if token else "the server wants a token"
            raise ConnectionError(problem) from None
        except aiohttp.ClientConnectorError as error:
            raise ConnectionError(f"the server cannot be reached ({error.os_error})") from None
        yield stream


async def texts(stream: Stream) -> AsyncIterator[str]:
    async for message in stream:
        if message.type is aiohttp.WSMsgType.TEXT:
            yield message.data


async def receive(link: SignalKInput, folder: Path, feed: Feed) -> None:
    async with connected(link, folder) as stream:
        await stream.send_str(json.dumps(signalk.subscription_for(link, feed.engines)))
        why = "the server sends no readings"
        if not (link.token or link.token_file):
            why += "; it may want a token"
        silence = asyncio.get_running_loop().call_later(_FIRST_READING, feed.trouble, why)
        try:
            async for text in texts(stream):
                if '"updates"' in text:
                    silence.cancel()
                feed.message("", text.encode())
        finally:
            silence.cancel()
