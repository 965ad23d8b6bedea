"""A learnt curve, with its error on later records; or what the records lack for one."""

import json
from collections import Counter
from dataclasses import dataclass

from ...config.learnt import LearntCurve
from ...readers.running.records import Reading
from ..power.comparison import formula_error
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
    curve, trial = found.curve, found.trial
    formula = basis = None
    if trial:
        formula, basis = formula_error(ship, found.records[trial.split :], quantity)
    doubts = [doubt for each in readings for doubt in each.doubts] + found.doubts
    if formula is not None and formula > 0.6:
        doubts.append("the records are far from the formulas; check the units and the particulars")
    notes = [note for each in readings for note in each.notes] + found.notes
    if curve and ship.file.resistance.learnt:
        notes.append("the ship file has a curve already; put this one in its place")
    head = known(list(dict.fromkeys(doubts)))
    if not curve:
        head = {"quality": Quality.MISSING, "reasons": found.lacking + head["reasons"]}
    return LearnResult(
        **head,
        predicts=quantity,
        found=bool(curve),
        lacking=found.lacking,
        error_percent=shown(trial and trial.error, 1, 0.01),
        day_error_percent=shown(trial and trial.day_error, 1, 0.01),
        formula_error_percent=shown(formula, 1, 0.01),
        formula_basis=basis,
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
    lines = (
        f"{key} = {json.dumps(keys[key])}\n" for key in LearntCurve.model_fields if key in keys
    )
    return f"\n[resistance.learnt]\n{''.join(lines)}"
