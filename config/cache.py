"""A hull's tables on disk, found again by the hull's content."""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .. import __version__
from ..physics.tables import Tables
from .packing import pack, unpack


def _folder() -> Path:
    chosen = os.environ.get("KEELWATCH_CACHE") or os.environ.get("CACHE_DIRECTORY")
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(chosen) if chosen else Path(home, "keelwatch")


def cached(content: bytes, compute: Callable[[], Tables], notices: list[str]) -> Tables:
    """The tables for some content, with the notices that computing them gave."""
    path = _folder() / f"{hashlib.sha256(__version__.encode() + content).hexdigest()}.tables"
    with suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        said, packed = path.read_bytes().split(b"\n", 1)
        tables = unpack(packed)
        notices += [notice for notice in json.loads(said) if notice not in notices]
        return tables
    known = len(notices)
    tables = compute()
    with suppress(OSError):  # without a cache, the next start is only slower
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(json.dumps(notices[known:]).encode() + b"\n" + pack(tables))
        os.replace(file.name, path)
    return tables
