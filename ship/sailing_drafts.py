"""The trim and the drafts at which a ship may go to sea."""

from collections.abc import Iterator

from ..config.schema import ShipFile
from ..physics.criteria import Criterion
from ..physics.tables import Afloat

# Past these, as a share of the length or in metres, no ship sails. Small craft are built to trim.
_BY_THE_HEAD, _BY_THE_STERN = (0.0075, 0.5), (0.03, 1.5)


def draft_criteria(file: ShipFile, afloat: Afloat) -> Iterator[Criterion]:
    """Only those that the ship file has limits for."""
    limits, trim, propeller = file.limits, afloat.trim, file.ship.propeller
    fwd, aft = afloat.draft - trim / 2, afloat.draft + trim / 2
    if (most := _trim_limit(file, trim)) is not None:
        label = f"Trim by the {_end(trim)}"
        yield Criterion("trim_m", label, "m", abs(trim), most, round(abs(trim), 3) <= most)
    if least := limits.least_draft_fwd_m:
        yield Criterion("draft_fwd_m", "Draft forward", "m", fwd, least, fwd >= least)
    if least := limits.least_draft_aft_m:
        yield Criterion("draft_aft_m", "Draft aft", "m", aft, least, aft >= least)
    key, label, least = (
        "propeller_immersion",
        "Propeller immersion",
        limits.propeller_immersion_percent,
    )
    if propeller:
        depth = aft - trim * propeller.x_m / file.ship.length - propeller.z_m
        percent, least = 100 * (depth / propeller.diameter_m + 0.5), least or 100.0
        yield Criterion(key, label, "%", percent, least, percent >= least)
    elif least:
        yield Criterion(key, label, "%", None, least, None, "ship.propeller is not given")


def trim_doubts(file: ShipFile, trim: float) -> list[str]:
    """Where the ship file has no limit for it."""
    most, is_limit = greatest_trim(file, trim)
    if is_limit or abs(trim) <= most:
        return []
    return [f"a trim of {abs(trim):.2f} m by the {_end(trim)} is more than ships sail with"]


def greatest_trim(file: ShipFile, trim: float) -> tuple[float, bool]:
    """Towards the same end as `trim`; and whether that is the ship's own limit, or only usual."""
    if (limit := _trim_limit(file, trim)) is not None:
        return limit, True
    share, least = _BY_THE_STERN if trim > 0 else _BY_THE_HEAD
    return max(share * file.ship.length, least), False


def greatest_usual_trim(file: ShipFile) -> float:
    """By the stern."""
    return greatest_trim(file, 1.0)[0]


def _trim_limit(file: ShipFile, trim: float) -> float | None:
    limits = file.limits
    by_the_head = trim < 0 and limits.trim_by_head_m is not None
    return limits.trim_by_head_m if by_the_head else limits.trim_m


def _end(trim: float) -> str:
    return "head" if trim < 0 else "stern"
