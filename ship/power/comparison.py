"""How far out the formulas are on the records that a curve was tried on."""

from dataclasses import replace

import numpy as np

from ...readers.running.records import Records
from ..ship import Ship
from .expected import by_formulas
from .trial import mean_error

_ASSUMED = {
    "propulsive_efficiency": (0.7, "a propulsive efficiency of 0.7"),
    "fuel_g_kwh": (180.0, "180 g/kWh"),
}


def formula_error(ship: Ship, records: Records, quantity: str) -> tuple[float | None, str]:
    """As a share, with what had to be assumed for it, or why there is none."""
    if not ship.has_form:
        return None, "the formulas need the block coefficient, or the hull"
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
    return mean_error(np.array(predicted), getattr(records, quantity)), basis
