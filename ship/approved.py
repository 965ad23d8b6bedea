"""Work her approved conditions out again, and compare within the class tolerances."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..config.digits import digits
from ..config.schema import Approved
from ..physics.constants import DEGREE
from ..physics.stability import Condition, Stability, condition, judge
from ..physics.tables import OutsideTable
from ..readers.findings import Finding
from .aboard import Aboard
from .assessment import assess
from .greatest import greatest_pull
from .hoisting import Hanging, hoist
from .ship import Ship

# A fixed difference, or a share of the approved value if that is more, as the Russian Register has
# it. MSC.1/Circ.1229 takes the lesser, which a GM of 0.30 m could miss by its rounding alone.
_DISPLACEMENT = 0, 0.02
_GM = 0.05, 0.01
_GZ = 0.05, 0.05
_AREA = 0.0012, 0.05
_ANGLE = 1, 0
_AREAS = "area_0_30", "area_0_40", "area_30_40"
_RATIO = 0.05, 0.05  # Keelwatch's own, as is that for a pull
_BY_UNIT = {"°": _ANGLE, "m·rad": _AREA, "": _RATIO, "t": (0, 0.05)}
# By the first word of a result's key.
_NEEDS = {
    **dict.fromkeys(("self", "tow", "greatest"), "[towing]"),
    "escort": "[escort]",
    "crowding": "[passengers]",
    "turning": "[passengers] and ship.service_speed_kn",
    "lifting": "counter_ballast_tm",
    "area": "stability.beamy_hull",
}


@dataclass(frozen=True)
class Comparison:
    condition: str
    key: str
    approved: float
    found: float | None
    tolerance: float
    needs: str = ""  # what the ship file lacks for it

    @property
    def passed(self) -> bool:
        return self.found is not None and abs(self.found - self.approved) <= self.tolerance + 1e-9


def compare(ship: Ship) -> tuple[list[Comparison], list[Finding]]:
    comparisons, findings = [], []
    tables, origin = ship.need_tables(), ship.origin
    for number, approved in enumerate(ship.file.approved, 1):
        place = f"{origin}, approved[{number}] {approved.name!r}"
        water, density = ship.waterline(approved), approved.water_density_t_m3
        try:
            if water:
                afloat = tables.at_draft(water.mean, water.trim, density)
            else:
                afloat = tables.at_displacement(
                    approved.displacement_t or 0, approved.trim_m, density
                )
            at = condition(tables, afloat, ship.rules)
            at_work = list(_work_comparisons(ship, approved, at))
        except OutsideTable as reason:
            findings.append(Finding(f"{place}: {reason}. Check the figure.", "approved"))
            continue
        result = judge(at, approved.kg_m, approved.free_surface_moment_tm, approved.tcg_m)
        own = [*_comparisons(approved, result), *at_work]
        comparisons += own
        if failed := [_in_words(each) for each in own if not each.passed]:
            remedy = "Check these figures, then how the tables were read."
            findings.append(Finding(f"{place}: {'; '.join(failed)}. {remedy}", "approved"))
    return comparisons, findings


def _comparisons(approved: Approved, result: Stability) -> Iterator[Comparison]:
    criteria = {criterion.key: criterion.value for criterion in result.criteria}
    heel = result.steady_heel
    curve = result.curve.from_port() if (heel or 0) < 0 else result.curve
    # With no drafts, her displacement is what she was floated at, and proves nothing.
    weight = approved.displacement_t if approved.draft_fwd_m else None
    # Some booklets take the greatest lever of the whole curve, and some stop where she floods.
    ends = curve.reach, min(curve.reach, result.condition.flooding or curve.reach)
    peaks = (curve.greatest(0.0, end)[1] for end in ends)
    peak = min(peaks, key=lambda lever: abs(lever - (approved.gz_max_m or 0)))
    rows = [
        ("displacement_t", weight, result.condition.afloat.displacement_t, _DISPLACEMENT),
        ("gm_m", approved.gm_m, result.gm, _GM),
        ("list_deg", approved.list_deg, None if heel is None else heel / DEGREE, _ANGLE),
        *((key, getattr(approved, key), criteria[key], _AREA) for key in _AREAS),
        ("gz_max_m", approved.gz_max_m, peak, _GZ),
        *(
            (f"gz_m at {h}°", gz, curve.at(float(h) * DEGREE), _GZ)
            for h, gz in approved.gz_m.items()
        ),
    ]
    for key, printed, found, (fixed, share) in rows:
        if printed is not None:
            yield Comparison(approved.name, key, printed, found, max(fixed, share * abs(printed)))


def _work_comparisons(ship: Ship, approved: Approved, at: Condition) -> Iterator[Comparison]:
    printed = approved.work_results
    if approved.area_to_gz_max is not None:
        printed["area_to_gz_max"] = approved.area_to_gz_max
    if not printed:
        return
    found = assess(ship, at, Aboard(approved.kg_m, approved.free_surface_moment_tm, approved.tcg_m))
    criteria = found.criteria
    if approved.lift_t and approved.lift_at_m:
        x, y, z = approved.lift_at_m
        load = Hanging(approved.lift_t, x, y, z, approved.counter_ballast_tm)
        criteria += () if ship.dock else hoist(found, load).criteria
    results = {c.key: (c.value, c.unit) for c in criteria}
    if ship.file.towing and "greatest_pull_t" in printed:
        results["greatest_pull_t"] = greatest_pull(found), "t"
    for key, value in printed.items():
        own, unit = results.get(key, (None, ""))
        needs = "" if key in results else _NEEDS[key.partition("_")[0]]
        fixed, share = _BY_UNIT[unit]
        yield Comparison(approved.name, key, value, own, max(fixed, share * abs(value)), needs)


def _in_words(each: Comparison) -> str:
    if each.needs:
        return f"{each.key} cannot be worked out without {each.needs}"
    if each.found is None:
        return f"{each.key} cannot be worked out from the tables"
    return (
        f"{each.key} comes to {digits(each.found, 5)}, against {each.approved:g} approved "
        f"(tolerance {digits(each.tolerance, 3)})"
    )
