"""A ship as a frozen value: what its files gave, and the models that follow from that."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import isnan
from pathlib import Path
from typing import Any, get_args

import numpy as np

from ..config.breadth_only import NO_LENGTH
from ..config.errors import InputError
from ..config.links import Input, SimulatorInput
from ..config.schema import DockedShipData, Exemption, Loading, ShipFile, Waterway
from ..physics import form as forms
from ..physics.constants import DEGREE, FOOT, SEA_WATER_T
from ..physics.criteria import Beamy
from ..physics.dock import Dock
from ..physics.form import Form
from ..physics.holtrop import Details
from ..physics.loading.weights import Weight
from ..physics.motions.table import MotionTable
from ..physics.resistance import CalmWater, Topsides
from ..physics.resistance_law import Law, bulk_carrier_law, trial_law
from ..physics.roll_tank import RollingShip, Tank, natural_period
from ..physics.stability import Rules
from ..physics.tables import Afloat, OutsideTable, Tables
from ..physics.waterline import Waterline, greatest_draft
from ..physics.weather import code_period_coefficient
from ..readers.hulls.hull import dock_of
from .loading.arrangement import Arrangement
from .marks import waterline_of
from .ship_types import DOCK, ShipType, least_gm_of, types_in


@dataclass(frozen=True, eq=False)
class Ship:
    """`tables` is None if too little is given even for an estimate.

    `arrangement` is None with neither a lightship nor any tank or hold, and `motions`
    unless the ship file asks for them.
    """

    file: ShipFile
    origin: Path
    tables: Tables | None = None
    arrangement: Arrangement | None = None
    motions: MotionTable | None = None

    @cached_property
    def length(self) -> float:
        if self.file.ship.lpp_m is None:
            raise InputError(f"{self.origin}, ship.lpp_m", "this needs the length", NO_LENGTH)
        return self.file.ship.lpp_m

    @cached_property
    def breadth(self) -> float:
        return self.file.ship.breadth_m

    def with_inputs(self, inputs: Sequence[Input]) -> "Ship":
        return replace(self, file=self.file.model_copy(update={"input": list(inputs)}))

    def with_docked(self, docked: DockedShipData | None) -> "Ship":
        """With another ship on the blocks, or none."""
        if docked == self.file.dock.ship:
            return self
        dock = self.file.dock.model_copy(update={"ship": docked})
        return replace(self, file=self.file.model_copy(update={"dock": dock}))

    def path(self, name: str) -> Path:
        return self.origin.parent / name

    def need(self, key: str, purpose: str) -> Any:
        """A setting such as `ship.depth_m` that is optional in the file, but not for this."""
        value = self.file
        for part in key.split("."):
            value = getattr(value, part)
        if value is None:
            too = ", and ship.lpp_m too" * (self.file.ship.lpp_m is None and key != "ship.lpp_m")
            raise InputError(f"{self.origin}, {key}", f"{purpose} needs this key", f"Add it{too}.")
        return value

    @cached_property
    def dock(self) -> Dock | None:
        shape = self.file.hull and self.file.hull.dock
        return dock_of(shape) if shape else None

    @property
    def simulated(self) -> bool:
        return any(isinstance(source, SimulatorInput) for source in self.file.input)

    @property
    def has_own_tables(self) -> bool:
        return bool(self.file.hull or self.file.booklet.hydrostatics)

    def need_tables(self) -> Tables:
        if self.tables is None:
            self.need_particulars()
        assert self.tables
        return self.tables

    def need_particulars(self) -> None:
        """All that an estimate of the tables takes."""
        for key in ("design_draft_m", "depth_m", "block_coefficient"):
            self.need(f"ship.{key}", "without a [hull] or hydrostatics, stability")

    def need_arrangement(self) -> Arrangement:
        if self.arrangement is None:
            remedy = "Add [lightship], and the tanks and holds, to the ship file."
            raise InputError(self.origin, "it is not known what the ship carries", remedy)
        return self.arrangement

    def need_lightship(self) -> Weight:
        self.need("lightship", "working a condition out")
        lightship = self.need_arrangement().lightship
        assert lightship
        return lightship

    def waterline(self, loading: Loading) -> Waterline | None:
        """From a condition's drafts, if it has any."""
        return waterline_of(loading, self.file)

    @cached_property
    def lowest_points(self) -> list[Sequence[float]]:
        """(x, z) of all that may touch first. A hull's file often lacks her rudder, so the whole
        baseline counts too."""
        ship, drawn = self.file.ship, self.tables.keel if self.tables else ()
        keel = [(self.length * i / 10, 0.0) for i in range(11)] + [(x, z) for x, z in drawn]
        plated = [(x, z - ship.keel_thickness_m) for x, z in keel]
        return [*plated, *((each.x_m, -each.below_baseline_m) for each in ship.appendages)]

    def keel_height(self, x: float) -> float:
        """Of her keel's underside above the baseline. Only a raked keel's is positive."""
        drawn = np.array(self.tables.keel if self.tables and self.tables.keel else [(0.0, 0.0)])
        rise = float(np.interp(x, drawn[:, 0], drawn[:, 1]))
        return max(rise, 0.0) - self.file.ship.keel_thickness_m

    def greatest_draft(self, water: Waterline) -> float:
        return greatest_draft(water, self.lowest_points, self.length)

    @cached_property
    def types(self) -> list[ShipType]:
        return [DOCK] if self.dock else types_in(self.file.ship.type)

    @cached_property
    def rules(self) -> Rules:
        least, data = self.file.limits.gm_m, self.file.stability
        if least is None:
            least = least_gm_of(self.types)
        exempt = frozenset(get_args(Exemption) if self.dock else data.exempt)
        keels, depth = data.bilge_keel_area_m2, self.file.ship.depth_m
        beamy = Beamy(data.beamy_angle_deg * DEGREE, data.beamy_area) if data.beamy_hull else None
        return Rules(self.breadth, least, keels, data.sharp_bilge, exempt, depth, beamy)

    @cached_property
    def list_limit(self) -> float:
        return (self.file.limits.list_deg or (1.0 if self.dock else 5.0)) * DEGREE

    def kg_doubts(self, kg: float, km: float | None = None) -> list[str]:
        """A slipped decimal point errs on the unsafe side. A KG in feet only looks hopeless."""
        depth = self.file.ship.depth_m
        if kg < 0.2 * (depth or 0) and not self.dock:
            return [f"a KG of {kg:g} m is unusually low"]
        usual = km or depth or 0.6 * self.breadth
        if kg > 1.4 * usual and 0.25 * min(usual, depth or usual) < kg * FOOT < 1.2 * usual:
            return [f"a KG of {kg:g} m looks like feet; {kg:g} ft is {kg * FOOT:.2f} m"]
        return []

    @property
    def load_line(self) -> float | None:
        return self.file.ship.load_line_draft_m or self.file.ship.design_draft_m

    def over_load_line(self, afloat: Afloat) -> float | None:
        """Metres that she would float deeper than her load line in sea water."""
        if self.load_line is None:
            return None
        try:
            in_sea = self.need_tables().at_displacement(afloat.displacement_t, afloat.trim)
        except OutsideTable:
            in_sea = afloat
        return in_sea.draft - self.load_line

    @property
    def has_form(self) -> bool:
        return self.has_own_tables or self.file.ship.block_coefficient is not None

    def form(self, draft: float) -> Form:
        """Her form on an even keel. Beyond the tables she keeps their last coefficients."""
        if not self.has_own_tables:
            self.need("ship.block_coefficient", "without a [hull] or [booklet], the ship's form")
            return self._stated_form(draft)
        table = self.need_tables().hydrostatics
        low, high = table.span(0.0)
        tabled = min(max(draft, low, 0.05 * high), high)
        weight, *_, area = table.at(tabled, 0.0).tolist()
        block = min(max(weight / SEA_WATER_T / (self.length * self.breadth * tabled), 0.1), 1.0)
        waterplane = None if isnan(area) else min(area / (self.length * self.breadth), 1.0)
        return self._completed_form(draft, block, waterplane)

    def _stated_form(self, draft: float) -> Form:
        ship = self.file.ship
        return self._completed_form(draft, ship.block_coefficient or 1, ship.waterplane_coefficient)

    def _completed_form(self, draft: float, block: float, waterplane: float | None) -> Form:
        midship = self.file.ship.midship_coefficient or forms.usual_midship_coefficient(block)
        waterplane = waterplane or forms.usual_waterplane_coefficient(block)
        return Form(self.length, self.breadth, draft, block, midship, waterplane)

    def clearance_limit(self, draft: float, waterway: Waterway | None = None) -> float:
        if waterway and waterway.clearance_m is not None:
            return waterway.clearance_m
        limits = self.file.limits
        return max(limits.clearance_m, limits.clearance_share_of_draft * draft)

    def calm_water(self, draft: float) -> CalmWater:
        data, form = self.file.resistance, self.form(draft)
        length = data.waterline_length_m or self.length
        lcb = data.lcb_percent
        if lcb is None and self.has_own_tables:
            with suppress(OutsideTable):
                lcb = 100 * (self.need_tables().at_draft(draft, 0.0).lcb / self.length - 0.5)
        details = Details(
            0.0 if lcb is None or isnan(lcb) else lcb,
            data.bulb_area_m2,
            data.bulb_height_m,
            data.transom_area_m2,
            data.appendage_area_m2,
            data.appendage_factor,
            data.stern_shape,
            data.wetted_surface_m2,
        )
        shorter = self.length / length
        on_waterline = Form(
            length,
            form.breadth,
            draft,
            form.block * shorter,
            form.midship,
            form.waterplane * shorter,
        )
        return CalmWater(on_waterline, details, self._law)

    @cached_property
    def _law(self) -> Law | None:
        data, ship = self.file.resistance, self.file.ship
        if data.trials:
            draft = data.trial_draft_m or self.need("ship.design_draft_m", "a fit to trials")
            return trial_law([(speed, force) for speed, force in data.trials], draft)
        if "bulk" in (ship.type or "").lower() and ship.deadweight_t and ship.design_draft_m:
            return bulk_carrier_law(ship.deadweight_t, ship.design_draft_m)
        return None

    @cached_property
    def topsides(self) -> Topsides:
        data = self.file.resistance
        return Topsides(data.frontal_area_m2, data.wind_drag_coefficient, data.bow_length_m)

    def tank(self, level: float | None = None) -> Tank | None:
        """Her tank at a level, or at the one it was designed for."""
        tank = self.file.roll_tank
        return tank and Tank(
            tank.spacing_m,
            tank.reservoir_width_m,
            tank.duct_height_m,
            level or tank.level_m,
            tank.length_m,
            tank.duct_below_roll_axis_m,
            tank.damping_ratio,
            tank.top_m or 2 * tank.level_m - tank.duct_height_m / 2,
            tank.fluid_density_t_m3 * 1000,
        )

    @property
    def roll_tank_id(self) -> str | None:
        """Which of her tanks it is."""
        return self.file.roll_tank and self.file.roll_tank.tank

    def tank_holding(self, volume: float) -> Tank | None:
        """Her tank with so many m³ in it; None unless its level is within the reservoirs."""
        tank = self.tank()
        tank = tank and replace(tank, level=round(tank.level_for(volume), 3))
        return tank if tank and tank.greatest_angle else None

    def tank_in_use(self) -> Tank | None:
        """Her tank, unless the ship file has it drained."""
        return self.tank() if self.file.roll_tank and self.file.roll_tank.in_use else None

    def period_coefficient(self, draft: float) -> float:
        """C in T = 2 C B/√GM: her own, or the IS Code's estimate."""
        estimate = max(code_period_coefficient(self.length, self.breadth, draft), 0.2)
        return self.file.ship.roll_period_coefficient or estimate

    def rolling(self, displacement_t: float, gm: float, coefficient: float) -> RollingShip:
        ship, period = self.file.ship, natural_period(coefficient, self.breadth, gm)
        mass = displacement_t * 1000
        return RollingShip(mass, gm, period, ship.roll_damping_ratio, ship.roll_quadratic_damping)
