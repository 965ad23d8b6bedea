"""The power and fuel that drive the ship, from among a table's columns of them."""

import re
from dataclasses import dataclass, field

import numpy as np

from ...config.errors import InputError
from ...physics.constants import Floats
from . import headings as known
from .headings import engine_named, grade_named, says, unit_in
from .records import DAY, HOUR
from .sheet import Sheet

_ALIKE = 0.05  # two columns that agree within this give the same thing
_MOST_FOR_SERVICES = 0.5  # of a total; with more, the generators may be what drives the ship
_MAIN = "me|main|propulsion"


@dataclass
class Output:
    """`run` is each record's seconds under way, and `step` the usual time between records."""

    sheet: Sheet
    run: Floats
    step: float
    density: float | None
    doubts: list[str]
    _repeats: set[int] = field(default_factory=set)

    def read(self) -> dict[str, Floats]:
        """As the fields of `Records`."""
        found = {name: self._of(name) for name in ("power", "fuel") if self.sheet.find(name)}
        if unknown := [c for c in self.sheet.unused_figures() if not self._is_harmless(c)]:
            self.doubts.append(
                f"not used, but may be fuel or power for propulsion: {self._names(unknown)}; "
                "head each with its engine and fuel, as in 'ME MGO (t)', or take it out"
            )
        return found

    def _of(self, name: str) -> Floats:
        sheet, columns = self.sheet, self.sheet.find(name)
        shafts = self._saying(columns, "shaft|shp") if name == "power" else []
        main = shafts or self._saying(columns, _MAIN)
        others = [c for c in columns if main and c not in main]
        self._repeats.update(self._saying(others, f"total|{_MAIN}"))
        taken = sheet.parts(main or columns)
        values = self._sum(name, taken)
        self._find_repeats(name, taken, values, [c for c in main or columns if c not in taken])
        if not main:
            values = self._less_services(name, taken, values)
        self._doubt_empty_engines(name, taken)
        return values

    def _sum(self, name: str, columns: list[int]) -> Floats:
        """A grade that was not burnt is often left blank. A blank for an engine may be anything."""
        worth = self._as_oil(columns) if name == "fuel" else {}
        engines: dict[frozenset[str], list[Floats]] = {}
        for column in columns:
            values = self._values(name, column) * worth.get(column, 1.0)
            engines.setdefault(engine_named(self.sheet.headings[column]), []).append(values)
        totals = []
        for grades in engines.values():
            given = np.isfinite(grades)
            if (given.any(axis=0) != given.all(axis=0)).any():
                self.sheet.notes.append("a blank for one grade of fuel is taken as none burnt")
            totals.append(np.where(given.any(axis=0), np.nansum(grades, axis=0), np.nan))
        given = np.isfinite(totals)
        if count := int((given.any(axis=0) != given.all(axis=0)).sum()):
            self.sheet.notes.append(
                f"the {name} is not known in {count} rows, which are blank for one engine; "
                "write 0 for an engine that was stopped"
            )
        return np.sum(totals, axis=0)

    def _as_oil(self, columns: list[int]) -> dict[int, float]:
        """Tonnes of oil with the heat of one tonne, for each column that is not oil."""
        heat = {c: unit_in(self.sheet.headings[c], known.HEAT_MJ_KG) for c in columns}
        others = {c: each / known.OIL_MJ_KG for c, each in heat.items() if each}
        if others and len({*heat.values()}) == 1:
            self.sheet.notes.append(f"the fuel is in tonnes of {self._names(columns)}, not of oil")
            return {}
        if len({grade_named(self.sheet.headings[c]) for c in columns if c not in others}) > 1:
            self.sheet.notes.append("grades of oil and biofuel are added tonne for tonne")
        if others:
            rates = (f"1 t of {self.sheet.named(c)} as {each:.2f} t" for c, each in others.items())
            self.doubts.append(
                "the fuel is in tonnes of oil with the same heat, and not in tonnes burnt: "
                f"it counts {' and '.join(rates)}"
            )
        return others

    def _find_repeats(self, name: str, taken: list[int], whole: Floats, rest: list[int]) -> None:
        """The parts of a total, or the same figures again in another unit."""
        if self._saying(taken, "total") == taken:
            self._repeats.update(c for c in rest if known.part_named(self.sheet.headings[c]))
        with self.sheet.looking():
            try:
                values = {c: np.nan_to_num(self._values(name, c)) for c in rest}
            except InputError:
                return  # with no unit they cannot be compared, so they are doubted
        given = whole > 0
        for group in (rest, *([column] for column in rest)):
            if group and given.any():
                share = np.sum([values[c] for c in group], axis=0)[given] / whole[given]
                if np.mean(np.abs(share - 1) < _ALIKE) > 0.9:
                    self._repeats.update(group)

    def _less_services(self, name: str, taken: list[int], whole: Floats) -> Floats:
        """For columns that do not say that they are the main engine's."""
        sheet, is_total = self.sheet, self._saying(taken, "total|all") == taken
        grades = {grade_named(sheet.headings[c]) for c in taken}
        unused = sheet.unused_figures()
        alike = [c for c in unused if known.service_meaning(sheet.headings[c]) == name]
        services = [c for kind in known.SERVICES for c in sheet.parts(self._saying(alike, kind))]
        services = [
            c
            for c in dict.fromkeys(services)
            if not (grade := grade_named(sheet.headings[c])) or grades & {grade, frozenset()}
        ]
        if is_total and not services:
            sheet.notes.append(f"all of {self._names(taken)} is taken to be for propulsion")
        if not services or (name == "power" and not is_total):
            return whole
        if is_total and name == "fuel":
            with sheet.looking():
                rest = whole - np.nansum([self._fuel(column) for column in services], axis=0)
            if 2 * np.sum(rest > (1 - _MOST_FOR_SERVICES) * whole) > np.sum(whole > 0):
                for column in services:
                    self._fuel(column)
                    sheet.taken[column] = "fuel, subtracted"
                sheet.notes.append(
                    f"subtracted from the total, with a blank as none: {self._names(services)}"
                )
                return rest
        self.doubts.append(
            f"{self._names(taken)} may include {self._names(services)}; "
            "give the main engine's alone, with ME in its heading"
        )
        return whole

    def _doubt_empty_engines(self, name: str, taken: list[int]) -> None:
        engines = {engine_named(self.sheet.headings[column]) for column in taken}
        for column, heading in enumerate(self.sheet.headings):
            lacking = all(engines) and engine_named(heading) not in {*engines, frozenset()}
            if lacking and known.meaning_of(heading) == name and self.sheet.is_empty(column):
                self.doubts.append(f"{self.sheet.named(column)} is empty, so an engine is left out")

    def _is_harmless(self, column: int) -> bool:
        return column in self._repeats or known.is_harmless(self.sheet.with_unit(column))

    def _values(self, name: str, column: int) -> Floats:
        return self._power(column) if name == "power" else self._fuel(column)

    def _power(self, column: int) -> Floats:
        sheet, heading = self.sheet, self.sheet.with_unit(column)
        if energy := unit_in(heading, known.ENERGIES):
            return sheet.read(column, "energy used") * energy / self.run
        if not unit_in(heading, known.POWERS):
            sheet.notes.append(f"{sheet.named(column)} is taken to be in kW")
        return sheet.in_units(column, "power", known.POWERS)

    def _fuel(self, column: int) -> Floats:
        """In tonnes a day, from a rate or from what was burnt in the hours run."""
        sheet, heading, step = self.sheet, self.sheet.with_unit(column), self.step
        tonnes, times = unit_in(heading, known.MASSES), unit_in(heading, known.IN_A_DAY)
        if tonnes is None and (volume := unit_in(heading, known.VOLUMES)):
            tonnes = volume * self._density(column)
        if tonnes is None and step > DAY / 2 and times in (None, 1.0):
            sheet.notes.append(f"{sheet.named(column)} is taken to be in tonnes")
            tonnes = 1.0
        if tonnes is None or (times is None and says(heading, "rate|flow")):
            remedy = "Head it fuel_t_day, or add a unit such as (kg/h), (l/h) or (t)."
            problem = f"the unit of {sheet.named(column)} is not known"
            raise InputError(sheet.grid.origin, problem, remedy)
        # "Daily consumption" is what was burnt that day, however few hours the ship ran.
        for_the_day = step > DAY / 2 and re.search(r"(?i)daily|for the day|last 24", heading)
        if times and not for_the_day:
            return sheet.read(column, "fuel rate") * tonnes * times
        if not any("hours run" in use for use in sheet.taken.values()):
            hours = min(step, DAY) / HOUR
            sheet.notes.append(f"with no hours run, the fuel is for {hours:g} h each")
        return sheet.read(column, "fuel burnt") * tonnes * DAY / self.run

    def _density(self, column: int) -> float:
        sheet, heading = self.sheet, self.sheet.headings[column]
        if self.density is None and unit_in(heading, known.HEAT_MJ_KG):
            problem = f"{sheet.named(column)} is a volume, and its density is not known"
            raise InputError(sheet.grid.origin, problem, "Give it in tonnes, or give the density.")
        heavy = says(heading, "hfo|ifo|hsfo|[vu]?lsfo")
        density = self.density or (known.HEAVY_FUEL_T_M3 if heavy else known.FUEL_T_M3)
        sheet.notes.append(f"{sheet.named(column)} {known.BY_VOLUME} {density:g} t/m³")
        return density

    def _saying(self, columns: list[int], pattern: str) -> list[int]:
        return [column for column in columns if says(self.sheet.headings[column], pattern)]

    def _names(self, columns: list[int]) -> str:
        more = f" and {len(columns) - 5} more" * (len(columns) > 5)
        return ", ".join(map(self.sheet.named, columns[:5])) + more
