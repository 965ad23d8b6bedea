"""`motions` against towing tanks and other programs: our figures less theirs."""

import csv
import warnings
from math import inf, pi, sqrt

import numpy as np

import keelwatch
from keelwatch.physics.motions.responses import Floating
from keelwatch.physics.waves import jonswap
from keelwatch.ship.motions.shape import strips_of

from . import ships
from .needs import data

G, KNOT = 9.81, 1852 / 3600
# Length, breadth and draft; then Cb, Cm and Cw, LCB and LCF, as their hulls have them.
SHIPS = {
    "wigley I": ((3, 0.3, 0.1875), (0.5607, 0.909, 0.693), (1.5, 1.5)),
    "wigley III": ((3, 0.3, 0.1875), (0.4622, 0.667, 0.693), (1.5, 1.5)),
    "dtmb5415.stl": ((142, 19.06, 6.15), (0.504, 0.816, 0.773), (70.3, 64.2)),
    "s175_shipx_geometry.mgf": ((175, 25.4, 9.5), (0.569, 0.966, 0.71), (84.95, 80.5)),
    "dtc.stl": ((355, 51, 14.5), (0.661, 0.987, 0.845), (174.06, 161.2)),
}


def rms(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def _rows(name):
    with data(f"seakeeping/{name}.csv").open() as file:
        return list(csv.DictReader(file))


def wigley_half_breadth(x, depth, fullness):
    extra = fullness * depth**2 * (1 - depth**8) * (1 - x**2) ** 4
    return 0.15 * ((1 - depth**2) * (1 - x**2) * (1 + 0.2 * x**2) + extra)


def _wigley(fullness):
    return "x_m,y_m,z_m\n" + "".join(
        f"{1.5 * (x + 1):.4f},{wigley_half_breadth(x, max(depth, 0), fullness):.6f},"
        f"{0.1875 * (1 - depth):.6f}\n"
        for x in np.linspace(-1, 1, 21)
        for depth in (*np.linspace(1, 0, 21), -0.4)
    )


def ship(folder, name, source):
    """From its `hull`; from its `particulars`; or from those with its centres `guessed`."""
    (length, breadth, draft), coefficients, (lcb, lcf) = SHIPS[name]
    given = {"lpp_m": length, "breadth_m": breadth}
    text = f"[loading]\ndraft_fwd_m = {draft}\ndraft_aft_m = {draft}\n"
    if source != "hull":
        keys = (f"{kind}_coefficient" for kind in ("block", "midship", "waterplane"))
        given |= dict(zip(keys, coefficients, strict=True))
        given |= {"lcb_m": lcb, "lcf_m": lcf} if source == "particulars" else {}
    elif name.startswith("wigley"):
        ships.write(folder, _wigley(name == "wigley I"), "wigley.csv")
        text += '[hull]\noffsets = "wigley.csv"\n'
    else:
        text += f'[hull]\n{"mesh" if "stl" in name else "offsets"} = "{data(f"hulls/{name}")}"\n'
    with warnings.catch_warnings(action="ignore", category=keelwatch.InputWarning):
        return keelwatch.Ship.load(ships.plain_file(folder, text, **given))


def wigley_errors(folder, source):
    """By Froude number: of heave, and of pitch. Hulls I and III together."""
    errors = {}
    for hull in ("I", "III"):
        model = ship(folder, f"wigley {hull}", source)
        for froude in (0.2, 0.3):
            runs = _rows("wigley_journee")
            runs = [r for r in runs if r["hull"] == hull and float(r["froude"]) == froude]
            periods = [sqrt(2 * pi * 3 * float(r["wavelength_over_l"]) / G) for r in runs]
            ours = model.motions(speed_kn=froude * sqrt(3 * G) / KNOT, periods_s=periods)
            heave, pitch = errors.setdefault(froude, ([], []))
            heave += list(np.subtract(ours.heave, [float(r["heave"]) for r in runs]))
            pitch += list(np.subtract(ours.pitch, [float(r["pitch_over_ka"]) for r in runs]))
    return errors


def dtmb_errors(folder, source):
    model, errors = ship(folder, "dtmb5415.stl", source), {"heave": [], "pitch": []}
    rows = _rows("dtmb5512_irvine")
    for motion, froude in dict.fromkeys((row["motion"], row["froude"]) for row in rows):
        runs = [row for row in rows if (row["motion"], row["froude"]) == (motion, froude)]
        speed = float(froude) * sqrt(G * 142)
        met = 2 * pi * sqrt(3.048 / 142) * np.array([float(run["encounter_hz"]) for run in runs])
        own = 2 * met / (1 + np.sqrt(1 + 4 * speed * met / G))
        ours = getattr(model.motions(speed_kn=speed / KNOT, periods_s=2 * pi / own), motion)
        errors[motion] += list(np.subtract(ours, [float(run["rao"]) for run in runs]))
    return errors


def floating(model, depth=inf, gyradius=0.25):
    """For many speeds and headings at once, and for phases, which `motions` does not give."""
    files = model._files
    strips = strips_of(files.ship_for_form, files.hull, files.file.loading.draft_aft_m)
    return Floating.of(strips, depth, gyradius * files.file.ship.lpp_m)


def veres_errors(folder, source):
    """Of significant heave and pitch, as shares: 5 speeds, 7 headings and 5 short-crested seas."""
    rows = np.genfromtxt(data("seakeeping/s175_veres_rao.csv"), delimiter=",", skip_header=1)
    speeds, angles, frequencies, heave, pitch = rows.reshape(5, 7, 32, 5).transpose(3, 0, 1, 2)
    angles, frequencies = np.radians(angles[0, :, 0]), frequencies[0, 0]
    model = floating(ship(folder, "s175_shipx_geometry.mgf", source), gyradius=0.24)
    ours = model.responses(speeds[:, 0, 0] * KNOT, angles, frequencies)
    all_round = np.r_[0:7, 5:0:-1]
    spread = np.cos(np.radians(np.arange(0, 360, 30))[:, None] - angles).clip(0) ** 2
    seas = [jonswap(frequencies, 2 * pi / p) * np.gradient(frequencies) for p in range(8, 17, 2)]

    def significant(responses):
        return np.sqrt([(abs(responses) ** 2 @ sea)[:, all_round] @ spread for sea in seas])

    pairs = (ours.heave, heave), (ours.pitch, pitch)
    return np.array([significant(one) / significant(other) - 1 for one, other in pairs])


def ends_errors(folder):
    """Of the DTC's vertical motion at both perpendiculars, against Capytaine's."""
    model, rows, errors = ship(folder, "dtc.stl", "hull"), _rows("dtc_capytaine_rao"), []
    for depth in dict.fromkeys(row["depth_m"] for row in rows):
        afloat = floating(model, float(depth))
        for row in (row for row in rows if row["depth_m"] == depth):
            wave = (
                np.radians([float(row["off_bow_deg"])]),
                2 * pi / np.array([float(row["period_s"])]),
            )
            ours = afloat.responses(np.zeros(1), *wave)
            for x, key in ((0, "ap_vertical"), (355, "fp_vertical")):
                moved = ours.heave - (x - afloat.flows.strips.lcb) * ours.pitch
                errors.append(abs(moved.item()) - float(row[key]))
    return errors
