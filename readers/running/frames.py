"""What `learn` takes as records: files, or tables that are in memory."""

import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from numbers import Real
from pathlib import Path
from typing import Any

from ...config.errors import InputError
from ..tables.grid import Cell, Grid, Row

Table = list[dict[str, Cell]]

_BLANK = ("None", "nan", "<NA>", "NaT")  # as pandas gives an empty cell
_REMEDY = "Give files, a DataFrame, or a dictionary for each row."


def files_or_tables(name: str, value: Any) -> list[str | Path | Table]:
    if isinstance(value, str | os.PathLike):
        return [value if isinstance(value, str) else Path(value)]
    if hasattr(value, "columns"):
        return [_of_frame(name, value)]
    if isinstance(value, Mapping) or not isinstance(value, Iterable):
        raise InputError(f"`{name}`", f"{value!r:.60} cannot be used", _REMEDY)
    listed = list(value)
    if listed and all(isinstance(row, Mapping) for row in listed):
        return [_table(listed)]
    return [source for each in listed for source in files_or_tables(name, each)]


def grid_of(table: Table, origin: str) -> Grid:
    """Its rows count from 1, below the headings."""
    headings = list(dict.fromkeys(key for row in table for key in row))
    if not headings:
        raise InputError(origin, "it has no records", "Give one to a row.")
    rows = [Row(n, [row.get(key, "") for key in headings]) for n, row in enumerate(table, 1)]
    return Grid(origin, [Row(0, [*headings]), *rows], "")


def _of_frame(name: str, frame: Any) -> Table:
    """Left to itself, pandas drops the index, and all but one of the columns that share a name."""
    if frame.index.dtype.kind == "M" and frame.index.name is None:
        frame = frame.rename_axis("time")
    indexed = [level for level in frame.index.names if level and level not in frame.columns]
    columns = list(frame.columns)
    if twice := [column for column in columns if columns.count(column) > 1]:
        raise InputError(f"`{name}`", f"it has two columns named {twice[0]!r:.40}", "Drop one.")
    return _table((frame.reset_index(indexed) if indexed else frame).to_dict("records"))


def _table(rows: list[Any]) -> Table:
    return [{str(key): _cell(cell) for key, cell in row.items()} for row in rows]


def _cell(value: Any) -> Cell:
    if (text := str(value).strip()) in _BLANK:
        return ""
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    is_figure = isinstance(value, Real) and text[-1].isdigit()  # not True, nor inf
    return float(value) if is_figure else text
