"""One step of a plan, as an order to the crew and as a time."""

from collections.abc import Mapping

from .tanks import Ballasting, BallastTank, Masses


def step_words(
    ballasting: Ballasting, changes: Mapping[str, float], after: Masses, is_transfer: bool
) -> str:
    tanks = ballasting.tanks

    def ending(id: str) -> str:
        return f"{tanks[id].space} {_level(tanks[id], after[id])}"

    if is_transfer:
        giver, taker = sorted(changes, key=changes.__getitem__)
        return f"Transfer {_tonnes(changes[taker])} from {ending(giver)}, into {ending(taker)}."
    orders = [
        f"take {_tonnes(tonnes)} into {ending(id)}"
        if tonnes > 0
        else f"pump {_tonnes(-tonnes)} out of {ending(id)}"
        for id, tonnes in changes.items()
    ]
    words = orders[0] if len(orders) == 1 else f"together, to finish together: {'; '.join(orders)}"
    return f"{words[0].upper()}{words[1:]}."


def _tonnes(tonnes: float) -> str:
    return f"{tonnes:,.{1 if tonnes >= 5 else 2}f} t"


def _level(tank: BallastTank, mass: float) -> str:
    percent = 100 * tank.volume_of(mass) / tank.space.capacity
    if mass and percent < 99.5:
        return f"until it is at {percent:.1f} %"
    return f"until it is {'full' if mass else 'empty'}"


def step_hours(
    ballasting: Ballasting, changes: Mapping[str, float], is_transfer: bool
) -> float | None:
    """None unless every rate is known. Tanks with no pump of their own share the ship's."""
    ship = ballasting.start.ship
    pumps, find = ship.file.pumps, ship.need_arrangement().named
    own = {space.id: t.pump_m3_h for t in ship.file.tank if (space := find("tank", t.id))}
    shared, alone = 0.0, [0.0]
    for id, tonnes in changes.items():
        tank = ballasting.tanks[id]
        if is_transfer and tonnes > 0:  # it is moved by the giver's pump
            continue
        volume = tonnes / tank.sea if tonnes > 0 else -tonnes / tank.density
        if rate := own.get(id):
            alone.append(volume / rate)
        elif rate := (pumps.fill_m3_h if tonnes > 0 else None) or pumps.rate_m3_h:
            shared += volume / rate
        else:
            return None
    return max(shared, *alone)
