"""Find a serial port's baud rate, by trying the usual ones until something can be read."""

import re
from collections.abc import AsyncIterator, Callable

from ..codecs.n2k.ngt1 import Ngt1

RATES = (4800, 38400, 9600, 115200, 19200, 57600, 230400, 460800)
_GARBAGE = 200  # bytes; more than two sentences
_LEGIBLE = re.compile(rb"[$!][A-Z0-9]{4,6},[ -~]*(?:\*[0-9A-Fa-f]{2}|[\r\n])|[ -~]{20,}[\r\n]")


async def find_baud(
    data: AsyncIterator[bytes], set_rate: Callable[[int], None]
) -> tuple[int, bytes] | None:
    """The rate, and what was heard at it. A silent port tells nothing, and is simply waited for.

    The port starts at the first of `RATES`.
    """
    heard, tries = b"", 0
    async for chunk in data:
        heard += chunk
        if (found := _LEGIBLE.search(heard)) or Ngt1().split(heard):
            return RATES[tries % len(RATES)], heard[found.start() if found else 0 :]
        if len(heard) > _GARBAGE:
            heard, tries = b"", tries + 1
            set_rate(RATES[tries % len(RATES)])
    return None
