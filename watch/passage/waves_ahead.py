"""The water ahead, once more, with the motions that are predicted in the sea.

It has a warning of its own. So a prediction cannot hide, lessen or clear what rests on measured
motion or a typed allowance, and it never sounds an alarm.
"""

from dataclasses import replace
from math import pi

from ...physics.constants import KNOT, MILE
from ...physics.motions.allowance import Keel, WaveAllowance
from ...ship.motions.sea import parts_of
from ...ship.passage.fairway import Fairway
from ...ship.passage.waves import EnteredSea, LegWaves, legs_soon, predicted_on, seas_on
from ...ship.quality import Json, Quality, shown
from ...ship.results.leg_waves import PREDICTED, TYPED, worst_sea_words
from ...ship.ship import Ship
from ..alerts.alert import AlertKind, Priority
from ..depth.clearance import CLEARANCE_LOW, VIRTUAL_BOTTOM, ClearanceMonitor
from ..depth.safe_speed import Caps, SetBy
from ..monitor import Bridge, ShipMonitor
from ..roll.seaway import SeawayMonitor
from ..witnesses import NONE, WATERWAY
from .live_keel import LiveKeel
from .look_ahead import Shoal
from .on_route import Progress
from .outlook import Outlook, first_of
from .passage import PassageMonitor
from .shoal_warning import SHOAL_AHEAD, ShoalWarning

WAVES_AHEAD = AlertKind(
    "waves_ahead",
    10210,
    "clearance",
    Priority.WARNING,
    "Waves on a shoal",
    (
        "This is a prediction: check the sea. Keep to the safe speed. If there is none, wait for "
        "more tide or less sea. If the sea does not reach that leg, mark it as sheltered."
    ),
    delay=15,
    clear_delay=30,
    relapse_delay=300,
    category="A",
    always_fresh=True,
    cause=(
        "With the [motions that are predicted in the sea](passage-watch.md#waves), the passage "
        "plan shows too little water here or ahead"
    ),
    other_priority=(
        "a caution at rest, if the same far shoal returns, or beside another alert for that place"
    ),
    worse_by="As `shoal_ahead`",
)

_GM, _ENTERED = frozenset({"GM"}), frozenset({"sea entry"})
_SEAS_AT_ONCE, _A_LEG = 60, 5  # how much is worked out in a cycle; and what a leg adds to its seas
_JUST_ENTERED = 1.5  # s
_BEARINGS = 12


class _WaveWarning(ShoalWarning):
    kind, set_by = WAVES_AHEAD, SetBy.WAVES

    def _allowing(self, shoal: Shoal) -> str:
        return f" with {shoal.found.waves:.2f} m predicted for waves"


class WavesAheadMonitor(ShipMonitor[Outlook]):
    """Its findings are shown in the passage's part of the snapshot."""

    name = "waves_ahead"
    label = "wave allowance"
    alerts = (WAVES_AHEAD,)

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return super().fits(ship) and ship.motions is not None

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._passage, self._clearance = bridge.find(PassageMonitor), bridge.find(ClearanceMonitor)
        self._seaway, self._live = bridge.find(SeawayMonitor), LiveKeel(bridge)
        safe_speed = self._clearance.safe_speed
        self._warning = _WaveWarning(bridge.board, bridge.evidence.way, safe_speed)
        self._other_caps, safe_speed.ahead = safe_speed.ahead, self._caps
        self._passage.amend = self._amend
        self._heading: float | None = None  # when a sea was entered as off the bow
        self._fairway: Fairway | None = None
        self._entered: EnteredSea | None = None
        self._predicted: dict[int, WaveAllowance] = {}
        self._made_for: dict[int, tuple] = {}
        self._calm: Outlook | None = None
        self._outlook, self._waiting, self._lacks = Outlook(), False, list[str]()

    @property
    def wanted(self) -> bool:
        return False

    def assess(self, now: float) -> Outlook:
        progress, calm = self._evidence.route.result, self._passage.outlook
        entries, warning = self._bridge.entries, self._warning
        if entries.sea and (entries.age("sea_state") or 0.0) <= _JUST_ENTERED:
            self._heading = self._seaway.heading()
        self._live.follow()
        warning.follow(progress and progress.fairway)
        if progress is None:
            self._outlook, self._lacks, self._fairway = Outlook(looked=True), [], None
        elif self._passage.result is None:
            self._outlook = Outlook()
        elif calm is not self._calm or self._waiting:
            self._outlook, self._calm = self._look(progress, calm), calm
        lost = any(loss.subject == "sea_state" for loss in entries.losses.all)
        warning.witnesses = WATERWAY | (NONE if lost and progress else _ENTERED)
        warning.witnesses |= _GM if self._live.has_gm or not self._rests_on_roll() else NONE
        warning.lesser = self._is_told(self._outlook.shoal, calm.shoal)
        warning.judge(self._outlook, progress is None or progress.sure, False)
        return self._outlook

    def fail(self) -> None:
        super().fail()
        self._warning.forget()
        self._outlook, self._lacks = Outlook(), ["the wave allowance could not be worked out"]

    def _rests_on_roll(self) -> bool:
        """Whether a leg that was warned of is still to come, and still in the sea."""
        ahead = {leg for look in self._outlook.looks for leg in look.legs}
        return bool(ahead & self._warning.warned.legs & self._predicted.keys())

    def _is_told(self, shoal: Shoal | None, calm: Shoal | None) -> bool:
        """One cause, one sound: whether another alert is for the same place."""
        board = self._bridge.board
        if shoal is None:
            return False
        if calm:
            return calm.leg == shoal.leg and calm.near >= shoal.near
        clearing = board.stands(SHOAL_AHEAD.key) and self._warning.alert.present
        return clearing or board.stands(CLEARANCE_LOW.key, VIRTUAL_BOTTOM.key)

    def for_plan(self) -> tuple[Keel | None, EnteredSea | None]:
        """What the whole plan is to be shown with, so that it agrees with the warning."""
        progress = self._evidence.route.result
        return self._live.keel, progress and self._entered_sea(progress)

    def _entered_sea(self, progress: Progress) -> EnteredSea | None:
        """An old one raises nothing, but its age does not end a warning."""
        sea, stale = self._bridge.entries.sea, self._evidence.reasons("sea_state")
        if sea is None or (stale and not self._warning.alert.present):
            return None
        turns = [0.0]
        if sea.relative:
            any_way = [2 * pi * each / _BEARINGS for each in range(_BEARINGS)]
            turns = any_way if self._heading is None else [self._heading]
        parts = parts_of(sea)
        seas = (tuple(replace(p, direction=p.direction + turn) for p in parts) for turn in turns)
        # To slow down must not put a leg out of the sea's reach.
        usual = (self._bridge.ship.file.ship.service_speed_kn or 0.0) * KNOT
        speed = max(self._evidence.way.speed, usual)
        legs = legs_soon(progress.fairway, progress.along or 0.0, speed)
        return EnteredSea(tuple(seas), legs | self._warning.warned.legs)

    def _look(self, progress: Progress, calm: Outlook) -> Outlook:
        fairway, warned = progress.fairway, self._warning.warned
        if fairway is not self._fairway:
            self._fairway, self._predicted, self._made_for = fairway, {}, {}
        self._entered, self._waiting, self._lacks = self._entered_sea(progress), False, []
        if not (self._entered or any(leg.sea for leg in fairway.legs)):
            self._predicted, self._made_for = {}, {}
            return Outlook(looked=True)
        keel, ship = self._live.keel, self._passage.sailing()
        if not (calm.looks and keel and ship):
            return Outlook(looked=calm.looked and not calm.looks)
        self._predict(fairway, keel, [leg for look in calm.looks for leg in look.legs])
        looks = [look.in_waves(self._predicted) for look in calm.looks]
        unknown = self._unknown(LegWaves(fairway, replace(ship, keel=keel), None, False), calm)
        found = [each for look in looks if (each := look.first_shoal(calm.going, warned))]
        predicted = [each for each in found if each.found.waves > fairway.reaches[each.leg].waves]
        # Behind a shoal that is there in any sea, there may be one that is not.
        sure = len(found) == len(predicted) and not self._waiting and not unknown & warned.legs
        return Outlook(
            looked=sure and all(look.knows(warned.legs, calm.going) for look in looks),
            planned=looks[0] if calm.planned else None,
            looks=looks,
            going=calm.going,
            warned=warned,
            shoal=first_of(predicted),
            warning_m=calm.warning_m,
        )

    def _predict(self, fairway: Fairway, keel: Keel, legs: list[int]) -> None:
        """The nearest first. Until its turn comes, a leg keeps what it had."""
        entered, work = self._entered, 0
        for leg in dict.fromkeys(legs):
            inputs = keel, entered.seas if entered and leg in entered.legs else ()
            if self._made_for.get(leg) == inputs:
                continue
            if work >= _SEAS_AT_ONCE:
                self._waiting = True
                return
            self._made_for[leg] = inputs
            self._predicted = {at: each for at, each in self._predicted.items() if at != leg}
            if found := predicted_on(fairway, leg, keel, entered):
                self._predicted[leg] = found
                work += _A_LEG + len(seas_on(fairway, leg, entered))

    def _unknown(self, waves: LegWaves, calm: Outlook) -> set[int]:
        """The legs that need a sea, and have none for when the ship comes. It notes why."""
        utc, legs = self._evidence.clock.utc, set[int]()
        for look in calm.looks:
            for leg, seconds, spare in look.arrivals(calm.going):
                moves = leg in self._predicted and self._predicted[leg].most > 0
                lacks = waves.unknown(leg, utc + seconds, utc + seconds, spare, moves)
                self._lacks += [f"on leg {leg + 1}, {each}" for each in lacks]
                if lacks:
                    legs.add(leg)
        self._lacks = self._lacks[:1]
        if self._predicted and waves.has_roll and not self._live.has_gm:
            self._lacks.append("there is no GM, so the roll in waves is that of the last one")
        return legs

    def _caps(self, knots: float | None) -> Caps:
        """Slower is not always safer in a sea, so the speed that the others allow is tried too."""
        others, outlook = self._other_caps(knots), self._outlook
        allowed = [cap.knots * KNOT for cap in others.found]
        most = min(self._clearance.top_speed, *allowed, 1e3 if knots is None else knots * KNOT)
        own = self._warning.caps(most)
        found = own.found
        if outlook.shoal and found and most < found[0].knots * KNOT:
            found = (*filter(None, [replace(outlook, shoal=None).cap(most)]),)
        found = tuple(replace(cap, set_by=SetBy.WAVES) for cap in found)
        return Caps(others.found + found, others.blind or own.blind)

    def describe(self, result: Outlook) -> Json:
        return {}

    def _amend(self, passage: Json) -> Json:
        outlook, shoal, lacks = self._outlook, self._outlook.shoal, self._lacks
        spares = [passage["least_spare_m"], shown(outlook.least_spare, 2)]
        if None not in spares:
            passage["least_spare_m"] = min(spares)
        if lacks and passage["quality"] != Quality.MISSING:
            passage |= {"quality": Quality.DOUBTFUL, "reasons": [*passage["reasons"], *lacks]}
        if passage["status"] in ("normal", "doubtful") and (shoal or lacks):
            passage["status"] = "pending" if shoal else "doubtful"
        if shoal and not passage["shoal"]:
            passage["shoal"] = {
                "leg": shoal.leg + 1,
                "distance_nm": shown(shoal.distance, 2, MILE),
                "time_s": shown(shoal.seconds, 0),
                "spare_m": shown(shoal.found.spare, 2),
                "safe_speed_kn": shown(outlook.advice[0] or 0.0, 1, KNOT),
            }
        return passage | self._here()

    def _here(self) -> Json:
        progress = self._evidence.route.result
        if not (progress and progress.place and self._outlook.looks) or progress.tide is None:
            return {}
        fairway, along = progress.fairway, progress.place.along
        leg, sure = fairway.leg_at(along), fairway.bottoms_between(along, along)[0].sure
        if fairway is not self._fairway or leg not in self._predicted or sure is None:
            return {}
        here, typed = (self._outlook.going.speed, sure + progress.tide), fairway.reaches[leg].waves
        predicted, seas = self._predicted[leg], self._made_for[leg][1]
        entered = EnteredSea(seas, frozenset({leg}))
        return {
            "wave_allowance_m": shown(max(predicted.at(*here), typed), 2),
            "wave_source": PREDICTED if predicted.at(*here) >= typed else TYPED,
            "sea": worst_sea_words(fairway, leg, entered, predicted.worst_sea(*here)),
        }

    def carry(self) -> Json:
        return {"heading": self._heading, "warning": self._warning.carry()} | self._live.carry()

    def restore(self, carried: Json) -> None:
        if not carried:
            return
        self._heading = carried["heading"]
        self._live.restore(carried)
        if carried["warning"]:
            self._warning.restore(carried["warning"])
