import csv
from math import exp, isfinite, sqrt, tanh

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from keelwatch.physics.constants import KNOT
from keelwatch.physics.form import Form
from keelwatch.physics.holtrop import Details, Holtrop
from keelwatch.physics.resistance_law import bulk_carrier_law
from rig import ships
from rig.cli import answer
from rig.needs import data

PUBLISHED = {
    82_000: (74.2634, 0.170868),
    87_000: (83.2916, 0.166988),
    92_500: (84.2459, 0.168087),
    115_000: (106.2241, 0.161624),
}


def pairwise_coefficients(points):
    """a and b as the paper finds them: the means over each neighbouring pair of points."""
    speeds, resistances = np.array(sorted(points)).T
    b = np.diff(np.log(resistances)) / np.diff(speeds)
    return np.mean(resistances[:-1] / np.exp(b * speeds[:-1])), np.mean(b)


@pytest.mark.parametrize("deadweight", PUBLISHED)
def test_the_papers_coefficients_from_its_data(deadweight):
    rows = np.loadtxt(data("resistance/bulk_carriers.csv"), delimiter=",", skiprows=1)
    found = pairwise_coefficients([(v, r) for dwt, v, r in rows if dwt == deadweight])
    law = bulk_carrier_law(deadweight, 14)
    assert found == pytest.approx(PUBLISHED[deadweight], rel=3e-6)
    assert (round(found[0], 4), round(found[1], 6)) == (law.a, law.b)


def test_holtrops_worked_example():
    with data("resistance/holtrop_1982_example.csv").open() as file:
        published = {row["quantity"]: float(row["published"]) for row in csv.DictReader(file)}
    form = Form(205, 32, 10, 37_500 / (205 * 32 * 10), 0.98, 0.75)
    ship = Holtrop(form, Details(-0.75, 20, 4, 16, 50, 1.5, 10))
    friction, _, waves, *_ = ship.components(25 * KNOT)
    assert ship.total(25 * KNOT) / 1000 == pytest.approx(published["RT_kN"], rel=0.001)
    assert friction / ship.form_factor / 1000 == pytest.approx(published["RF_kN"], rel=0.001)
    assert waves / 1000 == pytest.approx(published["RW_kN"], rel=0.001)


@given(st.floats(2.5, 12), st.floats(1.5, 8), st.floats(0.2, 1), st.floats(-8, 8), st.floats(0, 25))
def test_holtrop_has_no_singularity(slender, beamy, block, lcb, speed):
    form = Form(150, 150 / slender, 150 / slender / beamy, block, 0.99, (1 + 2 * block) / 3)
    total = Holtrop(form, Details(lcb, 10, 3, 5)).total(speed)
    assert isfinite(total) and total >= 0


def test_the_method_is_named_and_the_value_never_jumps(bulk_carrier):
    hull = bulk_carrier.calm_water(14.45)
    forces, methods = zip(*(hull.resistance(v * KNOT) for v in np.arange(0, 21, 0.01)), strict=True)
    assert forces[0] == 0
    assert np.abs(np.diff(np.log(forces[300:]))).max() < 0.01
    assert np.diff(forces[:1900]).min() > 0  # beyond, Holtrop's humps and hollows set in
    assert (methods[300], methods[1400], methods[2050]) == (
        "Holtrop-Mennen",
        "Hawa-Haider",
        "Holtrop-Mennen, blended",
    )
    by_draft = [bulk_carrier.calm_water(d).resistance(7)[0] for d in np.arange(8, 14.5, 0.02)]
    assert np.abs(np.diff(by_draft)).max() < 3000
    assert bulk_carrier.calm_water(8).resistance(7)[1] == "Holtrop-Mennen"


def test_the_additions_and_fuel():
    def at(*options):
        return answer("resistance", "bulk-carrier", "--speed", 12, *options)

    calm, speed = 74.2634 * exp(0.170868 * 12), 12 * KNOT
    assert at()["effective_power_kW"] == pytest.approx(calm * speed, rel=1e-5)
    assert at()["fuel_t_per_day"] == pytest.approx(calm * speed / 0.68 * 172 * 24e-6, abs=0.01)
    wind = 0.5 * 1.225 * 620 * 0.7 * ((40 * KNOT) ** 2 - speed**2) / 1000
    assert at("--wind", 40)["wind_kN"] == pytest.approx(wind, abs=0.01)
    waves = 1025 * 9.81 * 4 * 32.26 * sqrt(32.26 / 32) / 16 / 1000
    assert at("--wave-height", 2)["waves_kN"] == pytest.approx(waves, abs=0.01)
    for angle in (90, 180):
        unknown = at("--wave-height", 2, "--wave-angle", angle)
        assert (unknown["waves_kN"], unknown["quality"]) == (None, "doubtful")
    loss = 0.1242 * (32.26 * 14.45 / 900 - 0.05) + 1 - sqrt(tanh(9.81 * 30 / speed**2))
    assert at("--depth", 30)["resistance_kN"] == pytest.approx(
        74.2634 * exp(0.170868 * 12 / (1 - loss)), rel=1e-3
    )
    assert answer("resistance", "bulk-carrier", "--speed", 0, "--wind", 40)["resistance_kN"] == 0


def test_a_ships_own_trials(tmp_path):
    trials = f"[resistance]\ntrials = {[[v, 20 * exp(0.2 * v)] for v in (8, 11, 14)]}"
    ship = ships.plain_file(
        tmp_path, trials, lpp_m=120, breadth_m=19, design_draft_m=7, block_coefficient=0.7
    )
    found = answer("resistance", ship, "--speed", 12.5)
    assert (found["method"], found["resistance_kN"]) == (
        "trial fit",
        pytest.approx(20 * exp(2.5), abs=0.001),
    )
