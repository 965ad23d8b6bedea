"""`ballast`: the least water to move for a target."""

from pathlib import Path
from typing import Annotated

import typer

from ...api.ballast import ballast as ask
from ...config.errors import InputError
from ...readers.loading.condition_file import condition_text
from ...reports.console import err, print_json
from ...reports.loading.ballast_report import print_ballast, write_report
from ...reports.saving import writing
from ..options import AsJson, ShipName, Strict, WaterDensity, opened, option
from .condition import Grain, Harbour, Ice, Items, Sheet

Locks = Annotated[
    list[str] | None,
    typer.Option("--lock", metavar="TANKS", help="Leave these alone; with commas between."),
]


def ballast(
    name: ShipName,
    items: Items = None,
    trim: Annotated[float | None, option("Metres by the stern; negative by the head.")] = None,
    heel: Annotated[float | None, option("Degrees to starboard; 0 is upright.", "--list")] = None,
    max_draft: Annotated[float | None, option("Metres, at the deepest point.")] = None,
    min_gm: Annotated[float | None, option("Metres, with free surface.")] = None,
    lock: Locks = None,
    below_load_line: Annotated[
        bool, option("Do not use the verdict's 3 cm for gauges.", "--below-load-line")
    ] = False,
    sheet: Sheet = None,
    density: WaterDensity = None,
    harbour: Harbour = False,
    ice: Ice = False,
    grain: Grain = False,
    out: Annotated[Path | None, option("Write the new condition to this CSV file.")] = None,
    report: Annotated[Path | None, option("Write the plan to this PDF file.")] = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    if out and out.suffix.lower() != ".csv":
        raise InputError(out, "a condition is written as CSV", "End the name in .csv.")
    ship = opened(name)
    result = ask(
        ship,
        items,
        trim_m=trim,
        list_deg=heel,
        max_draft_m=max_draft,
        min_gm_m=min_gm,
        locked=[word.strip() for words in lock or () for word in words.split(",")],
        below_load_line=below_load_line,
        sheet=sheet,
        density_t_m3=density,
        harbour=harbour,
        ice=ice,
        grain=grain,
    )
    summary, source = result.to_dict(), Path(items or ship._files.origin)
    if out and result._condition:
        with writing(out, source):
            out.write_bytes(condition_text(result._condition.manifest).encode("utf-8-sig"))
        err.print(f"Wrote {out}")
    elif out:
        stale = " The file of that name is an older one." * out.exists()
        err.print(f"There is no plan, so {out} is not written.{stale}")
    if report:
        with writing(report, source):
            write_report(summary, report)
    (print_json if as_json else print_ballast)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)
