"""Which drafts to believe: the gauges at rest, their last word under way, or what was entered."""

from contextlib import suppress
from dataclasses import astuple, replace

from ...config.quantities import Q
from ...config.schema import Loading
from ...physics.constants import KNOT
from ...physics.tables import OutsideTable
from ..quality import Json
from .base import Bridge
from .drafts import Drafts, Gauges
from .speed import Way

DESIGN, ENTERED, EARLIER, HELD = "design draft", "entered", "earlier", "held"
_FIRST_SPEED = 3.0  # s after a start
_MOORED, _STRONG_CURRENT = 0.3 * KNOT, 4 * KNOT  # over the ground, and through the water
_CHECK_EVERY = 5.0  # s, under way
_CHECK_LAG = 12  # checks


class StaticDrafts:
    """`excess` is set while the gauges differ from the held drafts by more than speed explains."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge, ship = bridge, bridge.ship
        self.gauges = Gauges(bridge, lag=2.0 if ship.dock else 5.0)
        self._hold_above = ship.file.sensors.hold_drafts_above_kn * KNOT
        self._loading = bridge.entries.loading
        self.entered = self._from_loading(self._loading, None)
        self._in_file = self.entered and [self.entered.mean, self.entered.trim]
        self._held: Drafts | None = None
        self.held_utc: float | None = None
        self._under_way = False
        self._difference = self._explained = 0.0
        self.excess: float | None = None

    def update(self, now: float, way: Way | None) -> Drafts | None:
        self._note_loading()
        if way is not None:
            ground = self._bridge.instruments.value(Q.SPEED_GROUND)
            moored = ground is not None and abs(ground) < _MOORED and way.speed < _STRONG_CURRENT
            self._under_way = abs(way.speed) > self._hold_above and not moored
        stand_in = self._held or self.entered
        trim = stand_in.trim if stand_in else 0.0
        if self._under_way and stand_in and stand_in.source != DESIGN:
            return self._hold(now, way, stand_in)
        self._difference, self.excess = 0.0, None
        gauged = self.gauges.read(trim)
        if gauged is None:
            if self._held is None:
                return self.entered
            # A dock's draft is always changing, so an old one is no use to her.
            lost = replace(self._held, doubt="the gauges are silent; their last drafts are held")
            return None if self._bridge.ship.dock else lost
        if self._under_way:
            return replace(gauged, doubt="gauges read under way")
        # Until the log has had time to speak she may be under way, and this must not be kept.
        if way is not None or now > _FIRST_SPEED:
            self._held = Drafts(gauged.mean, gauged.trim, HELD, gauged.doubt)
            self.held_utc = self._bridge.utc
        return gauged

    def _hold(self, now: float, way: Way | None, drafts: Drafts) -> Drafts:
        """Gauges read wrong under way, by squat and suction, but not by any amount."""
        if now % _CHECK_EVERY == 0 and (gauged := self.gauges.read(drafts.trim)):
            self._difference += (gauged.mean - drafts.mean - self._difference) / _CHECK_LAG
            explained = 0.3 + (way.speed / KNOT) ** 2 / 70 if way else 0.3
            # The difference lags, so what speed explained a moment ago still counts.
            self._explained = max(explained, 0.95 * self._explained)
            self.excess = self._difference if abs(self._difference) > self._explained else None
        self.gauges.levels = {}
        if self.excess is not None:
            return replace(drafts, doubt="the gauges disagree with the drafts in use")
        return drafts if way else replace(drafts, doubt="no speed, so the drafts stay held")

    def _note_loading(self) -> None:
        loading, before = self._bridge.entries.loading, self.entered
        if loading is not self._loading:
            self._loading, self.entered = loading, self._from_loading(loading, before)
            # New figures are the newer word; the same ones entered again are not.
            if self.entered != before and self.entered and self.entered.source == ENTERED:
                self._held, self._difference, self.excess = None, 0.0, None

    def _from_loading(self, loading: Loading, before: Drafts | None) -> Drafts | None:
        ship = self._bridge.ship
        if loading.draft_fwd_m and loading.draft_aft_m:
            fwd, aft = loading.draft_fwd_m, loading.draft_aft_m
            return Drafts((fwd + aft) / 2, aft - fwd, ENTERED, "not measured" * bool(ship.dock))
        if loading.displacement_t and ship.tables:
            with suppress(OutsideTable):
                density = loading.water_density_t_m3
                at = ship.tables.at_displacement(loading.displacement_t, 0, density)
                return Drafts(at.draft, 0.0, ENTERED, "an even keel is assumed")
        if before and before.source != DESIGN:
            return replace(before, source=EARLIER, doubt="the drafts are an earlier entry's")
        design = ship.file.ship.design_draft_m
        return Drafts(design, 0.0, DESIGN, "the design draft is assumed") if design else None

    def carry(self) -> Json:
        return {
            "held": self._held and astuple(self._held),
            "held_utc": self.held_utc,
            "entered": self.entered and astuple(self.entered),
            "in_file": self._in_file,
            "under_way": self._under_way,
            "sag": self.gauges.sag,
        }

    def restore(self, carried: Json) -> None:
        self._under_way, before = carried["under_way"], self.entered
        # Drafts written into the ship file since then are the newer word.
        if carried["in_file"] == self._in_file:
            before = carried["entered"] and Drafts(*carried["entered"])
            self._held = carried["held"] and Drafts(*carried["held"])
            self.held_utc, self.gauges.sag = carried["held_utc"], carried["sag"]
        self._loading = self._bridge.entries.loading
        self.entered = self._from_loading(self._loading, before)
