"""Finding the ballast. The box's answers are closed forms; Sofia's are made by `condition`."""

import json
import subprocess
import sys
from math import radians, tan
from random import Random

import pytest
from pytest import approx

import keelwatch
from rig import ballast, loaded, ships
from rig.cli import answer, refusal
from rig.cli import keelwatch as run
from rig.loaded import cargo, tank
from rig.sweeps import sweep

pytestmark = pytest.mark.filterwarnings("ignore::keelwatch.InputWarning")

PUMPS = "[pumps]\nrate_m3_h = 200\nfill_m3_h = 400\n"
NO_WIND = '[stability]\nexempt = ["wind_heel", "weather"]\n'
AT_6_M = [cargo(7790, 6.0), tank("C1", percent=50), tank("C2", percent=50)]


def box(folder, extra=""):
    return keelwatch.Ship.load(loaded.ship_file(folder, NO_WIND + extra))


def changes(plan):
    return {each.id: each.after_t - each.before_t for each in plan.tanks}


@pytest.fixture(scope="module")
def sofia(tmp_path_factory):
    return keelwatch.Ship.load(ships.sofia_loaded(tmp_path_factory.mktemp("sofia")))


def test_a_trim_takes_its_moment_over_the_tanks_lever(tmp_path):
    plan = box(tmp_path).ballast(AT_6_M, trim_m=0.3)
    gml = 3 + 100**2 / 72 - (11890 * 6 + 410 * 0.25) / 12300
    assert plan.moved_t == approx(12300 * gml * 0.3 / 100 / 20, rel=0.02)
    assert plan.after.trim_m == approx(0.3, abs=0.005)
    assert (plan.found, plan.passed, plan.conflicts) == (True, True, [])
    assert plan.moved_t == approx(sum(map(abs, changes(plan).values())))


def test_a_list_is_removed_by_the_moment_that_caused_it(tmp_path):
    plan = box(tmp_path).ballast([cargo(7790, 6.0, tcg_m=0.2)], list_deg=0)
    assert changes(plan) == {"WP": approx(7790 * 0.2 / 9, rel=0.015)}


def test_a_list_that_is_asked_for_is_to_starboard(tmp_path):
    plan = box(tmp_path).ballast([cargo(7790, 6.0)], list_deg=2)
    moment = plan.after.displacement_t * plan.after.gm_m * tan(radians(2))
    assert changes(plan) == {"WS": approx(moment / 9, rel=0.02)}


def test_a_draft_takes_the_tonnes_of_the_layer_and_leaves_the_ship_level(tmp_path):
    plan = box(tmp_path).ballast(AT_6_M, max_draft_m=5.9)
    assert changes(plan) == {"C1": approx(-102.5, abs=1), "C2": approx(-102.5, abs=1)}
    assert plan.after.draft_m <= 5.9


def test_gm_comes_from_pressing_up_a_slack_tank(tmp_path):
    items = [cargo(7400, 8.0), tank("C1", percent=90), tank("C2", percent=100)]
    plan = box(tmp_path).ballast(items, min_gm_m=1.5)
    assert plan.before.gm_m < 1 < 1.5 < plan.after.gm_m
    assert changes(plan) == {"C1": approx(0.085 * 410, abs=0.1)}


def test_a_target_that_is_met_moves_nothing(tmp_path):
    plan = box(tmp_path).ballast(AT_6_M, trim_m=0, list_deg=0, min_gm_m=0.2, max_draft_m=6.5)
    assert (plan.found, plan.moved_t, plan.steps) == (True, 0, [])


def test_with_no_target_the_ship_is_brought_within_its_limits(tmp_path):
    items = [cargo(9900, 5.0), tank("C1", percent=100), tank("C2", percent=100)]
    ship = box(tmp_path)
    assert ship.condition(items).passed is False
    plan = ship.ballast(items, below_load_line=True)
    assert plan.moved_t == approx(14820 - 7 * 2050, abs=1)
    assert ship.condition(plan.items).passed


def test_a_plan_that_uses_the_allowance_for_gauges_says_so(tmp_path):
    items = [cargo(10250, 5.0, tcg_m=0.04)]  # at the load line
    ship = box(tmp_path)
    plan = ship.ballast(items, list_deg=0)
    assert f"{plan.moved_t / 2.05:.0f} mm over its load line" in plan.verdict.notes[0]
    assert "the load line" in ship.ballast(items, list_deg=0, below_load_line=True).conflicts


def test_water_that_is_let_in_is_that_of_the_harbour(tmp_path):
    plan = box(tmp_path).ballast([cargo(7790, 6.0, tcg_m=0.2)], list_deg=0, density_t_m3=1.0)
    (wing,) = plan.tanks
    assert wing.after_percent == approx(100 * wing.after_t / 320, abs=0.1)
    assert wing.after_sounding_m == approx(wing.after_t / 40, abs=0.01)


def test_times_follow_from_the_rates(tmp_path):
    listing = [cargo(7790, 6.0, tcg_m=0.2)]
    assert box(tmp_path).ballast(listing, list_deg=0).minutes is None
    ship = box(tmp_path, PUMPS)
    filled, emptied = ship.ballast(listing, list_deg=0), ship.ballast(AT_6_M, max_draft_m=5.9)
    assert filled.minutes == approx(filled.moved_t / 1.025 / 400 * 60, abs=0.1)
    assert emptied.minutes == approx(60, abs=0.5)


def test_locked_tanks_are_left_alone_and_named_when_they_are_in_the_way(tmp_path):
    assert changes(box(tmp_path).ballast(AT_6_M, trim_m=0.2, locked="c1")).keys() == {"C2"}
    ship = box(tmp_path, '[pumps]\nlocked = ["C2"]\n')
    assert changes(ship.ballast(AT_6_M, trim_m=0.2)).keys() == {"C1"}
    plan = ship.ballast(AT_6_M, trim_m=0.2, locked=["C1"])
    assert plan.conflicts == ["a trim of 0.20 m by the stern", "the lock on tank C1"]
    assert plan.locked == ["C1", "C2"]


@pytest.mark.parametrize(
    ("extra", "asked", "conflicts"),
    [
        ("", {"trim_m": 2}, ["2.00 m by the stern", "what the ballast tanks can"]),
        ("[limits]\ntrim_m = 0.1\n", {"trim_m": 0.3}, ["0.30 m by the stern", "limit of 0.1 m"]),
        ("", {"trim_m": 0.3, "max_draft_m": 5.95}, ["0.30 m by the stern", "draft of 5.95 m"]),
        ("[limits]\nleast_draft_fwd_m = 5.95\n", {"max_draft_m": 5.9}, ["5.90 m", "forward"]),
    ],
)
def test_with_no_answer_only_the_limits_in_conflict_are_named(tmp_path, extra, asked, conflicts):
    plan = box(tmp_path, extra).ballast(AT_6_M, list_deg=0, **asked)
    assert (plan.found, plan.passed, plan.steps, plan.items) == (False, False, [], [])
    assert len(plan.conflicts) == len(conflicts)
    assert all(words in said for words, said in zip(conflicts, plan.conflicts, strict=True))


def test_strength_is_a_limit(tmp_path):
    """Filling a wing tank, amidships, adds to the sag of the cargo."""
    middle = cargo(2800, 6.0, x_aft_m=10, x_fwd_m=90)
    items = [middle]
    file = loaded.ship_file(tmp_path)
    bending = keelwatch.Ship.load(file).condition(items).strength.bending_kNm
    most = 1.01 * max(map(abs, bending))
    ships.write(tmp_path, loaded.LIMITS.replace("3e5", f"{most:.0f}"), "limits.csv")
    ship = keelwatch.Ship.load(file)
    assert (
        "the limit of bending at sea"
        in ship.ballast(items, list_deg=2, locked=["C1", "C2"]).conflicts
    )
    assert ship.ballast(items, list_deg=2, harbour=True).found


def test_two_bottom_tanks_are_not_slack_together_if_that_fails(tmp_path):
    """Each takes 1.1 m of GM while it is slack, and the ship has 1.8 m."""
    items = [cargo(7790, 7.5), tank("C1", percent=100), tank("C2", percent=0)]
    ship = box(tmp_path)
    plan = ship.ballast(items, trim_m=-ship.condition(items).trim_m)
    assert changes(plan) == {"C1": approx(-410, abs=7), "C2": approx(410, abs=7)}
    assert ship.condition(plan.items, from_items=items).part_way.passed is False
    assert [list(step.changes) for step in plan.steps] == [["C1"], ["C2"]]
    assert plan.passed
    at_worst = min(ship.condition([items[0], tank("C1", percent=p)]).gm_m for p in (2, 97.99))
    assert plan.steps[0].least_gm_m == approx(at_worst, abs=0.002)


def test_there_is_no_plan_if_every_way_fails_part_way(tmp_path):
    items = [cargo(7790, 8.3)]
    ship = box(tmp_path)
    end = ship.condition([*items, tank("C2", percent=100)])
    assert end.passed and ship.condition(items).passed
    plan = ship.ballast(items, trim_m=end.trim_m)
    assert not plan.found
    assert "part-way through pumping tank C2" in plan.conflicts[-1]


def test_wing_tanks_are_pumped_in_pairs(tmp_path):
    items = [cargo(7500, 6.0), tank("WP", percent=100), tank("WS", percent=100)]
    (step,) = box(tmp_path).ballast(items, max_draft_m=5.7).steps
    assert step.changes.keys() == {"WP", "WS"} and "ogether" in step.words


def test_a_ship_that_fails_at_the_start_is_not_called_safe_on_the_way(tmp_path):
    plan = box(tmp_path).ballast([cargo(7790, 7.5, tcg_m=0.3)], list_deg=0)
    assert plan.found and plan.steps[0].passed is False
    assert plan.verdict.result == "doubtful"
    assert "fails at the start (list)" in plan.verdict.doubted[-1]


def test_a_list_is_not_bought_with_free_surface(tmp_path):
    plan = box(tmp_path).ballast([cargo(7790, 6.0, tcg_m=0.2)], list_deg=4.5)
    assert changes(plan).keys() == {"WS"}


def test_a_loll_is_not_treated_as_a_list(tmp_path):
    ship = box(tmp_path)
    plan = ship.ballast([cargo(7790, 10.1, tcg_m=0.005)], list_deg=0)
    assert plan.before.gm_m < 0 and not plan.found
    assert "loll" in plan.conflicts[-1] and "low side first" in plan.verdict.doubted[-1]
    slack = [cargo(7400, 9.4), tank("C1", percent=90), tank("C2", percent=100)]
    plan = ship.ballast(slack)
    assert plan.before.gm_m < 0 < plan.after.gm_m and changes(plan).keys() == {"C1"}


def test_a_lolling_ship_gets_no_weight_on_its_high_side_until_it_has_gm(tmp_path):
    items = [cargo(7400, 9.4, tcg_m=0.02), tank("C1", percent=90), tank("C2", percent=100)]
    plan = box(tmp_path).ballast(items, list_deg=0)
    assert plan.before.gm_m < 0
    assert [list(step.changes) for step in plan.steps] == [["C1"], ["WP"]]


def test_a_list_that_fails_is_mended_before_the_trim(tmp_path):
    items = [cargo(7400, 8.0, tcg_m=0.3), tank("C1", percent=100), tank("C2", percent=100)]
    plan = box(tmp_path).ballast(items, list_deg=0, trim_m=0.5)
    assert plan.before.heel_deg > 5 and list(plan.steps[0].changes) == ["WP"]


@pytest.mark.parametrize("seed", sweep(range(50), 5))
def test_sofias_reachable_targets_are_found_with_little_water(sofia, seed):
    items, known = ballast.sofia_target(sofia, Random(seed))
    plan = sofia.ballast(items, trim_m=known.trim_m, list_deg=known.list_deg)
    assert plan.found, plan.conflicts
    start, end = sofia.condition(items), sofia.condition(plan.items)
    assert end.passed and plan.passed
    assert end.trim_m == approx(known.trim_m, abs=0.03)
    assert end.list_deg == approx(known.list_deg, abs=0.2)
    assert plan.moved_t == approx(ballast.moved(start, end), abs=0.1)
    assert plan.moved_t <= 1.1 * ballast.moved(start, known)
    for step in plan.steps:  # each one again, by `condition`
        now = ballast.masses(sofia.condition(items))
        rows = {(row["kind"], row.get("id") or row["name"]): row for row in items}
        for id, tonnes in step.changes.items():
            rule = rows.get(("tank", id), {}).get("free_surface")
            mass = max(now.get(id, 0) + tonnes, 0)
            rows["tank", id] = tank(id, mass_t=mass * (mass > 0.02), free_surface=rule)
        assert sofia.condition(rows.values(), from_items=items).part_way.passed
        items = list(rows.values())


@pytest.mark.parametrize("seed", sweep(range(10), 2))
def test_sofia_is_brought_back_from_a_condition_that_fails(sofia, seed):
    approved = ballast.sofia_items(sofia, 1)
    items, failing = ballast.changed(sofia, approved, Random(seed), passing=False)
    plan = sofia.ballast(items)
    assert plan.found and sofia.condition(plan.items).passed
    assert plan.moved_t <= 1.1 * ballast.moved(failing, sofia.condition(approved))


def test_the_command_writes_the_condition_and_the_report(tmp_path):
    ship, items = loaded.ship_file(tmp_path, PUMPS), loaded.items_file(tmp_path, AT_6_M)
    out, report = tmp_path / "new.csv", tmp_path / "plan.pdf"
    plan = answer("ballast", ship, items, "--trim", -0.3, "--out", out, "--report", report)
    assert plan == keelwatch.Ship.load(ship).ballast(items, trim_m=-0.3).to_dict()
    assert answer("condition", ship, out)["trim_m"] == approx(-0.3, abs=0.005)
    assert report.read_bytes().startswith(b"%PDF")
    assert plan["steps"][0]["words"] in run("ballast", ship, items, "--trim", -0.3).out


def test_a_target_that_cannot_be_met_is_a_result(tmp_path):
    ship, items = loaded.ship_file(tmp_path), loaded.items_file(tmp_path, AT_6_M)
    out, asked = tmp_path / "new.csv", ("ballast", ship, items, "--trim", 3)
    said = run(*asked, "--out", out, "--report", tmp_path / "plan.pdf")
    assert said.code == 0 and "No plan was found" in said.out and "not written" in said.err
    assert not out.exists() and run(*asked, "--strict").code == 1


def test_bad_input_is_refused(tmp_path):
    ship, items = loaded.ship_file(tmp_path), loaded.items_file(tmp_path, AT_6_M)
    assert "--lock: the ship has no tank C9" in refusal("ballast", ship, items, "--lock", "C1,C9")
    assert "also the source" in refusal("ballast", ship, items, "--out", items)
    assert "--trim" in refusal("ballast", ship, items, "--trim", "nan")
    assert "no ballast tanks" in refusal("ballast", "trawler")
    ship = loaded.ship_file(tmp_path, '[pumps]\nlocked = ["C9"]\n')
    assert "pumps.locked: the ship has no tank C9" in refusal("check", ship)


def test_what_the_solver_prints_stays_out_of_the_json():
    program = (
        "import ctypes; from keelwatch.ship.ballast.quiet import quietly\n"
        "with quietly(): ctypes.CDLL(None).printf(b'noise')\nprint([1])"
    )
    assert json.loads(subprocess.check_output([sys.executable, "-c", program])) == [1]
