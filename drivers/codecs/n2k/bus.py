"""From frames and messages in any form to the one form that is logged: a PCDIN sentence."""

from ..framing import Rejected, sentence
from .messages import ENGINE_DYNAMIC, ENGINE_READERS, GNSS_POSITION, READERS

_FAST_PACKETS = (GNSS_POSITION, ENGINE_DYNAMIC)


def address_in(identifier: int) -> tuple[int, int]:
    """The PGN and the source of a CAN frame. A PGN that has a destination loses it."""
    pgn = identifier >> 8 & 0x3FFFF
    return pgn if pgn & 0xFF00 >= 0xF000 else pgn & 0x3FF00, identifier & 0xFF


def message_in(fields: list[str]) -> tuple[int, int, bytes]:
    """The PGN, the source and the bytes in a PCDIN sentence's fields."""
    try:
        pgn, source, data = int(fields[1], 16), int(fields[3], 16), bytes.fromhex(fields[4])
    except (ValueError, IndexError):
        raise Rejected("not an NMEA 2000 message") from None
    if not 0 <= source < 256 or (pgn in READERS and len(data) < READERS[pgn][0]):
        raise Rejected("cut short or garbled")
    return pgn, source, data


class Bus:
    """Joins fast packets, and leaves out what is not read. `unwanted` counts what gave no line."""

    def __init__(self, engines: bool = True) -> None:
        self._wanted = READERS.keys() - (() if engines else ENGINE_READERS)
        self.unwanted = 0
        self._begun: dict[tuple[int, int], tuple[int, int, bytes]] = {}

    def take(self, pgn: int, source: int, data: bytes) -> list[str]:
        """A frame, or a whole message: one that takes several frames is longer than any frame."""
        whole = data if pgn in self._wanted else None
        if whole is not None and pgn in _FAST_PACKETS and len(data) <= 8:
            whole = self._joined((pgn, source & 0xFF), data)
        if whole is None:
            self.unwanted += 1
            return []
        return [sentence(f"PCDIN,{pgn:06X},00000000,{source:02X},{whole.hex().upper()}")]

    def _joined(self, sender: tuple[int, int], frame: bytes) -> bytes | None:
        """A frame starts with its packet's sequence and its own number. A gap drops the packet."""
        due, length, data = self._begun.pop(sender, (-1, 0, b""))
        if len(frame) > 1 and frame[0] & 31 == 0:
            length, data = frame[1], frame[2:]
        elif frame and frame[0] == due:
            data += frame[1:]
        else:
            return None
        if len(data) >= length:
            return data[:length]
        if len(frame) == 8:
            self._begun[sender] = frame[0] + 1, length, data
        return None
