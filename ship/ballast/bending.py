"""Shear and bending, as margins that are linear in each tank's mass."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...physics.constants import Floats
from ...physics.loading.strength import SEA, Strength
from ...physics.tables import OutsideTable
from ..loading.condition import LoadingCondition
from .limits import LIMIT, Margin
from .tanks import Ballasting

_KINDS = ("shear", "bending")
_WATCHED = 0.7  # of its limit; a lower peak is left out, until a trial answer raises it
_SPARE = 0.002


class Bending:
    """It remembers each place that has come near to its limit."""

    def __init__(self, ballasting: Ballasting, service: str) -> None:
        self._ballasting, self._service = ballasting, service
        self._places: dict[tuple[str, int], set[float]] = {}

    def margins_about(self, now: LoadingCondition) -> Iterator[Margin]:
        strength, first = _strength(now), _strength(self._ballasting.start)
        if not (strength and first and (limits := strength.limits.get(self._service))):
            return
        where = "at sea" if self._service == SEA else "in harbour"
        for kind in _KINDS:
            values = getattr(strength, kind)
            for at in _peaks(limits.shares(kind, strength.x, values)):
                side = 1 if values[at] > 0 else -1
                self._places.setdefault((kind, side), set()).add(strength.x.item(at))
        for (kind, side), places in self._places.items():
            x = np.array(sorted(places))
            per_limit = side * limits.shares(kind, x, np.full(len(x), float(side)))
            before = _along(first, kind, x)
            effects = {
                id: (before - _along(changed, kind, x)) * per_limit / tonnes
                for id, (tonnes, changed) in self._each_changed.items()
            }
            for at, share in enumerate(_along(strength, kind, x) * per_limit):
                by_tank = {id: effect.item(at) for id, effect in effects.items()}
                yield Margin(
                    f"the limit of {kind} {where}", LIMIT, 1 - share, _SPARE, None, by_tank
                )

    @cached_property
    def _each_changed(self) -> dict[str, tuple[float, Strength]]:
        """The tonnes added to one tank alone, and what that gives."""
        found = {}
        for id, tank in self._ballasting.tanks.items():
            for mass in sorted((0.0, tank.most), key=lambda mass: -abs(mass - tank.mass)):
                tonnes = (mass - tank.mass) / 2
                if tonnes and (
                    changed := _strength(self._ballasting.holding({id: tank.mass + tonnes}))
                ):
                    found[id] = tonnes, changed
                    break
        return found


def _strength(worked: LoadingCondition) -> Strength | None:
    try:
        return worked.strength
    except OutsideTable:  # the verdict says that it is not judged
        return None


def _along(strength: Strength, kind: str, x: Floats) -> Floats:
    return np.interp(x, strength.x, getattr(strength, kind))


def _peaks(shares: Floats) -> list[int]:
    padded = np.r_[0.0, shares, 0.0]
    return np.flatnonzero(
        (shares > _WATCHED) & (shares > padded[:-2]) & (shares >= padded[2:])
    ).tolist()
