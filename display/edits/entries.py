"""The forms for the watch's plain entries."""

from collections.abc import Mapping, Sequence

from ...config.errors import InputError
from ...ship.quality import Json
from ...watch.watch import Watch
from .form import Field, Form, Result, Revision, Values, as_text, given, number_in

GM, DOCK_GM = Result("GM", "stability", "gm_m"), Result("GM", "dock", "gm_m")
UNDER_KEEL = Result("Under keel", "clearance", "clearance_m")
DENSITY = Field("water_density_t_m3", "Water density, t/m³")
_LISTS = {"keel_m", "weight_shares"}  # of a docked ship; typed with spaces between


class LoadingForm(Form):
    title = "Loading condition"
    hint = "Leave the drafts and displacement empty to use the gauges."
    fields = (
        Field("name", "Name", "text"),
        Field("kg_m", "KG, m"),
        Field("free_surface_moment_tm", "Free-surface moment, t·m"),
        Field("displacement_t", "Displacement, t"),
        Field("draft_fwd_m", "Draft forward, m"),
        Field("draft_mid_m", "Draft amidships, m", example="if read"),
        Field("draft_aft_m", "Draft aft, m"),
        Field("at_marks", "Drafts are as read at the marks", "switch"),
        DENSITY,
    )
    unshown = (Field("worked_out", "Worked out from the items", "switch"),)
    results = (
        GM,
        DOCK_GM,
        Result("Greatest allowed KG", "stability", "greatest_kg_m"),
        Result("Displacement", "floating", "displacement_t", 0, "t"),
        Result("Forward perpendicular", "floating", "draft_fwd_m"),
        Result("Aft perpendicular", "floating", "draft_aft_m"),
        UNDER_KEEL,
    )

    def values(self) -> Values:
        """Figures from before the items were taken into use must not come back unasked."""
        condition, typed = self.entries.condition, self.entries.loading
        if condition.in_use:
            water = condition.manifest.density_t if condition.manifest else None
            return {"water_density_t_m3": water or typed.water_density_t_m3}
        return typed.model_dump(exclude={"command"})

    def revision(self) -> Revision:
        return {"": self.values() | {"worked_out": self.entries.condition.in_use}}

    def command(self, merged: Values, typed: Values) -> Json:
        if self.entries.condition.in_use and merged.get("free_surface_moment_tm") is None:
            if merged.get("kg_m") is None:
                raise InputError("kg_m", "a value is needed")
            raise InputError("free_surface_moment_tm", "a value is needed", "Type 0 for none.")
        return {"command": "loading"} | given(merged)

    def cautions(self, after: Watch) -> list[str]:
        return ["a typed KG would replace the worked-out one"] * self.entries.condition.in_use


class WaterwayForm(Form):
    title = "Waterway"
    hint = "The lesser of the sounding and the charted depth with its tide is used."
    fields = (
        Field("name", "Waterway", "choice"),
        Field("width_m", "Mean width, m"),
        Field("charted_depth_m", "Charted depth, m", "signed"),
        Field("tide_m", "Height of tide, m", "signed"),
        Field("wave_allowance_m", "Wave allowance, m"),
    )
    results = (
        UNDER_KEEL,
        Result("Limit", "clearance", "limit_m"),
        Result("Squat", "clearance", "squat_m"),
        Result("Safe speed", "clearance", "keep_to_kn", 1, "kn"),
    )
    area = "clearance"

    def values(self) -> Values:
        """Another waterway starts from its own figures."""
        way, named = self.entries.waterway, self.watch.ship.file.waterways
        chosen = [change.value for change in self.changes if change.field == "name"][-1:]
        if chosen and chosen[0] != way.name:
            way = named.get(str(chosen[0]), way)
        return way.model_dump(include={*self.known()})

    def revision(self) -> Revision:
        return {"": self.entries.waterway.model_dump(include={*self.known()})}

    def choices(self) -> Mapping[str, Sequence[str]]:
        names = *self.watch.ship.file.waterways, self.entries.waterway.name
        return {"name": list(dict.fromkeys(names))}

    def command(self, merged: Values, typed: Values) -> Json:
        return {"command": "waterway"} | given(merged)


class TankForm(Form):
    title = "Anti-roll tank"
    hint = "This tells the watch how the tank stands. It moves no water."
    fields = (
        Field("in_use", "In use", "switch"),
        Field("level_m", "Level above the duct's axis, m"),
    )
    results = (
        GM,
        Result("Tank's period", "tank", "period_s", 1, "s"),
        Result("Ship's period", "tank", "ship_period_s", 1, "s"),
        Result("Best level", "tank", "best_level_m", 1),
    )

    def values(self) -> Values:
        return self.entries.report()["tank"] or {"in_use": False}

    def command(self, merged: Values, typed: Values) -> Json:
        if typed.get("level_m") is not None and not merged["in_use"]:
            raise InputError("level_m", "it is not used while the tank is not", "Tick In use.")
        return {"command": "tank"} | given(merged)


class PumpingForm(Form):
    title = "Pumping"
    hint = "For this long, tanks may fill without an alert. 0 hours ends it."
    fields = (
        Field("hours", "Time from now, hours"),
        Field("tanks", "Tanks, with commas between", "text", "all but the voids"),
    )
    unshown = (Field("entered", "Pumping time, hours"),)
    results = (GM,)

    def values(self) -> Values:
        entries = self.entries
        return {"tanks": ", ".join(entries.pumping.tanks)} if entries.pumping_for else {}

    def revision(self) -> Revision:
        hours = self.entries.pumping.hours if self.entries.pumping_for else None
        return {"": self.values() | {"entered": hours}}

    def command(self, merged: Values, typed: Values) -> Json:
        hours = merged.get("hours")
        if hours is None and not (hours := round(self.entries.pumping_for / 3600, 3)):
            raise InputError("hours", "a value is needed")
        tanks = [id.strip() for id in (merged.get("tanks") or "").split(",") if id.strip()]
        return {"command": "pumping", "hours": hours, "tanks": tanks}


class _Calibration(Form):
    """Its second field is the figure, and its first asks for that to be measured."""

    name: str

    def command(self, merged: Values, typed: Values) -> Json:
        key = self.fields[1].key
        if merged.get("measure") and typed.get(key) is not None:
            raise InputError(key, "it cannot be both typed and measured", "Empty it.")
        if merged.get("measure"):
            return {"command": self.name}
        if merged.get(key) is None:
            raise InputError(key, "a value is needed")
        return {"command": self.name, key: merged[key]}

    def check(self, after: Form) -> None:
        """What is measured fills the empty field."""


class RollCalibration(_Calibration):
    name, title = "calibrate_roll", "Calibrate the roll period"
    hint = "Measure it only when you trust today's GM. The roll period is 2 C B / √GM."
    fields = (
        Field("measure", "Measure it from the present rolling", "switch"),
        Field("coefficient", "Coefficient C"),
    )
    results = (
        GM,
        Result("GM from the roll period", "roll_gm", "gm_m"),
        Result("Coefficient", "roll_gm", "coefficient", 3, ""),
    )

    def values(self) -> Values:
        return {"coefficient": self.entries.coefficient}


class TurnCalibration(_Calibration):
    name, title = "calibrate_turn", "Calibrate heel in turns"
    hint = (
        "Measure it only when you trust today's GM. The factor is the ship's heel, "
        "divided by the formula's. A factor of 0 turns this check off."
    )
    fields = (
        Field("measure", "Measure it from the last turn", "switch"),
        Field("factor", "Factor"),
    )
    results = (GM, Result("Factor", "entries", "turn_heel_factor", 2, ""))

    def values(self) -> Values:
        return {"factor": self.entries.turn_factor}


class DockForm(Form):
    title = "Docked ship"
    hint = "Leave the weight empty when the dock is empty."
    fields = (
        Field("name", "Name", "text"),
        Field("weight_t", "Weight, t"),
        Field("kg_m", "KG, m"),
        Field("length_m", "Length, m"),
        Field("breadth_m", "Breadth, m"),
        Field("draft_m", "Draft afloat, m"),
        Field("waterplane_coefficient", "Waterplane coefficient", example="0.8"),
        Field("working", "Pontoon deck must stay dry", "switch"),
        Field("trim_m", "Trim by the stern, m", "signed", "0"),
        Field("km_m", "KM, m"),
        Field("mct_tm_cm", "MCT, t·m/cm"),
        Field("lcf_m", "LCF from its aft end, m", example="its middle"),
        Field("lcg_m", "LCG from its aft end, m", example="its middle"),
        Field("keel_m", "Keel from and to, m", "text", "as 5 130"),
        Field("weight_shares", "Weight on equal parts of the keel", "text", "as 2 3 3 1"),
        Field("x_m", "Its middle from the dock's aft end, m", example="centred"),
        Field("y_m", "Its middle to starboard, m", "signed", "0"),
    )
    results = (DOCK_GM, Result("On the blocks", "dock", "load_on_blocks_t", 0, "t"))

    def values(self) -> Values:
        dock = self.entries.dock
        values = dock.ship.model_dump() if dock.ship else {}
        lists = {key: " ".join(map(as_text, values[key])) for key in _LISTS if values.get(key)}
        return values | lists | {"working": dock.working}

    def command(self, merged: Values, typed: Values) -> Json:
        ship = given(merged)
        working = ship.pop("working")
        for key in _LISTS & ship.keys():
            ship[key] = [number_in(word.rstrip(",;"), key) for word in ship[key].split()]
        if "weight_t" not in ship and given(typed).keys() - {"working"}:
            raise InputError("weight_t", "a value is needed")
        return {"command": "dock", "working": working, "ship": ship if "weight_t" in ship else None}
