"""The flow round each section as it sways, heaves and rolls, in any depth.

Green's theorem, with G = ln r and its images in the centreplane and the seabed, over the hull,
the surface beside it, and a wall on which the flow is matched to the waves beyond.
"""

from dataclasses import dataclass
from math import pi

import numpy as np

from ..constants import GRAVITY, Complexes, Floats
from .dispersion import decay, standing_numbers, wave_number
from .strips import PANELS, Strips

SWAY, HEAVE, ROLL = range(3)

_SURFACE, _WALL = 24, 28  # panels
_REACH = 0.35  # of the breadth, from the side to the wall
_STANDING_WAVES = 400


@dataclass(frozen=True, eq=False)
class Flows:
    """`potentials` are by frequency, strip, motion and panel, for a unit velocity."""

    strips: Strips
    frequencies: Floats
    potentials: Complexes

    @property
    def added(self) -> Complexes:
        """By frequency, strip and two motions: added mass + damping/iω, over the density."""
        found = 2 * np.einsum("fsjp,sip->fsij", self.potentials, normals_of(self.strips))
        return found * [[1, 0, 1], [0, 1, 0], [1, 0, 1]]


def normals_of(strips: Strips) -> Floats:
    """By strip, motion and panel; times the panel's length."""
    y, z, ny, nz = strips.panels
    return np.stack([ny, nz, y * nz - z * ny], axis=1)


def flows_of(strips: Strips, frequencies: Floats, depth: float) -> Flows:
    """The depth is finite, and more than the strips' own."""
    reach = _REACH * float(strips.breadths.max())
    wall = _wall_nodes(depth, reach / _SURFACE)
    beyond, nu = _beyond_wall(frequencies, wall), frequencies[:, None, None] ** 2 / GRAVITY
    normals = normals_of(strips)
    normals = normals / np.hypot(normals[:, :1], normals[:, 1:2])
    found = np.empty((len(frequencies), len(normals), 3, PANELS), complex)
    surface, far = slice(PANELS, PANELS + _SURFACE), slice(PANELS + _SURFACE, None)
    for strip, (y, z) in enumerate(zip(strips.y, strips.z, strict=True)):
        side = y[-1] + reach * np.linspace(0, 1, _SURFACE + 1)[1:]
        nodes = np.r_[y + 1j * z, side, side[-1] + 1j * wall[1:]]
        own, mirrored = _influences(nodes, depth)
        for sign, motions in ((1, [HEAVE]), (-1, [SWAY, ROLL])):
            sources, dipoles = own + sign * mirrored
            dipoles = dipoles - pi * np.eye(len(dipoles))
            # The unknowns are the potential on the hull and the surface, and the wall's flow.
            matrix = np.tile(dipoles.astype(complex), (len(frequencies), 1, 1))
            matrix[:, :, surface] -= nu * sources[:, surface]
            matrix[:, :, far] = dipoles[:, far] @ beyond - sources[:, far]
            known = sources[:, :PANELS] @ normals[strip, motions].T
            found[:, strip, motions] = np.linalg.solve(matrix, known[None])[:, :PANELS].mT
    return Flows(strips, frequencies, found)


def _wall_nodes(depth: float, first: float) -> Floats:
    """Down from the surface, in panels that grow from about `first`."""
    share, offset = np.linspace(0, 1, _WALL + 1), 4 * first
    return -offset * ((1 + depth / offset) ** share - 1)


def _influences(nodes: Complexes, depth: float) -> tuple[Floats, Floats]:
    """∫G ds and ∫∂G/∂n ds of each panel at each middle; and the same of the other side's."""
    middles, steps = (nodes[1:] + nodes[:-1]) / 2, np.diff(nodes)
    lengths = abs(steps)

    def seen_from(points: Complexes) -> Floats:
        start = (nodes[:-1] - points[:, None]) * lengths / steps  # with the panel along x
        end = start + lengths
        angle = np.angle(end / start) * (abs(start.imag) > 1e-9 * lengths)
        along = end.real * np.log(abs(end)) - start.real * np.log(abs(start))
        return np.array([along - lengths - start.imag * angle, -angle])

    under = middles.conj() - 2j * depth
    return seen_from(middles) + seen_from(under), seen_from(-middles.conj()) + seen_from(
        -under.conj()
    )


def _beyond_wall(frequencies: Floats, wall: Floats) -> Complexes:
    """For each frequency, the mean potential on each panel from a unit flow through each."""
    depth, heights = -wall.item(-1), -np.diff(wall)
    k = wave_number(frequencies, depth)[:, None]
    # ∫Z dz over each panel, and κ∫Z² dz over all, for each mode Z(z) e^(−κy).
    running = -np.diff(decay(k, wall, depth)[1]) / k
    slope = np.tanh(k * depth)
    its_norm = 0.5j * (slope + k * depth * (1 - slope**2))
    m = standing_numbers(frequencies, depth, _STANDING_WAVES)[:, :, None]
    standing = -np.diff(np.sin(m * (wall + depth))) / m
    norms = m * depth / 2 + np.sin(2 * m * depth) / 4
    outgoing = (running / its_norm)[:, :, None] * running[:, None, :]
    return -(outgoing + (standing / norms).mT @ standing) / heights[:, None]
