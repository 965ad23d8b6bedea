"""A passage's fuel, and its speeds for least fuel, as text for the terminal and for paper."""

from typing import TYPE_CHECKING

from ..drivers.codecs.timestamps import minute
from ..ship.quality import Json, figure
from .console import duration, section, table, wide_table

if TYPE_CHECKING:
    from .paper import Paper

_SOURCES = {"learnt": "by the ship's own curve", "formula": "by formulas"}
_PLACES = (0.08, 0.12, 0.45, 0.53, 0.62, 0.71, 0.79, 0.92)
_OWN = {True: "", False: "; they FAIL", None: "; they are not judged"}
_NEW = {True: "", False: ", but the new speeds FAIL", None: ", but the new speeds are NOT JUDGED"}


def passage_rows(s: Json) -> list[tuple[str, str]]:
    """For the head of the plan, which must say whose speeds it is for."""
    rows, found = [], s.get("least_fuel")
    if s["fuel"]:
        label = "Fuel, in calm water" if s["fuel"]["source"] == "formula" else "Fuel"
        amount = _tonnes(_total(s), s["fuel"]["range_t"])
        rows.append((label, f"{amount}, {_SOURCES[s['fuel']['source']]}"))
    if found:
        by = f"{minute(found['arrive_by'])} UTC"
        own = f"the passage's own: an arrival by {by} CANNOT BE MET"
        new = f"NOT the passage's own: for least fuel, to arrive by {by}{_NEW[s['passed']]}"
        rows.append(("Speeds", new if found["met"] else own))
    return rows


def print_fuel(s: Json) -> None:
    if s["fuel"] or _has_new_speeds(s):
        section(_title(s), *wide_table(*_legs(s), "ll"), *_fuel_notes(s))
    if found := s.get("least_fuel"):
        section("Least fuel", table(("", ""), _comparison(s), "ll"), *_remarks(found))


def write_fuel(s: Json, paper: "Paper") -> None:
    if s["fuel"] or _has_new_speeds(s):
        headings, rows = _legs(s)
        paper.heading(_title(s), room=0.15)
        paper.table(headings, rows, _PLACES[:2] + _PLACES[2 - len(headings) :], left=2)
        for line in _fuel_notes(s):
            paper.note(line)
    if found := s.get("least_fuel"):
        paper.heading("Least fuel", room=0.15)
        paper.table(("", ""), _comparison(s), (0.08, 0.3), left=2)
        for line in _remarks(found):
            paper.note(line)


def _has_new_speeds(s: Json) -> bool:
    return bool(s.get("least_fuel") and s["least_fuel"]["met"])


def _title(s: Json) -> str:
    return "Speeds and fuel" if _has_new_speeds(s) else "Fuel"


def _total(s: Json) -> float:
    """A short passage needs more places than the total has."""
    return s["fuel_t"] if s["fuel_t"] >= 1 else sum(leg["fuel_t"] for leg in s["legs"])


def _places(tonnes: float) -> int:
    return 1 if abs(tonnes) >= 10 else 2 if abs(tonnes) >= 0.1 else 3


def _tonnes(tonnes: float, ends: list[float]) -> str:
    places = _places(tonnes)
    low, high = sorted(abs(end) for end in ends)
    return f"{abs(tonnes):,.{places}f} t ({low:,.{places}f} to {high:,.{places}f})"


def _legs(s: Json) -> tuple[list[str], list[list[str]]]:
    legs = s["legs"]
    columns = {
        "Leg": [str(leg["number"]) for leg in legs],
        "To": [leg["name"][:24] for leg in legs],
    }
    if _has_new_speeds(s):
        columns["Own kn"] = [figure(speed, 2) for speed in s["least_fuel"]["own_speeds_kn"]]
    columns["kn"] = [figure(leg["speed_kn"], 2) for leg in legs]
    columns["Time"] = [duration(leg["duration_s"]) for leg in legs]
    if any(leg["stay_s"] for leg in legs):
        columns["Then stay"] = [duration(leg["stay_s"]) if leg["stay_s"] else "" for leg in legs]
    if s["fuel"]:
        places = 2 if _total(s) >= 10 else 3
        columns["Fuel, t"] = [figure(leg["fuel_t"], places) for leg in legs]
        columns["Range, t"] = [
            " to ".join(figure(end, places) for end in leg["fuel_range_t"]) for leg in legs
        ]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def _fuel_notes(s: Json) -> list[str]:
    if not (fuel := s["fuel"]):
        return []
    basis = f"The fuel is {fuel['basis']}. It is for propulsion only, at each leg's least depth."
    return [basis, *map(_sentence, fuel["doubts"])]


def _comparison(s: Json) -> list[tuple[str, str]]:
    found = s["least_fuel"]
    earliest, fuel = found["earliest_arrival"], found["own_fuel_t"]
    own = f"arrive {minute(found['own_arrival'])} UTC"
    own += f", with {figure(fuel, _places(fuel), 't')}" if fuel else ""
    outcome = _NEW[s["passed"]] if found["met"] else ": CANNOT BE MET"
    rows = [
        ("Arrive by", f"{minute(found['arrive_by'])} UTC{outcome}"),
        ("Earliest arrival", f"{minute(earliest)} UTC" if earliest else "none was found"),
        ("Margins", f"{found['margin_minutes']:g} minutes early or late, {found['margin_m']:g} m"),
        ("The passage's own speeds", own + _OWN[found["own_passed"]]),
    ]
    if found["met"]:
        rows.append(("The new speeds use", _saving(found["saving"])))
        rows.append(("At the old arrival time", _saving(found["saving_at_own_arrival"])))
    return rows


def _saving(saving: Json | None) -> str:
    if saving is None:
        return "no comparison: no speeds were found that arrive then and keep the margins"
    if abs(saving["percent"]) < 0.5:
        return "the same fuel"
    words = f"{abs(saving['percent']):.0f} % {'less' if saving['percent'] > 0 else 'more'}"
    if saving["fuel_t"] is not None:
        words += f": {_tonnes(saving['fuel_t'], saving['range_t'])}"
    return words + ", which is within the fuel's uncertainty" * saving["within_uncertainty"]


def _remarks(found: Json) -> list[str]:
    heading = ["What stops it:"] * bool(found["obstacles"])
    return [*heading, *map(_sentence, [*found["obstacles"], *found["notes"]])]


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
