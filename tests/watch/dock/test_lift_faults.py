"""Lifts in which the gauges or the entries are wrong. The dock is a box, floated here by hand."""

import numpy as np
import pytest
from pytest import approx

from keelwatch.ship.files import load_ship
from keelwatch.watch.watch import Mark
from rig import ships
from rig.bench import NEW_YEAR, Bench, nmea
from rig.cli import answer, refusal
from rig.lifts import give_plan

COASTER = {"weight_t": 2500, "kg_m": 5, "length_m": 70, "breadth_m": 14, "draft_m": 3.4}
IDS = [f"{row}{side}" for row in "1234" for side in "PCS"]
DOCK = """
ship = { name = "Box", type = "floating dock", design_draft_m = 2.5 }
dock = { block_height_m = 1, residual_water_m = 0.1 }
lightship = { mass_t = 3600, lcg_m = 50, tcg_m = 0, vcg_m = 4 }
pumps = { rate_m3_h = 4000 }
sensors = { expected = ["draft"], tank_mean_s = 10 }
[hull.dock]
length_m = 100
breadth_m = 30
pontoon_depth_m = 3
height_m = 12
wing_breadth_m = 3
wing_length_m = 100
wings_port = 1
wings_starboard = 1
""" + "".join(
    f'[[tank]]\nid = "{id}"\ncontents = "ballast"\nz_m = [0, 3]\n'
    f"x_m = [{75 - 25 * (n // 3)}, {100 - 25 * (n // 3)}]\n"
    f"y_m = [{10 * (n % 3) - 15}, {10 * (n % 3) - 5}]\n"
    for n, id in enumerate(IDS)
)


@pytest.fixture(scope="module")
def dock(tmp_path_factory):
    return load_ship(ships.write(tmp_path_factory.mktemp("dock"), DOCK)).with_inputs([])


class Box:
    """Pumped by the plan for a coaster on the centreline, whatever is entered."""

    def __init__(self, dock, done, heavier=0.0, mute=(), **entered):
        self.bench = Bench(dock, Mark(0.0, NEW_YEAR))
        self.done, self._rng = done, np.random.default_rng(1)
        self.mute, self.off = mute, np.zeros(12)
        plan = give_plan(self.bench.command("dock", ship=COASTER).run(2)).run(1)
        plan = next(m for m in plan.watch.lineup.monitors if m.name == "lift_plan").result.plan
        self._shares, self._whole = np.array(plan.time_s) / plan.time_s[-1], plan.time_s[-1]
        self._levels = [plan.volumes_m3[id] for id in IDS]
        drafts, ballast = np.array(plan.draft_m), 1.025 * np.sum(self._levels, axis=0)
        displaced = 1.025 * (3000 * drafts.clip(max=3) + 600 * (drafts - 3).clip(min=0))
        needed = ballast - heavier * (displaced - 3600 - ballast)
        self._drafts = np.interp(ballast, needed[::-1], drafts[::-1])
        self.bench.command("dock", ship=COASTER | entered)
        self.run(80, speed=0)

    def run(self, seconds, speed=1, frozen=None, heel=0.0, trim=0.0, drafts=True, ripple=0.003):
        for _ in range(seconds):
            self.done += speed / self._whole
            at = self.done if frozen is None else frozen
            draft = np.interp(self.done, self._shares, self._drafts) + self._rng.normal(0, 0.005)
            levels = np.array([np.interp(at, self._shares, each) / 250 for each in self._levels])
            levels += self._rng.normal(0, ripple, 12) + self.off
            lines = [
                nmea(f"IIXDR,D,{m:.3f},M,TANK_{id}")
                for id, m in zip(IDS, levels, strict=True)
                if id not in self.mute
            ]
            ends = (round(draft - trim / 2, 3), round(draft + trim / 2, 3)) if drafts else None
            self.bench.run(1, *lines, heel=heel + self._rng.normal(0, 0.02), drafts=ends)
            give_plan(self.bench)
        return self

    @property
    def shown(self):
        return self.bench.state["lift"]

    @property
    def statuses(self):
        return {tank["status"] for tank in self.shown["tanks"]}

    def text(self, key):
        return next(a["text"] for a in self.bench.state["alerts"] if a["key"] == key)


@pytest.mark.parametrize(("speed", "ripple"), [(1, 0.003), (25, 0)])
def test_gauges_that_freeze_while_the_dock_rises_warn_and_leave_the_stage_unknown(
    dock, speed, ripple
):
    box, stages = Box(dock, 0.18).run(120 // speed, speed), set()
    frozen = box.done
    for _ in range(36):
        stages.add(box.run(50 // speed, speed, frozen, ripple=ripple).shown["stage"])
    shown = box.run(60, 0, frozen, ripple=ripple).shown
    assert "no ship on the blocks" not in stages
    assert (shown["stage"], shown["quality"], box.statuses) == (None, "doubtful", {"unknown"})
    assert "block_load" in box.bench.sounds and "cannot be" in box.text("block_load")


def test_a_weight_below_zero_warns_though_no_ship_was_ever_found(dock):
    box = Box(dock, 0.0).run(100, 25, frozen=0.0).run(60, 0, frozen=0.0)
    assert box.shown["stage"] is None and "block_load" in box.bench.sounds


@pytest.mark.parametrize("ripple", [0, 0.003])
def test_no_tank_is_on_plan_and_nothing_is_paused_while_only_the_draft_moves(dock, ripple):
    box = Box(dock, 0.4).run(100)
    assert box.statuses == {"on plan"}
    box.run(240, frozen=box.done, ripple=ripple)
    assert (box.statuses, box.shown["paused"]) == ({"unknown"}, False)
    assert not any(" more has " in reason for reason in box.shown["reasons"])


def test_a_plan_that_is_not_judged_is_a_caution_and_then_a_warning(dock):
    box = Box(dock, 0.0, trim_m=0.1)
    assert (box.bench.standing, box.bench.sounds) == ({"lift_plan_doubted"}, [])
    assert "not judged on the ship's own GM" in box.text("lift_plan_doubted")
    assert box.run(600).bench.sounds == ["lift_plan_doubted"]
    assert "normal" not in box.bench.shown("stability")


def test_a_doubtful_plan_is_only_a_caution(dock):
    box = Box(dock, 0.3, kg_m=7).run(100)
    assert box.bench.state["lift_plan"]["verdict"]["result"] == "doubtful"
    assert (box.bench.standing, box.bench.sounds) == ({"lift_plan_doubted"}, [])


def test_a_command_with_no_ship_removes_it_and_its_weight_is_then_warned_of(dock):
    box = Box(dock, 0.4).run(60)
    box.bench.command("dock", working=True)
    assert box.run(180).bench.state["entries"]["dock"]["ship"] is None
    assert "weight_unexplained" in box.bench.sounds


@pytest.mark.parametrize("done", [0.25, 0.4, 0.7])
def test_an_upright_dock_is_not_told_to_pump_for_a_ship_entered_off_centre(dock, done):
    box = Box(dock, done, y_m=1.5).run(120)
    for tank in box.shown["tanks"]:
        assert tank["status"] == "on plan" or abs(tank["difference_m"]) >= tank["allowed_m"]
    said = " ".join(change.text for change in box.bench.raised())
    assert "entered position" in said and "pump it" not in said and "flood it" not in said


@pytest.mark.parametrize(
    ("lying", "words"),
    [({"heel": 0.82}, "heel of 0.8°"), ({"trim": -0.6}, "0.60 m by the head"), ({"heel": 0.4}, "")],
)
def test_heel_or_trim_that_the_tanks_do_not_explain_is_told_from_half_the_limit(dock, lying, words):
    box = Box(dock, 0.5).run(150, **lying)
    assert box.bench.sounds == ["lean_unexplained"] * bool(words)
    assert not words or words in box.text("lean_unexplained")


def test_a_heavier_ship_at_the_entered_draft_is_told_of_before_the_keel_is_dry(dock):
    box = Box(dock, 0.3, heavier=0.15)
    while not box.bench.sounds and box.done < 1:
        box.run(20)
    assert box.bench.sounds == ["block_load"] and box.shown["stage"] == "landing"


def test_without_drafts_the_heel_is_still_shown_and_the_lift_is_doubtful(dock):
    state = Box(dock, 0.4).run(120, heel=0.3, drafts=False).bench.state
    assert state["dock"]["heel_deg"] == approx(0.3, abs=0.08)
    assert state["lift"]["quality"] == "doubtful"


@pytest.mark.parametrize("rest", [0, 200])
def test_a_dock_at_rest_is_not_lifting_after_a_restart(dock, rest):
    box = Box(dock, 0.4).run(120).run(rest, speed=0)
    box.bench = box.bench.started_again()
    for _ in range(12):
        shown = box.run(10, speed=0).shown
        assert (shown["direction"], shown["paused"]) == (None, bool(rest))
    shown = box.run(120).shown
    assert (shown["direction"], shown["paused"]) == ("lifting", False)


@pytest.mark.parametrize(("done", "speed"), [(1.0, -0.3), (1.0, -0.1), (0.75, -0.03)])
def test_a_leak_into_every_tank_warns_and_is_not_a_pause(dock, done, speed):
    box, paused = Box(dock, done), []
    first = box.bench.state["floating"]["draft_m"]
    while not box.bench.sounds and len(paused) < 150:
        paused.append(box.run(30, speed).shown["paused"])
    assert box.bench.sounds == ["dock_sinking"] and "leak" in box.text("dock_sinking")
    assert box.bench.state["floating"]["draft_m"] - first < 0.2
    assert not any(paused[len(paused) // 3 :])
    box.bench = box.bench.started_again()
    assert "dock_sinking" in box.run(60, speed).bench.standing


def test_an_undocking_that_nobody_told_of_is_a_caution_until_they_do(dock):
    box = Box(dock, 1.0).run(600, -1)
    assert (box.bench.standing, box.bench.sounds) == ({"dock_sinking"}, [])
    box.bench.command("dock", ship=COASTER)
    assert box.run(10, -1).bench.standing == set()


def test_a_lifted_dock_asks_for_the_tick_and_may_go_down_slowly_once_it_is_taken_off(dock):
    box = Box(dock, 1.0)
    assert "must stay dry" in box.shown["note"]
    box.bench.command("dock", ship=COASTER, working=True)
    assert box.run(5, 0).shown["note"] is None
    box.bench.command("dock", ship=COASTER)
    assert box.run(1800, -0.3).bench.raised() == []


def test_no_figure_is_given_for_the_weight_while_a_pumped_tank_has_a_stale_level(dock):
    box = Box(dock, 0.1)
    box.mute = ["2C"]
    box.run(120, 30).run(80, 0)
    said = box.text("weight_unexplained")
    assert "cannot be checked: tank 2C" in said and "lighter" not in said
    assert box.bench.state["condition"]["unexplained"]["mass_t"] is None


def test_a_tank_that_never_had_a_level_is_named_and_gm_waits_for_its_sounding(dock):
    box = Box(dock, 0.4, mute=["2C"]).run(60, 0)
    assert "no level for tank 2C; enter it by hand" in box.text("stability_unknown")
    assert box.bench.state["dock"]["gm_m"] is None
    assert "weight_unexplained" not in box.bench.standing
    planned = next(tank["planned_m"] for tank in box.shown["tanks"] if tank["id"] == "2C")
    box.bench.command("items", items=[{"kind": "tank", "id": "2C", "sounding_m": planned}])
    assert box.run(30, 0).bench.state["dock"]["gm_m"] and box.bench.standing == set()


@pytest.mark.parametrize(("heel", "sounds"), [(0.3, []), (0.6, ["tank_off_plan"])])
def test_tanks_that_are_each_a_little_off_sound_only_from_half_the_heel_limit(dock, heel, sounds):
    box = Box(dock, 0.5)
    # Eight side tanks, each off by a sixth of what one alone may be: 4/3 of that one's moment.
    box.off = np.tile([-1, 0, 1], 4) * box.shown["tanks"][0]["allowed_m"] / 6
    assert box.run(120, 0, heel=heel).bench.sounds == sounds


@pytest.mark.parametrize("ship", [False, True])
def test_a_dock_that_rises_with_no_ship_entered_sounds_only_if_its_blocks_bear(dock, ship):
    box = Box(dock, 0.0, heavier=0.0 if ship else -1.0)
    box.bench = Bench(dock, Mark(0.0, NEW_YEAR))
    box.run(40, 0).run(100, 10)
    box.bench = box.bench.started_again()
    assert ("entry_stale" in box.run(60, 5).bench.standing) == ship, box.shown
    assert ship or box.bench.sounds == []


def test_an_unknown_stage_has_its_reason(dock):
    box = Box(dock, 1.0)
    box.bench = Bench(dock, Mark(0.0, NEW_YEAR)).command("dock", ship=COASTER)
    assert (box.run(7, 0).shown["stage"], box.shown["note"]) == (
        None,
        "the weighing is still settling",
    )
    assert box.run(120, 0, drafts=False).shown["note"] == "the drafts are not measured"


def test_the_commands_blame_neither_the_file_for_an_option_nor_gauges_that_never_ran(
    dock, tmp_path
):
    size = "--kg", 5, "--length", 70, "--breadth", 14, "--draft", 3.4
    said = refusal("lift-plan", dock.origin, "--weight", 6900, *size)
    assert "Check --weight" in said and dock.origin.name not in said
    assert "until the drafts are measured" in str(
        answer("check", ships.write(tmp_path, DOCK.replace(", design_draft_m = 2.5", "")))
    )
