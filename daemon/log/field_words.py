"""The fields of commands as an officer names them, and how their values have changed."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...ship.quality import figure

Values = Mapping[str, Any]

_MOST_DIGITS = 6
_ROOM = 200  # characters, after which parts are only counted


class Field(NamedTuple):
    """A switch has words for `off`, and its label is for on."""

    label: str
    unit: str = ""
    places: int = 2
    off: str = ""


FIELDS = {
    "name": Field("name"),
    "kg_m": Field("KG", "m"),
    "free_surface_moment_tm": Field("free-surface moment", "t·m", 0),
    "displacement_t": Field("displacement", "t", 0),
    "draft_fwd_m": Field("draft forward", "m"),
    "draft_mid_m": Field("draft amidships", "m"),
    "draft_aft_m": Field("draft aft", "m"),
    "at_marks": Field("drafts read at the marks", off="drafts at the perpendiculars"),
    "water_density_t_m3": Field("water density", "t/m³", 3),
    # An item of a condition.
    "count": Field("count", places=0),
    "loose": Field("loose fish", off="not loose"),
    "divisions": Field("divisions", places=0),
    "mass_t": Field("mass", "t", 0),
    "volume_m3": Field("volume", "m³", 0),
    "percent": Field("filling", "%", 0),
    "sounding_m": Field("sounding", "m"),
    "ullage_m": Field("ullage", "m"),
    "trim_m": Field("trim", "m"),
    "density_t_m3": Field("density", "t/m³", 3),
    "free_surface": Field("free surface"),
    "stowage_m3_t": Field("stowage factor", "m³/t"),
    "shifts": Field("it can shift", off="it cannot shift"),
    "lcg_m": Field("LCG", "m"),
    "tcg_m": Field("TCG", "m"),
    "vcg_m": Field("VCG", "m"),
    "x_aft_m": Field("aft end", "m", 1),
    "x_fwd_m": Field("forward end", "m", 1),
    "side_area_m2": Field("windage area", "m²", 0),
    "height_m": Field("height", "m", 1),
    "heeling_moment_m4": Field("grain heeling moment", "m⁴", 0),
    "by_hand": Field("gauge not used", off="gauge used"),
    # A waterway, or a leg.
    "width_m": Field("width", "m", 0),
    "charted_depth_m": Field("charted depth", "m", 1),
    "tide_m": Field("tide", "m"),
    "wave_allowance_m": Field("wave allowance", "m"),
    "depth_m": Field("depth", "m", 1),
    "speed_kn": Field("speed", "kn", 1),
    "current_kn": Field("current", "kn", 1),
    "lock": Field("a lock", off="not a lock"),
    "sheltered": Field("sheltered", off="not sheltered"),
    "heel_deg": Field("heel", "°", 1),
    "wind_kn": Field("wind abeam", "kn", 0),
    "squat_m": Field("squat", "m"),
    "survey": Field("survey"),
    "survey_allowance_m": Field("survey allowance", "m"),
    "clearance_m": Field("least clearance", "m"),
    "clearance_share_of_draft": Field("least clearance as a share of draft"),
    "accept_dangers": Field("dangers accepted", off="dangers not accepted"),
    "accept_notes": Field("chart notes accepted", off="chart notes not accepted"),
    "overhead_m": Field("vertical clearance", "m", 1),
    "height_datum_m": Field("height datum", "m", 1),
    "accept_overhead": Field("height limits accepted", off="height limits not accepted"),
    "speed_limit_kn": Field("speed limit", "kn", 1),
    "stay_minutes": Field("stay", "min", 0),
    # A passage.
    "route_name": Field("route"),
    "departure": Field("departure"),
    "tide": Field("tide"),
    "weather_m": Field("weather correction", "m"),
    # The sea, the anti-roll tank, the calibrations and a docked ship.
    "period_s": Field("period", "s", 0),
    "from_deg": Field("direction", "°", 0),
    "relative": Field("off the bow", off="from true north"),
    "in_use": Field("in use", off="not in use"),
    "level_m": Field("level", "m"),
    "coefficient": Field("coefficient", places=3),
    "factor": Field("factor"),
    "weight_t": Field("weight", "t", 0),
    "length_m": Field("length", "m", 1),
    "breadth_m": Field("breadth", "m", 1),
    "draft_m": Field("draft", "m"),
    "waterplane_coefficient": Field("waterplane coefficient"),
    "km_m": Field("KM", "m"),
    "mct_tm_cm": Field("MCT", "t·m/cm", 0),
    "lcf_m": Field("LCF", "m", 1),
    "x_m": Field("place along the dock", "m", 1),
    "y_m": Field("place to starboard", "m"),
    "keel_m": Field("keel"),
    "weight_shares": Field("weight along the keel"),
    "working": Field("pontoon deck must stay dry", off="pontoon deck may be under water"),
}


def value_words(key: str, new: Any, old: Any = None) -> str:
    """Such as 7.00 to 7.50 m, with as many places as were entered."""
    field, values = FIELDS[key], [new] if old in (None, new) else [old, new]
    if isinstance(new, list):
        return " to ".join(f"({' '.join(f'{n:g}' for n in each)})" for each in values)
    if isinstance(new, str):
        return " to ".join(values)
    places, most = field.places, _MOST_DIGITS - len(str(int(max(map(abs, values)))))
    while places < most and any(abs(round(v, places) - v) > 1e-9 for v in values):
        places += 1
    *first, last = values
    return " to ".join([*(figure(v, places) for v in first), figure(last, places, field.unit)])


def field_words(key: str, new: Any, old: Any = None) -> str:
    field = FIELDS[key]
    if field.off:
        return field.label if new else field.off
    return f"{field.label} {'removed' if new is None else value_words(key, new, old)}"


def stated(values: Values) -> list[str]:
    return [field_words(key, value) for key, value in values.items() if value is not None]


def changed(new: Values, old: Values) -> list[str]:
    return [field_words(k, value, old.get(k)) for k, value in new.items() if value != old.get(k)]


def listed(parts: Sequence[str], between: str = ", ", room: int = _ROOM) -> str:
    """As many as there is room for, and how many more there are."""
    count, used = 1, len(parts[0]) if parts else 0
    while count < len(parts) and (used := used + len(parts[count]) + len(between)) <= room:
        count += 1
    more = [f"and {len(parts) - count:,} more"] * (count < len(parts))
    return between.join([*parts[:count], *more])


def titled(kind: str, name: str) -> str:
    return f"{kind} “{name:.80}”" if name else kind


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]
