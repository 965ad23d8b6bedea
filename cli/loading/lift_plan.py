"""`lift-plan`: whether a floating dock can lift a ship, and how to pump."""

from pathlib import Path
from typing import Annotated

import typer

from ...api.lift_plan import lift_plan as ask
from ...reports.console import print_json
from ...reports.loading.lift_report import plot_lift, write_report
from ...reports.loading.lift_tables import print_lift
from ...reports.saving import writing
from ..options import AsJson, Plot, ShipName, Strict, WaterDensity, opened, option

Items = Annotated[
    str | None,
    typer.Argument(metavar="ITEMS", help="What the dock has aboard. [default: from the ship file]"),
]
Figure = float | None


def lift_plan(
    dock: ShipName,
    items: Items = None,
    name: Annotated[str | None, option("Of the docked ship, as are the figures below.")] = None,
    weight: Annotated[Figure, option("Tonnes. [default: from the ship file]")] = None,
    kg: Annotated[Figure, option("Metres, corrected for free surface.", "--kg")] = None,
    length: Annotated[Figure, option("Metres.")] = None,
    breadth: Annotated[Figure, option("Metres.")] = None,
    draft: Annotated[Figure, option("Metres amidships, afloat.")] = None,
    trim: Annotated[Figure, option("Metres by the stern.")] = None,
    km: Annotated[Figure, option("Metres, afloat.", "--km")] = None,
    mct: Annotated[Figure, option("Moment to change trim, in t·m for each cm.")] = None,
    lcf: Annotated[Figure, option("Metres from its aft end.")] = None,
    lcg: Annotated[Figure, option("Metres from its aft end.")] = None,
    x: Annotated[Figure, option("Metres from the dock's aft end to its middle.", "--x")] = None,
    y: Annotated[Figure, option("Metres to starboard of the dock's centreline.", "--y")] = None,
    density: WaterDensity = None,
    report: Annotated[Path | None, option("Write the pumping plan to this PDF file.")] = None,
    plot: Plot = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(dock),
        items,
        name=name,
        weight_t=weight,
        kg_m=kg,
        length_m=length,
        breadth_m=breadth,
        draft_m=draft,
        trim_m=trim,
        km_m=km,
        mct_tm=mct,
        lcf_m=lcf,
        lcg_m=lcg,
        x_m=x,
        y_m=y,
        density_t_m3=density,
    )
    summary = result.to_dict()
    if report:
        with writing(report, Path(items or dock)):
            write_report(summary, report)
    if plot:
        plot_lift(summary, plot)
    (print_json if as_json else print_lift)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)
