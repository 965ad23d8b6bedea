"""A hull's tables and motions on disk, found again by the hull's content."""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .. import __version__
from ..physics.motions.table import MotionTable
from ..physics.tables import Tables
from ..readers.findings import Remarks
from .motions.table import pack_motions, unpack_motions
from .packing import pack, unpack

_SOURCE = b"<source>"
_MAKERS = "config", "physics", "readers", "readers/hulls", "readers/tables", "ship"
_MAKERS += "physics/motions", "ship/motions"
_UNREADABLE = OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile


def cache_folder() -> Path:
    chosen = os.environ.get("KEELWATCH_CACHE") or os.environ.get("CACHE_DIRECTORY")
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(chosen) if chosen else Path(home, "keelwatch")


def _program() -> bytes:
    """So that what an earlier reader got wrong, or missed, is not served after an upgrade."""
    root = Path(__file__).parents[1]
    sources = sorted(path for folder in _MAKERS for path in (root / folder).glob("*.py"))
    return __version__.encode() + b"".join(path.read_bytes() for path in sources)


def cached(
    content: bytes, source: Path, compute: Callable[[], tuple[Tables, Remarks]]
) -> tuple[Tables, Remarks]:
    """The tables for some content, with all that computing them turned up.

    The same content may lie elsewhere next time, so the messages are kept without its path.
    """
    here = json.dumps(str(source))[1:-1].encode()
    path = _path_of(content, "tables")
    with suppress(*_UNREADABLE):
        said, packed = path.read_bytes().split(b"\n", 1)
        return unpack(packed), Remarks.from_json(json.loads(said.replace(_SOURCE, here)))
    tables, remarks = compute()
    said = json.dumps(remarks.json()).encode().replace(b'"' + here, b'"' + _SOURCE)
    _keep(path, said + b"\n" + pack(tables))
    return tables, remarks


def cached_motions(content: bytes, compute: Callable[[], MotionTable]) -> MotionTable:
    path = _path_of(content, "motions")
    with suppress(*_UNREADABLE):
        return unpack_motions(path.read_bytes())
    _keep(path, pack_motions(table := compute()))
    return table


def _path_of(content: bytes, kind: str) -> Path:
    return cache_folder() / f"{hashlib.sha256(_program() + content).hexdigest()}.{kind}"


def _keep(path: Path, data: bytes) -> None:
    with suppress(OSError):  # without a cache, the next start is only slower
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(data)
        os.replace(file.name, path)
