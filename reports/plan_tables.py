"""A passage plan as rows of text, for the terminal and for paper."""

from ..drivers.codecs.timestamps import minute
from ..ship.quality import Json, figure
from . import plan_fuel
from .console import duration, section, speed_limit, table, wide_table
from .verdict_text import print_verdict

ROUTE_HEADINGS = ("Leg", "To", "Enters", "nm", "Course", "kn", "Least", "From", "Survey", "Needs")
BUDGET_HEADINGS = (
    *("Leg", "Depth", "+Tide", "−Error", "−Draft", "−Fresh", "−Squat", "−Heel", "−Waves"),
    *("=Clear", "Virtual", "Limit", "Safe", "Result"),
)
ROUTE_NOTE = "Times are UTC. Least is the charted depth, and Needs the height of tide, in metres."
BUDGET_NOTE = (
    "In metres, where each leg has least water. Error is the allowance for the survey and the "
    "tide. Fresh is the sinkage in lighter water. Virtual is the margin to the virtual bottom."
)
WAVE_HEADINGS = ("Leg", "Typed", "Predicted", "Used", "The worst sea")
WAVE_NOTE = "In metres. The greater is used. Directions are true, and those that waves come from."
_OPENS = {"search": " or earlier", "tide_data": ", where the tide's data begin,"}
_OPENS["forecast"] = ", where the forecast begins,"
_CLOSES = {"search": " or later", "tide_data": ", where the tide's data end"}
_CLOSES["forecast"] = ", where the forecast ends"
_RESULTS = {True: "clear", False: "FAILS", None: "UNKNOWN"}


def was_searched(s: Json) -> bool:
    """Whether any departure could be judged. Even then, there may be no draft that passes."""
    spares = s["search"]["spare_m"] if s["search"] else []
    return s["greatest_draft_m"] is not None or any(spare is not None for spare in spares)


def passage_rows(s: Json) -> list[tuple[str, str]]:
    best = s["greatest_draft_departure"]
    rows = [
        ("Distance", f"{figure(s['length_nm'], 2, 'nm')}, {s['waypoints']} waypoints"),
        ("Departure", s["departure"] and f"{minute(s['departure'])} UTC"),
        ("Arrival", s["arrival"] and f"{minute(s['arrival'])} UTC"),
        ("Time", duration(s["duration_s"])),
        *plan_fuel.passage_rows(s),
        (
            "Draft at the lowest point",
            f"{s['draft_m']:.2f} m in water of {s['water_density_t_m3']:.3f} t/m³",
        ),
        ("GM", s["gm_m"] is not None and figure(s["gm_m"], 2, "m")),
        (
            "Greatest draft",
            f"{int(100 * s['greatest_draft_m']) / 100:.2f} m, leaving {minute(best)} UTC"
            if best
            else was_searched(s) and "none: no draft would pass",
        ),
        ("Datum", s["datum"]),
        *(
            ("Tide", f"{t['name']} ({t['kind']}), weather {t['weather_m']:+.2f} m")
            for t in s["tides"]
        ),
        *(("Chart", chart) for chart in s["charts"]),
    ]
    return [(label, value) for label, value in rows if value]


def route_rows(s: Json) -> list[tuple[str, ...]]:
    return [
        (
            *(str(leg["number"]), leg["name"][:24], (leg["enters"] or "")[11:16]),
            *(
                figure(leg["length_nm"]),
                f"{round(leg['course_deg']) % 360:03}°",
                figure(leg["speed_kn"], 1 + (round(leg["speed_kn"], 1) != leg["speed_kn"])),
            ),
            *(figure(leg["least_depth_m"], 2), _source(leg), " ".join(leg["surveys"])),
            figure(leg["tide_needed_m"]) if (leg["tide_needed_m"] or 0) > -5 else "any",
        )
        for leg in s["legs"]
    ]


def _source(leg: Json) -> str:
    return (leg["depth_source"] or "none") + (
        ", gaps" if leg["depth_source"] and not leg["covered"] else ""
    )


def budget_rows(s: Json) -> list[tuple[str, ...]]:
    rows = []
    for leg in s["legs"]:
        known = leg["clearance_m"] is not None
        error = leg["survey_allowance_m"] + leg["tide_allowance_m"] if known else None
        figures = [leg["depth_m"], leg["tide_m"], error, s["draft_m"] if known else None]
        figures += [
            leg[key] for key in ("density_m", "squat_m", "heel_allowance_m", "wave_allowance_m")
        ]
        figures += [leg[key] for key in ("clearance_m", "virtual_margin_m", "limit_m")]
        safe = speed_limit(leg["safe_speed_kn"]) if known else "–"
        cells = list(map(figure, figures))
        if leg["off_scale"]:
            cells[5], cells[8:10] = "off scale", ("none", "none")
        rows.append((str(leg["number"]), *cells, safe, _RESULTS[leg["passed"]]))
    return rows


def wave_rows(s: Json) -> list[tuple[str, ...]]:
    """None unless the passage has a sea. Each further part of a sea has a row of its own."""
    rows = []
    for leg in (leg for leg in s["legs"] if "sea" in leg):
        figures = map(
            figure, (leg["entered"].get("wave_allowance_m"), leg.get("predicted_waves_m"))
        )
        first, *others = leg["sea"].split("; ")
        rows.append((str(leg["number"]), *figures, leg.get("wave_source", "none"), first))
        rows += [("", "", "", "", each) for each in others]
    return rows


def window_lines(s: Json) -> list[str]:
    search = s["search"]
    if not was_searched(s):
        needs = (
            "a depth, a tide and a known wave allowance" if wave_rows(s) else "a depth and a tide"
        )
        return [f"None can be given until every leg has {needs}."]
    lines = [
        f"The ship may leave from {minute(opens)} UTC{_OPENS.get(first, '')} "
        f"to {minute(closes)} UTC{_CLOSES.get(last, '')}."
        for (opens, closes), (first, last) in zip(s["windows"], s["window_edges"], strict=True)
    ]
    if any(leg["faults"] or leg["doubts"] for leg in s["legs"] if leg["clearance_m"] is not None):
        lines.append("These leave out what the remarks give as not judged or doubtful.")
    none = f"There is none from {minute(search['from'])} to {minute(search['to'])} UTC."
    return lines if s["windows"] else [none]


def print_plan(s: Json) -> None:
    section(f"{s['ship']}: {s['name']}", table(("", ""), passage_rows(s), "ll"))
    section("Route", *wide_table(ROUTE_HEADINGS, route_rows(s), "llrrrrrll"), ROUTE_NOTE)
    if any(leg["clearance_m"] is not None for leg in s["legs"]):
        section("Under-keel clearance", *wide_table(BUDGET_HEADINGS, budget_rows(s)), BUDGET_NOTE)
    if waves := wave_rows(s):
        section("Wave allowance", table(WAVE_HEADINGS, waves, "lrrll"), WAVE_NOTE)
    section("Tidal windows", *window_lines(s))
    plan_fuel.print_fuel(s)
    print_verdict(s["verdict"])
