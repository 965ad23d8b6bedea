"""The files of passages that the service keeps, by name, in a folder."""

import tomllib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...config.errors import InputError
from ...config.settings import nearest, printable
from ...config.size_limits import SETTINGS_BYTES
from ..kept_files import files_in, is_plain_name, keep_file

PASSAGES = (".toml", ".rtz", ".rtzp", ".gpx", ".csv", ".xlsx")
TIDES = (".json", ".csv", ".tsv", ".txt", ".xlsx")
_FORECASTS = (".grib2", ".grb2", ".grib", ".grb")
_KEPT = tuple(dict.fromkeys(PASSAGES + TIDES + _FORECASTS))
NAME_FILES = ("route", "legs", "charts", "file", "reference")


def file_named(name: str, folders: Sequence[Path], suffixes: Sequence[str]) -> Path:
    """A passage file may be named without its .toml."""
    found = {path.name: path for path in files_in(folders, suffixes)}
    if path := found.get(name) or found.get(f"{name}.toml"):
        return path
    none = f"Put it in the folder {folders[-1].name!r}, or send it from the display."
    remedy = nearest(name, found) if found else none
    raise InputError(printable(name), "there is no such file among the passages", remedy)


def keep_sent(name: str, data: bytes, folder: Path) -> None:
    """A file from a screen, which must not lead the service to read outside its folders."""
    suffix = Path(name).suffix.lower()
    if not is_plain_name(name) or suffix not in _KEPT:
        remedy = f"Use letters, figures and hyphens, and one of: {' '.join(_KEPT)}."
        raise InputError(printable(name), "a file with this name is not taken", remedy)
    if suffix == ".toml":
        settings = None
        with suppress(ValueError, RecursionError):
            settings = tomllib.loads(data[:SETTINGS_BYTES].decode("utf-8-sig").replace("\xa0", " "))
        if settings is None or len(data) > SETTINGS_BYTES:
            remedy = "Save it as UTF-8, and try it with keelwatch plan."
            raise InputError(name, "this is not valid TOML", remedy)
        for named in (each for each in _files_named(settings) if not is_plain_name(each)):
            remedy = "Give only the names of files in the same folder."
            raise InputError(name, f"it names {printable(named)}, which is elsewhere", remedy)
    keep_file(folder / name, data)


def _files_named(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _files_named(each, name.lower())
    elif isinstance(value, list):
        for each in value:
            yield from _files_named(each, key)
    elif isinstance(value, str) and key in NAME_FILES:
        yield value
