"""A draft survey that was saved: the JSON that the command, a program or the page wrote."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..config.draft_survey import KeptSurvey
from ..config.errors import InputError
from ..config.schema import Particulars
from ..config.settings import one_line, validated
from ..config.size_limits import TABLE_BYTES
from ..config.text import read_text


def read_kept(source: Path | Mapping[str, Any], place: object, ship: Particulars) -> KeptSurvey:
    data: Any = source
    if isinstance(source, Path):
        try:
            data = json.loads(read_text(source, TABLE_BYTES)[0])
        except (ValueError, RecursionError):
            data = None
    if not (isinstance(data, Mapping) and "entered" in data and "net_displacement_t" in data):
        remedy = "Give the JSON file that was saved from the first survey."
        raise InputError(place, "this is not a saved draft survey", remedy)
    kept = validated(KeptSurvey, {k: data[k] for k in KeptSurvey.model_fields if k in data}, place)
    its, ours = (
        _known_as(kept.ship, kept.lpp_m, kept.breadth_m),
        _known_as(ship.name, ship.length, ship.breadth_m),
    )
    if its.casefold() != ours.casefold():
        problem = f"this is a survey of {its}, and not of {ours}"
        raise InputError(place, problem, "Give this ship's own first survey.")
    return kept


def _known_as(name: str, length: float, breadth: float) -> str:
    return f"{one_line(name)} ({length:g} × {breadth:g} m)"
