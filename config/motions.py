"""The ship file's section that asks the watch, and plans, for predicted motions."""

from typing import Annotated, Any

from pydantic import Field

from .settings import Section

# The particulars that only motions use, and what each may be as a share of the length.
_SHARES = {"pitch_gyradius_m": (0.1, 0.45), "lcb_m": (0.35, 0.65), "lcf_m": (0.3, 0.65)}


class MotionSettings(Section):
    risk: Annotated[float, Field(ge=1e-9, le=0.5)] = 0.01  # of passing a leg's wave allowance
    forecasts: Annotated[str, Field(min_length=1, max_length=1000)] = "forecasts"  # a folder


def refuse_unlikely(particulars: Any) -> None:
    length = particulars.lpp_m
    for key, (least, most) in _SHARES.items():
        value = getattr(particulars, key)
        if length and value is not None and not least <= value / length <= most:
            whence = "" if key == "pitch_gyradius_m" else ", from the aft perpendicular"
            raise ValueError(
                f"{key} does not suit the ship's length. "
                f"Give {least * length:.3g} to {most * length:.3g} m{whence}."
            )
