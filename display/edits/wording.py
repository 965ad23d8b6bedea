"""Refusals and changes in the officer's words: a form's own labels, and no keys or paths."""

import re
from collections.abc import Iterator, Mapping

from ...config.errors import InputError, without_folders
from ...config.loading.items import AMOUNTS
from ...ship.quality import Json
from .form import Field, Folders, Revision, Values, as_text

_MOST_LINES = 12
_KEY = re.compile(r"\b[a-z][a-z0-9]*(?:_[a-z0-9]+)+\b(?!\.\w)")
_COUNTED = re.compile(r"items\[\d+\](?: \((.*?)\))?")
_OPTION = re.compile(r" \([^()]*--[^()]*\)|,? or (give )?--[\w-]+")
_PLAINER = {
    "this key is missing. Add it.": "a value is needed.",
    "It must be less than or equal to": "The most is",
    "It must be greater than or equal to": "The least is",
    "String should have": "It may have",
    "Name one with --route, or route_name in the passage file": "Type one as the route's name",
    "Give z0_m, or --z0: the mean": "Type the mean",
    "Give the right one's heading or letter as column, or --column": "Type the right one's heading",
    "Set departure, or give --departure": "Type the departure",
    'Give unit = "ft" or "m" with the file, or --unit.': "Type the unit, ft or m.",
}
_NO_PLACE = {"command", "condition", "items", "passage", "leg", "loading", "dock", "ship", "tank"}
_NO_PLACE |= {"tide", "sea_state", "calibrate_roll", "calibrate_turn", "transfer", "pumping"}
_NO_PLACE |= {"ballast"}


def capital(text: str) -> str:
    """A file's name keeps its own letters."""
    return text if re.match(r"\S+\.[a-z]", text) else text[:1].upper() + text[1:]


def refusal(error: InputError, known: Mapping[str, Field], folders: Folders) -> Json:
    """Its words, and the field that it is about, if any."""
    lines = (_plain(line, known, folders) for line in str(error).split("\n")[:3])
    key = error.place.rpartition(", ")[2]
    return {"text": " ".join(lines), "field": key if key in known else None}


def _plain(line: str, known: Mapping[str, Field], folders: Folders) -> str:
    for folder in (*folders.conditions, *folders.passages):
        line = line.replace(f"{folder.absolute()}/", "").replace(f"{folder}/", "")
        line = line.replace(str(folder.absolute()), f"the folder {folder.name}")
    place, _, words = _COUNTED.sub(r"\1", without_folders(line)).partition(": ")
    for technical, plain in _PLAINER.items():
        words = words.replace(technical, plain)
    words = re.sub(r"^(-?\d+)\.0 is not", r"\1 is not", _OPTION.sub("", words))
    words = _KEY.sub(lambda key: f"“{known[key[0]].name}”" if key[0] in known else key[0], words)
    if words.casefold().startswith(f"{place.casefold()} "):
        return capital(words)
    parts = (known[p].name if p in known else p for p in place.split(", ") if p not in _NO_PLACE)
    return capital(": ".join(filter(None, (", ".join(filter(None, parts)), words))))


def differences(before: Revision, after: Revision, known: Mapping[str, Field]) -> list[str]:
    """A line for each row that differs, or for each field of a plain form."""
    lines = []
    for row in before | after:
        old, new = before.get(row), after.get(row)
        changed = list(_of_row(old or {}, new or {}, known))
        if not row:
            lines += map(capital, changed)
        elif new is None:
            lines.append(f"{capital(row)} is taken off")
        elif old is None:
            said = (f"{_named(k, known)} {_value(v, k, known)}" for k, v in new.items() if v or k)
            lines.append(f"{capital(row)} is entered: {', '.join(said)}".removesuffix(": "))
        elif changed:
            lines.append(f"{capital(row)}: {'; '.join(changed)}")
    rest = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"And {rest} more"] * (rest > 0)


def _of_row(old: Values, new: Values, known: Mapping[str, Field]) -> Iterator[str]:
    for key in old | new:
        was, now = (_value(values.get(key), key, known) for values in (old, new))
        if was != now and not (key in AMOUNTS and key not in new):  # another takes its place
            yield f"{_named(key, known)} {was} → {now}"


def _named(key: str, known: Mapping[str, Field]) -> str:
    name = known[key].name if key in known else key.replace("_", " ")
    return name if name[1:2].isupper() else name[:1].lower() + name[1:]


def _value(value: object, key: str, known: Mapping[str, Field]) -> str:
    field = known.get(key)
    if isinstance(value, bool) or (field and field.kind == "switch"):
        return "yes" if value else "no"
    if value is None or value == "":
        return "none"
    if isinstance(value, int | float):
        figure = as_text(round(float(value), 1 if abs(value) >= 100 else 4))
        return f"{figure} {field.unit}".strip().replace(" °", "°") if field else figure
    return f"{value!s:.80}"
