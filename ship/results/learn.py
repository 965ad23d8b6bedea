"""A learnt curve, with its error on later records; or what the records lack for one."""

import json
from collections import Counter
from dataclasses import dataclass, replace

from ...config.learnt import LearntCurve
from ...readers.running.records import Reading
from ..power.comparison import Comparison, against_formulas, size_faults
from ..power.learning import Learning, Quantity, days_of
from ..quality import Json, Quality, known, shown
from ..ship import Ship
from .record import Answer, Qualified, Record, workings


@dataclass(frozen=True, kw_only=True)
class ColumnUse(Record):
    """`taken_as` is None for a column that is not used."""

    file: str
    heading: str
    taken_as: str | None


@dataclass(frozen=True, kw_only=True)
class LearnResult(Qualified, Answer):
    """The errors are those on the last `rows_tested` records, of a curve from the earlier ones.

    The curve in `toml` is from all of them. With no curve, `lacking` says why.
    """

    predicts: Quantity
    found: bool
    lacking: list[str]
    error_percent: float | None
    day_error_percent: float | None
    formula_error_percent: float | None
    formula_basis: str | None
    interval_percent: list[float] | None
    coverage_percent: float | None
    rows: int
    rows_used: int
    rows_tested: int
    days: int
    left_out: dict[str, int]
    columns: list[ColumnUse]
    held: list[str]
    notes: list[str]
    curve: Json | None
    toml: str | None
    _learning: Learning = workings()


def learn_result(
    ship: Ship, readings: list[Reading], quantity: Quantity, found: Learning, left_out: Counter[str]
) -> LearnResult:
    trial, formulas = found.trial, Comparison()
    doubts = [doubt for each in readings for doubt in each.doubts] + found.doubts
    if len({each.vessel for each in readings} - {None}) > 1:
        doubts.append("the files name different ships")
    if trial:
        formulas = against_formulas(ship, found.records[trial.split :], quantity)
        lacking, unlikely = size_faults(ship, found.records, quantity, formulas)
        doubts += unlikely
        if lacking:
            found = replace(found, curve=None, lacking=lacking + found.lacking)
    doubts = list(dict.fromkeys(doubts))
    curve = found.curve and found.curve.model_copy(update={"doubts": doubts})
    notes = [note for each in readings for note in each.notes] + found.notes
    if curve and ship.file.resistance.learnt:
        notes.append("the ship file has a curve already; put this one in its place")
    head = known(doubts)
    if not curve:
        head = {"quality": Quality.MISSING, "reasons": found.lacking + head["reasons"]}
    return LearnResult(
        **head,
        predicts=quantity,
        found=bool(curve),
        lacking=found.lacking,
        error_percent=shown(trial and trial.error, 1, 0.01),
        day_error_percent=shown(trial and trial.day_error, 1, 0.01),
        formula_error_percent=shown(formulas.error, 1, 0.01),
        formula_basis=formulas.basis,
        interval_percent=curve and curve.interval_percent,
        coverage_percent=shown(trial and trial.coverage, 0, 0.01),
        rows=len(found.records) + left_out.total(),
        rows_used=len(found.records),
        rows_tested=len(trial.predicted) if trial else 0,
        days=days_of(found.records),
        left_out=dict(left_out.most_common()),
        columns=[
            ColumnUse(file=each.origin, heading=heading, taken_as=use)
            for each in readings
            for heading, use in each.columns.items()
        ],
        held=found.held,
        notes=list(dict.fromkeys(notes)),
        curve=curve and curve.model_dump(exclude_none=True),
        toml=curve and _toml(curve),
        _learning=found,
    )


def _toml(curve: LearntCurve) -> str:
    """It starts with a new line, since the ship file may not end with one."""
    keys = {"draft_exponent": curve.draft_exponent} | curve.model_dump(exclude_defaults=True)
    keys.pop("doubts", None)
    lines = [
        f"{key} = {json.dumps(keys[key])}\n" for key in LearntCurve.model_fields if key in keys
    ]
    if curve.doubts:
        each = (f"  {json.dumps(doubt, ensure_ascii=False)},\n" for doubt in curve.doubts)
        lines += ["doubts = [\n", *each, "]\n"]
    return f"\n[resistance.learnt]\n{''.join(lines)}"
