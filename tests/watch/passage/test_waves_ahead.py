"""A sea on the watch. A bar of 8 m is clear for the box in calm water, and not in the swell."""

import pickle
from dataclasses import replace

import pytest

from keelwatch.display.passage import PassageHandlers
from keelwatch.physics.motions.allowance import wave_allowance
from keelwatch.ship.files import load_ship
from keelwatch.watch.watch import Watch
from rig.passages import Passage
from rig.wave_legs import SWELL, forecast, moving_box

DEEP, BAR = (2, {"depth_m": 24}), (1, {"depth_m": 8})
ENTERED = {"height_m": 2, "period_s": 14, "from_deg": 0}


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return load_ship(moving_box(tmp_path_factory.mktemp("box")))


@pytest.fixture
def sail(box, tmp_path):
    return lambda legs, extra=SWELL, **how: Passage(tmp_path, legs, extra, vessel=box, **how)


def alert(ship, key="waves_ahead"):
    return next(each for each in ship.watch.board.alerts if each.kind.key == key)


def test_it_warns_ahead_and_sounds_no_alarm_on_the_bar(sail):
    ship = sail([DEEP, BAR, DEEP]).steam(90, 8)
    assert ship.standing == {"waves_ahead"}
    assert "m predicted for waves" in alert(ship).current_text()
    assert ship.state["passage"]["shoal"]["leg"] == 2
    assert ship.state["passage"]["status"] == "warning"
    alert(ship).acknowledge()
    here = ship.steam(1000, 8).state["passage"]
    assert (here["leg"], here["wave_source"]) == (2, "predicted")
    assert here["wave_allowance_m"] > 1.4
    assert ship.steam(400, 8).standing == set()
    assert ship.sounds == ["waves_ahead"] * 2  # far off, and near


def test_with_no_sea_or_in_shelter_nothing_changes(sail):
    for ship in sail([DEEP, BAR], ""), sail([DEEP, (1, {"depth_m": 8, "sheltered": True})]):
        assert ship.steam(90, 8).sounds == []


def test_a_prediction_does_not_hide_a_shoal_beyond_it(sail):
    legs = [(0.3, {"depth_m": 24}), BAR, (1, {"depth_m": 6.2})]
    calm, rough = (sail(legs, extra).steam(500, 8) for extra in ("", SWELL))
    events = [
        [
            (c.time, c.event, c.priority)
            for c in ship.watch.board.changes
            if c.kind.key == "shoal_ahead"
        ]
        for ship in (calm, rough)
    ]
    assert events[0] == events[1] != []
    assert "waves_ahead" in rough.sounds


def test_one_shoal_sounds_once(sail):
    ship = sail([DEEP, (1, {"depth_m": 6.2})]).steam(90, 8)
    assert (ship.standing, ship.sounds) == ({"shoal_ahead", "waves_ahead"}, ["shoal_ahead"])


def test_the_safe_speed_ends_the_warning(sail):
    ship = sail([(0.7, {"depth_m": 24}), (1, {"depth_m": 10.4})], SWELL)
    keep_to = ship.steam(60, 11).state["clearance"]
    assert (ship.standing, keep_to["keep_to_set_by"]) == ({"waves_ahead"}, "waves")
    assert 3 < keep_to["keep_to_kn"] < 11
    assert ship.steam(120, keep_to["keep_to_kn"]).standing == set()


def test_the_bridges_sea_counts_where_it_is_worse_and_soon(sail):
    small = "[sea]\nheight_m = 0.2\nperiod_s = 8\nfrom_deg = 0\n"
    near, far = (sail([(miles, {"depth_m": 24}), BAR], small).steam(60, 8) for miles in (2, 12))
    assert near.standing == set()
    for ship in near, far:
        ship.command("sea_state", **ENTERED).steam(40, 8)
    assert (near.standing, far.standing) == ({"waves_ahead"}, set())
    assert "entered on the bridge" in near.state["passage"]["sea"]
    assert near.command("sea_state", height_m=0).steam(60, 8).standing == set()

    worse = sail([DEEP, BAR]).steam(60, 8)
    assert worse.command("sea_state", **ENTERED | {"height_m": 0.1}).steam(60, 8).standing


def test_the_bridges_sea_does_not_reach_beyond_a_lock(sail):
    lock = (0.2, {"depth_m": 24, "sheltered": True})
    assert not sail([DEEP, lock, BAR], "").command("sea_state", **ENTERED).steam(90, 8).standing


def test_losing_the_gm_does_not_clear_it(sail):
    beam = "[sea]\nswells = [{ height_m = 1, period_s = 13, from_deg = 90 }]\n"
    ship = sail([DEEP, (1, {"depth_m": 8.8})], beam).steam(60, 8)
    assert "waves_ahead" in ship.standing
    ship.command("loading", kg_m=9).steam(120, 8)  # with no GM, no roll can be predicted
    assert "waves_ahead" in ship.standing
    assert any("no GM" in reason for reason in ship.state["passage"]["reasons"])
    assert "waves_ahead" not in ship.command("leg", number=2, sheltered=True).steam(60, 8).standing


def test_losing_the_entered_sea_at_a_start_does_not_clear_it(sail):
    ship = sail([DEEP, BAR], "").command("sea_state", **ENTERED).steam(60, 8)
    mark = ship.watch.mark()
    damaged = mark.state.replace('"period_s":', '"periods":')
    assert damaged != mark.state
    ship.watch = Watch(ship.watch.ship, replace(mark, state=damaged))
    assert ship.steam(120, 8).watch.entries.sea is None
    assert "waves_ahead" in ship.standing
    assert "waves_ahead" not in ship.command("sea_state", height_m=0).steam(60, 8).standing


def test_the_end_of_the_forecast_is_doubted(sail, tmp_path):
    ship = sail([DEEP, BAR], forecast(tmp_path, {0: 0.1, 3: 0.1}), hours_late=5).steam(60, 8)
    assert ship.state["passage"]["status"] == "doubtful"
    assert "on leg 2, its sea is not known" in ship.state["passage"]["reasons"][0]


def test_it_survives_a_restart_and_a_copy(sail):
    ship = sail([DEEP, BAR], "").steam(30, 8)
    ship.command("sea_state", **ENTERED, relative=True).steam(60, 8)
    ship.watch = pickle.loads(pickle.dumps(ship.watch))
    ship.watch = ship.steam(5, 8).restarted().watch
    assert "waves_ahead" in ship.steam(90, 8).standing
    assert ship.sounds == []


def test_it_is_worked_out_once_and_a_few_legs_at_a_time(sail):
    ship = sail([(0.1 + n / 1000, {"depth_m": 24}) for n in range(50)])
    wave_allowance.cache_clear()
    calls = []
    for _ in range(120):
        calls.append(sum(ship.steam(1, 8) and wave_allowance.cache_info()[:2]))
    assert max(after - before for before, after in zip([0, *calls], calls, strict=False)) <= 10
    assert calls[-1] == 50


def test_a_stay_that_puts_a_leg_beyond_its_seas_leaves_it_unjudged(sail, tmp_path):
    typed = (1, {"depth_m": 10, "wave_allowance_m": 0.05})
    ship = sail([DEEP, typed], forecast(tmp_path, {0: 0.1, 15: 0.1, 24: 8, 36: 8})).steam(30, 8)
    plan = PassageHandlers(lambda: ship.watch).plan
    assert plan()()["passed"]
    ship.command("leg", number=1, stay_minutes=1460).steam(5, 8)
    assert [leg["passed"] for leg in plan()()["legs"]] == [True, None]


def test_slowing_down_does_not_make_the_bar_pass_in_the_bridges_sea(sail):
    small = "[sea]\nheight_m = 0.2\nperiod_s = 8\nfrom_deg = 0\n"

    def bar(miles):
        ship = sail([(miles, {"depth_m": 24, "speed_kn": 4}), BAR], small).steam(30, 4)
        ship.command("sea_state", **ENTERED).steam(5, 4)
        return PassageHandlers(lambda: ship.watch).plan()()["legs"][1]

    assert bar(8)["passed"] is False
    assert "far below the 2.0 m" in bar(30)["doubts"][0]
