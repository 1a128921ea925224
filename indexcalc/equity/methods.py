"""Weighting methods. A method only decides index shares."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from indexcalc.equity.book import Book
from indexcalc.model.arrays import Floats


class Method(NamedTuple):
    # The index shares of one column or a slice of them, members or not.
    index_shares: Callable[[Book, Any], Any]
    # The constituent field that it cannot do without.
    needs: str | None = None
    # Weights before any cap, from the book and a price for each column. None where the method sets no weights.
    weigh: Callable[[Book, Floats], Floats] | None = None
    # Whether index shares are free to follow target weights.
    targeted: bool = False
    schedule: str = "never"

    def units(self, book: Book) -> Floats:
        return np.where(book.held, self.index_shares(book, slice(None)), 0.0)


def float_cap(book: Book, prices: Floats) -> Floats:
    return book.shares * book.free_float * prices


def _holding(book: Book, at: Any) -> Any:
    return book.holding[at]


METHODS = {
    "price": Method(lambda book, at: 1.0),
    "market-cap": Method(
        lambda book, at: book.shares[at] * book.free_float[at] * book.capping[at], needs="shares", weigh=float_cap
    ),
    "equal": Method(_holding, weigh=lambda book, prices: np.ones(len(prices)), targeted=True, schedule="daily"),
    "weights": Method(_holding, needs="weight", weigh=lambda book, prices: book.target, targeted=True),
    "portfolio": Method(_holding, needs="quantity"),
}
