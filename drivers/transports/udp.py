"""UDP, plain or with IEC 61162-450 framing."""

import asyncio
import socket
from collections.abc import AsyncIterator

from ...config.links import UdpInput
from ..codecs.framing import DATAGRAM_HEADER
from .feed import Feed


def bound_socket(host: str, port: int, group: str | None = None) -> socket.socket:
    """With a multicast group, `host` is the address of the interface to join it on."""
    sock = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sock.setblocking(False)
        if group:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            membership = socket.inet_aton(group) + socket.inet_aton(host)
            sock.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        sock.bind((group or host, port))
    except OSError:
        sock.close()
        raise
    return sock


async def datagrams(sock: socket.socket) -> AsyncIterator[bytes]:
    """Each datagram's lines, with a line end even where the sender left it out."""
    while True:
        datagram = await asyncio.get_running_loop().sock_recv(sock, 65_536)
        yield datagram.removeprefix(DATAGRAM_HEADER) + b"\n"
        await asyncio.sleep(0)  # a flood would otherwise never give way


async def receive(link: UdpInput, feed: Feed) -> None:
    with bound_socket(link.host, link.port, link.group) as sock:
        async for datagram in datagrams(sock):
            feed.data(datagram)
