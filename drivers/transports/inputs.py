"""The transport for each kind of input."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ...config import links
from ...config.errors import InputError
from ...config.settings import nearest
from . import rtu, streams, udp
from .feed import Feed

Receiver = Callable[[Feed], Awaitable[None]]


def receiver(link: links.LiveInput, folder: Path) -> Receiver:
    """Raises InputError now for what could never work, rather than retrying it for ever."""
    match link:
        case links.MqttInput():
            from . import mqtt

            mqtt.credentials(link, folder)
            return partial(mqtt.receive, link, folder)
        case links.SignalKInput():
            from . import websocket

            websocket.credentials(link, folder)
            return partial(websocket.receive, link, folder)
        case links.ModbusInput(host=None):
            return partial(rtu.receive, link)
        case links.ModbusInput():
            with _extra(link, "modbus", "Modbus TCP needs pymodbus"):
                from . import modbus
            return partial(modbus.receive, link)
        case links.CanInput():
            with _extra(link, "can", "a CAN adapter needs python-can"):
                from can import VALID_INTERFACES

                from . import can
            if link.interface not in VALID_INTERFACES:
                remedy = nearest(link.interface, sorted(VALID_INTERFACES))
                raise InputError(link.channel, f"there is no interface {link.interface!r}", remedy)
            return partial(can.receive, link)
        case links.UdpInput():
            return partial(udp.receive, link)
        case _:
            return partial(streams.receive, link)


@contextmanager
def _extra(link: links.LiveInput, name: str, problem: str) -> Iterator[None]:
    try:
        yield
    except ImportError:
        remedy = f'Install Keelwatch with its {name} extra: pip install ".[{name}]".'
        raise InputError(links.address_of(link), problem, remedy) from None
