"""The weight that would have to be aboard for her to float as she is measured to."""

from dataclasses import dataclass

from ..tables import Afloat, OutsideTable, Tables
from .floating import buoyancy_x, float_weight, height_of_buoyancy
from .weights import Weight


@dataclass(frozen=True)
class Unexplained:
    """Tonnes; their moment about the aft perpendicular; and her extra trim by the stern."""

    mass_t: float
    moment_tm: float | None = None
    trim: float = 0.0


def unexplained(tables: Tables, breadth: float, known: Weight, measured: Afloat) -> Unexplained:
    """Drafts say nothing of its height, nor of its place unless her tables have LCB."""
    mass = measured.displacement_t - known.mass_t
    try:
        lcb, _ = buoyancy_x(tables, measured, breadth)
        expected = float_weight(tables, known, breadth, measured.displacement_t / measured.volume)
    except OutsideTable:
        return Unexplained(mass)
    lcg = lcb + (known.z - height_of_buoyancy(measured)) * measured.trim / tables.length
    moment = measured.displacement_t * lcg - known.mass_t * known.x
    return Unexplained(mass, moment, measured.trim - expected.trim)
