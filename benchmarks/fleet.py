"""The fleet's report on 100 ship-days, by DuckDB and by a Spark master and worker on loopback.

Ten ships sail ten days each. Each day is the simulated one, with its figures scaled and some alerts
added, and goes in as the batches that an outbox would make.
"""

import json
import os
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

import pyspark
from replay import KEELWATCH, replay, simulated_day

from rig.ashore import sent
from rig.live import Process, free_port, until

SHIPS, DAYS, DAY = 10, 10, 86_400
WORST_ROLL = (
    "SELECT ship, CAST(floor(utc / 86400) AS INT) AS day, max(abs(heel_deg)) AS roll, "
    "count(*) AS n FROM states GROUP BY 1, 2 ORDER BY 1, 2"
)


def sail(log: Path, shore: Path) -> dict[str, float]:
    """Gives the MB of each stream's batches for one ship and day."""
    sizes: dict[str, float] = {}
    with closing(sqlite3.connect(log, isolation_level=None)) as db:
        rows, start = db.execute("SELECT count(*), min(utc) FROM seconds").fetchone()
        db.execute("CREATE TEMP TABLE day AS SELECT * FROM seconds")
        for ship in range(SHIPS):
            db.execute(
                "UPDATE ships SET settings = json_set(settings, '$.ship.name', ?)", (f"No. {ship}",)
            )
            db.execute("DELETE FROM alerts")
            Path(f"{log}.sent").unlink(missing_ok=True)
            for day in range(DAYS):
                db.executescript(
                    "DELETE FROM seconds; INSERT INTO seconds SELECT * FROM day;"
                    f"UPDATE seconds SET id = id + {day * rows}, utc = utc + {day * DAY}, "
                    f"heel_deg = round(heel_deg * {0.5 + (ship * 7 + day * 3) % 11 / 8}), "
                    f"gm_m = gm_m - {100 * ship + 9 * day}"
                )
                for n in range((ship + day) % 4):
                    db.execute(
                        "INSERT INTO alerts VALUES (NULL, ?, 'roll_large', '', 'alarm', "
                        "'acknowledged', 'raised', 'Rolling')",
                        (start + day * DAY + 3600 * n,),
                    )
                for batch in sent(log, seconds=True):
                    stream = batch.name.split(".")[2]
                    sizes[stream] = sizes.get(stream, 0) + batch.stat().st_size / 1e6 / SHIPS / DAYS
                    batch.rename(shore / batch.name)
    return sizes


def asked(shore: Path, *options: str) -> tuple[float, dict]:
    start = time.perf_counter()
    command = *KEELWATCH, "fleet", shore, "--json", "--at", "2026-01-11", *options
    found = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return time.perf_counter() - start, found


def cluster(folder: Path, stack: ExitStack) -> str:
    home, port = Path(pyspark.__file__).parent, free_port()
    settings = {
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "PYSPARK_PYTHON": sys.executable,
    }
    master = f"spark://127.0.0.1:{port}"
    for part, *options in (
        ("master.Master", "--port", port),
        ("worker.Worker", "--cores", 2, "--memory", "2g", "--work-dir", folder / "work", master),
    ):
        where = "--host", "127.0.0.1", "--webui-port", free_port()
        command = home / "bin/spark-class", f"org.apache.spark.deploy.{part}", *where, *options
        process = Process(folder, *command, env=os.environ | settings)
        stack.callback(process.stop, 15)
        until(lambda: socket.create_connection(("127.0.0.1", port)).close() is None, patience=90)
    return master


def main(folder: Path) -> None:
    replay(day := simulated_day(folder))
    (shore := folder / "shore").mkdir()
    sizes = sail(day.with_suffix(".db"), shore)
    print("MB of batches a day:", ", ".join(f"{s} {mb:.3f}" for s, mb in sizes.items()))
    taken, first = asked(shore)
    kept = sum(path.stat().st_size for path in shore.rglob("*.parquet")) / 1e6
    print(f"Taking in {first['taken_in']} batches: {taken:.0f} s, to {kept:.0f} MB of Parquet")
    assert len(first["ships"]) == SHIPS and not any(ship["gaps"] for ship in first["ships"])
    with ExitStack() as stack:
        master = cluster(folder, stack)
        for name, options in (("The report", ()), ("Worst roll by day", ("--sql", WORST_ROLL))):
            ours, embedded = asked(shore, *options)
            theirs, spread = asked(shore, *options, "--spark", master)
            assert embedded == spread
            print(f"{name}: DuckDB {ours:.1f} s, Spark {theirs:.1f} s ({theirs / ours:.0f} times)")
    print(f"Both gave the same answers, on {len(embedded['rows'])} ship-days")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
