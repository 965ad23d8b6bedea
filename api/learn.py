"""The ship's own power or fuel curve, from its voyage logs or its noon reports."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

from ..config.errors import InputError
from ..daemon.log.files import is_database
from ..daemon.log.salvaged import with_voyage
from ..daemon.spells import read_spells
from ..readers.running.frames import Table, files_or_tables, grid_of
from ..readers.running.headings import BY_VOLUME
from ..readers.running.records import Reading
from ..readers.running.table import read_table
from ..ship.power.learning import Quantity, learn_curve
from ..ship.power.steady import steady
from ..ship.results.learn import LearnResult, learn_result
from .arguments import Text, one_of, refused, within
from .question import OpenShip, question


@question
def learn(
    self: OpenShip,
    records: Annotated[str | Path | Iterable[Any], files_or_tables],
    *,
    predict: Annotated[Quantity | None, one_of("power", "fuel")] = None,
    sheet: Text = None,
    fuel_density_t_m3: Annotated[float | None, within(0.4, 1.1)] = None,
) -> LearnResult:
    """Learn the ship's own curve from one or more voyage logs, or tables in CSV or XLSX.

    A table may also be a DataFrame, or a dictionary for each row.
    Where the records give both power and fuel, `predict` chooses; by default it is power.
    Too few or too narrow records are a result with no curve, and not an error.
    """
    ship = self._files.ship_for_form
    if ship.dock:
        raise InputError(ship.origin, "a floating dock has no power curve", "Give a ship's file.")
    ship.need("ship.lpp_m", "a learnt curve")
    assert isinstance(records, list)
    if not records:
        raise refused("records", records, "Give a voyage log or a table.")
    paths = [Path(each) for each in records if not isinstance(each, list)]
    if sheet and not any(file.suffix.lower().startswith(".xls") for file in paths):
        raise InputError("`sheet`", "it is for a workbook, and none is given", "Leave it out.")
    readings = [
        _read(each, n, self.name, sheet, fuel_density_t_m3) for n, each in enumerate(records, 1)
    ]
    if fuel_density_t_m3 and not any(BY_VOLUME in note for one in readings for note in one.notes):
        readings[0].notes.append("no table gives fuel by volume, so the density is not used")
    if len(readings) > 1 and (undated := [one for one in readings if not one.dated]):
        problem = "it has no dates, so it cannot be put in order with the other files"
        raise InputError(undated[0].origin, problem, "Give dates, or join them into one table.")
    quantity = _quantity(readings, predict)
    left_out = sum((one.left_out for one in readings), Counter[str]())
    kept = steady(ship, readings, quantity, left_out)
    found = learn_curve(kept, quantity, left_out)
    if not any((getattr(one.records, quantity) > 0).any() for one in readings):
        found.lacking.insert(0, "no power or fuel was recorded under way")
    return learn_result(ship, readings, quantity, found, left_out)


def _read(
    source: str | Path | Table,
    number: int,
    ship_name: str,
    sheet: str | None,
    density: float | None,
) -> Reading:
    if isinstance(source, list):
        return read_table(grid_of(source, f"table {number}"), None, ship_name, density)
    if is_database(file := Path(source)):
        return with_voyage(file, lambda voyage: read_spells(voyage, ship_name))
    return read_table(file, sheet, ship_name, density)


def _quantity(readings: list[Reading], asked: Quantity | None) -> Quantity:
    power, fuel = (
        sum(int((getattr(one.records, name) > 0).sum()) for one in readings)
        for name in ("power", "fuel")
    )
    if asked and (power or fuel) and not (power if asked == "power" else fuel):
        raise InputError("`predict`", f"the records give no {asked}", "Leave it out.")
    return asked or ("power" if 2 * power >= fuel else "fuel")
