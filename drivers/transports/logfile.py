"""NMEA log files as records on one steady timeline."""

import codecs
import gzip
import heapq
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path

from ...config.errors import InputError
from ...config.size_limits import LINE_BYTES
from ...config.text import marked_encoding, unreadable
from ..codecs.timestamps import DAY, iso, sentence_time, split_prefix
from ..records import CLOCK, COMMAND, OVERLONG, Record

_COMMAND_MARK = "#keelwatch "
_BLOCK = 1 << 16
_LOOK_AHEAD = 2_000  # lines searched for the file's kind of time
_UNTIMED_INTERVAL = 0.1  # s between the lines of a file with no time in it
_CLOCK_STEP_BACK = 5.0  # s; less is jitter, and the line is taken as it comes
_STEP_FORWARD = 30.0
_LONGEST_GAP = DAY  # a longer one is a step of the clock, and is closed up to `_CLOSED_GAP`
_CLOSED_GAP = 120.0

_Stamped = tuple[float, str]


def log_line(utc: float, source: str, payload: str) -> str:
    """A line as `LogFile` reads it back. Commands ride in comments, which other programs skip."""
    return f"{_COMMAND_MARK if source == COMMAND else ''}{iso(utc)} {payload}"


class LogFile:
    """One file, plain or gzipped. `position` is how much of its `size` has been read."""

    def __init__(self, path: Path, source: str) -> None:
        self.path, self.source, self.position = path, source, 0
        self.notices: list[str] = []
        try:
            self.size = path.stat().st_size
        except OSError as error:
            raise unreadable(path, error) from None
        lines = self._lines()
        head = list(islice(lines, _LOOK_AHEAD))
        self._rest = chain(head, lines)
        prefixes = [t for line in head if (t := split_prefix(line)[0]) is not None]
        times = [found for line in head if (found := sentence_time(split_prefix(line)[1]))]
        self._prefixed = len(prefixes) > len(times) / 2
        self._timed = bool(prefixes or times)
        dated = next(((s, day) for s, day in times if day is not None), None)
        # When it starts, if its dates say so.
        self.start = prefixes[0] if self._prefixed else dated and sum(dated)
        if head and not self._timed:
            self.notices.append(f"{path}: it has no times, so ten lines are taken as one second.")

    def records(self, near: float) -> Iterator[Record]:
        """Records in order of UTC. Times without a date are put on the day nearest to `near`.

        After the clock steps, time goes on from where it was, and a CLOCK record says by how
        much the label now differs.
        """
        source, last, shift = self.source, -1e18, 0.0
        stamped = self._by_prefix() if self._prefixed else self._by_sentences(self.start or near)
        for utc, line in stamped:
            time = utc + shift
            if not 0 <= time - last < _STEP_FORWARD and last > -1e18:
                if step := _clock_step(time - last, shift):
                    time, shift = time - step, shift - step
                    yield last, CLOCK, "", repr(-shift)
                time = max(time, last)
            last = time
            if len(line) > LINE_BYTES:
                yield time, source, OVERLONG, line[:80]
            elif line[:1] == "#":
                yield time, COMMAND, "log file", split_prefix(line[len(_COMMAND_MARK) :])[1]
            else:
                yield time, source, "", line

    def _by_prefix(self) -> Iterator[_Stamped]:
        last = self.start or 0.0
        for line in self._rest:
            utc, rest = split_prefix(line)
            if utc is None and line[0] == "#":
                utc = split_prefix(line[len(_COMMAND_MARK) :])[0]
            if utc is not None:
                last = utc
            yield last, rest

    def _by_sentences(self, near: float) -> Iterator[_Stamped]:
        """The lines between two times are spread over the interval, as they must have come."""
        last, pace, waiting = None if self._timed else near, 1.0, []
        for line in self._rest:
            line = split_prefix(line)[1]
            found = sentence_time(line)
            if found is not None:
                seconds, midnight = found
                if midnight is None:
                    midnight = round(((near if last is None else last) - seconds) / DAY) * DAY
                now = midnight + seconds
                if last is None or not -_CLOCK_STEP_BACK < now - last < DAY / 2:
                    yield from ((now if last is None else last, held) for held in waiting)
                    last, waiting = now, []
                elif now > last:
                    # Across a gap in the recording they keep their usual pace instead.
                    pace = min((now - last) / max(len(waiting), 1), 3 * pace)
                    yield from ((last + i * pace, held) for i, held in enumerate(waiting))
                    last, waiting = now, []
            waiting.append(line)
            if last is not None and len(waiting) > 10 * _LOOK_AHEAD:
                pace = pace if self._timed else _UNTIMED_INTERVAL
                yield from ((last + i * pace, held) for i, held in enumerate(waiting))
                last, waiting = last + len(waiting) * pace, []
        # The lines after the last time stay within its second, unless the times gave out early.
        if not self._timed:
            pace = _UNTIMED_INTERVAL
        elif len(waiting) * pace < _CLOCK_STEP_BACK:
            pace = min(pace, 0.4 / max(len(waiting), 1))
        yield from (((last or near) + i * pace, held) for i, held in enumerate(waiting))

    def _lines(self) -> Iterator[str]:
        try:
            with self.path.open("rb") as raw:
                packed = raw.peek(2)[:2] == b"\x1f\x8b"
                data = gzip.GzipFile(fileobj=raw) if packed else raw
                encoding = marked_encoding(data.peek(400)) or "latin-1"
                decoder, partial = codecs.getincrementaldecoder(encoding)("replace"), ""
                while block := data.read1(_BLOCK):
                    text = partial + decoder.decode(block)
                    *lines, partial = text.replace("\r", "\n").split("\n")
                    partial = partial[: LINE_BYTES + 100]
                    self.position = raw.tell() if raw.seekable() else 0
                    yield from _kept(lines)
                yield from _kept([partial])
        except (EOFError, zlib.error, gzip.BadGzipFile):
            self.notices.append(f"{self.path}: the gzip data is cut short; the rest was replayed.")
        except OSError as error:
            raise unreadable(self.path, error) from None


def _clock_step(jump: float, shift: float) -> float:
    """How much of a jump in a file's times was the clock's doing, and not a gap or jitter."""
    wrong_date = round(jump / DAY) * DAY
    if wrong_date and abs(jump - wrong_date) < _STEP_FORWARD:
        return wrong_date
    if shift and abs(jump - shift) < _CLOCK_STEP_BACK:  # an earlier step, undone
        return shift
    return jump if jump < -_CLOCK_STEP_BACK else 0.0


def _kept(lines: list[str]) -> list[str]:
    stripped = [line.strip(' \t"\xa0\x1a\x00\ufeff') for line in lines]
    return [s for s in stripped if s and (s[0] != "#" or s.startswith(_COMMAND_MARK))]


def merged(files: Sequence[LogFile]) -> Iterator[Record]:
    """All files by time, counted from zero, with CLOCK records that tie it to UTC."""
    near = min((file.start for file in files if file.start), default=DAY / 2)
    streams = [file.records(near) for file in files]
    records: Iterable[Record] = (
        streams[0] if len(streams) == 1 else heapq.merge(*streams, key=itemgetter(0))
    )
    zero, last, label = None, 0.0, 0.0
    for utc, source, topic, payload in records:
        if zero is None or utc - last > _LONGEST_GAP:
            zero = utc if zero is None else zero + utc - last - _CLOSED_GAP
            yield utc - zero, CLOCK, "", repr(zero + label)
        if source == CLOCK:
            label = float(payload)
            payload = repr(zero + label)
        last = utc
        yield utc - zero, source, topic, payload
    if zero is None:
        raise InputError(
            files[0].path, "there is nothing in it to replay", "Check the file's name."
        )
