"""Remarks, with the numbers of the legs that they are for."""

from collections.abc import Iterable, Sequence

import numpy as np


def grouped(by_leg: Iterable[list[str]]) -> list[str]:
    """Each remark once, with the legs that it is for."""
    numbers: dict[str, list[int]] = {}
    for number, remarks in enumerate(by_leg, 1):
        for remark in remarks:
            numbers.setdefault(remark, []).append(number)
    return [f"{legs_named(some)}: {remark}" for remark, some in numbers.items()]


def legs_named(numbers: Sequence[int]) -> str:
    """As in `legs 1–4, 7`."""
    runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1)
    words = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"leg{'s' * (len(numbers) > 1)} {', '.join(words[:12])}{', …' * (len(words) > 12)}"
