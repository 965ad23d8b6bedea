"""`incline`: reduce an inclining test to KG and to the lightship."""

from pathlib import Path
from typing import Annotated

import typer

from ...api.incline import incline as ask
from ...reports.console import print_json
from ...reports.loading.incline_report import plot_incline, print_incline, write_report
from ...reports.saving import writing
from ..options import (
    AsJson,
    AtMarks,
    DraftAft,
    DraftFwd,
    DraftMid,
    Plot,
    ShipName,
    Strict,
    WaterDensity,
    numbers,
    opened,
    option,
)

Shifts = Annotated[
    Path, typer.Argument(metavar="SHIFTS", help="The readings: CSV, XLSX or a voyage log.")
]
Aboard = Annotated[
    Path | None,
    typer.Option(metavar="ITEMS", help="All that is not lightship, with the test weights."),
]
Pendulum = Annotated[
    str | None, typer.Option(metavar="M,M", help="Each one's length, unless the table has it.")
]


def incline(
    name: ShipName,
    shifts: Shifts,
    draft_fwd: DraftFwd = None,
    draft_aft: DraftAft = None,
    draft_mid: DraftMid = None,
    marks: AtMarks = False,
    density: WaterDensity = None,
    listed: Annotated[float | None, option("Degrees to starboard at the start.", "--list")] = None,
    pendulum: Pendulum = None,
    free_surface: Annotated[float | None, option("Its moment in the test, in t·m.")] = None,
    aboard: Aboard = None,
    sheet: Annotated[str | None, option("Of a workbook with several.")] = None,
    report: Annotated[Path | None, option("Write it all to this PDF file.")] = None,
    plot: Plot = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(name),
        shifts,
        draft_fwd_m=draft_fwd,
        draft_aft_m=draft_aft,
        draft_mid_m=draft_mid,
        marks=marks,
        density_t_m3=density,
        list_deg=listed,
        pendulum_m=None if pendulum is None else numbers("--pendulum", pendulum),
        free_surface_tm=free_surface,
        aboard=aboard,
        sheet=sheet,
    )
    summary = result.to_dict()
    if report:
        with writing(report, shifts):
            write_report(summary, shifts.name, report)
    if plot:
        plot_incline(summary, plot)
    (print_json if as_json else print_incline)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)
