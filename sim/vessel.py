"""The simulated ship's true state, which the watch never sees."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import ceil, cos, sin

import numpy as np

from ..config.errors import InputError
from ..physics.clearance import heel_allowance
from ..physics.constants import DEGREE, KNOT
from ..physics.gz_curve import GzCurve
from ..physics.roll_motion import STEPS_PER_PERIOD, RollState, integrate
from ..physics.squat import squats
from ..physics.tables import OutsideTable
from ..physics.turning import lean
from ..physics.waterline import Waterline
from ..physics.waterway import Channel
from ..ship.loading.condition import starting_loading
from ..ship.ship import Ship
from .lift import PlannedLift
from .pilot import Pilot
from .scenario import Leg, Scenario
from .sea import Swell
from .tanks import Tanks

_SWELLS = ("swell_1_m", "swell_2_m", "swell_3_m")
_EARTH = 6_371_000.0
_USUAL_GM = 0.06  # of the breadth, for a ship that gives no KG
_RAMPED = (
    *("speed_kn", "current_kn", "heading_deg", "depth_m"),
    *("draft_fwd_m", "draft_aft_m", "kg_m", "list_deg", "load_t"),
)
_HELM = 8.0  # s for her heel to follow a turn


@dataclass(frozen=True, slots=True)
class Truth:
    """One second, in SI. `heels` and `pitches` are spread evenly through it."""

    time: int
    leg: Leg
    leg_begins: bool
    speed: float
    ground_speed: float
    heading: float
    turn_rate: float
    latitude: float
    longitude: float
    depth: float
    draft_fwd: float
    draft_aft: float
    squat: float
    clearance: float
    gm: float
    load_t: float
    wind: tuple[float, float]  # true speed, and angle off the bow
    heels: list[float]
    pitches: list[float]
    soundings: dict[str, float]  # as each tank's gauge reads


class Vessel:
    def __init__(
        self, ship: Ship, scenario: Scenario, rng: np.random.Generator, start_utc: float = 0.0
    ) -> None:
        self._ship, self._scenario, self._rng = ship, scenario, rng
        loading = starting_loading(ship)
        water = ship.waterline(loading)
        water = water or Waterline(ship.need("ship.design_draft_m", "the simulator"), 0.0)
        self._now = dict.fromkeys(_RAMPED, 0.0) | {
            "depth_m": 200.0,
            "draft_fwd_m": water.mean - water.trim / 2,
            "draft_aft_m": water.mean + water.trim / 2,
            "kg_m": loading.kg_m or 0.0,
            "height_m": 0.0,
            **dict.fromkeys(_SWELLS, 0.0),
        }
        self._free_surface_tm = loading.free_surface_moment_tm
        # A scenario with tanks can still be sailed by a ship that has none.
        asked = scenario.condition if ship.file.lightship else None
        self._tanks, self._moved = Tanks(ship, asked) if asked else None, {}
        if self._tanks:
            self._now |= self._tanks.figures
            self._free_surface_tm, self._at_first = 0.0, self._tanks.figures
        self._lift = scenario.lift and PlannedLift(ship, scenario.lift, scenario.seed)
        self._ripples = np.random.default_rng([scenario.seed, 1])
        self._width: float | None = None
        self._swell: Swell | None = None
        self._swells: dict[str, Swell] = {}  # beside the wind sea, by the key of their height
        self._tank_in_use = ship.tank_in_use() is not None
        self._roll = RollState()
        self._latitude, self._longitude = 35.5 * DEGREE, 30.0 * DEGREE
        self._pilot = scenario.passage and Pilot(ship, scenario.passage, start_utc)
        self._piloted: dict[str, float] = {}  # figures that stand over the legs' own
        if self._pilot:
            self._latitude, self._longitude = self._pilot.start
        self._floated_at = (0.0, 0.0)
        self._lean = 0.0

    def sail(self) -> Iterator[Truth]:
        """Every second of the scenario, and then its last leg for ever."""
        clock, legs = count(), self._scenario.leg
        entered = [part.command for part in (self._tanks, self._pilot) if part]
        entered += self._lift.commands if self._lift else []
        legs = [legs[0].model_copy(update={"commands": entered + legs[0].commands}), *legs[1:]]
        for leg in legs:
            self._now, self._piloted = self._now | self._piloted, {}
            start, end = dict(self._now), self._begin(leg)
            change = (
                1 if leg is legs[0] and leg.change_s is None else leg.change_s or leg.duration_s
            )
            for second in count() if leg is legs[-1] else range(leg.duration_s):
                share, heading = min((second + 1) / change, 1.0), self._state["heading_deg"]
                self._now = {key: start[key] + share * (end[key] - start[key]) for key in end}
                time = next(clock)
                self._take_pilots_word(time)
                turn = (self._state["heading_deg"] - heading) * DEGREE
                self._pump(time, share)
                sudden = time == 0 if self._piloted else change == 1
                yield self._second(time, leg, second == 0, 0.0 if sudden else turn)

    def _take_pilots_word(self, time: int) -> None:
        """At the route's end her figures stay as they are, until the next leg changes them."""
        if (pilot := self._pilot) and not pilot.arrived:
            position, speed = (self._latitude, self._longitude), self._state["speed_kn"] * KNOT
            self._piloted, self._width = pilot.second(time, position, speed), pilot.width

    def _pump(self, time: int, share: float) -> None:
        """What her tanks change is added to whatever the legs say."""
        if self._tanks:
            self._tanks.second(time, share)
            self._moved = {k: v - self._at_first[k] for k, v in self._tanks.figures.items()}
        if self._lift:
            self._lift.second(time)

    @property
    def _state(self) -> dict[str, float]:
        moved = {key: self._now[key] + by for key, by in self._moved.items()}
        return self._now | moved | self._piloted | (self._lift.figures if self._lift else {})

    def _begin(self, leg: Leg) -> dict[str, float]:
        """Make the leg's sudden changes, and return the figures that it moves towards."""
        end = self._now | {k: v for k in _RAMPED if (v := getattr(leg, k)) is not None}
        if leg.depth_in_drafts:
            end["depth_m"] = leg.depth_in_drafts * max(end["draft_fwd_m"], end["draft_aft_m"])
        if leg.width_m is not None:
            self._width = leg.width_m or None
        if self._pilot:
            self._pilot.begin(leg)
        if leg.tank is not None:
            self._tank_in_use = leg.tank
        if self._tanks:
            self._tanks.begin(leg.tanks, self._tank_in_use)
        if self._lift:
            self._lift.begin(leg)
        if leg.sea:
            end["height_m"] = leg.sea.height_m
            self._swell = Swell(leg.sea, self._ship.length, end["draft_aft_m"], self._rng)
            seas = dict(zip(_SWELLS, leg.sea.of_swells(), strict=False))
            end |= {key: seas[key].height_m if key in seas else 0.0 for key in _SWELLS}
            self._swells = {
                key: Swell(sea, self._ship.length, end["draft_aft_m"], self._rng)
                for key, sea in seas.items()
            }
        return end

    def _second(self, time: int, leg: Leg, begins: bool, turn_rate: float) -> Truth:
        ship, now = self._ship, self._state
        fwd, aft, depth = now["draft_fwd_m"], now["draft_aft_m"], now["depth_m"]
        speed, heading = now["speed_kn"] * KNOT, now["heading_deg"] * DEGREE
        if abs(fwd - self._floated_at[0]) + abs(aft - self._floated_at[1]) > 0.02:
            self._float(fwd, aft)
        ground = speed + now["current_kn"] * KNOT
        self._lean += (lean(speed, turn_rate) - self._lean) / _HELM
        self._latitude = min(max(self._latitude + ground * cos(heading) / _EARTH, -1.4), 1.4)
        self._longitude += ground * sin(heading) / (_EARTH * cos(self._latitude))
        estimates = [s for s in squats(self._form, Channel(depth, self._width), abs(speed)) if s]
        squat = max(estimates, default=0.0)
        if self._scenario.squat == "mean" and estimates:
            squat = sum(estimates) / len(estimates)
        angle = 0.0
        if self._swell:
            sea = self._swell.sea
            angle = sea.from_deg * DEGREE - (0.0 if sea.relative else heading)
        gm, heels, pitches = self._rock(speed, angle)
        deepest = ship.greatest_draft(Waterline((fwd + aft) / 2, aft - fwd))
        bilge = heel_allowance(ship.breadth, max(map(abs, heels)))
        return Truth(
            *(time, leg, begins, speed, ground, heading, turn_rate),
            *(self._latitude, self._longitude),
            *(depth, fwd, aft, squat, depth - deepest - squat - bilge, gm, abs(now["load_t"])),
            (6.0 * now["height_m"] ** 0.5, angle),  # about the wind that raises such a sea
            heels,
            pitches,
            self._soundings(heels[0]) if time % 2 else {},
        )

    def _soundings(self, heel: float) -> dict[str, float]:
        if self._lift:
            return self._lift.soundings(self._ripples)
        return self._tanks.soundings(heel, self._ripples) if self._tanks else {}

    def _float(self, fwd: float, aft: float) -> None:
        ship, draft = self._ship, (fwd + aft) / 2
        self._floated_at, self._form = (fwd, aft), ship.form(draft)
        self._mass_t, self._km, self._kn = self._form.volume * 1.025, ship.breadth / 2, None
        if ship.tables and not ship.dock:
            try:
                afloat = ship.tables.at_draft(draft, aft - fwd)
                kn = ship.tables.look_up(ship.tables.cross_curves, afloat)
            except OutsideTable as reason:
                raise InputError(ship.origin, str(reason), "Check the scenario's drafts.") from None
            self._mass_t, self._km = afloat.displacement_t, afloat.km
            self._kn = GzCurve.from_kn(ship.tables.heels, kn, 0.0)

    def _by_the_load(self, kg: float) -> tuple[float, float]:
        """How far it moves G to starboard, and up. Its slight sinkage is left out."""
        line, load_t = self._scenario.line, self._state["load_t"]
        if line is None:
            return 0.0, 0.0
        if line.arm_m is not None:
            return load_t * line.arm_m / self._mass_t, 0.0
        mass_t = self._mass_t + abs(load_t)
        return load_t * line.y_m / mass_t, abs(load_t) * (line.z_m - kg) / mass_t

    def _rock(self, speed: float, angle: float) -> tuple[float, list[float], list[float]]:
        """GM, and a second of roll and pitch."""
        ship, now, rate = self._ship, self._state, self._scenario.heel_hz
        heel = now["list_deg"] * DEGREE
        if ship.dock:
            return 0.0, [heel] * rate, [0.0] * rate
        kg = self._km - _USUAL_GM * ship.breadth
        if now["kg_m"]:
            kg = now["kg_m"] + self._free_surface_tm / self._mass_t
        kn, km, (off, rise) = self._kn, self._km, self._by_the_load(kg)
        kg += rise

        def upright(phi: float) -> float:
            return (km - kg) * sin(phi) if kn is None else kn.held_at(phi) - kg * sin(phi)

        # A turn pulls at G and the water pushes back at half her draft, like an offset of G.
        tcg = upright(heel) / cos(heel) + self._lean * (kg - self._form.draft / 2) + off
        lever = (lambda phi: upright(phi) - tcg * cos(phi)) if tcg else upright
        coefficient = ship.period_coefficient(self._form.draft)
        rolling = ship.rolling(self._mass_t, max(km - kg, 0.2), coefficient)
        every = ceil(STEPS_PER_PERIOD / rolling.period / rate)
        steps = rate * every
        effects = np.zeros((3, 2 * steps + 1))
        if self._swell:
            effects = now["height_m"] * self._swell.second(speed, angle, steps)
            for key, swell in self._swells.items():
                apart = (swell.sea.from_deg - self._swell.sea.from_deg) * DEGREE
                effects = effects + now[key] * swell.second(speed, angle + apart, steps)
        tank = ship.tank() if self._tank_in_use else None
        changes = (self._scenario.gm_per_wave_m * effects[2]).tolist()
        before = self._roll.roll
        rolls, _, self._roll = integrate(
            rolling, tank, lever, self._roll, 1 / steps, effects[0].tolist(), changes
        )
        return km - kg, [before, *rolls][:-1:every], effects[1, : -1 : 2 * every].tolist()
