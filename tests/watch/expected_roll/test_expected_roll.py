"""The prediction on the watch: what it rests on, and how it is held against the measured roll."""

import json
import subprocess
import sys
from dataclasses import replace
from math import inf, pi, radians, sin, sqrt

import numpy as np
import pytest

from keelwatch.daemon.log.reader import open_voyage
from keelwatch.daemon.log.timeline import Timeline
from keelwatch.daemon.replay.viewer import Viewer
from keelwatch.physics.motions.rolling import Rolling
from keelwatch.physics.motions.sea import SWELL, SeaPart
from keelwatch.physics.roll_tank import RollingShip
from keelwatch.ship.files import load_ship
from keelwatch.sim.scenario import BUNDLED, load_scenario
from keelwatch.watch.copies import Copies
from keelwatch.watch.expected_roll.band import greatest_over_significant
from keelwatch.watch.expected_roll.polar import polar_of
from rig.bench import Bench, nmea, sail
from rig.cli import answer, keelwatch
from rig.live import query
from rig.rolling import BEAM_SEA, at_sea, box_at_sea, expected, middle, rolling, steam
from rig.ships import example_file
from rig.sweeps import longer

MORE, LESS = "far more than predicted", "far less than predicted"


def says(bench, words):
    return any(words in reason for reason in expected(bench)["reasons"])


def test_a_ship_that_does_not_ask_has_no_prediction(box):
    assert "expected_roll" not in Bench(box).run(2, heel=0).state


@pytest.mark.parametrize("depth", [500, 22])
def test_it_is_the_physics_of_the_ship_as_it_is_in_every_part_of_the_sea(bulk_carrier, depth):
    swell = {"height_m": 3, "period_s": 15, "from_deg": 200}
    bench = Bench(bulk_carrier.with_inputs([]))
    bench.command("sea_state", height_m=4, period_s=11, from_deg=70, swells=[swell])
    state = steam(bench, 70, heading=130, speed=6, depth=depth).state
    gm, own = state["stability"]["gm_m"], bulk_carrier.file.ship
    period, damping = 2 * 0.38 * 32.26 / sqrt(gm), own.roll_damping_ratio
    ship = RollingShip(94.4e6, gm, period, damping, own.roll_quadratic_damping)
    sea = SeaPart(4, 11, radians(70)), SeaPart(3, 15, radians(200), SWELL)
    water = state["clearance"]["depth_m"]
    going = np.array([6 * 1852 / 3600]), np.radians([130])
    direct = Rolling(bulk_carrier.motions, ship, 14.3, sea, *going, water)
    roll = state["expected_roll"]
    significant = 2 * np.degrees(direct.rms(None).item())
    assert roll["significant_deg"] == pytest.approx([significant / 1.6, significant * 1.6], abs=0.2)
    assert roll["polar"]["without_tank_deg"][3][13] == pytest.approx(significant, abs=0.15)
    calmed = 2 * np.degrees(direct.rms(bulk_carrier.tank(roll["tank_level_m"])).item())
    assert roll["polar"]["with_tank_deg"][3][13] == pytest.approx(calmed, abs=0.15)
    bench.command("tank", in_use=True, level_m=roll["tank_level_m"])
    assert middle(steam(bench, 3, 130, speed=6, depth=depth)) == pytest.approx(calmed, rel=0.1)


def test_the_greatest_roll_is_that_of_rayleigh_amplitudes():
    greatest = np.random.default_rng(1).rayleigh(size=(4000, 80)).max(axis=1).mean()
    assert greatest_over_significant(15) == pytest.approx(greatest / 2, rel=0.02)


def test_a_sea_from_the_bow_needs_no_heading_and_is_doubted_after_a_turn(bulk_carrier):
    true = at_sea(bulk_carrier, heading=40, from_deg=130)
    relative = at_sea(bulk_carrier, heading=40, relative=True)
    assert middle(relative) == middle(true) == middle(at_sea(bulk_carrier, None, relative=True))
    assert expected(relative)["polar"]["first_course_deg"] == 40
    assert not says(relative, "has turned")
    assert says(steam(steam(relative, 5, 70).restarted(), 5, 70), "has turned")


def test_it_says_what_is_missing_and_shows_nothing(bulk_carrier):
    no_gm = at_sea(bulk_carrier).command("loading", kg_m=14, draft_fwd_m=14, draft_aft_m=14)
    no_speed = Bench(bulk_carrier.with_inputs([])).command("sea_state", **BEAM_SEA)
    for bench, words in (
        (steam(Bench(bulk_carrier.with_inputs([])), 3), "no sea"),
        (at_sea(bulk_carrier, heading=None), "no heading"),
        (steam(no_gm, 3), "GM is too low"),
        (steam(no_speed, 3, speed=None), "no speed"),
    ):
        assert says(bench, words)
        assert expected(bench).keys() == {"quality", "reasons"}
        assert expected(bench)["quality"] == "missing"


def test_it_inherits_doubts(bulk_carrier):
    assert expected(at_sea(bulk_carrier))["reasons"] == []
    assert says(steam(at_sea(bulk_carrier), 60, speed=None, ground=12), "stands in")
    assert says(steam(at_sea(bulk_carrier), 90, depth=None), "deep water is assumed")
    assert says(steam(at_sea(bulk_carrier), 30, speed=24), "beyond the table")
    assert says(steam(at_sea(bulk_carrier).started_again(after=7 * 3600), 5), "six hours old")
    assert says(at_sea(bulk_carrier, period_s=9.5, from_deg=0), "parametric roll")


def test_noise_in_the_inputs_costs_no_new_polar(bulk_carrier):
    bench, noise = at_sea(bulk_carrier), np.random.default_rng(1).normal
    expected(bench)
    before = polar_of.cache_info().misses
    for _ in range(30):
        expected(steam(bench, 1, noise(10, 2), speed=noise(12, 0.3), depth=noise(500, 2)))
    assert polar_of.cache_info().misses == before
    assert len(json.dumps(expected(bench))) < 6000


def test_a_copy_of_the_watch_holds_neither_the_table_nor_a_polar(bulk_carrier):
    benches = [at_sea(ship) for ship in (bulk_carrier, replace(bulk_carrier, motions=None))]
    shown = expected(benches[0])
    copies = [Copies(bench.watch) for bench in benches]
    assert len(copies[0]._frozen) - len(copies[1]._frozen) < 10_000
    assert copies[0].thawed().snapshot([])["expected_roll"]["polar"] == shown["polar"]


def test_the_watch_loads_no_scipy(bulk_carrier):
    code = (
        "import sys; from keelwatch.ship.files import load_ship; from rig.rolling import *;"
        "assert expected(at_sea(load_ship('bulk-carrier')))['polar'];"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run(
        [sys.executable, "-c", f"import sys; sys.path[:] = {sys.path}; {code}"], check=True
    )


def test_roll_about_a_list_is_measured_in_the_same_terms(bulk_carrier):
    bench = at_sea(bulk_carrier)
    significant = middle(bench)
    roll = expected(steam(bench, 1500, heel=rolling(significant, list_deg=3)))
    assert roll["measured"]["minutes"] == 20
    assert roll["measured"]["significant_deg"] == pytest.approx(significant, rel=0.05)
    assert roll["measured"]["greatest_deg"] == pytest.approx(significant / sqrt(2), rel=0.15)
    assert not (roll["raised"] or says(bench, "than predicted"))


@pytest.mark.parametrize(("times", "minutes", "doubted"), [(1.8, 6, 0), (2.4, 6, 1), (5, 2, 1)])
def test_the_band_never_stays_under_the_measured_roll(bulk_carrier, times, minutes, doubted):
    bench = at_sea(bulk_carrier, height_m=2)
    predicted = middle(bench)
    low, high = expected(steam(bench, 60 * minutes, heel=rolling(times * predicted)))[
        "significant_deg"
    ]
    assert low < times * predicted < high
    assert says(bench, MORE) == doubted
    steam(bench, 1320, heel=rolling(predicted))
    assert not says(bench, MORE)
    assert middle(bench) == pytest.approx(predicted, rel=0.15)


def test_neither_a_turn_a_restart_nor_the_same_sea_again_hides_more_roll(bulk_carrier):
    bench = at_sea(bulk_carrier, height_m=2)
    heel = rolling(2.5 * middle(bench))
    steam(bench, 400, heel=heel)
    assert says(steam(bench.started_again(), 3), MORE)
    assert not says(steam(bench.started_again(after=7200), 3), MORE)
    assert says(steam(bench.command("sea_state", **BEAM_SEA | {"height_m": 2}), 2, heel=heel), MORE)
    assert says(steam(bench, 30, heading=30, heel=heel), MORE)
    assert expected(bench)["measured"] is None
    bench.command("sea_state", **BEAM_SEA | {"height_m": 6})
    assert not says(steam(bench, 2, heading=30, heel=heel), MORE)


def test_a_sea_that_was_not_entered_raises_every_course_but_not_without_bound(bulk_carrier):
    bench = steam(at_sea(bulk_carrier, height_m=0.3, from_deg=0), 400, heel=rolling(6))
    grid = np.array(expected(bench)["polar"]["without_tank_deg"])
    assert 5.5 < grid.min() <= grid.max() < 8


def test_much_less_roll_is_doubted_after_twenty_minutes_and_lowers_nothing(bulk_carrier):
    bench = at_sea(bulk_carrier)
    predicted, heel = middle(bench), rolling(0.4 * middle(bench))
    assert not says(steam(bench, 1080, heel=heel), LESS)
    bench.command("sea_state", **BEAM_SEA | {"height_m": 4.1})
    assert says(steam(bench, 180, heel=heel), LESS)
    assert middle(bench) == pytest.approx(predicted, rel=0.15)
    assert expected(bench)["advice"] == []
    assert not says(steam(bench, 600, heel=rolling(predicted)), LESS)


@pytest.mark.parametrize(("height", "significant"), [(0.1, 1.5), (0.8, 0.3)])
def test_trifling_angles_are_not_compared(bulk_carrier, height, significant):
    bench = steam(at_sea(bulk_carrier, height_m=height), 1300, heel=rolling(significant))
    assert expected(bench)["measured"]["minutes"] == 20
    assert not (says(bench, "than predicted") or expected(bench)["raised"])


def test_irregular_roll_of_the_predicted_size_is_left_in_peace(bulk_carrier):
    bench, seconds = at_sea(bulk_carrier), longer(86_400, 7200)
    ratio = np.fft.rfftfreq(seconds) * 15.7
    gain = ratio * np.exp(-((ratio - 1) ** 2)) / (1 - ratio**2 + 0.1j * ratio)
    heel = np.fft.irfft(gain * (np.random.default_rng(1).normal(size=(len(ratio), 2)) @ [1, 1j]))
    heel *= middle(bench) / 2 / heel.std()
    raised = 0
    for _ in range(seconds // 120):
        roll = expected(steam(bench, 120, heel=lambda time: heel[int(time) % seconds]))
        assert not any("than predicted" in reason for reason in roll["reasons"])
        raised += roll["raised"]
    assert raised <= 0.05 * seconds / 120


def test_turns_and_a_sudden_list_are_not_roll(bulk_carrier):
    turning = at_sea(bulk_carrier, height_m=0.3)
    zigzag = lambda t: nmea(f"HEHDT,{40 + 40 * sin(2 * pi * t / 120):.1f},T")  # noqa: E731
    turning.run(600, zigzag, heel=rolling(8, period=120), speed=12, depth=500)
    listing = steam(at_sea(bulk_carrier, height_m=0.3), 20)
    for _ in range(10):
        steam(listing, 30, heel=lambda t: 8 + rolling(0.5)(t))
        assert not expected(listing)["raised"]
    assert not expected(turning)["raised"]


def yawing(degrees, period):
    return lambda t: nmea(f"HEHDT,{degrees * sin(2 * pi * t / period) % 360:.1f},T")


@pytest.mark.parametrize(("yaw", "period"), [(12, 40), (15, 90), (15, 20), (40, 60)])
def test_much_roll_is_not_hidden_by_yaw(bulk_carrier, yaw, period):
    bench = at_sea(bulk_carrier, height_m=1, period_s=6, from_deg=0)
    bench.run(480, yawing(yaw, period), heel=rolling(14, 9), speed=12, depth=500)
    assert says(bench, "rolls far more") and "too little" not in str(expected(bench)["no_advice"])
    assert (expected(bench)["significant_deg"][1] > 14) == (yaw <= 15)
    assert says(steam(bench.started_again(), 3), "rolls far more")
    assert not says(steam(bench, 1320), "rolls far more")


def test_a_yawing_ship_has_its_roll_measured_and_has_not_turned(bulk_carrier):
    bench = at_sea(bulk_carrier)
    readings = {"heel": rolling(middle(bench)), "speed": 12, "depth": 500}
    bench.run(420, yawing(12, 70), **readings).command("sea_state", **BEAM_SEA, relative=True)
    for _ in range(30):
        assert expected(bench.run(7, yawing(12, 70), **readings))["measured"]
        assert not says(bench, "has turned")


@pytest.mark.parametrize(("turn", "seconds"), [(5, 155), (10, 3), (40, 3)])
def test_after_a_turn_a_sea_from_the_bow_gives_no_advice(bulk_carrier, turn, seconds):
    bench = at_sea(bulk_carrier, relative=True)
    assert expected(bench)["advice"]
    assert expected(steam(bench, seconds, turn))["advice"] == []
    assert says(bench, "enter the sea again")
    bench.command("sea_state", **BEAM_SEA, relative=True)
    assert expected(steam(bench, 3, turn))["advice"]


def test_a_gm_below_its_limit_is_doubted(bulk_carrier):
    drafts = {"draft_fwd_m": 14, "draft_aft_m": 14}
    bench = steam(at_sea(bulk_carrier).command("loading", kg_m=10, **drafts), 3)
    kg = 10 + bench.state["stability"]["gm_m"] - 0.06
    steam(bench.command("loading", kg_m=kg, **drafts), 3)
    assert says(bench, "GM is below its limit") and "GM" in expected(bench)["no_advice"]


def test_a_sea_that_is_too_steep_is_taken_and_doubted(bulk_carrier):
    swell = {"height_m": 6, "period_s": 5, "from_deg": 0}  # 39 m long
    for sea in ({"height_m": 25, "period_s": 2}, {"swells": [swell]}):
        bench = at_sea(bulk_carrier, **sea)
        assert says(bench, "steeper") and bench.state["seaway"]["quality"] == "doubtful"
    assert not says(at_sea(bulk_carrier, height_m=5, period_s=5), "steeper")


def test_declared_work_is_not_roll(tmp_path):
    ship = load_ship(box_at_sea(tmp_path, "[hauling]\nblock_m = [5, 10, 14]\nload_t = 150\n"))
    bench = at_sea(ship, speed=1, height_m=0.2).command("work", kind="hauling")
    assert not expected(steam(bench, 400, speed=1, heel=rolling(6)))["raised"]
    assert bench.state["work"]["kind"] == "hauling"
    assert expected(steam(bench.command("work", end=True), 400, speed=1, heel=rolling(6)))["raised"]


SCENARIOS = [
    path.stem
    for path in sorted(BUNDLED.glob("*.toml"))
    if load_scenario(path).ship != "floating-dock"
]


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_prediction_changes_no_alert_and_no_status(bulk_carrier, tmp_path, name):
    scenario, ship = load_scenario(BUNDLED / f"{name}.toml"), bulk_carrier
    if scenario.ship == "trawler":
        ship = load_ship(example_file(tmp_path / "boat", "trawler", "[motions]\n"))
    legs = scenario.leg
    if scenario.duration > 20_000:
        legs = longer(legs, [legs[0].model_copy(update={"duration_s": 1500})])
    watches = [sail(each, name, leg=legs)[0].watch for each in (ship, replace(ship, motions=None))]
    assert ship.motions
    assert watches[0].board.changes == watches[1].board.changes
    assert watches[0].rows == watches[1].rows


def test_the_log_alone_gives_the_same_alerts_and_the_same_prediction(bulk_carrier, tmp_path):
    lines, log = tmp_path / "sea.log", tmp_path / "sea.db"
    keelwatch("simulate", "beam-sea", "--out", lines)
    answer("replay", lines, "--ship", "bulk-carrier", "--db", log)
    answer("replay", log, "--db", again := tmp_path / "again.db")
    alerts = [query(each, "SELECT * FROM alerts") for each in (log, again)]
    assert alerts[0] and alerts[0] == alerts[1]
    with open_voyage(log) as voyage:
        timeline = Timeline(voyage, -inf, inf)
        played = Viewer(voyage, timeline)
        whole = [played.at(second)[0] for second in range(0, 1501, 100)][-1]["expected_roll"]
        sought = Viewer(voyage, timeline).at(1500)[0]["expected_roll"]
    assert whole["raised"] and sought["raised"]
    assert sought["significant_deg"] == pytest.approx(whole["significant_deg"], rel=0.15)
