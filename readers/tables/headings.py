"""What a column's heading means, in which unit, and what else it says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import degrees

from ...physics.constants import FOOT, GRAVITY, MILE
from .numbers import plain, written

LENGTH = dict.fromkeys(("m", "м", "metre", "metres", "meter", "meters"), 1.0)
LENGTH |= {"cm": 0.01, "mm": 0.001, "см": 0.01, "мм": 0.001, "inch": 0.0254, "inches": 0.0254}
LENGTH |= dict.fromkeys(("ft", "feet"), FOOT)
MASS = dict.fromkeys(("t", "т", "mt", "tonne", "tonnes"), 1.0) | {"kg": 0.001, "lt": 1.0160469}
MASS |= {"st": 0.9071847, "lb": 0.00045359237, "lbs": 0.00045359237, "kn": 1 / GRAVITY}
AREA = {"m2": 1.0, "м2": 1.0, "sqm": 1.0, "ft2": FOOT**2}
VOLUME = {"m3": 1.0, "м3": 1.0, "ft3": FOOT**3}
ANGLE = dict.fromkeys(("°", "deg", "degree", "degrees", "град"), 1.0) | {"rad": degrees(1)}
UNITS = {u: f for u, f in (LENGTH | MASS | AREA | VOLUME | ANGLE).items() if u not in ("kn", "st")}

# Each is one word to us.
_PHRASES = {
    r"\bl(?:ong|\.)?\s*tons?\b": "lt",
    r"\bshort\s*tons?\b": "st",
    r"\bm(?:etric|\.)?\s*ton(?:ne)?s?\b": "t",
    r"\bsq(?:uare|\.)?\s*(?:m\b|met(?:re|er)s?)": "m2",
    r"\bsq(?:uare|\.)?\s*(?:ft|feet)\b": "ft2",
    r"\bcu(?:bic|\.)?\s*(?:m\b|met(?:re|er)s?)": "m3",
    r"\bcu(?:bic|\.)?\s*(?:ft|feet)\b": "ft3",
    r"[(\[]in\.?[)\]]": "inch",
    r"\b(?:sea|salt)(?:\s*water)?\b|\bs\.w\b|(?<![\d.,])1[.,]025(?:\s*t/m3)?": "sw",
    r"\bfresh(?:\s*water)?\b|\bf\.w\b|(?<![\d.,])1[.,]000\s*t/m3": "fw",
    r"\ba\.p\b|\b(?:aft|after)\s+perp\w*": "ap",
    r"\bf\.p\b|\b(?:forward|fore|fwd)\s+perp\w*": "fp",
    r"\ba?midships?\b|\bamidsh\b|\bmid\b|\bms\b|⊗": "midships",
    r"\bbase\s*line\b|\bb\.l\b|\bbl\b|\bbase\b": "baseline",
    r"\bmou?lded\b|\bmld\b": "moulded",
    r"\bextreme\b|\bextr?\b|\busk\b|\b(?:bottom|underside)\s+of\s+keel\b": "extreme",
    r"\+(?:ve\b)?|\bpos(?:itive)?\b": "plus",
    r"-ve\b|(?<![\w)])-(?=\s*(?:[a-z]|$))|\bneg(?:ative)?\b": "minus",
    r"\bforward\b|\bfore\b|\bfor'd\b|\bbow\b|\bhead\b": "fwd",
    r"\bstern\b|\babaft\b": "aft",
}
_FILLERS = "in of the to at by from and is sw density rho ρ"
_ALONG = "ap fp midships fwd aft plus minus zero pt point origin"
_UP = "above baseline keel k moulded"
_ACROSS = "cl centreline centerline plus minus port ps starboard stbd sb"
_FORCE = {"kn": 1.0, "mn": 1000.0, "t": GRAVITY, "tf": GRAVITY, "mt": GRAVITY}
_MOMENT = _FORCE | {"knm": 1.0, "mnm": 1000.0, "tm": GRAVITY, "tfm": GRAVITY}
_INERTIA = {"m4": 1.0, "м4": 1.0, "ft4": FOOT**4}
_TONNE_METRES = {"tm": 1.0, "t": 1.0, "mt": 1.0}
_KNOTS: dict[str, float] = dict.fromkeys(("kn", "kt", "kts", "knots"), 1.0)
_MILES = {"nm": 1.0, "cables": 0.1, "m": 1 / MILE}
_MINUTES: dict[str, float] = dict.fromkeys(("min", "mins", "minutes"), 1.0)
_MINUTES |= dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0)
_ALLOWED = "m allowable permissible limit still water sw"


@dataclass(frozen=True)
class Meaning:
    """A column's spellings, and the factor from each unit to the one in its name.

    `notes` are the words that may stand beside it, and `lesser` those of them that make it the
    second choice. The `rarer` spellings count only if all else in the heading is understood.
    """

    spellings: str
    units: dict[str, float]
    notes: str = ""
    lesser: str = ""
    rarer: str = ""


_COUNTED = {"pcs": 1.0}

MEANINGS = {
    "trim_m": Meaning("trim", LENGTH, "fwd aft plus minus initial fixed between perpendiculars"),
    "draft_m": Meaning(
        "draft draught t d meandraft meandraught draftmid draftamidships",
        LENGTH,
        "mean midships baseline moulded extreme above",
        lesser="extreme",
    ),
    "displacement_t": Meaning(
        "displacement disp displ displt δ weight",
        MASS,
        "fw moulded extreme total intact mass with shell appendages",
        lesser="fw moulded",
    ),
    "volume_m3": Meaning(
        "volume vol", VOLUME, "moulded extreme total displaced displacement ∇", lesser="moulded"
    ),
    "km_m": Meaning(
        "km kmt tkm",
        LENGTH,
        f"{_UP} extreme t transverse transv trans",
        lesser="extreme",
        rarer="transversemetacentre transversemetacenter",
    ),
    "kb_m": Meaning("kb vcb", LENGTH, f"{_UP} extreme", lesser="extreme"),
    "lcb_m": Meaning("lcb", LENGTH, _ALONG),
    "lcf_m": Meaning("lcf", LENGTH, _ALONG),
    "waterplane_area_m2": Meaning("waterplanearea awp wpa aw", AREA, rarer="waterplarea wparea"),
    "heel_deg": Meaning(
        "heel heelangle angle angleofheel phi φ",
        ANGLE,
        "starboard stbd starb",
        rarer="rollallowance allowanceforroll",
    ),
    "kn_m": Meaning("kn gz lever", LENGTH, "values"),
    "angle_deg": Meaning(
        "angle floodangle floodingangle deckangle deckedgeangle",
        ANGLE,
        "flooding downflooding df deck edge immersion",
    ),
    "area_m2": Meaning("area windagearea lateralarea", AREA, "windage lateral projected"),
    "centre_above_keel_m": Meaning("centreabovekeel centerabovekeel centre center", LENGTH, _UP),
    "waterline_length_m": Meaning("waterlinelength lwl", LENGTH, rarer="wllength"),
    "x_m": Meaning("x", LENGTH, "ap fwd"),
    "y_m": Meaning("y halfbreadth", LENGTH, "cl centreline centerline moulded"),
    "z_m": Meaning("z height waterline wl", LENGTH, f"{_UP} no number"),
    "station": Meaning("station stn", LENGTH, "no number", rarer="st sta stations ordinate"),
    "gm_m": Meaning("gm mingm gmmin requiredgm gmreq", LENGTH, "minimum min required fluid"),
    "max_kg_m": Meaning("maxkg kgmax maxvcg kg vcg", LENGTH, f"{_UP} maximum max allowable fluid"),
    "mct_tm_cm": Meaning("mct mtc mctc mtcm mtcone mct1cm", _TONNE_METRES, "m cm per 1"),
    # Tanks, holds and weights.
    "kind": Meaning("kind type", {}),
    "id": Meaning("id tank hold no number tankno holdno tankid code", {}),
    "hold": Meaning("hold holdno", {}),
    "part": Meaning("part compartment", {}),
    "name": Meaning("name description item tankname", {}),
    "contents": Meaning("contents content fluid liquid", {}),
    "free_surface": Meaning("freesurface fs fsrule fstype", {}),
    "shifts": Meaning("shifts shift grain", {}),
    "count": Meaning("count", _COUNTED),
    "loose": Meaning("loose loosefish", {}),
    "divisions": Meaning("divisions", _COUNTED),
    "by_hand": Meaning("byhand", {}),
    "level_m": Meaning("level sounding soundings sound gaug gauge innage", LENGTH),
    "sounding_m": Meaning("sounding level innage", LENGTH),
    "ullage_m": Meaning("ullage ull", LENGTH),
    "percent": Meaning("percent fill filling full", {"%": 1.0}, "percent"),
    "capacity_m3": Meaning("capacity", VOLUME, "net total 100 %"),
    "mass_t": Meaning("mass weight tonnes", MASS),
    "density_t_m3": Meaning(
        "density sg spgr specificgravity reldensity relativedensity rho ρ",
        {"t": 1.0, "mt": 1.0, "kg": 0.001},
        "m3",
    ),
    "stowage_m3_t": Meaning("stowage stowagefactor sf", {"m3": 1.0}, "t mt factor"),
    "lcg_m": Meaning("lcg", LENGTH, _ALONG),
    "tcg_m": Meaning("tcg", LENGTH, _ACROSS),
    "vcg_m": Meaning("vcg kg", LENGTH, _UP),
    "x_aft_m": Meaning("xaft aft aftend", LENGTH, "ap"),
    "x_fwd_m": Meaning("xfwd fwd fore forward fwdend", LENGTH, "ap"),
    "frame": Meaning("frame fr frameno", {}),
    "frame_aft": Meaning("frameaft aftframe fromframe", {}),
    "frame_fwd": Meaning("framefwd fwdframe toframe", {}),
    "pipe_x_m": Meaning("pipex", LENGTH),
    "pipe_y_m": Meaning("pipey", LENGTH),
    "pipe_length_m": Meaning("pipelength", LENGTH),
    "inertia_m4": Meaning("inertia imom it momentofinertia", _INERTIA, "transverse trans"),
    "long_inertia_m4": Meaning("longinertia il longitudinalinertia", _INERTIA),
    "free_surface_moment_tm": Meaning("freesurfacemoment fsm fsmt", _TONNE_METRES, "m"),
    "heeling_moment_m4": Meaning("heelingmoment vhm grainmoment", _INERTIA, "volumetric"),
    "side_area_m2": Meaning("sidearea windagearea lateralarea windage", AREA, "projected"),
    "height_m": Meaning("height stackheight", LENGTH),
    # An inclining test.
    "moment_tm": Meaning(
        "moment heelingmoment incliningmoment totalmoment",
        _TONNE_METRES | {"kgm": 0.001, "kg": 0.001, "knm": 1 / GRAVITY, "kn": 1 / GRAVITY},
        "m total cumulative heeling inclining plus starboard stbd",
    ),
    "weight_t": Meaning("weight mass w", MASS, "shifted moved test"),
    "distance_m": Meaning(
        "distance dist d", LENGTH, "shift shifted moved across plus starboard stbd", rarer="shift"
    ),
    "side": Meaning("side direction movedto towards", {}),
    # Her limits of strength.
    "service": Meaning("service condition", {}),
    "sagging_knm": Meaning("sagging sag", _MOMENT, f"{_ALLOWED} bending moment bm"),
    "hogging_knm": Meaning("hogging hog", _MOMENT, f"{_ALLOWED} bending moment bm"),
    "shear_min_kn": Meaning("shearmin sfmin shearminus minusshear", _FORCE, _ALLOWED),
    "shear_max_kn": Meaning("shearmax sfmax shearplus plusshear", _FORCE, _ALLOWED),
    "shear_kn": Meaning("shear shearforce", _FORCE, _ALLOWED),
    # Routes, their legs, and the constants of a tide.
    "latitude": Meaning("latitude lat", {}, "deg degrees decimal ° n wgs84 wgs 84 dd"),
    "longitude": Meaning("longitude lon long lng", {}, "deg degrees decimal ° e wgs84 wgs 84 dd"),
    "number": Meaning("number leg no legno", {}),
    "depth_m": Meaning(
        "depth leastdepth mindepth charteddepth",
        LENGTH,
        "least min minimum charted chart on below datum cd",
    ),
    "speed_kn": Meaning("speed stw plannedspeed", _KNOTS, "planned through water"),
    "current_kn": Meaning("current", _KNOTS),
    "wind_kn": Meaning("wind", _KNOTS, "speed beam on"),
    "width_m": Meaning("width channelwidth", LENGTH, "mean channel s"),
    "lock": Meaning("lock", {}),
    "water_density_t_m3": Meaning("waterdensity density", {"t": 1.0, "kg": 0.001}, "m3 water"),
    "wave_allowance_m": Meaning("waveallowance", LENGTH, rarer="allowanceforwaves"),
    "sheltered": Meaning("sheltered", {}),
    "squat_m": Meaning("squat", LENGTH),
    "survey": Meaning(
        "survey catzoc zoc zoneofconfidence",
        {},
        "category zone confidence",
        rarer="zonesofconfidence confidencezone",
    ),
    "survey_allowance_m": Meaning("surveyallowance", LENGTH, rarer="surveyerror"),
    "clearance_m": Meaning(
        "clearance requiredclearance requiredukc",
        LENGTH,
        rarer="requiredunderkeelclearance ukcrequired ukclimit clearancelimit",
    ),
    "clearance_share_of_draft": Meaning("clearanceshareofdraft", {"share": 1.0, "%": 0.01}),
    "accept_dangers": Meaning("acceptdangers", {}),
    "accept_overhead": Meaning("acceptoverhead", {}),
    "overhead_m": Meaning(
        "overhead verticalclearance overheadclearance",
        LENGTH,
        "least min minimum charted",
        rarer="heightlimit bridgeclearance",
    ),
    "height_datum_m": Meaning("heightdatum", LENGTH),
    "accept_notes": Meaning("acceptnotes", {}),
    "speed_limit_kn": Meaning("speedlimit maxspeed speedmax maximumspeed", _KNOTS),
    "stay_minutes": Meaning("stay wait waiting", _MINUTES, "time"),
    "xtd_nm": Meaning("xtd xte xtl crosstrackdistance", _MILES),
    "port_nm": Meaning("port portxtd xtdport portsidextd", _MILES, rarer="portcrosstrackdistance"),
    "starboard_nm": Meaning(
        "starboard stbd starboardxtd stbdxtd xtdstbd xtdstarboard",
        _MILES,
        rarer="starboardcrosstrackdistance",
    ),
    "radius_nm": Meaning("radius turnradius turnrad", _MILES, "turn turning"),
    "constituent": Meaning("name", {}, "name", rarer="constituent"),
    "amplitude_m": Meaning("amplitude", LENGTH),
    "phase_deg": Meaning("phase phaselag", ANGLE, "gmt utc greenwich local", lesser="local"),
    "speed_deg_h": Meaning("speed", {"deg": 1.0}, "h hour hr per degrees °"),
}


def split_heading(heading: str) -> tuple[str, str]:
    """The bare name, and the unit or remark after it."""
    text = _folded(heading)
    name, remark = text, ""
    if found := re.fullmatch(r"(.*?)\s*[(\[,/]\s*(.*?)[)\]]?", text, re.DOTALL):
        name, remark = found.groups()
    elif (found := re.fullmatch(r"(.+?)(?:[\s_-]+(?:in\s+)?([^\W_]+)|\s*(°))", text)) and (
        found[2] or found[3]
    ) in UNITS:
        name, remark = found[1], found[2] or found[3]
    return "percent" if name == "%" else re.sub(r"[\W_]", "", name), remark.strip()


def _folded(text: str) -> str:
    return (
        plain(text[:200])
        .casefold()
        .replace("³", "3")
        .replace("⁴", "4")
        .replace("^", "")
        .replace("∆", "δ")
    )


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    text = _folded(text).replace("_", " ")
    for pattern, word in _PHRASES.items():
        text = re.sub(pattern, f" {word} ", text)
    return tuple(re.findall(r"[°∇%]|\w+", text))


def notes_in(heading: str, column: str) -> tuple[str, ...] | None:
    """All that a heading says besides the column's name; None if it does not name it."""
    meaning, words = MEANINGS[column], words_of(heading)
    bare, remark = split_heading(heading)
    if bare in meaning.spellings.split():
        return words_of(f"({remark})")
    names = [name for name in f"{meaning.spellings} {meaning.rarer}".split() if len(name) > 1]
    for start in range(len(words)):
        for stop in range(min(len(words), start + 4), start, -1):
            rest = words[:start] + words[stop:]
            if "".join(words[start:stop]) in names and not unknown(rest, column):
                return rest
    return None


def is_usual(heading: str, column: str) -> bool:
    return split_heading(heading)[0] in MEANINGS[column].spellings.split()


@lru_cache(maxsize=4096)
def means(heading: str, column: str) -> bool:
    return notes_in(heading, column) is not None


def unknown(words: Sequence[str], column: str) -> list[str]:
    meaning = MEANINGS[column]
    known = {*f"{_FILLERS} {meaning.notes} {meaning.spellings}".split(), *meaning.units}
    return [word for word in words if word not in known]


def positive_way(words: Sequence[str]) -> str | None:
    """`fwd` or `aft`, from words such as "+ve by stern", "aft of midships" or "- fwd, + aft"."""
    ways = [word for word in words if word in ("fwd", "aft")]
    signs = [word for word in words if word in ("plus", "minus")]
    if not ways or (len(set(ways)) > 1 and not signs):
        return None
    opposite = "aft" if ways[0] == "fwd" else "fwd"
    return opposite if signs[:1] == ["minus"] else ways[0]


@dataclass(frozen=True)
class Numbered:
    """A heading such as 10, 10°, KN 10.0 deg. Starb., kn_10_m or WL 2,5."""

    number: float
    units: tuple[str, ...] = ()
    to_port: bool = False
    hyphened: bool = False  # as in WL-2, where the sign may be only a dash


_NUMBERED = re.compile(
    r"(?P<name>(?:kn|gz|heel(?:\s*angle)?|angle|w\.?l\.?|waterline|st[an]?\.?|station|phi|φ|θ|z|x)?)"
    r"(?P<gap>[\s_=@(:]*(?:at\s+)?)(?P<number>-?[\d.,]+(?:e[-+]?\d+)?)(?P<rest>.*)",
    re.DOTALL,
)
_SIDES = {"starb": False, "starboard": False, "stbd": False, "sb": False, "port": True, "ps": True}


def numbered(heading: str | float) -> Numbered | None:
    if not isinstance(heading, str):
        return Numbered(heading)
    found = _NUMBERED.fullmatch(_folded(heading))
    number = written(found["number"].replace(",", ".")) if found else None
    if not found or not number:
        return None
    words = [word for word in words_of(found["rest"]) if word not in ("to", "heel")]
    if any(word not in UNITS and word not in _SIDES for word in words):
        return None
    return Numbered(
        number.readings.get(".", 0.0),
        tuple(word for word in words if word in UNITS),
        to_port=any(_SIDES.get(word) for word in words),
        hyphened=bool(found["name"]) and not found["gap"] and found["number"][0] == "-",
    )
