"""Every command, origin and alert in an officer's words."""

import gzip
import json
import re
from typing import get_args

import pytest

from keelwatch.config.commands import Command, Confirm
from keelwatch.config.loading.items import Item
from keelwatch.config.passage.settings import LegData
from keelwatch.config.schema import DockedShipData, Loading
from keelwatch.daemon.log.command_words import entry_of
from keelwatch.daemon.log.field_words import FIELDS
from keelwatch.daemon.log.in_force import InForce
from keelwatch.daemon.log.names import alert_name, origin_words, refusal_words
from keelwatch.ship.passage.build import build_plan, read_passage
from rig import loaded
from rig.bench import Bench
from rig.cli import answer
from rig.loaded import cargo, tank
from rig.needs import ROOT
from rig.passages import passage_file

NOT_WORDS = re.compile(r'[_{}\[\]"]|None|True|False|cannot be read')
TUG = {"name": "Tug", "weight_t": 500, "kg_m": 4, "length_m": 30, "breadth_m": 9, "draft_m": 3}
DRAFTS = {"draft_fwd_m": 6, "draft_aft_m": 6}

# With nothing known of what was there before.
ALONE = [
    ("acknowledge", {"key": "clearance_low"}, "Acknowledged Clearance low"),
    (
        "transfer",
        {"key": "sensor_lost", "instance": "depth"},
        "Took over Sensor lost (echo sounder)",
    ),
    ("silence", {}, "Silenced all alerts"),
    ("loading", {"kg_m": 7.5, "at_marks": False}, "Loading condition: KG 7.50 m"),
    ("condition", {"name": "Laden", "items": [cargo()]}, "Loading condition “Laden”: 1 item"),
    ("condition", {}, "Loading condition: the items are in use"),
    ("items", {"items": [tank("FO", percent=25)]}, "Tank FO: 25 %"),
    ("items", {"items": [{"kind": "ice"}]}, "Ice: added"),
    ("pumping", {}, "Pumping for 6 h: any tank but the voids"),
    ("pumping", {"hours": 0}, "Pumping ended"),
    ("work", {"kind": "lifting", "load_t": 4}, "Working mode: lifting, load 4 t"),
    ("work", {"end": True}, "Working mode ended"),
    ("waterway", {"name": "cut", "width_m": 60}, "Waterway: cut, width 60 m"),
    (
        "sea_state",
        {"height_m": 2, "period_s": 8, "from_deg": 40, "relative": True},
        "Sea state: height 2.0 m, period 8 s, direction 40° off the bow",
    ),
    ("sea_state", {"height_m": 0}, "Sea state removed"),
    (
        "sea_state",
        {"height_m": 0, "swells": [{"height_m": 3, "period_s": 14, "from_deg": 200}]},
        "Sea state: swell 3.0 m, 14 s, 200°; from true north",
    ),
    (
        "sea_state",
        {"height_m": 0, "forecast": {"name": "a.grb", "issued": 0, "ends": 0, "utc": 0}},
        "Sea state from the forecast “a.grb”: calm",
    ),
    ("forecast", {"name": "a.grb"}, "Forecast “a.grb” chosen"),
    ("tank", {"in_use": True, "level_m": 2}, "Anti-roll tank: in use, level 2.00 m"),
    ("calibrate_roll", {"coefficient": 0.4}, "Calibration of the roll period: coefficient 0.400"),
    ("roll_test", {}, "Roll test: started"),
    ("roll_test", {"period_s": 9.2}, "Roll test: 9.2 s by stopwatch"),
    ("calibrate_turn", {}, "Calibration of heel in turns: worked out from the ship's motion"),
    ("confirm", {"subject": "roll_tank"}, "Confirmed the anti-roll tank"),
    (
        "device",
        {"device": "VW", "input": "aft", "quantity": "speed_water_kn", "use": "aside"},
        "Device VW on aft (speed through water): set aside",
    ),
    (
        "incline",
        {"step": "shift", "number": 2, "shift": {"weight_t": 4, "distance_m": -7.5}},
        "Inclining test, shift 2: 4 t moved 7.5 m to port",
    ),
    (
        "incline",
        {"step": "start", "floating": DRAFTS},
        "Inclining test, started: draft forward 6.00 m, draft aft 6.00 m",
    ),
    (
        "draft_survey",
        {
            "step": "first",
            "survey": {"fwd_m": [4, 4.02], "mid_m": [5, 5.04], "aft_m": [6, 6.02]}
            | {"density_t_m3": 1.018, "deductions": [{"name": "fuel", "mass_t": 1200}]},
        },
        "Draft survey, first: forward 4 / 4.02 m, midship 5 / 5.04 m, aft 6 / 6.02 m, "
        "water density 1.018 t/m³, 1,200.0 t deducted",
    ),
    ("draft_survey", {"step": "clear"}, "Draft survey: cleared"),
    ("reset_peaks", {}, "Reset the peaks of roll"),
    ("dock", {}, "Docked ship: none"),
    ("lift_plan", {"basis": 1, "verdict": {"headline": "It is met."}}, "Lift plan: It is met."),
    (
        "dock",
        {"ship": TUG},
        "Docked ship “Tug”: weight 500 t, KG 4.00 m, length 30.0 m, breadth 9.0 m, draft 3.00 m",
    ),
    ("passage", {"end": True}, "Passage plan ended"),
    (
        "passage",
        {"name": "in.toml", "tide": {"height_m": 1}},
        "Passage plan loaded from in.toml: tide 1.00 m",
    ),
    ("leg", {"number": 1, "to": 6, "survey": "b"}, "Legs 1 to 6: survey B"),
]


def say(before, command, **fields):
    return entry_of(0.0, "", json.dumps({"command": command, **fields}), before).words


def in_force(bench):
    return InForce(bench.watch.ship, bench.watch.mark())


@pytest.mark.parametrize(("kind", "fields", "words"), ALONE)
def test_a_command_by_itself(kind, fields, words):
    assert say(InForce(), kind, **fields) == words


def test_every_kind_of_command_has_an_example_and_every_field_a_name():
    models = get_args(get_args(Command)[0])
    kinds = {kind for m in models for kind in get_args(m.model_fields["command"].annotation)}
    assert kinds == {kind for kind, *_ in ALONE}
    fields = {key for m in (Item, LegData, Loading, DockedShipData) for key in m.model_fields}
    assert fields - FIELDS.keys() == {"kind", "id"}


def test_every_subject_and_every_alert_reads_as_words(bulk_carrier):
    subjects = get_args(Confirm.model_fields["subject"].annotation)
    said = [say(InForce(), "confirm", subject=subject) for subject in subjects]
    said += [alert_name(a.kind.key, a.instance) for a in Bench(bulk_carrier).watch.board.alerts]
    assert [words for words in said if NOT_WORDS.search(words)] == []


def test_a_change_is_told_against_the_ship_file_and_then_the_last_entry(box):
    before = in_force(Bench(box))
    assert say(before, "loading", kg_m=7.5, **DRAFTS) == "Loading condition: KG 7.00 to 7.50 m"
    assert say(before, "loading", kg_m=7.504) == (
        "Loading condition: KG 7.500 to 7.504 m, draft forward removed, draft aft removed"
    )
    assert say(before, "loading", kg_m=7.504) == "Loading condition: KG 7.504 m, as before"
    say(before, "waterway", name="cut", width_m=60, charted_depth_m=9, tide_m=1)
    assert say(before, "waterway", name="cut", width_m=60, charted_depth_m=9, tide_m=0.5) == (
        "Waterway cut: tide 1.00 to 0.50 m"
    )
    assert say(before, "waterway", name="open water") == "Waterway: cut to open water"
    say(before, "dock", ship=TUG)
    assert say(before, "dock", ship=TUG | {"kg_m": 4.5}) == "Docked ship “Tug”: KG 4.00 to 4.50 m"
    assert say(before, "dock") == "Docked ship: Tug removed"


def test_an_entry_that_was_lost_is_not_given_as_the_one_before(box):
    bench = Bench(box).command("loading", kg_m=7.5)
    bench.watch.entries.losses.note("loading", "the log was damaged")
    assert say(in_force(bench.run(1)), "loading", kg_m=8) == "Loading condition: KG 8.00 m"


def test_items_are_told_by_what_changed(tmp_path):
    bench = Bench(loaded.ship(tmp_path, items=[cargo(), tank("C1", percent=100)]))
    assert say(in_force(bench), "items", items=[tank("c1", percent=40)]) == "Tank C1: 100 to 40 %"
    before = in_force(bench.command("items", items=[tank("FO", sounding_m=2)]))
    items = [cargo(vcg_m=8.5), tank("FO", sounding_m=2), tank("WP", mass_t=20)]
    assert say(before, "condition", items=items, water_density_t_m3=1) == (
        "Loading condition “items”: water density 1.025 to 1.000 t/m³; "
        "weight Cargo VCG 8.00 to 8.50 m; tank WP added, 20 t; tank C1 removed"
    )
    assert say(before, "items", items=[cargo(0)]) == "Weight Cargo: removed"
    assert say(before, "loading", kg_m=7) == "Loading condition: KG 7.00 m; this replaces the items"
    assert say(before, "condition") == "Loading condition “items”: the items replace the typed KG"


@pytest.mark.parametrize("kind", ["condition", "items"])
def test_five_hundred_items_stay_short(kind, tmp_path):
    before = in_force(Bench(loaded.ship(tmp_path, items=[cargo()])))
    for mass in (1, 2):
        words = say(before, kind, items=[cargo(mass, name=f"Box {n}") for n in range(500)])
        assert len(words) < 260 and re.search(r"Box 0.*and 49\d more$", words)


def test_a_plan_and_its_legs(box, tmp_path):
    def plan(**how):
        path = passage_file(tmp_path, [(1, {"depth_m": 10 + n}) for n in range(300)], **how)
        return json.loads(build_plan(read_passage(path, {}, []), path, box.file.ship, []).text())

    before = in_force(Bench(box))
    assert say(before, "passage", plan=plan(tide="")) == (
        "Passage plan “route” loaded: 300 legs, 300.0 nm, departure 2026-01-01 00:00 UTC"
    )
    tided = plan(tide="height_m = 1.5")
    assert say(before, "passage", plan=tided) == "Passage plan “route”: tide 1.50 m"
    before = in_force(Bench(box).command("passage", plan=tided))
    form = dict.fromkeys(LegData.model_fields) | {"speed_kn": 8}
    assert say(before, "leg", number=2, **form | {"depth_m": 9}) == "Leg 2: depth 11.0 to 9.0 m"
    assert say(before, "leg", number=1, to=6, depth_m=9, speed_kn=6) == (
        "Legs 1 to 6: depth 9.0 m, speed 8.0 to 6.0 kn"
    )
    assert say(before, "passage", weather_m=-0.3) == (
        "Passage plan “route”: weather correction 0.00 to -0.30 m"
    )
    assert say(before, "passage", end=True) == "Passage plan “route” ended"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"command": "loading", "kg_ft": 23}', "Loading condition: an entry that cannot be read"),
        *(
            (text, "An entry that cannot be read")
            for text in ('{"command": "scuttle"}', '{"command": []}', "{oops", "[]", "7", None)
        ),
    ],
)
def test_a_command_that_no_longer_parses(text, words):
    assert entry_of(0.0, "", text, InForce()).words == words


@pytest.mark.parametrize(
    ("release", "words"),
    [
        (
            "d2db60b",
            [
                "Loading condition: KG 7.00 to 7.20 m, draft forward 6.00 to 6.05 m, "
                "draft aft 6.00 to 6.05 m",
                "Sea state: height 1.0 m, period 5 s, direction 10° from true north",
            ],
        ),
        ("59b31e6", ["Tank FO: 50 %", "Device S2: set aside"]),
    ],
)
def test_the_entries_of_released_logs(release, words, tmp_path):
    packed = ROOT / "tests" / "released" / release / "voyage.db.gz"
    (log := tmp_path / "voyage.db").write_bytes(gzip.decompress(packed.read_bytes()))
    said = [entry["words"] for entry in answer("report", log)["entries"]]
    assert said[-3:] == [*words, "Acknowledged Clearance low"]
    assert not NOT_WORDS.search(" ".join(said))


@pytest.mark.parametrize(
    ("origin", "words"),
    [
        *((f"display {host}", "the screen on the bridge PC") for host in ("127.0.0.1", "::1")),
        ("display ::ffff:10.0.0.5", "the screen at 10.0.0.5"),
        ("display None", "a screen"),
        ("mqtt", "MQTT"),
        ("ACN", "the central alert system"),
    ],
)
def test_origins(origin, words):
    assert origin_words(origin) == words


@pytest.mark.parametrize(
    ("reason", "words"),
    [
        ("kg_m: 700 is not allowed.", "KG: 700 is not allowed."),
        ("items[2] (tank FO), mass_t: it is too much.", "Item 2 (tank FO), mass: it is too much."),
        ("kg: unknown key. Did you mean kg_m?", "It has a field that Keelwatch does not know."),
        ("/var/lib/kw/way_in.toml: it is 3 t/m³.", "Way_in.toml: it is 3 t/m³."),
    ],
)
def test_refusals(reason, words):
    assert refusal_words(reason) == words
