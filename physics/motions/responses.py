"""Heave and pitch in regular waves, and the moment with which they roll the ship."""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np

from ..constants import GRAVITY, Complexes, Floats
from .dispersion import decay, encounter, wave_number
from .sections import HEAVE, ROLL, SWAY, Flows, flows_of, normals_of
from .strips import Strips

_SLOWEST = 0.12  # √(g/L); the theory fails as the ship comes to keep pace with the waves
_SHORTEST = 30.0  # ω² B/g; the panels resolve no shorter wave
_FREQUENCIES = 32
_DEEP = 3.0  # lengths
_TRANSOM = 0.4  # of the breadth; a narrower stern sheds no flow

# A section's sway, heave and roll are (_AT + x _ALONG) times the ship's five motions.
_SWAY, _HEAVE, _ROLL, _PITCH, _YAW = range(5)
_AT, _ALONG = np.eye(3, 5), np.zeros((3, 5))
_ALONG[SWAY, _YAW], _ALONG[HEAVE, _PITCH] = 1, -1


@dataclass(frozen=True, eq=False)
class Responses:
    """By speed, angle and frequency, for a wave of unit amplitude with its crest at the LCB.

    Heave is up, and pitch is bow down, in radians. The moment on the ship, left free to sway
    and yaw, is its weight times the wave's slope times (`lever` + GM × `per_gm`).
    """

    heave: Complexes
    pitch: Complexes
    lever: Complexes
    per_gm: Complexes


@dataclass(frozen=True, eq=False)
class Floating:
    """A hull in some depth, with its sections solved. `gyradius` is in pitch and yaw, in metres."""

    flows: Flows
    depth: float
    gyradius: float

    @classmethod
    def of(cls, strips: Strips, depth: float, gyradius: float) -> "Floating":
        length, breadth = strips.step * len(strips.x), float(strips.breadths.max())
        ends = _SLOWEST * sqrt(GRAVITY / length), sqrt(_SHORTEST * GRAVITY / breadth)
        flows = flows_of(strips, np.geomspace(*ends, _FREQUENCIES), min(depth, _DEEP * length))
        return cls(flows, depth, gyradius)

    def responses(self, speeds: Floats, angles: Floats, frequencies: Floats) -> Responses:
        """In m/s, radians off the starboard bow, and rad/s of the waves themselves."""
        k, speed = wave_number(frequencies, self.depth), speeds[:, None, None]
        met = encounter(frequencies, k, speed, angles[:, None])
        met = np.copysign(np.maximum(abs(met), self.flows.frequencies[0]), met)
        matrix = self._water(met, speed) + self._ship(met)
        force = self._force(angles, frequencies, met, speed)
        vertical, level = [_HEAVE, _PITCH], [_SWAY, _YAW]
        moved = np.linalg.solve(matrix[..., vertical, :][..., vertical], force[..., vertical, None])
        drift = np.linalg.solve(matrix[..., level, :][..., level], force[..., level, None])[..., 0]
        moment = force[..., _ROLL] - (matrix[..., _ROLL, level] * drift).sum(axis=-1)
        # So far G is at the waterline. Above it, the ship's own sway takes from the moment.
        strips = self.flows.strips
        per_rise = -(met**2) * drift[..., 0] / (GRAVITY * k)
        lever = moment / (strips.volume * GRAVITY * k) + strips.metacentre * per_rise
        return Responses(moved[..., 0, 0], moved[..., 1, 0], lever, -per_rise)

    @property
    def _shapes(self) -> tuple[Floats, Floats]:
        """By strip: W dx; and W′ dx, with the transom's W added to the last section's."""
        strips = self.flows.strips
        shapes = _AT + strips.x[:, None, None] * _ALONG
        slopes = np.tile(_ALONG * strips.step, (len(shapes), 1, 1))
        if strips.breadths[0] > _TRANSOM * strips.breadths.max():
            slopes[0] += shapes[0]
        return shapes * strips.step, slopes

    def _water(self, met: Floats, speed: Floats) -> Complexes:
        """∫(iωW + UW′)ᵀ a (iωW − UW′) dx."""
        (shapes, slopes), added, i_omega = self._shapes, self.flows.added, 1j * met[..., None, None]
        moving = shapes / self.flows.strips.step, np.broadcast_to(_ALONG, shapes.shape)
        below, share = self._between(met)
        total = np.zeros((*met.shape, 5, 5), complex)
        speed = speed[..., None, None]
        for left, one in ((shapes, i_omega), (slopes, speed)):
            for right, other in zip(moving, (i_omega, -speed), strict=True):
                sums = (left.mT @ added @ right).sum(axis=1)
                at = sums[below] + share[..., None, None] * (sums[below + 1] - sums[below])
                total += one * other * np.where(met[..., None, None] < 0, at.conj(), at)
        return total

    def _ship(self, met: Floats) -> Floats:
        """Its mass and its buoyancy, over the density. Roll's own are the caller's to give."""
        strips = self.flows.strips
        heaving = self._shapes[0][:, HEAVE]
        stiffness = GRAVITY * (heaving.T * strips.breadths) @ heaving / strips.step
        mass = strips.volume * np.diag([1, 1, 0, self.gyradius**2, self.gyradius**2])
        return stiffness - met[..., None, None] ** 2 * mass

    def _force(self, angles: Floats, frequencies: Floats, met: Floats, speed: Floats) -> Complexes:
        """The wave's own pressure, and its diffraction by the Haskind relation."""
        strips, (shapes, slopes) = self.flows.strips, self._shapes
        normals, (below, share) = normals_of(strips), self._between(met)
        potentials = np.moveaxis(self.flows.potentials, 0, -1)
        potentials = np.concatenate([potentials, potentials.conj()], axis=-1)
        below = below + len(self.flows.frequencies) * (met < 0)
        force, each = np.empty((*met.shape, 5), complex), np.arange(len(angles))
        for at, frequency in enumerate(frequencies):
            pressure, flow = self._wave(angles, frequency)
            own = GRAVITY * np.einsum("sjap,sjp,sjm->am", pressure, normals, shapes, optimize=True)
            scattered = -(flow @ potentials)  # by strip, motion, angle and frequency
            low, part = below[:, :, at], share[:, :, at]
            d = scattered[:, :, each, low] * (1 - part) + scattered[:, :, each, low + 1] * part
            by_shape, by_slope = (np.tensordot(d, w, ((0, 1), (0, 1))) for w in (shapes, slopes))
            force[:, :, at] = own - 1j * met[:, :, at, None] * by_shape - speed * by_slope
        return force

    def _wave(self, angles: Floats, frequency: float) -> tuple[Complexes, Complexes]:
        """Its head of pressure, and its flow through each panel, on both sides together.

        By strip, motion, angle and panel: heave feels the even part, sway and roll the odd.
        """
        strips, k = self.flows.strips, wave_number(np.array(frequency), self.depth)
        y, z, ny, nz = (each[:, None, :] for each in strips.panels)
        ahead, across = k * np.cos(angles)[:, None], np.sin(angles)[:, None]
        along = 2 * np.exp(1j * ahead * strips.x[:, None, None])
        along = along * np.sinc(ahead * strips.step / (2 * pi))
        (cosh, sinh), cos, sin = (
            decay(k, z, self.depth),
            np.cos(k * across * y),
            np.sin(k * across * y),
        )
        even = cosh * cos, nz * sinh * cos - across * ny * cosh * sin
        odd = -1j * cosh * sin, -1j * (across * ny * cosh * cos + nz * sinh * sin)
        parts = {SWAY: odd, HEAVE: even, ROLL: odd}
        pressure, flow = (np.stack([along * parts[j][n] for j in range(3)], axis=1) for n in (0, 1))
        return pressure, 1j * GRAVITY * k / frequency * flow

    def _between(self, met: Floats) -> tuple[np.ndarray, Floats]:
        """The solved frequency below each, and the share of the way to the next."""
        solved = np.log(self.flows.frequencies)
        place = np.interp(np.log(abs(met)), solved, np.arange(len(solved)))
        below = np.minimum(place.astype(np.intp), len(solved) - 2)
        return below, place - below
