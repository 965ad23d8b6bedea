"""The sea that a GRIB file forecasts, at many places and times at once."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path

from ...config.sea import SeaState
from ...physics.constants import MILE
from .between import between
from .codes import ECMWF, NOAA, Figure
from .fields import Field, wave_fields
from .parts import UNDIVIDED, Typed, sea_of
from .sampling import WHOLE_HEIGHT, Sample, samples_of

_HOUR = 3600.0
REACH = 1.5 * _HOUR  # beyond the first time and the last, so that a file of one time is of use
_LONG_STEP, LONGEST_GAP = 12 * _HOUR, 24 * _HOUR
_OLD = 72 * _HOUR

Point = tuple[float, float, float]  # degrees north and east, and UTC in seconds since 1970
TYPED_UNUSED = "The typed period and direction are not used: the forecast has its own."


class Lack(StrEnum):
    LAND = "land"
    AREA = "outside the area"
    TIME = "outside the times"
    FIGURES = "no period or direction"
    WRONG = "impossible height"


@dataclass(frozen=True)
class SeaThere:
    """A `sea`, or else the `lack` and its `reason`. Reasons and doubts are clauses, with no stop.

    `height_m` is that of all the parts together, and may be known where the sea is not.
    """

    sea: SeaState | None = None
    lack: Lack | None = None
    reason: str = ""
    height_m: float | None = None
    doubts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # sentences
    issued: float | None = None
    undivided: bool = False  # the file has only the whole sea, which stands as the wind sea

    @property
    def remedy(self) -> str:
        if self.lack is Lack.FIGURES:
            return "Type what it lacks."
        return "Use another forecast, or type the sea." if self.lack else ""


@dataclass(frozen=True)
class Forecast:
    """`seas` has one for each point that was asked for, and `times` are the file's own."""

    seas: tuple[SeaThere, ...]
    times: tuple[float, ...]


def read_forecast(
    path: Path,
    points: Sequence[Point],
    period_s: float | None = None,
    from_deg: float | None = None,
) -> Forecast:
    """A period and a direction are used only where the file has none. A bad file is an error."""
    with wave_fields(path) as fields:
        return forecast_of(fields, points, Typed(period_s, from_deg))


def times_of(fields: Sequence[Field]) -> tuple[float, ...]:
    heights = [each for each in fields if each.meaning and each.meaning.figure is Figure.HEIGHT]
    totals = [each for each in heights if each.meaning == WHOLE_HEIGHT]
    return tuple(sorted({each.valid for each in totals or heights}))


def forecast_of(fields: Sequence[Field], points: Sequence[Point], typed: Typed) -> Forecast:
    times = times_of(fields)
    steps = [steps_for(times, utc) for _, _, utc in points]
    wanted: dict[float, list[int]] = defaultdict(list)
    for number, each in enumerate(steps):
        for time in each:
            wanted[time].append(number)
    samples: list[dict[float, Sample]] = [{} for _ in points]
    for time, numbers in sorted(wanted.items()):
        then = [each for each in fields if each.valid == time]
        found = samples_of(then, [points[number][:2] for number in numbers])
        for number, sample in zip(numbers, found, strict=True):
            samples[number][time] = sample
    notes = _file_notes(fields)
    seas = (_there(s, p[2], times, typed) for s, p in zip(samples, points, strict=True))
    return Forecast(tuple(replace(sea, notes=sea.notes + notes) for sea in seas), times)


def steps_for(times: Sequence[float], utc: float) -> Sequence[float]:
    """The forecast's times that speak for this one."""
    after = bisect_left(times, utc)
    near = times[max(after - 1, 0) : after + 1]
    if exact := [time for time in near if abs(time - utc) < 60]:
        return exact[:1]
    if len(near) == 2 and near[1] - near[0] <= LONGEST_GAP:
        return near
    return [time for time in near if abs(time - utc) <= REACH]


def _there(
    samples: dict[float, Sample], utc: float, times: Sequence[float], typed: Typed
) -> SeaThere:
    if not samples:
        return SeaThere(lack=Lack.TIME, reason=_outside(times, utc))
    if not all(each.inside for each in samples.values()):
        return SeaThere(lack=Lack.AREA, reason="the position is outside the forecast's area")
    if not all(each.node for each in samples.values()):
        return SeaThere(lack=Lack.LAND, reason="the forecast has land or ice at the position")
    nearest_first = sorted(samples, key=lambda time: abs(time - utc))
    seas = [sea_of(samples[time].figures, typed) for time in nearest_first]
    sea = between(*seas) if len(seas) == 2 else seas[0]
    issued = min(each.issued for each in samples.values())
    doubts = sea.doubts + _time_doubts(list(samples), utc, issued)
    for each in samples.values():
        if each.node and each.beside_land:
            miles = each.node.distance / MILE
            doubts.append(
                f"the forecast has land here, so its sea is taken from {miles:.0f} NM away"
            )
        if sea.used_directions and each.centre not in (NOAA, ECMWF):
            doubts.append("it is not verified that this centre gives where the waves come from")
    notes = sea.notes
    if len(samples) == 2:
        first, second = map(time_words, samples)
        notes.append(f"Between {first} and {second}, each part is taken at its highest.")
    if typed != Typed() and not sea.used_typed and not sea.lack:
        notes.append(TYPED_UNUSED)
    lack = Lack.WRONG if sea.height is None else Lack.FIGURES
    return SeaThere(
        sea=None if sea.lack else sea.state(),
        lack=lack if sea.lack else None,
        reason=sea.lack,
        height_m=None if sea.height is None else round(sea.height, 2),
        doubts=tuple(dict.fromkeys(doubts)),
        notes=tuple(dict.fromkeys(notes)),
        issued=issued,
        undivided=UNDIVIDED in doubts,
    )


def _outside(times: Sequence[float], utc: float) -> str:
    if len(times) == 1:
        return f"the forecast is only for {time_words(times[0])}"
    if utc < times[0]:
        return f"the forecast begins at {time_words(times[0])}"
    if utc > times[-1]:
        return f"the forecast ends at {time_words(times[-1])}"
    after = bisect_left(times, utc)
    first, last = map(time_words, times[after - 1 : after + 1])
    return f"the forecast has nothing from {first} to {last}"


def _time_doubts(steps: Sequence[float], utc: float, issued: float) -> list[str]:
    doubts = []
    if len(steps) == 1 and abs(steps[0] - utc) >= 60:
        doubts.append(f"the forecast's nearest time is {time_words(steps[0])}")
    if steps[-1] - steps[0] > _LONG_STEP:
        doubts.append(f"the forecast's times are {(steps[-1] - steps[0]) / _HOUR:.0f} hours apart")
    if utc - issued > _OLD:
        doubts.append(
            f"the forecast is {(utc - issued) // (24 * _HOUR):.0f} days old for this time"
        )
    return doubts


def _file_notes(fields: Sequence[Field]) -> tuple[str, ...]:
    notes = []
    if unused := dict.fromkeys(each.name for each in fields if each.meaning is None):
        notes.append(f"These wave fields are not used: {', '.join(unused)}.")
    if len({each.member for each in fields}) > 1:
        notes.append("Only the first member of the ensemble is used.")
    return tuple(notes)


def time_words(utc: float) -> str:
    return f"{datetime.fromtimestamp(utc, UTC):%Y-%m-%d %H:%M} UTC"
