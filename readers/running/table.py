"""A table of noon reports or of hourly data, into records."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from ...config.errors import InputError
from ...config.sources import TableSource, TextForm
from ...physics.constants import Floats
from ..tables.grid import Grid, Named, read_grids
from . import headings as known
from .headings import says
from .output import Output
from .records import DAY, HOUR, Reading, Records, usual_step
from .sheet import Sheet
from .times import run_of, times_of
from .wind import wind_of

_NOT_ON_PASSAGE = re.compile(
    r"\b(in port|port$|anchor|berth|moor|alongside|drift|man(oe|e|o)uv|pilot|canal|dock|tow(?!ard)|"
    r"trawl|fishing|haul|ice\b|loading|discharging)",
    re.IGNORECASE,
)
# Where the ship is bound, or is not, says nothing of what it is doing.
_ON_THE_WAY = re.compile(
    r"\b(port|berth|pilot)[ -]to[ -]\1\b|\b(to|for|towards?|not in) (\w+ ){0,2}port\b",
    re.IGNORECASE,
)
_GROUND = "the speed is over the ground, so currents are part of the error"


def read_table(
    table: Path | Grid, sheet_name: str | None = None, ship: str = "", density: float | None = None
) -> Reading:
    """`ship` picks the rows from a table of several ships. `density` is of fuel, in t/m³."""
    notices: list[str] = []
    if isinstance(table, Path):
        source = TableSource(file=table.name, sheet=sheet_name)
        named = Named("", "spaces", source, TextForm(), worded=True)
        table = read_grids(table.parent, named, notices)[0]
    sheet = Sheet(table)
    vessel, of_others = _keep_one_ship(sheet, ship)
    if not sheet.rows:
        raise InputError(sheet.grid.origin, "it has no records", "Give one to a row.")
    doubts: list[str] = []
    time, dated = times_of(sheet)
    with np.errstate(divide="ignore", invalid="ignore"):
        speed, run = _speed_and_run(sheet, time, doubts)
        draft = _draft(sheet, time)
        output = Output(sheet, run, usual_step(time), density, doubts).read()
    if not output:
        raise _lacking(sheet, "the power or the fuel", "Add power_kW or fuel_t_day.")
    others = wind_of(sheet, speed) | _rpm_and_depth(sheet, draft)
    records = Records.of(time, speed=speed, draft=draft, run=run, **output, **others)
    busy = _not_on_passage(sheet)
    left_out = Counter({"marked as not on passage": int(busy.sum()), "remarks": sheet.remarked})
    left_out["of another ship"] = of_others
    notes, origin = notices + sheet.notes, sheet.grid.origin
    return Reading(
        origin, records[~busy], dated, +left_out, sheet.uses(), notes, doubts, vessel=vessel
    )


def _keep_one_ship(sheet: Sheet, ship: str) -> tuple[str | None, int]:
    """The ship that the table names, and how many rows of others are dropped."""
    named = {c: [_bare(cell) for cell in sheet.cells(c)] for c in sheet.find("vessel")}
    if not named:
        return None, 0
    column = max(named, key=lambda c: (_bare(ship) in {*named[c]} - {""}, len({*named[c]} - {""})))
    names, count = named[column], len(sheet.rows)
    sheet.taken[column] = "the ship's name"
    if len(ships := {*names} - {""}) < 2:
        return next(iter(ships), None), 0
    if _bare(ship) not in ships:
        problem = f"{sheet.named(column)} names {len(ships)} ships, and none is {ship!r}"
        raise InputError(sheet.grid.origin, problem, "Keep the rows of this ship only.")
    sheet.rows = [row for row, name in zip(sheet.rows, names, strict=True) if name == _bare(ship)]
    return _bare(ship), count - len(sheet.rows)


def _bare(name: object) -> str:
    return re.sub(r"^[mf][/.]?[vts]\.? |\.0$|[\W_]", "", str(name).casefold())


def _lacking(sheet: Sheet, what: str, remedy: str) -> InputError:
    given = ", ".join(sheet.named(c) for c, heading in enumerate(sheet.headings[:30]) if heading)
    return InputError(sheet.grid.origin, f"no column gives {what}", f"{remedy} It has {given}.")


def _speed_and_run(sheet: Sheet, time: Floats, doubts: list[str]) -> tuple[Floats, Floats]:
    """Through the water where that is given. Without its hours, a record lasts the usual step."""
    run = run_of(sheet)
    ways = ("speed", "speed_plain", "distance", "speed_ground", "distance_ground")
    if run is not None and any(
        says(sheet.headings[c], "log|water") for c in sheet.find("distance")
    ):
        ways = ("speed", "distance")
    if (column := sheet.first(*ways)) is None:
        raise _lacking(sheet, "the speed", "Add stw_kn, or the distance and the hours run.")
    if column in (*sheet.find("speed_ground"), *sheet.find("distance_ground")):
        doubts.append(_GROUND)
    elif not says(sheet.headings[column], "stw|water|log|logged"):
        sheet.notes.append(f"{sheet.named(column)} is taken to be through the water")
    whole = np.full(len(time), min(usual_step(time), DAY))  # a longer step is reports left out
    if column in (*sheet.find("distance"), *sheet.find("distance_ground")):
        if run is None:
            sheet.notes.append(f"with no hours run, each distance is for {whole[0] / HOUR:g} h")
        run = whole if run is None else run
        distance = sheet.in_units(column, "distance", known.DISTANCES)
        return np.where(run == 0, 0.0, distance / run), run
    speed = sheet.in_units(column, "speed", known.SPEEDS)
    if run is None and (far := sheet.first("distance", "distance_ground")) is not None:
        hours = sheet.in_units(far, "distance, for the hours run", known.DISTANCES) / speed
        if 0.2 < np.median(np.r_[hours[np.isfinite(hours)], 0.0]) / whole[0] < 1.2:
            return speed, np.where(np.isfinite(hours), hours, whole)
        del sheet.taken[far]  # a total for the voyage
    return speed, whole if run is None else run


def _draft(sheet: Sheet, time: Floats) -> Floats:
    def mean_of(meaning: str, use: str) -> Floats:
        parts = sheet.parts(sheet.find(meaning))
        drafts = np.mean([sheet.in_units(c, use, known.LENGTHS) for c in parts], axis=0)
        return np.where(drafts > 0, drafts, np.nan)

    ends = sheet.find("draft_fwd") and sheet.find("draft_aft")
    if not (ends or sheet.find("draft")):
        raise _lacking(sheet, "the mean draft", "Add draft_m, or the drafts forward and aft.")
    draft = mean_of("draft", "draft") if sheet.find("draft") else np.full(len(time), np.nan)
    if ends and np.isnan(draft).any():
        between = (mean_of("draft_fwd", "draft forward") + mean_of("draft_aft", "draft aft")) / 2
        draft = np.where(np.isnan(draft), between, draft)
    if 0 < np.isfinite(draft).mean() < 0.5:
        sheet.notes.append("most rows have no draft, so each draft holds until the next")
        order = np.argsort(time, kind="stable")
        last = np.maximum.accumulate(np.where(np.isfinite(draft[order]), np.arange(len(time)), 0))
        draft[order] = draft[order][last]
    return draft


def _rpm_and_depth(sheet: Sheet, draft: Floats) -> dict[str, Floats]:
    found = {}
    if shafts := sheet.parts(sheet.find("rpm")):
        found["rpm"] = np.mean([sheet.read(column, "rpm") for column in shafts], axis=0)
    if (column := sheet.first("depth", "clearance")) is not None:
        under_keel = column in sheet.find("clearance")
        depth = sheet.in_units(column, "clearance" if under_keel else "depth", known.LENGTHS)
        # An echo sounder that has lost the bottom gives 0.
        found["depth"] = np.where(depth > 0, depth + under_keel * draft, np.nan)
    return found


def _not_on_passage(sheet: Sheet) -> np.ndarray:
    if (column := sheet.first("status")) is None:
        return np.zeros(len(sheet.rows), bool)
    sheet.taken[column] = "status"
    doing = (_ON_THE_WAY.sub("", str(cell)) for cell in sheet.cells(column))
    return np.array([bool(_NOT_ON_PASSAGE.search(words)) for words in doing])
