"""The figures that the fields of one time give at some positions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite

from .codes import TOTAL, Figure, Meaning
from .fields import Field
from .grids import Node

Position = tuple[float, float]
WHOLE_HEIGHT = Meaning(TOTAL, Figure.HEIGHT)


@dataclass
class Sample:
    """`figures` has what is forecast for the area, as None where it is missing at the point."""

    figures: dict[Meaning, float | None] = field(default_factory=dict)
    node: Node | None = None  # that has a sea
    inside: bool = False
    beside_land: bool = False
    issued: float = 0.0
    centre: int = 0


def samples_of(fields: Sequence[Field], positions: Sequence[Position]) -> list[Sample]:
    """All of a sample is from one place and one run: the newest that has a sea there."""
    samples = [Sample() for _ in positions]
    ranked = sorted(fields, key=_rank)
    heights = [each for each in ranked if each.meaning and each.meaning.figure is Figure.HEIGHT]
    for each in [each for each in heights if each.meaning == WHOLE_HEIGHT] or heights:
        _find_water(each, positions, samples)
    for each in ranked:
        _read(each, samples)
    return samples


def _rank(each: Field) -> tuple[float, int]:
    return -each.issued, each.member


def _find_water(heights: Field, positions: Sequence[Position], samples: list[Sample]) -> None:
    values = None
    for position, sample in zip(positions, samples, strict=True):
        if sample.node and not sample.beside_land:
            continue
        if not (nodes := heights.grid.around(*position)):
            continue
        values = heights.values() if values is None else values
        sample.inside = True
        wet = next((node for node in nodes if isfinite(values[node.number])), None)
        if wet and (sample.node is None or wet.distance < sample.node.distance):
            sample.node, sample.beside_land = wet, wet is not nodes[0]
            sample.issued, sample.centre = heights.issued, heights.centre


def _read(each: Field, samples: list[Sample]) -> None:
    values = None
    for sample in samples:
        if not sample.node or not each.meaning or each.issued != sample.issued:
            continue
        if sample.figures.get(each.meaning) is not None:
            continue
        if nodes := each.grid.around(sample.node.latitude, sample.node.longitude):
            values = each.values() if values is None else values
            value = float(values[nodes[0].number])
            sample.figures[each.meaning] = value if isfinite(value) else None
