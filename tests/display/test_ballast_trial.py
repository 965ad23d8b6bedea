"""Find ballast, without a browser: on the box, whose trim and list have closed forms."""

import asyncio
import json

import pytest

from keelwatch.daemon import ballast_finder
from keelwatch.display.edits.searches import Searches
from keelwatch.display.loading import LoadingHandlers
from keelwatch.ship.files import load_ship
from keelwatch.watch.loading.condition_monitor import ConditionMonitor
from rig import loaded, ships
from rig.bench import Bench
from rig.edits import Bridge
from rig.loaded import cargo, gauges, ramp, tank

# Each wing tank holds 328 t, 9 m from the centreline, and 41 t for each metre of its level.
WING_T_M = 1.025 * 20 * 2
WINDAGE = "[stability]\nwindage_area_m2 = 600\nwindage_centre_m = 9\n"


@pytest.fixture
def at(keep, tmp_path):
    def bridge(items, *lines, extra=""):
        bench = Bench(loaded.ship(tmp_path, WINDAGE + extra, items)).run(40, *lines, heel=0)
        return keep(Bridge(bench, tmp_path))

    return bridge


def change(field, value, row=""):
    return {"row": row, "field": field, "value": value}


def search(bridge, *changes, **typed):
    bridge.opened += 1
    changes = [*changes, *(change(*each) for each in typed.items())]
    body = {"form": "ballast", "turn": bridge.opened, "changes": changes}
    while (reply := bridge.run(bridge.editor.ballast(body))).get("working"):
        pass
    return reply


def trial(bridge, *changes):
    body = {"form": "condition", "changes": list(changes), "previewed": False}
    reply = bridge.run(bridge.editor.answer(body, "test"))
    return reply["trial"] or pytest.fail(reply["refused"]["text"])


def by_hand(*steps, service="sea", **before):
    """A plan that owes nothing to the solver. Each step has the tonnes at which its tanks end."""
    after = {id: tonnes for step in steps for id, tonnes in step.items()}
    tanks = {
        id: {"before_t": t, "live_t": t, "after_t": after[id], "density_t_m3": 1.025}
        for id, t in before.items()
    }
    steps = [{"words": "Pump", "levels_t": step, "minutes": 10} for step in steps]
    plan = {"asked": {"list_deg": 0, "service": service}, "tanks": tanks, "steps": steps}
    return change("ballast", [json.dumps(plan | {"remarks": []})])


def masses(shown):
    return {row["id"]: row["mass_t"] for row in shown["items"]}


def steps_of(shown, key):
    return [step.get(key) for step in shown["ballast"]["steps"]]


def part_way_rules(shown):
    lists = ("met", "failed", "not_judged")
    return [(n, r["reason"]) for n in lists for r in shown["verdict"][n] if r["key"] == "part_way"]


def test_the_plan_for_cargo_in_a_trial_rights_the_ship_and_enters_nothing(at):
    bridge = at([cargo(vcg_m=6)], extra="[pumps]\nrate_m3_h = 100\n")
    shifted = change("tcg_m", "0.1", "weight Cargo")
    shown = trial(bridge, shifted, search(bridge, shifted)["change"])
    assert masses(shown)["WP"] == pytest.approx(7380 * 0.1 / 9, rel=0.1)
    assert abs(shown["list_deg"]) < 0.2 and shown["verdict"]["result"] == "met"
    assert shown["ballast"]["minutes"] == pytest.approx(60 * masses(shown)["WP"] / 102.5, abs=1)
    assert (shown["ballast"]["warnings"], bridge.sent) == ([], [])


def test_no_answer_and_nothing_to_move_make_no_trial(at):
    bridge = at([cargo(vcg_m=6)])
    assert search(bridge)["said"].startswith("Nothing needs to be moved")
    reply = search(bridge, change("lock", True, "WS"), max_draft_m="3")
    assert "draft" in reply["conflicts"][0]
    assert "change" not in reply


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"trim_m": "40"}, "Trim by the stern: it must be from -10 to 10."),
        ({"min_gm_m": "1 m"}, "Least GM: “1 m” is not a number"),
    ],
)
def test_a_slip_is_refused_at_its_field(typed, words, at):
    refused = search(at([cargo()]), **typed)["refused"]
    assert refused["text"].startswith(words) and [refused["field"]] == [*typed]


def test_a_typed_kg_with_nothing_listed_is_not_planned_on_as_an_empty_ship(keep):
    bridge = keep(Bridge(Bench(load_ship("bulk-carrier")).run(2, heel=0)))
    assert search(bridge, trim_m="0")["refused"]["text"].startswith("Nothing is listed aboard")


def test_a_dock_and_a_ship_with_all_its_tanks_locked_have_no_button(at, tmp_path):
    def offered(bench):
        return LoadingHandlers(lambda: bench.watch).live()["has_ballast"]

    assert offered(at([cargo()]).bench)
    assert not offered(at([cargo()], extra='[pumps]\nlocked = ["C1", "C2", "WP", "WS"]\n').bench)
    light = "[lightship]\nmass_t = 4100\nlcg_m = 50\ntcg_m = 0\nvcg_m = 4\n"
    tanks = '[[tank]]\nid = "1"\ncontents = "ballast"\nx_m = [9, 20]\ny_m = [-5, 5]\nz_m = [0, 1]\n'
    assert not offered(Bench(load_ship(ships.write(tmp_path, ships.DOCK + light + tanks))).run(1))


def test_a_tank_with_a_failed_gauge_is_left_alone_until_it_is_sounded(at):
    bridge = at([cargo(vcg_m=6, tcg_m=0.1)], gauges(WP=1.0, WS=4.0))
    bridge.bench.run(120, gauges(WP=1.0), heel=0)
    form = bridge.open("ballast").reply
    assert [each["id"] for each in form["tanks"] if each["held"]] == ["WS"]
    assert "tank WS is left as it is" in form["cautions"][0]
    shown = trial(bridge, search(bridge)["change"])
    assert masses(shown)["WS"] == pytest.approx(4 * WING_T_M)
    assert "tank WS is left as it is" in shown["ballast"]["remarks"][0]
    assert any("gauge of tank WS" in doubt for doubt in shown["verdict"]["doubted"])
    assert shown["ballast"]["doubtful"]
    sounded = bridge.open("ballast").type("tank WS", sounding_m="4").reply
    assert not any(each["held"] for each in sounded["tanks"])


def test_a_plan_does_not_settle_the_doubt_that_nothing_was_entered(at):
    bridge = at(None, gauges(C1=1.0, C2=1.0))
    doubts = trial(bridge, by_hand({"WP": 41, "WS": 41}, WP=0, WS=0))["verdict"]["doubted"]
    assert any("nothing has been entered" in doubt for doubt in doubts)


# One slack bottom tank takes about 1.1 m from the GM, which is about 1.9 m. Two take too much.
STIFF_ENOUGH_FOR_ONE = [cargo(7790, 7.2), tank("C1", percent=100)]
ONE_BY_ONE = by_hand({"C2": 410}, {"C1": 0}, C1=410, C2=0)


def test_the_steps_are_the_one_answer_for_part_way_until_the_trial_is_changed(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    shown = trial(bridge, ONE_BY_ONE, change("name", "Shifted"))
    assert steps_of(shown, "passed") == [True, True] and shown["part_way"]["passed"]
    assert part_way_rules(shown) == [("met", "every step is met")]
    shown = trial(bridge, ONE_BY_ONE, change("mass_t", "7791", "weight Cargo"))
    assert steps_of(shown, "passed") == steps_of(shown, "least_gm_m") == [None, None]
    assert "has been changed" in shown["ballast"]["warnings"][0]
    assert [outcome for outcome, _ in part_way_rules(shown)] == ["failed"]


def test_the_steps_are_judged_again_when_the_live_condition_changes(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    assert trial(bridge, ONE_BY_ONE)["passed"]
    bridge.bench.command("items", items=[cargo(7790, 8.8, tcg_m=0.02)]).run(2, heel=0)
    shown = trial(bridge, ONE_BY_ONE)
    assert steps_of(shown, "passed") == [False, False] and shown["passed"] is False
    assert part_way_rules(shown)[0][1].startswith("in step 1: GM")
    assert "now give a list of" in shown["ballast"]["warnings"][0]


def test_the_way_to_the_start_of_the_steps_is_judged_too(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    swap = change("percent", "0", "tank C1"), change("percent", "100", "tank C2")
    shown = trial(bridge, *swap, by_hand({"WP": 41, "WS": 41}, WP=0, WS=0))
    assert steps_of(shown, "passed") == [True] and shown["passed"] is False
    assert part_way_rules(shown)[0][1].startswith("before step 1")


def test_the_plan_follows_the_pumping_and_its_end_stays(at):
    bridge = at([cargo(vcg_m=6)], gauges(WP=2.0, WS=6.0))
    plan = by_hand({"WS": 4 * WING_T_M}, {"WP": 4 * WING_T_M}, WP=2 * WING_T_M, WS=6 * WING_T_M)

    def pumped(**levels):
        now = bridge.bench.watch.time
        moving = {id: ramp(*ends, now, 300) for id, ends in levels.items()}
        bridge.bench.run(420, gauges(**moving), heel=0)
        shown = trial(bridge, plan)
        assert masses(shown)["WP"] == masses(shown)["WS"] == pytest.approx(4 * WING_T_M)
        return steps_of(shown, "done"), steps_of(shown, "progress")

    assert steps_of(trial(bridge, plan), "progress") == ["", ""]
    assert pumped(WP=(2, 2), WS=(6, 5)) == ([False, False], ["still to pump: 41 t out of WS.", ""])
    assert pumped(WP=(2, 2), WS=(5, 4)) == ([True, False], ["", ""])
    assert pumped(WP=(2, 5), WS=(4, 4)) == ([True, False], ["", "still to pump: 41 t out of WP."])
    assert pumped(WP=(5, 4), WS=(4, 4)) == ([True, True], ["", ""])
    bridge.bench.run(120, gauges(WP=4.0), heel=0)
    assert "tank WS is not believed" in trial(bridge, plan)["ballast"]["warnings"][-1]


def test_a_plan_on_a_saved_condition_follows_the_real_tanks_too(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    bridge.open("condition", name="Arrival").save()
    bridge.bench.command("items", items=[tank("C2", percent=100)]).run(2, heel=0)
    shown = trial(bridge, change("load", "Arrival"), ONE_BY_ONE)
    assert steps_of(shown, "done") == [True, False] and shown["passed"]


def test_a_plan_for_harbour_is_judged_and_named_so(at):
    bridge = at([cargo(vcg_m=6)])
    shown = trial(bridge, search(bridge, trim_m="0.5", service="in harbour")["change"])
    assert (shown["service"], shown["trim_m"]) == ("harbour", pytest.approx(0.5, abs=0.03))
    assert shown["ballast"]["asked"] == "a trim of 0.50 m by the stern, no list, in harbour"
    assert "there are no times" in shown["ballast"]["remarks"][-1]


def test_a_tank_that_is_all_but_full_is_done_and_not_slack_in_the_next_step(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    bridge.bench.command("items", items=[tank("C2", percent=99.7)]).run(2, heel=0)
    shown = trial(bridge, ONE_BY_ONE)
    assert steps_of(shown, "done") == [True, False] and steps_of(shown, "passed")[1]


def test_pumping_in_another_order_is_judged_as_it_is(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    bridge.bench.command("items", items=[tank("C1", percent=50)]).run(2, heel=0)
    assert steps_of(trial(bridge, ONE_BY_ONE), "passed")[0] is False


def test_a_plan_is_saved_and_made_live_as_any_trial(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    form = bridge.open("condition", ballast=ONE_BY_ONE["value"], name="Shifted")
    assert form.save() == {"saved_as": "Shifted"} and bridge.sent == []
    assert form.apply()
    assert {i["id"]: i["mass_t"] for i in bridge.sent[0]["items"]} == {"C1": 0, "C2": 410}


@pytest.mark.parametrize("value", [["{"], "", by_hand({"GONE": 1}, GONE=0)["value"]])
def test_a_plan_that_no_longer_fits_can_be_left_out(value, at):
    reply = at([cargo()]).open("condition", ballast=value).reply
    assert reply["trial"] is None and reply["refused"]["step"] == 0


def test_a_process_that_fails_is_reported(at, monkeypatch):
    lost = ballast_finder.Child(**vars(ballast_finder._SOLVER) | {"module": "keelwatch.no_such"})
    monkeypatch.setattr(ballast_finder, "_SOLVER", lost)
    assert search(at([cargo()]))["refused"]["text"].startswith("It could not be planned")


def test_one_search_at_a_time_each_once_and_a_screens_newer_one_ends_its_older(monkeypatch):
    monkeypatch.setattr("keelwatch.display.edits.searches._PATIENCE", 0.001)
    searches, events = Searches(), []

    async def held():
        events.append("began")
        try:
            return await asyncio.Future()
        finally:
            events.append("ended")

    async def ask():
        for _ in range(2):
            assert await searches.answer("bridge", 1, held) == {"working": True}
        assert "another screen" in (await searches.answer("office", 1, held))["refused"]["text"]
        while len(events) < 3:
            assert await searches.answer("bridge", 2, held) == {"working": True}
        assert "newer" in (await searches.answer("bridge", 1, held))["refused"]["text"]
        await searches.close()

    asyncio.run(ask())
    assert events == ["began", "ended"] * 2


def test_a_trial_is_doubtful_as_soon_as_the_list_is_unexplained(at):
    bridge = at([cargo(vcg_m=6)])
    monitor = bridge.bench.watch.lineup.find(ConditionMonitor)
    for _ in range(200):
        bridge.bench.run(1, heel=4.5)
        if (found := monitor.result.difference) and found.size > 1:
            break
    assert "weight_unexplained" not in bridge.bench.standing
    doubt = "the drafts or the list do not match what is listed aboard now"
    assert doubt in trial(bridge)["verdict"]["doubted"]
    assert doubt in LoadingHandlers(lambda: bridge.bench.watch).live()["watch_doubts"]


def test_a_list_that_is_settling_is_named_live_and_in_a_trial(at):
    bridge, settling = at([cargo(vcg_m=6)]), ["the list is still settling"]
    assert LoadingHandlers(lambda: bridge.bench.watch).live()["watch_doubts"] == settling
    assert trial(bridge)["unchecked"] == settling
    bridge.bench.run(60, heel=0)
    assert trial(bridge)["unchecked"] == []


@pytest.mark.parametrize(
    ("ends", "now", "astray"),
    [
        ([100], 141, ["41 t too much into WP"]),
        ([100], 101, [""]),
        ([30], 10, ["20 t too much out of WP"]),
        ([100], 30, ["20 t the wrong way, out of WP"]),
        ([100, 150], 120, ["", ""]),
        ([100, 150], 170, ["", "20 t too much into WP"]),
        ([100, 70], 120, ["20 t too much into WP", ""]),
    ],
)
def test_pumping_beyond_the_plan_says_stop_and_does_not_pass(ends, now, astray, at):
    bridge = at([cargo(vcg_m=6), tank("WP", mass_t=now), tank("WS", mass_t=ends[-1])])
    shown = trial(bridge, by_hand(*({"WP": end} for end in ends), WP=50))
    assert steps_of(shown, "astray") == astray
    assert shown["passed"] is not any(astray)
    assert [stop.split(".")[0] for stop in shown["ballast"]["stops"]] == [
        f"stop: {words}" for words in astray if words
    ]


def test_a_step_shows_the_least_gm_within_it(at):
    shown = trial(at(STIFF_ENOUGH_FOR_ONE), ONE_BY_ONE)
    least = min(stage["gm_m"] for stage in shown["part_way"]["stages"])
    assert min(steps_of(shown, "least_gm_m")) == least < shown["gm_m"] - 0.5


@pytest.mark.parametrize("level", [3.0, 4.0, 5.0])
def test_a_dead_gauge_gives_no_figure_and_no_done(level, at):
    bridge = at([cargo(vcg_m=6)], gauges(WP=level, WS=4.0))
    bridge.bench.run(120, gauges(WS=4.0), heel=0)
    shown = trial(bridge, by_hand({"WP": 4 * WING_T_M}, WP=2 * WING_T_M))
    assert steps_of(shown, "progress") == ["the level of WP is not known."]
    assert steps_of(shown, "done") == [False] and shown["ballast"]["doubtful"]


def test_steps_warn_first_of_a_typed_kg_that_they_ignore(at):
    bridge = at(STIFF_ENOUGH_FOR_ONE)
    assert trial(bridge, ONE_BY_ONE)["ballast"]["stops"] == []
    bridge.bench.command("loading", kg_m=9.5).run(20, heel=0)
    (warning,) = trial(bridge, ONE_BY_ONE)["ballast"]["stops"]
    assert "ignore the typed KG of 9.5 m" in warning and "the ship fails" in warning
