"""The warning of a shoal ahead: when it sounds, when it ends, and what it says."""

from dataclasses import replace
from math import floor, inf

from ...physics.constants import KNOT
from ...ship.passage.fairway import Fairway
from ...ship.quality import Json
from ..alerts.alert import AlertKind, Priority
from ..alerts.board import Board
from ..depth.off_scale import is_off_scale
from ..depth.safe_speed import Caps, SafeSpeed, SetBy
from ..speed.under_way import Way
from ..witnesses import WATERWAY
from .at_rest import AtRest
from .look_ahead import Shoal, Warned
from .outlook import Outlook, how_far

SHOAL_AHEAD = AlertKind(
    "shoal_ahead",
    10204,
    "clearance",
    Priority.WARNING,
    "Shoal ahead",
    (
        "Slow down to the safe speed. If there is none, stop short of the shoal and wait for the "
        "tide."
    ),
    delay=15,
    clear_delay=30,
    category="A",
    always_fresh=True,
    cause=(
        "The [passage plan](passage-watch.md) shows too little water ahead, on the route or on "
        "the ship's course"
    ),
    other_priority="a caution at rest, or if the same far shoal returns",
    worse_by=(
        "0.3 m, or another shoal; or a far shoal is now [near](passage-watch.md#what-is-watched)"
    ),
)

MUCH_LESS = 0.3  # m
_ELSEWHERE = 500.0  # m further off than the shoal that was near, so it is another


class ShoalWarning:
    """`distance` is that of the last shoal that was found.

    While it is `lesser`, it is raised only as a caution.
    """

    kind, set_by = SHOAL_AHEAD, SetBy.SHOAL

    def __init__(self, board: Board, way: Way, safe_speed: SafeSpeed) -> None:
        self.alert, self._way = board.declare(self.kind, self._text), way
        self.distance, self._safe_speed = 0.0, safe_speed
        self._outlook, self._warned = Outlook(), Warned()
        self._fairway: Fairway | None = None
        self._margins: dict[int, float] = {}  # for each leg of this plan, what was warned of
        self._near_at: float | None = None  # its distance, once she has been told that it is near
        self._at_rest = AtRest(self.alert)
        self._leg = "The water ahead"
        self.witnesses, self.lesser = WATERWAY, False

    @property
    def warned(self) -> Warned:
        return self._warned if self.alert.present else Warned()

    def follow(self, fairway: Fairway | None) -> None:
        """The plan in use. Another route has other legs."""
        before, self._fairway = self._fairway, fairway
        if before and fairway is not before:
            self._margins = {}
            if not fairway or fairway.plan.track != before.plan.track:
                self._warned, self._near_at = Warned(), None

    def caps(self, most: float) -> Caps:
        """It is blind while the warning stands for a shoal that cannot be looked at."""
        outlook = self._outlook
        cap = outlook.cap(most)
        blind = self.alert.present and not (outlook.shoal or outlook.looked)
        return Caps((cap,) if cap else (), blind)

    def forget(self) -> None:
        """Nothing is being looked at, so no figure may be given."""
        self._outlook = Outlook()

    def judge(self, outlook: Outlook, sure: bool, alarming: bool) -> None:
        alert, shoal, self._outlook = self.alert, outlook.shoal, outlook
        resting = self._way.lying_still and not outlook.creeping_to_shoal
        self._at_rest.note(resting, shoal is not None)
        if self._at_rest.settled:
            self._margins = {}
        if not alert.present:
            self._warned = Warned()
        if not alert.present or self._at_rest.settled:
            self._near_at = None
        if shoal:
            self._warn(shoal, sure)
        elif alarming and outlook.looked:
            alert.withdraw()
        else:
            # A doubted position or time may raise the warning, but never ends it.
            ends = outlook.looked and (sure or not alert.present)
            alert.judge(False if ends else None, self.witnesses)

    def _warn(self, shoal: Shoal, sure: bool) -> None:
        alert, spare = self.alert, shoal.found.spare
        under_way = self._way.under_way or self._outlook.creeping_to_shoal
        assert self._fairway
        name, told = self._fairway.legs[shoal.leg].name, self._warned.legs
        self._leg = f"Leg {shoal.leg + 1}{f' to {name}' * bool(name)}"
        # A shoal that runs on through the next leg is the same one.
        another = bool(told) and told.isdisjoint(range(shoal.leg - 1, shoal.leg + 2))
        # What was acknowledged far off may be forgotten by the time that she must act.
        now_near = shoal.near and self._near_at is None
        if alert.accepted and under_way and (another or now_near):
            alert.renew()
        known_of = not shoal.near and spare > self._margins.get(shoal.leg, inf) - MUCH_LESS
        known_of |= not under_way  # she may be waiting for that very tide
        priority = Priority.CAUTION if known_of or self.lesser else None
        alert.judge(True, self.witnesses, priority, severity=-spare / MUCH_LESS)
        if alert.present and not priority:
            self._margins[shoal.leg] = spare
        if shoal.near and under_way:
            self._near_at = shoal.distance
        elif self._near_at is not None and shoal.distance > self._near_at + _ELSEWHERE:
            self._near_at = None
        # It may have seemed near only from a false position.
        self._warned = self._warned.of(shoal if sure else replace(shoal, near=False))
        self.distance = shoal.distance

    def _text(self) -> str:
        shoal = self._outlook.shoal
        if shoal is None or self._fairway is None:
            return f"{self._leg} had too little water"
        found, where = shoal.found, f"{self._leg}, {how_far(shoal.distance)}"
        when = f", in {floor(shoal.seconds / 60)} min" if shoal.seconds >= 60 else ""
        margin = floor(100 * min(found.clearance, found.virtual_margin)) / 100
        off_scale = is_off_scale(margin, found.clearance + found.squat)
        left = "no margin" if off_scale else f"{margin:.2f} m"
        planned = shoal.speed == self._fairway.reaches[shoal.leg].speed
        speed = f"at {'the planned ' * planned}{shoal.speed / KNOT:.1f} kn{self._allowing(shoal)}"
        return f"{where}{when}: {left} {speed}, limit {found.limit:.2f} m; {self._remedy(shoal)}"

    def _allowing(self, shoal: Shoal) -> str:
        return ""

    def _remedy(self, shoal: Shoal) -> str:
        (clears, left), cap = self._outlook.advice, self._safe_speed.least()
        if cap and cap.set_by is not self.set_by:
            # On a falling tide, a lower speed may bring the ship there too late.
            late = cap.knots and not self._outlook.clears(shoal, cap.knots * KNOT)
            return f"{cap}, but that does not clear the shoal" if late else str(cap)
        remedy = f"{clears / KNOT:.1f} kn clears it" if clears else "no speed clears it"
        if left:
            remedy += ", barely" if left.leg == shoal.leg else f", but not leg {left.leg + 1}"
        return remedy

    def carry(self) -> Json:
        if not self.alert.present:
            return {}
        return {
            "legs": sorted(self._warned.legs),
            "near": sorted(self._warned.near),
            "near_at_m": self._near_at and round(self._near_at),
            "distance_m": round(self.distance),
        }

    def restore(self, carried: Json) -> None:
        self._warned = Warned(frozenset(carried["legs"]), frozenset(carried["near"]))
        self._near_at, self.distance = carried["near_at_m"], carried["distance_m"]
