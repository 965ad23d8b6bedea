"""How she floats: drafts, trim and displacement, against the loading condition."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ...config.schema import Loading
from ...physics.constants import KNOT
from ...physics.tables import Afloat, OutsideTable
from ..alerts import AlertKind, Priority
from ..quality import Json, known, shown
from ..summaries import drafts_json
from .base import Bridge, Monitor
from .drafts import Drafts, Gauges
from .speed import SpeedMonitor

LOADING_MISMATCH = AlertKind(
    "loading_mismatch",
    10104,
    "stability",
    Priority.WARNING,
    "Loading differs",
    "KG may be out of date too. Enter the present condition, and check the gauges and density.",
    delay=30,
    clear_delay=30,
)
OVERLOADED = AlertKind(
    "overloaded",
    10105,
    "stability",
    Priority.WARNING,
    "Over load line",
    "Read the draft marks and check the water's density. Discharge weight before sailing.",
    delay=30,
    clear_delay=30,
)

LOAD_LINE_TOLERANCE = 0.03  # m, about what a gauge can tell
_FIRST_SPEED = 3.0  # s after a start
_DRAFT_STEP = 0.005  # m; a lesser change is not worth a new look in the tables


@dataclass(frozen=True)
class Floating:
    """A new one is made only when something has changed."""

    drafts: Drafts
    loading: Loading
    afloat: Afloat | None
    outside: str  # why there is no `afloat`
    over_load_line: float | None
    mismatch: float | None  # of the measured displacement, as a share of the entered one

    @property
    def doubts(self) -> tuple[str, ...]:
        return (self.drafts.doubt,) if self.drafts.doubt else ()


class FloatingMonitor(Monitor[Floating]):
    name = "floating"
    why_not = "no draft"

    def __init__(self, bridge: Bridge, speed: SpeedMonitor) -> None:
        self._bridge, self._speed, ship = bridge, speed, bridge.ship
        self.gauges = Gauges(bridge, lag=2.0 if ship.dock else 5.0)
        self._step = 0.0 if ship.dock else _DRAFT_STEP
        self._hold_above = ship.file.sensors.hold_drafts_above_kn * KNOT
        self._allowed = ship.file.limits.displacement_mismatch_percent / 100
        self._mismatch = bridge.board.declare(LOADING_MISMATCH, self._mismatch_text)
        self._overloaded = bridge.board.declare(OVERLOADED, self._overload_text)
        self._loading = bridge.entries.loading
        self._entered: Drafts | None = None
        self._entered = self._from_loading(self._loading)
        self._held: Drafts | None = None  # the gauges' last word at rest
        self._held_utc: float | None = None
        self._under_way = False
        self._floating: Floating | None = None

    def assess(self, now: float) -> Floating | None:
        loading, last = self._bridge.entries.loading, self._floating
        if loading is not self._loading:
            before = self._entered
            self._loading, self._entered = loading, self._from_loading(loading)
            # New figures are the newer word; the same ones entered again are not.
            if self._entered != before and self._entered and self._entered.source == "entered":
                self._held = None
        drafts = self._drafts()
        if drafts is None:
            return None
        if last is None or last.loading is not loading or self._differ(last.drafts, drafts):
            last = self._floating = self._float(drafts, loading)
        if last.over_load_line is not None:
            over = last.over_load_line > (0 if self._overloaded.present else LOAD_LINE_TOLERANCE)
            self._overloaded.judge(over and drafts.source != "design draft")
        allowed = self._allowed * (0.75 if self._mismatch.present else 1)
        self._mismatch.judge(None if last.afloat is None else abs(last.mismatch or 0) > allowed)
        return last

    def _drafts(self) -> Drafts | None:
        """Gauges read wrong under way, so their last word at rest is held."""
        way = self._speed.result
        if way is not None:
            self._under_way = abs(way.speed) > self._hold_above
        stand_in = self._held or self._entered
        if self._under_way and stand_in and stand_in.source != "design draft":
            self.gauges.levels = {}
            return stand_in
        gauged = self.gauges.read(self._entered.trim if self._entered else 0.0)
        if gauged is None:
            if self._held is None:
                return self._entered
            # A dock's draft is always changing, so an old one is no use to her.
            lost = replace(self._held, doubt="the gauges are silent; their last drafts are held")
            return None if self._bridge.ship.dock else lost
        if self._under_way:
            return replace(gauged, doubt="gauges read under way")
        # Until the log has had time to speak she may be under way, and this must not be kept.
        if way is not None or self._bridge.instruments.now > _FIRST_SPEED:
            self._held, self._held_utc = replace(gauged, source="held"), self._bridge.utc
        return gauged

    def _differ(self, old: Drafts, new: Drafts) -> bool:
        return old is not new and (
            abs(old.mean - new.mean) > self._step
            or abs(old.trim - new.trim) > 4 * self._step
            or (old.source, old.doubt) != (new.source, new.doubt)
        )

    def _from_loading(self, loading: Loading) -> Drafts | None:
        ship = self._bridge.ship
        doubt = "no gauge has reported" if ship.dock else ""
        if loading.draft_fwd_m and loading.draft_aft_m:
            fwd, aft = loading.draft_fwd_m, loading.draft_aft_m
            return Drafts((fwd + aft) / 2, aft - fwd, "entered", doubt)
        if loading.displacement_t and ship.tables:
            with suppress(OutsideTable):
                density = loading.water_density_t_m3
                at = ship.tables.at_displacement(loading.displacement_t, 0, density)
                return Drafts(at.draft, 0.0, "entered", "an even keel is assumed")
        if self._entered and self._entered.source != "design draft":
            return replace(
                self._entered, source="earlier", doubt="the drafts are an earlier entry's"
            )
        design = ship.file.ship.design_draft_m
        return (
            Drafts(design, 0.0, "design draft", "the design draft is assumed") if design else None
        )

    def _float(self, drafts: Drafts, loading: Loading) -> Floating:
        ship = self._bridge.ship
        over = None if ship.load_line is None or ship.dock else drafts.mean - ship.load_line
        if ship.tables is None:
            return Floating(drafts, loading, None, "the ship file gives no tables", over, None)
        try:
            afloat = ship.tables.at_draft(drafts.mean, drafts.trim, loading.water_density_t_m3)
        except OutsideTable as reason:
            return Floating(drafts, loading, None, str(reason), over, None)
        entered, at = loading.displacement_t, self._entered
        if entered is None and at and at.source == "entered":
            with suppress(OutsideTable):
                density = loading.water_density_t_m3
                entered = ship.tables.at_draft(at.mean, at.trim, density).displacement_t
        measured = drafts.source not in ("design draft", "earlier") and not ship.dock
        mismatch = afloat.displacement_t / entered - 1 if entered and measured else None
        over = None if over is None else ship.over_load_line(afloat)
        return Floating(drafts, loading, afloat, "", over, mismatch)

    def _mismatch_text(self) -> str:
        floating = self._floating
        assert floating and floating.afloat and floating.mismatch is not None
        return (
            f"The drafts give {floating.afloat.displacement_t:,.0f} t, "
            f"{100 * floating.mismatch:+.1f}"
            f" % from the loading condition; limit {100 * self._allowed:g} %"
        )

    def _overload_text(self) -> str:
        assert self._floating and self._floating.over_load_line is not None
        over, line = self._floating.over_load_line, self._bridge.ship.load_line
        return f"In sea water she is {over:.2f} m deeper than her load line of {line:g} m"

    def describe(self, result: Floating) -> Json:
        drafts, utc = result.drafts, self._bridge.utc
        held_for = utc - self._held_utc if drafts.source == "held" and self._held_utc else None
        return known(result.doubts) | {
            "displacement_t": shown(result.afloat and result.afloat.displacement_t, 1),
            **drafts_json(drafts.mean, drafts.trim),
            "source": drafts.source,
            "held_for_s": shown(held_for, 0),
            "loading_age_s": shown(self._bridge.entries.age("loading", utc), 0),
        }

    def carry(self) -> Json:
        held = self._held and [self._held.mean, self._held.trim, self._held.doubt]
        entered = self._entered and [self._entered.mean, self._entered.trim]
        return {"held": held, "utc": self._held_utc, "under_way": self._under_way, "over": entered}

    def restore(self, carried: Json) -> None:
        self._loading = self._bridge.entries.loading
        self._entered = self._from_loading(self._loading)
        self._under_way = carried["under_way"]
        # Drafts written into the ship file since then are the newer word.
        if carried["held"] and carried["over"] == self.carry()["over"]:
            mean, trim, doubt = carried["held"]
            self._held, self._held_utc = Drafts(mean, trim, "held", doubt), carried["utc"]
