"""What is taken off a survey's displacement: typed weights, and the liquids of a condition."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ...config.draft_survey import TYPED, Deduction, Kind, Survey
from ...config.loading.items import Manifest
from ...physics.constants import DEGREE, SEA_WATER_T
from ...physics.loading.spaces import CARGO, Space
from ...readers.loading.contents import BALLAST, FUELS, contents_in
from ..loading.condition import work_out
from ..loading.lines import Attitude, Line
from ..quality import a_few
from ..ship import Ship
from .weighing import marked

_KINDS: dict[str, Kind] = {BALLAST: "ballast", "fresh water": "fresh water"}
_KINDS.update(dict.fromkeys(FUELS, "fuel"))
_WATER = (0.99, 1.05)  # t/m³
_LEVEL, _UPRIGHT = 0.001, 0.5 * DEGREE  # the trim is a share of the length
_SAME_TRIM = 0.05  # m


def typed(masses: Mapping[str, float]) -> list[Deduction]:
    return [Deduction(name=name, kind=_kind_named(name), mass_t=t) for name, t in masses.items()]


def _kind_named(name: str) -> Kind:
    words = re.sub(r"^water$", "fresh water", name.casefold().replace("bunker", "fuel"))
    return _KINDS.get(contents_in(words)[0], "other")


def kind_of_tank(tank: Space) -> Kind | None:
    return None if tank.contents == CARGO else _KINDS.get(tank.contents, "other")


def kind_of(line: Line) -> Kind | None:
    """None for all that stays in the net displacement: cargo, stores and ice."""
    if line.space is None or line.item.kind not in ("tank", "hold"):
        return None
    if not line.space.is_hold:
        return kind_of_tank(line.space)
    is_liquid = line.rule != "none" and not line.loose
    return "ballast" if is_liquid and _WATER[0] <= (line.density_t or 0) <= _WATER[1] else None


def deduction_of(line: Line, lying: Attitude, source: str, doubts: Sequence[str]) -> Deduction:
    return Deduction(
        name=str(line.space)[:80],
        kind=kind_of(line) or "other",
        mass_t=round(line.weight.mass_t, 3),
        source=source[:80],
        doubts=[*doubts, *line.doubts(lying)],
    )


def with_condition(ship: Ship, survey: Survey, manifest: Manifest) -> Survey:
    """Its tanks are deducted too, with their soundings corrected for the surveyed trim and list."""
    drafts = marked(ship, survey)
    lying = Attitude(drafts.moulded.trim, drafts.heel)
    worked = work_out(ship, manifest, lying)
    listed = {item.key for item in worked.manifest.items}
    liquids = [n for n in worked.lines if kind_of(n) and (n.weight.mass_t or n.item.key in listed)]
    others = [line for line in worked.lines if line.weight.mass_t and not kind_of(line)]
    tanks = [
        deduction_of(n, lying, _source(n, n.item.key in listed), [*_uncorrected(ship, n, lying)])
        for n in liquids
    ]
    doubts = [*worked.manifest.doubts, *_counted_twice(survey.deductions, tanks)]
    notes = [*manifest.notes, *_notes(liquids, others, lying)]
    if manifest.density_t not in (survey.density_t_m3, SEA_WATER_T):
        notes.append(
            f"the water density of {manifest.density_t:g} t/m³ among the items is not used"
        )
    empty, cargo = survey.empty, [str(line.space) for line in others if line.space]
    if cargo and empty:
        doubts.append(f"the ship is said to have no cargo, but some is listed in {a_few(cargo, 4)}")
    update = {"deductions": [*tanks, *survey.deductions], "doubts": doubts, "notes": notes}
    return survey.model_copy(update=update | {"empty": False if cargo and not empty else empty})


def _source(line: Line, is_listed: bool) -> str:
    item = line.item
    if not is_listed:
        return "ship file"
    if not item.is_sounded:
        return "listed"
    if item.sounding_m is not None:
        return f"sounding {item.sounding_m:.2f} m"
    return f"ullage {item.ullage_m:.2f} m"


def _uncorrected(ship: Ship, line: Line, lying: Attitude) -> Iterator[str]:
    if line.space and line.item.is_sounded and line.space.is_slack(line.volume or 0.0):
        (trim, heel), table = lying.when_sounded(line.item), line.space.table
        if abs(trim) > _LEVEL * ship.length and not table.by_trim:
            yield "its table has no correction for trim"
        if abs(heel) > _UPRIGHT and not table.by_heel:
            yield "its table has no correction for list"


def _counted_twice(given: Sequence[Deduction], tanks: Sequence[Deduction]) -> Iterator[str]:
    in_tanks = {each.kind for each in tanks if each.mass_t} - {"other"}
    for each in given:
        if each.source == TYPED and each.mass_t and each.kind in in_tanks:
            yield f"{each.name} is deducted as well as the {each.kind} tanks; is it counted twice?"


def _notes(liquids: Sequence[Line], others: Sequence[Line], lying: Attitude) -> Iterator[str]:
    yield "tanks that are not listed are taken to be empty"
    if others:
        cargo = sum(line.weight.mass_t for line in others if line.space)
        named = [f"{cargo:,.1f} t in holds and cargo tanks"] * bool(cargo)
        named += [f"{n.item.title} {n.weight.mass_t:,.1f} t" for n in others if not n.space]
        yield f"not deducted, since they are cargo or part of the constant: {a_few(named, 12)}"
    if holds := [str(line.space) for line in liquids if line.item.kind == "hold"]:
        yield f"the water in {a_few(holds, 4)} is deducted as ballast"
    own = [
        line.item.title
        for line in liquids
        if line.item.is_sounded and abs(lying.when_sounded(line.item)[0] - lying.trim) > _SAME_TRIM
    ]
    if own:
        yield f"tank {a_few(own, 4)} is corrected for the trim that is listed with its sounding"
