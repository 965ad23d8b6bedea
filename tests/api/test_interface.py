"""The Python interface gives what the commands give, and refuses what they refuse."""

import dataclasses
import json
import pickle
import re
from datetime import datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import keelwatch
from keelwatch.config.bundled import EXAMPLES
from rig import ashore, loaded, ships
from rig.cli import answer, refusal
from rig.live import query
from rig.needs import ROOT

CANAL = EXAMPLES / "passages/canal.toml"


@pytest.fixture(scope="module")
def ship():
    return keelwatch.Ship.load("bulk-carrier")


@pytest.fixture(scope="module")
def voyage(tmp_path_factory):
    return ashore.sailed(tmp_path_factory.mktemp("voyage"))


def assert_same(result, *command):
    """As text, so that 11 does not pass for 11.0, nor a tuple for a list."""
    printed = answer(*command)
    assert result.to_dict() == printed
    assert json.dumps(result.to_dict()) == json.dumps(printed)


@pytest.mark.parametrize(
    ("words", "arguments"),
    [
        ("stability --kg 11", {"kg_m": 11}),
        (
            "stability --draft-fwd 10 --draft-aft 11 --tcg 1 --free-surface 900 --density 1",
            {"draft_fwd_m": 10, "draft_aft_m": np.int64(11), "tcg_m": 1}
            | {"free_surface_tm": 900, "density_t_m3": 1},
        ),
        ("squat --depth 17 --speed 8", {"depth_m": 17, "speed_kn": 8}),
        (
            "squat --depth 17 --speed 8 --width 130 --from-speed 2 --over 30 --table",
            {"depth_m": 17, "speed_kn": 8, "width_m": 130}
            | {"from_speed_kn": 2, "over_s": 30, "table": True},
        ),
        ("resistance --speed 12 --depth 20", {"speed_kn": 12, "depth_m": 20}),
        ("condition laden", {"items": "laden"}),
        (
            "condition laden --from ballast --flood 1 --harbour",
            {"items": "laden", "from_items": "ballast", "flood": "1", "harbour": True},
        ),
        (
            "draft-survey --fwd 9,9 --mid 9,9.1 --aft 9,9 --density 1 --deduct fuel=900",
            {"fwd_m": (9, 9), "mid_m": np.array([9, 9.1]), "aft_m": [9, 9], "density_t_m3": 1}
            | {"deduct_t": {"fuel": 900}},
        ),
        ("sounding DB1P --percent 40", {"tank": "DB1P", "percent": 40}),
        (
            "tables --displacements 60000 --heels 0,20",
            {"displacements_t": 60_000, "heels_deg": np.array([0, 20])},
        ),
        (f"plan {CANAL} --draft 14", {"passage": CANAL, "draft_m": 14}),
        ("roll --gm 2 --sweep", {"gm_m": 2, "sweep": True}),
        ("design-tank --mass 1", {"mass_percent": 1}),
    ],
)
def test_each_question_of_a_ship(ship, words, arguments):
    command, *options = words.split()
    result = getattr(ship, command.replace("-", "_"))(**arguments)
    assert_same(result, command, "bulk-carrier", *options)
    assert type(result).__name__ in keelwatch.__all__
    assert result.arguments.keys() >= arguments.keys()
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_other_questions(voyage, tmp_path):
    assert_same(keelwatch.check("bulk-carrier"), "check", "bulk-carrier")
    assert_same(keelwatch.replay(voyage), "replay", voyage)
    assert_same(keelwatch.voyage_report(voyage), "report", voyage)
    tide = ships.write(
        tmp_path, "time,height_m\n2026-01-15 07:30,1\n2026-01-15 08:30,1.2\n", "t.csv"
    )
    in_oslo = datetime(2026, 1, 15, 9, tzinfo=timezone(timedelta(hours=1)))
    result = keelwatch.tide(tide, zone="UTC", at=in_oslo)
    assert result.height_m == [approx(1.1)]
    assert_same(result, "tide", tide, "--zone", "UTC", "--at", "2026-01-15T08:00Z")
    folder, sql = ashore.sent(voyage)[0].parent, "SELECT count(*) AS n FROM alerts"
    assert_same(keelwatch.fleet_query(folder, sql), "fleet", folder, "--sql", sql)
    assert_same(
        keelwatch.fleet_report(folder, at=ashore.SOON_AFTER[1]), "fleet", folder, *ashore.SOON_AFTER
    )


def test_a_result_is_frozen_and_can_be_asked_again(tmp_path):
    box = keelwatch.Ship.load(ships.box_file(tmp_path))
    result = box.stability(kg_m=7.5)
    assert result.gm_m == approx(ships.BOX_KM - 7.5, abs=0.003) == result.criteria["gm"].value
    assert box.stability(**result.arguments) == result != box.stability(kg_m=7.6)
    for value, name in ((result, "gm_m"), (box, "_files"), (box._files.ship, "tables")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, name, None)
    result.to_dict()["gz_m"].clear()
    assert result.gz_m


def test_a_ship_stays_as_it_was_loaded(tmp_path):
    box = keelwatch.Ship.load(loaded.ship_file(tmp_path, items=[loaded.cargo()]))
    for name in ("ship.toml", "items.csv", "limits.csv"):
        (tmp_path / name).unlink()
    assert box.condition().displacement_t == 4100 + 7380


def test_items_can_be_given_as_dictionaries(tmp_path):
    box = keelwatch.Ship.load(loaded.ship_file(tmp_path))
    result = box.condition([loaded.cargo(), loaded.tank("C1", percent=50)])
    assert result.displacement_t == 4100 + 7380 + 205
    assert result.free_surface_moment_tm == approx(loaded.SLACK_BOTTOM, abs=0.1)
    with pytest.raises(keelwatch.InputError, match=r"items\[1\].*prcent"):
        box.condition([loaded.cargo(), loaded.tank("C1", prcent=50)])


def test_a_file_that_pandas_has_read_gives_the_same_condition(ship, tmp_path):
    text = "kind,id,mass_t,stowage_m3_t,density_t_m3,note\nhold,4,5000,0.8,,ore\nwater,,,,1.0,\n"
    path = ships.write(tmp_path, text, "c.csv")
    frame, right = pd.read_csv(path), ship.condition(path)
    for rows in (frame, frame.to_dict("records"), (row for _, row in frame.iterrows())):
        found = ship.condition(rows)
        assert (found.draft_m, found.gm_m, found.water_density_t_m3) == (
            right.draft_m,
            right.gm_m,
            1,
        )


def test_a_frame_loses_no_column_to_its_index_or_to_a_twin(ship):
    steel = loaded.cargo(40_000, 9, lcg_m=118, x_aft_m=36, x_fwd_m=200)
    firm = ship.condition([steel])
    frame = pd.DataFrame([steel | {"free_surface_moment_tm": 3e5}, {}])
    for rows in (frame, frame.set_index(["kind", "free_surface_moment_tm"])):
        lost = firm.gm_m - ship.condition(rows).gm_m
        assert lost == approx(3e5 / firm.displacement_t, abs=1e-3)
    with pytest.raises(keelwatch.InputError, match="`items`: it has two columns named 'vcg_m'"):
        ship.condition(pd.concat([frame.vcg_m, frame], axis=1))


def test_water_that_is_aboard_is_not_taken_for_the_sea(ship):
    with pytest.raises(keelwatch.InputError, match=r"mass_t would be left out.* the kind tank"):
        ship.condition([{"kind": "water", "density_t_m3": 1.0, "mass_t": 5000}])


def test_a_doubt_about_the_start_is_a_doubt_about_the_change(ship, tmp_path):
    steel = loaded.cargo(40_000, 9, lcg_m=118, x_aft_m=36, x_fwd_m=200)
    assert ship.condition([steel], from_items=[steel]).passes_strict
    pd.DataFrame([steel | {"colour": 3}]).to_csv(start := tmp_path / "start.csv", index=False)
    result = ship.condition([steel], from_items=start)
    assert result.reasons == ["at the start, the column 'colour' of start.csv is not read"]
    assert not result.passes_strict


def test_a_numpy_time_is_no_departure_since_it_has_no_zone(ship):
    with pytest.raises(keelwatch.InputError, match="zone"):
        ship.plan(
            ROOT / "config/examples/passages/canal.toml", departure=np.datetime64("2026-07-15")
        )


def test_a_ship_that_sinks_or_fails_part_way_does_not_pass_strictly(ship):
    assert ship.condition("laden").passes_strict
    top_heavy = [loaded.cargo(50_000, 20, lcg_m=118, x_aft_m=36, x_fwd_m=200)]
    for how in ({"flood": "x=0:200"}, {"from_items": top_heavy}):
        result = ship.condition("laden", **how)
        assert result.passed is False and not result.passes_strict
        assert all(criterion.passed for criterion in result.criteria.values())
    assert ship.condition("laden", from_items=[]).part_way.stages


@pytest.mark.parametrize("kg", [float("nan"), -1, 1e9, "11", True, [11], np.timedelta64(2, "m")])
def test_a_bad_figure_is_refused_by_its_own_name(ship, kg):
    with pytest.raises(keelwatch.InputError, match=r"`kg_m`: .* Give a number from 0 to 200"):
        ship.stability(kg_m=kg)


def test_a_refusal_names_arguments_to_a_program_and_options_to_a_person(ship):
    with pytest.raises(keelwatch.InputError, match="Give both `draft_fwd_m` and `draft_aft_m`"):
        ship.stability(draft_fwd_m=10)
    words = refusal("stability", "bulk-carrier", "--draft-fwd", "10")
    assert "Give both --draft-fwd and --draft-aft" in words
    with pytest.raises(keelwatch.InputError, match="`speed_kn`: None cannot be used"):
        ship.squat(depth_m=17, speed_kn=None)
    with pytest.raises(keelwatch.InputError, match="no such file"):
        keelwatch.Ship.load("no-such-ship")


def test_what_was_mended_in_a_file_is_told_once_as_a_warning(tmp_path):
    path = loaded.ship_file(tmp_path)
    ships.write(tmp_path, "x_aft_m,x_fwd_m,mass_t,colour\n0,100,4100,red\n", "light.csv")
    with pytest.warns(keelwatch.InputWarning, match="colour") as told:
        box = keelwatch.Ship.load(path)
        box.condition([loaded.cargo()])
    assert [(str(each.message), each.filename) for each in told] == [(box.notes[0], __file__)]


@pytest.mark.filterwarnings("ignore::keelwatch.InputWarning")
def test_a_replay_of_nothing_that_is_understood_is_no_quiet_voyage(tmp_path):
    log = ships.write(tmp_path, "2026-01-01T00:00:00Z $XXABC,1*00\n", "a.log")
    with pytest.raises(keelwatch.InputError, match="nothing in it was understood"):
        keelwatch.replay(log, ship="bulk-carrier")


def test_a_voyage_log_as_columns(voyage):
    log = keelwatch.read_log(voyage)
    states, alerts = pd.DataFrame(log.states), pd.DataFrame(log.alerts)
    stored = query(voyage, "SELECT time, gm_m, clearance FROM states")
    assert len(states) == len(stored) > 2000 and not log.damage
    assert states.time.iloc[-1] == pd.Timestamp(stored[-1][0].rstrip("Z"))
    assert states.gm_m.tolist() == approx(
        [np.nan if r[1] is None else r[1] for r in stored], nan_ok=True
    )
    assert states.clearance.tolist() == [row[2] for row in stored]
    assert (
        alerts.key.tolist()
        == [key for (key,) in query(voyage, "SELECT key FROM alert_history")]
        != []
    )
    minute = keelwatch.read_log(voyage, since="2026-01-01T00:10", until="2026-01-01T00:10:59")
    assert len(minute.states["time"]) == 60
    assert len(keelwatch.read_log(voyage, since=log.states["time"][-10]).states["time"]) == 10
    with pytest.warns(keelwatch.InputWarning, match="nothing was logged"):
        assert pd.DataFrame(keelwatch.read_log(voyage, since="2030-01-01").states).empty


def test_the_manual_names_all_that_is_public():
    page = (ROOT / "docs/python.md").read_text()
    methods = [name for name in dir(keelwatch.Ship) if name[0] != "_"]
    assert [n for n in (*keelwatch.__all__, *methods) if not re.search(rf"\b{n}\b", page)] == []
    assert all(getattr(keelwatch, name) for name in keelwatch.__all__)
