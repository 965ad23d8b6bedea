"""The live tanks as a draft survey's deductions, each with its source and its doubts."""

from collections.abc import Iterator

from ...config.draft_survey import Deduction
from ...readers.loading.contents import VOID
from ...ship.draft_survey.deductions import deduction_of, kind_of
from ...ship.loading.lines import Line
from ...ship.quality import UNKNOWN_AGE, Json
from ...watch.watch import Watch
from ..loading import origin_of

_FRESH = 12 * 3600.0  # s
# A live sounding may be from hours before the marks were read, when the ship lay otherwise.
_AS_SHOWN = "the level is taken as in Loading, and not corrected for the surveyed trim and list"


def live_deductions(watch: Watch, since_first: float | None) -> list[Deduction]:
    """`since_first` is the age of the first survey, if these are for the second."""
    worked = watch.evidence.condition.result if watch.ship.file.lightship else None
    if worked is None:
        return []
    found, order = (
        [],
        {space.id: at for at, space in enumerate(watch.ship.need_arrangement().spaces)},
    )
    for line in sorted(filter(kind_of, worked.lines), key=lambda n: order.get(n.item.title, 0)):
        origin = origin_of(watch, {"id": line.item.id, "kind": line.item.kind})
        doubts = list(_doubts(watch, line, origin, since_first))
        if line.weight.mass_t or doubts or origin["source"] in ("gauge", "hand"):
            tank = deduction_of(line, worked.lying, _source(origin), doubts)
            is_level = (line.item.is_sounded or origin["source"] == "gauge") and line.weight.mass_t
            found.append(tank.model_copy(update={"notes": [_AS_SHOWN] if is_level else []}))
    return found


def _source(origin: Json) -> str:
    age = origin.get("age_s")
    if origin["source"] != "hand" or age is None or age >= UNKNOWN_AGE:
        return origin["source"]
    return f"by hand, {age / 3600:.0f} h old" if age >= 3600 else "by hand"


def _doubts(watch: Watch, line: Line, origin: Json, since_first: float | None) -> Iterator[str]:
    source, age, mass = origin["source"], origin.get("age_s") or 0.0, line.weight.mass_t
    stays_dry = line.space and (
        line.space.contents == VOID or line.space.id == watch.ship.roll_tank_id
    )
    if origin.get("fault"):
        yield f"its gauge {origin['fault']}"
    elif source == "no level":
        yield "its gauge gives no level, so it is taken to be empty"
    elif source == "gauge" or (stays_dry and not mass):
        return
    elif source == "not entered":
        if not watch.entries.condition.manifest:
            yield "neither gauged nor entered, and taken to be empty"
    elif watch.entries.losses.of_weights:
        yield "the entry may have been lost in a restart"
    elif source == "ship file":
        yield "as in the ship file, and not sounded since"
    elif age > _FRESH:
        yield "entered more than 12 h before the survey"
    elif since_first is not None and age > since_first and mass and kind_of(line) == "ballast":
        yield "not entered again since the first survey"
