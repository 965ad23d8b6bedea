"""Find a table's columns under its titles and headings, and read them in our units."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ..physics.constants import Floats
from .errors import InputError
from .grid import Cell, Grid, Row
from .headings import MEANINGS, UNITS, means, numbered, split_heading
from .numbers import Written, plain, proven_marks, written
from .settings import nearest

_TITLE_ROWS = 60
_BLANKS = ("", "-", "--", "—", "nan", "n/a", "na")
_NO_NUMBER = (*_BLANKS, "inf", "infinity")


class Columns:
    """A grid seen as named columns. `keys` are the names of which one must be present."""

    def __init__(
        self,
        grid: Grid,
        keys: Sequence[str],
        others: Sequence[str],
        mapping: Mapping[str, str],
        decimal: str | None,
    ) -> None:
        self.grid, self._mapping, self._decimal = grid, mapping, decimal
        names = [*keys, *others]
        for name in mapping:
            if name not in names:
                raise InputError(grid.origin, f"columns has no key {name}", nearest(name, names))
        top, key = self._find_key(keys, names)
        rows = grid.rows
        body = (
            i
            for i in range(top + 1, len(rows))
            if written(rows[i][key]) or str(rows[i][key])[:1] == "#"
        )
        start = next(body, len(rows))
        self._header = rows[max(top, 0) : start]
        self._above = rows[max(top - 1, 0) : max(top, 0)]
        if top < 0:
            self._header = rows[max(start - 2, 0) : start]
        self.rows = [row for row in rows[start:] if not self._is_remark(row)]
        if not self.rows:
            raise InputError(grid.origin, "there are no rows of numbers under the headings")
        self._found = {name: c for name in names if (c := self._locate(name)) is not None}
        self._check_widths()

    def __contains__(self, name: str) -> bool:
        return name in self._found

    def headings(self, name: str) -> str:
        return " ".join(str(row[self._found[name]]) for row in self._header).strip() or name

    def require(self, *names: str) -> None:
        for name in names:
            if name not in self:
                raise self._lacking(name, self._header[0] if self._header else self.rows[0])

    def read(self, name: str, letters: Mapping[str, tuple[float, float]] | None = None) -> Floats:
        """A column in the unit of its name, with NaN for blanks.

        A cell that ends in one of `letters` becomes origin + sign × value.
        """
        if name not in self:
            return np.full(len(self.rows), np.nan)
        units = MEANINGS[name].units
        return self.read_at(self._found[name], units, self.unit(name), letters)

    def lettered(self, name: str) -> np.ndarray:
        """Which cells carry a letter rather than a unit."""
        cells = (written(row[self._found[name]]) for row in self.rows)
        return np.array(
            [bool(c and c.suffix and c.suffix not in MEANINGS[name].units) for c in cells]
        )

    def full(self, name: str) -> Floats:
        """A column that must have a value in every row."""
        self.require(name)
        values = self.read(name)
        self.refuse_blanks(values, name)
        return values

    def filled_down(self, values: Floats, name: str) -> Floats:
        """Blanks take the value above, as under a merged cell."""
        self.refuse_blanks(values[:1], name)
        given = np.where(np.isnan(values), 0, np.arange(len(values)))
        return values[np.maximum.accumulate(given)]

    def refuse_blanks(self, values: Floats, name: str) -> None:
        for index in np.flatnonzero(np.isnan(values))[:1]:
            place = self.grid.place(self.rows[index])
            raise InputError(place, f"{name} has no value", "Fill it in, or remove the row.")

    def numbered(self) -> list[tuple[int, float, str]]:
        """Column, number and unit of each heading that is a number, as in a wide table."""
        best: list[tuple[int, float, str]] = []
        for row in self._header + self._above:
            cells = ((c, numbered(cell)) for c, cell in enumerate(row.cells))
            found = [
                (c, *number) for c, number in cells if number and c not in self._found.values()
            ]
            if len(found) > len(best) and (not best or row in self._header):
                best, header = found, row
                self._refuse_unread_headings(header, [c for c, _, _ in found])
        return best

    def unit(self, name: str) -> float:
        """The factor for the unit in a column's heading, or in the row under it."""
        units, column = MEANINGS[name].units, self._found[name]
        blank = not self._header or self._header[0][column] == ""
        for row in self._above * blank + self._header:
            text = str(row[column])
            bare, remark = split_heading(text)
            is_name = means(text, name) or self._is_mapped(row[column], name)
            words = re.findall(r"°|\w+", remark or ("" if is_name else bare))
            for word in words:
                if word in units:
                    return units[word]
            foreign = name not in self._mapping or set(words) <= UNITS.keys()
            if is_name and len(words) == 1 and foreign:
                remedy = f"Use one of: {', '.join(unit for unit in units if unit.isascii())}."
                raise InputError(
                    self.grid.place(row), f"the unit of {text!r} is not one for {name}", remedy
                )
        return 1.0

    def read_at(
        self,
        column: int,
        units: Mapping[str, float],
        factor: float,
        letters: Mapping[str, tuple[float, float]] | None = None,
    ) -> Floats:
        cells = [written(row[column]) for row in self.rows]
        marks = {self._decimal} if self._decimal else proven_marks(cells) or self._marks
        values = np.full(len(cells), np.nan)
        for index, (row, cell) in enumerate(zip(self.rows, cells, strict=True)):
            if cell is None and str(row[column]).casefold() in _BLANKS:
                continue
            if cell is None or cell.suffix not in ("", *units, *(letters or ())):
                problem = f"{row[column]!r} in column {column + 1} is not a number"
                raise InputError(self.grid.place(row), problem, "Correct it.")
            value = self._value(cell, marks, row, column)
            origin, sign = (letters or {}).get(cell.suffix, (0.0, 1.0))
            values[index] = origin + sign * value * units.get(cell.suffix, factor)
        return values

    @cached_property
    def _marks(self) -> set[str]:
        return proven_marks(written(cell) for row in self.rows for cell in row.cells)

    def _value(self, cell: Written, marks: set[str], row: Row, column: int) -> float:
        text = str(row[column])
        if not marks and "," not in text and self.grid.delimiter != ";":
            marks = {"."}
        values = {value for mark, value in cell.readings.items() if mark in marks or not marks}
        if len(values) == 1 and abs(value := values.pop()) < 1e12:
            return value
        problem = f"{text!r} in column {column + 1} does not fit the table's other numbers"
        if len(values) > 1:
            problem = f"{text!r} could be {min(values):g} or {max(values):g}"
        remedy = 'Set decimal = "." or "," beside the file\'s name, and use that mark throughout.'
        raise InputError(self.grid.place(row), problem, remedy)

    def _is_mapped(self, cell: Cell, name: str) -> bool:
        wanted = self._mapping.get(name)
        return wanted is not None and _squeezed(str(cell)) == _squeezed(wanted)

    def _is(self, cell: Cell, name: str) -> bool:
        if name in self._mapping:
            return self._is_mapped(cell, name)
        taken = any(self._is_mapped(cell, other) for other in self._mapping)
        return isinstance(cell, str) and not taken and means(cell, name)

    def _letter(self, name: str) -> int | None:
        """The column that a mapping gives as a spreadsheet's letter."""
        letters = self._mapping.get(name, "")
        if not re.fullmatch("[A-Z]{1,2}", letters):
            return None
        return sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(letters))) - 1

    def _find_key(self, keys: Sequence[str], names: Sequence[str]) -> tuple[int, int]:
        """Row and column of a key's heading, in the row that looks most like the headings."""
        best = None
        for index, row in enumerate(self.grid.rows[:_TITLE_ROWS]):
            columns = [c for k in keys for c, cell in enumerate(row.cells) if self._is(cell, k)]
            if columns:
                known = (numbered(x) or any(self._is(x, n) for n in names) for x in row.cells)
                best = max(best or (0, 0, 0), (sum(map(bool, known)), -index, columns[0]))
        if best:
            return -best[1], best[2]
        for key in keys:
            if (column := self._letter(key)) is not None:
                return -1, column
        if not self.grid.rows:
            raise InputError(self.grid.origin, "the table is empty", "Check the file's name.")
        key = next((key for key in keys if key in self._mapping), keys[0])
        raise self._lacking(key, max(self.grid.rows[:10], key=lambda row: len(row.cells)))

    def _locate(self, name: str) -> int | None:
        # A row of units under the headings is not searched: its "t" is not the draft T.
        rows = self._header if name in self._mapping else self._header[:1]
        for row in rows + self._above:
            found = [c for c, cell in enumerate(row.cells) if self._is(cell, name)]
            if row in self._above and name not in self._mapping:  # a heading over a blank one
                found = [c for c in found if self._header[0][c] == ""]
            found = [c for c in found if row[c] == self._mapping.get(name)] or found
            if len(found) > 1:
                letters = [_letters(column) for column in found]
                problem = f"columns {' and '.join(letters)} could both be {name}"
                remedy = f'Name the right one by letter: columns = {{ {name} = "{letters[0]}" }}.'
                raise InputError(self.grid.place(row), problem, remedy)
            if found:
                return found[0]
        column = self._letter(name)
        if column is None and name in self._mapping:
            raise self._lacking(name, rows[0] if rows else self.rows[0])
        return column

    def _lacking(self, name: str, row: Row) -> InputError:
        seen = ", ".join(
            f"{_letters(c)} {cell!r:.40}" for c, cell in enumerate(row.cells[:60]) if cell != ""
        )
        wanted = f"headed {self._mapping[name]!r}" if name in self._mapping else f"for {name}"
        remedy = f'Head it {name}, or name it: columns = {{ {name} = "its heading or letter" }}.'
        if "\ufffd" in seen or re.search("[À-ÿ]{2}", seen):
            remedy += ' If the headings look garbled, set encoding, as in "cp1251".'
        return InputError(self.grid.place(row), f"no column {wanted} among {seen}", remedy)

    def _is_remark(self, row: Row) -> bool:
        """Notes, and headings repeated on each page."""
        repeated = any(row.cells == heading.cells for heading in self._header)
        return repeated or not any(map(written, row.cells))

    def _refuse_unread_headings(self, header: Row, columns: list[int]) -> None:
        """A mistyped heading among the numbered ones would silently drop its column."""
        for column in range(max(columns[0] - 1, 0), columns[-1] + 2):
            heading = str(header[column])
            # At either end, a column with a plain name is simply not one of them.
            inside = columns[0] < column < columns[-1]
            named = re.fullmatch(r"[^\d#]{1,40}", heading) and heading.casefold() not in _NO_NUMBER
            unread = column not in columns and column not in self._found.values()
            if (
                unread
                and (inside or not named)
                and header in self._header
                and written(self.rows[0][column])
            ):
                problem = f"the heading {heading!r} of column {column + 1} is not a number"
                raise InputError(self.grid.place(header), problem, "Correct it.")

    def _check_widths(self) -> None:
        width = max((len(row.cells) for row in self._header + self._above), default=10**6)
        for row in self.rows if self.grid.delimiter in (",", " ") else ():
            if any(map(written, row.cells[width:])):
                remedy = "Remove thousands separators, or save the table with semicolons."
                raise InputError(self.grid.place(row), "more values than headings", remedy)


def _letters(column: int) -> str:
    return (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)


def _squeezed(text: str) -> str:
    return "".join(plain(text).casefold().split())
