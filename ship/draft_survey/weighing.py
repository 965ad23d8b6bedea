"""One survey, from the marks to the net displacement."""

from dataclasses import dataclass
from math import atan

from ...config.draft_survey import SIDES, STATIONS, Survey
from ...config.errors import InputError
from ...physics.constants import FOOT, SEA_WATER_T
from ...physics.draft_survey import Displaced, Stations, displaced, to_perpendiculars
from ...physics.tables import OutsideTable
from ..ship import Ship

_OTHER_UNITS = {"feet": FOOT, "decimetres": 0.1, "centimetres": 0.01}


@dataclass(frozen=True)
class Marked:
    """A survey's drafts, as far as they go without the tables."""

    means: Stations
    corrections: Stations  # to the perpendiculars
    keel: float  # how far below the baseline the marks start
    across: float  # starboard less port, amidships
    heel: float

    @property
    def at_perpendiculars(self) -> Stations:
        return Stations(*(a + b for a, b in zip(self.means, self.corrections, strict=True)))

    @property
    def moulded(self) -> Stations:
        return Stations(*(draft - self.keel for draft in self.at_perpendiculars))


@dataclass(frozen=True)
class Weighing:
    survey: Survey
    marked: Marked
    table: Displaced
    table_density: float

    @property
    def displacement_t(self) -> float:
        return self.table.total_t * self.survey.density_t_m3 / self.table_density

    @property
    def deducted_t(self) -> float:
        return sum(each.mass_t for each in self.survey.deducted)

    @property
    def net_t(self) -> float:
        return self.displacement_t - self.deducted_t

    @property
    def midships_at_sea(self) -> float:
        """The draft at the load line mark, if the ship were in sea water."""
        lighter = 1 - self.survey.density_t_m3 / SEA_WATER_T
        rise = lighter * self.table.total_t / (100 * self.table.tpc) if self.table.tpc else 0.0
        return self.marked.moulded.mid - rise


def marked(ship: Ship, survey: Survey) -> Marked:
    _refuse_other_units(ship, survey)
    length, marks, keel = ship.length, ship.file.marks, ship.file.ship.keel_thickness_m
    x = Stations(length, length / 2, 0.0)
    if marks:
        x = Stations(
            marks.fwd_x_m, x.mid if marks.mid_x_m is None else marks.mid_x_m, marks.aft_x_m
        )
        keel = keel if marks.below_baseline_m is None else marks.below_baseline_m
    means = Stations(*(sum(sides) / 2 for sides in survey.readings.values()))
    across = survey.mid_m[1] - survey.mid_m[0]
    corrections = to_perpendiculars(means, x, length)
    return Marked(means, corrections, keel, across, atan(across / ship.breadth))


def weighed(ship: Ship, survey: Survey) -> Weighing:
    """Raises InputError for what cannot be."""
    booklet, drafts = ship.file.booklet, marked(ship, survey)
    # The tables are held for sea water, but the form must show what the booklet prints.
    density = booklet.water_density_t_m3 if booklet.hydrostatics else SEA_WATER_T
    try:
        table = displaced(ship.need_tables(), drafts.moulded, drafts.across, density)
    except OutsideTable as reason:
        hint = _unit_hint(ship, drafts.means.mean_of_means)
        remedy = hint or "Check the readings. Tables are never extrapolated."
        raise InputError("the drafts", f"the mean {reason}", remedy) from None
    found = Weighing(survey, drafts, table, density)
    if found.net_t <= 0:
        problem = f"{found.deducted_t:,.1f} t is more than the ship's {found.displacement_t:,.1f} t"
        raise InputError("the deductions", problem, "Give them in tonnes, and check the drafts.")
    return found


def _refuse_other_units(ship: Ship, survey: Survey) -> None:
    """One wild reading among six may still leave their mean within the tables."""
    deepest = max(ship.need_tables().hydrostatics.span(0.0)[1], ship.file.ship.depth_m or 0.0)
    for station, sides in survey.readings.items():
        for side, draft in zip(SIDES, sides, strict=True):
            if draft > 1.5 * deepest:
                place = f"the {STATIONS[station]} {side} draft"
                remedy = _unit_hint(ship, draft) or "Give it in metres."
                raise InputError(place, f"{draft:g} m is far deeper than the ship", remedy)


def _unit_hint(ship: Ship, draft: float) -> str:
    low, high = ship.need_tables().hydrostatics.span(0.0)
    fitting = [unit for unit, metres in _OTHER_UNITS.items() if low <= draft * metres <= high]
    if draft < 1.1 * high or not fitting:
        return ""
    return f"Is it in {' or '.join(fitting)}? Give metres."
