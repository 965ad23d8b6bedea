"""A table of records: where its headings are, and the figures under each."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from ...config.errors import InputError
from ...physics.constants import Floats
from ..tables.grid import Cell, Grid, Row
from ..tables.numbers import proven_marks, written
from ..tides.moments import DATE
from .headings import meaning_of, part_named, says, unit_in

_TITLE_ROWS = 40
_BLANK = re.compile(r"[-?.]*|n/?a|nan|null|none|nil|#n/a", re.IGNORECASE)

Words = Callable[[str], float | None]


class Sheet:
    """It remembers what each column was taken for, and which cells could not be read."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        last, self.headings, header = _header(grid)
        below = [row for row in grid.rows if row.number > last]
        self.rows = [row for row in below if row.cells not in header]
        self.remarked = sum(row.number > last for row in grid.comments)
        width = max((len(row.cells) for row in self.rows), default=0)
        self.headings += [""] * (width - len(self.headings))
        self._filled = [c for c in range(len(self.headings)) if any(map(_is_given, self.cells(c)))]
        self._meanings = {c: meaning_of(self.headings[c]) for c in self._filled}
        self.taken: dict[int, str] = {}
        self.notes: list[str] = []

    def find(self, meaning: str) -> list[int]:
        """The columns of that meaning which have something in them."""
        return [column for column, found in self._meanings.items() if found == meaning]

    def first(self, *meanings: str) -> int | None:
        return next((column for meaning in meanings for column in self.find(meaning)), None)

    def parts(self, columns: list[int]) -> list[int]:
        """The one that gives the whole; or else one for each grade, side or engine."""
        parts: dict[frozenset[str], int] = {}
        for column in sorted(columns, key=lambda c: not says(self.headings[c], "total")):
            parts.setdefault(part_named(self.headings[column]), column)
        return [column for part, column in parts.items() if not any(p < part for p in parts)]

    def is_empty(self, column: int) -> bool:
        return column not in self._filled

    def unused_figures(self) -> list[int]:
        """The columns not yet taken that are mostly numbers, but for zeros and row numbers."""
        found = []
        for column in self._filled:
            if column not in self.taken:
                given = [written(cell) for cell in self.cells(column) if _is_given(cell)]
                values = [next(iter(each.readings.values())) for each in given if each]
                counts = len(values) > 2 and bool(np.all(np.diff(values) == 1))
                is_index = counts or (not self.headings[column] and np.all(np.diff(values) > 0))
                if 2 * len(values) > len(given) and any(values) and not is_index:
                    found.append(column)
        return found

    @contextmanager
    def looking(self) -> Iterator[None]:
        """What is read within this is not taken."""
        taken, notes = dict(self.taken), list(self.notes)
        try:
            yield
        finally:
            self.taken, self.notes = taken, notes

    def cells(self, column: int) -> list[Cell]:
        return [row[column] for row in self.rows]

    def read(self, column: int, use: str, words: Words = lambda text: None) -> Floats:
        """As it is written, with NaN for blanks. `words` reads what is not a plain number."""
        self.taken[column] = use
        cells = self.cells(column)
        found = [written(cell) for cell in cells]
        proven = [next(iter(each.readings)) for each in found if each and len(each.readings) == 1]
        mark = max(".,", key=proven.count) if proven else self._mark
        values, faults = np.full(len(cells), np.nan), []
        for at, (cell, number) in enumerate(zip(cells, found, strict=True)):
            if number:
                values[at] = number.readings.get(mark, next(iter(number.readings.values())))
            elif _is_given(cell):
                if (value := words(str(cell))) is None:
                    faults.append(at)
                else:
                    values[at] = value
        if faults:
            row = self.rows[faults[0]]
            more = f", and so are {len(faults) - 1} more" * (len(faults) > 1)
            self.notes.append(
                f"{self.grid.place(row)}: {row[column]!r:.30} under {self.named(column)} "
                f"is not a number and is taken as blank{more}"
            )
        return values

    def in_units(self, column: int, use: str, units: Mapping[str, float]) -> Floats:
        """The unit is the heading's, or else the cells', or else the first of `units`."""
        unit = unit_in(self.with_unit(column), units) or next(iter(units.values()))
        return self.read(column, use) * unit

    def with_unit(self, column: int) -> str:
        """Its heading, and any unit that is written after its figures."""
        numbers = (written(cell) for cell in self.cells(column)[:50])
        return f"{self.headings[column]} {next((n.suffix for n in numbers if n and n.suffix), '')}"

    def named(self, column: int) -> str:
        return repr(self.headings[column][:60] or self.grid.column_name(column))

    def uses(self) -> dict[str, str | None]:
        """By heading. A column with neither a heading nor a figure is not there."""
        uses: dict[str, str | None] = {}
        for column, heading in enumerate(self.headings):
            if heading or column in self._filled:
                place = self.grid.column_name(column)
                name = f"{heading} ({place})" if heading in uses else heading or place
                uses[name] = self.taken.get(column)
        return uses

    @cached_property
    def _mark(self) -> str:
        marks = proven_marks(written(cell) for row in self.rows[:500] for cell in row.cells)
        return "," if marks == {","} else "."


def _is_given(cell: Cell) -> bool:
    return not (isinstance(cell, str) and _BLANK.fullmatch(cell))


def _header(grid: Grid) -> tuple[int, list[str], list[list[Cell]]]:
    """The number of its last row, each column's heading, and its rows."""
    top = sorted((*grid.rows[:_TITLE_ROWS], *grid.comments[:_TITLE_ROWS]), key=lambda r: r.number)
    choices = []
    for row, below in zip(top, [*top[1:], None], strict=False):
        if below and _is_words(below) and sum(cell != "" for cell in row.cells) > 2:
            choices.append((below.number, _stacked(row, below), [row.cells, below.cells]))
        choices.append((row.number, [str(cell) for cell in row.cells], [row.cells]))

    def understood(choice: tuple[int, list[str], list[list[Cell]]]) -> int:
        return len({meaning_of(heading) for heading in choice[1]} - {None})

    best = max(choices, key=understood, default=None)
    if best is None or understood(best) < 2:
        remedy = "Head the columns time, stw_kn, draft_m, and power_kW or fuel_t_day."
        raise InputError(grid.origin, "no row of headings was found", remedy)
    return best


def _is_words(row: Row) -> bool:
    return not any(written(cell) or DATE.search(str(cell)) for cell in row.cells)


def _stacked(upper: Row, lower: Row) -> list[str]:
    """A title runs on to the right, as "Draft" does over "Fwd" and "Aft"."""
    headings, title = [], ""
    for column in range(max(len(upper.cells), len(lower.cells))):
        title = str(upper[column]) or (title if column and lower[column - 1] != "" else "")
        headings.append(f"{title} {lower[column]}".strip() if lower[column] else str(upper[column]))
    return headings
