"""The forms of the first and the second draft survey."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property

from ...config.draft_survey import (
    SIDES,
    STATIONS,
    TIME_FORM,
    TYPED,
    Deduction,
    KeptSurvey,
    Kind,
    Survey,
)
from ...config.errors import InputError
from ...ship.quality import Json
from ...watch.loading.draft_survey import FIRST_SURVEY, DraftSurveyMonitor
from ...watch.watch import Watch
from .form import Field, Form, Result, Revision, Values, given
from .survey_tanks import live_deductions

_LIVE, _KEPT, _UNUSED = "live", "as kept", "none"
_CARGO = {"": None, "no": True, "yes": False}  # whether the ship is empty
_MARKS = {
    f"{station}_{side}_m": f"{name.capitalize()} {side}, m"
    for station, name in STATIONS.items()
    for side in SIDES
}
_TOTALS: dict[str, Kind] = {
    "ballast_t": "ballast",
    "fuel_t": "fuel",
    "fresh_water_t": "fresh water",
    "other_t": "other",
}
_OTHER = "other"
_SAME_WATCH = 6 * 3600.0  # s
_CARGO_MOVED = Result("Cargo loaded, or − discharged", "draft_survey", "cargo_t", 1, "t")


class FirstForm(Form):
    title, which, at = "First draft survey", "first", 0
    area = ""
    hint = "Type the drafts as read at the marks. A typed total takes the place of those tanks."
    fields = (
        *(Field(key, label) for key, label in _MARKS.items()),
        Field("density_t_m3", "Water density, t/m³"),
        Field("cargo", "Cargo aboard", "choice"),
        Field("tanks", "Tanks to deduct", "choice"),
        *(Field(key, f"{kind.capitalize()}, t") for key, kind in _TOTALS.items()),
        Field("other_name", "What the other is", "text"),
        Field("place", "Place", "text"),
        Field("time", "Time, UTC", "text", "now"),
    )
    unshown = (Field("first", "First survey", "text"), Field("deducted_t", "Deducted, t"))
    results = (
        Result("Displacement", "draft_survey", "first_displacement_t", 1, "t"),
        Result("Constant", "draft_survey", "constant_t", 1, "t"),
    )

    @cached_property
    def monitor(self) -> DraftSurveyMonitor | None:
        asked_for = DraftSurveyMonitor.fits(self.watch.ship)
        return self.watch.lineup.find(DraftSurveyMonitor) if asked_for else None

    @property
    def surveys(self) -> list[KeptSurvey]:
        return self.monitor.surveys if self.monitor else []

    @property
    def parcel(self) -> int:
        return self.monitor.parcel if self.monitor else 0

    @property
    def survey(self) -> Survey | None:
        return self.surveys[self.at].entered if self.at < len(self.surveys) else None

    @cached_property
    def tanks(self) -> dict[str, list[Deduction]]:
        """By the choices that there are. A slip that is mended days later must keep its tanks."""
        kept = (
            [each for each in self.survey.deductions if each.source != TYPED] if self.survey else []
        )
        since = self.entries.age(FIRST_SURVEY) if self.at else None
        offered = {_KEPT: kept, _LIVE: live_deductions(self.watch, since)}
        return {choice: some for choice, some in offered.items() if some} | {_UNUSED: []}

    def choices(self) -> Mapping[str, Sequence[str]]:
        return {"cargo": list(_CARGO), "tanks": list(self.tanks)}

    def values(self) -> Values:
        """The density is never offered, since it must be measured."""
        if (survey := self.survey) is None:
            return {"tanks": next(iter(self.tanks))}
        drafts = [draft for sides in survey.readings.values() for draft in sides]
        typed = [each for each in survey.deductions if each.source == TYPED]
        values: Values = dict(zip(_MARKS, drafts, strict=True))
        for key, kind in _TOTALS.items():
            masses = [each.mass_t for each in typed if each.kind == kind]
            values[key] = sum(masses) if masses else None
        others = ", ".join(each.name for each in typed if each.kind == _OTHER != each.name)
        return values | {
            **survey.model_dump(include={"density_t_m3", "place", "time"}),
            "cargo": next(word for word, empty in _CARGO.items() if empty is survey.empty),
            "tanks": _KEPT if _KEPT in self.tanks else _UNUSED,
            "other_name": others[:80] or None,
        }

    def revision(self) -> Revision:
        first = self.surveys[0] if self.at and self.surveys else None
        seen = {"first": first and f"{first.net_displacement_t:,.1f} t net"}
        deducted = self.survey and sum(each.mass_t for each in self.survey.deducted)
        return {"": self.values() | seen | {"deducted_t": deducted, "parcel": self.parcel}}

    def gone(self, seen: Revision) -> str:
        if seen.get("", {}).get("parcel", self.parcel) == self.parcel:
            return ""
        return (
            "Next parcel or Clear was touched after this form was opened, so it would now change "
            "another survey. What you typed is not entered. Touch Cancel, and look at the surveys."
        )

    def figures(self) -> Sequence[Result]:
        has_cargo = len(self.surveys) == 2 and _CARGO_MOVED not in self.results
        return [*self.results, *[_CARGO_MOVED] * has_cargo]

    def describe(self, after: Form) -> tuple[Revision, Revision]:
        return super().describe(after) if self.survey else ({}, {})

    def shown(self) -> Json:
        """An empty total shows what its tanks hold."""
        form = super().shown()
        chosen = [change.value for change in self.changes if change.field == "tanks"]
        tanks = self.tanks.get(str(chosen[-1]) if chosen else self.values()["tanks"], [])
        for field in form["fields"]:
            masses = [each.mass_t for each in tanks if each.kind == _TOTALS.get(field["key"])]
            if masses:
                field["example"] = f"tanks: {sum(masses):.1f}"  # as it would be typed
        return form

    def command(self, merged: Values, typed: Values) -> Json:
        for key in (*_MARKS, "density_t_m3"):
            if merged.get(key) is None:
                raise InputError(key, "a value is needed")
        for key in (*_MARKS, *_TOTALS):
            if (merged.get(key) or 0) < 0:
                raise InputError(key, "it cannot be negative")
        for key, choices in self.choices().items():
            if (merged.get(key) or "") not in choices:
                raise InputError(key, "that cannot be chosen now", "Choose again.")
        if merged.get("other_name") and merged.get("other_t") is None:
            raise InputError("other_t", "a value is needed, since it has a name")
        survey = {f"{at}_m": [merged[f"{at}_{side}_m"] for side in SIDES] for at in STATIONS}
        survey |= {key: merged.get(key) for key in ("density_t_m3", "place", "time")}
        survey |= {
            "empty": _CARGO[merged.get("cargo") or ""],
            "deductions": self._taken_off(merged),
        }
        if merged["tanks"] == _LIVE:
            survey["notes"] = ["tanks that are neither gauged nor entered are taken to be empty"]
            if self._is_long_ago(merged.get("time")):
                survey["doubts"] = ["the tanks were read more than 6 h from the survey's time"]
        elif self.survey and merged["tanks"] == _KEPT:
            survey |= self.survey.model_dump(include={"doubts", "notes"})
        return {"command": "draft_survey", "step": self.which, "survey": given(survey)}

    def _is_long_ago(self, time: str | None) -> bool:
        try:
            then = datetime.strptime(time or "", TIME_FORM).replace(tzinfo=UTC)
        except ValueError:  # it is now; or else the command will refuse it
            return False
        return abs(then.timestamp() - self.entries.utc) > _SAME_WATCH

    def _taken_off(self, merged: Values) -> list[Json]:
        totals = {kind: merged[key] for key, kind in _TOTALS.items() if merged.get(key) is not None}
        # What is named is something besides the tanks.
        named = merged.get("other_name")
        replacing = totals.keys() - ({_OTHER} if named else set())
        tanks = [
            each.model_dump(exclude_defaults=True) | {"replaced": each.kind in replacing}
            for each in self.tanks[merged["tanks"]]
        ]
        return tanks + [
            {"name": (kind == _OTHER and named) or kind, "kind": kind, "mass_t": mass}
            for kind, mass in totals.items()
        ]

    def check(self, after: Form) -> None:
        """An empty time is now, as its field says."""

    def verdict(self, after: Watch) -> Json | None:
        return after.lineup.find(DraftSurveyMonitor).report().get("verdict")


class SecondForm(FirstForm):
    title, which, at = "Second draft survey", "second", 1
    results = (
        Result("Displacement", "draft_survey", "second_displacement_t", 1, "t"),
        _CARGO_MOVED,
        Result("Constant", "draft_survey", "constant_t", 1, "t"),
    )
