"""Build a plan for the service, in a process of its own: a job in, and a plan or an error out."""

import json
import sys
from pathlib import Path
from typing import Any

from ..config.errors import InputError
from ..config.passage.commands import SetPassage
from ..config.passage.plan import Plan
from ..config.passage.references import utc_of
from ..config.schema import Particulars
from ..ship.passage.build import build_plan, read_passage
from ..ship.passage.folder import PASSAGES, TIDES, file_named
from ..ship.passage.stations import with_tides
from .child import give_way


def from_file(path: Path, changes: dict[str, Any], ship: Particulars, now: str | None) -> Plan:
    """With no departure of its own, the ship leaves `now`."""
    notices: list[str] = []
    passage = read_passage(path, changes, notices)
    passage = passage.model_copy(update={"departure": passage.departure or now})
    return build_plan(passage, path, ship, notices)


def built(job: dict[str, Any]) -> Plan:
    command, folders = SetPassage.model_validate(job["command"]), list(map(Path, job["folders"]))
    if command.name:
        path = file_named(command.name, folders, PASSAGES)
        changes = command.model_dump(
            include={"route_name", "speed_kn", "departure"}, exclude_none=True
        )
        plan = from_file(path, changes, Particulars.model_validate(job["ship"]), job["now"])
    else:
        plan = Plan.model_validate_json(job["plan"])
        departure = utc_of(command.departure) if command.departure else plan.departure
        plan = plan.model_copy(update={"departure": departure or utc_of(job["now"])})
    if command.tide is None:
        return plan
    tide, origin = command.tide, Path("tide")
    for key in (key for key in ("reference", "file") if getattr(tide, key)):
        origin = file_named(getattr(tide, key), folders, TIDES).absolute()
        tide = tide.model_copy(update={key: str(origin)})
    had = [leg.station for leg in plan.legs[tide.from_leg - 1 :] if leg.station is not None]
    if had and not command.name and "weather_m" not in tide.model_fields_set:
        tide = tide.model_copy(update={"weather_m": plan.stations[had[0]].weather_m})
    # The tide is wanted from now on, however long ago the ship left.
    leaving = max(plan.departure or 0.0, 0.0 if command.name else utc_of(job["now"]))
    tided = with_tides(plan.model_copy(update={"departure": leaving or None}), [tide], origin)
    return tided.model_copy(update={"departure": plan.departure})


if __name__ == "__main__":
    give_way()
    try:
        print(json.dumps(built(json.load(sys.stdin.buffer)).model_dump(exclude_defaults=True)))
    except InputError as error:
        print(json.dumps({"refused": [error.place, str(error)]}))
