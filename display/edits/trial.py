"""A trial condition: the officer's changes, made in their order on what is aboard now."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...config.errors import InputError
from ...config.loading.items import AMOUNTS, Item, Manifest
from ...config.settings import validated
from ...readers.loading.condition_file import read_named
from ...ship.loading import saved
from ...ship.loading.changes import transferred
from ...ship.loading.condition import LoadingCondition, identified, with_roll_tank, work_out
from ...ship.loading.lines import Line
from ...ship.quality import a_few
from ...ship.verdict import named
from ...watch.watch import Watch
from ..loading import against_the_items, watched
from .ballast_plan import Pumping, read_plan, tank_lines
from .entries import DENSITY
from .form import Change, Field, Values, given, number_in

NAME = Field("name", "Name", "text")
CELLS = {
    field.key: field
    for field in (
        NAME,
        Field("count", "Count", "whole"),
        Field("mass_t", "Mass, t"),
        Field("volume_m3", "Volume, m³"),
        Field("percent", "Filling, %"),
        Field("sounding_m", "Level, m"),
        Field("ullage_m", "Ullage, m"),
        Field("trim_m", "Trim when sounded, m"),
        Field("heel_deg", "Heel when sounded, °"),
        Field("density_t_m3", "Density, t/m³"),
        Field("stowage_m3_t", "Stowage factor, m³/t"),
        Field("free_surface", "Free surface", "text"),
        Field("free_surface_moment_tm", "Free-surface moment, t·m"),
        Field("shifts", "Grain", "switch"),
        Field("loose", "Loose fish", "switch"),
        Field("divisions", "Divisions", "whole"),
        Field("heeling_moment_m4", "Grain heeling moment, m⁴"),
        Field("by_hand", "Hand", "switch"),
        Field("lcg_m", "LCG, m"),
        Field("tcg_m", "TCG, m"),
        Field("vcg_m", "VCG, m"),
        Field("x_aft_m", "Aft end, m"),
        Field("x_fwd_m", "Forward end, m"),
        Field("side_area_m2", "Side area, m²"),
        Field("height_m", "Height, m"),
    )
}
_OF_THE_AMOUNT = (*AMOUNTS, "trim_m", "heel_deg")
_WEIGHTLESS = ("name", "by_hand", "use")  # changes that leave a ballast plan as it was


class Trial:
    """Cells are read only when they are needed, so that a slip which was typed over does no harm.

    `at` is the change that is being made, and `start` the condition that part-way starts from.
    """

    def __init__(self, watch: Watch, folders: Sequence[Path]) -> None:
        watch.ship.need_lightship()
        self._watch, self._folders, check = watch, folders, watch.evidence.condition
        self.ship = watch.ship.with_docked(watch.entries.dock.ship)
        self.start = check.result if check.in_use and check.loading.kg_m else None
        self.at: int | None = None
        self.loaded: Manifest | None = None
        self.touched: set[str] = set()  # the items that have been changed
        self.measured: set[str] = set()  # those of them whose amount was typed
        self.added: dict[str, str] = {}  # each new weight's key, by the page's name for its row
        self.left_out: list[str] = []
        self.heading: Values = {}  # its name and water, where they were typed
        self.pumping: Pumping | None = None  # its ballast plan
        self.outdated = False  # whether it has been changed since that plan
        self.pumped: set[str] = set()  # the items that nothing but the plan has changed
        self._unlevelled: set[str] = set()  # tanks in the plan that had no level before it
        self._take(self.live)

    @property
    def live(self) -> Manifest:
        worked, entries = self._watch.evidence.condition.result, self._watch.entries
        water = entries.loading.water_density_t_m3
        return replace(worked.manifest, doubts=()) if worked else Manifest("", (), water)

    def live_levels(self) -> dict[str, Line]:
        """What each tank really holds, where that is known."""
        worked, tanks = self._watch.evidence.condition.result, self._watch.evidence.condition.tanks
        if not (worked and tanks):
            return {}
        unknown = tanks.expected - {i.id for i in worked.manifest.items if i.kind == "tank"}
        return {id: line for id, line in tank_lines(worked).items() if id not in unknown}

    @property
    def has_other_changes(self) -> bool:
        """Besides its ballast plan."""
        water = "water_density_t_m3" in self.heading
        return bool(self.loaded or self.touched - self.pumped or water)

    @property
    def own_doubts(self) -> Sequence[str]:
        """From a file or a transfer, which its items alone do not show."""
        return self._base.doubts

    def _take(self, manifest: Manifest) -> None:
        self._base = manifest
        self._items: dict[str, Values] = {item.key: item.as_entered() for item in manifest.items}
        self._cells: dict[str, Values] = {}

    def make(self, changes: Sequence[Change]) -> LoadingCondition:
        for self.at, change in enumerate(changes):
            self.outdated |= change.field not in _WEIGHTLESS
            if change.field == "add":
                self._add_weight(change.row)
            elif change.field == "load":
                self._load(str(change.value))
            elif change.field == "transfer":
                self._transfer(change.value)
            elif change.field == "ballast":
                self._ballast(change.value)
            elif change.row:
                self._set(self.added.get(change.row, change.row), change)
            else:
                self.heading[change.field] = change.value
        self.at = None
        return self.worked()

    def _add_weight(self, row: str) -> None:
        """It is named here, after whatever other screens have added."""
        names = (f"Weight {number}" for number in range(1, len(self._items) + 2))
        name, ship = next(n for n in names if f"weight {n}" not in self._items), self.ship
        height = ship.file.ship.depth_m or ship.breadth / 2
        centre = {"lcg_m": round(ship.length / 2), "tcg_m": 0, "vcg_m": height}
        self.added[row] = key = f"weight {name}"
        self._items[key] = {"kind": "weight", "id": name, "name": name, "mass_t": 0} | centre
        self.touched.add(key)

    def _load(self, name: str) -> None:
        file = self.ship.file
        read = read_named(saved.path_of(name, self._folders), file.spaces, file.ship)
        self.loaded = identified(self.ship, read)
        self.touched, self.measured, self.added, self.heading = set(), set(), {}, {}
        self.pumping, self.pumped, self._unlevelled = None, set(), set()
        self._take(work_out(self.ship, self.loaded).manifest)

    def _transfer(self, order: object) -> None:
        if not isinstance(order, list) or len(order) != 3:
            raise InputError("transfer", "the page is out of date", "Reload it.")
        source, target, tonnes = order
        self.start = self.worked()
        moved = transferred(self.start, source, target, number_in(tonnes, "transfer"), "transfer")
        self._take(moved.manifest)
        self.touched |= {f"tank {source}", f"tank {target}"}

    def _ballast(self, value: object) -> None:
        """A plan measures nothing, so every doubt of the levels that it starts from is kept."""
        plan, lacking = read_plan(value), self.lacking()
        self.pumping, self.outdated = Pumping(plan, self.worked(), self.live_levels()), False
        self._take(self.pumping.end.manifest)
        self._unlevelled = plan.tanks.keys() & lacking
        self.pumped = {f"tank {id}" for id in plan.tanks} - self.touched
        self.touched |= self.pumped

    def _set(self, key: str, change: Change) -> None:
        kind, _, id = key.partition(" ")
        if change.field not in CELLS:
            raise InputError(change.field, "the page is out of date", "Reload it.")
        if key not in self._items and kind == "weight":
            self.left_out.append(f"{id} is no longer aboard, so your change to it is left out")
            return
        amount = "count" if kind == "unit" else "mass_t"
        empty = {"kind": kind} if kind == "ice" else {"kind": kind, "id": id, amount: 0}
        item, cells = self._items.setdefault(key, empty), self._cells.setdefault(key, {})
        if kind != "weight" and change.field in AMOUNTS:
            self.measured.add(key)
            for stale in _OF_THE_AMOUNT:
                item.pop(stale, None)
                cells.pop(stale, None)
        if change.field == "loose" and item.get("free_surface") == "none":
            del item["free_surface"]  # it is another way of saying that it is not loose
        cells[change.field] = change.value
        self.touched.add(key)

    def item(self, key: str) -> Item:
        """As it would be entered."""
        cells = self._cells.get(key, {})
        try:
            typed = {field: CELLS[field].read(text) for field, text in cells.items()}
        except InputError as error:
            raise InputError.worded(f"{key}, {error.place}", f"{key}, {error}") from None
        return validated(Item, given(self._items[key] | typed), key)

    def typed_heading(self) -> Values:
        fields = {"name": NAME, "water_density_t_m3": DENSITY}
        typed = {key: fields[key].read(text) for key, text in self.heading.items() if key in fields}
        density = typed.get("water_density_t_m3", 1.0)
        if density is None or not 0.95 <= density <= 1.1:
            raise InputError("water_density_t_m3", "it must be from 0.95 to 1.1")
        if len(typed.get("name") or "") > 80:
            raise InputError("name", "it may have at most 80 characters")
        return given(typed)

    def worked(self) -> LoadingCondition:
        typed, base = self.typed_heading(), self._base
        manifest = Manifest(
            typed.get("name", base.name),
            tuple(map(self.item, self._items)),
            typed.get("water_density_t_m3", base.density_t),
            tuple(self._items),
            base.doubts,
            base.notes,
        )
        whole = with_roll_tank(self.ship, manifest, self._watch.entries.tank)  # as if it were live
        return work_out(self.ship, whole)

    def gauge_doubts(self) -> list[str]:
        """Of the levels that it has taken, or could not take, from the gauges."""
        doubts = []
        if lacking := self.lacking():
            doubts.append(f"tank {a_few(lacking, 3)} has no level, and is taken to be empty")
        return doubts + [f"the gauge of tank {id} {why}" for id, why in self.faulty().items()]

    def lacking(self) -> list[str]:
        """The tanks that have a gauge, and no level from it or from anyone."""
        tanks = self._watch.evidence.condition.tanks
        assert tanks
        unlisted = {id for id in tanks.expected if f"tank {id}" not in self._items}
        unlisted |= {id for id in self._unlevelled if f"tank {id}" not in self.measured}
        return sorted(unlisted - tanks.levels.keys())

    def faulty(self) -> dict[str, str]:
        """The tanks whose levels it has from gauges that are not believed, and why not."""
        faults = {} if self.loaded else self.disbelieved()
        return {id: why for id, why in faults.items() if f"tank {id}" not in self.measured}

    def disbelieved(self) -> dict[str, str]:
        """The same of the live condition."""
        tanks = self._watch.evidence.condition.tanks
        assert tanks
        levels = tanks.levels.items()
        return {id: level.fault for id, level in levels if level.fault and not tanks.is_by_hand(id)}

    def live_doubts(self) -> list[str]:
        """Whether the live condition is true of the ship. Its items are judged again anyway."""
        watch, worked = self._watch, self._watch.evidence.condition.result
        if self.loaded:
            return []
        if not watch.evidence.condition.in_use:
            kg = watch.entries.condition.manifest and watch.entries.loading.kg_m
            return [f"it starts from items that a typed KG of {kg:g} m has replaced"] if kg else []
        settled = {*(worked.doubts if worked else ())}
        for doubt in watch.evidence.doubts:
            of_gauge = doubt.subject == "tanks" and doubt.kind != "overruled"
            if of_gauge or (doubt.kind == "unentered" and self.touched - self.pumped):
                settled.add(doubt.reason)
        doubts = [r for r in watch.evidence.reasons("tanks", "loading") if r not in settled]
        return doubts + against_the_items(watch)

    def unchecked(self) -> list[str]:
        """The watch's doubts of its sensors. No figure of a trial rests on those."""
        watch = self._watch
        if self.loaded or not watch.evidence.condition.in_use:
            return []
        worked = watch.evidence.condition.result
        of_items = {*watch.evidence.reasons("tanks", "loading"), *(worked.doubts if worked else ())}
        return [doubt for doubt in watched(watch).doubted if doubt not in of_items]

    def typed_kg_warning(self) -> list[str]:
        """For steps, which know nothing of the KG that the watch is using."""
        watch = self._watch
        if watch.evidence.condition.in_use or not (kg := watch.entries.loading.kg_m):
            return []
        failed = watched(watch).failed
        fails = f" With that KG the ship fails: {named(failed)}." if failed else ""
        return [
            f"these steps ignore the typed KG of {kg:g} m, which the watch is using.{fails} They "
            "come from the trial's items. Do not pump until the items are true of the ship."
        ]
