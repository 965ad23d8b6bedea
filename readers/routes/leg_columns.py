"""What a table's columns say of each leg."""

import re
from math import isnan
from typing import Any

from ...config.errors import InputError, refuse_all
from ...config.passage.settings import LegShape
from ..tables.column_finder import BLANKS
from ..tables.headings import MEANINGS
from ..tables.listing import yes_or_no
from ..tables.numbers import written
from .sheet import Sheet
from .unread_columns import is_remarks
from .waypoints import FASTEST, quoted

_WORDS = ("survey", "lock", "sheltered", "accept_dangers", "accept_overhead", "accept_notes")
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_MINUTES, _HOURS = re.compile(r"\b(min\w*|mm?)\b"), re.compile(r"\b(hh?|hrs?|hours?)\b")
_SAILINGS: dict[str, bool] = dict.fromkeys(("gc", "greatcircle", "orthodrome"), True)
_SAILINGS |= dict.fromkeys(("rl", "rhumb", "rhumbline", "loxodrome", "mercator"), False)
_SAILING_HEADINGS = ("sailing", "geometry", "geometrytype", "rlgc", "gcrl", "sailrlgc")


def leg_keys(sheet: Sheet) -> list[dict[str, Any]]:
    """For each row, under a passage file's keys."""
    columns = {key: _values(sheet, key) for key in LegShape.model_fields if key in sheet}
    refuse_all(sheet.unsure_headings())
    return [
        {key: values[at] for key, values in columns.items() if values[at] is not None}
        for at in range(len(sheet.rows))
    ]


def _values(sheet: Sheet, key: str) -> list[Any]:
    if key in _WORDS:
        words = sheet.words(key)
        return [(word if key == "survey" else yes_or_no(word)) if word else None for word in words]
    if key == "stay_minutes" and (stays := _clock_stays(sheet)):
        _doubt_clock_minutes(sheet, stays)
        return stays
    values = [None if isnan(value) else value for value in sheet.read(key).tolist()]
    if key == "stay_minutes":
        _refuse_bare_stays(sheet, values)
    if key == "depth_m" and {*values} == {None} and (words := [*filter(None, sheet.words(key))]):
        sheet.notices.append(f"its column of depths has only {quoted(words)}, and gives no depth.")
    if key == "speed_limit_kn":  # zero, or a figure such as 99, is a plotter's "none"
        return [value if value and value <= FASTEST else None for value in values]
    return values


def _clock_stays(sheet: Sheet) -> list[float | None]:
    """If they are written as hours:minutes."""
    words = sheet.words("stay_minutes")
    found = [_CLOCK.fullmatch(word) for word in words]
    if not all(
        f or word.casefold() in (*BLANKS, "0") for f, word in zip(found, words, strict=True)
    ):
        return []
    return [f and int(f[1]) * 60 + int(f[2]) + int(f[3] or 0) / 60 for f in found]


def _doubt_clock_minutes(sheet: Sheet, stays: list[float | None]) -> None:
    """Under a heading of minutes, 6:00 may be six of them. Nobody plans a stay of 45 seconds."""
    heading = re.sub(r"[\W_]", " ", sheet.headings("stay_minutes").casefold())
    if _MINUTES.search(heading) and not _HOURS.search(heading):
        words = zip(sheet.words("stay_minutes"), stays, strict=True)
        if unsure := [word for word, stay in words if stay and stay >= 60]:
            sheet.doubts.append(
                f"the stay {quoted(unsure)} is taken as hours and minutes, but is headed as "
                "minutes. Write a number of minutes, or head it stay (h)"
            )


def _refuse_bare_stays(sheet: Sheet, values: list[float | None]) -> None:
    if {*sheet.notes("stay_minutes")} & {*MEANINGS["stay_minutes"].units}:
        return
    for row, value in zip(sheet.rows, values, strict=True):
        figure = written(row[sheet.column_of("stay_minutes")])
        if value and figure and not figure.suffix:
            problem = f"the stay of {value:g} could be minutes or hours"
            raise InputError(sheet.grid.place(row), problem, "Head it stay (min) or stay (h).")


def great_circles(sheet: Sheet) -> list[bool | None]:
    """For each row, or None for a blank. The column is known by its heading or by its words."""
    for column, heading in sheet.spare.items():
        name, known = _bare(heading), _SAILINGS
        words = [_bare(str(row[column]).removesuffix(".0")) for row in sheet.rows]
        if name in _SAILINGS:  # a heading such as "great circle", over yes and no
            answers = {word: yes_or_no(word) for word in words}
            known = known | {w: a == known[name] for w, a in answers.items() if isinstance(a, bool)}
        fits = any(words) and {*words} <= {*known, ""} and not is_remarks(heading)
        if fits or (name in _SAILING_HEADINGS and any(word in known for word in words)):
            for row, word in zip(sheet.rows, words, strict=True):
                if word and word not in known:
                    problem = f"{row[column]!r:.40} is no kind of leg"
                    raise InputError(sheet.grid.place(row), problem, "Write RL or GC.")
            del sheet.spare[column]
            return [known.get(word) for word in words]
    return [None] * len(sheet.rows)


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())
