"""The closes and rates on an index's trading days."""

import numpy as np

from indexcalc.equity.state.book import Book
from indexcalc.equity.state.closes import Closes
from indexcalc.equity.state.currencies import Rates
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.minor_units import major
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few

# Under `select`, a company with no close for longer than this has delisted.
_QUIET_DAYS = 7


class Market:
    """Row n of the market is row `table_rows[n]` of the price table, which also has the days before the base."""

    def __init__(self, table_timeline: Timeline, table_rows: Ints, closes: Closes, rates: Rates | None) -> None:
        self.table_timeline, self.table_rows, self.closes, self.rates = table_timeline, table_rows, closes, rates
        self.table_days = table_timeline.days
        self.timeline = table_timeline.take(table_rows)
        self.days = self.table_days[table_rows]
        self.size = len(table_rows)

    def on_rows(self, table_rows: Ints) -> "Market":
        return Market(self.table_timeline, table_rows, self.closes, self.rates)

    def on_trading_days(self, of_table_rows: Mask) -> Mask:
        first, last = self.table_rows[0], self.table_rows[-1]
        return of_table_rows[first : last + 1] if last - first == self.size - 1 else of_table_rows[self.table_rows]

    def moment(self, row: int) -> int:
        """When a row is, for dated traits. The row after the last is that of the pending events."""
        return int(self.table_rows[row]) if row < self.size else self.table_timeline.size

    def show(self, book: Book, row: int) -> None:
        """Put a row's closes and rates into the book."""
        book.price = self.closes.on(self.table_rows[row : row + 1])[0].copy()
        book.priced = self.closes.first_rows <= self.table_rows[row]
        if (fx := self.fx(row, row)) is not None:
            book.fx = fx

    def fx(self, row: int, currencies_of: int) -> Floats | None:
        """Each company's rate at one row's close, for the currency that it has on another. None if all are 1."""
        if not self.rates:
            return None
        return self.rates.table[self.table_rows[row], self.rates.of_company.as_of(self.moment(currencies_of))]

    def fx_at(self, rows: Ints, columns: Ints) -> Floats | float:
        """The rate of each of these companies on its own row. The rows must not go backwards."""
        if not self.rates:
            return 1.0
        table_rows = self.table_rows[rows]
        return self.rates.table[table_rows, self.rates.of_company.at(table_rows, columns)]

    def closes_at(self, rows: Ints, columns: Ints) -> Floats:
        return self.closes.at(self.table_rows[rows], columns)

    def index_currency_prices(self, start: int, stop: int, currencies_of: int) -> Floats:
        """The closes of some rows, for the currencies that the companies have on one. It must not be changed."""
        table_rows = self.table_rows[start:stop]
        closes = self.closes.on(table_rows)
        if not self.rates:
            return closes
        of_company = self.rates.of_company.as_of(self.moment(currencies_of))
        return closes * self.rates.table[table_rows].take(of_company, axis=1)

    def require_rates(self, book: Book, row: int, currencies_of: int) -> None:
        """Refuse a book that holds a company whose currency has had no rate by this row."""
        if not self.rates:
            return
        lacking = book.in_universe & book.priced & (book.fx == 0)
        if lacking.any():
            codes = self.rates.of_company.as_of(self.moment(currencies_of))[lacking].tolist()
            names = first_few(sorted({major(self.rates.currencies[code]) for code in codes}))
            day = Period("day", int(self.rates.days[self.table_rows[row]]))
            raise InputError(f"no exchange rate for {names} on or before {day}; add one", self.rates.place)

    def trading(self, row: int) -> Mask:
        """The companies that have had a close of their own lately."""
        table_row = int(self.table_rows[row])
        if not (self.closes.has_gaps and self.timeline.has_calendar(row)):
            return self.closes.first_rows <= table_row
        since = int(np.searchsorted(self.table_days, self.days[row] - _QUIET_DAYS))
        lately = np.arange(since, table_row + 1)
        return np.logical_or.reduce(~self.closes.are_stand_ins(lately[:, None], np.arange(self.closes.grid.width)))
