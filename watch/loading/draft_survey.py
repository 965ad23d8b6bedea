"""Keeps the draft surveys that were made on the page. Nothing that the watch decides reads them.

They are worked out when they are entered, so a cycle has nothing to do.
"""

from ...config.commands import Command
from ...config.draft_survey import KeptSurvey, SetDraftSurvey, Survey
from ...config.errors import InputError
from ...drivers.codecs.timestamps import iso
from ...ship.draft_survey import sheet
from ...ship.quality import Json, known, missing
from ...ship.results.draft_survey import changed_since, draft_survey_result, kept
from ...ship.ship import Ship
from ...ship.verdict import amended
from ..monitor import Bridge, Monitor

FIRST_SURVEY = "first_survey"  # among the entries, for its age
_STATES = ("none", "first", "both")


class DraftSurveyMonitor(Monitor[bool]):
    """`surveys` has none, the first, or the first and the second.

    `parcel` counts the times that they were moved on or cleared, so that an open form can tell.
    """

    name = "draft_survey"
    label = "the draft survey"

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return ship.file.draft_survey is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self.parcel = 0
        self._keep([])

    def assess(self, now: float) -> bool:
        return True

    def describe(self, result: bool) -> Json:
        return self._described

    def obey(self, command: Command) -> Command:
        if not isinstance(command, SetDraftSurvey):
            return command
        surveys = self.surveys
        if command.step == "clear":
            self.parcel += bool(surveys)
            self._keep([])
        elif command.step == "first" and command.survey:
            self._keep([self._made(command.survey), *surveys[1:]])
            if not surveys:
                self._bridge.entries.confirm(FIRST_SURVEY)
        elif not surveys:
            raise InputError("draft survey", "there is no first survey", "Make that one first.")
        elif command.survey:
            self._keep([surveys[0], self._made(command.survey)])
        elif len(surveys) < 2:
            raise InputError("draft survey", "there is no second survey to go on from")
        else:
            self.parcel += 1
            self._keep(surveys[1:])
            self._bridge.entries.confirm(FIRST_SURVEY)
        return command

    def _made(self, survey: Survey) -> KeptSurvey:
        if survey.time is None:
            now = iso(self._bridge.utc)[:16].replace("T", " ")
            survey = survey.model_copy(update={"time": now})
        return kept(draft_survey_result(self._bridge.ship, survey))

    def _keep(self, surveys: list[KeptSurvey]) -> None:
        self.surveys = surveys
        self._kept = [each.model_dump(exclude_defaults=True) for each in surveys]
        try:
            part = _described(self._bridge.ship, surveys)
        except InputError as error:  # the tables have been changed since
            part = missing(f"it can no longer be worked out: {error.problem}")
        self._described = part | {"state": _STATES[len(surveys)], "kept": self._kept}

    def carry(self) -> Json:
        return {"surveys": self._kept, "parcel": self.parcel} if self._kept or self.parcel else {}

    def restore(self, carried: Json) -> None:
        self.parcel = int(carried.get("parcel", 0))
        self._keep([KeptSurvey.model_validate(each) for each in carried["surveys"]])


def _described(ship: Ship, surveys: list[KeptSurvey]) -> Json:
    if not surveys:
        return missing("no survey has been made")
    *first, last = surveys
    result = draft_survey_result(ship, last.entered, first[0] if first else None)
    changed = [f"{'second survey: ' * bool(first)}{words}" for words in changed_since(last, result)]
    verdict, summary = amended(result.verdict, doubts=changed), result.to_dict()
    both = sheet.surveys_in(summary)
    constants = [each["constant_t"] for each in both if each["constant_t"] is not None]
    return known(verdict.doubted) | {
        **{key: summary[key] for key in ("displacement_t", "net_displacement_t", "cargo_t")},
        "first_displacement_t": both[0]["displacement_t"],
        "second_displacement_t": summary["displacement_t"] if first else None,
        "constant_t": constants[0] if constants else None,
        "verdict": verdict.to_dict(),
        "sheet": {
            "outcome": sheet.outcome(summary),
            "places": sheet.places_of(summary),
            "totals": sheet.TOTALS,
            "drafts": sheet.draft_rows(summary),
            "weights": sheet.weight_rows(summary),
            "deductions": sheet.deduction_rows(summary),
        },
    }


def refuse_unless_surveyed(ship: Ship) -> None:
    if not DraftSurveyMonitor.fits(ship):
        remedy = "Add [draft_survey] to the ship file."
        raise InputError("draft survey", "the ship file does not ask for one", remedy)
