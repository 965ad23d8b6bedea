"""Work a loading condition out from its items."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from math import atan2

from ...config.errors import InputError, noting, refuse_all
from ...config.loading.items import Item, Manifest
from ...config.schema import Loading
from ...physics.constants import DEGREE
from ...physics.criteria import Criterion
from ...physics.loading.deck_cargo import Load
from ...physics.loading.floating import float_weight
from ...physics.loading.strength import HARBOUR, SEA, Strength, still_water
from ...physics.loading.weights import Weight, total
from ...physics.roll_tank import Tank
from ...physics.stability import condition
from ...physics.tables import Afloat, OutsideTable
from ...readers.loading.contents import BALLAST
from ..aboard import Aboard, Itemised
from ..assessment import Assessment, assess
from ..docking import on_blocks
from ..quality import a_few
from ..ship import Ship
from .consumables import worst_slackening
from .lines import (
    Attitude,
    Line,
    ice_line,
    refuse_outboard,
    space_line,
    weight_line,
    with_grain_moment,
)
from .loose_fish import hold_line, is_for_loose_fish, solid_doubts
from .units import find_unit, room_taken, stack_loads, unit_line, with_stack_ice

_MOST_LIST = 5 * DEGREE  # that a sounding is corrected for, when her list is only worked out
_ROUNDS = 25


@dataclass(frozen=True, eq=False)
class LoadingCondition:
    """Each result is worked out when it is first asked for, and may raise OutsideTable."""

    ship: Ship
    manifest: Manifest
    lines: tuple[Line, ...]
    lying: Attitude  # as its soundings were taken to be read
    roll_tank: Tank | None  # in use, with its free surface among the others

    @cached_property
    def total(self) -> Weight:
        return total([self.ship.need_lightship(), *(line.weight for line in self.lines)])

    @cached_property
    def docked(self) -> Weight | None:
        """What a ship puts on a dock's blocks. It is no part of `total`."""
        parts = self._on_blocks
        return total(parts) if parts else None

    @cached_property
    def _on_blocks(self) -> list[Weight]:
        return on_blocks(self.ship, self.total.mass_t, self.manifest.density_t)

    @cached_property
    def afloat(self) -> Afloat:
        ship, weight = self.ship, total([self.total, self.docked]) if self.docked else self.total
        return float_weight(ship.need_tables(), weight, ship.breadth, self.manifest.density_t)

    @cached_property
    def loads(self) -> tuple[Load, ...]:
        weights = ((line.item, line.weight) for line in self.lines if line.item.kind == "weight")
        loads = (Load(i.title, weight, i.side_area_m2, i.height_m) for i, weight in weights)
        return *loads, *stack_loads(self.lines)

    @cached_property
    def aboard(self) -> Aboard:
        whole, hers = self.total, self.ship.need_arrangement()
        items = Itemised(
            whole.grain_moment_tm,
            worst_slackening(self.lines),
            self.loads,
            {
                service: self._strength_criteria(service)
                for service in (SEA, HARBOUR)
                if hers.limits
            },
            self._unballasted() if self.ship.dock else None,
            (*self.doubts, *(hers.strength_doubts if hers.limits and hers.bonjean else ())),
            (*self.manifest.notes, *self._still_cargo()),
        )
        return Aboard(whole.z, self._other_free_surface, whole.y, self.roll_tank, items=items)

    @cached_property
    def assessment(self) -> Assessment:
        at = condition(self.ship.need_tables(), self.afloat, self.ship.rules)
        return assess(self.ship, at, self.aboard)

    @cached_property
    def strength(self) -> Strength | None:
        """None for a ship with neither a hull nor Bonjean curves."""
        hers = self.ship.need_arrangement()
        if hers.bonjean is None or hers.light_loads is None:
            return None
        weights = [line.weight for line in self.lines] + self._on_blocks
        return still_water(hers.light_loads, weights, hers.bonjean, self.afloat, hers.limits)

    def _strength_criteria(self, service: str) -> tuple[Criterion, ...]:
        shares, note = dict.fromkeys(("shear", "bending")), "the ship file has no Bonjean curves"
        try:
            if self.strength:
                shares, note = {p.kind: p.share for p in self.strength.peaks[service]}, ""
        except OutsideTable as reason:
            note = str(reason)
        where = "at sea" if service == SEA else "in harbour"
        return tuple(
            Criterion(kind, f"{kind.title()} {where}", "%", None, 100.0, None, note)
            if share is None
            else Criterion(kind, f"{kind.title()} {where}", "%", 100 * share, 100.0, share <= 1)
            for kind, share in shares.items()
        )

    def _still_cargo(self) -> Iterator[str]:
        holds = (line for line in self.lines if line.item.kind == "hold" and line.rule == "none")
        lines = [n for n in holds if n.weight.mass_t and not n.weight.grain_moment_tm]
        fish = [n for n in lines if n.space and is_for_loose_fish(self.ship.file, n.space)]
        for line in fish:
            yield f"the catch in {line.space} is entered as not loose, so it has no free surface"
        still = [n.item.title for n in lines if n not in fish]
        if still:
            named = a_few(still, 7)
            yield f"the cargo in hold {named} is taken not to shift; mark any that is grain"

    def _unballasted(self) -> Weight:
        fixed, moment = [self.ship.need_lightship()], 0.0
        for line in self.lines:
            if line.space and line.space.contents == BALLAST:
                moment += line.space.table.greatest_inertia * (line.density_t or 0.0)
            else:
                fixed.append(line.weight)
        light = total(fixed)
        return replace(light, free_surface_tm=light.free_surface_tm + moment)

    @property
    def _other_free_surface(self) -> float:
        """Without the roll tank's, which every assessment adds."""
        counted = self.roll_tank.q / 1000 if self.roll_tank else 0.0
        return max(self.total.free_surface_tm - counted, 0.0)

    @cached_property
    def doubts(self) -> list[str]:
        of_lines = (doubt for line in self.lines for doubt in line.doubts(self.lying))
        solid = (doubt for line in self.lines for doubt in solid_doubts(line, self.ship.file))
        return [*self.manifest.doubts, *of_lines, *solid]

    def as_typed(self) -> Loading:
        """As an officer would enter it: without the roll tank's free surface, which is added."""
        whole, drafts = self.total, {}
        try:
            mean, trim = self.afloat.draft, self.afloat.trim
            drafts = {"draft_fwd_m": mean - trim / 2, "draft_aft_m": mean + trim / 2}
        except OutsideTable:
            pass
        return Loading.model_construct(
            None,
            name=self.manifest.name or None,
            kg_m=whole.z,
            free_surface_moment_tm=self._other_free_surface,
            displacement_t=whole.mass_t + (self.docked.mass_t if self.docked else 0.0),
            water_density_t_m3=self.manifest.density_t,
            **drafts,
        )


def work_out(
    ship: Ship,
    manifest: Manifest,
    lying: Attitude | None = None,
    slack: Mapping[str, bool] | None = None,
) -> LoadingCondition:
    """Raises InputError, with every item that is wrong. `slack` overrides some tanks' volumes.

    Unless it is known how she is `lying`, soundings and her trim are worked out together.
    """
    manifest = identified(ship, manifest)
    found = _weighed(ship, manifest, lying or Attitude(), slack or {})
    if lying or not any(map(_depends_on_attitude, found.lines)):
        return found
    for _ in range(_ROUNDS):
        try:
            whole, afloat, before = found.total, found.afloat, found.lying
        except OutsideTable:
            return found
        gm = afloat.km - whole.z - whole.free_surface_tm / whole.mass_t
        heel = min(max(atan2(whole.y, gm), -_MOST_LIST), _MOST_LIST) if gm > 0 else 0.0
        if abs(afloat.trim - before.trim) < 1e-4 and abs(heel - before.heel) < 1e-5:
            return found
        found = _weighed(ship, manifest, Attitude(afloat.trim, (heel + before.heel) / 2), {})
    doubt = "the soundings and the list do not settle; give the heel with each sounding"
    return replace(found, manifest=replace(manifest, doubts=(*manifest.doubts, doubt)))


def starting_condition(ship: Ship) -> LoadingCondition | None:
    """The one that the ship file names."""
    start = ship.file.spaces.condition and ship.need_arrangement().start
    return work_out(ship, start) if start else None


def starting_loading(ship: Ship) -> Loading:
    """That of the starting condition; or else the ship file's [loading]."""
    start = starting_condition(ship)
    return start.as_typed() if start else ship.file.loading


def with_roll_tank(ship: Ship, manifest: Manifest, tank: Tank | None) -> Manifest:
    """Unless the items list it, the roll tank is as the crew has it, and not as the ship file."""
    id, hers = ship.roll_tank_id, ship.need_arrangement()
    listed = (hers.named("tank", item.title) for item in manifest.items if item.kind == "tank")
    if id is None or any(space and space.id == id for space in listed):
        return manifest
    item = Item(kind="tank", id=id, volume_m3=tank.mass / tank.density if tank else 0.0)
    return replace(manifest, items=(*manifest.items, item), places=())


def _depends_on_attitude(line: Line) -> bool:
    table = line.space and line.space.table
    return bool(table and line.item.is_sounded and (table.by_trim or table.by_heel))


def identified(ship: Ship, manifest: Manifest) -> Manifest:
    """With each space under its own id, each weight under its own name, and nothing twice."""
    arrangement, found, errors, doubts = ship.need_arrangement(), {}, [], [*manifest.doubts]
    for index, item in enumerate(manifest.items):
        with noting(errors):
            place = manifest.place(index)
            if item.kind in ("tank", "hold"):
                id = arrangement.find(item.kind, item.title, place).id
                other = item.id and item.name and arrangement.named(item.kind, item.name)
                if other and other.id != id:
                    doubts.append(f"{item.kind} {id} is given the name of {other}; the id is used")
                item = item if item.id == id else item.model_copy(update={"id": id})
            elif item.kind == "unit":
                id = find_unit(ship.file, item.title, place).id
                item = item if item.id == id else item.model_copy(update={"id": id})
            elif item.kind == "weight":
                item = _named_apart(item, found)
            if found.setdefault(item.key, item) is not item:
                raise InputError(
                    place,
                    f"{item.key.removeprefix('ice ')} is listed twice",
                    "Keep one of the rows.",
                )
    refuse_all(errors)
    return replace(manifest, items=tuple(found.values()), doubts=(*dict.fromkeys(doubts),))


def _named_apart(weight: Item, others: Mapping[str, Item]) -> Item:
    named, count = weight, 1
    while named.key in others:
        count += 1
        named = weight.model_copy(update={"id": f"{weight.title:.70} ({count})"})
    return named


def _weighed(
    ship: Ship, manifest: Manifest, lying: Attitude, slack: Mapping[str, bool]
) -> LoadingCondition:
    arrangement, file, lines, errors = ship.need_arrangement(), ship.file, [], []
    stacks: dict[str, Line] = {}  # first, since they take room in holds and gather ice
    for index, item in enumerate(manifest.items):
        if item.kind == "unit":
            with noting(errors):
                stacks[item.key] = unit_line(item, manifest.place(index), file)
    stacked = list(stacks.values())
    for index, item in enumerate((*manifest.items, *_unlisted(ship, manifest))):
        place = manifest.place(index) if index < len(manifest.items) else str(ship.origin)
        with noting(errors):
            if item.kind == "unit":
                if (line := stacks.get(item.key)) is None:
                    continue
            elif item.kind == "ice":
                line = with_stack_ice(ice_line(item, place, arrangement), stacked)
            elif item.kind == "weight":
                line = weight_line(item, place, file)
            elif item.kind == "hold":
                hold = arrangement.find("hold", item.title, place)
                line = hold_line(item, hold, place, lying, file, room_taken(hold, stacked))
            else:
                tank = arrangement.find("tank", item.title, place)
                line = space_line(item, tank, place, lying, slack.get(tank.id))
            if item.kind in ("weight", "hold"):
                refuse_outboard(line, place, file)
            lines.append(with_grain_moment(line, place, file))
    refuse_all(errors)
    _refuse_shared_holds(lines, manifest)
    return from_lines(ship, manifest, lines, lying)


def _unlisted(ship: Ship, manifest: Manifest) -> Iterator[Item]:
    """Every other tank is empty; but her roll tank is as the ship file has it."""
    listed = {item.id for item in manifest.items if item.kind == "tank"}
    for id in ship.need_arrangement().tanks:
        if id not in listed:
            fluid = ship.tank_in_use() if id == ship.roll_tank_id else None
            yield Item.model_construct(
                kind="tank", id=id, mass_t=fluid.mass / 1000 if fluid else 0.0
            )


def _refuse_shared_holds(lines: Sequence[Line], manifest: Manifest) -> None:
    holds = [(i, n.space) for i, n in enumerate(lines) if n.item.kind == "hold" and n.weight.mass_t]
    for (_, one), (index, other) in combinations(holds, 2):
        assert one and other
        if one.shares_with(other):
            problem = f"{other} and {one} share some of one hold"
            raise InputError(manifest.place(index), problem, "Enter the whole, or its parts.")


def from_lines(
    ship: Ship, manifest: Manifest, lines: list[Line], lying: Attitude
) -> LoadingCondition:
    """While fluid joins her roll tank's reservoirs, its free surface is that of the U-tube."""
    tank = None
    for index, line in enumerate(lines):
        if line.item.kind == "tank" and line.item.id == ship.roll_tank_id:
            tank = ship.tank_holding(line.volume or 0.0)
            if tank:
                weight = replace(line.weight, free_surface_tm=tank.q / 1000)
                lines[index] = replace(line, weight=weight)
    return LoadingCondition(ship, manifest, tuple(lines), lying, tank)
