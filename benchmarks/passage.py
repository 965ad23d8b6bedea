"""`plan` as a whole process: typed depths with a week of windows, and Tacoma from its cell.

The peer is the same command for a passage of one leg, which is nearly all start-up. The growth with
the route is measured inside one process, so that start-up cannot flatter it.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from rig.cli import answer
from rig.needs import data
from rig.passages import MILE, passage_file

TIDE = f'file = "{data("passage/tide/tacoma_constants.json")}"\ndatum = "MLLW"'


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return median(once() for _ in range(5))


def typed(folder: Path, waypoints: int) -> Path:
    """No two neighbouring legs are alike, and each ends in a turn."""
    (folder := folder / str(waypoints)).mkdir()
    legs = [
        (1, {"depth_m": 15 + n % 17 / 2, "speed_kn": 6 + n % 41 / 10, "width_m": 250 + n})
        for n in range(waypoints - 1)
    ]
    points = [(n * MILE, n % 2 * 300) for n in range(waypoints)]
    return passage_file(folder, legs, "search_hours = 168\nradius_nm = 0.8", TIDE, points)


def whole_process(file: Path) -> None:
    command = sys.executable, "-m", "keelwatch", "plan", "bulk-carrier", file, "--json"
    subprocess.run(command, check=True, capture_output=True)


def main(folder: Path) -> None:
    tacoma = folder / "tacoma.toml"
    tacoma.write_text(
        f'route = "{data("passage/routes/made_tacoma_blair.rtz")}"\n'
        f'charts = ["{data("passage/enc/US5WA22M.000")}"]\n'
        f"departure = 2026-01-15T08:00:00Z\naccept_dangers = true\n[tide]\n{TIDE}"
    )
    one, short, long = (typed(folder, waypoints) for waypoints in (2, 200, 2000))
    peer = seconds(partial(whole_process, one))
    print(f"One leg: {peer:.2f} s")
    for name, file in (
        ("200 waypoints, a week of windows", short),
        ("Tacoma from its cell", tacoma),
    ):
        taken = seconds(partial(whole_process, file))
        print(f"{name}: {taken:.2f} s, {taken / peer:.1f} times one leg")
    small, large = (
        seconds(partial(answer, "plan", "bulk-carrier", file)) for file in (short, long)
    )
    print(f"Less start-up, 2,000 waypoints: {large:.2f} s, {large / small:.1f} times 200")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
