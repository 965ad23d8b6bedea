"""A sea, put together from a forecast's figures at one place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import hypot, sqrt

from ...config.sea import SeaState, Swell
from .codes import ALL_SWELL, SWELLS, TO_PEAK, TOTAL, WIND_SEA, Figure, Meaning

Figures = Mapping[Meaning, float | None]
UNDIVIDED = "the forecast does not tell wind sea from swell"
_HIGHEST, _PERIODS = 25.0, (2.0, 30.0)  # that a sea may have
_ROUNDING = 0.03  # m
_RIPPLE = 0.1  # m: a part that needs no period
_MOSTLY = 0.9  # of the whole height
FELT = 0.5  # m: a lower part has no zones on a ship
_LARGE, _LARGE_SHARE = 1.0, 0.3  # m, or of the whole height: a part that cannot go without figures
_SHORTEST = 1.0  # s; less is a model's way to write "none"


@dataclass(frozen=True)
class Typed:
    """For waves whose period or direction the file does not give."""

    period_s: float | None = None
    from_deg: float | None = None


@dataclass(frozen=True)
class Part:
    height: float
    period: float
    from_deg: float
    swell: bool


@dataclass
class Sea:
    """With a `lack`, only the height is known, if that."""

    height: float | None = None
    parts: list[Part] = field(default_factory=list)
    lack: str = ""
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    used_typed: bool = False
    used_directions: bool = False

    def state(self) -> SeaState:
        def figures(part: Part) -> dict:
            return {
                "height_m": round(min(part.height, _HIGHEST), 2),
                "period_s": round(min(max(part.period, _PERIODS[0]), _PERIODS[1]), 2),
                "from_deg": round(part.from_deg, 2) % 360,
            }

        wind: dict = next(
            (figures(each) for each in self.parts if not each.swell), {"height_m": 0.0}
        )
        return SeaState(**wind, swells=[Swell(**figures(p)) for p in self.parts if p.swell])


def sea_of(figures: Figures, typed: Typed) -> Sea:
    heights = {part: value for (part, kind), value in figures.items() if kind is Figure.HEIGHT}
    if wrong := [h for h in heights.values() if h and not -_ROUNDING <= h <= _HIGHEST]:
        return Sea(lack=f"the forecast's wave height of {wrong[0]:.3g} m cannot be right")
    swells = [name for name in SWELLS if name in heights]
    if not any(heights[name] for name in swells) and ALL_SWELL in heights:
        swells = [ALL_SWELL]
    names = [name for name in (WIND_SEA, *swells) if name in heights]
    swell = max(_together(heights[name] for name in swells), heights.get(ALL_SWELL) or 0)
    whole = max(heights.get(TOTAL) or 0, 0) or _together([heights.get(WIND_SEA), swell])
    sea, subject = Sea(whole), "waves"
    if TOTAL not in heights and not (swells and WIND_SEA in heights):
        subject, other = ("swell", "wind sea") if swells else ("wind sea", "swell")
        sea.doubts.append(
            f"the forecast has the {subject} alone: with the {other}, the sea is higher"
        )
    known = [name for name in names if (heights[name] or 0) > 0]
    own = {name: _part(sea, figures, name, heights[name] or 0, Typed()) for name in known}
    sea.parts = [part for part in own.values() if part]
    for name in (name for name in known if any(own.values()) and not own[name]):
        _add_incomplete(sea, figures, name, heights[name] or 0, typed)
    if not sea.lack and whole - height_of(sea.parts) > _ROUNDING:
        _add_the_rest(sea, figures, typed, subject)
    if sea.lack:
        sea.parts = []
    return sea


def _add_incomplete(sea: Sea, figures: Figures, name: str, height: float, typed: Typed) -> None:
    """A large part is never moved into another, which may roll the ship far less."""
    subject = "a wind sea" if name == WIND_SEA else "a swell"
    lack = _lack(figures, name, typed, subject, height)
    is_large = height > _RIPPLE and height >= min(_LARGE, _LARGE_SHARE * (sea.height or 0))
    if part := _part(sea, figures, name, height, typed):
        sea.parts.append(part)
    elif is_large:
        sea.lack = sea.lack or lack
    elif height >= FELT:
        sea.doubts.append(lack)


def _lack(figures: Figures, name: str, typed: Typed, subject: str, height: float) -> str:
    period = _period(figures, name) or typed.period_s
    direction = _direction(figures, name) is not None or typed.from_deg is not None
    lacks = "direction" if period else "period" if direction else "period or direction"
    return f"the forecast gives {subject} of {height:.1f} m, but no {lacks}"


def _add_the_rest(sea: Sea, figures: Figures, typed: Typed, subject: str) -> None:
    """What the parts leave out of the whole height is never dropped."""
    whole, found = sea.height or 0.0, height_of(sea.parts)
    rest = sqrt(whole**2 - found**2)
    if not sea.parts:
        name = {"swell": ALL_SWELL, "wind sea": WIND_SEA}.get(subject, TOTAL)
        if part := _part(sea, figures, name, whole, typed):
            sea.parts = [part]
            if name == TOTAL:
                sea.doubts.append(UNDIVIDED)
        elif whole > _RIPPLE:
            sea.lack = _lack(figures, name, typed, subject, whole)
        return
    if found >= _MOSTLY * whole:
        sea.notes.append(f"The parts are raised to the forecast's whole height, {whole:.1f} m.")
    else:
        words = f"{rest:.1f} m of the forecast's sea has no period or direction of its own"
        has_wind = not all(each.swell for each in sea.parts)
        if len(sea.parts) - has_wind < len(SWELLS) or not has_wind:
            given = typed.period_s is not None and typed.from_deg is not None
            if part := _part(sea, {} if given else figures, TOTAL, rest, typed):
                sea.parts.append(replace(part, swell=has_wind))
                sea.doubts.append(words if given else f"{words}, and is given the whole sea's")
                return
            if rest > max(found, _RIPPLE):
                sea.lack = _lack(figures, TOTAL, typed, "other waves", rest)
                return
        sea.doubts.append(f"{words}, and is shared among the other parts")
    sea.parts = [replace(each, height=each.height * whole / found) for each in sea.parts]


def _part(sea: Sea, figures: Figures, name: str, height: float, typed: Typed) -> Part | None:
    own_period, own_direction = _period(figures, name), _direction(figures, name)
    period = own_period or typed.period_s
    direction = typed.from_deg if own_direction is None else own_direction
    if period is None or direction is None:
        return None
    if own_period and not figures.get(Meaning(name, Figure.PEAK_PERIOD)):
        sea.notes.append("Peak periods are estimated from the forecast's mean periods.")
    lacks = [w for w, v in (("period", own_period), ("direction", own_direction)) if v is None]
    if lacks:
        sea.used_typed = True
        verb = "are" if len(lacks) > 1 else "is"
        sea.doubts.append(f"the waves' {' and '.join(lacks)} {verb} typed, and not forecast")
    sea.used_directions |= own_direction is not None
    return Part(height, period, direction % 360, swell=name not in (TOTAL, WIND_SEA))


def _period(figures: Figures, name: str) -> float | None:
    for kind, ratio in TO_PEAK.items():
        if (period := figures.get(Meaning(name, kind))) and _SHORTEST <= period < 2 * _PERIODS[1]:
            return period * ratio
    return None


def _direction(figures: Figures, name: str) -> float | None:
    given = (figures.get(Meaning(name, kind)) for kind in (Figure.PEAK_DIRECTION, Figure.DIRECTION))
    return next((each for each in given if each is not None and -180 <= each <= 361), None)


def height_of(parts: Iterable[Part]) -> float:
    return _together(each.height for each in parts)


def _together(heights: Iterable[float | None]) -> float:
    return hypot(*(each or 0.0 for each in heights))
