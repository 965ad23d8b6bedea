"""Tables as bytes, for the cache and the voyage log: a NumPy archive that holds no pickle."""

import io
import json

import numpy as np

from ..physics.tables import Sheet, Table, Tables

_TABLES = (
    *("hydrostatics", "cross_curves", "flooding_angles", "deck_edge_angles", "windage"),
    *("minimum_gm", "moment_to_trim"),
)


def pack(tables: Tables, arrangement: bytes = b"", motions: bytes = b"") -> bytes:
    arrays: dict[str, np.ndarray] = {"heels": tables.heels}
    about = {key: getattr(tables, key) for key in ("length", "doubts", "outline", "keel")}
    for key in _TABLES:
        if table := getattr(tables, key):
            trims = [sheet.trim for sheet in table.sheets]
            about[key] = {"name": table.name, "trims": trims, "by": table.by_displacement}
            for i, sheet in enumerate(table.sheets):
                arrays[f"{key}_{i}"] = np.column_stack([sheet.keys, sheet.values])
    arrays["about"] = np.frombuffer(json.dumps(about).encode(), np.uint8)
    for name, part in (("arrangement", arrangement), ("motions", motions)):
        if part:
            arrays[name] = np.frombuffer(part, np.uint8)
    packed = io.BytesIO()
    np.savez(packed, allow_pickle=False, **arrays)
    return packed.getvalue()


def part_in(data: bytes, name: str) -> bytes:
    """The `arrangement` or the `motions`; empty if none was packed with the tables."""
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    return arrays[name].tobytes() if name in arrays else b""


def unpack(data: bytes) -> Tables:
    arrays = np.load(io.BytesIO(data), allow_pickle=False)
    about = json.loads(arrays["about"].tobytes())
    for key in _TABLES:
        if entry := about.get(key):
            rows = [(trim, arrays[f"{key}_{i}"]) for i, trim in enumerate(entry["trims"])]
            sheets = tuple(Sheet(trim, r[:, 0].copy(), r[:, 1:].copy()) for trim, r in rows)
            about[key] = Table(entry["name"], sheets, entry["by"])
    return Tables(**about | {"heels": arrays["heels"], "doubts": tuple(about["doubts"])})
