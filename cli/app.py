"""The `keelwatch` command."""

import io
import os
import sys

# The matrices are small, and idle threads of the linear algebra library would only burn a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from typing import Annotated

import typer

from .. import __version__
from ..config.errors import InputError
from . import (
    check,
    commission,
    condition,
    demo,
    design_tank,
    export,
    listen,
    plan,
    replay,
    report,
    resistance,
    roll,
    run,
    simulate,
    sounding,
    squat,
    stability,
    tables,
    tide,
)

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for command in (
    *(demo.demo, run.run, commission.init, check.check, listen.listen, simulate.simulate),
    *(replay.replay, report.report, export.export, export.backup, tables.tables),
    *(stability.stability, condition.condition, sounding.sounding, plan.plan, tide.tide),
    *(squat.squat, resistance.resistance, roll.roll, design_tank.design_tank),
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _options(version: Annotated[bool, typer.Option("--version", help="Print it.")] = False) -> None:
    """A stability, clearance and roll watch for a ship's bridge."""
    if version:
        print(f"keelwatch {__version__}")
        raise typer.Exit


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the terminal cannot show is no error
        sys.stdout.reconfigure(errors="replace")
    try:
        app(prog_name="keelwatch")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
