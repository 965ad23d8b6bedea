"""`draft-survey`: weigh the ship by its draft marks, and the cargo by two surveys."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ...api.draft_survey import draft_survey as ask
from ...config.errors import InputError
from ...reports.console import err, print_json
from ...reports.loading.draft_survey_report import print_survey, write_report
from ...reports.saving import writing
from ..options import AsJson, ShipName, Strict, numbers, opened, option

Sides = Annotated[str, typer.Option(metavar="P,S", help="Metres at the marks: port, starboard.")]
Deduct = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=T", help="Tonnes to take off, as in ballast=1200. Repeat it."),
]


def draft_survey(
    name: ShipName,
    fwd: Sides,
    mid: Sides,
    aft: Sides,
    density: Annotated[float, option("Of the harbour water, in t/m³.")],
    deduct: Deduct = None,
    items: Annotated[Path | None, option("A condition, whose tanks are taken off.")] = None,
    sheet: Annotated[str | None, option("Of a workbook with several.")] = None,
    empty: Annotated[bool, option("No cargo is aboard.", "--empty")] = False,
    laden: Annotated[bool, option("Cargo is aboard.", "--laden")] = False,
    lightship: Annotated[float | None, option("Tonnes. [default: from the ship file]")] = None,
    first: Annotated[Path | None, option("The first survey's file, for the cargo.")] = None,
    time: Annotated[str | None, option("For the form: UTC, as in 2026-01-31T08:00.")] = None,
    place: Annotated[str | None, option("For the form: the port or berth.")] = None,
    out: Annotated[Path | None, option("Keep this survey in a JSON file, for --first.")] = None,
    report: Annotated[Path | None, option("Write the form to sign to this PDF file.")] = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    result = ask(
        opened(name),
        fwd_m=numbers("--fwd", fwd),
        mid_m=numbers("--mid", mid),
        aft_m=numbers("--aft", aft),
        density_t_m3=density,
        deduct_t=_masses(deduct or []),
        items=items,
        sheet=sheet,
        empty=empty,
        laden=laden,
        lightship_t=lightship,
        first=first,
        time=time,
        place=place,
    )
    summary, sources = result.to_dict(), [each for each in (Path(name), items, first) if each]
    if out:
        if out.suffix.lower() != ".json":
            raise InputError(out, "a survey is kept as JSON", "End the name in .json.")
        with writing(out, *sources):
            out.write_text(json.dumps(summary, indent=1) + "\n", encoding="utf-8")
        err.print(f"Wrote {out}")
    if report:
        with writing(report, *sources):
            write_report(summary, report)
    (print_json if as_json else print_survey)(summary)
    if strict and not result.passes_strict:
        raise typer.Exit(1)


def _masses(given: list[str]) -> dict[str, float]:
    masses: dict[str, float] = {}
    for words in given:
        name, _, mass = words.rpartition("=")
        if name in masses:
            raise InputError("--deduct", f"{name[:60]!r} is given twice", "Give each its own name.")
        try:
            masses[name] = float(mass if name else "")
        except ValueError:
            remedy = "Write a name and its tonnes, as in ballast=1200.5."
            raise InputError("--deduct", f"{words[:60]!r} cannot be read", remedy) from None
    return masses
