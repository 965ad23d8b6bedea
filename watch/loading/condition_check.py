"""Which loading condition is in use: the one worked out from entries and gauges, or a typed KG."""

from dataclasses import replace
from operator import is_

from ...config.loading.items import Item, Manifest
from ...config.schema import Loading
from ...physics.constants import KNOT
from ...physics.roll_tank import Tank
from ...physics.tables import OutsideTable
from ...readers.loading.contents import FUELS
from ...ship.loading.condition import LoadingCondition, with_roll_tank, work_out
from ...ship.loading.lines import Line
from ...ship.quality import Json, a_few
from ..alerts.alert import Priority
from ..check import Check, CheckContext, Doubt
from ..speed.under_way import Way
from .tanks import Level, TankCheck

# It is worked out again once the gauges have moved by this much in all, or one by that much.
_OF_LIGHTSHIP, _OF_A_TANK = 0.0005, 0.01
_IN_TIME = 30.0  # s, after which a tenth of that in one tank is enough
_ANOTHER_SHIP = 0.05  # m of fluid KG, past which her earlier rolling and turns say nothing of her
_LEVEL_STEP = 0.02  # m in the roll tank
_STEAMING = 3 * KNOT
_BURNT = 0.002  # of what her fuel tanks hold
_NO_DRAFTS: Json = dict.fromkeys(("draft_fwd_m", "draft_aft_m", "displacement_t"))


class ConditionCheck(Check[LoadingCondition]):
    """Its result is the worked-out condition, even while a typed KG is in use.

    `loading`, `roll_tank` and `epoch` are replaced, never changed. A new `epoch` is a ship whose
    stability is not that of the one before.
    """

    name = "worked_condition"
    label = "the loading condition"
    subjects = ("loading",)

    def __init__(self, context: CheckContext, tanks: TankCheck | None, way: Way) -> None:
        super().__init__(context)
        self.tanks, self._way = tanks, way
        self._worked: LoadingCondition | None = None
        self._loading: Loading | None = None
        self._without_kg = Loading(), Loading()
        self._roll_tank: Tank | None = None
        self._epoch: tuple[float, int] = 0.0, 0
        self._unknown = ""  # why the worked-out condition cannot be used
        self.only_liquids_changed = False  # in this cycle
        self._entered: tuple[object, ...] = ()
        self._seen: dict[str, Level] | None = None
        self._gauged: dict[str, Level] = {}
        self._worked_at = self._steamed = self._fuel = 0.0
        self._vouched = 0

    @property
    def in_use(self) -> bool:
        return self._entries.condition.in_use

    @property
    def loading(self) -> Loading:
        loading = self._loading or self._entries.loading
        if not self._entries.losses.of_weights:
            return loading
        if self._without_kg[0] is not loading:
            self._without_kg = loading, loading.model_copy(update={"kg_m": None})
        return self._without_kg[1]

    @property
    def roll_tank(self) -> Tank | None:
        return self._roll_tank if self._worked else self._entries.tank

    @property
    def epoch(self) -> object:
        return self._epoch if self.in_use else self._entries.loading

    @property
    def why_no_kg(self) -> str:
        if self._entries.losses.of_weights:
            return "the loading condition must be entered again, or confirmed in Sensors"
        return self._unknown if self.in_use else "no KG has been entered"

    @property
    def is_starting(self) -> bool:
        return bool(self.in_use and self.tanks and self.tanks.waiting)

    def assess(self, now: float) -> LoadingCondition | None:
        self._refresh(now)
        if self._worked and self.in_use:
            self._doubts.extend(Doubt("loading", "items", text) for text in self._worked.doubts)
            self._doubt_if_nothing_entered()
            self._doubt_if_nothing_burnt()
        return self._worked

    def fail(self) -> None:
        super().fail()
        self._worked, self._entered, self._unknown = None, (), "its check has failed"
        self._loading = Loading() if self.in_use else None

    def _refresh(self, now: float) -> None:
        assert self.tanks
        entries, levels = self._entries, self.tanks.levels
        entered = (
            entries.condition.manifest,
            entries.loading,
            entries.tank,
            entries.dock,
            self.in_use,
            self.tanks.expected,
        )
        same = len(entered) == len(self._entered) and all(map(is_, entered, self._entered))
        self.only_liquids_changed = False
        if same and levels is self._seen:
            return
        self._entered, self._seen = entered, levels
        gauged = {id: level for id, level in levels.items() if not self.tanks.is_by_hand(id)}
        if same and not self._has_moved(gauged, now):
            return
        self._gauged, self._worked_at, before = gauged, now, self._worked
        if not (self.in_use or gauged or entries.condition.manifest):
            self._worked = self._loading = None
            return
        worked = self._worked = self._work_out(gauged)
        self.only_liquids_changed = before is not None and _solids(before) == _solids(worked)
        self._note_roll_tank(worked.roll_tank)
        self._loading = self._as_worked_out(worked) if self.in_use else self._as_typed(worked)

    def _has_moved(self, gauged: dict[str, Level], now: float) -> bool:
        before, tanks = self._gauged, self._ship.need_arrangement().tanks
        if gauged.keys() != before.keys() or any(
            gauged[i].slack != before[i].slack for i in gauged
        ):
            return True
        moved = {id: abs(gauged[id].volume - before[id].volume) for id in gauged}
        share = _OF_A_TANK / (10 if now - self._worked_at >= _IN_TIME else 1)
        one = any(volume > share * tanks[id].capacity for id, volume in moved.items())
        return one or sum(moved.values()) > _OF_LIGHTSHIP * self._ship.need_lightship().mass_t

    def _work_out(self, gauged: dict[str, Level]) -> LoadingCondition:
        assert self.tanks
        ship, entries = self._ship.with_docked(self._entries.dock.ship), self._entries
        manifest = entries.condition.manifest or Manifest(
            "", (), entries.loading.water_density_t_m3
        )
        items = {item.key: item for item in with_roll_tank(ship, manifest, entries.tank).items}
        for id, level in gauged.items():
            item = items.get(f"tank {id}") or Item.model_construct(kind="tank", id=id)
            items[item.key] = item.holding(volume_m3=level.volume)
        slack = {id: level.slack for id, level in gauged.items()}
        whole = replace(manifest, items=tuple(items.values()), places=())
        return work_out(ship, whole, self.tanks.lying, slack)

    def _as_worked_out(self, worked: LoadingCondition) -> Loading:
        self._unknown = self._why_unknown(worked)
        if self._unknown:
            return Loading(water_density_t_m3=worked.manifest.density_t)
        whole, (kg_then, entered_then) = worked.total, self._epoch
        fluid_kg, entered = (
            whole.z + whole.free_surface_tm / whole.mass_t,
            self._entries.vouched["cargo"],
        )
        if abs(fluid_kg - kg_then) > _ANOTHER_SHIP or entered != entered_then:
            self._epoch = fluid_kg, entered
        # A dock's own weight does not give her draft while a ship is on her blocks.
        return worked.as_typed().model_copy(update=_NO_DRAFTS if self._ship.dock else {})

    def _why_unknown(self, worked: LoadingCondition) -> str:
        assert self.tanks
        known = {item.id for item in worked.manifest.items if item.kind == "tank"}
        if lacking := sorted(filter(self.tanks.matters, self.tanks.expected - known)):
            return f"there is no level for tank {a_few(lacking, 3)}; enter it by hand"
        try:
            self._ship.need_tables().at_displacement(
                worked.total.mass_t, 0.0, worked.manifest.density_t
            )
        except OutsideTable as reason:
            return "" if self._ship.dock else f"by the listed items, {reason}"
        return ""

    def _as_typed(self, worked: LoadingCondition) -> Loading | None:
        """Whatever KG is typed, a tank that its gauge shows to be slack is slack."""
        typed = self._entries.loading
        ids = self._gauged.keys() - {self._ship.roll_tank_id if worked.roll_tank else None}
        lines = (line for line in worked.lines if line.item.kind == "tank" and line.item.id in ids)
        moment = sum(line.weight.free_surface_tm for line in lines)
        if moment <= typed.free_surface_moment_tm:
            return None
        return typed.model_copy(update={"free_surface_moment_tm": moment})

    def _note_roll_tank(self, tank: Tank | None) -> None:
        last = self._roll_tank
        if not (tank and last and abs(tank.level - last.level) < _LEVEL_STEP):
            self._roll_tank = tank

    def _doubt_if_nothing_entered(self) -> None:
        if self._entries.condition.manifest or self._entries.age("loading") is not None:
            return
        if len(self._gauged) < len(self._ship.need_arrangement().spaces):
            reason = "nothing has been entered, so all that has no gauge is taken to be empty"
            self._doubts.append(Doubt("loading", "unentered", reason, confirmable=True))

    def _doubt_if_nothing_burnt(self) -> None:
        """The gauge of the tank in use may be stuck, or its daily sounding not entered."""
        assert self._worked
        tanks = [n for n in self._worked.lines if n.space and n.space.contents in FUELS]
        fuel = sum(line.weight.mass_t for line in tanks)
        step = _BURNT * sum(line.space.capacity for line in tanks if line.space)
        if abs(fuel - self._fuel) > step or self._vouched != self._entries.vouched["loading"]:
            self._fuel, self._steamed, self._vouched = fuel, 0.0, self._entries.vouched["loading"]
        self._steamed += bool(fuel and self._way.speed > _STEAMING)
        if self._steamed > self._ship.file.limits.tank_entry_life_s:
            reason = f"the fuel aboard has not changed in {self._steamed / 3600:.0f} h under way"
            doubt = Doubt("loading", "unburnt", reason, priority=Priority.CAUTION, confirmable=True)
            self._doubts.append(doubt)

    def carry(self) -> Json:
        return {"steamed_s": self._steamed, "fuel_t": self._fuel}

    def restore(self, carried: Json) -> None:
        self._steamed, self._fuel = carried["steamed_s"], carried["fuel_t"]
        self._refresh(self._instruments.now)


def _solids(condition: LoadingCondition) -> list[Line]:
    return [line for line in condition.lines if line.item.kind in ("hold", "weight", "unit")]
