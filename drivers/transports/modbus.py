"""Poll Modbus registers over TCP, where each reply carries its request's number."""

import asyncio
import logging

from pymodbus.client import AsyncModbusTcpClient

from ...config.links import ModbusInput
from ..codecs.registers import words_as_text
from .feed import Feed, heed_cancel

# Failures reach the journal through LinkState; the library would repeat them at every poll.
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


async def receive(link: ModbusInput, feed: Feed) -> None:
    client = AsyncModbusTcpClient(
        link.host or "",
        port=int(link.port),
        timeout=link.reply_timeout_s,
        retries=1,
        reconnect_delay=0,
    )
    try:
        if not await client.connect():
            raise ConnectionError("the device cannot be reached")
        reads = {"holding": client.read_holding_registers, "input": client.read_input_registers}
        while True:
            for register in link.registers:
                read = reads[register.table]
                reply = await read(register.address, count=register.words, device_id=link.device_id)
                heed_cancel()
                text = "" if reply.isError() else words_as_text(reply.registers)
                feed.message(register.label, text.encode())
            await asyncio.sleep(link.interval_s)
    finally:
        client.close()
