"""Weighted means of price relatives, each split into the items' additive parts.

Every function returns one number an item, and these add up to the mean less one.
"""

import numpy as np

from indexcalc.model.arrays import Floats


def arithmetic(relatives: Floats, weights: Floats) -> Floats:
    return weights * (relatives - 1) / weights.sum()


def geometric(relatives: Floats, weights: Floats) -> Floats:
    """A geometric mean G is an arithmetic one with each weight ÷ the logarithmic mean of its relative and G."""
    mean = np.exp(weights @ np.log(relatives) / weights.sum())
    return arithmetic(relatives, weights / logarithmic(relatives, np.full(len(relatives), mean)))


def midway(first: Floats, second: Floats) -> Floats:
    """The geometric mean of two indices, from their parts."""
    root_first, root_second = np.sqrt(1 + first.sum()), np.sqrt(1 + second.sum())
    return (root_second * first + root_first * second) / (root_first + root_second)


def logarithmic(first: Floats, second: Floats) -> Floats:
    """(a − b) ÷ (ln a − ln b), and its limit where they are equal or one is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = (first - second) / np.log1p((first - second) / second)
    return np.where(first == second, first, np.where((first > 0) & (second > 0), mean, 0.0))
