"""What the Passage view asks for: the live plan in full, and the files that can be loaded."""

from base64 import b64decode
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..config.errors import InputError
from ..config.settings import Name, Section, validated
from ..drivers.codecs.timestamps import iso
from ..physics.motions.allowance import Keel
from ..ship.kept_files import files_in
from ..ship.passage.fairway import Fairway
from ..ship.passage.folder import PASSAGES, TIDES, keep_sent
from ..ship.passage.planning import Planning
from ..ship.passage.waves import EnteredSea
from ..ship.quality import Json
from ..ship.results.passage import PlanResult, plan_result, plan_without_draft, start_of_day
from ..watch.passage.on_route import WAITING
from ..watch.passage.passage import PassageMonitor
from ..watch.passage.shoal_warning import SHOAL_AHEAD
from ..watch.passage.stays import next_stay, time_into_plan
from ..watch.passage.waves_ahead import WavesAheadMonitor
from ..watch.stability.stability import StabilityMonitor
from ..watch.watch import Watch
from .loading import Work

_FRESH = 20.0  # s for which a plan that has been worked out is shown again, if little has changed
_AT_THE_START = 500.0  # m from the route, as at a berth
_EARLY = 900.0  # s, in which a large tide can change by half a metre


class _Sent(Section):
    name: Name
    base64: str


def sent_file(data: Any) -> tuple[str, bytes]:
    sent = validated(_Sent, data, "file")
    try:
        return sent.name, b64decode(sent.base64, validate=True)
    except ValueError:
        raise InputError("base64", "this is not Base64", "Send the file again.") from None


class PassageHandlers:
    """Files are kept in the first of `folders`. A replay has none."""

    def __init__(self, watch: Callable[[], Watch], folders: Sequence[Path] = ()) -> None:
        self._watch, self._folders = watch, folders
        self._shown: tuple[tuple, Json] = (), {}

    def plan(self) -> Work:
        watch = self._watch()
        ship, fairway = watch.ship, watch.entries.passage.need()
        departure, doubts = timing(watch, fairway)
        sailing = watch.lineup.find(PassageMonitor).sailing()
        doubts += watch.evidence.reasons("draft")
        doubts += ["the look-ahead warns of a shoal"] * watch.board.stands(SHOAL_AHEAD.key)
        density = watch.entries.loading.water_density_t_m3
        assessed = watch.lineup.find(StabilityMonitor).result
        loaded = assessed and assessed.assessment
        drafts = sailing and [round(draft, 2) for draft in (sailing.form.draft, sailing.draft)]
        key = fairway, watch.evidence.clock.utc // _FRESH, departure // _FRESH, drafts, doubts
        keel, sea = waves_for_plan(watch)
        key += keel, sea

        def worked_out() -> PlanResult:
            if sailing is None:
                return plan_without_draft(ship, fairway, departure, density)
            first = start_of_day(departure)  # as for `plan`, so that both give the same windows
            planning = Planning(fairway, replace(sailing, keel=keel), sea)
            return plan_result(ship, planning, departure, first, doubts, loaded)

        def work() -> Json:
            if (shown := self._shown)[0] != key:
                shown = self._shown = key, worked_out().to_dict()
            return shown[1]

        return work

    def files(self) -> Json:
        def named(suffixes: Sequence[str]) -> list[str]:
            return sorted({p.name for p in files_in(self._folders, suffixes)}, key=str.casefold)

        return {"passages": named(PASSAGES), "tides": named(TIDES)}

    def keep(self, data: Any) -> Work:
        if not self._folders:
            raise InputError("command", "this is a replay", "Nothing can be saved from it.")

        def work() -> Json:
            keep_sent(*sent_file(data), self._folders[0])
            return {}

        return work


def timing(watch: Watch, fairway: Fairway) -> tuple[float, list[str]]:
    """When the plan would have begun, for the legs ahead to be timed from where the ship is now.

    With it are the reasons for doubting that time, on which every tide rests.
    """
    evidence = watch.evidence
    now, progress, way = evidence.clock.utc, evidence.route.result, evidence.way
    located = evidence.position.result
    unplaced = ["there is no position to time the legs from"] * (way.making_way and not located)
    # A leg may have been changed since the last cycle, which leaves its place as it was.
    placed = progress and progress.fairway.plan.track == fairway.plan.track
    if progress and placed and progress.state != WAITING and progress.along is not None:
        stay = next_stay(fairway, progress.along, progress.rest, now, way.under_way)
        return now - time_into_plan(fairway, progress.along, progress.rest, stay), unplaced
    planned = fairway.plan.departure or now
    if not located:
        return max(planned, now), unplaced
    along, distance = fairway.track.nearest(located.position)
    if not way.under_way and distance < _AT_THE_START:
        return max(planned, now), []
    # From rest, the ship can be there no sooner than at the speed that is planned.
    reached = now + distance / (way.speed if way.under_way else fairway.ground_speed(0))
    soonest = reached - time_into_plan(fairway, along, None, None) * way.under_way
    if planned <= max(now, soonest):
        return soonest, []
    early = (
        f"at this speed, the ship reaches the route at {iso(reached)[11:16]} UTC, which is early"
    )
    return planned, [early] * (way.making_way and planned - soonest > _EARLY)


def waves_for_plan(watch: Watch) -> tuple[Keel | None, EnteredSea | None]:
    return watch.lineup.find(WavesAheadMonitor).for_plan() if watch.ship.motions else (None, None)
