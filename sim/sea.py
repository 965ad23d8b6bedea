"""What the waves do to the simulated ship, a second at a time."""

from math import cos, sin

import numpy as np

from ..physics.constants import GRAVITY
from ..physics.waves import WaveTrain
from .scenario import Sea


class Swell:
    """A sea of unit height. Its phases run on smoothly through changes of course and speed."""

    def __init__(self, sea: Sea, length: float, draft: float, rng: np.random.Generator) -> None:
        self.sea, self._length = sea, length
        train = WaveTrain.regular(1.0, sea.period_s)
        self._train = train = train if sea.regular else WaveTrain.irregular(1.0, sea.period_s, rng)
        self._numbers = train.frequencies**2 / GRAVITY
        self._felt = train.felt_slopes(draft)
        self._phasors = np.exp(1j * train.phases)
        self._met: tuple[float, float, int] | None = None

    def second(self, speed: float, angle: float, steps: int) -> np.ndarray:
        """Rows of slope across her, pitch, and the elevation that alters GM, at each half step."""
        if self._met != (speed, angle, steps):
            self._met, train = (speed, angle, steps), self._train
            times = np.linspace(0, 1, 2 * steps + 1)
            self._turns = np.exp(1j * train.met_at(speed, angle)[:, None] * times)
            # Crests and troughs along her length cancel each other's moments in roll and pitch,
            # and change her waterplane most when one wave spans her.
            along = self._numbers * self._length * abs(cos(angle)) / (2 * np.pi)
            self._gains = np.array(
                [
                    1j * self._felt * sin(angle) / (1 + 1.6 * along**2),
                    1j * train.slopes * (0.05 + abs(cos(angle)) * np.exp(-(along**2))),
                    train.amplitudes * along**2 * np.exp(1 - along**2),
                ]
            )
        effects = ((self._gains * self._phasors) @ self._turns).real
        self._phasors = self._phasors * self._turns[:, -1]
        return effects
