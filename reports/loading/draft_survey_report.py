"""A draft survey in the terminal, and as a form to sign."""

from pathlib import Path

from ...config.settings import one_line
from ...ship.draft_survey.sheet import (
    TOTALS,
    deduction_rows,
    draft_rows,
    outcome,
    places_of,
    weight_rows,
)
from ...ship.quality import Json, figure
from ..console import section, table
from ..paper import Paper
from ..signed_verdict import signed_verdict
from ..verdict_text import print_verdict

_METHOD = "Mean of means = (forward + 6 × midship + aft) ÷ 8."


def _columns(summary: Json) -> tuple[str, ...]:
    return ("First survey", "Second survey") if summary["first"] else ("Survey",)


def _outcome(summary: Json) -> str:
    label, tonnes = outcome(summary)
    return f"{label}: {figure(tonnes, places_of(summary), 't')}"


def print_survey(summary: Json) -> None:
    headings, rows = ("", *_columns(summary)), [*draft_rows(summary), *weight_rows(summary)]
    section(f"{one_line(summary['ship'])}: draft survey", table(headings, rows))
    if deductions := deduction_rows(summary):
        section("Deductions, t", table(headings, deductions))
    section(_outcome(summary))
    print_verdict(summary["verdict"])


def write_report(summary: Json, path: Path) -> None:
    verdict, who = signed_verdict(summary["verdict"]), ("Chief officer", "Surveyor")
    size = f"Lpp {summary['lpp_m']:g} m, breadth {summary['breadth_m']:g} m."
    paper = Paper(f"{summary['ship']}: draft survey", verdict, who, f"{size} {_METHOD}")
    paper.heading(_outcome(summary), room=0.0)
    columns = _columns(summary)
    places = (0.08, 0.68, 0.92) if summary["first"] else (0.08, 0.92)
    drafts = draft_rows(summary)
    # A place's name may be longer than its column.
    for which, place in zip(columns, drafts.pop(1)[1:], strict=True):
        if place != "–":
            paper.note(f"{which} at {one_line(place)}.")
    paper.table(("", *columns), [*drafts, *weight_rows(summary)], places, bold=TOTALS)
    if deductions := deduction_rows(summary):
        paper.heading("Deductions, t")
        paper.table(("", *columns), [[*map(one_line, row)] for row in deductions], places)
    paper.save_pdf(path)
