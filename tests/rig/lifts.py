"""A dock's lift, simulated by its own plan and heard by a watch that is given its plans."""

import json
from functools import cache
from math import degrees

from keelwatch.daemon.lift_planner import wanted_job
from keelwatch.daemon.lift_process import made
from keelwatch.drivers.records import COMMAND
from keelwatch.ship.files import load_ship
from keelwatch.sim.scenario import Scenario
from keelwatch.watch.watch import Mark
from rig.bench import NEW_YEAR, Bench, hear

GUEST = {"weight_t": 8000, "kg_m": 8, "length_m": 140, "breadth_m": 22, "draft_m": 4.2}
TANKS = [f"{row}{side}" for row in "12345" for side in ("P", "CP", "CS", "S")]


@cache
def example():
    return load_ship("floating-dock").with_inputs([])


@cache
def _made(dock_id, job):
    return made(_DOCKS[dock_id], json.loads(job))


_DOCKS = {}


def give_plan(bench):
    """As the service does, but at once."""
    watch = bench.watch
    if job := wanted_job(watch):
        _DOCKS[id(watch.ship)] = watch.ship
        watch.feed([(watch.time, COMMAND, "planner", _made(id(watch.ship), json.dumps(job)))])
    return bench


def leg(seconds, pumps=None, commands=(), silent=(), **faults):
    more = {"commands": list(commands), "silent": list(silent)}
    return {"duration_s": seconds, "pumps": pumps, "faults": faults} | more


class Lift:
    """`heels` are the true ones, in degrees, for each second so far."""

    def __init__(self, *legs, seed=1, dock=None, **truth):
        story = {"heel_hz": 1, "seed": seed, "lift": {"ship": GUEST} | truth, "leg": list(legs)}
        dock = dock or example()
        self.bench, self.heels = Bench(dock, Mark(0.0, NEW_YEAR)), []
        self._seconds = hear(self, dock, Scenario.model_validate(story))

    @property
    def watch(self):
        return self.bench.watch

    def run(self, seconds=None, until=None):
        """To the end, or for so long, or until an alert stands."""
        for count, truth in enumerate(self._seconds, 1):
            self.truth = truth
            self.heels.append(degrees(truth.heels[0]))
            give_plan(self.bench)
            if count == seconds or (until and self.watch.board.stands(until)):
                break
        return self

    @property
    def shown(self):
        return self.bench.state["lift"]

    def with_status(self, status):
        return [tank["id"] for tank in self.shown["tanks"] if tank["status"] == status]
