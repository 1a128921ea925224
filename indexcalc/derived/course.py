"""A derived index's levels, with what each day's change was made of."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats

UNDERLYING, FINANCING, FEES, CURRENCY, HEDGE = "underlying", "financing", "fees", "currency", "hedge"
# The part of a loss that the level could not bear.
FLOOR = "floor at zero"


class Course(NamedTuple):
    levels: Floats
    # By part: its points on each day after the base.
    points: Mapping[str, Floats]


def compounded(base_value: float, returns: Mapping[str, Floats]) -> Course:
    """Each day grows by the sum of these parts."""
    levels = np.cumprod(np.append(base_value, np.maximum(1 + sum(returns.values()), 0.0)))
    return stopped_at_zero(levels, {part: levels[:-1] * own for part, own in returns.items()})


def stopped_at_zero(levels: Floats, points: Mapping[str, Floats]) -> Course:
    """A level of 0 or less is 0, and stays so."""
    if (levels > 0).all():
        return Course(levels, points)
    row, days = int((levels <= 0).argmax()), np.arange(1, len(levels))
    levels = np.where(np.arange(len(levels)) < row, levels, 0.0)
    points = {part: np.where(days <= row, own, 0.0) for part, own in points.items()}
    unborne = np.where(days == row, np.diff(levels) - sum(points.values()), 0.0)
    return Course(levels, {**points, FLOOR: unborne})
