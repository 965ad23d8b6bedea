"""The viewer on 30 days of log: its first frame, and seeks at random.

The peer is playing the log through, which is timed for one day. The month is that day sailed thirty
times: its rows are copied, each day later than the last.
"""

import os
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
from replay import replay, simulated_day

from rig.live import Keelwatch, free_port, request, until

DAYS, DAY = 30, 86_400
ALERTS_A_DAY = 100


def a_month(day: Path) -> Path:
    month = Path(shutil.copy(day, day.with_name("month.db")))
    with closing(sqlite3.connect(month)) as db, db:

        def copy(table: str, last: int, **steps: int) -> None:
            names = [row[1] for row in db.execute(f"PRAGMA table_info({table})")]
            for n in range(1, DAYS):
                moved = ", ".join(f"{c} + {n * steps[c]}" if c in steps else c for c in names)
                db.execute(f"INSERT INTO {table} SELECT {moved} FROM {table} WHERE id <= {last}")

        segments, seconds, start = db.execute(
            "SELECT max(id), (SELECT max(id) FROM seconds), min(start_offset) FROM segments"
        ).fetchone()
        assert db.execute("SELECT count(*) FROM packs").fetchone() == (segments,)
        copy(
            "segments",
            segments,
            id=segments,
            first_second=seconds,
            start_offset=DAY,
            end_offset=DAY,
        )
        db.execute(f"UPDATE segments SET continues = 0 WHERE id % {segments} = 1")
        copy("packs", segments, id=segments)
        copy("seconds", seconds, id=seconds, utc=DAY)
        # The day itself is calm, and a viewer must also place every alert.
        db.executemany(
            "INSERT INTO alerts VALUES (NULL, ?, 'roll_large', '', 'alarm', ?, ?, 'Rolling')",
            (
                (start + 100 + n * DAY / ALERTS_A_DAY + later, state, event)
                for n in range(DAYS * ALERTS_A_DAY)
                for later, state, event in (
                    (0, "unacknowledged", "raised"),
                    (60, "normal", "cleared"),
                )
            ),
        )
    return month


def seek(viewer: Keelwatch, position: float) -> float:
    start = time.perf_counter()
    viewer.command("replay", playing=False, position_s=position)
    until(lambda: viewer.state["replay"]["position_s"] == position)
    return time.perf_counter() - start


def main(folder: Path) -> None:
    day = simulated_day(folder)
    through = replay(day)[0] * DAYS
    month, port, firsts = a_month(day.with_suffix(".db")), free_port(), []
    os.sync()
    command = "replay", month, "--serve", "--listen", f"127.0.0.1:{port}"
    for _ in range(5):
        start = time.perf_counter()
        with closing(Keelwatch(folder, port, *command)) as viewer:
            viewer.ready()
            firsts.append(time.perf_counter() - start)
    with closing(Keelwatch(folder, port, *command)) as viewer:
        duration = viewer.ready().state["replay"]["duration_s"]
        positions = np.random.default_rng(1).uniform(0, duration, 200).tolist()
        seeks = [seek(viewer, position) for position in positions]
        start = time.perf_counter()
        assert len(request(f"{viewer.url}/api/trends?span_s={DAY}")[1]["series"]["gm_m"]) > 300
        trends = time.perf_counter() - start
    print(f"{duration / DAY:.1f} days, {month.stat().st_size / 1e6:.0f} MB")
    print(f"Playing it through would take {through:.0f} s")
    print(f"First frame: median {np.median(firsts):.2f} s, slowest {max(firsts):.2f} s")
    print(f"200 seeks: median {np.median(seeks):.2f} s, slowest {max(seeks):.2f} s")
    print(f"The slowest seek is 1/{through / max(seeks):.0f} of playing it through")
    print(f"A day of trends: {trends:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
