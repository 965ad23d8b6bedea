"""The cells of a CSV file or a worksheet."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from .errors import InputError
from .numbers import plain, written
from .schema import TextForm
from .settings import nearest
from .size_limits import TABLE_BYTES, TABLE_COLUMNS, TABLE_ROWS, UNPACKED_WORKBOOK_BYTES
from .text import read_bytes, read_text

Cell = str | float  # empty text for an empty cell
# A lone # heads a column of row numbers, and #DIV/0! is a spreadsheet's error.
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$).")


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. `delimiter` is empty for a worksheet."""

    origin: str
    rows: list[Row]
    delimiter: str

    def place(self, row: Row) -> str:
        return f"{self.origin}, {'line' if self.delimiter else 'row'} {row.number}"


def read_grid(path: Path, sheet: str | None, form: TextForm) -> Grid:
    if path.suffix.lower() in (".xls", ".ods", ".pdf"):
        raise InputError(path, "this format cannot be read", "Save the table as .xlsx or CSV.")
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        origin, raw, delimiter = *_worksheet(path, sheet), ""
    else:
        origin, raw, delimiter = str(path), *_delimited(path, form.encoding)
    rows = []
    for number, values in enumerate(raw, 1):
        cells = [_cell(value) for value in values]
        while cells and cells[-1] == "":
            cells.pop()
        if number > TABLE_ROWS or len(cells) > TABLE_COLUMNS:
            problem = f"the table is over the limit of {TABLE_ROWS} rows or {TABLE_COLUMNS} columns"
            raise InputError(origin, problem, "Check that it is the right file, or thin it out.")
        if cells and not _COMMENT.match(str(cells[0])):
            rows.append(Row(number, cells))
    return Grid(origin, rows, delimiter)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else plain(str(value))


def _delimited(path: Path, code_page: str) -> tuple[list[list[str]], str]:
    lines = read_text(path, TABLE_BYTES, code_page)[0].replace("\x00", "").split("\n")

    def split(some: list[str], delimiter: str) -> list[list[str]]:
        if delimiter == " ":
            some = [line.replace("\t", " ").strip() for line in some]
        reader = csv.reader(
            io.StringIO("\n".join(some)), delimiter=delimiter, skipinitialspace=True
        )
        rows: list[list[str]] = []
        for row in reader:
            rows += [[]] * (reader.line_num - len(rows) - 1) + [row]
        return rows

    def numeric_rows(delimiter: str) -> int:
        count = 0
        for row in split(lines[:150], delimiter):
            numbers = [written(plain(cell)) is not None for cell in row if cell.strip()]
            count += sum(numbers) >= max(2, len(numbers) / 2)
        return count

    try:
        delimiter = max("\t;|, ", key=numeric_rows)
        return split(lines[: TABLE_ROWS + 1], delimiter), delimiter
    except csv.Error as error:
        raise InputError(path, f"this is not a table ({error})", "Save it as CSV.") from None


def _worksheet(path: Path, name: str | None) -> tuple[str, list[tuple[object, ...]]]:
    import openpyxl

    data = io.BytesIO(read_bytes(path, TABLE_BYTES))
    try:
        if sum(part.file_size for part in zipfile.ZipFile(data).filelist) > UNPACKED_WORKBOOK_BYTES:
            raise InputError(path, "the workbook is too large", "Copy the table to its own file.")
        with warnings.catch_warnings(action="ignore"):  # of styles, which do not matter here
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            sheets = {sheet.title.strip().casefold(): sheet for sheet in book.worksheets}
            if name is None and len(sheets) > 1:
                remedy = f"Set sheet to one of: {', '.join(book.sheetnames)}."
                raise InputError(path, "the workbook has several sheets", remedy)
            sheet = sheets.get(name.strip().casefold()) if name else book.worksheets[0]
            if sheet is None:
                remedy = nearest(name or "", book.sheetnames)
                raise InputError(path, f"there is no sheet {name!r}", remedy)
            sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
            rows = list(islice(sheet.iter_rows(values_only=True), TABLE_ROWS + 1))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zip, XML or openpyxl
        problem = f"the workbook cannot be read ({error})"
        raise InputError(path, problem, "Open it in a spreadsheet and save it again.") from None
    return f"{path}, sheet {sheet.title}", list(rows)
