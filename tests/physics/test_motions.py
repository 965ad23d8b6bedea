"""Strip theory, against closed forms, towing tanks and other programs."""

from math import inf, pi, sqrt

import numpy as np
import pytest
from pytest import approx

import keelwatch
from keelwatch.physics.motions.dispersion import standing_numbers, wave_number
from keelwatch.physics.motions.responses import Floating
from keelwatch.physics.motions.rolling import Rolling
from keelwatch.physics.motions.sea import SWELL, SeaPart
from keelwatch.physics.motions.sections import HEAVE, flows_of
from keelwatch.physics.motions.strips import Strips
from keelwatch.physics.roll_motion import time_history
from keelwatch.ship.files import ShipFiles
from keelwatch.ship.motions.shape import strips_of
from keelwatch.ship.stored import as_stored, from_stored
from rig import seakeeping, ships
from rig.cli import answer, refusal
from rig.cli import keelwatch as run
from rig.seakeeping import rms
from rig.sweeps import long

pytestmark = pytest.mark.filterwarnings("ignore::keelwatch.InputWarning")

G = 9.81
SOURCES = pytest.mark.parametrize("source", ["hull", "particulars"])


@pytest.fixture(scope="module")
def carrier():
    return ShipFiles("bulk-carrier")


def one(value):
    return np.array([float(value)])


@pytest.mark.parametrize("depth", [0.5, 17, 4000])
def test_wave_numbers_solve_their_equations(depth):
    frequencies = np.geomspace(0.02, 6, 20)
    k, m = wave_number(frequencies, depth), standing_numbers(frequencies, depth, 5)
    assert G * k * np.tanh(k * depth) == approx(frequencies**2)
    assert approx(np.tile(frequencies**2, (5, 1)), rel=1e-5) == (-G * m * np.tan(m * depth)).T


def test_a_semicircle_heaves_as_ursell_found():
    angle = np.linspace(0, pi / 2, 21)[None]
    flows = flows_of(Strips(one(0), 1.0, np.sin(angle), -np.cos(angle)), one(sqrt(G)), 30.0)
    assert flows.added[0, 0, HEAVE, HEAVE] / (pi / 2) == approx(0.604 - 0.400j, abs=0.005)


@pytest.mark.parametrize("depth", [None, 30])
@pytest.mark.parametrize("off_bow", [0, 60, 90, -135])
def test_in_very_long_waves_a_box_follows_the_surface(tmp_path, off_bow, depth):
    found = keelwatch.Ship.load(ships.box_file(tmp_path)).motions(
        off_bow_deg=off_bow, periods_s=[140], depth_m=depth
    )
    angle = np.radians(off_bow)
    assert found.heave[0] == approx(1, abs=0.02)
    assert found.pitch[0] == approx(abs(np.cos(angle)), abs=0.02)
    assert found.roll[0] == approx(abs(np.sin(angle)), abs=0.04)


def test_roll_peaks_at_the_ships_own_period_and_high_waves_damp_it(tmp_path):
    box, natural = keelwatch.Ship.load(ships.box_file(tmp_path)), 16 / sqrt(ships.BOX_KM - 7)
    beam = {"off_bow_deg": 90, "periods_s": natural * np.array([0.9, 1, 1.1])}
    small, high = box.motions(**beam), box.motions(**beam, wave_height_m=4)
    assert small.roll_period_s == approx(natural, abs=0.01) and np.argmax(small.roll) == 1
    # At resonance φ (2ζ + 8 b φ/3π) is the same for any damping.
    slope = (2 * pi / natural) ** 2 / G * 2
    damping = 0.1 + 8 / (3 * pi) * 0.2 * high.roll[1] * slope
    assert high.roll[1] * damping == approx(small.roll[1] * 0.1, rel=0.002)


@SOURCES
def test_wigley(tmp_path, source):
    errors = seakeeping.wigley_errors(tmp_path, source)
    assert np.less([*map(rms, errors[0.2]), *map(rms, errors[0.3])], [0.12, 0.35, 0.22, 0.65]).all()


@pytest.mark.parametrize("source", ["hull", "particulars", "guessed"])
def test_dtmb_5512(tmp_path, source):
    errors = seakeeping.dtmb_errors(tmp_path, source)
    assert max(map(rms, errors.values())) < 0.10


@pytest.mark.parametrize(
    ("source", "most"), [("hull", 0.07), ("particulars", 0.15), ("guessed", 0.15)]
)
def test_s175_against_veres(tmp_path, source, most):
    assert abs(seakeeping.veres_errors(tmp_path, source)).max() < most


@long
def test_the_dtcs_ends_against_capytaine(tmp_path):
    assert rms(seakeeping.ends_errors(tmp_path)) < 0.12


def test_a_sea_has_its_height_and_comes_from_its_direction():
    part = SeaPart(4.0, 10.0, pi / 2)
    assert 4 * sqrt(part.energies(np.geomspace(0.2, 8, 300)).sum()) == approx(4, rel=0.005)
    angles = np.linspace(0, pi, 25)
    ahead, abeam, astern = part.shares(np.radians([90, 180, 270]), angles)
    assert (ahead.argmax(), abeam.argmax(), astern.argmax()) == (1, 12, 23)
    assert ahead @ np.cos(angles) == approx(8 / (3 * pi), rel=0.001)


@pytest.mark.parametrize(("height", "within"), [(2, 0.03), (14, 0.08)])
def test_roll_in_a_sea_is_that_of_the_equations_in_time(carrier, height, within):
    """With and without the tank, whose fluid reaches its ends in the higher sea."""
    ship, part = carrier.ship, SeaPart(height, 14, pi / 2, spreading=400)
    rolling, frequencies = ship.rolling(94_000, 2.8, 0.38), np.linspace(0.3, 0.9, 121)
    strips = strips_of(ship, carrier.hull, 14.0)
    found = Floating.of(strips, inf, 56).responses(one(0), one(pi / 2), frequencies)
    slopes = np.sqrt(2 * part.energies(frequencies)) * frequencies**2 / G
    slopes *= abs(found.lever / 2.8 + found.per_gm)[0, 0]
    phases = np.random.default_rng(1).uniform(0, 2 * pi, len(slopes))

    def slope(times):
        return np.cos(np.outer(times, frequencies) + phases) @ slopes

    for tank in (None, ship.tank()):
        angles = time_history(rolling, tank, lambda heel: 2.8 * heel, 6 * 2 * pi / 0.005, slope)[1]
        predicted = Rolling(ship.motions, rolling, 14.0, [part], one(0), one(0)).rms(tank)
        assert predicted.item() == approx(angles.std(), rel=within)


@pytest.mark.parametrize(("draft", "depth"), [(14.3, 18), (9, 30), (6, inf)])
def test_the_table_gives_what_the_hull_does_between_its_rows(carrier, draft, depth):
    ship, part, speed = carrier.ship, SeaPart(2, 13, 0.6, SWELL), 3.0
    frequencies, angles = np.geomspace(0.2, 1.6, 80), np.linspace(0, pi, 25)
    strips = strips_of(ship, carrier.hull, draft)
    found = Floating.of(strips, depth, ship.length / 4).responses(one(speed), angles, frequencies)
    bow = abs(found.heave - (ship.length - strips.lcb) * found.pitch)[0] ** 2
    direct = sqrt((part.shares(one(0), angles) @ bow @ part.energies(frequencies)).item())
    table, tabled = ship.motions, 0.0
    sea = np.outer(part.shares(one(0), table.angles), part.energies(table.frequencies))
    for share, lcb, near in table.around(draft, depth):
        by_speed = (abs(near.heave - (ship.length - lcb) * near.pitch) ** 2 * sea).sum(axis=(1, 2))
        tabled += share * np.interp(speed, table.speeds, by_speed)
    assert sqrt(tabled) == approx(direct, rel=0.08)


def test_the_log_keeps_the_table(carrier, tmp_path):
    kept = from_stored(*as_stored(carrier.ship), tmp_path).motions
    assert all(np.array_equal(vars(kept)[k], v) for k, v in vars(carrier.ship.motions).items())


def test_the_command_needs_only_the_particulars_and_the_loading(tmp_path):
    loading = "[loading]\ndraft_fwd_m = 9.5\ndraft_aft_m = 9.5\n"
    size = {"lpp_m": 175, "breadth_m": 25.4, "block_coefficient": 0.57}
    asked = "--speed", 15, "--off-bow", 45, "--periods", "12,8"
    ship = ships.plain_file(tmp_path, loading, **size)
    found = answer("motions", ship, *asked, "--plot", tmp_path / "plot.png")
    assert (found["period_s"], found["roll"]) == ([12, 8], [None, None])
    assert found["heave"][0] == approx(1.064, rel=0.1)
    assert "roll is not worked out: no KG" in run("motions", ship, *asked).out
    ship = ships.plain_file(tmp_path, f"{loading}kg_m = 9.55\n", **size)
    found = answer("motions", ship, *asked)
    assert min(found["roll"]) > 0 and "not been validated" in " ".join(found["notes"])


def test_what_the_theory_does_not_suit_is_doubted_or_refused(tmp_path):
    box = ships.box_file(tmp_path)
    paced = answer("motions", box, "--speed", 15.2, "--off-bow", 180, "--periods", 5)
    assert paced["quality"] == "doubtful" and "keeps pace" in paced["reasons"][0]
    assert "critical speed" in answer("motions", box, "--speed", 16, "--depth", 8)["reasons"][0]
    assert "--depth: there is too little water" in refusal("motions", box, "--depth", 6.1)
    assert "--draft" in refusal("motions", box, "--draft", 13)
    assert "only for ships" in refusal("motions", "floating-dock")
    assert "lcb_m" in refusal("motions", ships.plain_file(tmp_path, lpp_m=90, breadth_m=9, lcb_m=2))
    assert "service_speed_kn" in refusal("check", ships.box_file(tmp_path, "[motions]\n"))


@pytest.mark.parametrize(
    ("given", "options", "words"),
    [
        ({"type": "Catamaran ferry"}, "", "single hull"),
        ({"block_coefficient": 0.25}, "", "single hull"),
        ({}, "--depth 12 --speed 14", "critical speed"),
        ({}, "--draft 0.5", "too little"),
        ({"aft": 14}, "", "trim of 4.00 m is left out"),
        ({"kg": 16}, "", "no GM"),
    ],
)
def test_what_particulars_cannot_tell_is_doubted(tmp_path, given, options, words):
    size = {"lpp_m": 174, "breadth_m": 32, "depth_m": 19, "block_coefficient": 0.8} | given
    aft, kg = size.pop("aft", 10), size.pop("kg", 10)
    loading = f"[loading]\ndraft_fwd_m = 10\ndraft_aft_m = {aft}\nkg_m = {kg}\n"
    ship = ships.plain_file(tmp_path, loading, **size)
    (reason,) = answer("motions", ship, "--periods", 10, *options.split())["reasons"]
    assert words in reason
    assert "--draft" in refusal("motions", ship, "--draft", 30)
    assert "too little water" in refusal("motions", ship, "--depth", aft)
