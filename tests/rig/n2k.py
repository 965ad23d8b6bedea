"""NMEA 2000 as each gateway writes it."""

import struct
from base64 import b64encode

from .bench import nmea


def depth(metres, offset=0x7FFF):
    return 128267, struct.pack("<BIhB", 0, round(100 * metres), offset, 255)


def attitude(roll):
    return 127257, struct.pack("<BhhhB", 0, 0x7FFF, 0, round(1e4 * roll), 255)


def claim(name):
    return 60928, name.to_bytes(8, "little")


def identifier(pgn, source):
    return 3 << 26 | (pgn | 0xFF * (pgn < 0xF000)) << 8 | source


def ngt1(pgn, data, source):
    body = bytes([0x93, 11 + len(data), 3, *pgn.to_bytes(3, "little"), 255, source, 0, 0, 0, 0])
    body += bytes([len(data)]) + data
    return (
        b"\x10\x02" + (body + bytes([-sum(body) % 256])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"
    )


FORMS = {
    "ydraw": lambda p, d, s: f"10:00:00.000 R {identifier(p, s):08X} {d.hex(' ').upper()}",
    "candump": lambda p, d, s: f"(1669809629.675436) can0 {identifier(p, s):08X}#{d.hex()}",
    "screen": lambda p, d, s: f"  can0  {identifier(p, s):08X}   [8]  {d.hex(' ')}",
    "old candump": lambda p, d, s: f"<0x{identifier(p, s):08x}> [8] {d.hex(' ')} ",
    "plain": lambda p, d, s: f"2020-08-22T13:52:36.950Z,3,{p},{s},255,{len(d)},{d.hex(',')}",
    "actisense": lambda p, d, s: f"A100000.055 {s:02X}FF3 {p:05X} {d.hex().upper()}",
    "ikonvert": lambda p, d, s: f"!PDGY,{p},3,{s},255,481.734,{b64encode(d).decode()}",
    "pcdin": lambda p, d, s: nmea(f"PCDIN,{p:06X},00193351,{s:02X},{d.hex().upper()}"),
    "mxpgn": lambda p, d, s: nmea(f"MXPGN,{p:06X},38{s:02X},{d.hex().upper()}"),
}
