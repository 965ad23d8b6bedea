"""Which device speaks for each quantity, once the frozen and the set-aside are left out."""

from ...config.quantities import DEPTHS, DRAFTS, NATURE, SPEEDS, Q, Quantity
from ...config.schema import DeviceUse
from ...physics.constants import KNOT, MILE
from ..alerts import Priority
from ..channel import Channel
from ..quality import Json, Quality
from ..witnesses import BY_QUANTITY, NONE, Witnesses, witness
from .base import SENSORS, SUBJECT, Check, Doubt, Inquiry
from .disagreement import TOLERANCES, Rivals
from .frozen import Stillness
from .roster import Roster
from .under_way import Way

_RATES = (*SPEEDS, Q.RATE_OF_TURN)  # these rest at zero, and only there
_AT_REST = {**dict.fromkeys(SPEEDS, 0.5 * KNOT), Q.RATE_OF_TURN: 0.0}
_ONE_CAUSE = 30.0  # s between two sensors of one input stopping
# No real bottom is level to the last digit for a mile, but a sounder that averages may say so.
_LEVEL_RUN, _LEVEL_RUN_UNTRIED, _FLICKER_RUN = 1 * MILE, 5 * MILE, 0.5 * MILE


class DeviceCheck(Check[bool]):
    name = "devices"
    subjects = tuple(SENSORS)

    def __init__(self, inquiry: Inquiry, way: Way) -> None:
        super().__init__(inquiry)
        self._way = way
        self.roster = Roster(inquiry.ship.file.sensors.devices, inquiry.instruments)
        self.rivals: dict[Quantity, Rivals] = {}
        self._stillness: dict[Channel, Stillness] = {}
        self._frozen: list[Channel] = []  # in the order in which they were found so
        self._frozen_before: Json = {}  # the values at which they stood before a restart
        self._used: dict[Quantity, Channel | None] = {}

    def usable(self, quantity: Quantity) -> list[Channel]:
        now, use = self._instruments.now, self.roster.use
        return [
            channel
            for channel in self._instruments.channels.get(quantity, ())
            if channel.is_fresh(now) and use(channel) != "aside" and channel not in self._frozen
        ]

    def get(self, quantity: Quantity) -> Channel | None:
        """The channel in use. Soundings have a check of their own."""
        if quantity in self._used:
            return self._used[quantity]
        if quantity not in self._instruments.channels:
            return None
        usable = _surest(self.usable(quantity))
        return max(usable, key=self.roster.rank) if len(usable) > 1 else next(iter(usable), None)

    def value(self, quantity: Quantity) -> float | None:
        channel = self.get(quantity)
        return channel and channel.value

    def witnesses(self, quantity: Quantity) -> Witnesses:
        return self.rivals[quantity].witnesses if quantity in self.rivals else NONE

    def assess(self, now: float) -> bool:
        self.roster.follow_names()
        self._used = {}
        heard = [item for item in self._instruments.channels.items() if item[0] in SUBJECT]
        for _, channels in heard:
            for channel in channels:
                if channel.is_fresh(now):
                    self._follow(channel)
        for quantity, _ in heard:
            if quantity in TOLERANCES and quantity not in DEPTHS:
                self._choose(quantity)
        for channel in self._frozen:
            if channel.is_fresh(now) and self.roster.use(channel) != "aside":
                self._doubts.append(self._frozen_doubt(channel))
        return True

    def _choose(self, quantity: Quantity) -> None:
        if quantity not in self.rivals:
            self.rivals[quantity] = Rivals(self.roster)
        rivals = self.rivals[quantity]
        values = {channel: channel.value or 0.0 for channel in _surest(self.usable(quantity))}
        self._used[quantity] = rivals.choose(values)
        if rivals.doubt:
            self._doubts.append(rivals.doubt)
        if (used := self._used[quantity]) and used.doubtful:
            reason = f"{NATURE[quantity].label.lower()} from {used.device} is flagged as unsure"
            self._doubts.append(Doubt(SUBJECT[quantity], "flagged", reason, channel=used))

    def _follow(self, channel: Channel) -> None:
        still = self._stillness.get(channel) or self._meet(channel)
        overdue = still.follow(self._way.run)
        if channel in self._frozen:
            if not still.frozen:
                self._frozen.remove(channel)
        elif (overdue and self._should_move(still)) or self._has_run_too_far(still):
            still.freeze()
            self._frozen.append(channel)

    def _meet(self, channel: Channel) -> Stillness:
        still = self._stillness[channel] = Stillness(channel)
        still.follow(self._way.run)
        if self._frozen_before.pop(witness(channel), None) == channel.raw:
            still.freeze()
            self._frozen.append(channel)
        return still

    def _should_move(self, still: Stillness) -> bool:
        """At a still berth everything is constant, so there another sensor must be moving."""
        channel = still.channel
        if channel.quantity in _RATES:
            return abs(channel.raw) > _AT_REST[channel.quantity]
        if self._way.under_way:  # some gauges hold their reading then, and none is relied on
            return channel.quantity not in DRAFTS
        if still.before.swinging or (self._ship.dock and channel.quantity in DRAFTS):
            return True
        others = (s for c, s in self._stillness.items() if c.quantity not in _RATES)
        return any(other.moved_since(channel.changed_at) for other in others)

    def _has_run_too_far(self, still: Stillness) -> bool:
        """For a sounder with too little noise of its own, the ground covered is the measure."""
        channel, run = still.channel, self._way.run - still.run_at_change
        if channel.quantity not in DEPTHS or run < _FLICKER_RUN:
            return False
        if still.held > 10 * still.before.flicker_hold:
            return True
        level_run = _LEVEL_RUN if len(still.changes) > 10 else _LEVEL_RUN_UNTRIED
        if run > level_run and self.roster.use(channel) != "aside":
            reason = _stands(channel, f"unchanged for {run / MILE:.0f} nm")
            self._doubts.append(Doubt("depth", "level", reason, channel=channel, confirmable=True))
        return False

    def _frozen_doubt(self, channel: Channel) -> Doubt:
        subject, still = SUBJECT[channel.quantity], self._stillness[channel]
        fellows = SENSORS.get(subject, ()) if subject != "draft" else (channel.quantity,)
        covered = any(self.usable(quantity) for quantity in fellows)
        # At rest nothing hangs on it yet. A dock does all her work at rest.
        matters = not self._way.lying_still or still.before.swinging or self._ship.dock is not None
        told = any(
            doubt.priority is Priority.WARNING
            and doubt.kind == "frozen"
            and doubt.channel
            and doubt.channel.device.input == channel.device.input
            and abs(doubt.channel.changed_at - channel.changed_at) < _ONE_CAUSE
            for doubt in self._doubts
        )
        priority = Priority.WARNING if matters and not covered and not told else Priority.CAUTION
        return Doubt(
            subject,
            "frozen",
            _stands(channel, "seems frozen"),
            Quality.MISSING,
            priority if subject in SENSORS else None,
            channel,
            confirmable=subject in SENSORS,
        )

    def confirm(self, subject: str) -> None:
        subjects = (subject, "pitch") if subject == "heel" else (subject,)
        kept = (
            item for item in self._stillness.items() if SUBJECT[item[0].quantity] not in subjects
        )
        self._stillness = dict(kept)
        self._frozen = [channel for channel in self._frozen if channel in self._stillness]

    def set_use(self, rule: DeviceUse) -> Witnesses:
        """Take the crew's word, and give the witnesses that standing alerts must do without."""
        channels = self.roster.order(rule)
        if rule.use != "aside":
            return NONE
        gone = {channel.quantity for channel in channels} or {rule.quantity}
        kinds = [some for q, some in BY_QUANTITY.items() if q in gone and self.roster.stood_down(q)]
        unheard = f"{rule.quantity} from {rule.device} on {rule.input}"
        return frozenset({unheard, *map(witness, channels)}).union(*kinds)

    def carry(self) -> Json:
        frozen = self._frozen_before | {witness(channel): channel.raw for channel in self._frozen}
        return {"uses": self.roster.carry(), "frozen": frozen}

    def restore(self, carried: Json) -> None:
        self.roster.restore(carried["uses"])
        self._frozen_before = carried["frozen"]


def _surest(channels: list[Channel]) -> list[Channel]:
    """One that doubts itself is used only if there is no better."""
    if len(channels) < 2:
        return channels
    return [channel for channel in channels if not channel.doubtful] or channels


def _stands(channel: Channel, how: str) -> str:
    nature = NATURE[channel.quantity]
    label = "depth" if channel.quantity in DEPTHS else nature.label.lower()
    value = f"{round(channel.raw / nature.to_si, 3) + 0.0:g}{'' if nature.unit[0] == '°' else ' '}"
    return f"{label} {how} at {value}{nature.unit} ({channel.device})"
