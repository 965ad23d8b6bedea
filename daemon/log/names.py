"""The log's own names, as an officer says them: origins, alerts, events and refusals."""

import re
from functools import lru_cache
from ipaddress import ip_address

from ...config.settings import one_line
from ...drivers.records import BY_ACN, BY_MQTT, BY_PLANNER
from ...ship.quality import Json
from ...watch.catalogue import ALERT_KINDS, MONITOR_FAILURE
from .field_words import FIELDS, sentence

EVENTS = {
    "raised": "{}",
    "escalated": "{} became more urgent",
    "renewed": "{} sounded again",
    "carried": "{} was already in the list",
    "unsilenced": "{} sounded again after its silence",
    "acknowledged": "Acknowledged {}",
    "silenced": "Silenced {}",
    "transferred": "Took over {}",
    "cleared": "{} cleared",
    "superseded": "{} gave way to another alert",
    "ended": "{} was no longer in the list",
}

_ORIGINS = {
    BY_ACN: "the central alert system",
    BY_MQTT: "MQTT",
    BY_PLANNER: "Keelwatch",
    "scenario": "the simulation",
    "log file": "a recorded file",
    "replay": "the replay",
    "": "an unknown source",
}
_SUBJECTS = {
    "heel": "inclinometer",
    "speed": "speed sensors",
    "depth": "echo sounder",
    "draft": "draft gauges",
    "tanks": "tank gauges",
    "loading": "loading condition",
    "dock": "docked ship",
    "filling": "filling of tanks",
    "roll_tank": "anti-roll tank",
    "passage": "passage plan",
    "devices": "choice of devices",
    "pumping": "notice of pumping",
    "alerts": "ended alerts",
}
_FUNCTIONS = {
    "trust": "doubts",
    "losses": "lost entries",
    "roll_gm": "GM from the roll period",
    "tank": "anti-roll tank",
    "turn": "heel in turns",
    "floating": "drafts and displacement",
    "worked_condition": "items of the condition",
}
# What a refusal may name, besides the fields that have values.
_PLACES = {
    "calibrate_roll": "calibration of the roll period",
    "calibrate_turn": "calibration of heel in turns",
    "roll_test": "roll test",
    "key": "alert",
    "instance": "alert",
    "number": "leg",
    "to": "last leg",
    "tank": "anti-roll tank",
    "loading": "loading condition",
    "condition": "loading condition",
}
_KEY = re.compile(r"(?<![\w.\[/])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w\]]|\.\w)")
_FOLDERS = re.compile(r"(?<![^\s'\"(])(?:/[^\s/:]+)+/(?=[^\s/])")


def origin_words(origin: str) -> str:
    kind, _, address = origin.partition(" ")
    if kind != "display":
        return _ORIGINS.get(origin) or one_line(origin[:80])
    try:
        host = ip_address(address)
    except ValueError:
        return "a screen"
    host = getattr(host, "ipv4_mapped", None) or host
    return "the screen on the bridge PC" if host.is_loopback else f"the screen at {host}"


def subject_words(subject: str) -> str:
    return _SUBJECTS.get(subject) or subject.replace("_", " ")


def alert_name(key: str, instance: str = "") -> str:
    """A log may have a kind of alert that this release has not."""
    kind = ALERT_KINDS.get(key)
    title = kind.title if kind else sentence(key.replace("_", " "))
    if kind is MONITOR_FAILURE:
        instance = _FUNCTIONS.get(instance) or instance.replace("_", " ")
    elif key != "output_failure" and not instance.startswith("input "):  # the installer's names
        instance = subject_words(instance)
    return one_line(f"{title} ({instance})" if instance else title)


def event_words(key: str, instance: str, event: str) -> str:
    name = alert_name(key, instance)
    return EVENTS[event].format(name) if event in EVENTS else f"{name}: {event}"


def with_words(refusals: Json) -> Json:
    """The watch's refused commands, each with `by` and `words` too."""
    last = [
        each | {"by": origin_words(each["origin"]), "words": refusal_words(each["reason"])}
        for each in refusals["last"]
    ]
    return refusals | {"last": last}


@lru_cache(maxsize=64)
def refusal_words(reason: str) -> str:
    """Whoever sent the command has been given the reason with its keys."""
    place, colon, problem = reason.partition(": ")
    if problem.startswith("unknown key"):
        return "It has a field that Keelwatch does not know."
    if colon:
        place = re.sub(r"items\[(\d+)\]", r"item \1", _PLACES.get(place, place))
    reason = _FOLDERS.sub("", place + colon + problem.replace("this key is", "it is"))
    return sentence(_KEY.sub(lambda found: _label(found[0]), reason))


def _label(key: str) -> str:
    if key in ALERT_KINDS:
        return ALERT_KINDS[key].title
    return FIELDS[key].label if key in FIELDS else key.replace("_", " ")
