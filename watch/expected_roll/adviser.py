"""Advice on the roll, within all that the other monitors allow."""

from math import inf

from ...physics.constants import KNOT
from ...physics.waves import Danger
from ...ship.quality import Json
from ..depth.clearance import ClearanceMonitor
from ..monitor import Bridge
from ..roll.roll_gm import RollGmMonitor
from ..roll.roll_tank import TankMonitor
from ..roll.seaway import SeawayMonitor
from . import words
from .comparison import Pair, raised
from .expected import Expected
from .helm import Change, Helm, gains
from .minutes import ASTERN
from .tank_choice import TankChoice, tank_choice

_GM_DENIED = "roll_gm_low", "roll_gm_limit", "roll_test_low", "turn_gm_low"


class Adviser:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge, self._roll_gm = bridge, bridge.find(RollGmMonitor)
        self._seaway, self._clearance = bridge.find(SeawayMonitor), bridge.find(ClearanceMonitor)
        self._tank: TankMonitor | None = bridge.monitors.get(TankMonitor)

    def advice(self, expected: Expected, choice: TankChoice, excess: Pair | None) -> list[Json]:
        ship, in_use = self._bridge.ship, self._bridge.evidence.condition.roll_tank
        going, heading = expected.going, expected.heading
        polar = raised(expected.polar(ship, in_use), excess)
        now, advice = polar.at(going.speed, heading), []
        helm = Helm(polar, going.speed, heading, self._most_speed(going.speed), self._dangers)
        for change in helm.least_changes() if going.speed > ASTERN else ():
            advice.append(words.of_helm(change, going) | words.gain(now, helm.rms(change)))
        for tank in choice.advised:
            then = raised(expected.polar(ship, tank), excess).at(going.speed, heading)
            if gains(now, then):
                advice.append(words.of_tank(in_use, tank) | words.gain(now, then))
        return advice

    def _dangers(self, change: Change) -> set[Danger]:
        assert self._seaway.result
        return self._seaway.result.zones_after(change.turn, change.speed)

    def _most_speed(self, speed: float) -> float:
        """While the safe speed is not wholly known, the ship is not told to go faster."""
        cap = self._clearance.safe_speed.least()
        service = (self._bridge.ship.file.ship.service_speed_kn or 0) * KNOT
        most = max(service, speed) if cap and cap.whole else speed
        return min(most, cap.knots * KNOT) if cap else most

    def is_gm_denied(self) -> bool:
        """Whether the ship's own motion shows less GM than is entered."""
        return self._bridge.board.stands(*_GM_DENIED)

    def tank_choice(self, expected: Expected) -> TankChoice:
        ship, rolling = self._bridge.ship, expected.situation.ship
        if self._tank is None or (designed := ship.tank()) is None:
            return TankChoice()
        estimate, water = self._roll_gm.result, self._clearance.result
        gm = min(rolling.gm, estimate.gm if estimate and estimate.certain else inf)
        bears = gm - rolling.gm_loss(designed) >= ship.rules.least_gm and not self.is_gm_denied()
        sinkage = expected.situation.draft * designed.mass / rolling.mass
        has_water = water is None or water.budget.margin - sinkage >= water.limit
        in_use = self._bridge.evidence.condition.roll_tank
        return tank_choice(designed, in_use, self._tank.report(), bears, has_water)
