"""An NMEA 2000 bus through SocketCAN, or any adapter that python-can knows. Nothing is sent."""

import asyncio
import logging

import can

from ...config.links import CanInput
from .feed import Feed

_BITRATE = 250_000
_PAUSE, _BURST = 0.02, 500  # s between visits to the adapter's queue, and frames at each

# Failures reach the journal through LinkState; the library would repeat them at every retry.
logging.getLogger("can").setLevel(logging.CRITICAL)


async def receive(link: CanInput, feed: Feed) -> None:
    bus = await asyncio.to_thread(
        can.Bus, link.channel, link.interface, ignore_config=True, bitrate=_BITRATE
    )
    with bus:
        while True:
            for identifier, data in await asyncio.to_thread(_waiting_frames, bus):
                feed.frame(identifier, data)
            await asyncio.sleep(_PAUSE)


def _waiting_frames(bus: can.BusABC) -> list[tuple[int, bytes]]:
    frames = []
    for _ in range(_BURST):
        if (frame := bus.recv(0)) is None:
            break
        if frame.is_extended_id and not (frame.is_error_frame or frame.is_remote_frame):
            frames.append((frame.arbitration_id, bytes(frame.data)))
    return frames
