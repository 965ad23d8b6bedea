"""Seeking at random in a 24-hour voyage, against playing it from the start."""

import tempfile
import time
from pathlib import Path

import numpy as np
from replay import simulated_day

from keelwatch.config.ship import Ship
from keelwatch.daemon.replay import Replay, file_stretches
from keelwatch.display.player import PIECE, Player


def main() -> None:
    player, replay = Player(), Replay()
    with tempfile.TemporaryDirectory() as scratch:
        day, start = simulated_day(Path(scratch)), time.perf_counter()
        for stretch in file_stretches([day], Ship.load("bulk-carrier"), None, []):
            for records, until in replay.pieces(stretch, PIECE):
                player.record(replay, records, until)
    through, seeks = time.perf_counter() - start, []
    for position in np.random.default_rng(1).uniform(0, player.duration, 200).tolist():
        start = time.perf_counter()
        assert player.seek(position).text
        seeks.append(time.perf_counter() - start)
    print(f"Playing the day through, once, before it is served: {through:.0f} s")
    print(
        f"200 seeks: median {np.median(seeks):.3f} s, "
        f"slowest {max(seeks):.3f} s (1/{through / max(seeks):.0f} of that)"
    )


if __name__ == "__main__":
    main()
