"""`init` and `check`: start a ship file, and find what is wrong with it."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import InputError
from ..config.links import address_of
from ..config.ship import EXAMPLES, Ship
from ..daemon.quality import Json
from ..daemon.watch import Mark, Watch
from ..physics.constants import DEGREE
from .console import AsJson, ShipName, err, figure, out, print_json, section, table, writing
from .wiring import check_links, ready_for_watch

_MADE_UP = "Made-up condition"


def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Write a commented ship file to start from."""
    path = folder / "ship.toml"
    if path.exists():
        raise InputError(path, "this file exists already", "Edit it, or name another folder.")
    with writing(path):
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes((EXAMPLES / "starter.txt").read_bytes())
    out.print(f"Wrote {path}. Edit it, then run: keelwatch check {path}", soft_wrap=True)


def check(name: ShipName, as_json: AsJson = False) -> None:
    """Validate a ship file and its tables, and say what the watch can do with them."""
    ship = Ship.load(name)
    ready_for_watch(ship)
    check_links(ship)
    watch = Watch(ship, Mark())
    watch.advance(1.0)
    snapshot = watch.snapshot([])
    facts, gaps = _facts(ship, snapshot), _gaps(ship)
    if as_json:
        result = {"facts": facts, "notices": ship.notices + gaps, "findings": ship.findings}
        print_json({"ok": not ship.findings, "ship": ship.file.ship.name} | result)
    else:
        section(ship.file.ship.name, table(("", ""), facts.items(), "ll"))
        for note in ship.notices + gaps:
            out.print(f"Note: {note}", soft_wrap=True)
    for finding in ship.findings:
        err.print(finding)
    if ship.findings:
        err.print("If the booklet is right as it is, set accept_findings = true in [booklet].")
        raise typer.Exit(2)
    if not as_json:
        out.print(f"{ship.origin} has no faults.", soft_wrap=True)


def _facts(ship: Ship, snapshot: Json) -> dict[str, str]:
    file, tables, facts = ship.file, ship.tables, {}
    if tables:
        low, high = tables.hydrostatics.span(0.0)
        trims = [sheet.trim for sheet in tables.cross_curves.sheets]
        source = "booklet" if file.booklet.cross_curves else "hull" if file.hull else "particulars"
        facts["Tables"] = (
            f"from the {source}: drafts {low:.2f} to {high:.2f} m, heels to "
            f"{tables.heels[-1] / DEGREE:.0f}°, trims {trims[0]:.2f} to {trims[-1]:.2f} m"
        )
    afloat, stability = snapshot["floating"], snapshot.get("stability") or snapshot["dock"]
    if "draft_m" in afloat:
        drafts = f"{afloat['draft_fwd_m']:.2f} m forward, {afloat['draft_aft_m']:.2f} m aft"
        facts["Loading"] = f"{drafts}, {figure(afloat['displacement_t'], 0, 't')}"
        if not ship.dock:
            limit = ship.clearance_limit(max(afloat["draft_fwd_m"], afloat["draft_aft_m"]))
            facts["Clearance limit"] = figure(limit, 2, "m")
    facts["Stability"] = "not known: " + "; ".join(stability["reasons"])
    if stability.get("gm_m") is not None:
        verdicts = {True: "all criteria met", False: "CRITERIA NOT MET", None: "not all judged"}
        verdict = "" if ship.dock else f", {verdicts[stability['passed']]}"
        facts["Stability"] = f"GM {stability['gm_m']:.2f} m{verdict}"
    facts["Inputs"] = ", ".join(file.inputs) or "none"
    facts["Outputs"] = ", ".join(map(address_of, file.output)) or "none"
    facts["Log"] = str(ship.path(file.log.path))
    facts["Display"] = f"http://{file.display.listen}/" if file.display.enabled else "off"
    return facts


def _gaps(ship: Ship) -> list[str]:
    """What is allowed, but leaves the watch knowing less than it could."""
    file, tables = ship.file, ship.tables
    gaps = {"there is no [[input]], so `run` has nothing to listen to.": not file.input}
    gaps["an [[input]] is the simulator; replace it with her own sensors."] = ship.simulated
    gaps["[loading] is still the starter's made-up condition."] = file.loading.name == _MADE_UP
    gaps["she is not symmetric, and is taken to be ballasted upright."] = bool(
        ship.dock and ship.dock.wings_port != ship.dock.wings_starboard
    )
    if tables:
        gaps |= {f"stability is doubtful: {doubt}.": True for doubt in tables.doubts}
    if not ship.dock:
        gaps |= {
            "no windage is given, so the weather criterion is not judged.": bool(
                tables and not tables.windage
            ),
            "no flooding angle is given, so she is taken as watertight at every heel.": bool(
                tables and not tables.flooding_angles
            ),
            "sensors.sounder_above_keel_m is not set, so the transducer is taken to be at the keel "
            "unless the sounder sends an offset.": file.sensors.sounder_above_keel_m is None,
            "ship.roll_period_coefficient is not set, so GM from the roll period is doubtful until "
            "it is calibrated.": file.ship.roll_period_coefficient is None,
        }
    return [gap for gap, holds in gaps.items() if holds]
