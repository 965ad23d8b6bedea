"""Still-water shear and bending. Shear is summed from aft, and hogging is positive."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..constants import GRAVITY, Floats
from ..tables import Afloat
from .bonjean import Bonjean
from .weights import Weight

SEA, HARBOUR = "sea", "harbour"
_EVEN_POINTS = 201
_SHORTEST = 0.01  # m, over which a point load is spread

Loads = Floats  # rows of: x aft, x forward, t/m aft, t/m forward


@dataclass(frozen=True, eq=False)
class Limits:
    """Sizes in kN and kN·m at the read-out points. Linear between them, and level beyond."""

    x: Floats
    names: Sequence[str]
    shear: Floats  # the negative and the positive limit
    bending: Floats  # sagging and hogging

    def shares(self, kind: str, x: Floats, values: Floats) -> Floats:
        """Of the limit for each value's own sign. `kind` is `shear` or `bending`."""
        negative, positive = (np.interp(x, self.x, limit) for limit in getattr(self, kind).T)
        return np.where(values < 0, -values / negative, values / positive)


@dataclass(frozen=True)
class Peak:
    """Where shear or bending comes nearest to its limit, or passes it furthest."""

    kind: str
    x: float
    value: float
    share: float


@dataclass(frozen=True, eq=False)
class Strength:
    x: Floats
    shear: Floats  # kN
    bending: Floats  # kN·m
    limits: Mapping[str, Limits]  # by service; empty if she has none

    @cached_property
    def peaks(self) -> dict[str, list[Peak]]:
        """By service: of shear, then of bending."""
        return {s: [self._peak(s, "shear"), self._peak(s, "bending")] for s in self.limits}

    def worst(self, service: str) -> Peak | None:
        return max(self.peaks.get(service, ()), key=lambda peak: peak.share, default=None)

    def _peak(self, service: str, kind: str) -> Peak:
        values = getattr(self, kind)
        shares = self.limits[service].shares(kind, self.x, values)
        at = int(np.argmax(shares))
        return Peak(kind, self.x.item(at), values.item(at), shares.item(at))


def spread(weight: Weight) -> list[float]:
    """A trapezoid that keeps its LCG; outside the middle third, a triangle that is cut short."""
    aft, fwd, x = weight.aft, weight.fwd, weight.x
    aft, fwd = min(aft, x - _SHORTEST / 2), max(fwd, x + _SHORTEST / 2)
    aft, fwd = max(aft, fwd - 3 * (fwd - x)), min(fwd, aft + 3 * (x - aft))
    mean, tilt = weight.mass_t / (fwd - aft), 6 * (x - (aft + fwd) / 2) / (fwd - aft)
    return [aft, fwd, mean * (1 - tilt), mean * (1 + tilt)]


def fitted(loads: Loads, mass_t: float, centre: float) -> Loads:
    """A distribution scaled, and tilted evenly from end to end, to a known mass and LCG."""
    tilted = np.column_stack([loads[:, :2], loads[:, 2:] * (loads[:, :2] - centre)])
    sums = np.column_stack([mass_and_moment(loads), mass_and_moment(tilted)])
    scale, tilt = np.linalg.solve(sums, [mass_t, mass_t * centre])
    return np.column_stack([loads[:, :2], scale * loads[:, 2:] + tilt * tilted[:, 2:]])


def mass_and_moment(loads: Loads) -> tuple[float, float]:
    aft, fwd, q0, q1 = loads.T
    moments = q0 * (2 * aft + fwd) + q1 * (aft + 2 * fwd)
    return float((fwd - aft) @ (q0 + q1) / 2), float((fwd - aft) @ moments / 6)


def still_water(
    lightship: Loads,
    weights: Sequence[Weight],
    bonjean: Bonjean,
    afloat: Afloat,
    limits: Mapping[str, Limits],
) -> Strength:
    """Raises OutsideTable if the Bonjean curves cannot float her."""
    carried = np.array([spread(each) for each in weights if each.mass_t]).reshape(-1, 4)
    loads = np.vstack([lightship, carried])
    mass, moment = mass_and_moment(loads)
    density, length = afloat.displacement_t / afloat.volume, float(np.ptp(bonjean.x))
    areas = bonjean.balanced(mass / density, moment / mass, afloat.draft, -afloat.trim / length)
    lift = -density * areas
    buoyancy = np.column_stack([bonjean.x[:-1], bonjean.x[1:], lift[:-1], lift[1:]])
    loads = np.vstack([loads, buoyancy[np.diff(bonjean.x) > 0]])
    even = np.linspace(loads[:, 0].min(), loads[:, 1].max(), _EVEN_POINTS)
    # Shear peaks where a weight ends.
    marked = [even, carried[:, :2].ravel(), *(each.x for each in limits.values())]
    x = np.unique(np.concatenate(marked).clip(even[0], even[-1]).round(3))
    return Strength(x, *_integrals(loads, x), limits)


def _integrals(loads: Loads, x: Floats) -> tuple[Floats, Floats]:
    """Exact, since between neighbouring ends the net load is linear."""
    aft, fwd, q0, q1 = loads.T
    nodes, node = np.unique(np.r_[aft, fwd, x], return_inverse=True)
    ends, slopes = node[: 2 * len(loads)], (q1 - q0) / (fwd - aft)
    step = np.diff(nodes)
    slope = np.cumsum(np.bincount(ends, np.r_[slopes, -slopes], len(nodes)))[:-1]
    jumps = np.bincount(ends, np.r_[q0, -q1], len(nodes))
    load = np.cumsum(jumps + np.r_[0, slope * step])[:-1]
    shear = np.r_[0, np.cumsum(step * (load + slope * step / 2))]
    bending = np.r_[0, np.cumsum(step * (shear[:-1] + step * (load / 2 + slope * step / 6)))]
    asked = node[2 * len(loads) :]
    return GRAVITY * shear[asked], GRAVITY * bending[asked]
