"""Keeps a dock's watch supplied with a lift plan. Another process makes it, so nothing waits."""

import asyncio
import json
from collections.abc import Callable
from contextlib import suppress

from ..config.errors import InputError
from ..drivers.records import BY_PLANNER
from ..ship.quality import Json
from ..ship.stored import as_stored
from ..watch.dock.lift_plan import LiftPlanMonitor, has_tanks
from ..watch.watch import Watch
from .child import Child
from .errand import Errand

_PLANNER = Child(
    "keelwatch.daemon.lift_process",
    patience=120.0,
    place="lift plan",
    doing="making",
    done="made",
    remedy="Try it with keelwatch lift-plan.",
)
_AGAIN_AFTER = 60.0  # s, if the process failed


def wanted_job(watch: Watch) -> Json | None:
    """What a plan is to be made for; None while the watch has the one that it needs."""
    return watch.lineup.find(LiftPlanMonitor).job() if has_tanks(watch.ship) else None


class LiftPlanner(Errand):
    def __init__(self, watch: Watch, send: Callable[[Json, str], None]) -> None:
        super().__init__(watch, send)
        self._ship = b""
        self._failed: tuple[int, float] | None = None  # the basis, and when

    def look(self) -> None:
        """One plan is made at a time; if it comes too late, it is not used."""
        if self._task and not self._task.done():
            return
        job, now = wanted_job(self._watch), asyncio.get_running_loop().time()
        if job is None:
            return
        if not (self._failed and self._failed[0] == job["basis"] and now < self._failed[1]):
            self._task = asyncio.create_task(self._make(job))

    async def _make(self, job: Json) -> None:
        head = {"command": "lift_plan", "basis": job["basis"], "kept_m3": job["kept_m3"]}
        try:
            self._ship = self._ship or await asyncio.to_thread(self._packed_ship)
            answer = await _PLANNER.answer(json.dumps(job).encode() + b"\n" + self._ship)
            self._send(json.loads(answer), BY_PLANNER)
        except (InputError, ValueError) as error:
            told = self._failed is not None and self._failed[0] == job["basis"]
            self._failed = job["basis"], asyncio.get_running_loop().time() + _AGAIN_AFTER
            why = error.problem if isinstance(error, InputError) else "its answer cannot be read"
            if not told:
                with suppress(InputError):  # it is logged as refused, and the watch still has none
                    self._send(head | {"fault": why, "retry": True}, BY_PLANNER)

    def _packed_ship(self) -> bytes:
        settings, tables = as_stored(self._watch.ship)
        return settings.encode() + b"\n" + (tables or b"")
