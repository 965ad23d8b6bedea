"""A draft survey's every step, and the cargo between two of them."""

from dataclasses import dataclass

from ...config.draft_survey import KINDS, KeptSurvey, Survey
from ...config.errors import InputError
from ...physics.constants import DEGREE
from ...physics.draft_survey import Stations
from ..draft_survey.capacity import beyond_capacity
from ..draft_survey.constant import Remainder, lightship_of, remainder
from ..draft_survey.doubts import doubts_of, doubts_of_pair, notes_of
from ..draft_survey.weighing import Weighing, weighed
from ..quality import Json, known, shown
from ..ship import Ship
from ..verdict import Judgement, Outcome, Rule, verdict_of
from .record import Qualified, Record

_SOUND = "Nothing in the survey is doubted."
_READ_TO = 0.01  # m
_SAME_T = 0.05


@dataclass(frozen=True, kw_only=True)
class StationDraft(Record):
    """One pair of marks. `corrected_m` is at its perpendicular, or amidships."""

    port_m: float
    starboard_m: float
    mean_m: float
    correction_m: float
    corrected_m: float


@dataclass(frozen=True, kw_only=True)
class Deducted(Record):
    name: str
    kind: str
    mass_t: float
    source: str


@dataclass(frozen=True, kw_only=True)
class SurveyWorking(Record):
    """One survey, in the order of its sums. `entered` is what a later survey works it out from."""

    time: str | None
    place: str | None
    fwd: StationDraft
    mid: StationDraft
    aft: StationDraft
    trim_m: float
    list_deg: float
    sag_m: float
    mean_of_means_m: float
    keel_m: float
    table_draft_m: float
    table_trim_m: float
    table_density_t_m3: float
    table_displacement_t: float
    tpc_t_cm: float
    lcf_m: float | None
    mct_change_tm_cm: float | None
    first_trim_correction_t: float | None
    second_trim_correction_t: float | None
    list_correction_t: float
    density_t_m3: float
    density_correction_t: float
    displacement_t: float
    deductions: list[Deducted]
    deducted_by_kind_t: dict[str, float]
    deducted_t: float
    net_displacement_t: float
    lightship_t: float | None
    cargo_and_constant_t: float | None
    constant_t: float | None
    over_load_line_m: float | None
    overloaded: bool | None
    entered: Json


@dataclass(frozen=True, kw_only=True)
class DraftSurveyResult(SurveyWorking, Qualified, Judgement):
    """A survey. After a `first` one, `cargo_t` is what was loaded, or if negative discharged."""

    ship: str
    lpp_m: float
    breadth_m: float
    first: SurveyWorking | None
    cargo_t: float | None


def draft_survey_result(
    ship: Ship, survey: Survey, first: KeptSurvey | None = None, lightship: float | None = None
) -> DraftSurveyResult:
    """Both are worked out with the tables as they are now. Raises InputError."""
    lightship = lightship or lightship_of(ship) or (first.lightship_t if first else None)
    own = weighed(ship, survey)
    both = {"first": _again(ship, first), "second": own} if first else {"": own}
    lightest = min(found.net_t for found in both.values())
    workings, outcomes, doubts, notes = [], [], {}, {}
    for which, found in both.items():
        left = remainder(found, lightship, found.net_t > lightest)
        workings.append(_working(ship, found, lightship, left))
        outcomes += _load_line(ship, workings[-1], which)
        too_much = beyond_capacity(ship, found.survey, lightship)
        doubts[which] = [*doubts_of(ship, found), *too_much, *left.doubts]
        notes[which] = [*notes_of(ship, found), *left.notes, *_load_line_notes(ship)]
    cargo, between = None, []
    if first:
        cargo = _tonnes(workings[1].net_displacement_t - workings[0].net_displacement_t)
        doubts["first"] += changed_since(first, workings[0])
        between = [
            *doubts_of_pair(first.entered, survey),
            *_wrong_way(first.entered, survey, cargo),
        ]
    verdict = verdict_of(outcomes, [*_told_apart(doubts), *between], _told_apart(notes), _SOUND)
    return DraftSurveyResult(
        **vars(workings[-1]),
        **known(verdict.doubted),
        verdict=verdict,
        ship=ship.file.ship.name,
        lpp_m=ship.length,
        breadth_m=ship.breadth,
        first=workings[0] if first else None,
        cargo_t=cargo,
    )


def kept(result: DraftSurveyResult) -> KeptSurvey:
    return KeptSurvey.model_validate({key: getattr(result, key) for key in KeptSurvey.model_fields})


def changed_since(then: KeptSurvey, now: SurveyWorking) -> list[str]:
    for what, was, found in (
        ("displacement", then.displacement_t, now.displacement_t),
        ("net displacement", then.net_displacement_t, now.net_displacement_t),
    ):
        if abs(was - found) > _SAME_T:
            figures = f"its {what} was {was:,.1f} t when it was kept, and is now {found:,.1f} t"
            return [f"{figures}; the ship's files or the survey have been changed"]
    return []


def _again(ship: Ship, first: KeptSurvey) -> Weighing:
    try:
        return weighed(ship, first.entered)
    except InputError as error:
        remedy = "Check what has changed in the ship's files since it was kept."
        raise InputError(f"the first survey, {error.place}", error.problem, remedy) from None


def _wrong_way(first: Survey, second: Survey, cargo: float) -> list[str]:
    if cargo > 0 and second.empty and not first.empty:
        return ["the second survey is said to have no cargo, but it is the heavier"]
    if cargo < 0 and first.empty and not second.empty:
        return ["the first survey is said to have no cargo, but it is the heavier"]
    return []


def _told_apart(remarks: dict[str, list[str]]) -> list[str]:
    """What holds for both surveys is said once."""
    return [
        words if all(words in other for other in remarks.values()) else f"{which} survey: {words}"
        for which, some in remarks.items()
        for words in some
    ]


def _load_line(ship: Ship, working: SurveyWorking, which: str) -> list[Outcome]:
    if (over := working.over_load_line_m) is None or ship.load_line is None:
        return []
    reason = f"{ship.load_line + over:.3f} m amidships in sea water, limit {ship.load_line:.3f} m"
    reason += "; the ship is overloaded" * bool(working.overloaded)
    label = f"Load line at the {which} survey" if which else "Load line"
    key = "first_load_line" if which == "first" else "load_line"
    return [(not working.overloaded, Rule(key=key, label=label, reason=reason))]


def _load_line_notes(ship: Ship) -> list[str]:
    if ship.load_line is None:
        return ["the ship file gives no load line, so the draft is not checked against one"]
    return ["the design draft stands for the load line"] * (not ship.file.ship.load_line_draft_m)


def _metres(value: float) -> float:
    return round(value, 4) + 0.0


def _tonnes(value: float) -> float:
    return round(value, 2) + 0.0


def _working(ship: Ship, found: Weighing, light: float | None, left: Remainder) -> SurveyWorking:
    survey, marked, table = found.survey, found.marked, found.table
    over = None if ship.load_line is None else round(found.midships_at_sea - ship.load_line, 3)

    def station(name: str) -> StationDraft:
        at, (port, starboard) = Stations._fields.index(name), survey.readings[name]
        return StationDraft(
            port_m=port,
            starboard_m=starboard,
            mean_m=_metres(marked.means[at]),
            correction_m=_metres(marked.corrections[at]),
            corrected_m=_metres(marked.at_perpendiculars[at]),
        )

    return SurveyWorking(
        time=survey.time,
        place=survey.place,
        fwd=station("fwd"),
        mid=station("mid"),
        aft=station("aft"),
        trim_m=_metres(marked.moulded.trim),
        list_deg=round(marked.heel / DEGREE, 2) + 0.0,
        sag_m=_metres(marked.moulded.sag),
        mean_of_means_m=_metres(marked.at_perpendiculars.mean_of_means),
        keel_m=marked.keel,
        table_draft_m=_metres(marked.moulded.mean_of_means),
        table_trim_m=_metres(table.table_trim),
        table_density_t_m3=found.table_density,
        table_displacement_t=_tonnes(table.table_t),
        tpc_t_cm=round(table.tpc, 3),
        lcf_m=shown(table.lcf, 3),
        mct_change_tm_cm=shown(table.mct_change, 3),
        first_trim_correction_t=shown(table.first_trim_t, 2),
        second_trim_correction_t=shown(table.second_trim_t, 2),
        list_correction_t=_tonnes(table.list_t),
        density_t_m3=survey.density_t_m3,
        density_correction_t=_tonnes(found.displacement_t - table.total_t),
        displacement_t=_tonnes(found.displacement_t),
        deductions=[
            Deducted(name=each.name, kind=each.kind, mass_t=each.mass_t, source=each.source)
            for each in survey.deducted
        ],
        deducted_by_kind_t={
            kind: _tonnes(sum(each.mass_t for each in survey.deducted if each.kind == kind))
            for kind in KINDS
        },
        deducted_t=_tonnes(found.deducted_t),
        net_displacement_t=_tonnes(found.net_t),
        lightship_t=light,
        cargo_and_constant_t=shown(left.mass_t, 2),
        constant_t=shown(left.mass_t, 2) if left.is_constant else None,
        over_load_line_m=over,
        overloaded=None if over is None else over > _READ_TO,
        entered=survey.model_dump(exclude_defaults=True),
    )
