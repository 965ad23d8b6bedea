"""The table of a ship's motions: what it covers, and how it is kept as bytes."""

import io

import numpy as np

from ...physics.constants import KNOT
from ...physics.hull import Hull
from ...physics.motions.table import MotionTable, motion_table
from ..ship import Ship
from .shape import gyradius_of, strips_of

_DRAFTS = np.geomspace(0.33, 1.06, 5)  # of the deepest that the ship sails at
_FASTEST = 1.15  # of the service speed
_PURPOSE = "[motions]"


def table_of(ship: Ship, hull: Hull | None) -> MotionTable:
    deepest = max(ship.need("ship.design_draft_m", _PURPOSE), ship.load_line or 0.0)
    top = _FASTEST * KNOT * ship.need("ship.service_speed_kn", _PURPOSE)
    drafts = deepest * _DRAFTS
    return motion_table(lambda draft: strips_of(ship, hull, draft), drafts, top, gyradius_of(ship))


def pack_motions(table: MotionTable) -> bytes:
    packed = io.BytesIO()
    np.savez(packed, allow_pickle=False, **vars(table))
    return packed.getvalue()


def unpack_motions(data: bytes) -> MotionTable:
    return MotionTable(**np.load(io.BytesIO(data), allow_pickle=False))
