"""How much will the ship roll, on this course and on the others? It raises and clears no alert."""

from math import ceil, inf

from ...config.quantities import Q
from ...physics.constants import DEGREE, KNOT
from ...physics.motions.sea import SeaPart
from ...physics.roll_tank import RollingShip
from ...physics.waves import Danger
from ...ship.motions.doubts import table_doubts
from ...ship.motions.sea import parts_of
from ...ship.quality import Json, known, shown
from ...ship.ship import Ship
from ..depth.clearance import ClearanceMonitor
from ..monitor import Bridge, ShipMonitor
from ..roll.motion import MotionMonitor
from ..roll.seaway import SeawayMonitor
from ..speed.headway import SpeedMonitor
from ..stability.stability import StabilityMonitor
from . import words
from .adviser import Adviser
from .band import BAND, SIGNIFICANT, TRIFLING, band_deg, greatest_over_significant
from .comparison import Comparison, Minute, raised
from .expected import Expected
from .minutes import ASTERN, Going, MinuteMeter
from .polar import Situation
from .steering import Steering

_DEEP = 300.0  # m, which is half the length of a 20 s swell
_AFTER_HEEL = 45.0  # s that the list takes to forget a turn or a haul
_NOT_LINEAR = 20 * DEGREE / SIGNIFICANT  # RMS


class ExpectedRollMonitor(ShipMonitor[Expected]):
    """It answers for no area, so that a prediction can never change a status."""

    name = "expected_roll"
    label = "the expected roll"
    remembers_sensors = True

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return super().fits(ship) and ship.motions is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._motion, self._speed = bridge.find(MotionMonitor), bridge.find(SpeedMonitor)
        self._stability, self._adviser = bridge.find(StabilityMonitor), Adviser(bridge)
        self._seaway, self._clearance = bridge.find(SeawayMonitor), bridge.find(ClearanceMonitor)
        self._meter, self._comparison = MinuteMeter(steady=True), Comparison()
        # Unsteady minutes raise no band, but much roll in them must not be hidden.
        self._any_meter, self._any_minutes = MinuteMeter(steady=False), Comparison()
        self._steering = Steering()
        self._situation: Situation | None = None
        self._sea: object = None
        self._parts: tuple[SeaPart, ...] = ()
        self._is_new_sea = False
        self._entered_on: float | None = None  # the heading, when the sea was entered
        self._yaw_then = 0.0

    def assess(self, now: float) -> Expected | None:
        self._steering.add(self._seaway.heading())
        self._note_sea()
        self._comparison.forget_old(now)
        self._any_minutes.forget_old(now)
        expected = self._expect()
        if expected is None:
            self._meter.drop()
            self._any_meter.drop()
            return None
        if self._is_new_sea:
            self._is_new_sea = False
            for comparison in (self._comparison, self._any_minutes):
                comparison.predict_again(lambda going: self._predicted(expected, going))
        self._measure(now, expected)
        return expected

    def _note_sea(self) -> None:
        sea = self._bridge.entries.sea
        if sea is not self._sea:
            self._sea, self._parts = sea, parts_of(sea) if sea else ()
            self._is_new_sea, self._entered_on = True, None
        if sea and self._entered_on is None:
            self._entered_on, self._yaw_then = self._seaway.heading(), self._steering.yaw()

    def _expect(self) -> Expected | None:
        sea, assessed, way = self._bridge.entries.sea, self._stability.result, self._speed.result
        period = self._seaway.result and self._seaway.result.natural_period
        if not (sea and self._parts):
            calm = self._bridge.entries.forecast is not None
            why = "the forecast gives no waves here" if calm else "no sea is entered"
            self.why_not = "; ".join([why, *self._evidence.reasons("sea_state")])
            return None
        heading = self._seaway.heading()
        upright = assessed is not None and assessed.stability.gm > 0.01
        unplaced = heading is None and not sea.relative
        if not (assessed and upright and period and way) or unplaced:
            lacking = {
                f"no GM: {self._stability.why_not}": assessed is None,
                "GM is too low for the roll to be predicted": assessed and not upright,
                "no roll period": upright and not period,
                "no speed": way is None,
                "no heading to place the sea by": unplaced,
            }
            self.why_not = "; ".join(reason for reason, holds in lacking.items() if holds)
            return None
        own, afloat = self._bridge.ship.file.ship, assessed.stability.condition.afloat
        damping = own.roll_damping_ratio, own.roll_quadratic_damping
        rolling = RollingShip(1000 * afloat.displacement_t, assessed.gm_frozen, period, *damping)
        top_kn = 2 * ceil(max(own.service_speed_kn or 0, way.speed / KNOT, 8) / 2 + 0.5)
        found = Situation(rolling, assessed.draft, self._depth(assessed.draft), self._parts, top_kn)
        if not (self._situation and found.is_near(self._situation)):
            self._situation = found
        return Expected(self._situation, Going(way.speed, heading), sea.relative)

    def _depth(self, draft: float) -> float:
        water = self._clearance.result
        depth = water.inputs.channel.depth if water else inf
        return inf if depth > _DEEP else max(depth, draft)

    def _predicted(self, expected: Expected, going: Going) -> float | None:
        if (heading := expected.heading_of(going)) is None:
            return None
        ship = self._bridge.ship
        return expected.polar(ship, self._evidence.condition.roll_tank).at(going.speed, heading)

    def _measure(self, now: float, expected: Expected) -> None:
        motion = self._motion.result
        if motion is None:
            self._meter.drop()
            self._any_meter.drop()
            return
        heeled = self._bridge.entries.work or now - self._motion.heeled_at < _AFTER_HEEL
        meters = [(self._any_meter, self._any_minutes)]
        if heeled or self._motion.doubts(motion):
            self._meter.drop()
        else:
            meters.append((self._meter, self._comparison))
        for meter, comparison in meters:
            minute = meter.add(motion.heel - motion.slow_heel, motion.slow_heel, expected.going)
            if minute and (predicted := self._predicted(expected, minute.going)) is not None:
                comparison.add(Minute(now, minute, predicted))

    def _unfit(self, result: Expected) -> dict[str, str]:
        """The doubts that leave no ground for advice, and what is said in its place."""
        unfit, assessed, steady = {}, self._stability.result, self._comparison
        if assessed and assessed.stability.gm < self._bridge.ship.rules.least_gm:
            unfit[words.LOW_GM] = "no advice, while GM is below its limit"
        entered_on = self._entered_on if result.relative else None
        if entered_on is not None and self._steering.has_left(entered_on, self._yaw_then):
            unfit[words.TURNED] = "no advice after a turn, until the sea is entered again"
        if self._any_minutes.is_far_above(steady) and not steady.much_more:
            unfit[words.UNSTEADY] = "no advice, while the ship rolls far more than is shown"
        return unfit

    def doubts(self, result: Expected) -> list[str]:
        evidence, situation, going = self._evidence, result.situation, result.going
        doubts = [*words.disagreement(self._comparison), *self._unfit(result)]
        doubts += evidence.reasons(
            *("sea_state", "loading", "roll_tank", "tanks", "draft", "speed", "heel"),
            *("depth", "waterway"),
        )
        doubts += self._stability.result.doubts if self._stability.result else ()
        doubts += table_doubts(self._bridge.ship, situation.draft, going.speed, situation.depth)
        zones = (self._seaway.result and self._seaway.result.zones) or set()
        others = {
            "the prediction leaves out parametric roll, and the ship is in its zone": (
                Danger.PARAMETRIC in zones
            ),
            "the prediction fails with the sea astern at this speed": bool(
                zones & {Danger.SURF_RIDING, Danger.HIGH_WAVES}
            ),
            "the ship's motion shows less GM than is entered": self._adviser.is_gm_denied(),
            "course over ground stands in for the heading": (
                not result.relative and evidence.value(Q.HEADING) is None
            ),
            "the ship is going astern, and is taken to be stopped": going.speed < ASTERN,
            "no depth, so deep water is assumed": self._clearance.result is None,
            "no heel to hold the prediction against": self._motion.result is None,
            "so much roll is beyond linear theory": (
                (self._predicted(result, going) or 0.0) > _NOT_LINEAR
            ),
        }
        return list(dict.fromkeys([*doubts, *(doubt for doubt, holds in others.items() if holds)]))

    def describe(self, result: Expected) -> Json:
        situation, going, comparison = result.situation, result.going, self._comparison
        in_use, choice = self._evidence.condition.roll_tank, self._adviser.tank_choice(result)
        ship = self._bridge.ship
        predicted = result.polar(ship, in_use).at(going.speed, result.heading)
        steered = going._replace(heading=self._steering.course(going.heading))
        spell = comparison.spell(steered, self._predicted(result, steered) or predicted)
        excess = comparison.excess(spell, predicted)
        without = raised(result.polar(ship, None), excess)
        with_tank = choice.shown and raised(result.polar(ship, choice.shown), excess)
        polar = with_tank if in_use and with_tank else without
        rms = polar.at(going.speed, result.heading)
        periods = situation.ship.period, *(part.period for part in situation.sea)
        greatest = greatest_over_significant(min(periods))
        withheld = next(iter(self._unfit(result).values()), "")
        wanted = rms > TRIFLING and not (comparison.much_less or withheld)
        no_advice = words.no_advice(rms, comparison, self._is_in_zone(), withheld)
        advice = self._adviser.advice(result, choice, excess) if wanted else []
        return known(self.doubts(result)) | {
            "significant_deg": band_deg(rms),
            "greatest_deg": band_deg(rms, greatest),
            "band_factor": BAND,
            "greatest_factor": round(greatest, 2),
            "measured": words.measured(spell if self._motion.result else []),
            "raised": excess is not None,
            "advice": advice,
            "no_advice": None if advice else no_advice,
            "tank_in_use": in_use is not None,
            "tank_level_m": shown(choice.shown.level if choice.shown else None, 2),
            "polar": {
                "speeds_kn": list(situation.speeds_kn),
                "first_course_deg": shown((going.heading or 0.0) - result.heading, 0, DEGREE),
                "without_tank_deg": words.grid(without),
                "with_tank_deg": with_tank and words.grid(with_tank),
            },
        }

    def _is_in_zone(self) -> bool:
        return bool(self._seaway.result and self._seaway.result.zones)

    def carry(self) -> Json:
        now = self._bridge.board.time
        carried = self._comparison.carry(now)
        carried |= {"any_minutes": self._any_minutes.carry(now), "yaw_then": self._yaw_then}
        return carried | {"entered_on": self._entered_on, "new_sea": self._has_new_sea()}

    def _has_new_sea(self) -> bool:
        return self._is_new_sea or self._bridge.entries.sea is not self._sea

    def restore(self, carried: Json) -> None:
        self._note_sea()
        then = self._bridge.board.time - self._bridge.entries.stopped_for
        self._comparison.restore(carried, then)
        self._any_minutes.restore(carried.get("any_minutes", carried), then)
        self._yaw_then = carried.get("yaw_then", 0.0)
        self._is_new_sea = carried["new_sea"]
        self._entered_on = None if self._is_new_sea else carried["entered_on"]
