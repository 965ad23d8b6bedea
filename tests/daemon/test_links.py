"""NMEA 2000 gateways, `listen`, and links that are open but of no use."""

import asyncio
import re
import socket
import termios
import tomllib

import can
import pytest

from keelwatch.config.links import CanInput
from keelwatch.drivers.transports.feed import Feed
from keelwatch.drivers.transports.inputs import receiver
from rig import n2k
from rig.bench import nmea
from rig.live import Keelwatch, Repeater, SerialPort, UdpSensors, free_port, lines, query, until
from rig.sweeps import long, sweep

ENGINE = 127488, bytes(8)
FAILS_SOON = "[alerts.output_failure]\ndelay_s = 1\n"


def depth(service):
    return service.state["sensors"]["quantities"]["depth_below_transducer_m"]["value"]


def test_unwanted_frames_reach_neither_the_log_nor_the_rate_limit(daemon, keep):
    frames = [n2k.FORMS["ydraw"](*message, 35) for message in [ENGINE] * 400 + [n2k.depth(12.5)]]
    service = daemon(keep(UdpSensors(lambda: frames)).toml)
    until(lambda: service.state["sensors"]["inputs"]["udp"]["ignored"] > 6000)
    assert (depth(service), service.state["sensors"]["inputs"]["udp"]["dropped"]) == (12.5, 0)
    logged = query(service.db, "SELECT payload FROM records WHERE source = 'udp' AND topic = ''")
    assert {line[:13] for (line,) in logged} == {"$PCDIN,01F50B"}


def test_an_ngt1_is_woken_and_read(daemon, keep, tmp_path):
    port, told = keep(SerialPort(tmp_path / "ngt1")), bytearray()

    def gateway():
        told.extend(port.read())
        if bytes.fromhex("10 02 A1 03 11 02 00 49 10 03") in told:
            port.write(n2k.ngt1(*n2k.depth(12.5), 16))

    keep(Repeater(gateway))
    service = daemon(f'[[input]]\nkind = "serial"\nport = "{port.path}"\ngateway = "ngt1"')
    until(lambda: depth(service) == 12.5)


def test_an_engine_that_the_ship_file_lists_is_read_from_the_bus(daemon, keep):
    turning = n2k.FORMS["ydraw"](127488, bytes([0, 0x80, 0x25]) + b"\xff" * 5, 35)
    service = daemon(f'{keep(UdpSensors(lambda: [turning])).toml}[[engine]]\nid = "ME"\nn2k = 0\n')
    until(lambda: service.state["propulsion"]["rpm"] == 0x2580 / 4)


def test_a_can_adapter_is_only_listened_to(tmp_path):
    async def listen(bus):
        link, heard = CanInput(kind="can", interface="virtual", channel="test"), []
        feed = Feed("can", lambda topic, line: heard.append(line) or True)
        task = asyncio.create_task(feed.run(receiver(link, tmp_path), 60))
        async with asyncio.timeout(20):
            while not any(line.startswith("$") for line in heard):
                for pgn, data in (ENGINE, n2k.depth(12.5)):
                    bus.send(can.Message(arbitration_id=n2k.identifier(pgn, 35), data=data))
                await asyncio.sleep(0.02)
        task.cancel()
        return {line for line in heard if line.startswith("$")}

    with can.Bus("test", "virtual") as bus:
        assert asyncio.run(listen(bus)) == {nmea("PCDIN,01F50B,00000000,23,00E2040000FF7FFF")}
        assert bus.recv(0) is None


def test_a_sentence_split_over_two_datagrams(daemon, keep):
    udp = keep(UdpSensors(list, interval=999))
    keep(Repeater(lambda: [udp.send(part) for part in (b"$SDDPT,1", b"2.5,\r\n")]))
    service = daemon(udp.toml + 'checksum = "optional"')
    until(lambda: service.state["sensors"]["inputs"]["udp"]["usable"] > 5)
    assert depth(service) == 12.5


def test_a_link_with_nothing_usable_is_never_called_working(daemon, keep):
    service = daemon(keep(UdpSensors(lambda: [nmea("IIMTW,12,C"), nmea("GPZDA,,,,,,")])).toml)
    until(lambda: service.state["sensors"]["inputs"]["udp"]["lines"] > 20)
    assert not service.state["sensors"]["inputs"]["udp"]["working"]
    assert "working" not in service.output


def test_listen_finds_the_baud_rate_and_prints_a_block_to_paste(keep, tmp_path):
    port = keep(SerialPort(tmp_path / "port"))
    said = lines([nmea("SDDPT,12.5,"), nmea("IIDPT,9,")])
    keep(Repeater(lambda: port.write(said if port.speed == termios.B9600 else b"\x80\xf8" * 40)))
    listener = keep(Keelwatch(tmp_path, 0, "listen", port.path, "--lines", 30, "--quiet"))
    assert listener.process.wait(30) == 0
    assert re.search(r"SD +SDDPT +15 +[\d.]+ Hz +depth_below_transducer_m = 12.5", listener.output)
    block = tomllib.loads(listener.output.partition("For the ship file:")[2])
    assert block == {"input": [{"kind": "serial", "port": str(port.path), "baud": 9600}]}
    assert "comes from II, SD" in listener.output


@long
def test_a_dead_alert_system_is_an_alert(daemon, sensors):
    port = free_port()
    service = daemon(f'{FAILS_SOON}{sensors.toml}[[output]]\nkind = "tcp"\nport = {port}')
    service.awaits("output_failure", "unacknowledged", instance=f"tcp://127.0.0.1:{port}")
    with socket.create_server(("127.0.0.1", port)):
        service.awaits("output_failure", "rectified", instance=f"tcp://127.0.0.1:{port}")


@pytest.mark.parametrize("host", sweep(["127.0.0.1", "127.255.255.255"]))
def test_udp_alerts_to_one_host_or_to_all_with_their_parts_grouped(host, daemon, sensors):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as peer:
        peer.bind((host, 0))
        peer.settimeout(20)
        output = f'kind = "udp"\nhost = "{host}"\nport = {peer.getsockname()[1]}'
        sensors.readings["depth"] = 0.3
        daemon(f'{sensors.toml}[[output]]\n{output}\niec_450_source = "U00001"')
        parts = (text for text in iter(lambda: peer.recv(999).decode(), "") if "ALF" in text)
        first, second = (re.search(r"\\g:(\d-\d)-(\d+),s:U00001", next(parts)) for _ in "12")
    assert (first[1], second[1], first[2]) == ("1-2", "2-2", second[2])
