"""Means over a spell of steady running, in which alone measured and expected power compare."""

from collections import deque
from dataclasses import dataclass
from math import remainder, tau

from ...physics.constants import DEGREE, KNOT
from ...ship.power.expected import Expected
from .engines import Propulsion

LEAST_MINUTES, _MOST_MINUTES = 10, 60  # a curve is learnt from means of up to an hour
_ENOUGH = 45  # seconds of a minute
_SPEED_SHARE, _SPEED_SPREAD = 0.04, 0.5 * KNOT
_RPM_SHARE = 0.04
_LOAD_SHARE = 0.2  # of power or fuel, which gusts and waves move too
_TURN = 15 * DEGREE


@dataclass(frozen=True, slots=True)
class Running:
    """A second, or the mean of many, in the units of Propulsion."""

    speed: float
    heading: float | None
    power: float | None
    fuel: float | None
    rpm: float | None
    expected: Expected | None
    stopped: tuple[str, ...]

    @classmethod
    def of(
        cls, speed: float, heading: float | None, engines: Propulsion, expected: Expected | None
    ) -> "Running":
        return cls(
            speed, heading, engines.power, engines.fuel, engines.rpm, expected, engines.stopped
        )


class SteadyRunning:
    """`mean` is of the last `minutes`, once there are enough of them."""

    def __init__(self) -> None:
        self._seconds: list[Running] = []
        self._minutes: deque[Running] = deque(maxlen=_MOST_MINUTES)
        self.mean: Running | None = None

    @property
    def minutes(self) -> int:
        return len(self._minutes)

    def end(self) -> None:
        self._seconds, self.mean = [], None
        self._minutes.clear()

    def add(self, now: float, second: Running | None) -> None:
        if second:
            self._seconds.append(second)
        if now % 60:
            return
        if len(self._seconds) < _ENOUGH:
            self.end()
            return
        self._minutes.append(_mean_of(self._seconds, _ENOUGH))
        self._seconds = []
        while not _is_steady(list(self._minutes)):
            self._minutes.popleft()
        enough = self.minutes >= LEAST_MINUTES
        self.mean = _mean_of(list(self._minutes), self.minutes) if enough else None


def _mean(values: list[float | None], least: int) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if len(known) >= least else None


def _mean_of(some: list[Running], least: int) -> Running:
    """A figure that fewer than the `least` of them have is not known."""
    expected, all_expected = None, [each.expected for each in some if each.expected]
    if len(all_expected) >= least:
        expected = Expected(
            all_expected[0].source,
            _mean([each.power for each in all_expected], least),
            _mean([each.fuel_t_day for each in all_expected], least),
            (min(e.interval[0] for e in all_expected), max(e.interval[1] for e in all_expected)),
            tuple(dict.fromkeys(doubt for each in all_expected for doubt in each.doubts)),
        )
    return Running(
        sum(each.speed for each in some) / len(some),
        some[-1].heading,
        _mean([each.power for each in some], least),
        _mean([each.fuel for each in some], least),
        _mean([each.rpm for each in some], least),
        expected,
        tuple(dict.fromkeys(id for each in some for id in each.stopped)),
    )


def _is_steady(minutes: list[Running]) -> bool:
    """A figure that comes or goes starts a new spell too, so that all means are of one time."""
    headings = [each.heading for each in minutes if each.heading is not None]
    turned = [remainder(heading - headings[0], tau) for heading in headings] or [0.0]
    return (
        max(turned) - min(turned) <= _TURN
        and len({each.expected is None for each in minutes}) == 1
        and _is_level([each.speed for each in minutes], _SPEED_SHARE, _SPEED_SPREAD)
        and _is_level([each.rpm for each in minutes], _RPM_SHARE)
        and _is_level([each.power for each in minutes], _LOAD_SHARE)
        and _is_level([each.fuel for each in minutes], _LOAD_SHARE)
    )


def _is_level(values: list[float | None], share: float, spread: float = 0.0) -> bool:
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return not known
    return max(known) - min(known) <= max(share * max(known), spread)
