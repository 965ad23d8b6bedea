"""Where a lift is in its plan, and how far each tank may stray from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import copysign, tan

import numpy as np

from ...config.lift_command import SetLiftPlan
from ...physics.constants import Floats
from ...ship.ship import Ship

_STEP = 0.005  # m of level between the points that are tried
_MOST_POINTS = 2000
_BEYOND = 0.5  # m of level by which the pumps may run on past the plan's end
_LEAST_WITNESSES = 3  # of two tanks that differ, neither can be blamed
_DRAFT_VOICE = 0.01  # so little that the draft only chooses between points that fit the tanks alike
GAUGE_ERROR = 0.02  # m of level
LEAST_ALLOWED, _MOST_ALLOWED = 4 * GAUGE_ERROR, 0.30  # m; the most is for the dock's bending
HEEL_SHARE = 0.5  # of the heel limit. The rest is for the gauges' lag, and for the other tanks
_NEAR = 0.3  # m of draft
_UNSEEN = 1.8  # times that, for tanks together whose moment no heel bears out


@dataclass(frozen=True)
class Point:
    """`pumped` is the tanks' mean fall since the start, in metres. Times are to each end."""

    pumped: float
    draft: float
    levels: dict[str, float]
    share: float  # of the lift that is done
    to_lifted: float | None
    to_afloat: float | None
    is_last: bool  # as far as the gauges can tell
    by_tanks: bool  # or else by the draft
    heel: float  # where the ballast cannot keep the dock level
    trim: float


class Course:
    """A plan as levels at close points. `allowed` is in metres.

    `heeling`, to starboard, and `trimming`, by the stern, are in t·m for a metre of level.
    """

    def __init__(self, ship: Ship, plan: SetLiftPlan, density_t: float) -> None:
        tanks = [ship.need_arrangement().tanks[id] for id in plan.volumes_m3]
        self.ids = [tank.id for tank in tanks]
        levels = np.array([[*map(t.table.sounding_at, plan.volumes_m3[t.id])] for t in tanks])
        pumped = np.append(0.0, np.cumsum(np.abs(np.diff(levels)).mean(axis=0) + 1e-9))
        self.whole = float(pumped[-1])
        count = min(int((self.whole + _BEYOND) / _STEP), _MOST_POINTS)
        self._pumped = np.linspace(0.0, self.whole + _BEYOND, count)

        def closer(values: Floats | list[float]) -> Floats:
            return np.interp(self._pumped, pumped, values)

        moving = np.ptp(levels, axis=1) > 0
        past = np.outer(np.maximum(self._pumped - self.whole, 0.0), moving)
        self._levels = np.maximum(np.column_stack([closer(each) for each in levels]) - past, 0.0)
        self._drafts = closer(plan.draft_m)
        level = [0.0] * len(plan.draft_m)
        self._heels = np.radians(closer(plan.heel_deg or level))
        self._trims, self.density_t = closer(plan.trim_m or level), density_t
        self._up = plan.time_s[-1] - closer(plan.time_s) if plan.time_s else None
        self._down = closer(plan.undocking_time_s) if plan.undocking_time_s else None
        self.moving = {id for id, moves in zip(self.ids, moving, strict=True) if moves}
        self.areas = {
            t.id: (max(plan.volumes_m3[t.id]) or t.capacity) / (max(own) or t.table.height)
            for t, own in zip(tanks, levels.tolist(), strict=True)
        }
        self.heeling, self.trimming = {}, {}
        for tank in tanks:
            x, y, _ = tank.table.centre_at(tank.capacity / 2)
            self.heeling[tank.id] = density_t * self.areas[tank.id] * y
            self.trimming[tank.id] = density_t * self.areas[tank.id] * (ship.length / 2 - x)
        # The least of the whole lift, since what is harmless now is still there when GM is low.
        self.allowed_tm = HEEL_SHARE * tan(ship.list_limit) * plan.stiffness_tm
        self._leaning = HEEL_SHARE * ship.list_limit
        self.allowed = {
            id: min(max(self.allowed_tm / max(abs(tm), 1e-9), LEAST_ALLOWED), _MOST_ALLOWED)
            for id, tm in self.heeling.items()
        }

    def point(self, levels: Mapping[str, float], draft: float | None) -> Point | None:
        """The point that the tanks are nearest to, by the sum of their differences.

        That is a median: one tank moves it no more for being far off, so only that one is blamed.
        The clock is no witness, so a pause or slow pumps change nothing.
        """
        misfit = np.zeros(len(self._pumped))
        if draft is not None:
            misfit += _DRAFT_VOICE * np.abs(self._drafts - draft)
        if by_tanks := len(self.moving & levels.keys()) >= _LEAST_WITNESSES:
            known = [place for place, id in enumerate(self.ids) if id in levels]
            misfit += np.abs(self._levels[:, known] - [levels[self.ids[k]] for k in known]).sum(1)
        elif draft is None:
            return None
        at = int(misfit.round(9).argmin())
        pumped = float(self._pumped[at])
        return Point(
            pumped,
            float(self._drafts[at]),
            dict(zip(self.ids, self._levels[at].tolist(), strict=True)),
            min(pumped / self.whole, 1.0),
            None if self._up is None else float(self._up[at]),
            None if self._down is None else float(self._down[at]),
            pumped > self.whole - GAUGE_ERROR,
            by_tanks,
            float(self._heels[at]),
            float(self._trims[at]),
        )

    def time_to_sink(self, draft: float, by: float) -> float | None:
        """The longest that the undocking takes for so many metres, near this draft.

        The pace changes manyfold at the deck's edge, which a trimmed dock meets early and late.
        """
        times = self._up if self._down is None else self._down
        if times is None:
            return None
        drafts = self._drafts[::-1]
        near = np.clip(draft, drafts[0], drafts[-1]) + np.arange(-_NEAR, _NEAR + by / 2, by)
        return float(np.abs(np.diff(np.interp(near, drafts, times[::-1]))).max())

    def strays(
        self,
        off: Mapping[str, float],
        allowed: Mapping[str, float],
        heel: float | None,
        contradicted: Callable[[float], bool],
        ease: float,
    ) -> set[str]:
        """The tanks to blame, from their metres over the plan. `ease` scales every limit.

        Tanks that are each within their own limit are blamed if together they would heel the dock.
        The errors of many gauges add up too, so that takes more until the heel is there.
        They are never blamed if the heel that their moment should give is `contradicted`.
        """
        alone = {id for id in off if abs(off[id]) > ease * allowed[id]}
        moments = {id: off[id] * self.heeling[id] for id in off if id not in alone}
        together = sum(moments.values())
        leans = heel is None or copysign(1.0, together) * heel > ease * self._leaning
        if abs(together) <= ease * self.allowed_tm * (1 if leans else _UNSEEN) or contradicted(
            together
        ):
            return alone
        helping = {id: abs(off[id]) for id in moments if moments[id] * together > 0}
        least = max(ease * GAUGE_ERROR, max(helping.values()) / 2)
        return alone | {id for id in helping if helping[id] > least}
