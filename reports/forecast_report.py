"""A forecast's sea, printed."""

from ..drivers.codecs.timestamps import minute
from ..ship.quality import Json, figure
from .console import section, table


def print_forecast(s: Json) -> None:
    title = f"At {minute(s['time'])} UTC, from the forecast of {minute(s['issued'])} UTC"
    rows = [
        (
            part["kind"].capitalize(),
            figure(part["height_m"], 1, "m"),
            figure(part["period_s"], 1, "s"),
            f"{round(part['from_deg']) % 360:03}°",
        )
        for part in s["parts"]
    ]
    if len(rows) != 1:
        rows.append(("Together" if rows else "Waves", figure(s["height_m"], 1, "m"), "", ""))
    section(title, table(("", "Significant height", "Peak period", "From"), rows))
    section("In the file", table(("Field", "Level", "UTC", "Value"), map(_raw, s["fields"])))
    doubts = s["reasons"]
    if s["sea_state"] is None:
        section(f"No sea can be given: {doubts[0]}. Give what it lacks with --period and --from.")
        doubts = doubts[1:]
    for reason in doubts:
        section(f"Doubtful: {reason}.")
    for note in s["notes"]:
        section(f"Note: {note}")


def _raw(field: Json) -> tuple[str, ...]:
    unit = "°" if field["unit"].lower().startswith("degree") else field["unit"]
    value = "none" if field["value"] is None else figure(field["value"], 2, unit)
    return field["title"], str(field["level"]), minute(field["time"])[5:], value
