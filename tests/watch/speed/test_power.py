"""Measured against expected power."""

import pytest

from rig import ships
from rig.bench import Bench, nmea
from rig.engines import CURVE, FORMULAS, ONE, TWINS, bus_fuel, power, rpm


@pytest.fixture
def bench(tmp_path):
    return lambda extra=ONE + CURVE: Bench(ships.box(tmp_path, extra))


def steam(bench, minutes, kw, *lines, knots=10.0, turns=80):
    """The power swings by a third with the waves, and its mean is `kw`."""
    swinging = lambda t: power(kw * (1 + (t % 2 - 0.5) * 2 / 3))  # noqa: E731
    speed = lambda t: knots + (t % 2 - 0.5) / 10  # noqa: E731
    return bench.run(60 * minutes, swinging, rpm(turns), *lines, speed=speed).state["power"]


@pytest.mark.parametrize(("share", "verdict"), [(1.1, "within"), (1.2, "above"), (0.85, "below")])
def test_the_mean_is_held_against_the_interval_with_no_alert(bench, share, verdict):
    b, expected = bench(), 2000 * 1.2**3
    assert "needs 10 minutes" in steam(b, 9, share * expected, knots=12)["steady"]["reasons"][0]
    shown = steam(b, 3, share * expected, knots=12)
    steady = shown["steady"]
    assert (steady["verdict"], steady["quality"]) == (verdict, "good")
    assert steady["expected"]["power_range_kW"] == pytest.approx(
        [0.9 * expected, 1.15 * expected], 0.01
    )
    assert shown["difference_percent"] == pytest.approx(100 * (share - 1), abs=1)
    assert b.watch.rows[-1]["power_difference_percent"] == pytest.approx(100 * (share - 1), abs=1)
    assert b.watch.rows[-1]["expected_fuel_t_day"] == pytest.approx(expected * 24 * 200e-6, 0.01)
    curve = shown["curve"]
    assert curve["expected"] == pytest.approx([2 * v**3 for v in curve["speed_kn"]], 0.01)
    assert not b.raised()


def test_power_and_fuel_are_each_judged(bench):
    litres_an_hour = 2 * 465  # 2000 kW at 200 g/kWh is 400 kg/h, or 465 l/h
    compared = steam(bench(), 12, 2000, bus_fuel(litres_an_hour))["steady"]["compared"]
    assert [each["verdict"] for each in compared.values()] == ["within", "above"]
    assert compared["fuel_t_day"]["difference_percent"] == pytest.approx(100, abs=5)


@pytest.mark.parametrize("change", ["speed", "rpm", "turn", "astern"])
def test_a_manoeuvre_starts_the_wait_again(bench, change):
    b, ahead = bench(), nmea("HEHDT,359,T")
    assert steam(b, 12, 2000, ahead)["steady"]["verdict"] == "within"
    assert steam(b, 1, 2000, nmea("HEHDT,2,T"))["steady"]["verdict"] == "within"
    heading = nmea("HEHDT,40,T") if change == "turn" else ahead
    turns = {"rpm": 90, "astern": -80}.get(change, 80)
    shown = steam(b, 2, 2000, heading, knots=11 if change == "speed" else 10, turns=turns)
    assert (shown["steady"]["quality"], shown["difference_percent"]) == ("missing", None)
    assert ("expected" in shown) == (change != "astern")


def test_no_verdict_outlives_its_sensors(bench):
    b = bench()
    steam(b, 12, 2000)
    assert "verdict" not in b.run(8, rpm(80), speed=10).state["power"]["steady"]
    steady = b.run(720, power(2000), ground=10).state["power"]["steady"]
    assert steady["reasons"] == ["the speed through the water is not known well enough"]


def test_beyond_the_learnt_speeds_it_is_doubted(bench):
    shown = steam(bench(), 12, 6750, knots=15)
    assert shown["quality"] == shown["steady"]["quality"] == "doubtful"
    assert "7 to 13 kn" in shown["steady"]["reasons"][0]


def test_fuel_against_a_curve_of_power_and_a_stopped_engine_are_doubted(bench):
    lines = bus_fuel(465), bus_fuel(0, 1), rpm(80, "S,2"), rpm(0, "S,1")
    b = bench(TWINS + CURVE).run(720, *lines, speed=lambda t: 10 + t % 2 / 50)
    steady = b.state["power"]["steady"]
    assert (steady["judged"], steady["verdict"]) == ("fuel_t_day", "within")
    assert steady["reasons"][0] == "engine stbd is stopped" and "converted" in steady["reasons"][1]


def test_the_formulas_give_a_range_round_the_resistance_panels_figure(bench):
    b = bench(FORMULAS).run(10, speed=10)
    shown, brake = b.state["power"], b.state["resistance"]["brake_power_kW"]
    assert shown["source"] == "formula" and "11 to 15 %" in shown["source_text"]
    least, most = shown["expected"]["power_range_kW"]
    assert least < 0.85 * brake < 1.15 * brake < most
    assert "steady" not in shown and "expected_power_kW" not in b.watch.rows[-1]


def test_measurements_are_shown_with_nothing_to_expect(bench):
    steady = steam(bench(ONE), 12, 2000)["steady"]
    assert steady["power_kW"] == pytest.approx(2000, 0.01) and "verdict" not in steady


def test_the_curves_own_doubts_are_shown(bench):
    shown = steam(bench(ONE + CURVE + 'doubts = ["the speed is over the ground"]\n'), 12, 2000)
    for report in (shown, shown["steady"]):
        assert report["quality"] == "doubtful" and "over the ground" in report["reasons"][0]
