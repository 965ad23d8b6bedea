"""The ship that a program asks its questions of."""

from pathlib import Path
from typing import Self

from ..ship.files import ShipFiles
from .arguments import path
from .ballast import ballast
from .condition import condition
from .design_tank import design_tank
from .draft_survey import draft_survey
from .incline import incline
from .learn import learn
from .lift_plan import lift_plan
from .motions import motions
from .plan import plan
from .question import OpenShip
from .resistance import resistance
from .roll import roll
from .sounding import sounding
from .squat import squat
from .stability import stability
from .tables import tables


class Ship(OpenShip):
    """A ship, as its files stood when it was loaded. Make one with `Ship.load`."""

    def __init__(self, files: ShipFiles) -> None:
        if not isinstance(files, ShipFiles):
            raise TypeError(f"Use Ship.load({files!r}).")
        super().__init__(files)

    @classmethod
    def load(cls, name: str | Path) -> Self:
        """From a ship file, a folder with a ship.toml, or a bundled example's name."""
        loaded = cls(ShipFiles(path("name", name)))
        try:
            _ = loaded._files.ship
        finally:
            loaded._tell_notes()
        return loaded

    @property
    def notes(self) -> list[str]:
        """What was assumed or left out in reading its files, and what looks wrong in them."""
        return self._files.notes

    def __repr__(self) -> str:
        return f"Ship.load({str(self._files.origin)!r})"

    stability = stability
    condition = condition
    ballast = ballast
    incline = incline
    lift_plan = lift_plan
    draft_survey = draft_survey
    sounding = sounding
    tables = tables
    squat = squat
    plan = plan
    resistance = resistance
    learn = learn
    roll = roll
    motions = motions
    design_tank = design_tank
