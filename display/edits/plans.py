"""Plans and seas that are read from files for a form. The one that was judged is entered."""

import asyncio
import json
from collections.abc import Sequence
from pathlib import Path

from ...config.commands import parse_command
from ...config.errors import InputError
from ...config.forecast import SetForecast
from ...config.passage.commands import SetPassage
from ...daemon.forecaster import forecast_sea
from ...daemon.planner import Planner
from ...ship.quality import Json
from ...watch.watch import Watch
from ..forecasts import waiting_forecast

_KEPT = 4
_PATIENCE = 2.0  # s; after this the page is told to ask again


class Reading(Exception):
    """The files are still being read."""


class Plans:
    def __init__(self, planner: Planner, forecasts: Sequence[Path] = ()) -> None:
        self._planner, self._forecasts = planner, forecasts
        self._read: dict[tuple[str, str, str], asyncio.Task[Json | InputError]] = {}

    async def completed(self, command: Json, watch: Watch, edit: str) -> Json:
        """Each edit reads the files anew, but only once for each thing that it asks."""
        parsed = parse_command(command)
        if not isinstance(parsed, SetPassage | SetForecast):
            return command
        if isinstance(parsed, SetPassage) and not parsed.needs_files:
            return command
        key = edit, json.dumps(command), "" if parsed.name else watch.entries.passage.text
        if key not in self._read:
            if reading := [task for task in self._read.values() if not task.done()]:
                await asyncio.wait(reading, timeout=_PATIENCE)
            if self._planner.busy or not all(task.done() for task in self._read.values()):
                raise Reading
            self._read = dict(list(self._read.items())[1 - _KEPT :])
            self._read[key] = asyncio.create_task(self._build(parsed, watch))
        task = self._read[key]
        await asyncio.wait([task], timeout=_PATIENCE)
        if not task.done():
            raise Reading
        if isinstance(result := task.result(), InputError):
            raise InputError.worded(result.place, str(result))
        return result

    async def _build(self, command: SetPassage | SetForecast, watch: Watch) -> Json | InputError:
        try:
            if isinstance(command, SetForecast):
                folders = self._forecasts
                if sent := waiting_forecast(command.name, folders):
                    command, folders = command.model_copy(update={"name": sent.name}), [sent.parent]
                return await forecast_sea(command, watch, folders)
            return await self._planner.completed(command, watch)
        except InputError as error:
            return error
