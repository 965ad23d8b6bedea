"""Six empirical formulas for the greatest squat, in metres, at a speed through the water."""

from math import sqrt

from .constants import GRAVITY, KNOT
from .form import Form
from .numerics import ramp
from .virtual_bottom import critical_speed
from .waterway import Channel, blockage, felt_section

FORMULAS = ("barrass", "icorels", "huuska", "eryuzlu", "romisch", "yoshimura")
# Barrass ignores depth, so he is faded out between these ratios of depth to draft.
BARRASS_FADE = (2.0, 4.0)


def barrass(form: Form, speed: float, felt_blockage: float) -> float:
    factor = 5.74 * felt_blockage**0.76
    factor = 1.0 if factor < 1 else 2.0 if factor > 2 else factor
    return factor * form.block * (speed / KNOT) ** 2 / 100


def icorels(form: Form, speed: float, depth: float) -> float:
    """Singular at a depth Froude number of 1, so the denominator is held from 0.95 on."""
    froude2 = speed * speed / (GRAVITY * depth)
    slender = form.block * form.breadth * form.draft / form.length
    return 2.4 * slender * froude2 / sqrt(1 - froude2 if froude2 < 0.9 else 0.1)


def huuska_factor(canal_blockage: float) -> float:
    """Huuska and Guliev's multiple of ICORELS."""
    factor = 7.45 * canal_blockage + 0.76
    return factor if factor > 1 else 1.0


def eryuzlu(form: Form, speed: float, depth: float, width: float | None) -> float:
    draft = form.draft
    banks = 1.0 if width is None else max(3.1 / sqrt(width / form.breadth), 1.0)
    froude = speed / sqrt(GRAVITY * draft)
    return 0.298 * depth * depth / draft * froude**2.289 * (depth / draft) ** -2.972 * banks


def romisch(form: Form, speed: float, depth: float, canal_blockage: float) -> float:
    """The greater of bow and stern. Past the critical speed it goes on as the square of speed."""
    critical = 0.58 * (depth * form.length / (form.draft * form.breadth)) ** 0.125
    critical *= sqrt(GRAVITY * depth)
    if canal_blockage:
        critical = min(critical, critical_speed(depth, canal_blockage))
    r = speed / critical
    cv = r * r * (8 * ((r - 0.5) ** 4 + 0.0625) if r < 1 else 1.0)
    bow = (10 * form.block * form.breadth / form.length) ** 2
    return cv * 0.155 * sqrt(depth * form.draft) * (bow if bow > 1 else 1.0)


def yoshimura(form: Form, speed: float, depth: float, canal_blockage: float) -> float:
    c, shallowness = form.block * form.breadth / form.length, form.draft / depth
    flow = speed / (1 - canal_blockage)
    return ((0.7 + 1.5 * shallowness) * c + 15 * shallowness * c * c * c) * flow * flow / GRAVITY


def squats(form: Form, channel: Channel, speed: float) -> tuple[float, ...]:
    """Each of FORMULAS, in or out of its range: dropping one at its edge would make a jump."""
    depth, felt = felt_section(form, channel)
    canal = 0.0 if channel.width is None else blockage(form, depth, channel.width)
    fade = ramp(depth / form.draft, BARRASS_FADE[1], BARRASS_FADE[0])
    open_water = icorels(form, speed, depth)
    return (
        barrass(form, speed, 1.0 if channel.lock else felt) * fade if fade else 0.0,
        open_water,
        open_water * huuska_factor(canal),
        eryuzlu(form, speed, depth, channel.width),
        romisch(form, speed, depth, canal),
        yoshimura(form, speed, depth, canal),
    )


def in_range(form: Form, channel: Channel) -> dict[str, bool]:
    """Whether each formula's authors meant it for this ship and water. None is meant for locks."""
    ratio, open_water = channel.depth / form.draft, channel.width is None
    meant = (
        1.1 <= ratio <= 1.4 and 0.5 <= form.block <= 0.85,
        open_water and ratio > 1,
        1.1 <= ratio <= 2.0,
        open_water and 1.1 <= ratio <= 2.5 and form.block >= 0.8,
        1.19 <= ratio <= 2.25,
        ratio >= 1.2,
    )
    return {name: ok and not channel.lock for name, ok in zip(FORMULAS, meant, strict=True)}
