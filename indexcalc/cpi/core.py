"""Core inflation from the middle of each period's rates of change."""

import numpy as np

from indexcalc.cpi.series import Series, nothing_in_common
from indexcalc.model.arrays import Floats
from indexcalc.model.wording import percent_text

USUAL_TRIM = (0.2, 0.2)
# The sums of weights on two sides of the median are equal if they are this close.
_SLACK = 1e-12


def from_the_middle(whole: Series, trim: tuple[float, float] | None) -> Series:
    """Each period's rates are weighted as in `whole`, and chained. Without `trim`, it takes their median."""
    assert whole.costed
    prices = whole.table.closes
    levels, parts, kept = np.ones(len(prices)), np.zeros(prices.shape), np.zeros(prices.shape)
    for row in range(1, len(prices)):
        weights = whole.costed(row) * prices[row - 1]
        items = np.flatnonzero((weights > 0) & (prices[row] >= 0))
        if not len(items):
            raise nothing_in_common(whole.table, row - 1, row)
        rates = prices[row, items] / prices[row - 1, items] - 1
        kept[row, items] = _kept_weights(rates, weights[items], trim)
        change = kept[row, items] * rates * levels[row - 1]
        levels[row], parts[row] = levels[row - 1] + change.sum(), parts[row - 1]
        parts[row, items] += change
    rule = "the weighted median of each period's rates"
    if trim:
        low, high = (percent_text(own) for own in trim)
        rule = f"a mean trimmed by {f'{low} at each end' if low == high else f'{low} below and {high} above'}"
    return Series(whole.table, levels, rule, lambda row: kept[row] if row else whole.weights(0), parts)


def _kept_weights(rates: Floats, weights: Floats, trim: tuple[float, float] | None) -> Floats:
    """They add up to 1. An item at an edge keeps the part that lies inside, and equal rates fare alike."""
    _, each = np.unique(rates, return_inverse=True)
    shares = np.bincount(each, weights) / weights.sum()
    tops = np.cumsum(shares)
    if trim:
        inside = np.maximum(np.minimum(tops, 1 - trim[1]) - np.maximum(tops - shares, trim[0]), 0.0)
    else:
        inside = ((tops >= 0.5 - _SLACK) & (tops - shares <= 0.5 + _SLACK)).astype(float)
    kept: Floats = (inside / shares)[each] * weights
    return kept / kept.sum()
