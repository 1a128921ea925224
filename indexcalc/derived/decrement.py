"""The three ways to take a yearly charge off an index. `years` is the part of a year in each day's step."""

import numpy as np

from indexcalc.derived.course import FEES, UNDERLYING, Course, compounded, stopped_at_zero
from indexcalc.model.arrays import Floats


def less_a_rate(base_value: float, growth: Floats, years: Floats, rate: float) -> Course:
    """A part of the last level."""
    return compounded(base_value, {UNDERLYING: growth - 1, FEES: -rate * years})


def less_a_fee(base_value: float, growth: Floats, years: Floats, fee: float) -> Course:
    """A part of the new level."""
    return compounded(base_value, {UNDERLYING: growth - 1, FEES: -growth * fee * years})


def less_points(base_value: float, growth: Floats, years: Floats, points: float) -> Course:
    charges, levels = points * years, [base_value]
    for own_growth, charge in zip(growth.tolist(), charges.tolist()):
        levels.append(max(levels[-1] * own_growth - charge, 0.0))
    return stopped_at_zero(np.array(levels), {UNDERLYING: np.array(levels[:-1]) * (growth - 1), FEES: -charges})
