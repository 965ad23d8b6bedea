"""`plan`: the under-keel clearance of a whole passage."""

from pathlib import Path
from typing import Annotated

import typer

from ..api.plan import plan as ask
from ..reports.console import print_json
from ..reports.plan_report import draw_plan, write_report
from ..reports.plan_tables import print_plan
from ..reports.saving import writing
from .options import (
    AsJson,
    AtMarks,
    DraftAft,
    DraftFwd,
    DraftMid,
    Plot,
    ShipName,
    Strict,
    opened,
    option,
)


def plan(
    name: ShipName,
    passage: Annotated[
        Path, typer.Argument(help="A passage file; or a route, as RTZ, GPX or CSV.")
    ],
    departure: Annotated[str | None, option("As in 2026-01-15T08:00Z.")] = None,
    route: Annotated[str | None, option("Its name, in a file that has several.")] = None,
    speed: Annotated[float | None, option("Knots, where none is given.")] = None,
    draft: Annotated[float | None, option("Metres, level. [default: as loaded]")] = None,
    draft_fwd: DraftFwd = None,
    draft_aft: DraftAft = None,
    draft_mid: DraftMid = None,
    marks: AtMarks = False,
    kg: Annotated[float | None, option("Metres, with free surface.", "--kg")] = None,
    hours: Annotated[float | None, option("In which to seek windows.")] = None,
    sea: Annotated[str | None, option("Wind sea: metres, seconds, from. As 2,7,270.")] = None,
    swell: Annotated[str | None, option("The same; up to three, joined by +.")] = None,
    forecast: Annotated[Path | None, option("A GRIB file of waves.")] = None,
    report: Annotated[Path | None, option("Write the form to this PDF file.")] = None,
    plot: Plot = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(name),
        passage,
        departure=departure,
        route=route,
        speed_kn=speed,
        draft_m=draft,
        draft_fwd_m=draft_fwd,
        draft_aft_m=draft_aft,
        draft_mid_m=draft_mid,
        marks=marks,
        kg_m=kg,
        hours=hours,
        sea=sea,
        swell=swell,
        forecast=forecast,
    )
    summary = result.to_dict()
    if report:
        with writing(report, passage):
            write_report(summary, report)
    if plot:
        draw_plan(summary, plot)
    (print_json if as_json else print_plan)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)
