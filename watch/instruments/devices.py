"""Which device speaks for each quantity, once the frozen and the set-aside are left out."""

from math import inf

from ...config.quantities import DEPTHS, DRAFTS, NATURE, SPEEDS, Q, Quantity
from ...config.service import DeviceUse
from ...physics.constants import KNOT, MILE
from ...ship.quality import Json, Quality
from ..alerts.alert import Priority
from ..check import SENSORS, SUBJECT, Check, CheckContext, Doubt, newest
from ..depth.level_bottom import LevelRun
from ..speed.under_way import Way
from ..witnesses import BY_QUANTITY, NONE, SURE, Witnesses, witness
from .channel import SensorChannel
from .disagreement import DeviceChoice
from .flicker import Flicker
from .frozen import Stillness
from .roster import Roster

_RATES = (*SPEEDS, Q.RATE_OF_TURN)  # these rest at zero, and only there
_AT_REST = {**dict.fromkeys(SPEEDS, 0.5 * KNOT), Q.RATE_OF_TURN: 0.0}
_COMPARED = frozenset({Q.HEEL, *SPEEDS, *DRAFTS})  # soundings are compared once they are tracked
_NO_CHANNELS: list[SensorChannel] = []
_ONE_CAUSE = 30.0  # s between two sensors of one input stopping
_SETTLED = 60.0  # s; a motion sensor may start with its flag either way while it aligns


class DeviceCheck(Check[bool]):
    name = "devices"
    subjects = tuple(SENSORS)

    def __init__(self, context: CheckContext, way: Way) -> None:
        super().__init__(context)
        self._way = way
        self.roster = Roster(context.ship.file.sensors.devices, context.instruments)
        self.choice: dict[Quantity, DeviceChoice] = {}
        self._stillness: dict[SensorChannel, Stillness] = {}
        self._levels: dict[SensorChannel, LevelRun] = {}
        self._flickers: dict[SensorChannel, Flicker] = {}
        self._frozen: list[SensorChannel] = []  # in the order in which they were found so
        self._at_range_end: set[SensorChannel] = set()
        self._flags: dict[SensorChannel, tuple[bool, float]] = {}  # the usual one, and since when
        # From before a restart, by witness, until each is heard again.
        self._before: Json = {"frozen": {}, "levels": {}, "flags": {}}
        self._used: dict[Quantity, SensorChannel | None] = {}
        self._usable: dict[Quantity, list[SensorChannel]] = {}

    def usable(self, quantity: Quantity) -> list[SensorChannel]:
        """As they stood at the start of the cycle."""
        return self._usable.get(quantity, _NO_CHANNELS)

    def any_usable(self, quantities: tuple[Quantity, ...]) -> bool:
        return any(map(self.usable, quantities))

    def get(self, quantity: Quantity) -> SensorChannel | None:
        """The channel in use. Soundings have a check of their own."""
        if quantity in self._used:
            return self._used[quantity]
        usable = self._usable.get(quantity, _NO_CHANNELS)
        if len(usable) > 1:
            return max(self._surest(usable), key=self.roster.rank)
        return usable[0] if usable else None

    def value(self, quantity: Quantity) -> float | None:
        channel = self.get(quantity)
        return channel and channel.value

    def witnesses(self, quantity: Quantity) -> Witnesses:
        """A reading that its own sensor doubts cannot undo what a sure one showed."""
        used = self._used.get(quantity)
        sure = SURE.get(quantity, NONE) if used and not self._is_unsure(used) else NONE
        return self.choice[quantity].witnesses | sure if quantity in self.choice else NONE

    def note_range_end(self, channel: SensorChannel, there: bool) -> None:
        """A sounder that shows the end of its range has lost the bottom, and is not frozen."""
        (self._at_range_end.add if there else self._at_range_end.discard)(channel)

    def assess(self, now: float) -> bool:
        self.roster.follow_names()
        self._used, self._usable, use = {}, {}, self.roster.use
        all_count = not self.roster.has_rules
        for quantity, channels in self._instruments.channels.items():
            usable = self._usable[quantity] = []
            for channel in channels:
                if channel.is_fresh(now):
                    if quantity in SUBJECT:
                        self._follow(channel)
                    if (all_count or use(channel) != "aside") and channel not in self._frozen:
                        usable.append(channel)
            if quantity in _COMPARED:
                self._choose(quantity, usable)
        for channel in self._frozen:
            if channel.is_fresh(now) and use(channel) != "aside":
                self._doubts.append(self._frozen_doubt(channel))
        return True

    def _choose(self, quantity: Quantity, usable: list[SensorChannel]) -> None:
        choice = self.choice.get(quantity) or self.choice.setdefault(
            quantity, DeviceChoice(self.roster)
        )
        if len(usable) == 1 and choice.is_alone(usable[0]):
            used = usable[0]
        else:
            used = choice.choose(
                {channel: channel.value or 0.0 for channel in self._surest(usable)}
            )
        self._used[quantity] = used
        if choice.doubts:
            self._doubts.extend(choice.doubts)
        if used and (used.doubtful or quantity is Q.HEEL) and self._is_unsure(used):
            how = "is flagged as unsure" if used.doubtful else "has changed its status flag"
            how = (
                "has a unit that does not fit what the ship file says it reads"
                if _is_mapped_draft(used)
                else how
            )
            reason = f"{NATURE[quantity].label.lower()} from {used.device} {how}"
            # The flag's sense is not known, so only the crew can say that the change is harmless.
            priority = None if used.doubtful else Priority.WARNING
            self._doubts.append(
                Doubt(
                    SUBJECT[quantity],
                    "flagged",
                    reason,
                    Quality.DOUBTFUL,
                    priority,
                    used,
                    bool(priority),
                )
            )

    def _surest(self, channels: list[SensorChannel]) -> list[SensorChannel]:
        """One that doubts itself is used only if there is no better."""
        if len(channels) < 2:
            return channels
        return [channel for channel in channels if not self._is_unsure(channel)] or channels

    def _is_unsure(self, channel: SensorChannel) -> bool:
        usual = self._flags.get(channel)
        return channel.doubtful or (usual is not None and usual[0] != channel.flagged)

    def _follow(self, channel: SensorChannel) -> None:
        still = self._stillness.get(channel) or self._meet(channel)
        overdue, flickers = still.follow() and self._should_move(still), False
        if level := self._levels.get(channel):
            level.follow(self._way.likely_speed * (channel not in self._at_range_end))
            overdue = (overdue and channel not in self._at_range_end) or level.frozen
        elif flicker := self._flickers.get(channel):
            flickers = flicker.follow(channel.raw, self._way.making_way)
            if (usual := self._flags[channel])[0] != channel.flagged:
                self._follow_flag(channel, usual[1])
        if channel in self._frozen:
            if not (still.frozen or flickers):
                self._frozen.remove(channel)
        elif overdue or flickers:
            still.freeze()
            self._frozen.append(channel)
        elif level and level.doubted and self.roster.use(channel) != "aside":
            reason = _stands(channel, f"unchanged for {level.run / MILE:.1f} nm")
            self._doubts.append(Doubt("depth", "level", reason, channel=channel, confirmable=True))

    def _follow_flag(self, channel: SensorChannel, since: float) -> None:
        settled = channel.time - since > _SETTLED
        self._flags[channel] = (
            (not channel.flagged, -inf) if settled else (channel.flagged, channel.time)
        )

    def _meet(self, channel: SensorChannel) -> Stillness:
        still, name, before = Stillness(channel), witness(channel), self._before
        self._stillness[channel], stuck_at = still, before["frozen"].pop(name, None)
        still.follow()
        if channel.quantity in DEPTHS:
            self._levels[channel] = LevelRun(channel)
            if name in before["levels"]:
                self._levels[channel].restore(before["levels"].pop(name))
        elif channel.quantity is Q.HEEL:
            flag, self._flickers[channel] = before["flags"].pop(name, None), Flicker()
            if stuck_at is not None and self._flickers[channel].hold(channel.raw, stuck_at):
                stuck_at = channel.raw
            self._flags[channel] = (channel.flagged, channel.time) if flag is None else (flag, -inf)
        if stuck_at == channel.raw:
            still.freeze()
            self._frozen.append(channel)
        return still

    def _should_move(self, still: Stillness) -> bool:
        """At a still berth everything is constant, so there another sensor must be moving."""
        channel = still.channel
        if channel.quantity in _RATES:
            return abs(channel.raw) > _AT_REST[channel.quantity]
        # Under way some gauges hold their reading, and a sounder is judged by the distance run.
        if self._way.under_way:
            return channel.quantity not in (*DRAFTS, *DEPTHS)
        if still.before.swinging or (self._ship.dock and channel.quantity in DRAFTS):
            return True
        others = (s for c, s in self._stillness.items() if c.quantity not in _RATES)
        return any(other.moved_since(channel.changed_at) for other in others)

    def _frozen_doubt(self, channel: SensorChannel) -> Doubt:
        subject, still = SUBJECT[channel.quantity], self._stillness[channel]
        fellows = SENSORS.get(subject, ()) if subject != "draft" else (channel.quantity,)
        covered = self.any_usable(fellows)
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
        for channel in [c for c in self._stillness if SUBJECT[c.quantity] in subjects]:
            self.forget(channel)

    def needs(self) -> set[SensorChannel]:
        return set().union(*(choice.needs() for choice in self.choice.values()))

    def forget(self, channel: SensorChannel) -> None:
        for kept in (self._stillness, self._levels, self._flickers, self._flags):
            kept.pop(channel, None)
        self._frozen = [each for each in self._frozen if each is not channel]
        self._at_range_end.discard(channel)
        self.roster.forget(channel)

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
        now, before = self._instruments.now, self._before
        flags = {witness(c): f for c, (f, since) in self._flags.items() if now - since > _SETTLED}
        return {
            "uses": self.roster.carry(),
            "frozen": before["frozen"] | {witness(c): c.raw for c in self._frozen},
            "levels": before["levels"] | {witness(c): v.carry() for c, v in self._levels.items()},
            "flags": before["flags"] | flags,
            "rivals": {q: part for q, choice in self.choice.items() if (part := choice.carry())},
        }

    def restore(self, carried: Json) -> None:
        for rule in self.roster.restore(carried["uses"]):
            how = "set aside" if rule.use == "aside" else "chosen"
            reason = f"{rule.device} is no longer {how}, since input {rule.input} has gone"
            self._entries.losses.note("devices", reason)
        self._before = {name: newest(carried.get(name, {})) for name in self._before}
        for quantity, part in carried.get("rivals", {}).items():
            self.choice[Quantity(quantity)] = choice = DeviceChoice(self.roster)
            choice.restore(part, self._instruments)


def _is_mapped_draft(channel: SensorChannel) -> bool:
    """XDR has no flag, so only its unit can put a gauge in doubt."""
    return channel.quantity in DRAFTS and channel.sender[2:5] == "XDR"


def _stands(channel: SensorChannel, how: str) -> str:
    nature = NATURE[channel.quantity]
    label = "depth" if channel.quantity in DEPTHS else nature.label.lower()
    value = f"{round(channel.raw / nature.to_si, 3) + 0.0:g}{'' if nature.unit[0] == '°' else ' '}"
    return f"{label} {how} at {value}{nature.unit} ({channel.device})"
