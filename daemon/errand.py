"""Something that the service does for the watch by itself, in the background."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..ship.quality import Json
from ..watch.watch import Watch


class Errand(ABC):
    """One at a time. `send` gives the watch a command, and logs it."""

    def __init__(self, watch: Watch, send: Callable[[Json, str], None]) -> None:
        self._watch, self._send = watch, send
        self._task: asyncio.Task[None] | None = None

    @abstractmethod
    def look(self) -> None:
        """Called at each tick, to start the task if it is wanted."""

    async def caught_up(self) -> None:
        """For a simulation, whose time need not pass meanwhile."""
        self.look()
        if self._task and not self._task.done():
            await asyncio.wait([self._task])

    async def close(self) -> None:
        if self._task and self._task.cancel():
            await asyncio.wait([self._task])
