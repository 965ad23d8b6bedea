"""Ask every question that applies to a ship as it floats. The commands and the watch both do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import tan

from ..physics.criteria import LEAST_GM_FISHING, Criterion, list_criterion
from ..physics.dock import Lift
from ..physics.heeling import Lever
from ..physics.loading.deck_cargo import Load, entered_sides, guessed_sides, with_sides
from ..physics.loading.grain import Grain, judge_grain
from ..physics.loading.strength import HARBOUR, SEA
from ..physics.stability import Condition, Stability, judge, judge_at_list
from ..physics.tables import OutsideTable
from ..physics.waterline import Waterline
from . import sailing_drafts
from .aboard import Aboard, Itemised
from .docking import Lifting, lift_doubts, lying_at
from .levers import at_any_trim, judge_work, work_doubts, work_notes
from .quality import a_few
from .ship import Ship
from .ship_types import lacking, least_gm_of
from .verdict import ALL_MET, Verdict, named, outcomes_of, reason_of, running, verdict_of

LOAD_LINE_TOLERANCE = 0.03  # m, about what a gauge can tell
SLACK = "slack_consumables"
HARBOUR_ONLY = "In harbour only: the ship may not sail."

_NEEDS_STRENGTH = 65.0  # m; a shorter hull is seldom given limits
_MUCH_MORE_WIND = 1.2


@dataclass(frozen=True)
class Judged:
    """`criteria` hold wherever the ship is, and `to_sail` only at sea. So too with the doubts.

    `others` are rules that the JSON's `criteria` do not list.
    """

    ship: Ship
    aboard: Aboard
    criteria: tuple[Criterion, ...]
    doubts: tuple[str, ...]
    to_sail: tuple[Criterion, ...] = ()
    doubts_to_sail: tuple[str, ...] = ()
    others: tuple[Criterion, ...] = ()
    notes: tuple[str, ...] = ()

    def criteria_for(self, service: str) -> tuple[Criterion, ...]:
        strength = ((self.aboard.items and self.aboard.items.strength) or {}).get(service, ())
        return self.criteria + (self.to_sail if service == SEA else ()) + strength

    def doubts_for(self, service: str) -> list[str]:
        of_items = self.aboard.items.doubts if self.aboard.items else ()
        return [*self.doubts, *(self.doubts_to_sail if service == SEA else ()), *of_items]

    def rules_for(self, service: str) -> tuple[Criterion, ...]:
        """All that is asked, whether or not it could be judged."""
        ship, judged = self.ship, {c.key for c in self.criteria}
        unjudged = [
            replace(rule.unjudged, applies=not rule.is_exempt(ship.file))
            for rule in lacking(ship.file, ship.types)
            if not {rule.key, f"{rule.key}_heel"} & judged  # a given load needs no [lifting]
        ]
        unjudged += (
            replace(rule, applies=rule.key not in ship.rules.exempt)
            for rule in self._without_strength()[0]
        )
        of_items = self.aboard.items.unjudged if self.aboard.items else ()
        return *self.criteria_for(service), *self.others, *unjudged, *of_items

    def verdict(self, service: str = SEA) -> Verdict:
        rules, items, if_met = self.rules_for(service), self.aboard.items, ALL_MET
        notes = [*self.notes, *self._without_strength()[1], *(items.notes if items else ())]
        if self.ship.file.lifting and all(rule.key != "lifting_heel" for rule in rules):
            notes.append("no load is on the hook, so lifting is not judged")
        exempt = [rule for rule in rules if not rule.applies and not self.ship.dock]
        if exempt or self.ship.dock:
            if_met = "The criteria that apply are met."
            notes += [f"the ship file exempts {named(exempt, 11)}"] * bool(exempt)
        if service == HARBOUR and (hindrances := self._hindrances_to_sailing()):
            notes, if_met = [*hindrances, *notes], HARBOUR_ONLY
        verdict = verdict_of(outcomes_of(rules), self.doubts_for(service), notes, if_met)
        if if_met == HARBOUR_ONLY and verdict.passed is not False and verdict.headline != if_met:
            return replace(verdict, headline=f"{verdict.headline} {if_met}")
        return verdict

    def _hindrances_to_sailing(self) -> list[str]:
        in_harbour = self.criteria_for(HARBOUR)
        unmet = (c for c in self.criteria_for(SEA) if c not in in_harbour and not c.passed)
        hindrances = [f"{running(c.label)}: {reason_of(c)}" for c in unmet]
        return [f"before sailing, {each}" for each in (*hindrances, *self.doubts_to_sail)]

    def _without_strength(self) -> tuple[tuple[Criterion, ...], tuple[str, ...]]:
        """Where strength has no criteria: the rule that is left unjudged, or else a note."""
        items, ship = self.aboard.items, self.ship
        needed = ship.length >= _NEEDS_STRENGTH and not ship.dock
        if items is None or items.strength is None:
            asked = needed or ship.file.strength.limits
            return (), ("strength is not judged from a typed KG",) if asked else ()
        if items.strength:
            return (), ()
        why = "the ship file has no limits for it"
        if needed:
            return (Criterion("strength", "Strength", "%", None, None, None, why),), ()
        return (), (f"strength is not judged: {why}",)


@dataclass(frozen=True, kw_only=True)
class Assessment(Judged):
    """`at` is as the tables gave it; that of `stability` has the deck cargo's windage too."""

    at: Condition
    stability: Stability
    grain: Grain | None = None
    lift: Lift | None = None
    over_load_line: float | None = None
    levers: tuple[Lever, ...] = ()

    def with_trim_unknown(self) -> "Assessment":
        """It was floated on an even keel, which says nothing of its ends."""
        why = "an even keel is assumed"
        remedy = f"{why}; give the trim or the drafts"
        unjudged = {"value": None, "passed": None, "note": remedy}
        to_sail = tuple(c if c.key == SLACK else replace(c, **unjudged) for c in self.to_sail)
        most = sailing_drafts.greatest_usual_trim(self.ship.file)
        criteria = tuple(at_any_trim(c, most, remedy) for c in self.criteria)
        return replace(self, criteria=criteria, to_sail=to_sail, notes=(*self.notes, why))


def assess(
    ship: Ship, at: Condition, aboard: Aboard, measured_list: float | None = None
) -> Assessment:
    """A `measured_list` stands over the one that the weights give. May raise OutsideTable."""
    if ship.dock:
        return _assess_dock(ship, at, aboard)
    items, afloat = aboard.items or Itemised(), at.afloat
    exposed, wind_doubts = _with_deck_cargo(ship, at, items.loads)
    moment = aboard.all_free_surface_tm
    if measured_list is None:
        stability = judge(exposed, aboard.kg, moment, aboard.tcg)
    else:
        stability = judge_at_list(exposed, aboard.kg, moment, measured_list)
    grain = judge_grain(stability, items.grain_moment_tm) if items.grain_moment_tm else None
    listing = list_criterion(stability.steady_heel, ship.list_limit, capsizes=True)
    over, work = ship.over_load_line(afloat), judge_work(ship, stability, aboard.kg)
    return Assessment(
        ship,
        aboard,
        criteria=(*stability.criteria, listing, *(grain.criteria if grain else ()), *work.criteria),
        doubts=(
            *at.doubts,
            *ship.kg_doubts(aboard.kg, afloat.km),
            *wind_doubts,
            *work_doubts(ship, afloat),
        ),
        to_sail=(
            *_when_slack(ship, stability, aboard),
            *sailing_drafts.draft_criteria(ship.file, afloat),
        ),
        doubts_to_sail=tuple(sailing_drafts.trim_doubts(ship.file, afloat.trim)),
        others=(_load_line(ship, over),),
        notes=(*_assumptions(ship, at, stability.gm), *work_notes(ship)),
        at=at,
        stability=stability,
        grain=grain,
        over_load_line=over,
        levers=work.levers,
    )


def _assess_dock(ship: Ship, at: Condition, aboard: Aboard) -> Assessment:
    """Its curve is that of one body, with the GM of dock and ship together."""
    assert ship.dock
    afloat = at.afloat
    lifting = Lifting(ship, aboard, afloat.displacement_t / afloat.volume)
    dock, water = ship.dock, Waterline(afloat.draft, afloat.trim)

    def heeled(heel: float | None) -> tuple[Lift, Stability]:
        if (pair := lifting.now(lying_at(dock, water, heel))) is None:
            raise OutsideTable(f"draft {afloat.draft:.2f} m is outside the hydrostatics")
        own = (afloat.displacement_t - pair.load_on_blocks_t) / pair.displacement_t
        docked = ship.file.dock.ship
        aside = ((docked and docked.y_m) or 0.0) * pair.load_on_blocks_t / pair.displacement_t
        return pair, judge(at, afloat.km - pair.gm, tcg=aboard.tcg * own + aside)

    # Its list may put the pontoon's deck under, and so take away GM.
    pair, stability = heeled(heeled(0.0)[1].steady_heel)
    lying = lying_at(dock, water, stability.steady_heel)
    criteria = {c.key: c for c in (*stability.criteria, *lifting.criteria(pair, lying))}
    criteria["list_deg"] = list_criterion(stability.steady_heel, ship.list_limit, capsizes=True)
    return Assessment(
        ship,
        aboard,
        criteria=tuple(criteria.values()),
        doubts=(*at.doubts, *ship.kg_doubts(aboard.kg), *lift_doubts(pair)),
        at=at,
        stability=stability,
        lift=pair,
    )


def _with_deck_cargo(
    ship: Ship, at: Condition, loads: Sequence[Load]
) -> tuple[Condition, list[str]]:
    deck = ship.file.ship.depth_m or at.afloat.draft + ship.breadth / 2 * tan(at.deck_edge or 0.0)
    doubts = [
        f"weight {load.name} has a size for windage, but lies below the deck; "
        "measure its VCG from the baseline"
        for load in loads
        if load.is_hidden(deck)
    ]
    if isinstance(at.exposure, str) or not loads:
        return at, doubts
    exposure = with_sides(at.exposure, entered_sides(loads, deck))
    guessed = guessed_sides(loads, deck, exposure)
    asked = not {"wind_heel", "weather"} <= ship.rules.exempt
    guess = with_sides(exposure, guessed.values())
    if asked and guess.wind_lever > _MUCH_MORE_WIND * exposure.wind_lever:
        largest = a_few(sorted(guessed, key=guessed.__getitem__, reverse=True), 2)
        doubts.append(
            f"the weather criterion has no windage for what is above the deck ({largest}); "
            "give its side area, or its height and both ends"
        )
    return at if exposure is at.exposure else replace(at, exposure=exposure), doubts


def _when_slack(ship: Ship, now: Stability, aboard: Aboard) -> Iterator[Criterion]:
    """The Code's criteria again, with the free surface that the voyage will bring."""
    items, at = aboard.items, now.condition
    if not (items and items.slackening.tanks):
        return
    moment = aboard.all_free_surface_tm + items.slackening.moment_tm
    later = judge(at, aboard.kg, moment, now.tcg)
    grain = judge_grain(later, items.grain_moment_tm).criteria if items.grain_moment_tm else ()
    work = (c for lever in judge_work(ship, later, aboard.kg).levers for c in lever.criteria)
    failed = [c for c in (*later.criteria, *grain, *work) if c.passed is False]
    note = f"with tank {a_few(items.slackening.tanks, 6)} slack"
    note += f", it fails: {named(failed)}" * bool(failed)
    yield Criterion(
        SLACK, "GM, consumables slack", "m", later.gm, at.rules.least_gm, not failed, note
    )


def _load_line(ship: Ship, over: float | None) -> Criterion:
    key, label, line = "load_line", "Load line", ship.load_line
    if over is None or line is None:
        return Criterion(key, label, "m", None, None, None, "the ship file gives no load line")
    overloaded = over > LOAD_LINE_TOLERANCE
    notes = ["the ship is overloaded"] * overloaded
    notes += ["the design draft stands for it"] * (ship.file.ship.load_line_draft_m is None)
    return Criterion(key, label, "m", line + over, line, not overloaded, "; ".join(notes))


def _assumptions(ship: Ship, at: Condition, gm: float) -> Iterator[str]:
    given = ship.file.ship
    if at.flooding is None:
        yield "no flooding angle is given, so the ship is taken as watertight at every heel"
    if at.deck_edge is None:
        yield "the ship's depth is not given, so the deck edge is taken to stay dry in the wind"
    elif not ship.need_tables().deck_edge_angles:
        yield "the deck edge's angle is estimated from the freeboard amidships"
    if not ship.types and given.type:
        yield f"the type {given.type!r} is not known, so only the general rules are asked"
    elif not ship.types and gm < LEAST_GM_FISHING:
        yield f"the ship's type is not given; a fishing vessel needs a GM of {LEAST_GM_FISHING:g} m"
    if ship.rules.least_gm < (usual := least_gm_of(ship.types)):
        yield f"the ship file's least GM is less than the IS Code's {usual:g} m"
