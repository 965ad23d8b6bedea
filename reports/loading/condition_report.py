"""A departure condition on paper: stability, the weights, and strength."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...config.errors import InputError
from ...ship.loading.condition import LoadingCondition
from ...ship.quality import Json, figure
from ...ship.results.condition import outline_json
from ..plotting import ACCENT, INK, MUTED, TROUBLE, new_figure, save
from ..stability_sheet import add_criteria, criteria_rows, stability_paper
from . import condition_tables as rows
from .room_tables import ROOM_HEADINGS, ROOM_TITLE, room_notes, room_rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ITEM_COLUMNS = (0.07, 0.125, 0.42, 0.49, 0.56, 0.65, 0.72, 0.785, 0.85, 0.93)
_POINT_COLUMNS = (0.08, 0.36, 0.47, 0.54, 0.62, 0.77, 0.84, 0.92)


def write_report(summary: Json, condition: LoadingCondition, path: Path) -> None:
    title, figures = f"{summary['ship']}: {summary['name']}", rows.floating_rows(summary)
    figures += _strength_figures(summary)
    paper = stability_paper(summary, condition.assessment.stability, title, figures)
    paper.heading("What is aboard", room=0.3)
    _draw_profile(paper.plot(0.11), summary, outline_json(condition.ship))
    paper.table(rows.ITEM_HEADINGS, rows.item_rows(summary), _ITEM_COLUMNS, left=2)
    paper.note("* The greatest free-surface moment of the tank, whatever its level.")
    if room := summary.get("how_many_more"):
        paper.heading(ROOM_TITLE)
        paper.table(ROOM_HEADINGS, room_rows(room), (0.08, 0.33, 0.46), left=3)
        for note in room_notes(room, summary["verdict"]):
            paper.note(note)
    if summary["strength"]:
        paper.heading("Still-water strength; hogging is positive", room=0.6)
        draw_strength([paper.plot(0.19), paper.plot(0.19)], summary)
        paper.table(rows.POINT_HEADINGS, rows.point_rows(summary["strength"]), _POINT_COLUMNS)
        paper.note(rows.TOLERANCE_NOTE)
    if summary["part_way"]:
        paper.heading("Part-way", room=0.25)
        stages = rows.stage_rows(summary["part_way"])
        paper.table(rows.STAGE_HEADINGS, stages, (0.08, 0.15, 0.23, 0.31, 0.39, 0.48), left=6)
    if flooded := summary["flooded"]:
        paper.heading("Flooded: the final stage", room=0.25)
        paper.table(("", ""), rows.flooded_rows(flooded), (0.08, 0.6))
        add_criteria(paper, criteria_rows(flooded))
    paper.save_pdf(path)


def _strength_figures(summary: Json) -> list[tuple[str, str]]:
    """For the signed page, which may have no room for the criteria."""
    service = summary["service"]
    peaks = summary["strength"]["peaks"].get(service, {}) if summary["strength"] else {}
    return [
        (f"Greatest {kind}, of the {service} limit", figure(peak["percent"], 0, "%"))
        for kind, peak in peaks.items()
    ]


def _draw_profile(plot: "Axes", summary: Json, outline: Json) -> None:
    length, depth, (stern, stem) = outline["lpp_m"], outline["depth_m"], outline["ends_m"]
    hull = [(stern, depth), (stern, 0.25 * depth), (0.03 * length, 0), (length, 0)]
    plot.fill(*zip(*hull, (stem, 0.1 * depth), (stem, depth), strict=True), fill=False, color=INK)
    for row in summary["items"]:
        if "bounds_m" in row:
            aft, fwd, _, _, bottom, top = row["bounds_m"]
            level = bottom + (top - bottom) * (
                1 if row["level_share"] is None else row["level_share"]
            )
            colour = MUTED if row["kind"] == "hold" else ACCENT
            plot.fill_between([aft, fwd], bottom, top, facecolor="none", edgecolor=MUTED, lw=0.4)
            plot.fill_between([aft, fwd], bottom, level, color=colour, alpha=0.35, lw=0)
        elif row.get("count") != 0:
            plot.plot(row["lcg_m"], row["vcg_m"], "v", color=INK, markersize=4)
    plot.plot([0, length], [summary["draft_aft_m"], summary["draft_fwd_m"]], color=ACCENT)
    plot.set(ylabel="m", xlim=(stern - 1, stem + 1))
    plot.grid(False)


def draw_strength(plots: Sequence[Any], summary: Json) -> None:
    strength = summary["strength"]
    x, ends = strength["x_m"], (strength["x_m"][0], strength["x_m"][-1])
    curves = (
        ("shear_kN", "shear_min_kN", "shear_max_kN"),
        ("bending_kNm", "sagging_kNm", "hogging_kNm"),
    )
    for plot, (key, *bounds), label in zip(
        plots, curves, ("Shear, MN", "Bending, MN·m"), strict=True
    ):
        plot.plot(x, [value / 1000 for value in strength[key]], color=ACCENT, linewidth=2)
        plot.axhline(0, color=INK, linewidth=0.8)
        for service, points in strength["limits"].items():
            style = {"color": TROUBLE if service == "sea" else MUTED, "linewidth": 1}
            points = [points[0] | {"x_m": ends[0]}, *points, points[-1] | {"x_m": ends[1]}]
            for bound in bounds:
                named = f"Limit {'at sea' if service == 'sea' else 'in harbour'}"
                plot.plot(
                    [point["x_m"] for point in points],
                    [point[bound] / 1000 for point in points],
                    "-" if service == "sea" else "--",
                    label=named if bound == bounds[0] else None,
                    **style,
                )
        plot.set(ylabel=label, xlim=ends)
    plots[-1].set_xlabel("From the aft perpendicular, m")
    if strength["limits"]:
        plots[0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0.1)


def plot_strength(summary: Json, path: Path) -> None:
    if summary["strength"] is None:
        raise InputError(
            "--plot", "the ship's strength is not known", "Add [hull], or Bonjean curves."
        )
    drawing = new_figure(9, 6.5)
    draw_strength(drawing.subplots(2, sharex=True), summary)
    save(drawing, path)
