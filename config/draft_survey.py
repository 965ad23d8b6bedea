"""A draft survey: its section in the ship file, what is entered for one, and its command."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from .figures import Density, Metres, Tonnes
from .settings import Name, Section
from .size_limits import SPACES

MOST_TYPED = 200
TYPED = "typed"
TIME_FORM = "%Y-%m-%d %H:%M"  # UTC

Kind = Literal["ballast", "fuel", "fresh water", "other"]
KINDS: tuple[Kind, ...] = ("ballast", "fuel", "fresh water", "other")
STATIONS = {"fwd": "forward", "mid": "midship", "aft": "aft"}
SIDES = ("port", "starboard")

# Wide enough for centimetres, so that a refusal can say what the figure looks like.
Sides = Annotated[list[Annotated[float, Field(ge=0, le=5000)]], Field(min_length=2, max_length=2)]
Remarks = Annotated[
    list[Annotated[str, Field(min_length=1, max_length=10_000)]], Field(max_length=2000)
]


def _time(text: str) -> str:
    try:
        return f"{datetime.strptime(text, TIME_FORM):{TIME_FORM}}"
    except ValueError:
        raise ValueError(f"{text[:40]!r} is no time. Write UTC as 2026-01-31 08:00.") from None


class DraftSurveySettings(Section):
    """`lightship_t` is for a ship that has no [lightship]."""

    lightship_t: Tonnes | None = None


class Deduction(Section):
    """A tank that is `replaced` has given way to a typed total, and is kept in case that goes."""

    name: Name
    kind: Kind = "other"
    mass_t: Annotated[float, Field(ge=0, le=1e6)]
    source: Name = TYPED
    doubts: Remarks = []
    notes: Remarks = []
    replaced: bool = False


class Survey(Section):
    """Each pair of drafts is port and then starboard, as read at the marks.

    `doubts` and `notes` are from the source of its deductions, which may be gone when it is next
    worked out.
    """

    fwd_m: Sides
    mid_m: Sides
    aft_m: Sides
    density_t_m3: Density
    deductions: Annotated[list[Deduction], Field(max_length=2 * SPACES + MOST_TYPED)] = []
    empty: bool | None = None  # of cargo
    time: Annotated[str, AfterValidator(_time)] | None = None
    place: Name | None = None
    doubts: Remarks = []
    notes: Remarks = []

    @property
    def readings(self) -> dict[str, list[float]]:
        return {"fwd": self.fwd_m, "mid": self.mid_m, "aft": self.aft_m}

    @property
    def deducted(self) -> list[Deduction]:
        return [each for each in self.deductions if not each.replaced]


class KeptSurvey(Section):
    """With whose it is, and what it gave then, so that a change of ship or tables is noticed."""

    ship: Name
    lpp_m: Metres
    breadth_m: Metres
    displacement_t: float
    net_displacement_t: float
    lightship_t: Tonnes | None = None
    entered: Survey


class SetDraftSurvey(Section):
    """`next` makes the second survey the first, for another parcel. `clear` removes both."""

    command: Literal["draft_survey"]
    step: Literal["first", "second", "next", "clear"]
    survey: Survey | None = None

    @model_validator(mode="after")
    def _suits_its_step(self) -> Self:
        if (needed := self.step in ("first", "second")) != (self.survey is not None):
            keys = "survey" if needed else "no other key"
            raise ValueError(f"the step {self.step} takes {keys}. Give just that.")
        return self
