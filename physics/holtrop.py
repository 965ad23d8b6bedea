"""Calm-water resistance by Holtrop and Mennen (1982), for displacement hulls up to Fn 0.45."""

from dataclasses import dataclass
from math import cos, exp, log10, sqrt

from .constants import GRAVITY, SEA_WATER
from .form import Form

_VISCOSITY = 1.1883e-6  # m²/s, sea water at 15 °C
# The regression is singular as Cp nears 0.95 or 1 − 0.0225 lcb; full hulls are held short of both.
_PRISMATIC_RANGE = (0.4, 0.9)
_LEAST_ENTRANCE = 0.02


@dataclass(frozen=True)
class Details:
    """Areas in m² and heights in m. `lcb` is in % of length forward of its middle."""

    lcb: float = 0.0
    bulb_area: float = 0.0
    bulb_height: float = 0.0
    transom_area: float = 0.0
    appendage_area: float = 0.0
    appendage_factor: float = 1.5
    stern_shape: float = 0.0
    wetted_surface: float | None = None


class Holtrop:
    """The method for one hull at one draft. `form` is on the waterline length."""

    def __init__(self, form: Form, details: Details) -> None:
        self._form, self._details = form, details
        L, B, T, volume = form.length, form.breadth, form.draft, form.volume
        cb, cm, cwp = form.block, form.midship, min(form.waterplane, 0.99)
        cp = min(max(cb / cm, _PRISMATIC_RANGE[0]), _PRISMATIC_RANGE[1])
        most = (1 - cp - _LEAST_ENTRANCE) / 0.0225
        lcb = min(max(details.lcb, -most), most)
        abt, hb = details.bulb_area, min(details.bulb_height, 0.6 * T)

        shape = 0.453 + 0.4425 * cb - 0.2862 * cm - 0.003467 * B / T + 0.3696 * cwp
        self.wetted_surface = details.wetted_surface or (
            L * (2 * T + B) * sqrt(cm) * max(shape, 0.3) + 2.38 * abt / cb
        )
        run = max(L * (1 - cp + 0.06 * cp * lcb / (4 * cp - 1)), 0.02 * L)
        c12 = (T / L) ** 0.2228446
        if T / L <= 0.05:
            c12 = 48.20 * max(T / L - 0.02, 0) ** 2.078 + 0.479948
        fullness = (0.95 - cp) ** -0.521448 * (1 - cp + 0.0225 * lcb) ** 0.6906
        self.form_factor = (1 + 0.003 * details.stern_shape) * (
            0.93 + c12 * (B / run) ** 0.92497 * fullness
        )

        c7 = 0.229577 * (B / L) ** 0.33333 if B / L < 0.11 else B / L
        if B / L > 0.25:
            c7 = 0.5 - 0.0625 * L / B
        fineness = (L / B) ** 0.80856 * (1 - cwp) ** 0.30484 * (1 - cp - 0.0225 * lcb) ** 0.6367
        entrance = 1 + 89 * exp(-fineness * (run / B) ** 0.34574 * (100 * volume / L**3) ** 0.16302)
        c1 = 2223105 * c7**3.78613 * (T / B) ** 1.07961 * (90 - entrance) ** -1.37565
        c2 = exp(-1.89 * sqrt(0.56 * abt**1.5 / (B * T * (0.31 * sqrt(abt) + T - hb))))
        c5 = max(1 - 0.8 * details.transom_area / (B * T * cm), 0.2)
        self._wave_scale = c1 * c2 * c5 * volume * SEA_WATER * GRAVITY
        c16 = 1.73014 - 0.7067 * cp
        if cp < 0.8:
            c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3
        slenderness = L / volume ** (1 / 3)
        m1 = 0.0140407 * L / T - 1.75254 / slenderness - 4.79323 * B / L - c16
        self._m1 = min(m1, -0.5)  # a very light hull would otherwise have endless wave drag
        self._m2 = min(-1.69385 + max(slenderness - 8, 0) / 2.36, 0) * cp**2
        self._lambda = 1.446 * cp - 0.03 * min(L / B, 12)

        self._bulb_depth = max(T - hb - 0.25 * sqrt(abt), 0.01)
        emergence = 0.56 * sqrt(abt) / (T - 1.5 * hb)
        self._bulb_scale = 0.11 * exp(-3 / emergence**2) * abt**1.5 if abt else 0.0
        self._transom_speed = sqrt(2 * GRAVITY * details.transom_area / (B + B * cwp))
        self.correlation = 0.006 * (L + 100) ** -0.16 - 0.00205
        self.correlation += 0.003 * sqrt(L / 7.5) * cb**4 * c2 * (0.04 - min(T / L, 0.04))

    def components(self, speed: float) -> tuple[float, float, float, float, float, float]:
        """Newtons of friction with form, appendages, waves, bulb, transom and correlation."""
        if speed < 1e-3:
            return 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
        length, details = self._form.length, self._details
        q = SEA_WATER * speed * speed / 2
        cf = 0.075 / (log10(max(speed * length / _VISCOSITY, 1e5)) - 2) ** 2
        fn2 = speed * speed / (GRAVITY * length)
        humps = self._m2 * exp(-0.1 / fn2) * cos(self._lambda / fn2)
        bulb = transom = 0.0
        if self._bulb_scale:
            fi = speed / sqrt(GRAVITY * self._bulb_depth + 0.15 * speed * speed)
            bulb = self._bulb_scale * fi**3 * SEA_WATER * GRAVITY / (1 + fi * fi)
        if self._transom_speed:
            transom = q * details.transom_area * max(0.2 - 0.04 * speed / self._transom_speed, 0)
        return (
            q * self.wetted_surface * cf * self.form_factor,
            q * details.appendage_area * details.appendage_factor * cf,
            self._wave_scale * exp(self._m1 * fn2**-0.45 + humps),
            bulb,
            transom,
            q * self.wetted_surface * self.correlation,
        )

    def total(self, speed: float) -> float:
        return sum(self.components(speed))
