"""Play a simulation against the real clock."""

import asyncio
from collections.abc import AsyncIterator, Iterable

from .talker import Timed
from .vessel import Truth

_SHORTEST_WAIT = 0.02  # s
_LONGEST_DEBT = 1.0  # s; further behind than this, the simulation slips rather than rushes


async def paced(
    seconds: Iterable[tuple[Truth, list[Timed]]], rate: float = 1.0, by_legs: bool = False
) -> AsyncIterator[tuple[float, Truth, str | None]]:
    """Each second's start, with None, and then its sentences, each when it is due.

    `by_legs` multiplies the rate by each leg's own pace.
    """
    loop, last = asyncio.get_running_loop(), 0.0
    due = loop.time()
    for truth, sentences in seconds:
        await asyncio.sleep(0)
        for time, line in [(float(truth.time), None), *sentences]:
            due += (time - last) / (rate * (truth.leg.pace if by_legs else 1.0))
            due, last = max(due, loop.time() - _LONGEST_DEBT), time
            if due - loop.time() > _SHORTEST_WAIT:
                await asyncio.sleep(due - loop.time())
            yield time, truth, line
