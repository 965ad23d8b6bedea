"""A forecast file that is sent from a screen. It waits apart until its sea is entered."""

import re
import shutil
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

from ..config.errors import InputError
from ..ship.kept_files import is_plain_name, keep_file
from ..ship.motions.forecast_files import check_name
from .passage import sent_file

_WAITING = ".sent"
_MOST_WAITING = 4
_CHOICE = re.compile(r"(.+) \(sent, ([0-9a-f]{6})\)")


def hold_sent_forecast(data: Any, folders: Sequence[Path]) -> str:
    """Gives what the form calls it, which differs from the name of any file that is kept."""
    if not folders:
        remedy = "A replay takes none, and a ship needs [motions] in its file."
        raise InputError("forecast", "it cannot be kept here", remedy)
    name, content = sent_file(data)
    check_name(name)
    mark, waiting = sha256(name.encode() + content).hexdigest()[:6], folders[0] / _WAITING
    try:
        waiting.mkdir(parents=True, exist_ok=True)
        newest_first = sorted(waiting.iterdir(), key=lambda each: -each.stat().st_mtime)
    except OSError as error:
        remedy = "Check the space on its disk, and that the service may write there."
        raise InputError(folders[0], f"it cannot be written ({error.strerror})", remedy) from None
    for old in newest_first[_MOST_WAITING - 1 :]:
        shutil.rmtree(old, ignore_errors=True)
    keep_file(waiting / mark / name, content)
    return f"{name} (sent, {mark})"


def waiting_forecast(choice: object, folders: Sequence[Path]) -> Path | None:
    """Where it waits, if the choice is of a file that was sent."""
    found = _CHOICE.fullmatch(choice) if isinstance(choice, str) else None
    if not (found and folders and is_plain_name(found[1])):
        return None
    return folders[0] / _WAITING / found[2] / found[1]


def keep_waiting_forecast(path: Path, folders: Sequence[Path]) -> None:
    try:
        content = path.read_bytes()
    except OSError:
        raise InputError(path.name, "it is no longer here", "Send it again.") from None
    keep_file(folders[0] / path.name, content)
