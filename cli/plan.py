"""`plan`: the under-keel clearance of a whole passage."""

from pathlib import Path
from typing import Annotated, TypeVar

import typer

from ..api.plan import plan as ask
from ..config.errors import InputError
from ..reports.console import err, print_json
from ..reports.plan_report import draw_plan, write_report
from ..reports.plan_tables import print_plan
from ..reports.saving import writing
from ..ship.passage.rewritten import moved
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

_Given = TypeVar("_Given")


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
    sea: Annotated[list[str] | None, option("Wind sea: metres, seconds, from. As 2,7,270.")] = None,
    swell: Annotated[list[str] | None, option("The same; repeat it for up to three.")] = None,
    forecast: Annotated[list[Path] | None, option("A GRIB file of waves.")] = None,
    arrive_by: Annotated[str | None, option("Find the speeds that use least fuel.")] = None,
    eta: Annotated[list[str] | None, option("At a leg's end, as in 3=2026-01-15T10:00Z.")] = None,
    min_speed: Annotated[float | None, option("Knots, for steerage. [default: 4]")] = None,
    max_speed: Annotated[float | None, option("Knots. [default: the service speed]")] = None,
    margin_minutes: Annotated[float | None, option("Inside each window. [default: 15]")] = None,
    margin: Annotated[float | None, option("Metres over each limit. [default: 0.1]")] = None,
    out: Annotated[Path | None, option("Write the new speeds to this passage file.")] = None,
    report: Annotated[Path | None, option("Write the form to this PDF file.")] = None,
    plot: Plot = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    if out and not arrive_by:
        raise InputError("--out", "it is only for an arrival time", "Give --arrive-by too.")
    if out and out.suffix.lower() != ".toml":
        raise InputError(out, "a passage file is TOML", "End the name in .toml.")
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
        sea=_only(sea, "--sea", "Give one wind sea, and the others with --swell."),
        swell="+".join(swell) if swell else None,
        forecast=_only(forecast, "--forecast", "Give one file."),
        arrive_by=arrive_by,
        eta=_by_leg(eta) if eta else None,
        min_speed_kn=min_speed,
        max_speed_kn=max_speed,
        margin_minutes=margin_minutes,
        margin_m=margin,
    )
    summary = result.to_dict()
    text = result.least_fuel and result.least_fuel.toml
    if out and text:
        with writing(out, passage, Path(name)):
            out.write_text(moved(text, passage.parent, out.parent), encoding="utf-8")
    if report:
        with writing(report, passage):
            write_report(summary, report)
    if plot:
        draw_plan(summary, plot)
    (print_json if as_json else print_plan)(summary)
    if out and not text:
        met = result.least_fuel and result.least_fuel.met
        why = "the new speeds fail" if met else "the arrival time cannot be met"
        err.print(f"{out} is not written, because {why}.")
    if (strict and not result.passes_strict) or (out and not text):
        raise typer.Exit(1)


def _only(given: list[_Given] | None, name: str, remedy: str) -> _Given | None:
    if given and len(given) > 1:
        raise InputError(name, "it is given more than once", remedy)
    return given[0] if given else None


def _by_leg(etas: list[str]) -> dict[int, str]:
    times = {}
    for each in etas:
        number, _, moment = (part.strip() for part in each.partition("="))
        if not (number.isdecimal() and len(number) < 9 and moment):
            raise InputError("--eta", f"{each[:40]!r} cannot be used", "Write 3=2026-01-15T10:00Z.")
        if times.setdefault(int(number), moment) != moment:
            raise InputError("--eta", f"leg {number} has two times", "Remove one.")
    return times
