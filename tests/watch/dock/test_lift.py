"""A lift that the simulator pumps by the plan. The heel is the simulator's true one."""

import pickle

import pytest
from pytest import approx

from keelwatch.config.errors import InputError
from keelwatch.config.schema import DockedShipData
from keelwatch.ship.files import load_ship
from rig import ships
from rig.bench import Bench
from rig.lifts import GUEST, TANKS, Lift, example, give_plan, leg
from rig.sweeps import long, sweep

SETTLE = leg(90)
CRANE = {"kind": "weight", "name": "Crane", "mass_t": 200, "lcg_m": 80, "tcg_m": 0, "vcg_m": 16}
# Shares of the pumping time: afloat, landing, before and in the low GM, and with the deck awash.
MOMENTS = 62, 0, 70, 30, 55, 78


def texts(lift, key):
    return [change.text for change in lift.bench.raised(key)]


@pytest.mark.parametrize("seed", sweep(range(1, 13)))
def test_a_lift_by_its_plan_sounds_nothing_and_passes_every_stage(seed):
    lift, seen = Lift(SETTLE, leg(5700, "lift"), seed=seed).run(90), []
    # The ballast is what the wings and the deck displace between 10.2 and 3.45 m, and the ship.
    water = 175 * 47 * 0.55 + 6 * 29.16 * 4 * 6.2 + 8000 / 1.025
    assert lift.shown["to_go_s"] > 3600 * water / 12_000 - 30
    for _ in range(114):
        shown = lift.run(50).shown
        seen.append(shown["stage"])
        assert {tank["status"] for tank in shown["tanks"]} == {"on plan"}
    stages = ["afloat", "landing", "keel dry", "pontoon deck awash", "lifted"]
    assert list(dict.fromkeys(seen)) == stages
    assert shown["weighed_t"] == approx(8000, abs=100)
    assert (lift.bench.raised(), shown["under_way"]) == ([], False)
    assert lift.bench.shown("stability") == {"normal"}


@long
@pytest.mark.parametrize(
    "more",
    [
        {"trim_m": 1.0, "km_m": 10.5, "mct_tm_cm": 200},
        {"lcg_m": 62, "y_m": 0.3},
        {"weight_t": 14_000, "kg_m": 6, "length_m": 165, "breadth_m": 26, "draft_m": 4.6},
        {"weight_t": 1500, "kg_m": 4, "length_m": 60, "breadth_m": 12, "draft_m": 3.2},
    ],
)
def test_other_ships_are_lifted_and_undocked_in_silence(more):
    lift = Lift(SETTLE, leg(9000, "lift"), leg(9000, "undock"), ship=GUEST | more).run()
    assert (lift.bench.sounds, lift.bench.standing, lift.shown["stage"]) == ([], set(), "afloat")
    assert [change.kind.key for change in lift.bench.raised()] == ["dock_sinking"]


@pytest.mark.parametrize("done", sweep(MOMENTS))
@pytest.mark.parametrize("tank", sweep(["3S", "1CP", *sorted({*TANKS} - {"3S", "1CP"})], 2))
def test_a_stopped_pump_is_named_before_the_heel_passes_a_degree(tank, done):
    running = [leg(120, "lift")] * bool(done)
    legs = SETTLE, *running, leg(3000, "lift", stopped_pumps=[tank])
    lift = Lift(*legs, done_percent=done, seed=TANKS.index(tank)).run(until="tank_off_plan")
    assert lift.bench.sounds == ["tank_off_plan"]
    assert lift.with_status("off plan") == [tank]
    assert f"Tank {tank} " in texts(lift, "tank_off_plan")[0]
    assert "pump it out" in texts(lift, "tank_off_plan")[0]
    assert max(map(abs, lift.heels)) < 0.8


def test_all_the_pumps_of_one_wing_stop():
    side = [tank for tank in TANKS if tank[1:] == "P"]
    legs = SETTLE, leg(900, "lift", stopped_pumps=side)
    lift = Lift(*legs, done_percent=66).run(until="tank_off_plan")
    assert lift.bench.sounds == ["tank_off_plan"] and abs(lift.heels[-1]) < 1
    assert {*side} >= {*lift.with_status("off plan")} > set()


def test_a_pause_sounds_nothing_but_a_valve_that_leaks_in_it_does():
    legs = SETTLE, leg(120, "lift"), leg(400), leg(900, leaks_m3_h={"4P": 600})
    lift = Lift(*legs, done_percent=68).run(450)
    before = lift.shown["to_go_s"]
    shown = lift.run(150).shown
    assert (shown["paused"], shown["direction"], lift.bench.raised()) == (True, "lifting", [])
    assert shown["to_go_s"] == approx(before, abs=20)
    lift.run(until="tank_off_plan")
    assert lift.with_status("off plan") == ["4P"] and abs(lift.heels[-1]) < 1


def test_undocking_follows_the_plan_backwards():
    legs = SETTLE, leg(200, "undock"), leg(900, "undock", stopped_pumps=["2P"])
    lift = Lift(*legs, done_percent=100).run(90)
    assert (lift.shown["stage"], lift.shown["under_way"]) == ("lifted", False)
    assert lift.run(200).shown["direction"] == "undocking" and lift.shown["to_go_s"] > 5000
    lift.run(until="tank_off_plan")
    assert "Tank 2P" in texts(lift, "tank_off_plan")[0]
    assert "flood it" in texts(lift, "tank_off_plan")[0]


@pytest.mark.parametrize("done", [0, 100])
def test_ballasting_with_no_lift_under_way_sounds_nothing(done):
    trimming = dict.fromkeys(TANKS[:4], 500) | dict.fromkeys(TANKS[-4:], -500)
    shifted = trimming if done else {"2CP": 1500, "2CS": -1000, "4CP": -1500, "4CS": 1000}
    lift = Lift(SETTLE, leg(600, leaks_m3_h=shifted), done_percent=done).run()
    assert lift.with_status("off plan") and not lift.shown["under_way"]
    assert lift.bench.sounds == []


def test_an_empty_dock_may_be_flooded_with_the_next_ship_entered():
    uneven = dict.fromkeys(TANKS, 500) | {"3CP": 1800, "3CS": 1800}
    nothing = {"weight_t": 1, "kg_m": 1, "length_m": 5, "breadth_m": 2, "draft_m": 0.2}
    enter = leg(900, commands=[{"command": "dock", "ship": GUEST}], leaks_m3_h=uneven)
    lift = Lift(SETTLE, enter, ship=nothing, done_percent=100).run()
    assert (lift.shown["stage"], lift.bench.sounds) == ("no ship on the blocks", [])
    assert "Nothing is on the blocks" in texts(lift, "block_load")[0]


@pytest.mark.parametrize(("weight", "word"), [(8800, "more"), (7200, "less")])
@pytest.mark.parametrize("done", sweep([50, 0]))
def test_a_ship_a_tenth_off_its_entered_weight_is_warned_of_before_gm_is_least(weight, word, done):
    lift = Lift(SETTLE, leg(4200, "lift"), weight_t=weight, done_percent=done)
    lift.run(until="block_load")
    for _ in range(30):  # a light ship lands late, and until then it is a caution
        lift.run(1 if lift.bench.sounds else 10)
    said = next(a["text"] for a in lift.bench.state["alerts"] if a["key"] == "block_load")
    assert lift.bench.sounds == ["block_load"] and word in said
    assert lift.shown["stage"] in ("afloat", "landing")


def test_the_weight_alert_stands_to_the_end_and_clears_once_the_ship_is_entered_rightly():
    right = {"command": "dock", "ship": GUEST | {"weight_t": 8500, "draft_m": 4.41}}
    legs = SETTLE, leg(900, "lift"), leg(150, commands=[right])
    lift = Lift(*legs, weight_t=8500, done_percent=70).run(990)
    assert lift.bench.sounds == ["block_load"] and "block_load" in lift.bench.standing
    assert lift.run().bench.standing == set()


def test_a_lost_gauge_is_unknown_and_clears_nothing_until_the_tank_is_sounded():
    legs = leg(480, "lift", stopped_pumps=["3S"]), leg(400, silent_tanks=["3S"])
    lift = Lift(*legs, done_percent=40).run(800)
    assert "tank_off_plan" in lift.bench.standing and lift.with_status("unknown") == ["3S"]
    assert lift.shown["weighed_t"] is None
    planned = next(tank["planned_m"] for tank in lift.shown["tanks"] if tank["id"] == "3S")
    lift.bench.command("items", items=[{"kind": "tank", "id": "3S", "sounding_m": planned}])
    assert "tank_off_plan" not in lift.run().bench.standing
    assert lift.with_status("unknown") == ["3S"]


@pytest.mark.parametrize("lost", ["tanks", "draft"])
def test_losing_the_gauges_does_not_clear_the_weight(lost):
    lift = Lift(leg(150), leg(200, silent=[lost]), weight_t=9000, done_percent=72).run()
    assert "block_load" in lift.bench.standing


def test_a_restart_keeps_the_plan_and_the_alert():
    lift = Lift(leg(480, "lift", stopped_pumps=["3S"]), done_percent=40).run()
    pickle.dumps(lift.watch)
    again = lift.bench.started_again().run(100)
    assert again.state["lift_plan"]["verdict"]["result"] == "met"
    assert "tank_off_plan" in again.standing


@pytest.mark.parametrize(
    ("command", "fields"),
    [
        ("dock", {"ship": GUEST | {"weight_t": 8100}}),
        ("items", {"items": [CRANE]}),
        ("items", {"items": [], "water_density_t_m3": 1.0}),
        ("loading", {"kg_m": 6.0, "free_surface_moment_tm": 97_000}),
    ],
)
def test_a_plan_for_other_entries_is_never_shown(command, fields):
    lift = Lift(leg(200), done_percent=40).run(90)
    bench = lift.bench.command(command, **fields)
    for state in bench.state, bench.run(2).state:
        assert state["lift_plan"]["verdict"] is None
        assert {(t["status"], t["planned_m"]) for t in state["lift"]["tanks"]} == {
            ("no plan", None)
        }
    assert give_plan(bench).run(1).state["lift_plan"]["verdict"]


def test_a_plan_that_does_not_come_is_told_of_after_a_minute():
    lift = Lift(leg(200), done_percent=40).run(90)
    bench = lift.bench.command("dock", ship=GUEST | {"weight_t": 8100}).run(30)
    assert not any(a.pending or a.present for a in bench.watch.board.alerts if "lift" in a.kind.key)
    assert "no_lift_plan" in bench.run(40).sounds
    assert "no_lift_plan" not in give_plan(bench).run(5).standing


def test_a_plan_is_not_kept_for_an_edited_dock():
    bench = Lift(leg(10)).run().bench
    file = example().file
    slower = file.model_copy(update={"pumps": file.pumps.model_copy(update={"rate_m3_h": 6000})})
    ship = type(example())(slower, example().origin, example().tables, example().arrangement)
    assert bench.started_again(ship).run(2).state["lift_plan"]["verdict"] is None


HEAVY = {"weight_t": 21_500, "kg_m": 5, "length_m": 170, "breadth_m": 28, "draft_m": 6}


@pytest.mark.parametrize("tanks", [True, False])
@pytest.mark.parametrize(
    ("guest", "words"),
    [
        (HEAVY, "too heavy"),
        (GUEST | {"length_m": 190}, "too long"),
        (GUEST | {"draft_m": 9}, "deep"),
    ],
)
@pytest.mark.parametrize("in_file", [True, False])
def test_a_ship_that_cannot_be_lifted_is_told_of_at_once(tanks, guest, words, in_file, tmp_path):
    text = example().origin.read_text()
    text = text if tanks else text[: text.index("[lightship]")]
    dock = load_ship(ships.write(tmp_path, text)).with_inputs([])
    bench = Bench(dock.with_docked(DockedShipData(**guest)) if in_file else dock)
    if not in_file:
        bench.command("dock", ship=guest)
    assert words in bench.run(5).raised("lift_refused")[0].text
    assert bench.state["dock"]["verdict"]["result"] == "fails"
    assert ("lift" in bench.state, "lift_plan" in bench.state) == (tanks, tanks)
    bench.command("dock", ship=GUEST).run(1)
    assert "lift_refused" not in give_plan(bench).run(5).standing


def test_only_a_dock_with_tanks_takes_a_plan():
    with pytest.raises(InputError, match="not a dock with ballast tanks"):
        Bench(load_ship("bulk-carrier")).command("lift_plan", basis=1)
