"""The passage plan in use, with what has been typed into it since it was loaded."""

from ...config.errors import InputError
from ...config.passage.commands import SetLeg, SetPassage
from ...config.passage.plan import Plan
from ...config.passage.references import utc_of
from ...config.settings import validated
from ...ship.passage.fairway import Fairway, refuse_narrow
from ...ship.ship import Ship


class EnteredPassage:
    """`waters` is replaced at each change, and is None while there is no plan."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self.fairway: Fairway | None = None

    @property
    def text(self) -> str:
        return self.fairway.text if self.fairway else ""

    def need(self) -> Fairway:
        if self.fairway is None:
            raise InputError("passage", "none is loaded", "Load one first.")
        return self.fairway

    def enter(self, command: SetPassage | SetLeg) -> None:
        if isinstance(command, SetLeg):
            self._use(_with_legs(self.need().plan, command))
        elif command.end:
            self.fairway = None
        elif command.needs_files:
            raise InputError("passage", "files cannot be read here", "Give the whole plan.")
        else:
            self._use(_amended(command.plan or self.need().plan, command))

    def restore(self, text: str) -> None:
        """Raises InputError if it is damaged, or does not suit the ship any more."""
        try:
            plan = Plan.model_validate_json(text)
        except ValueError:
            raise InputError("passage", "the log's copy of it is damaged") from None
        self._use(plan)

    def _use(self, plan: Plan) -> None:
        ship = self._ship
        if ship.dock or not ship.has_form:
            remedy = "A passage needs a ship with a [hull], a [booklet] or a block_coefficient."
            raise InputError("passage", "the ship's squat cannot be worked out", remedy)
        refuse_narrow(plan.legs, ship.breadth, "width_m")
        self.fairway = Fairway(validated(Plan, dict(plan), "passage"), ship.file.limits)


def _amended(plan: Plan, command: SetPassage) -> Plan:
    if command.departure:
        plan = plan.model_copy(update={"departure": utc_of(command.departure)})
    if command.weather_m is None:
        return plan
    if not plan.stations:
        raise InputError("weather_m", "there is no tide to add it to", "Give the tide first.")
    stations = [each.model_copy(update={"weather_m": command.weather_m}) for each in plan.stations]
    return plan.model_copy(update={"stations": stations})


def _with_legs(plan: Plan, command: SetLeg) -> Plan:
    first, last, legs = command.number, command.to or command.number, list(plan.legs)
    if not first <= last <= len(legs):
        raise InputError("number", "there are no such legs", f"They run from 1 to {len(legs)}.")
    changes = command.changes
    if "stay_minutes" in changes:  # a stay that is typed is all the officer's own
        changes["wait_minutes"] = 0.0
    legs[first - 1 : last] = [leg.model_copy(update=changes) for leg in legs[first - 1 : last]]
    return plan.model_copy(update={"legs": legs})
