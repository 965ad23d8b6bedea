"""Read a hull from a table of offsets, or from ShipX sections."""

from pathlib import Path

import numpy as np

from ..physics.constants import Floats
from ..physics.hull import Hull, from_sections, mirrored
from .columns import Columns
from .errors import InputError
from .grid import read_grid
from .headings import LENGTH
from .schema import HullSource
from .size_limits import TABLE_BYTES
from .text import read_text

_MOST_STATIONS = 2_000


def read_offsets(path: Path, source: HullSource, length: float) -> Hull:
    """From x, y, z points, or from a grid of half-breadths with stations down or across."""
    grid = read_grid(path, source.sheet, source)
    columns = Columns(grid, ("x_m", "station", "z_m"), ("y_m",), {}, source.decimal)
    if "y_m" in columns:
        points = np.column_stack([_x(columns, length), columns.full("y_m"), columns.full("z_m")])
    else:
        points = _from_grid(columns, length)
    return _through(points * LENGTH[source.unit], path)


def read_shipx(path: Path) -> Hull:
    """Four title lines, Lpp, then each section's number, x aft of midships and points."""
    try:
        numbers = iter(map(float, read_text(path, TABLE_BYTES)[0].split("\n", 4)[4].split()))
        length, points = next(numbers), []
        for _ in numbers:
            aft, count = next(numbers), int(next(numbers))
            points += [(length / 2 - aft, next(numbers), next(numbers)) for _ in range(count)]
    except (ValueError, IndexError, OverflowError, StopIteration):
        raise InputError(path, "this is not a whole ShipX geometry", "Export it again.") from None
    return _through(np.array(points).reshape(-1, 3), path)


def _x(columns: Columns, length: float) -> Floats:
    if "x_m" in columns or "station" not in columns:
        columns.require("x_m")
        return columns.filled_down(columns.read("x_m"), "x_m")
    stations = columns.filled_down(columns.read("station"), "station")
    if stations.max() < 0.7 * length:
        problem = "stations are numbered, so their spacing and direction are not known"
        remedy = "Add a column x_m, in metres forward of the aft perpendicular."
        raise InputError(columns.grid.origin, problem, remedy)
    return stations


def _from_grid(columns: Columns, length: float) -> Floats:
    across = columns.numbered()
    if len(across) < 2:
        remedy = "Give columns x_m, y_m and z_m, or x_m and a column for each waterline's height."
        raise InputError(columns.grid.origin, "no half-breadths were found", remedy)
    key = next(name for name in ("x_m", "station", "z_m") if name in columns)
    down = columns.full("z_m") if key == "z_m" else _x(columns, length)
    if len(np.unique(down)) < len(down):
        raise InputError(columns.grid.origin, f"two rows have the same {key}", "Correct one.")
    points = []
    for column, number, unit in across:
        factor = LENGTH.get(unit, columns.unit(key))
        pair = [down, np.full(len(down), number * factor)]
        x, z = pair[::-1] if key == "z_m" else pair
        points.append(np.column_stack([x, columns.read_at(column, LENGTH, columns.unit(key)), z]))
        if np.isnan(points[-1][:, 1]).all():
            problem = f"the column for {number:g} is empty"
            raise InputError(columns.grid.origin, problem, "Fill it in, or remove it.")
    found = np.concatenate(points)
    found = found[~np.isnan(found[:, 1])]
    return found[np.argsort(found[:, 2], kind="stable")]


def _through(points: Floats, path: Path) -> Hull:
    positions = np.unique(points[:, 0])
    if not 2 <= len(positions) <= _MOST_STATIONS or not np.isfinite(points).all():
        problem = f"there are {len(positions)} stations"
        raise InputError(path, problem, f"Give 2 to {_MOST_STATIONS}, each at one x.")
    outlines = []
    for x in positions:
        section = points[points[:, 0] == x, 1:]
        whole = section[:, 0].min() < -0.1 * section[:, 0].max() < 0
        half = np.column_stack([np.abs(section[:, 0]), section[:, 1]])
        if not whole and _crosses_itself(half):
            problem = f"the section at x = {x:g} m crosses itself"
            remedy = (
                "List its points in order from keel to deck edge. Set a step's sections 1 mm apart."
            )
            raise InputError(path, problem, remedy)
        outlines.append(section if whole else mirrored(half))
    return from_sections(positions.tolist(), outlines)


def _crosses_itself(half: Floats) -> bool:
    """Whether, at some height, the outline runs twice the same way without turning back."""
    start, end = half[:-1], half[1:]
    heights = np.unique(half[:, 1])
    for z in ((heights[:-1] + heights[1:]) / 2)[:: 1 + len(heights) // 50]:
        cut = (start[:, 1] < z) != (end[:, 1] < z)
        a, b = start[cut], end[cut]
        y = a[:, 0] + (b[:, 0] - a[:, 0]) * (z - a[:, 1]) / (b[:, 1] - a[:, 1])
        order = np.argsort(y)
        turn = np.sign(b[:, 1] - a[:, 1])[order]
        if ((turn[:-1] == turn[1:]) & (np.diff(y[order]) > 0.01 * half[:, 0].max())).any():
            return True
    return False
