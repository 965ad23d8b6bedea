"""The sea that `plan` is given, as a passage file would have it."""

from os import PathLike
from pathlib import Path
from typing import Any

from ..config.errors import InputError
from ..config.sea import Swell
from ..config.settings import printable, validated

_KEYS: tuple[str, ...] = "height_m", "period_s", "from_deg"


def sea_given(
    sea: str | None, swell: str | None, forecast: str | PathLike[str] | None
) -> dict[str, Any] | None:
    if forecast is not None:
        if sea is not None or swell is not None:
            raise InputError("`forecast`", "a sea is typed too", "Give only one of the two.")
        return {"file": str(Path(forecast).absolute())}
    swells = [] if swell is None else [_waves(each, "`swell`") for each in swell.split("+")]
    if len(swells) > 3:
        raise InputError("`swell`", f"there are {len(swells)} swells", "Give up to three.")
    if sea is None:
        return {"swells": swells} if swells else None
    return _waves(sea, "`sea`") | {"swells": swells}


def _waves(text: str, place: str) -> dict[str, Any]:
    try:
        given = dict(zip(_KEYS, map(float, text.split(",")), strict=True))
    except ValueError:
        remedy = "Give the metres, the seconds and the true direction, as in 2.5,9,270."
        raise InputError(place, f"{printable(text)!r} is not a sea", remedy) from None
    return validated(Swell, given, place).model_dump()
