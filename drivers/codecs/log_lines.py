"""A logger's line: its time, and the message among whatever other columns it has."""

import re
from contextlib import suppress
from datetime import UTC, datetime

from .timestamps import parse_iso, split_prefix

_CLOCK = r"(?P<clock>(?<![\d:])\d\d?:\d\d:\d\d(?:[.,]\d+)?)(?: ?(?P<half>[AP])M)?"
_ZONE = r"(?P<zone>Z|[-+]\d\d:?\d\d)?"
_DATE = (
    r"(?<!\d)(?:(?P<ymd>(?:19|2[01])\d\d[-/.]\d\d[-/.]\d\d)"
    r"|(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)[-/.](?P<year>(?:19|2[01])\d\d))"
)
_MOMENT = re.compile(rf"""(?:{_DATE}["T ,;|\t_-]{{1,4}})?{_CLOCK}{_ZONE}""")
_EPOCH = re.compile(r"(?<![\w.])(?:(\d{13})|(\d{10}(?:\.\d+)?))(?!\w)")
# Each form has its own clock: an NMEA 2000 gateway's time of day, or its time since it started.
_ACTISENSE = re.compile(r"A(\d\d)(\d\d)(\d\d(?:\.\d+)?) ")
_IKONVERT = re.compile(r"!PDGY,(?:\d+,){4}(\d{1,9}(?:\.\d+)?),")
_SENTENCES = re.compile(
    r"""(?:\\[^\\]{2,80}\\)?(?<![\w/+=])[$!]+[A-Z][A-Z0-9]{2,}(?=[,*])"""
    r"""(?:.*\*[0-9A-Fa-f]{2}|[^"\t;]*)"""
)


def split_line(line: str) -> tuple[float | None, str]:
    """A time with no date is in seconds since midnight. NMEA 2000 is left for its own reader."""
    utc, rest = split_prefix(line)
    if rest[:1] in ("$", "\\") and rest[-3:-2] == "*":
        return utc, rest
    if rest[:1] in ("{", ":", "#"):
        return utc, rest
    if found := _IKONVERT.match(rest):
        return float(found[1]) if utc is None else utc, rest
    if found := _ACTISENSE.match(rest):
        return _since_midnight(*found.groups()) if utc is None else utc, rest
    around = rest[:60]
    if found := _SENTENCES.search(rest):
        around, rest = f"{rest[: found.start()]} | {rest[found.end() :]}", found[0]
    elif (brace := rest.find('{"')) > 0:
        around, rest = rest[:brace], rest[brace:]
    return _time_in(around) if utc is None else utc, rest


def _time_in(text: str) -> float | None:
    with suppress(ValueError, OverflowError):
        moment, epoch = _MOMENT.search(text), _EPOCH.search(text)
        if moment and (moment["ymd"] or moment["year"] or not epoch):
            hour, minute, second = moment["clock"].replace(",", ".").split(":")
            if moment["half"]:
                hour = str(int(hour) % 12 + 12 * (moment["half"] == "P"))
            return _midnight(moment) + _since_midnight(hour, minute, second)
        if epoch:
            return int(epoch[1]) / 1000 if epoch[1] else float(epoch[2])
    return None


def _since_midnight(hour: str, minute: str, second: str) -> float:
    return int(hour) * 3600 + int(minute) * 60 + float(second)


def _midnight(moment: re.Match[str]) -> float:
    if moment["ymd"]:
        return parse_iso(f"{re.sub('[/.]', '-', moment['ymd'])}T00:00{moment['zone'] or ''}")
    if not moment["year"]:
        return 0.0
    # With slashes the month is first, as SCS writes it, unless it cannot be.
    month, day = int(moment["first"]), int(moment["second"])
    if month > 12 or (moment["mark"] != "/" and day <= 12):
        month, day = day, month
    return datetime(int(moment["year"]), month, day, tzinfo=UTC).timestamp()
