"""Motions in regular waves, as a table and as a plot."""

from pathlib import Path

from ..ship.quality import Json, figure
from .console import section, table
from .plotting import ACCENT, MUTED, new_figure, save

_COLUMNS = {
    "period_s": ("Period, s", 2),
    "wavelength_m": ("Length, m", 1),
    "encounter_period_s": ("Met every, s", 2),
    "heave": ("Heave", 3),
    "pitch": ("Pitch", 3),
    "roll": ("Roll", 3),
    "roll_without_tank": ("Without the tank", 3),
}
_PER = "Heave is over the wave's amplitude. Pitch and roll are over its slope."


def print_motions(title: str, summary: Json) -> None:
    shown = {key: column for key, column in _COLUMNS.items() if key in summary}
    columns = ([figure(v, places) for v in summary[key]] for key, (_, places) in shown.items())
    headings = [heading for heading, _ in shown.values()]
    section(title, _basis(summary), table(headings, zip(*columns, strict=True), ""), _PER)
    remarks = [f"Note: {note}." for note in summary["notes"]]
    section("Remarks", *remarks, *(f"Doubtful: {doubt}." for doubt in summary["reasons"]))


def plot_motions(title: str, summary: Json, path: Path) -> None:
    drawing = new_figure(9, 8)
    plots = drawing.subplots(3, sharex=True)
    labels = {"heave": "Heave / amplitude", "pitch": "Pitch / slope", "roll": "Roll / slope"}
    for plot, (key, label) in zip(plots, labels.items(), strict=True):
        plot.set_ylabel(label)
        if None in summary[key]:
            plot.text(0.5, 0.5, "Not worked out", ha="center", transform=plot.transAxes)
            continue
        lines = {key: (ACCENT, "With the tank"), f"{key}_without_tank": (MUTED, "Without it")}
        for name, (colour, words) in lines.items():
            if name in summary:
                points = sorted(zip(summary["period_s"], summary[name], strict=True))
                plot.plot(*zip(*points, strict=True), ".-", color=colour, label=words)
        plot.set_ylim(0, max(plot.get_ylim()[1], 1.05))
    if "roll_without_tank" in summary:
        plots[2].legend()
    plots[2].set_xlabel("Wave period, s. Roll's amplitude is not validated against measurement.")
    doubt = " DOUBTFUL." * bool(summary["reasons"])
    plots[0].set_title(f"{title}\n{_basis(summary)}{doubt}")
    save(drawing, path)


def _basis(summary: Json) -> str:
    words = f"From its {summary['shape']}, at a draft of {summary['draft_m']:.2f} m"
    if summary["gm_m"] is not None:
        words += f"; GM {summary['gm_m']:.2f} m, roll period {summary['roll_period_s']:.1f} s"
    return f"{words}."
