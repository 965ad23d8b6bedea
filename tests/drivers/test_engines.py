"""Engines' messages, against independent decoders and real logs."""

import json

import pynmea2
import pytest
from nmea2000.decoder import NMEA2000Decoder

from keelwatch.config.links import ModbusInput, Recording
from keelwatch.config.quantities import NATURE
from keelwatch.drivers.codecs.decoder import Decoder
from keelwatch.drivers.codecs.framing import fields_of
from keelwatch.drivers.codecs.n2k.bus import message_in
from keelwatch.drivers.codecs.n2k.formats import Gateway
from keelwatch.drivers.transports.logfile import LogFile
from rig import n2k
from rig.bench import nmea
from rig.cli import keelwatch
from rig.engines import bus_fuel, bus_gear, bus_rpm, fuel_data, rpm
from rig.live import until
from rig.needs import data
from rig.signalk import SignalK
from rig.sweeps import long

REAL = "n2k/engines_pcdin_mxpgn.nmea"
ENGINES = 127488, 127489, 127493


def read(payload, topic="", source=None, **mapping):
    decoder = Decoder(source or Recording(map=[mapping] if mapping else []), (), [])
    messages = decoder.decode(topic, payload)
    return {q: v and v / NATURE[q].to_si for _, _, readings in messages for q, v in readings or ()}


def test_rpm_against_pynmea2():
    line = rpm(-92.5, "S,2", pitch=-35.5)
    theirs = pynmea2.parse(line)
    assert read(line) == {
        "rpm": pytest.approx(theirs.speed),
        "propeller_pitch_percent": float(theirs.pitch),
    }
    assert set(read(rpm(90, status="V")).values()) == {None}


def test_the_bus_against_the_nmea2000_package():
    names = {"speed": "rpm", "fuelRate": "fuel_l_h", "transmissionGear": "gear"}
    gears, moving = {"Forward": 1, "Neutral": 0, "Reverse": -1}, set()
    real = [line for *_, line in LogFile(data(REAL), "file").records(0) if line[:6] == "$PCDIN"]
    for line in [*real, bus_rpm(1234.25), bus_fuel(321.7), *map(bus_gear, range(3))]:
        pgn, source, message = message_in(fields_of(line))
        plain = n2k.FORMS["plain"](pgn, message, source)
        fields = NMEA2000Decoder().decode(plain).fields if pgn in ENGINES else ()
        for field in (field for field in fields if field.id in names):
            wanted = gears.get(field.value, field.value)
            assert read(line)[names[field.id]] == pytest.approx(wanted), line
            moving |= {field.id} if wanted else set()
    assert moving == names.keys()


def test_real_rpm_against_canboatjs():
    compared = 0
    for name, expected in json.loads(data("n2k/expected.json").read_text())["files"].items():
        wanted = (expected["quantities"] | expected["extra"]).get("engine_rpm", {})
        found = {}
        for *_, line in LogFile(data(f"n2k/{name}"), "file").records(0) if wanted else ():
            if line.startswith("$PCDIN,01F200") and (value := read(line)["rpm"]) is not None:
                found.setdefault(str(message_in(fields_of(line))[1]), []).append(value)
        for device, figures in wanted.items():
            values = found.get(device, [])
            assert len(values) == figures["count"], name
            if values:
                assert sum(values) / len(values) == pytest.approx(figures["mean"], abs=1e-3)
                compared += len(values)
    assert compared > 100


def test_fuel_flow_comes_in_a_fast_packet():
    whole, gateway = b"\x1a" + fuel_data(55.5, 1) + b"\xff", Gateway()
    frames = [bytes([0x40 + i]) + whole[7 * i : 7 * i + 7] for i in range(4)]
    (line,) = [out for f in frames for out in gateway.read(n2k.FORMS["ydraw"](127489, f, 9))]
    assert read(line) == {"fuel_l_h": pytest.approx(55.5)}


@pytest.mark.parametrize(
    ("quantity", "unit", "raw", "wanted"),
    [
        ("power_kW", None, 750, {"power_kW": 750}),
        ("power_kW", "MW", 7.5, {"power_kW": 7500}),
        ("power_kW", "hp", 1000, {"power_kW": 745.7}),
        ("power_kW", "PS", 1000, {"power_kW": 735.5}),
        ("fuel_t_day", "kg/h", 1000, {"fuel_t_day": 24}),
        ("fuel_t_day", "L/h", 500, {"fuel_l_h": 500}),
        ("fuel_t_day", "m³/s", 1e-4, {"fuel_l_h": 360}),
        ("rpm", "Hz", 1.5, {"rpm": 90}),
    ],
)
def test_every_kind_of_mapping_takes_a_unit(quantity, unit, raw, wanted):
    rule, path = {"quantity": quantity, "unit": unit}, "propulsion.main.shaft.reading"
    delta = json.dumps({"updates": [{"values": [{"path": path, "value": raw}]}]})
    register = rule | {"address": 1, "scale": raw / 10}
    modbus = ModbusInput(kind="modbus", host="127.0.0.1", registers=[register])
    for found in (
        read(
            json.dumps({"a": raw}),
            "er/1",
            Recording(map=[rule | {"topic": "er/1", "json_field": "a"}]),
        ),
        read(nmea(f"ERXDR,G,{raw},,SHAFT"), xdr="SHAFT", **rule),
        read(nmea(f"PKYM,1,{raw}"), sentence="PKYM,1", field=2, **rule),
        read(delta, signalk=path, **rule),
        read("000A", "holding/1", modbus),
    ):
        assert found == pytest.approx(wanted, 1e-4)


def test_an_xdr_may_say_its_own_unit():
    assert read(nmea("ERXDR,G,2.5,MW,P"), xdr="P", quantity="power_kW") == {"power_kW": 2500}
    flow = read(nmea("YDXDR,R,0.01,l,Fuel#0"), xdr="Fuel#0", quantity="fuel_t_day")
    assert flow == {"fuel_l_h": pytest.approx(36)}


def test_listen_shows_them_and_what_to_put_in_the_ship_file():
    out = keelwatch("listen", data(REAL), "--quiet").out
    assert "rpm = " in out and "fuel_l_h = " in out
    assert "# [[engine]]" in out and "# n2k = 0\n# n2k = 1" in out


@long
def test_through_the_real_signal_k_server(daemon, keep, tmp_path):
    server = keep(SignalK(tmp_path, lambda: [rpm(90, "E,1"), bus_fuel(500)]))
    server.start()
    until(lambda: server.value("propulsion.port.fuel.rate"), "the fuel rate")
    engines = '[[engine]]\nsignalk = "{}"\n[[input]]\nkind = "signalk"\nport = {}\n'
    for name, key, wanted in (("engine_1", "rpm", 90), ("port", "fuel_t_day", 10.32)):
        service = daemon(engines.format(name, server.port), timeout_s=30)
        assert until(lambda s=service, k=key: s.state["propulsion"].get(k), key) == wanted
        service.close()
