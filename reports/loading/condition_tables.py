"""A worked-out condition as rows of text, for the terminal and for paper."""

from ...ship.quality import Json, figure
from ..console import section, table
from ..stability_sheet import criteria_table, particulars, print_levers
from ..verdict_text import print_verdict
from .room_tables import ROOM_HEADINGS, ROOM_TITLE, room_notes, room_rows

Row = tuple[str, ...]

ITEM_HEADINGS = (
    *("", "Name", "Level, m", "Full, %", "Density", "Mass, t"),
    *("LCG, m", "TCG, m", "VCG, m", "FSM, t·m"),
)
POINT_HEADINGS = ("", "x, m", "Shear, kN", "Sea", "Harbour", "Bending, kN·m", "Sea", "Harbour")
STAGE_HEADINGS = ("Done", "GM, m", "Heel, °", "Trim, m", "Strength", "")
_ITEM_FIGURES = {"sounding_m": 2, "percent": 1, "density_t_m3": 3, "mass_t": 1}
_ITEM_FIGURES |= {"lcg_m": 2, "tcg_m": 2, "vcg_m": 2}
_SOUNDING = (
    *(("Sounding", "sounding_m", 3, "m"), ("Ullage", "ullage_m", 3, "m")),
    *(("Volume", "volume_m3", 2, "m³"), ("Full", "percent", 1, "%")),
    *(("Density", "density_t_m3", 3, "t/m³"), ("Mass", "mass_t", 2, "t")),
    *(("LCG", "lcg_m", 3, "m"), ("TCG", "tcg_m", 3, "m"), ("VCG", "vcg_m", 3, "m")),
    ("Free-surface moment", "free_surface_moment_tm", 1, "t·m"),
)
TOLERANCE_NOTE = (
    "Bending is not shown to be within class tolerances. The approved loading manual governs."
)


def item_rows(summary: Json) -> list[Row]:
    rows = [{"id": "", "name": "Lightship"} | summary["lightship"]]
    rows += [r for r in summary["items"] if r["mass_t"] or r.get("free_surface_moment_tm")]
    docked = summary.get("docked")
    load = docked["load_on_blocks_t"] if docked else 0.0
    totals = {"mass_t": summary["displacement_t"] - load, "vcg_m": summary["kg_m"]}
    rows.append(summary | totals | {"id": "", "name": "Total"})
    rows += [{"name": f"On the blocks: {docked['name']}", "mass_t": load}] if docked else []
    return [
        (
            row["id"] if "capacity_m3" in row else "",
            _name(row),
            *(figure(row[k], places) if k in row else "" for k, places in _ITEM_FIGURES.items()),
            figure(row.get("free_surface_moment_tm") or None, 0)
            + ("*" if row.get("free_surface") == "greatest" else " "),
        )
        for row in rows
    ]


def _name(row: Json) -> str:
    if "count" in row:
        return f"{row['name']} × {row['count']:,}"
    return row["name"] + ", loose fish" * bool(row.get("loose"))


def floating_rows(summary: Json) -> list[tuple[str, str]]:
    """Those of `stability`, with what only a worked-out condition has."""
    rows = particulars(summary)
    marks = (summary["marks"] or {}).items()
    rows[3:3] = [(f"At the {key[6:9]} marks", figure(value, 3, "m")) for key, value in marks]
    rows[1:1] = [("Water density", figure(summary["water_density_t_m3"], 3, "t/m³"))]
    return rows


def point_rows(strength: Json) -> list[Row]:
    """The read-out points, and the peaks between them."""
    limits, peaks = strength["limits"], strength["peaks"]
    if not limits:
        x, rows = strength["x_m"], []
        for kind, key in (("shear", "shear_kN"), ("bending", "bending_kNm")):
            at = max(range(len(x)), key=lambda i, key=key: abs(strength[key][i]))
            shear, bending = (figure(strength[k][at], 0) for k in ("shear_kN", "bending_kNm"))
            rows.append((f"Greatest {kind}", figure(x[at]), shear, "", "", bending, "", ""))
        return rows
    in_harbour = {point["x_m"]: point for point in limits["harbour"]}
    rows = []
    for point in limits["sea"]:
        cells = [point["name"].capitalize(), figure(point["x_m"])]
        for kind, key in (("shear", "shear_kN"), ("bending", "bending_kNm")):
            shares = (p.get(f"{kind}_percent") for p in (point, in_harbour.get(point["x_m"], {})))
            cells += [figure(point[key], 0), *(figure(share, 0, "%") for share in shares)]
        rows.append(tuple(cells))
    for column, (kind, key) in ((2, ("shear", "shear_kN")), (5, ("bending", "bending_kNm"))):
        for offset, (service, where) in enumerate(
            (("sea", "at sea"), ("harbour", "in harbour")), 1
        ):
            peak = peaks[service][kind]
            cells = [f"Worst {kind} {where}", figure(peak["x_m"]), *[""] * 6]
            cells[column], cells[column + offset] = (
                figure(peak[key], 0),
                figure(peak["percent"], 0, "%"),
            )
            rows.append(tuple(cells))
    return rows


def stage_rows(part_way: Json) -> list[Row]:
    words = {True: "met", False: "FAILS: ", None: "not all judged "}
    return [
        (
            f"{stage['percent']} %",
            *(
                figure(stage.get(key), n)
                for key, n in (("gm_m", 3), ("heel_deg", 1), ("trim_m", 2))
            ),
            figure(stage.get("strength_percent"), 0, "%"),
            words[stage["passed"]] + ", ".join(stage["fails"]),
        )
        for stage in part_way["stages"]
    ]


def flooded_rows(flooded: Json) -> list[tuple[str, str]]:
    rows = [(f"Open: {name}", f"permeability {p:g}") for name, p in flooded["compartments"].items()]
    rows += [
        (f"Runs out of {id}", figure(mass, 1, "t")) for id, mass in flooded["run_out_t"].items()
    ]
    results = ("Draft forward", "draft_fwd_m", "m"), ("Draft aft", "draft_aft_m", "m")
    results += ("List to starboard", "list_deg", "°"), ("GM", "gm_m", "m")
    return rows + [(label, figure(flooded.get(key), 2, unit)) for label, key, unit in results]


def print_condition(summary: Json) -> None:
    note = "* The greatest, whatever the level." * any("*" in r[-1] for r in item_rows(summary))
    title = f"{summary['ship']}: {summary['name']}"
    section(title, table(ITEM_HEADINGS, item_rows(summary), "ll"), *filter(None, [note]))
    section("Floating position and stability", table(("", ""), floating_rows(summary), "lr"))
    print_levers(summary)
    if summary["strength"]:
        points = table(POINT_HEADINGS, point_rows(summary["strength"]))
        section("Still-water strength; hogging is positive", points, TOLERANCE_NOTE)
    section("Criteria", criteria_table(summary))
    if summary["part_way"]:
        section("Part-way", table(STAGE_HEADINGS, stage_rows(summary["part_way"]), "rrrrrl"))
    if flooded := summary["flooded"]:
        criteria = [criteria_table(flooded)] if flooded["afloat"] else []
        section("Flooded: the final stage", table(("", ""), flooded_rows(flooded), "lr"), *criteria)
    if room := summary.get("how_many_more"):
        loads = [table(ROOM_HEADINGS, room_rows(room), "lrl")] if room["loads"] else []
        section(ROOM_TITLE, *loads, *room_notes(room, summary["verdict"]))
    print_verdict(summary["verdict"])


def print_sounding(title: str, summary: Json) -> None:
    rows = [(label, figure(summary[key], places, unit)) for label, key, places, unit in _SOUNDING]
    doubts = (f"Doubtful: {reason}." for reason in summary["reasons"])
    section(title[0].upper() + title[1:], table(("", ""), rows, "lr"), *doubts)
