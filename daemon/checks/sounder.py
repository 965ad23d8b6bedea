"""One echo sounder's readings, through each check in turn."""

from dataclasses import replace
from math import inf

from ..alerts import Priority
from ..channel import Channel
from ..quality import Json, Quality
from .base import Doubt
from .bottom_trace import Fall, Trace
from .false_deep import FalseDeep
from .second_echo import SecondEcho
from .stray_echo import StrayEcho
from .wash import Wash

_LIVELY = 5  # changes of its reading


class Sounder:
    """`depth` is what is believed of it, below the transducer."""

    def __init__(self, channel: Channel, shoal: float, deep: float) -> None:
        self.channel, self._shoal, self._deep = channel, shoal, deep
        self.wash, self._stray, self.trace = Wash(), StrayEcho(deep), Trace()
        self._fall: Fall | None = None  # while it is not yet known what it is
        self._second: SecondEcho | None = None
        self._false: FalseDeep | None = None
        self.depth: float | None = None
        self._last, self._changes = inf, 0
        self._pinged_at: float | None = None

    def follow(self, now: float, usable: bool, face: float, slow: bool, run: float) -> None:
        """`face` is what the channel would read with the bottom touching the transducer."""
        channel = self.channel
        self.wash.listen(now, channel.samples, slow and self._last < self._deep)
        value = channel.value if usable else None
        self._stray.follow(None if value is None else value - face, now)
        if value is None or self._stray.waiting:
            self.depth = self._pinged_at = None
        elif channel.time != self._pinged_at:
            self._pinged_at = channel.time
            reading = self.wash.bottom(value) if self.wash.present else value
            self.depth = None if reading is None else self._believe(reading - face, run)
            if self.depth is not None and self.depth != self._last:
                self._last, self._changes = self.depth, self._changes + 1

    def _believe(self, depth: float, run: float) -> float | None:
        time, second = self.channel.time, self._second
        if second:
            halved = second.halved
            self._second = second if second.lasts(depth, time, run) else None
            if self._second and second.halved:
                depth /= 2
            elif halved:
                self.trace.forget()  # any step back to the whole reading is of our own making
        if self._false:
            if self._false.lasts(depth, time, held=time - self.channel.changed_at):
                return None
            self._false = None
            self.trace.forget()
        self._fall = self._fall or self.trace.fall_to(depth, time, run)
        if self._fall:
            return self._follow_fall(self._fall, depth, run)
        self.trace.add(depth, time, run)
        return depth

    def _follow_fall(self, fall: Fall, depth: float, run: float) -> float | None:
        time = self.channel.time
        fall.follow(depth, time, run)
        if not (fall.is_back(depth) or fall.has_settled(time)):
            return fall.before
        self._fall = None
        self.trace.forget()
        stepped, halved = not fall.is_back(depth), self._second and self._second.halved
        if stepped and fall.is_double() and not fall.goes_on() and not halved:
            self._second, depth = SecondEcho(self._shoal, self._deep, time, run), depth / 2
        elif stepped and fall.sheer:
            self._false = FalseDeep(fall, self._shoal, self._changes > _LIVELY)
            return None
        self.trace.add(depth, time, run)
        return depth

    def doubt(self) -> Doubt | None:
        if self._stray.waiting:
            return self._doubt("stray", "has an echo after no bottom, and it may be stray")
        if self._pinged_at is not None and (doubt := self._doubt_of_a_step()):
            return doubt
        if self.wash.present:
            return self._doubt("wash", "drops out or scatters, as in wash")
        if self.depth is not None and self.channel.doubtful:
            return self._doubt("split", "gives two depths by turns, or may not be hers")
        return None

    def _doubt_of_a_step(self) -> Doubt | None:
        if false := self._false:
            jumped = f"jumped from {false.fall.before:.1f} to {false.reads:.1f} m"
            doubt = self._doubt("false_deep", f"{jumped}, which no bottom does")
            # As for a lost bottom, once it is plainly not a bottom or may hide a shoal.
            priority = Priority.WARNING if false.fall.before < self._deep else Priority.CAUTION
            told = false.from_shoal or false.pinned
            return replace(doubt, priority=priority if told else None, confirmable=True)
        if self._second and self._second.suspect and self.depth is not None:
            what = "half is used" if self._second.halved else "it may be half as deep"
            doubt = self._doubt("second_echo", f"doubled at once, as on a second echo; {what}")
            priority = Priority.CAUTION if self.depth < self._deep else None
            return replace(doubt, priority=priority, confirmable=True)
        if self._fall:
            return self._doubt("falling", "has suddenly read deeper; its last depth is held")
        return None

    def _doubt(self, kind: str, what: str) -> Doubt:
        quality = Quality.MISSING if self.depth is None else Quality.DOUBTFUL
        reason = f"the sounder {what} ({self.channel.device})"
        return Doubt("depth", kind, reason, quality, channel=self.channel)

    def carry(self) -> Json:
        """What is doubted, since a restart must not be a way to have it believed."""
        carried: Json = {"halved": self._second.halved} if self._second else {}
        if self._false:
            carried["fell_from"], carried["lively"] = self._false.fall.before, self._false.lively
        return carried

    def restore(self, carried: Json, now: float, run: float) -> None:
        if "halved" in carried:
            self._second = SecondEcho(self._shoal, self._deep, now, run)
            self._second.halved = carried["halved"]
        if "fell_from" in carried:
            self._false = FalseDeep(
                Fall(carried["fell_from"], now, run), self._shoal, carried["lively"]
            )
