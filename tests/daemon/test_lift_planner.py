import asyncio
from dataclasses import replace

from keelwatch.config.commands import parse_command
from keelwatch.daemon import lift_planner
from keelwatch.daemon.lift_planner import LiftPlanner
from rig.bench import Bench
from rig.lifts import GUEST, example


def planned(bench, meanwhile=lambda: None):
    sent = []

    def send(data, origin):
        sent.append(data)
        bench.watch.obey(bench.watch.time, parse_command(data), origin)

    async def plan():
        planner = LiftPlanner(bench.watch, send)
        planner.look()
        meanwhile()
        await planner.caught_up()
        bench.run(5)
        if "fault" in sent[0] and sent[0]["fault"]:
            await planner.caught_up()

    asyncio.run(plan())
    return sent


def test_a_plan_that_comes_after_the_ship_was_changed_is_not_used():
    bench = Bench(example()).command("dock", ship=GUEST).run(1)
    sent = planned(bench, lambda: bench.command("dock", ship=GUEST | {"kg_m": 9}).run(1))
    assert sent[0]["volumes_m3"] and bench.state["lift_plan"]["verdict"] is None


def test_a_planner_that_fails_is_told_of_once(monkeypatch):
    broken = replace(lift_planner._PLANNER, module="keelwatch.daemon.not_there")
    monkeypatch.setattr(lift_planner, "_PLANNER", broken)
    bench = Bench(example()).command("dock", ship=GUEST).run(1)
    assert len(planned(bench)) == 1
    assert "could not be made" in bench.raised("no_lift_plan")[0].text
