"""A voyage log's seconds, averaged over spells of steady running for `learn`."""

import json
import warnings
from collections import Counter

import numpy as np

from ..physics.constants import DEGREE, KNOT, Floats
from ..readers.running.records import Reading, Records
from .log.reader import Voyage, last_mark

_MINUTES = 5
_LEAST_SECONDS = 45  # of a minute; the watch logs no reading that it doubts
_MOST_CHANGE = 0.04  # of the speed or rpm, from minute to minute within a spell
_MOST_TURN = 15 * DEGREE
_MEANS = {
    "stw_kn": "speed",
    "draft_m": "draft",
    "power_kW": "power",
    "fuel_t_day": "fuel rate",
    "rpm": "rpm",
    "true_wind_kn": "true wind",
}
# Angles cannot be averaged in SQL, so one reading stands for each minute.
_SAMPLES = {"heading_deg": "heading", "true_wind_angle_deg": "true wind angle", "depth_m": "depth"}


def read_spells(voyage: Voyage, ship_name: str) -> Reading:
    starts, minutes = _by_minute(voyage)
    doubts = _doubts(voyage, ship_name)
    columns: dict[str, str | None] = {
        name: use for name, use in (_MEANS | _SAMPLES).items() if np.isfinite(minutes[name]).any()
    }
    speed = minutes["stw_kn"]
    if "stw_kn" not in columns:
        speed, columns["speed_kn"] = minutes["speed_kn"], "speed"
        if {"power_kW", "fuel_t_day"} & {*columns}:
            doubts.append("the log's speed is doubted, or over the ground, all through")
    speed, rpm = speed * KNOT, minutes["rpm"]
    whole = np.isfinite(speed).all(axis=1)
    turned = np.angle(
        np.exp(1j * DEGREE * (minutes["heading_deg"] - minutes["heading_deg"][:, :1]))
    )
    reasons = {
        "the speed is missing or doubted": ~whole,
        "stopped": (np.abs(speed) < KNOT).all(axis=1),
        "going astern": ((speed < 0) | (rpm < 0) | (minutes["power_kW"] < 0)).any(axis=1),
        "changing speed": _varies(speed) | _varies(rpm),
        "turning": np.ptp(turned, axis=1) > _MOST_TURN,
    }
    kept, left_out = np.ones(len(starts), bool), Counter[str]()
    for reason, which in reasons.items():
        left_out[reason] = int((kept & which).sum())
        kept &= ~which
    with warnings.catch_warnings(action="ignore"):  # of a spell with no depth at all
        depth = np.nanmin(minutes["depth_m"], axis=1)
    records = Records.of(
        starts,
        speed=speed.mean(axis=1),
        draft=minutes["draft_m"].mean(axis=1),
        power=1000 * minutes["power_kW"].mean(axis=1),
        fuel=minutes["fuel_t_day"].mean(axis=1),
        rpm=rpm.mean(axis=1),
        wind=KNOT * minutes["true_wind_kn"].mean(axis=1),
        angle=np.angle(np.exp(1j * DEGREE * minutes["true_wind_angle_deg"]).sum(axis=1)),
        depth=depth,
    )
    notes = [f"each record of a voyage log is the mean of {_MINUTES} minutes"]
    notes += [f"{part} That part is left out" for part in voyage.damage]
    origin = str(voyage.path)
    return Reading(origin, records[kept], True, +left_out, columns, notes, doubts, settled=True)


def _by_minute(voyage: Voyage) -> tuple[Floats, dict[str, Floats]]:
    """Each spell's start; and for each column, a row of minutes for each spell."""
    means = [*_MEANS, "speed_kn"]
    figures = [f"CASE WHEN count({n}) >= {_LEAST_SECONDS} THEN avg({n}) END" for n in means]
    figures += [f"min({name})" for name in _SAMPLES]
    query = f"SELECT CAST(utc / 60 AS INTEGER), {', '.join(figures)} FROM {voyage.seconds}"
    rows = voyage.db.execute(f"{query} WHERE utc IS NOT NULL GROUP BY 1").fetchall()
    minute, *values = np.array(rows, float).reshape(-1, len(figures) + 1).T
    spells, spell = np.unique(minute // _MINUTES, return_inverse=True)
    table = np.full((len(figures), len(spells), _MINUTES), np.nan)
    table[:, spell, (minute % _MINUTES).astype(int)] = values
    return 60.0 * _MINUTES * spells, dict(zip((*means, *_SAMPLES), table, strict=True))


def _varies(minutes: Floats) -> np.ndarray:
    return np.ptp(minutes, axis=1) > _MOST_CHANGE * minutes.mean(axis=1)


def _doubts(voyage: Voyage, name: str) -> list[str]:
    own, state = voyage.ship_file().ship.name, json.loads(last_mark(voyage.db).state)
    doubts = ["the records are from a simulation"] * bool(state.get("simulated"))
    return doubts + [f"the log is that of {own}, and not of {name}"] * (own != name)
