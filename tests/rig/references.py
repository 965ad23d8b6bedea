"""Our answers less the reference data's, for the tests and for the manual's figures."""

import csv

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
