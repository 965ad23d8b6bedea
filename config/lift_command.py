"""A dock's lift plan as the watch is given it, and as the log keeps it."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from .figures import Id
from .settings import Section

Figures = Annotated[list[Annotated[float, Field(ge=-1e12, le=1e12)]], Field(max_length=1000)]


class SetLiftPlan(Section):
    """Only Keelwatch sends it. Each list has a figure for each point, from afloat to lifted.

    `basis` and `kept_m3` say what it was made for: a checksum of the entries, and the water in the
    gauged tanks that it does not pump. With no points, `fault` or the `verdict` says why.
    """

    command: Literal["lift_plan"]
    basis: int
    kept_m3: dict[Id, float] = {}
    fault: str = ""
    retry: bool = False  # the fault was the computer's, and may pass
    verdict: dict[str, Any] | None = None
    draft_m: Figures = []
    heel_deg: Figures = []  # these two are empty if the plan keeps the dock level
    trim_m: Figures = []
    time_s: Figures = []  # empty if the pumps' rates are not known
    undocking_time_s: Figures = []
    stiffness_tm: Annotated[float, Field(ge=0, le=1e12)] = 0.0  # the least displacement times GM
    volumes_m3: dict[Id, Figures] = {}

    @model_validator(mode="after")
    def _whole(self) -> Self:
        optional = self.time_s, self.undocking_time_s, self.heel_deg, self.trim_m
        lists = *self.volumes_m3.values(), *filter(None, optional)
        too_few = self.volumes_m3 and len(self.draft_m) < 2
        if any(len(each) != len(self.draft_m) for each in lists) or too_few:
            raise ValueError("its lists differ in length. Let Keelwatch make the plan.")
        return self
