"""Records of speed, draft, and power or fuel, however they were kept."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np

from ...physics.constants import Floats

HOUR, DAY = 3600.0, 86_400.0


@dataclass(frozen=True)
class Records:
    """One element for each record, in SI, and NaN where it is not known.

    `fuel` is in tonnes a day. `wind` and `angle` are the true wind and its angle off the bow.
    `run` is how long the ship was under way for that record.
    """

    time: Floats
    speed: Floats
    draft: Floats
    power: Floats
    fuel: Floats
    rpm: Floats
    wind: Floats
    angle: Floats
    depth: Floats
    run: Floats

    @classmethod
    def of(cls, time: Floats, **known: Floats) -> Self:
        blank = {each.name: np.full(len(time), np.nan) for each in fields(cls)}
        return cls(**blank | known | {"time": time})

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([vars(p)[f.name] for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))

    def in_order(self) -> Self:
        return self[np.argsort(self.time, kind="stable")]


@dataclass
class Reading:
    """What one file gave. `left_out` counts, by reason, the rows that are not in `records`.

    `columns` says what each heading was taken for, or None. Unless it is `dated`, its times
    count from a start of its own. `settled` records were each seen to be steady within themselves.
    """

    origin: str
    records: Records
    dated: bool = True
    left_out: Counter[str] = field(default_factory=Counter)
    columns: dict[str, str | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    settled: bool = False
    vessel: str | None = None


def usual_step(times: Floats) -> float:
    """Seconds from one record to the next."""
    steps = np.diff(np.unique(times[np.isfinite(times)]))
    return float(np.median(steps)) if len(steps) else DAY
