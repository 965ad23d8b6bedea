"""The searches for ballast that screens ask for: one at a time, and each only once."""

import asyncio
from collections.abc import Awaitable, Callable

from ...ship.quality import Json

_KEPT = 8  # answers, in case one is lost and is asked for again
_PATIENCE = 2.0  # s; after this the page is told to ask again
_BUSY = "Ballast is being found for another screen. Try again in a few seconds."
_REPLACED = "A newer search has taken the place of this one."


class Searches:
    """A screen numbers its searches. A newer one ends its older one, which nobody waits for."""

    def __init__(self) -> None:
        self._tasks: dict[tuple[str, int], asyncio.Task[Json]] = {}

    async def answer(self, screen: str, number: int, search: Callable[[], Awaitable[Json]]) -> Json:
        if (screen, number) not in self._tasks:
            running = {key: task for key, task in self._tasks.items() if not task.done()}
            if any(whose != screen for whose, _ in running):
                return _refused(_BUSY)
            if any(whose == screen and newer > number for whose, newer in self._tasks):
                return _refused(_REPLACED)
            self._tasks = dict(list(self._tasks.items())[1 - _KEPT :])
            self._tasks[screen, number] = asyncio.create_task(_after([*running.values()], search))
        task = self._tasks[screen, number]
        await asyncio.wait([task], timeout=_PATIENCE)
        if not task.done():
            return {"working": True}
        return _refused(_REPLACED) if task.cancelled() else task.result()

    async def close(self) -> None:
        await _end([*self._tasks.values()])


async def _after(older: list[asyncio.Task[Json]], search: Callable[[], Awaitable[Json]]) -> Json:
    await _end(older)
    return await search()


async def _end(tasks: list[asyncio.Task[Json]]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)


def _refused(text: str) -> Json:
    return {"refused": {"text": text, "field": None}}
