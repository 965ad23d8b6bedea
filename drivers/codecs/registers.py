"""Modbus registers, which are recorded as hexadecimal words, and the RTU frames that read them."""

import struct
from collections.abc import Sequence
from math import isfinite

from ...config.links import Register
from .framing import Rejected

_FORMATS = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f"}


def words_as_text(words: Sequence[int]) -> str:
    return " ".join(f"{word:04X}" for word in words)


def raw_value(register: Register, text: str) -> float | None:
    """The number before scaling; None if the device refused, or it is in the fault range."""
    if not text:
        return None
    words = text.split()[:: 1 if register.word_order == "big" else -1]
    try:
        (value,) = struct.unpack(_FORMATS[register.type], bytes.fromhex("".join(words)))
    except (ValueError, struct.error):
        raise Rejected("bad register") from None
    unset = register.type[0] == "u" and register.fault_above is None and set(text) <= set("F ")
    low = register.fault_below is not None and value < register.fault_below
    high = register.fault_above is not None and value > register.fault_above
    return None if unset or low or high or not isfinite(value) else float(value)


def request_for(unit: int, register: Register) -> bytes:
    """An RTU frame that reads it."""
    function = 3 if register.table == "holding" else 4
    body = struct.pack(">BBHH", unit, function, register.address, register.words)
    return body + _crc(body)


def reply_in(heard: bytes, requests: Sequence[bytes]) -> tuple[bytes, bytes] | None:
    """The first whole reply or refusal that suits one of the requests, and what came after it."""
    shapes = {}
    for unit, function, *_, words, _, _ in filter(None, requests):
        shapes[bytes([unit, function, 2 * words])] = 5 + 2 * words
        shapes[bytes([unit, function | 0x80])] = 5
    for at in range(len(heard)):
        size = shapes.get(heard[at : at + 3]) or shapes.get(heard[at : at + 2], 0)
        frame = heard[at : at + size]
        if size and len(frame) == size and _crc(frame[:-2]) == frame[-2:]:
            return frame, heard[at + size :]
    return None


def _crc(body: bytes) -> bytes:
    crc = 0xFFFF
    for byte in body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc.to_bytes(2, "little")
