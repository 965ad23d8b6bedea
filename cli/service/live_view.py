"""The watch in a terminal: a live panel, or plain lines where the output is piped."""

import time
from typing import Self

from rich.console import Group
from rich.live import Live
from rich.text import Text

from ...daemon.outputs.journal import in_words
from ...daemon.service import Frame
from ...reports.console import out, table
from ...ship.quality import Json, figure
from ...ship.verdict import running

_STYLES = {
    "alarm": "bold white on red",
    "warning": "black on dark_orange",
    "caution": "black on yellow",
    "doubtful": "yellow",
    "pending": "yellow",
    "unknown": "red",
}
_LINE_EVERY = 3.0  # s
# For each row: the part of the snapshot, the key, a label, decimal places and a unit.
_SHIP = {
    "stability": [
        ("stability", "gm_m", "GM", 2, "m"),
        ("stability", "gz_now_m", "GZ", 2, "m"),
        ("floating", "draft_m", "draft", 2, "m"),
        ("floating", "displacement_t", "displacement", 0, "t"),
    ],
    "clearance": [
        ("clearance", "clearance_m", "under keel", 2, "m"),
        ("clearance", "squat_m", "squat", 2, "m"),
        ("speed", "speed_kn", "speed", 1, "kn"),
    ],
    "roll": [
        ("motion", "heel_deg", "heel", 1, "°"),
        ("motion", "amplitude_deg", "amplitude", 1, "°"),
        ("motion", "period_s", "period", 1, "s"),
    ],
}
_DOCK = {
    "stability": [
        ("dock", "gm_m", "GM", 2, "m"),
        ("floating", "draft_m", "draft", 2, "m"),
        ("dock", "heel_deg", "heel", 2, "°"),
        ("dock", "freeboard_m", "freeboard", 2, "m"),
        ("dock", "load_on_blocks_t", "on blocks", 0, "t"),
    ]
}


def _values(snapshot: Json) -> dict[str, str]:
    values = {}
    for area, items in (_DOCK if "dock" in snapshot else _SHIP).items():
        words = [
            f"{label} {figure(snapshot.get(part, {}).get(key), places, unit)}"
            for part, key, label, places, unit in items
        ]
        left = snapshot["not_judged"][area]
        values[area] = "  ".join(
            words + [f"not judged: {'; '.join(map(running, left))}"] * bool(left)
        )
    return values


class TerminalView:
    def __init__(self) -> None:
        self._live = Live(console=out, auto_refresh=False) if out.is_terminal else None
        self._address, self._story, self._line_due = "", None, 0.0

    def __enter__(self) -> Self:
        if self._live:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def tell_address(self, address: str) -> None:
        self._address = f"Display: {address}  (Ctrl-C stops)"
        if not self._live:
            print(self._address, flush=True)

    def __call__(self, frame: Frame) -> None:
        snapshot = frame.snapshot
        if self._live:
            self._live.update(self._panel(snapshot), refresh=True)
            return
        if snapshot.get("story") != self._story:
            self._story = snapshot["story"]
            print(f"-- {self._story}", flush=True)
        if frame.rows and time.monotonic() >= self._line_due:
            self._line_due = time.monotonic() + _LINE_EVERY
            print(snapshot["time"][11:19], " | ".join(_values(snapshot).values()), flush=True)
        for change in frame.changes:
            if change.event != "repeated":
                print(in_words(change), flush=True)

    def _panel(self, snapshot: Json) -> Group:
        def marked(word: str) -> Text:
            return Text(f" {word} ", _STYLES.get(word, ""))

        status = [
            (a.title(), marked(snapshot["status"][a]), v) for a, v in _values(snapshot).items()
        ]
        alerts = [
            (marked(a["priority"]), a["title"], a["text"])
            if a["state"] != "rectified"
            else (marked("over"), a["title"], "")
            for a in snapshot["alerts"]
        ]
        when = snapshot["time"][:19].replace("T", " ")
        return Group(
            Text(f"{snapshot['ship']['name']}  {when} UTC  {snapshot['mode']}", "bold"),
            Text(self._address),
            Text(f"{snapshot.get('story') or ''}\n", "italic"),
            table(("", "", ""), status, "lll"),
            Text(),
            table(("", "", ""), alerts, "lll") if alerts else Text("No alerts"),
        )
