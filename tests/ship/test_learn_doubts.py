"""What is wrong with the records is still known when their curve is used."""

import numpy as np
import pytest
from pytest import approx

import keelwatch
from keelwatch.ship.passage.fuel import LegBurn
from rig.cli import answer
from rig.needs import data
from rig.running import GAS_CARRIER, PARTICULARS, invented, law, learnt, write_table
from rig.ships import plain_file

BARE = {"lpp_m": 180, "breadth_m": 30}


def by_draft(laden, ballast):
    """Each draft has its own range of speeds, read by a log that is 0.2 kn out."""
    records, random = invented(300), np.random.default_rng(4)
    deep = records["draft_m"] > 9
    knots = np.where(deep, random.uniform(*laden, 300), random.uniform(*ballast, 300))
    fuel = law(knots, records["draft_m"], exponent=3) * random.lognormal(0, 0.04, 300)
    return records | {"stw_kn": (knots + random.normal(0, 0.2, 300)).round(1), "fuel_t_day": fuel}


def test_doubts_travel_with_the_curve(tmp_path):
    found, ship = learnt(tmp_path, invented(exponent=1.8) | {'Ölmenge "2"': [3] * 200})
    given = ship.resistance(speed_kn=12)
    leg = LegBurn(given._ship, 11, None, 6, 3600)
    assert len(found.reasons) == 2 and given.quality == "doubtful"
    for doubts in (given.reasons, leg.doubts):
        assert [doubt.split(": ", 1)[1] for doubt in doubts] == found.reasons


@pytest.mark.parametrize("particulars", [PARTICULARS, BARE])
@pytest.mark.parametrize("slip", [1000 / 24, 10, 1 / 24, 1 / 1000])
def test_a_wrong_unit_gives_no_curve(tmp_path, particulars, slip):
    records = invented()
    records["fuel_t_day"] *= slip
    found, _ = learnt(tmp_path, records, particulars)
    assert found.toml is None and "check the units" in found.lacking[0]


def test_another_ships_curve_is_doubted(tmp_path):
    found, _ = learnt(tmp_path, invented(), BARE)
    assert found.quality == "good" and not found.curve["doubts"]
    small = found.toml.replace("fuel_t_day = ", "fuel_t_day = 1")
    boat = keelwatch.Ship.load(plain_file(tmp_path, small, lpp_m=60, breadth_m=9))
    assert "check the units" in boat.resistance(speed_kn=12).reasons[0]


def test_one_speed_for_each_draft_does_not_fix_the_exponent(tmp_path):
    found, ship = learnt(tmp_path, by_draft((10.8, 11.2), (13.8, 14.2)))
    assert "each draft has its own speed" in found.reasons[0]
    given = ship.resistance(speed_kn=14, draft_m=11)
    assert given.fuel_t_per_day == approx(law(14, 11, exponent=3), rel=0.03)
    assert "at this draft" in given.reasons[0]


def test_speed_and_draft_are_in_range_as_a_pair(tmp_path):
    _, ship = learnt(tmp_path, by_draft((9, 12), (12, 15)))
    for knots, draft, good in ((11, 11, 1), (14, 7, 1), (12, 9, 1), (14, 11, 0), (10, 7, 0)):
        assert (ship.resistance(speed_kn=knots, draft_m=draft).quality == "good") == good


def test_the_gas_carriers_curve_is_good_for_its_running(tmp_path):
    found, ship = learnt(tmp_path, data("resistance/gas_carrier_hourly.csv"), GAS_CARRIER)
    hours = found._learning.records[::20]
    cases = zip(hours.speed * 3600 / 1852, hours.draft, strict=True)
    good = [ship.resistance(speed_kn=v, draft_m=t).quality == "good" for v, t in cases]
    assert found.quality == "good" and np.mean(good) > 0.97


def test_files_of_two_ships_are_doubted(tmp_path):
    files = [write_table(tmp_path, invented() | {"Ship": [n] * 200}, f"{n}.csv") for n in "AB"]
    assert learnt(tmp_path, files)[0].reasons == ["the files name different ships"]


def test_rows_and_a_data_frame_give_what_their_file_gives(tmp_path):
    records = invented()
    records["fuel_t_day"][3] = np.nan
    found, ship = learnt(tmp_path, records)
    rows = [dict(zip(records, row, strict=True)) for row in zip(*records.values(), strict=True)]
    assert ship.learn(rows).toml == found.toml
    frame = pytest.importorskip("pandas").DataFrame(records)
    for table in (frame, frame.set_index("time").rename_axis(None), [frame[:90], frame[90:]]):
        assert ship.learn(table).toml == found.toml


def test_what_is_given_and_not_used_is_told(tmp_path):
    _, ship = learnt(tmp_path, invented())
    with pytest.warns(keelwatch.InputWarning, match="angle is not used"):
        assert ship.resistance(speed_kn=12, wind_angle_deg=90).quality == "good"
    found = answer("learn", tmp_path / "ship.toml", tmp_path / "records.csv", "--fuel-density=0.9")
    assert "density is not used" in found["notes"][0]
