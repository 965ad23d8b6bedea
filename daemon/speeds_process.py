"""Find the speeds for least fuel for the service, in its own process: a job in, and JSON out."""

import json
import pickle
import sys
from dataclasses import asdict

from ..ship.passage.least_fuel import SpeedSearch
from ..ship.passage.least_fuel_words import obstacles_of, remarks_on
from ..ship.quality import Json
from ..ship.results.least_fuel import saving_of
from .child import give_way


def _answer(job: bytes) -> Json:
    search = SpeedSearch(*pickle.loads(job))
    if not (proposal := search.cheapest(search.wanted.arrive_by)):
        return {"earliest": search.earliest_arrival, "obstacles": obstacles_of(search)}
    return {
        "proposal": asdict(proposal),
        "saving": saving_of(*search.burns_ahead(proposal)).to_dict(),
        "remarks": list(remarks_on(search, proposal)),
    }


if __name__ == "__main__":
    give_way(19)
    json.dump(_answer(sys.stdin.buffer.read()), sys.stdout)
