"""The weight that would have to be aboard for her to float as she is measured to."""

from dataclasses import dataclass

from ..tables import Afloat, Tables
from .floating import buoyancy_x, height_of_buoyancy
from .weights import Weight


@dataclass(frozen=True)
class Unexplained:
    """Tonnes, their moment about the aft perpendicular, and the trim that she has besides."""

    mass_t: float
    moment_tm: float
    trim: float


def unexplained(
    tables: Tables, breadth: float, known: Weight, expected: Afloat, measured: Afloat
) -> Unexplained:
    """Drafts say nothing of its height. Raises OutsideTable if her tables lack LCB."""
    lcb, _ = buoyancy_x(tables, measured, breadth)
    lcg = lcb + (known.z - height_of_buoyancy(measured)) * measured.trim / tables.length
    moment = measured.displacement_t * lcg - known.mass_t * known.x
    return Unexplained(
        measured.displacement_t - known.mass_t, moment, measured.trim - expected.trim
    )
