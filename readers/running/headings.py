"""What each heading of a noon report or of hourly data means, and its unit."""

import re
from collections.abc import Mapping

from ...physics.constants import DEGREE, FOOT, KNOT
from .records import HOUR

FUEL_T_M3 = 0.86  # gas oil, which is what is mostly metered by volume
HEAVY_FUEL_T_M3 = 0.96
BY_VOLUME = "is a volume, and is taken at"
# Lower heating values, from the IMO's guidelines for the EEDI; but for ammonia.
OIL_MJ_KG = 41.2  # light fuel oil, between heavy oil and gas oil
HEAT_MJ_KG = {"lng": 48.0, "lpg": 46.0, "methanol": 19.9, "ethanol": 26.8, "ammonia": 18.6}

_SPELLINGS = {
    r"\bm\s*/\s*e\b|\bmain eng(ine)?s?\b": "me",
    r"\ba\s*/\s*e\b|\bd\s*/\s*g\b": "aux",
    r"\bf\.\s?o\b": "fo",
    r"\bm\s*/\s*s\b|\bm s\b|\bms\b|\bmet(re|er)s? per sec(ond)?\b": "mps",
    r"\bkm\s*/?\s*h\b|\bkph\b": "kmh",
    r"\br\s*/\s*min\b|\b1\s*/\s*min\b": "rpm",
    r"/\s*min\b": "minute",
    r"\bgas ?oil\b": "mgo",
    r"\bb(?=\d{1,3}\b)|\bbio ?(fuel|diesel)?\b": "bio",
    r"\bme ?oh\b": "methanol",
    r"\bnh3\b": "ammonia",
    r"\bk w\b": "kw",
    r"\bk wh\b": "kwh",
    r"\bm\s*/\s*t\b|\b(metric )?ton(ne)?s?\b|\bmts?\b": "t",
    r"\b(tpd|mtpd)\b": "t day",
    r"\blph\b": "l h",
    r"\blit(re|er)s?\b|\bltrs?\b": "l",
    r"\b24 ?h(ou)?r?s?\b|\bdaily\b|(?<=/)\s*d\b|(?<=\bt )d\b": "day",
    r"\bknots?\b|\bkts?\b|\bkns\b": "kn",
    r"\bhrs\b": "hours",
    r"\bdraught": "draft",
    r"\bspd\b": "speed",
    r"\bbeaufort\b|\bbft?\b|\bbn\b": "bft",
    r"\bapparent\b|\bapp\b|\brel\b": "relative",
}
_OILS = "hfo|lfo|[vu]?lsfo|hsfo|ifo|mgo|lsmgo|mdo|diesel|bio|hvo|fame"
_GRADES = "|".join((_OILS, *HEAT_MJ_KG))
_FUEL = rf"fuel|foc|fo|cons|consumption|consumed|{_GRADES}"
_GROUND = "sog|ground|gps|obs|observed|og"
_WATER = "stw|water|log|logged|tw"
_WIND = "wind|tws|aws|twd|twa|awa|bft"
_DIRECTION = "dir|direction|from|angle|deg|towards?|twd|twa|awa"
SERVICES = (
    "aux|auxiliary|ae|dg|gen|gensets?|generators?",
    "boilers?",
    "thruster|hotel|igg|incinerator",
)
# With these and the headings that are understood, the only figures that may go unused undoubted.
_HARMLESS = (
    "lat|latitude|lon|long|longitude|position|voyage|voy|leg|report|index|row|id|year|month|week|"
    "zone|cargo|ballast|displacement|deadweight|dwt|teu|passengers|pax|crew|gm|heel|list|roll|"
    "pitch|rudder|torque|thrust|weather|visibility|humidity|baro|barometer|state|douglas|sea|"
    "sludge|bilge|slops?|water|co|eeoi|cii|speed|dist|distance|hours?|time|"
    "%|percent|kn|mps|deg|m|ft|nm|mile|bar|mbar|hpa"
)

# The first that fits. A heading must have a word from each group. None is for those that look
# like something that is read, and are not.
_MEANINGS: tuple[tuple[str | None, *tuple[str, ...]], ...] = (
    (None, "|".join(SERVICES)),
    (None, "lube?|lo|cyl|cylinder|fw|fresh"),
    (None, "rob|remaining|bunkered|received|stock|sfoc|specific|temp|temperature|density|price"),
    (None, "waves?|swell|current|gusts?|max|min|ordered|cp|charter|planned|eta|etd|go|slip|trim"),
    (None, "effective|expected|predicted|cumulative|counter|pressure|turbo|tc|air|remarks?"),
    ("wind_angle", "twa|awa"),
    ("wind_angle", _WIND, _DIRECTION, "relative|angle|bow"),
    ("wind_from", _WIND, _DIRECTION),
    ("wind", _WIND),
    ("draft_fwd", "draft", "fwd|forward|fore|f|bow|fp"),
    ("draft_aft", "draft", "aft|after|a|stern|ap"),
    ("draft_fwd", "tf"),
    ("draft_aft", "ta"),
    ("draft", "draft|tm"),
    ("clearance", "ukc|clearance|keel"),
    ("depth", "depth"),
    ("rpm", "rpm|revs|revolutions"),
    (None, "engine|me|shaft|propeller", "speed|dist|distance|miles"),
    (None, "cargo|co|emissions?|sulphur|sulfur|viscosity|lcv"),
    ("fuel", _FUEL),
    ("fuel", "me", "total", "t|kg"),
    ("power", "power|kw|mw|bhp|shp|kwh|mwh"),
    ("distance_ground", "dist|distance|miles|nm", _GROUND),
    ("distance", "dist|distance|miles|nm"),
    ("speed_ground", "sog"),
    ("speed_ground", "speed", _GROUND),
    ("speed", "stw"),
    ("speed", "speed", _WATER),
    ("speed_plain", "speed"),
    ("heading", "heading|hdg|hdt|gyro"),
    ("course", "course|cog"),
    (None, "hours?|time|h", "port|anchor|stopped|stoppage|zone|drifting|manoeuvring"),
    ("run", "hours?|time|h", "run|running|steaming|steamed|sailing|sailed|underway|way|sea|me"),
    ("run", "duration|runtime"),
    ("date", "date|datetime|timestamp"),
    ("time", "time|utc"),
    ("hours", "hours"),
    ("hour", "hour"),
    ("day", "days?"),
    ("status", "status|event|activity|operation|mode"),
    ("status", "report", "type"),
)

SPEEDS = {"kn": KNOT, "mps": 1.0, "kmh": 1 / 3.6, "mph": 0.44704}
LENGTHS = {"m": 1.0, "cm": 0.01, "dm": 0.1, "mm": 0.001, "ft": FOOT, "feet": FOOT}
DISTANCES = {"nm": 1852.0, "km": 1000.0}
ANGLES = {"deg": DEGREE, "rad": 1.0}
DURATIONS = {"h": HOUR, "minutes": 60.0, "mins": 60.0, "s": 1.0, "days": 24 * HOUR}
POWERS = {"kw": 1e3, "mw": 1e6, "w": 1.0, "hp": 745.7, "bhp": 745.7, "shp": 745.7}
ENERGIES = {"kwh": 1e3 * HOUR, "mwh": 1e6 * HOUR}
MASSES = {"t": 1.0, "kg": 0.001}
VOLUMES = {"l": 0.001, "m3": 1.0, "cbm": 1.0, "gal": 0.003785, "gallons": 0.003785}
IN_A_DAY = {"day": 1.0, "h": 24.0, "hr": 24.0, "hour": 24.0, "minute": 1440.0, "s": 86_400.0}


def words_in(heading: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:200]).casefold()
    text = text.replace("_", " ").replace("°", " deg ").replace("³", "3")
    for pattern, word in _SPELLINGS.items():
        text = re.sub(pattern, f" {word} " if word != "draft" else word, text)
    return re.findall(r"m3|[^\W\d]+|\d+|%", text)


def meaning_of(heading: str) -> str | None:
    words = words_in(heading)
    if re.fullmatch(r"(vessel|ship|boat|imo|mmsi)( s)?( name| no| number| id)?", " ".join(words)):
        return "vessel"
    row = _row_for(words)
    return _unless_a_share(row[0], words) if row else None


def service_meaning(heading: str) -> str | None:
    """What a generator's or a boiler's column gives."""
    words = [word for word in words_in(heading) if not re.fullmatch("|".join(SERVICES), word)]
    if row := _row_for(words):
        return _unless_a_share(row[0], words)
    return "fuel" if MASSES.keys() & words else None


def is_harmless(heading: str) -> bool:
    """Whether it is known to be something other than fuel or power for propulsion."""
    if _row_for(words_in(heading)):
        return meaning_of(heading) not in ("fuel", "power")
    has_amount = says(heading, "me|main") and unit_in(heading, MASSES | VOLUMES)
    return meaning_of(heading) == "vessel" or (says(heading, _HARMLESS) and not has_amount)


def _row_for(words: list[str]) -> tuple[str | None, *tuple[str, ...]] | None:
    for row in _MEANINGS:
        if all(any(re.fullmatch(group, word) for word in words) for group in row[1:]):
            return row
    return None


def _unless_a_share(meaning: str | None, words: list[str]) -> str | None:
    """A percentage, or fuel for each mile or kWh, is not the thing itself."""
    other = {"%", "percent"} | ({"nm", "mile", "kwh"} if meaning == "fuel" else set())
    return None if other & {*words} else meaning


def unit_in(heading: str, units: Mapping[str, float]) -> float | None:
    return next((units[word] for word in reversed(words_in(heading)) if word in units), None)


def says(heading: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words_in(heading))


def part_named(heading: str) -> frozenset[str]:
    """Its grade of fuel, its side or its engine's number, if it is one part of a whole."""
    return grade_named(heading) | engine_named(heading)


def grade_named(heading: str) -> frozenset[str]:
    return frozenset(re.findall(rf"\b(?:bio \d+|{_GRADES})\b", " ".join(words_in(heading))))


def engine_named(heading: str) -> frozenset[str]:
    # Neither the s of kg/s, a blend's number nor a share of sulphur names an engine.
    plain = re.sub(r"(?i)\d[.,]\d+ ?%? ?s?\b|\d ?% ?s?\b", " ", heading)
    text = re.sub(r"\bbio \d+|\b(kg|t|l|m3) s\b", "", " ".join(words_in(plain)))
    found = re.findall(r"\b(?:port|ps|p|stbd|starboard|sb|s|centre|center|[1-8])\b", text)
    return frozenset(word[0] for word in found)
