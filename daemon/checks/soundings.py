"""The depth of water, from whichever soundings are believed."""

from dataclasses import dataclass
from functools import cached_property

from ...config.quantities import DEPTHS, Q
from ...physics.constants import KNOT
from ..channel import Channel, Device
from ..quality import Json
from ..witnesses import SOUNDINGS, Witnesses, witness
from .base import Check, Doubt, Inquiry
from .devices import DeviceCheck
from .disagreement import Rivals
from .drafts import DraftCheck
from .sounder import Sounder
from .speed_log import SpeedCheck
from .under_way import Way

_DEEP = 20.0  # m under the sounder, or twice the design draft if that is more
_SHOAL = 2.0  # m, or a quarter of that draft
_SLOW = 4.0 * KNOT  # any faster, she leaves her wash astern


@dataclass(slots=True)
class Sounding:
    depth: float  # of water, before allowing for her sinkage
    channel: Channel
    witnesses: Witnesses
    may_be_false: bool  # it has just leapt up, as a wake's echo does for ten seconds on end


class SoundingCheck(Check[Sounding]):
    """`last` is the last believed depth below the transducer, however long ago."""

    name = "soundings"
    subjects = ("depth",)
    remembers_sensors = True

    def __init__(
        self,
        inquiry: Inquiry,
        devices: DeviceCheck,
        speed: SpeedCheck,
        way: Way,
        drafts: DraftCheck,
    ) -> None:
        super().__init__(inquiry)
        self._devices, self._speed, self._way, self._drafts = devices, speed, way, drafts
        self._settings = inquiry.ship.file.sensors
        draft = inquiry.ship.file.ship.design_draft_m or 0
        self._shoal, self._deep = max(_SHOAL, draft / 4), max(_DEEP, 2 * draft)
        self.rivals = Rivals(devices.roster)
        self.last: float | None = None
        self.in_wash = self.may_be_stray = False
        self._sounders: dict[Channel, Sounder] = {}
        self._offsets: dict[Device, float] = {}
        self._kinds_heard: set[Channel] = set()
        self._carried: Json = {}

    @property
    def deep(self) -> bool:
        """Whether the last bottom that was believed lay too far down to matter."""
        return self.last is not None and self.last >= self._deep

    def assess(self, now: float) -> Sounding | None:
        keel, speed = self._keel(), self._speed.result
        slow = speed is not None and speed.value < _SLOW
        depths, self.in_wash, self.may_be_stray = {}, False, False
        for quantity in DEPTHS:
            channels = self._instruments.channels.get(quantity, ())
            usable = self._devices.usable(quantity) if channels else ()
            for channel in channels:
                sounder = self._sounders.get(channel) or self._meet(channel, now)
                transducer = self._transducer_depth(channel.device, keel)
                face = {Q.DEPTH_SURFACE: transducer, Q.DEPTH_KEEL: transducer - keel}.get(
                    quantity, 0
                )
                sounder.follow(now, channel in usable, face, slow, self._way.run)
                if self._devices.roster.use(channel) != "aside":
                    self._note(sounder)
                if sounder.depth is not None:
                    depths[channel] = sounder.depth + transducer - keel
        used = self.rivals.choose(depths)
        if self.rivals.doubt:
            self._doubts.append(self.rivals.doubt)
        if used is None:
            return None
        self._miss_kinds(depths)
        sounder = self._sounders[used]
        self.last = sounder.depth
        witnesses = self.rivals.witnesses.union(*(SOUNDINGS[c.quantity] for c in depths))
        leapt = now - sounder.trace.leapt_at < self._settings.false_echo_s
        return Sounding(depths[used] + keel, used, witnesses, leapt)

    def _meet(self, channel: Channel, now: float) -> Sounder:
        sounder = self._sounders[channel] = Sounder(channel, self._shoal, self._deep)
        if carried := self._carried.pop(witness(channel), None):
            sounder.restore(carried, now, self._way.run)
        return sounder

    def _note(self, sounder: Sounder) -> None:
        """A sounder that sends two sentences is doubted once."""
        self.in_wash |= sounder.wash.present
        if doubt := sounder.doubt():
            self.may_be_stray |= doubt.kind == "stray"
            device = sounder.channel.device
            twins = (d for d in self._doubts if d.channel and d.channel.device == device)
            if not any(twin.kind == doubt.kind for twin in twins):
                self._doubts.append(doubt)

    def _miss_kinds(self, depths: dict[Channel, float]) -> None:
        self._kinds_heard.update(depths)
        if len(self._kinds_heard) > len(depths):
            use, kinds = self._devices.roster.use, {channel.quantity for channel in depths}
            if any(c.quantity not in kinds and use(c) != "aside" for c in self._kinds_heard):
                self._doubts.append(Doubt("depth", "stopped", "one kind of sounding has stopped"))

    def _keel(self) -> float:
        """Her draft at the sounder. If its place is not given, the shallowest is cautious."""
        drafts = self._drafts.result
        if drafts is None:
            return 0.0
        water, length = drafts.waterline, self._ship.length
        return min(water.at(x, length) - height for x, height in self._sounder_places)

    @cached_property
    def _sounder_places(self) -> list[tuple[float, float]]:
        """Each x where it may be, and her keel's height there. No sounder is in an overhang."""
        ship, x = self._ship, self._settings.sounder_x_m
        if x is not None:
            return [(x, ship.keel_height(x))]
        shares = (0.0, 0.15), (0.5, 0.5), (1.0, 0.85)
        return [(end * ship.length, ship.keel_height(keel * ship.length)) for end, keel in shares]

    def _transducer_depth(self, device: Device, keel: float) -> float:
        in_file = keel - (self._settings.sounder_above_keel_m or 0.0)
        if Q.SOUNDER_OFFSET not in self._instruments.channels:
            return in_file
        offsets = self._devices.usable(Q.SOUNDER_OFFSET)
        # Its own offset; failing that another's, which may be the same sounder through a gateway.
        own = next((channel.value for channel in offsets if channel.device == device), None)
        offset = own or self._offsets.get(device) or (offsets[0].value if offsets else None)
        if offset is None:
            return in_file
        self._offsets[device] = offset
        # An offset to the waterline was set at some other draft, and cannot pass her keel.
        depth = min(offset, in_file) if offset > 0 else keel + offset
        return depth if own else min(depth, in_file)

    def confirm(self, subject: str) -> None:
        if subject == "depth":
            self._sounders, self._carried = {}, {}

    def carry(self) -> Json:
        doubted = {witness(c): part for c, s in self._sounders.items() if (part := s.carry())}
        return {"last": self.last, "sounders": self._carried | doubted}

    def restore(self, carried: Json) -> None:
        self.last, self._carried = carried["last"], carried["sounders"]
