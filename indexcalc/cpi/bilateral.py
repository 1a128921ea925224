"""Formulas that compare two periods. Each is a weighting rule over a shared mean."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from indexcalc.cpi.means import arithmetic, geometric, logarithmic, midway
from indexcalc.model.arrays import Floats


class Side(NamedTuple):
    """One period's prices and quantities, for the items in both."""

    prices: Floats
    quantities: Floats

    @property
    def spending(self) -> Floats:
        return self.prices * self.quantities

    @property
    def shares(self) -> Floats:
        spending = self.spending
        return spending / spending.sum()


class Pair(NamedTuple):
    base: Side
    current: Side
    # The period that Lowe and Young take their weights from.
    fixed: Side

    @property
    def relatives(self) -> Floats:
        return self.current.prices / self.base.prices

    def costing(self, quantities: Floats) -> Floats:
        """The change in the cost of these quantities."""
        return arithmetic(self.relatives, self.base.prices * quantities)


class Formula(NamedTuple):
    # Each item's part of the index less one.
    parts: Callable[[Pair], Floats]
    # The sides whose quantities it uses.
    quantities: tuple[str, ...] = ("base", "current")


def _laspeyres(pair: Pair) -> Floats:
    return pair.costing(pair.base.quantities)


def _paasche(pair: Pair) -> Floats:
    return pair.costing(pair.current.quantities)


def _even(pair: Pair) -> Floats:
    return np.ones(len(pair.base.prices))


FORMULAS = {
    "laspeyres": Formula(_laspeyres, ("base",)),
    "paasche": Formula(_paasche, ("current",)),
    "fisher": Formula(lambda p: midway(_laspeyres(p), _paasche(p))),
    "tornqvist": Formula(lambda p: geometric(p.relatives, p.base.shares + p.current.shares)),
    "walsh": Formula(lambda p: p.costing(np.sqrt(p.base.quantities * p.current.quantities))),
    "marshall-edgeworth": Formula(lambda p: p.costing(p.base.quantities + p.current.quantities)),
    "sato-vartia": Formula(lambda p: geometric(p.relatives, logarithmic(p.base.shares, p.current.shares))),
    "geometric-laspeyres": Formula(lambda p: geometric(p.relatives, p.base.spending), ("base",)),
    "geometric-paasche": Formula(lambda p: geometric(p.relatives, p.current.spending), ("current",)),
    "lowe": Formula(lambda p: p.costing(p.fixed.quantities), ("fixed",)),
    "young": Formula(lambda p: arithmetic(p.relatives, p.fixed.spending), ("fixed",)),
    "jevons": Formula(lambda p: geometric(p.relatives, _even(p)), ()),
    "dutot": Formula(lambda p: p.costing(_even(p)), ()),
    "carli": Formula(lambda p: arithmetic(p.relatives, _even(p)), ()),
}
