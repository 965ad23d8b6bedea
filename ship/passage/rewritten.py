"""A passage file with other speeds, stays and departure, and its text."""

import json
import os
import tomllib
from collections.abc import Iterator
from datetime import date, time
from pathlib import Path
from typing import Any

from ...config.passage.settings import PassageFile
from ...drivers.codecs.timestamps import iso
from .folder import NAME_FILES
from .least_fuel import Proposal


def rewritten(passage: PassageFile, proposal: Proposal) -> dict[str, Any]:
    """An entry for one leg stands over the route, the table of legs and every wider entry."""
    data = passage.model_dump(exclude_unset=True, exclude_none=True, by_alias=True)
    data.pop("speed_kn", None)
    wide, single = [], {number: {"number": number} for number in proposal.legs}
    for entry in data.get("leg", []):
        entry.pop("speed_kn", None)
        entry.pop("wait_minutes", None)
        if entry.get("to", entry["number"]) == entry["number"]:
            single[entry["number"]] |= entry
        elif entry.keys() - {"number", "to"}:
            wide.append({key: entry[key] for key in ("number", "to")} | entry)
    legs = [single[number] | changes for number, changes in proposal.legs.items()]
    departure = iso(proposal.departure or 0.0).replace(".000", "")
    return data | {"departure": departure, "leg": [*wide, *legs]}


def passage_text(data: dict[str, Any], heading: str) -> str:
    return "\n".join([f"# {heading}", *_lines(data, "")]) + "\n"


def moved(text: str, origin: Path, folder: Path) -> str:
    """From `passage_text`, for another folder than the one whose files it names."""

    def found_from_there(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {name: found_from_there(each, name) for name, each in value.items()}
        if isinstance(value, list):
            return [found_from_there(each, key) for each in value]
        if not (isinstance(value, str) and key in NAME_FILES):
            return value
        try:
            return Path(os.path.relpath(origin.resolve() / value, folder.resolve())).as_posix()
        except ValueError:  # it is on another drive
            return (origin.resolve() / value).as_posix()

    heading = text.partition("\n")[0].removeprefix("# ")
    return passage_text(found_from_there(tomllib.loads(text), ""), heading)


def _lines(table: dict[str, Any], path: str) -> Iterator[str]:
    def is_tables(value: Any) -> bool:
        return isinstance(value, list) and bool(value) and isinstance(value[0], dict)

    yield from (f"{key} = {_value(each)}" for key, each in table.items() if not is_tables(each))
    for key, tables in table.items():
        for each in tables if is_tables(tables) else ():
            yield from ("", f"[[{path}{key}]]", *_lines(each, f"{path}{key}."))


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_value(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], list):
            return "[\n" + "".join(f"  {_value(each)},\n" for each in value) + "]"
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, date | time):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False)
