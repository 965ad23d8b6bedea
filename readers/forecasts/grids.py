"""The grid points round a position. eccodes' own search goes wrong on a grid that crosses 180°."""

from dataclasses import dataclass
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from ...physics.constants import Floats

_EARTH = 6_371_000.0  # m
_ON_A_LINE = 0.01  # of a cell: a grid's corners are rounded


class Node(NamedTuple):
    distance: float  # m
    number: int
    latitude: float
    longitude: float


@dataclass(frozen=True)
class RegularGrid:
    """Even steps in degrees, signed as the values run."""

    latitude: float
    longitude: float
    row_step: float
    column_step: float
    rows: int
    columns: int
    by_columns: bool
    zigzag: bool

    def around(self, latitude: float, longitude: float) -> list[Node]:
        """The corners of its cell, nearest first. None, if it is outside."""
        step = abs(self.column_step)
        along = (longitude - self.longitude) * np.sign(self.column_step)
        column = ((along + _ON_A_LINE * step) % 360) / step - _ON_A_LINE
        columns = _either_side(column)
        if abs(self.columns * step - 360) < step / 2:
            columns = {each % self.columns for each in columns}
        rows = _either_side((latitude - self.latitude) / self.row_step)
        if max(columns) >= self.columns or min(rows) < 0 or max(rows) >= self.rows:
            return []
        here = _vectors(latitude, longitude)
        return sorted(self._node(row, column, here) for row in rows for column in columns)

    def _node(self, row: int, column: int, here: Floats) -> Node:
        at = self.latitude + row * self.row_step, self.longitude + column * self.column_step
        line, place, length = row, column, self.columns
        if self.by_columns:
            line, place, length = column, row, self.rows
        if self.zigzag and line % 2:
            place = length - 1 - place
        return Node(
            _EARTH * float(np.linalg.norm(_vectors(*at) - here)), line * length + place, *at
        )


class ScatteredGrid:
    """Any other: Mercator, Lambert, polar, rotated or thinned."""

    def __init__(self, latitudes: Floats, longitudes: Floats) -> None:
        from scipy.spatial import KDTree

        self._latitudes, self._longitudes = latitudes, longitudes
        self._tree = KDTree(_vectors(latitudes, longitudes))

    def around(self, latitude: float, longitude: float) -> list[Node]:
        chords, numbers = np.array(self._tree.query(_vectors(latitude, longitude), 4))
        spacing = np.array(self._tree.query(self._tree.data[int(numbers[0])], 4))[0, -1]
        if not chords[0] <= 0.75 * spacing:
            return []
        reach = 1.5 * spacing if chords[0] > _ON_A_LINE * spacing else chords[0]
        return [
            Node(_EARTH * float(chord), n, float(self._latitudes[n]), float(self._longitudes[n]))
            for chord, n in zip(chords, map(int, numbers), strict=True)
            if chord <= reach
        ]


Grid = RegularGrid | ScatteredGrid


def _either_side(place: float) -> set[int]:
    return {floor(place + _ON_A_LINE), ceil(place - _ON_A_LINE)}


def _vectors(latitude: Floats | float, longitude: Floats | float) -> Floats:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)
