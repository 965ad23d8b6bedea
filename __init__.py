"""Keelwatch: a stability, clearance and roll watch for a ship's bridge.

    ship = keelwatch.Ship.load("bulk-carrier")
    ship.stability(kg_m=11).gm_m

Only the names in `__all__` are public. Every module below this one is private and may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api.check import CheckResult, check
    from .api.design_tank import TankDesign
    from .api.fleet import FleetReport, FleetRows, fleet_query, fleet_report
    from .api.motions import MotionsResult
    from .api.replay import replay
    from .api.resistance import ResistanceResult
    from .api.roll import RollResult
    from .api.ship import Ship
    from .api.sounding import SoundingResult
    from .api.squat import SquatResult
    from .api.tables import TablesResult
    from .api.tide import TideResult, tide
    from .api.voyage import VoyageLog, VoyageReport, read_log, voyage_report
    from .config.errors import InputError, InputWarning
    from .daemon.replay.summary import ReplayResult
    from .ship.results.ballast import BallastResult
    from .ship.results.condition import ConditionResult
    from .ship.results.draft_survey import DraftSurveyResult
    from .ship.results.incline import InclineResult
    from .ship.results.learn import LearnResult
    from .ship.results.lift import LiftPlanResult
    from .ship.results.passage import PlanResult
    from .ship.results.stability import StabilityResult

__version__ = "0.1.0"
__all__ = [
    "BallastResult",
    "CheckResult",
    "ConditionResult",
    "DraftSurveyResult",
    "FleetReport",
    "FleetRows",
    "InclineResult",
    "InputError",
    "InputWarning",
    "LearnResult",
    "LiftPlanResult",
    "MotionsResult",
    "PlanResult",
    "ReplayResult",
    "ResistanceResult",
    "RollResult",
    "Ship",
    "SoundingResult",
    "SquatResult",
    "StabilityResult",
    "TablesResult",
    "TankDesign",
    "TideResult",
    "VoyageLog",
    "VoyageReport",
    "__version__",
    "check",
    "fleet_query",
    "fleet_report",
    "read_log",
    "replay",
    "tide",
    "voyage_report",
]

# Each is loaded when it is first asked for, so that importing the package costs nothing.
_MODULES = {
    "api.check": ("CheckResult", "check"),
    "api.design_tank": ("TankDesign",),
    "api.fleet": ("FleetReport", "FleetRows", "fleet_query", "fleet_report"),
    "api.motions": ("MotionsResult",),
    "api.replay": ("replay",),
    "api.resistance": ("ResistanceResult",),
    "api.roll": ("RollResult",),
    "api.ship": ("Ship",),
    "api.sounding": ("SoundingResult",),
    "api.squat": ("SquatResult",),
    "api.tables": ("TablesResult",),
    "api.tide": ("TideResult", "tide"),
    "api.voyage": ("VoyageLog", "VoyageReport", "read_log", "voyage_report"),
    "config.errors": ("InputError", "InputWarning"),
    "daemon.replay.summary": ("ReplayResult",),
    "ship.results.ballast": ("BallastResult",),
    "ship.results.condition": ("ConditionResult",),
    "ship.results.draft_survey": ("DraftSurveyResult",),
    "ship.results.incline": ("InclineResult",),
    "ship.results.learn": ("LearnResult",),
    "ship.results.lift": ("LiftPlanResult",),
    "ship.results.passage": ("PlanResult",),
    "ship.results.stability": ("StabilityResult",),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(_import_module(f".{module}", __name__), name)
        raise AttributeError(f"module 'keelwatch' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
