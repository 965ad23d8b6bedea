"""The forms of a passage: loading and ending it, its tide and departure, and its legs."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from ...config.errors import InputError
from ...config.passage.plan import Plan, Station
from ...config.passage.settings import LegData
from ...ship.quality import Json, a_few
from ...watch.watch import Watch
from ..passage import PassageHandlers
from .entries import DENSITY, UNDER_KEEL
from .form import Field, Form, Result, Revision, Values, common, given, number_in

_TIME = "2026-01-15 08:00"
_DEPARTURE = Field("departure", "Departure, UTC", "text", _TIME)
_WEATHER = Field("weather_m", "Correction for the weather, m", "signed")
_HEADING = (Field("passage", "Passage", "text"), Field("tides", "Tide", "text"))
_RANGE = (Field("number", "From leg", "whole"), Field("to", "To leg", "whole"))
_OF_A_LEG = (
    Field("depth_m", "Least charted depth, m", "signed"),
    Field("speed_kn", "Speed through the water, kn"),
    Field("current_kn", "Following current, kn", "signed"),
    Field("width_m", "Mean width, m"),
    Field("lock", "It is a lock", "switch"),
    DENSITY,
    Field("wave_allowance_m", "Wave allowance, m"),
    Field("sheltered", "It is sheltered from the sea", "switch"),
    Field("wind_kn", "Wind abeam, kn"),
    Field("heel_deg", "Heel, °"),
    Field("squat_m", "Squat, m", example="worked out"),
    Field("survey", "Survey", "choice"),
    Field("survey_allowance_m", "Survey allowance, m"),
    Field("clearance_m", "Least clearance, m"),
    Field("clearance_share_of_draft", "Least clearance as a share of draft"),
    Field("accept_dangers", "Dangers without depth are checked", "switch"),
    Field("accept_notes", "The chart's notes are checked", "switch"),
    Field("overhead_m", "Vertical clearance, m"),
    Field("height_datum_m", "Its datum above chart datum, m"),
    Field("accept_overhead", "Height limits are checked", "switch"),
    Field("speed_limit_kn", "Speed limit, kn"),
    Field("stay_minutes", "Stay at its end, minutes"),
)


class PassageForm(Form):
    unshown = (*_HEADING, _DEPARTURE, _WEATHER, *_OF_A_LEG, Field("name", "Name", "text"))
    results = (
        Result("Tide", "passage", "tide_m"),
        UNDER_KEEL,
        Result("To spare, next hour", "passage", "least_spare_m"),
    )
    area = "clearance"

    @property
    def plan(self) -> Plan | None:
        fairway = self.entries.passage.fairway
        return fairway.plan if fairway else None

    def revision(self) -> Revision:
        if not (plan := self.plan):
            return {"": {}}
        return {
            "": {
                "passage": plan.name,
                "departure": _time_text(plan.departure),
                "tides": ", ".join(map(_tide_text, plan.stations)),
                "weather_m": ", ".join(f"{s.weather_m:g} m" for s in plan.stations if s.weather_m),
            }
        }

    def legs(self, first: int = 1, last: int | None = None) -> Revision:
        legs = self.plan.legs[first - 1 : last] if self.plan else ()
        keys = {*LegData.model_fields}
        return {
            f"leg {number}": leg.model_dump(include=keys, exclude_defaults=True)
            for number, leg in enumerate(legs, first)
        }

    def verdict(self, after: Watch) -> Json | None:
        try:
            return PassageHandlers(lambda: after).plan()()["verdict"]
        except InputError:  # there is no plan, or no draft, as the status says
            return None


class _WholePassage(PassageForm):
    """It throws away whatever has been typed into the legs, by anyone."""

    def revision(self) -> Revision:
        return super().revision() | self.legs()

    def describe(self, after: Form) -> tuple[Revision, Revision]:
        return PassageForm.revision(self), {"": after.revision()[""]}


class LoadForm(_WholePassage):
    title = "Load a passage"
    hint = (
        "Choose a passage file or a route, or send new files. "
        "Send a passage file together with the files that it names."
    )
    fields = (
        Field("name", "Passage or route", "file"),
        Field("route_name", "Route's name", "text", "if it has several"),
        _DEPARTURE,
        Field("speed_kn", "Speed where none is given, kn"),
    )

    def choices(self) -> Mapping[str, Sequence[str]]:
        files = PassageHandlers(lambda: self.watch, self.folders.passages).files()
        return {"name": ["", *files["passages"]]}

    def command(self, merged: Values, typed: Values) -> Json:
        if not merged.get("name"):
            raise InputError("name", "choose one")
        return {"command": "passage"} | given(merged | {"departure": zoned(merged)})

    def cautions(self, after: Watch) -> list[str]:
        plan = self.plan
        return [f"it replaces {plan.name}, with its tide and all that was typed"] if plan else []


class EndForm(_WholePassage):
    title, button = "End the passage?", "Yes, end it"
    unshown = (*PassageForm.unshown, Field("end", "End", "switch"))

    def command(self, merged: Values, typed: Values) -> Json:
        self.entries.passage.need()
        return {"command": "passage", "end": typed.get("end")}

    def cautions(self, after: Watch) -> list[str]:
        return ["the water ahead will not be watched, and all that was typed into the plan is lost"]


class TideForm(PassageForm):
    title = "Tide"
    hint = (
        "Choose a file, or type high and low waters, as in "
        "2026-01-15 06:20 1.8; 2026-01-15 12:30 0.2. The depths must be on the same datum."
    )
    fields = (
        Field("file", "File", "file"),
        Field("waters", "High and low waters", "text"),
        Field("height_m", "One fixed height, m", "signed"),
        Field("datum", "Datum", "text", "LAT or MLLW"),
        Field("zone", "Time zone", "text", "UTC or Europe/Oslo"),
        Field("unit", "Unit", "text", "if the file has none"),
        Field("column", "Column of heights", "text", "if asked"),
        Field("z0_m", "Mean level, m", "signed", "if asked"),
        Field("offset_m", "Its datum above the chart's, m", "signed"),
        Field("from_leg", "From leg", "whole", "1"),
    )

    def choices(self) -> Mapping[str, Sequence[str]]:
        files = PassageHandlers(lambda: self.watch, self.folders.passages).files()
        return {"file": ["", *files["tides"]]}

    def command(self, merged: Values, typed: Values) -> Json:
        tide = given(merged)
        if len(tide.keys() & {"file", "waters", "height_m"}) != 1:
            raise InputError("tide", "give one of a file, the waters, or a fixed height")
        if "waters" in tide:
            tide["waters"] = [_water(each) for each in tide["waters"].split(";") if each.strip()]
        return {"command": "passage", "tide": tide}

    def cautions(self, after: Watch) -> list[str]:
        plan, first = self.entries.passage.need().plan, self.typed().get("from_leg") or 1
        used = {leg.station for leg in plan.legs[first - 1 :]}
        names = [_tide_text(station) for at, station in enumerate(plan.stations) if at in used]
        return [f"from leg {first} on, it replaces the tide: {a_few(names, 3)}"] if names else []


class DepartureForm(PassageForm):
    title = "Departure and weather"
    hint = "The correction for the weather is the tide gauge's reading, less the prediction."
    fields = (_DEPARTURE, _WEATHER)

    def values(self) -> Values:
        if not (plan := self.plan):
            return {}
        weather = common([station.weather_m for station in plan.stations] or [None])
        return {"departure": _time_text(plan.departure), "weather_m": weather}

    def command(self, merged: Values, typed: Values) -> Json:
        changed = {"weather_m": typed["weather_m"] or 0.0} if "weather_m" in typed else {}
        if "departure" in typed:
            if typed["departure"] is None:
                raise InputError("departure", "a value is needed")
            changed["departure"] = zoned(typed)
        return {"command": "passage"} | changed

    def cautions(self, after: Watch) -> list[str]:
        more = self.typed().get("weather_m") or 0.0
        return [f"every leg would count on {more:g} m more water than is predicted"] * (more > 0)


class LegForm(PassageForm):
    title = "Legs"
    hint = "Only what you change is given to all these legs."
    fields = (*_RANGE, *_OF_A_LEG)

    def _range(self) -> tuple[int, int]:
        """While it is being typed, the nearest that makes sense."""
        said = {change.field: str(change.value).strip() for change in self.changes}
        first, last = (
            int(text) if (text := said.get(field.key, "")).isdecimal() and len(text) < 9 else 1
            for field in _RANGE
        )
        return max(first, 1), max(first, last, 1)

    def values(self) -> Values:
        legs = list(self.legs(*self._range()).values()) or [{}]
        return {field.key: common([leg.get(field.key) for leg in legs]) for field in _OF_A_LEG}

    def revision(self) -> Revision:
        return {"": {"passage": self.plan and self.plan.name}} | self.legs(*self._range())

    def comparable(self, seen: Revision) -> Revision:
        """The officer may have chosen other legs since."""
        return {row: seen.get(row, values) for row, values in self.revision().items()}

    def choices(self) -> Mapping[str, Sequence[str]]:
        return {"survey": ["", "A1", "A2", "B", "C", "D", "U"]}

    def commands(self) -> list[Json]:
        typed = self.typed()
        if typed.get("number") is None:
            raise InputError("number", "a value is needed")
        return [{"command": "leg"} | typed] if typed.keys() - {"number", "to"} else []

    def check(self, after: Form) -> None:
        """Whatever is emptied in a leg is empty."""

    def subject(self) -> str:
        first, last = self._range()
        return f"Leg {first}" if first == last else f"Legs {first} to {last}"


def _tide_text(station: Station) -> str:
    return f"a fixed {station.mean_m:g} m" if station.kind == "fixed" else station.name


def _time_text(utc: float | None) -> str | None:
    return None if utc is None else f"{datetime.fromtimestamp(utc, UTC):%Y-%m-%d %H:%M}"


def zoned(values: Values, key: str = "departure") -> str | None:
    """The field is labelled UTC, so a time with no zone of its own is in that."""
    if not (text := values.get(key)):
        return None
    try:
        moment = datetime.fromisoformat(text.upper().removesuffix("UTC").strip())
    except ValueError:
        moment = None
    if moment is None or ":" not in text or not 1900 < moment.year < 2200:
        raise InputError(key, f"“{text:.40}” is not a time", f"Write it as {_TIME}.")
    return moment.replace(tzinfo=moment.tzinfo or UTC).isoformat()


def _water(text: str) -> list[str | float]:
    time, _, height = text.strip().rpartition(" ")
    return [time.strip(), number_in(height, "waters")]
