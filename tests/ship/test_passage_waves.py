"""A passage in a sea. The box draws 6 m, its limit is 0.6 m, and it steers north."""

import re
from math import log, sqrt

import pytest

import keelwatch
from keelwatch.config.passage.plan import Plan
from keelwatch.ship.passage.build import build_plan, read_passage
from rig import cli, ships
from rig.cli import answer, refusal
from rig.passages import passage_file, waters
from rig.wave_legs import SWELL, forecast, moving_box

BAR = (2, {"depth_m": 10})


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return keelwatch.Ship.load(moving_box(tmp_path_factory.mktemp("box")))


@pytest.fixture
def plan(box, tmp_path):
    def planned(legs, extra=SWELL, ship=box, tide="height_m = 0", **options):
        return ship.plan(passage_file(tmp_path, legs, extra, tide), **options).to_dict()

    return planned


def test_a_long_swell_gives_rayleighs_allowance_for_the_time_on_the_leg(plan):
    (leg,) = plan([(0.5, {"depth_m": 600, "speed_kn": 0.5})], "", swell="2,30,0")["legs"]
    rayleigh = 2 / 4 * sqrt(2 * log(3600 / (30 / 1.286) / 0.01))
    assert leg["wave_allowance_m"] == pytest.approx(1.31 * rayleigh, rel=0.1)
    assert leg["sea"] == "swell 2.0 m, 30 s, from 000° (as given)"


def test_the_greater_of_typed_and_predicted_is_used(plan):
    legs = [(2, {"depth_m": 14, "wave_allowance_m": typed}) for typed in (0, 0.5, 5)]
    calm, (bare, less, more) = plan(legs, "")["legs"], plan(legs)["legs"]
    assert 0.5 < bare["wave_allowance_m"] == less["wave_allowance_m"] == less["predicted_waves_m"]
    assert (less["wave_source"], more["wave_source"]) == ("predicted", "typed")
    assert (more["wave_allowance_m"], more["clearance_m"]) == (5, calm[2]["clearance_m"])
    taken = calm[0]["clearance_m"] - bare["clearance_m"]
    assert taken == pytest.approx(bare["wave_allowance_m"], abs=0.002)
    assert "sea" not in calm[0]


def test_only_a_lock_is_sheltered_unless_a_leg_is_marked(plan):
    kinds = {"width_m": 200}, {"width_m": 60, "lock": True}, {"sheltered": True}
    channel, *others = plan([(1, {"depth_m": 14} | kind) for kind in kinds])["legs"]
    assert channel["wave_allowance_m"] > 1
    assert [(leg["wave_allowance_m"], leg["sea"]) for leg in others] == [(0, "sheltered")] * 2


def test_a_leg_may_have_its_own_sea(plan):
    own = "[[leg]]\nnumber = 2\nsea = { height_m = 1, period_s = 8, from_deg = 0 }\n"
    found = plan([BAR, BAR], own)
    assert [leg["sea"] for leg in found["legs"]] == [
        "none is given",
        "waves 1.0 m, 8 s, from 000° (as given)",
    ]
    assert "leg 1: it has no sea, so no waves are allowed for" in found["notes"]
    assert "swell 1.5" in plan([BAR, BAR], SWELL + own)["legs"][0]["sea"]
    with pytest.raises(keelwatch.InputError, match="leg 2 has two seas"):
        plan([BAR, BAR], own + own.replace("= 8", "= 9"))


@pytest.mark.parametrize("sea", ["1.2,9,0", "0.5,12,120", "1.5,8,180", "0.25,13,90"])
def test_a_safe_speed_is_clear_with_its_own_allowance(plan, sea):
    def at(knots):
        return plan([(2, {"depth_m": 9.7, "speed_kn": knots})], "", swell=sea)

    def is_good(knots):
        found = at(knots)
        return found["passed"] and not any("critical" in each for each in found["reasons"])

    safe = at(8)["legs"][0]["safe_speed_kn"]
    assert is_good(safe) and is_good(int(10 * safe) / 10)
    assert safe > 13.7 or not is_good(safe + 0.1)


def test_a_window_opens_when_the_leg_is_first_clear(plan):
    tide, bar = waters((0, 0), (6, 4), (12, 0), (18, 4)), [(1, {"depth_m": 7.5})]
    calm, rough = (plan(bar, extra, tide=tide, hours=11)["windows"][0] for extra in ("", SWELL))
    assert calm[0] < rough[0] < rough[1] < calm[1]
    minute = int(rough[0][11:13]) * 60 + int(rough[0][14:16])
    for at, passed in ((minute, True), (minute - 2, False)):
        leaving = f"2026-01-01T{at // 60:02}:{at % 60:02}Z"
        assert plan(bar, tide=tide, departure=leaving)["passed"] is passed


def test_without_a_gm_roll_is_unknown(plan, tmp_path):
    ship = keelwatch.Ship.load(moving_box(tmp_path, kg_m=None))
    legs = [(2, {"depth_m": 11}), (2, {"depth_m": 11, "heel_deg": 3}), (2, {"depth_m": 40})]
    found = plan(legs, ship=ship)
    assert [leg["passed"] for leg in found["legs"]] == [None, True, True]
    assert "roll in the sea is not known" in found["legs"][0]["faults"][0]
    assert (found["windows"], found["legs"][0]["safe_speed_kn"]) == ([], 0)


def test_a_ship_without_motions_is_told(plan, tmp_path):
    found = plan([BAR], ship=keelwatch.Ship.load(ships.box_file(tmp_path)))
    assert found["quality"] == "doubtful"
    assert "the sea is not used, since the ship file has no [motions]" in found["reasons"][0]


@pytest.mark.parametrize(
    ("extra", "options", "said"),
    [
        ("[sea]\nheight_m = 2\n", {}, "needs period_s and from_deg"),
        ('[sea]\nheight_m = 0\nfile = "a.grib2"\n', {}, "Give a file, or else heights"),
        ("[sea]\nheight_m = 0\nrelative = true\n", {}, "unknown key"),
        ("", {"sea": "2,9"}, "is not a sea"),
        ("", {"swell": "2,90,9"}, "period_s"),
        ("", {"sea": "nan,9,9"}, "height_m"),
        ("", {"sea": "2,9,0", "forecast": "a.grib2"}, "only one"),
        ("", {"forecast": "none.grib2"}, "cannot be read"),
    ],
)
def test_a_bad_sea_is_refused(plan, extra, options, said):
    with pytest.raises(keelwatch.InputError, match=said):
        plan([BAR], extra, **options)


def test_a_forecast_gives_the_worst_of_the_times_when_the_ship_may_be_there(plan, tmp_path):
    extra = forecast(tmp_path, {0: 0.5, 6: 1.0, 12: 0.4, 18: 0.3, 24: 6.0})
    (leg,), (typed,) = plan([BAR], extra)["legs"], plan([BAR], "", sea="1,14,0")["legs"]
    assert leg["wave_allowance_m"] == typed["wave_allowance_m"]
    assert leg["sea"] == "waves 1.0 m, 14 s, from 000° (forecast for 2026-01-01 06:00 UTC)"
    path = passage_file(tmp_path, [BAR], extra)
    built = build_plan(read_passage(path, {}, []), path, ships.box(tmp_path).file.ship, [])
    assert Plan.model_validate_json(built.text()) == built


def test_windows_end_with_the_forecast(plan, tmp_path):
    found = plan([BAR], forecast(tmp_path, {0: 0.5, 3: 0.5}))
    # It reaches for an hour and a half more, and the leg takes a quarter of an hour.
    assert found["windows"][0][1][11:16] in ("04:14", "04:15")
    assert found["window_edges"] == [["search", "forecast"]]


@pytest.mark.parametrize(
    ("file", "options", "said"),
    [
        ({"land_below": 0.5}, {}, "land or ice"),
        ({"period": None}, {}, "no period or direction"),
        ({}, {"departure": "2026-01-03T00:00Z"}, "the forecast ends at"),
        ({}, {"departure": "2026-01-01T14:00Z", "hours": 24}, "does not cover that time"),
    ],
)
def test_no_sea_in_the_forecast_is_not_calm(plan, tmp_path, file, options, said):
    extra = forecast(tmp_path, {0: 0.5, 6: 0.5, 12: 0.5}, **file)
    others = {"depth_m": 10, "wave_allowance_m": 0.5}, {"depth_m": 10, "sheltered": True}
    found = plan([BAR, *((1, keys) for keys in (*others, {"depth_m": 30}))], extra, **options)
    assert [leg["passed"] for leg in found["legs"]] == [None, None, True, True]
    assert said in found["legs"][0]["faults"][0] and "sheltered" in found["legs"][0]["faults"][0]
    assert not any(opens <= found["departure"] <= closes for opens, closes in found["windows"])


def test_the_command_takes_a_forecast_and_writes_the_form(tmp_path):
    forecast(tmp_path, {0: 1.0, 24: 1.0})
    files = moving_box(tmp_path, "risk = 0.001"), passage_file(tmp_path, [BAR])
    options = "--forecast", tmp_path / "waves.grib2", "--report", tmp_path / "form.pdf"
    found = answer("plan", *files, *options)
    assert found["legs"][0]["wave_source"] == "predicted"
    assert any("a risk of 1 in 1,000" in note for note in found["notes"])


def test_water_is_not_deep_for_a_forecast_height_that_could_take_it_all(plan, tmp_path):
    for height, passed in ((1, True), (14, None)):
        extra = forecast(tmp_path, {0: height, 12: height}, period=None)
        assert plan([(2, {"depth_m": 19})], extra)["passed"] is passed


@pytest.mark.parametrize("tide", [((0, 4), (6, 0), (12, 4)), ((0, 0), (6, 4), (12, 0))])
def test_a_slower_speed_is_said_to_fail_only_if_it_does_when_typed(plan, tide):
    def at(depth, knots):
        legs = [(6, {"depth_m": depth, "speed_kn": knots})]
        return plan(legs, tide=waters(*tide), departure="2026-01-01T02:00Z", hours=1)

    for depth in (7.5, 8, 8.5, 9):
        for knots in re.findall(r"in this sea: at (\d+) kn", str(at(depth, 3)["notes"])):
            assert at(depth, int(knots))["passed"] is False


def test_swells_are_joined_and_a_second_sea_is_refused(tmp_path):
    files = moving_box(tmp_path), passage_file(tmp_path, [BAR])
    (leg,) = answer("plan", *files, "--swell", "1,12,0", "--swell", "0.5,9,90")["legs"]
    assert "swell 1.0 m" in leg["sea"] and "swell 0.5 m" in leg["sea"]
    for option, value in (("--sea", "1,6,0"), ("--forecast", "a.grib2")):
        assert "more than once" in refusal("plan", *files, *[option, value] * 2)


TYPED = [(4, {"depth_m": 40}), (2, {"depth_m": 10, "wave_allowance_m": 0.05}), (4, {"depth_m": 40})]
LATE_GALE = {hour: 0.3 if hour < 24 else 8.0 for hour in range(0, 49, 6)}


def test_least_fuel_does_not_plan_beyond_the_seas_that_were_read(plan, tmp_path):
    late = {"arrive_by": "2026-01-02T09:00Z", "eta": {2: "2026-01-02T06:00Z"}}
    found = plan(TYPED, forecast(tmp_path, LATE_GALE), **late)["least_fuel"]
    assert not found["met"] and "the sea on leg 2 is not known after" in found["obstacles"][-1]


def test_speeds_that_fail_in_the_seas_of_their_own_departure_are_not_written(tmp_path):
    extra = forecast(tmp_path, {hour: 0.3 if hour < 15 else 8.0 for hour in range(0, 25, 3)})
    extra = extra.replace("search_hours = 6", "search_hours = 3")
    files, out = (moving_box(tmp_path), passage_file(tmp_path, TYPED, extra)), tmp_path / "new.toml"
    late = "--arrive-by", "2026-01-01T10:00Z", "--eta", "2=2026-01-01T08:00Z", "--out", out
    ran = cli.keelwatch("plan", *files, *late)
    assert ran.code == 1 and "but the new speeds FAIL" in ran.out and not out.exists()


def test_least_fuel_names_a_later_gale_and_an_unknown_sea(plan, tmp_path):
    def obstacles(extra):
        found = plan(TYPED, extra, arrive_by="2026-01-01T02:00Z", hours=30)
        return " ".join(found["least_fuel"]["obstacles"])

    assert "fewer hours of search" in obstacles(forecast(tmp_path, LATE_GALE))
    assert "fewer hours" not in obstacles(forecast(tmp_path, dict.fromkeys(LATE_GALE, 8.0)))
    assert "its sea is not known" in obstacles(forecast(tmp_path, LATE_GALE, period=None))


def test_a_period_that_lost_a_digit_is_doubted(plan):
    found = plan([(2, {"depth_m": 12})], "", sea="6,3,0")
    assert "steeper than waves can be" in found["legs"][0]["doubts"][0]
    assert found["verdict"]["result"] != "met"
