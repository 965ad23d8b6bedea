"""What the watch makes of a ship, and what it lacks."""

from collections import Counter
from collections.abc import Iterator

from ..config.errors import InputError
from ..config.links import address_of, gauges_of
from ..physics.constants import DEGREE
from ..physics.stability import condition
from ..physics.tables import OutsideTable, Tables
from ..physics.waterline import Waterline
from ..readers.findings import FINDING_DOUBTS, Finding
from ..readers.loading.contents import OTHER
from ..ship.assessment import assess
from ..ship.by_rolling import has_only_rolling
from ..ship.loading.condition import starting_condition, starting_loading
from ..ship.quality import Json, figure
from ..ship.ship import Ship
from ..ship.ship_types import lacking
from ..ship.verdict import amended, named, running
from ..watch.watch import Mark, Watch
from .check_rolling import rolling_facts, rolling_gaps
from .floating import draft_doubts, loaded, usual_aboard

_MADE_UP = "Made-up condition"


def first_snapshot(ship: Ship) -> Json:
    watch = Watch(ship, Mark())
    watch.advance(1.0)
    return watch.snapshot([])


def waterline_in(snapshot: Json, ship: Ship) -> Waterline | None:
    afloat = snapshot.get("floating", {})
    if "draft_m" not in afloat:
        return None
    trim = afloat["draft_aft_m"] - afloat["draft_fwd_m"]
    return ship.waterline(starting_loading(ship)) or Waterline(afloat["draft_m"], trim)


def loading_findings(ship: Ship) -> list[Finding]:
    """The doubts that `stability` and the watch would have of her [loading]."""
    texts = _about_her_loading(ship, ship.tables) if ship.tables else ()
    return [Finding(f"{ship.origin}, loading: {text}", "file") for text in texts]


def _about_her_loading(ship: Ship, tables: Tables) -> Iterator[str]:
    loading, km = starting_loading(ship), None
    water, weight = ship.waterline(loading), loading.displacement_t
    try:
        afloat = None
        if water:
            afloat = tables.at_draft(water.mean, water.trim, loading.water_density_t_m3)
        elif weight:
            afloat = tables.at_displacement(weight, 0.0, loading.water_density_t_m3)
        if afloat:
            km, doubts = afloat.km, condition(tables, afloat, ship.rules).doubts
            for doubt in (doubt for doubt in doubts if doubt not in tables.doubts):
                yield f"{doubt}. Check the drafts, or add the tables that cover them."
            allowed = ship.file.limits.displacement_mismatch_percent / 100
            if weight and ship.has_own_tables and abs(afloat.displacement_t / weight - 1) > allowed:
                yield (
                    f"these drafts float {afloat.displacement_t:,.0f} t, but displacement_t is "
                    f"{weight:,.0f}. Check both, and the water's density."
                )
    except OutsideTable as reason:
        yield f"{reason}. Check the figure and its unit."
    for doubt in ship.kg_doubts(loading.kg_m, km) if loading.kg_m else ():
        yield f"{doubt}. Give kg_m in metres above the baseline."


def facts_of(ship: Ship, snapshot: Json) -> dict[str, str]:
    file, tables, facts = ship.file, ship.tables, {}
    if tables:
        low, high = tables.hydrostatics.span(0.0)
        trims = sorted({s.trim for s in tables.cross_curves.sheets + tables.hydrostatics.sheets})
        other = "hull" if file.hull else "particulars"
        source = "booklet" if file.booklet.cross_curves else other
        if bool(file.booklet.hydrostatics) != bool(file.booklet.cross_curves):
            source = f"booklet and the {other}"
        trimmed = f"trims {trims[0]:.2f} to {trims[-1]:.2f} m" if trims != [0] else "even keel only"
        facts["Tables"] = (
            f"from the {source}: drafts {low:.2f} to {high:.2f} m, heels to "
            f"{tables.heels[-1] / DEGREE:.0f}°, {trimmed}"
        )
    afloat, stability = (
        snapshot.get("floating", {}),
        snapshot.get("stability") or snapshot.get("dock"),
    )
    if "draft_m" in afloat:
        drafts = f"{afloat['draft_fwd_m']:.2f} m forward, {afloat['draft_aft_m']:.2f} m aft"
        facts["Loading"] = f"{drafts}, {figure(afloat['displacement_t'], 0, 't')}"
        if (water := waterline_in(snapshot, ship)) and not ship.dock:
            deepest = ship.greatest_draft(water)
            facts["Lowest point"] = f"{deepest:.2f} m under water"
            facts["Clearance limit"] = figure(ship.clearance_limit(deepest), 2, "m")
    facts |= _spaces_facts(ship)
    if stability:
        awaits_drafts = ship.dock and file.lightship and "draft_m" not in afloat
        why = (
            " until the drafts are measured"
            if awaits_drafts
            else ": " + "; ".join(stability["reasons"])
        )
        facts["Stability"] = _at_rest(ship) or f"not known{why}"
    facts |= rolling_facts(ship)
    facts["Rules"] = _rules_of(ship)
    facts["Inputs"] = ", ".join(file.inputs) or "none"
    facts["Outputs"] = ", ".join(map(address_of, file.output)) or "none"
    facts["Log"] = str(ship.path(file.log.path))
    facts["Display"] = f"http://{file.display.listen}/" if file.display.enabled else "off"
    return facts


def _at_rest(ship: Ship) -> str:
    """The verdict of `stability`. The watch has no sensors yet, and so doubts more."""
    try:
        aboard, start = usual_aboard(ship), starting_condition(ship)
        found = aboard and assess(
            ship, start.assessment.at if start else loaded(ship, None), aboard
        )
    except (InputError, OutsideTable):  # the watch says why
        return ""
    if found is None:
        return ""
    verdict = amended(found.verdict(), doubts=draft_doubts(ship))
    return f"GM {found.stability.gm:.2f} m. {verdict.headline}"


def _rules_of(ship: Ship) -> str:
    kinds = " and ".join(kind.name for kind in ship.types) or "general"
    source = ", from limits.gm_m" * (ship.file.limits.gm_m is not None)
    least = f"{kinds}: GM at least {ship.rules.least_gm:g} m{source}"
    asked = [r.unjudged for r in lacking(ship.file, ship.types) if not r.is_exempt(ship.file)]
    least += "; the criteria for a beamy hull" * ship.file.stability.beamy_hull
    return least + f"; not judged: {named(asked)}" * bool(asked)


def _spaces_facts(ship: Ship) -> dict[str, str]:
    if (hers := ship.arrangement) is None:
        return {}
    gauged = {gauge.tank for link in ship.file.input for gauge in gauges_of(link)}
    kinds = Counter(space.contents for space in hers.tanks.values())
    tanks = ", ".join(f"{count} {contents}" for contents, count in kinds.items()) or "none"
    facts = {"Tanks": f"{tanks}; {len(gauged)} with a gauge"}
    facts["Holds"] = ", ".join(space.id for space in hers.spaces if space.is_hold) or "none"
    if units := ship.file.unit:
        facts["Units"] = ", ".join(f"{unit.id} (at most {unit.most:,})" for unit in units)
    if loose := [hold.id for hold in ship.file.hold if hold.loose_fish]:
        facts["Loose fish"] = ", ".join(loose)
    if hers.bonjean:
        facts["Strength"] = "against the limits" if hers.limits else "worked out, with no limits"
    return facts


def _about_her_spaces(ship: Ship) -> Iterator[str]:
    hers, file = ship.arrangement, ship.file
    if hers is None:
        return
    if file.lightship is None:
        yield "there is no [lightship], so no condition can be worked out."
    elif file.loading.kg_m and not file.spaces.condition:
        yield "the watch starts from loading.kg_m. Remove it to start from the items."
    if file.lightship and not ((hers.bonjean and hers.limits) or ship.dock):
        yield "strength is not judged. It needs limits in [strength], and bonjean or a [hull]."
    yield from (
        f"the strength is doubtful: {doubt}." for doubt in hers.strength_doubts if hers.limits
    )
    if unknown := [
        id for id, tank in hers.tanks.items() if not tank.density_t and tank.contents == OTHER
    ]:
        yield f"the contents of tank {', '.join(unknown)} are taken to be as dense as sea water."


def _about_its_levers(ship: Ship) -> Iterator[str]:
    file = ship.file
    for rule in lacking(file, ship.types):
        if not rule.is_exempt(file):
            yield f"{running(rule.label)} is not judged. {rule.add}."
    if (file.towing or file.lifting) and file.ship.depth_m is None:
        yield "towing and lifting need the freeboard. Add depth_m to [ship]."
    if file.towing and "propulsion" not in file.towing.model_fields_set:
        yield 'towing.propulsion is taken as "fixed". A "stern drive" or "tractor" heels more.'
    if file.towing and file.towing.over and file.towing.propulsion == "fixed":
        yield "towing.over is not used, since the propellers are fixed."
    if file.lifting and file.lifting.head_m[2] < (file.ship.depth_m or 0):
        yield "lifting.head_m is below the deck. Give its height above the baseline."


def gaps_in(ship: Ship) -> list[str]:
    """What is allowed, but leaves the watch knowing less than it could."""
    file, tables = ship.file, ship.tables
    gaps = {"there is no [[input]], so `run` has nothing to listen to.": not file.input}
    gaps["an [[input]] is the simulator; replace it with the real sensors."] = ship.simulated
    gaps["[loading] is still the starter's made-up condition."] = (
        starting_loading(ship).name == _MADE_UP
    )
    gaps["the hull is not symmetric, and is taken to be ballasted upright."] = bool(
        ship.dock and ship.dock.wings_port != ship.dock.wings_starboard
    )
    gaps[
        f"ship.type {file.ship.type!r} is not known, so only the general rules are asked. "
        'Write "fishing", "tug", "passenger" or "cargo" in it.'
    ] = bool(file.ship.type and not ship.types)
    gaps |= dict.fromkeys(_about_her_spaces(ship), True)
    gaps |= dict.fromkeys(_about_its_levers(ship), True)
    if tables:
        doubts = [doubt for doubt in tables.doubts if doubt not in FINDING_DOUBTS.values()]
        gaps |= {f"stability is doubtful: {doubt}.": True for doubt in doubts}
        gaps |= dict.fromkeys(_about_her_particulars(ship, tables), True)
    if has_only_rolling(ship):
        gaps |= dict.fromkeys(rolling_gaps(ship), True)
    elif not ship.dock:
        gaps |= {
            "no windage is given, so the weather criterion is not judged.": bool(
                tables and not tables.windage
            ),
            "no flooding angle is given, so the ship is taken as watertight at every heel.": bool(
                tables and not tables.flooding_angles
            ),
            "stability.flooding_angle_deg is not used, since the tables give the angle.": bool(
                file.stability.flooding_angle_deg
                and (file.booklet.flooding_angles or (file.hull and file.hull.openings))
            ),
            "sensors.sounder_above_keel_m is not set, so the transducer is taken to be at the keel "
            "unless the sounder sends an offset.": file.sensors.sounder_above_keel_m is None,
            "ship.roll_period_coefficient is not set, so GM from the roll period is doubtful until "
            "it is calibrated.": file.ship.roll_period_coefficient is None,
        }
    return [gap for gap, holds in gaps.items() if holds]


def _about_her_particulars(ship: Ship, tables: Tables) -> Iterator[str]:
    given, (low, high) = ship.file.ship, tables.hydrostatics.span(0.0)
    draft = given.design_draft_m
    if draft and not low <= draft <= high:
        yield f"ship.design_draft_m is outside the hydrostatics, {low:.2f} to {high:.2f} m."
    elif draft and given.block_coefficient and ship.has_own_tables:
        block = ship.form(draft).block
        if abs(block - given.block_coefficient) > 0.02:
            yield f"ship.block_coefficient is not used; the tables give {block:.3f}."
    below = -min(z for _, z in ship.lowest_points) - given.keel_thickness_m
    if below > 0.02 and ship.file.sensors.sounder_above_keel_m:
        yield (
            f"the ship reaches {below:.2f} m below its keel line, and that is allowed for. "
            "sensors.sounder_above_keel_m must be measured from the keel line, and not from there."
        )
