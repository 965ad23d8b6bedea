"""A learnt curve and its error, printed and drawn."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..physics.constants import KNOT
from ..readers.running.records import DAY
from ..ship.power.expected import curve_of
from ..ship.power.learning import Learning
from ..ship.quality import Json, figure
from .console import out, section, table
from .plotting import ACCENT, INK, MUTED, new_figure, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLES = ((INK, "o"), (ACCENT, "^"))
_UNITS = {"power": ("Power, kW", 1000.0), "fuel": ("Fuel, t a day", 1.0)}


def print_learning(name: str, summary: Json) -> None:
    counts = [("Used", summary["rows_used"])]
    counts += [(f"Left out: {reason}", count) for reason, count in summary["left_out"].items()]
    section(f"{name}: records", table(("", ""), [(what, f"{n:,}") for what, n in counts]))
    for file in dict.fromkeys(column["file"] for column in summary["columns"]):
        uses = [
            (c["heading"], c["taken_as"] or "not used")
            for c in summary["columns"]
            if c["file"] == file
        ]
        section(Path(file).name, table(("Column", "Taken as"), uses, "ll"))
    notes = [f"Note: {note}." for note in (*summary["held"], *summary["notes"])]
    doubts = [f"Doubtful: {r}." for r in summary["reasons"] if r not in summary["lacking"]]
    if not summary["found"]:
        lacking = (f"{lack[0].upper()}{lack[1:]}." for lack in summary["lacking"])
        section("No curve", *lacking, *doubts, *notes)
        return
    below, above = summary["interval_percent"]
    rows = [
        ("This curve, for one record", figure(summary["error_percent"], 1, "%")),
        ("This curve, for a day", figure(summary["day_error_percent"], 1, "%")),
        ("The formulas, for one record", figure(summary["formula_error_percent"], 1, "%")),
    ]
    basis = summary["formula_basis"]
    section(
        f"Mean error of {summary['predicts']} on the last {summary['rows_tested']:,} records, "
        "when learnt from the earlier ones",
        table(("", ""), rows),
        f"Expect 9 records in 10 within {below:+.0f} to {above:+.0f} % of the curve. An interval "
        f"from the earlier records alone held {summary['coverage_percent']:.0f} % of the later.",
        *doubts,
        f"Note: {'the formulas are ' * (summary['formula_error_percent'] is not None)}"
        f"{basis if summary['formula_error_percent'] is None else f'worked out {basis}'}.",
        *notes,
    )
    out.print(
        "Add this to the end of the ship file. It is learnt from all the records.", style="bold"
    )
    print(summary["toml"], end="")


def draw_learning(name: str, quantity: str, found: Learning, path: Path) -> None:
    drawing = new_figure(8, 8 if found.trial else 5)
    plots = drawing.subplots(2 if found.trial else 1, squeeze=False)[:, 0]
    label, unit = _UNITS[quantity]
    records, dots = found.records, _dots(len(found.records))
    for (which, words), (colour, marker) in zip(_by_draft(records.draft), _STYLES, strict=False):
        part = records[which]
        knots, style = part.speed / KNOT, dots | {"color": colour, "marker": marker}
        plots[0].scatter(knots, getattr(part, quantity) / unit, **style, label=words)
        if learnt := found.curve:
            draft, knots = np.median(part.draft), np.linspace(knots.min(), knots.max())
            values = curve_of(learnt).all_round(knots * KNOT, draft, learnt.usual_wind_kn * KNOT)
            words = f"At {draft:.1f} m, in usual weather"
            plots[0].plot(knots, values / unit, color=colour, label=words)
    title = f"{name}: {'the learnt curve' if found.curve else 'no curve'}"
    plots[0].set(title=title, xlabel="Knots through the water", ylabel=label, ylim=(0, None))
    if len(records):
        plots[0].legend()
    if found.trial:
        _draw_errors(plots[1], quantity, found)
    save(drawing, path)


def _by_draft(drafts: np.ndarray) -> list[tuple[np.ndarray, str]]:
    """The deep records and the light, if they differ, each with its label."""
    if not len(drafts):
        return []
    light, deep = np.percentile(drafts, (5, 95))
    is_deep = drafts >= ((light + deep) / 2 if deep > 1.1 * light else 0)
    groups = []
    for which in (is_deep, ~is_deep):
        if which.any():
            ends = dict.fromkeys(f"{end:.1f}" for end in (drafts[which].min(), drafts[which].max()))
            groups.append((which, f"Records at {' to '.join(ends)} m"))
    return groups


def _draw_errors(plot: "Axes", quantity: str, found: Learning) -> None:
    assert found.trial
    later = found.records[found.trial.split :]
    off = 100 * (getattr(later, quantity) / found.trial.predicted - 1)
    if found.curve:
        below, above = found.curve.interval_percent
        plot.axhspan(below, above, color=ACCENT, alpha=0.12, lw=0, label="The 90 % interval")
        plot.legend()
    plot.axhline(0, color=INK, lw=0.8)
    plot.scatter((later.time - found.records.time[0]) / DAY, off, **_dots(len(later)))
    plot.set(
        title="The later records, against a curve from the earlier ones",
        xlabel="Days from the first record",
        ylabel="Above the curve, %",
    )


def _dots(count: int) -> dict:
    many = count > 500
    return {"s": 5 if many else 14, "color": MUTED, "alpha": 0.4 if many else 0.9, "linewidths": 0}
