"""Scanning sections (Barbhan and Mohamad 2016): raise a waterline through every section.

In the heeled frame, η is horizontal to starboard and ζ is up, both from the keel point K.
A polygon's breadth is linear in ζ between its corners, so one sorted pass gives its immersed
area and moments exactly, for any level and however often the waterline cuts it.
"""

from dataclasses import dataclass
from math import cos, sin

import numpy as np

from .constants import Floats
from .hull import Hull

# Flatter edges count as level, or the square of their slope would swamp the running sums.
_LEVEL_EDGE = 1e-4


@dataclass(frozen=True)
class Immersion:
    """Integrals below some waterplanes, with x from the pivot of the trim."""

    volume: Floats
    moment_x: Floats
    moment_up: Floats
    moment_across: Floats
    waterplane: Floats
    waterplane_moment: Floats
    waterplane_inertia: Floats


class Scan:
    """A hull at one heel in radians, ready to be cut by any waterplane."""

    def __init__(self, hull: Hull, heel: float, pivot: float) -> None:
        eta = hull.y * cos(heel) + hull.z * sin(heel)
        zeta = hull.z * cos(heel) - hull.y * sin(heel)
        self.bottom, self.top = float(zeta.min()), float(zeta.max())
        self.arm = hull.x - pivot
        self._weights = hull.weight[:, None] * self.arm[:, None] ** np.arange(3)

        run, rise = eta[hull.following] - eta, zeta[hull.following] - zeta
        level = np.abs(rise) <= _LEVEL_EDGE * np.abs(run)
        slope = np.where(level, 0.0, run) / np.where(level, 1.0, rise)
        leaving = eta + level * (run / 2)
        slope_in, arriving = np.empty_like(eta), np.empty_like(eta)
        slope_in[hull.following] = slope
        arriving[hull.following] = eta + run - level * (run / 2)

        # Stacking the sections one above another lets one sort and one search serve them all.
        pitch = self.top - self.bottom + 1
        keys = zeta + hull.section * pitch
        order = np.argsort(keys)
        self._keys, self._zeta = keys[order], zeta[order]
        slope, slope_in = slope[order], slope_in[order]
        leaving, arriving = leaving[order], arriving[order]
        sizes = np.bincount(hull.section)
        first = np.cumsum(sizes) - sizes
        self._stack = (hull.shape * pitch)[:, None]
        self._lowest = self._zeta[first][hull.shape, None]
        self._highest = self._zeta[first + sizes - 1][hull.shape, None]
        step = np.diff(self._zeta, append=0.0)
        step[first + sizes - 1] = 0

        def running(jump: Floats | float, growth: Floats | None = None) -> Floats:
            """The value just above each corner, from jumps at corners and growth between."""
            total = np.cumsum(jump if growth is None else jump + growth)
            total -= np.repeat(np.append(0.0, total[first[1:] - 1]), sizes)
            return total if growth is None else total - growth

        self._flare = running(slope - slope_in)
        self._breadth = running(leaving - arriving, self._flare * step)
        self._q2 = running(slope * slope - slope_in * slope_in)
        self._q1 = running(leaving * slope - arriving * slope_in, self._q2 * step)
        self._q0 = running(
            (leaving * leaving - arriving * arriving) / 2, step * (self._q1 + self._q2 * step / 2)
        )
        area, up, across = self._slab(slice(None), step)
        self._area, self._up, self._across = running(0, area), running(0, up), running(0, across)

    def _slab(self, corner: slice | np.ndarray, height: Floats) -> tuple[Floats, Floats, Floats]:
        """Area and moments of the layer that stands `height` above a corner."""
        breadth, widening = self._breadth[corner], self._flare[corner] * height
        area = height * (breadth + widening / 2)
        up = self._zeta[corner] * area + height * height * (breadth / 2 + widening / 3)
        bend = self._q1[corner] / 2 + height * self._q2[corner] / 6
        return area, up, height * (self._q0[corner] + height * bend)

    def _corners(self, free: Floats) -> tuple[Floats, np.ndarray, Floats]:
        """The water within each section, the corner next below it, and its height above that."""
        water = np.minimum(np.maximum(free, self._lowest), self._highest)
        corner = np.searchsorted(self._keys, water + self._stack, "right") - 1
        return water, corner, water - self._zeta[corner]

    def areas(self, levels: Floats) -> Floats:
        """Immersed areas: a row for each station, and a column for each level."""
        _, corner, height = self._corners(levels[None, :])
        return self._slab(corner, height)[0] + self._area[corner]

    def below(self, level: Floats, slope: Floats) -> Immersion:
        """What lies under each waterplane ζ = level + slope (x − pivot)."""
        free = level + self.arm[:, None] * slope
        water, corner, height = self._corners(free)
        area, up, across = self._slab(corner, height)
        breadth = (self._breadth[corner] + self._flare[corner] * height) * (free == water)
        volume, moment_x = self._weights.T[:2] @ (area + self._area[corner])
        weight = self._weights[:, 0]
        return Immersion(
            volume,
            moment_x,
            weight @ (up + self._up[corner]),
            weight @ (across + self._across[corner]),
            *(self._weights.T @ breadth),
        )
