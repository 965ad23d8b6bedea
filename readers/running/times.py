"""When each record was made, and how long the ship ran for it."""

import re
from datetime import UTC, date, datetime

import numpy as np

from ...config.errors import InputError
from ...physics.constants import Floats
from ..tables.numbers import written
from ..tides.moments import DATE, dates_meant, moment_on, time_in
from .headings import DURATIONS, unit_in
from .records import DAY, HOUR
from .sheet import Sheet

_SPREADSHEET_1970 = 25_569  # days
_SPAN = re.compile(r"(?:(\d+) days?, )?(\d+) ?[:h] ?(\d\d?)(?::\d\d| ?m(?:in)?)?")


def times_of(sheet: Sheet) -> tuple[Floats, bool]:
    """In seconds, and whether they are since 1970."""
    columns = [c for name in ("date", "time", "day", "hour", "hours") for c in sheet.find(name)]
    for column in columns:
        cells = [str(cell) for cell in sheet.cells(column)]
        if 2 * sum(bool(DATE.search(cell)) for cell in cells) > sum(map(bool, cells)):
            sheet.taken[column] = "time"
            times = _dated(sheet, cells)
            return times + _time_of_day(sheet, times), True
    for column in columns:
        if 2 * sum(bool(written(cell)) for cell in sheet.cells(column)) > len(sheet.rows):
            return _counted(sheet, column)
    remedy = "Add a column time, as 2026-01-15 12:00, or hour, counted from any start."
    raise InputError(sheet.grid.origin, "no column gives the date or the hour", remedy)


def run_of(sheet: Sheet) -> Floats | None:
    """Seconds under way in each record. Ask after `times_of`, which may have taken "hours"."""
    for column in (*sheet.find("run"), *sheet.find("hours")):
        if column not in sheet.taken:
            unit = unit_in(sheet.headings[column], DURATIONS) or HOUR
            run = sheet.read(column, "hours run", _hours) * unit
            known = run[np.isfinite(run)]
            if len(known) and np.median(known) <= 7 * DAY:
                return run
            del sheet.taken[column]  # an engine's counter
    return None


def _hours(text: str) -> float | None:
    found = _SPAN.fullmatch(text)
    return found and 24 * int(found[1] or 0) + int(found[2]) + int(found[3]) / 60


def _counted(sheet: Sheet, column: int) -> tuple[Floats, bool]:
    values = sheet.read(column, "time")
    if column in (*sheet.find("date"), *sheet.find("time")):
        usual, unit = np.nanmedian(values), unit_in(sheet.headings[column], DURATIONS)
        if 19e6 < usual < 22e6 and not unit:
            times = _dated(sheet, [f"{value:.0f}" for value in values])
            return times + _time_of_day(sheet, times), True
        if usual > 1e8:
            return values / (1000 if usual > 1e11 else 1), True
        if 30_000 < usual < 70_000 and not unit:
            times = (values - _SPREADSHEET_1970) * DAY
            return times + _time_of_day(sheet, times), True
        if not unit:
            sheet.notes.append(f"{sheet.named(column)} is taken to count hours")
        return values * (unit or HOUR), False
    if column in sheet.find("day"):
        return values * DAY + _time_of_day(sheet, values * DAY), False
    return values * HOUR, False


def _dated(sheet: Sheet, cells: list[str]) -> Floats:
    found = [DATE.search(cell) for cell in cells]
    days = _days({each[0] for each in found if each}, sheet.grid.origin)
    times = np.full(len(cells), np.nan)
    for at, (cell, text) in enumerate(zip(cells, found, strict=True)):
        if text and (day := days.get(text[0])):
            times[at] = _seconds(day, cell)
    return times


def _seconds(day: date, text: str) -> float:
    """NaN for an impossible time, whose row is then counted among those left out."""
    clock = time_in(text)
    try:
        moment = moment_on(day, clock, "") if clock else datetime(day.year, day.month, day.day)
    except InputError:
        return np.nan
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _days(texts: set[str], origin: str) -> dict[str, date]:
    """In the order of day, month and year that reads most of them, and then lies closest."""
    meant = {text: dates_meant(text) for text in sorted(texts)}
    ways = [
        {text: dates[order] for text, dates in meant.items() if order in dates}
        for order in ("ymd", "dmy", "mdy")
    ]

    def rank(way: dict[str, date]) -> tuple[int, int]:
        return -len(way), (max(way.values()) - min(way.values())).days if way else 0

    best, *others = sorted(ways, key=rank)
    for other in others:
        if other != best and len(other) == len(best) and rank(other)[1] < 2 * rank(best)[1]:
            text = next(text for text in best if other.get(text) != best[text])
            remedy = "Write dates as 2026-01-15."
            raise InputError(origin, f"{text!r} could be more than one date", remedy)
    return best


def _time_of_day(sheet: Sheet, days: Floats) -> Floats | float:
    """From a column of its own, where the dates have none."""
    columns = [c for c in (*sheet.find("time"), *sheet.find("hour")) if c not in sheet.taken]
    if not columns or np.any(days[np.isfinite(days)] % DAY):
        return 0.0
    hours = sheet.read(columns[0], "time of day", lambda text: _clock(text) / HOUR)
    if np.any(hours > 24):  # as 1230
        hours = np.where(hours <= 2400, hours // 100 + hours % 100 / 60, np.nan)
    return np.nan_to_num(hours) * HOUR


def _clock(text: str) -> float:
    return _seconds(date(1970, 1, 1), text)
