"""The wet hull as strips of equal length, each with the half of its section that is to port."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np

from ..constants import Floats
from ..hull import Hull

STRIPS, PANELS = 24, 20
THINNEST = 0.002  # of the breadth; a panel on the centreplane would meet its own image
_LEVELS = 240


@dataclass(frozen=True, eq=False)
class Strips:
    """`y` and `z` have a row for each strip, from the keel to the waterline.

    `places` are the strips' middles, from the aft perpendicular.
    """

    places: Floats
    step: float
    y: Floats
    z: Floats

    @cached_property
    def areas(self) -> Floats:
        return ((self.y[:, 1:] + self.y[:, :-1]) * np.diff(self.z)).sum(axis=1)

    @property
    def breadths(self) -> Floats:
        return 2 * self.y[:, -1]

    @property
    def volume(self) -> float:
        return float(self.areas.sum() * self.step)

    @property
    def lcb(self) -> float:
        return float(self.areas @ self.places / self.areas.sum())

    @property
    def x(self) -> Floats:
        return self.places - self.lcb

    @property
    def deepest(self) -> float:
        return float(-self.z.min())

    @cached_property
    def panels(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Their middles, y and z; and their normals into the hull, times their lengths."""
        y, z = self.y, self.z
        return (y[:, 1:] + y[:, :-1]) / 2, (z[:, 1:] + z[:, :-1]) / 2, -np.diff(z), np.diff(y)

    @cached_property
    def metacentre(self) -> float:
        """Above the waterline; summed as the waves' pressure is, so that long waves agree."""
        y, z, ny, nz = self.panels
        return float(2 * (y * (y * nz - z * ny)).sum() / self.areas.sum())


def hull_strips(hull: Hull, length: float, draft: float, trim: float) -> Strips:
    """Each strip has the mean width of the hull at each level, so tunnels and skegs are merged."""
    levels = np.linspace(hull.z.min(), draft + abs(trim), _LEVELS)
    levels[0] += 1e-6 * draft
    widths = _widths(hull, levels)[hull.shape]

    def water_at(x: Floats) -> Floats:
        return draft + trim * (0.5 - x / length)

    # A station stands for its own half of its panel.
    half, middle = sqrt(3) * hull.off_middle, hull.x - hull.off_middle
    aft, fwd = np.minimum(middle, middle + half), np.maximum(middle, middle + half)
    areas = (widths * (levels < water_at(hull.x)[:, None])).sum(axis=1)
    wet = areas > 1e-3 * areas.max()
    edges = np.linspace(aft[wet].min(), fwd[wet].max(), STRIPS + 1)
    within = (np.minimum(edges[1:, None], fwd) - np.maximum(edges[:-1, None], aft)).clip(0)
    step, places = float(edges[1] - edges[0]), (edges[1:] + edges[:-1]) / 2
    means = within / (fwd - aft) * hull.weight / step @ widths
    thin = THINNEST * float(means.max())
    halves = [
        _half_section(width / 2, levels - water, thin, 0.02 * draft)
        for width, water in zip(means, water_at(places), strict=True)
    ]
    y, z = np.transpose(halves, (2, 0, 1))
    return Strips(places, step, y, z)


def _widths(hull: Hull, levels: Floats) -> Floats:
    """Of each section at each level: all its chords together."""
    y0, z0, y1, z1 = (
        v[:, None] for v in (hull.y, hull.z, hull.y[hull.following], hull.z[hull.following])
    )
    rising = (z1 > levels).astype(float) - (z0 > levels)
    across = y0 + (y1 - y0) * (levels - z0) / np.where(z1 == z0, 1.0, z1 - z0)
    widths = np.zeros((hull.section.max() + 1, len(levels)))
    np.add.at(widths, hull.section, rising * across)
    return widths


def _half_section(y: Floats, z: Floats, thin: float, least_draft: float) -> Floats:
    drawn = np.flatnonzero((y > thin) & (z < 0))
    keel = min(z.item(drawn[0]) if len(drawn) else 0.0, -least_draft)
    levels = np.r_[keel, z[(z > keel) & (z < -1e-3 * least_draft)], 0.0]
    side = np.column_stack([np.maximum(np.interp(levels, z, y), thin), levels])
    return panelled(np.vstack([(0.0, keel), side]))


def panelled(line: Floats) -> Floats:
    """A line of (y, z) cut into PANELS, with a node at each corner."""
    girth = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]

    def at(along: float) -> Floats:
        return np.array([np.interp(along, girth, column) for column in line.T])

    def split(start: float, end: float) -> tuple[float, float, float, float]:
        """How much the panel needs to be split; its ends, and where."""
        inner, first, span = (girth > start) & (girth < end), at(start), end - start
        (dy, dz), (y, z) = at(end) - first, (line[inner] - first).T
        off = abs(y * dz - z * dy) / span
        if off.max(initial=0) > 0.02 * span:
            return span + 10 * off.max(), start, girth[inner][off.argmax()], end
        return span, start, (start + end) / 2, end

    panels = [split(0.0, girth[-1])]
    while len(panels) < PANELS:
        panels.remove(worst := max(panels))
        panels += [split(*worst[1:3]), split(*worst[2:])]
    return np.array([at(along) for along in (0.0, *sorted(panel[3] for panel in panels))])
