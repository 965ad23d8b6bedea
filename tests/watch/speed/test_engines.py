"""Several engines make one sum, and a ship that lists none hears none."""

import json
import pickle

import pytest

from keelwatch.config.errors import InputError
from rig import ships
from rig.bench import Bench, nmea
from rig.engines import ONE, TWINS, bus_fuel, bus_gear, bus_rpm, power, rpm

UDP = '[[input]]\nname = "{}"\nkind = "udp"\nport = {}\n'
T_DAY = 24 * 0.86 / 1000  # of a litre an hour


@pytest.fixture
def bench(tmp_path):
    return lambda extra: Bench(ships.box(tmp_path, extra))


def delta(path, value):
    return json.dumps({"updates": [{"$source": "sk", "values": [{"path": path, "value": value}]}]})


def test_engines_are_summed_and_a_generator_is_not(bench):
    lines = bus_fuel(100), bus_fuel(120, 1), bus_fuel(30, 2), power(500, "port"), power(600, "stbd")
    b = bench(TWINS).run(5, *lines, bus_rpm(1000), bus_rpm(1100, 1), bus_rpm(1500, 2), speed=10)
    row, shown = b.watch.rows[-1], b.state["propulsion"]
    assert (row["power_kW"], row["rpm"]) == (1100, 1050)
    assert row["fuel_t_day"] == pytest.approx(220 * T_DAY, abs=1e-3)
    assert (shown["quality"], shown["not_counted"]) == ("good", ["n2k = 2"])
    used = {d["device"] for d in b.state["sensors"]["devices"] if d["in_use"]}
    assert {"7 (n2k = 0)", "7 (n2k = 1)"} <= used and "7 (n2k = 2)" not in used
    pickle.dumps(b.watch)


def test_a_silent_engine_makes_the_sum_unknown_and_raises_nothing(bench):
    b = bench(TWINS).run(30, bus_fuel(100), bus_fuel(120, 1), speed=10)
    for each in (b, b.restarted()):
        each.run(100, bus_fuel(100), speed=10)
        assert "fuel_t_day" not in each.watch.rows[-1]
        assert each.state["propulsion"]["reasons"] == ["the fuel flow of engine stbd is not heard"]
        assert not each.raised() and not each.doubts


def test_one_engine_on_two_routes_counts_once_unless_they_differ(bench):
    b = bench(ONE).run(60, bus_fuel(100), delta("propulsion.main.fuel.rate", 0.1 / 3600), speed=10)
    assert b.watch.rows[-1]["fuel_t_day"] == pytest.approx(100 * T_DAY, abs=1e-3)
    b.run(40, bus_fuel(100), delta("propulsion.main.fuel.rate", 0.2 / 3600), speed=10)
    assert "fuel_t_day" not in b.watch.rows[-1]
    assert "differs between" in b.state["propulsion"]["reasons"][0]
    b.command("device", device='sk (signalk = "main")', use="aside").run(2, bus_fuel(100), speed=10)
    assert "fuel_t_day" in b.watch.rows[-1]


def test_the_density_is_the_engines_own(bench):
    b = bench(ONE + "fuel_density_t_m3 = 0.99").run(3, bus_fuel(1000), speed=10)
    assert b.watch.rows[-1]["fuel_t_day"] == 23.76


@pytest.mark.parametrize(
    ("extra", "lines", "astern"),
    [
        ("", [rpm(80)], False),
        ("", [rpm(-80)], True),
        ("", [rpm(80, pitch=-40)], True),
        ("", [rpm(80), bus_gear(2)], True),
        ("", [rpm(80), bus_gear(0)], False),
        ("", [rpm(80), delta("propulsion.main.transmission.gear", "Reverse")], True),
        ("ahead_is_negative = true", [rpm(-80)], False),
        ("ahead_is_negative = true", [rpm(-80, pitch=-40)], True),
    ],
)
def test_astern_is_not_ahead(bench, extra, lines, astern):
    row = bench(ONE + extra).run(3, power(900), *lines, speed=5).watch.rows[-1]
    assert (row["rpm"], row["power_kW"]) == ((-80, -900) if astern else (80, 900))


def test_one_shaft_astern_is_astern(bench):
    b = bench(TWINS).run(3, rpm(80, "S,1"), rpm(-60, "S,2"), speed=2)
    assert b.state["propulsion"]["astern"] and b.watch.rows[-1]["rpm"] < 0


@pytest.mark.parametrize(
    "lines", [[nmea("ERXDR,G,900,B,POWER_main")], [power(9e6)], [power(0), rpm(80)], [power("")]]
)
def test_a_doubted_reading_is_not_logged(bench, lines):
    assert "power_kW" not in bench(ONE).run(10, *lines, speed=10).watch.rows[-1]


def test_a_reading_is_frozen_only_if_the_speed_has_changed(bench):
    b = bench(ONE).run(900, power(900), speed=lambda t: 10 + t % 2 / 10)
    assert b.watch.rows[-1]["power_kW"] == 900
    b.run(30, power(900), speed=lambda t: 7 + t % 2 / 10)
    assert b.state["propulsion"]["reasons"] == ["the engine's power seems frozen"]
    assert b.run(2, power(400), speed=7).watch.rows[-1]["power_kW"] == 400


def test_true_wind_and_only_a_believed_speed_are_logged(bench):
    lines = nmea("WIMWV,45,R,14.142,N,A"), nmea("HEHDT,200,T"), power(900)
    row = bench(ONE).run(5, *lines, speed=10).watch.rows[-1]
    wanted = {"stw_kn": 10, "heading_deg": 200, "true_wind_kn": 10, "true_wind_angle_deg": 90}
    assert {key: row[key] for key in wanted} == pytest.approx(wanted, abs=0.01)
    assert "stw_kn" not in bench(ONE).run(5, *lines, ground=10).watch.rows[-1]


def test_a_ship_that_lists_no_engine_treats_them_as_any_unknown_message(bench):
    engines = rpm(80), bus_rpm(80), bus_fuel(9), delta("propulsion.main.revolutions", 2), power(9)
    both = [
        bench(UDP.format("test", 1)).run(60, *lines, heel=0).run(60, *lines).run(60, heel=0)
        for lines in (engines, [nmea("ERZZZ,1")] * 5)
    ]
    assert both[0].state == both[1].state and both[0].watch.rows == both[1].watch.rows
    assert "propulsion" not in both[0].state


def test_an_input_of_engines_alone_may_fall_silent(bench):
    modbus = '[[input]]\nkind = "modbus"\nhost = "127.0.0.1"\n'
    modbus += 'registers = [{ quantity = "power_kW", address = 1 }]\n'
    b = bench(ONE + UDP.format("test", 1) + modbus).run(60, rpm(80)).run(300)
    assert not b.raised()


@pytest.mark.parametrize(
    ("mapping", "more", "words"),
    [
        ('quantity = "power_kW"', TWINS, "names no engine"),
        ('quantity = "power_kW", engine = "aft"', TWINS, "does not exist"),
        ('quantity = "power_kW", unit = "L/h"', "", "not a unit of power_kW"),
        ('quantity = "heel_deg", unit = "kW"', "", "are for power"),
        ('quantity = "rpm", xdr = "B" }, { quantity = "rpm"', "", "mapped more than once"),
        ('quantity = "rpm"', ONE + '[[engine]]\nid = "b"\nn2k = 0', "two engines have n2k = 0"),
    ],
)
def test_what_could_give_a_wrong_sum_is_refused(bench, mapping, more, words):
    with pytest.raises(InputError, match=words):
        bench(UDP.format("test", 1) + f'map = [{{ {mapping}, xdr = "A" }}]\n{more}')
