"""A loading condition's stability, from the tables to the verdict."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import atan2, isnan, nan

from .criteria import LEAST_GM, Beamy, Criterion, all_met, general_criteria
from .gz_curve import GzCurve
from .numerics import last_true
from .tables import Afloat, OutsideTable, Table, Tables
from .weather import Exposure, unjudged_weather, weather_criteria


@dataclass(frozen=True)
class Rules:
    """What the criteria need besides the tables."""

    breadth: float
    least_gm: float = LEAST_GM
    bilge_keel_area: float = 0.0
    sharp_bilge: bool = False
    exempt: frozenset[str] = frozenset()
    depth: float | None = None  # for the deck edge, where no table gives its angle
    beamy: Beamy | None = None


@dataclass(frozen=True)
class Condition:
    """A floating position with its curve for G at K, ready to be judged for any G."""

    afloat: Afloat
    kn: GzCurve
    flooding: float | None
    deck_edge: float | None
    exposure: Exposure | str  # or why there is none
    rules: Rules
    doubts: tuple[str, ...]
    required_gm: float | None = None  # by her own curve; NaN where that does not reach


@dataclass(frozen=True)
class Stability:
    """The outcome for one G. `curve` and `steady_heel` are positive to starboard."""

    condition: Condition
    kg_fluid: float
    gm: float
    curve: GzCurve
    steady_heel: float | None  # list or loll; None if she has no equilibrium
    criteria: tuple[Criterion, ...]
    tcg: float = 0.0

    @property
    def passed(self) -> bool | None:
        """By the Code's criteria alone."""
        return all_met(self.criteria)

    @property
    def to_port(self) -> bool:
        return (self.curve.at(0.0) or 0.0) > 1e-6

    @property
    def low_side(self) -> GzCurve:
        """The curve with the side to which she leans as the positive one."""
        return self.curve.from_port() if self.to_port else self.curve


def condition(tables: Tables, afloat: Afloat, rules: Rules) -> Condition:
    """Look up everything that does not depend on G."""
    kn = GzCurve.from_kn(tables.heels, tables.look_up(tables.cross_curves, afloat), 0.0)
    doubts = list(afloat.doubts)

    def row(table: Table | None) -> list[float] | None:
        try:
            return None if table is None else tables.look_up(table, afloat).tolist()
        except OutsideTable as reason:
            doubts.append(str(reason))
            return None

    flooding, deck_edge = row(tables.flooding_angles), row(tables.deck_edge_angles)
    if deck_edge is None and rules.depth:
        deck_edge = [atan2(max(rules.depth - afloat.draft, 0.0), rules.breadth / 2)]
    exposure: Exposure | str = "no windage is given for this draft"
    if windage := row(tables.windage):
        area, centre, length = windage
        length = tables.length if isnan(length) else length
        exposure = Exposure(
            area,
            centre,
            length,
            rules.breadth,
            afloat.draft,
            afloat.volume / (length * rules.breadth * afloat.draft),
            afloat.displacement_t,
            rules.bilge_keel_area,
            rules.sharp_bilge,
        )
    required = None
    if tables.minimum_gm:
        least_gm, greatest = row(tables.minimum_gm) or (nan, nan)
        required = afloat.km - greatest if isnan(least_gm) else least_gm
    return Condition(
        afloat,
        kn,
        flooding[0] if flooding else None,
        deck_edge[0] if deck_edge else None,
        exposure,
        rules,
        tuple(doubts),
        required,
    )


def judge(at: Condition, kg: float, free_surface_tm: float = 0.0, tcg: float = 0.0) -> Stability:
    """Apply the criteria on the side to which she leans. Free surface acts as a rise of G."""
    kg_fluid = kg + free_surface_tm / at.afloat.displacement_t
    gm = at.afloat.km - kg_fluid
    curve = at.kn.shifted(tcg, kg_fluid)
    upright = curve.at(0.0) or 0.0
    to_port = upright > 1e-6
    low_side = curve.from_port() if to_port else curve
    # G a hair to port counts as upright, and its curve must still be found to cross.
    steady = low_side.crossing(0.0 if to_port else max(upright, 0.0), 0.0, rising=True)
    # Loll is no excuse for the negative area before it; a list only starts the curve later.
    start = (steady or 0.0) if abs(upright) > 1e-6 and gm > 0 else 0.0
    criteria = general_criteria(low_side, gm, start, at.flooding, at.rules.least_gm, at.rules.beamy)
    if isinstance(at.exposure, str):
        criteria += unjudged_weather(at.exposure)
    else:
        criteria += weather_criteria(low_side, at.exposure, kg, gm, at.flooding, at.deck_edge)
    if at.required_gm is not None:
        criteria.append(_required_gm(gm, at.required_gm))
    criteria = [waived(c) if c.key in at.rules.exempt else c for c in criteria]
    heel = -steady if steady and to_port else steady
    return Stability(at, kg_fluid, gm, curve, heel, tuple(criteria), tcg)


def waived(criterion: Criterion) -> Criterion:
    return replace(criterion, passed=None, note="it does not apply to this ship", applies=False)


def _required_gm(gm: float, required: float) -> Criterion:
    if isnan(required):
        return Criterion("required_gm", "Required GM", "m", gm, None, None, "outside its curve")
    return Criterion("required_gm", "Required GM", "m", gm, required, gm >= required)


def judge_at_list(at: Condition, kg: float, free_surface_tm: float, heel: float) -> Stability:
    """The same, with G as far off the centreline as a measured list implies."""
    upright = at.kn.shifted(rise=kg + free_surface_tm / at.afloat.displacement_t)
    result = judge(at, kg, free_surface_tm, upright.tcg_for_list(heel))
    return result if result.gm <= 0 else replace(result, steady_heel=heel)


def greatest_kg(at: Condition, fails: Callable[[Stability], bool] | None = None) -> float | None:
    """The highest fluid KG at which, upright, she fails no criterion; None if there is none.

    `fails` asks any further criteria.
    """
    tcg = at.kn.at(0.0) or 0.0

    def allowed(kg: float) -> bool:
        found = judge(at, kg, tcg=tcg)
        return found.passed is not False and not (fails and fails(found))

    # A very stiff ship can fail too, so come down from KM rather than up from the keel.
    top, step = at.afloat.km - at.rules.least_gm, at.afloat.km / 25
    for kg in (top - i * step for i in range(25)):
        if allowed(kg):
            return last_true(allowed, kg, min(kg + step, top), 0.0005)
    return None
