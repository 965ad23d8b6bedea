"""Which records are of steady running. Each rule takes its scale from the records themselves."""

from collections import Counter

import numpy as np

from ...physics.constants import KNOT, Floats
from ...readers.running.records import HOUR, Reading, Records, usual_step
from ..ship import Ship
from .expected import is_shallow

_UNDER_WAY = 1 * KNOT
_FASTEST = 80 * KNOT
_SLOW = 0.5  # of the full speed; below it the ship manoeuvres, or tows its gear
_SHORT = 0.5  # of the usual hours; such a day is mostly arrival or departure
_CHANGE = {"rpm": 0.04, "speed": 0.08}  # from a neighbour
_NEIGHBOURS_WITHIN = 3 * HOUR


def steady(ship: Ship, files: list[Reading], quantity: str, left_out: Counter[str]) -> Records:
    """In order of time. `quantity` is "power" or "fuel", and `left_out` gains the rest."""
    # Neighbours are looked for file by file, since one may be hourly and the next daily.
    parts = [file.records.in_order() for file in files]
    changing = np.concatenate(
        [_changing(part) & (not file.settled) for part, file in zip(parts, files, strict=True)]
    )
    short = np.concatenate([_short(part) for part in parts])
    every = Records.joined(parts)
    output, speed, kept = getattr(every, quantity), every.speed, np.ones(len(every), bool)

    def leave(reason: str, which: np.ndarray) -> None:
        if count := int((kept & which).sum()):
            left_out[reason] += count
        kept[which] = False

    leave("no date or time", ~np.isfinite(every.time))
    leave("stopped", (speed < _UNDER_WAY) | (every.run <= 0))
    leave("no speed", ~np.isfinite(speed))
    leave(f"no {quantity}", ~np.isfinite(output) | (output <= 0))
    leave("no draft", ~np.isfinite(every.draft))
    leave("a speed that the ship cannot make", speed > _FASTEST)
    leave("a draft that the ship cannot have", ~_possible(ship, every.draft))
    leave("repeated", _repeated(np.c_[every.time, speed, output]))
    if kept.any():
        full = min(np.percentile(speed[kept], 95), 3 * np.median(speed[kept]))
        leave("slow: under half of the full speed", speed < _SLOW * full)
    leave("under way for a short time only", short)
    leave("changing speed", changing)
    shallow = np.zeros(len(every), bool)
    for at in np.flatnonzero(kept & np.isfinite(every.depth)):
        shallow[at] = is_shallow(ship, every.draft[at], speed[at], every.depth[at])
    leave("shallow water", shallow)
    return every[kept].in_order()


def _possible(ship: Ship, draft: Floats) -> np.ndarray:
    if usual := ship.load_line:
        return (draft > max(0.2 * usual, 0.05)) & (draft < min(1.6 * usual, 40))
    return (draft > 0.05) & (draft < min(ship.file.ship.depth_m or ship.breadth, 40))


def _repeated(rows: Floats) -> np.ndarray:
    again = np.ones(len(rows), bool)
    again[np.unique(np.nan_to_num(rows), axis=0, return_index=True)[1]] = False
    return again


def _short(records: Records) -> np.ndarray:
    runs = records.run[(records.run > 0) & (records.speed >= _UNDER_WAY)]
    return records.run < (_SHORT * np.median(runs) if len(runs) else 0.0)


def _changing(records: Records) -> np.ndarray:
    """Noon reports have no neighbours near enough to tell.

    A ferry differs from hour to hour as a rule, so the change must be unusual for this ship too.
    """
    moving = records.speed >= _UNDER_WAY
    if not moving.any():
        return np.zeros(len(records), bool)
    by = "rpm" if np.mean(records.rpm[moving] > 0) > 0.8 else "speed"
    pace = np.abs(getattr(records, by))
    near = np.diff(records.time) <= min(_NEIGHBOURS_WITHIN, 2.5 * usual_step(records.time))
    step = np.abs(np.diff(pace)) / np.maximum(np.maximum(pace[1:], pace[:-1]), 1e-9)
    step = np.where(near, np.nan_to_num(step), 0.0)
    change = np.maximum(np.r_[0.0, step], np.r_[step, 0.0])
    return change > max(_CHANGE[by], 3 * float(np.median(change[moving])))
