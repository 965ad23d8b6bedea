"""Each transport, against the real process."""

import json
import re
import signal
import socket
import subprocess

import numpy as np
import pytest

from rig.bench import nmea, sentences
from rig.cli import answer
from rig.live import (
    Broker,
    Keelwatch,
    Repeater,
    SerialPort,
    Subscriber,
    lines,
    query,
    until,
)
from rig.modbus import ModbusGauge
from rig.needs import program
from rig.sweeps import long, sweep

GAUGES = "".join(
    f'[[input.map]]\ntopic = "draft/{e}"\nquantity = "draft_{e}_m"\n' for e in ("fwd", "aft")
)


def value(service, quantity):
    return service.state["sensors"]["quantities"][quantity]["value"]


def serial_input(port, more=""):
    return f'[[input]]\nname = "port"\nkind = "serial"\nport = "{port.path}"\n{more}\n'


def mqtt_input(broker, more=""):
    return f'[[input]]\nname = "broker"\nkind = "mqtt"\nport = {broker.port}\n{more}\n{GAUGES}'


def test_an_alarm_from_port_and_broker_through_the_loss_of_both(daemon, keep, tmp_path):
    broker, port = keep(Broker(tmp_path)), keep(SerialPort(tmp_path / "inclinometer"))
    mqtt = keep(Subscriber(broker.port))
    keep(Repeater(lambda: port.write(lines(sentences(heel=1.5)))))
    keep(Repeater(lambda: [mqtt.client.publish(f"draft/{end}", "6.1") for end in ("fwd", "aft")]))
    output = f'[[output]]\nkind = "mqtt"\nport = {broker.port}\ncommands = true\n'
    service = daemon(serial_input(port) + mqtt_input(broker) + output)
    until(
        lambda: (
            service.state["floating"]["source"] == "gauges" and value(service, "heel_deg") == 1.5
        )
    )

    service.command("loading", kg_m=8.45)
    until(lambda: mqtt.alert("gm_low") == "unacknowledged")
    history = "SELECT state FROM alert_history WHERE key = 'gm_low'"
    assert query(service.db, history) == [("unacknowledged",)]
    mqtt.client.publish("keelwatch/commands", '{"command": "acknowledge", "key": "gm_low"}')
    until(lambda: mqtt.alert("gm_low") == "acknowledged")

    port.close()
    broker.stop()
    for instance in ("heel", "draft"):
        service.awaits("sensor_lost", "unacknowledged", instance=instance)
    assert service.alert("gm_low") == "acknowledged"

    port.plug_in()
    broker.start()
    for instance in ("heel", "draft"):
        service.awaits("sensor_lost", "rectified", instance=instance)
    until(lambda: mqtt.alert("sensor_lost/draft") == "rectified")
    assert service.stop(signal.SIGTERM) == 0
    assert query(service.db, history) == [("unacknowledged",), ("acknowledged",)]
    until(lambda: mqtt.last("keelwatch/status") == "offline")

    answer("replay", service.db, "--db", tmp_path / "again.db")
    everything = "SELECT * FROM alert_history"
    assert query(tmp_path / "again.db", everything) == query(service.db, everything)


def test_garbage_a_wrong_baud_rate_and_a_line_without_end(daemon, keep, tmp_path):
    port = keep(SerialPort(tmp_path / "port"))
    service, rng = daemon(serial_input(port)), np.random.default_rng(1)
    # At the wrong rate, a receiver sees runs of set and clear bits.
    sending = [lambda: bytes(rng.choice([0x00, 0x80, 0xF8, 0xFE, 0x0A], 60).tolist())]
    keep(Repeater(lambda: port.write(sending[0]()), 0.02))

    def counts():
        return service.state["sensors"]["inputs"]["port"]

    until(lambda: counts()["rejected"] > 100 and "baud rate" in service.output)
    sending[0] = lambda: b"x" * 2000
    until(lambda: counts()["rejections"]["too long"] > 3)
    sending[0] = lambda: lines(sentences(heel=2))
    until(lambda: value(service, "heel_deg") == 2)
    assert service.output.count("rejected") == 1


@long
def test_tcp_is_reopened_on_closing_and_on_silence(daemon, keep):
    server = keep(socket.create_server(("127.0.0.1", 0)))
    server.settimeout(20)
    service = daemon(
        f'[[input]]\nkind = "tcp"\nport = {server.getsockname()[1]}\nreopen_after_s = 1'
    )
    server.accept()[0].close()
    keep(server.accept()[0])
    third = keep(server.accept()[0])
    keep(Repeater(lambda: third.sendall(lines(sentences(speed=7)))))
    until(lambda: value(service, "speed_water_kn") == 7)


def test_udp_with_450_framing(daemon, sensors, keep):
    service = daemon(sensors.toml)
    datagram = b"UdPbC\x00" + f"\\{nmea('s:HE0001,n:7')[1:]}\\{nmea('HEHDT,123.4,T')}\r\n".encode()
    keep(Repeater(lambda: sensors.send(datagram)))
    until(lambda: value(service, "heading_deg") == 123.4)
    assert service.state["sensors"]["quantities"]["heading_deg"]["sender"] == "HEHDT HE0001"


def test_mqtt_with_tls_and_a_password_and_a_retained_value_is_not_fresh(daemon, keep, tmp_path):
    certificate = (
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out "
        "ca.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(
        [program("openssl"), *certificate.split()], cwd=tmp_path, check=True, capture_output=True
    )
    subprocess.run(
        [program("mosquitto_passwd"), "-b", "-c", tmp_path / "users", "mate", "secret"], check=True
    )
    (tmp_path / "password").write_text("secret\n")
    files = (
        f"certfile {tmp_path}/ca.pem\nkeyfile {tmp_path}/key.pem\npassword_file {tmp_path}/users"
    )
    broker = keep(Broker(tmp_path, files))
    mqtt = keep(
        Subscriber(
            broker.port,
            lambda c: (c.tls_set(tmp_path / "ca.pem"), c.username_pw_set("mate", "secret")),
        )
    )
    mqtt.client.publish("draft/fwd", "9.9", qos=1, retain=True).wait_for_publish()
    login = (
        'username = "mate"\npassword_file = "password"\nca_file = "ca.pem"\ntopics = ["nmea/#", '
        '"signalk/delta"]'
    )
    service = daemon(mqtt_input(broker, login))
    delta = json.dumps(
        {"updates": [{"values": [{"path": "navigation.speedThroughWater", "value": 0}]}]}
    )
    keep(
        Repeater(
            lambda: (
                mqtt.client.publish("nmea/a", lines(sentences(heel=1, depth=8))),
                mqtt.client.publish("signalk/delta", delta),
            )
        )
    )
    until(lambda: service.state["clearance"]["quality"] == "good")
    assert service.state["sensors"]["inputs"]["broker"]["retained"] == 1
    assert "draft_fwd_m" not in service.state["sensors"]["quantities"]
    mqtt.client.publish("nmea/big", "x" * 100_000)
    until(lambda: service.state["sensors"]["inputs"]["broker"]["rejections"] == {"too long": 1})


REGISTERS = """
[[input.registers]]
quantity = "draft_fwd_m"
address = 0
scale = 0.001
[[input.registers]]
quantity = "draft_aft_m"
address = 1
type = "float32"
word_order = "little"
"""


def test_modbus_tcp_recovers(daemon, keep):
    gauge = keep(ModbusGauge())
    gauge.start()
    service = daemon(
        f'[[input]]\nkind = "modbus"\nhost = "127.0.0.1"\nport = {gauge.port}\n'
        f"interval_s = 0.1{REGISTERS}"
    )
    until(lambda: (value(service, "draft_fwd_m"), value(service, "draft_aft_m")) == (6.1, 6.25))
    # A gauge that has spoken only once may be a slow one, and is not missed so soon.
    until(lambda: all(each["lines"] > 30 for each in service.state["sensors"]["inputs"].values()))
    gauge.close()
    service.awaits("sensor_lost", "unacknowledged", instance="draft")
    gauge.start()
    service.awaits("sensor_lost", "rectified", instance="draft")


def test_modbus_rtu_on_a_pseudo_terminal(daemon, keep, tmp_path):
    def framed(body):
        crc = 0xFFFF
        for byte in body:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ 0xA001 * (crc & 1)
        return body + crc.to_bytes(2, "little")

    port = keep(SerialPort(tmp_path / "rs485"))
    replies = {
        framed(bytes.fromhex("07 03 0000 0001")): framed(bytes.fromhex("07 03 02 17D4")),
        framed(bytes.fromhex("07 03 0001 0002")): framed(bytes.fromhex("07 03 04 0000 40C8")),
    }
    keep(Repeater(lambda: port.write(replies.get(port.read(), b"")), 0.01))
    service = daemon(
        f'[[input]]\nkind = "modbus"\nport = "{port.path}"\nbaud = 9600\ndevice_id = 7\n'
        f"interval_s = 0.1{REGISTERS}"
    )
    until(lambda: (value(service, "draft_fwd_m"), value(service, "draft_aft_m")) == (6.1, 6.25))


@pytest.mark.parametrize("way", sweep(["pty", "mqtt"]))
def test_listen_hears_simulate(way, keep, tmp_path):
    if way == "pty":
        talker = keep(Keelwatch(tmp_path, 0, "simulate", "trial", "--pty"))
        source = until(lambda: re.search(r"/dev/pts/\d+", talker.output))[0]
    else:
        source = f"mqtt://127.0.0.1:{keep(Broker(tmp_path)).port}/nmea"
        keep(Keelwatch(tmp_path, 0, "simulate", "trial", "--mqtt", source))
    listener = keep(Keelwatch(tmp_path, 0, "listen", source, "--lines", 25))
    assert listener.process.wait(30) == 0
    assert "heel_deg = " in listener.output and "depth_below_transducer_m = " in listener.output
