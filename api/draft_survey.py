"""A draft survey, and the cargo between two."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

from ..config.draft_survey import MOST_TYPED, TIME_FORM, Survey
from ..config.errors import InputError
from ..config.settings import validated
from ..readers.kept_survey import read_kept
from ..ship.draft_survey.deductions import typed, with_condition
from ..ship.results.draft_survey import DraftSurveyResult, draft_survey_result
from .arguments import Flag, Text, Time, each, path, refused, seconds_of, text, within
from .condition import Items, manifest_of
from .question import OpenShip, question


def _sides(name: str, value: Any) -> list[float]:
    drafts = each(within(0, 5000))(name, value)
    if len(drafts) != 2:
        remedy = "Give port and then starboard, in metres with a decimal point."
        raise InputError(f"`{name}`", f"it needs two drafts, and has {len(drafts)}", remedy)
    return drafts


def _name(name: str, value: Any) -> str:
    if not 0 < len(words := text(name, value).strip()) <= 80:
        raise refused(name, value, "Give a name of 1 to 80 characters.")
    return words


def _masses(name: str, value: Any) -> dict[str, float]:
    if not isinstance(value, Mapping) or len(value) > MOST_TYPED:
        raise refused(name, value, 'Give names and tonnes, as in {"ballast": 1200}.')
    masses = {_name(name, key): within(0, 1e6)(name, mass) for key, mass in value.items()}
    if len({key.casefold() for key in masses}) < len(value):
        raise InputError(f"`{name}`", "a name is given twice", "Give each its own.")
    return masses


def _earlier(name: str, value: Any) -> Path | Mapping[str, Any]:
    if isinstance(value, DraftSurveyResult):
        return value.to_dict()
    return value if isinstance(value, Mapping) else Path(path(name, value))


Sides = Annotated[Sequence[float], _sides]


@question
def draft_survey(
    self: OpenShip,
    *,
    fwd_m: Sides,
    mid_m: Sides,
    aft_m: Sides,
    density_t_m3: Annotated[float, within(0.95, 1.1)],
    deduct_t: Annotated[Mapping[str, float] | None, _masses] = None,
    items: Items = None,
    sheet: Text = None,
    empty: Flag = False,
    laden: Flag = False,
    lightship_t: Annotated[float | None, within(0.1, 1e6)] = None,
    first: Annotated[DraftSurveyResult | Mapping[str, Any] | str | Path | None, _earlier] = None,
    time: Time = None,
    place: Annotated[str | None, _name] = None,
) -> DraftSurveyResult:
    """Weigh the ship by its six draft marks, each pair as port and starboard.

    `deduct_t` has tonnes by name, and the tanks of `items` are deducted too. `empty` or `laden`
    says whether cargo is aboard. With `first`, an earlier result or its file, it gives the cargo.
    """
    if empty and laden:
        raise InputError("`empty`, `laden`", "they cannot both hold", "Give one.")
    if sheet and items is None:
        raise InputError("`sheet`", "it is for a workbook, and none is given", "Leave it out.")
    if items == "":
        raise refused("items", items, "Give a file of items, or a saved name.")
    # Deductions are held against the tanks, and so are those of the first survey.
    needs_tanks = items is not None or deduct_t or first is not None
    ship = self._files.ship if needs_tanks else self._files.ship_for_form
    if not ship.has_own_tables and ship.tables is None:
        remedy = "Add a [hull], or hydrostatics in [booklet], to the ship file."
        raise InputError(ship.origin, "a draft survey needs the ship's hydrostatics", remedy)
    given = {"fwd_m": fwd_m, "mid_m": mid_m, "aft_m": aft_m, "density_t_m3": density_t_m3}
    given |= {"deductions": typed(deduct_t or {}), "place": place}
    given |= {"empty": empty if empty or laden else None}
    if time is not None:
        given["time"] = f"{datetime.fromtimestamp(seconds_of(time, '`time`'), UTC):{TIME_FORM}}"
    survey = validated(Survey, given, "the survey")
    if items is not None:
        survey = with_condition(ship, survey, manifest_of(ship, items, "items", sheet))
    own = ship.file.lightship
    if lightship_t and own and lightship_t != own.mass_t:
        note = f"the given lightship is used, in place of the ship file's {own.mass_t:,.1f} t"
        survey = survey.model_copy(update={"notes": [*survey.notes, note]})
    earlier = None
    if isinstance(first, Path | Mapping):
        earlier = read_kept(first, first if isinstance(first, Path) else "`first`", ship.file.ship)
    return draft_survey_result(ship, survey, earlier, lightship_t)
