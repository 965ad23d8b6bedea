"""No column of fuel or power is dropped, and no blank is guessed at, in silence."""

import numpy as np
import pytest
from pytest import approx

from keelwatch import InputError
from keelwatch.readers.running.table import read_table
from rig.running import write_table

PLAIN = {"time": [f"2025-01-2{n} 12:00" for n in range(4)], "stw_kn": 12, "draft_m": 9}
FUEL = {"ME fuel (t)": 24}


def read(folder, columns, **options):
    given = {name: v if isinstance(v, list) else [v] * 4 for name, v in (PLAIN | columns).items()}
    return read_table(write_table(folder, given), **options)


@pytest.mark.parametrize(
    "columns",
    [
        {"ME VLSFO (t)": 14, "ME B30 (t)": 6, "ME B100 (t)": 4},
        {"ME (P) fuel (t/day)": 14, "ME (S) fuel (t/day)": 10},
        {"ME1 HFO": 10, "ME1 MGO": 2, "ME2 HFO": 12, "ME2 MGO": ["", 0, "", 0]},
        {"ME HFO": 20, "ME MGO": 4, "ME total (t)": 24, "Total fuel": 30},
        {"ME HFO": 20, "ME MGO": 4, "ME fuel": 24},
        {"ME fuel (t/day)": 24, "ME fuel (kg/h)": 1000},
        {"ME LNG (t)": 24},
        {"Total cons (MT)": 30, "AE cons (MT)": 4, "Boiler (MT)": 2, "AE hours": 24},
        {"Total cons": 28, "AE1 MGO": 1, "AE2 MGO": 3, "AE MGO ROB": 90},
        FUEL | {"Lat": 50.1, "Cargo (t)": 3e4, "ME load %": 70, "Sea state": 4, "Other": 0},
    ],
)
def test_the_main_engines_fuel_is_all_found(tmp_path, columns):
    found = read(tmp_path, columns)
    assert found.records.fuel == approx([24] * 4) and not found.doubts


@pytest.mark.parametrize(("fuel", "heat"), [("LNG", 48.0), ("Methanol", 19.9)])
def test_other_fuels_count_by_their_heat(tmp_path, fuel, heat):
    found = read(tmp_path, {"ME VLSFO (t)": 10, f"ME {fuel} (t)": 10})
    assert found.records.fuel == approx([10 + 10 * heat / 41.2] * 4)
    assert "same heat" in found.doubts[0]


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ({"ME HFO (t)": 20, "MGO (t)": 4}, "MGO"),
        (FUEL | {"ME LNG (t)": 4}, "LNG"),
        (FUEL | {"ME pilot fuel (t)": 4}, "pilot"),
        (FUEL | {"Verbrauch": 4}, "Verbrauch"),
        ({"ME power kW": 3000, "PTI kW": 500}, "PTI"),
        ({"ME1 power kW": 3000, "ME2 power kW": ""}, "ME2"),
        ({"Fuel (t)": 28, "AE cons (t)": 4}, "AE"),
        ({"Total fuel (t)": 28, "DG fuel (t)": 27}, "DG"),
        ({"Total power kW": 3000, "Aux power kW": 400}, "Aux"),
    ],
)
def test_what_may_be_fuel_or_power_is_doubted(tmp_path, columns, named):
    assert named in read(tmp_path, columns).doubts[0]


def test_a_blank_for_one_engine_is_not_zero(tmp_path):
    found = read(tmp_path, {"ME1 kW": 1000, "ME2 kW": [1000, "", 0, 1000]})
    assert found.records.power == approx([2e6, np.nan, 1e6, 2e6], nan_ok=True)
    assert "blank for one engine" in found.notes[0]


def test_the_density_can_be_given(tmp_path):
    assert read(tmp_path, {"ME fuel (m3/day)": 10}, density=0.99).records.fuel[0] == approx(9.9)
    with pytest.raises(InputError, match="density"):
        read(tmp_path, {"ME LNG (m3/day)": 10})


def test_only_one_ships_rows_are_used(tmp_path):
    columns = {"Vessel": ["MV Alfa", "Bravo", "ALFA", "Bravo"], "ME fuel (t)": [20, 30, 21, 31]}
    found = read(tmp_path, columns, ship="Alfa")
    assert found.records.fuel == approx([20, 21]) and found.left_out == {"of another ship": 2}
    with pytest.raises(InputError, match="names 2 ships"):
        read(tmp_path, columns, ship="Charlie")


def test_winds_that_cannot_be_used_are_told(tmp_path):
    wind = {"true_wind_kn": [9, -999, 9, 9], "true_wind_from_deg": "VAR", "heading_deg": 40}
    speed, direction = read(tmp_path, FUEL | wind).notes[-2:]
    assert "-999" in speed and "no direction in 4 of 4" in direction


def test_a_wind_that_blows_to_the_heading_is_astern(tmp_path):
    wind = {"true_wind_kn": 9, "true_wind_to_deg": 40, "heading_deg": 40}
    assert np.cos(read(tmp_path, FUEL | wind).records.angle) == approx([-1] * 4)


def test_a_ship_bound_for_port_is_on_passage(tmp_path):
    status = ["Port to port", "Towards loading port", "Not in port", "Port"]
    assert read(tmp_path, FUEL | {"status": status}).left_out == {"marked as not on passage": 1}
