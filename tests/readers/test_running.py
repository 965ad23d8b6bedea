"""Noon reports and hourly data, as people keep them."""

from datetime import UTC, datetime, time, timedelta

import numpy as np
import openpyxl
import pytest
from pytest import approx

from keelwatch import InputError
from keelwatch.readers.running.table import read_table
from rig.running import write_table

KNOT = 1852 / 3600
DAYS = [datetime(2025, 1, 5, 12, tzinfo=UTC) + timedelta(days=n) for n in (0, 1, 2, 9, 30)]
PLAIN = {"time": DAYS, "stw_kn": [12] * 5, "draft_m": [9] * 5, "fuel_t_day": [24] * 5}


def read(folder, *without, **columns):
    given = {name: v if isinstance(v, list) else [v] * 5 for name, v in columns.items()}
    kept = {name: values for name, values in PLAIN.items() if name not in without}
    return read_table(write_table(folder, kept | given))


@pytest.mark.parametrize(
    "form",
    ["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d.%m.%y %H:%M", "%d-%b-%y %H:%M", "%b %d, %Y %H:%M"],
)
def test_dates(tmp_path, form):
    found = read(tmp_path, "time", **{"Report Date": [day.strftime(form) for day in DAYS]})
    assert found.records.time.tolist() == [day.timestamp() for day in DAYS]


def test_times_in_figures_and_in_two_columns(tmp_path):
    seconds = [day.timestamp() for day in DAYS]
    for columns in (
        {"timestamp": seconds},
        {"Date": [each / 86_400 + 25_569 for each in seconds]},
        {"Date": [f"{day:%Y%m%d}" for day in DAYS], "Time (UTC)": "1200"},
        {"Date": [f"{day:%Y-%m-%d}" for day in DAYS], "Time": "12:00"},
    ):
        assert read(tmp_path, "time", **columns).records.time.tolist() == seconds


@pytest.mark.parametrize(
    "columns",
    [
        {"M/E FOC (MT)": 18, "Steaming Hrs": "18:00", "A/E FOC (MT)": 2, "HFO ROB": 900},
        {"ME HFO (t)": 20, "ME MGO (t)": 4, "Total fuel (t)": 27},
        {"Daily consumption": 21, "Hours": 21},
        {"Fuel t": 12, "Distance (nm)": 144},
        {"Fuel flow [kg/h]": 1000, "SFOC g/kWh": 170},
        {"fuel_l_h": 1162.8},
        {"Cons. (MT/day)": 24, "Hours run": 20},
        {"Fuel": "24.0 t"},
    ],
)
def test_fuel(tmp_path, columns):
    assert read(tmp_path, "fuel_t_day", **columns).records.fuel == approx([24] * 5, rel=1e-4)


@pytest.mark.parametrize(
    "columns",
    [
        {"power_kW": 3000},
        {"ShaftPower (MW)": 3, "ME load (%)": 60, "Aux power kW": 400},
        {"Port shaft kW": 1400, "Stbd shaft kW": 1600},
        {"BHP": 4023},
        {"ME energy (kWh)": 60_000, "ME running hours": 20},
    ],
)
def test_power(tmp_path, columns):
    assert read(tmp_path, **columns).records.power == approx([3e6] * 5, rel=1e-4)


@pytest.mark.parametrize(
    "columns",
    [
        {"SOG": 11, "Log speed (kts)": 12, "Engine speed": 13, "Wind speed": 20},
        {"Speed (m/s)": 6.1733},
        {"Obs. dist": 250, "Log distance": 264, "Hours run": 22, "Avg speed": 11.4},
        {"Distance": 288, "Distance to go": 2000},
    ],
)
def test_speed(tmp_path, columns):
    found = read(tmp_path, "stw_kn", **columns)
    assert found.records.speed / KNOT == approx([12] * 5, rel=1e-4) and not found.doubts


@pytest.mark.parametrize(
    ("columns", "knots", "degrees"),
    [
        ({"Rel. wind speed (kn)": 13, "Rel. wind dir": 22.62}, 5, 90),
        ({"AWS m/s": 32 * KNOT, "AWA": 0}, 20, 0),
        ({"Wind force": "4-5", "Wind dir": "NE", "Course": 15}, 15.5, 30),
        ({"Beaufort": 6, "Relative wind direction": "port beam"}, 23.9, 90),
        ({"BF": 6, "Wind direction": 40}, 23.9, np.nan),
    ],
)
def test_wind(tmp_path, columns, knots, degrees):
    found = read(tmp_path, **columns).records
    assert found.wind[0] / KNOT == approx(knots, abs=0.1)
    assert np.degrees(found.angle[0]) == approx(degrees, abs=0.1, nan_ok=True)


def test_all_that_is_not_used_is_told(tmp_path):
    status = ["At sea", "In port", "Anchored", "At sea", "Noon"]
    more = {"SOG": [12, "l2", 12, 12, 12], "Master": "Lee", "Status": status}
    found = read(tmp_path, "stw_kn", **more)
    assert found.columns["Master"] is None and found.left_out == {"marked as not on passage": 2}
    assert "line 3: 'l2'" in found.notes[0] and "over the ground" in found.doubts[0]


def test_a_title_two_rows_of_headings_and_decimal_commas(tmp_path):
    (path := tmp_path / "noon.csv").write_text(
        "Noon reports;MV Example\n\nDate;Speed;Draught;;Power\n;kn;Fwd (ft);Aft (ft);kW\n"
        "15.01.2025;12,5;29;31;5.400\n16.01.2025;12;29;31;5.250\n"
    )
    found = read_table(path).records
    assert (found.speed[0] / KNOT, found.draft[0], found.power[0]) == approx((12.5, 9.144, 5.4e6))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Date", "Time", "Steaming time", "Miles", "Draft F", "Draft A", "FO (mt)"])
    book.active.append([datetime(2025, 1, 5), time(12), timedelta(hours=25), 300, 8, 10, 25])
    book.active.append([datetime(2025, 1, 6), time(12), time(18, 30), 222, 8, 10, 18.5])
    book.save(path := tmp_path / "noon.xlsx")
    found = read_table(path).records
    assert found.time.tolist() == [day.timestamp() for day in DAYS[:2]]
    assert [*found.speed / KNOT, *found.draft, *found.fuel] == approx([12, 12, 9, 9, 24, 24])


@pytest.mark.parametrize("column", PLAIN)
def test_a_lacking_column_is_named(tmp_path, column):
    with pytest.raises(InputError, match=f"no column gives.*{column}"):
        read(tmp_path, column)


def test_what_could_be_read_in_two_ways_is_refused(tmp_path):
    with pytest.raises(InputError, match="more than one date"):
        read(tmp_path, time=["01/02/2025", "02/01/2025", "03/04/2025", "04/03/2025", "05/05/2025"])
    with pytest.raises(InputError, match="unit of 'fuel'"):
        read(tmp_path, "time", "fuel_t_day", hour=[0, 1, 2, 3, 4], fuel=900)
