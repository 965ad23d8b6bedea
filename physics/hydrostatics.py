"""Upright hydrostatics of a hull."""

import numpy as np

from .constants import SEA_WATER_T, Floats
from .hull import Hull
from .numerics import expand_ranges
from .scan import Scan

COLUMNS = ("displacement_t", "km_m", "kb_m", "lcb_m", "lcf_m", "waterplane_area_m2")


def hydrostatics(hull: Hull, length: float, drafts: Floats, trim: float = 0.0) -> Floats:
    """A row of COLUMNS in sea water for each draft amidships, at a trim in metres by the stern."""
    slope = np.full(len(drafts), -trim / length)
    scan = Scan(hull, 0.0, length / 2)
    cut = scan.below(drafts, slope)
    volume, area = np.maximum(cut.volume, 1e-12), np.maximum(cut.waterplane, 1e-12)
    moment, inertia = _waterplane_moments(hull, drafts + scan.arm[:, None] * slope)
    kb = cut.moment_up / volume
    return np.column_stack(
        [
            cut.volume * SEA_WATER_T,
            kb + (inertia - moment**2 / area) / volume,
            kb,
            length / 2 + cut.moment_x / volume,
            length / 2 + cut.waterplane_moment / area,
            cut.waterplane,
        ]
    )


def _waterplane_moments(hull: Hull, water: Floats) -> tuple[Floats, Floats]:
    """First and second moments about the centreline, from levels by station and row."""
    bottom = min(hull.z.min(), water.min())
    pitch = max(hull.z.max(), water.max()) - bottom + 1
    levels = (water + (hull.shape * pitch)[:, None]).ravel()
    order = np.argsort(levels)
    start = hull.z + hull.section * pitch
    end = start[hull.following]
    edge, found = expand_ranges(
        np.searchsorted(levels[order], np.minimum(start, end)),
        np.searchsorted(levels[order], np.maximum(start, end)),
    )
    station, row = np.divmod(order[found], water.shape[1])
    rise = (end - start)[edge]
    run = (hull.y[hull.following] - hull.y)[edge]
    y = hull.y[edge] + run * (levels[order[found]] - start[edge]) / rise
    signed = np.sign(rise) * hull.weight[station]
    rows = water.shape[1]
    moment, inertia = (np.bincount(row, signed * y**n / n, rows) for n in (2, 3))
    return moment.astype(float), inertia.astype(float)
