"""Read and compute a ship's arrangement, and try every file before refusing any."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...config.errors import InputError, noting, refuse_all
from ...config.loading.settings import Lightship, SpaceData
from ...physics.hull import Hull
from ...physics.loading.bonjean import bonjean_of
from ...physics.loading.icing import Surface
from ...physics.loading.spaces import Space
from ...physics.loading.strength import spread
from ...physics.loading.weights import Weight
from ...physics.tables import OutsideTable
from ...readers.findings import Remarks
from ...readers.loading import holds
from ...readers.loading import strength_tables as strength
from ...readers.loading.condition_file import read_condition
from ...readers.loading.reader import Reader
from ...readers.loading.spaces import SpaceBuilder, listed_tanks, merged
from ..ship import Ship
from .arrangement import Arrangement
from .units import refuse_misplaced


def assemble(
    ship: Ship,
    hull: Callable[[], Hull | None],
    shape_of: Callable[[SpaceData, str], Hull | None],
    remarks: Remarks,
) -> Arrangement:
    """The hull is read only if something is worked out from it."""
    file, folder = ship.file, ship.origin.parent
    reader, parts, errors = Reader(folder, file.spaces, file.ship, remarks), {}, []
    builder = SpaceBuilder(reader, ship.origin, shape_of)
    spaces: list[Space] = []
    with noting(errors):
        found, parts["parts"] = _holds(ship, reader, builder)
        spaces += found
    with noting(errors):
        spaces[:0] = _tanks(ship, reader, builder)
    builder.note_unread_sheets()
    has_found = reader.watch()
    with noting(errors):
        parts |= _weight_and_strength(ship, hull, reader, file.lightship) if file.lightship else {}
    doubted, has_found = has_found(), reader.watch()
    with noting(errors):
        if file.strength.limits:
            parts["limits"] = strength.read_limits(reader, file.strength.limits)
    limits_doubted, has_found = has_found(), reader.watch()
    with noting(errors):
        if file.icing.decks:
            parts["iced_decks"] = strength.read_decks(reader, file.icing.decks)
    parts["ice_doubted"] = has_found() and not file.spaces.accept_findings
    with noting(errors):
        if file.spaces.condition:
            parts["start"] = read_condition(folder, file.spaces.condition, file.spaces, file.ship)
    refuse_all(errors)
    if file.spaces.accept_findings:
        spaces = [replace(space, doubted=False, doubted_volumes=()) for space in spaces]
        doubted = limits_doubted = False
    doubts = {
        "keelwatch check doubts the Bonjean curves or the lightship's distribution": doubted,
        "keelwatch check doubts the limits of strength": limits_doubted,
        "the lightship has no distribution": file.lightship and not file.lightship.distribution,
    }
    doubts = [text for text, holds in doubts.items() if holds]
    whole = Arrangement(spaces, iced_side=_iced_side(ship), strength_doubts=doubts, **parts)
    refuse_misplaced(file, ship.origin, whole)
    _refuse_fish_in_parts(ship, whole)
    for id in file.pumps.locked:
        whole.find("tank", id, f"{ship.origin}, pumps.locked")
    return whole


def _refuse_fish_in_parts(ship: Ship, arrangement: Arrangement) -> None:
    """Fish that was entered by a part's name would be taken as solid."""
    parted = {part.hold.casefold() for part in arrangement.parts}
    for number, hold in enumerate(ship.file.hold, 1):
        if hold.loose_fish and hold.id.casefold() in parted:
            remedy = "Give each part that takes loose fish as a [[hold]] of its own."
            place = f"{ship.origin}, hold[{number}].loose_fish"
            raise InputError(place, f"hold {hold.id} is also listed in hold_parts", remedy)


def _tanks(ship: Ship, reader: Reader, builder: SpaceBuilder) -> list[Space]:
    spaces, has_found = ship.file.spaces, reader.watch()
    listed = listed_tanks(reader, spaces.tanks) if spaces.tanks else []
    doubted = {each.id for each in listed if has_found()}
    tables = builder.tables("tank_tables", spaces.tank_tables, listed)
    found = builder.build(merged(listed, ship.file.tank, ship.origin), tables, is_hold=False)
    return [_doubted(tank) if tank.id in doubted else tank for tank in found]


def _doubted(space: Space) -> Space:
    return replace(space, doubted=True, doubted_volumes=())


def _holds(
    ship: Ship, reader: Reader, builder: SpaceBuilder
) -> tuple[list[Space], list[holds.HoldPart]]:
    spaces, has_found = ship.file.spaces, reader.watch()
    grain = holds.read_grain_tables(reader, spaces.grain_tables) if spaces.grain_tables else {}
    parts = holds.read_hold_parts(reader, spaces.hold_parts, grain) if spaces.hold_parts else []
    doubted = has_found()
    described = merged(holds.holds_of(parts), ship.file.hold, ship.origin)
    shared = spaces.hold_tables and spaces.tank_tables
    if shared and spaces.hold_tables == spaces.tank_tables and not described:
        problem = "holds cannot be told from tanks in one file"
        raise InputError(
            f"{ship.origin}, spaces", problem, "Add hold_parts, or a [[hold]] for each."
        )
    listed = described if parts or spaces.hold_tables == spaces.tank_tables else []
    tables = builder.tables("hold_tables", spaces.hold_tables, listed)
    found = builder.build(described, tables, is_hold=True)
    if spare := ", ".join(sorted(grain.keys() - {each.id.casefold() for each in [*found, *parts]})):
        reader.remarks.note(f"{ship.origin}: the grain tables of {spare} are for no hold or part.")
    found = [holds.with_grain(hold, parts, grain) for hold in found]
    return [_doubted(hold) if doubted else hold for hold in found], parts


def _weight_and_strength(
    ship: Ship, read_hull: Callable[[], Hull | None], reader: Reader, light: Lightship
) -> dict[str, Any]:
    depth, source = ship.file.ship.depth_m or ship.breadth, ship.file.strength.bonjean
    along, up = light.lcg_m / ship.length, light.vcg_m / depth
    if not (0.25 < along < 0.75 and 0.1 < up < 2.5 and abs(light.tcg_m) < ship.breadth / 4):
        problem = (
            f"a centre at ({light.lcg_m:g}, {light.tcg_m:g}, {light.vcg_m:g}) m is not possible"
        )
        remedy = "Give metres from the aft perpendicular, the centreline and the baseline."
        raise InputError(f"{ship.origin}, lightship", problem, remedy)
    hull = None if source else read_hull()
    bonjean = strength.read_bonjean(reader, source, ship.tables) if source else None
    bonjean = bonjean or (hull and bonjean_of(hull))
    aft, fwd = (bonjean.x.item(0), bonjean.x.item(-1)) if bonjean else (0.0, ship.length)
    weight = Weight(light.mass_t, light.lcg_m, light.tcg_m, light.vcg_m, aft, fwd)
    loads = np.array([spread(weight)])
    if light.distribution:
        loads = strength.read_distribution(reader, light.distribution, light)
    return {"lightship": weight, "light_loads": loads, "bonjean": bonjean}


def _iced_side(ship: Ship) -> Surface | None:
    """As given, or else her windage at her lightest draft."""
    icing, light, tables = ship.file.icing, ship.file.lightship, ship.tables
    area, centre = icing.lateral_area_m2, icing.lateral_centre_m
    if area is None and light and tables and tables.windage:
        with suppress(OutsideTable):
            lightest = tables.hydrostatics.at(tables.hydrostatics.span(0.0)[0], 0.0).item(0)
            afloat = tables.at_displacement(max(light.mass_t, lightest))
            area, centre, _ = tables.look_up(tables.windage, afloat).tolist()
    return Surface(area, ship.length / 2, 0, centre, 0, ship.length) if area and centre else None
