"""The ship file's section for a floating dock's work, and the ship on its blocks."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from .figures import Allowance, Coefficient, Draft, Height, Metres, Position, Tonnes
from .loading.settings import Range
from .settings import Name, Section

Limit = Annotated[float, Field(gt=0, le=1e9)]
Shares = Annotated[list[Annotated[float, Field(ge=0, le=1e6)]], Field(min_length=2, max_length=100)]


class DockedShipData(Section):
    """`x_m` and `y_m` place its middle in the dock. The rest is measured from its own aft end."""

    name: Name = "Ship"
    weight_t: Tonnes
    kg_m: Height
    length_m: Metres
    breadth_m: Metres
    draft_m: Draft
    waterplane_coefficient: Coefficient = 0.8
    trim_m: Annotated[float, Field(ge=-20, le=20)] | None = None
    km_m: Metres | None = None
    mct_tm_cm: Annotated[float, Field(ge=0.01, le=1e5)] | None = None
    lcf_m: Position | None = None
    lcg_m: Position | None = None
    keel_m: Range | None = None  # the part that bears on the blocks
    weight_shares: Shares | None = None  # on equal lengths of that part, from aft
    x_m: Position | None = None
    y_m: Annotated[float, Field(ge=-50, le=50)] | None = None

    @property
    def keel(self) -> Sequence[float]:
        return self.keel_m or (0.0, self.length_m)

    @property
    def lcf(self) -> float:
        return self.length_m / 2 if self.lcf_m is None else self.lcf_m

    @property
    def lcg(self) -> float:
        if shares := self.weight_shares:
            aft, fwd = self.keel
            middle = sum((n + 0.5) * share for n, share in enumerate(shares)) / sum(shares)
            return aft + (fwd - aft) * middle / len(shares)
        return self.length_m / 2 if self.lcg_m is None else self.lcg_m

    @model_validator(mode="after")
    def _floats(self) -> Self:
        if self.weight_t > 1.03 * self.length_m * self.breadth_m * self.draft_m:
            raise ValueError("the docked ship is too heavy for its size. Check weight_t.")
        if abs(self.trim_m or 0) >= 2 * self.draft_m:
            raise ValueError("the trim lifts one end out of the water. Check trim_m and draft_m.")
        return self

    @model_validator(mode="after")
    def _rests_on_its_keel(self) -> Self:
        aft, fwd = self.keel
        remedy = "Measure from the docked ship's aft end."
        if aft < 0 or fwd > self.length_m:
            raise ValueError(f"keel_m is not within the ship's length. {remedy}")
        if self.weight_shares and not sum(self.weight_shares):
            raise ValueError("weight_shares are all zero. Give the weight on each part.")
        if self.weight_shares and self.lcg_m is not None:
            raise ValueError("weight_shares give the LCG too. Keep weight_shares, or lcg_m.")
        for key, x in (("lcg_m", self.lcg), ("lcf_m", self.lcf)):
            if not aft + 0.01 < x < fwd - 0.01:
                raise ValueError(f"{key}, {x:g} m, is not over the keel. {remedy}")
        return self


class DockOperation(Section):
    light_weight_t: Tonnes | None = None
    block_height_m: Allowance = 1.5
    ship: DockedShipData | None = None
    blocks_m: Range | None = None
    residual_water_m: Allowance = 0.0  # that the pumps leave in each tank
    keel_clearance_m: Allowance | None = None
    side_clearance_m: Allowance | None = None
    lifted_freeboard_m: Allowance | None = None
    landing_gm_m: Allowance = 0.3
    block_load_limit_t_m: Limit | None = None
    bending_limit_knm: Limit | None = None
    shear_limit_kn: Limit | None = None
