"""Find ballast: what is asked for, the condition that it starts from, and what comes of it."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from ...config.errors import InputError
from ...physics.constants import DEGREE
from ...physics.loading.strength import HARBOUR, SEA
from ...ship.ballast.wanted import Wanted
from ...ship.loading.condition import LoadingCondition
from ...ship.loading.pumped import pumped_tanks
from ...ship.quality import Json, a_few, shown
from ...ship.results.ballast import lolling
from ...watch.watch import Watch
from ..loading import has_ballast
from .ballast_plan import Asked, Pumping, plan_of, tank_lines
from .condition import ConditionForm
from .form import Change, Field, Folders, Form, Values

_WHERE = {"at sea": SEA, "in harbour": HARBOUR}
_MOST_NAMED = 8


class BallastForm(Form):
    """It enters nothing. Changes that are not its own are the trial that it starts from."""

    title, button = "Find ballast", "Find"
    hint = (
        "Trim by the head, and a list to port, are below 0. Leave empty what does not matter. "
        "The ship's own limits always apply."
    )
    fields = (
        Field("trim_m", "Trim by the stern, m", "signed", "any"),
        Field("list_deg", "List to starboard, °", "signed", "any"),
        Field("max_draft_m", "Greatest draft, m", example="any"),
        Field("min_gm_m", "Least GM, m", example="any"),
        Field("below_load_line", "No deeper than the load line", "switch"),
        Field("service", "Limits", "choice"),
    )
    unshown = ConditionForm.unshown

    def __init__(self, watch: Watch, changes: Sequence[Change], folders: Folders) -> None:
        keys = {field.key for field in self.fields}
        own = [change for change in changes if not change.row and change.field in keys]
        super().__init__(watch, own, folders)
        self._locks = {change.row: change.value for change in changes if change.field == "lock"}
        others = [c for c in changes if c not in own and c.field not in ("lock", "ballast")]
        self._condition = ConditionForm(watch, others, folders)

    def values(self) -> Values:
        return {"list_deg": 0, "service": "at sea"}

    def choices(self) -> Mapping[str, Sequence[str]]:
        return {"service": list(_WHERE)}

    def commands(self) -> list[Json]:
        """Only so that what is wrong is refused while it is typed."""
        self.wanted()
        return []

    @cached_property
    def start(self) -> LoadingCondition:
        if not has_ballast(self.watch.ship):
            raise InputError("ship", "there is no ballast tank that a plan may use")
        worked, trial, check = self._condition.worked, self._condition.trial, self.entries.condition
        if not (check.in_use or check.manifest or trial.touched or trial.loaded):
            remedy = "Touch Edit or try, load or type the condition, and then find the ballast."
            raise InputError("condition", "nothing is listed aboard, only a typed KG", remedy)
        return worked

    @cached_property
    def asked(self) -> Asked:
        typed, ship = self.values() | self.typed(), self.watch.ship
        deepest = ship.file.ship.depth_m or ship.breadth
        ranges = {
            "trim_m": (-ship.length / 10, ship.length / 10),
            "list_deg": (-15, 15),
            "max_draft_m": (0.1, deepest),
            "min_gm_m": (0, ship.breadth),
        }
        for key, (least, most) in ranges.items():
            if typed.get(key) is not None and not least <= typed[key] <= most:
                raise InputError(key, f"it must be from {least:g} to {most:g}")
        if typed["service"] not in _WHERE:
            raise InputError("service", "the page is out of date", "Reload it.")
        return Asked.model_validate(typed | {"service": _WHERE[typed["service"]]})

    @cached_property
    def _unsure(self) -> dict[str, str]:
        """The ballast tanks whose levels are not known well enough to pump by, and why."""
        trial = self._condition.trial
        why = {id: f"its gauge {fault}" for id, fault in trial.faulty().items()}
        why |= dict.fromkeys(trial.lacking(), "its level is not known")
        return {tank.id: why[tank.id] for tank in pumped_tanks(self.watch.ship) if tank.id in why}

    def _locked(self) -> list[str]:
        """A lock that is remembered from another ship file has no tank to hold."""
        return [t.id for t in pumped_tanks(self.watch.ship) if self._locks.get(t.id) is True]

    def wanted(self) -> Wanted:
        _, asked = self.start, self.asked
        return Wanted(
            trim=asked.trim_m,
            heel=None if asked.list_deg is None else asked.list_deg * DEGREE,
            max_draft=asked.max_draft_m,
            min_gm=asked.min_gm_m,
            locked=frozenset((*self._locked(), *self._unsure)),
            service=asked.service,
            below_load_line=asked.below_load_line,
        )

    def _left_alone(self) -> list[str]:
        named = a_few(list(self._unsure), _MOST_NAMED)
        words = f"tank {named} is left as it is, because its level is not known or not believed"
        return [f"{words}. To use it, type its level in the trial."] if self._unsure else []

    def _doubts(self) -> list[str]:
        return [f"in doubt: {doubt}" for doubt in self.start.doubts]

    def more(self) -> Json:
        if "start" not in vars(self):
            return {}
        lines = tank_lines(self.start)
        tanks = [
            {
                "id": tank.id,
                "name": tank.name,
                "percent": shown(lines[tank.id].volume, 1, tank.capacity / 100),
                "held": self._unsure.get(tank.id),
            }
            for tank in pumped_tanks(self.watch.ship)
        ]
        start = (
            "this trial, without any earlier plan"
            if self._condition.changes
            else "the live condition"
        )
        return {
            "tanks": tanks,
            "starts": f"It starts from {start}. The answer is a trial, and nothing is entered.",
            "cautions": self._left_alone() + self._doubts(),
        }

    def outcome(self, result: Json) -> Json:
        """A change for the trial; or why there is none."""
        locked = [id for id in result["locked"] if id not in self._unsure]
        remarks = [f"locked: tank {a_few(locked, len(locked))}."] if locked else []
        remarks += self._left_alone()
        if not result["found"]:
            return {
                "conflicts": result["conflicts"],
                "remarks": [f"{words}." for words in lolling(self.start)]
                + self._left_alone()
                + self._doubts(),
            }
        if not result["steps"]:
            verdict = result["verdict"]
            said = "Nothing needs to be moved: the condition is already as you ask."
            unmet = [verdict["headline"]] if verdict["failed"] or verdict["not_judged"] else []
            return {"said": said, "remarks": unmet + self._doubts()}
        live = self._condition.trial.live_levels()
        plan = plan_of(result, self.asked, live, remarks)
        ordinary = Pumping(plan, self.start, live).end.assessment.verdict(self.asked.service).notes
        remarks += (f"{note}." for note in result["verdict"]["notes"] if note not in ordinary)
        return {"change": plan.model_copy(update={"remarks": remarks}).as_change()}
