"""Has another process find the ballast, so that the watch never waits and never loads scipy."""

import json
import pickle

from ..config.errors import InputError
from ..ship.ballast.wanted import Wanted
from ..ship.loading.condition import LoadingCondition
from ..ship.quality import Json
from .child import Child

_SOLVER = Child(
    "keelwatch.daemon.ballast_process",
    patience=120.0,
    place="ballast",
    doing="planning",
    done="planned",
    remedy="Try again. If it fails again, lock the tanks that you do not need.",
)


async def find_ballast(start: LoadingCondition, wanted: Wanted) -> Json:
    """What `ballast --json` prints. Cancelling it ends the process."""
    # On the loop, since the watch fills the ship's caches and must not do so meanwhile.
    job = pickle.dumps((start.ship, start.manifest, wanted), pickle.HIGHEST_PROTOCOL)
    answer = json.loads(await _SOLVER.answer(job))
    if "refused" in answer:
        raise InputError.worded(*answer["refused"])
    return answer
