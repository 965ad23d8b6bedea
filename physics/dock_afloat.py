"""How a dock comes to lie under given weights, from its shape alone. The simulator uses it.

The dock is a grid of upright columns, so a deck that is awash at one corner needs no special case.
x is forward of amidships, and y to starboard. Slopes are those of heel, and of trim by the head.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .dock import Dock, DockedShip
from .loading.weights import Weight

_ALONG, _ACROSS = 24, 24


class Lie(NamedTuple):
    draft: float
    across: float = 0.0
    along: float = 0.0


@dataclass(frozen=True)
class Guest:
    """A ship over the blocks, whose load on them is centred at `x` and `y`."""

    ship: DockedShip
    blocks: float
    x: float = 0.0
    y: float = 0.0


class Columns:
    def __init__(self, dock: Dock, density_t: float) -> None:
        half, side, wing = dock.length / 2, dock.breadth / 2, dock.wing_length / 2
        centres = [
            (np.arange(count) + 0.5) * dock.length / max(count, 1) - half
            for count in (dock.wings_port, dock.wings_starboard)
        ]
        ends = [c + s for c in centres for s in (-wing, wing)]
        xs = np.unique(np.concatenate([np.linspace(-half, half, _ALONG), *ends]).clip(-half, half))
        inner = side - dock.wing_breadth
        ys = np.unique([*np.linspace(-side, side, _ACROSS), -inner, inner])
        x, y = (each.ravel() for each in np.meshgrid(xs[:-1] + xs[1:], ys[:-1] + ys[1:]))
        x, y = x / 2, y / 2
        port, starboard = ((np.abs(x[:, None] - c) < wing).any(axis=1) for c in centres)
        walled = port & (y < -inner) | starboard & (y > inner)
        self._tops = np.where(walled, dock.height, dock.pontoon_depth)
        self._places = np.array([np.ones_like(x), y, x])
        self._tonnes = density_t * np.outer(np.diff(ys), np.diff(xs)).ravel()  # for each metre
        self._stiffest = (self._places**2) @ self._tonnes
        self._half, self._density_t = half, density_t

    def settle(self, lie: Lie, own: Weight, guest: Guest, steps: int) -> Lie:
        """Some steps towards rest. Each is as short as the stiffest waterplane needs."""
        for _ in range(steps):
            lie = Lie(*(lie + self._unbalanced(lie, own, guest) / self._stiffest).tolist())
        return lie

    def _unbalanced(self, lie: Lie, own: Weight, guest: Guest) -> np.ndarray:
        """The weight, and its moments across and along, that the water does not yet carry."""
        wet = np.minimum(np.maximum(lie @ self._places, 0.0), self._tops)
        buoyancy = self._tonnes * wet
        upsetting = own.mass_t * own.z - buoyancy @ wet / 2
        ship, load = guest.ship, 0.0
        immersed = ship.mean_draft(lie.draft - guest.blocks, self._density_t)
        if immersed < ship.draft:
            carried, metacentre = ship.buoyancy(immersed, self._density_t)
            load = ship.weight_t - carried
            upsetting += ship.weight_t * (guest.blocks + ship.kg)
            upsetting -= carried * (guest.blocks + metacentre)
        heeling = (
            own.mass_t * own.y + load * guest.y + (upsetting + own.free_surface_tm) * lie.across
        )
        trimming = own.mass_t * (own.x - self._half) + load * guest.x + upsetting * lie.along
        return np.array([own.mass_t + load, heeling, trimming]) - self._places @ buoyancy
