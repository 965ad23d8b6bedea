"""The plan of a dock's lift, as rows of text."""

from collections.abc import Sequence

from ...config.settings import one_line
from ...ship.quality import Json, figure
from ..console import section, table, wide_table
from ..verdict_text import print_verdict

STAGE_HEADINGS = (
    *("Stage", "Time, h:min", "Draft, m", "On blocks, t", "Ballast, t", "GM, m"),
    *("Trim, m", "List, °", "Bending, kN·m"),
)
DO_NOT_PUMP = "Do not pump by this plan."
_STAGE_COLUMNS = {
    "draft_m": 2,
    "load_on_blocks_t": 0,
    "ballast_t": 0,
    "gm_m": 2,
    "trim_m": 2,
    "list_deg": 1,
    "bending_kNm": 0,
}


def title_of(summary: Json) -> str:
    return one_line(f"{summary['dock']}: lift plan, {summary['docked_ship']['name']}")


def warnings_of(summary: Json) -> list[str]:
    reasons = [f"{words[0].upper()}{words[1:]}." for words in summary["refusals"]]
    return reasons + [DO_NOT_PUMP] * (summary["passed"] is False)


def figures_of(summary: Json) -> list[tuple[str, str]]:
    ship, least = summary["docked_ship"], figure(summary["least_gm_m"], 2, "m")
    if summary["least_gm_m"] is not None:
        least += f", {_where_least(summary)} {summary['least_gm_draft_m']:.2f} m draft"
    return [
        ("Ship's weight", figure(ship["weight_t"], 0, "t")),
        ("Ship's KG", figure(ship["kg_m"], 2, "m")),
        ("Length and breadth", f"{ship['length_m']:.1f} × {ship['breadth_m']:.1f} m"),
        ("Draft afloat", figure(ship["draft_m"], 2, "m")),
        ("Trim by the stern", figure(ship["trim_m"], 2, "m")),
        ("Middle, from the dock's aft end", figure(ship["x_m"], 1, "m")),
        ("Keel, to starboard", figure(ship["y_m"], 2, "m")),
        ("End block's load at landing", figure(summary["landing_load_t"], 0, "t")),
        ("Ship's own GM at landing", figure(summary["landing_gm_m"], 2, "m")),
        ("Water density", figure(summary["density_t_m3"], 3, "t/m³")),
        ("The dock lifts", figure(summary["capacity_t"], 0, "t")),
        ("Its deepest draft", figure(summary["deepest_draft_m"], 2, "m")),
        ("Least GM", least),
        ("Greatest load on the blocks", figure(summary["block_load"]["greatest_t_m"], 1, "t/m")),
        ("Greatest bending, hogging +", figure(summary["bending_kNm"], 0, "kN·m")),
        ("Greatest shear", figure(summary["shear_kN"], 0, "kN")),
        ("Pumping time, h:min", clock(summary["time_s"])),
    ]


def _where_least(summary: Json) -> str:
    """GM jumps at a stage, whose row may then show the other side of the jump."""
    least = next(step for step in summary["steps"] if step["gm_m"] == summary["least_gm_m"])
    for stage in summary["stages"]:
        beside = abs(stage["draft_m"] - least["draft_m"]) < 0.005
        if beside and figure(stage["gm_m"]) != figure(least["gm_m"]):
            return "just below" if least["draft_m"] < stage["draft_m"] else "just above"
    return "at"


def clock(seconds: float | None) -> str:
    return "–" if seconds is None else "{}:{:02}".format(*divmod(round(seconds / 60), 60))


def stage_rows(steps: Sequence[Json]) -> list[Sequence[str]]:
    return [
        (
            (step["name"] or "").capitalize(),
            clock(step["time_s"]),
            *(figure(step[key], places) for key, places in _STAGE_COLUMNS.items()),
        )
        for step in steps
    ]


def tank_table(stages: Sequence[Json]) -> tuple[Sequence[str], list[Sequence[str]]]:
    """Its headings, and a row for each tank."""
    rows: list[Sequence[str]] = [
        (levels[0]["id"], *(f"{n['level_m']:.2f} m {n['mass_t']:>6,.0f} t" for n in levels))
        for levels in zip(*(stage["tanks"] for stage in stages), strict=True)
    ]
    return ("Tank", *(stage["name"].capitalize() for stage in stages)), rows


def print_lift(summary: Json) -> None:
    section(title_of(summary), table(("", ""), figures_of(summary)))
    if stages := summary["stages"]:
        section("Stages", *wide_table(STAGE_HEADINGS, stage_rows(stages)))
    headings, rows = tank_table(stages)
    if rows:
        section("Water in each tank", *wide_table(headings, rows))
    if warnings := warnings_of(summary):
        section("\n".join(warnings))
    print_verdict(summary["verdict"])
