"""Hold a hull against her particulars."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...config.digits import digits
from ...config.errors import InputError
from ...config.schema import Particulars
from ...config.sources import HullSource
from ...physics.hull import Hull
from ...physics.hull_tables import deck_edge
from ...physics.hydrostatics import hydrostatics
from ..findings import Finding
from ..tables.headings import LENGTH


def refuse_misfit(
    hull: Hull, source: HullSource, stern: float, ship: Particulars, path: Path
) -> None:
    """`stern` is where the aft perpendicular was taken to be, in the file's own x."""
    length, breadth, height = (float(np.ptp(v)) for v in (hull.x, hull.y, hull.z))
    if not (0.8 < length / ship.length < 1.4 and 0.8 < breadth / ship.breadth_m < 1.4):
        raise InputError(
            path,
            f"the hull is {digits(np.ptp(hull.places), 4)} m long and {digits(breadth, 4)} m "
            f"broad, but [ship] gives {ship.length:g} m by {ship.breadth_m:g} m",
            _how_to_fit(length, breadth, height, source, ship),
        )
    remedies, problems = [], []
    shift = (hull.places.min() + hull.places.max() - ship.length) / 2
    if abs(hull.x.min() + hull.x.max() - ship.length) / 2 > 0.15 * ship.length:
        problems.append("x does not start at the aft perpendicular")
        remedies.append(f"Set hull.aft_perpendicular_m; {stern + shift:.1f} is near.")
    if not -0.35 * height < hull.z.min() < 0.1 * height:
        problems.append("z does not start at the baseline")
        remedies.append(_baseline_remedy(hull, source))
    if abs(hull.y.min() + hull.y.max()) > 0.5 * breadth:
        problems.append("the hull is off the centreline")
        remedies.append("Export it with y = 0 there.")
    if problems:
        raise InputError(path, ", and ".join(problems), " ".join(remedies))


def _baseline_remedy(hull: Hull, source: HullSource) -> str:
    return f"Set hull.baseline_m; the lowest point is {source.baseline_m + hull.z.min():.2f}."


def _how_to_fit(
    length: float, breadth: float, height: float, source: HullSource, ship: Particulars
) -> str:
    if source.mesh and length < max(breadth, height):
        if height > breadth:
            return 'Its length runs along z. Set up = "+y", and bow = "+z" or "-z", in [hull].'
        return 'Its length runs along y. Set bow = "+y" or "-y" in [hull].'
    factor = ship.breadth_m / breadth if breadth else 0.0  # since her ends may overhang
    if 0.8 < length * factor / ship.length < 1.4:
        wanted = factor * source.scale * LENGTH[source.unit]
        for unit in ("m", "cm", "mm", "ft", "inch"):
            if abs(wanted / LENGTH[unit] - 1) < 0.08 and source.scale == 1:
                return f'Set unit = "{unit}" in [hull], if that is what the file is in.'
        return f"If it is a model, set scale = {digits(factor * source.scale, 4)} in [hull]."
    if source.mesh and 0.8 < length * ship.breadth_m / (height or 1) / ship.length < 1.4:
        return 'If y is up in the file, set up = "+y" in [hull].'
    spacing = "" if source.mesh else " If its stations are numbered, set hull.station_spacing_m."
    return f"Check ship.lpp_m and ship.breadth_m, and hull.unit.{spacing}"


def hull_findings(
    hull: Hull, source: HullSource, stern: float, ship: Particulars, path: Path
) -> Iterator[Finding]:
    midships = hull.outline_near(ship.length / 2)
    top, crown = deck_edge(midships)[1], max(float(loop[:, 1].max()) for loop in midships)
    # A bulwark may have a gap amidships. Sheer alone lifts the middle half by less than this.
    along = [deck_edge(hull.outline_near(ship.length * n / 16))[1] for n in range(4, 13)]
    top = float(np.median(along)) if np.median(along) > top + 0.005 * ship.length else top
    draft = min(ship.design_draft_m or 0.6 * top, 0.95 * top)
    texts = (
        *_about_her_top(top, crown, source, ship),
        *_about_her_size(hull, draft, source, ship),
        *_about_her_bow(hull, draft, source, stern, ship),
        *_about_her_openings(hull, draft, source),
    )
    return (Finding(f"{path}: {text}", "hull") for text in texts)


def _about_her_top(
    top: float, crown: float, source: HullSource, ship: Particulars
) -> Iterator[str]:
    """`top` is at her side, and `crown` the highest point amidships."""
    depth, stated = ship.depth_m, source.watertight_height_m
    if depth is None:
        return
    leeway = max(0.05, 0.015 * depth)  # for camber, and for the sheer of the nearest section
    problem = f"the hull's top is {top:.2f} m amidships, but ship.depth_m is {depth:g} m"
    numbered = " If its waterlines are numbered, set waterline_spacing_m." if source.offsets else ""
    if top > depth + leeway and stated is None:
        yield (
            f"{problem}, and all of it counts as buoyancy. If that is a bulwark or an open house, "
            f"set watertight_height_m = {depth:g} in [hull]; if it is watertight, set its own "
            f"height.{numbered}"
        )
    elif crown < min(depth, stated or depth) - leeway:
        yield (
            f"{problem}. Check the depth and the hull's scale. If the file simply stops there, set "
            f"watertight_height_m = {crown:.2f} in [hull].{numbered}"
        )


def _about_her_size(
    hull: Hull, draft: float, source: HullSource, ship: Particulars
) -> Iterator[str]:
    overall, afloat = float(np.ptp(hull.y)), _breadths_at(hull, draft).max()
    if not 0.95 * afloat < ship.breadth_m < 1.05 * overall:
        yield (
            f"the hull is {overall:.2f} m broad, but ship.breadth_m is {ship.breadth_m:g} m. "
            "Check both, and the hull's scale."
        )
    if (length := float(np.ptp(hull.places))) < 0.93 * ship.length:
        yield (
            f"the hull is {length:.1f} m long, but ship.lpp_m is {ship.length:g} m. Check both, "
            "and that no station is missing."
        )
    if hull.z.min() > max(0.05, 0.02 * draft):
        remedy = _baseline_remedy(hull, source)
        yield f"the bottom is {hull.z.min():.2f} m above the baseline. {remedy}"


def _about_her_bow(
    hull: Hull, draft: float, source: HullSource, stern: float, ship: Particulars
) -> Iterator[str]:
    """A stern is broad at the waterline and cut away below it, and a bow comes to a point.

    So nearly every ship has her centre of flotation aft of her centre of buoyancy. A barge with
    one raked end may not, but she has no point.
    """
    *_, lcb, lcf, _ = hydrostatics(hull, ship.length, np.array([draft]))[0]
    breadths = _breadths_at(hull, draft)
    wet = np.flatnonzero(breadths > 0)
    if not len(wet) or lcf - lcb < 0.01 * ship.length:
        return
    aftmost = wet[hull.places[wet] < hull.places[wet].min() + 0.02 * ship.length]
    if breadths[aftmost].max() < 0.6 * breadths.max():
        bow = ("-" if source.bow[0] == "+" else "+") + source.bow[1]
        yield (
            "the hull looks reversed, with its fine end aft and its overhang forward. If so, set "
            f'bow = "{bow}" and aft_perpendicular_m = {-stern - ship.length + 0.0:g} in [hull].'
        )


def _about_her_openings(hull: Hull, draft: float, source: HullSource) -> Iterator[str]:
    for number, (x, y, z) in enumerate(source.openings, 1):
        inside = hull.places.min() - 2 < x < hull.places.max() + 2
        if not inside or abs(y) > 1.1 * np.abs(hull.y).max() or z < draft:
            yield (
                f"opening {number}, at ({x:g}, {y:g}, {z:g}), is off the hull or under water. Give "
                "it in metres from the aft perpendicular, the centreline and the baseline."
            )


def _breadths_at(hull: Hull, height: float) -> np.ndarray:
    """Of each section, from side to side; zero where it is dry."""
    cut = np.flatnonzero((hull.z < height) != (hull.z[hull.following] < height))
    then = hull.following[cut]
    share = (height - hull.z[cut]) / (hull.z[then] - hull.z[cut])
    half = np.zeros(len(hull.places))
    np.maximum.at(
        half, hull.section[cut], np.abs(hull.y[cut] + share * (hull.y[then] - hull.y[cut]))
    )
    return 2 * half
