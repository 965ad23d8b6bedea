"""Every kind of command in an officer's words: who entered what, and when."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...config import commands
from ...config.commands import Command, command_in, parse_command
from ...config.quantities import NATURE, Quantity
from ...config.sea import SeaState, Swell
from ...config.settings import Section, one_line
from ...config.work.mode import SetWork
from ...config.work.roll_test import LOADED_WORDS, RollTest
from ...drivers.codecs.timestamps import iso
from ...ship.quality import a_few
from ...ship.results.record import Record
from .field_words import Values, changed, field_words, listed, stated, titled, value_words
from .in_force import UNREADABLE, InForce
from .incline_words import incline_words
from .item_words import condition_words, items_words
from .names import EVENTS, alert_name, origin_words, subject_words
from .passage_words import leg_words, passage_words
from .survey_words import survey_words

# The commands that answer an alert, and the event that each brings about.
ANSWERS = {"acknowledge": "acknowledged", "transfer": "transferred", "silence": "silenced"}


@dataclass(frozen=True, kw_only=True)
class EntryRecord(Record):
    """`origin` is as it was logged, and `by` is the same in words. `time` is UTC."""

    time: str | None
    origin: str | None
    by: str | None
    words: str


@dataclass(frozen=True)
class Entry:
    """An answer to an alert has its `event`; and its `key` and `instance`, if it named them."""

    utc: float
    origin: str
    words: str
    event: str = ""
    key: str | None = None
    instance: str | None = None

    def record(self) -> EntryRecord:
        by = origin_words(self.origin)
        return EntryRecord(time=iso(self.utc), origin=self.origin, by=by, words=self.words)


def entry_of(utc: float, origin: str, text: str, before: InForce) -> Entry:
    """A logged command in words. `before` is then brought up to date."""
    try:
        command = parse_command(command_in(text))
        words = command_words(command, before)
        before.take(command, utc)
    except UNREADABLE:
        return Entry(utc, origin, _unread(text))
    if isinstance(command, commands.Acknowledge | commands.Silence):
        return Entry(utc, origin, words, ANSWERS[command.command], command.key, command.instance)
    return Entry(utc, origin, words)


def command_words(command: Command, before: InForce) -> str:
    return one_line(WORDS[command.command](command, before))


def _unread(text: str) -> str:
    try:
        subject = _TITLES[command_in(text)["command"]]
    except UNREADABLE:
        return "An entry that cannot be read"
    return f"{subject}: an entry that cannot be read"


def _values(entry: Section | None, **options: Any) -> Values:
    return entry.model_dump(exclude={"command"}, **options) if entry else {}


def _told(title: str, new: Values, old: Values, whole: list[str]) -> str:
    """What has changed from `old`; or else the `whole` of it that is worth saying."""
    parts = changed(new, old) if old else whole
    return f"{title}: {listed(parts) or listed([*whole, 'as before'])}"


def _plain(command: Command, before: InForce) -> str:
    new, old = _values(command), _values(before.last(command.command))
    return _told(_TITLES[command.command], new, old, stated(new))


def _answer(command: commands.Acknowledge | commands.Silence, _: InForce) -> str:
    name = alert_name(command.key, command.instance or "") if command.key else "all alerts"
    return EVENTS[ANSWERS[command.command]].format(name)


def _loading(command: commands.SetLoading, before: InForce) -> str:
    old = {} if before.uses_items else _values(before.last("loading"))
    if command.name is None and old:  # a name is only a label, so leaving it out says nothing
        old = {**old, "name": None}
    whole = stated(_values(command, exclude_defaults=True))
    words = _told(_TITLES["loading"], _values(command), old, whole)
    return words + "; this replaces the items" * bool(before.uses_items)


def _pumping(command: commands.SetPumping, _: InForce) -> str:
    if not command.hours:
        return "Pumping ended"
    tanks = a_few(command.tanks, 3) or "any tank but the voids"
    return f"Pumping for {command.hours:g} h: {tanks}"


def _work(command: SetWork, _: InForce) -> str:
    if command.end:
        return "Working mode ended"
    load = [f"load {command.load_t:g} t"] if command.load_t else []
    time = [f"for {command.minutes:g} min"] if command.minutes else []
    return f"Working mode: {listed([str(command.kind), *load, *time])}"


def _waterway(command: commands.SetWaterway, before: InForce) -> str:
    last, given = before.last("waterway"), _values(command, exclude_none=True)
    whole = stated({key: value for key, value in given.items() if key != "name"})
    if not isinstance(last, commands.SetWaterway) or last.name != command.name:
        was = f"{last.name} to " if isinstance(last, commands.SetWaterway) else ""
        return f"Waterway: {listed([was + command.name, *whole])}"
    # What an entry leaves out is the ship file's.
    named = _values(before.ship.file.waterways.get(command.name)) if before.ship else {}
    new, old = (
        {key: named.get(key) if value is None else value for key, value in _values(each).items()}
        for each in (command, last)
    )
    return _told(f"Waterway {command.name}", new, old, whole)


def _sea(command: commands.SetSeaState, before: InForce) -> str:
    if command.is_calm and not command.forecast:
        return "Sea state removed"
    new, old = _values(command), _values(before.last("sea_state"))
    if any(sea.get("swells") or sea.get("forecast") for sea in (new, old)):
        return _sea_in_parts(command, before.last("sea_state"))
    old = old if old.get("height_m") else {}
    waves = stated(command.model_dump(include={"height_m", "period_s"}))
    bearing = value_words("from_deg", command.from_deg), field_words("relative", command.relative)
    whole = [*waves, "direction " + " ".join(bearing)]
    return _told(_TITLES["sea_state"], new, old, whole)


def _sea_in_parts(command: commands.SetSeaState, last: object) -> str:
    """One with swells, or from a forecast, is told whole, since its parts change places."""
    source = command.forecast
    title = titled("Sea state from the forecast", source.name) if source else "Sea state"
    if source and source.lack:
        return f"{title} is no longer renewed: {source.lack}"
    named = ("wind sea", command), *(("swell", swell) for swell in command.swells)
    parts = [f"{name} {_waves(part)}" for name, part in named if part.height_m]
    words = "; ".join([*parts, field_words("relative", command.relative)]) if parts else "calm"
    if isinstance(last, commands.SetSeaState):
        words += "; no swell" * bool(last.swells and not command.swells)
        words += "; this replaces the forecast" * bool(last.forecast and not source)
    return f"{title}: {words}"


def _forecast(command: commands.SetForecast, _: InForce) -> str:
    return f"{titled('Forecast', command.name)} chosen"


def _waves(part: SeaState | Swell) -> str:
    return ", ".join(value_words(k, getattr(part, k)) for k in ("height_m", "period_s", "from_deg"))


def _calibration(command: commands.CalibrateRoll | commands.CalibrateTurn, before: InForce) -> str:
    if not _values(command, exclude_none=True):
        return f"{_TITLES[command.command]}: worked out from the ship's motion"
    return _plain(command, before)


def _roll_test(command: RollTest, _: InForce) -> str:
    done = {"cancel": "cancelled", "calibrate": "used to calibrate the roll period"}
    parts = [
        "started" if command.starts else done.get(command.action or ""),
        command.period_s and f"{command.period_s:g} s by stopwatch",
        command.loaded and f"the ship's load is given as {LOADED_WORDS[command.loaded]}",
    ]
    return f"Roll test: {'; '.join(part for part in parts if part)}"


def _confirm(command: commands.Confirm, _: InForce) -> str:
    return f"Confirmed the {subject_words(command.subject)}"


def _device(command: commands.SetDevice, _: InForce) -> str:
    use = {"chosen": "chosen", "aside": "set aside", "auto": "back to automatic"}[command.use]
    where = f" on {command.input:.80}" if command.input else ""
    what = f" ({NATURE[Quantity(command.quantity)].label.lower()})" if command.quantity else ""
    return f"Device {command.device:.80}{where}{what}: {use}"


def _dock(command: commands.SetDock, before: InForce) -> str:
    last = before.last("dock")
    last = last if isinstance(last, commands.SetDock) else None
    ship, was = command.ship, last and last.ship
    working = changed({"working": command.working}, {"working": bool(last and last.working)})
    if ship is None:
        return f"Docked ship: {listed([f'{was.name} removed' if was else 'none', *working])}"
    if was and was.name == ship.name:
        parts = changed(_values(ship), _values(was))
    else:
        parts = stated(ship.model_dump(exclude={"name"}, exclude_defaults=True))
    return f"{titled('Docked ship', ship.name)}: {listed(parts + working) or 'no change'}"


def _lift_plan(command: commands.SetLiftPlan, _: InForce) -> str:
    if command.fault:
        return f"Lift plan: none could be made, because {command.fault}"
    return f"Lift plan: {(command.verdict or {}).get('headline', 'made')}"


_TITLES = {
    **dict.fromkeys(("loading", "condition", "items"), "Loading condition"),
    **dict.fromkeys(("passage", "leg"), "Passage plan"),
    **dict.fromkeys(ANSWERS, "Alerts"),
    "pumping": "Pumping",
    "work": "Working mode",
    "waterway": "Waterway",
    "sea_state": "Sea state",
    "forecast": "Forecast",
    "tank": "Anti-roll tank",
    "calibrate_roll": "Calibration of the roll period",
    "calibrate_turn": "Calibration of heel in turns",
    "incline": "Inclining test",
    "draft_survey": "Draft survey",
    "roll_test": "Roll test",
    "device": "Device",
    "dock": "Docked ship",
    "lift_plan": "Lift plan",
}

WORDS: dict[str, Callable[[Any, InForce], str]] = {
    **dict.fromkeys(ANSWERS, _answer),
    "loading": _loading,
    "condition": condition_words,
    "items": items_words,
    "pumping": _pumping,
    "work": _work,
    "waterway": _waterway,
    "sea_state": _sea,
    "forecast": _forecast,
    "tank": _plain,
    "calibrate_roll": _calibration,
    "calibrate_turn": _calibration,
    "incline": incline_words,
    "draft_survey": survey_words,
    "roll_test": _roll_test,
    "confirm": _confirm,
    "device": _device,
    "reset_peaks": lambda command, before: "Reset the peaks of roll",
    "dock": _dock,
    "lift_plan": _lift_plan,
    "passage": passage_words,
    "leg": leg_words,
}
