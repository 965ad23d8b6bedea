"""A ship as the voyage log keeps it, with no other file needed."""

import json
from pathlib import Path
from typing import Any

from ..config.links import SECRETS
from ..config.schema import ShipFile
from ..config.settings import validated
from .loading.packing import pack_arrangement, unpack_arrangement
from .motions.table import pack_motions, unpack_motions
from .packing import pack, part_in, unpack
from .ship import Ship


def as_stored(ship: Ship) -> tuple[str, bytes | None]:
    """Its settings, with their defaults and without their secrets; and its tables."""
    settings = _without_secrets(ship.file.model_dump(mode="json", exclude_none=True))
    spaces = pack_arrangement(ship.arrangement) if ship.arrangement else b""
    motions = pack_motions(ship.motions) if ship.motions else b""
    return json.dumps(settings), pack(ship.tables, spaces, motions) if ship.tables else None


def from_stored(settings: str, tables: bytes | None, origin: Path) -> Ship:
    file = validated(ShipFile, json.loads(settings), origin)
    spaces, motions = (tables and part_in(tables, name) for name in ("arrangement", "motions"))
    return Ship(
        file,
        origin,
        unpack(tables) if tables else None,
        unpack_arrangement(spaces) if spaces else None,
        unpack_motions(motions) if motions else None,
    )


def _without_secrets(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_secrets(item) for key, item in value.items() if key not in SECRETS}
    return [_without_secrets(item) for item in value] if isinstance(value, list) else value
