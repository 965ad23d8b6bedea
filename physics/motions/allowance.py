"""The wave allowance: how far a sea may bring the ship below its deepest point, in any depth."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf, pi

import numpy as np

from ..constants import Floats
from ..roll_tank import RollingShip, Tank
from .dispersion import encounter, wave_number
from .rolling import resistance_to_roll
from .sea import SeaPart
from .table import MotionTable, weights_between

# Against a panel method, the ends moved up to this share of the wave's amplitude too little.
# The error fades in waves shorter than so many lengths, and so does the margin.
VERTICAL_MARGIN, _FADES_BELOW = 0.31, 0.45
ROLL_MARGIN = 1.5  # times; the usual doubts of damping, GM, spreading and period, taken together

_SPEEDS, _FREQUENCIES = 9, 130
_SHALLOWNESS = np.r_[np.linspace(0.9, 0.1, 17), 0.06, 0.03, 0.01]  # draft over depth
_EVERY_HEADING = np.linspace(0, 2 * pi, 12, endpoint=False)

Sea = tuple[SeaPart, ...]


@dataclass(frozen=True)
class Keel:
    """A ship's bottom as it floats. Without `rolling`, only heave and pitch are known.

    Each of the `points` is metres from the aft perpendicular, from the centreline, and above
    the deepest of them. `risk` is the chance that a leg's allowance is passed.
    """

    table: MotionTable
    length: float
    draft: float
    points: tuple[tuple[float, float, float], ...]
    rolling: RollingShip | None
    tank: Tank | None
    risk: float


@dataclass(frozen=True, eq=False)
class WaveAllowance:
    """`metres` are by speed and depth of water, and `seas` says which sea gave each."""

    speeds: list[float]
    depths: list[float]
    metres: list[list[float]]
    seas: list[list[int]]
    most: float

    def at(self, speed: float, water: float) -> float:
        """Beyond the table, its edge is used."""
        (row, faster), (at, deeper) = _between(self.speeds, speed), _between(self.depths, water)
        slow, fast = (m[at] + deeper * (m[at + 1] - m[at]) for m in self.metres[row : row + 2])
        return slow + faster * (fast - slow)

    def worst_sea(self, speed: float, water: float) -> int:
        (row, faster), (at, deeper) = _between(self.speeds, speed), _between(self.depths, water)
        return self.seas[row + round(faster)][at + round(deeper)]


def _between(known: list[float], wanted: float) -> tuple[int, float]:
    at = min(max(bisect_right(known, wanted) - 1, 0), len(known) - 2)
    return at, min(max((wanted - known[at]) / (known[at + 1] - known[at]), 0.0), 1.0)


def speeds_of(table: MotionTable) -> Floats:
    return np.linspace(0, table.speeds[-1], _SPEEDS)


@lru_cache(maxsize=1024)
def wave_allowance(
    keel: Keel,
    seas: tuple[Sea, ...],
    headings: tuple[float, ...],
    seconds: tuple[float, ...],
    swings: bool = False,
) -> WaveAllowance:
    """In the worst of the seas and headings, for so many `seconds` at each of `speeds_of`.

    It is √(2 m0 ln(N/risk)) for N oscillations, as Rayleigh's distribution gives it. A ship that
    `swings` may lie on any heading at rest.
    """
    every = [_in_sea(keel, sea, np.array(headings), np.array(seconds)) for sea in seas]
    by_sea = np.array(every)
    for at, sea in enumerate(seas if swings else ()):
        lying = _in_sea(keel, sea, _EVERY_HEADING, np.array(seconds[:1]))[0]
        by_sea[at, 0] = np.maximum(by_sea[at, 0], lying)
    depths, metres = keel.draft / _SHALLOWNESS, by_sea.max(axis=0).clip(0)
    # A leg is deeper than its least depth in places, and the ship may move so much more there
    # that it has less left. With this, more water never leaves less clearance.
    metres = depths + np.maximum.accumulate((metres - depths)[:, ::-1], axis=1)[:, ::-1]
    metres = metres.round(3).clip(0)
    speeds, worst = speeds_of(keel.table).tolist(), by_sea.argmax(axis=0).tolist()
    return WaveAllowance(speeds, depths.tolist(), metres.tolist(), worst, float(metres.max()))


def _in_sea(keel: Keel, sea: Sea, headings: Floats, seconds: Floats) -> Floats:
    """By speed and depth, at the worst point and heading."""
    table, (squares, above) = keel.table, _squares(keel)
    frequencies = _frequencies_of(table)
    spectra = np.zeros((len(headings), len(table.angles), len(frequencies)))
    for part in sea:
        spectra += part.shares(headings, table.angles)[:, :, None] * _energies(part, frequencies)
    moments = squares[: len(seconds)] @ spectra.reshape(len(headings), -1).T.astype(np.float32)
    m0, m2 = np.einsum("sdmph,fd->msfph", moments, _finer(table)) + 1e-30
    count = np.maximum(seconds[:, None, None, None] * np.sqrt(m2 / m0) / (2 * pi), 1.0)
    return (np.sqrt(2 * m0 * np.log(count / keel.risk)) - above[:, None]).max(axis=(2, 3))


def _energies(part: SeaPart, frequencies: Floats) -> Floats:
    """The ship follows waves that are longer than any in its table, so they count too."""
    longer = np.linspace(frequencies[0] / 3, frequencies[0], 12, endpoint=False)
    energies = part.energies(frequencies)
    energies[0] += part.energies(longer).sum()
    return energies


@lru_cache(maxsize=2)
def _frequencies_of(table: MotionTable) -> Floats:
    return np.geomspace(table.frequencies[0], table.frequencies[-1], _FREQUENCIES)


@lru_cache(maxsize=2)
def _finer(table: MotionTable) -> Floats:
    return weights_between(table.shallowness, _SHALLOWNESS)


@lru_cache(maxsize=2)
def _squares(keel: Keel) -> tuple[np.ndarray, Floats]:
    """What a sea's energies are multiplied by, for m0 and m2; and each point's height.

    By speed, depth, moment, point, and angle and frequency together. A tank may add to the roll
    as well as take from it, so each bilge is there with its fluid free, and with it frozen.
    """
    tanks = (None, keel.tank) if keel.tank and keel.rolling else (None,)
    points = [(*point, tank) for point in keel.points for tank in (tanks if point[1] else (None,))]
    depths = (keel.draft / each if each else inf for each in keel.table.shallowness.tolist())
    squares = np.stack([_squares_in(keel, depth, points) for depth in depths], axis=1)
    return squares.reshape(*squares.shape[:4], -1), np.array([point[2] for point in points])


def _squares_in(
    keel: Keel, depth: float, points: Sequence[tuple[float, float, float, Tank | None]]
) -> np.ndarray:
    """Roll has only its linear damping, which is the least that it meets."""
    table, ship, speeds = keel.table, keel.rolling, speeds_of(keel.table)
    frequencies = _frequencies_of(table)
    k, finer = wave_number(frequencies, depth), weights_between(table.frequencies, frequencies).T
    met = encounter(frequencies, k, speeds[:, None, None], table.angles[:, None])
    margin = VERTICAL_MARGIN * np.minimum(2 * pi / k / (_FADES_BELOW * keel.length), 1) ** 2
    of_speed = weights_between(table.speeds, speeds)
    wanted, known = of_speed.nonzero()
    per_moment = {
        tank: ROLL_MARGIN * k / resistance_to_roll(ship, tank, met[wanted])[0] if ship else 0.0
        for tank in {point[3] for point in points}
    }
    squares = np.zeros((len(wanted), len(points), *met.shape[1:]))
    for share, lcb, found in table.around(keel.draft, depth):
        heave, pitch = (found.heave @ finer)[known], (found.pitch @ finer)[known]
        moment = ((found.lever / ship.gm + found.per_gm) @ finer)[known] if ship else 0.0
        for at, (x, y, _, tank) in enumerate(points):
            upright, roll = heave - (x - lcb) * pitch, y * moment * per_moment[tank] if y else 0.0
            moved = np.maximum(abs(upright + roll), abs(upright - roll)) if y else abs(upright)
            squares[:, at] += share * (moved + margin) ** 2
    squares = np.tensordot(of_speed[:, known] * (np.arange(_SPEEDS)[:, None] == wanted), squares, 1)
    return np.stack([squares, squares * met[:, None] ** 2], axis=1).astype(np.float32)
