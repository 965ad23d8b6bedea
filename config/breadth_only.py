"""What a ship file cannot say while it gives no length."""

from typing import Any

# Each is measured along the ship, or is of no use until the hull's form is known.
_NEED_LENGTH = (
    *("hull", "booklet", "stability", "marks", "approved", "dock", "roll_tank", "resistance"),
    *("lightship", "spaces", "tank", "hold", "compartment", "strength", "icing", "towing"),
    *("lifting", "passengers", "waterway", "passages", "loading", "escort", "inclining", "unit"),
    *("ship.block_coefficient", "ship.design_draft_m", "ship.load_line_draft_m", "ship.km_m"),
    *("ship.kb_m", "ship.appendages", "ship.propeller", "sensors.sounder_x_m"),
    *("sensors.draft_fwd_x_m", "sensors.draft_aft_x_m", "pumps", "motions"),
    *("ship.lcb_m", "ship.lcf_m", "ship.pitch_gyradius_m"),
)
NO_LENGTH = "Add the length between perpendiculars to [ship], in metres."


def needing_length(file: Any) -> str | None:
    """The first part of a ship file that is given, and cannot be used without `lpp_m`."""
    for name in _NEED_LENGTH:
        section, _, key = name.rpartition(".")
        owner = getattr(file, section) if section else file
        if getattr(owner, key) != type(owner).model_fields[key].default:
            return name if section else f"[{name}]"
    return None
