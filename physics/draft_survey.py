"""A draft survey's sums, as surveyors' guides give the UN ECE code. Lengths are in metres."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isnan
from typing import NamedTuple

from .constants import SEA_WATER_T
from .tables import Tables

_WEIGHT, _LCB, _LCF, _AREA = 0, 3, 4, 5  # columns of the hydrostatics


class Stations(NamedTuple):
    """A figure for each pair of marks."""

    fwd: float
    mid: float
    aft: float

    @property
    def trim(self) -> float:
        return self.aft - self.fwd

    @property
    def sag(self) -> float:
        return self.mid - (self.fwd + self.aft) / 2

    @property
    def mean_of_means(self) -> float:
        return (self.fwd + 6 * self.mid + self.aft) / 8


def to_perpendiculars(drafts: Stations, x: Stations, length: float) -> Stations:
    """What to add to drafts that were read at each x forward of the aft perpendicular.

    It follows the straight line through the end marks, so that a surveyor gets the same figures.
    """
    slope = drafts.trim / (x.fwd - x.aft)
    return Stations(slope * (x.fwd - length), slope * (x.mid - length / 2), slope * x.aft)


@dataclass(frozen=True)
class Displaced:
    """Tonnes in the table's own water. None is what the tables cannot give."""

    table_trim: float
    table_t: float
    tpc: float
    lcf: float | None
    mct_change: float | None  # t·m/cm, for each metre of draft
    first_trim_t: float | None
    second_trim_t: float | None
    list_t: float
    tpc_is_tabled: bool
    lcf_is_tabled: bool

    @property
    def total_t(self) -> float:
        return self.table_t + (self.first_trim_t or 0) + (self.second_trim_t or 0) + self.list_t


def displaced(tables: Tables, drafts: Stations, across: float, table_density: float) -> Displaced:
    """From moulded drafts at the perpendiculars, and the difference between the midship marks.

    Only the trim that is beyond the hydrostatics is corrected for. Raises OutsideTable.
    """
    table, length, draft = tables.hydrostatics, tables.length, drafts.mean_of_means
    tabled, scale = table.nearest_trim(drafts.trim), table_density / SEA_WATER_T
    beyond, row, span = drafts.trim - tabled, table.at(draft, tabled), table.span(tabled)

    def column(index: int) -> Callable[[float], float]:
        return lambda at: table.at(at, tabled).item(index)

    weight, lcb = column(_WEIGHT), column(_LCB)

    def tpc(at: float) -> float:
        area = column(_AREA)(at)
        return scale * (_slope(weight, at, 1, span) if isnan(area) else area * SEA_WATER_T) / 100

    lcf = row.item(_LCF)
    if isnan(lcf):  # the centre of the layer that the last metre adds
        moment = _slope(lambda at: weight(at) * lcb(at), draft, 1, span)
        lcf = moment / (_slope(weight, draft, 1, span) or float("nan"))
    first = 100 * tpc(draft) * beyond * (0.5 - lcf / length) if beyond else 0.0
    mct_change = tables.mct_slope(draft, tabled)
    second = None if mct_change is None else 50 * beyond**2 * mct_change / length
    return Displaced(
        table_trim=tabled,
        table_t=scale * row.item(_WEIGHT),
        tpc=tpc(draft),
        lcf=None if isnan(lcf) else lcf,
        mct_change=mct_change,
        first_trim_t=None if isnan(first) else first,
        second_trim_t=second if beyond else 0.0,
        list_t=6 * across**2 * _slope(tpc, drafts.mid, abs(across), span),
        tpc_is_tabled=not isnan(row.item(_AREA)),
        lcf_is_tabled=not isnan(row.item(_LCF)),
    )


def _slope(
    value: Callable[[float], float], draft: float, over: float, span: tuple[float, float]
) -> float:
    """For each metre, over so many metres round a draft, or as much of them as is tabled."""
    lower, upper = max(draft - over / 2, span[0]), min(draft + over / 2, span[1])
    return (value(upper) - value(lower)) / (upper - lower) if upper - lower > 1e-6 else 0.0
