"""What the real process makes of its log and its ship file at a start."""

import asyncio
import os
import resource
import signal

import pytest

from keelwatch.cli.service.wiring import new_service
from keelwatch.daemon.clock import DrivenClock
from rig import ships
from rig.bench import sentences
from rig.cli import answer, refusal
from rig.held_clock import HeldClock
from rig.live import QUICK, Keelwatch, UdpSensors, free_port, query, request, until
from rig.sweeps import long, sweep

LOW = {"command": "loading", "kg_m": 8.45}


def text_of(service, key):
    return next(alert["text"] for alert in service.state["alerts"] if alert["key"] == key)


def is_unknown_until_confirmed(service):
    service.ready().awaits("entry_lost", "unacknowledged")
    state = service.state
    assert state["stability"]["quality"] == "missing" and state["status"]["stability"] != "normal"
    service.command("confirm", subject="loading")
    until(lambda: service.state["stability"]["quality"] != "missing")


def test_a_command_that_is_answered_survives_a_kill(daemon, sensors, tmp_path):
    service = daemon(sensors.toml, env=HeldClock(tmp_path).environment)
    for kg in (7.1, 7.2, 7.3):
        assert request(f"{service.url}/api/commands", LOW | {"kg_m": kg}) == (200, {"ok": True})
        service.stop()
        service.start()
        assert service.ready().state["entries"]["loading"]["kg_m"] == kg
        assert service.state["alerts"] == []


def test_after_a_run_that_could_not_log(daemon, sensors):
    service = daemon(sensors.toml)
    resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
    assert request(f"{service.url}/api/commands", LOW)[1] == {"ok": True, "logged": False}
    service.awaits("gm_low", "unacknowledged")
    assert service.stop(signal.SIGTERM) == 0
    service.start()
    is_unknown_until_confirmed(service)
    assert service.state["status"]["clearance"] == "unknown"


@pytest.mark.parametrize("harm", sweep(["header", "emptied", "removed"]))
def test_the_entries_outlive_the_log(harm, daemon, sensors):
    service = daemon(sensors.toml)
    service.command(**LOW)
    service.awaits("gm_low", "unacknowledged")
    service.stop(signal.SIGTERM)
    left = {"header": b"\xa5" * 100 + service.db.read_bytes()[100:], "emptied": b""}
    service.db.write_bytes(left[harm]) if harm in left else service.db.unlink()
    service.start()
    assert service.ready().alert("gm_low") == "unacknowledged"
    is_unknown_until_confirmed(service)
    assert service.state["stability"]["kg_fluid_m"] == 8.45


@long
def test_the_entries_follow_the_log_to_another_path(daemon, sensors):
    service = daemon(sensors.toml)
    service.command(**LOW)
    service.awaits("gm_low", "unacknowledged")
    service.stop(signal.SIGTERM)
    service = daemon(f'{sensors.toml}[log]\npath = "elsewhere/2027.db"\n')
    assert service.alert("gm_low") == "unacknowledged"
    is_unknown_until_confirmed(service)
    assert service.state["stability"]["kg_fluid_m"] == 8.45
    service.stop(signal.SIGTERM)
    service.start()
    until(lambda: service.state["stability"]["kg_fluid_m"] == 8.45)


def test_an_alarm_that_is_transferred_over_http_comes_back(box, tmp_path):
    async def states():
        for _ in range(2):
            service = new_service(box, tmp_path / "voyage.db", clock := DrivenClock())

            async def after(seconds, service=service, clock=clock):
                clock.time += seconds
                await service._tick()
                return service.watch.board.find("gm_low", "").state

            service.command(LOW, "display 127.0.0.1")
            yield await after(70)
            for seconds in (90, 90, 93, 1):
                service.command({"command": "transfer", "key": "gm_low"}, "display 127.0.0.1")
                yield await after(seconds)
            (stop := asyncio.Event()).set()
            await service.run([], stop)

    async def gathered():
        return [state == "transferred" async for state in states()]

    assert asyncio.run(gathered()) == [False, True, True, False, True] * 2


@pytest.fixture
def unit(tmp_path, keep, sensors):
    """Starts the service as the unit does, with the ship file edited."""
    port = free_port()
    display = f'[display]\nlisten = "127.0.0.1:{port}"\ntoken = "sixteen-letters-long"\n'
    good = ships.box_file(tmp_path, QUICK + sensors.toml + display).read_text()

    def start(old="", new=""):
        ships.write(tmp_path, good.replace(old, new))
        return keep(Keelwatch(tmp_path, port, "run", tmp_path / "ship.toml", "--fall-back"))

    return start


@pytest.mark.parametrize(
    ("old", "new", "said"),
    sweep(
        [
            ("kg_m = 7", "kg_m = = 7", "line"),
            ("box.csv", "gone.csv", "gone.csv"),
            ("depth_m", "dept", "dept"),
        ]
    ),
)
def test_a_faulty_ship_file_gives_way_to_the_last_good_one(old, new, said, unit, tmp_path):
    service, token = unit().ready(), {"Authorization": "Bearer sixteen-letters-long"}
    assert request(f"{service.url}/api/commands", LOW, **token)[0] == 200
    service.stop()
    service = unit(old, new).ready()
    service.awaits("ship_file_fault", "unacknowledged")
    service.awaits("gm_low", "unacknowledged")
    assert said in text_of(service, "ship_file_fault") and said in refusal("run", tmp_path)
    assert request(f"{service.url}/api/commands", LOW)[0] == 401
    assert request(f"{service.url}/api/commands", LOW, **token)[0] == 200
    service.stop()
    service = unit().ready()
    service.awaits("ship_file_fault", "rectified")
    assert service.alert("entry_lost") == "normal"
    assert "ship_file_fault" in [alert["key"] for alert in answer("replay", service.db)["alerts"]]


@long
def test_with_no_good_ship_file_the_display_says_why_until_it_is_mended(unit, tmp_path):
    service = unit("box.csv", "gone.csv")
    until(lambda: "gone.csv" in request(f"{service.url}/api/state")[1]["error"])
    ships.write(tmp_path, ships.BOX_OFFSETS, "gone.csv")
    assert service.ready().state["ship"]["name"] == "Box"


def test_what_waited_through_a_pause_is_not_fresh(daemon, keep, tmp_path):
    clock, said = HeldClock(tmp_path, real=True), sentences(heel=0, speed=0, depth=20)
    sensors = keep(UdpSensors(lambda: said, 0.02))
    service = daemon(sensors.toml, env=clock.environment)
    until(lambda: service.state and query(service.db, "SELECT 1 FROM records WHERE source = 'udp'"))
    service.process.send_signal(signal.SIGSTOP)
    os.waitpid(service.process.pid, os.WUNTRACED)
    sensors.send("\r\n".join(said).encode() + b"\r\n")
    said.clear()
    clock.advance(60)
    service.process.send_signal(signal.SIGCONT)
    until(lambda: query(service.db, "SELECT 1 FROM records WHERE topic = '#late'"))
    clock.advance(1)
    until(lambda: service.state["time"].startswith("2026-01-01T00:01:01"))
    state = service.state
    assert state["sensors"]["quantities"]["heel_deg"]["quality"] == "missing"
    assert state["sensors"]["inputs"]["udp"]["dropped"] >= 3
    assert "No heel for 61 s" in [alert["text"] for alert in state["alerts"]]


def test_every_refused_command_is_counted_and_replayed(daemon, sensors):
    service = daemon(sensors.toml)
    url = f"{service.url}/api/commands"
    assert request(url, LOW | {"kg_m": 700})[0] == request(url, [])[0] == 400
    assert request(url, LOW, Content_Type="text/plain")[0] == 415
    until(lambda: service.state["refused_commands"]["count"] == 3)
    until(lambda: "Commands refused so far" in service.output)
    service.stop(signal.SIGTERM)
    refused = answer("replay", service.db)["refused_commands"]
    assert refused["count"] == 3 and "kg_m" in refused["last"][0]["reason"]
