"""An inclining test in the terminal, as a plot, and on paper."""

from collections.abc import Sequence
from math import radians, tan
from pathlib import Path
from typing import Any

from ...config.settings import one_line
from ...ship.quality import Json, figure
from ..console import out, section, table
from ..paper import Paper
from ..plotting import ACCENT, INK, MUTED, TROUBLE, new_figure, save
from ..signed_verdict import signed_verdict
from ..verdict_text import print_verdict

_METHODS = {"line": "Straight line, from KM", "kn": "Fitted against KN"}
_METHOD_HEADINGS = ("Method", "GM, m", "KG, m", "Scatter, m", "")
_READING_HEADINGS = ("Reading", "Moment, t·m", "Heel, °", "tan heel", "Left over, °", "")
_WEIGHT_HEADINGS = ("", "Mass, t", "LCG, m", "TCG, m", "VCG, m")
_SIGNS = "Moments, heels and TCG are positive to starboard. Drafts are at the perpendiculars."
_LEAST_SCALE = 0.05  # degrees, so that a good test's residuals look as small as they are


def _within(value: float, uncertainty: float | None) -> str:
    return figure(value, 3) + ("" if uncertainty is None else f" ± {uncertainty:.3f}") + " m"


def _figures(summary: Json) -> list[tuple[str, str]]:
    rows = [
        ("Draft forward", "draft_fwd_m", 3, "m"),
        ("Draft aft", "draft_aft_m", 3, "m"),
        ("List to starboard", "list_deg", 2, "°"),
        ("Water density", "density_t_m3", 4, "t/m³"),
        ("Displacement", "displacement_t", 1, "t"),
        ("KM", "km_m", 3, "m"),
        ("GM as inclined, fluid", "gm_m", 3, "m"),
        ("Free-surface moment", "free_surface_moment_tm", 1, "t·m"),
    ]
    figures = [(label, figure(summary[key], places, unit)) for label, key, places, unit in rows]
    figures.append(("KG as inclined, solid", _within(summary["kg_m"], summary["kg_uncertainty_m"])))
    if light := summary["lightship"]:
        figures += [
            ("Lightship mass", figure(light["mass_t"], 1, "t")),
            ("Lightship LCG", figure(light["lcg_m"], 3, "m")),
            ("Lightship TCG", figure(light["tcg_m"], 3, "m")),
            ("Lightship KG", _within(light["vcg_m"], summary["lightship_uncertainty_m"])),
        ]
    return figures


def _method_rows(summary: Json) -> list[Sequence[str]]:
    return [
        (
            label,
            *(figure(found[key], 3) for key in ("gm_m", "kg_m")),
            "± " * (found["uncertainty_m"] is not None) + figure(found["uncertainty_m"], 3),
            "used" * (name == summary["method"]),
        )
        for name, label in _METHODS.items()
        if (found := summary[f"by_{name}"])
    ]


def _reading_rows(summary: Json) -> list[Sequence[str]]:
    return [
        (
            str(each["number"]),
            figure(each["moment_tm"], 2),
            figure(each["heel_deg"], 3),
            figure(tan(radians(each["heel_deg"])), 5),
            figure(each["residual_deg"], 3),
            "stands out" * each["stands_out"],
        )
        for each in summary["readings"]
    ]


def _weight_rows(summary: Json) -> list[Sequence[str]]:
    def row(name: str, weight: Json, sign: int = 1) -> Sequence[str]:
        centre = (figure(weight[key], 3) for key in ("lcg_m", "tcg_m", "vcg_m"))
        return name, figure(sign * weight["mass_t"], 2), *centre

    inclined = summary | {"mass_t": summary["displacement_t"], "vcg_m": summary["kg_m"]}
    changes = (
        row(f"{'Add' if each['mass_t'] < 0 else 'Take off'}: {each['name']}", each, -1)
        for each in summary["aboard"]
    )
    return [row("As inclined", inclined), *changes, row("Lightship", summary["lightship"])]


def print_incline(summary: Json) -> None:
    section(f"{one_line(summary['ship'])}: inclining test", table(("", ""), _figures(summary)))
    section("Readings", table(_READING_HEADINGS, _reading_rows(summary), "rrrrrl"))
    section("Methods", table(_METHOD_HEADINGS, _method_rows(summary), "lrrrl"))
    if summary["lightship"]:
        section("To the lightship", table(_WEIGHT_HEADINGS, _weight_rows(summary)))
        out.print("For the ship file", style="bold")
        out.print(summary["toml"])
    print_verdict(summary["verdict"])


def _draw(plots: Sequence[Any], summary: Json) -> None:
    (main, below), readings = plots, summary["readings"]
    fit = sorted((each["moment_tm"], each["heel_deg"] - each["residual_deg"]) for each in readings)
    main.plot(*zip(*fit, strict=True), color=ACCENT, label=_METHODS[summary["method"]])
    moments, left = ([each[key] for each in readings] for key in ("moment_tm", "residual_deg"))
    below.axhline(0, color=ACCENT)
    below.plot(moments, left, color=MUTED, linewidth=0.6)  # in their order, to show a drift
    numbers: dict[float, list[Json]] = {}
    for each in readings:
        style = {"color": TROUBLE if each["stands_out"] else INK, "markersize": 5}
        mark = "X" if each["stands_out"] else "o"
        main.plot(each["moment_tm"], each["heel_deg"], mark, **style)
        below.plot(each["moment_tm"], each["residual_deg"], mark, **style)
        numbers.setdefault(each["moment_tm"], []).append(each)
    for moment, same in numbers.items():
        words = ", ".join(str(each["number"]) for each in same)
        place = moment, max(each["heel_deg"] for each in same)
        main.annotate(words, place, (-3, 5), textcoords="offset points", ha="right", size=8)
    most = max(1.2 * max(map(abs, left)), _LEAST_SCALE)
    main.margins(0.07, 0.12)
    main.set(ylabel="Heel to starboard, °")
    main.legend(loc="upper left")
    below.set(xlabel="Moment to starboard, t·m", ylabel="Left over, °", ylim=(-most, most))
    below.set_xlim(main.get_xlim())


def plot_incline(summary: Json, path: Path) -> None:
    drawing = new_figure(8, 6.5)
    plots = drawing.subplots(2, height_ratios=(3, 1))
    _draw(plots, summary)
    kg = _within(summary["kg_m"], summary["kg_uncertainty_m"])
    doubt = "; DOUBTFUL" * bool(summary["verdict"]["doubted"])
    plots[0].set_title(f"{summary['ship']} as inclined: GM {summary['gm_m']:.3f} m, KG {kg}{doubt}")
    save(drawing, path)


def write_report(summary: Json, source: str, path: Path) -> None:
    verdict, who = signed_verdict(summary["verdict"]), ("In charge of the test", "Surveyor")
    governs = f"Readings from {one_line(source)}. {_SIGNS}"
    paper = Paper(f"{summary['ship']}: inclining test", verdict, who, governs)
    paper.gap()
    paper.figures(_figures(summary))
    paper.gap()
    paper.table(_METHOD_HEADINGS, _method_rows(summary), (0.08, 0.5, 0.62, 0.78, 0.92))
    height = min(max(paper.room - 0.2, 0.12), 0.3)
    _draw([paper.plot(height), paper.plot(0.08)], summary)
    paper.heading("Readings", room=0.2)
    paper.table(_READING_HEADINGS, _reading_rows(summary), (0.08, 0.32, 0.46, 0.6, 0.77, 0.92))
    if summary["lightship"]:
        paper.heading("To the lightship")
        paper.table(_WEIGHT_HEADINGS, _weight_rows(summary), (0.08, 0.56, 0.68, 0.8, 0.92))
    paper.note(
        "KG = KM − GM − free-surface moment ÷ displacement. Its uncertainty has the scatter at "
        "95 %, 0.5 % in the moments and 1 cm in the drafts. It has nothing for errors in the "
        "tables or in the weights that are taken off."
    )
    paper.save_pdf(path)
