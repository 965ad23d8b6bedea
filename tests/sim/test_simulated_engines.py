"""From the simulator's engines to a log, to a learnt curve, and back to the watch."""

import pytest

from keelwatch.sim.scenario import BUNDLED, load_scenario
from rig import ships
from rig.bench import Bench, hear
from rig.cli import answer, keelwatch
from rig.engines import TWINS
from rig.sweeps import long

LATER = """heel_hz = 1
seed = 7
[[leg]]
duration_s = 780
speed_kn = 12.2
sea = {{ height_m = 2, period_s = 7, from_deg = 30 }}
power_share = {}
"""


@long
def test_a_simulated_voyage_is_learnt_from_and_a_later_one_is_held_against_it(tmp_path):
    ship, log, db = ships.box_file(tmp_path, TWINS), tmp_path / "a.log", tmp_path / "a.db"
    text = (BUNDLED / "power-trial.toml").read_text().replace("1800", "900")
    keelwatch("simulate", ships.write(tmp_path, text, "trial.toml"), "--ship", ship, "--out", log)
    answer("replay", log, "--ship", ship, "--db", db)
    learnt = answer("learn", ship, db)
    assert learnt["error_percent"] < 5
    taught = ships.box(tmp_path, TWINS + learnt["toml"])
    assert taught.file.resistance.learnt.speed_exponent == pytest.approx(3.2, abs=0.25)
    for share, verdict in ((1, "within"), (1.3, "above")):
        later, bench = ships.write(tmp_path, LATER.format(share), "later.toml"), Bench(taught)
        list(hear(bench, taught, load_scenario(later)))
        shown = bench.state["power"]
        assert shown["steady"]["verdict"] == verdict
        assert shown["difference_percent"] == pytest.approx(100 * (share - 1), abs=7)
