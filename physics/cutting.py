"""Parts of a hull: what lies behind a plane, or between two bulkheads."""

from dataclasses import replace
from math import sqrt

import numpy as np

from .constants import Floats
from .hull import Hull


def cut_by(hull: Hull, normal: tuple[float, float], reach: float) -> Hull:
    """What is left where normal · (y, z) ≤ reach, closed there by a flat side."""
    beyond = normal[0] * hull.y + normal[1] * hull.z - reach
    lost = beyond > 0
    starts = np.flatnonzero(lost != lost[hull.following])
    ends = hull.following[starts]
    share = beyond[starts] / (beyond[starts] - beyond[ends])
    y, z = (np.r_[v, v[starts] + share * (v[ends] - v[starts])] for v in (hull.y, hull.z))
    following = np.r_[hull.following, ends]
    following[starts] = len(lost) + np.arange(len(starts))
    kept = np.r_[~lost, np.ones(len(starts), bool)]
    # Each pass doubles the run of lost points that a link can step over.
    for _ in range(len(kept).bit_length()):
        following = np.where(kept[following], following, following[following])
    section = np.r_[hull.section, hull.section[starts]]
    return _only(replace(hull, y=y, z=z, following=following, section=section), kept)


def inside(hull: Hull, outline: Floats) -> Hull:
    """What lies within a convex, anticlockwise outline of (y, z), all along her."""
    for (y, z), (run, rise) in zip(outline, np.roll(outline, -1, axis=0) - outline, strict=True):
        hull = cut_by(hull, (rise, -run), rise * y - run * z)
    return hull


def between(hull: Hull, aft: float, fwd: float) -> Hull:
    """What lies between two x. A panel that is cut gets two new Gauss points in what is left."""
    start, stop = (ends.clip(aft, fwd) for ends in panel_ends(hull))
    station = np.repeat(np.flatnonzero(stop - start > 1e-9), 2)
    width = (stop - start)[station]
    off_middle = width * np.resize([-0.5, 0.5], len(station)) / sqrt(3)
    x = (start + stop)[station] / 2 + off_middle
    weight = share_of_area(hull, station, x) * width / 2
    part = replace(hull, x=x, weight=weight, shape=hull.shape[station], off_middle=off_middle)
    return _only(part, np.isin(hull.section, part.shape))


def panel_ends(hull: Hull) -> tuple[Floats, Floats]:
    """Where each station's panel starts and stops."""
    middle, half = hull.x - hull.off_middle, np.abs(hull.off_middle) * sqrt(3)
    return middle - half, middle + half


def share_of_area(hull: Hull, station: np.ndarray, x: Floats) -> Floats:
    """How much of a station's section there is at an x in its panel, along which all is linear."""
    off = hull.off_middle[station]
    own_share = hull.weight[station] / (np.abs(off) * sqrt(3))
    return own_share * (1 + (x - hull.x[station]) / (2 * off))


def _only(hull: Hull, points: np.ndarray) -> Hull:
    """Some of its points, which must be whole loops, and the stations that still have any."""
    sections, section = np.unique(hull.section[points], return_inverse=True)
    stations = np.isin(hull.shape, sections)
    return Hull(
        y=hull.y[points],
        z=hull.z[points],
        following=(np.cumsum(points) - 1)[hull.following[points]],
        section=section,
        x=hull.x[stations],
        weight=hull.weight[stations],
        shape=np.searchsorted(sections, hull.shape[stations]),
        places=hull.places[sections],
        off_middle=hull.off_middle[stations],
    )
