"""A hull as transverse sections, with the rule that integrates them along her length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil

import numpy as np

from .constants import Floats, Indices
from .numerics import expand_ranges

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_MESH_PANELS = 40
_OFFSET_PANELS = 20


@dataclass(frozen=True, eq=False)
class Hull:
    """Closed outlines, anticlockwise in (y to starboard, z up), in metres.

    An integral along the hull is the sum over stations of `weight` times the value for the
    section `shape` at `x`. Several stations may share a section, and a section may have
    several outlines. Each station is one of the two Gauss points of a panel.
    """

    y: Floats
    z: Floats
    following: Indices  # the next point round the outline
    section: Indices  # the section that each point belongs to
    x: Floats
    weight: Floats
    shape: Indices
    places: Floats  # the x at which each section was drawn or cut
    off_middle: Floats  # of each station, from the middle of its panel

    def outline_near(self, x: float) -> list[Floats]:
        """The loops of (y, z) points of the section nearest to `x`."""
        return self.loops(int(np.argmin(np.abs(self.places - x))))

    def loops(self, section: int) -> list[Floats]:
        unvisited = set(np.flatnonzero(self.section == section).tolist())
        loops = []
        while unvisited:
            loop, point = [], min(unvisited)
            while point in unvisited:
                unvisited.remove(point)
                loop.append(point)
                point = int(self.following[point])
            loops.append(np.column_stack([self.y[loop], self.z[loop]]))
        return loops


def signed_area(outline: Floats) -> float:
    """Area of a polygon, positive if it runs anticlockwise."""
    y, z = outline.T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def mirrored(half: Floats) -> Floats:
    """The whole outline of a half-section, closed to the centreline at keel and deck."""
    return np.concatenate([half, half[::-1] * [-1, 1]])


def from_sections(
    positions: Sequence[float], outlines: Sequence[Floats], fair: bool = True
) -> Hull:
    """A hull through whole outlines at rising, possibly uneven, positions.

    A `fair` hull's sections blend along parabolas (Simpson's rule) where three are evenly
    enough spaced; linearly through parallel body, at steps, and if there are fewer than five.
    """
    at = np.asarray(positions, float)
    outlines = [o if signed_area(o) >= 0 else o[::-1] for o in outlines]
    alike = [np.array_equal(a, b) for a, b in pairwise(outlines)]
    gaps = np.diff(at)
    stations: list[tuple[Floats, Floats, Indices, Floats]] = []
    first = 0
    while first < len(gaps):
        curved = (
            fair
            and len(at) >= 5
            and first + 1 < len(gaps)
            and not (alike[first] or alike[first + 1])
            and gaps[first] / 2.01 < gaps[first + 1] < gaps[first] * 2.01
        )
        members = range(first, first + (3 if curved else 2))
        first = members[-1]
        span = at[first] - at[members[0]]
        if span == 0:
            continue
        panels = ceil(_OFFSET_PANELS * span / (at[-1] - at[0]) - 1e-9)
        x, weight, off = _gauss_points(np.linspace(at[members[0]], at[first], panels + 1))
        for i in members:
            share = np.prod([(x - at[k]) / (at[i] - at[k]) for k in members if k != i], axis=0)
            stations.append((x, weight * share, np.full(len(x), i), off))
    sizes = np.array([len(o) for o in outlines])
    following = np.arange(sizes.sum()) + 1
    following[np.cumsum(sizes) - 1] -= sizes
    y, z = np.concatenate(outlines).T
    x, weight, shape, off = (np.concatenate(part) for part in zip(*stations, strict=True))
    section = np.repeat(np.arange(len(sizes)), sizes)
    return Hull(y, z, following, section, x, weight, shape, at, off)


def joined(parts: Sequence[tuple[Hull, float]]) -> Hull:
    """One hull from separate bodies, each with the share of it that floats (negative for wells)."""
    hulls = [hull for hull, _ in parts]
    points = np.cumsum([0] + [len(h.y) for h in hulls])
    sections = np.cumsum([0] + [h.section.max() + 1 for h in hulls])
    return Hull(
        y=np.concatenate([h.y for h in hulls]),
        z=np.concatenate([h.z for h in hulls]),
        following=np.concatenate([h.following + points[i] for i, h in enumerate(hulls)]),
        section=np.concatenate([h.section + sections[i] for i, h in enumerate(hulls)]),
        x=np.concatenate([h.x for h in hulls]),
        weight=np.concatenate([h.weight * share for h, share in parts]),
        shape=np.concatenate([h.shape + sections[i] for i, h in enumerate(hulls)]),
        places=np.concatenate([h.places for h in hulls]),
        off_middle=np.concatenate([h.off_middle for h in hulls]),
    )


def turned_about(hull: Hull) -> Hull:
    """End for end, about the vertical through x = 0."""
    before = np.empty_like(hull.following)
    before[hull.following] = np.arange(len(before))
    turned = {name: -getattr(hull, name) for name in ("x", "y", "places", "off_middle")}
    return replace(hull, following=before, **turned)


def from_mesh(vertices: Floats, faces: Indices) -> Hull:
    """Slice a closed mesh whose faces run anticlockwise seen from outside."""
    corner_x = vertices[:, 0][faces.T]
    aft, forward = corner_x.min(axis=0), corner_x.max(axis=0)
    x, weight, off = _gauss_points(_panel_edges(vertices, faces, aft, forward))
    face, station = expand_ranges(
        np.searchsorted(x, aft, "right"), np.searchsorted(x, forward, "right")
    )
    corners = faces[face]
    ahead = vertices[:, 0][corners] >= x[station, None]
    then_ahead = np.roll(ahead, -1, axis=1)
    rows = np.arange(len(face))
    # A face's cut starts on the side that runs aft through the plane, and ends on the other.
    start, end = (ahead & ~then_ahead).argmax(axis=1), (~ahead & then_ahead).argmax(axis=1)
    start_fore, start_aft = corners[rows, start], corners[rows, (start + 1) % 3]
    end_aft, end_fore = corners[rows, end], corners[rows, (end + 1) % 3]
    count = len(vertices)
    following = np.empty(len(face), np.intp)
    following[np.argsort((station * count + end_fore) * count + end_aft)] = np.argsort(
        (station * count + start_fore) * count + start_aft
    )
    a, b = vertices[start_aft], vertices[start_fore]
    points = a + (b - a) * ((x[station] - a[:, 0]) / (b[:, 0] - a[:, 0]))[:, None]
    cut, section = np.unique(station, return_inverse=True)
    y, z = np.ascontiguousarray(points[:, 1:].T)
    shape = np.arange(len(cut))
    return Hull(y, z, following, section, x[cut], weight[cut], shape, x[cut], off[cut])


def _panel_edges(vertices: Floats, faces: Indices, aft: Floats, forward: Floats) -> Floats:
    """Panels that are shorter at the ends, and that break at transoms and other flat steps."""
    stern, length = aft.min(), forward.max() - aft.min()
    even = np.linspace(0, 1, _MESH_PANELS + 1)
    edges = stern + length * (even - 0.6 * np.sin(2 * np.pi * even) / (2 * np.pi))
    flat = forward - aft < 1e-6 * length
    a, b, c = vertices[faces[flat]].transpose(1, 0, 2)
    places, place = np.unique(aft[flat].round(6), return_inverse=True)
    area = np.bincount(place, np.abs(np.cross(b - a, c - a)[:, 0]) / 2, len(places))
    steps = places[area > 1e-3 * np.ptp(vertices[:, 1]) * np.ptp(vertices[:, 2])]
    return np.unique(np.concatenate([edges.round(6), steps]))


def _gauss_points(edges: Floats) -> tuple[Floats, Floats, Floats]:
    """Their places, their weights, and how far each is from the middle of its panel."""
    width = np.diff(edges)[:, None]
    x, off_middle = edges[:-1, None] + width * _GAUSS, width * (_GAUSS - 0.5)
    return x.ravel(), np.repeat(width / 2, 2), off_middle.ravel()
