"""A forecast file that is sent from a screen."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..config.errors import InputError
from ..ship.motions.forecast_files import keep_forecast
from .passage import sent_file


def keep_sent_forecast(data: Any, folders: Sequence[Path]) -> None:
    if not folders:
        remedy = "A replay takes none, and a ship needs [motions] in its file."
        raise InputError("forecast", "it cannot be kept here", remedy)
    keep_forecast(*sent_file(data), folders[0])
