"""Modbus registers, which are recorded as hexadecimal words."""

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
    low = register.fault_below is not None and value < register.fault_below
    high = register.fault_above is not None and value > register.fault_above
    return None if low or high or not isfinite(value) else float(value)
