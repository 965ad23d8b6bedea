"""The depth of water, from whichever soundings there are."""

from math import inf

from ...config.quantities import DEPTHS, Q
from .base import Bridge
from .drafts import Drafts


class Sounder:
    """After `depth`, `sources` has a bit for each of DEPTHS that gave a sounding."""

    def __init__(self, bridge: Bridge) -> None:
        self._instruments, self._length = bridge.instruments, bridge.ship.length
        self._settings = bridge.ship.file.sensors
        self._offset: float | None = None
        self._ever = self.sources = 0
        self._leapt_at = -inf
        self.doubts: tuple[str, ...] = ()

    def depth(self, drafts: Drafts) -> float | None:
        """The least depth that any sounding gives, before allowing for her sinkage."""
        # Where the sounder's place is not given, the shallower end is the cautious guess.
        keel, x = drafts.mean - abs(drafts.trim) / 2, self._settings.sounder_x_m
        if x is not None:
            keel = drafts.mean + drafts.trim * (0.5 - x / self._length)
        least, self.sources, self.doubts = inf, 0, ()
        for bit, quantity in enumerate(DEPTHS):
            channel = self._instruments.get(quantity)
            if channel is None or channel.value is None:
                continue
            under = 0.0 if quantity is Q.DEPTH_SURFACE else keel
            if quantity is Q.DEPTH_TRANSDUCER:
                under = self._transducer_depth(keel)
            least, self.sources = min(least, channel.value + under), self.sources | 1 << bit
            self._leapt_at = max(self._leapt_at, channel.leapt_at)
            self.doubts += ("the soundings disagree",) * channel.doubtful
        self._ever |= self.sources
        if not self.sources:
            return None
        self.doubts += ("one kind of sounding has stopped",) * (self.sources != self._ever)
        return least

    def _transducer_depth(self, keel: float) -> float:
        in_file = keel - (self._settings.sounder_above_keel_m or 0.0)
        sent = self._instruments.value(Q.SOUNDER_OFFSET)
        offset = self._offset = sent or self._offset
        if offset is None:
            return in_file
        # An offset to the waterline was set at some other draft, and cannot pass her keel.
        depth = min(offset, in_file) if offset > 0 else keel + offset
        return depth if sent else min(depth, in_file)

    def may_be_false_echo(self, now: float) -> bool:
        """A wake can echo for ten seconds on end, and shows as a bottom that leaps up."""
        return now - self._leapt_at < self._settings.false_echo_s
