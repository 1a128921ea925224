"""A run of days between two changes of index shares, priced at once."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, ratio_or

_NO_MOVE = 1e-9
# Keeps a stretch's temporary arrays in the cache.
_STRETCH_CELLS = 1 << 17


def longest_stretch(companies: int) -> int:
    return max(_STRETCH_CELLS // max(companies, 1), 1)


class Stretch(NamedTuple):
    """Days over which the index shares stand still or, with `mix`, return to fixed weights at every close."""

    # In the index currency: the close before the first day, on the new basis, and each day's close.
    opening: Floats
    closes: Floats
    first_index_shares: Floats
    mix: Floats | None
    # The index's value at the opening and then at each close.
    values: Floats
    # Whether the weights hold at every instant, and not only at each close.
    is_geometric: bool = False

    def index_shares(self, days: Ints, columns: Ints) -> Floats:
        """Those that each of these days closes with."""
        if self.mix is None:
            return self.first_index_shares[columns]
        if self.is_geometric:
            return ratio_or(self.mix[columns] * self.values[days + 1], self.closes[days, columns])
        previous = np.where(days > 0, self.closes[days - 1, columns], self.opening[columns])
        return ratio_or(self.mix[columns] * self.values[days], previous)

    def last_index_shares(self) -> Floats:
        columns = np.arange(len(self.opening))
        return self.index_shares(np.full(len(columns), len(self.closes) - 1), columns)

    def first_days(self, days: int) -> "Stretch":
        return self._replace(closes=self.closes[:days], values=self.values[: days + 1])

    def gains(self) -> Floats:
        """What each member added to the index's value."""
        if self.mix is None:
            return self.first_index_shares * (self.closes[-1] - self.opening)
        if self.is_geometric:
            return self._gains_in_proportion_to_logs(self.mix)
        return self.mix * (self.values[:-1] @ (_relatives(self.opening, self.closes) - 1))

    def _gains_in_proportion_to_logs(self, mix: Floats) -> Floats:
        """Each day's change is shared as its log is. A fall to 0 belongs to the members that fell to 0."""
        logs, changes = _logs(self.opening, self.closes, mix) * mix, np.diff(self.values)
        is_lost = np.isinf(logs)
        logs = np.where(is_lost.any(axis=1, keepdims=True), -(is_lost * mix), logs)
        totals = logs.sum(axis=1)
        # The logarithmic mean of the two values, which is either of them where they are the same.
        means = np.divide(changes, totals, out=self.values[:-1].copy(), where=np.abs(totals) > _NO_MOVE)
        return means @ logs


def geometric_stretch(opening: Floats, closes: Floats, index_shares: Floats, value: float) -> Stretch:
    """The index shares only carry the weights."""
    mix = ratio_or(index_shares * opening, value)
    growth = np.exp((_logs(opening, closes, mix) * mix).sum(axis=1))
    return Stretch(opening, closes, index_shares, mix, value * np.cumprod(np.append(1.0, growth)), is_geometric=True)


def geometric_gains(
    gains: Mapping[int, float], values: Mapping[int, float], closing_values: Floats, value: float
) -> dict[int, float]:
    """What members' own `gains`, on the `values` that they had, add to a geometric index's value.

    The weights are those of `closing_values`, since an event that lowers a price leaves the weight as it is.
    """
    before = np.array([values[column] for column in gains])
    after = np.maximum(before + np.array(list(gains.values())), 0.0)
    step = geometric_stretch(before, after[None, :], ratio_or(closing_values[list(gains)], before), value)
    return dict(zip(gains, step.gains().tolist()))


def _logs(opening: Floats, closes: Floats, mix: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(np.where(mix > 0, _relatives(opening, closes), 1.0))


def price_stretch(opening: Floats, closes: Floats, index_shares: Floats, value: float, keeps_weights: bool) -> Stretch:
    if not keeps_weights or len(closes) == 1 or value <= 0:
        return Stretch(opening, closes, index_shares, None, np.concatenate([[value], closes @ index_shares]))
    mix = index_shares * opening / value
    growth = _relatives(opening, closes) @ mix
    return Stretch(opening, closes, index_shares, mix, value * np.cumprod(np.concatenate([[1.0], growth])))


def _relatives(opening: Floats, closes: Floats) -> Floats:
    relatives = np.empty_like(closes)
    with np.errstate(divide="ignore", invalid="ignore"):
        np.divide(closes[0], opening, out=relatives[0])
        np.divide(closes[1:], closes[:-1], out=relatives[1:])
    # Only a company outside the index can lack a price.
    np.copyto(relatives, 1.0, where=~np.isfinite(relatives))
    return relatives
