"""A loading condition, worked out from what is aboard."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from ..config.errors import InputError
from ..config.loading.items import Item, Manifest
from ..physics.loading.strength import HARBOUR, SEA
from ..physics.tables import OutsideTable
from ..readers.loading.condition_file import read_named, read_rows
from ..ship.loading import saved
from ..ship.loading.changes import transferred
from ..ship.loading.condition import LoadingCondition, work_out
from ..ship.loading.damage import damaged
from ..ship.loading.room import is_asked, rooms
from ..ship.results.condition import ConditionResult, condition_result
from ..ship.results.record import plain
from ..ship.results.room import HowManyMore, hindrance, how_many_more
from ..ship.ship import Ship
from ..ship.verdict import amended
from .arguments import Flag, Text, Texts, WaterDensity, one_of, path, refused
from .question import OpenShip, question

_BLANK = ("", "None", "nan", "<NA>")  # as pandas gives an empty cell

Rows = Iterable[Any]  # of dictionaries; or a DataFrame


def _file_or_rows(name: str, value: Any) -> str | Path | list[dict[str, Any]]:
    if isinstance(value, str | os.PathLike):
        return path(name, value)
    rows = _records(name, value) if hasattr(value, "columns") else value
    rows = list(rows) if isinstance(rows, Iterable) else [value]
    if not all(hasattr(row, "items") for row in rows):
        raise refused(name, value, "Give a file, a saved name, dictionaries or a DataFrame.")
    cells = ([(str(key), plain(cell)) for key, cell in row.items()] for row in rows)
    return [{key: cell for key, cell in row if str(cell) not in _BLANK} for row in cells]


def _records(name: str, frame: Any) -> list[dict[str, Any]]:
    """Left to itself, pandas drops the index, and all but one of the columns that share a name."""
    indexed = [level for level in frame.index.names if level in Item.model_fields]
    columns = [*indexed, *frame.columns]
    if twice := [column for column in columns if columns.count(column) > 1]:
        raise InputError(f"`{name}`", f"it has two columns named {twice[0]!r:.40}", "Drop one.")
    return (frame.reset_index(indexed) if indexed else frame).to_dict("records")


Items = Annotated[str | Path | Rows | None, _file_or_rows]


@question
def condition(
    self: OpenShip,
    items: Items = None,
    *,
    sheet: Text = None,
    density_t_m3: WaterDensity = None,
    harbour: Flag = False,
    ice: Flag = False,
    grain: Flag = False,
    transfer: Texts = None,
    from_items: Items = None,
    flood: Texts = None,
    flood_rule: Annotated[str, one_of("load-lines", "marpol")] = "load-lines",
) -> ConditionResult:
    """Work out the drafts, stability and strength from the tanks, holds and weights.

    `items` is a file, a saved name, or rows as in a file: dictionaries, or a DataFrame.
    Each `transfer` is as in "DB2P:TS2S:400", and each `flood` is a space, or as in "x=40:60".
    """
    self._files.need("lightship", "working a condition out")
    ship, service = self._files.ship, HARBOUR if harbour else SEA

    def worked_out(given: Items, name: str, sheet: str | None) -> LoadingCondition:
        return work_out(
            ship, as_asked(manifest_of(ship, given, name, sheet), density_t_m3, ice, grain)
        )

    end = worked_out(items, "items", sheet)
    start = end if transfer else None
    if from_items not in (None, ""):
        start = worked_out(from_items, "from_items", None)
    for words in transfer or ():
        end = _after_transfer(end, words)
    damage = damaged(end, self._files, flood, flood_rule) if flood else None
    try:
        return _with_room(condition_result(end, service, start, damage), end)
    except OutsideTable as reason:
        raise beyond_tables(ship, items, reason) from None


def beyond_tables(ship: Ship, items: Items, reason: OutsideTable) -> InputError:
    place = "`items`" if isinstance(items, list) else items or ship.origin
    remedy = "Check the items: they may be too heavy, and tables are never extrapolated."
    return InputError(place, str(reason), remedy)


def _with_room(result: ConditionResult, worked: LoadingCondition) -> ConditionResult:
    """What is loaded in harbour goes to sea, so it is always for the sea."""
    if not is_asked(worked):
        return result
    at_sea = amended(worked.assessment.verdict(SEA), doubts=result.verdict.doubted)
    why_not = hindrance(result.verdict) or hindrance(at_sea)
    if result.flooded and not why_not:
        why_not = "it is not worked out for a flooded ship"
    if why_not:
        return replace(result, how_many_more=HowManyMore(loads=[], why_not=why_not))
    return replace(result, how_many_more=how_many_more(rooms(worked), at_sea))


def manifest_of(ship: Ship, items: Items, name: str, sheet: str | None) -> Manifest:
    if sheet and isinstance(items, list):
        raise InputError("`sheet`", "it is for a workbook, and none is given", "Leave it out.")
    if items is not None and not isinstance(items, str | Path):
        return read_rows(list(items), name)
    if items:
        file = Path(items)
        if not file.exists() and not file.suffix:
            file = saved.path_of(str(items), saved.folders_of(ship, ship.path(ship.file.log.path)))
        return read_named(file, ship.file.spaces, ship.file.ship, sheet)
    if start := ship.need_arrangement().start:
        return start
    remedy = "Give a file of items, or set condition in [spaces]."
    raise InputError(ship.origin, "no condition is named", remedy)


def as_asked(manifest: Manifest, density: float | None, ice: bool, grain: bool) -> Manifest:
    items, places = manifest.items, manifest.places
    if grain:
        if not any(item.kind == "hold" or item.shifts for item in items):
            raise InputError("`grain`", "no hold has cargo in it", "Enter the grain by its hold.")
        shifting = {"shifts": True}
        items = (*(i.model_copy(update=shifting) if i.kind == "hold" else i for i in items),)
    if ice and not any(item.kind == "ice" for item in items):
        items, places = (*items, Item(kind="ice")), (*places, "`ice`")
    return replace(manifest, items=items, places=places, density_t=density or manifest.density_t)


def _after_transfer(before: LoadingCondition, words: str) -> LoadingCondition:
    try:
        source, target, mass = words.split(":")
        return transferred(before, source.strip(), target.strip(), float(mass), "`transfer`")
    except ValueError:
        remedy = "Write the two tanks and the tonnes, as in 228:227:50."
        raise InputError("`transfer`", f"{words[:60]!r} cannot be read", remedy) from None
