"""Each of a dock's tanks: its level, and whether that may be held against the plan."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from ...physics.loading.spaces import Space
from ...ship.loading.lines import space_line
from ...ship.quality import a_few
from ..entries.entries import Entries
from ..loading.tanks import TankCheck

BY_HAND = "by hand"
SETTLING = "has a gauge that is still settling"
_OF_MANY = {"has a gauge that is": "have gauges that are", "has no gauge": "have no gauges"}
_LATE = 150.0  # s; pumps move a level far in this time


@dataclass(frozen=True)
class TankLevel:
    """In metres, as if the dock were level. With a `doubt`, it is shown but not judged."""

    level: float | None
    source: str | None
    time: float | None
    doubt: str = ""
    wander: float = 0.0

    def is_just_sounded(self, now: float) -> bool:
        return self.source == BY_HAND and self.time is not None and now - self.time < _LATE


def doubts_in_words(tanks: Mapping[str, TankLevel]) -> list[str]:
    by_doubt = defaultdict(list)
    for id, tank in tanks.items():
        by_doubt[tank.doubt].append(id)
    return [_in_words(ids, doubt) for doubt, ids in by_doubt.items() if doubt]


def _in_words(ids: list[str], doubt: str) -> str:
    if len(ids) == 1:
        return f"tank {ids[0]} {doubt}"
    for one, many in _OF_MANY.items():
        doubt = doubt.replace(one, many)
    return f"tanks {a_few(ids, 3)} {doubt}"


def stale_volume(space: Space, tank: TankLevel, planned: float | None, now: float) -> float:
    """How far out the water may be in a tank that has a doubt, while the dock is pumped.

    A sounding is out by as much as the plan has left it behind. A lost gauge may hide anything.
    """
    if tank.doubt in ("", SETTLING) or tank.is_just_sounded(now):
        return 0.0
    volume = space.table.volume_at(tank.level or 0.0)
    if tank.source == BY_HAND and planned is not None:
        return abs(volume - space.table.volume_at(planned))
    return max(volume, space.capacity - volume)


def level_of(tank: Space, check: TankCheck, entries: Entries) -> TankLevel:
    gauged, item = check.levels.get(tank.id), entries.condition.tank(tank.id)
    if gauged is None or check.is_by_hand(tank.id):
        time = entries.condition.entered_at(f"tank {tank.id}")
        doubt = "has no gauge in use"
        if item is None or time is None:
            return TankLevel(None, None, None, doubt)
        volume = space_line(item, tank, tank.id, check.lying).volume or 0.0
        return TankLevel(tank.table.sounding_at(volume), BY_HAND, time, doubt)
    doubt = "has a gauge that is in doubt" if gauged.fault else ""
    if not doubt and not gauged.settled:
        doubt = SETTLING
    if not doubt and entries.time - gauged.time > _LATE:
        doubt = "has a gauge that is late"
    level, wander = tank.table.sounding_at(gauged.volume), gauged.wander * tank.table.height
    return TankLevel(level, gauged.source, gauged.time, doubt, wander)
