"""Random histories of entries, alarms, edits, clock steps, log faults and restarts.

The service and its log are real. Only time, and the refusals of a full disk, are injected.
"""

import asyncio
import os
import random
import shutil
import sqlite3
from contextlib import ExitStack
from unittest.mock import patch

import pytest

from keelwatch.cli.service.wiring import new_service
from keelwatch.daemon.clock import DrivenClock
from keelwatch.daemon.log import second_copy, store
from keelwatch.ship.files import load_ship
from rig import loaded, ships
from rig.bench import NEW_YEAR, sentences
from rig.live import QUICK
from rig.sweeps import longer

FULL = [loaded.tank("C1", percent=100), loaded.tank("C2", percent=100)]
INPUT = '[[input]]\nname = "test"\nkind = "udp"\nport = 1\n'


class History:
    """`meant` is the KG that the crew last vouched for, and `owed` the alarms that must stand."""

    def __init__(self, folder, rng):
        self.folder, self.rng, self.log = folder, rng, folder / "voyage.db"
        self.file = {"tank": "FO", "vcg": 8.0, "name": "Box"}
        self.meant, self.owed, self.depth, self.utc = None, set(), 20.0, NEW_YEAR
        self.full, self.was_full, self.checked = ExitStack(), False, 0
        self.is_full = False
        self.start()

    def start(self):
        items = [loaded.cargo(vcg_m=self.file["vcg"]), *FULL]
        path = loaded.ship_file(self.folder, QUICK + INPUT, items)
        text = path.read_text().replace('"FO"', f'"{self.file["tank"]}"')
        ship = load_ship(ships.write(self.folder, text.replace("Box", self.file["name"])))
        self.clock = DrivenClock()
        self.clock.epoch = self.utc
        self.service = new_service(ship, self.log, self.clock)

    async def run(self, seconds):
        for _ in range(seconds):
            for line in sentences(heel=0, speed=0, depth=self.depth):
                self.service.receive("test", "", line)
            self.clock.time += 1
            self.service.watch.advance(self.clock.time)
        await self.send_command(command="reset_peaks")  # its answer comes after a commit
        self.check()

    async def send_command(self, **command):
        answer = asyncio.create_task(self.service.send_command(command, "test"))
        await asyncio.sleep(0)
        await self.service._tick()
        await answer

    def check(self):
        watch = self.service.watch
        state = watch.snapshot(watch.board.views())
        standing = {alert.kind.key for alert in watch.board.alerts if alert.present}
        if self.meant and state["stability"]["quality"] != "missing":
            assert state["stability"]["kg_fluid_m"] == pytest.approx(self.meant, abs=0.01)
            self.checked += 1
        for key in self.owed - standing:
            # Only what could be written nowhere may be lost, and then the bridge is told.
            area = "stability" if key == "gm_low" else "clearance"
            assert self.was_full and "entry_lost" in standing, key
            assert state["status"][area] not in ("normal", "doubtful")
        self.owed, self.was_full = standing & {"gm_low", "clearance_low"}, self.is_full

    async def enter(self):
        vcg = self.rng.choice([7.5, 8.5, 10.75, 10.9])
        if self.rng.random() < 0.5:
            self.meant = kg = (4100 * 6 + 7380 * vcg + 820 * 0.5) / 12_300
            items = [loaded.cargo(vcg_m=vcg), *FULL, loaded.tank(self.file["tank"], percent=0)]
            await self.send_command(command="condition", items=items)
        else:
            self.meant = kg = 8.45 if vcg > 10 else vcg - 1
            await self.send_command(command="loading", kg_m=kg, draft_fwd_m=6, draft_aft_m=6)
        self.owed -= {"gm_low"} if kg < 8.3 else set()

    async def confirm(self):
        lost = [loss.subject for loss in self.service.watch.entries.losses.all]
        if any("may be lost" in loss.reason for loss in self.service.watch.entries.losses.all):
            self.meant, self.owed = None, self.owed - {"gm_low"}  # they accept what they see
        for subject in lost:
            await self.send_command(command="confirm", subject=subject)

    async def sound(self):
        self.depth = self.rng.choice([0.3, None])

    async def step_the_clock(self):
        self.clock.epoch += self.rng.choice([-8e8, -600, 600, 86_400]) * (self.clock.epoch > 1e9)

    async def fill_or_free_the_disk(self):
        self.is_full = not self.is_full
        self.full.close()
        if self.is_full:
            full = sqlite3.OperationalError("database or disk is full")
            self.full.enter_context(patch.object(store.Store, "write", side_effect=full))
            self.full.enter_context(patch.object(second_copy, "write_whole", side_effect=OSError))

    async def restart(self):
        self.stop()
        self.utc = self.rng.choice([self.clock.utc() + 5, NEW_YEAR + 6e4, 946_684_800.0])
        for _ in range(self.rng.randrange(3)):
            self.rng.choice([self.edit, self.edit, self.harm_the_log, self.keep_a_copy])()
        self.start()

    def stop(self):
        self.service._log.close()
        self.service._log._thread.join()

    def edit(self):
        key = self.rng.choice(list(self.file))
        values = {"tank": ["FO", "HFO"], "vcg": [8.0, 7.0], "name": ["Box", "Crate"]}[key]
        self.file[key] = self.rng.choice(values)
        if self.meant is None:  # the ship file is then what the crew has said
            self.owed -= {"gm_low"}

    def keep_a_copy(self):
        if self.log.exists():
            shutil.copy(self.log, self.folder / "old.db")

    def harm_the_log(self):
        whole = self.log.read_bytes() if self.log.exists() else b""
        old = self.folder / "old.db"
        harmed = [b"", b"x" * 100 + whole[100:], whole[: len(whole) // 2], None]
        data = self.rng.choice(harmed + [old.read_bytes()] * 2 if old.exists() else harmed)
        self.log.unlink(missing_ok=True) if data is None else self.log.write_bytes(data)


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", longer(100, 2)))))
def test_no_entry_and_no_alarm_is_lost_in_silence(seed, tmp_path):
    async def live():
        history = History(tmp_path, rng := random.Random(seed))
        steps = [history.enter, history.restart, history.restart, history.confirm] * 2
        steps += [history.sound, history.step_the_clock, history.fill_or_free_the_disk]
        try:
            for step in [history.enter, *rng.choices(steps, k=30)]:
                await step()
                await history.run(rng.choice([3, 8, 70]))
        finally:
            history.full.close()
            history.stop()
        return history.checked

    assert asyncio.run(live())
