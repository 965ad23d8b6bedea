"""The ship as its motions are predicted: the live drafts and GM, held while they change little."""

from typing import NamedTuple

from ...physics.motions.allowance import Keel
from ...physics.waterline import Waterline
from ...ship.motions.keel import frozen_gm, keel_of
from ...ship.quality import Json
from ..monitor import Bridge
from ..stability.floating import FloatingMonitor
from ..stability.stability import StabilityMonitor

_DRAFT, _SHARE = 0.05, 0.03  # m, and a share of the others, that are worth a new prediction


class _Stiffness(NamedTuple):
    gm: float
    tonnes: float
    coefficient: float
    tank_level: float


class LiveKeel:
    """A GM that is lost is held, since the roll is not gone with it. `has_gm` is then false."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self._floating, self._stability = (
            bridge.find(FloatingMonitor),
            bridge.find(StabilityMonitor),
        )
        self._water: Waterline | None = None
        self._stiffness: _Stiffness | None = None
        self._keel: Keel | None = None
        self.has_gm = False

    def follow(self) -> None:
        floating, judged = self._floating.result, self._stability.result
        stiff = frozen_gm(judged and judged.assessment)
        self.has_gm = stiff is not None
        if floating is None:
            return
        water = floating.drafts.waterline
        if not self._water or any(
            abs(a - b) > _DRAFT for a, b in zip(water, self._water, strict=True)
        ):
            self._water, self._keel = water, None
        if stiff:
            tank, held = self._bridge.evidence.condition.roll_tank, self._stiffness
            coefficient = self._bridge.entries.period_coefficient(water.mean)
            found = _Stiffness(*stiff, coefficient, tank.level if tank else 0.0)
            if not held or any(abs(a - b) > _SHARE * b for a, b in zip(found, held, strict=True)):
                self._stiffness, self._keel = found, None

    @property
    def keel(self) -> Keel | None:
        if self._keel is None and self._water:
            ship, held = self._bridge.ship, self._stiffness
            rolling = held and ship.rolling(held.tonnes, held.gm, held.coefficient)
            tank = ship.tank(held.tank_level) if held and held.tank_level else None
            self._keel = keel_of(ship, self._water, rolling, tank)
        return self._keel

    def carry(self) -> Json:
        return {"water": self._water, "stiffness": self._stiffness}

    def restore(self, carried: Json) -> None:
        water, stiffness = carried["water"], carried["stiffness"]
        self._water, self._stiffness = (
            water and Waterline(*water),
            stiffness and _Stiffness(*stiffness),
        )
