"""A sea of several parts on the watch. The box is 100 m long."""

from math import hypot, pi

import numpy as np
import pytest
from pytest import approx

from keelwatch.physics.constants import KNOT
from keelwatch.physics.crossing_seas import CrossingSeas
from keelwatch.physics.resistance import as_head_sea, wave_resistance
from keelwatch.physics.waves import Danger, Seaway
from keelwatch.sim.scenario import Leg, Scenario
from keelwatch.sim.talker import speak
from rig.bench import NEW_YEAR, Bench, nmea
from rig.edits import Bridge

EAST = nmea("HEHDT,90.0,T")
AHEAD = {"height_m": 5, "period_s": 5, "from_deg": 90}


def swell(height, period, direction):
    return {"height_m": height, "period_s": period, "from_deg": direction}


def sailing(ship, *swells, speed=12, wind=AHEAD):
    bench = Bench(ship).command("sea_state", **wind, swells=list(swells))
    return bench.run(40, EAST, heel=0, speed=speed, depth=100)


# At 18 kn in a following sea of 11 s, crests are met every 3 × 121 / (33 − 18) = 24 s: 2.2 periods.
@pytest.mark.parametrize(
    ("heights", "raised"), [([4.2], True), ([3], False), ([3, 3], True), ([3.99, 0.4], False)]
)
def test_high_swell_astern_is_warned_of_under_a_higher_wind_sea(box, heights, raised):
    bench = sailing(box, *(swell(height, 11, 270) for height in heights), speed=17.9)
    assert ("high_waves" in bench.standing) == raised
    if raised:
        assert f"with {hypot(*heights):.1f} m waves" in bench.raised("high_waves")[0].text


@pytest.mark.parametrize(("height", "raised"), [(0.3, False), (1, False), (2, True)])
def test_only_a_swell_that_can_carry_the_ship_sounds_surf_riding(box, height, raised):
    assert ("surf_riding" in sailing(box, swell(height, 9, 270), speed=20).standing) == raised


def test_a_swell_has_its_zone_and_its_way_out_and_a_trifle_has_none(box):
    own = sailing(box).state["seaway"]["natural_period_s"]
    state = sailing(box, swell(1, own, 0)).state["seaway"]
    assert state["zones"] == ["synchronous"] and state["ways_out"]
    assert [part["wave_angle_deg"] for part in state["parts"]] == [0, -90]
    assert [90, 0, state["polar"]["top_kn"]] in state["polar"]["by_course"]["synchronous"]
    assert sailing(box, swell(0.2, own, 0)).state["seaway"]["zones"] == []
    off_the_bow = sailing(box, swell(1, own, -90), wind=swell(5, 5, 0) | {"relative": True})
    assert off_the_bow.state["seaway"]["polar"] == state["polar"]
    assert "by_course" not in sailing(box).state["seaway"]["polar"]


@pytest.mark.parametrize(("height", "raised"), [(0.2, False), (3, True)])
def test_parametric_roll_in_a_swell(box, height, raised):
    own = sailing(box).state["seaway"]["natural_period_s"]
    bench = sailing(box, swell(height, own / 2, 0), wind=swell(5, 3, 90))
    angle = 0.85 * box.file.limits.resonant_roll_deg
    bench.run(200, EAST, speed=12, depth=100, heel=lambda t: angle * np.sin(2 * pi * t / own))
    assert bool(bench.raised("parametric_roll")) == raised


def test_a_swell_alone_is_a_sea_that_ages_and_is_carried(box):
    bench = sailing(box, swell(4.2, 11, 270), speed=17.9, wind={"height_m": 0})
    assert "high_waves" in bench.standing and bench.state["seaway"]["wave_angle_deg"] in (180, -180)
    again = bench.started_again(after=7 * 3600).run(2, EAST, heel=0, speed=5)
    assert again.watch.entries.sea.swells == bench.watch.entries.sea.swells
    assert "the sea state is over six hours old" in again.state["seaway"]["reasons"]


def test_the_drawing_agrees_with_the_alerts_and_ways_out_leave_every_part():
    rng, speeds, headings = (
        np.random.default_rng(1),
        np.arange(0.3, 25) * KNOT,
        np.arange(0, 6.3, 0.2),
    )
    for _ in range(10):
        made = rng.uniform((0.1, 5, 0), (5, 16, 2 * pi), (3, 3))
        seas = CrossingSeas.that_matter([(Seaway(100, 12, h, t, 0.1), at) for h, t, at in made])
        zones = seas.zones(speeds, headings)
        for (row, column), _ in np.ndenumerate(zones[Danger.PARAMETRIC]):
            drawn = {danger for danger in Danger if zones[danger][row, column]}
            assert drawn == set(seas.heights(speeds[column], headings[row]))
        for turn, speed in seas.ways_out(6, 1, 10):
            assert not any(sea.dangers(speed, at - 1 - turn) for sea, at in seas.parts)


def test_resistances_add(bulk_carrier):
    parts = [(3, 0.1), (2, -0.9), (5, 2.0)]
    apart = sum(wave_resistance(30, 25, *part) for part in parts)
    assert wave_resistance(30, 25, *as_head_sea(parts)) == approx(apart)
    both = sailing(bulk_carrier, swell(4, 12, 100), wind=swell(3, 7, 80)).state["resistance"]
    assert both["waves_kN"] == approx(sailing(bulk_carrier).state["resistance"]["waves_kN"])


def test_the_simulator_rolls_in_a_beam_swell(box):
    own = sailing(box).state["seaway"]["natural_period_s"]

    def roll(sea):
        legs = [Leg(duration_s=200, change_s=1, speed_kn=8, sea=sea | {"regular": True})]
        seconds = zip(range(200), speak(box, Scenario(leg=legs), NEW_YEAR), strict=False)
        return max(max(truth.heels) for _, (truth, _) in seconds)

    beam, ahead = swell(1, own, 90), swell(2, 6, 0)
    assert roll(ahead | {"swells": [beam]}) == approx(roll(beam), rel=0.1)
    assert roll(ahead) < 0.01 < roll(beam)


def test_the_form_takes_swells(box, keep):
    bridge = keep(Bridge(sailing(box, swell(1, 9, 10), swell(2, 12, 20))))
    form = bridge.open("sea_state")
    assert "forecast" not in form.shown and form.shown["swell2_period_s"]["value"] == "12"
    assert form.type(swell3_period_s="15").refusal == "Swell 3 height: a value is needed."
    assert form.type(swell3_height_m="3", swell3_from_deg="400").refusal.startswith("Swell 3 from")
    assert form.type(swell3_from_deg="30", swell1_height_m="", height_m="0").apply()
    sea = bridge.bench.watch.entries.sea
    assert sea.height_m == 0 and [each.period_s for each in sea.swells] == [12, 15]
    assert bridge.open("sea_state", height_m="2").refusal == "Period: a value is needed."
    assert bridge.open("sea_state", swell1_height_m="0", swell2_height_m="0").apply()
    assert bridge.bench.watch.entries.sea is None
    assert bridge.open(
        "sea_state", swell1_height_m="2", swell1_period_s="9", swell1_from_deg="0"
    ).apply()
