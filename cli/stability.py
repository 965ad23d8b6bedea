"""`stability`: the GZ curve and the IMO criteria for one condition."""

from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from ..daemon.monitors.floating import LOAD_LINE_TOLERANCE
from ..daemon.quality import Json, known, shown
from ..daemon.summaries import stability_json
from ..physics.stability import greatest_kg, judge
from .console import (
    AsJson,
    Plot,
    ShipName,
    figure,
    number,
    opened_ship,
    print_json,
    section,
    table,
    wide_table,
)
from .loading import AtMarks, Displacement, DraftAft, DraftFwd, DraftMid, DraftOptions, loaded
from .plotting import new_figure, save
from .stability_sheet import criteria_rows, draw_curve, particulars, verdict, write_sheet


def stability(
    name: ShipName,
    displacement: Displacement = None,
    draft_fwd: DraftFwd = None,
    draft_aft: DraftAft = None,
    draft_mid: DraftMid = None,
    marks: AtMarks = False,
    kg: Annotated[float | None, number("Metres. [default: from the ship file]", 0, 200)] = None,
    free_surface: Annotated[float | None, number("Its moment, in t·m.", 0, 1e8)] = None,
    tcg: Annotated[float, number("Metres to starboard.", -50, 50)] = 0.0,
    trim: Annotated[
        float | None, number("Metres by the stern, with --displacement.", -50, 50)
    ] = None,
    lcg: Annotated[float | None, number("Metres from aft, with --displacement.", 0, 600)] = None,
    density: Annotated[float | None, number("Of the water, in t/m³.", 0.95, 1.1)] = None,
    report: Annotated[Path | None, typer.Option(help="Write a one-page PDF to file.")] = None,
    plot: Plot = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 unless all is met.")] = False,
    as_json: AsJson = False,
) -> None:
    """Check a loading condition against the IMO 2008 Intact Stability Code."""
    with opened_ship(name) as ship:
        loading = ship.file.loading
        height = ship.need("loading.kg_m", "without --kg, stability") if kg is None else kg
        moment = loading.free_surface_moment_tm if free_surface is None else free_surface
        tank = ship.tank_in_use()
        moment += tank.q / 1000 if tank else 0.0
        water = DraftOptions(draft_fwd, draft_aft, draft_mid, marks).waterline(ship)
        at = loaded(ship, displacement, water, trim, lcg, density)
        over = ship.over_load_line(at.afloat)
    result = judge(at, height, moment, tcg)
    doubts = [*at.doubts, *ship.kg_doubts(height, at.afloat.km)]
    summary = known(doubts) | stability_json(result, greatest_kg(at))
    summary |= {
        "ship": ship.file.ship.name,
        "kg_m": height,
        "free_surface_moment_tm": shown(moment, 1),
        "over_load_line_m": shown(over, 3),
        "overloaded": None if over is None else over > LOAD_LINE_TOLERANCE,
    }
    if report:
        write_sheet(summary, result, report)
    if plot:
        drawing = new_figure(9, 5.5)
        draw_curve(drawing.subplots(), summary, result)
        save(drawing, plot)
    (print_json if as_json else _print)(summary)
    unproven = any(finding.scope == "approved" for finding in ship.findings)
    if strict and (not summary["passed"] or summary["overloaded"] or unproven):
        raise typer.Exit(1)


def _print(summary: Json) -> None:
    section(summary["ship"], table(("", ""), particulars(summary), "lr"))
    heels = [heel for heel in summary["heel_deg"] if heel % 10 == 0 or heel in (5, 15)]
    levers = [("GZ, m", *(figure(summary["gz_m"][heel], 3) for heel in heels))]
    section("Righting levers", *wide_table(("Heel", *(f"{heel}°" for heel in heels)), levers))
    rows = [
        (*row[:3], Text(row[3], "bold red" if row[3] == "FAILS" else ""), row[4])
        for row in criteria_rows(summary)
    ]
    section("IMO 2008 IS Code, part A", table(("", "Value", "Limit", "", ""), rows, "lrrll"))
    section(verdict(summary), *(f"Doubtful: {reason}." for reason in summary["reasons"]))
