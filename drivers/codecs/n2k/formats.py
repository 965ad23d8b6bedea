"""The lines that gateways and loggers write. Each is told from the others by its shape."""

import binascii
import re
from base64 import b64decode

from ..framing import Rejected, fields_of
from .bus import Bus, address_in, message_in
from .messages import READERS

_HEX = "[0-9A-Fa-f]"
_BYTES = rf"(?P<data>(?: +{_HEX}{_HEX}){{1,8}})"
_FRAMES = (
    re.compile(rf"(?:\d\d:\d\d:\d\d\.\d+ +)?(?P<way>[RT]) +(?P<id>{_HEX}{{8}}){_BYTES}"),  # YD RAW
    re.compile(
        rf"(?:\([^)]+\) +)?\w+ +(?P<id>{_HEX}{{8}})#(?P<data>(?:{_HEX}{_HEX}){{1,8}})(?: [RT])?"
    ),
    re.compile(
        rf"(?:(?:\([^)]+\) +)?\w+ +|<0x)(?P<id>{_HEX}{{8}})>? +"
        rf"\[0?(?P<size>[1-8])\]{_BYTES}(?: +'.*')?"
    ),
)
_PLAIN = re.compile(
    rf"(?:[-\d:.TZ +]*,)?[0-7],(?P<pgn>\d{{1,6}}),(?P<source>\d{{1,3}}),\d{{1,3}},"
    rf"(?P<size>\d{{1,4}}),(?P<data>{_HEX}{_HEX}(?:,{_HEX}{_HEX})*)"
)
_ACTISENSE = re.compile(
    rf"A\d{{6}}(?:\.\d+)? (?P<source>{_HEX}{{2}}){_HEX}{{3}} (?P<pgn>{_HEX}{{5}}) "
    rf"(?P<data>(?:{_HEX}{_HEX})+)"
)
_IKONVERT = re.compile(r"!PDGY,(\d{1,6}),\d,(\d{1,3}),\d{1,3},[\d.]+,([A-Za-z0-9+/]+=*)")
SENTENCES = ("$PCDIN", "$MXPGN", "$PDGY,", "!PDGY,")


class Gateway(Bus):
    """ShipModul sends the bytes of an MXPGN sentence in reverse."""

    def __init__(self, mxpgn_reversed: bool = False, engines: bool = True) -> None:
        super().__init__(engines)
        self._order = -1 if mxpgn_reversed else 1

    def read(self, line: str) -> list[str] | None:
        """The PCDIN sentences for a line. None if it is not NMEA 2000, or is damaged."""
        line = line.strip()
        if line[:1] in ("$", "!"):
            try:
                return self._in_sentence(line) if line.startswith(SENTENCES) else None
            except (Rejected, ValueError, IndexError, binascii.Error):
                return None
        for pattern in _FRAMES:
            if found := pattern.fullmatch(line):
                return self._frame(found.groupdict())
        if found := _PLAIN.fullmatch(line):
            data = bytes.fromhex(found["data"].replace(",", ""))
            whole = len(data) == int(found["size"])
            return self.take(int(found["pgn"]), int(found["source"]), data) if whole else None
        if found := _ACTISENSE.fullmatch(line):
            pgn, source = int(found["pgn"], 16), int(found["source"], 16)
            return self.take(pgn, source, bytes.fromhex(found["data"]))
        return None

    def _frame(self, parts: dict[str, str]) -> list[str] | None:
        data = bytes.fromhex(parts["data"])
        if len(data) != int(parts.get("size", len(data))):
            return None
        # T is the gateway's echo of what someone sent through it.
        pgn, source = address_in(int(parts["id"], 16)) if parts.get("way") != "T" else (0, 0)
        return self.take(pgn, source, data)

    def _in_sentence(self, line: str) -> list[str] | None:
        if line.startswith("$PDGY"):  # the iKonvert's own status
            return self.take(0, 0, b"")
        if line.startswith("!PDGY"):
            return self._from_ikonvert(line)
        fields = fields_of(line)
        if fields[0] == "PCDIN":
            return self.take(*message_in(fields))
        data = bytes.fromhex(fields[3])[:: self._order]
        return self.take(int(fields[1], 16), int(fields[2], 16) & 0xFF, data)

    def _from_ikonvert(self, line: str) -> list[str] | None:
        """It has no checksum, and drops characters, so only the length can vouch for a line."""
        found = _IKONVERT.fullmatch(line)
        if not found:
            return None
        pgn, data = int(found[1]), b64decode(found[3], validate=True)
        if pgn in READERS and READERS[pgn][0] <= 8 and len(data) != 8:
            return None
        return self.take(pgn, int(found[2]), data)
