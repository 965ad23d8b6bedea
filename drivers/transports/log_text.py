"""The lines of a log file in any format, each with the time that its logger gave it."""

import codecs
import gzip
import zlib
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path

from ...config.size_limits import LINE_BYTES, PLAN_BYTES
from ...config.text import marked_encoding, unreadable
from ..codecs.framing import sentences_in
from ..codecs.log_lines import split_line
from ..codecs.n2k.formats import SENTENCES, Gateway
from ..codecs.n2k.ngt1 import Ngt1
from ..codecs.timestamps import split_prefix

COMMAND_MARK = "#keelwatch "
_BLOCK = 1 << 16
_OTHER_CLOCK = "-"  # canboat writes this, in place of a T, for what it makes up itself

Line = tuple[float | None, str]  # the text is empty for NMEA 2000 that is of no use


class LogText:
    """One file, plain or gzipped. `position` is how much of it has been read."""

    def __init__(self, path: Path, mxpgn_reversed: bool) -> None:
        self._path, self._gateway, self.position = path, Gateway(mxpgn_reversed), 0
        self.notices: list[str] = []
        self._iso = False

    def __iter__(self) -> Iterator[Line]:
        try:
            with self._path.open("rb") as raw:
                packed = raw.peek(2)[:2] == b"\x1f\x8b"
                data = gzip.GzipFile(fileobj=raw) if packed else raw
                head, blocks = data.peek(4000), self._blocks(data, raw)
                if Ngt1().split(head):
                    yield from self._binary(blocks)
                else:
                    yield from self._text(blocks, marked_encoding(head[:400]) or "latin-1")
        except (EOFError, zlib.error, gzip.BadGzipFile):
            self.notices.append(f"{self._path}: the gzip data is cut short; the rest was replayed.")
        except OSError as error:
            raise unreadable(self._path, error) from None

    def _blocks(self, data: gzip.GzipFile | BufferedReader, raw: BufferedReader) -> Iterator[bytes]:
        while block := data.read1(_BLOCK):
            self.position = raw.tell() if raw.seekable() else 0
            yield block

    def _binary(self, blocks: Iterator[bytes]) -> Iterator[Line]:
        stream = Ngt1()
        for block in blocks:
            for packet in stream.split(block):
                yield packet.seconds, "".join(self._gateway.take(*packet[:3]))

    def _text(self, blocks: Iterator[bytes], encoding: str) -> Iterator[Line]:
        decoder, partial = codecs.getincrementaldecoder(encoding)("replace"), ""
        for block in blocks:
            *lines, partial = (partial + decoder.decode(block)).replace("\r", "\n").split("\n")
            if len(partial) > LINE_BYTES and partial[0] in "$!":  # a file with no line ends
                *ended, partial = sentences_in(partial)
                lines += ended
            partial = partial[
                : PLAN_BYTES if partial.startswith(COMMAND_MARK) else LINE_BYTES + 100
            ]
            yield from self._read(lines)
        yield from self._read([partial])

    def _read(self, lines: list[str]) -> list[Line]:
        found: list[Line] = []
        for line in lines:
            line = line.strip(' \t"\xa0\x1a\x00\ufeff')
            if not line or line[0] == "#":
                if line.startswith(COMMAND_MARK):
                    found.append((split_prefix(line[len(COMMAND_MARK) :])[0], line))
                continue
            utc, text = split_line(line) if len(line) < 20 * LINE_BYTES else (None, line)
            if text[:1] == "$" and text.count("*") == 1 and text[1:2] not in "$PM":
                found.append((utc, text))  # by far the commonest, and worth being quick about
            else:
                found += self._unusual(utc, text, line)
        return found

    def _unusual(self, utc: float | None, text: str, line: str) -> Iterator[Line]:
        self._iso |= line[10:11] == "T"
        if self._iso and line[10:11] == _OTHER_CLOCK:
            utc = None
        for part in sentences_in(text):
            plain = part[:1] in "$!\\{" and not part.startswith(SENTENCES)
            from_bus = None if plain else self._gateway.read(part)
            if from_bus is not None:
                yield utc, "".join(from_bus)
            elif not _is_column_names(part):
                yield utc, part


def _is_column_names(line: str) -> bool:
    return "time" in line.lower() and "," in line and not any(c in "${0123456789" for c in line)
