"""How far out the formulas are on the records that a curve was tried on."""

from dataclasses import dataclass, replace

import numpy as np

from ...readers.running.records import Records
from ..ship import Ship
from .expected import by_formulas
from .size import IMPOSSIBLE, UNLIKELY, against_size, times_off, wrong_size
from .trial import mean_error

_ASSUMED = {
    "propulsive_efficiency": (0.7, "a propulsive efficiency of 0.7"),
    "fuel_g_kwh": (180.0, "180 g/kWh"),
}
_FAR, _MANY_TIMES = 1.6, 4.0  # times the formulas' figure, or that many times less


@dataclass(frozen=True)
class Comparison:
    """`error` is a share, and `ratio` the records over the formulas.

    `basis` is what had to be assumed for them, or why there are none.
    """

    error: float | None = None
    ratio: float | None = None
    basis: str | None = None


def size_faults(
    ship: Ship, records: Records, quantity: str, formulas: Comparison
) -> tuple[list[str], list[str]]:
    """What rules out a curve, and what only puts it in doubt."""
    rough = against_size(ship, quantity, getattr(records, quantity), records.draft, records.speed)
    if times_off(rough) > IMPOSSIBLE:
        return [wrong_size(quantity, rough)], []
    if formulas.ratio is None:
        return [], [wrong_size(quantity, rough)] * (times_off(rough) > UNLIKELY)
    words, off = (
        wrong_size(quantity, formulas.ratio, "the formulas give"),
        times_off(formulas.ratio),
    )
    # The formulas may be what is wrong, for an unusual hull.
    if off > _MANY_TIMES and times_off(rough) > UNLIKELY / 2:
        return [words], []
    return [], [words] * (off > _FAR)


def against_formulas(ship: Ship, records: Records, quantity: str) -> Comparison:
    if not ship.has_form:
        return Comparison(basis="the formulas need the block coefficient, or the hull")
    data = ship.file.resistance
    needed = list(_ASSUMED)[: 1 + (quantity == "fuel")]
    assumed = {key: _ASSUMED[key] for key in needed if getattr(data, key) is None}
    data = data.model_copy(update={key: value for key, (value, _) in assumed.items()})
    ship = replace(ship, file=ship.file.model_copy(update={"resistance": data}))
    records, predicted = records[np.argsort(records.draft)], []
    for draft, speed, *wind in np.c_[records.draft, records.speed, records.wind, records.angle]:
        known = (wind[0], wind[1]) if np.isfinite(wind).all() else None
        found = by_formulas(ship, round(float(draft), 2), float(speed), None, known)
        predicted.append(found.power if quantity == "power" else found.fuel_t_day)
    words = " and ".join(words for _, words in assumed.values())
    basis = f"assuming {words}" if assumed else "with the ship file's own figures"
    given, recorded = np.array(predicted), getattr(records, quantity)
    return Comparison(mean_error(given, recorded), float(np.median(recorded / given)), basis)
