"""The forecast files that the service keeps, by name, in a folder."""

from collections.abc import Sequence
from pathlib import Path

from ...config.errors import InputError
from ...config.settings import nearest, printable
from ..kept_files import files_in, is_plain_name
from ..ship import Ship

ENDINGS = (".grb", ".grb1", ".grb2", ".grib", ".grib1", ".grib2", ".bz2", ".gz")


def folders_of(ship: Ship, log: Path) -> list[Path]:
    """Those that are sent from a screen are kept in the first."""
    motions = ship.file.motions
    return [log.parent / "forecasts", ship.path(motions.forecasts)] if motions else []


def forecasts_in(folders: Sequence[Path]) -> dict[str, Path]:
    return {path.name: path for path in files_in(folders, ENDINGS)}


def forecast_named(name: str, folders: Sequence[Path]) -> Path:
    found = forecasts_in(folders)
    if name not in found:
        remedy = nearest(name, found) if found else "Send it from the Sea form."
        raise InputError(printable(name), "there is no such file among the forecasts", remedy)
    return found[name]


def check_name(name: str) -> None:
    if not is_plain_name(name) or Path(name).suffix.lower() not in ENDINGS:
        remedy = f"Use letters, figures and hyphens, and one of: {' '.join(ENDINGS)}."
        raise InputError(printable(name), "a file with this name is not taken", remedy)
