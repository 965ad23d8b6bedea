"""`stability`: the GZ curve and the IMO criteria for one condition."""

from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from ..config.errors import InputError
from ..config.ship import Ship
from ..daemon.monitors.floating import LOAD_LINE_TOLERANCE
from ..daemon.quality import Json, known, shown
from ..daemon.summaries import stability_json
from ..physics.stability import condition, greatest_kg, judge
from ..physics.tables import Afloat, OutsideTable
from .console import AsJson, Plot, ShipName, figure, number, opened_ship, print_json, section, table
from .plotting import new_figure, save
from .stability_sheet import criteria_rows, draw_curve, particulars, verdict, write_sheet

Displacement = Annotated[float | None, number("Tonnes. [default: from the ship file]", 1e-3, 1e7)]


def stability(
    name: ShipName,
    displacement: Displacement = None,
    draft_fwd: Annotated[float | None, number("Metres, at the perpendicular.", 0, 100)] = None,
    draft_aft: Annotated[float | None, number("Metres, at the perpendicular.", 0, 100)] = None,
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
        tank = ship.tank() if ship.file.roll_tank and ship.file.roll_tank.in_use else None
        moment += tank.q / 1000 if tank else 0.0
        try:
            afloat = floating(ship, displacement, draft_fwd, draft_aft, trim, lcg, density)
            at = condition(ship.need_tables(), afloat, ship.rules)
        except OutsideTable as reason:
            raise outside(ship, reason) from None
        over = ship.over_load_line(afloat)
    result = judge(at, height, moment, tcg)
    summary = known([*at.doubts, *ship.kg_doubts(height)]) | stability_json(result, greatest_kg(at))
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
    if strict and (not summary["passed"] or summary["overloaded"]):
        raise typer.Exit(1)


def outside(ship: Ship, reason: OutsideTable) -> InputError:
    remedy = "Check the figure: she may not float it, and tables are never extrapolated."
    return InputError(ship.origin, str(reason), remedy)


def floating(
    ship: Ship,
    displacement: float | None = None,
    fwd: float | None = None,
    aft: float | None = None,
    trim: float | None = None,
    lcg: float | None = None,
    density: float | None = None,
) -> Afloat:
    """From the options; failing those the loading condition; failing that the design draft."""
    tables, loading = ship.need_tables(), ship.file.loading
    density = density or loading.water_density_t_m3
    if (fwd is None) != (aft is None) or (displacement and fwd is not None):
        remedy = "Give --displacement, or both --draft-fwd and --draft-aft."
        raise InputError("--draft-fwd, --draft-aft", "the condition is not clear", remedy)
    if (trim is not None or lcg is not None) and (not displacement or None not in (trim, lcg)):
        raise InputError("--trim, --lcg", "one of them goes with --displacement", "Give just one.")
    if displacement is None and fwd is None:
        fwd, aft, displacement = loading.draft_fwd_m, loading.draft_aft_m, loading.displacement_t
    if fwd is not None and aft is not None:
        return tables.at_draft((fwd + aft) / 2, aft - fwd, density)
    if displacement is None:
        draft = ship.need("ship.design_draft_m", "without a displacement or drafts, her condition")
        return tables.at_draft(draft, 0.0, density)
    trim = trim if lcg is None else tables.trim_for(displacement, lcg, density)
    return tables.at_displacement(displacement, trim or 0.0, density)


def _print(summary: Json) -> None:
    section(summary["ship"], table(("", ""), particulars(summary), "lr"))
    heels = [heel for heel in summary["heel_deg"] if heel % 10 == 0 or heel in (5, 15)]
    levers = [("GZ, m", *(figure(summary["gz_m"][heel], 3) for heel in heels))]
    section("Righting levers", table(("Heel", *(f"{heel}°" for heel in heels)), levers))
    rows = [
        (*row[:3], Text(row[3], "bold red" if row[3] == "FAILS" else ""), row[4])
        for row in criteria_rows(summary)
    ]
    section("IMO 2008 IS Code, part A", table(("", "Value", "Limit", "", ""), rows, "lrrll"))
    section(verdict(summary), *(f"Doubtful: {reason}." for reason in summary["reasons"]))
