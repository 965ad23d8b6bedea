"""Tell systemd that the service is ready, and that the watch is still completing its cycles."""

import os
import socket
from contextlib import suppress

from ..service import Frame


def notify(message: str) -> None:
    address = os.environ.get("NOTIFY_SOCKET")
    if address:
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sock:
            sock.setblocking(False)
            sock.sendto(message.encode(), "\0" + address[1:] if address[0] == "@" else address)


class Watchdog:
    def __init__(self) -> None:
        self._ready = False

    def __call__(self, frame: Frame) -> None:
        if not self._ready:
            self._ready = True
            notify("READY=1")
        if frame.rows:
            notify(f"WATCHDOG=1\nSTATUS=On watch; {len(frame.alerts)} alerts listed")
