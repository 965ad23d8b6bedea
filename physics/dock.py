"""A floating dock (Hawa, Issa and Nasif 2023), alone and with a ship on her blocks."""

from dataclasses import dataclass

import numpy as np

from .constants import SEA_WATER_T, Floats
from .hull import Hull, from_sections
from .loading.bonjean import Bonjean
from .tables import Afloat


@dataclass(frozen=True)
class Dock:
    """A pontoon with wing walls spread evenly along each side, in metres."""

    length: float
    breadth: float
    pontoon_depth: float
    height: float
    wing_breadth: float
    wing_length: float
    wings_port: int
    wings_starboard: int

    def outline(self, port: bool, starboard: bool) -> Floats:
        """The section, with or without each wing."""
        side, inner = self.breadth / 2, self.breadth / 2 - self.wing_breadth
        deck = [(side, 0.0), (side, self.pontoon_depth)]
        wing = [(side, 0.0), (side, self.height), (inner, self.height), (inner, self.pontoon_depth)]
        left = [(-y, z) for y, z in reversed(wing if port else deck)]
        return np.array((wing if starboard else deck) + left)

    def hull(self) -> Hull:
        """Clipping these boxes covers all seven of the paper's immersion cases."""
        ends, wings = self._parts()
        outlines = [self.outline(*sides) for sides in wings for _ in range(2)]
        return from_sections(np.repeat(ends, 2)[1:-1].tolist(), outlines)

    def bonjean(self) -> Bonjean:
        """Exact, since every side is upright."""
        ends, wings = self._parts()
        pontoon = self.breadth * self.pontoon_depth
        wing = self.wing_breadth * (self.height - self.pontoon_depth)
        areas = np.repeat([[0.0, pontoon, pontoon + wing * sum(sides)] for sides in wings], 2, 0)
        drafts = np.array([0.0, self.pontoon_depth, self.height])
        return Bonjean(np.repeat(ends, 2)[1:-1], drafts, areas, closed=True)

    def buoyancy_y(self, draft: float) -> float:
        """To starboard, upright. It is off the centreline where one side has more wings."""
        wing = self.wing_breadth * self.wing_length * max(draft - self.pontoon_depth, 0.0)
        volume = self.length * self.breadth * min(draft, self.pontoon_depth)
        volume += wing * (self.wings_port + self.wings_starboard)
        arm = (self.breadth - self.wing_breadth) / 2
        return wing * (self.wings_starboard - self.wings_port) * arm / volume

    def _parts(self) -> tuple[Floats, list[tuple[bool, bool]]]:
        """Each x at which the section changes; and between them, whether each side has a wing."""
        centres = [
            (np.arange(count) + 0.5) * self.length / max(count, 1)
            for count in (self.wings_port, self.wings_starboard)
        ]
        half = self.wing_length / 2
        ends = np.concatenate([[0, self.length], *(c + s for c in centres for s in (-half, half))])
        ends = np.unique(ends.clip(0, self.length).round(9))
        wings = []
        for middle in (ends[:-1] + ends[1:]) / 2:
            port, starboard = (bool((np.abs(c - middle) < half).any()) for c in centres)
            wings.append((port, starboard))
        return ends, wings


@dataclass(frozen=True)
class Landing:
    """A ship with trim touches at one end, and turns about it until the whole keel sits."""

    touches: float  # metres of water over the blocks
    load_t: float  # on that end, just before the keel sits


@dataclass(frozen=True)
class DockedShip:
    """The ship to be lifted, in tonnes and metres. `draft` is her draft afloat."""

    weight_t: float
    kg: float
    length: float
    breadth: float
    draft: float
    waterplane: float
    landing: Landing | None = None

    def sits(self, density_t: float) -> float:
        """Metres of water over the blocks when the whole keel first bears on them."""
        share = min(self.landing.load_t / self.weight_t, 1.0) if self.landing else 0.0
        return self.draft * (1 - share) ** (1 / self._power(density_t))

    def mean_draft(self, over_blocks: float, density_t: float) -> float:
        """It is more than `draft` while the ship floats clear of the blocks."""
        if self.landing is None or over_blocks <= (sits := self.sits(density_t)):
            return over_blocks
        return sits + (over_blocks - sits) * (self.draft - sits) / (self.landing.touches - sits)

    def _power(self, density_t: float) -> float:
        volume = self.weight_t / density_t
        return max(self.waterplane * self.length * self.breadth * self.draft / volume, 1.0)

    def buoyancy(self, immersed: float, density_t: float) -> tuple[float, float]:
        """Tonnes that the water still carries, and their metacentre above her keel.

        Her sections are taken as power curves that keep her displacement and waterplane.
        """
        if immersed <= 0:
            return 0.0, 0.0
        volume, power = self.weight_t / density_t, self._power(density_t)
        share = immersed / self.draft
        cwp, breadth = self.waterplane, self.breadth * share ** (power - 1)
        inertia = cwp**3 / (2 * (1 + cwp) * (1 + 2 * cwp)) * self.length * breadth**3
        metacentre = immersed * power / (power + 1) + inertia / (volume * share**power)
        return self.weight_t * share**power, metacentre


@dataclass(frozen=True)
class DockWeights:
    """The dock's own weight. Given `light_t`, `kg` is hers empty and the rest is ballast."""

    kg: float
    free_surface_tm: float
    block_height: float
    light_t: float | None = None


@dataclass(frozen=True)
class Lift:
    """Dock and ship together at one draft."""

    gm: float
    displacement_t: float
    load_on_blocks_t: float
    ballast_t: float | None
    phase: str


def load_on_blocks(ship: DockedShip, immersed: float, density_t: float) -> float:
    """In tonnes, with so many metres of water over the blocks."""
    immersed = ship.mean_draft(immersed, density_t)
    return ship.weight_t - ship.buoyancy(immersed, density_t)[0] if immersed < ship.draft else 0.0


def lift(dock: Dock, afloat: Afloat, weights: DockWeights, ship: DockedShip | None) -> Lift:
    """GM of the pair. It is least while her keel is dry and the pontoon deck is still under."""
    density_t = afloat.displacement_t / afloat.volume if afloat.volume else SEA_WATER_T
    blocks = dock.pontoon_depth + weights.block_height
    immersed = ship.mean_draft(afloat.draft - blocks, density_t) if ship else 0.0
    carried = load = moment = 0.0
    phase = "no ship" if ship is None else "ship afloat"
    if ship is not None and immersed < ship.draft:
        carried, metacentre = ship.buoyancy(immersed, density_t)
        load = ship.weight_t - carried
        moment = carried * (blocks + metacentre) - ship.weight_t * (blocks + ship.kg)
        phase = "lifting" if immersed > 0 else "critical"
        if afloat.draft < dock.pontoon_depth:
            phase = "lifted"
    own, ballast = afloat.displacement_t - load, None
    if weights.light_t is None:
        moment -= own * weights.kg
    else:
        ballast = own - weights.light_t
        water = max(ballast, 0.0)
        level = water / (density_t * dock.length * dock.breadth)
        moment -= weights.light_t * weights.kg + water * level / 2
    moment += afloat.displacement_t * afloat.km - weights.free_surface_tm
    total = afloat.displacement_t + carried
    return Lift(moment / total, total, load, ballast, phase)
