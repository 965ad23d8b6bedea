"""The Sea form: a wind sea and its swells as typed, or a forecast to take them from."""

from collections.abc import Mapping, Sequence

from ...config.commands import parse_command
from ...config.errors import InputError
from ...config.forecast import ForecastFile
from ...daemon.forecaster import job_for
from ...drivers.codecs.timestamps import iso, minute
from ...ship.motions.forecast_files import forecasts_in
from ...ship.motions.sea import parts_of, too_steep
from ...ship.quality import Json
from ...watch.roll.forecast import ForecastMonitor
from ...watch.watch import Watch
from ..forecasts import keep_waiting_forecast, waiting_forecast
from .form import Field, Form, Result, Values, given

_FIGURES = ("height_m", "period_s", "from_deg")
_SWELLS = ("swell1_", "swell2_", "swell3_")
_OF_A_FORECAST = {
    "forecast": "name",
    "forecast_period_s": "period_s",
    "forecast_from_deg": "from_deg",
}


def _swell_fields(prefix: str, name: str) -> tuple[Field, ...]:
    return (
        Field(f"{prefix}height_m", f"{name} height, m", line=name),
        Field(f"{prefix}period_s", f"{name} period, s", line=name),
        Field(f"{prefix}from_deg", f"{name} from, °", "signed", line=name),
    )


class SeaForm(Form):
    title = "Sea state"
    hint = "With swells, the first figures are the wind sea's. A height of 0 clears that part."
    fields = (
        Field("height_m", "Significant height, m"),
        Field("period_s", "Period, s"),
        Field("from_deg", "Waves come from, °", "signed"),
        *(f for n, prefix in enumerate(_SWELLS, 1) for f in _swell_fields(prefix, f"Swell {n}")),
        Field("relative", "Measured from the bow", "switch"),
        Field("forecast", "Forecast", "file"),
        Field("forecast_period_s", "Forecast's period, s", example="if it has none"),
        Field("forecast_from_deg", "Forecast's direction, °", "signed", "if it has none"),
    )
    results = (
        Result("Encounter period", "seaway", "encounter_period_s", 1, "s"),
        Result("Natural roll period", "seaway", "natural_period_s", 1, "s"),
        Result("Resistance", "resistance", "resistance_kN", 0, "kN"),
    )
    area = "roll"

    def values(self) -> Values:
        sea, source = self.entries.sea, self.entries.forecast
        values = {key: getattr(source, own) for key, own in _OF_A_FORECAST.items() if source}
        if sea is None:
            return values
        for prefix, part in zip(("", *_SWELLS), (sea, *sea.swells), strict=False):
            keys = _FIGURES if part.height_m else ("height_m",)
            values |= {prefix + key: getattr(part, key) for key in keys}
        return values | {"relative": sea.relative}

    def choices(self) -> Mapping[str, Sequence[str]]:
        source = self.entries.forecast
        names = {*forecasts_in(self.folders.forecasts), *([source.name] if source else [])}
        if waiting_forecast(self._chosen(), self.folders.forecasts):
            names.add(self._chosen())
        return {"forecast": ["", *sorted(names, key=str.casefold)]}

    def _chosen(self) -> str:
        return str({change.field: change.value for change in self.changes}.get("forecast", ""))

    def keep_files(self) -> None:
        if sent := waiting_forecast(self._chosen(), self.folders.forecasts):
            keep_waiting_forecast(sent, self.folders.forecasts)

    def shown(self) -> Json:
        shown = super().shown()
        if not ForecastMonitor.fits(self.watch.ship):
            shown["fields"] = [f for f in shown["fields"] if f["key"] not in _OF_A_FORECAST]
        if source := self.entries.forecast:
            made, ends = (minute(iso(utc)) for utc in (source.issued, source.ends))
            shown["hint"] = f"This sea is from the forecast of {made}, which runs to {ends} UTC."
        return shown

    def command(self, merged: Values, typed: Values) -> Json:
        if merged.get("forecast") and typed.keys() & _OF_A_FORECAST.keys():
            return self._forecast(merged, typed)
        if typed.get("forecast_period_s") or typed.get("forecast_from_deg") is not None:
            raise InputError("forecast", "choose one, for its period and direction")
        swells = [swell for prefix in _SWELLS if (swell := _swell(prefix, merged, typed))]
        wind = {key: merged.get(key) for key in _FIGURES}
        if wind["height_m"] is None and (swells or typed.keys() == {"forecast"}):
            wind = _part("", merged, typed) or {"height_m": 0.0}
        for key in (key for key in wind if wind[key] is None and wind["height_m"] != 0):
            raise InputError(key, "a value is needed")
        relative = {"relative": merged.get("relative")}
        return {"command": "sea_state", "swells": swells} | given(wind | relative)

    def _forecast(self, merged: Values, typed: Values) -> Json:
        values = self.values()
        for key in typed.keys() - _OF_A_FORECAST.keys():
            if typed[key] not in (None, False, values.get(key)):
                raise InputError(key, "the forecast would replace it", "Empty one of the two.")
        file = given({own: merged.get(key) for key, own in _OF_A_FORECAST.items()})
        _refuse_wrong("forecast_", {"command": "forecast"} | file)
        job_for(ForecastFile(**file), self.watch, ())  # anew each time: a position may yet come
        return {"command": "forecast"} | file

    def check(self, after: Form) -> None:
        """When a swell is emptied, the next takes its place."""

    def cautions(self, after: Watch) -> list[str]:
        zones = ", ".join(after.snapshot([]).get("seaway", {}).get("zones", ())).replace("_", " ")
        zones = zones.replace("synchronous", "resonant roll")
        cautions = [f"the ship would be in the zone of: {zones}"] * bool(zones)
        cautions += too_steep(parts_of(after.entries.sea))
        sent = waiting_forecast(self._chosen(), self.folders.forecasts)
        if sent and sent.name in forecasts_in(self.folders.forecasts):
            cautions.append(f"the file that was sent would replace {sent.name}")
        if after.entries.forecast:
            return cautions + after.entries.forecast.doubts
        if self.entries.forecast:
            cautions.append("the forecast would no longer be followed")
        if self.typed().get("height_m") == 0 and self.entries.sea and after.entries.sea:
            cautions.append("the swell would stay")
        return cautions


def _part(prefix: str, merged: Values, typed: Values) -> Values | None:
    """None for one that has no height."""
    part = {key: merged.get(prefix + key) for key in _FIGURES}
    begun = any(typed.get(prefix + key) is not None for key in _FIGURES)
    if part["height_m"] == 0 or (part["height_m"] is None and not begun):
        return None
    for key in (key for key in part if part[key] is None):
        raise InputError(prefix + key, "a value is needed")
    return part


def _swell(prefix: str, merged: Values, typed: Values) -> Values | None:
    if part := _part(prefix, merged, typed):
        _refuse_wrong(prefix, {"command": "sea_state"} | part)
    return part


def _refuse_wrong(prefix: str, command: Json) -> None:
    """Under the name of its own field, since several have the same key in a command."""
    try:
        parse_command(command)
    except InputError as error:
        raise InputError.worded(prefix + error.place, prefix + str(error)) from None
