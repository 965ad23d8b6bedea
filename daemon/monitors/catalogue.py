"""Every kind of alert, whether or not a given ship has it."""

from ..alerts import AlertKind, Priority
from . import clearance, dock, floating, motion, roll_gm, seaway, sensors, stability

LOG_FAILURE = AlertKind(
    "log_failure",
    10402,
    "system",
    Priority.WARNING,
    "Log not written",
    "The watch goes on. Free some disk space, or have the disk checked; logging resumes by itself.",
    delay=1,
    clear_delay=5,
)
MONITOR_FAILURE = AlertKind(
    "monitor_failure",
    10403,
    "system",
    Priority.WARNING,
    "Function failed",
    "This part is not being watched; the others go on. Use other means, and keep the voyage log.",
    delay=1,
    clear_delay=30,
)

_MODULES = (clearance, dock, floating, motion, roll_gm, sensors, stability)
_DECLARED = [value for module in _MODULES for value in vars(module).values()]
ALERT_KINDS = {
    kind.key: kind
    for kind in (*_DECLARED, *seaway.KINDS.values(), LOG_FAILURE, MONITOR_FAILURE)
    if isinstance(kind, AlertKind)
}
