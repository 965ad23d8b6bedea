"""Rhumb lines on WGS 84. Angles are in radians, and lengths in metres."""

from math import atan2, cos, hypot, pi, remainder, sin, sqrt, tau

import numpy as np

from ..constants import Floats

_A, _F = 6_378_137.0, 1 / 298.257223563
_E2 = _F * (2 - _F)
_E, _N = sqrt(_E2), _F / (2 - _F)

Position = tuple[float, float]  # latitude and longitude


def isometric(latitude: Floats | float) -> Floats:
    """The northing of Mercator's projection, on which a rhumb line is straight."""
    return np.arcsinh(np.tan(latitude)) - _E * np.arctanh(_E * np.sin(latitude))


def parallel_radius(latitude: Floats | float) -> Floats:
    """Metres for each radian of longitude, and so for each unit of Mercator's projection."""
    return _A * np.cos(latitude) / np.sqrt(1 - _E2 * np.sin(latitude) ** 2)


def meridian_radius(latitude: Floats | float) -> Floats:
    return _A * (1 - _E2) / (1 - _E2 * np.sin(latitude) ** 2) ** 1.5 + np.zeros(np.shape(latitude))


def meridian_arc(latitude: float) -> float:
    """From the equator, by Helmert's series, which is right to a millimetre."""
    n, series = _N, (1 + _N**2 / 4 + _N**4 / 64) * latitude
    series -= 1.5 * (n - n**3 / 8) * sin(2 * latitude)
    series += 15 / 16 * (n**2 - n**4 / 4) * sin(4 * latitude)
    return _A / (1 + n) * (series - 35 / 48 * n**3 * sin(6 * latitude))


def rhumb(start: Position, end: Position) -> tuple[float, float]:
    """The length and the course of the shorter way round."""
    east, north = remainder(end[1] - start[1], tau), float(isometric(end[0]) - isometric(start[0]))
    scale = float(parallel_radius((start[0] + end[0]) / 2))
    if abs(north) > 1e-7:
        scale = (meridian_arc(end[0]) - meridian_arc(start[0])) / north
    return scale * hypot(east, north), atan2(east, north) % tau


def along_rhumb(start: Position, end: Position, share: float) -> Position:
    arc = (1 - share) * meridian_arc(start[0]) + share * meridian_arc(end[0])
    latitude = start[0] + share * (end[0] - start[0])
    for _ in range(3):
        latitude += (arc - meridian_arc(latitude)) / float(meridian_radius(latitude))
    north = float(isometric(end[0]) - isometric(start[0]))
    if abs(north) > 1e-7:
        share = float(isometric(latitude) - isometric(start[0])) / north
    return latitude, remainder(start[1] + share * remainder(end[1] - start[1], tau), tau)


def turn_between(course: float, next_course: float) -> float:
    """Positive to starboard."""
    return remainder(next_course - course, tau)


def wheel_over(radius: float, turn: float) -> tuple[float, float]:
    """How far before its waypoint a turn begins, and how far inside its legs it goes."""
    half = min(abs(turn), 0.9 * pi) / 2
    return radius * sin(half) / cos(half), radius * (1 - cos(half))
