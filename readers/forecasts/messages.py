"""A GRIB file, unpacked and cut into messages of one field each.

The framing is read here, because eccodes passes over a damaged message without a word.
"""

import bz2
import gzip
import mmap
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from ...config.errors import InputError

MOST_BYTES = 2_000_000_000  # unpacked
MOST_FIELDS = 50_000
SMALLER = "Ask for a smaller area, fewer times, or the waves alone."
AGAIN = "Download it again."
_PACKINGS = {b"BZh": bz2.open, b"\x1f\x8b\x08": gzip.open}
_LONGEST_HEADING = 65_536  # bytes before a message, as in a bulletin
_END = b"7777"


@dataclass(frozen=True)
class Message:
    """Spans of the file: the indicator, and then the sections of one field."""

    data: mmap.mmap
    edition: int
    spans: tuple[tuple[int, int], ...]

    def read(self) -> bytes:
        head, *sections = (self.data[start:end] for start, end in self.spans)
        if self.edition == 1:
            return head
        body = b"".join(sections) + _END
        return head[:8] + (16 + len(body)).to_bytes(8) + body


@contextmanager
def messages_of(path: Path) -> Iterator[list[Message]]:
    with ExitStack() as stack:
        try:
            if path.exists() and not path.is_file():
                raise InputError(path, "it is not a file", "Give a GRIB file.")
            file = _unpacked(path, stack)
            size = file.seek(0, 2)
            if not size:
                raise InputError(path, "it is empty", AGAIN)
            if size > MOST_BYTES:
                raise _too_large(path)
            data = stack.enter_context(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        except (OSError, EOFError, zlib.error) as error:
            if said := getattr(error, "strerror", None):
                raise InputError(path, f"it cannot be read ({said})", "Check its name.") from None
            raise InputError(path, "it is cut short or damaged", AGAIN) from None
        yield _cut(path, data)


def _unpacked(path: Path, stack: ExitStack) -> IO[bytes]:
    file = stack.enter_context(path.open("rb"))
    start = file.read(3)
    if start == b"PK\x03":
        raise InputError(path, "it is a zip archive", "Unpack it, and give the GRIB file in it.")
    if start not in _PACKINGS:
        return file
    plain = stack.enter_context(TemporaryFile())  # noqa: SIM115
    with _PACKINGS[start](path, "rb") as packed:
        while block := packed.read(1 << 20):
            plain.write(block)
            if plain.tell() > MOST_BYTES:
                raise _too_large(path)
            if plain.tell() == len(block) and b"GRIB" not in block:
                break
    plain.flush()
    return plain


def _too_large(path: Path) -> InputError:
    return InputError(path, f"it holds more than {MOST_BYTES / 1e9:g} GB", SMALLER)


def _cut(path: Path, data: mmap.mmap) -> list[Message]:
    found: list[Message] = []
    end = 0
    while (start := data.find(b"GRIB", end, end + _LONGEST_HEADING)) >= 0:
        head = data[start : start + 16]
        edition = head[7] if len(head) == 16 else 0
        if edition not in (1, 2) and len(head) == 16:
            end = start + 4  # the word, in a heading
            continue
        if data.find(_END, end, start) >= 0:
            raise InputError(path, f"it is damaged in field {len(found) + 1}", AGAIN)
        end = start + int.from_bytes(head[4:7] if edition == 1 else head[8:])
        if not edition or end > len(data):
            raise InputError(path, f"it is cut short in field {len(found) + 1}", AGAIN)
        whole = end > start + 20 and data[end - 4 : end] == _END
        fields = whole and ([((start, end),)] if edition == 1 else _fields(data, start, end))
        if not fields:
            raise InputError(path, f"it is damaged in field {len(found) + 1}", AGAIN)
        found += (Message(data, edition, spans) for spans in fields)
        if len(found) > MOST_FIELDS:
            raise InputError(path, f"it has more than {MOST_FIELDS:,} fields", SMALLER)
    if not found:
        raise InputError(path, "it is not a GRIB file", "Give a wave forecast in GRIB 1 or 2.")
    if data[end : end + 4] in (b"G", b"GR", b"GRI"):
        raise InputError(path, f"it is cut short in field {len(found) + 1}", AGAIN)
    if len(data) - end > _LONGEST_HEADING or data.find(_END, end) >= 0:
        raise InputError(path, f"it is damaged after field {len(found)}", AGAIN)
    return found


def _fields(data: mmap.mmap, start: int, end: int) -> list[tuple[tuple[int, int], ...]]:
    """In GRIB 2, a later field of a message repeats only the sections that differ."""
    sections, fields = {0: (start, start + 16)}, []
    at = start + 16
    while at < end - 4 and len(fields) <= MOST_FIELDS:
        length, number = int.from_bytes(data[at : at + 4]), data[at + 4]
        if length < 5 or not 1 <= number <= 7:
            return []
        same_bitmap = number == 6 and data[at + 5] == 254
        if not same_bitmap:
            sections[number] = (at, at + length)
        if number == 7:
            if not sections.keys() >= {1, 3, 4, 5, 6}:
                return []
            fields.append(tuple(sections[each] for each in sorted(sections)))
        at += length
    return fields if at == end - 4 else []
