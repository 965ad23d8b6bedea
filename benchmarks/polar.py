"""What a new polar costs the watch: a cycle and a snapshot after a new sea, against the next."""

import time
from statistics import median

from keelwatch.ship.files import load_ship
from rig.bench import Bench, nmea

RUNS = 100


def second(bench: Bench) -> float:
    began = time.perf_counter()
    bench.run(1, nmea("HEHDT,0.0,T"), heel=0, speed=12, depth=30)
    assert bench.watch.snapshot([])["expected_roll"]["polar"]["with_tank_deg"]
    return time.perf_counter() - began


def main() -> None:
    bench = Bench(load_ship("bulk-carrier").with_inputs([]))
    bench.run(90, nmea("HEHDT,0.0,T"), heel=0, speed=12, depth=30)
    swells = [{"height_m": 3, "period_s": 12 + 2 * n, "from_deg": 60 + 40 * n} for n in range(3)]
    new, same = [], []
    for run in range(RUNS):
        bench.command("sea_state", height_m=3 + run / RUNS, period_s=9, from_deg=90, swells=swells)
        new.append(second(bench))
        same.append(second(bench))
    print(
        f"A second with a new polar and new zones, for a sea of four parts: "
        f"{1000 * median(new):.1f} ms; with the same ones: {1000 * median(same):.1f} ms"
    )


if __name__ == "__main__":
    main()
