"""A tank's calibration from its shape."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..constants import Floats
from ..cutting import between, inside, panel_ends
from ..hull import Hull, from_sections
from ..hydrostatics import hydrostatics
from ..roll_tank import Tank
from ..scan import Scan
from .calibration import HEELS, TRIM_SHARES, Calibration, Corrections

_ROWS = 60
_HAIR = 1e-4  # m


@dataclass(frozen=True, eq=False)
class Prism:
    """A convex, anticlockwise outline of (y, z), from one x to another."""

    aft: float
    fwd: float
    outline: Floats

    def solid(self) -> Hull:
        return from_sections([self.aft, self.fwd], [self.outline] * 2)

    def part_of(self, hull: Hull) -> Hull:
        return inside(between(hull, self.aft, self.fwd), self.outline)

    def holds(self, x: float, y: float, z: float) -> bool:
        sides, towards = np.roll(self.outline, -1, axis=0) - self.outline, (y, z) - self.outline
        to_the_left = sides[:, 0] * towards[:, 1] >= sides[:, 1] * towards[:, 0]
        return self.aft <= x <= self.fwd and bool(to_the_left.all())


def rectangle(port: float, starboard: float, bottom: float, top: float) -> Floats:
    return np.array([(port, bottom), (starboard, bottom), (starboard, top), (port, top)])


def is_convex(outline: Floats) -> bool:
    """Whether it runs anticlockwise, with no corner to the outside of any side."""
    sides = np.roll(outline, -1, axis=0) - outline
    towards = outline[None] - outline[:, None]
    turns = sides[:, None, 0] * towards[..., 1] - sides[:, None, 1] * towards[..., 0]
    return bool((turns > -1e-9).all() and (turns > 1e-9).any())


def u_tube(tank: Tank, x: float, bottom: float) -> Hull:
    """A roll tank with its middle at `x`, and the floor of its duct at a height."""
    outer, inner = ((tank.spacing + way * tank.reservoir_width) / 2 for way in (1, -1))
    roof, top = bottom + tank.duct_height, bottom + tank.duct_height / 2 + tank.top
    half = [(outer, bottom), (outer, top), (inner, top), (inner, roof)]
    outline = np.array(half + [(-y, z) for y, z in reversed(half)])
    return from_sections([x - tank.length / 2, x + tank.length / 2], [outline] * 2)


def bounds_of(shape: Hull) -> tuple[float, ...]:
    """Least and greatest x, then y, then z."""
    x = np.concatenate(panel_ends(shape))
    return tuple(float(end(v)) for v in (x, shape.y, shape.z) for end in (np.min, np.max))


def calibrated(
    shape: Hull, usable: float, pipe: Sequence[float] | None, length: float
) -> Calibration:
    """Soundings are from its lowest point. With a pipe at (x, y), it gets exact corrections.

    `usable` is the share that its structure leaves, and `length` is the ship's.
    """
    shape = replace(shape, weight=shape.weight * usable)
    bottom, top = float(shape.z.min()), float(shape.z.max())
    heights = _heights(shape)
    if pipe:  # at the low end of a tank, the pipe reads more than its height before it is full
        heights = np.r_[heights, top + 0.1 * np.arange(1, 16)]
    upright, x = Scan(shape, 0.0, pipe[0] if pipe else 0.0), pipe[0] if pipe else 0.0
    wet = heights.clip(bottom + _HAIR, top - _HAIR)
    cut, level = upright.below(wet, 0 * wet), upright.below(heights, 0 * heights).volume
    moments = np.column_stack([cut.moment_x + x * cut.volume, cut.moment_across, cut.moment_up])
    _, km, kb, *_ = hydrostatics(shape, 1.0, wet).T
    centres = moments / np.maximum(cut.volume, 1e-12)[:, None]
    inertias = np.maximum((km - kb) * cut.volume, 0.0)
    table = Calibration(heights - bottom, np.maximum.accumulate(level.clip(0)), centres, inertias)
    if pipe is None:
        return table
    trimmed = [upright.below(heights, np.full(len(heights), -t)).volume for t in TRIM_SHARES]
    heeled = [
        Scan(shape, heel, x).below(heights * np.cos(heel) - pipe[1] * np.sin(heel), 0 * wet).volume
        for heel in HEELS
    ]
    return replace(
        table,
        by_trim=Corrections(TRIM_SHARES * length, np.column_stack(trimmed) - level[:, None]),
        by_heel=Corrections(HEELS, np.column_stack(heeled) - level[:, None]),
    )


def _heights(shape: Hull) -> Floats:
    """Even steps, and a row on each side of a flat deck, where the surface changes at once."""
    bottom, top = shape.z.min(), shape.z.max()
    run = np.abs(shape.y[shape.following] - shape.y)
    flat = (np.abs(shape.z[shape.following] - shape.z) < 1e-9) & (run > 0.05 * np.ptp(shape.y))
    decks = np.unique(shape.z[flat].round(6))[:20]
    decks = decks[(decks > bottom + 2 * _HAIR) & (decks < top - 2 * _HAIR)]
    even = np.linspace(bottom, top, _ROWS + 1)
    even = even[np.abs(even[:, None] - decks).min(axis=1, initial=1) > _HAIR]
    return np.unique(np.r_[even, bottom + 2 * _HAIR, decks - _HAIR, decks + _HAIR])
