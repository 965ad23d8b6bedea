"""Assemble a ship's tables: the booklet wins over the hull, and the hull over the particulars."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..physics.constants import DEGREE, SEA_WATER_T
from ..physics.tables import Sheet, Table, Tables
from . import booklet_checks as checks
from .booklet import BookletReader
from .errors import InputError
from .schema import ShipFile


def assemble(
    file: ShipFile, folder: Path, computed: Callable[[], Tables], findings: list[str]
) -> Tables:
    """`computed` gives the tables of the hull or particulars, and is called only if needed."""
    booklet, parts = file.booklet, dict[str, Any]()
    reader = BookletReader(booklet, folder, file.ship.lpp_m)
    cross_curves = None
    if booklet.hydrostatics:
        read = reader.hydrostatics(booklet.hydrostatics)
        checks.refuse_impossible_hydrostatics(read, file.ship)
        findings += checks.hydrostatic_findings(read)
        parts["hydrostatics"] = _in_sea_water(read.table, booklet.water_density_t_m3, column=0)
    if booklet.cross_curves:
        cross_curves, parts["heels"] = reader.cross_curves(booklet.cross_curves)
        checks.refuse_impossible_kn(cross_curves, file.ship)
        cross_curves = replace(
            cross_curves, table=_in_sea_water(cross_curves.table, booklet.water_density_t_m3)
        )
        parts["cross_curves"] = cross_curves.table
    others = {"windage": booklet.windage and reader.windage(booklet.windage)}
    for key in ("flooding_angles", "deck_edge_angles"):
        source = getattr(booklet, key)
        others[key] = source and reader.angles(source, key.replace("_", " "))
    for key, read in others.items():
        if read:
            parts[key] = _in_sea_water(read.table, booklet.water_density_t_m3)

    if booklet.hydrostatics and booklet.cross_curves and not file.hull:
        tables = Tables(length=file.ship.lpp_m, **parts)
    else:
        tables = replace(computed(), **parts)
    if cross_curves and not tables.doubts:
        findings += checks.kn_findings(cross_curves, tables)
    if booklet.accept_findings:
        findings.clear()
    if findings:
        tables = replace(tables, doubts=(*tables.doubts, "keelwatch check doubts the booklet"))
    return _with_single_figures(tables, file)


def _in_sea_water(table: Table, density_t: float, column: int | None = None) -> Table:
    """The table with its displacements as they would be in sea water."""
    factor, sheets = SEA_WATER_T / density_t, []
    for sheet in table.sheets:
        values = sheet.values.copy()
        if column is not None:
            values[:, column] *= factor
        keys = sheet.keys * factor if table.by_displacement else sheet.keys
        sheets.append(Sheet(sheet.trim, keys, values))
    return replace(table, sheets=tuple(sheets))


def _with_single_figures(tables: Tables, file: ShipFile) -> Tables:
    """Fill in from [stability] the tables that are still lacking."""
    given, length = file.stability, file.ship.lpp_m
    drafts = np.linspace(0, 2 * tables.hydrostatics.sheets[0].keys[-1], 81)
    if given.flooding_angle_deg and not tables.flooding_angles:
        angles = np.full((len(drafts), 1), given.flooding_angle_deg * DEGREE)
        tables = replace(tables, flooding_angles=Table("flooding", (Sheet(0.0, drafts, angles),)))
    if given.windage_area_m2 and given.windage_centre_m and not tables.windage:
        design = file.ship.design_draft_m
        if design is None or given.windage_centre_m <= design:
            raise InputError(
                "stability.windage_centre_m",
                "the centre of windage must be above ship.design_draft_m",
                "Give both as heights above the keel.",
            )
        # Lighter than designed she bares a strip of her side; deeper, nothing is taken off.
        strip = length * np.maximum(design - drafts, 0)
        area = given.windage_area_m2 + strip
        moment = given.windage_area_m2 * given.windage_centre_m + strip * (design + drafts) / 2
        rows = np.column_stack([area, moment / area, np.full(len(drafts), length)])
        tables = replace(tables, windage=Table("windage", (Sheet(0.0, drafts, rows),)))
    return tables
