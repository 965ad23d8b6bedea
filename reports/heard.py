"""What `listen` has heard: each line as it comes, and then each device."""

from collections import defaultdict
from dataclasses import dataclass

from ..config.quantities import DEPTHS, ENGINES, NATURE, Quantity
from ..drivers.codecs.decoder import lines_in
from ..drivers.codecs.engines import engine_name_in
from ..drivers.codecs.framing import Rejected, fields_of
from ..drivers.codecs.n2k.bus import message_in
from ..drivers.codecs.n2k.messages import unused_values
from ..drivers.codecs.readings import Reading
from ..drivers.records import LINK, UNWANTED
from ..watch.instruments.instruments import InputState
from .console import out, section, table

_MOST_ROWS = 400
_NOT_UNDERSTOOD = "not understood"


@dataclass
class _Kind:
    """One kind of message from one device."""

    first: float
    last: float = 0.0
    count: int = 0
    latest: str = ""

    @property
    def pace(self) -> str:
        if self.last <= self.first:
            return "–"
        rate = (self.count - 1) / (self.last - self.first)
        return f"{rate:.1f} Hz" if rate >= 0.95 else f"every {1 / rate:.1f} s"


class Heard:
    def __init__(self, state: InputState, most: int | None, quiet: bool) -> None:
        self.state, self._most, self._quiet = state, most, quiet
        self._kinds: dict[tuple[str, str], _Kind] = {}
        self._givers: dict[Quantity, set[str]] = defaultdict(set)
        self.engines: set[str] = set()  # as a ship file names them

    @property
    def done(self) -> bool:
        return self._most is not None and self.state.lines >= self._most

    def hear(self, time: float, topic: str, payload: str) -> None:
        if topic == LINK:  # the transport tells of that itself
            self.state.fault = payload
        elif topic == UNWANTED:
            self.state.ignored += int(payload)
        elif topic.startswith("#"):
            print(f"({topic[1:]}: {payload!r})", flush=True)
        elif not self.done:
            for line in lines_in(topic, payload):
                meaning = self._take(time, topic, line)
                if not self._quiet:
                    shown = ascii(f"{topic} {line}".strip()[:200])[1:-1]
                    print(f"{shown}\n    {meaning}", flush=True)

    def _take(self, time: float, topic: str, line: str) -> str:
        self.state.lines += 1
        try:
            messages = self.state.decoder.decode(topic, line)
        except Rejected as reason:
            self.state.reject(str(reason), line)
            return self._note(time, "", "rejected", f"REJECTED: {reason}")
        meanings = []
        for device, sender, readings in messages:
            words = _NOT_UNDERSTOOD if readings is None else ", ".join(map(_in_words, readings))
            if readings is None and line.startswith("$PCDIN"):
                words = _unused(line)
            self.state.usable += bool(readings)
            for quantity, value in readings or ():
                self._givers[quantity] |= set() if value is None else {device}
            if readings and readings[0][0] in ENGINES and len(self.engines) < _MOST_ROWS:
                self.engines.add(ascii(engine_name_in(sender))[1:-1])
            # A Signal K source is one sender, of many paths.
            kind = readings[0][0] if readings and sender == device else sender.split(" from ")[0]
            kind = kind.partition(" (")[0]
            meanings.append(self._note(time, device, kind, words or "no quantity"))
        return "; ".join(meanings)

    def _note(self, time: float, device: str, kind: str, words: str) -> str:
        if (device, kind) in self._kinds or len(self._kinds) < _MOST_ROWS:
            heard = self._kinds.setdefault((device, kind), _Kind(time))
            heard.last, heard.count, heard.latest = time, heard.count + 1, words
        return words

    def summarise(self) -> None:
        rows, names = [], self.state.decoder.names
        for device, kind in sorted(self._kinds, key=lambda key: (key[0].zfill(3), key[1])):
            heard, label = self._kinds[device, kind], ascii(device)[1:-1]
            label += f", NAME {names[device]}" if device in names else ""
            rows.append((label, ascii(str(kind))[1:-1], str(heard.count), heard.pace, heard.latest))
        print()
        section("Heard", table(("Device", "Sends", "Lines", "How often", "Latest"), rows, "llrrl"))
        if self.state.ignored:
            print(f"{self.state.ignored:,} other NMEA 2000 frames were left out.")
        if advice := self._advice():
            out.print(f"{advice[0].upper()}{advice[1:]}.", soft_wrap=True)

    def _advice(self) -> str:
        if not (self._kinds or self.state.ignored):
            return self.state.fault or "nothing came. Check the wiring"
        unusable = "" if self.state.usable else "the link is open, but nothing usable came"
        return self.state.advice() or unusable

    def shared_quantities(self) -> dict[Quantity, list[str]]:
        """The quantities that the watch decides by and several devices give, with their names."""
        names = self.state.decoder.names
        return {
            quantity: [names.get(device, device) for device in sorted(self._givers[quantity])]
            for quantity in (Quantity.HEEL, Quantity.SPEED_WATER, *DEPTHS)
            if len(self._givers[quantity]) > 1
        }


def _unused(line: str) -> str:
    pgn, _, data = message_in(fields_of(line, checksum_required=False))
    values = unused_values(pgn, data).items()
    return "not used" + "".join(f", {k} = {value:.6g}" for k, value in values if value is not None)


def _in_words(reading: Reading) -> str:
    quantity, value = reading
    if value is None or value != value:
        return f"{quantity} not available"
    return f"{quantity} = {value / NATURE[quantity].to_si + 0.0:.6g}"
