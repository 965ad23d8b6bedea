"""UDP, plain or with IEC 61162-450 framing."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import suppress

from ...config.links import UdpInput
from ..codecs.datagrams import Joiner
from .feed import Feed

_REST_OF_A_LINE, _GATHER = 0.7, 0.008  # s
_MOST_SENDERS, _BURST = 16, 16
_LARGEST = 65_536  # bytes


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


def sending_socket(family: int, interface: str | None) -> socket.socket:
    """For any address: one host, a broadcast or a multicast group."""
    sock = socket.socket(family, socket.SOCK_DGRAM)
    try:
        sock.setblocking(False)
        if family == socket.AF_INET:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        if interface:
            sock.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(interface))
    except OSError:
        sock.close()
        raise
    return sock


async def datagrams(sock: socket.socket) -> AsyncIterator[bytes]:
    """Whole lines. Senders are kept apart, so that one's start never gets another's end."""
    loop, senders = asyncio.get_running_loop(), dict[object, Joiner]()
    while True:
        holding = any(joiner.held for joiner in senders.values())
        try:
            async with asyncio.timeout(_REST_OF_A_LINE if holding else None):
                received = [await loop.sock_recvfrom(sock, _LARGEST)]
        except TimeoutError:
            yield b"".join(joiner.release() for joiner in senders.values())
            continue
        with suppress(BlockingIOError):
            while len(received) < _BURST:
                received.append(sock.recvfrom(_LARGEST))
        for datagram, address in received:
            # A script may open a new socket for each datagram, so the oldest sender makes room.
            if address not in senders and len(senders) >= _MOST_SENDERS:
                yield senders.pop(next(iter(senders))).release()
            joiner = senders[address] = senders.pop(address, None) or Joiner()
            yield joiner.take(datagram)
        # Waking costs more than reading, so a few are left to gather. A flood must give way too.
        await asyncio.sleep(_GATHER if len(received) < _BURST else 0)


async def receive(link: UdpInput, feed: Feed) -> None:
    with bound_socket(link.host, link.port, link.group) as sock:
        async for datagram in datagrams(sock):
            feed.data(datagram)
