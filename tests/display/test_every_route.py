"""No route fails, or shows a key or a path, in any state of the watch."""

import asyncio
import json
from base64 import b64encode
from math import inf
from typing import get_args

import pytest

from keelwatch.cli import run
from keelwatch.cli.service import viewer
from keelwatch.config.errors import InputError
from keelwatch.daemon.log.reader import open_voyage
from keelwatch.display.edits.editor import FORMS
from keelwatch.display.player import Player
from keelwatch.ship.files import load_ship
from keelwatch.ship.passage.build import build_plan, read_passage
from keelwatch.sim.scenario import BUNDLED, Sensor, load_scenario
from rig import loaded, ships
from rig.bench import sentences
from rig.boats import boat_file
from rig.passages import MILE, fix, passage_file, waters
from rig.served import ANY_PORT, bridge_of, client_of
from rig.sweeps import longer, sweep

ITEMS = [loaded.cargo()]
ENTRIES = [
    {"command": "loading", "kg_m": 7.5},
    {"command": "leg", "number": 1, "depth_m": 5, "width_m": 34, "lock": True},
    {"command": "condition", "name": "Trial", "items": ITEMS},
    {"command": "items", "items": [loaded.tank("C1", percent=50)]},
    {"command": "waterway", "name": "Cut", "width_m": 60, "charted_depth_m": 9},
    {"command": "sea_state", "height_m": 4, "period_s": 9, "from_deg": 90},
    {"command": "tank", "in_use": True},
    {"command": "pumping", "hours": 1},
    {"command": "calibrate_roll"},
    {"command": "calibrate_turn"},
    {"command": "roll_test", "period_s": 14},
    {"command": "roll_test"},
    {"command": "dock"},
    {"command": "confirm", "subject": "loading"},
    {"command": "passage", "weather_m": -0.3},
    {"command": "passage", "end": True},
]
SIX_MARKS = {
    f"{at}_{side}_m": "6" for at in ("fwd", "mid", "aft") for side in ("port", "starboard")
}
TYPED = {
    "loading": {"kg_m": "7.5", "free_surface_moment_tm": "0"},
    "waterway": {"width_m": "60", "charted_depth_m": "9"},
    "sea_state": {"height_m": "4", "period_s": "9", "from_deg": "90"},
    "tank": {"in_use": True},
    "pumping": {"hours": "1"},
    "calibrate_roll": {"measure": True},
    "calibrate_turn": {"measure": True},
    "roll_load": {"loaded": "empty, or in ballast"},
    "roll_stopwatch": {"rolls": "5", "time_s": "60"},
    "roll_test_calibrate": {"trusted": True},
    "dock": {"weight_t": "900"},
    "incline_start": {"draft_fwd_m": "6", "draft_aft_m": "6"},
    "incline_drafts": {"draft_fwd_m": "6", "draft_aft_m": "6"},
    "incline_shift": {"weight_t": "40", "distance_m": "9", "side": "port"},
    "incline_reading": {"number": "0", "heel_deg": "0.2"},
    "survey_first": SIX_MARKS | {"density_t_m3": "1.02"},
    "survey_second": SIX_MARKS | {"density_t_m3": "1.02", "fuel_t": "90"},
    "condition": {"name": "Trial", "water_density_t_m3": "1.01"},
    "ballast": {"trim_m": "0,3"},
    "passage_load": {"name": "passage"},
    "passage_end": {},
    "passage_speeds": {"arrive_by": "2026-01-01 06:00", "min_speed_kn": "5"},
    "work": {"kind": "hauling", "load_t": "3"},
    "tide": {"weather_m": "-0.3"},
    "passage": {"weather_m": "-0.3"},
    "leg": {"number": "1", "depth_m": "5", "width_m": "34", "lock": True},
}
EDITS = {
    form: {"form": form, "changes": [{"field": k, "value": v} for k, v in TYPED[form].items()]}
    for form in FORMS
}
# They are sent in every state, so none may change the watch.
SAMPLES = {
    "POST /api/commands": [{"command": "reset_peaks"}],
    "POST /api/edit": [*EDITS.values()],
    "POST /api/conditions": [EDITS["condition"] | {"replace": True}],
    # It is the same search each time, so each server starts only one process.
    "POST /api/ballast": [EDITS["ballast"]],
    "POST /api/token": [{}],
    "POST /api/passages": [{"name": "sent.csv", "base64": b64encode(b"lat,lon\n").decode()}],
    "POST /api/forecasts": [{"name": "sent.grb", "base64": b64encode(b"GRIB").decode()}],
    "GET /api/trends": ["", "?span_s=86400"],
    "GET /page": ["/main.js"],
}

PARTICULARS = {"lpp_m": 100, "breadth_m": 20, "design_draft_m": 6}
NO_LOADING = ships.BOX.partition("[loading]")[0]
SHIPS = {
    "tanks and gauges": lambda folder: loaded.ship_file(folder, items=ITEMS),
    "no KG": lambda folder: ships.write(ships.box_file(folder).parent, NO_LOADING),
    "no tables": lambda folder: ships.plain_file(folder, block_coefficient=0.8, **PARTICULARS),
    "a dock": lambda folder: ships.write(folder, ships.DOCK),
    "tanks, and nothing in them": loaded.ship_file,
    "no hull": lambda folder: ships.plain_file(
        folder, "[loading]\nkg_m = 7", depth_m=12, block_coefficient=0.8, **PARTICULARS
    ),
    "a hull": ships.box_file,
    "only a breadth": boat_file,
}
LEGS = [(1, {"depth_m": 12}), (1, {"depth_m": 9, "speed_kn": 6}), (1, {})]


def scenario_named(name):
    return load_scenario(BUNDLED / f"{name}.toml")


def watched(ship, folder, story):
    """Tells the story to the live service, and then asks the viewer at the same moments."""

    async def live():
        async with bridge_of(ship, folder / "log.db", SAMPLES) as bridge:
            await story(bridge)
        return bridge

    async def viewed(moments):
        with open_voyage(folder / "log.db", steady=False) as voyage:
            player = Player(voyage, (-inf, inf))
            serving = viewer._serve(player, None, ANY_PORT, None)
            async with client_of([serving], SAMPLES, folder) as client:
                for moment in moments:
                    at = min(moment, player.duration)
                    seek = {"command": "replay", "playing": False, "position_s": at}
                    assert (await client.ask("/api/commands", seek))["ok"]
                    while (await client.ask("/api/state"))["replay"]["position_s"] != at:
                        await asyncio.sleep(0.001)
                    await client.ask_everything(f"the viewer, at {at:g} s")

    bridge = asyncio.run(live())
    moments = sorted({*bridge.asked_at})
    asyncio.run(viewed(longer(moments, [moments[0], moments[-1]])))
    return bridge


def load_passage(bridge, folder, **how):
    path, ship = passage_file(folder, LEGS, **how), bridge.service.watch.ship
    plan = build_plan(read_passage(path, {}, []), path, ship.file.ship, [])
    bridge.service.command({"command": "passage", "plan": json.loads(plan.text())}, "test")


async def steam(bridge, state, north, east=0.0, seconds=20, knots=8.0):
    """Northwards, to end so many miles from the route's start. With None, there is no position."""
    for left in range(seconds, 0, -1):
        flicker = 0.01 * (left % 3 - 1)
        lines = sentences(heel=flicker, speed=knots + flicker, ground=knots, depth=6 + flicker)
        if north is not None:
            lines.append(fix((north - knots * (left - 1) / 3600) * MILE, east * MILE))
        await bridge.second([(0.5, line) for line in lines], state, left == 1)


@pytest.mark.parametrize(
    "name", sweep(sorted((p.stem for p in BUNDLED.glob("*.toml")), key="canal-hard".__ne__))
)
def test_in_each_state_of_a_bundled_scenario(name, tmp_path):
    scenario = scenario_named(name)
    ship = load_ship(scenario.ship)
    bridge = watched(ship, tmp_path, lambda bridge: bridge.sail(ship, scenario))
    assert len(bridge.asked_at) > len(scenario.leg)


@pytest.mark.parametrize(
    ("name", "silent", "first_leg"),
    sweep(
        [
            (name, silent, first_leg)
            for name, sensors in (("voyage", get_args(Sensor)), ("dock-lift", ["draft"]))
            for silent in (list(sensors), *([each] for each in sensors if len(sensors) > 1))
            for first_leg in (2, 0)
        ]
    ),
    ids=str,
)
def test_with_sensors_lost_later_or_missing_from_the_start(name, silent, first_leg, tmp_path):
    scenario = scenario_named(name)
    legs = [
        leg.model_copy(update={"duration_s": seconds, "silent": silent * (at >= first_leg)})
        for at, (leg, seconds) in enumerate(
            zip(scenario.leg, longer((70, 120, 1000), (15, 45, 40)), strict=False)
        )
    ]
    ship, scenario = load_ship(scenario.ship), scenario.model_copy(update={"leg": legs})
    watched(ship, tmp_path, lambda bridge: bridge.sail(ship, scenario))


@pytest.mark.parametrize("kind", sweep(SHIPS, 4))
def test_for_each_kind_of_ship_and_after_each_entry(kind, tmp_path):
    async def story(bridge):
        await steam(bridge, "under way", 0.0, seconds=5)
        if ship.has_form and not ship.dock:
            load_passage(bridge, tmp_path)
        for entry in ENTRIES:
            obeyed = (await bridge.client.ask("/api/commands", entry))["ok"]
            lines = [*sentences(heel=1, speed=8, depth=6), loaded.gauges(C2=0.5)(0), fix(0.0)]
            asked = obeyed and (kind == "tanks and gauges" or longer(True, False))
            await bridge.second([(0.5, line) for line in lines], f"after {entry}", asked)

    ship = load_ship(SHIPS[kind](tmp_path))
    client = watched(ship, tmp_path, story).client
    if kind == "tanks and gauges":  # or a sample that is always refused would test nothing
        posts = {route for route in SAMPLES if route.startswith("POST")}
        assert posts - {"POST /api/forecasts"} <= client.obeyed  # that one needs [motions]


# Each has the tide, and then where the ship is: miles north and east of the route's start.
PASSAGES = {
    "from before the route to past its end": (
        "height_m = 0",
        [(-3, 0), (-0.02, 0), (0.03, 0), (1.5, 0), (2.99, 0), (3.3, 0)],
    ),
    "off the route, and with no position": ("height_m = 0", [(0.5, 0), (0.6, 1), (None, 0)]),
    "with no position from the start": ("height_m = 0", [(None, 0)]),
    "with no tide": (None, [(-3, 0), (0.5, 0)]),
    "with the tide run out": (
        waters((0, 1), (6, 3)).replace("2026-01-01", "2025-12-31"),
        [(-3, 0), (0.5, 0)],
    ),
}


@pytest.mark.parametrize("case", PASSAGES)
def test_with_a_passage_loaded(case, box, tmp_path):
    tide, places = PASSAGES[case]

    async def story(bridge):
        load_passage(bridge, tmp_path, tide=tide)
        await bridge.ask_everything("just loaded")
        for north, east in longer(places, places[:1]):
            await steam(bridge, f"{north} nm north, {east} east", north, east, longer(200, 20))
            assert (await bridge.client.ask("/api/passage"))["ok"]

    watched(box, tmp_path, story)


def test_with_no_watch(tmp_path, monkeypatch):
    monkeypatch.delenv("NOTIFY_SOCKET", raising=False)
    name = str(ships.write(tmp_path, "[ship]\nlpp_m = -1\n"))
    with pytest.raises(InputError) as fault:
        run._ready(name)

    async def ask():
        serving = run._run(name, str(fault.value), None, ANY_PORT)
        async with client_of([serving], SAMPLES, tmp_path) as client:
            await client.ask_everything("no watch")
            return await client.ask("/api/state")

    assert asyncio.run(ask())["error"].startswith("ship.toml")
