"""Gauges that serve Modbus TCP."""

import asyncio
import threading

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from rig.live import free_port


class ModbusGauge:
    def __init__(self):
        self.port, self._loop = free_port(), asyncio.new_event_loop()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()

    def start(self, values=(6100, 0x0000, 0x40C8)):
        async def serve():
            words = SimData(0, values=list(values), datatype=DataType.REGISTERS)
            self._server = ModbusTcpServer(SimDevice(1, [words]), address=("127.0.0.1", self.port))
            await self._server.serve_forever(background=True)

        asyncio.run_coroutine_threadsafe(serve(), self._loop).result(10)

    def set(self, values):
        change = self._server.async_setValues(1, 16, 0, list(values))
        asyncio.run_coroutine_threadsafe(change, self._loop).result(10)

    def close(self):
        asyncio.run_coroutine_threadsafe(self._server.shutdown(), self._loop).result(10)
