"""The one way in which the page changes an entry.

An edit has only what the officer changed, and the revision of the entry that they saw. Each time
that it is sent, it is merged with the entry as it stands, and tried on a copy of the watch. It is
entered only if the entry is as they saw it, and nothing is amiss that they were not shown.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from typing import Annotated, Any, TypeVar

from pydantic import Field

from ...config.commands import parse_command
from ...config.errors import InputError
from ...config.settings import Name, Section, nearest, validated
from ...daemon.ballast_finder import find_ballast
from ...daemon.planner import Planner
from ...daemon.service import obeyed
from ...ship.loading.saved import AlreadySaved
from ...ship.quality import Json
from ...watch.copies import Copies
from ...watch.watch import Watch
from ..forecasts import hold_sent_forecast
from . import draft_survey, entries, incline, passage, roll_test
from .ballast import BallastForm
from .condition import ConditionForm
from .effect import effect_of
from .form import Change, Folders, Form, Revision
from .least_fuel import LeastFuelForm, SpeedSearches
from .plans import Plans, Reading
from .sea import SeaForm
from .searches import Searches
from .wording import differences, refusal
from .work import WorkForm

FORMS: dict[str, type[Form]] = {
    "loading": entries.LoadingForm,
    "waterway": entries.WaterwayForm,
    "sea_state": SeaForm,
    "tank": entries.TankForm,
    "pumping": entries.PumpingForm,
    "calibrate_roll": entries.RollCalibration,
    "calibrate_turn": entries.TurnCalibration,
    "roll_load": roll_test.LoadForm,
    "roll_stopwatch": roll_test.StopwatchForm,
    "roll_test_calibrate": roll_test.CalibrationForm,
    "dock": entries.DockForm,
    "incline_start": incline.StartForm,
    "incline_drafts": incline.DraftsForm,
    "incline_shift": incline.ShiftForm,
    "incline_reading": incline.ReadingForm,
    "survey_first": draft_survey.FirstForm,
    "survey_second": draft_survey.SecondForm,
    "condition": ConditionForm,
    "ballast": BallastForm,
    "passage_load": passage.LoadForm,
    "passage_end": passage.EndForm,
    "tide": passage.TideForm,
    "passage": passage.DepartureForm,
    "leg": passage.LegForm,
    "passage_speeds": LeastFuelForm,
    "work": WorkForm,
}
_REMEMBERED = 200  # edits that were entered, in case the answer is lost and one is sent again
_AT_ONCE = 2  # threads, which share the interpreter with the watch

Send = Callable[[Json, str], Awaitable[bool]]
Returned = TypeVar("Returned")


class _Edit(Section):
    """`id` is the page's name for it, and `turn` counts its changes of mind.

    `foretold` is what the preview showed to be amiss. A cell of a table has no preview.
    """

    form: Name
    id: Name = "-"
    turn: int = 0
    changes: Annotated[list[Change], Field(max_length=5000)] = []
    revision: Revision | None = None
    apply: bool = False
    previewed: bool = True
    foretold: list[str] = []
    replace: bool = False


class Editor:
    def __init__(
        self, watch: Callable[[], Watch], send: Send, folders: Folders, planner: Planner
    ) -> None:
        self._watch, self._send, self._folders = watch, send, folders
        self._plans = Plans(planner, folders.forecasts)
        self._searches = Searches()
        self._speeds = SpeedSearches()
        self._entered: deque[tuple[str, int]] = deque(maxlen=_REMEMBERED)
        self._threads = asyncio.Semaphore(_AT_ONCE)

    async def answer(self, data: Any, origin: str) -> Json:
        edit = _parsed(data)
        if (edit.id, edit.turn) in self._entered:
            return self._done(edit)
        copies, form = await self._opened(edit)
        revision, known = form.revision(), form.known()
        seen = revision if edit.revision is None else form.comparable(edit.revision)
        if why := form.gone(seen):
            # The page keeps the revision that it is given, and must not show the other's values.
            bare = form.shown() | {"fields": []}
            refused = {"text": why, "field": None, "step": None}
            return {"form": bare, "revision": seen, "overtaken": [], "refused": refused}
        reply: Json = {"form": form.shown(), "revision": revision}
        reply["overtaken"] = differences(seen, revision, known)
        commands: list[Json] = []
        try:
            commands = await self._apart(form.commands)
            if isinstance(form, LeastFuelForm):
                commands = await self._speeds.commands(form, edit.id)
            commands = [await self._plans.completed(c, form.watch, edit.id) for c in commands]
            if commands and (edit.previewed or edit.apply):
                reply |= await self._apart(lambda: self._tried(edit, form, copies, commands))
            if edit.apply and _may_enter(edit, reply):
                if done := await self._enter(edit, form, commands, revision, origin):
                    return done
                return await self.answer(data | {"apply": False}, origin)
        except InputError as error:
            reply["refused"] = self._refusal(error, form)
        except Reading:
            reply["reading"] = True
        return reply | await self._apart(form.more)

    async def save(self, data: Any) -> Json:
        """A trial, under its name. The page asks before one is replaced."""
        edit = _parsed(data)
        form = (await self._opened(edit))[1]
        if not isinstance(form, ConditionForm):
            raise InputError("form", "only a trial can be saved")
        try:
            await self._apart(lambda: form.save(edit.replace))
        except AlreadySaved:
            return {"exists": form.worked.manifest.name}
        except InputError as error:
            return {"refused": self._refusal(error, form)}
        return {"saved_as": form.worked.manifest.name}

    async def ballast(self, data: Any) -> Json:
        """A plan for a trial. `id` is the screen's, and `turn` counts its searches."""
        edit = _parsed(data)
        return await self._searches.answer(edit.id, edit.turn, lambda: self._search(edit))

    async def _search(self, edit: _Edit) -> Json:
        form = (await self._opened(edit))[1]
        if not isinstance(form, BallastForm):
            raise InputError("form", "it does not ask for ballast")
        try:
            wanted = await self._apart(form.wanted)
            result = await find_ballast(form.start, wanted)
            return await self._apart(lambda: form.outcome(result))
        except InputError as error:
            return {"refused": self._refusal(error, form)}

    async def keep_forecast(self, data: Any) -> Json:
        folders = self._folders.forecasts
        return {"chosen": await self._apart(lambda: hold_sent_forecast(data, folders))}

    async def close(self) -> None:
        await self._searches.close()
        await self._speeds.close()

    async def _opened(self, edit: _Edit) -> tuple[Copies, Form]:
        copies = Copies(self._watch())
        return copies, FORMS[edit.form](
            await self._apart(copies.after), edit.changes, self._folders
        )

    async def _apart(self, work: Callable[[], Returned]) -> Returned:
        """Off the loop, so that the watch never waits for it."""
        async with self._threads:
            return await asyncio.to_thread(work)

    def _tried(self, edit: _Edit, form: Form, copies: Copies, commands: list[Json]) -> Json:
        watch = copies.after(*map(parse_command, commands))
        after = type(form)(watch, edit.changes, self._folders)
        form.check(after)
        if not edit.previewed:
            return {}
        changes = differences(*form.describe(after), form.known())
        return {"changes": changes, "effect": effect_of(form, watch)}

    async def _enter(
        self, edit: _Edit, form: Form, commands: list[Json], judged: Revision, origin: str
    ) -> Json | None:
        """None if the entry changed while it was being judged. Nothing can come between here."""
        if (edit.id, edit.turn) in self._entered:
            return self._done(edit)
        if self._revision(edit) != judged:
            return None
        form.keep_files()
        self._entered.append((edit.id, edit.turn))
        try:
            logged = [await self._send(command, origin) for command in commands]
        except InputError:
            self._entered.remove((edit.id, edit.turn))
            raise
        return self._done(edit) | obeyed(all(logged))

    def _revision(self, edit: _Edit) -> Revision:
        return FORMS[edit.form](self._watch(), edit.changes, self._folders).revision()

    def _done(self, edit: _Edit) -> Json:
        return {"done": True, "revision": self._revision(edit)}

    def _refusal(self, error: InputError, form: Form) -> Json:
        said = refusal(error, form.known(), self._folders)
        text = ": ".join(filter(None, (form.subject(), said["text"])))
        return said | {"text": text, "step": form.step()}


def _parsed(data: Any) -> _Edit:
    edit = validated(_Edit, data, "edit")
    if edit.form not in FORMS:
        raise InputError("form", "there is no such form", nearest(edit.form, FORMS))
    if edit.apply and edit.revision is None:
        raise InputError("revision", "an edit must say what was seen", "Reload the page.")
    return edit


def _may_enter(edit: _Edit, reply: Json) -> bool:
    if "effect" in reply and not {*reply["effect"]["foretold"]} <= {*edit.foretold}:
        reply["look_again"] = True
        return False
    return not reply["overtaken"] or not edit.changes
