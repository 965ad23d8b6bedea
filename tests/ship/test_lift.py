"""A box on a box, whose every figure has a closed form."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog, lsq_linear

import keelwatch
from keelwatch.config.bundled import EXAMPLES
from keelwatch.physics.dock_ballast import Tanks, share_ballast
from keelwatch.reports.loading.lift_tables import figures_of
from keelwatch.ship.files import load_ship
from keelwatch.ship.lift.own import own_weights
from keelwatch.ship.lift.plan import plan_lift
from rig import ships

RHO, G, CLOSE = 1.025, 9.80665, 1e-3
W = RHO * 60 * 16 * 4
BOX = {"weight_t": W, "kg_m": 5, "length_m": 60, "breadth_m": 16, "draft_m": 4}
BOX["waterplane_coefficient"] = 1
LIGHT, TYPED = "light_weight_t = 3000\n", "[loading]\nkg_m = 4\nfree_surface_moment_tm = 14414\n"
LIGHTSHIP = "[lightship]\nmass_t = 3000\nlcg_m = 50\ntcg_m = 0\nvcg_m = 4\n"
STAGES = ["afloat", "landing", "keel dry", "pontoon deck awash", "lifted"]


def tanks(along=5, extra="", top=3):
    """Four abreast, whose free surface is 14,414 t·m."""
    step = 100 / along
    return "".join(
        f'[[tank]]\nid = "{n}{side}"\ncontents = "ballast"\nx_m = [{n * step}, {(n + 1) * step}]\n'
        f"y_m = [{y}, {y + 7.5}]\nz_m = [0, {top}]\n{extra}\n"
        for n in range(along)
        for side, y in zip("abcd", (-15, -7.5, 0, 7.5), strict=True)
    )


def text_of(dock, rest, **ship):
    docked = ", ".join(f"{key} = {value}" for key, value in (BOX | ship).items())
    return f"{ships.DOCK}{dock}ship = {{ {docked} }}\n{rest}"


@pytest.fixture
def dock(tmp_path):
    def made(dock=LIGHT, rest=TYPED, **ship):
        return keelwatch.Ship.load(ships.write(tmp_path, text_of(dock, rest, **ship)))

    return made


def displaced(draft):
    return RHO * 100 * (30 * min(draft, 3) + 6 * max(draft - 3, 0))


def load_at(draft):
    return W * min(max((8 - draft) / 4, 0), 1)


def gm_at(draft, ballast_moment):
    """KB + BM − KG of all that floats together."""
    wings, wet = max(draft - 3, 0), draft - 4 if 4 < draft < 8 else 0
    inertia = 100 * (30**3 - 24**3 * (draft > 3)) / 12 + 60 * 16**3 / 12 * (wet > 0)
    buoyancy = 3000 * min(draft, 3) ** 2 / 2 + 600 * wings * (3 + wings / 2)
    buoyancy += 960 * wet * (4 + wet / 2)
    weights = 3000 * 4 + ballast_moment + 14414 + W * 9 * (draft < 8)
    return (RHO * (buoyancy + inertia) - weights) / (displaced(draft) + RHO * 960 * wet)


def keys(rules):
    return {rule.key for rule in rules}


def test_with_no_tanks_the_total_ballast_gm_bending_and_time(dock):
    plan = dock(rest=TYPED + "[pumps]\nrate_m3_h = 2000\n").lift_plan()
    assert (plan.passed, plan.verdict.result) == (True, "met")
    assert plan.capacity_t == approx(RHO * 3000 * 2.7 - 3000, rel=CLOSE)
    assert [stage.name for stage in plan.stages] == STAGES
    assert [stage.draft_m for stage in plan.stages] == approx([8.5, 8, 4, 3, 2.45], abs=1e-3)
    gms = []
    for step in plan.steps:
        load = load_at(step.draft_m)
        ballast = displaced(step.draft_m) - 3000 - load
        gms.append(gm_at(step.draft_m, ballast**2 / (2 * RHO * 3000)))
        assert (step.load_on_blocks_t, step.ballast_t) == approx((load, ballast), abs=0.3)
        assert (step.gm_m, step.tanks) == (approx(gms[-1], rel=CLOSE), [])
        assert step.bending_kNm == approx(-G * load * (100 - 60) / 8, rel=CLOSE, abs=5)
        assert abs(step.shear_kN) == approx(G * load * 0.2, rel=CLOSE, abs=1)
        pumped = (displaced(8.5) - 3000 - ballast) / RHO
        assert step.time_s == approx(3600 * pumped / 2000, rel=CLOSE, abs=0.5)
    assert plan.least_gm_m == approx(min(gms), rel=CLOSE)


def test_each_tank_is_pumped_for_what_is_above_it(dock):
    plan = dock("", LIGHTSHIP + tanks(extra="pump_m3_h = 100", top=3.6)).lift_plan()
    assert (plan.passed, [stage.name for stage in plan.stages]) == (True, STAGES)
    area = RHO * 20 * 7.5
    for step in plan.steps:
        clear = (displaced(step.draft_m) - 3000) / 20
        under = clear - load_at(step.draft_m) / 12
        expected = np.array([clear] * 4 + [under] * 12 + [clear] * 4)
        if under >= 0:
            assert [tank.mass_t for tank in step.tanks] == approx(expected, abs=0.05)
            assert [tank.level_m for tank in step.tanks] == approx(expected / area, abs=1e-3)
            moment = sum(expected**2 / (2 * area))
            assert step.gm_m == approx(gm_at(step.draft_m, moment), rel=CLOSE)
            assert abs(step.bending_kNm) < 5
    dry, afloat = plan.stages[2], plan.stages[0]
    most = (displaced(8.5) - displaced(4)) / 20 + W / 12
    assert (afloat.time_s, dry.time_s) == (0, approx(3600 * most / RHO / 100, rel=CLOSE))
    # At the end the middle tanks are empty, and the ends hold what is left.
    lifted, left = plan.stages[-1], displaced(2.45) - 3000 - W
    ends = [left / 8] * 4
    assert [tank.mass_t for tank in lifted.tanks] == approx(ends + [0] * 12 + ends, abs=0.05)
    sagging = (displaced(2.45) - 3000) * 100 / 8 - W * 60 / 8 - left / 2 * 40
    assert lifted.bending_kNm == approx(-G * sagging, rel=CLOSE)


@pytest.mark.parametrize(
    "ship",
    [
        {},
        {"x_m": 47, "y_m": 0.4, "lcg_m": 31},
        {"trim_m": 0.8, "km_m": 7.3, "mct_tm_cm": 50},
        {"weight_shares": [3, 2, 2, 2.5]},
    ],
)
def test_each_stage_is_what_condition_makes_of_its_tanks(dock, ship):
    docking = dock("", LIGHTSHIP + tanks(top=3.6), **ship)
    plan = docking.lift_plan()
    assert plan.verdict.result == "met"
    for stage in plan.stages:
        rows = [{"kind": "tank", "id": tank.id, "mass_t": tank.mass_t} for tank in stage.tanks]
        found = docking.condition(rows).to_dict()
        assert (found["draft_m"], found["gm_m"]) == approx((stage.draft_m, stage.gm_m), abs=2e-3)
        assert (found["trim_m"], found["list_deg"]) == approx((0, 0), abs=6e-3)
        assert (stage.trim_m, stage.list_deg) == (0, 0)


def test_a_ship_off_the_centreline_lists_a_dock_that_is_not_ballasted_for_it(dock):
    found = dock(y_m=0.05).stability(draft_fwd_m=3.5, draft_aft_m=3.5)
    heel = np.degrees(W * 0.05 / displaced(3.5) / found.gm_m)
    assert found.list_deg == approx(heel, abs=0.02)


@pytest.mark.parametrize(
    ("ship", "x", "loads"),
    [
        ({}, [20, 80], [1, 1]),
        ({"lcg_m": 26}, [20, 80], [1.4, 0.6]),
        ({"lcg_m": 45, "x_m": 40}, [25, 70], [0, 2 * 60 / 45]),
        ({"keel_m": [10, 50]}, [30, 70], [1.5, 1.5]),
        ({"weight_shares": [3, 1]}, [20, 50, 50, 80], [1.5, 1.5, 0.5, 0.5]),
    ],
)
def test_the_load_on_the_blocks(dock, ship, x, loads):
    plan = dock(LIGHT + "block_load_limit_t_m = 95\n", **ship).lift_plan()
    assert plan.block_load.x_m == approx(x)
    assert plan.block_load.load_t_m == approx(W / 60 * np.array(loads), rel=CLOSE)
    assert ("block_load" in keys(plan.verdict.failed)) == (W / 60 * max(loads) > 95)


@pytest.mark.parametrize(("trim", "arm"), [(1.2, 28), (-1.2, 32)])
def test_the_ship_loses_gm_as_it_lands(dock, trim, arm):
    figures = {"trim_m": trim, "km_m": 7.333, "mct_tm_cm": 49.2, "lcf_m": 28}
    plan, load = dock(**figures).lift_plan(), 100 * 1.2 * 49.2 / arm
    assert plan.landing_load_t == approx(load, rel=CLOSE)
    assert plan.landing_gm_m == approx(2.333 - load * 7.333 / W, rel=CLOSE)
    afloat, landing = plan.stages[:2]
    assert (afloat.draft_m, landing.load_on_blocks_t) == approx((9.1, load), rel=CLOSE)
    assert landing.draft_m == approx(8 - 4 * load / W, abs=1e-3)
    assert all((step.load_on_blocks_t > 0) == (step.draft_m < 8.6) for step in plan.steps)
    assert "landing_gm" in keys(dock(**figures, kg_m=6.8).lift_plan().verdict.failed)


def test_only_a_ship_with_trim_needs_its_own_figures(dock):
    level, trimmed = dock().lift_plan(), dock(trim_m=0.5).lift_plan()
    assert level.passed and any("own GM is not judged" in note for note in level.verdict.notes)
    assert (trimmed.passed, keys(trimmed.verdict.not_judged)) == (None, {"landing_gm"})
    assert (trimmed.landing_gm_m, trimmed.landing_load_t) == (None, None)


@pytest.mark.parametrize(
    ("keyed", "rest", "ship", "key", "words"),
    [
        ("", "", {"weight_t": 5310, "breadth_m": 22}, "capacity", "dock lifts 5,302 t"),
        ("residual_water_m = 0.5\n", "", {}, "capacity", "dock lifts 3,765 t"),
        ("residual_water_m = 0.5\n", tanks(), {}, "capacity", "dock lifts 3,765 t"),
        ("", "", {"length_m": 101}, "length", "too long"),
        ("blocks_m = [25, 80]\n", "", {}, "length", "too long"),
        ("", "", {"x_m": 29}, "length", "1.0 m beyond the end"),
        ("", "", {"breadth_m": 24}, "breadth", "too broad"),
        ("", "", {"y_m": -4.1}, "breadth", "too broad"),
        ("side_clearance_m = 4.1\n", "", {}, "breadth", "too broad"),
        ("", "", {"draft_m": 7.05}, "depth", "7.00 m of water over them with its least"),
        ("", "", {"draft_m": 6.5, "trim_m": -1.2}, "depth", "it draws 7.10 m"),
        ("keel_clearance_m = 3.1\n", "", {}, "depth", "too deep"),
        ("", tanks(), {"draft_m": 4}, "depth", "3.88 m of water over them with its tanks full"),
    ],
)
def test_a_ship_that_cannot_be_docked_is_refused(tmp_path, keyed, rest, ship, key, words):
    path = ships.write(tmp_path, text_of(LIGHT + keyed, TYPED + rest, **ship))
    checked, plan = keelwatch.check(path), keelwatch.Ship.load(path).lift_plan()
    assert not checked.ok and any(words in finding for finding in checked.findings)
    assert plan.passed is False and key in keys(plan.verdict.failed)


def test_a_ship_may_overhang_if_its_keel_does_not(dock):
    assert dock(length_m=110, keel_m=[8, 102]).lift_plan().passed


def test_a_ship_that_only_just_fits_is_doubted(dock):
    verdict = dock(draft_m=6.9).lift_plan().verdict
    assert verdict.doubted == ["the ship clears the blocks by only 0.10 m"]


def test_a_ship_at_the_capacity_is_lifted_only_where_the_dock_stays_level(dock):
    ship = {"weight_t": 5300, "breadth_m": 22, "kg_m": 2}
    assert dock(**ship).lift_plan().passed
    assert "pontoon_freeboard_m" in keys(dock(**ship, x_m=48).lift_plan().verdict.failed)


@pytest.mark.parametrize(
    ("keyed", "failed"),
    [
        ("bending_limit_knm = 192000\n", {"bending"}),
        ("shear_limit_kn = 7700\n", {"shear"}),
        ("bending_limit_knm = 194000\nshear_limit_kn = 7750\n", set()),
    ],
)
def test_the_limits_of_strength(dock, keyed, failed):
    assert keys(dock(LIGHT + keyed).lift_plan().verdict.failed) == failed


def test_a_top_heavy_ship_fails_between_the_keel_and_the_deck(dock):
    plan = dock(kg_m=24).lift_plan()
    assert "gm" in keys(plan.verdict.failed) and 3 <= plan.least_gm_draft_m <= 4


def test_what_the_file_does_not_give_is_not_judged(dock):
    bare, weighed, typed = (dock(*p).lift_plan() for p in (("", ""), (LIGHT, ""), ("", TYPED)))
    assert keys(bare.verdict.not_judged) == {"capacity", "gm", "list_deg"}
    assert (bare.passed, bare.capacity_t, bare.least_gm_m) == (None, None, None)
    assert keys(weighed.verdict.not_judged) == {"gm", "list_deg"}
    assert weighed.stages[0].ballast_t == approx(displaced(8.5) - 3000, rel=CLOSE)
    assert keys(typed.verdict.not_judged) == {"capacity"} and typed.stages[0].ballast_t is None
    assert dock("", "", weight_t=8400, draft_m=6, breadth_m=23).lift_plan().passed is False


def test_a_locked_tank_stays_as_it_is(dock):
    locked = dock("", LIGHTSHIP + tanks(top=4.5) + '[pumps]\nlocked = ["2b"]\n')
    plan = locked.lift_plan([{"kind": "tank", "id": "2b", "mass_t": 200}])
    assert (plan.verdict.failed, plan.verdict.result) == ([], "met")
    assert any("2b is locked" in note for note in plan.verdict.notes)
    assert plan.capacity_t == approx(RHO * 3000 * 2.7 - 3200, rel=CLOSE)
    assert all("2b" not in {tank.id for tank in step.tanks} for step in plan.steps)
    assert {(step.trim_m, step.list_deg) for step in plan.steps} == {(0, 0)}
    assert "taken to be empty" in locked.lift_plan().verdict.doubted[0]
    with pytest.raises(keelwatch.InputError, match="no tank 9z"):
        dock("", LIGHTSHIP + tanks() + '[pumps]\nlocked = ["9z"]\n').lift_plan()


def test_a_dock_that_cannot_be_kept_level_does_not_pass(dock):
    rest = LIGHTSHIP + tanks(top=6) + '[pumps]\nlocked = ["0a", "1a", "2a", "3a", "4a", "0b"]\n'
    assert "list_deg" in keys(dock("", rest).lift_plan().verdict.failed)


def test_the_ballast_makes_up_for_a_missing_wing(tmp_path):
    text = text_of("", LIGHTSHIP + tanks(top=4.5)).replace("wings_port = 1", "wings_port = 0")
    afloat, _, dry, *_ = keelwatch.Ship.load(ships.write(tmp_path, text)).lift_plan().stages
    for stage in (afloat, dry):
        moment = np.array([tank.mass_t for tank in stage.tanks]) @ (
            [-11.25, -3.75, 3.75, 11.25] * 5
        )
        assert moment == approx(RHO * 300 * (stage.draft_m - 3) * 13.5, rel=CLOSE)


def test_tanks_of_the_whole_length_leave_a_trim_that_is_judged(dock):
    plan = dock("", LIGHTSHIP + tanks(1, top=4), lcg_m=29.98).lift_plan()
    assert plan.passed and plan.stages[-1].trim_m > 0
    assert not dock("", LIGHTSHIP + tanks(1, top=4), lcg_m=25).lift_plan().passed


def test_wing_tanks_are_filled_last(dock):
    wings = "".join(
        f'[[tank]]\nid = "{id}"\ncontents = "ballast"\nx_m = [0, 100]\ny_m = {y}\nz_m = [3, 9]\n'
        for id, y in (("wp", [-15, -12]), ("ws", [12, 15]))
    )
    plan = dock("", LIGHTSHIP + tanks(1) + wings).lift_plan()
    for step in plan.steps:
        above = max(step.ballast_t - RHO * 9000, 0) / 2
        assert [tank.mass_t for tank in step.tanks[-2:]] == approx([above] * 2, abs=0.1)
    assert plan.passed and plan.stages[0].tanks[-1].mass_t > 100


def test_two_weights_for_the_dock_are_doubted_and_the_worse_is_used(dock):
    plan = dock("light_weight_t = 3300\n", TYPED + LIGHTSHIP + tanks(top=3.6)).lift_plan()
    assert plan.capacity_t == approx(RHO * 3000 * 2.7 - 3300, rel=CLOSE)
    assert "the worse of each is used" in plan.verdict.doubted[0]


def test_fresh_water_and_other_figures_for_the_ship(dock):
    docking = dock(km_m=7.3)
    plan = docking.lift_plan(density_t_m3=1.0, weight_t=3000)
    assert plan.capacity_t == approx(3000 * 2.7 - 3000, rel=CLOSE)
    assert (plan.stages[-1].load_on_blocks_t, plan.landing_gm_m) == (3000, 2.3)
    other = docking.lift_plan(weight_t=2000, kg_m=4, length_m=50, breadth_m=14, draft_m=4)
    assert other.landing_gm_m is None


@pytest.mark.parametrize(
    ("ship", "words"),
    [
        ({"keel_m": [0, 61]}, "not within the ship's length"),
        ({"lcg_m": 60}, "not over the keel"),
        ({"lcg_m": 30, "weight_shares": [1, 1]}, "give the LCG too"),
        ({"weight_shares": [0, 0]}, "all zero"),
        ({"trim_m": 8}, "out of the water"),
    ],
)
def test_figures_that_cannot_be(dock, ship, words):
    with pytest.raises(keelwatch.InputError, match=words):
        dock(**ship)


def test_a_plan_needs_a_dock_and_a_ship():
    for name, words in (("trawler", "not a dock"), ("floating-dock", "no ship to lift")):
        with pytest.raises(keelwatch.InputError, match=words):
            keelwatch.Ship.load(name).lift_plan()


def test_a_plan_can_be_kept_by_the_watch(tmp_path):
    ship = load_ship(ships.write(tmp_path, text_of("", LIGHTSHIP + tanks(top=3.6))))
    plan = plan_lift(ship, own_weights(ship, None), RHO)
    assert pickle.loads(pickle.dumps(plan)) == plan


@pytest.mark.parametrize("seed", range(20))
def test_the_shares_are_level_whenever_they_can_be_and_bend_no_more_than_scipys(seed):
    rng = np.random.default_rng(seed)
    ends = np.sort(np.r_[0, 100, rng.permutation(np.arange(10, 100, 10))[: rng.integers(2, 7)]])
    aft, fwd = (np.repeat(each, 2).astype(float) for each in (ends[:-1], ends[1:]))
    x, y, most = (aft + fwd) / 2, np.resize([-7.0, 7.0], len(aft)), 40 * (fwd - aft)
    start, load, heeling = rng.uniform(5, 35), rng.uniform(20, 80), rng.uniform(-3000, 3000)
    others = np.array([[0, 100, -60, -60], [start, start + 60, load, load]])
    shapes = Tanks(aft, fwd, x, y, 0 * x, most / 3)
    tonnes = share_ballast(shapes, others, heeling, 0 * x, most, most / 2)
    sums = np.array([np.ones(len(x)), x, y])
    wanted = [6000 - 60 * load, 300_000 - 60 * load * (start + 30), -heeling]
    assert tonnes.sum() == approx(wanted[0]) and ((tonnes >= 0) & (tonnes <= most)).all()
    if not linprog(0 * x, A_eq=sums, b_eq=wanted, bounds=np.c_[0 * x, most]).success:
        return
    assert sums @ tonnes == approx(wanted, abs=0.05)
    at = np.linspace(0, 100, 401)[:, None]

    def bending(a, b):
        return ((at - a).clip(0) ** 2 - (at - b).clip(0) ** 2) / 2

    each, rest = bending(aft, fwd) / (fwd - aft), bending(*others.T[:2]) @ others[:, 2]
    rows, targets = np.vstack([1e5 * sums, each]), np.r_[1e5 * np.array(wanted), -rest]
    best = lsq_linear(rows, targets, (0, most), "bvls", tol=1e-14).x
    ours, theirs = (np.sqrt(np.mean((each @ t + rest) ** 2)) for t in (tonnes, best))
    assert ours <= 1.1 * theirs + 1


def run(*words):
    command = [sys.executable, "-m", "keelwatch", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_example_dock_refuses_21500_t_and_writes_a_plan_for_8000(tmp_path):
    heavy = "weight_t = 21500, kg_m = 2.5, length_m = 170, breadth_m = 30, draft_m = 5.48"
    text = (EXAMPLES / "floating-dock.toml").read_text()
    path = ships.write(tmp_path, text.replace("[dock]\n", f"[dock]\nship = {{ {heavy} }}\n"))
    checked = run("check", path)
    assert checked.returncode == 2
    assert "too heavy: it weighs 21,500 t, and the dock lifts 19,193 t" in checked.stderr
    refused = run("lift-plan", path, "--strict", "--report", tmp_path / "refused.pdf")
    assert refused.returncode == 1 and "Do not pump" in refused.stdout
    ship = ("--weight", 8000, "--kg", 8, "--length", 140, "--breadth", 22, "--draft", 4.2)
    files = "--report", tmp_path / "plan.pdf", "--plot", tmp_path / "plan.png"
    planned = run("lift-plan", path, *ship, *files, "--strict")
    assert planned.returncode == 0 and "5CS" in planned.stdout
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("tcg", [-1e-5, -1e-7, 0, 1e-7])
def test_a_dock_that_is_all_but_upright_does_not_capsize(dock, tcg):
    assert dock().stability(draft_fwd_m=9, draft_aft_m=9, tcg_m=tcg).list_deg == 0


def test_a_ship_that_is_far_too_light_for_its_size_is_doubted(dock):
    assert "block coefficient of 0.07" in dock(weight_t=0.07 * W).lift_plan().verdict.doubted[0]
    assert not dock(weight_t=0.4 * W, kg_m=3, km_m=6).lift_plan().verdict.doubted


def test_the_least_gm_is_not_put_at_a_stage_whose_row_shows_another(dock):
    hull = {"weight_t": 2500, "length_m": 70, "breadth_m": 14, "draft_m": 3.4}
    summary = dock(**hull, waterplane_coefficient=0.8).lift_plan().to_dict()
    assert dict(figures_of(summary))["Least GM"].endswith("just below 7.40 m draft")
