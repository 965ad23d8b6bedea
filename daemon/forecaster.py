"""Keeps the watch's sea up to date from a forecast file. Another process reads it."""

import asyncio
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import cos, degrees, hypot, pi, remainder
from pathlib import Path

from ..config.commands import SetSeaState
from ..config.errors import InputError, without_folders
from ..config.forecast import ForecastFile, SeaSource
from ..drivers.records import BY_PLANNER
from ..physics.passage.rhumb import Position
from ..ship.quality import Json
from ..watch.roll.forecast import ForecastMonitor
from ..watch.roll.stale_sea import RENEWED_EVERY
from ..watch.watch import Watch
from .child import Child
from .errand import Errand

_READER = Child(
    "keelwatch.daemon.forecast_process",
    patience=120.0,
    place="forecast",
    doing="reading",
    done="read",
    remedy="Try it with keelwatch forecast.",
)
_EVERY, _SOONEST = 900.0, 60.0  # s between readings
_MOVED = 5 / 60  # degrees of arc, so 5 NM


class NoSea(InputError):
    """The file is sound, but has no sea for the ship. Its `problem` stands by itself."""


def job_for(file: ForecastFile, watch: Watch, folders: Sequence[Path]) -> Json:
    """All that reading the sea at the ship needs."""
    if not ForecastMonitor.fits(watch.ship):
        remedy = "Add [motions] to the ship file."
        raise InputError("forecast", "this ship does not use forecasts", remedy)
    evidence = watch.evidence
    if (located := evidence.position.result) is None:
        raise NoSea("forecast", "the ship's position is not known", "Type the sea instead.")
    doubted = [each for each in ("position", "time") if evidence.reasons(each)]
    return {
        "file": file.model_dump(include={*ForecastFile.model_fields}),
        "folders": [str(folder) for folder in folders],
        "point": [*map(degrees, located.position), evidence.clock.utc],
        "doubts": [f"the forecast was read for a {each} that was in doubt" for each in doubted],
    }


async def forecast_sea(file: ForecastFile, watch: Watch, folders: Sequence[Path]) -> Json:
    """The `sea_state` command for the ship's position and time, which needs no file."""
    out = await _READER.answer(json.dumps(job_for(file, watch, folders)).encode())
    try:
        answer = json.loads(out)
    except ValueError:
        raise InputError("forecast", "it could not be read", _READER.remedy) from None
    if "no_sea" in answer:
        raise NoSea("forecast", *answer["no_sea"])
    if "refused" in answer:
        place, problem, words = answer["refused"]
        raise InputError(place, problem, words.partition(f"{problem}.")[2].strip())
    return answer


class Forecaster(Errand):
    def __init__(self, watch: Watch, send: Callable[[Json, str], None]) -> None:
        super().__init__(watch, send)
        self.folders: Sequence[Path] = ()
        self._one_at_a_time = asyncio.Lock()
        self._read_at: tuple[float, Position | None] = watch.time - _EVERY, None
        self._placed_at = watch.time

    async def chosen(self, file: ForecastFile) -> Json:
        async with self._one_at_a_time:
            return await forecast_sea(file, self._watch, self.folders)

    def look(self) -> None:
        """It goes on after a lack, which a new position or file may end."""
        now, located = self._watch.time, self._watch.evidence.position.result
        self._placed_at = now if located else self._placed_at
        source = self._watch.entries.forecast
        if source is None or (self._task and not self._task.done()):
            return
        if not located and now - self._placed_at < _EVERY:  # a short gap is no lack
            return
        (then, there), here = self._read_at, located and located.position
        moved = here and (there is None or _arc(here, there) > _MOVED)
        if now - then >= (_SOONEST if moved else _EVERY):
            self._read_at = now, here
            self._task = asyncio.create_task(self._renew(source))

    async def _renew(self, source: SeaSource) -> None:
        entries = self._watch.entries
        sea = entries.sea or SetSeaState(command="sea_state", height_m=0)
        last = sea.model_dump() | {"forecast": source.model_dump()}
        try:
            new = await self.chosen(source)
        except InputError as error:
            lack = error.problem if isinstance(error, NoSea) else f"{error.place}: {error.problem}"
            new = last | {"forecast": last["forecast"] | {"lack": without_folders(lack)[:500]}}
        if entries.forecast is not source:  # the officer has entered something meanwhile
            return
        old = (entries.age("sea_state") or 0) > RENEWED_EVERY - _EVERY
        if _said(new) != _said(last) or (old and not new["forecast"].get("lack")):
            with suppress(InputError):  # it is logged as refused, and the sea goes on ageing
                self._send(new, BY_PLANNER)


def _said(command: Json) -> Json:
    """All but the time that it was read for."""
    return command | {"forecast": {"lack": ""} | command["forecast"] | {"utc": None}}


def _arc(one: Position, other: Position) -> float:
    """Degrees."""
    return degrees(hypot(one[0] - other[0], remainder(one[1] - other[1], 2 * pi) * cos(one[0])))
