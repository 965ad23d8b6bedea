"""GRIB forecasts: real files against eccodes' own values, and made ones against their making."""

import bz2
import gzip
import json
import subprocess
import sys
from datetime import datetime
from math import hypot

import eccodes
import numpy as np
import pytest
from pytest import approx

import keelwatch
from keelwatch import InputError
from keelwatch.physics.waves import jonswap
from keelwatch.readers.forecasts import messages
from keelwatch.readers.forecasts.forecast import Lack, read_forecast
from rig import gribs, needs
from rig.bench import NEW_YEAR
from rig.cli import answer
from rig.gribs import LAND, TOTAL, field, sea, written

CROSSING = 5, (3, 7, 20), (4, 14, 200)


@pytest.fixture
def there(tmp_path):
    def read(*made, at=(0, 0), hour=0, **typed):
        points = [(*at, NEW_YEAR + 3600 * hour)]
        return read_forecast(written(tmp_path, *made), points, **typed).seas[0]

    return read


def parts(found):
    each = found.sea, *found.sea.swells
    return [approx((p.height_m, p.period_s, p.from_deg), abs=0.02) for p in each if p.height_m]


def doubted(found, words):
    return any(words in doubt for doubt in found.doubts)


def test_the_five_real_files_give_eccodes_own_values():
    folder = needs.data("seakeeping/grib")
    expected = json.loads((folder / "expected.json").read_text())
    assert len(expected) == 5
    for name, rows in expected.items():
        for valid in {row["valid"] for row in rows}:
            wanted = [row for row in rows if row["valid"] == valid]
            at, time = (rows[0]["lat"], rows[0]["lon"]), datetime.fromisoformat(valid)
            result = keelwatch.forecast(folder / name, at=at, time=time)
            assert {(f.name, f.level): f.value for f in result.fields} == approx(
                {(row["name"], row["level"]): row["value"] for row in wanted}, abs=6e-4
            )
            whole = next((row for row in wanted if row["name"] == "swh"), wanted[0])
            assert result.height_m == approx(whole["value"], abs=0.006)
            assert (result.quality == "missing") == (not name.startswith("gfswave"))


def test_a_real_file_gives_its_wind_sea_and_swells():
    path = needs.data("seakeeping/grib/gfswave.t18z.atlocn.0p16.f001.grib2")
    found = keelwatch.forecast(path, at="35,-70", time="2023-08-23T19:00Z")
    assert [tuple(part.to_dict().values()) for part in found.parts] == [
        ("wind sea", 2.27, 7.52, 25.46),
        ("swell", 0.2, 11.69, 61.63),
        ("swell", 0.14, 10.47, 133.97),
    ]
    assert "ended" in keelwatch.forecast(path, at=(35, 290)).reasons[0]


def test_the_command_is_the_call(tmp_path):
    path, time = written(tmp_path, sea(*CROSSING)), "2026-01-01T00:00Z"
    result = keelwatch.forecast(path, at=(-1, -1), time=time)
    assert answer("forecast", path, "--at", "-1,-1", "--time", time) == result.to_dict()
    assert result.quality == "good" and result.height_m == 5


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"at": (0, 2)}, "land or ice"),
        ({"at": (0, 2.5)}, "outside the forecast's area"),
        ({"time": "2026-01-01T08:00"}, "ends at 2026-01-01 06:00 UTC"),
        ({"time": "2025-12-31T22:00"}, "begins at 2026-01-01 00:00 UTC"),
        *(({"at": at}, "latitude and longitude") for at in ("1", "91,0", "a,b", "nan,0", 7)),
    ],
)
def test_land_and_other_places_and_times_are_refused(tmp_path, asked, words):
    coast = (field(TOTAL, lambda n, e: LAND if e > 1 else 2, hour) for hour in (0, 6))
    with pytest.raises(InputError, match=words):
        keelwatch.forecast(
            written(tmp_path, *coast), **{"at": (0, 0), "time": "2026-01-01T03:00"} | asked
        )


def test_beside_land_the_nearest_sea_is_taken_and_doubted(there):
    found = there(field(TOTAL, lambda n, e: LAND if e > 0 else 2), at=(0, 0.75))
    assert found.height_m == 2 and doubted(found, "from 45 NM away")


def test_a_missing_partition_is_none(there):
    found = there(sea(4, [LAND] * 3, (4, 14, 200), [LAND] * 3))
    assert parts(found) == [(4, 14, 200)] and found.sea.height_m == 0 and not found.doubts


@pytest.mark.parametrize(
    ("edition", "area", "at", "column"),
    [
        (2, (2, -3, -2, 3), (1, 358), 1),
        (2, (2, -3, -2, 3), (1, 2), 5),
        (2, (-2, 177, 2, -177), (1, -178), 5),
        (1, (-2, 177, 2, -177), (1, 181), 4),
        (2, (2, 0, -2, 359), (1, -0.2), 0),
        (2, (2, 180, -2, 179), (1, 179.4), 359),
    ],
)
def test_grids_across_0_and_180_degrees(there, edition, area, at, column):
    code = TOTAL if edition == 2 else 100
    made = field(code, lambda n, e: 5 + n + (e - area[1]) / 100, area=area, edition=edition)
    assert there(made, at=at).height_m == approx(6 + column / 100)
    assert there(made, at=(2.1, at[1])).lack is Lack.AREA


def test_a_thinned_grid(there):
    handle = eccodes.codes_grib_new_from_samples("reduced_gg_pl_32_grib2")
    keys = {"discipline": 10, "parameterCategory": 0, "parameterNumber": TOTAL, "bitsPerValue": 16}
    for key, value in (keys | {"dataDate": 20260101, "dataTime": 0}).items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, 10 + eccodes.codes_get_array(handle, "latitudes") / 10)
    assert there(eccodes.codes_get_message(handle), at=(-40, 179)).height_m == approx(6, abs=0.15)


def test_each_field_has_its_own_grid(there):
    period = field(gribs.PEAK_PERIOD, lambda n, e: 12 + e, area=(-5, -4, 5, 9))
    found = there(field(TOTAL, 3), period, field(gribs.MEAN_FROM, 90), at=(0, 1))
    assert parts(found) == [(3, 13, 90)] and doubted(found, "does not tell wind sea from swell")


def test_a_mean_period_is_not_a_peak_period(there):
    found = there(*(field(c, v, centre=98) for c, v in ((3, 3), (15, 10), (14, 90))))
    frequencies = np.linspace(0.3, 30, 20_000)
    spectrum = jonswap(frequencies, 1.0)
    assert found.sea.period_s == approx(10 * spectrum.sum() / (spectrum / frequencies).sum(), 0.005)
    assert "mean periods" in found.notes[0] and not doubted(found, "verified")


def test_ecmwfs_own_table_in_grib_1(there):
    codes = {229: 5, 234: 3, 236: 6, 235: 20, 237: 4, 239: 10, 238: 200}
    found = there(*(field(c, v, edition=1, centre=98, table2Version=140) for c, v in codes.items()))
    assert parts(found) == [(3, 6.64, 20), (4, 11.07, 200)]


def test_another_centres_directions_are_not_verified(there):
    assert doubted(there(sea(*CROSSING, centre=78)), "not verified")


@pytest.mark.parametrize("total", [5.2, 7])
@pytest.mark.parametrize("more", [(), ((gribs.PRIMARY_PERIOD, 10), (gribs.PRIMARY_FROM, 300))])
def test_what_the_partitions_leave_out_is_kept(there, total, more):
    found = there(sea(total, *CROSSING[1:]), *(field(*each) for each in more))
    heights = found.sea.height_m, *(swell.height_m for swell in found.sea.swells)
    assert hypot(*heights) == approx(total, abs=0.02) and bool(found.doubts) == (total == 7)


def test_heights_alone_take_a_typed_period_and_direction_and_assume_none(there):
    for typed in ({}, {"period_s": 9}, {"from_deg": 0}):
        found = there(sea(3), **typed)
        assert (found.sea, found.lack, found.height_m) == (None, Lack.FIGURES, 3)
    found = there(sea(3), period_s=9, from_deg=0)
    assert parts(found) == [(3, 9, 0)] and doubted(found, "typed")
    assert "not used" in there(sea(*CROSSING), period_s=9).notes[0]


def test_swell_alone_is_not_the_whole_sea(there):
    found = there(field(gribs.SWELL, 2), period_s=12, from_deg=270)
    assert found.sea.height_m == 0 and doubted(found, "swell alone")


def test_a_spread_or_a_band_of_periods_is_not_the_height(there):
    spread = field(TOTAL, 0.4, productDefinitionTemplateNumber=2, derivedForecast=4)
    band = field(TOTAL, 1, productDefinitionTemplateNumber=103)
    found = there(spread, band, sea(3))
    assert found.height_m == 3 and "not used" in found.notes[-1]


def test_between_times_no_part_is_lower_than_at_either(there):
    first, second = sea(*CROSSING), sea(hypot(6, 1), (6, 9, 60), (1, 14, 205), hour=6)
    assert parts(there(first, second, hour=1)) == [(6, 9, 60), (4, 14, 200), (3, 7, 20)]
    assert parts(there(first, second, hour=0)) == [(3, 7, 20), (4, 14, 200)]
    other = sea(hypot(6, 1), (6, 9, 60), (1, 10, 100), hour=6)
    assert parts(there(first, other, hour=5)) == [
        (6, 9, 60),
        (4, 14, 200),
        (3, 7, 20),
        (1, 10, 100),
    ]


def whole(*each, **how):
    return sea(hypot(*(part[0] for part in each)), *each, **how)


def test_a_wind_sea_that_turns_is_kept_twice_and_one_that_veers_a_little_once(there):
    first = whole((5.1, 10, 0))
    found = there(first, whole((5, 12, 100), hour=3), hour=2.9)
    assert parts(found) == [(5.1, 10, 0), (5, 12, 100)] and doubted(found, "both are kept")
    found = there(first, whole((5, 12, 20), hour=3), hour=2.9)
    assert parts(found) == [(5.1, 12, 20)] and not found.doubts


@pytest.mark.parametrize("hour", [0.1, 2.9])
def test_of_too_many_swells_the_long_one_stays_and_the_other_is_named(there, hour):
    same = (2, 7, 20), (2.5, 8, 0), (2.4, 9, 330)
    found = there(whole(*same, (2.3, 8, 200)), whole(*same, (2.2, 15, 90), hour=3), hour=hour)
    assert [round(swell.period_s) for swell in found.sea.swells] == [8, 9, 15]
    assert doubted(found, "2.3 m and 8 s from 200° are left out")
    assert found.height_m == approx(hypot(2, 2.5, 2.4, 2.3), abs=0.01)


@pytest.mark.parametrize("period", [0, LAND])
def test_a_large_part_with_no_period_gives_no_sea_until_one_is_typed(there, period):
    made = whole((1, 5, 0), (4, period, 90))
    found = there(made)
    assert (found.sea, found.lack) == (None, Lack.FIGURES)
    assert found.reason.endswith("a swell of 4.0 m, but no period")
    assert parts(there(made, period_s=14)) == [(1, 5, 0), (4, 14, 90)]
    assert "wind sea of 3.0 m" in there(whole((3, period, 0), (4, 14, 90))).reason
    assert there(sea(4.1, (1, 5, 0))).lack is Lack.FIGURES
    assert there(whole((3, 7, 0), (0.2, period, 90))).sea


def test_gaps_and_age(there):
    made = [sea(*CROSSING, hour=hour) for hour in (0, 18, 120)]
    assert doubted(there(*made, hour=9), "18 hours apart")
    assert there(*made, hour=60).lack is Lack.TIME
    assert doubted(there(*made, hour=120), "5 days old")
    assert doubted(there(*made, hour=-1), "nearest time")


def test_the_newer_of_two_runs_is_taken_whole(there):
    older = sea(*CROSSING, hour=6, run=NEW_YEAR - 6 * 3600)
    assert parts(there(older, sea(2, (2, 6, 90)))) == [(2, 6, 90)]


def test_an_impossible_height_is_no_sea(there):
    assert there(sea(99, (99, 9, 0))).lack is Lack.WRONG


@pytest.mark.parametrize("pack", [bz2.compress, gzip.compress, lambda data: b"HEADING\r\n" + data])
def test_files_as_people_get_them_and_join_them(there, pack):
    assert len(parts(there(pack(sea(5, (3, 7, 20))), pack(sea(*CROSSING))))) == 2


def test_a_message_with_several_fields(there):
    first, *others = (field(c, v) for c, v in ((3, 3), (11, 9), (10, 40)))

    def from_section_4(message, at=16):
        while message[at + 4] != 4:
            at += int.from_bytes(message[at : at + 4])
        return message[at:-4]

    body = first[16:-4] + b"".join(map(from_section_4, others)) + b"7777"
    assert parts(there(first[:8] + (16 + len(body)).to_bytes(8) + body)) == [(3, 9, 40)]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: b"", "empty"),
        (lambda data: b"<html>No GRIB here</html>", "not a GRIB file"),
        (lambda data: data[:-9], "cut short"),
        (lambda data: data + data[:3], "cut short"),
        (lambda data: data[:100] + data[110:], "damaged"),
        (lambda data: data + b"XRIB" + data[4:], "damaged"),
        (lambda data: b"XRIB" + data[4:], "damaged"),
        (lambda data: bz2.compress(data)[:-9], "cut short or damaged"),
        (lambda data: gzip.compress(data)[:-9], "cut short or damaged"),
        (lambda data: b"PK\x03\x04" + data, "zip"),
        (lambda data: gzip.compress(data + bytes(200_000)), "holds more than"),
        (lambda data: field(0, 280, discipline=0), "no wave heights"),
    ],
)
def test_a_bad_file_gets_a_plain_error(there, monkeypatch, spoil, words):
    monkeypatch.setattr(messages, "MOST_BYTES", 100_000)
    with pytest.raises(InputError, match=words):
        there(spoil(sea(*CROSSING)))


def test_without_the_extra(tmp_path):
    program = (
        "import sys; sys.modules['eccodes'] = None; from keelwatch.cli.app import main; main()"
    )
    asked = "forecast", written(tmp_path, sea(3)), "--at", "0,0"
    done = subprocess.run([sys.executable, "-c", program, *asked], capture_output=True, text=True)
    assert done.returncode == 2 and '".[forecasts]"' in done.stderr
