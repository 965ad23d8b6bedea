"""Other programs at the live log, and a disk that is really full."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from keelwatch.config.service import Log
from keelwatch.daemon.log.retention import Retention
from rig import ashore
from rig.bench import nmea, sentences
from rig.cli import answer
from rig.live import UdpSensors, query, until
from rig.needs import small_disk
from rig.sweeps import long, sweep
from rig.voyage import log_a_voyage, zero_a_page

RAISED = "SELECT count(*) FROM alert_history WHERE key = 'gm_low' AND event = 'raised'"
SELECT = (
    "import sqlite3, sys; db = sqlite3.connect(sys.argv[1]); db.execute('SELECT * FROM states')"
)


def raise_an_alarm(service):
    service.command("loading", kg_m=8.45)
    service.awaits("gm_low", "unacknowledged")
    service.command("silence")  # answered once the alarm is on the disk too


def test_a_plain_select_from_another_process_loses_nothing(daemon, sensors):
    service = daemon(sensors.toml + '[[output]]\nkind = "outbox"\nevery_s = 1')
    until(lambda: service.state["outputs"]["outbox"]["working"])
    subprocess.run([sys.executable, "-c", SELECT + "; db.close()", service.db], check=True)
    assert service.db.with_name("voyage.db-wal").exists()
    raise_an_alarm(service)
    service.stop()
    assert query(service.db, RAISED) == [(1,)]
    assert query(service.db, "SELECT 1 FROM alert_history WHERE key = 'log_failure'") == []


def test_even_the_loss_of_the_wal_file_loses_nothing(daemon, sensors):
    service = daemon(sensors.toml)
    raise_an_alarm(service)
    service.db.with_name("voyage.db-wal").unlink()
    service.awaits("log_failure", "unacknowledged", "rectified")
    service.command("loading", kg_m=8.5)
    service.stop()
    assert query(service.db, RAISED) == [(1,)]
    assert len(query(service.db, "SELECT 1 FROM command_history")) == 3


@pytest.mark.parametrize("how", sweep(["removed", "replaced", "emptied"]))
def test_a_new_log_starts_with_the_standing_alerts(how, daemon, sensors, box, tmp_path):
    other = log_a_voyage(tmp_path / "other.db", box, 1)
    service = daemon(sensors.toml)
    raise_an_alarm(service)
    {
        "removed": service.db.unlink,
        "replaced": lambda: other.replace(service.db),
        "emptied": lambda: os.truncate(service.db, 0),
    }[how]()
    service.awaits("log_failure", "unacknowledged", "rectified")
    until(lambda: "cannot be written" not in service.state["alerts"][0]["text"])
    service.command("silence")
    service.stop(signal.SIGTERM)
    assert query(service.db, "PRAGMA integrity_check") == [("ok",)]
    ashore.sent(service.db)
    (ship,) = answer("fleet", tmp_path / "outbox")["ships"]
    assert "gm_low" in [alert["key"] for alert in ship["standing"]]


@pytest.fixture
def flood(keep):
    said = [*sentences(heel=0, speed=0, depth=20), *[nmea("PTEST," + "x" * 200)] * 100]
    return keep(UdpSensors(lambda: said))


@long
def test_a_reader_that_never_lets_go_is_left_behind(daemon, flood):
    service = daemon(flood.toml + "[log]\nkeep_mb = 4")
    raise_an_alarm(service)
    wal, first = service.db.with_name("voyage.db-wal"), service.db.stat().st_ino
    with closing(sqlite3.connect(service.db)) as db:
        db.execute("BEGIN")
        db.execute("SELECT count(*) FROM states").fetchall()
        until(lambda: service.db.stat().st_ino != first, "a new file", 120)
        service.command("loading", kg_m=8.5)
        until(lambda: wal.stat().st_size < 1e6)
    service.command("loading", kg_m=8.6)
    service.stop()
    assert query(service.db, RAISED) == [(1,)]
    assert len(query(service.db, "SELECT 1 FROM command_history")) == 4


def test_an_export_that_is_blocked_holds_no_lock(daemon, sensors, box, tmp_path):
    log_a_voyage(tmp_path / "voyage.db", box)
    service = daemon(sensors.toml)
    command = [sys.executable, "-m", "keelwatch", "export", service.db]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as export:
        export.stdout.read(20_000)
        service.command("silence")
        with closing(sqlite3.connect(service.db)) as db:
            until(lambda: db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0] == 0)
        assert export.poll() is None and export.stdout.read().count(b"\n") > 2000


def test_a_damaged_log_is_mended_and_keeps_its_history(daemon, sensors, box, tmp_path):
    lost = zero_a_page(log_a_voyage(tmp_path / "voyage.db", box), "seconds", 9)
    service = daemon(sensors.toml)
    until(lambda: "From 2026-01-01 00:" in service.output)
    raise_an_alarm(service)
    assert query(service.db, "PRAGMA integrity_check") == [("ok",)]
    old = query(service.db, "SELECT count(*) FROM states WHERE time < '2026-01-02'")[0][0]
    assert old == 2399 - lost and service.alert("entry_lost") == "normal"


def fill(folder):
    with pytest.raises(OSError, match="No space"), (folder / "filler").open("wb", 0) as file:
        while True:
            file.write(bytes(65_536))


@long
def test_a_full_disk_is_freed_when_keep_mb_is_lowered(daemon, sensors, box, keep, tmp_path):
    disk = keep(small_disk(tmp_path / "disk", 8))
    log = log_a_voyage(tmp_path / "long.db", box, 400)
    assert log.stat().st_size > 2e6
    shutil.copy(log, log := disk.path / "voyage.db")
    fill(disk.path)
    service = daemon(f'{sensors.toml}[log]\npath = "{log}"\nkeep_mb = 1')
    until(lambda: query(log, "SELECT min(time) FROM states")[0][0] > "2026-01-01T02")
    raise_an_alarm(service)
    until(lambda: query(log, RAISED) == [(1,)])


def test_a_disk_that_fills_costs_the_oldest_part_but_never_the_last_day(box, keep, tmp_path):
    disk = keep(small_disk(tmp_path / "disk", 8))
    log = log_a_voyage(disk.path / "voyage.db", box, 120)
    retention, count = Retention(log, Log()), "SELECT count(*) FROM segments"
    before = query(log, count)
    fill(disk.path)
    assert not retention.make_room() and query(log, count) == before
    (disk.path / "filler").unlink()
    with closing(sqlite3.connect(log)) as db, db:
        db.execute("UPDATE segments SET end_time = end_time + 86400 WHERE id = 20")
    fill(disk.path)
    assert retention.make_room() and 4 < query(log, count)[0][0] < before[0][0]
    assert query(log, "SELECT count(*) FROM alert_history") == [(12,)]
