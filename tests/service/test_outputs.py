"""What the real process tells the broker, the central alert system and systemd."""

import json
import os
import signal
import socket

import pytest
from pynmeagps import NMEAReader

from rig.bench import nmea
from rig.live import Broker, SerialPort, Subscriber, free_port, query, until


def test_a_dead_daemon_does_not_look_healthy_and_commands_are_off(daemon, sensors, keep, tmp_path):
    broker = keep(Broker(tmp_path))
    mqtt = keep(Subscriber(broker.port))
    mqtt.client.publish(
        "keelwatch/alerts/roll_large", '{"state": "unacknowledged"}', 1, retain=True
    )
    sensors.readings["depth"] = 0.3
    service = daemon(
        f'{sensors.toml}[[output]]\nkind = "mqtt"\nport = {broker.port}\n'
        'signalk_topic = "signalk/delta"'
    )
    until(
        lambda: (
            mqtt.alert("clearance_low") == "unacknowledged"
            and mqtt.last("keelwatch/status") == "online"
        )
    )
    mqtt.client.publish("keelwatch/commands", '{"command": "silence"}', 1).wait_for_publish()
    heard = len(mqtt.messages)
    until(lambda: len(mqtt.messages) > heard + 4)
    assert service.alert("clearance_low") == "unacknowledged"

    deltas = (json.loads(payload) for topic, payload in mqtt.messages if topic == "signalk/delta")
    values = {v["path"]: v["value"] for delta in deltas for v in delta["updates"][0]["values"]}
    assert values["keelwatch.clearance.underKeel"] == pytest.approx(0.3)
    assert values["notifications.keelwatch.clearance_low"]["state"] == "alarm"

    # A bridge may pay for each status, so it is said again only after an old connection's will.
    assert mqtt.messages.count(("keelwatch/status", "online")) == 1
    mqtt.client.publish("keelwatch/status", "offline", 1, retain=True)
    until(lambda: mqtt.messages.count(("keelwatch/status", "online")) == 2)

    service.stop()
    until(lambda: mqtt.last("keelwatch/status") == "offline")
    late = keep(Subscriber(broker.port))
    until(lambda: late.last("keelwatch/state") and late.last("keelwatch/status") == "offline")
    until(
        lambda: (
            (late.alert("clearance_low"), late.alert("roll_large")) == ("unacknowledged", "normal")
        )
    )


class CentralSystem:
    """The other end, which reads our sentences with an independent parser."""

    def __init__(self, kind, keep, folder):
        self._unread, self.heard = b"", []
        if kind == "serial":
            port = keep(SerialPort(folder / "bam"))
            self.toml, self._read, self._write = f'port = "{port.path}"', port.read, port.write
        elif kind == "udp":
            sock, theirs = (
                keep(socket.socket(socket.AF_INET, socket.SOCK_DGRAM)),
                free_port(socket.SOCK_DGRAM),
            )
            sock.bind(("127.0.0.1", 0))
            sock.settimeout(0.05)
            self.toml = (
                f'port = {sock.getsockname()[1]}\nlisten_port = {theirs}\niec_450_source = "U00001"'
            )
            self._read = lambda: sock.recv(999).removeprefix(b"UdPbC\0").split(b"\\")[2]
            self._write = lambda data: sock.sendto(data, ("127.0.0.1", theirs))
        else:
            port, sock = free_port(), keep(socket.socket())
            sock.settimeout(0.05)
            self.toml, self._write = f"port = {port}\nlisten = true", sock.sendall
            self._read = lambda: (sock.connect_ex(("127.0.0.1", port)), sock.recv(9999))[1]

    def order(self, number, instance, command):
        self._write(f"{nmea(f'CAACN,120000.00,KLW,{number},{instance},{command},C')}\r\n".encode())

    def awaits(self, kind, **fields):
        def arrived():
            for i, message in enumerate(self.heard):
                if message.msgID == kind and all(
                    getattr(message, k, None) == v for k, v in fields.items()
                ):
                    del self.heard[: i + 1]
                    return message
            *ended, self._unread = (self._unread + self._read()).split(b"\r\n")
            assert all(len(line) <= 80 for line in ended)
            self.heard += [NMEAReader.parse(line + b"\r\n", validate=1) for line in ended]
            return None

        return until(arrived, f"{kind} {fields}")


@pytest.mark.parametrize("kind", ["serial", "tcp", "udp"])
def test_the_central_alert_system(kind, daemon, sensors, keep, tmp_path):
    central = CentralSystem(kind, keep, tmp_path)
    service = daemon(f'{sensors.toml}[[output]]\nkind = "{kind}"\n{central.toml}')
    central.awaits("ALC", numAlerts=0)
    central.awaits("HBT", status="A")

    sensors.readings["depth"] = 0.3
    first = central.awaits("ALF", alertid="10201", senNum=1)
    assert (first.alertcat, first.alertpriority, first.alertstate) == ("A", "A", "V")
    assert (first.mfrcode, first.alertinst, first.revisionctr, first.alerttxt) == (
        "KLW",
        "1",
        "1",
        "Clearance low",
    )
    assert central.awaits("ALF", senNum=2).alerttxt.startswith("Clearance 0.")
    central.order(10201, 1, "A")
    central.awaits("ARC", alertid="10201", alertcmd="A")
    central.order(0, 0, "S")
    central.awaits("ALF", alertid="10201", alertstate="S")

    service.command("loading", kg_m=8.45)
    central.awaits("ALF", alertid="10101", alertstate="V")
    central.order(10101, 0, "A")
    central.awaits("ARC", alertid="10101")
    for command, state in (("O", "O"), ("A", "A"), ("Q", "A")):
        central.order(10101, 1, command)
        central.awaits("ALF", alertid="10101", alertstate=state)
    assert service.alert("gm_low") == "acknowledged"


def test_systemd_hears_only_of_completed_cycles(daemon, sensors, keep):
    address, systemd = (
        f"@keelwatch-test-{os.getpid()}",
        keep(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)),
    )
    systemd.bind("\0" + address[1:])
    systemd.settimeout(10)
    service = daemon(sensors.toml, env=os.environ | {"NOTIFY_SOCKET": address})
    assert systemd.recv(999) == b"READY=1"
    heard = [systemd.recv(999), systemd.recv(999)]
    assert service.stop(signal.SIGTERM) == 0
    while heard[-1] != b"STOPPING=1":
        heard.append(systemd.recv(999))
    assert all(message.startswith(b"WATCHDOG=1") for message in heard[:-1])
    assert len(heard) - 1 <= query(service.db, "SELECT count(*) FROM states")[0][0]
    assert [path.name for path in service.db.parent.glob("voyage.db-*")] == []
