"""Which tank the prediction shows, and which change of it may be advised."""

from dataclasses import dataclass, replace

from ...physics.roll_tank import Tank
from ...ship.quality import Json
from ..roll.tank_advice import DRAIN

_SAME_LEVEL = 0.05  # m


@dataclass(frozen=True)
class TankChoice:
    """`shown` is the tank in use, or as it would be filled; None if the ship could not bear it.

    `advised` has at most one tank, or None for draining it.
    """

    shown: Tank | None = None
    advised: tuple[Tank | None, ...] = ()


def tank_choice(
    designed: Tank, in_use: Tank | None, report: Json, bears: bool, has_water: bool
) -> TankChoice:
    """The only change is the one in the tank monitor's `report`, which has met the criteria.

    The ship `bears` the free surface if no measured GM speaks against it, and `has_water` if it
    can take more weight in this depth.
    """
    level, words = report.get("best_level_m"), report.get("advice", "")
    if level is None:
        return TankChoice(
            in_use or (designed if bears else None), (None,) * words.startswith(DRAIN)
        )
    best = replace(in_use or designed, level=level)
    heavier = in_use is None or level > in_use.level
    new = in_use is None or abs(level - in_use.level) > _SAME_LEVEL
    # Whatever follows the level in those words is a reason against it.
    allowed = bears and (not heavier or (has_water and ";" not in words))
    return TankChoice(in_use or (best if bears else None), (best,) * (new and allowed))
