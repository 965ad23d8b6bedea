"""The zones of danger as the page draws them: for each 5°, the bands of speed that lie in one."""

from functools import lru_cache

import numpy as np

from ...physics.constants import DEGREE, KNOT, Floats
from ...physics.crossing_seas import CrossingSeas
from ...ship.quality import Json

_STEPS = 40  # of speed
_OFF_THE_BOW, _COURSES = np.arange(0, 181, 5), np.arange(0, 360, 5)


@lru_cache(maxsize=4)
def polar_of(seas: CrossingSeas, top_kn: int, frame_deg: int | None) -> Json:
    """`bands` go by the highest part's angle off the bow, and hold the dangers of either side.

    `by_course` is by true course, for parts whose directions are measured from `frame_deg`.
    """
    speeds, waves = (np.arange(_STEPS) + 0.5) * top_kn / _STEPS * KNOT, seas.parts[0][1]
    turned = CrossingSeas(tuple((sea, direction - waves) for sea, direction in seas.parts))
    port, starboard = (turned.zones(speeds, _radians(side * _OFF_THE_BOW)) for side in (1, -1))
    either = {
        danger: _bands(_OFF_THE_BOW, port[danger] | starboard[danger], top_kn) for danger in port
    }
    polar: Json = {"top_kn": top_kn, "bands": either}
    if frame_deg is not None:
        zones = seas.zones(speeds, _radians(_COURSES - frame_deg))
        polar["by_course"] = {danger: _bands(_COURSES, zones[danger], top_kn) for danger in zones}
    return polar


def _radians(degrees: np.ndarray) -> Floats:
    return degrees.astype(np.float64) * DEGREE


def _bands(angles: np.ndarray, zone: np.ndarray, top_kn: int) -> list[list[float]]:
    rows, edges = np.nonzero(np.diff(zone, prepend=False, append=False))
    knots = (edges * top_kn / _STEPS).round(3).tolist()
    return [
        list(band) for band in zip(angles[rows[::2]].tolist(), knots[::2], knots[1::2], strict=True)
    ]
