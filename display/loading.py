"""The live condition in full, for the Loading view."""

from collections.abc import Callable
from dataclasses import replace

from ..config.loading.items import Manifest
from ..physics.loading.strength import SEA
from ..physics.tables import OutsideTable
from ..ship.loading.condition import LoadingCondition, work_out
from ..ship.loading.pumped import pumped_tanks
from ..ship.quality import Json, Quality, known, missing, shown
from ..ship.results.condition import condition_result, outline_json
from ..ship.results.items import item_rows
from ..ship.results.record import plain
from ..ship.ship import Ship
from ..ship.verdict import Rule, Verdict, amended, named, running, unknown
from ..watch.dock.dock import DockMonitor
from ..watch.loading.condition_monitor import ConditionMonitor
from ..watch.stability.stability import StabilityMonitor
from ..watch.watch import Watch
from .room import room_json

_UNEXPLAINED = "the drafts or the list do not match what is listed aboard now"

Work = Callable[[], Json]  # it touches nothing of the watch's, so a thread may do it


class LoadingHandlers:
    def __init__(self, watch: Callable[[], Watch]) -> None:
        self._current = watch
        self._shown: tuple[LoadingCondition, Json, Verdict | None] | None = None

    @property
    def _watch(self) -> Watch:
        watch = self._current()
        watch.ship.need_lightship()
        return watch

    def live(self) -> Json:
        watch = self._watch
        worked = watch.evidence.condition.result or work_out(watch.ship, Manifest("", ()))
        if not (self._shown and self._shown[0] is worked):
            self._shown = worked, *judged(worked)
        summary, check = self._shown[1], watch.evidence.condition
        verdict = None
        if not check.in_use or check.loading.kg_m is None:
            why_not = check.why_no_kg if check.in_use else "a typed KG is in use"
            summary = _unjudged(why_not) | {key: summary[key] for key in ("items", "outline")}
        elif self._shown[2]:
            verdict = _as_measured(self._shown[2], watch)
            summary = summary | known(verdict.doubted) | stated(verdict)
            verdict = amended(verdict, doubts=watched(watch).doubted)  # for how many more
            summary |= {"watch_doubts": [*unexplained(watch), *watched(watch).doubted]}
        rows = [row | origin_of(watch, row) for row in summary["items"]]
        summary = summary | room_json(worked, verdict)
        summary |= {"has_ballast": has_ballast(watch.ship)}
        return summary | {"items": rows, **_as_command(worked.manifest)}


def has_ballast(ship: Ship) -> bool:
    """Whether ballast can be found for it. A dock's is planned with its lift."""
    return bool(ship.file.lightship and not ship.dock and pumped_tanks(ship))


def _as_command(manifest: Manifest) -> Json:
    return {
        "name": manifest.name,
        "water_density_t_m3": manifest.density_t,
        "entered": [item.as_entered() for item in manifest.items],
    }


def judged(
    worked: LoadingCondition, start: LoadingCondition | None = None, service: str = SEA
) -> tuple[Json, Verdict | None]:
    outline = {"outline": outline_json(worked.ship)}
    try:
        result = condition_result(worked, service, start)
    except OutsideTable as reason:
        return _unjudged(str(reason)) | {"items": plain(item_rows(worked))} | outline, None
    return result.to_dict() | outline, result.verdict


def _unjudged(why: str) -> Json:
    return missing(why) | stated(unknown("stability", "Stability", why))


def stated(verdict: Verdict) -> Json:
    return {"passed": verdict.passed, "verdict": verdict.to_dict()}


def watched(watch: Watch) -> Verdict:
    return watch.lineup.find(DockMonitor if watch.ship.dock else StabilityMonitor).verdict()


def unexplained(watch: Watch) -> list[str]:
    return [_UNEXPLAINED] if watch.lineup.find(ConditionMonitor).is_unexplained else []


def against_the_items(watch: Watch) -> list[str]:
    """What the ship is measured to do, and its live items do not account for."""
    worked, doubts = watch.evidence.condition.result, unexplained(watch)
    if worked is None or watch.ship.dock or not watched(watch).failed:
        return doubts
    try:
        failed = _failed_as_measured(worked.assessment.verdict(SEA), watch)
    except OutsideTable:
        failed = watched(watch).failed
    return doubts + [f"as measured, the ship now fails: {named(failed)}"] * bool(failed)


def _failed_as_measured(worked: Verdict, watch: Watch) -> list[Rule]:
    failed = {rule.key for rule in worked.failed}
    return [rule for rule in watched(watch).failed if rule.key not in failed]


def _as_measured(worked: Verdict, watch: Watch) -> Verdict:
    """The items may say that all is well, where the gauges and the inclinometer do not."""
    besides = [
        (
            False,
            replace(rule, key=f"measured_{rule.key}", label=f"As measured: {running(rule.label)}"),
        )
        for rule in _failed_as_measured(worked, watch)
    ]
    return amended(worked, besides, watch.evidence.reasons("tanks", "loading"))


def origin_of(watch: Watch, row: Json) -> Json:
    """Where an item's figure is from, how old it is, and how far it is believed."""
    tanks, entered, now = watch.evidence.condition.tanks, watch.entries.condition, watch.board.time
    assert tanks
    id, is_tank = row["id"], row["kind"] == "tank"
    level = tanks.levels.get(id) if is_tank else None
    gauged = {"gauged": is_tank and (level is not None or id in tanks.expected)}
    if level and not tanks.is_by_hand(id):
        quality = Quality.DOUBTFUL if level.fault else Quality.GOOD
        age = shown(max(now - level.time, 0.0), 0)
        return gauged | {
            "source": "gauge",
            "device": level.source,
            "age_s": age,
            "quality": quality,
            "fault": level.fault,
        }
    key = f"{row['kind']} {id}"
    if is_tank and id == watch.ship.roll_tank_id and not entered.has(key):
        age = watch.entries.age("tank")
    elif entered.has(key):
        age = None if (since := entered.entered_at(key)) is None else max(now - since, 0.0)
    elif gauged["gauged"]:
        blank = dict.fromkeys(("mass_t", "volume_m3", "percent", "sounding_m", "level_share"))
        return gauged | blank | {"source": "no level", "quality": Quality.MISSING}
    else:
        return gauged | {"source": "not entered", "quality": Quality.GOOD}
    source = "ship file" if age is None else "hand"
    return gauged | {"source": source, "age_s": shown(age, 0), "quality": Quality.GOOD}
