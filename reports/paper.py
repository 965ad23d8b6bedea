"""Sheets of A4 that fill from the top down, and go on to another when they are full.

The first is signed, and stands alone: its foot is kept for the verdict, the reasons and the
signatures. Every sheet has the title, which names the ship, and its own number.
"""

from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING

from .. import __version__
from ..config.errors import InputError
from .console import err
from .lettering import width_of, wrapped
from .plotting import INK, MUTED, TROUBLE, new_figure, save
from .saving import writing
from .signed_verdict import LEADING, LEFT, WIDTH, SignedVerdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

LINE, _BOTTOM = 0.0135, 0.06  # as shares of the sheet's height
_CELL = 7.5  # points


class Paper:
    def __init__(
        self, title: str, verdict: SignedVerdict, who: Sequence[str], governs: str
    ) -> None:
        self._title, self._verdict = title, verdict
        self._pages: list[Figure] = []
        self._new_sheet()
        self._floor += verdict.height
        verdict.draw(self._pages[0], _BOTTOM, who)
        self.note(f"Worked out {datetime.now(UTC):%Y-%m-%d %H:%M} UTC. {governs}")

    def _new_sheet(self) -> None:
        self._pages.append(page := new_figure(8.27, 11.69, constrained=False))
        self._height, self._floor = 0.97, _BOTTOM
        size = 15 if width_of(self._title, 15, bold=True) <= WIDTH else 11
        for line in wrapped(self._title, size, WIDTH, bold=True):
            self._height -= size * LEADING
            page.text(LEFT, self._height, line, size=size, weight="bold")
        self._height -= 0.008

    @property
    def room(self) -> float:
        """What is left of this sheet."""
        return self._height - self._floor

    def _take(self, height: float, room: float = 0.0) -> float:
        """Go down by a height, on a new sheet unless there is `room` for more too."""
        if max(height, room) > self.room:
            self._new_sheet()
        self._height -= height
        return self._height

    def heading(self, text: str, room: float = 0.1) -> None:
        height = self._take(0.03, room)
        self._pages[-1].text(LEFT, height + 0.005, text, size=11, weight="bold")

    def note(self, text: str) -> None:
        for line in wrapped(text, 8, WIDTH):
            height = self._take(LINE)
            self._pages[-1].text(LEFT, height, line, size=8)

    def gap(self) -> None:
        self._take(LINE)

    def plot(self, height: float) -> "Axes":
        bottom = self._take(height + 0.04)
        return self._pages[-1].add_axes((0.12, bottom + 0.03, 0.8, height))

    def figures(self, rows: Sequence[tuple[str, str]]) -> None:
        """Labels and their values, in two columns."""
        down = (len(rows) + 1) // 2
        for pair in zip_longest(rows[:down], rows[down:], fillvalue=("", "")):
            height = self._take(0.016)
            for x, (label, value) in zip((LEFT, 0.53), pair, strict=True):
                self._pages[-1].text(x, height, label)
                self._pages[-1].text(x + 0.39, height, value, ha="right")

    def table(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        places: Sequence[float],
        left: int = 1,
        bold: Sequence[str] = (),
    ) -> None:
        """The first `left` columns start at their places, and the others end at theirs.

        `bold` has the first cells of the rows that stand out.
        """
        self._take(LINE / 2, room=min(len(rows) + 2, 4) * LINE)
        sheets = 0
        for row in rows:
            fails = any(cell.startswith(("FAILS", "UNKNOWN")) for cell in row)
            lines = _folded(row, places, left)
            height = self._take(LINE, room=len(lines) * LINE)
            if sheets != len(self._pages) and any(headings):
                sheets = len(self._pages)
                self._row(height, headings, places, left, weight="bold")
                height = self._take(LINE)
            for at, cells in enumerate(lines):
                height = self._take(LINE) if at else height
                ink, weight = TROUBLE if fails else INK, "bold" if row[0] in bold else "normal"
                self._row(height, cells, places, left, color=ink, weight=weight)
        self._height -= LINE / 2

    def _row(
        self, height: float, cells: Sequence[str], places: Sequence[float], left: int, **style: str
    ) -> None:
        for at, (x, cell) in enumerate(zip(places, cells, strict=True)):
            self._pages[-1].text(
                x, height, cell, style, size=_CELL, ha="left" if at < left else "right"
            )

    def _finish(self) -> None:
        if self._verdict.left_over:
            self.heading("The reasons, continued from page 1")
            self.note(" ".join(self._verdict.left_over))
        for number, page in enumerate(self._pages, 1):
            page.text(LEFT, 0.04, f"Keelwatch {__version__}", size=7, color=MUTED)
            page.text(0.92, 0.04, f"Page {number} of {len(self._pages)}", size=8, ha="right")

    def save_pdf(self, path: Path) -> None:
        from matplotlib.backends.backend_pdf import PdfPages

        if path.suffix.lower() != ".pdf":
            raise InputError(path, "a report of several pages is a PDF", "End the name in .pdf.")
        self._finish()
        with writing(path), PdfPages(path) as file:
            for page in self._pages:
                file.savefig(page)
        err.print(f"Wrote {path}")

    def save_picture(self, path: Path) -> None:
        """Of the signed page."""
        self._finish()
        save(self._pages[0], path)
        if len(self._pages) > 1:
            err.print(f"That is page 1 of {len(self._pages)}. For them all, end the name in .pdf.")


def _folded(row: Sequence[str], places: Sequence[float], left: int) -> list[tuple[str, ...]]:
    """Words too long for a column on the left go on in the next line, and are never cut."""
    edges = [
        x - width_of(cell, _CELL) * (at >= left)
        for at, (x, cell) in enumerate(zip(places, row, strict=True))
    ]
    ends = [*edges[1:], LEFT + WIDTH]
    columns = [
        wrapped(cell, _CELL, max(ends[at] - places[at] - 0.005, 0.03)) if at < left else [cell]
        for at, cell in enumerate(row)
    ]
    return list(zip_longest(*columns, fillvalue=""))
