"""Make a dock's lift plan for the service, in a process of its own: a job in, a command out."""

import json
import sys
from pathlib import Path

from ..config.commands import as_logged
from ..config.errors import InputError
from ..config.lift_command import SetLiftPlan
from ..config.loading.items import Item, Manifest
from ..config.schema import DockedShipData, Loading
from ..ship.lift_points import plan_points
from ..ship.quality import Json
from ..ship.ship import Ship
from ..ship.stored import from_stored
from .child import give_way


def made(dock: Ship, job: Json) -> str:
    """The command, as JSON. If there can be no plan, it says why."""
    ship = dock.with_docked(DockedShipData.model_validate(job["ship"]))
    manifest = Manifest("", tuple(map(Item.model_validate, job["items"])), job["density_t"])
    try:
        points = plan_points(ship, manifest, job["typed"] and Loading.model_validate(job["typed"]))
    except InputError as error:
        points = SetLiftPlan(command="lift_plan", basis=0, fault=error.problem)
    command = points.model_copy(update={"basis": job["basis"], "kept_m3": job["kept_m3"]})
    return json.dumps(as_logged(command))


if __name__ == "__main__":
    give_way()
    asked, settings, tables = sys.stdin.buffer.read().split(b"\n", 2)
    print(made(from_stored(settings.decode(), tables, Path("ship file")), json.loads(asked)))
