"""The arithmetic of each weighting method. A method only decides index shares."""

from typing import Any

import numpy as np

from indexcalc.equity.rules import joiners
from indexcalc.equity.rules.companies import Companies
from indexcalc.equity.rules.joiners import Turnover
from indexcalc.equity.state.book import Book
from indexcalc.model import methods
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import Log


class Weighting:
    """As it stands, this is a method that follows target weights. `weights` says which."""

    def index_shares(self, book: Book, columns: Any) -> Any:
        """Of one column or a slice of them, members or not."""
        return book.index_shares[columns]

    def weights(self, book: Book, prices: Floats, companies: Companies) -> Floats:
        """Each company's at a rebalance, before any cap and on any scale. Only for a method that sets weights."""
        raise NotImplementedError

    def size_joiners(self, book: Book, turnover: Turnover, log: Log) -> None:
        """Give a day's joiners their index shares, where the method does not work them out."""

    def members_index_shares(self, book: Book) -> Floats:
        return np.where(book.is_member, self.index_shares(book, slice(None)), 0.0)


class ByPrice(Weighting):
    def index_shares(self, book: Book, columns: Any) -> Any:
        return book.factor[columns]


class ByMarketCap(Weighting):
    def index_shares(self, book: Book, columns: Any) -> Any:
        return book.shares[columns] * book.free_float[columns] * book.capping[columns]

    def weights(self, book: Book, prices: Floats, companies: Companies) -> Floats:
        return companies.total(float_caps(book, prices))


class Equally(Weighting):
    def weights(self, book: Book, prices: Floats, companies: Companies) -> Floats:
        return np.ones(len(companies.leaders))

    def size_joiners(self, book: Book, turnover: Turnover, log: Log) -> None:
        joiners.size_equally(book, turnover)


class ByTarget(Weighting):
    def weights(self, book: Book, prices: Floats, companies: Companies) -> Floats:
        return companies.total(book.target)

    def size_joiners(self, book: Book, turnover: Turnover, log: Log) -> None:
        joiners.size_by_target(book, turnover, log)


def float_caps(book: Book, prices: Floats) -> Floats:
    return book.shares * book.free_float * prices


WEIGHTINGS: dict[methods.Method, Weighting] = {
    methods.PRICE: ByPrice(),
    methods.MARKET_CAP: ByMarketCap(),
    methods.EQUAL: Equally(),
    methods.WEIGHTS: ByTarget(),
    methods.GEOMETRIC: Equally(),
    methods.WEIGHTED_GEOMETRIC: ByTarget(),
}
