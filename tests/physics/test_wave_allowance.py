"""The wave allowance: against Rayleigh's closed form, a time series, and a panel method."""

from dataclasses import replace
from math import log, pi, sqrt

import numpy as np
import pytest

from keelwatch.physics.motions.allowance import Keel, wave_allowance
from keelwatch.physics.motions.dispersion import wave_number
from keelwatch.physics.motions.responses import Floating
from keelwatch.physics.motions.sea import SWELL, SeaPart
from keelwatch.physics.waterline import Waterline
from keelwatch.ship.files import load_ship
from keelwatch.ship.motions.keel import keel_of
from keelwatch.ship.motions.shape import strips_of
from rig import seakeeping
from rig.wave_legs import moving_box

HOUR = (3600.0,) * 9


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return load_ship(moving_box(tmp_path_factory.mktemp("box")))


def keel(box, trim=0.0, gm=None):
    return keel_of(box, Waterline(6, trim), gm and box.rolling(12_300, gm, 0.4), None)


def allowance(keel, height, period, direction=0.0, seconds=HOUR):
    return wave_allowance(keel, ((SeaPart(height, period, direction, SWELL),),), (0.0,), seconds)


def margin(frequencies, depth, length):
    """As the manual states it."""
    return 0.31 * np.minimum(2 * pi / wave_number(frequencies, depth) / (0.45 * length), 1) ** 2


@pytest.mark.parametrize("risk", [0.1, 0.01, 1e-4])
def test_in_very_long_waves_it_is_rayleighs_for_the_wave_itself(box, risk):
    """JONSWAP's zero-crossing period is its peak period over 1.286."""
    rayleigh = 2 / 4 * sqrt(2 * log(3600 / (30 / 1.286) / risk))
    found = allowance(replace(keel(box), risk=risk), 2, 30).at(0, 600)
    assert found == pytest.approx(1.31 * rayleigh, rel=0.04)


@pytest.mark.parametrize(("speed_node", "period", "risk"), [(0, 10, 0.1), (4, 12, 0.02)])
def test_a_time_series_passes_it_about_as_often_as_the_risk(box, speed_node, period, risk):
    """From responses that are solved anew, at the bow, with the margin: 4,000 legs."""
    depth, speed, part = 20.0, box.motions.speeds[-1] * speed_node / 8, SeaPart(1, period, 0, SWELL)
    afloat = Floating.of(strips_of(box, None, 6), depth, 25.0)
    frequencies, angles = np.linspace(0.2, 2, 300), np.linspace(0, pi / 2, 7)
    found = afloat.responses(np.array([speed]), angles, frequencies)
    bow = abs(found.heave[0] - (100 - afloat.flows.strips.lcb) * found.pitch[0])
    spread = np.cos(angles) ** 8 * np.r_[0.5, np.ones(6)]
    variances = np.outer(spread / spread.sum(), part.energies(frequencies))
    variances *= (bow + margin(frequencies, depth, 100)) ** 2
    met = frequencies + wave_number(frequencies, depth) * speed * np.cos(angles)[:, None]
    seconds, samples, random = 1024, 4096, np.random.default_rng(1)
    lines = np.bincount((met.ravel() * seconds / 2 / pi).round().astype(int), variances.ravel())
    lines = np.convolve(lines, np.ones(3) / 3, "same")
    waves = np.sqrt(lines) * (random.normal(size=(4000, len(lines), 2)) @ [1, 1j])
    lowest = np.fft.irfft(waves * samples / 2, samples).max(axis=1)

    at_bow = Keel(box.motions, 100, 6, ((100, 0, 0),), None, None, risk)
    ours = allowance(at_bow, 1, period, seconds=(seconds,) * 9).at(speed, depth)
    assert ours == pytest.approx(np.quantile(lowest, 1 - risk), rel=0.03)
    assert 0.5 * risk < (lowest > ours).mean() < 1.75 * risk


def test_the_margin_covers_every_case_of_the_panel_method(tmp_path):
    errors = np.reshape(seakeeping.ends_errors(tmp_path), (-1, 2))
    rows = seakeeping._rows("dtc_capytaine_rao")
    depths = list(dict.fromkeys(row["depth_m"] for row in rows))
    rows.sort(key=lambda row: depths.index(row["depth_m"]))
    margins = [
        margin(np.array(2 * pi / float(r["period_s"])), float(r["depth_m"]), 355) for r in rows
    ]
    assert (errors.min(axis=1) + margins).min() >= 0


def test_a_point_that_is_higher_needs_so_much_less(box):
    deepest, higher = (replace(keel(box), points=((100, 0, above),)) for above in (0, 0.7))
    assert allowance(higher, 2, 10).at(3, 30) == pytest.approx(
        allowance(deepest, 2, 10).at(3, 30) - 0.7, abs=0.002
    )
    assert {(x, round(above, 6)) for x, _, above in keel(box, trim=2).points} == {(0, 0), (100, 2)}


def test_roll_counts_in_a_beam_sea_at_the_roll_period(box):
    period = 2 * 0.4 * 20 / sqrt(1.5)
    without, rolling = (allowance(keel(box, gm=gm), 1, period, pi / 2) for gm in (None, 1.5))
    assert rolling.at(0, 30) > 1.5 * without.at(0, 30)


def test_more_water_never_leaves_less_clearance(box):
    found, depths = allowance(keel(box, gm=1.5), 8, 11, 1.0), np.linspace(5, 60, 500)
    for speed in (0, 2.2, 7):
        assert np.diff([depth - found.at(speed, depth) for depth in depths]).min() > -1e-3
