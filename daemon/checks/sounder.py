"""One echo sounder's readings, through each check in turn."""

from dataclasses import replace
from math import inf

from ..alerts import Priority
from ..channel import Channel
from ..quality import Json, Quality
from .base import Doubt
from .bottom_trace import Step
from .false_deep import FalseDeep
from .second_echo import SecondEcho
from .stray_echo import StrayEcho
from .wash import Wash


class Sounder:
    """`depth` is what is believed of it, below the transducer."""

    def __init__(self, channel: Channel, shoal: float, deep: float) -> None:
        self.channel, self._shoal, self._deep = channel, shoal, deep
        self.wash, self._stray = Wash(), StrayEcho(deep)
        self._second, self._false = SecondEcho(shoal, deep), FalseDeep(shoal)
        self.depth: float | None = None
        self._last = inf
        self._pinged_at: float | None = None

    @property
    def leapt_at(self) -> float:
        return self._false.trace.leapt_at

    def follow(self, now: float, usable: bool, face: float, slow: bool, run: float) -> None:
        """`face` is what the channel would read with the bottom touching the transducer."""
        channel = self.channel
        self.wash.listen(now, channel.samples, slow and self._last < self._deep)
        if not usable or channel.value is None:
            self.depth = self._pinged_at = None
        elif channel.time != self._pinged_at:
            self._pinged_at = channel.time
            reading = self.wash.bottom(channel.value) if self.wash.present else channel.value
            self.depth = None if reading is None else self._believe(reading - face, run)
            self._last = self._last if self.depth is None else self.depth

    def _believe(self, depth: float, run: float) -> float | None:
        time = self.channel.time
        if self._stray.take(depth, time, self.channel.timeout) is None:
            return None
        halved = self._second.step
        depth = self._second.take(depth, time, run)
        if halved and not self._second.step:
            self._false.trace.forget()  # any step back to the whole reading is of our own making
        return self._false.take(depth, time, run, held=time - self.channel.changed_at)

    def doubt(self) -> Doubt | None:
        channel, heard = self.channel, self._pinged_at is not None
        if heard and self._stray.waiting:
            return self._doubt("stray", "has an echo after no bottom, and it may be stray")
        if heard and (step := self._false.step):
            jumped = (
                f"jumped from {step.before:.1f} to {self._false.reads:.1f} m, which no bottom does"
            )
            doubt = self._doubt("false_deep", jumped)
            return replace(doubt, priority=self._priority(step), confirmable=True)
        if self.depth is not None and self._second.step:
            doubt = self._doubt("second_echo", "doubled at once, as on a second echo; half is used")
            priority = Priority.CAUTION if self.depth < self._deep else None
            return replace(doubt, priority=priority, confirmable=True)
        if self.depth is not None and channel.doubtful and not self.wash.present:
            return self._doubt("split", "gives two depths by turns; the lesser is used")
        if self.wash.present:
            return self._doubt("wash", "drops out or scatters, as in wash")
        return None

    def _doubt(self, kind: str, what: str) -> Doubt:
        quality = Quality.MISSING if self.depth is None else Quality.DOUBTFUL
        reason = f"the sounder {what} ({self.channel.device})"
        return Doubt("depth", kind, reason, quality, channel=self.channel)

    def _priority(self, step: Step) -> Priority | None:
        """As for a lost bottom, once the new depth is plainly not a bottom or may hide a shoal."""
        if step.before >= self._shoal and not self._false.pinned:
            return None
        return Priority.WARNING if step.before < self._deep else Priority.CAUTION

    def carry(self) -> Json:
        """What is doubted, since a restart must not be a way to have it believed."""
        steps = {"second_echo": self._second.step, "false_deep": self._false.step}
        carried: Json = {kind: [step.before, step.after] for kind, step in steps.items() if step}
        return carried and carried | {"changes": self._false.changes}

    def restore(self, carried: Json, now: float, run: float) -> None:
        self._false.changes = carried["changes"]
        if depths := carried.get("second_echo"):
            self._second.begin(Step(depths[0], depths[1], now, run))
        if depths := carried.get("false_deep"):
            self._false.step = Step(depths[0], depths[1], now, run)
