"""Stability tables, and looking a floating condition up in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

import numpy as np

from .constants import SEA_WATER_T, Floats
from .numerics import last_true

# Tables serve this far, as a share of length, past their last trim before they are doubted.
_TRIM_REACH = 0.01
# An estimate is doubted at every trim, and again only at one that is no ship's ordinary trim.
_ORDINARY_TRIM_SHARE, _ORDINARY_TRIM_M = 0.04, 1.5
_ROUNDING = 1e-6
ESTIMATED = "estimated"  # starts the name of such a table, in stored logs too


class OutsideTable(ValueError):
    """A condition that the tables do not cover."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows for one trim, in metres by the stern, with rising keys."""

    trim: float
    keys: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class Table:
    """Values against draft amidships or displacement, at one trim or several."""

    name: str
    sheets: tuple[Sheet, ...]
    by_displacement: bool = False

    @property
    def is_estimate(self) -> bool:
        return self.name.startswith(ESTIMATED)

    def nearest_trim(self, trim: float) -> float:
        return min(max(trim, self.sheets[0].trim), self.sheets[-1].trim)

    def around(self, trim: float) -> list[tuple[Sheet, float]]:
        """The one or two sheets that give this trim, with their weights."""
        trim = self.nearest_trim(trim)
        above = next(i for i, sheet in enumerate(self.sheets) if sheet.trim >= trim)
        upper = self.sheets[above]
        if upper.trim - trim < _ROUNDING:
            return [(upper, 1.0)]
        lower = self.sheets[above - 1]
        share = (trim - lower.trim) / (upper.trim - lower.trim)
        return [(lower, 1 - share), (upper, share)]

    def span(self, trim: float) -> tuple[float, float]:
        sheets = [sheet for sheet, _ in self.around(trim)]
        return max(s.keys.item(0) for s in sheets), min(s.keys.item(-1) for s in sheets)

    def at(self, key: float, trim: float) -> Floats:
        """The row for a key, linear between rows and trims, and never extrapolated."""
        low, high = self.span(trim)
        if not low * (1 - _ROUNDING) <= key <= high * (1 + _ROUNDING):
            what, unit, places = ("displacement", "t", 0)
            if not self.by_displacement:
                what, unit, places = ("draft", "m", 2)
            raise OutsideTable(
                f"{what} {key:.{places}f} {unit} is outside the {self.name} "
                f"({low:.{places}f} to {high:.{places}f} {unit})"
            )
        row = np.zeros(self.sheets[0].values.shape[1])
        for sheet, weight in self.around(trim):
            upper = min(int(sheet.keys.searchsorted(key)), len(sheet.keys) - 1)
            lower = max(upper - 1, 0)
            gap = sheet.keys[upper] - sheet.keys[lower]
            share = (key - sheet.keys[lower]) / gap if gap else 0.0
            row += weight * ((1 - share) * sheet.values[lower] + share * sheet.values[upper])
        return row


@dataclass(frozen=True)
class Afloat:
    """How she floats upright. Lengths are in metres; NaN is a column that the table lacks."""

    draft: float  # amidships
    trim: float
    displacement_t: float
    volume: float
    km: float
    kb: float
    lcb: float
    lcf: float
    waterplane_area: float
    doubts: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Tables:
    """All that is known of a ship's stability, as a booklet has it, in sea water."""

    length: float
    hydrostatics: Table  # the columns of hydrostatics.COLUMNS
    cross_curves: Table  # a column of KN for each of `heels`
    heels: Floats  # radians, rising; only an asymmetric hull has negative ones
    flooding_angles: Table | None = None
    deck_edge_angles: Table | None = None
    windage: Table | None = None  # area, height of its centre above the keel, waterline length
    minimum_gm: Table | None = None  # her own least GM, or else her greatest KG; the other is NaN
    moment_to_trim: Table | None = None  # t·m for each cm
    doubts: tuple[str, ...] = ()
    outline: Sequence[Sequence[Sequence[float]]] = ()  # loops of (y, z) amidships, for drawing
    keel: Sequence[Sequence[float]] = ()  # (x, z) of each point that is lowest at some trim

    def at_draft(self, draft: float, trim: float, density_t: float = SEA_WATER_T) -> Afloat:
        """The condition at a draft amidships, in water of the given density in t/m³."""
        deeper, heavier = self._trim_corrections(draft, trim)
        weight, km, kb, lcb, lcf, area = self.hydrostatics.at(draft + deeper, trim).tolist()
        volume, doubts = (weight + heavier) / SEA_WATER_T, self.doubts + self._trim_doubts(trim)
        return Afloat(draft, trim, volume * density_t, volume, km, kb, lcb, lcf, area, doubts)

    def at_displacement(
        self, displacement_t: float, trim: float = 0.0, density_t: float = SEA_WATER_T
    ) -> Afloat:
        """The condition that floats a weight in tonnes."""
        table = self.hydrostatics
        wanted = displacement_t * SEA_WATER_T / density_t
        low, high = table.span(trim)
        least, most = table.at(low, trim)[0], table.at(high, trim)[0]
        draft, heavier = self._draft_for(wanted, trim), 0.0
        # The corrections depend a little on the draft that they lead to.
        for _ in range(20 if trim != table.nearest_trim(trim) else 0):
            deeper, heavier = self._trim_corrections(draft, trim)
            before, draft = draft, self._draft_for(wanted - heavier, trim) - deeper
            if abs(draft - before) < 1e-8:
                break
        if not least * (1 - _ROUNDING) <= wanted - heavier <= most * (1 + _ROUNDING):
            raise OutsideTable(
                f"displacement {displacement_t:.0f} t is outside the {table.name} "
                f"({least + heavier:.0f} to {most + heavier:.0f} t)"
            )
        return self.at_draft(draft, trim, density_t)

    def trim_for(self, displacement_t: float, lcg: float, density_t: float = SEA_WATER_T) -> float:
        """The trim that brings the centre of buoyancy to an x in metres."""

        def lcb(trim: float) -> float:
            return self.at_displacement(displacement_t, trim, density_t).lcb

        low, high = self.hydrostatics.sheets[0].trim, self.hydrostatics.sheets[-1].trim
        if not lcb(high) <= lcg <= lcb(low):
            raise OutsideTable(f"no trim in the hydrostatics brings LCB to {lcg:.2f} m")
        return last_true(lambda trim: lcb(trim) >= lcg, low, high, 1e-4)

    def look_up(self, table: Table, afloat: Afloat) -> Floats:
        """The row of any of these tables for a condition."""
        weight = afloat.volume * SEA_WATER_T
        if table.by_displacement:
            return table.at(weight, afloat.trim)
        tabled = table.nearest_trim(afloat.trim)
        if tabled == afloat.trim or isnan(afloat.lcf):
            return table.at(afloat.draft, tabled)
        return table.at(
            afloat.draft + (afloat.trim - tabled) * (0.5 - afloat.lcf / self.length), tabled
        )

    def _trim_doubts(self, trim: float) -> tuple[str, ...]:
        named = {"cross curves": self.cross_curves, "hydrostatics": self.hydrostatics}
        for name, table in named.items():
            beyond = abs(trim - table.nearest_trim(trim))
            if beyond > _TRIM_REACH * self.length and not table.is_estimate:
                return (f"trim {trim:.2f} m is beyond the {name}",)
        ordinary = max(_ORDINARY_TRIM_SHARE * self.length, _ORDINARY_TRIM_M)
        if self.hydrostatics.is_estimate and abs(trim) > ordinary:
            return (f"trim {trim:.2f} m is too large for estimated tables",)
        return ()

    def _trim_corrections(self, draft: float, trim: float) -> tuple[float, float]:
        """A draft survey's two, for the trim t that is beyond the hydrostatics.

        The first, in metres, takes the draft amidships to the centre of flotation. The second,
        in tonnes, is for the shift of that centre with trim: 50 t² (dMCT/dT)/L.
        """
        table = self.hydrostatics
        if not (beyond := trim - table.nearest_trim(trim)):
            return 0.0, 0.0
        low, high = table.span(trim)
        draft = min(max(draft, low), high)
        lcf = table.at(draft, trim).item(4)
        first = 0.0 if isnan(lcf) else beyond * (0.5 - lcf / self.length)
        return first, 50 * beyond**2 * (self.mct_slope(draft, trim) or 0.0) / self.length

    def mct_slope(self, draft: float, trim: float) -> float | None:
        """For each metre of draft, over the metre round this one, or as much of it as is tabled."""
        table, mct = self.hydrostatics, self.moment_to_trim
        if mct is None:
            return None
        drafts = keys = np.clip([draft - 0.5, draft + 0.5], *table.span(trim))
        if mct.by_displacement:
            keys = np.array([table.at(each, trim)[0] for each in drafts])
        lower, upper = keys.clip(*mct.span(trim))
        if upper <= lower:
            return None
        metres = np.ptp(drafts) * (upper - lower) / np.ptp(keys)
        return float((mct.at(upper, trim) - mct.at(lower, trim)).item() / metres)

    def _draft_for(self, weight: float, trim: float) -> float:
        table = self.hydrostatics
        low, high = table.span(trim)
        sheets = table.around(trim)
        drafts = np.unique(np.concatenate([s.keys for s, _ in sheets]).clip(low, high))
        weights = sum(share * np.interp(drafts, s.keys, s.values[:, 0]) for s, share in sheets)
        return float(np.interp(weight, weights, drafts))
