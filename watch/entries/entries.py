"""What the operator has entered, over the ship file's starting values."""

from collections import Counter

from ...config import commands
from ...config.commands import Command, as_logged
from ...config.errors import InputError
from ...config.passage.commands import SetLeg, SetPassage
from ...config.schema import OPEN_WATER, Loading, Waterway
from ...config.settings import nearest
from ...config.work.mode import SetWork
from ...config.work.roll_test import Loaded, RollTest
from ...drivers.codecs.timestamps import iso
from ...physics.constants import FOOT, SEA_WATER_T
from ...physics.roll_tank import Tank
from ...physics.tables import OutsideTable
from ...ship.quality import Json
from ...ship.ship import Ship
from ..alerts.board import Board
from .by_rolling import refuse_unusable
from .condition import EnteredCondition
from .losses import Losses
from .passage import EnteredPassage

# The part of the ship file that each entry stands in for.
_OVERRIDES = {"loading": "loading", "tank": "roll_tank", "dock": "dock"}
# The subject of each kind of entry, where that is not its own name.
_SUBJECTS = {
    "condition": "loading",
    "tank": "roll_tank",
    "calibrate_roll": "calibration",
    "calibrate_turn": "calibration",
}


def subject_of(kind: str) -> str:
    return _SUBJECTS.get(kind, kind)


class Entries:
    """Each value is replaced, never changed, so that monitors can tell what is new by identity.

    `vouched` counts the times that each kind of entry has been made or confirmed.
    """

    def __init__(self, ship: Ship, board: Board) -> None:
        file = ship.file
        self._ship, self._board = ship, board
        self.loading: Loading = file.loading
        self.condition = EnteredCondition(ship, board)
        self.passage = EnteredPassage(ship)
        self.pumping = commands.SetPumping(command="pumping", hours=0)
        self.waterway: Waterway = next(
            (way for way in file.waterway if way.at_start), file.waterways[OPEN_WATER]
        )
        self.waterway_stands = self.waterway.at_start  # until a passage plan takes over from it
        self.sea: commands.SeaState | None = None
        self.forecast: commands.SeaSource | None = None  # that the sea is taken from
        self.tank = ship.tank_in_use()
        self.coefficient = file.ship.roll_period_coefficient
        self.roll_load: Loaded = "not known"
        self.turn_factor = file.ship.turn_heel_factor
        self.dock = commands.SetDock(command="dock", ship=file.dock.ship)
        self.work: SetWork | None = None
        self.vouched: Counter[str] = Counter()
        self.stopped_for = 0.0  # s, before this start
        self.losses = Losses(board)
        self.unfit: dict[str, Json] = {}  # as carried, in case the ship file is put right
        self.entered_over: dict[str, Json] = {}  # parts of the ship file that are since edited
        self._made: dict[str, tuple[Command, float]] = {}
        self._vouched_at: dict[str, float] = {}  # on the watch's clock, which never steps

    def age(self, kind: str) -> float | None:
        """Seconds since an entry was made or confirmed; None while it is the ship file's."""
        since = self._vouched_at.get(kind)
        return None if since is None else max(self._board.time - since, 0.0)

    def confirm(self, kind: str) -> None:
        self.vouched[kind] += 1
        self._vouched_at[kind] = self._board.time

    def settle(self, subject: str) -> None:
        """The crew has spoken, so whatever was lost of it is no longer missed."""
        self.losses.settle(subject)
        self.unfit = {k: entry for k, entry in self.unfit.items() if subject_of(k) != subject}
        self.entered_over = {k: v for k, v in self.entered_over.items() if subject_of(k) != subject}

    @property
    def time(self) -> float:
        return self._board.time

    @property
    def utc(self) -> float:
        """By the PC's clock."""
        return self._board.time + self._board.utc_offset

    def period_coefficient(self, draft: float) -> float:
        """As calibrated, or else the ship's own."""
        return self.coefficient or self._ship.period_coefficient(draft)

    def enter(self, command: Command) -> None:
        """Raises InputError, and changes nothing, if it is impossible for this ship."""
        self._take(command)
        if isinstance(command, commands.SetItems):  # some items do not vouch for the rest
            self.unfit.pop("condition", None)
            self.losses.make_lasting()
        elif isinstance(command, SetPassage):
            if command.plan or command.end:
                self.settle("passage")
        elif not isinstance(command, commands.SetCondition) or command.items is not None:
            self.settle(subject_of(command.command))

    def enter_again(self, command: Command, utc: float) -> None:
        """One from before the start, which settles nothing."""
        self._take(command)
        self._made[command.command] = self._made[command.command][0], utc

    def _take(self, command: Command) -> None:
        refuse_unusable(self._ship, command)
        match command:
            case RollTest():
                if command.loaded:
                    self.roll_load = command.loaded
                    self.confirm("roll_load")
                return  # the rest is its monitor's, which also carries it
            case SetPassage() | SetLeg():
                self.passage.enter(command)
                return  # it is too large to be carried with the rest
            case commands.SetLoading():
                self._check_loading(command)
                self.loading, self.condition.in_use = command, False
            case commands.SetCondition() | commands.SetItems():
                command = self._enter_items(command)
            case commands.SetPumping():
                command = self.pumping = self._with_ids(command)
            case commands.SetWaterway():
                self.waterway, self.waterway_stands = self._waterway(command), True
            case commands.SetSeaState():
                self.sea, self.forecast = None if command.is_calm else command, command.forecast
                if self.forecast and self.forecast.lack:  # it is the last sea, and goes on ageing
                    self._made["sea_state"] = command, self.utc
                    return
            case commands.SetForecast():
                raise InputError("forecast", "only the running service reads one", "Type the sea.")
            case commands.SetTank():
                self.tank = self._tank(command)
                self.condition.forget(f"tank {self._ship.roll_tank_id}")
            case commands.CalibrateRoll():
                if command.coefficient is None:
                    raise InputError("calibrate_roll", "there is no roll period to calibrate")
                self.coefficient = command.coefficient
            case commands.CalibrateTurn():
                if command.factor is None:
                    raise InputError("calibrate_turn", "there is no heel in turns to calibrate")
                self.turn_factor = command.factor
            case commands.SetDock():
                self._check_dock(command)
                self.dock = command
            case SetWork(end=True):
                self.end_work()
                return
            case SetWork():
                if self._ship.dock:
                    raise InputError("work", "a floating dock has no working mode")
                if self.work and self.work.kind == command.kind:  # a touch only renews its time
                    command = self.work.model_copy(update=command.model_dump(exclude_none=True))
                self.work = command
        self._made.pop(command.command, None)  # so that they are restored in the order made
        self._made[command.command] = command, self.utc
        self.confirm(command.command)

    def end_work(self) -> None:
        self.work = None
        self._made.pop("work", None)

    def drop_waterway(self) -> None:
        self.waterway, self.waterway_stands = self._ship.file.waterways[OPEN_WATER], False
        self._made.pop("waterway", None)

    def _enter_items(self, command: commands.SetCondition | commands.SetItems) -> Command:
        """Gives the one command that stands for all that have been entered."""
        worked = self.condition.enter(command)
        if self.condition.tank(self._ship.roll_tank_id or ""):
            self.tank = worked.roll_tank
        # A tank's daily sounding does not vouch for the cargo.
        cargo = any(item.kind in ("hold", "weight", "unit") for item in command.items or ())
        if self.condition.in_use and (cargo or isinstance(command, commands.SetCondition)):
            self.confirm("loading")
            self.vouched["cargo"] += 1
        assert self.condition.command
        return self.condition.command

    def _with_ids(self, command: commands.SetPumping) -> commands.SetPumping:
        arrangement = self._ship.need_arrangement()
        ids = [arrangement.find("tank", word, "tanks").id for word in command.tanks]
        return command.model_copy(update={"tanks": ids})

    @property
    def pumping_for(self) -> float:
        """Seconds that are left of the time for which tanks are meant to fill."""
        return max(3600 * self.pumping.hours - (self.age("pumping") or 0.0), 0.0)

    def is_pumping(self, tank: str, by_name: bool = False) -> bool:
        named = self.pumping.tanks
        return self.pumping_for > 0 and (tank in named or not (named or by_name))

    def _check_loading(self, loading: commands.SetLoading) -> None:
        ship = self._ship
        depth = ship.file.ship.depth_m or ship.breadth
        if not 0.05 * depth < loading.kg_m < 2.5 * depth:
            remedy = "Give G's height above the keel, in metres."
            if loading.kg_m > depth and ship.kg_doubts(loading.kg_m):
                remedy = f"It looks like feet; in metres it is {loading.kg_m * FOOT:.2f}."
            raise InputError(
                "kg_m", f"a KG of {loading.kg_m:g} m is not possible for this ship", remedy
            )
        water = ship.waterline(loading)
        if ship.tables is None:
            return
        try:
            if water:
                ship.tables.at_draft(water.mean, water.trim)
            if loading.displacement_t:
                ship.tables.at_displacement(loading.displacement_t, 0, loading.water_density_t_m3)
        except OutsideTable as reason:
            raise InputError("loading", str(reason), "Check the figure.") from None

    def _waterway(self, command: commands.SetWaterway) -> Waterway:
        named = self._ship.file.waterways
        changes = command.model_dump(exclude={"command"}, exclude_none=True)
        if command.name not in named and not command.width_m:
            remedy = f"{nearest(command.name, named)} Or give width_m for a new one."
            raise InputError("name", f"there is no waterway {command.name!r}", remedy)
        if command.width_m and command.width_m < self._ship.breadth:
            problem = f"{command.width_m:g} m is narrower than the ship's {self._ship.breadth:g} m"
            raise InputError("width_m", problem, "Give the waterway's mean width.")
        way = named.get(command.name, named[OPEN_WATER])
        if command.width_m and way.kind == "open":
            changes["kind"] = "canal"
        way = way.model_copy(update=changes)
        if way.charted_depth_m is None and way.tide_m:
            raise InputError("tide_m", "there is no charted depth to add it to", "Give that too.")
        if way.charted_depth_m is not None and way.charted_depth_m + way.tide_m <= 0:
            raise InputError("charted_depth_m", "with this tide it is dry", "Check both figures.")
        return way

    def _tank(self, command: commands.SetTank) -> Tank | None:
        tank = self._ship.tank(command.level_m)
        if tank is None:
            raise InputError(
                "tank", "the ship has no anti-roll tank", "Add [roll_tank] to the ship file."
            )
        if not tank.greatest_angle:
            remedy = f"Keep it between {tank.duct_height / 2:.2f} and {tank.top:.2f} m."
            raise InputError("level_m", f"{tank.level:g} m is outside the reservoirs", remedy)
        return tank if command.in_use else None

    def _check_dock(self, command: commands.SetDock) -> None:
        dock, docked = self._ship.dock, command.ship
        if dock is None:
            raise InputError("dock", "the ship is not a dock", "Add [hull.dock] to the ship file.")
        if docked and docked.breadth_m >= dock.breadth - 2 * dock.wing_breadth:
            raise InputError(
                "breadth_m", "the docked ship does not fit between the wings", "Check it."
            )
        if (
            docked
            and docked.weight_t > SEA_WATER_T * dock.length * dock.breadth * dock.pontoon_depth
        ):
            raise InputError("weight_t", "the pontoon cannot lift so much", "Check it.")

    def report(self) -> Json:
        """What the forms start from."""
        tank = self.tank or self._ship.tank()
        return {
            "loading": self.loading.model_dump(exclude={"command"}),
            "waterway": self.waterway.model_dump(),
            "sea_state": self.sea and self.sea.model_dump(exclude={"command", "forecast"}),
            "tank": tank and {"in_use": self.tank is not None, "level_m": tank.level},
            "dock": self.dock.model_dump(exclude={"command"}) if self._ship.dock else None,
            "turn_heel_factor": self.turn_factor,
            "made": {kind: iso(utc) for kind, (_, utc) in self._made.items()},
        }

    def carry(self) -> Json:
        made = {
            kind: {
                "command": as_logged(command),
                "utc": utc,
                "over": self.entered_over.get(kind) or self.in_file(kind),
            }
            for kind, (command, utc) in self._made.items()
        }
        made |= self.unfit
        carried: Json = {"made": made, "age_s": {kind: self.age(kind) for kind in self._vouched_at}}
        if "condition" in made:
            carried["condition"] = self.condition.carry()
        if self.passage.fairway:
            carried["had_plan"] = True
        return carried | ({"lost": self.losses.carry()} if self.losses.all else {})

    def restore_ages(self, ages: dict[str, float]) -> None:
        self.vouched.clear()  # a restart vouches for nothing
        self._vouched_at = {kind: self._board.time - age for kind, age in ages.items()}

    def age_by(self, seconds: float, before: float) -> None:
        """Those from before a time on the watch's clock are so much older than was thought."""
        self.stopped_for += seconds
        self._vouched_at = {
            kind: time - seconds * (time < before) for kind, time in self._vouched_at.items()
        }
        self.condition.age_by(seconds, before)

    def in_file(self, kind: str) -> Json | None:
        """The part of the ship file that a kind of entry stands in for."""
        if kind == "condition":
            return self.condition.in_file
        if kind == "calibrate_roll":
            return {"coefficient": self._ship.file.ship.roll_period_coefficient}
        if kind == "calibrate_turn":
            return {"factor": self._ship.file.ship.turn_heel_factor}
        section = getattr(self._ship.file, _OVERRIDES[kind]) if kind in _OVERRIDES else None
        return section and section.model_dump()
