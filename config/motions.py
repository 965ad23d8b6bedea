"""The ship file's section that asks the watch, and plans, for predicted motions."""

from .figures import Metres, Position
from .settings import Section


class MotionSettings(Section):
    """The centres are from the aft perpendicular, for a ship whose tables do not give them."""

    pitch_gyradius_m: Metres | None = None
    lcb_m: Position | None = None
    lcf_m: Position | None = None
