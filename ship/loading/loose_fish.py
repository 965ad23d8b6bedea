"""Fish in bulk, in a hold or in a pound on deck."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...config.digits import digits
from ...config.errors import InputError
from ...config.loading.items import Item
from ...config.loading.settings import SpaceData
from ...config.schema import ShipFile
from ...physics.loading.loose_fish import boards_hold, divided_inertia
from ...physics.loading.spaces import PRESSED_UP, Space
from .lines import Attitude, Line, space_line
from .units import over_stacks

_DENSITIES = (0.5, 1.1)  # t/m³, from fish in ice to fish in water
_FISH = r"(fish|catch|herring|mackerel|sardine|anchov|sprat|capelin)"
_SAID_LOOSE = re.compile(rf"\b(loose|bulk)\b.*\b{_FISH}|\b{_FISH}.*\b(loose|bulk)\b", re.I)


def hold_data(file: ShipFile, hold: Space) -> SpaceData | None:
    return next((each for each in file.hold if each.id.casefold() == hold.id.casefold()), None)


def is_for_loose_fish(file: ShipFile, hold: Space) -> bool:
    return hold.is_hold and bool((data := hold_data(file, hold)) and data.loose_fish)


def hold_line(
    item: Item,
    hold: Space,
    place: str,
    lying: Attitude,
    file: ShipFile,
    taken: float = 0.0,
    slack: bool | None = None,
) -> Line:
    """Whatever is in a hold, of which stacks have `taken` so many m³."""
    usually = is_for_loose_fish(file, hold) and item.free_surface != "none"
    if not (usually if item.loose is None else item.loose):
        line = over_stacks(space_line(item, hold, place, lying, slack), taken, place)
        unused = f"{hold} has no use for divisions; say that its fish is loose"
        return replace(line, doubted=(unused,)) if item.divisions and line.weight.mass_t else line
    flowing = item.model_copy(update={"free_surface": item.free_surface or "actual"})
    line = over_stacks(space_line(flowing, hold, place, lying), taken, place)
    if not line.weight.mass_t:
        return replace(line, item=item, loose=True)
    if not (line.density_t and line.volume):
        remedy = "Give its stowage_m3_t, or set the hold's density_t_m3 in the ship file."
        raise InputError(place, f"it is not known how dense the loose fish in {hold} is", remedy)
    data = hold_data(file, hold)
    inertia = _inertia(item, hold, data, line.volume + taken)
    moment = max(inertia * line.density_t, item.free_surface_moment_tm or 0.0)
    weight = replace(line.weight, free_surface_tm=moment)
    doubts = tuple(_density_doubts(hold, line.density_t))
    return replace(line, item=item, loose=True, weight=weight, doubted=doubts)


def _inertia(item: Item, hold: Space, data: SpaceData | None, volume: float) -> float:
    """Fish settles and is never pressed up, so a full hold keeps its free surface."""
    table, (aft, fwd, port, starboard, bottom, _) = hold.table, hold.bounds
    whole = table.inertia_at(min(volume, PRESSED_UP * hold.capacity))
    whole = table.greatest_inertia if item.free_surface == "greatest" else whole
    divisions = int(item.divisions or (data.divisions if data else 1))
    level, top = bottom + table.sounding_at(volume), data and data.boards_top_m
    if top and not boards_hold(level, top, starboard - port, divisions):
        return whole
    return divided_inertia(whole, fwd - aft, starboard - port, divisions)


def _density_doubts(hold: Space, density: float) -> Iterator[str]:
    least, most = _DENSITIES
    if not least <= round(density, 3) <= most:
        yield (
            f"the loose fish in {hold} has a density of {digits(density, 3)} t/m³, "
            f"but fish has {least:g} to {most:g}"
        )


def solid_doubts(line: Line, file: ShipFile) -> Iterator[str]:
    """Of what is called loose fish only in words, and so has been given no free surface."""
    item, hold = line.item, line.space
    said_solid = item.loose is False or item.free_surface == "none"
    if item.kind not in ("hold", "weight") or line.loose or said_solid:
        return
    data = hold and hold_data(file, hold)
    words = item.id, item.name, data and data.contents, data and data.name
    called_loose = any(_SAID_LOOSE.search(each) for each in words if each)
    if called_loose and line.weight.mass_t > 0 and not line.weight.free_surface_tm:
        remedy = "mark it as loose" if hold else "enter it in a hold or a pound"
        yield f"{hold or item.key} is called loose fish, but is taken as solid; {remedy}"
