"""What a portfolio holds, what that cost, and what it is worth as prices and rates move."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import DEFAULT_BASE_VALUE
from indexcalc.portfolio.cash import Cash
from indexcalc.portfolio.diary import Diary
from indexcalc.portfolio.fund import Fund
from indexcalc.portfolio.rates import DayRates


class Lot(NamedTuple):
    day: int
    shares: float
    cost: float


class Holdings:
    """The book's `shares` are those held. `row_days` are the days whose exchange rates the market's rows take."""

    def __init__(self, plan: Plan, diary: Diary, rates: DayRates, row_days: Ints, stop: int) -> None:
        self.basket, self.traits, self.market = plan.basket, plan.traits, diary.market
        self.rates, self.row_days, self._stop = rates, row_days, stop
        self.book = diary.book.copy()
        self.book.priced[:] = False
        # In the portfolio's currency, and NaN where it is not known.
        self.costs = np.where(self.book.is_member, np.nan, 0.0)
        # By column: shares that have left in a transfer, and may come back at another broker.
        self.in_transit: dict[int, list[Lot]] = defaultdict(list)
        self.cash = Cash(plan.currency, rates) if plan.basket.cash else None
        self.rate_day = int(row_days[0])
        # Until the base, nothing counts toward a return, and a price or a rate may be missing.
        self.has_begun = False
        self.base_level = self.basket.base_value or DEFAULT_BASE_VALUE
        self.fund = Fund(self.base_level, stop, self.book.size)

    def begin(self, row: int, day: int) -> None:
        """The base is now. What is held is the first money paid in."""
        value = self.value()
        if self.basket.divisor and value > 0:
            self.base_level = value / self.basket.divisor
        self.has_begun = True
        self.fund = Fund(self.base_level, self._stop, self.book.size)
        self.fund.row, self.fund.day = row, day
        self.fund.flow(value)

    @property
    def quantities(self) -> Floats:
        return np.where(self.book.is_member, self.book.shares, 0.0)

    def values(self) -> Floats:
        """Each company's, and last the cash."""
        return np.append(self.quantities * self.book.index_currency_prices, self.cash_value())

    def cash_value(self) -> float:
        return self.cash.value(self.rate_day) if self.cash else 0.0

    def value(self) -> float:
        return float(self.quantities @ self.book.index_currency_prices) + self.cash_value()

    def earn(self, amount: float, column: int | None) -> None:
        """Income that has reached the cash, or a cost that has left it."""
        self.fund.earn(amount, column, holds_shares=bool(self.book.is_member.any()))

    def currency_of(self, column: int | None, row: int) -> str | None:
        """None for the portfolio's own."""
        return None if column is None else self.traits.currency.as_of(self.market.moment(row))[column]

    def withholding_of(self, column: int | None, row: int) -> float:
        if column is None:
            return self.basket.withholding
        return float(self.traits.withholding.as_of(self.market.moment(row))[column])

    @contextmanager
    def prices_moving(self) -> Iterator[None]:
        """The level grows with whatever the body does to prices and rates."""
        before = self.values()
        yield
        after = self.values()
        self.fund.grow(after - before, float(after.sum()))

    def show_close(self, row: int) -> None:
        """A company that has had no close yet stays at the price that it was last traded at."""
        book = self.book
        prices, priced = book.price, book.priced
        with self.prices_moving():
            self.market.show(book, row)
            traded_only = priced & ~book.priced
            book.price[traded_only], book.priced[traded_only] = prices[traded_only], True
            self.rate_day = int(self.row_days[row])

    def take_rates_of(self, day: int, row: int) -> None:
        """For a date between two closes. `row` is the next one."""
        self.rate_day = day
        if rates := self.market.rates:
            by_currency = np.nan_to_num([self.rates.on(currency, day) for currency in rates.currencies])
            self.book.fx = by_currency[rates.of_company.as_of(self.market.moment(row))]

    def values_on(self, start: int, stop: int) -> Floats:
        """The whole value at each of these closes, if nothing is traded."""
        market, book, columns = self.market, self.book, np.flatnonzero(self.book.is_member)
        rows = market.table_rows[start:stop, None]
        prices = np.where(
            rows < market.closes.first_rows[columns], book.price[columns], market.closes.at(rows, columns)
        )
        if rates := market.rates:
            prices *= rates.table[rows, rates.of_company.as_of(market.moment(start))[columns]]
        values: Floats = prices @ book.shares[columns]
        return values + self.cash.values(self.row_days[start:stop]) if self.cash else values
