"""The inclinometer: list, roll amplitude and period, from heel."""

from collections import defaultdict, deque
from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from ...config.quantities import Q
from ...physics.constants import DEGREE
from ..alerts import AlertKind, Priority
from ..quality import Json, known, shown
from .angle_record import AngleRecord
from .base import Bridge, Monitor

HEEL_LARGE = AlertKind(
    "heel_large",
    10103,
    "stability",
    Priority.ALARM,
    "Large list",
    "Find the cause before correcting it: shifted cargo, flooding, ballast, or loll.",
)
ROLL_LARGE = AlertKind(
    "roll_large",
    10301,
    "roll",
    Priority.ALARM,
    "Heavy rolling",
    "Consider a change of course or speed. Warn the crew, and check the lashings.",
    delay=1,
    clear_delay=120,
)

SETTLING = "the list is still settling"
_MEMORY = 60  # cycles of extremes; also how long the list takes to settle
_LIST_LAG = 20.0  # s, for each of two smoothing stages
_FIRST_JUDGED = 12  # cycles
_GAP = 15.0  # s without heel, after which all starts afresh
_PERIOD_WINDOW, _PERIOD_EVERY = 300.0, 30.0
_STILL = 0.1 * DEGREE  # less than this has no period


def sided(angle: float) -> str:
    return f"{abs(angle) / DEGREE:.1f}° to {'port' if angle < 0 else 'starboard'}"


@dataclass(slots=True)
class Motion:
    """Radians, positive to starboard."""

    heel: float
    list: float
    settled: bool
    amplitude: float  # about the list, from the mean square of the last half minute or so
    extreme: float  # the greatest heel either way in the last minute
    period: float | None
    doubtful: bool


class _Greatest:
    """The greatest of the last so many values."""

    def __init__(self, count: int) -> None:
        self._values: deque[float] = deque(maxlen=count)
        self._greatest = -inf

    def add(self, value: float) -> float:
        values = self._values
        leaving = len(values) == values.maxlen and values[0] == self._greatest
        values.append(value)
        if leaving or value > self._greatest:
            self._greatest = max(values) if leaving else value
        return self._greatest


class MotionMonitor(Monitor[Motion]):
    name = "motion"

    def __init__(self, bridge: Bridge) -> None:
        self._instruments, limits = bridge.instruments, bridge.ship.file.limits
        self.list_limit = (limits.list_deg or 5.0) * DEGREE
        self.roll_limit = limits.roll_deg * DEGREE
        # A dock's heel is judged, far more tightly, by the dock's own monitor.
        self._heel_large = (
            None if bridge.ship.dock else bridge.board.declare(HEEL_LARGE, self._list_text)
        )
        self._roll_large = bridge.board.declare(ROLL_LARGE, self._roll_text)
        self.roll_record, self.pitch_record = AngleRecord(), AngleRecord()
        self.periods: defaultdict[float, float] = defaultdict(
            float
        )  # by how much rolling each was seen with
        self._highs: list[float] = []
        self._lows: list[float] = []
        self._reach = _Greatest(_MEMORY)
        self._bow_up, self._bow_down = _Greatest(_MEMORY // 2), _Greatest(_MEMORY // 2)
        self._last_three: list[tuple[float, float]] = []
        self._stage = self._list = self._mean_square = self._extreme = 0.0
        self._seen_at, self._period_due, self._period = -_GAP, 0.0, None
        self._peaks = (0.0, 0.0)
        self.pitch_amplitude, self.pitch_lost = 0.0, False  # the last amplitude stands if it is

    @property
    def doubts(self) -> tuple[str, ...]:
        """For whatever is worked out from heel."""
        return ("the motion sensor doubts itself",) if self.result and self.result.doubtful else ()

    def reset_peaks(self) -> None:
        self._peaks = (0.0, 0.0)

    def assess(self, now: float) -> Motion | None:
        pitch, times, pitches = self._instruments.drain(Q.PITCH)
        self._follow_pitch(times, pitches)
        self.pitch_lost = pitch is None and self.pitch_amplitude > 0
        channel, times, heels = self._instruments.drain(Q.HEEL)
        if channel is None or channel.value is None:
            self.why_not = "no heel"
            self._roll_large.judge(None)
            if self._heel_large:
                self._heel_large.judge(None)
            return None
        if now - self._seen_at >= _GAP:
            self._highs, self._lows, self._mean_square, self._period = [], [], 0.0, None
        self._seen_at = now
        self.roll_record.add(times, heels)
        heels = heels or [channel.value]
        low, high = self._note_extremes(times, heels)
        settled = self._follow_list(sum(heels) / len(heels))
        if now >= self._period_due:
            self._period_due = now + _PERIOD_EVERY
            self._measure_period(now)

        latest = high if high > -low else low
        rolling = abs(latest) > self.roll_limit
        if rolling and (not self._roll_large.present or abs(latest) > abs(self._extreme)):
            self._extreme = latest
        if self._heel_large:
            listing = abs(self._list) > self.list_limit * (0.8 if self._heel_large.present else 1)
            self._heel_large.judge(listing or (False if settled else None))
            # Lying still at a great list is one cause, and has its own alert.
            rolling = (
                rolling and max(self._highs[-15:]) - min(self._lows[-15:]) > self.roll_limit / 2
            )
        self._roll_large.judge(rolling)
        return Motion(
            channel.value,
            self._list,
            settled,
            sqrt(2 * self._mean_square),
            self._reach.add(abs(latest)),
            self._period,
            channel.doubtful,
        )

    def _follow_pitch(self, times: list[float], pitches: list[float]) -> None:
        """Half the range of the last half minute, which leaves out her steady trim."""
        self.pitch_record.add(times, pitches)
        if pitches:
            mean = sum(pitches) / len(pitches)
            self.pitch_amplitude = (self._bow_up.add(mean) + self._bow_down.add(-mean)) / 2

    def _note_extremes(self, times: list[float], heels: list[float]) -> tuple[float, float]:
        low, high = min(heels), max(heels)
        if len(times) < 3:  # at a slow rate, the true peak falls between samples
            for sample in zip(times, heels, strict=False):
                self._last_three = [*self._last_three[-2:], sample]
                peak = _vertex(self._last_three)
                low, high = min(low, peak), max(high, peak)
        self._lows.append(low)
        self._highs.append(high)
        del self._lows[:-_MEMORY], self._highs[:-_MEMORY]
        if low < self._peaks[0] or high > self._peaks[1]:
            self._peaks = min(low, self._peaks[0]), max(high, self._peaks[1])
        return low, high

    def _follow_list(self, mean: float) -> bool:
        """The slow mean, held within the last roll's extremes so that a sudden list shows soon."""
        settled = len(self._highs) == _MEMORY
        if settled:
            self._stage += (mean - self._stage) / _LIST_LAG
            self._list += (self._stage - self._list) / _LIST_LAG
        elif len(self._highs) == _MEMORY - 1:
            middles = np.add(self._lows, self._highs) / 2
            self._stage = self._list = float(np.average(middles, weights=np.hanning(_MEMORY - 1)))
        else:  # until a mean means something, only the list that is certain is shown
            self._stage = self._list = 0.0
        span, listed = -int(self._period or 15) - 3, self._list
        if len(self._highs) >= _FIRST_JUDGED:
            if listed < self._lows[-1]:
                listed = max(listed, min(self._lows[span:]))
            elif listed > self._highs[-1]:
                listed = min(listed, max(self._highs[span:]))
        if listed != self._list:
            self._stage = self._list = listed
        self._mean_square += ((mean - self._list) ** 2 - self._mean_square) / 30
        return settled

    def _measure_period(self, now: float) -> None:
        record = self.roll_record.spectrum(now - _PERIOD_WINDOW)
        self._period = record.peak_period() if record and record.deviation > _STILL else None
        if record and self._period:
            self.periods[round(self._period, 2)] += record.deviation * record.duration

    def pitch_period(self, now: float) -> float | None:
        """A measure of the waves' encounter period."""
        record = self.pitch_record.spectrum(now - _PERIOD_WINDOW / 2)
        return record.peak_period() if record and record.deviation > 3 * _STILL else None

    def _list_text(self) -> str:
        return f"List {sided(self._list)}, limit {self.list_limit / DEGREE:g}°"

    def _roll_text(self) -> str:
        return f"Rolled {sided(self._extreme)}, limit {self.roll_limit / DEGREE:g}°"

    def describe(self, result: Motion) -> Json:
        span = -int(1.2 * (result.period or 20)) - 1
        doubts = [*self.doubts, *[SETTLING] * (not result.settled)]
        return known(doubts) | {
            "heel_deg": shown(result.heel, 2, DEGREE),
            "list_deg": shown(result.list, 2, DEGREE),
            "amplitude_deg": shown(result.amplitude, 2, DEGREE),
            "port_deg": shown(max(-min(self._lows[span:]), 0), 2, DEGREE),
            "starboard_deg": shown(max(*self._highs[span:], 0), 2, DEGREE),
            "peak_port_deg": shown(-self._peaks[0], 2, DEGREE),
            "peak_starboard_deg": shown(self._peaks[1], 2, DEGREE),
            "period_s": shown(result.period, 1),
            "list_limit_deg": shown(self.list_limit, 1, DEGREE),
            "roll_limit_deg": shown(self.roll_limit, 1, DEGREE),
        }

    def carry(self) -> Json:
        return {"peaks": self._peaks, "pitch": self.pitch_amplitude}

    def restore(self, carried: Json) -> None:
        self._peaks = carried["peaks"][0], carried["peaks"][1]
        self.pitch_amplitude = carried["pitch"]


def _vertex(samples: list[tuple[float, float]]) -> float:
    """The top of the parabola if the middle sample is a turning point; else the last sample."""
    if len(samples) == 3:
        (t0, a), (t1, b), (t2, c) = samples
        if (b - a) * (c - b) < 0 and 0.3 < t1 - t0 < 2.5 and 0.3 < t2 - t1 < 2.5:
            before, after = (b - a) / (t1 - t0), (c - b) / (t2 - t1)
            bend = (after - before) / (t2 - t0)
            return b - (before + bend * (t1 - t0)) ** 2 / (4 * bend)
    return samples[-1][1]
