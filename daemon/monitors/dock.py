"""A floating dock through a lift: heel, trim, freeboard, and GM with the ship on her blocks."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import atan, tan

import numpy as np

from ...config.schema import DockedShipData
from ...physics.constants import DEGREE
from ...physics.dock import Dock, DockedShip, DockWeights, Lift, lift
from ...physics.tables import OutsideTable
from ..alerts import AlertKind, Priority
from ..quality import Json, known, shown
from .base import Bridge, Monitor
from .floating import Floating, FloatingMonitor
from .motion import HEEL_LARGE, MotionMonitor, sided
from .stability import GM_BAND, GM_LOW, STABILITY_UNKNOWN

_HEEL_LARGE = replace(
    HEEL_LARGE, advice="Stop pumping, check the tank levels and the blocks, then level the dock."
)
_GM_LOW = replace(
    GM_LOW, advice="Stop the lift, and check the docked ship's weight and KG, and the slack tanks."
)
FREEBOARD_LOW = AlertKind(
    "freeboard_low",
    10107,
    "stability",
    Priority.ALARM,
    "Freeboard low",
    "Stop flooding, and pump out the tanks under the low corner.",
    delay=3,
)


@dataclass(frozen=True)
class Docking:
    floating: Floating
    lift: Lift | None
    heel: float | None
    freeboard: float  # of the wings, at the lowest corner
    pontoon_freeboard: float


class DockMonitor(Monitor[Docking]):
    name = "dock"

    def __init__(
        self, bridge: Bridge, dock: Dock, floating: FloatingMonitor, motion: MotionMonitor
    ) -> None:
        self._bridge, self._dock, self._floating, self._motion = bridge, dock, floating, motion
        self._limits = bridge.ship.file.limits
        self._heel_limit = (self._limits.list_deg or 1.0) * DEGREE
        self._heel_large = bridge.board.declare(_HEEL_LARGE, self._heel_text)
        self._gm_low = bridge.board.declare(_GM_LOW, self._gm_text)
        self._freeboard_low = bridge.board.declare(FREEBOARD_LOW, self._freeboard_text)
        self._unknown = bridge.board.declare(STABILITY_UNKNOWN, self._unknown_text)
        self._docking: Docking | None = None
        self._heel: float | None = None
        self._plan: tuple[object, Json] = (None, {})

    def assess(self, now: float) -> Docking | None:
        floating, motion, dock = self._floating.result, self._motion.result, self._dock
        corners = self._floating.drafts.gauges.corners()
        heel = motion.heel if motion else None
        if corners:
            heel = atan((corners[1] + corners[3] - corners[0] - corners[2]) / 2 / dock.breadth)
        self._heel = heel
        limit = self._heel_limit * (0.8 if self._heel_large.present else 1)
        self._heel_large.judge(None if heel is None else abs(heel) >= limit)
        if floating is None:
            self.why_not = "the draft gauges are lost"
            self._unknown.judge(True, priority=Priority.CAUTION)  # `sensor_lost` sounds for it
            return None
        lowest = floating.drafts.deepest + dock.breadth / 2 * tan(abs(heel or 0))
        lowest = max([lowest, *(corners or ())])
        pair = self._lift(floating.drafts.mean) if floating.afloat else None
        # GM collapses as soon as any part of the pontoon's deck goes under.
        if pair and floating.drafts.mean < dock.pontoon_depth < lowest:
            awash = self._lift(dock.pontoon_depth + 1e-3)
            pair = awash if awash and awash.gm < pair.gm else pair
        self._docking = Docking(
            floating, pair, heel, dock.height - lowest, dock.pontoon_depth - lowest
        )
        self.why_not = floating.outside or "no KG has been entered"
        self._unknown.judge(pair is None)
        least = self._bridge.ship.rules.least_gm + 5 * GM_BAND * self._gm_low.present
        gauged = (floating.drafts.source == "gauges") | (heel is not None) << 1
        self._gm_low.judge(pair and pair.gm < least, gauged)
        _, value, least = self._governing_freeboard()
        self._freeboard_low.judge(value < least + 0.05 * self._freeboard_low.present, gauged)
        return self._docking

    def _lift(self, draft: float) -> Lift | None:
        ship, entries = self._bridge.ship, self._bridge.entries
        loading, operation = entries.loading, ship.file.dock
        if loading.kg_m is None:
            return None
        weights = DockWeights(
            loading.kg_m,
            loading.free_surface_moment_tm,
            operation.block_height_m,
            operation.light_weight_t,
        )
        with suppress(OutsideTable):
            afloat = ship.need_tables().at_draft(draft, 0.0, loading.water_density_t_m3)
            return lift(self._dock, afloat, weights, _docked(entries.dock.ship))
        return None

    def _governing_freeboard(self) -> tuple[str, float, float]:
        """The pontoon's deck is meant to go under, except while work is going on upon it."""
        assert self._docking
        if self._bridge.entries.dock.working:
            return "Pontoon", self._docking.pontoon_freeboard, self._limits.pontoon_freeboard_m
        return "Wing", self._docking.freeboard, self._limits.freeboard_m

    def _heel_text(self) -> str:
        return f"Heel {sided(self._heel or 0)}, limit {self._heel_limit / DEGREE:g}°"

    def _gm_text(self) -> str:
        assert self._docking and self._docking.lift
        return f"GM {self._docking.lift.gm:.2f} m, limit {self._bridge.ship.rules.least_gm:.2f} m"

    def _freeboard_text(self) -> str:
        return "{} freeboard {:.2f} m, limit {:.2f} m".format(*self._governing_freeboard())

    def _unknown_text(self) -> str:
        return f"GM cannot be worked out: {self.why_not}"

    def doubts(self, result: Docking) -> list[str]:
        doubts = [*result.floating.doubts]
        if result.lift is None:
            doubts.append(self.why_not)
        elif (result.lift.ballast_t or 0) < -0.01 * result.lift.displacement_t:
            doubts.append("she floats too high for the weights entered")
        return doubts + ["heel is not measured"] * (result.heel is None)

    def describe(self, result: Docking) -> Json:
        pair, entries, dock = result.lift, self._bridge.entries, self._dock
        if self._plan[0] != (entries.loading, entries.dock):
            self._plan = (entries.loading, entries.dock), self._gm_against_draft()
        corners = self._floating.drafts.gauges.corners()
        return known(self.doubts(result)) | {
            "gm_m": shown(pair and pair.gm, 3),
            "gm_limit_m": self._bridge.ship.rules.least_gm,
            "phase": pair and pair.phase,
            "load_on_blocks_t": shown(pair and pair.load_on_blocks_t, 0),
            "ballast_t": shown(pair and pair.ballast_t, 0),
            "heel_deg": shown(result.heel, 2, DEGREE),
            "heel_limit_deg": shown(self._heel_limit, 2, DEGREE),
            "corners_m": corners and [shown(corner, 2) for corner in corners],
            "freeboard_m": shown(result.freeboard, 2),
            "freeboard_limit_m": self._limits.freeboard_m,
            "pontoon_freeboard_m": shown(result.pontoon_freeboard, 2),
            "pontoon_freeboard_limit_m": self._limits.pontoon_freeboard_m,
            "pontoon_depth_m": dock.pontoon_depth,
            "block_top_m": dock.pontoon_depth + self._bridge.ship.file.dock.block_height_m,
            "plan": self._plan[1],
        }

    def _gm_against_draft(self) -> Json:
        deck = self._dock.pontoon_depth
        drafts = np.linspace(0.6 * deck, 0.97 * self._dock.height, 100)
        drafts = np.sort(np.append(drafts, [deck - 1e-3, deck + 1e-3])).tolist()
        lifts = [(draft, pair) for draft in drafts if (pair := self._lift(draft))]
        return {
            "draft_m": [shown(draft, 3) for draft, _ in lifts],
            "gm_m": [shown(pair.gm, 3) for _, pair in lifts],
            "least_gm_m": shown(min((pair.gm for _, pair in lifts), default=None), 3),
        }


def _docked(data: DockedShipData | None) -> DockedShip | None:
    return data and DockedShip(*data.model_dump(exclude={"name"}).values())
