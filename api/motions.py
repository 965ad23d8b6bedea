"""Heave, pitch and roll in regular waves."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf, pi, remainder
from typing import Annotated

import numpy as np

from ..config.errors import InputError
from ..physics.constants import DEGREE, GRAVITY, KNOT, Floats
from ..physics.hull import Hull
from ..physics.motions.dispersion import encounter, wave_number
from ..physics.motions.regular import regular_roll
from ..physics.motions.responses import Floating
from ..physics.motions.strips import Strips
from ..physics.roll_tank import RollingShip
from ..physics.tables import OutsideTable
from ..physics.waterline import Waterline
from ..ship.loading.condition import starting_loading
from ..ship.motions.doubts import motion_doubts, shape_doubts
from ..ship.motions.shape import gyradius_of, shape_notes, strips_of
from ..ship.quality import a_few, known, shown
from ..ship.results.record import Answer, Qualified, only_if_set
from ..ship.ship import Ship
from .arguments import Gm, each_within, within
from .floating import draft_doubts, usual_waterline
from .question import OpenShip, question

_WAVELENGTHS = np.geomspace(0.2, 8, 40)  # in ship's lengths
_LEAST_WATER = 1.05  # times the depth of the ship's lowest point
_LIGHTEST, _MUCH_TRIM = 0.25, 0.25  # of the design draft; of the draft
_UNSTABLE = "the ship has no GM"
_UNVALIDATED = "roll's amplitude has not been validated against measurement"


@dataclass(frozen=True, kw_only=True)
class MotionsResult(Qualified, Answer):
    """Heave is over the wave's amplitude; pitch and roll are over its slope.

    `roll` is with the tank as the ship file has it, and is None for a ship with no known GM.
    """

    period_s: list[float]
    encounter_period_s: list[float | None]
    wavelength_m: list[float | None]
    heave: list[float | None]
    pitch: list[float | None]
    roll: list[float | None]
    roll_without_tank: list[float | None] | None = only_if_set()
    shape: str
    draft_m: float | None
    gm_m: float | None
    roll_period_s: float | None
    notes: list[str]


@question
def motions(
    self: OpenShip,
    *,
    speed_kn: Annotated[float, within(0, 80)] = 0.0,
    off_bow_deg: Annotated[float, within(-180, 360)] = 0.0,
    periods_s: Annotated[Sequence[float] | None, each_within(0.05, 1000)] = None,
    depth_m: Annotated[float | None, within(0.01, 11_000)] = None,
    draft_m: Annotated[float | None, within(0.01, 100)] = None,
    gm_m: Gm = None,
    wave_height_m: Annotated[float, within(0, 25)] = 0.0,
) -> MotionsResult:
    """Predict heave, pitch and roll in regular waves, by strip theory.

    0° off the bow is a head sea. The periods are the waves' own. With no depth, it is deep.
    """
    ship, hull, depth = self._files.ship_as_loaded, self._files.hull, depth_m or inf
    if ship.dock:
        raise InputError(ship.origin, "this is a floating dock", "Motions are only for ships.")
    water = Waterline(draft_m, 0.0) if draft_m else usual_waterline(ship)
    strips = _strips(ship, hull, water, depth, "`draft_m`" if draft_m else ship.origin)

    usual = np.sqrt(2 * pi * ship.length * _WAVELENGTHS / GRAVITY).round(2).tolist()
    periods, speed = list(periods_s or usual), speed_kn * KNOT
    frequencies, angle = 2 * pi / np.array(periods), abs(remainder(off_bow_deg * DEGREE, 2 * pi))
    floating, k = Floating.of(strips, depth, gyradius_of(ship)), wave_number(frequencies, depth)
    found = floating.responses(np.array([speed]), np.array([angle]), frequencies)
    met = encounter(frequencies, k, np.array(speed), np.array(angle))
    doubts = [
        *([] if draft_m else draft_doubts(ship)),
        *motion_doubts(ship, water.mean, speed, depth),
    ]
    doubts += shape_doubts(ship, water.mean, water.mean + strips.metacentre)
    doubts += (*_draft_doubts(ship, water), *_pace_doubts(floating, periods, met))

    rolling, why_not = _rolling(ship, water, strips, gm_m, other_draft=bool(draft_m))
    tank, roll, bare = ship.tank_in_use(), None, None
    if rolling and tank and rolling.gm_loss(tank) >= rolling.gm:
        rolling, why_not = None, f"{_UNSTABLE} with its roll tank in use"
    doubts += [why_not] * why_not.startswith(_UNSTABLE)
    if rolling:
        driving, slope = abs(found.lever / rolling.gm + found.per_gm)[0, 0], k * wave_height_m / 2
        roll, fluid = regular_roll(rolling, tank, met, driving, slope)
        bare = tank and _listed(regular_roll(rolling, None, met, driving, slope)[0])
        if tank and (fluid * slope).max() > tank.greatest_angle:
            doubts.append("the tank's fluid reaches its ends, so it gains less than is shown")
    notes = [
        *shape_notes(ship, water.mean, bool(hull)),
        *_roll_notes(ship, rolling, why_not, wave_height_m),
    ]
    return MotionsResult(
        **known(list(dict.fromkeys(doubts))),
        period_s=periods,
        encounter_period_s=[
            shown(2 * pi / abs(each), 2) if each else None for each in met.tolist()
        ],
        wavelength_m=[shown(each, 2) for each in (2 * pi / k).tolist()],
        heave=_listed(abs(found.heave[0, 0])),
        pitch=_listed(abs(found.pitch[0, 0]) / k),
        roll=_listed(np.full(len(periods), np.nan) if roll is None else roll),
        roll_without_tank=bare,
        shape="hull" if hull else "particulars",
        draft_m=shown(water.mean, 3),
        gm_m=rolling and shown(rolling.gm, 3),
        roll_period_s=rolling and shown(rolling.period, 2),
        notes=notes,
    )


def _strips(ship: Ship, hull: Hull | None, water: Waterline, depth: float, place: object) -> Strips:
    top = hull.z.max() if hull else ship.file.ship.depth_m or inf
    if not (hull.z.min() if hull else 0) < water.mean - abs(water.trim) / 2 <= water.mean < top:
        problem = f"a draft of {water.mean:.2f} m is outside the hull"
        raise InputError(place, problem, "Check the drafts.")
    strips = strips_of(ship, hull, water.mean, water.trim)
    least = _LEAST_WATER * (strips.deepest if hull else water.mean + abs(water.trim) / 2)
    if depth < least:
        remedy = f"Give at least {least + 0.005:.2f} m."
        raise InputError("`depth_m`", "there is too little water under the ship", remedy)
    return strips


def _draft_doubts(ship: Ship, water: Waterline) -> Iterator[str]:
    """Without a hull, the ship keeps its coefficients at every draft, and an even keel."""
    if ship.file.hull:
        return
    if water.mean < _LIGHTEST * (ship.file.ship.design_draft_m or ship.breadth / 3):
        yield f"a draft of {water.mean:.2f} m is too little for the particulars to give the shape"
    if abs(water.trim) > _MUCH_TRIM * water.mean:
        yield f"without a hull, the trim of {abs(water.trim):.2f} m is left out"


def _listed(values: Floats) -> list[float | None]:
    return [shown(value, 4) for value in values.tolist()]


def _pace_doubts(floating: Floating, periods: list[float], met: Floats) -> Iterator[str]:
    slowest = floating.flows.frequencies.item(0)
    pairs = zip(periods, met.tolist(), strict=True)
    if paced := [f"{period:g}" for period, each in pairs if abs(each) < min(slowest, pi / period)]:
        yield f"the ship keeps pace with waves of {a_few(paced, 4)} s, where the theory fails"


def _rolling(
    ship: Ship, water: Waterline, strips: Strips, gm: float | None, other_draft: bool
) -> tuple[RollingShip | None, str]:
    """Or why there is none. Without tables, KM and the displacement are those of the strips."""
    loading = starting_loading(ship)
    km, mass = (
        ship.file.ship.km_m or water.mean + strips.metacentre,
        strips.volume * loading.water_density_t_m3,
    )
    if ship.tables:
        with suppress(OutsideTable):
            afloat = ship.tables.at_draft(water.mean, water.trim, loading.water_density_t_m3)
            km, mass = afloat.km, afloat.displacement_t
    if gm is None and (other_draft or loading.kg_m is None):
        return None, f"no KG is known{' at this draft' * other_draft}; give the GM"
    gm = gm or km - (loading.kg_m or 0.0) - loading.free_surface_moment_tm / mass
    if gm <= 0.001:
        return None, f"{_UNSTABLE}: it is {gm:.2f} m"
    return ship.rolling(mass, gm, ship.period_coefficient(water.mean)), ""


def _roll_notes(
    ship: Ship, rolling: RollingShip | None, why_not: str, height: float
) -> Iterator[str]:
    if rolling is None:
        yield f"roll is not worked out: {why_not}"
        return
    yield _UNVALIDATED
    given = ship.file.ship
    if given.roll_period_coefficient is None:
        yield "the roll period is the IS Code's estimate"
    if "roll_damping_ratio" not in given.model_fields_set:
        yield f"the roll damping is taken as {given.roll_damping_ratio:g} of the critical"
    if not height:
        yield "roll is for small waves; high ones meet more damping"
