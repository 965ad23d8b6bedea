from math import atan, degrees

import pytest
from pytest import approx

from keelwatch.config.errors import InputError
from keelwatch.sim.scenario import load_scenario
from rig.lifts import Lift, leg


def test_the_heel_is_that_of_the_moment_of_the_water():
    """50 m³ go from one side tank to the other, with only the wings in the waterline."""
    lift = Lift(leg(100, leaks_m3_h={"3P": -1800, "3S": 1800}), leg(200), done_percent=73).run()
    draft = lift.truth.draft_fwd
    mass = 1.025 * (175 * 47 * 4 + 6 * 29.16 * 4 * (draft - 4))
    gm = lift.bench.state["dock"]["gm_m"]  # from the tables, which the simulator does not use
    assert 4.2 < draft < 5.4
    assert lift.heels[-1] == approx(degrees(atan(1.025 * 50 * 35.25 / (mass * gm))), rel=0.03)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[[leg]]\nduration_s = 1\npumps = "lift"', "no plan to follow"),
        ("[lift]\n[[leg]]\nduration_s = 1\nlist_deg = 2", "list_deg cannot be given"),
    ],
)
def test_what_a_lift_cannot_use_is_refused(tmp_path, text, words):
    (tmp_path / "story.toml").write_text(text)
    with pytest.raises(InputError, match=words):
        load_scenario(tmp_path / "story.toml")


def test_a_fault_in_a_tank_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="9P"):
        Lift(leg(1, "lift", stopped_pumps=["9P"])).run()
