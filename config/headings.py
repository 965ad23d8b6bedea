"""What a column's heading means, and in which unit."""

import re
from dataclasses import dataclass
from math import degrees

from ..physics.constants import FOOT
from .numbers import plain, written

LENGTH = {"m": 1.0, "м": 1.0, "metres": 1.0, "meters": 1.0, "cm": 0.01, "mm": 0.001}
LENGTH |= {"ft": FOOT, "feet": FOOT}
MASS = dict.fromkeys(("t", "т", "mt", "tonne", "tonnes"), 1.0) | {"kg": 0.001, "lt": 1.0160469}
AREA = {"m2": 1.0, "м2": 1.0, "sqm": 1.0, "ft2": FOOT**2}
VOLUME = {"m3": 1.0, "м3": 1.0, "ft3": FOOT**3}
ANGLE = dict.fromkeys(("°", "deg", "degree", "degrees", "град"), 1.0) | {"rad": degrees(1)}
UNITS = LENGTH | MASS | AREA | VOLUME | ANGLE


@dataclass(frozen=True)
class Meaning:
    """The spellings of a column, and the factor from each unit to the one in its name."""

    spellings: str
    units: dict[str, float]


MEANINGS = {
    "trim_m": Meaning("trim", LENGTH),
    "draft_m": Meaning("draft draught t d meandraft meandraught draftmid draftamidships", LENGTH),
    "displacement_t": Meaning("displacement disp displ displt δ weight", MASS),
    "volume_m3": Meaning("volume vol", VOLUME),
    "km_m": Meaning("km kmt tkm", LENGTH),
    "kb_m": Meaning("kb vcb", LENGTH),
    "lcb_m": Meaning("lcb", LENGTH),
    "lcf_m": Meaning("lcf", LENGTH),
    "waterplane_area_m2": Meaning("waterplanearea awp wpa aw", AREA),
    "heel_deg": Meaning("heel heelangle angle angleofheel phi φ", ANGLE),
    "kn_m": Meaning("kn gz lever", LENGTH),
    "angle_deg": Meaning("angle floodangle floodingangle deckangle deckedgeangle", ANGLE),
    "area_m2": Meaning("area windagearea lateralarea", AREA),
    "centre_above_keel_m": Meaning("centreabovekeel centerabovekeel centre center", LENGTH),
    "waterline_length_m": Meaning("waterlinelength lwl", LENGTH),
    "x_m": Meaning("x", LENGTH),
    "y_m": Meaning("y halfbreadth", LENGTH),
    "z_m": Meaning("z height waterline wl", LENGTH),
    "station": Meaning("station stn", LENGTH),
}


def split_heading(heading: str) -> tuple[str, str]:
    """The bare name, and the unit or remark after it."""
    text = plain(heading).casefold().replace("³", "3").replace("^", "").replace("∆", "δ")
    name, remark = text, ""
    if found := re.fullmatch(r"(.*?)\s*[(\[,/]\s*(.*?)[)\]]?", text, re.DOTALL):
        name, remark = found.groups()
    elif (found := re.fullmatch(r"(.+?)(?:[\s_-]+(?:in\s+)?([^\W_]+)|\s*(°))", text)) and (
        found[2] or found[3]
    ) in UNITS:
        name, remark = found[1], found[2] or found[3]
    return re.sub(r"[\W_]", "", name), remark.strip()


def means(heading: str, column: str) -> bool:
    return split_heading(heading)[0] in MEANINGS[column].spellings.split()


def numbered(heading: str | float) -> tuple[float, str] | None:
    """The number and unit in a heading such as 10, 10°, KN 10 deg, kn_10_m or WL 2,5."""
    if not isinstance(heading, str):
        return heading, ""
    found = re.fullmatch(
        r"(?:kn|gz|heel|wl|phi|φ|z|x)?[\s_=@(]*(-?[\d.,]+(?:e[-+]?\d+)?)[\s_(\[]*(°|[^\W\d_]*)\.?[)\]]?"
        r"(?:[\s_(\[]*(\w+)[)\]]?)?",
        plain(heading).casefold(),
    )
    number = written(found[1].replace(",", ".")) if found else None
    if not found or not number or any(unit and unit not in UNITS for unit in found.groups()[1:]):
        return None
    return number.readings.get(".", 0.0), " ".join(unit for unit in found.groups()[1:] if unit)
