"""The simulated engines. Their law is not the watch's, so that a curve has something to learn."""

from math import cos

import numpy as np

from ..physics.constants import KNOT
from ..ship.ship import Ship
from .vessel import Truth

_ADMIRALTY = 600.0  # t^⅔ kn³ / kW
_SPEED_EXPONENT = 3.2
_BY_WIND = 0.001  # of the power at the service speed, for each (m/s)² from ahead
_FUEL_G_KWH, _PART_LOAD = 175.0, 0.15
_ADVANCE = 0.28  # of the draft, in one revolution
_WANDER, _WANDER_S = 0.02, 900.0
_NOISE = 0.01


class Engines:
    """The ship file's engines share the load equally."""

    def __init__(self, ship: Ship, seed: int) -> None:
        self._ship, self._engines = ship, ship.file.engines
        self._rng, self._wander = np.random.default_rng([seed, 2]), 0.0

    def sentences(self, truth: Truth) -> list[str]:
        if not self._engines:
            return []
        step = _WANDER * (2 / _WANDER_S) ** 0.5 * self._rng.standard_normal()
        self._wander += step - self._wander / _WANDER_S
        power, fuel, rpm = self._true(truth)
        bodies = []
        for engine in self._engines:
            errors = 1 + _NOISE * self._rng.standard_normal(3) * (1, 2, 0.2)
            kw, kg_h = (power, fuel) * errors[:2] / len(self._engines)
            turns = rpm * errors[2] * (-1 if engine.ahead_is_negative else 1)
            bodies += [
                f"ERXDR,G,{kw:.1f},kW,POWER_{engine.id},R,{kg_h:.2f},kg/h,FUEL_{engine.id}",
                f"ERXDR,T,{turns:.1f},R,RPM_{engine.id}",
            ]
        return bodies

    def _true(self, truth: Truth) -> tuple[float, float, float]:
        """kW, kg an hour and rpm."""
        ship, draft = self._ship, (truth.draft_fwd + truth.draft_aft) / 2
        service = ship.file.ship.service_speed_kn or 12.0
        full = (1.025 * ship.form(draft).volume) ** (2 / 3) * service**3 / _ADMIRALTY
        share, (wind, angle) = abs(truth.speed) / KNOT / service, truth.wind
        load = share**_SPEED_EXPONENT + _BY_WIND * share * wind**2 * (1 + cos(angle)) / 2
        power = full * load * (1 + self._wander) * truth.leg.power_share
        fuel = power * _FUEL_G_KWH / 1000 * (1 + _PART_LOAD * (1 - min(load, 1)) ** 2)
        return power, fuel, 60 * truth.speed / (_ADVANCE * (ship.file.ship.design_draft_m or draft))
