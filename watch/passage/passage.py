"""The water ahead: a warning while there is room to slow down, and when that cannot be given."""

from collections.abc import Callable
from dataclasses import replace
from math import sin
from operator import itemgetter

from ...physics.constants import DEGREE, KNOT, MILE
from ...physics.passage.budget import Sailing
from ...ship.passage.fairway import Fairway
from ...ship.passage.sailing import sailing_of
from ...ship.quality import Json, known, missing, shown
from ..alerts.alert import AlertKind, Priority
from ..columns import Column, StateRow
from ..depth.clearance import CLEARANCE_LOW, VIRTUAL_BOTTOM, ClearanceMonitor
from ..depth.safe_speed import Caps
from ..monitor import Bridge, ShipMonitor
from ..roll.motion import MotionMonitor
from ..speed.headway import SpeedMonitor
from ..stability.floating import FloatingMonitor
from ..stability.stability import StabilityMonitor
from .at_rest import AtRest
from .charted_depth import SHALLOWER
from .follower import FIX_ERROR, Movement
from .logged_position import PositionMonitor
from .look_ahead import HORIZON, Going, LookAhead, room_to_slow
from .on_route import ENDED, FOLLOWING, NO_FIX, VOID, WAITING, Progress
from .outlook import Outlook, first_of, how_far
from .paths import Path, along_route, unplanned_paths
from .shoal_warning import MUCH_LESS, SHOAL_AHEAD, ShoalWarning
from .speed_limits import speed_limits
from .stays import Stay, next_stay
from .void_warning import LOOK_AHEAD_VOID, VoidWarning

LOW_OVERHEAD = AlertKind(
    "low_overhead",
    10207,
    "clearance",
    Priority.WARNING,
    "Low overhead",
    "Stop short of it. Check the air draft, the tide and the charted clearance.",
    delay=10,
    clear_delay=30,
    relapse_delay=600,
    category="A",
    cause=(
        "The ship may not pass under a [bridge or cable](passage-watch.md#what-is-watched) that "
        "is near"
    ),
    other_priority="a caution at rest",
)

_EVERY = 5.0  # s between looks
_BEYOND = 1 * MILE  # off the plan, so much of a shoal is looked at for the speed to advise
# Her present roll and pitch count up to these. More is a sea, which may not reach the water ahead.
_CALM_HEEL, _CALM_PITCHING = 0.3 * DEGREE, 0.15
_NOT_BEGUN = {
    WAITING: "the ship is not yet under way on the route",
    ENDED: "the ship has reached the end of the route",
}


class PassageMonitor(ShipMonitor[Progress]):
    name = "passage"
    alerts = (SHOAL_AHEAD, LOOK_AHEAD_VOID, LOW_OVERHEAD)
    columns = (Column("route_nm", 3), Column("tide_m", 2))
    why_not = "no passage is loaded"

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._floating, self._speed = bridge.find(FloatingMonitor), bridge.find(SpeedMonitor)
        self._stability, self._motion = bridge.find(StabilityMonitor), bridge.find(MotionMonitor)
        self._clearance, self._limits = bridge.find(ClearanceMonitor), bridge.ship.file.limits
        self._warning = ShoalWarning(bridge.board, bridge.evidence.way, self._clearance.safe_speed)
        self._clearance.safe_speed.ahead = self._caps
        self._void = VoidWarning(bridge.board, bridge.evidence)
        self._overhead = bridge.board.declare(LOW_OVERHEAD, self._overhead_text)
        self._short_of_overhead = AtRest(self._overhead)
        self._outlook = Outlook()
        self._looked: tuple[Fairway, str, str] | None = None  # with the state, and why it was void
        self.amend: Callable[[Json], Json] = dict  # a later monitor may add to what is shown

    @property
    def outlook(self) -> Outlook:
        return self._outlook

    @property
    def wanted(self) -> bool:
        return bool(self._bridge.entries.passage.fairway or self._bridge.ship.file.passages)

    def assess(self, now: float) -> Progress | None:
        progress = self._evidence.route.result
        self._warning.follow(progress and progress.fairway)
        if progress is None:
            self._outlook, self._looked = Outlook(looked=True), None
        elif (seen := (progress.fairway, progress.state, progress.why_void)) != self._looked or (
            now % _EVERY == 0
        ):
            self._outlook, self._looked = self._look(progress), seen
        alarming = self._alarming() is not None
        self._warning.judge(self._outlook, progress is None or progress.sure, alarming)
        self._judge_overhead()
        begun = progress is not None and progress.state not in _NOT_BEGUN
        self._void.judge(now, self._outlook, progress if begun else None)
        return progress

    def fail(self) -> None:
        super().fail()
        self._warning.forget()

    def _judge_overhead(self) -> None:
        outlook, way = self._outlook, self._evidence.way
        too_low = bool(outlook.too_low)
        self._short_of_overhead.note(way.lying_still and not outlook.creeping_under, too_low)
        self._overhead.judge(
            too_low or (False if outlook.looked else None),
            priority=None if way.under_way or outlook.creeping_under else Priority.CAUTION,
        )

    def sailing(self) -> Sailing | None:
        """As she floats now."""
        floating, judged, progress = (
            self._floating.result,
            self._stability.result,
            self._evidence.route.result,
        )
        if floating is None:
            return None
        drafts = floating.drafts.mean, self._evidence.drafts.greatest
        density = progress.density_t if progress else floating.loading.water_density_t_m3
        factor = self._bridge.entries.turn_factor
        return sailing_of(self._bridge.ship, drafts, density, judged and judged.stability, factor)

    def _look(self, progress: Progress) -> Outlook:
        following = progress.state == FOLLOWING
        unknown = progress.why_void if progress.state == VOID else ""
        if not (following or self._movements(progress)):
            in_port = progress.state in _NOT_BEGUN and self._evidence.way.lying_still
            return Outlook(unknown, looked=in_port and progress.why_void != NO_FIX)
        ship, way = self.sailing(), self._speed.result
        if ship is None or way is None:
            why_not = self._speed.why_not if ship else self._floating.why_not
            return Outlook(why_not if following else unknown)
        slowing, gaining = min(way.acceleration, 0.0), max(way.acceleration, 0.0)
        going = Going(abs(way.speed), self._evidence.way.speed, slowing, gaining)
        planned, others = self._looks(progress, ship, going)
        soon = self._limits.shoal_warning_s
        if found := next(filter(None, (look.first_unknown(going, soon) for look in planned)), None):
            unknown = f"on leg {found[0] + 1}, {how_far(found[1])}, {found[2]}"
        looks, warned, here = planned + others, self._warning.warned, self._alarming()
        # One cause, one sound: beside an alarm, only a place that is much worse is news.
        shoals = (look.first_shoal(going, warned, here and here - MUCH_LESS) for look in looks)
        shoal = first_of([each for each in shoals if each])
        held = warned.near if following else warned.legs
        to_stop = room_to_slow(self._limits, going.speed)
        lows = (look.first_too_low(going, to_stop) for look in looks)
        low = min(filter(None, lows), key=itemgetter(1), default=None)
        crossing = all(each.place and each.place.crossing for each in progress.movements)
        return Outlook(
            unknown,
            all(look.knows(held, going) for look in looks),
            next(iter(planned), None),
            looks,
            going,
            warned,
            shoal,
            self._limits.clearance_warning_m,
            f"Leg {low[0] + 1}, {how_far(low[1])}: {low[2]}" if low else "",
            *self._creeping(progress, others if crossing else looks, going),
        )

    def _creeping(
        self, progress: Progress, ahead: list[LookAhead], going: Going
    ) -> tuple[bool, bool]:
        """Whether she is closing a shoal, and something too low, too slowly to be under way.

        It must be near, and no further off than she has steadily come. A ship that swings or
        drifts about turns before that.
        """
        come = max((each.made_good for each in progress.movements), default=0.0)
        if self._evidence.way.under_way or not come:
            return False, False
        rest, place = progress.rest, progress.place
        if rest and place and not place.crossing and abs(place.along - rest.along) < 2 * FIX_ERROR:
            return False, False  # that run was to the stay, and she has not gone on
        to_stop = room_to_slow(self._limits, going.speed)
        shoals = (look.first_shoal(going, self._warning.warned) for look in ahead)
        lows = (look.first_too_low(going, to_stop) for look in ahead)
        return (
            any(shoal and shoal.near and shoal.distance <= come for shoal in shoals),
            any(low and low[1] <= come for low in lows),
        )

    def _movements(self, progress: Progress) -> list[Movement]:
        """Those whose course is worth looking along."""
        anyhow = self._warning.alert.present or self._evidence.way.under_way
        return [each for each in progress.movements if anyhow or each.made_good]

    def _looks(
        self, progress: Progress, ship: Sailing, going: Going
    ) -> tuple[list[LookAhead], list[LookAhead]]:
        """Along the route ahead of each place where she may be; and wherever else she heads."""
        fairway, motion, form = progress.fairway, self._motion.result, ship.form
        heel = max(abs(ship.list), min(motion.extreme if motion else 0.0, _CALM_HEEL))
        pitching = min(form.length / 2 * sin(self._motion.pitch_amplitude), _CALM_PITCHING)
        ship, utc = replace(ship, list=heel), self._evidence.clock.utc

        def look(path: Path, leg: int | None = None, stay: Stay | None = None) -> LookAhead:
            return LookAhead(fairway, ship, self._limits, utc, pitching, path, leg, stay)

        planned, following = [], progress.state == FOLLOWING
        for along in (progress.along or 0.0, *progress.elsewhere) if following else ():
            leg = fairway.leg_at(along)
            reach = HORIZON * max(going.ground, fairway.ground_speed(leg))
            stay = next_stay(fairway, along, progress.rest, utc, self._evidence.way.under_way)
            planned.append(look(along_route(fairway, along + form.length / 2, reach), leg, stay))
        standing = self._warning.alert.present
        room = going.ground * room_to_slow(self._limits, going.speed)
        reach, others = max(room, self._warning.distance * standing) + _BEYOND, []
        for each in self._movements(progress):
            as_planned = following and each.place is not None and not each.place.against
            others += map(look, unplanned_paths(fairway, each, form, reach, standing, as_planned))
        return planned, others

    def _caps(self, knots: float | None) -> Caps:
        """`knots` is what the water here allows, if that is known."""
        progress, most = self._evidence.route.result, self._clearance.top_speed
        water = self._warning.caps(most if knots is None else min(knots * KNOT, most))
        if not (progress and progress.place) or progress.state in _NOT_BEGUN:
            return water
        limits = speed_limits(progress.fairway, progress.place.along, self._limits)
        return replace(water, found=(*water.found, *limits))

    def _alarming(self) -> float | None:
        """By how much the limit is broken where she is, if an alarm stands for that."""
        here, board = self._clearance.result, self._bridge.board
        if here and board.stands(CLEARANCE_LOW.key, VIRTUAL_BOTTOM.key):
            return min(here.budget.margin - here.limit, -0.001)
        return None

    def _overhead_text(self) -> str:
        return self._outlook.too_low

    def doubts(self, result: Progress) -> list[str]:
        doubts = self._evidence.reasons("position", "time", "waterway", "speed", "draft")
        if self._bridge.board.stands(SHALLOWER.key):
            doubts.append("the soundings show less water than the plan")
        if self._outlook.unknown:
            doubts.append(self._outlook.unknown)
        return doubts

    def logged(self, result: Progress) -> StateRow:
        tide = result.place and result.fairway.tide_of(result.fairway.leg_at(result.place.along))
        return {
            "route_nm": result.place and result.place.along / MILE,
            "tide_m": result.tide + tide.station.allowance_m
            if tide and result.tide is not None
            else None,
        }

    def describe(self, result: Progress) -> Json:
        outlook, place, fairway, logged = (
            self._outlook,
            result.place,
            result.fairway,
            self.logged(result),
        )
        why_not = _NOT_BEGUN.get(result.state) or (outlook.planned is None and outlook.unknown)
        shoal, position = outlook.shoal, self._bridge.find(PositionMonitor).result
        leg = place and fairway.leg_at(place.along)
        doubts = self.doubts(result)
        here = CLEARANCE_LOW, VIRTUAL_BOTTOM, SHALLOWER
        trouble = self._bridge.board.worst_of(
            "waves_ahead", *(k.key for k in (*self.alerts, *here))
        )
        quiet = "unknown" if why_not else "doubtful" if doubts else "normal"
        part = (missing(why_not) if why_not else known(doubts)) | {
            "status": trouble or ("pending" if shoal else quiet),
            "name": fairway.plan.name,
            "state": VOID
            if result.state == FOLLOWING and outlook.unknown and why_not
            else result.state,
            "leg": None if leg is None else leg + 1,
            "along_nm": shown(logged["route_nm"], 3),
            "to_go_nm": shown(place and fairway.track.length - place.along, 2, MILE),
            "off_track_m": shown(place and place.across, 0),
            "position": position and [shown(angle, 6, DEGREE) for angle in position],
            "tide_m": shown(logged["tide_m"], 2),
            "planned_speed_kn": None if leg is None else fairway.legs[leg].speed_kn,
            "least_spare_m": shown(outlook.least_spare, 2),
            "shoal": shoal
            and {
                "leg": shoal.leg + 1,
                "distance_nm": shown(shoal.distance, 2, MILE),
                "time_s": shown(shoal.seconds, 0),
                "spare_m": shown(shoal.found.spare, 2),
                "safe_speed_kn": shown(outlook.advice[0] or 0.0, 1, KNOT),
            },
        }
        return self.amend(part)

    def carry(self) -> Json:
        return self._warning.carry()

    def restore(self, carried: Json) -> None:
        self._warning.restore(carried)
