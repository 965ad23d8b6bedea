"""A plan of ballasting, in the terminal and on paper."""

from pathlib import Path
from typing import TYPE_CHECKING

from ...ship.quality import Json, figure, lasting
from ..console import section, table
from ..paper import Paper
from ..plotting import ACCENT, MUTED
from ..signed_verdict import signed_verdict
from ..verdict_text import print_verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Row = tuple[str, ...]

_LYING = {
    "draft_fwd_m": ("Draft forward, m", 2),
    "draft_aft_m": ("Draft aft, m", 2),
    "draft_m": ("Greatest draft, m", 2),
    "trim_m": ("Trim by the stern, m", 2),
    "heel_deg": ("List to starboard, °", 1),
    "gm_m": ("GM, fluid, m", 2),
    "displacement_t": ("Displacement, t", 1),
}
_TANKS = ("Tank", "Name", "Before, t", "After, t", "Change, t", "Full, %", "Sounding, m")
_STEPS = ("Step", "", "Minutes", "Draft, m", "Trim, m", "List, °", "Least GM, m", "Strength, %")
_CONFLICTS = "No plan was found that meets all of these:"
_AFTER = "Draft, trim and list are those after each step. GM and strength are the worst within it."


def print_ballast(summary: Json) -> None:
    section(_title(summary), table(*_lying(summary)))
    if summary["steps"]:
        section("Tanks", table(_TANKS, _tank_rows(summary), "ll"))
        section(_total(summary), table(("", ""), _orders(summary), "ll"))
        section("Part-way", table(_STEPS, _step_rows(summary), "ll"), _AFTER)
    elif summary["found"]:
        section(_total(summary))
    else:
        section(_CONFLICTS, *(f"- {conflict}" for conflict in summary["conflicts"]))
    print_verdict(summary["verdict"])


def write_report(summary: Json, path: Path) -> None:
    governs = "The approved stability booklet and ballast water plan govern."
    who = "Chief officer", "Master"
    paper = Paper(_title(summary), signed_verdict(summary["verdict"]), who, governs)
    paper.gap()
    paper.table(*_lying(summary), (0.08, 0.42, 0.58))
    if not summary["found"]:
        paper.heading(_CONFLICTS)
        paper.table(("",), [(f"• {conflict}",) for conflict in summary["conflicts"]], (0.08,))
    else:
        paper.heading(_total(summary))
    if summary["steps"]:
        paper.table(("", ""), _orders(summary), (0.08, 0.11), left=2)
        paper.heading("Tanks")
        paper.table(_TANKS, _tank_rows(summary), (0.08, 0.17, 0.5, 0.6, 0.7, 0.8, 0.92), left=2)
        paper.heading("Part-way")
        places = (0.08, 0.13, 0.39, 0.48, 0.57, 0.65, 0.79, 0.92)
        paper.table(_STEPS, _step_rows(summary), places, left=2)
        paper.note(_AFTER)
        _draw_gm(paper.plot(0.11), summary)
    paper.save_pdf(path)


def _title(summary: Json) -> str:
    start = f" from {summary['name']}" if summary["name"] else ""
    return f"{summary['ship']}: ballast plan{start}"


def _total(summary: Json) -> str:
    if not (count := len(summary["steps"])):
        return "No ballast needs to be moved."
    words = "THIS PLAN DOES NOT PASS. " * (summary["passed"] is False)
    words += f"The tanks change by {figure(summary['moved_t'], 1, 't')} in all"
    words += f", in {count} step{'s' * (count > 1)}"
    if (minutes := summary["minutes"]) is not None:
        words += f" and {lasting(60 * minutes)}"
    return words


def _lying(summary: Json) -> tuple[Row, list[Row]]:
    named = {"before": "Before", "after": "After", "nearest": "Nearest found"}
    states = {title: summary[key] for key, title in named.items() if summary[key]}
    states = states if len(states) > 1 else states | {"": None}
    return ("", *states), [
        (label, *(figure(state[key], places) if state else "" for state in states.values()))
        for key, (label, places) in _LYING.items()
    ]


def _orders(summary: Json) -> list[Row]:
    return [(f"{step['number']}.", step["words"]) for step in summary["steps"]]


def _tank_rows(summary: Json) -> list[Row]:
    return [
        (
            tank["id"],
            tank["name"],
            figure(tank["before_t"], 1),
            figure(tank["after_t"], 1),
            f"{tank['after_t'] - tank['before_t']:+,.1f}",
            figure(tank["after_percent"], 1),
            figure(tank["after_sounding_m"], 2),
        )
        for tank in summary["tanks"]
    ]


def _step_rows(summary: Json) -> list[Row]:
    outcomes = {True: "met", False: "FAILS", None: "UNKNOWN"}
    figures = {"minutes": 0, "draft_m": 2, "trim_m": 2, "heel_deg": 1, "least_gm_m": 2}
    return [
        (
            str(step["number"]),
            ": ".join(filter(None, (outcomes[step["passed"]], "; ".join(step["fails"])))),
            *(figure(step[key], places) for key, places in figures.items()),
            figure(step["strength_percent"], 0),
        )
        for step in summary["steps"]
    ]


def _draw_gm(plot: "Axes", summary: Json) -> None:
    steps, ends = summary["steps"], range(len(summary["steps"]) + 1)
    plot.plot(ends, [each["gm_m"] for each in (summary["before"], *steps)], "o-", color=ACCENT)
    least = [step["least_gm_m"] for step in steps]
    plot.hlines(least, ends[:-1], ends[1:], MUTED, "--", label="Least within the step")
    plot.set_xticks(ends, ["Start", *(f"After {end}" for end in ends[1:])])
    plot.set_ylabel("GM, m")
    plot.legend(loc="best")
