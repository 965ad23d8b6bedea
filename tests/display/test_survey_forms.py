"""Draft surveys on the watch, and their forms, without a browser."""

import pytest
from pytest import approx

from keelwatch.config.errors import InputError
from keelwatch.watch.loading.draft_survey import DraftSurveyMonitor
from keelwatch.watch.watch import Mark
from rig import loaded, ships
from rig.bench import NEW_YEAR, Bench
from rig.edits import Bridge
from rig.loaded import gauges, tank

ASKS = "[draft_survey]\n"


def level(draft):
    ends, sides = ("fwd", "mid", "aft"), ("port", "starboard")
    return {f"{at}_{side}_m": str(draft) for at in ends for side in sides} | {
        "density_t_m3": "1.025"
    }


@pytest.fixture
def bridge(keep, tmp_path):
    """With 410 t in C1 by its gauge, and 410 t in C2 and 100 t of fuel by hand."""
    bench = Bench(loaded.ship(tmp_path, ASKS), Mark(0.0, NEW_YEAR))
    bench.command("condition", items=[tank("C2", percent=100), tank("FO", mass_t=100)])
    return keep(Bridge(bench.run(70, gauges(C1=1.0), heel=0, speed=0)))


def surveyed(bridge):
    return bridge.bench.run(1).state["draft_survey"]


def test_the_live_tanks_are_offered_and_kept_when_a_slip_is_mended(bridge):
    form = bridge.open("survey_first", **level(2.6))
    assert form.shown["ballast_t"]["example"] == "tanks: 820.0" and form.apply()
    sources = [cell for _, cell in surveyed(bridge)["sheet"]["deductions"]]
    assert sources == ["410.0 (gauge)", "410.0 (by hand)", "100.0 (by hand)"]
    bridge.bench.command("items", items=[tank("C2", percent=0)]).run(10, gauges(C1=1.0))
    assert bridge.open("survey_first", **level(2.5)).apply()
    assert surveyed(bridge)["constant_t"] == approx(2.5 * 2050 - 4100 - 920)
    for typed, constant in (("850", 75), ("", 105)):
        assert bridge.open("survey_first", ballast_t=typed).apply()
        assert surveyed(bridge)["constant_t"] == approx(constant)


def test_a_failed_gauge_and_an_old_sounding_are_doubted_until_a_total_is_typed(bridge):
    assert bridge.open("survey_first", **level(2.5)).apply()
    bridge.bench.run(120, heel=0, speed=0)
    form = bridge.open("survey_second", **level(6))
    assert form.reply["effect"]["verdict"]["doubted"] == [
        "second survey: tank C1: its gauge gives no level",
        "second survey: tank C2: not entered again since the first survey",
    ]
    assert form.type(ballast_t="0").apply()
    assert surveyed(bridge)["cargo_t"] == approx(3.5 * 2050 + 820)
    assert surveyed(bridge)["quality"] == "good"


def test_a_survey_changes_nothing_else_and_outlasts_a_restart(bridge, tmp_path):
    bench, before = bridge.bench, bridge.bench.state
    assert bridge.open("survey_first", **level(7.5)).apply()
    assert {key for key, part in bench.state.items() if part != before[key]} == {"draft_survey"}
    kept = surveyed(bridge)
    assert kept["verdict"]["result"] == "fails"
    assert kept["sheet"]["drafts"][0] == ["Time, UTC", "2026-01-01 00:01"]
    assert bench.started_again(after=4e5).run(1).state["draft_survey"] == kept
    moved = loaded.ship(
        tmp_path, f"{ASKS}[marks]\nfwd_x_m = 99\naft_x_m = 1\nbelow_baseline_m = 1\n"
    )
    assert "when it was kept" in bench.restarted(moved).run(1).state["draft_survey"]["reasons"][0]


def test_the_order_of_the_steps(bridge):
    assert "no first survey" in bridge.open("survey_second", **level(6)).refusal
    assert (
        "Midship port: a value is needed"
        in bridge.open("survey_first", **level(3) | {"mid_port_m": ""}).refusal
    )
    assert "Is it in feet" in bridge.open("survey_first", **level(16)).refusal
    assert "Time: " in bridge.open("survey_first", **level(3), time="noon").refusal
    dated = bridge.open("survey_first", **level(2.5), time="2025-12-30 08:00")
    assert "more than 6 h" in dated.reply["effect"]["verdict"]["doubted"][0]
    assert bridge.open("survey_first", **level(3)).apply()
    late = bridge.open("survey_second", **level(6))
    assert bridge.open("survey_first", **level(2.5)).apply()
    assert not late.apply() and late.go_on().apply()
    bridge.bench.command("draft_survey", step="next")
    assert surveyed(bridge)["displacement_t"] == approx(12_300)
    with pytest.raises(InputError, match="no second survey"):
        bridge.bench.command("draft_survey", step="next")
    bridge.bench.command("draft_survey", step="clear")
    assert surveyed(bridge)["state"] == "none"


@pytest.mark.parametrize("step", ["next", "clear"])
@pytest.mark.parametrize("name", ["survey_first", "survey_second"])
def test_an_open_form_is_never_applied_to_another_survey(bridge, name, step):
    assert bridge.open("survey_first", **level(2.5)).apply()
    assert bridge.open("survey_second", **level(6)).apply()
    form = bridge.open(name, ballast_t="700")
    bridge.bench.command("draft_survey", step=step)
    assert not form.apply() and not form.go_on().apply()
    assert "another survey" in form.refusal and not form.shown and len(bridge.sent) == 2
    assert bridge.open("survey_first", **level(2.4)).apply()
    carried = bridge.bench.started_again(after=10).run(1).watch.lineup.find(DraftSurveyMonitor)
    assert carried.parcel == 1


def test_a_change_to_the_first_shows_the_cargo_and_doubts_too_much(bridge):
    def cargo(form):
        return [row[1:3] for row in form.reply["effect"]["figures"] if "Cargo" in row[0]]

    form = bridge.open("survey_first", **level(2.5))
    assert not cargo(form) and form.apply()
    assert bridge.open("survey_second", **level(6)).apply()
    form = bridge.open("survey_first", ballast_t="800")
    assert cargo(form) == [approx([3.5 * 2050, 3.5 * 2050 - 20])]
    doubted = form.type(fuel_t="300").reply["effect"]["verdict"]["doubted"]
    assert any("more than the fuel tanks hold" in doubt for doubt in doubted)


def test_a_hint_can_be_typed_and_live_soundings_are_said_to_be_uncorrected(bridge):
    def uncorrected(form):
        notes = form.reply["effect"]["verdict"]["notes"]
        return [note.partition(":")[0] for note in notes if "surveyed trim" in note]

    bridge.bench.command("items", items=[tank("WP", sounding_m=6)]).run(10, gauges(C1=1.0))
    form = bridge.open("survey_first", **level(2.7))
    (named,) = uncorrected(form)
    assert "WP" in named and "C1" in named and "C2" not in named
    assert form.shown["ballast_t"]["example"] == "tanks: 1066.0"
    assert not uncorrected(form.type(ballast_t="1066.0")) and form.apply()


def test_only_a_ship_file_that_asks_has_it_and_it_needs_no_tanks(keep, tmp_path):
    plain = Bench(ships.box(tmp_path)).run(1)
    assert "draft_survey" not in plain.state
    with pytest.raises(InputError, match="does not ask"):
        plain.command("draft_survey", step="clear")
    bridge = keep(Bridge(Bench(ships.box(tmp_path, f"{ASKS}lightship_t = 4100\n")).run(1)))
    assert bridge.open("survey_first", **level(3), other_t="2000", other_name="Slops").apply()
    assert surveyed(bridge)["constant_t"] == approx(50)
    assert surveyed(bridge)["sheet"]["deductions"] == [["Slops, other", "2,000.0 (typed)"]]
