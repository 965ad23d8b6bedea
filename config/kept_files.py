"""Files that the service keeps by name, in a folder beside its log or the ship file."""

import os
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .errors import InputError

_NAME = re.compile(r"\w[\w .,()+-]{0,79}(?<![ .])")
_MOST = 500


def is_plain_name(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def files_in(folders: Sequence[Path], suffixes: Sequence[str]) -> list[Path]:
    """The first folder's come last, so that in a mapping they stand over the others'."""
    found = (path for folder in reversed(folders) for path in sorted(folder.glob("*.*")))
    return [path for path in found if path.suffix.lower() in suffixes and path.name[0] not in "~."]


def keep_file(path: Path, data: bytes) -> None:
    """Whole or not at all."""
    folder = path.parent
    if len(list(folder.glob("*"))) >= _MOST and not path.exists():
        raise InputError(folder, f"it is at the limit of {_MOST} files", "Remove some.")
    try:
        folder.mkdir(exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder, prefix=".", delete=False) as file:
            file.write(data)
        os.chmod(file.name, 0o664)
        os.replace(file.name, path)
    except OSError as error:
        remedy = "Check the space on its disk, and that the service may write there."
        raise InputError(folder, f"it cannot be written ({error.strerror})", remedy) from None
