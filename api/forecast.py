"""The sea that a GRIB file forecasts at one place and time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from math import isfinite
from pathlib import Path
from typing import Annotated, Any

from ..config.errors import InputError
from ..readers.forecasts.fields import Field, wave_fields
from ..readers.forecasts.forecast import Lack, forecast_of, steps_for, time_words, times_of
from ..readers.forecasts.parts import Typed
from ..ship.quality import Quality, known
from ..ship.results.legs import utc_text
from ..ship.results.record import Answer, Qualified, Record
from .arguments import File, Time, refused, seconds_of, within
from .question import question

_DAY = 86_400.0


@dataclass(frozen=True, kw_only=True)
class SeaPartRecord(Record):
    kind: str
    height_m: float
    period_s: float
    from_deg: float


@dataclass(frozen=True, kw_only=True)
class FieldRecord(Record):
    """As it stands in the file, at the nearest point of its own grid."""

    name: str
    title: str
    unit: str
    level: int
    time: str | None
    latitude_deg: float | None
    longitude_deg: float | None
    value: float | None


@dataclass(frozen=True, kw_only=True)
class ForecastResult(Qualified, Answer):
    """Heights are significant, periods are at the peak, and times are UTC, in ISO 8601."""

    time: str | None
    issued: str | None
    times: list[str | None]
    height_m: float | None
    parts: list[SeaPartRecord]
    sea_state: dict[str, Any] | None
    fields: list[FieldRecord]
    notes: list[str]


def _position(name: str, value: Any) -> tuple[float, float]:
    try:
        north, east = map(float, value.split(",")) if isinstance(value, str) else value
        return within(-90, 90)(name, north), within(-180, 360)(name, east)
    except (InputError, TypeError, ValueError):
        remedy = "Give the latitude and longitude as 45.5,-30, with south and west negative."
        raise refused(name, value, remedy) from None


@question
def forecast(
    file: File,
    *,
    at: Annotated[Sequence[float] | str, _position],
    time: Time = None,
    period_s: Annotated[float | None, within(2, 30)] = None,
    from_deg: Annotated[float | None, within(-180, 360)] = None,
) -> ForecastResult:
    """Give the sea `at` a latitude and longitude: by default now, or at the file's nearest time.

    `period_s` and `from_deg` are for a file that has none.
    """
    (north, east), now = _position("at", at), datetime.now(UTC).timestamp()
    with wave_fields(Path(file)) as fields:
        times = times_of(fields)
        utc = seconds_of(time, "`time`") if time else _usual_time(times, now)
        (there,) = forecast_of(fields, [(north, east, utc)], Typed(period_s, from_deg)).seas
        if there.lack not in (None, Lack.FIGURES):
            raise InputError(file, there.reason, _remedy(there.lack, times))
        steps = steps_for(times, utc)
        raw = [_raw(each, north, east) for each in fields if each.valid in steps]
    doubts, notes = [*there.doubts], [*there.notes]
    if (days := (now - times[-1]) // _DAY) >= 1:
        age = f"forecast ended {days:,.0f} day{'s' * (days > 1)} ago"
        if time:
            notes.append(f"The {age}.")
        else:
            doubts.append(f"the {age}")
    sea = there.sea
    named = [("wind sea", sea), *(("swell", swell) for swell in sea.swells)] if sea else []
    return ForecastResult(
        **known(doubts)
        if sea
        else {"quality": Quality.MISSING, "reasons": [there.reason, *doubts]},
        time=utc_text(utc),
        issued=utc_text(there.issued),
        times=[utc_text(each) for each in times],
        height_m=there.height_m,
        parts=[
            SeaPartRecord(
                kind="whole sea" if there.undivided and part is sea else kind,
                height_m=part.height_m,
                period_s=part.period_s,
                from_deg=part.from_deg,
            )
            for kind, part in named
            if part.height_m
        ],
        sea_state=sea and sea.model_dump(),
        fields=raw,
        notes=notes,
    )


def _usual_time(times: Sequence[float], now: float) -> float:
    return now // 60 * 60 if steps_for(times, now) else min(times, key=lambda t: abs(t - now))


def _remedy(lack: Lack | None, times: Sequence[float]) -> str:
    if lack is Lack.TIME and len(times) > 1:
        return f"Give a `time` from {time_words(times[0])} to {time_words(times[-1])}."
    if lack is Lack.TIME:
        return "Give that `time`, or use another file."
    if lack is Lack.WRONG:
        return "Download it again."
    return "Check `at`: latitude comes first, and south and west are negative."


def _raw(field: Field, north: float, east: float) -> FieldRecord:
    node = next(iter(field.grid.around(north, east)), None)
    value = float(field.values()[node.number]) if node else None
    return FieldRecord(
        name=field.name,
        title=field.title,
        unit=field.unit,
        level=field.level,
        time=utc_text(field.valid),
        latitude_deg=round(node.latitude, 4) if node else None,
        longitude_deg=round((node.longitude + 180) % 360 - 180, 4) if node else None,
        value=round(value, 3) if value is not None and isfinite(value) else None,
    )
