"""Total resistance: the best calm-water method for the speed, then shallows, wind and waves."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, pi, remainder, sqrt, tanh

from .constants import AIR, DEGREE, GRAVITY, KNOT, SEA_WATER
from .form import Form
from .holtrop import Details, Holtrop
from .numerics import ramp
from .resistance_law import Law

HOLTROP = "Holtrop-Mennen"
_SPEED_BLEND = 3 * KNOT
_DRAFT_BLEND = (0.15, 0.05)  # off the law's draft by these shares, it counts not at all and fully
_MOST_SPEED_LOSS = 0.35


class CalmWater:
    """A law where it is valid and Holtrop–Mennen elsewhere, scaled to meet it."""

    def __init__(self, form: Form, details: Details, law: Law | None) -> None:
        self.form, self._law = form, law
        self._holtrop = Holtrop(form, details)
        self._trust = ramp(abs(form.draft / law.draft - 1), *_DRAFT_BLEND) if law else 0.0

    def resistance(self, speed: float) -> tuple[float, str]:
        """Newtons at a speed in m/s, and the method's name."""
        law = self._law
        if law is None or not self._trust:
            return self._holtrop.total(speed), HOLTROP
        border = min(max(speed, law.slowest * KNOT), law.fastest * KNOT)
        # Above its range the scale is kept: Holtrop's waves are least sure for fast, full hulls.
        weight = self._trust * ramp(border - speed, _SPEED_BLEND, 0.0)
        if self._trust == 1 and abs(speed - border) < 1e-9:
            return law.resistance(speed), law.name
        total = self._holtrop.total(speed)
        if weight == 0:
            return total, HOLTROP
        scale = law.resistance(border) / self._holtrop.total(border)
        return total * (1 + weight * (scale - 1)), f"{HOLTROP}, blended"

    def doubts(self, speed: float) -> list[str]:
        """Why Holtrop–Mennen may not suit, where it stands alone."""
        form, speed = self.form, abs(speed)
        if speed < KNOT or self.resistance(speed)[1] != HOLTROP:
            return []
        outside = {
            "speed": speed > 0.45 * sqrt(GRAVITY * form.length),
            "fullness": not 0.55 <= form.block / form.midship <= 0.85,
            "length to breadth": not 3.9 <= form.length / form.breadth <= 9.5,
        }
        which = " and ".join(name for name, beyond in outside.items() if beyond)
        return [f"outside {HOLTROP}'s range in {which}"] if which else []


def shallow_water_speed(form: Form, depth: float, speed: float) -> float:
    """The deep-water speed that takes the same force (Lackenby 1963); rough near the bottom."""
    if speed < 1e-3:
        return speed
    depth = max(depth, form.draft)
    loss = 0.1242 * max(form.midship_area / depth**2 - 0.05, 0)
    loss += 1 - sqrt(tanh(GRAVITY * depth / speed**2))
    return speed / (1 - min(loss, _MOST_SPEED_LOSS))


def wind_resistance(area: float, drag: float, wind: float, angle: float, speed: float) -> float:
    """Newtons beyond still air, for an apparent wind off the bow; C falls as the angle's cosine."""
    return AIR * area * drag * (cos(angle) * wind * wind - speed * speed) / 2


def is_ahead(angle: float) -> bool:
    return abs(remainder(angle, 2 * pi)) < 60 * DEGREE


def as_head_sea(parts: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """One height and angle that resist as several do, whose resistances add."""
    ahead = [(height, angle) for height, angle in parts if is_ahead(angle)]
    if len(ahead) < 2:
        return (ahead or parts)[0]
    return sqrt(sum(_share_ahead(angle) * height**2 for height, angle in ahead)), 0.0


def _share_ahead(angle: float) -> float:
    return ramp(abs(remainder(angle, 2 * pi)), 60 * DEGREE, 45 * DEGREE)


def wave_resistance(breadth: float, bow_length: float, height: float, angle: float) -> float:
    """Newtons in waves within 45° of the bow (STAWAVE-1), faded out by 60° so as not to jump."""
    ahead = _share_ahead(angle)
    return ahead * SEA_WATER * GRAVITY * height**2 * breadth * sqrt(breadth / bow_length) / 16


@dataclass(frozen=True)
class Topsides:
    """What wind and waves meet, where it is known."""

    frontal_area: float | None
    wind_drag: float
    bow_length: float | None


@dataclass(slots=True)
class Resistance:
    """Newtons by cause; None where the inputs for an addition are lacking."""

    method: str
    speed: float
    calm: float
    shallow: float | None
    wind: float | None
    waves: float | None

    @property
    def total(self) -> float:
        return max(self.calm + (self.shallow or 0) + (self.wind or 0) + (self.waves or 0), 0.0)

    @property
    def effective_power(self) -> float:
        return self.total * self.speed


def total_resistance(
    hull: CalmWater,
    topsides: Topsides,
    speed: float,
    depth: float | None = None,
    wind: tuple[float, float, float] | None = None,
    waves: tuple[float, float] | None = None,
) -> Resistance:
    """`wind` is apparent speed, angle and her speed over ground; `waves` is Hs and angle."""
    speed = abs(speed)
    calm, method = hull.resistance(speed)
    result = Resistance(method, speed, calm, None, None, None)
    if depth is not None:
        equivalent = shallow_water_speed(hull.form, depth, speed)
        result.shallow = hull.resistance(equivalent)[0] - calm if equivalent > speed else 0.0
    under_way = ramp(speed, 0.0, 2 * KNOT)  # at rest, wind and sea load her moorings instead
    if wind is not None and topsides.frontal_area:
        result.wind = under_way * wind_resistance(topsides.frontal_area, topsides.wind_drag, *wind)
    # The formula says nothing of beam or following seas, and nothing is not the same as zero.
    if waves is not None and topsides.bow_length and (is_ahead(waves[1]) or not waves[0]):
        result.waves = under_way * wave_resistance(hull.form.breadth, topsides.bow_length, *waves)
    return result


def fuel_per_day_t(effective_power: float, efficiency: float, g_per_kwh: float) -> float:
    """Tonnes a day for a power in watts, with `efficiency` from brake to effective power."""
    return effective_power / 1000 / efficiency * g_per_kwh * 24 / 1e6
