"""`condition`: work a loading condition out from what is aboard."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ...api.condition import condition as ask
from ...reports.console import print_json
from ...reports.loading.condition_report import plot_strength, write_report
from ...reports.loading.condition_tables import print_condition
from ...reports.saving import writing
from ..options import (
    AsJson,
    Plot,
    ShipName,
    Strict,
    WaterDensity,
    opened,
    option,
)


class FloodRule(StrEnum):
    LOAD_LINES = "load-lines"
    MARPOL = "marpol"


Items = Annotated[
    str | None,
    typer.Argument(
        metavar="ITEMS", help="A CSV or XLSX file, or a saved name. [default: from the ship file]"
    ),
]
Sheet = Annotated[str | None, option("Of a workbook with several.")]
Harbour = Annotated[bool, option("Use the harbour limits.", "--harbour")]
Ice = Annotated[bool, option("Add the allowance for ice.", "--ice")]
Grain = Annotated[bool, option("Every hold's cargo shifts.", "--grain")]
Transfers = Annotated[
    list[str] | None, typer.Option(metavar="FROM:TO:TONNES", help="Move liquid between two tanks.")
]
Start = Annotated[
    str | None, typer.Option("--from", metavar="ITEMS", help="Judge the way from this condition.")
]
Floods = Annotated[
    list[str] | None, typer.Option(metavar="PART", help="A compartment, a tank, or as in x=40:60.")
]


def condition(
    name: ShipName,
    items: Items = None,
    sheet: Sheet = None,
    density: WaterDensity = None,
    harbour: Harbour = False,
    ice: Ice = False,
    grain: Grain = False,
    transfer: Transfers = None,
    start: Start = None,
    flood: Floods = None,
    flood_rule: Annotated[FloodRule, option("For the heel after flooding.")] = FloodRule.LOAD_LINES,
    report: Annotated[Path | None, option("Write it all to this PDF file.")] = None,
    plot: Plot = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(name),
        items,
        sheet=sheet,
        density_t_m3=density,
        harbour=harbour,
        ice=ice,
        grain=grain,
        transfer=transfer,
        from_items=start,
        flood=flood,
        flood_rule=flood_rule,
    )
    summary = result.to_dict()
    if report:
        with writing(report, Path(items or result._condition.ship.origin)):
            write_report(summary, result._condition, report)
    if plot:
        plot_strength(summary, plot)
    (print_json if as_json else print_condition)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)
