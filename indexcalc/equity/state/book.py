"""The working state at one close."""

from collections.abc import Sequence
from copy import copy

import numpy as np

from indexcalc.model.arrays import Floats, Mask


class Book:
    """One column for each company, in every array. Events change it in place."""

    def __init__(self, labels: Sequence[str]) -> None:
        size = len(labels)
        # Each company's symbol at this close.
        self.labels = list(labels)
        # These two differ only where rules choose among the constituents.
        self.in_universe: Mask = np.zeros(size, dtype=bool)
        self.is_member: Mask = np.zeros(size, dtype=bool)
        # A company's shares outstanding, or in a portfolio, those held. NaN where unknown.
        self.shares: Floats = np.full(size, np.nan)
        self.free_float: Floats = np.ones(size)
        # A price index's index shares.
        self.factor: Floats = np.ones(size)
        self.capping: Floats = np.ones(size)
        # For the methods that follow target weights. The others work their index shares out.
        self.target: Floats = np.zeros(size)
        self.index_shares: Floats = np.zeros(size)
        self.price: Floats = np.zeros(size)
        self.priced: Mask = np.zeros(size, dtype=bool)
        self.fx: Floats = np.ones(size)
        # The price at which dated constituents last took a member out, or NaN.
        self.unlisted_at: Floats = np.full(size, np.nan)
        # The columns of those that a row has failed to bring in, for want of a price.
        self.unpriced_joiners: set[int] = set()

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def index_currency_prices(self) -> Floats:
        return self.price * self.fx

    def known_price(self, column: int) -> float:
        """NaN for a company that has had no price yet."""
        return float(self.price[column]) if self.priced[column] else np.nan

    def set_price(self, column: int, price: float) -> None:
        self.price[column], self.priced[column] = price, True

    def enter(self, column: int) -> None:
        self.in_universe[column] = self.is_member[column] = True

    def drop(self, column: int) -> None:
        self.in_universe[column] = self.is_member[column] = False
        self.index_shares[column] = self.target[column] = 0.0
        self.unpriced_joiners.discard(column)

    def copy(self) -> "Book":
        twin = copy(self)
        vars(twin).update({name: values.copy() for name, values in vars(self).items()})
        return twin
