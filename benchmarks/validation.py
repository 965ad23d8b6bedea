"""The figures in docs/validation.md."""

import csv
import json
import tempfile
from pathlib import Path

import numpy as np

from keelwatch.physics.constants import KNOT
from keelwatch.physics.form import Form, usual_midship_coefficient, usual_waterplane_coefficient
from keelwatch.physics.holtrop import Details, Holtrop
from rig import seas, ships
from rig.cli import answer
from rig.needs import DATA

# Lpp, breadth, draft and block coefficient, from table 2 of Hawa and Haider (2017).
BULK_CARRIERS = {
    82_000: (225, 32.26, 14.45, 0.887),
    87_000: (222, 36.5, 13.9, 0.830),
    92_500: (220, 38, 14.9, 0.846),
    115_000: (248, 43, 14.5, 0.846),
}


def stability(folder: Path) -> None:
    for name, size in {"dtmb5415": (142, 19.06), "dtc": (355, 51)}.items():
        ship = ships.mesh_file(folder, f"{name}.stl", *size)
        rows = np.loadtxt(DATA / f"hulls/{name}_kn.csv", delimiter=",", skiprows=1)
        weights, heels = (",".join(map(str, np.unique(rows[:, c]))) for c in (0, 1))
        for trim, column in (("0", 2), ("free", 3)):
            kn = answer(
                "tables", ship, "--displacements", weights, "--heels", heels, "--trim", trim
            )["kn_m"]
            print(
                f"{name}, trim {trim}: KN within "
                f"{1000 * np.abs(np.ravel(kn) - rows[:, column]).max():.1f} mm"
            )
    ship = ships.mesh_file(folder, "dtmb5415.stl", 142, 19.06)
    gz = answer("stability", ship, "--displacement", 8635, "--kg", 7.555, "--lcg", 71.67)["gz_m"]
    published = np.loadtxt(DATA / "hulls/dtmb5415_published_gz.csv", delimiter=",", skiprows=1)
    print(f"dtmb5415: published GZ within {max(abs(gz[int(h)] - z) for h, z in published):.3f} m")
    hull = f'[hull]\noffsets = "{DATA / "hulls/s175_shipx_geometry.mgf"}"'
    ship = ships.plain_file(folder, hull, lpp_m=175, breadth_m=25.4)
    found = answer("stability", ship, "--draft-fwd", 9.5, "--draft-aft", 9.5, "--kg", 9.55)
    print(
        f"S175: displacement {found['displacement_t'] / 24_609.6 - 1:+.2%}, "
        f"GM {found['gm_m'] - 0.996:+.3f} m"
    )
    for known in json.loads((DATA / "sofia/conditions.json").read_text()):
        drafts = "--draft-fwd", known["draft_fwd_m"], "--draft-aft", known["draft_aft_m"]
        found = answer("stability", ships.sofia_file(folder), *drafts, "--kg", known["kg_fluid_m"])
        values = {key: criterion["value"] for key, criterion in found["criteria"].items()}
        print(
            f"Sofia {known['condition']}: displacement "
            f"{found['displacement_t'] / known['displacement_t'] - 1:+.3%}, "
            f"GM {found['gm_m'] - known['gm_m']:+.3f} m, "
            f"GZ {max(abs(found['gz_m'][int(h)] - z) for h, z in known['gz_m'].items()):.3f} m, "
            f"areas {max(abs(values[k] / known[k] - 1) for k in values if 'area' in k):.1%}, "
            f"wind heel {values['wind_heel'] - known['wind_heel_deg']:+.2f}°"
        )


def squat(folder: Path) -> None:
    errors: dict[str, list[float]] = {}
    with (DATA / "squat/flanders_8000teu.csv").open() as file:
        for run in csv.DictReader(file):
            size = {key: float(run[key]) for key in ("lpp_m", "breadth_m", "block_coefficient")}
            where = (
                "--draft",
                run["draft_m"],
                "--depth",
                run["depth_m"],
                "--width",
                run["mean_width_m"],
            )
            found = answer(
                "squat", ships.plain_file(folder, **size), *where, "--speed", run["speed_kn"]
            )
            measured = max(float(run["sinkage_bow_m"]), float(run["sinkage_stern_m"]))
            for name, value in (found["formulas"] | {"governing": found["squat_m"]}).items():
                errors.setdefault(name, []).append(value - measured)
    for name, found in errors.items():
        print(
            f"Squat, {name}: least {min(found):+.2f}, mean {np.mean(found):+.2f}, "
            f"most {max(found):+.2f} m"
        )


def resistance() -> None:
    rows = np.loadtxt(DATA / "resistance/bulk_carriers.csv", delimiter=",", skiprows=1)
    for deadweight, (*size, block) in BULK_CARRIERS.items():
        form = Form(
            *size, block, usual_midship_coefficient(block), usual_waterplane_coefficient(block)
        )
        hull = Holtrop(form, Details(2.0, 0.07 * form.midship_area, 0.4 * form.draft))
        points = [(v, r) for dwt, v, r in rows if dwt == deadweight and v % 2 == 0]
        errors = [f"{hull.total(v * KNOT) / 1000 / r - 1:+.0%} at {v:g} kn" for v, r in points]
        print(f"Holtrop, {deadweight} DWT: {', '.join(errors)}")


def roll() -> None:
    for sea in ({}, {"damping": 0.1, "gamma": 1.0}, {"damping": 0.1, "gamma": 5.0}):
        print(f"GM from roll {sea}: right, uncertain, too high, too low")
        for ratio in seas.RATIOS:
            print(f"  {ratio}:", *(f"{share:.0%}" for share in seas.outcomes(ratio, 200, **sea)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        stability(Path(scratch))
        squat(Path(scratch))
    resistance()
    roll()
