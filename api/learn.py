"""The ship's own power or fuel curve, from its voyage logs or its noon reports."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from ..config.errors import InputError
from ..daemon.log.files import is_database
from ..daemon.log.salvaged import with_voyage
from ..daemon.spells import read_spells
from ..readers.running.records import Reading
from ..readers.running.table import read_table
from ..ship.power.learning import Quantity, learn_curve
from ..ship.power.steady import steady
from ..ship.results.learn import LearnResult, learn_result
from .arguments import Text, each, one_of, path, refused
from .question import OpenShip, question


@question
def learn(
    self: OpenShip,
    records: Annotated[str | Path | Sequence[str | Path], each(path)],
    *,
    predict: Annotated[Quantity | None, one_of("power", "fuel")] = None,
    sheet: Text = None,
) -> LearnResult:
    """Learn the ship's own curve from one or more voyage logs, or tables in CSV or XLSX.

    Where the records give both power and fuel, `predict` chooses; by default it is power.
    Too few or too narrow records are a result with no curve, and not an error.
    """
    ship = self._files.ship_for_form
    if ship.dock:
        raise InputError(ship.origin, "a floating dock has no power curve", "Give a ship's file.")
    ship.need("ship.lpp_m", "a learnt curve")
    assert isinstance(records, list)
    if not (paths := [Path(name) for name in records]):
        raise refused("records", records, "Give a voyage log or a table.")
    if sheet and not any(file.suffix.lower().startswith(".xls") for file in paths):
        raise InputError("`sheet`", "it is for a workbook, and none is given", "Leave it out.")
    readings = [_read(file, self.name, sheet) for file in paths]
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


def _read(file: Path, ship_name: str, sheet: str | None) -> Reading:
    if is_database(file):
        return with_voyage(file, lambda voyage: read_spells(voyage, ship_name))
    return read_table(file, sheet)


def _quantity(readings: list[Reading], asked: Quantity | None) -> Quantity:
    power, fuel = (
        sum(int((getattr(one.records, name) > 0).sum()) for one in readings)
        for name in ("power", "fuel")
    )
    if asked and (power or fuel) and not (power if asked == "power" else fuel):
        raise InputError("`predict`", f"the records give no {asked}", "Leave it out.")
    return asked or ("power" if 2 * power >= fuel else "fuel")
