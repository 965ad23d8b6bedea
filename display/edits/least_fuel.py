"""Speeds for least fuel. A child process finds them, and they are tried like any other entry."""

import asyncio
import json
import pickle
from dataclasses import replace

from ...config.errors import InputError
from ...daemon.child import Child
from ...drivers.codecs.timestamps import iso, minute, parse_iso
from ...ship.passage.least_fuel import Proposal, Wanted, margins_of, refuse_unsound
from ...ship.passage.planning import Planning
from ...ship.quality import Json, figure
from ...watch.passage.passage import PassageMonitor
from ...watch.watch import Watch
from ..passage import PassageHandlers, timing, waves_for_plan
from .form import Field, Form, Revision, Values
from .passage import PassageForm, zoned
from .plans import Reading

_FINDER = Child(
    "keelwatch.daemon.speeds_process",
    patience=120.0,
    place="passage",
    doing="planning",
    done="planned",
    remedy="Try again, or use keelwatch plan with the arrival time.",
)
_KEPT = 8
_PATIENCE = 2.0  # s; after this the page is told to ask again
_RANGES = {"min_speed_kn": (0.5, 80), "max_speed_kn": (0.5, 80), "margin_minutes": (0, 360)}
_LATE = 300.0  # s


class LeastFuelForm(PassageForm):
    """`found` is the child's answer, once there is one."""

    title = "Speeds for least fuel"
    hint = "Only the way ahead is changed. Speed limits, stays and the tidal windows are kept."
    fields = (
        Field("arrive_by", "Arrive by, UTC", "text", "2026-01-15 18:00"),
        Field("min_speed_kn", "Least speed, kn", example="4"),
        Field("max_speed_kn", "Greatest speed, kn", example="service speed"),
        Field("margin_minutes", "Margin in each window, minutes", example="15"),
    )
    found: Json | None = None

    def revision(self) -> Revision:
        return super().revision() | self.legs()

    def commands(self) -> list[Json]:
        """None until the speeds are found; but what is wrong is refused while it is typed."""
        if self.typed():
            self.wanted()
        if not self.found:
            return []
        if "proposal" not in self.found:
            raise InputError("arrive_by", _not_met(self.found))
        plan, found = self.entries.passage.need().plan, self.found["proposal"]
        legs = {int(number): changes for number, changes in found["legs"].items()}
        leaves = found["departure"] if found["delay"] else plan.departure
        new = Proposal(leaves, found["delay"], legs, {}).applied_to(plan)
        return [{"command": "passage", "plan": json.loads(new.text())}]

    def wanted(self) -> Wanted:
        typed: Values = self.typed()
        plan, ship = self.entries.passage.need().plan, self.watch.ship
        if not (moment := zoned(typed, "arrive_by")):
            raise InputError("arrive_by", "a value is needed")
        for key, (least, most) in _RANGES.items():
            if typed.get(key) is not None and not least <= typed[key] <= most:
                raise InputError(key, f"it must be from {least:g} to {most:g}")
        speeds = typed.get("min_speed_kn"), typed.get("max_speed_kn")
        margins = margins_of(ship, typed.get("margin_minutes"), None)
        wanted = Wanted(parse_iso(moment), margins, {}, *speeds)
        try:
            refuse_unsound(wanted, plan, self.watch.evidence.clock.utc, ship)
        except InputError as error:
            place, words = (text.replace("`", "") for text in (error.place, str(error)))
            raise InputError.worded(place, words) from None
        return wanted

    def job(self) -> bytes:
        """What `SpeedSearch` is made from."""
        watch, fairway = self.watch, self.entries.passage.need()
        if not (sailing := watch.lineup.find(PassageMonitor).sailing()):
            raise InputError("passage", "the ship's draft is not known", "Enter the loading.")
        departure, now = timing(watch, fairway)[0], watch.evidence.clock.utc
        has_left = watch.evidence.way.under_way or departure < now - 1
        begun = max(now - departure, 0.0) if has_left else None
        keel, sea = waves_for_plan(watch)
        planning = Planning(fairway, replace(sailing, keel=keel), sea)
        job = watch.ship, planning, departure, self.wanted(), begun
        return pickle.dumps(job, pickle.HIGHEST_PROTOCOL)

    def check(self, after: Form) -> None:
        """Its fields are not an entry, and have no values afterwards."""

    def cautions(self, after: Watch) -> list[str]:
        """The ship may have moved on since the speeds were found."""
        found, arrival = self.found or {}, PassageHandlers(lambda: after).plan()()["arrival"]
        late = parse_iso(arrival) > self.wanted().arrive_by + _LATE
        stale = "at these speeds the ship would now be late. Close this form, and ask again"
        return [*[stale] * late, _saving(found["saving"]), *found["remarks"]]

    def more(self) -> Json:
        return {"doing": "The speeds are being found. The watch goes on meanwhile."}


class SpeedSearches:
    """One at a time. An edit keeps the speeds that it was shown, until it or the plan changes."""

    def __init__(self) -> None:
        self._tasks: dict[tuple[str, str, str], asyncio.Task[Json | InputError]] = {}

    async def commands(self, form: LeastFuelForm, edit: str) -> list[Json]:
        if not form.typed():
            return []
        key = edit, json.dumps(form.typed()), form.entries.passage.text
        if key not in self._tasks:
            await self._make_way(edit)
        if key not in self._tasks:
            self._tasks = dict(list(self._tasks.items())[1 - _KEPT :])
            self._tasks[key] = asyncio.create_task(_found(form.job()))
        task = self._tasks[key]
        await asyncio.wait([task], timeout=_PATIENCE)
        if not task.done() or task.cancelled():
            raise Reading
        if isinstance(found := task.result(), InputError):
            raise InputError.worded(found.place, str(found))
        form.found = found
        return await asyncio.to_thread(form.commands)

    async def close(self) -> None:
        for task in self._tasks.values():
            task.cancel()
        await asyncio.gather(*self._tasks.values(), return_exceptions=True)

    async def _make_way(self, edit: str) -> None:
        """The edit's own older search is ended, and another's is waited for."""
        for key, task in list(self._tasks.items()):
            if key[0] == edit and task.cancel():
                del self._tasks[key]
                await asyncio.wait([task])
        if running := [task for task in self._tasks.values() if not task.done()]:
            await asyncio.wait(running, timeout=_PATIENCE)
        if not all(task.done() for task in self._tasks.values()):
            raise Reading


async def _found(job: bytes) -> Json | InputError:
    try:
        return json.loads(await _FINDER.answer(job))
    except InputError as error:
        return error


def _not_met(found: Json) -> str:
    earliest = found["earliest"]
    said = f"The earliest arrival is {minute(iso(earliest))} UTC. " if earliest else ""
    return f"it cannot be met. {said}What stops it: {'; '.join(_some(found['obstacles']))}"


def _some(obstacles: list[str]) -> list[str]:
    """The last ones say what to do."""
    return obstacles if len(obstacles) <= 6 else obstacles[:3] + obstacles[-3:]


def _saving(saving: Json) -> str:
    if abs(percent := saving["percent"]) < 0.5:
        return "the way ahead takes the same fuel as at the present speeds"
    words = f"the way ahead takes {abs(percent):.0f} % {'less' if percent > 0 else 'more'} fuel"
    if saving["range_t"]:
        low, high = sorted(map(abs, saving["range_t"]))
        places = 1 if low >= 1 else 3
        words += f", by {figure(low, places)} to {figure(high, places, 't')}"
    return words + ", which is within the fuel's uncertainty" * saving["within_uncertainty"]
