"""Waiting for the tide at a planned stay, beside a ship that does not."""

import json
from dataclasses import replace
from datetime import datetime

import pytest

from keelwatch.display.passage import PassageHandlers
from rig import ships
from rig.bench import Bench
from rig.passages import MILE, Passage, waters
from rig.voyage import NEW_YEAR

DEEP = {"depth_m": 20}
BOW = 50.0  # m; the box is 100 m long
DANGERS = {
    "shoal_ahead": ({"depth_m": 5}, waters((0, 0.2), (6, 4), (12, 0.2))),
    "low_overhead": (DEEP | {"overhead_m": 22}, "height_m = 0"),
}
each_danger = pytest.mark.parametrize("key", DANGERS)


@pytest.fixture(autouse=True)
def masthead(monkeypatch):
    monkeypatch.setattr(ships, "BOX", ships.BOX.replace("[ship]", "[ship]\nmasthead_m = 30"))


def bound_for(folder, key, gap=0.2, stay=300):
    """The stay is a mile along the route, and `gap` miles before the danger."""
    danger, tide = DANGERS[key]
    legs = [(1, DEEP | {"stay_minutes": stay}), (gap, DEEP), (1, danger)]
    return Passage(folder, legs, tide=tide)


def stop_at(bench, miles, knots=6):
    """At 1 kn a minute."""
    bench.steam(round((miles - knots**2 / 120) * 3600 / knots), knots)
    for tenths in range(10 * knots, 0, -1):
        bench.steam(6, (tenths - 0.5) / 10)
    return bench.steam(70, 0)


def until_it_sounds(bench, speeds):
    """The miles along the route at which she would then stop, at 1 kn a minute."""
    for knots in speeds:
        if bench.steam(5, knots).sounds:
            return (bench.north + BOW) / MILE + knots**2 / 120
    pytest.fail("nothing sounded")


def priority(bench, key):
    return next((a["priority"] for a in bench.state["alerts"] if a["key"] == key), None)


def enters(handlers, leg):
    """Minutes into the year."""
    text = handlers.plan()()["legs"][leg - 1]["enters"]
    return (datetime.fromisoformat(text).timestamp() - NEW_YEAR) / 60


@each_danger
@pytest.mark.parametrize("miles", [0.85, 1.0, 1.06])
def test_stopping_at_the_stay_is_quiet_and_leaving_early_is_not(tmp_path, key, miles):
    bench = stop_at(bound_for(tmp_path, key), miles).steam(200, 0)
    assert not bench.sounds
    assert until_it_sounds(bench, [n / 10 for n in range(60)]) < 1.2
    assert bench.sounds == [key]


@each_danger
@pytest.mark.parametrize(("gap", "knots"), [(0.01, 8), (0.2, 8), (0.8, 8), (0.2, 3)])
def test_not_stopping_sounds_while_she_can_stop_short(tmp_path, key, gap, knots):
    bench = bound_for(tmp_path, key, gap)
    half_a_minute = knots / 120
    assert until_it_sounds(bench, [knots] * 300) + half_a_minute < 1 + gap
    assert bench.sounds == [key]


@each_danger
def test_a_stay_close_to_it_is_quiet_until_she_creeps_on(tmp_path, key):
    bench = bound_for(tmp_path, key, gap=0.1)
    bench.north = 0.7 * MILE
    assert not stop_at(bench, 0.3, knots=3).steam(60, 0).sounds
    assert bench.steam(240, 0.7).sounds == [key]


def test_a_stay_too_short_for_the_tide_hides_nothing(tmp_path):
    assert bound_for(tmp_path, "shoal_ahead", stay=10).steam(30, 8).sounds == ["shoal_ahead"]


def test_a_shoal_before_the_stay_is_warned_of(tmp_path):
    legs = [(0.9, DEEP), (0.1, {"depth_m": 5, "stay_minutes": 300}), (1, DEEP)]
    assert Passage(tmp_path, legs).steam(30, 8).sounds == ["shoal_ahead"]


@pytest.mark.parametrize(
    ("key", "miles"), [("shoal_ahead", 1.1), ("shoal_ahead", 0.4), ("low_overhead", 1.1)]
)
def test_at_rest_a_warning_becomes_a_caution_until_she_goes_on(tmp_path, key, miles):
    bench = stop_at(bound_for(tmp_path, key, stay=0), miles)
    assert priority(bench, key) == "warning"
    assert priority(bench.steam(400, 0), key) == "caution" and bench.sounds == [key]
    assert [c.event for c in bench.watch.board.changes][-2:] == ["superseded", "raised"]
    assert bench.steam(20, 2).sounds == [key] * 2


@pytest.mark.parametrize("miles", [0.95, 1.05])
@pytest.mark.parametrize("old", [False, True])
def test_the_view_counts_the_time_spent_through_a_restart(tmp_path, miles, old):
    """She stops after about 12 minutes. An older release did not keep when that was."""
    bench = stop_at(bound_for(tmp_path, "shoal_ahead"), miles)
    handlers, stopped = PassageHandlers(lambda: bench.watch), bench.watch.time / 60
    assert enters(handlers, 2) == pytest.approx(stopped + 300, abs=1.5)
    mark = bench.steam(300, 0).watch.mark()
    state = json.loads(mark.state)
    if old:
        del state["checks"]["route"]["rest"]
    mark = replace(mark, time=mark.time + 600, state=json.dumps(state))
    bench.watch = Bench(bench.watch.ship, mark).watch
    bench.steam(10, 0)
    assert enters(handlers, 2) == pytest.approx(stopped + 300 + 15 * old, abs=1.5)


def test_the_view_follows_her_first_place_on_the_route_at_once(tmp_path):
    bench = Passage(tmp_path, [(4, DEEP), (1, DEEP)])
    handlers, bench.north = PassageHandlers(lambda: bench.watch), 2 * MILE
    bench.steam(2, 8, fixed=False)
    assert enters(handlers, 2) == pytest.approx(30, abs=1)
    bench.steam(8, 8)
    assert enters(handlers, 2) == pytest.approx(15, abs=1)
    bench.command("leg", number=2, depth_m=19)
    assert enters(handlers, 2) == pytest.approx(15, abs=1)


@pytest.mark.parametrize(("stay", "counts"), [(10, True), (300, False)])
def test_the_next_hour_leaves_out_what_a_stay_puts_beyond_it(tmp_path, stay, counts):
    legs = [(2, DEEP | {"stay_minutes": stay}), (1, {"depth_m": 5})]
    bench = Passage(tmp_path, legs).steam(60, 8)
    assert (bench.state["passage"]["least_spare_m"] < 0) is counts
