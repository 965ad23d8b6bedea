"""Ships with known laws of power, their records, and the gas carrier's."""

import csv
import warnings
from datetime import datetime, timedelta

import numpy as np

import keelwatch

from .needs import data
from .ships import plain_file

START = datetime(2025, 1, 1, 12)
PARTICULARS = {"lpp_m": 180, "breadth_m": 30, "design_draft_m": 11, "block_coefficient": 0.8}
# The records come with no particulars, so these are guesses.
GAS_CARRIER = {"lpp_m": 220, "breadth_m": 36.6, "design_draft_m": 11.4, "block_coefficient": 0.76}


def law(knots, draft, wind=0.0, angle_deg=0.0, exponent=3.2):
    """Tonnes a day. Its wind is not of the form that is fitted."""
    weather = 3e-4 * wind**2 * (0.6 + 0.5 * np.cos(np.radians(angle_deg)))
    return 25 * ((knots / 13) ** exponent * (draft / 11) ** 0.5 + weather * knots / 13)


def invented(count=200, noise=0.03, seed=1, hours=24, knots=(10, 15), windy=False, **changes):
    """Columns, by the manual's names."""
    random = np.random.default_rng(seed)
    speed, draft = random.uniform(*knots, count), np.where(np.arange(count) // 9 % 2, 7.0, 11.0)
    wind, heading, whence = random.rayleigh(11, count), *random.uniform(0, 360, (2, count))
    fuel = law(speed, draft, wind * windy, whence - heading, **changes)
    columns = {
        "time": [START + timedelta(hours=hours * n) for n in range(count)],
        "stw_kn": speed.round(2),
        "draft_m": draft,
        "fuel_t_day": (fuel * random.lognormal(0, noise, count)).round(3),
    }
    weather = {"heading_deg": heading, "true_wind_kn": wind, "true_wind_from_deg": whence}
    return columns | {name: values.round(1) for name, values in weather.items() if windy}


def write_table(folder, columns, name="records.csv", delimiter=","):
    with (folder / name).open("w", newline="", encoding="utf-8") as file:
        rows = zip(*columns.values(), strict=True)
        csv.writer(file, delimiter=delimiter).writerows([list(columns), *rows])
    return folder / name


def learnt(folder, records, particulars=PARTICULARS, extra="", **options):
    """The result, and the ship with its table added."""
    if isinstance(records, dict):
        records = write_table(folder, records)
    path = plain_file(folder, extra, **particulars)
    with warnings.catch_warnings(action="ignore", category=keelwatch.InputWarning):
        found = keelwatch.Ship.load(path).learn(records, **options)
        path.write_text(path.read_text().rstrip() + (found.toml or ""))
        return found, keelwatch.Ship.load(path)


def noon_trials(folder, count, ships=40):
    """For ships whose noon reports scatter by 13 %: how many got a curve, its mean error against
    the true law, and the share of 100 fresh reports that its interval held."""
    errors, held = [], []
    for seed in range(ships):
        found, ship = learnt(folder, invented(count, 0.13, seed))
        fresh = invented(100, 0.13, 1000 + seed)
        if found.toml:
            cases = zip(fresh["stw_kn"], fresh["draft_m"], fresh["fuel_t_day"], strict=True)
            for knots, draft, fuel in cases:
                given = ship.resistance(speed_kn=knots, draft_m=draft).fuel_t_per_day
                errors.append(abs(given / law(knots, draft) - 1))
                below, above = found.interval_percent
                held.append(below <= 100 * (fuel / given - 1) <= above)
    return len(errors) // 100, np.mean(errors), np.mean(held)


def gas_carrier_trial(folder, with_wind=True):
    """Learns from the rows before the last 40 % of steady hours, and asks for each of those.

    Steady is by fixed limits that owe nothing to `learn`. Gives the mean error for an hour and
    for a day, and the share of hours within the range given.
    """
    source = data("resistance/gas_carrier_hourly.csv")
    rows, lines = np.genfromtxt(source, delimiter=",", names=True), source.read_text().split("\n")
    rpm, draft = rows["rpm"], rows["draft_m"]
    even = (abs(rpm - np.roll(rpm, 1)) < 3) & (abs(rpm - np.roll(rpm, -1)) < 3) & (rpm > 40)
    under_way = (rows["stw_kn"] > 8) & (rows["fuel_t_day"] > 3) & (draft > 5) & (draft < 13)
    steady = np.flatnonzero(even & under_way)
    later = steady[int(0.6 * len(steady)) :]
    (folder / "first.csv").write_text("\n".join(lines[: 1 + later[0]]))
    _, ship = learnt(folder, folder / "first.csv", GAS_CARRIER)
    answers = [
        ship.resistance(
            speed_kn=row["stw_kn"],
            draft_m=row["draft_m"],
            true_wind_kn=row["true_wind_kn"] if with_wind else None,
            wind_angle_deg=(row["true_wind_from_deg"] - row["heading_deg"]) * with_wind,
        )
        for row in rows[later]
    ]
    given, burnt = np.array([each.fuel_t_per_day for each in answers]), rows["fuel_t_day"][later]
    least, most = np.array([each.fuel_range_t_per_day for each in answers]).T
    _, day, hours = np.unique(rows["hour"][later] // 24, return_inverse=True, return_counts=True)
    daily = (np.bincount(day, given) / np.bincount(day, burnt))[hours >= 12]
    within = np.mean((least <= burnt) & (burnt <= most))
    return np.mean(abs(given / burnt - 1)), np.mean(abs(daily - 1)), within
