"""A table of noon reports or of hourly data, into records."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ...config.errors import InputError
from ...config.sources import TableSource, TextForm
from ...physics.constants import Floats
from ..tables.grid import Named, read_grids
from . import headings as known
from .headings import part_named, says, unit_in
from .records import DAY, HOUR, Reading, Records, usual_step
from .sheet import Sheet
from .times import run_of, times_of
from .wind import wind_of

_NOT_ON_PASSAGE = re.compile(
    r"\b(in port|port$|anchor|berth|moor|alongside|drift|man(oe|e|o)uv|pilot|canal|dock|tow|"
    r"trawl|fishing|haul|ice\b|loading|discharging)",
    re.IGNORECASE,
)
_GROUND = "the speed is over the ground, so currents are part of the error"


def read_table(path: Path, sheet_name: str | None = None) -> Reading:
    notices: list[str] = []
    source = TableSource(file=path.name, sheet=sheet_name)
    named = Named("", "spaces", source, TextForm(), worded=True)
    sheet = Sheet(read_grids(path.parent, named, notices)[0])
    if not sheet.rows:
        raise InputError(sheet.grid.origin, "it has no records", "Give one to a row.")
    doubts: list[str] = []
    time, dated = times_of(sheet)
    with np.errstate(divide="ignore", invalid="ignore"):
        speed, run = _speed_and_run(sheet, time, doubts)
        draft = _draft(sheet, time)
        output = _output(sheet, run, usual_step(time))
    others = wind_of(sheet, speed) | _rpm_and_depth(sheet, draft)
    records = Records.of(time, speed=speed, draft=draft, run=run, **output, **others)
    busy = _not_on_passage(sheet)
    left_out = Counter({"marked as not on passage": int(busy.sum()), "remarks": sheet.remarked})
    notes = notices + sheet.notes
    return Reading(sheet.grid.origin, records[~busy], dated, +left_out, sheet.uses(), notes, doubts)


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
        parts = _parts(sheet, sheet.find(meaning))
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


def _output(sheet: Sheet, run: Floats, step: float) -> dict[str, Floats]:
    def power(column: int) -> Floats:
        heading = sheet.with_unit(column)
        if energy := unit_in(heading, known.ENERGIES):
            return sheet.read(column, "energy used") * energy / run
        if not unit_in(heading, known.POWERS):
            sheet.notes.append(f"{sheet.named(column)} is taken to be in kW")
        return sheet.in_units(column, "power", known.POWERS)

    output = {}
    for name, read in (("power", power), ("fuel", lambda c: _fuel(sheet, c, run, step))):
        if columns := sheet.find(name):
            propelling = [c for c in columns if says(sheet.headings[c], "shaft|shp")]
            propelling = propelling or [c for c in columns if says(sheet.headings[c], "me|main")]
            output[name] = _sum(_parts(sheet, propelling or columns), read)
    if not output:
        raise _lacking(sheet, "the power or the fuel", "Add power_kW or fuel_t_day.")
    return output


def _fuel(sheet: Sheet, column: int, run: Floats, step: float) -> Floats:
    """In tonnes a day, from a rate or from what was burnt in the hours run."""
    heading = sheet.with_unit(column)
    tonnes, times = unit_in(heading, known.MASSES), unit_in(heading, known.IN_A_DAY)
    if tonnes is None and (volume := unit_in(heading, known.VOLUMES)):
        heavy = says(heading, "hfo|ifo|hsfo|[vu]?lsfo")
        density = known.HEAVY_FUEL_T_M3 if heavy else known.FUEL_T_M3
        sheet.notes.append(f"{sheet.named(column)} is a volume, and is taken at {density:g} t/m³")
        tonnes = volume * density
    if tonnes is None and step > DAY / 2 and times in (None, 1.0):
        sheet.notes.append(f"{sheet.named(column)} is taken to be in tonnes")
        tonnes = 1.0
    if tonnes is None or (times is None and says(heading, "rate|flow")):
        remedy = "Head it fuel_t_day, or add a unit such as (kg/h), (l/h) or (t)."
        raise InputError(
            sheet.grid.origin, f"the unit of {sheet.named(column)} is not known", remedy
        )
    # "Daily consumption" is what was burnt that day, however few hours the ship ran.
    for_the_day = step > DAY / 2 and re.search(r"(?i)daily|for the day|last 24", heading)
    if times and not for_the_day:
        return sheet.read(column, "fuel rate") * tonnes * times
    if not any("hours run" in use for use in sheet.taken.values()):
        sheet.notes.append(f"with no hours run, the fuel is for {min(step, DAY) / HOUR:g} h each")
    return sheet.read(column, "fuel burnt") * tonnes * DAY / run


def _parts(sheet: Sheet, columns: list[int]) -> list[int]:
    """The one that gives the whole; or else one for each grade, side or engine."""
    parts: dict[tuple[str, ...], int] = {}
    for column in columns:
        parts.setdefault(part_named(sheet.headings[column]), column)
    return [parts[()]] if () in parts else list(parts.values())


def _sum(columns: list[int], read: Callable[[int], Floats]) -> Floats:
    """A grade that was not burnt is often left blank."""
    parts = np.array([read(column) for column in columns])
    return np.where(np.isfinite(parts).any(axis=0), np.nansum(parts, axis=0), np.nan)


def _rpm_and_depth(sheet: Sheet, draft: Floats) -> dict[str, Floats]:
    found = {}
    if shafts := _parts(sheet, sheet.find("rpm")):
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
    return np.array([bool(_NOT_ON_PASSAGE.search(str(cell))) for cell in sheet.cells(column)])
