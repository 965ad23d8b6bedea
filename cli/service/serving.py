"""What a command needs in order to serve the display until it is stopped."""

import asyncio
import signal
import socket
from contextlib import suppress

from ...config.errors import InputError
from ...config.service import split_address


def stop_on_signals() -> asyncio.Event:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        with suppress(NotImplementedError):  # there, Ctrl-C still ends it
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    return stop


def free_address(wanted: str | None) -> str:
    """The address asked for; or the usual one, or any port if that is taken."""
    try:
        host, port = split_address(wanted or "127.0.0.1:8470")
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (ValueError, OSError) as error:
        if wanted:
            raise InputError("--listen", str(error).rstrip("."), "Choose another.") from None
        return "127.0.0.1:0"
    return wanted or "127.0.0.1:8470"
