"""Writes the files beside it, with the commands of an earlier release.

git worktree add ../first d2db60b && python -m venv ../env && ../env/bin/pip install ../first
PYTHONPATH=tests python tests/released/make.py ../env/bin/keelwatch d2db60b
"""

import gzip
import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from rig import ships
from rig.bench import nmea, sentences

BOOKLET = '[booklet]\nhydrostatics = "h.csv"\ncross_curves = "kn.csv"'
EXTRA = '[[waterway]]\nname = "berth"\nclearance_m = 0.3\n[alerts.heel_large]\ndelay_s = 4\n'
ORDERS = {
    20: {"command": "loading", "kg_m": 7.2, "draft_fwd_m": 6.05, "draft_aft_m": 6.05},
    30: {"command": "sea_state", "height_m": 1, "period_s": 5, "from_deg": 10},
    200: {"command": "acknowledge", "key": "clearance_low"},
}


def voyage():
    """At rest, then under way on to a shoal, where the log ends with the alarm acknowledged."""
    for second in range(240):
        stamp = f"2026-01-01T00:{second // 60:02}:{second % 60:02}Z"
        speed, depth = min(max(second - 40, 0) / 10, 4), max(5 - second / 30, 0.4)
        for line in (*sentences(1, speed, round(depth, 2), (6.05, 6.05)), nmea("HEHDT,90,T")):
            yield f"{stamp} {line}\n"
        if second in ORDERS:
            yield f"#keelwatch {stamp} {json.dumps(ORDERS[second])}\n"


def main(program, release):
    out = Path(__file__).parent / release
    out.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, rows in zip(("h.csv", "kn.csv"), ships.box_booklet(), strict=True):
            ships.write(folder, "".join(",".join(map(str, row)) + "\n" for row in rows), name)
        ships.write(folder, ships.BOX.replace('[hull]\noffsets = "box.csv"', BOOKLET) + EXTRA)
        (folder / "bridge.log").write_text("".join(voyage()))
        replay = program, "replay", "bridge.log", "--ship", ".", "--db", "voyage.db", "--json"
        (out / "replay.json").write_bytes(subprocess.check_output(replay, cwd=folder))
        with closing(sqlite3.connect(folder / "voyage.db")) as db:
            assert db.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        packed = gzip.compress((folder / "voyage.db").read_bytes(), mtime=0)
        (out / "voyage.db.gz").write_bytes(packed)


if __name__ == "__main__":
    main(*sys.argv[1:])
