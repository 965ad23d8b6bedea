"""From a ship file's [hull] to sections in the ship's own frame."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..physics.cross_curves import enclosed_volume
from ..physics.dock import Dock
from ..physics.hull import Hull, from_mesh
from .errors import InputError
from .ghs import read_ghs
from .headings import LENGTH
from .offsets import read_offsets, read_shipx
from .schema import DockShape, HullSource, Particulars


def dock_of(shape: DockShape) -> Dock:
    return Dock(*shape.model_dump().values())


def hull_path(source: HullSource, folder: Path) -> Path:
    return folder / (source.offsets or source.mesh or "")


def read_hull(source: HullSource, folder: Path, ship: Particulars, notices: list[str]) -> Hull:
    if source.dock:
        return dock_of(source.dock).hull()
    path = hull_path(source, folder)
    suffix = path.suffix.lower()
    if suffix.startswith(".gf"):
        hull = read_ghs(path, notices)
    elif suffix == ".mgf":
        hull = read_shipx(path)
    elif source.mesh:
        from .mesh import read_mesh

        vertices, faces = read_mesh(path, notices)
        hull = from_mesh(vertices * LENGTH[source.unit], faces)
    else:
        hull = read_offsets(path, source, ship.lpp_m)
    if not len(hull.y) or not enclosed_volume(hull) > 0:
        raise InputError(path, "the hull encloses no volume", "Check its coordinates.")
    hull = replace(hull, x=hull.x - source.aft_perpendicular_m, z=hull.z - source.baseline_m)
    _refuse_misfit(hull, source, ship, path)
    return hull


def _refuse_misfit(hull: Hull, source: HullSource, ship: Particulars, path: Path) -> None:
    length, breadth, height = (float(np.ptp(v)) for v in (hull.x, hull.y, hull.z))
    if not (0.8 < length / ship.lpp_m < 1.4 and 0.8 < breadth / ship.breadth_m < 1.4):
        raise InputError(
            path,
            f"the hull is {length:.4g} m long and {breadth:.4g} m broad, but [ship] gives "
            f"{ship.lpp_m:g} m by {ship.breadth_m:g} m",
            "Set hull.unit, or export it with x forward, y across and z up.",
        )
    shift = (hull.x.min() + hull.x.max() - ship.lpp_m) / 2
    if abs(shift) > 0.15 * ship.lpp_m:
        remedy = f"Set hull.aft_perpendicular_m; {source.aft_perpendicular_m + shift:.1f} is near."
        raise InputError(path, "x does not start at the aft perpendicular", remedy)
    if not -0.35 * height < hull.z.min() < 0.1 * height:
        remedy = f"Set hull.baseline_m; her lowest point is {source.baseline_m + hull.z.min():.2f}."
        raise InputError(path, "z does not start at the baseline", remedy)
    if abs(hull.y.min() + hull.y.max()) > 0.5 * breadth:
        raise InputError(path, "the hull is off the centreline", "Export it with y = 0 there.")
