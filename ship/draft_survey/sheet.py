"""The lines of a survey's form, which the terminal, the PDF and the page all show."""

from collections.abc import Callable, Iterator, Sequence

from ...config.draft_survey import KINDS, STATIONS
from ..quality import Json, figure

Row = list[str]  # a label, and a cell for each survey
TOTALS = ("Mean of means, m", "Displacement, t", "Net displacement, t")
_CORRECTED = {"fwd": "Forward perpendicular", "mid": "Amidships", "aft": "Aft perpendicular"}
_SMALL_T = 1000.0  # below which tonnes have two decimals


def surveys_in(summary: Json) -> list[Json]:
    return [summary["first"], summary] if summary["first"] else [summary]


def outcome(summary: Json) -> tuple[str, float]:
    """The figure that is signed for."""
    if (cargo := summary["cargo_t"]) is None:
        return "Displacement", summary["displacement_t"]
    return f"Cargo {'discharged' if cargo < 0 else 'loaded'}", abs(cargo)


def places_of(summary: Json) -> int:
    return 2 if summary["displacement_t"] < _SMALL_T else 1


def _signed(value: float | None, places: int) -> str:
    if value is None:
        return "left out"
    return "+" * (round(value, places) > 0) + figure(value, places)


def _either(value: float | None, places: int, plus: str, minus: str) -> str:
    way = "" if not value or not round(value, places) else plus if value > 0 else minus
    return f"{figure(value and abs(value), places)} {way}".strip()


def draft_rows(summary: Json) -> list[Row]:
    surveys = surveys_in(summary)

    def row(label: str, cell: Callable[[Json], str]) -> Row:
        return [label, *map(cell, surveys)]

    def of_station(key: str) -> Iterator[Row]:
        name = STATIONS[key].capitalize()
        yield row(
            f"{name} marks, P / S, m",
            lambda s: f"{s[key]['port_m']:.3f} / {s[key]['starboard_m']:.3f}",
        )
        yield row(
            "Mean, and correction, m",
            lambda s: f"{s[key]['mean_m']:.3f} {_signed(s[key]['correction_m'], 3).rjust(6, '+')}",
        )
        yield row(f"{_CORRECTED[key]}, m", lambda s: figure(s[key]["corrected_m"], 3))

    named = [("Time, UTC", "time"), ("Place", "place")]
    return [
        *([label, *(s[key] or "–" for s in surveys)] for label, key in named),
        *(line for key in STATIONS for line in of_station(key)),
        row("Trim, m", lambda s: _either(s["trim_m"], 3, "by the stern", "by the head")),
        row("List, °", lambda s: _either(s["list_deg"], 2, "to starboard", "to port")),
        row("Hog or sag, m", lambda s: _either(s["sag_m"], 3, "sag", "hog")),
        row(TOTALS[0], lambda s: figure(s["mean_of_means_m"], 4)),
        row("Keel, m", lambda s: _signed(-s["keel_m"], 3)),
        row("Moulded mean draft, m", lambda s: figure(s["table_draft_m"], 4)),
        row(
            "Load line in sea water, m",
            lambda s: _either(s["over_load_line_m"], 3, "OVER", "spare"),
        ),
    ]


def weight_rows(summary: Json) -> list[Row]:
    surveys, tonnes = surveys_in(summary), places_of(summary)

    def row(label: str, key: str, places: int = tonnes, cell: Callable = figure) -> Row:
        return [label, *(cell(survey[key], places) for survey in surveys)]

    trimmed = any(survey["table_trim_m"] for survey in surveys)
    corrected = any(survey["table_trim_m"] != survey["trim_m"] for survey in surveys)
    rows = [row("Table entered at a trim of, m", "table_trim_m", 3)] * trimmed
    rows.append(
        row(f"From the table, at {summary['table_density_t_m3']:g} t/m³, t", "table_displacement_t")
    )
    rows.append(row("TPC, t/cm", "tpc_t_cm", 2))
    rows += corrected * [
        row("LCF from the aft perpendicular, m", "lcf_m", 3),
        row("Change of MCT in 1 m, t·m/cm", "mct_change_tm_cm", 2),
        row("First trim correction, t", "first_trim_correction_t", cell=_signed),
        row("Second trim correction, t", "second_trim_correction_t", cell=_signed),
    ]
    rows += [
        row("List correction, t", "list_correction_t", cell=_signed),
        row("Water density, t/m³", "density_t_m3", 4),
        row("Density correction, t", "density_correction_t", cell=_signed),
        row(TOTALS[1], "displacement_t"),
        *(
            [
                f"{kind.capitalize()}, t",
                *(_signed(-s["deducted_by_kind_t"][kind], tonnes) for s in surveys),
            ]
            for kind in KINDS
        ),
        row(TOTALS[2], "net_displacement_t"),
    ]
    if summary["lightship_t"]:
        rows.append(row("Lightship, t", "lightship_t"))
        if any(survey["constant_t"] is None for survey in surveys):
            rows.append(row("Cargo and constant, t", "cargo_and_constant_t"))
        if any(survey["constant_t"] is not None for survey in surveys):
            rows.append(row("Constant, t", "constant_t"))
    return rows


def deduction_rows(summary: Json) -> list[Row]:
    """Each has its name, and then its tonnes and its source in each survey."""
    surveys = surveys_in(summary)
    found: dict[tuple[str, str], list[list[Json]]] = {}
    for at, survey in enumerate(surveys):
        for each in survey["deductions"]:
            found.setdefault((each["kind"], each["name"]), [[] for _ in surveys])[at].append(each)

    def cell(some: Sequence[Json]) -> str:
        mass = figure(sum(each["mass_t"] for each in some), places_of(summary))
        return f"{mass} ({some[0]['source']})" if some else "–"

    return [
        [_titled(name, kind), *map(cell, found[kind, name])]
        for kind, name in sorted(found, key=lambda key: KINDS.index(key[0]))
    ]


def _titled(name: str, kind: str) -> str:
    return name[:1].upper() + name[1:] + f", {kind}" * (kind not in name.casefold())
