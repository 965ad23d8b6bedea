"""The sea between two of a forecast's times.

Nothing is averaged: the parts change places from one time to the next.
"""

from dataclasses import replace
from math import hypot

from .codes import SWELLS
from .parts import FELT, Part, Sea, height_of

CHANGING = "the sea changes much between the forecast's times, so the waves of both are kept"
_ALIKE_DEG, _ALIKE_PERIODS = 30.0, 1.25
_MUCH = 1.1  # times the height of the higher sea


def between(nearer: Sea, farther: Sea) -> Sea:
    """Every part of both, each at its highest."""
    lower, higher = sorted((farther, nearer), key=lambda sea: sea.height or 0)
    if lacking := next((sea for sea in (higher, lower) if sea.lack), None):
        return replace(lacking, height=lacking.height and higher.height)
    height, doubts, notes = higher.height or 0, higher.doubts + lower.doubts, []
    both = _joined(nearer.parts, farther.parts)
    if height_of(both) > max(_MUCH * height, hypot(height, FELT)):
        doubts.append(CHANGING)
    parts, left_out = _fitted(both)
    for part in left_out:
        (doubts if part.height >= FELT else notes).append(_left_out(part))
    if left_out and (kept := height_of(parts)) < height:
        parts = [replace(each, height=each.height * height / kept) for each in parts]
    return Sea(
        max(height, height_of(parts)),
        parts,
        doubts=doubts,
        notes=higher.notes + lower.notes + [f"{note.capitalize()}." for note in notes],
        used_typed=higher.used_typed or lower.used_typed,
        used_directions=higher.used_directions or lower.used_directions,
    )


def _joined(nearer: list[Part], farther: list[Part]) -> list[Part]:
    """A part that both times have keeps the period and direction of the nearer."""
    parts, free = list(nearer), set(range(len(nearer)))
    for part in sorted(farther, key=lambda each: -each.height):
        if like := [n for n in free if _alike(parts[n], part)]:
            n = max(like, key=lambda n: parts[n].height)
            parts[n] = replace(parts[n], height=max(parts[n].height, part.height))
            free.remove(n)
        else:
            parts.append(part)
    return parts


def _fitted(parts: list[Part]) -> tuple[list[Part], list[Part]]:
    """One wind sea and three swells, and what is left. A second wind sea stands as a swell."""
    by_height = sorted(parts, key=lambda each: -each.height)
    wind = [each for each in by_height if not each.swell][:1]
    swells = [replace(each, swell=True) for each in by_height if not (wind and each is wind[0])]
    # Height times length, since a low, long swell may roll the ship most.
    swells.sort(key=lambda each: -each.height * each.period**2)
    kept, left_out = swells[: len(SWELLS)], swells[len(SWELLS) :]
    if left_out and not wind:
        wind = [replace(left_out.pop(0), swell=False)]
    return wind + sorted(kept, key=lambda each: -each.height), left_out


def _left_out(part: Part) -> str:
    figures = f"{part.height:.1f} m and {part.period:.0f} s from {round(part.from_deg) % 360:03d}°"
    return f"the forecast has too many parts, so waves of {figures} are left out"


def _alike(one: Part, other: Part) -> bool:
    apart = abs((one.from_deg - other.from_deg + 180) % 360 - 180)
    ratio = max(one.period, other.period) / min(one.period, other.period)
    return apart <= _ALIKE_DEG and ratio <= _ALIKE_PERIODS
