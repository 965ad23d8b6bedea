"""A ship's responses at several drafts and depths, worked out beforehand for the watch."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass
from math import inf, pi, sqrt

import numpy as np

from ..constants import GRAVITY, Floats
from .dispersion import wave_number
from .responses import Floating, Responses
from .strips import Strips

_SHALLOWNESS = (0.0, 0.3, 0.55, 0.75, 0.9)  # draft over depth
_SPEEDS, _ANGLES, _FREQUENCIES = 5, 13, 44
_LONGEST_WAVE = 0.18  # rad/s
_SHORTEST_WAVE, _HIGHEST_FREQUENCY = 0.1, 4.0  # of the length; rad/s


@dataclass(frozen=True, eq=False)
class MotionTable:
    """`values` are by draft, shallowness, motion, speed, angle, frequency, and real or imaginary.

    They are kept in half precision, which is good to 0.1 %, with pitch per unit of slope.
    """

    drafts: Floats
    lcbs: Floats  # at each draft, from the aft perpendicular
    kms: Floats
    shallowness: Floats
    speeds: Floats
    angles: Floats
    frequencies: Floats
    values: np.ndarray

    def around(self, draft: float, depth: float) -> Iterator[tuple[float, float, Responses]]:
        """The neighbours of a draft and a depth: each one's share, LCB and responses.

        Resonance moves with draft, so it is their results that are to be averaged. Beyond the
        table, its edge is used.
        """
        for row, of_draft in _neighbours(self.drafts, draft):
            for column, of_depth in _neighbours(self.shallowness, draft / depth):
                values = self.values[row, column].astype(float).view(complex)[..., 0]
                heave, pitch, lever, per_gm = values
                own = _depth(self.drafts.item(row), self.shallowness.item(column))
                found = Responses(heave, pitch * wave_number(self.frequencies, own), lever, per_gm)
                yield of_draft * of_depth, self.lcbs.item(row), found


def motion_table(
    strips_at: Callable[[float], Strips], drafts: Floats, top_speed: float, gyradius: float
) -> MotionTable:
    hulls = [strips_at(draft) for draft in drafts.tolist()]
    length = hulls[-1].step * len(hulls[-1].x)
    highest = min(sqrt(2 * pi * GRAVITY / (_SHORTEST_WAVE * length)), _HIGHEST_FREQUENCY)
    speeds, angles = np.linspace(0, top_speed, _SPEEDS), np.linspace(0, pi, _ANGLES)
    frequencies = np.geomspace(_LONGEST_WAVE, highest, _FREQUENCIES)

    def at(strips: Strips, draft: float, shallowness: float) -> np.ndarray:
        # A keel or a dome may reach below the draft.
        depth = max(_depth(draft, shallowness), 1.05 * strips.deepest)
        found = Floating.of(strips, depth, gyradius).responses(speeds, angles, frequencies)
        values = np.array(astuple(found))
        values[1] /= wave_number(frequencies, _depth(draft, shallowness))
        return values[..., None].view(float).clip(-6e4, 6e4).astype(np.float16)

    pairs = zip(hulls, drafts.tolist(), strict=True)
    values = np.array([[at(*pair, each) for each in _SHALLOWNESS] for pair in pairs])
    lcbs = np.array([strips.lcb for strips in hulls])
    kms = drafts + [strips.metacentre for strips in hulls]
    return MotionTable(
        drafts, lcbs, kms, np.array(_SHALLOWNESS), speeds, angles, frequencies, values
    )


def weights_between(known: Floats, wanted: Floats) -> Floats:
    """A row for each that is wanted: what linear interpolation takes of each that is known."""
    return np.column_stack([np.interp(wanted, known, one) for one in np.eye(len(known))])


def _neighbours(known: Floats, wanted: float) -> list[tuple[int, float]]:
    weights = weights_between(known, np.array([wanted]))[0].tolist()
    return [(at, weight) for at, weight in enumerate(weights) if weight > 1e-9]


def _depth(draft: float, shallowness: float) -> float:
    return draft / shallowness if shallowness else inf
