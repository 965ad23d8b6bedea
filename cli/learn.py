"""`learn`: the ship's own power or fuel curve, from its records."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..api.learn import learn as ask
from ..reports.console import print_json
from ..reports.learn_report import draw_learning, print_learning
from .options import AsJson, Plot, ShipName, opened, option

Records = Annotated[
    list[Path], typer.Argument(metavar="RECORDS...", help="Voyage logs, or tables in CSV or XLSX.")
]
Predict = Annotated[
    str | None, typer.Option(metavar="power|fuel", help="If both are recorded. [default: power]")
]


def learn(
    name: ShipName,
    records: Records,
    predict: Predict = None,
    sheet: Annotated[str | None, option("Of a workbook with several.")] = None,
    fuel_density: Annotated[float | None, option("In t/m³, for fuel by volume.")] = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    ship = opened(name)
    chosen: Any = predict  # the call checks it
    result = ask(ship, records, predict=chosen, sheet=sheet, fuel_density_t_m3=fuel_density)
    if plot:
        draw_learning(ship.name, result.predicts, result._learning, plot)
    if as_json:
        print_json(result.to_dict())
    else:
        print_learning(ship.name, result.to_dict())
