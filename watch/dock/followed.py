"""What is found by following a lift, for its alerts to be judged on."""

from dataclasses import dataclass, field

from .course import Point
from .leaning import Leaning
from .tank_levels import TankLevel
from .weighing import Weighed

EASED = 0.7  # of a limit, for an alert to clear


@dataclass(frozen=True)
class Followed:
    """`off` has the metres over the plan of each tank that can be judged.

    `disagree` is whether drafts and tanks do, and `impossible` whether no ship could explain that.
    """

    stage: str | None = None
    tanks: dict[str, TankLevel] = field(default_factory=dict)
    point: Point | None = None
    off: dict[str, float] = field(default_factory=dict)
    allowed: dict[str, float] = field(default_factory=dict)
    strays: frozenset[str] = frozenset()
    weighed: Weighed | None = None
    leaning: Leaning | None = None
    disagree: bool = False
    impossible: bool = False
