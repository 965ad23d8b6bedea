"""Whether a floating dock can lift a ship, and how to pump."""

import re
from collections.abc import Iterator
from typing import Annotated

from ..config.dock import DockedShipData
from ..config.errors import InputError
from ..config.settings import validated
from ..physics.tables import OutsideTable
from ..ship.aboard import typed_aboard
from ..ship.lift.fit import fit_of
from ..ship.lift.own import OwnWeights, own_weights
from ..ship.lift.plan import plan_lift
from ..ship.loading.condition import LoadingCondition, starting_condition, work_out
from ..ship.results.lift import LiftPlanResult, lift_plan_result
from ..ship.ship import Ship
from .arguments import Text, WaterDensity, within
from .condition import Items, manifest_of
from .question import OpenShip, question

Size = Annotated[float | None, within(0.01, 600)]
Asked = dict[str, str | float | None]
_PLACE = "the ship to lift"
_NEEDED = ("weight_t", "kg_m", "length_m", "breadth_m", "draft_m")


@question
def lift_plan(
    self: OpenShip,
    items: Items = None,
    *,
    name: Text = None,
    weight_t: Annotated[float | None, within(0.01, 1e6)] = None,
    kg_m: Annotated[float | None, within(0.01, 80)] = None,
    length_m: Size = None,
    breadth_m: Size = None,
    draft_m: Annotated[float | None, within(0.05, 40)] = None,
    trim_m: Annotated[float | None, within(-20, 20)] = None,
    km_m: Size = None,
    mct_tm: Annotated[float | None, within(0.01, 1e5)] = None,
    lcf_m: Size = None,
    lcg_m: Size = None,
    x_m: Annotated[float | None, within(-1000, 1000)] = None,
    y_m: Annotated[float | None, within(-50, 50)] = None,
    density_t_m3: WaterDensity = None,
) -> LiftPlanResult:
    """Plan a floating dock's lift: whether the ship fits, and each tank's level at each stage.

    The figures are the docked ship's, and stand over those in [dock]; with the first five, it
    is another ship. `mct_tm` is for each cm. `items` is what the dock itself has aboard.
    """
    ship = self._files.ship
    if ship.dock is None:
        remedy = "Give the file of a floating dock, which has [hull.dock]."
        raise InputError(ship.origin, "this is not a dock", remedy)
    size = {"length_m": length_m, "breadth_m": breadth_m, "draft_m": draft_m}
    landing = {"trim_m": trim_m, "km_m": km_m, "mct_tm_cm": mct_tm, "lcf_m": lcf_m}
    weight = {"weight_t": weight_t, "kg_m": kg_m, "lcg_m": lcg_m, "x_m": x_m, "y_m": y_m}
    ship = ship.with_docked(_docked(ship, {"name": name, **size, **landing, **weight}))
    for word in ship.file.pumps.locked:
        ship.need_arrangement().find("tank", word, f"{ship.origin}, pumps.locked")
    if items is None:
        worked = starting_condition(ship)
    else:
        ship.need("lightship", "a list of items")
        worked = work_out(ship, manifest_of(ship, items, "items", None))
    own, density = _as_loaded(ship, worked)
    density = density_t_m3 or density
    return lift_plan_result(ship, plan_lift(ship, own, density), density)


def lift_refusals(ship: Ship) -> Iterator[str]:
    """Why a dock cannot take the ship that its file names."""
    if not (ship.dock and ship.file.dock.ship):
        return
    try:
        worked = starting_condition(ship)
    except (InputError, OutsideTable):  # that is told of by itself
        worked = None
    for why in fit_of(ship, *_as_loaded(ship, worked)).refusals:
        yield f"{ship.origin}, dock.ship: {why}. Check the figures, or do not dock this ship."


def _as_loaded(ship: Ship, worked: LoadingCondition | None) -> tuple[OwnWeights, float]:
    """The dock's own weights, and the density of the water."""
    if worked:
        return own_weights(ship, worked.aboard, worked), worked.manifest.density_t
    loading = ship.file.loading
    typed = typed_aboard(ship, loading, ship.tank_in_use())
    return own_weights(ship, typed), loading.water_density_t_m3


def _docked(ship: Ship, asked: Asked) -> DockedShipData:
    """A ship that is given whole is another ship, and takes nothing from the one in the file."""
    in_file = ship.file.dock.ship if any(asked[key] is None for key in _NEEDED) else None
    given = in_file.model_dump(exclude_none=True) if in_file else {}
    given |= {key: value for key, value in asked.items() if value is not None}
    if lacking := ", ".join(f"`{key}`" for key in _NEEDED if key not in given):
        problem = "the ship to lift is not whole" if given else "there is no ship to lift"
        raise InputError(ship.origin, problem, f"Add ship to [dock], or give {lacking}.")
    try:
        return validated(DockedShipData, given, _PLACE)
    except InputError as error:
        raise InputError.worded(_PLACE, _with_sources(str(error), ship, asked, given)) from None


def _with_sources(words: str, ship: Ship, asked: Asked, given: Asked) -> str:
    """Each figure is named as it was given: as an argument, or as a key of the ship file."""

    def source(match: re.Match[str]) -> str:
        key = match[0]
        if asked.get(key) is not None or (key in asked and key not in given):
            return f"`{key.removesuffix('_cm')}`"
        return f"{ship.origin}, dock.ship.{key}"

    keys = "|".join(key for key in DockedShipData.model_fields if key != "name")
    return re.sub(rf"\b({keys})\b", source, words)
