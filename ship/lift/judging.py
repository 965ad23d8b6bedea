"""The verdict on a lift: the ordinary criteria at their worst, and those that only a lift has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...physics.blocks import landing_gm, line_loads
from ...physics.criteria import Criterion
from ...physics.loading.strength import HARBOUR
from ..docking import bearing, docked_of
from ..loading.pumped import ballast_tanks
from ..ship import Ship
from ..verdict import Verdict, outcomes_of, verdict_of
from .fit import Fit
from .steps import JudgedStep, Pumping

_AT_MOST = ("list_deg", "trim_m")  # the other criteria of a dock are least values
_FINEST = 0.2  # block coefficient; few hulls have under 0.35, so less is likely a slip
_NO_WEIGHT = "the dock's own weight is not given"


@dataclass(frozen=True)
class Seating:
    """How the ship takes the blocks. `loads` are x and t/m, with its whole weight on them.

    `landing_t` is on the end that touches first, and `gm` is the ship's own at that moment.
    """

    loads: tuple[tuple[float, float], ...]
    landing_t: float | None
    gm: float | None

    @property
    def greatest_load(self) -> float:
        return max(load for _, load in self.loads)


def seating_of(ship: Ship) -> Seating:
    data, docked = ship.file.dock.ship, docked_of(ship)
    assert data and docked
    load = gm = None
    if data.mct_tm_cm or not docked.landing:
        load = docked.landing.load_t if docked.landing else 0.0
        gm = data.km_m and landing_gm(data.km_m, data.kg_m, load, data.weight_t)
    return Seating(tuple(line_loads(bearing(ship, data.weight_t))), load, gm)


def verdict_on(
    pumping: Pumping,
    fit: Fit,
    seating: Seating,
    judged: Sequence[JudgedStep],
    missed: Sequence[str],
    outside: Sequence[str],
) -> Verdict:
    """`missed` are the stages that were not reached, and `outside` why any draft was not judged."""
    ship, own = pumping.ship, pumping.own
    criteria = [
        *fit.criteria,
        *_seating_criteria(ship, seating),
        *_ordinary(ship, judged, own.kg is not None),
        *_strength(pumping, judged),
    ]
    if outside or (missed and not fit.refusals):
        why = outside[0] if outside else f"the stage '{missed[0]}' cannot be reached"
        criteria.append(Criterion("whole_lift", "The whole lift", "", None, None, None, why))
    doubts = [*fit.doubts, *own.doubts, *_doubts(pumping)]
    doubts += (doubt for each in judged for doubt in each.doubts)
    notes = [*own.notes, *_ship_notes(ship, seating), *_dock_notes(pumping)]
    return verdict_of(outcomes_of(criteria), doubts, notes, "The criteria that apply are met.")


def _ordinary(ship: Ship, judged: Sequence[JudgedStep], has_kg: bool) -> Iterator[Criterion]:
    """Each criterion of `stability`, at the draft where it is worst."""
    if not has_kg:
        why = "the dock's KG is not given"
        yield Criterion("gm", "GM", "m", None, ship.rules.least_gm, None, why)
        yield Criterion("list_deg", "List", "°", None, None, None, why)
    found: dict[str, list[Criterion]] = {}
    for each in judged:
        where = f"at a draft of {each.step.draft:.2f} m"
        for c in each.criteria:
            same = c.key in _AT_MOST and c.value is not None and c.value < 5e-4
            note = (
                c.note if c.key == "lift_gm" or same else "; ".join(filter(None, (c.note, where)))
            )
            found.setdefault(c.key, []).append(replace(c, note=note))
    worst = {key: min(criteria, key=_margin) for key, criteria in found.items()}
    # The watch looks ahead with every tank slack. If that fails it will warn, so the plan fails.
    ahead, gm = worst.pop("lift_gm", None), worst.get("gm")
    yield from worst.values()
    if ahead and not ahead.passed and gm and gm.passed:
        yield replace(ahead, label="Least GM with every tank slack")


def _margin(criterion: Criterion) -> tuple[int, float]:
    value = criterion.value or 0.0
    rank = 1 if criterion.passed is None else 2 * bool(criterion.passed)
    return rank, -value if criterion.key in _AT_MOST else value


def _seating_criteria(ship: Ship, seating: Seating) -> Iterator[Criterion]:
    given, data, gm = ship.file.dock, ship.file.dock.ship, seating.gm
    assert data
    if limit := given.block_load_limit_t_m:
        load = seating.greatest_load
        yield _share("block_load", "Load on the blocks", load / limit, f"{load:,.1f} t/m")
    named, least = ("landing_gm", "The ship's own GM as it lands", "m"), given.landing_gm_m
    if gm is not None:
        yield Criterion(*named, gm, least, gm >= least)
    elif data.trim_m:
        lacks = [word for word, has in (("KM", data.km_m), ("MCT", data.mct_tm_cm)) if not has]
        why = f"the ship has trim, so its {' and '.join(lacks)} must be given"
        # The landing can only take GM away.
        fails = data.km_m and data.km_m - data.kg_m < least
        yield Criterion(*named, None, least, False if fails else None, why)


def _strength(pumping: Pumping, judged: Sequence[JudgedStep]) -> Iterator[Criterion]:
    ship, given = pumping.ship, pumping.ship.file.dock
    tabled = bool(ship.arrangement and ship.arrangement.limits)
    for kind, limit in (("bending", given.bending_limit_knm), ("shear", given.shear_limit_kn)):
        if not (limit or tabled):
            continue
        shares = []
        for each in judged:
            if (strength := each.strength) is not None:
                found = [p.share for p in strength.peaks.get(HARBOUR, ()) if p.kind == kind]
                found += [abs(getattr(strength, kind)).max() / limit] if limit else []
                shares += [(float(share), each.step.draft) for share in found]
        label = f"The dock's {kind}"
        if shares:
            share, draft = max(shares)
            yield _share(kind, label, share, f"at a draft of {draft:.2f} m")
        else:
            why = "no stage is reached" if pumping.own.light else _NO_WEIGHT
            yield Criterion(kind, label, "%", None, 100.0, None, why)


def _share(key: str, label: str, share: float, note: str) -> Criterion:
    return Criterion(key, label, "%", 100 * share, 100.0, share <= 1 + 1e-9, note)


def _doubts(pumping: Pumping) -> Iterator[str]:
    ship, docked, data = pumping.ship, docked_of(pumping.ship), pumping.ship.file.dock.ship
    assert docked and data
    if not data.km_m and docked.buoyancy(docked.draft, pumping.density_t)[1] < docked.kg:
        yield "by its size and KG, the ship may have no GM of its own afloat; give its KM"
    box_t = pumping.density_t * data.length_m * data.breadth_m * data.draft_m
    if (fullness := data.weight_t / box_t) < _FINEST:
        yield (
            f"the ship is very light for its size, with a block coefficient of {fullness:.2f}; "
            "check its weight"
        )
    if ship.arrangement and ship.arrangement.limits:
        yield from ship.arrangement.strength_doubts
    if pumping.own.kg is not None and not (ballast_tanks(ship) or pumping.own.free_surface_tm):
        yield "no free surface is given for the ballast, so GM will be less than is shown"
    if pumping.own.kg is not None and pumping.own.light is None:
        yield f"{_NO_WEIGHT}, so its KG is taken not to rise as the ballast goes out"


def _ship_notes(ship: Ship, seating: Seating) -> Iterator[str]:
    data = ship.file.dock.ship
    assert data
    if data.trim_m is None:
        yield "the ship's trim is not given, so it is taken to land on an even keel"
    if seating.gm is None and not data.trim_m:
        yield "the ship's own GM is not judged, as its KM is not given; with no trim it loses none"
    if data.trim_m and data.lcf_m is None:
        yield "the ship's centre of flotation is taken to be at its middle"
    if data.lcg_m is None and not data.weight_shares:
        yield "the ship's weight is taken to be centred at its middle"
    if ship.file.dock.block_load_limit_t_m is None:
        yield "the load on the blocks is not judged: the ship file has no limit for it"
    elif seating.landing_t:
        yield "the load on the end block at the landing is not judged against the limit in t/m"


def _dock_notes(pumping: Pumping) -> Iterator[str]:
    ship, given = pumping.ship, pumping.ship.file.dock
    limits = {"bending": given.bending_limit_knm, "shear": given.shear_limit_kn}
    free = [kind for kind, limit in limits.items() if limit is None]
    if free and not (ship.arrangement and ship.arrangement.limits):
        yield f"the dock is not judged for {' or '.join(free)}: the ship file has no limit for it"
    if ship.dock and ship.dock.wings_port != ship.dock.wings_starboard:
        yield "with uneven wings, the list is overstated while the ship is partly afloat"
    if not ballast_tanks(ship):
        yield "no tanks are given, so the ballast is taken to fit, and to keep the dock level"
    if pumping.own.light and not given.residual_water_m:
        yield "the pumps are taken to empty the tanks completely"
