"""The ship file's section for the ballast pumps."""

from typing import Annotated

from pydantic import Field

from .figures import Id
from .settings import Section
from .size_limits import SPACES

PumpRate = Annotated[float, Field(ge=0.1, le=1e6)]  # m³/h


class Pumps(Section):
    """The rates are those of all the pumps together. A tank may have a `pump_m3_h` of its own."""

    rate_m3_h: PumpRate | None = None
    fill_m3_h: PumpRate | None = None  # from the sea, where that differs
    locked: Annotated[list[Id], Field(max_length=SPACES)] = []  # tanks that no plan may change
