"""What is said of a leg's wave allowance: which one is used, and from what sea."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot

from ...drivers.codecs.timestamps import iso, minute
from ...physics.constants import DEGREE
from ...physics.motions.allowance import Sea
from ...physics.motions.sea import SWELL
from ..motions.doubts import table_doubts
from ..motions.sea import too_steep
from ..passage.fairway import Fairway
from ..passage.planning import LegResult, Planning
from ..passage.waves import TAKEN, EnteredSea, is_sheltered, sea_parts, seas_on
from ..quality import shown
from ..ship import Ship
from .record import Record, only_if_set

TYPED, PREDICTED = "typed", "predicted"
_FAR_HIGHER = 1.5
NO_MOTIONS = "the sea is not used, since the ship file has no [motions] to predict the motions by"


@dataclass(frozen=True, kw_only=True)
class LegSeaway(Record):
    """Only where the passage has a sea, and the ship's motions are predicted."""

    wave_source: str | None = only_if_set()
    predicted_waves_m: float | None = only_if_set()
    sea: str | None = only_if_set()


def sea_words(sea: Sea) -> str:
    parts = (
        f"{'swell' if part.spreading == SWELL else 'waves'} {part.height:.1f} m, "
        f"{part.period:.0f} s, from {round(part.direction / DEGREE) % 360:03}°"
        for part in sea
    )
    return "; ".join(parts) or "calm"


def worst_sea_words(fairway: Fairway, leg: int, entered: EnteredSea | None, which: int) -> str:
    own, words = fairway.legs[leg].sea, sea_words(seas_on(fairway, leg, entered)[which])
    if own is None or which >= len(own.seas):
        return f"{words} (entered on the bridge)"
    utc = own.seas[which].utc
    return f"{words} ({'as given' if utc is None else f'forecast for {minute(iso(utc))} UTC'})"


def leg_seaway(planning: Planning, at: int, result: LegResult) -> LegSeaway:
    fairway = planning.fairway
    leg, reach = fairway.legs[at], result.part.reach if result.part else fairway.reaches[at]
    if not (planning.ship.keel and planning.waves.has_sea):
        return LegSeaway()
    typed = TYPED if reach.waves else None
    if reach.predicted is None:
        why = "sheltered" if is_sheltered(leg) else "not known" if leg.sea else "none is given"
        return LegSeaway(wave_source=typed, sea=why)
    if result.part is None:
        return LegSeaway(wave_source=typed, sea="not used until the depth and tide are known")
    water = (result.part.sure or 0.0) + (result.tide or 0.0)
    metres, which = reach.predicted.at(reach.speed, water), reach.predicted.worst_sea
    return LegSeaway(
        wave_source=PREDICTED if metres > reach.waves else typed,
        predicted_waves_m=shown(metres, 3),
        sea=worst_sea_words(fairway, at, planning.waves.entered, which(reach.speed, water)),
    )


def sea_remarks(planning: Planning, at: int, result: LegResult) -> tuple[list[str], list[str]]:
    """A leg's doubts, and its cautions."""
    leg, found, waves = planning.fairway.legs[at], result.allowances, planning.waves
    if not (planning.ship.keel and planning.waves.has_sea and found) or is_sheltered(leg):
        return [], []
    if found.spare >= waves.deep:
        return [], []
    cautions = []
    if knots := result.slower_fails_kn:
        cautions.append(f"slower is not safer in this sea: at {knots} kn it would not be clear")
    if leg.sea is None:
        bare = not (leg.wave_allowance_m or planning.fairway.reaches[at].predicted)
        return [], cautions + ["it has no sea, so no waves are allowed for"] * bare
    if leg.wave_allowance_m and not (planning.ship.keel.rolling or leg.heel_deg):
        cautions.append("without a GM, only its typed wave allowance stands for the roll")
    planned = [sea_parts(sea) for sea in leg.sea.seas]
    steep = dict.fromkeys(doubt for sea in planned for doubt in too_steep(sea))
    return [*leg.sea.doubts, *steep, *_belied(at, planned, waves.entered, found.spare)], cautions


def _belied(at: int, planned: list[Sea], entered: EnteredSea | None, spare: float) -> list[str]:
    """The bridge's sea is not used for a later leg, but may show that its own is too low."""
    if not (entered and planned) or at <= max(entered.legs, default=at):
        return []
    seen, own = _height(entered.seas[0]), max(map(_height, planned))
    words = f"its sea of {own:.1f} m is far below the {seen:.1f} m that is entered on the bridge"
    return [words] * (seen > _FAR_HIGHER * own and TAKEN * (seen - own) > spare)


def _height(sea: Sea) -> float:
    return hypot(*(part.height for part in sea))


def passage_sea_remarks(ship: Ship, planning: Planning) -> Iterator[tuple[bool, str]]:
    """Whether each is a doubt, and the remark."""
    fairway, keel = planning.fairway, planning.ship.keel
    if keel is None:
        if planning.waves.has_sea:
            yield True, NO_MOTIONS
        return
    if not any(reach.predicted for reach in fairway.reaches):
        return
    cases = {(fairway.reaches[leg].speed, depth) for leg, depth in planning.waves.shallow.items()}
    doubts = (doubt for case in sorted(cases) for doubt in table_doubts(ship, keel.draft, *case))
    yield from ((True, doubt) for doubt in dict.fromkeys(doubts))
    margins = "margins for the theory's errors; roll has not been validated against measurement"
    risk = f"1 in {1 / keel.risk:,.0f}"
    yield False, f"predicted wave allowances are for a risk of {risk} on each leg, with {margins}"
    yield False, "the greatest draft takes this draft's motions; plan again before loading to it"
