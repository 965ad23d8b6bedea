"""Conditions by name: the files in a folder called `conditions`."""

import os
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError
from ..settings import nearest, printable
from .condition_file import condition_text
from .items import Manifest

_NAME = re.compile(r"\w[\w .,()+-]{0,59}(?<![ .])")
_MOST = 500


def beside(*files: Path) -> list[Path]:
    return [file.parent / "conditions" for file in files]


def saved_in(folders: Sequence[Path]) -> dict[str, Path]:
    """An earlier folder's file stands over a later one's."""
    found = (path for folder in reversed(folders) for path in sorted(folder.glob("*.*")))
    return {
        p.stem: p for p in found if p.suffix.lower() in (".csv", ".xlsx") and p.name[0] not in "~."
    }


def path_of(name: str, folders: Sequence[Path]) -> Path:
    saved = saved_in(folders)
    if name not in saved:
        remedy = nearest(name, saved) if saved else "Check the path of its CSV or XLSX file."
        raise InputError(printable(name), "there is no such condition", remedy)
    return saved[name]


def save(manifest: Manifest, folder: Path, over: bool) -> None:
    """Whole or not at all. An earlier file of its name is replaced only with `over`."""
    if not _NAME.fullmatch(manifest.name):
        remedy = "Use up to 60 letters, figures, spaces and hyphens."
        raise InputError("name", "this cannot name a file", remedy)
    saved = saved_in([folder])
    if manifest.name in saved and not (over and saved[manifest.name].suffix == ".csv"):
        raise InputError("name", f"{manifest.name!r} is saved already", "Give another name.")
    if len(saved) >= _MOST:
        raise InputError(folder, f"it is at the limit of {_MOST} conditions", "Remove some.")
    try:
        folder.mkdir(exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder, prefix=".", delete=False) as file:
            file.write(condition_text(manifest).encode("utf-8-sig"))
            os.fchmod(file.fileno(), 0o664)
        os.replace(file.name, folder / f"{manifest.name}.csv")
    except OSError as error:
        remedy = "Check the space on its disk, and that the service may write there."
        raise InputError(folder, f"it cannot be written ({error.strerror})", remedy) from None
