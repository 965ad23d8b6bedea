"""A full replay of a simulated day, with models, alerts and log, against pynmea2's parsing."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pynmea2

from keelwatch.sim.scenario import BUNDLED

KEELWATCH = sys.executable, "-m", "keelwatch"


def simulated_day(folder: Path, share: float = 1.0) -> Path:
    """The day, or the same voyage with every leg cut to a share of its length."""
    scenario, log = folder / f"{share}.toml", folder / f"{share}.log"
    text = (BUNDLED / "moderate-day.toml").read_text()
    scenario.write_text(text.replace("21600", str(round(21_600 * share))))
    subprocess.run([*KEELWATCH, "simulate", scenario, "--out", log], check=True)
    return log


def replay(log: Path, one_core: bool = False) -> tuple[float, float, float]:
    """The whole process's seconds and peak MB, and the MB that it logged."""
    db, start = log.with_suffix(".db"), time.perf_counter()
    db.unlink(missing_ok=True)
    options = "--ship", "bulk-carrier", "--db", db, "--json"
    pinned = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))] if one_core else []
    command = *pinned, *KEELWATCH, "replay", log, *options
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1000, db.stat().st_size / 1e6


def parse(log: Path, every_transducer: bool) -> float:
    """pynmea2 names only an XDR's first transducer; the others must be asked for."""
    start = time.perf_counter()
    with log.open() as lines:
        for line in lines:
            if line[0] != "#":
                message = pynmea2.parse(line.partition(" ")[2], check=True)
                for field in message.fields:
                    getattr(message, field[1])
                if every_transducer and isinstance(message, pynmea2.XDR):
                    for index in range(1, message.num_transducers):
                        message.get_transducer(index)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        day, tenth = simulated_day(Path(scratch)), simulated_day(Path(scratch), 0.1)
        # In turn, so that a busy moment of the machine falls on both.
        rounds = [
            (
                *replay(day),
                *replay(tenth),
                replay(day, True)[0],
                parse(day, True),
                parse(day, False),
            )
            for _ in range(3)
        ]
    columns = list(zip(*rounds, strict=True))
    ours, memory, size, short, short_memory, _, alone, *_ = map(statistics.median, columns)
    print(f"A day: {ours:.1f} s, {86_400 / ours:.0f} times real time, {size:.0f} MB of log")
    print(f"In one process: {alone:.1f} s, {alone / ours:.2f} times as long")
    for fields, theirs in zip(("every field", "named fields only"), columns[-2:], strict=True):
        ratios = ", ".join(f"{a / b:.2f}" for a, b in zip(columns[0], theirs, strict=True))
        print(f"pynmea2, {fields}: {statistics.median(theirs):.1f} s; replay over that: {ratios}")
    print(
        f"Ten times as long: {ours / short:.1f} times the time; "
        f"{memory:.0f} MB against {short_memory:.0f} MB"
    )


if __name__ == "__main__":
    main()
