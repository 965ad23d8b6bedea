"""Our answers less the reference data's, for the tests and for the manual's figures."""

import csv
import json

import numpy as np

from . import ships
from .cli import answer
from .needs import data

MESHES = {"dtmb5415": (142, 19.06), "dtc": (355, 51)}


def rows_of(name):
    return np.loadtxt(data(name), delimiter=",", skiprows=1)


def kn_errors(folder, name, trim):
    """`trim` is 0 or free."""
    ship, rows = (
        ships.mesh_file(folder, f"{name}.stl", *MESHES[name]),
        rows_of(f"hulls/{name}_kn.csv"),
    )
    weights, heels = (",".join(map(str, np.unique(rows[:, c]))) for c in (0, 1))
    found = answer("tables", ship, "--displacements", weights, "--heels", heels, "--trim", trim)
    return np.ravel(found["kn_m"]) - rows[:, 3 if trim == "free" else 2]


def dtmb_gz_errors(folder):
    ship = ships.mesh_file(folder, "dtmb5415.stl", *MESHES["dtmb5415"])
    gz = answer("stability", ship, "--displacement", 8635, "--kg", 7.555, "--lcg", 71.67)["gz_m"]
    return np.array([gz[int(heel)] - z for heel, z in rows_of("hulls/dtmb5415_published_gz.csv")])


def s175_errors(folder):
    """Of displacement as a share, and of GM, against ShipX."""
    hull = f'[hull]\noffsets = "{data("hulls/s175_shipx_geometry.mgf")}"'
    ship = ships.plain_file(folder, hull, lpp_m=175, breadth_m=25.4)
    found = answer("stability", ship, "--draft-fwd", 9.5, "--draft-aft", 9.5, "--kg", 9.55)
    return found["displacement_t"] / 24_609.6 - 1, found["gm_m"] - 0.996


def squat_errors(folder):
    """By formula, and for the governing value."""
    errors = {}
    with data("squat/flanders_8000teu.csv").open() as file:
        for run in csv.DictReader(file):
            size = {key: float(run[key]) for key in ("lpp_m", "breadth_m", "block_coefficient")}
            where = "--draft", run["draft_m"], "--depth", run["depth_m"], "--speed", run["speed_kn"]
            found = answer(
                "squat", ships.plain_file(folder, **size), *where, "--width", run["mean_width_m"]
            )
            measured = max(float(run["sinkage_bow_m"]), float(run["sinkage_stern_m"]))
            for name, value in (found["formulas"] | {"governing": found["squat_m"]}).items():
                errors.setdefault(name, []).append(value - measured)
    return errors


def sofia_loading_errors(ship, number):
    """Ours less her approved results, at the worst. Strength is as a share of her limits at sea."""
    ours = answer("condition", ship, data(f"sofia/condition_{number}_items.csv"))
    hers = json.loads(data(f"sofia/condition_{number}_results.json").read_text())
    keys = "displacement_t", "lcg_m", "kg_m", "gm_m", "draft_fwd_m", "draft_aft_m", "list_deg"
    errors = {key: abs(ours[key] - hers[key]) for key in keys}
    errors["gz_m"] = max(abs(ours["gz_m"][int(heel)] - gz) for heel, gz in hers["gz_m"].items())
    rise = ours["free_surface_moment_tm"] / ours["displacement_t"]
    errors["free_surface"] = abs(rise / hers["free_surface_rise_m"] - 1)
    errors["required_gm_m"] = abs(ours["criteria"]["required_gm"]["limit"] - hers["required_gm_m"])
    limits = np.genfromtxt(data("sofia/strength_limits.csv"), delimiter=",", names=True)[:6]
    for kind, key, bounds in (
        ("shear", "shear_kN", ("shear_min_kn", "shear_max_kn")),
        ("bending", "bending_kNm", ("sagging_knm", "hogging_knm")),
    ):
        points = [(point["x_m"], point[key.lower()]) for point in hers["strength"]]
        points += [(p["x_m"], p["value"]) for k, p in hers["strength_peaks"].items() if kind in k]
        errors[kind] = max(
            abs(np.interp(x, ours["strength"]["x_m"], ours["strength"][key]) - value)
            / abs(np.interp(x, limits["x_m"], limits[bounds[value > 0]]))
            for x, value in points
        )
    return errors
