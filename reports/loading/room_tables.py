"""How many more the ship can take, as rows of text."""

from ...ship.quality import Json, figure
from ...ship.verdict import running

ROOM_TITLE = "How many more"
ROOM_HEADINGS = ("Load", "More", "What stops it")


def room_rows(room: Json) -> list[tuple[str, str, str]]:
    return [(_name(load), _more(load), _stop(load["stopped_by"])) for load in room["loads"]]


def room_notes(room: Json, verdict: Json) -> list[str]:
    if room["why_not"]:
        return [f"No figure is given, because {room['why_not']}."]
    own = (
        f"Doubtful with more of {running(_name(load))}: {doubt}."
        for load in room["loads"]
        for doubt in load["doubted"]
        if doubt not in verdict["doubted"]
    )
    return ["Each figure is for that load alone, at sea. Do not add them together.", *own]


def _name(load: Json) -> str:
    return load["name"] if load["kind"] == "unit" else f"Loose fish in {load['name']}"


def _more(load: Json) -> str:
    more = figure(load["more_t"], 1, "t") if "more_t" in load else figure(load["more_count"], 0)
    return more + ", doubtful" * bool(load["doubted"])


def _stop(rule: Json) -> str:
    return f"{rule['label']} ({rule['reason']})" if rule["reason"] else rule["label"]
