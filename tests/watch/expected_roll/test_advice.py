"""Advice gains what it says, and leads into no other danger."""

from math import radians

import numpy as np
import pytest

from keelwatch.physics.constants import KNOT
from keelwatch.physics.waves import Danger
from keelwatch.watch.expected_roll.helm import Helm
from keelwatch.watch.expected_roll.polar import Polar
from rig.rolling import at_sea, expected, middle, steam
from rig.sweeps import longer


def changes(roll, zone=lambda turn, knots: False, knots=12, most=14):
    """For an RMS in degrees, as a function of the turn and the speed."""
    turns = [(5 * n + 180) % 360 - 180 for n in range(72)]
    polar = Polar(np.radians([[roll(turn, kn) for turn in turns] for kn in range(17)]), 1)

    def dangers(change):
        return {Danger.PARAMETRIC} if zone(np.degrees(change.turn), change.speed / KNOT) else set()

    found = Helm(polar, knots * KNOT, 0.0, most * KNOT, dangers).least_changes()
    return [(round(change.turn / radians(1)), round(change.speed / KNOT)) for change in found]


def by_turn(turn, _):
    return 5 - abs(turn) / 20  # 5 / 1.6 is reached at 37.5°


def by_speed(_, knots):
    return 5 - abs(knots - 12) * 0.4


def test_the_least_change_that_leaves_the_band_is_given():
    assert changes(by_turn) == [(-40, 12), (40, 12)]
    assert changes(by_speed) == [(0, 7)]
    assert changes(lambda turn, _: 5 - abs(turn) / 60) == []
    assert changes(lambda *at: by_turn(*at) / 6) == []


def test_no_zone_is_entered_or_crossed_however_narrow():
    assert changes(by_turn, lambda turn, _: 11.5 < turn < 13.5) == [(-40, 12)]
    assert changes(by_speed, lambda _, knots: 9.3 < knots < 9.7) == []
    assert changes(by_turn, lambda turn, _: -20 < turn < 57) == [(-40, 12), (60, 12)]


def test_far_worse_roll_is_not_crossed():
    assert changes(lambda turn, kn: 9 if turn == 15 else by_turn(turn, kn)) == [(-40, 12)]


def test_speed_keeps_between_steerage_way_and_the_most():
    assert changes(lambda _, knots: 5 if knots > 3 else 1) == []
    assert changes(lambda _, knots: 5 if knots < 14 else 1) == [(0, 14)]
    assert changes(lambda _, knots: 5 if knots < 14 else 1, most=13.9) == []
    assert changes(by_speed, most=5.5) == [(0, 5)]
    assert changes(by_turn, most=11) == changes(by_turn, knots=1) == []


@pytest.mark.parametrize("seed", range(longer(60, 12)))
def test_following_it_gains_what_it_said_outside_every_zone(bulk_carrier, seed):
    rng = np.random.default_rng(seed)
    sea = {"height_m": 6, "period_s": rng.uniform(10, 18), "from_deg": rng.uniform(0, 360)}
    sea |= {"depth": (500, 17.2)[seed % 2]}
    if seed % 3 == 0:
        swell = {"height_m": 4, "period_s": rng.uniform(8, 12), "from_deg": rng.uniform(0, 360)}
        sea["swells"] = [swell]
    heading, speed = rng.uniform(0, 360), int(rng.integers(4, 14))
    state = at_sea(bulk_carrier, heading, speed, **sea).state
    for each in state["expected_roll"]["advice"]:
        if each["kind"] == "tank":
            continue
        turn, knots = each.get("turn_deg", 0), each.get("speed_kn", speed)
        after = at_sea(bulk_carrier, heading + turn, knots, **sea)
        assert after.state["seaway"]["zones"] == []
        assert 4 <= knots <= min(state["clearance"]["keep_to_kn"], 14.5)
        assert middle(after) == pytest.approx(each["significant_deg"][1] / 1.6, rel=0.1)
        if turn and state["seaway"]["zones"]:
            (way,) = (way for way in state["seaway"]["ways_out"] if each["kind"] in way)
            assert abs(turn) >= int(way.split()[1][:-1])


def tank_advice(bench):
    return [each for each in expected(bench)["advice"] if each["kind"] == "tank"]


def loaded(ship, kg, draft=13.5, depth=500):
    bench = at_sea(ship, depth=depth, height_m=3, period_s=16)
    bench.command("loading", kg_m=kg, draft_fwd_m=draft, draft_aft_m=draft)
    return steam(bench, 3, depth=depth, speed=12)


def test_the_tank_is_filled_to_its_best_level_and_then_left(bulk_carrier):
    bench = loaded(bulk_carrier, 10.9)
    (fill,) = tank_advice(bench)
    assert fill["level_m"] == bench.state["tank"]["best_level_m"]
    steam(bench.command("tank", in_use=True, level_m=fill["level_m"]), 3)
    assert middle(bench) == pytest.approx(fill["significant_deg"][1] / 1.6, rel=0.1)
    assert tank_advice(bench) == []
    (mend,) = tank_advice(steam(bench.command("tank", in_use=True, level_m=0.7), 3))
    assert mend["text"] == f"bring the tank to {fill['level_m']:.1f} m"


def test_the_tank_is_not_filled_past_a_limit(bulk_carrier):
    assert tank_advice(loaded(bulk_carrier, 10.9, draft=14.4)) == []  # the load line
    assert tank_advice(loaded(bulk_carrier, 12.6)) == []  # the criteria
    tender = loaded(bulk_carrier, 12.9)
    assert tender.state["stability"]["gm_m"] - tender.state["tank"]["gm_loss_m"] < 0.15
    assert expected(tender)["polar"]["with_tank_deg"] is None
