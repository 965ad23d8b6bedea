"""Find the ballast for the service, in its own process: a job in, and a result or an error out."""

import json
import os
import pickle
import sys

from ..config.errors import InputError
from ..physics.tables import OutsideTable
from ..ship.loading.condition import work_out
from ..ship.quality import Json
from .child import give_way


def _answer(job: bytes) -> Json:
    from ..ship.ballast.plan import plan_ballast  # only now, since loading it is half the work

    ship, manifest, wanted = pickle.loads(job)
    try:
        return plan_ballast(work_out(ship, manifest), wanted).to_dict()
    except InputError as error:
        return {"refused": [error.place, str(error)]}
    except OutsideTable as reason:
        return {"refused": ["condition", f"condition: {reason}."]}


if __name__ == "__main__":
    give_way(19)
    # The solver's library may print, and would spoil the answer.
    out = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with out:
        json.dump(_answer(sys.stdin.buffer.read()), out)
