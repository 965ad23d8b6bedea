"""The times in a log file: in a logger's prefix, or in the sentences themselves."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

from .framing import Rejected, fields_of, split_tags
from .n2k.bus import message_in
from .n2k.messages import SYSTEM_TIME, clock_in

DAY = 86_400.0
_PREFIX = re.compile(
    r"""["\[]?(?:
      (?P<iso>(?:19[7-9]|2[01]\d)\d[-/]\d\d[-/]\d\d[T\ ]
        \d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[-+]\d\d(?::?\d\d)?)?)
      (?:\ UTC)?["\]]?[\s,;]*
    | (?P<year>\d\d)\+(?P<day>\d{3}):(?P<clock>\d\d:\d\d:\d\d(?:\.\d+)?)[\s,;]*
    | (?P<ms>\d{13})[\s,;]+(?:\w;)?
    | (?P<epoch>\d{10}(?:\.\d+)?)[\s,;]+
    )""",
    re.VERBOSE,
)
_TIME_FIELD = {"RMC": 1, "ZDA": 1, "GGA": 1, "GLL": 5}
_STATUS = {"RMC": (2, ("V",)), "GGA": (6, ("0", "")), "GLL": (6, ("V",))}
_BUS_TIME = f"$PCDIN,{SYSTEM_TIME:06X},"


def iso(utc: float) -> str:
    return datetime.fromtimestamp(utc, UTC).isoformat(timespec="milliseconds")[:-6] + "Z"


def parse_iso(text: str) -> float:
    """Seconds since 1970; a time with no zone is UTC."""
    moment = datetime.fromisoformat(text)
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def split_prefix(line: str) -> tuple[float | None, str]:
    """The time that a logger put before a line, and the rest."""
    stamp, _, rest = line.partition(" ")
    if stamp[-1:] == "Z" and rest[:1] == "$" and "1970" <= stamp < "2200":
        try:  # the commonest form, and several times quicker than the pattern
            return datetime.fromisoformat(stamp).timestamp(), rest
        except ValueError:
            pass
    with suppress(ValueError, OverflowError):
        if line.startswith("\\"):
            seconds = float(split_tags(line)[0].get("c", ""))
            seconds /= 1000 if seconds > 1e11 else 1
            return (seconds if 0 < seconds < 1e10 else None), line
        if found := _PREFIX.match(line):
            rest = line[found.end() :].strip('"')
            if found["iso"]:
                return parse_iso(found["iso"].replace("/", "-")), rest
            if found["year"]:
                year = int(found["year"]) + (1900 if found["year"] > "79" else 2000)
                new_year = parse_iso(f"{year}-01-01T{found['clock']}")
                return new_year + (int(found["day"]) - 1) * DAY, rest
            return int(found["ms"]) / 1000 if found["ms"] else float(found["epoch"]), rest
    return None, line


class Fix(NamedTuple):
    clock: str  # which sentence of which talker
    seconds: float  # since midnight
    midnight: float | None  # if it has a date
    valid: bool = True


def sentence_time(line: str) -> Fix | None:
    kind = line[3:6]
    if kind not in _TIME_FIELD:
        return _bus_time(line) if line.startswith(_BUS_TIME) else None
    try:
        f = fields_of(line, checksum_required=False)
        clock = f[_TIME_FIELD[kind]]
        seconds = int(clock[:2]) * 3600 + int(clock[2:4]) * 60 + float(clock[4:])
    except (Rejected, ValueError, IndexError):
        return None
    if not 0 <= seconds <= DAY:
        return None
    midnight = None
    with suppress(ValueError, IndexError, OverflowError):
        if kind == "ZDA" and 1970 <= int(f[4]) < 2200:
            midnight = datetime(int(f[4]), int(f[3]), int(f[2]), tzinfo=UTC).timestamp()
        elif kind == "RMC":
            year = int(f[9][4:6]) + (1900 if f[9][4:6] > "79" else 2000)
            midnight = datetime(year, int(f[9][2:4]), int(f[9][:2]), tzinfo=UTC).timestamp()
    status, invalid = _STATUS.get(kind, (0, ()))
    return Fix(f[0], seconds, midnight, "".join(f[status : status + 1]) not in invalid)


def _bus_time(line: str) -> Fix | None:
    with suppress(Rejected):
        _, source, data = message_in(fields_of(line))
        if (found := clock_in(data)) and found[0] <= DAY:
            return Fix(str(source), *found)
    return None


def minute(text: str | None) -> str:
    """An ISO time as people read it, such as 2026-01-15 08:00."""
    return (text or "")[:16].replace("T", " ")
