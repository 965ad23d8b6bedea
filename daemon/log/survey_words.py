"""A draft survey's entries, in words."""

from ...config.draft_survey import STATIONS, SetDraftSurvey
from .in_force import InForce

_STEPS = {"next": "the second is now the first", "clear": "cleared"}


def survey_words(command: SetDraftSurvey, _: InForce) -> str:
    if (survey := command.survey) is None:
        return f"Draft survey: {_STEPS[command.step]}"
    drafts = (f"{STATIONS[key]} {p:g} / {s:g} m" for key, (p, s) in survey.readings.items())
    deducted = sum(each.mass_t for each in survey.deducted)
    water = f"water density {survey.density_t_m3:g} t/m³"
    return f"Draft survey, {command.step}: {', '.join(drafts)}, {water}, {deducted:,.1f} t deducted"
