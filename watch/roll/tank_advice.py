"""What to do with the roll tank. The ship is judged as the advice would leave it, first."""

from dataclasses import replace

from ...physics.criteria import Criterion
from ...physics.loading.strength import SEA
from ...physics.roll_tank import Tank
from ...physics.tables import OutsideTable
from ...ship.assessment import LOAD_LINE_TOLERANCE, Assessment, assess
from ...ship.loading.condition import LoadingCondition, work_out
from ...ship.verdict import named

DRAIN = "Drain it"
_BEYOND = Criterion("tables", "The range of the tables", "", None, None, False)


def judged_advice(
    now: Assessment, worked: LoadingCondition | None, tank: Tank, best: float | None
) -> tuple[float | None, str]:
    """The level to keep, and the words. `best` is the one that would roll the ship least."""
    in_use = now.aboard.roll_tank

    def failures(then: Tank | None) -> list[Criterion]:
        try:
            return _failed(_with_tank(now, worked, then))
        except OutsideTable:
            return [_BEYOND]

    filled = replace(tank, level=best) if best else None
    against = failures(filled) if filled else []
    if filled and not against:
        return best, f"Best level {best:.1f} m{_weight_caveat(now, filled) * (worked is None)}"
    if in_use is None:
        why = f"filled, it fails: {named(against, 2)}" if against else "it does not suit this GM"
        return None, f"Leave it empty: {why}"
    failing, drained = _failed(now), failures(None)
    if worse := [c for c in drained if c.key not in {each.key for each in failing}]:
        return None, f"Keep its level: drained, it fails: {named(worse, 2)}"
    if failing:
        return None, f"{DRAIN}: the criteria are not met" + ", even then" * bool(drained)
    return None, "Keep its level" if filled else f"{DRAIN}: it does not suit this GM"


def _failed(assessment: Assessment) -> list[Criterion]:
    return [c for c in assessment.rules_for(SEA) if c.passed is False]


def _with_tank(now: Assessment, worked: LoadingCondition | None, tank: Tank | None) -> Assessment:
    """A typed KG gains only its free surface, as it does when the crew enters the tank."""
    if worked is None or (id := now.ship.roll_tank_id) is None:
        aboard = replace(now.aboard, roll_tank=tank, tcg=now.stability.tcg)
        return assess(now.ship, now.at, aboard)
    volume = tank.mass / tank.density if tank else 0.0
    items = tuple(
        line.item.holding(volume_m3=volume)
        if (line.item.kind, line.item.id) == ("tank", id)
        else line.item
        for line in worked.lines
    )
    return work_out(
        worked.ship, replace(worked.manifest, items=items, places=()), worked.lying
    ).assessment


def _weight_caveat(now: Assessment, filled: Tank) -> str:
    afloat, in_use = now.at.afloat, now.aboard.roll_tank
    added = (filled.mass - (in_use.mass if in_use else 0.0)) / 1000
    heavier = replace(afloat, displacement_t=afloat.displacement_t + added)
    over = now.ship.over_load_line(heavier) or 0.0
    return f"; its {added:,.0f} t would pass the load line" * (over > LOAD_LINE_TOLERANCE)
