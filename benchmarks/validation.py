"""The figures in docs/validation.md."""

import json
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from keelwatch.physics.constants import KNOT
from keelwatch.physics.form import Form, usual_midship_coefficient, usual_waterplane_coefficient
from keelwatch.physics.holtrop import Details, Holtrop
from rig import references, running, seas, ships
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
    for name, trim in product(references.MESHES, ("0", "free")):
        worst = np.abs(references.kn_errors(folder, name, trim)).max()
        print(f"{name}, trim {trim}: KN within {1000 * worst:.1f} mm")
    print(f"dtmb5415: GZ within {np.abs(references.dtmb_gz_errors(folder)).max():.3f} m")
    print("S175: displacement {:+.2%}, GM {:+.3f} m".format(*references.s175_errors(folder)))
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


def loading(folder: Path) -> None:
    for number in (1, 3):
        errors = references.sofia_loading_errors(ships.sofia_loaded(folder), number)
        print(f"Sofia {number}, from the items:", *(f"{k} {e:.4f}" for k, e in errors.items()))


def squat(folder: Path) -> None:
    for name, found in references.squat_errors(folder).items():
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


def learnt_curve(folder: Path) -> None:
    ship = ships.plain_file(folder, **running.GAS_CARRIER)
    found = answer("learn", ship, DATA / "resistance/gas_carrier_hourly.csv")
    keys = "rows_used", "error_percent", "day_error_percent", "formula_error_percent"
    print("Gas carrier, by learn:", *(f"{k} {found[k]}" for k in (*keys, "coverage_percent")))
    for wind in (True, False):
        print(
            f"Gas carrier, later hours {'with' if wind else 'without'} their wind:",
            "an hour {:.1%}, a day {:.1%}, within the range {:.0%}".format(
                *running.gas_carrier_trial(folder, wind)
            ),
        )
    for count in (30, 100, 365):
        print(
            f"{count} noon reports, 40 invented ships:",
            "{} curves, {:.1%} from the law, {:.0%} of new reports within the interval".format(
                *running.noon_trials(folder, count)
            ),
        )


def roll() -> None:
    def row(name: object, found: seas.Outcomes) -> None:
        print(f"  {name}:", *(f"{share:.1%}" for share in vars(found).values()))

    print("GM from roll: right, no figure, too high, too low; false warning, warning at half GM")
    for case in seas.CASES:
        print(f"{case}, by the waves' period over the ship's (200 records each)")
        for ratio in seas.RATIOS:
            row(ratio, seas.outcomes(seas.voyages(case, ratio, 200)))
    print("any hull, heading and speed, in one sea or two")
    row("5000 records", seas.outcomes(map(seas.any_voyage, range(5000))))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        stability(Path(scratch))
        loading(Path(scratch))
        squat(Path(scratch))
        learnt_curve(Path(scratch))
    resistance()
    roll()
