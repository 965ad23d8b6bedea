"""The binary stream of an Actisense NGT-1, and of the gateways that imitate it."""

import re
from typing import NamedTuple

START = b"\x10\x02"
SEND_EVERYTHING = bytes.fromhex("10 02 A1 03 11 02 00 49 10 03")
_PACKET = re.compile(rb"\x10\x02((?:[^\x10]|\x10\x10){1,300})\x10\x03")
_LONGEST = 610  # bytes, if every one were doubled
_RECEIVED = 0x93


class Packet(NamedTuple):
    pgn: int
    source: int
    data: bytes
    seconds: float  # since the gateway was switched on


class Ngt1:
    """`heard` is true once a sound packet has come."""

    def __init__(self) -> None:
        self.heard = False
        self._rest = b""

    def split(self, chunk: bytes) -> list[Packet]:
        data, end, packets = self._rest + chunk, 0, []
        for found in _PACKET.finditer(data):
            body, end = found[1].replace(b"\x10\x10", b"\x10"), found.end()
            if sum(body) & 0xFF or len(body) < 4 or body[1] != len(body) - 3:
                continue
            self.heard = True
            if body[0] == _RECEIVED and len(body) > 14 and body[12] == len(body) - 14:
                pgn, clock = (int.from_bytes(part, "little") for part in (body[3:6], body[8:12]))
                packets.append(Packet(pgn, body[7], body[13:-1], clock / 1000))
        self._rest = data[end:][-_LONGEST:]
        return packets
