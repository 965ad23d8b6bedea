"""The transport for each kind of input."""

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from ...config.errors import InputError
from ...config.links import ModbusInput, MqttInput, SerialInput, TcpInput, UdpInput, address_of
from . import streams, udp
from .feed import Feed

Receiver = Callable[[Feed], Awaitable[None]]


def receiver(
    link: SerialInput | TcpInput | UdpInput | MqttInput | ModbusInput, folder: Path
) -> Receiver:
    """Raises InputError now for what could never work, rather than retrying it for ever."""
    if isinstance(link, MqttInput):
        from . import mqtt

        mqtt.credentials(link, folder)
        return partial(mqtt.receive, link, folder)
    if isinstance(link, ModbusInput):
        try:
            from . import modbus
        except ImportError:
            remedy = 'Install Keelwatch with its modbus extra: pip install ".[modbus]".'
            raise InputError(address_of(link), "Modbus needs pymodbus", remedy) from None
        return partial(modbus.receive, link)
    if isinstance(link, UdpInput):
        return partial(udp.receive, link)
    return partial(streams.receive, link)
