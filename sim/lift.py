"""A dock that is pumped by its own lift plan. How it lies follows from its water and its ship."""

from dataclasses import replace
from math import atan, degrees

import numpy as np

from ..config.commands import Command, SetCondition, SetDock
from ..config.errors import InputError
from ..config.loading.items import Item, Manifest
from ..config.schema import DockedShipData
from ..physics.dock import load_on_blocks
from ..physics.dock_afloat import Columns, Guest, Lie
from ..physics.loading.weights import Weight, total
from ..ship.docking import bearing, block_top, docked_of
from ..ship.lift_points import plan_points
from ..ship.loading.condition import starting_condition, work_out
from ..ship.ship import Ship
from .scenario import Leg, LiftTruth

_USUAL_TIME = 7200.0  # s for a lift, if the dock gives no rates for its pumps
_RESERVE = 1.5  # times a tank's fastest planned rate, with its valve wide open
_RIPPLE = 0.003  # m
_STEPS = 4  # towards rest in each second, so that the dock is a few seconds behind its weights


class PlannedLift:
    """`figures` are those of a scenario's leg. `commands` are what the dock master enters."""

    def __init__(self, dock: Ship, truth: LiftTruth, seed: int) -> None:
        entered, self._truth = truth.ship or dock.file.dock.ship, truth
        if not (dock.dock and dock.file.lightship):
            remedy = "Give it a floating dock that has [lightship] and ballast tanks."
            raise InputError(dock.origin, "the scenario's lift needs a dock with tanks", remedy)
        if entered is None:
            raise InputError(dock.origin, "there is no ship to lift", "Add ship to [lift].")
        ship = self._ship = dock.with_docked(entered)
        start = starting_condition(ship)
        manifest = (
            start.manifest if start else Manifest("", (), ship.file.loading.water_density_t_m3)
        )
        plan = plan_points(ship, manifest)
        if not plan.volumes_m3:
            problem = "the scenario's ship has no lift plan"
            raise InputError(dock.origin, problem, "See why with keelwatch lift-plan.")
        self._tanks = [ship.need_arrangement().tanks[id] for id in plan.volumes_m3]
        self._planned = np.array(list(plan.volumes_m3.values()))
        pumped = np.append(0.0, np.cumsum(np.abs(np.diff(self._planned)).sum(axis=0)))
        usual = pumped / pumped[-1] * _USUAL_TIME
        self._times = {
            "lift": np.array(plan.time_s or usual),
            "undock": np.array(plan.undocking_time_s or plan.time_s or usual),
        }
        up = self._times["lift"]
        self._at = float(np.interp(truth.done_percent / 100 * up[-1], up, np.arange(len(up))))
        self._now = self._target(self._at)
        rng, count = np.random.default_rng([seed, 2]), len(self._tanks)
        self._strengths = 1 + rng.uniform(-1, 1, count) * truth.pump_spread
        self._offsets = rng.uniform(-1, 1, count) * truth.gauge_error_m
        self._making_up = np.zeros(count)  # m³/s
        self._capacities = np.array([tank.capacity for tank in self._tanks])
        self._density = manifest.density_t
        others = tuple(n for n in manifest.items if n.kind != "tank" or n.id not in plan.volumes_m3)
        self._fixed = work_out(ship, replace(manifest, items=others, places=())).total
        self._columns = Columns(dock.dock, self._density)
        self._true = dock.with_docked(_truly(entered, truth.weight_t, self._density))
        self._lie = Lie(float(np.interp(self._at, np.arange(len(up)), plan.draft_m)))
        for _ in range(10):
            self._lie = self._columns.settle(self._lie, self._weigh(), self._guest(), 100)
        levels = (
            Item(kind="tank", id=tank.id, volume_m3=volume)
            for tank, volume in zip(self._tanks, self._now.tolist(), strict=True)
        )
        self.commands: list[Command] = [
            SetCondition(
                command="condition",
                name=f"Ballast for {entered.name}"[:80],
                items=[*others, *levels],
                water_density_t_m3=self._density,
            ),
            SetDock(command="dock", ship=entered),
        ]

    @property
    def figures(self) -> dict[str, float]:
        draft, across, along = self._lie
        end = along * self._ship.length / 2
        return {
            "draft_fwd_m": draft + end,
            "draft_aft_m": draft - end,
            "list_deg": degrees(atan(across)),
        }

    def begin(self, leg: Leg) -> None:
        faults = leg.faults
        self._pumps = leg.pumps
        self._running = self._each(dict.fromkeys(faults.stopped_pumps, 1.0)) == 0
        self._leaks = self._each(faults.leaks_m3_h) / 3600
        self._heard = self._each(dict.fromkeys(faults.silent_tanks, 1.0)) == 0

    def _each(self, values: dict[str, float]) -> np.ndarray:
        tanks, place = self._ship.need_arrangement(), "the scenario's faults"
        by_id = {tanks.find("tank", word, place).id: value for word, value in values.items()}
        for id in by_id.keys() - {tank.id for tank in self._tanks}:
            raise InputError(place, f"tank {id} is not in the lift plan", "Name a ballast tank.")
        return np.array([by_id.get(tank.id, 0.0) for tank in self._tanks])

    def second(self, time: int) -> None:
        self._now = np.clip(self._now + self._pumped(time) + self._leaks, 0.0, self._capacities)
        if time % 2 == 0:
            self._lie = self._columns.settle(self._lie, self._weigh(), self._guest(), 2 * _STEPS)

    def _pumped(self, time: int) -> np.ndarray | float:
        """Each valve is set for the plan, and now and then to make up what its tank has lost."""
        if self._pumps is None:
            return 0.0
        times, before = self._times[self._pumps], self._target(self._at)
        points = np.arange(len(times))
        then = np.interp(self._at, points, times) + (1 if self._pumps == "lift" else -1)
        self._at = float(np.interp(then, times, points))
        every = self._truth.tended_every_s
        if every and time % every == 0:
            self._making_up = (before - self._now) / every
        most = _RESERVE * (np.abs(np.diff(self._planned)) / np.diff(times).clip(1.0)).max(axis=1)
        asked = np.clip(self._target(self._at) - before + self._making_up, -most, most)
        return asked * self._strengths * self._running

    def _target(self, at: float) -> np.ndarray:
        first = min(int(at), self._planned.shape[1] - 2)
        return self._planned[:, first : first + 2] @ [first + 1 - at, at - first]

    def _guest(self) -> Guest:
        ship, docked, blocks = self._true, docked_of(self._true), block_top(self._true)
        assert docked
        load = load_on_blocks(docked, self._lie.draft - blocks, self._density)
        centre = total(bearing(ship, max(load, 1.0)))
        return Guest(docked, blocks, centre.x - ship.length / 2, centre.y)

    def _weigh(self) -> Weight:
        fixed = self._fixed
        mass, free_surface = fixed.mass_t, fixed.free_surface_tm
        moments = mass * np.array([fixed.x, fixed.y, fixed.z])
        for tank, volume in zip(self._tanks, self._now.tolist(), strict=True):
            mass += self._density * volume
            moments += self._density * volume * np.array(tank.table.centre_at(volume))
            free_surface += self._density * tank.inertia(volume, "actual", tank.is_slack(volume))
        x, y, z = (moments / mass).tolist()
        return Weight(mass, x, y, z, 0.0, 0.0, free_surface)

    def soundings(self, rng: np.random.Generator) -> dict[str, float]:
        trim, heel = -self._lie.along * self._ship.length, atan(self._lie.across)
        errors = (self._offsets + rng.normal(0, _RIPPLE, len(self._tanks))).tolist()
        each = zip(self._tanks, self._now.tolist(), errors, self._heard, strict=True)
        return {
            tank.id: max(tank.table.sounding_at(volume, trim, heel) + error, 0.0)
            for tank, volume, error, heard in each
            if heard
        }


def _truly(entered: DockedShipData, weight_t: float | None, density_t: float) -> DockedShipData:
    """The same hull at another weight, and so at another draft."""
    if weight_t is None:
        return entered
    waterplane = entered.waterplane_coefficient * entered.length_m * entered.breadth_m
    power = max(density_t * waterplane * entered.draft_m / entered.weight_t, 1.0)
    draft = entered.draft_m * (weight_t / entered.weight_t) ** (1 / power)
    return entered.model_copy(update={"weight_t": weight_t, "draft_m": draft})
