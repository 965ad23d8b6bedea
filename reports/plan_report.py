"""A passage plan drawn, and the under-keel clearance form that a master and a pilot sign."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..ship.quality import Json, figure
from . import plan_fuel
from . import plan_tables as rows
from .paper import Paper
from .plotting import ACCENT, INK, MUTED, TROUBLE, date_axis, new_figure, save
from .signed_verdict import signed_verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROUTE_COLUMNS = (0.08, 0.12, 0.39, 0.46, 0.53, 0.58, 0.65, 0.77, 0.85, 0.92)
_BUDGET_COLUMNS = (
    *(0.08, 0.162, 0.216, 0.275, 0.335, 0.397, 0.461, 0.516, 0.586),
    *(0.649, 0.711, 0.761, 0.83, 0.92),
)
_SAND, _WATER = "#e3dac6", "#d9eaf8"
_ABOVE = {
    "loc": "lower right",
    "bbox_to_anchor": (1, 1),
    "ncols": 5,
    "borderaxespad": 0.1,
    "fontsize": 8,
}


def write_report(s: Json, path: Path) -> None:
    title = f"Under-keel clearance: {s['ship']}, {s['name']}"
    governs = "The ship's official charts and tide tables govern."
    paper = Paper(title, signed_verdict(s["verdict"]), ("Master", "Pilot"), governs)
    paper.table(("", ""), [*_least_clearance(s), *rows.passage_rows(s)], (0.08, 0.3), left=2)
    paper.heading("Clearance on each leg")
    paper.table(rows.BUDGET_HEADINGS, rows.budget_rows(s), _BUDGET_COLUMNS)
    paper.note(rows.BUDGET_NOTE)
    if waves := rows.wave_rows(s):
        paper.heading("Wave allowance", room=0.1)
        in_order = [(row[0], row[4], *row[1:4]) for row in (rows.WAVE_HEADINGS, *waves)]
        paper.table(in_order[0], in_order[1:], (0.08, 0.12, 0.73, 0.82, 0.92), left=2)
        paper.note(rows.WAVE_NOTE)
    paper.heading("Profile", room=0.27)
    _draw_profile(paper.plot(0.19), s)
    paper.heading("Tidal windows", room=0.22)
    if rows.was_searched(s):
        _draw_windows(paper.plot(0.11), s)
        paper.gap()
    for line in rows.window_lines(s):
        paper.note(line)
    paper.heading("Route", room=0.15)
    paper.table(rows.ROUTE_HEADINGS, rows.route_rows(s), _ROUTE_COLUMNS, left=2)
    paper.note(rows.ROUTE_NOTE)
    plan_fuel.write_fuel(s, paper)
    paper.save_pdf(path)


def _least_clearance(s: Json) -> list[tuple[str, str]]:
    """For the signed page, which may have no room for the legs."""
    known = [leg for leg in s["legs"] if leg["clearance_m"] is not None]
    if not known:
        return [("Least clearance", "not known")]
    leg = min(known, key=lambda each: each["clearance_m"])
    clearance, limit = (figure(leg[key], 2, "m") for key in ("clearance_m", "limit_m"))
    words = f"{clearance} on leg {leg['number']}, where the limit is {limit}"
    if unknown := len(s["legs"]) - len(known):
        words += f". It is not known on {unknown} of the {len(s['legs'])} legs"
    return [("Least clearance", words)]


def draw_plan(s: Json, path: Path) -> None:
    windows = rows.was_searched(s)
    drawing = new_figure(11, 7 if windows else 4.5)
    drawing.suptitle(f"{s['name']}. {s['verdict']['headline']}", x=0.01, ha="left")
    plots = drawing.subplots(1 + windows, squeeze=False, height_ratios=[2, 1][: 1 + windows])
    _draw_profile(plots[0, 0], s)
    if windows:
        _draw_windows(plots[1, 0], s)
    save(drawing, path)


def _draw_profile(plot: "Axes", s: Json) -> None:
    keys = ("along_nm", "bottom_m", "surface_m", "keel_m", "limit_m")
    along, bottom, surface, keel, limit = (np.array(s["profile"][key], float) for key in keys)
    # Water much deeper than the draft would leave no room to see what matters.
    foot = max(np.nanmin(bottom, initial=-s["draft_m"]), -1.8 * s["draft_m"]) - 0.15 * s["draft_m"]
    plot.fill_between(along, bottom, surface, color=_WATER, linewidth=0)
    plot.fill_between(along, np.minimum(foot, bottom), bottom, color=_SAND, linewidth=0)
    plot.plot(along, bottom, color=MUTED, label="Bottom")
    plot.plot(along, limit, "--", color=TROUBLE, linewidth=1, label="Limit")
    plot.plot(along, keel, color=INK, label="Keel under way")
    plot.plot(along, surface, color=ACCENT, label="Tide")
    if s["profile"]["unknown_nm"]:
        spans = [(start, end - start) for start, end in s["profile"]["unknown_nm"]]
        hatched = {"facecolor": "none", "hatch": "///", "edgecolor": TROUBLE, "linewidth": 0}
        plot.broken_barh(
            spans, (0, 1), transform=plot.get_xaxis_transform(), label="Not known", **hatched
        )
    top = np.nanmax(surface, initial=0) + 0.12 * s["draft_m"]
    for leg in s["legs"] if len(s["legs"]) <= 60 else ():
        plot.axvline(leg["to_nm"], color=MUTED, linewidth=0.4)
        if leg["length_nm"] > s["length_nm"] / 40:
            plot.text(
                leg["to_nm"] - leg["length_nm"] / 2,
                top,
                str(leg["number"]),
                ha="center",
                va="top",
                size=8,
            )
    plot.set(xlim=(0, s["length_nm"]), ylim=(foot, top))
    plot.set(xlabel="Miles along the route", ylabel=f"Metres above {s['datum'] or 'the datum'}")
    plot.grid(False, axis="x")
    plot.legend(**_ABOVE)


def _draw_windows(plot: "Axes", s: Json) -> None:
    def moment(text: str) -> Any:
        return np.datetime64(text[:19])

    search = s["search"]
    spare = np.array(search["spare_m"], float)
    times = moment(search["from"]) + np.arange(len(spare)) * np.timedelta64(search["step_s"], "s")
    for at, (opens, closes) in enumerate(s["windows"]):
        plot.axvspan(
            moment(opens), moment(closes), color=_WATER, label=None if at else "The ship may leave"
        )
    plot.plot(times, spare, color=ACCENT, label="Water over the limit")
    plot.axhline(0, color=TROUBLE, linewidth=1, linestyle="--")
    plot.axvline(moment(s["departure"]), color=INK, label="Planned")
    plot.set(xlim=(times[0], moment(search["to"])), xlabel="Departure, UTC", ylabel="Metres")
    date_axis(plot)
    plot.legend(**_ABOVE)
