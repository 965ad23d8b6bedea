"""Plans for Sofia's 52 tanks, to 50 reachable targets. The peer is one whole `condition`."""

import tempfile
import time
import warnings
from pathlib import Path
from random import Random
from statistics import median

import keelwatch
from rig import ballast, ships


def main() -> None:
    warnings.simplefilter("ignore", keelwatch.InputWarning)
    with tempfile.TemporaryDirectory() as folder:
        ship = keelwatch.Ship.load(ships.sofia_loaded(Path(folder)))
    seconds, peers, shares, trims, lists = [], [], [], [], []
    for seed in range(50):
        items, known = ballast.sofia_target(ship, Random(seed))
        began = time.perf_counter()
        start = ship.condition(items)
        between = time.perf_counter()
        plan = ship.ballast(items, trim_m=known.trim_m, list_deg=known.list_deg)
        seconds.append(time.perf_counter() - between)
        peers.append(between - began)
        if plan.found:
            end = ship.condition(plan.items)
            shares.append(plan.moved_t / ballast.moved(start, known))
            trims.append(abs(end.trim_m - known.trim_m))
            lists.append(abs(end.list_deg - known.list_deg))
    print(f"Found {len(shares)} of 50, within {max(trims):.3f} m and {max(lists):.2f}°")
    print(f"Water, of the known answer's: median {median(shares):.2f}, most {max(shares):.2f}")
    usual, ratio = median(seconds), median(seconds) / median(peers)
    print(f"A plan: median {usual:.2f} s, {ratio:.0f} times a condition; most {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
