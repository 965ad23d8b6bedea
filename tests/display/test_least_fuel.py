"""The form that finds the speeds for least fuel, on the bench and in Chromium."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect
from pytest import approx

from rig.bench import sentences
from rig.edits import Bridge
from rig.live import UdpSensors
from rig.page import UNTIDY, touch
from rig.passages import CUBIC, Passage, passage_file

LEGS = [(1, {"depth_m": 4000}), (19, {"depth_m": 4000}), (20, {"depth_m": 4000, "speed_kn": 12})]


@pytest.fixture
def passage(keep, tmp_path):
    return lambda **how: keep(Bridge(Passage(tmp_path, LEGS, ship=CUBIC, **how), tmp_path))


def speeds(bridge):
    return [leg.speed_kn for leg in bridge.bench.watch.entries.passage.fairway.plan.legs]


def test_the_speeds_are_judged_and_shown_before_they_are_entered(passage):
    bridge = passage(hours_late=-1)
    bridge.bench.steam(5, 0)
    form = bridge.open("passage_speeds", arrive_by="2026-01-01 08:00")
    effect = form.reply["effect"]
    assert effect["verdict"]["failed"] == [] and "% less fuel" in effect["cautions"][0]
    assert speeds(bridge) == [8, 8, 12] and form.apply() and speeds(bridge) == [5, 5, 5]


def test_under_way_only_the_rest_of_the_passage_changes(passage):
    bridge = passage()
    bridge.bench.steam(900, 8)
    assert bridge.open("passage_speeds", arrive_by="2026-01-01 04:15").apply()
    assert speeds(bridge) == approx([8, 38 / 4, 38 / 4], abs=0.03)


def test_an_arrival_that_cannot_be_met_enters_nothing_and_gives_the_earliest(passage):
    bridge = passage(hours_late=-1)
    bridge.bench.steam(5, 0)
    form = bridge.open("passage_speeds", arrive_by="2026-01-01 02:00")
    assert "earliest arrival is 2026-01-01 03:20 UTC" in form.refusal and not form.apply()
    said = form.type(min_speed_kn="13").refusal
    assert said.startswith("Least speed: it is over") and "_" not in said and "`" not in said


def test_speeds_for_legs_that_have_changed_since_are_not_entered(passage):
    bridge = passage(hours_late=-1)
    bridge.bench.steam(5, 0)
    form = bridge.open("passage_speeds", arrive_by="2026-01-01 04:00")
    bridge.bench.command("leg", number=1, speed_limit_kn=8)
    assert not form.apply() and form.go_on().apply() and speeds(bridge)[0] == 8


@pytest.mark.parametrize("typed", [False, True])
def test_its_own_wait_is_taken_out_unless_the_stay_has_been_typed_since(keep, tmp_path, typed):
    legs = [(8, {"depth_m": 4000, "wait_minutes": 600}), (8, {"depth_m": 4000})]
    bridge = keep(Bridge(Passage(tmp_path, legs, ship=CUBIC, hours_late=-1), tmp_path))
    if typed:
        bridge.bench.command("leg", number=1, stay_minutes=60)
    bridge.bench.steam(5, 0)
    assert bridge.open("passage_speeds", arrive_by="2026-01-01 03:00").apply()
    assert bridge.bench.watch.entries.passage.fairway.plan.legs[0].stay_minutes == 60 * typed


def test_the_page_shows_the_fuel_and_enters_the_speeds(daemon, keep, screen, tmp_path):
    (tmp_path / "passages").mkdir()
    passage_file(tmp_path / "passages", LEGS)
    udp = keep(UdpSensors(lambda: sentences(heel=0, speed=0, depth=20)))
    service = daemon(f"{udp.toml}[passages]\n{CUBIC}")
    leaves = datetime.now(UTC).replace(second=0, microsecond=0) + timedelta(hours=1)
    service.command("passage", name="passage", departure=leaves.isoformat())
    page = screen(f"{service.url}/#passage", 1280, 800)
    expect(page.locator(".legs .fuel")).to_contain_text("4.16 t (3.74 to 4.99 t), by the ship's")
    touch(page, "Least fuel")
    page.get_by_label("Arrive by").fill(f"{leaves + timedelta(hours=5):%Y-%m-%d %H:%M}")
    expect(page.locator(".outcome")).to_contain_text("38 % less fuel", timeout=60_000)
    assert page.evaluate(UNTIDY) == []
    touch(page, "Apply")
    expect(page.get_by_label("Leg 3: speed")).to_have_value("8")
