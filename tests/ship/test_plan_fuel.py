"""A passage's fuel, and the speeds that use least, for the box with a cubic curve."""

import json
from datetime import UTC, datetime, timedelta
from math import acos, pi

import numpy as np
import pytest
from pytest import approx

from keelwatch import Ship
from rig import ships
from rig.cli import answer, keelwatch, refusal
from rig.passages import CUBIC, passage_file, waters
from rig.sweeps import sweep

DEEP = {"depth_m": 4000}
# High water is at 00:00, 12:00 and 24:00, and low water is on the datum.
TIDE = 'datum = "LAT"\nallowance_m = 0\nwaters = [{}]'.format(
    ", ".join(
        f"[2026-01-{1 + n // 4:02}T{n % 4 * 6:02}:00:00Z, {4 - n % 2 * 4}]" for n in range(16)
    )
)
# With its typed squat the box needs 6.6 m, and so 2 m of tide: until 03:00, and from 09:00.
BAR = (0.02, {"depth_m": 4.6, "squat_m": 0, "speed_kn": 5})


def at(hours):
    return (datetime(2026, 1, 1, tzinfo=UTC) + timedelta(hours=hours)).isoformat()


def hours_of(text):
    return (datetime.fromisoformat(text) - datetime(2026, 1, 1, tzinfo=UTC)) / timedelta(hours=1)


def speeds(plan):
    return [leg.speed_kn for leg in plan.legs]


@pytest.fixture
def plan(tmp_path):
    def planned(legs, hours=None, tide="height_m = 0", ship=CUBIC, extra="", **more):
        path, box = passage_file(tmp_path, legs, extra, tide), ships.box_file(tmp_path, ship)
        box.write_text(box.read_text().replace("[ship]", "[ship]\nmasthead_m = 30"))
        if hours:
            more = {"arrive_by": at(hours), "max_speed_kn": 14, "margin_m": 0} | more
        return Ship.load(box).plan(path, **more)

    return planned


def test_the_fuel_is_the_curves_with_its_range(plan):
    found = plan([(20, DEEP | {"speed_kn": 10}), (20, DEEP | {"current_kn": 2})])
    assert [leg.fuel_t for leg in found.legs] == approx([2, 2 * 0.8**3], abs=0.002)
    assert found.fuel_t == 3.02 and (found.fuel.source, found.fuel.doubts) == ("learnt", [])
    assert found.fuel.range_t == approx([0.9 * 3.024, 1.2 * 3.024], abs=0.003)
    assert "least_fuel" not in found.to_dict()


def test_a_leg_outside_the_curve_says_so_and_still_passes(plan):
    found = plan([(5, DEEP | {"speed_kn": 5}), (5, {"depth_m": 9}), (5, DEEP)])
    slow, shallow, usual = (" ".join(leg.fuel_doubts) for leg in found.legs)
    assert "speeds of 7 to 14 kn" in slow and "shallow" in shallow and not usual
    assert found.passes_strict and found.quality == "good"
    assert "drafts of 5 to 7 m" in plan([(5, DEEP)], draft_m=4).fuel.doubts[0]


def test_the_formulas_give_their_source_and_range(plan):
    found = plan([(50, DEEP)], ship="[resistance]\npropulsive_efficiency = 0.7\nfuel_g_kwh = 180")
    low, high = found.fuel.range_t
    assert found.fuel.source == "formula" and low < 0.8 * found.fuel_t < 1.2 * found.fuel_t < high


def test_with_no_window_the_speed_is_the_distance_over_the_time(plan):
    found = plan([(30, DEEP | {"speed_kn": 12}), (7, DEEP), (53, DEEP)], 9)
    assert speeds(found) == [10, 10, 10] and found.fuel_t == approx(9, abs=0.01)
    assert found.passes_strict and hours_of(found.arrival) <= 9
    own, saved = 2.5 * 1.2**3 + 7.5 * 0.8**3, found.least_fuel
    assert saved.saving.fuel_t == approx(own - 9, abs=0.01)
    assert saved.saving_at_own_arrival.fuel_t == approx(own - 10 * 0.9**3, abs=0.02)
    assert saved.saving_at_own_arrival.within_uncertainty


def test_the_others_share_what_a_limit_and_a_stay_leave(plan):
    capped = DEEP | {"speed_limit_kn": 6, "speed_kn": 6, "stay_minutes": 60}
    found = plan([(30, DEEP), (12, capped), (36, DEEP)], 9)
    assert speeds(found) == [11, 6, 11] and found.legs[1].stay_s == 3600


def test_a_shoal_is_taken_at_its_safe_speed_or_by_default_with_some_water_in_hand(plan):
    legs = [(30, DEEP), (3, {"depth_m": 7.2, "speed_kn": 4}), (30, DEEP)]
    found = plan(legs, 5.2)
    assert speeds(found)[1] == approx(found.legs[1].safe_speed_kn, abs=0.03) and found.passes_strict
    shoal = plan(legs, 5.2, margin_m=None).legs[1]
    assert shoal.clearance_m - shoal.limit_m == approx(0.1, abs=0.01)


@pytest.mark.parametrize(
    ("before", "after", "hours", "crosses"),
    [(33, 40, 8, 2.75), (60, 50, 14, 9.25)],
    ids=["it hurries for the earlier tide", "it slows down for the later"],
)
def test_the_speed_is_constant_on_each_side_of_a_window(before, after, hours, crosses, plan):
    found = plan([(before / 2, DEEP)] * 2 + [BAR] + [(after / 2, DEEP)] * 2, hours, TIDE)
    first, second = before / crosses, after / (hours - crosses)
    assert speeds(found)[:2] + speeds(found)[3:] == approx([first] * 2 + [second] * 2, rel=0.01)
    assert found.passes_strict and not any(leg.stay_s for leg in found.legs)
    assert not 2.75 < hours_of(found.legs[2].enters) < 9.25


def test_it_waits_for_low_water_under_a_bridge(plan):
    """Its air draft of 24 m fits with up to 1 m of tide."""
    bridge = 0.02, DEEP | {"overhead_m": 21, "height_datum_m": 4}
    found = plan([(4, DEEP), bridge, (40, DEEP)], 8.25, TIDE)
    fits = acos(-0.5) / pi * 6
    assert hours_of(found.legs[1].enters) == approx(fits + 0.25, abs=0.04) and found.passes_strict
    assert speeds(found)[0] == 4 and "leaves 3 h 1" in found.least_fuel.notes[0]


def test_it_waits_on_the_way_when_it_must_leave_on_this_tide_and_arrive_on_the_next(plan):
    found = plan([BAR, (8, DEEP), (8, DEEP | {"width_m": 900}), BAR], 9.5, TIDE)
    assert found.passes_strict and [leg.stay_s > 0 for leg in found.legs] == [0, 1, 0, 0]
    assert any("check that it can stop there" in note for note in found.least_fuel.notes)
    assert "wait_minutes" in found.least_fuel.toml and "stay_minutes" not in found.least_fuel.toml


def test_its_own_wait_is_worked_out_again_and_a_typed_stay_is_kept(plan, tmp_path):
    first = plan([(8, DEEP | {"stay_minutes": 30}), (8, DEEP)], 9, eta={1: at(1)}, tide=TIDE)
    text = first.least_fuel.toml.replace(
        "stay_minutes = 30", "wait_minutes = 600\nstay_minutes = 30"
    )
    (path := tmp_path / "new.toml").write_text(text)
    ship = Ship.load(tmp_path / "ship.toml")
    assert ship.plan(path).legs[0].stay_s == 630 * 60
    again = ship.plan(path, arrive_by=at(2.5))
    assert speeds(again) == approx([8, 8], abs=0.011) and again.legs[0].stay_s == 1800
    assert any("is taken out" in note for note in again.least_fuel.notes)


def test_the_written_passage_has_the_draft_and_tells_what_it_cannot_hold(plan, tmp_path):
    (path := tmp_path / "new.toml").write_text(plan([(20, DEEP)], 4, draft_m=6.5).least_fuel.toml)
    assert Ship.load(tmp_path / "ship.toml").plan(path).draft_m == 6.5
    found = plan([(20, DEEP)], 4, draft_fwd_m=6, draft_aft_m=6.5, kg_m=5).least_fuel
    for said in (found.notes[-1], found.toml.splitlines()[0]):
        assert "hold the drafts that were given or the KG" in said


def test_an_eta_is_kept_from_both_sides(plan):
    legs = [(24, DEEP), (40, DEEP)]
    assert speeds(plan(legs, 7, eta={1: at(2)})) == approx([12, 8], abs=0.011)
    assert speeds(plan(legs, 8, eta={1: at(4)})) == approx([6, 10], abs=0.011)
    missed = plan(legs, 8, eta={1: at(1)}).least_fuel
    assert not missed.met and "for leg 1 cannot be kept" in missed.obstacles[0]


def test_a_typed_squat_falls_with_the_speed_and_is_never_used_for_a_greater_one(plan):
    legs = [(8, DEEP | {"squat_m": 0.4}), (24, DEEP)]
    assert speeds(plan(legs, 3)) == [8, 12]
    assert plan(legs, 8).legs[0].squat_m == 0.1


def test_an_arrival_that_is_too_soon_gives_the_earliest_which_can_then_be_asked_for(plan):
    legs = [(50, DEEP), BAR, (28, DEEP)]
    found = plan(legs, 8, TIDE)
    missed = found.least_fuel
    assert not missed.met and not found.passes_strict and speeds(found) == [8, 5, 8]
    assert hours_of(missed.earliest_arrival) == approx(11.25, abs=0.05) and missed.toml is None
    assert "leg 3: at the ship's greatest speed, 14 kn" in missed.obstacles
    assert plan(legs, hours_of(missed.earliest_arrival), TIDE).passes_strict
    assert "smaller margins" in plan(legs, 11.1, TIDE).least_fuel.obstacles[-1]


def test_what_never_opens_is_named(plan):
    dry = plan([(5, DEEP), (1, {"depth_m": 5})], 5).least_fuel
    assert dry.earliest_arrival is None and "leg 2 is not clear at any speed" in dry.obstacles[0]
    ended = plan([(50, DEEP), BAR], 20, waters((0, 4), (6, 0))).least_fuel
    assert "no longer known" in ended.obstacles[0]


def test_speeds_for_a_route_with_no_depths_do_not_pass(plan):
    found = plan([(20, {}), (20, {})], 4, tide="")
    assert speeds(found) == [10, 10] and found.least_fuel.met and found.passed is None


def test_with_no_tide_a_leg_is_not_made_faster_into_a_known_shoal(plan):
    assert speeds(plan([(8, {"depth_m": 7}), (24, DEEP)], 3, tide="")) == [8, 12]


def test_a_ship_with_no_fuel_figures_gets_speeds_and_no_tonnes(plan):
    found = plan([(20, DEEP | {"speed_kn": 12}), (20, DEEP)], 5, ship="")
    assert speeds(found) == [8, 8] and found.fuel is None
    assert found.least_fuel.saving.fuel_t is None and found.least_fuel.saving.percent > 0


@pytest.mark.parametrize("seed", sweep(range(30), 3))
def test_random_passages_pass_the_ordinary_plan_even_when_early_or_late(seed, plan, tmp_path):
    random = np.random.default_rng(seed)
    legs = [
        (
            random.uniform(0.5, 6),
            {
                "depth_m": round(random.choice([random.uniform(4.5, 8), 30]), 1),
                "current_kn": round(random.uniform(-1.5, 1.5), 1),
                "stay_minutes": 30 * (random.random() < 0.1),
            },
        )
        for _ in range(12)
    ]
    found = plan(legs, 30, TIDE, departure=at(2))
    assert found.passes_strict and hours_of(found.arrival) <= 30
    (path := tmp_path / "new.toml").write_text(found.least_fuel.toml)
    ship, leaves = Ship.load(tmp_path / "ship.toml"), hours_of(found.departure)
    for hours in (max(leaves - 0.25, 2), leaves + 0.25):
        assert ship.plan(path, departure=at(hours)).passes_strict


def test_the_written_passage_gives_the_same_plan_from_another_folder(tmp_path):
    legs = [BAR, (8, DEEP | {"stay_minutes": 10}), (8, DEEP | {"squat_m": 0.3}), BAR]
    ship, path = ships.box_file(tmp_path, CUBIC), passage_file(tmp_path, legs, tide=TIDE)
    path.write_text(path.read_text() + "[[leg]]\nnumber = 1\nto = 4\nspeed_kn = 7\nheel_deg = 0.1")
    (out := tmp_path / "elsewhere/new.toml").parent.mkdir()
    found = answer("plan", ship, path, "--arrive-by", at(10), "--out", out)
    assert found.pop("least_fuel")["met"] and found["passed"]
    assert json.dumps(answer("plan", ship, out)).replace("new", "passage") == json.dumps(found)


def test_nothing_is_written_for_an_arrival_that_cannot_be_met(tmp_path):
    ship, path = ships.box_file(tmp_path, CUBIC), passage_file(tmp_path, [(20, DEEP)])
    out, report = tmp_path / "new.toml", tmp_path / "plan.pdf"
    ran = keelwatch("plan", ship, path, "--arrive-by", at(1), "--out", out, "--report", report)
    assert ran.code == 1 and "CANNOT BE MET" in ran.out
    assert report.exists() and not out.exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--arrive-by", "2026-01-01T09:00"], "has no zone"),
        (["--arrive-by", "soon"], "is no time"),
        (["--arrive-by", "2025-01-01T09:00Z"], "Give a time after 2026-01-01 00:00 UTC"),
        (["--min-speed", "5"], "Give --arrive-by too"),
        (["--out", "new.toml"], "Give --arrive-by too"),
        (["--arrive-by", at(9), "--min-speed", "9"], "give --max-speed"),
        (["--arrive-by", at(9), "--eta", "noon"], "Write 3="),
        (["--arrive-by", at(9), "--eta", f"2={at(3)}"], "leg 2 cannot have one"),
        (["--arrive-by", at(9), "--eta", f"1={at(10)}"], "not between"),
    ],
)
def test_a_request_that_makes_no_sense_is_refused(options, words, tmp_path):
    path = passage_file(tmp_path, [(20, DEEP)] * 2)
    assert words in refusal("plan", ships.box_file(tmp_path), path, *options)
