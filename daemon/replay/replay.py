"""Feeding a watch from log files or a voyage log, and what it found."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice
from math import inf
from operator import itemgetter
from pathlib import Path

from ...config.links import Recording
from ...config.quantities import NATURE, Quantity
from ...config.schema import Particulars, ShipFile
from ...drivers.codecs.signalk_context import SELF
from ...drivers.records import BY_PLANNER, COMMAND, Record
from ...drivers.transports.logfile import LogFile, merged
from ...ship.quality import Json, shown
from ...ship.ship import Ship
from ...watch.dock.lift_plan import has_tanks
from ...watch.instruments.channel import Device, Totals, summed
from ...watch.instruments.health import input_json
from ...watch.refusals import KEPT, Refusals
from ...watch.roll.motion import MotionMonitor
from ...watch.watch import Mark, Watch
from ..failures import log_failure
from ..lift_planner import wanted_job
from ..lift_process import made
from ..log.episodes import Episode, Episodes
from ..log.names import with_words
from ..log.reader import Stretch
from ..log.recorder import Batch, Recorder
from ..log.schema import SEGMENT_RECORDS, SEGMENT_SECONDS
from .passages import PassageFiles
from .summary import DeviceReadings, Readings, ReplayResult

_FIRST_STRETCH = 2_000  # records
_FORGOTTEN = Device("any", "senders that came and went")


def file_stretches(
    paths: Sequence[Path], ship: Ship | None, checksum: str | None, notices: list[str]
) -> Iterator[Stretch]:
    names = [p.name if [q.name for q in paths].count(p.name) == 1 else str(p) for p in paths]
    turned = ship is not None and any(source.mxpgn_reversed for source in ship.file.input)
    files = [LogFile(p, n[-80:].lstrip("@"), turned) for p, n in zip(paths, names, strict=True)]
    ship = _with_recordings(ship, files, checksum)
    records, size = merged(files), sum(file.size for file in files) or 1
    first, count = True, _FIRST_STRETCH
    while chunk := list(islice(records, count)):
        start = Mark(utc_offset=float(chunk[0][3])) if first else None
        yield Stretch(ship, start, chunk, chunk[-1][0], sum(f.position for f in files) / size)
        pace = len(chunk) / max(chunk[-1][0] - chunk[0][0], 1.0)
        first, count = False, min(max(round(pace * SEGMENT_SECONDS), 100), SEGMENT_RECORDS)
    notices += [notice for file in files for notice in file.notices]


def _with_recordings(ship: Ship | None, files: Sequence[LogFile], checksum: str | None) -> Ship:
    """The ship with the files as its inputs.

    A file named after one of the inputs is read as that input; any other gets all their mappings.
    """
    unknown = ShipFile(ship=Particulars(name="No ship file", lpp_m=1, breadth_m=1))
    ship = ship or Ship(unknown, files[0].path)
    own, inputs = ship.file.inputs, []
    for file in files:
        stem = file.path.name.partition(".")[0]
        like = [own[stem]] if stem in own else list(own.values())
        lenient = checksum == "optional" or (
            checksum is None and any(source.checksum == "optional" for source in like)
        )
        contexts = (source.signalk_context for source in like if source.signalk_context != SELF)
        inputs.append(
            Recording(
                name=file.source,
                checksum="optional" if lenient else "required",
                preference=own[stem].preference if stem in own else 0,
                timeout_s=max((source.timeout_s or 0 for source in like), default=0) or None,
                signalk_context=next(contexts, SELF),
                map=[mapping for source in reversed(like) for mapping in source.map],
            )
        )
    return ship.with_inputs(inputs)


def as_another_ship(stretches: Iterator[Stretch], ship: Ship) -> Iterator[Stretch]:
    """A logged voyage under a changed ship file. Inputs that it does not name stay as logged."""
    logged = changed = None
    for stretch in stretches:
        if changed is None or stretch.ship is not logged:
            logged, named = stretch.ship, ship.file.inputs
            changed = ship.with_inputs([named.get(n, s) for n, s in logged.file.inputs.items()])
        yield replace(stretch, ship=changed)


class Replay:
    """Plays stretches through a watch, or through one after another where the service restarted.

    The `logged` alerts say when those were raised that a watch starts with. With `plans_lifts`, a
    dock's lift plans are made here, since the records have none that suit the ship.
    """

    def __init__(
        self,
        passages: PassageFiles | None = None,
        logged: Sequence[Episode] = (),
        plans_lifts: bool = False,
    ) -> None:
        self._logged, self._plans_lifts = logged, plans_lifts
        self.episodes, self._passages = Episodes(), passages or PassageFiles()
        self.base = 0.0  # add to the present watch's time, for the time since the replay began
        self.first_utc, self.last_utc = inf, -inf
        self._recorder: Recorder | None = None
        self._refusals = Refusals()
        self._inputs: dict[str, Json] = {}
        self._totals: dict[Quantity, dict[Device, Totals]] = defaultdict(dict)
        self._periods: defaultdict[float, float] = defaultdict(float)

    @property
    def watch(self) -> Watch:
        assert self._recorder
        return self._recorder.watch

    @property
    def elapsed(self) -> float:
        return self.base + self.watch.time if self._recorder else 0.0

    def pieces(self, stretch: Stretch, longest: float) -> Iterator[tuple[list[Record], float]]:
        """The stretch as records and a time to `play`, at most `longest` seconds at once."""
        if stretch.start:
            self.base = self.elapsed - stretch.start.time
            if self._recorder:
                self._tally()
            self._recorder = Recorder(Watch(stretch.ship, stretch.start, log_failure))
            self.episodes.carry_on(self.watch.mark())
            self.first_utc = min(self.first_utc, stretch.start.time + stretch.start.utc_offset)
            self._recorder.feed(self._passages.at_start(self.watch))
        self.watch.instruments.decoded = None if stretch.decoded is None else iter(stretch.decoded)
        first, time = 0, self.watch.time
        while (time := time + longest) < stretch.until:
            stop = bisect_left(stretch.records, time, first, key=itemgetter(0))
            yield stretch.records[first:stop], time
            first = stop
        yield stretch.records[first:], stretch.until

    def play(self, records: list[Record], until: float) -> Batch:
        assert self._recorder
        fed = 0
        for at in [at for at, record in enumerate(records) if record[1] == COMMAND]:
            self._feed(records[fed:at])
            self.watch.advance(records[at][0])
            for record in self._passages.in_place_of(records[at], self.watch):
                self._recorder.feed_command(record)
            fed = at + 1
        self._feed(records[fed:])
        self.watch.advance(until)
        batch, self.last_utc = self._recorder.cut(), max(self.last_utc, self.watch.utc)
        for change in batch.changes:
            self.episodes.note(change.as_row())
        return batch

    def _feed(self, records: list[Record]) -> None:
        assert self._recorder
        if not (self._plans_lifts and has_tanks(self.watch.ship)):
            return self._recorder.feed(records)
        for _, second in groupby(records, key=lambda record: record[0] // 1):
            self._recorder.feed(list(second))
            if job := wanted_job(self.watch):
                plan = made(self.watch.ship, job)
                self._recorder.feed_command((self.watch.time, COMMAND, BY_PLANNER, plan))
        return None

    def _tally(self) -> None:
        """Add the present watch's counts to those of the watches before it."""
        self._refusals.extend(self.watch.refusals)
        for name, state in self.watch.instruments.inputs.items():
            counts, before = input_json(state), self._inputs.get(name, {})
            for key in ("lines", "rejected", "ignored", "retained", "dropped", "usable"):
                counts[key] += before.get(key, 0)
            for reason, count in before.get("rejections", {}).items():
                counts["rejections"][reason] = counts["rejections"].get(reason, 0) + count
            self._inputs[name] = counts
            for channel in state.channels:
                self._add(channel.quantity, channel.device, channel.totals)
        for quantity, totals in self.watch.instruments.forgotten.items():
            self._add(quantity, _FORGOTTEN, totals)
        for period, weight in self.watch.lineup.find(MotionMonitor).periods.items():
            self._periods[period] += weight

    def _add(self, quantity: Quantity, device: Device, own: Totals) -> None:
        totals = self._totals[quantity]
        totals[device] = summed([totals[device], own]) if device in totals else own

    def finish(self, notices: list[str]) -> ReplayResult:
        """The summary. Nothing more can be played."""
        duration, name = self.elapsed, self.watch.ship.file.ship.name
        self._tally()
        self._recorder = None
        quantities, devices = {}, []
        for quantity in (each for each in NATURE if each is not Quantity.TIME):
            totals = self._totals[quantity]
            if any(count for count, *_ in totals.values()):
                quantities[quantity] = _figures(quantity, summed(list(totals.values())))
            devices += [
                DeviceReadings(
                    quantity=quantity, input=d.input, device=d.name, **vars(_figures(quantity, own))
                )
                for d, own in totals.items()
                if own[0]
            ]
        return ReplayResult(
            ship=name,
            lines=sum(counts["lines"] for counts in self._inputs.values()),
            rejected=sum(counts["rejected"] for counts in self._inputs.values()),
            duration_s=shown(duration, 3),
            roll_period_s=_weighted_median(self._periods),
            quantities=quantities,
            devices=devices,
            inputs=self._inputs,
            refused_commands=with_words(self._refusals.json(KEPT)),
            alerts=[episode.as_raised(self._logged).record() for episode in self.episodes.all],
            notices=[*notices, *self._passages.notices],
        )


def _figures(quantity: Quantity, totals: Totals) -> Readings:
    count, total, least, most, spikes = totals
    figures = {"min": least, "mean": total / count, "max": most}
    outside = {key: shown(value, 6, NATURE[quantity].to_si) for key, value in figures.items()}
    return Readings(count=count, spikes=spikes, **outside)


def _weighted_median(weights: dict[float, float]) -> float | None:
    left = sum(weights.values()) / 2
    for value in sorted(weights):
        left -= weights[value]
        if left <= 0:
            return value
    return None
