"""Dates and times of day, as tide tables write them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from itertools import pairwise

from ...config.errors import InputError
from .zones import zone_named

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
_MONTH += r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
WEEKDAY = r"(?i:\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?)"
DATE = re.compile(
    r"(?<![\d:.])(?i:\d{1,4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.)\d{1,4}"
    rf"|\d{{4}}[-/ ]{_MONTH}[-/ ]\d\d?"
    rf"|{_DAY}[-/ ]?{_MONTH},?[-/ ]?(?:\d{{4}}|\d\d(?![.,]\d))"
    rf"|\b{_MONTH}[- ]{_DAY},?[- ]\d{{4}}"
    r"|(?:19|20)\d\d[01]\d[0-3]\d(?=T|\s|$))(?![\d:])"
)
TIME = re.compile(
    r"(?<![\d:+-])(\d{1,2})[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?(?i:\s*([ap])\.?m\b\.?)?"
    r"(?:\s*([zZ]\b|[-+]\d\d:?\d\d\b(?![.,]\d)|(?<=\d)[-+]\d\d\b(?![.,]\d)))?"
)
_ORDERS = ("ymd", "dmy", "mdy")


def time_in(text: str) -> re.Match[str] | None:
    return TIME.search(DATE.sub(" ", text)) if ":" in text or "h" in text else None


def beside_moment(text: str) -> str:
    """What a text says besides its date, weekday and time."""
    text = re.sub(WEEKDAY, " ", TIME.sub(" ", DATE.sub(" ", text), 1))
    return re.sub(r"(?i)^\W*(?:t|at)\b|\b(?:hrs?|h|uhr)\b", "", text).strip(" ,.()[]@")


def dates_meant(text: str) -> dict[str, date]:
    """By the order of year, month and day that gives each."""
    parts = re.findall(r"\d+|[a-z]{3,}", text.lower())
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    orders = ("ymd",) if len(parts[0]) == 4 else _ORDERS[1:] if len(parts[2]) == 4 else _ORDERS
    if parts[0].isalpha() or (parts[1].isalpha() and len(parts[0]) < 4):
        orders = ("mdy",) if parts[0].isalpha() else ("dmy",)
    figures = [_MONTHS.index(part[:3]) + 1 if part.isalpha() else int(part) for part in parts]
    found = {}
    for order in orders:
        year, month, day = (figures[order.index(letter)] for letter in "ymd")
        year += 2000 if len(parts[order.index("y")]) == 2 else 0
        try:
            found[order] = date(year if 1900 < year < 2200 else 0, month, day)
        except ValueError:
            continue
    # One that can be read in only one way says nothing of the others in its file.
    return dict.fromkeys(_ORDERS, *found.values()) if len(orders) == len(found) == 1 else found


def read_dates(texts: Iterable[tuple[str, str]]) -> dict[str, date]:
    """Each of a file's dates, which come with their places.

    Where figures allow more than one order, it is the one in which the days follow each other.
    """
    places: dict[str, str] = {}
    for text, place in texts:
        places.setdefault(text, place)
    meant, orders = {text: dates_meant(text) for text in places}, {*_ORDERS}
    for text, dates in meant.items():
        if not (orders := orders & dates.keys()):
            problem = "is not written as the dates before it are" if dates else "is no date"
            raise InputError(places[text], f"{text!r} {problem}", "Write it as 2026-01-15.")
    runs = {tuple(dates[order] for dates in meant.values()) for order in orders}
    if len(runs) > 1:
        runs = {run for run in runs if all(abs((b - a).days) <= 1 for a, b in pairwise(run))}
    if len(runs) != 1:
        text = next(text for text, dates in meant.items() if len({*dates.values()}) > 1)
        remedy = "Write dates as 2026-01-15."
        raise InputError(places[text], f"{text!r} could be more than one date", remedy)
    return dict(zip(meant, runs.pop(), strict=True))


def moment_on(day: date, time: re.Match[str], place: str) -> datetime:
    """It has a zone only if the time ends in Z or in an offset."""
    hour, minute, second = (int(part or 0) for part in time.groups()[:3])
    if minute > 59 or second > 59 or hour > 24:
        raise InputError(place, f"{time[0].strip()} is no time", "Correct it.")
    hour = hour % 12 + 12 * (time[4].lower() == "p") if time[4] else hour
    zone = zone_named(time[5], place) if time[5] else None
    start = datetime(day.year, day.month, day.day, 0, minute, second, tzinfo=zone)
    return start + timedelta(hours=hour)


def moment_in(text: str, place: str) -> datetime | None:
    """None if the text has no date with a time."""
    day, time = DATE.search(text), time_in(text)
    if not (day and time):
        return None
    return moment_on(read_dates([(day[0], place)])[day[0]], time, place)
