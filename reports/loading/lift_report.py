"""The plan of a dock's lift, as a plot and on paper."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...ship.quality import Json
from ..paper import Paper
from ..plotting import ACCENT, INK, MUTED, TROUBLE, new_figure, save
from ..signed_verdict import signed_verdict
from .lift_tables import (
    STAGE_HEADINGS,
    clock,
    figures_of,
    stage_rows,
    tank_table,
    title_of,
    warnings_of,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STAGE_PLACES = (0.08, 0.31, 0.39, 0.49, 0.58, 0.65, 0.725, 0.79, 0.92)
_TANKS_ACROSS = 10
_GOVERNS = "Drafts are the dock's. The dock's own approved manual governs."


def _column(summary: Json, key: str) -> np.ndarray:
    return np.array([step[key] for step in summary["steps"]], float)


def _draw_gm(plot: "Axes", summary: Json) -> None:
    drafts, gm, limit = _column(summary, "draft_m"), _column(summary, "gm_m"), summary["gm_limit_m"]
    plot.axhline(limit, color=TROUBLE, linestyle="--", linewidth=1)
    _label(plot, f"Limit {limit:g} m", limit, TROUBLE)
    if (least := summary["least_gm_m"]) is not None:
        plot.plot(drafts, gm, color=ACCENT)
        plot.plot(summary["least_gm_draft_m"], least, "o", color=INK, markersize=4)
        # With the pontoon's deck dry, GM is many times greater, and would flatten the rest.
        top = 1.5 * max(float(np.nanmedian(gm)), limit, least)
        plot.set_ylim(min(0, 1.2 * least), top)
    plot.set_ylabel("GM, m")
    _mark_stages(plot, summary, named=True)


def _label(plot: "Axes", words: str, height: float, colour: str) -> None:
    place = {"xycoords": ("axes fraction", "data"), "textcoords": "offset points"}
    plot.annotate(words, (0.15, height), (0, 3), color=colour, size=7.5, **place)


def _draw_weights(plot: "Axes", summary: Json) -> None:
    drafts = _column(summary, "draft_m")
    plot.plot(drafts, _column(summary, "ballast_t") / 1000, color=ACCENT, label="Ballast")
    plot.plot(drafts, _column(summary, "load_on_blocks_t") / 1000, color=INK, label="On the blocks")
    plot.set(xlabel="The dock's draft, m", ylabel="Thousand tonnes", ylim=(0, None))
    plot.legend(loc="center left", fontsize=8)
    _mark_stages(plot, summary, named=False)


def _mark_stages(plot: "Axes", summary: Json, named: bool) -> None:
    """The lift reads from left to right. Names that would touch are set on two lines."""
    for number, stage in enumerate(summary["stages"]):
        plot.axvline(stage["draft_m"], color=MUTED, linestyle=":", linewidth=0.9)
        if named:
            plot.annotate(
                stage["name"].capitalize(),
                (stage["draft_m"], 1),
                (0, 2 + 9 * (number % 2)),
                xycoords=("data", "axes fraction"),
                textcoords="offset points",
                ha="center",
                size=7.5,
            )
    if steps := summary["steps"]:
        plot.set_xlim(steps[0]["draft_m"] + 0.2, steps[-1]["draft_m"] - 0.2)


def _draw_blocks(plot: "Axes", summary: Json) -> None:
    load = summary["block_load"]
    plot.fill_between(load["x_m"], load["load_t_m"], color=ACCENT, alpha=0.25, linewidth=0)
    plot.plot(load["x_m"], load["load_t_m"], color=ACCENT)
    plot.set(xlabel="From the dock's aft end, m", ylabel="On the blocks, t/m")
    plot.set_ylim(0, 1.15 * load["greatest_t_m"] or 1)


def plot_lift(summary: Json, path: Path) -> None:
    drawing = new_figure(8, 8)
    gm, weights, blocks = drawing.subplots(3, height_ratios=(3, 3, 2))
    _draw_gm(gm, summary)
    _draw_weights(weights, summary)
    _draw_blocks(blocks, summary)
    gm.set_title(f"{title_of(summary)}\n{summary['verdict']['headline']}", pad=26, wrap=True)
    save(drawing, path)


def write_report(summary: Json, path: Path) -> None:
    verdict = signed_verdict(summary["verdict"], warnings_of(summary))
    paper = Paper(title_of(summary), verdict, ("Dock master", "For the ship"), _GOVERNS)
    paper.gap()
    paper.figures(figures_of(summary))
    if stages := summary["stages"]:
        paper.gap()
        paper.table(STAGE_HEADINGS, stage_rows(stages), _STAGE_PLACES)
        paper.gap()
        paper.gap()
        height = min(max((paper.room - 0.09) / 2, 0.08), 0.16)
        _draw_gm(paper.plot(height), summary)
        _draw_weights(paper.plot(height), summary)
    paper.heading("The load on the blocks, with the keel dry", room=0.2)
    _draw_blocks(paper.plot(0.11), summary)
    paper.gap()
    if stages and stages[0]["tanks"]:
        _write_tanks(paper, summary)
    elif stages:
        paper.heading(_flagged("Between the stages", summary))
        paper.table(STAGE_HEADINGS, stage_rows(_half_metres(summary)), _STAGE_PLACES)
    paper.save_pdf(path)


def _write_tanks(paper: Paper, summary: Json) -> None:
    headings, rows = tank_table(summary["stages"])
    headings = [heading.replace("Pontoon deck", "Deck") for heading in headings]
    paper.heading(_flagged("Water in each tank, at each stage", summary), room=0.2)
    paper.table(headings, rows, (0.08, *(0.32 + 0.15 * n for n in range(len(headings) - 1))))
    steps = _half_metres(summary)
    for first in range(0, len(rows), _TANKS_ACROSS):
        part = slice(first, first + _TANKS_ACROSS)
        ids = [tank["id"] for tank in steps[0]["tanks"][part]]
        if max(map(len, ids)) > 7:  # too wide for a column
            ids = [f"({n})" for n in range(first + 1, first + len(ids) + 1)]
        levels = [
            (
                f"{step['draft_m']:.2f}",
                clock(step["time_s"]),
                *(f"{tank['level_m']:.2f}" for tank in step["tanks"][part]),
            )
            for step in steps
        ]
        paper.heading(_flagged("Levels on the way, in metres", summary), room=0.3)
        if ids[0].startswith("("):
            paper.note(", ".join(f"{n} {row[0]}" for n, row in zip(ids, rows[part], strict=True)))
        places = (0.08, 0.2, *(0.272 + 0.072 * n for n in range(len(ids))))
        paper.table(("Draft, m", "h:min", *ids), levels, places)


def _flagged(heading: str, summary: Json) -> str:
    """A later sheet may reach the pump room without the first."""
    return heading + ". THE PLAN FAILS: DO NOT PUMP" * (summary["passed"] is False)


def _half_metres(summary: Json) -> list[Json]:
    """The stages, and each half metre of draft that is not close to one."""
    named = np.array([stage["draft_m"] for stage in summary["stages"]])

    def is_round(draft: float) -> bool:
        return abs(2 * draft - round(2 * draft)) < 1e-6 and abs(draft - named).min() > 0.04

    return [step for step in summary["steps"] if step["name"] or is_round(step["draft_m"])]
