"""Turns a passage's files into a plan. Another process reads them, so the watch never waits."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..config.errors import InputError
from ..config.passage.commands import SetPassage
from ..config.size_limits import MEGABYTE, PLAN_BYTES
from ..ship.quality import Json
from ..ship.results.legs import utc_text
from ..watch.watch import Watch
from .child import Child

_BUILDER = Child(
    "keelwatch.daemon.plan_process",
    patience=120.0,
    place="passage",
    doing="reading",
    done="read",
    remedy="Try it with keelwatch plan, or use fewer charts.",
)


class Planner:
    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.folders = folders
        self.busy = False

    async def completed(self, command: SetPassage, watch: Watch) -> Json:
        """The command with a whole plan, which needs no file."""
        if self.busy:
            raise InputError("passage", "another is being loaded", "Wait for it, and try again.")
        fairway = None if command.name else watch.entries.passage.need()
        job = job_for(command, watch, self.folders or [Path("passages")])
        self.busy = True
        try:
            plan = await _build(job)
        finally:
            self.busy = False
        if fairway and fairway is not watch.entries.passage.fairway:
            raise InputError("tide", "the passage was changed meanwhile", "Give the tide again.")
        return with_plan(command, plan)


def job_for(command: SetPassage, watch: Watch, folders: Sequence[Path]) -> Json:
    """All that building its plan needs."""
    return {
        "command": command.model_dump(exclude_unset=True),
        "folders": [str(folder) for folder in folders],
        "ship": watch.ship.file.ship.model_dump(exclude_unset=True),
        "plan": None if command.name else watch.entries.passage.need().text,
        "now": utc_text(watch.evidence.clock.utc),
    }


def with_plan(command: SetPassage, plan: Json) -> Json:
    weather = {} if command.weather_m is None else {"weather_m": command.weather_m}
    return {"command": "passage", "plan": plan} | weather


async def _build(job: Json) -> Json:
    out = await _BUILDER.answer(json.dumps(job).encode())
    if len(out) > PLAN_BYTES:
        problem = f"its plan is over the limit of {PLAN_BYTES // MEGABYTE} MB"
        raise InputError("passage", problem, "Split the route.")
    answer = json.loads(out)
    if "refused" in answer:
        raise InputError.worded(*answer["refused"])
    return answer
