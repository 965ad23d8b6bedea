"""Learning a curve, from ships whose laws are known and from a real one."""

from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from rig.cli import answer, keelwatch, refusal
from rig.needs import data
from rig.running import (
    GAS_CARRIER,
    PARTICULARS,
    START,
    gas_carrier_trial,
    invented,
    law,
    learnt,
    noon_trials,
    write_table,
)
from rig.ships import plain_file


def fuel(ship, knots, draft=11, **more):
    return ship.resistance(speed_kn=knots, draft_m=draft, **more).fuel_t_per_day


def test_the_gas_carriers_later_hours_from_a_file_of_the_earlier(tmp_path):
    hour, day, within = gas_carrier_trial(tmp_path)
    assert hour <= 0.065 and day <= 0.05 and within > 0.85


def test_the_gas_carriers_whole_file_reports_such_errors(tmp_path):
    ship = plain_file(tmp_path, **GAS_CARRIER)
    found = answer("learn", ship, data("resistance/gas_carrier_hourly.csv"))
    assert 4 < found["error_percent"] <= 6.5 and found["day_error_percent"] <= 5
    assert found["formula_error_percent"] > 10 and "assuming" in found["formula_basis"]
    assert found["rows"] == 14_476 == found["rows_used"] + sum(found["left_out"].values())


def test_a_known_law_is_found_with_its_wind(tmp_path):
    found, ship = learnt(tmp_path, invented(600, windy=True), extra="[resistance]\nbow_length_m=30")
    assert found.quality == "good" and found.held == []
    assert found.error_percent == approx(2.4, abs=0.5)  # 3 % × √(2/π)
    for case in ((11, 7, 0, 0), (14, 11, 25, 0), (13, 9, 25, 180)):
        given = fuel(ship, *case[:2], true_wind_kn=case[2], wind_angle_deg=case[3])
        assert given == approx(law(*case), rel=0.03)
    assert fuel(ship, 13, wind_kn=33) == fuel(ship, 13, true_wind_kn=20)
    assert fuel(ship, 13) == approx(law(13, 11, 11 * 2**0.5, 90), rel=0.03)


def test_noon_reports_give_a_curve_whose_interval_holds(tmp_path):
    curves, error, held = noon_trials(tmp_path, 100, ships=8)
    assert curves == 8 and error < 0.04 and 0.86 < held < 0.98


def test_port_days_and_slips_are_left_out_and_counted(tmp_path):
    records = invented(300, 0.13)
    records["stw_kn"][::10], records["fuel_t_day"][::10] = 0, 2.5
    records["fuel_t_day"][1::30] *= 10
    records["fuel_t_day"][2::30] /= 10
    records["draft_m"][3], records["stw_kn"][4], records["stw_kn"][5] = 110, 125, 3
    found, ship = learnt(tmp_path, records)
    assert sorted(found.left_out.values()) == [1, 1, 1, 20, 30]
    assert fuel(ship, 13) == approx(25, rel=0.04) and 8 < found.error_percent < 14


def test_the_error_is_on_later_records_however_the_rows_are_sorted(tmp_path):
    records = invented(200, 0.01)
    records["fuel_t_day"][120:] *= 1.25
    order = np.random.default_rng(0).permutation(200)
    found, _ = learnt(tmp_path, {name: np.array(values)[order] for name, values in records.items()})
    assert found.error_percent == approx(20, abs=0.5) and found.coverage_percent == 0
    assert "25% above" in found.reasons[0] and found.interval_percent[1] > 25


@pytest.mark.parametrize(
    ("records", "lack"),
    [
        (invented(20), "too few"),
        (invented(1), "too few"),
        (invented(500, knots=(12.5, 13.5)), "too alike"),
        (invented(200, knots=(0, 0.5)), "too few"),
        (invented(200, exponent=0.5), "to the power 0.5"),
        (invented(200, 0.13, exponent=0), "to the power"),
        (invented(200, exponent=7), "to the power 7"),
        (invented(300, 0.5), "far from any one curve|too much"),
    ],
)
def test_no_curve_says_what_is_lacking(tmp_path, records, lack):
    asked = "learn", plain_file(tmp_path, **PARTICULARS), write_table(tmp_path, records)
    found = answer(*asked)
    assert found["toml"] is None and found["quality"] == "missing"
    assert any(words in found["lacking"][0] for words in lack.split("|"))
    assert "No curve" in keelwatch(*asked, "--plot", tmp_path / "none.png").out


def test_terms_that_the_records_do_not_support_are_held(tmp_path):
    records = invented(50, 0.13, knots=(11.8, 14.2), windy=True)
    records["draft_m"][:] = 11
    records["fuel_t_day"] = law(records["stw_kn"], 11) * np.random.default_rng(3).lognormal(
        0, 0.15, 50
    )
    records["fuel_t_day"][:4] *= [1.4, 0.7, 1.3, 0.8]
    found, _ = learnt(tmp_path, records)
    assert found.curve["speed_exponent"] == 3 and found.curve["air"] == 0
    assert len(found.held) == 3


def test_a_trawler_is_learnt_steaming_and_not_towing(tmp_path):
    random, hour = np.random.default_rng(2), np.arange(1200)
    towing = hour // 6 % 3 > 0
    knots = np.where(towing, 3.5, np.repeat(random.uniform(7, 11, 200), 6))
    power = np.where(towing, 600, 500 * (knots / 10) ** 4) * random.lognormal(0, 0.04, 1200)
    records = {"hour": hour, "stw_kn": knots, "draft_m": 0 * hour + 3.5, "power_kW": power}
    found, ship = learnt(tmp_path, records, {"lpp_m": 28, "breadth_m": 8})
    assert found.formula_error_percent is None and "block coefficient" in found.formula_basis
    steaming = ship.resistance(speed_kn=10)
    assert steaming.brake_power_kW == approx(500, rel=0.02) and steaming.resistance_kN is None
    assert ship.resistance(speed_kn=3.5).quality == "doubtful"
    assert "No forces" in keelwatch("resistance", tmp_path / "ship.toml", "--speed", 9).out


def test_a_ferry_whose_speed_differs_every_hour_keeps_its_records(tmp_path):
    found, ship = learnt(tmp_path, invented(600, hours=1, knots=(14, 24)))
    assert found.rows_used > 550 and fuel(ship, 20) == approx(law(20, 11), rel=0.02)


def test_a_few_days_are_doubted(tmp_path):
    found, _ = learnt(tmp_path, invented(72, 0.01, hours=1))
    assert "under 60 days" in found.reasons[0] and found.interval_percent == [-15, 15]


def test_an_unusual_exponent_is_doubted(tmp_path):
    found, _ = learnt(tmp_path, invented(exponent=1.8))
    assert found.toml and "about 3 is usual" in found.reasons[0]


def test_earlier_records_at_one_speed_are_tried_with_the_cube(tmp_path):
    records = invented(200, 0.01, exponent=3)
    records["stw_kn"][:120], records["draft_m"][:120] = np.linspace(12.8, 13.2, 120), 11
    records["fuel_t_day"][:120] = 25
    assert learnt(tmp_path, records)[0].error_percent < 6


def test_power_and_fuel_together_give_both(tmp_path):
    records = invented()
    records["power_kW"] = records["fuel_t_day"] / 24 / 200 * 1e6
    for predict in ("power", "fuel"):
        found, ship = learnt(tmp_path, records, predict=predict)
        given = ship.resistance(speed_kn=13)
        assert found.predicts == predict
        assert (given.fuel_t_per_day, given.brake_power_kW) == approx((25, 5208), rel=0.02)


def test_several_files_are_joined_and_repeats_count_once(tmp_path):
    records = invented(100)
    later = records | {"time": [START + timedelta(days=200 + n) for n in range(100)]}
    files = [write_table(tmp_path, later, "b.csv"), *[write_table(tmp_path, records)] * 2]
    found, _ = learnt(tmp_path, files)
    assert (found.rows_used, found.left_out) == (200, {"repeated": 100})


def test_beyond_its_records_a_curve_is_not_good(tmp_path):
    _, ship = learnt(tmp_path, invented(windy=True))
    inside = ship.resistance(speed_kn=12, depth_m=200)
    assert (inside.quality, inside.source, inside.power_source) == ("good", "learnt", "formula")
    for beyond in ({"speed_kn": 17}, {"draft_m": 5}, {"depth_m": 16}, {"true_wind_kn": 60}):
        found = ship.resistance(**{"speed_kn": 12} | beyond)
        assert found.quality == "doubtful" and found.interval_percent[1] >= 36
    assert ship.resistance(speed_kn=12, depth_m=16).fuel_t_per_day > 1.1 * inside.fuel_t_per_day


def test_the_formulas_stay_beside_the_curve_and_are_not_marked_good(tmp_path):
    engine = "[resistance]\npropulsive_efficiency = 0.7\nfuel_g_kwh = 180\n"
    path = plain_file(tmp_path, engine, **PARTICULARS)
    before = answer("resistance", path, "--speed", 12)
    assert (before["quality"], before["source"]) == ("doubtful", "formula")
    least, most = before["fuel_range_t_per_day"]
    assert least < 0.8 * before["fuel_t_per_day"] < 1.2 * before["fuel_t_per_day"] < most
    learnt(tmp_path, invented(), extra=engine)
    after = answer("resistance", path, "--speed", 12, "--plot", tmp_path / "curve.png")
    assert after["resistance_kN"] == before["resistance_kN"]
    assert after["formula_fuel_t_per_day"] == before["fuel_t_per_day"]
    assert after["fuel_t_per_day"] == approx(law(12, 11), rel=0.02)
    printed = keelwatch("learn", path, tmp_path / "records.csv", "--plot", tmp_path / "a.png").out
    assert "has a curve already" in printed and "[resistance.learnt]" in printed


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('"fuel"', '"power"', "has power_kw"),
        ("interval_percent = [-", "interval_percent = [", "below 0 to above 0"),
        ("speed_range_kn = [", "speed_range_kn = [1", "wrong way round"),
        ("speed_exponent = ", "speed_exponent = 1", "speed_exponent"),
    ],
)
def test_a_damaged_table_is_refused(tmp_path, old, new, told):
    found, _ = learnt(tmp_path, invented())
    path = plain_file(tmp_path, found.toml.replace(old, new), **PARTICULARS)
    assert told in refusal("resistance", path, "--speed", 12)


def test_what_cannot_have_a_curve_is_refused(tmp_path):
    records = write_table(tmp_path, invented())
    assert "floating dock" in refusal("learn", "floating-dock", records)
    assert "lpp_m" in refusal("learn", plain_file(tmp_path, breadth_m=4), records)
    assert "give no power" in refusal("learn", "trawler", records, "--predict", "power")
    assert "--true-wind" in refusal(
        "resistance", "trawler", "--speed=9", "--wind=9", "--true-wind=9"
    )
