"""The `keelwatch` command."""

import io
import os
import re
import sys

# The matrices are small, and idle threads of the linear algebra library would only burn a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from ..config.errors import InputError

# Each command, and what it does. Only the module of the one that is asked for is loaded.
_COMMANDS = {
    "demo": "Sail a simulated voyage. The real inputs, outputs and log are left alone.",
    "run": "Keep watch until stopped: read the inputs, raise alerts, log, and serve the display.",
    "init": "Write a commented ship file to start from.",
    "check": "Validate a ship file and its tables, and say what the watch can do with them.",
    "listen": "Show what a port says, and what is understood. Ctrl-C ends it with a summary.",
    "simulate": "Sail a scenario and speak NMEA. With no option, the log goes to standard output.",
    "replay": "Replay NMEA logs, merged by time, or a voyage log. Nothing is published.",
    "report": "Write a voyage report: plots, extremes, alerts and the time in each state.",
    "export": "Write a span of a voyage log as CSV or raw NMEA, or add it to a fleet's folder.",
    "backup": "Copy a voyage log, while the service runs or not, and verify the copy.",
    "fleet": "Take in the batches that have arrived, and report on every ship.",
    "tables": "Print KN against displacement and heel: from the hull, or from the booklet.",
    "stability": "Check a loading condition against the IMO 2008 Intact Stability Code.",
    "condition": "Work out the drafts, stability and strength from the tanks, holds and weights.",
    "ballast": "Find the least ballast to move for a trim, a list, a draft or a GM, and its steps.",
    "incline": "Reduce an inclining test to GM, KG and the lightship.",
    "lift-plan": "Plan a floating dock's lift: whether the ship fits, and how to pump each tank.",
    "draft-survey": "Weigh the ship by its draft marks, and the cargo by two surveys.",
    "sounding": "Give a tank's sounding, ullage, volume, percentage or mass, and get the rest.",
    "plan": "Plan a passage: each leg's clearance and safe speed, the windows, time and fuel.",
    "tide": "Give the tide at each --at; or else hour by hour, with its high and low waters.",
    "forecast": "Give the wind sea and swells that a GRIB file forecasts at a position.",
    "squat": "Work out squat, the virtual bottom, the clearance and the safe speed.",
    "resistance": "Estimate resistance, effective power and fuel.",
    "learn": "Learn the ship's own power or fuel curve, from voyage logs or noon reports.",
    "roll": "Simulate roll with and without the anti-roll tank.",
    "motions": "Predict heave, pitch and roll in regular waves.",
    "design-tank": "Design a U-tube tank, and print its [roll_tank] block.",
}
_OF_LOADING = ("ballast", "condition", "draft-survey", "incline", "lift-plan", "sounding")
# An option is its Python argument without the unit, except for these.
_OPTIONS = {"since": "from", "until": "to", "from_items": "from", "locked": "lock"}
_UNIT = re.compile(r"_(t_m3|m3|tm|m|t|kn|deg|s|percent)$")


def _options(version: Annotated[bool, typer.Option("--version", help="Print it.")] = False) -> None:
    """A stability, clearance and roll watch for a ship's bridge."""
    if version:
        print(f"keelwatch {__version__}")
        raise typer.Exit


def _app(asked: str) -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback(invoke_without_command=True)(_options)
    if asked in _COMMANDS:
        name = asked.replace("-", "_")
        folder = ".loading" * (asked in _OF_LOADING)
        command = getattr(import_module(f"{folder}.{name}", __package__), name)
        app.command(asked, help=_COMMANDS[asked])(command)
    else:
        for name, summary in _COMMANDS.items():
            app.command(name, help=summary)(lambda: None)  # only to be listed
    return app


def _with_options(error: InputError) -> str:
    words = str(error)
    for name in error._arguments:
        option = _OPTIONS.get(name) or _UNIT.sub("", name).replace("_", "-")
        words = words.replace(f"`{name}`", f"--{option}")
    return words


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the terminal cannot show is no error
        sys.stdout.reconfigure(errors="replace")
    try:
        _app(next((word for word in sys.argv[1:] if word[:1] != "-"), ""))(prog_name="keelwatch")
    except InputError as error:
        print(_with_options(error), file=sys.stderr)
        sys.exit(2)
