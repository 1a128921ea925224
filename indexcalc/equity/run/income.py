"""Dividends: what the index held on each ex-date, what that is worth, and the tax on it."""

from collections.abc import Sequence

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.run.stretch import Stretch
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, ratio_or, sums_by
from indexcalc.model.problems import Log
from indexcalc.model.wording import format_number


class Income:
    """A walk only notes its holdings as it goes. The sums are made once, for all ordinary dividends together."""

    def __init__(self, plan: Plan, stop: int, log: Log) -> None:
        self.plan, self.payouts, self.stop, self.log = plan, plan.payouts, stop, log
        # Each row's first dividend, and then where those after the last row begin.
        self._first_on: list[int] = self.payouts.rows.searchsorted(np.arange(stop + 1)).tolist()
        paid = slice(self._first_on[-1])
        self.rows, self.columns = self.payouts.rows[paid], self.payouts.columns[paid]
        self.amounts = self.payouts.amounts[paid]
        self.index_shares, self._divisors = np.zeros(len(self.rows)), np.zeros(len(self.rows))
        self.previous_closes = plan.market.closes_at(self.rows - 1, self.columns)
        # For each row: the tax on its special dividends, in points.
        self._tax_points = np.zeros(stop)

    def note(self, start: int, stretch: Stretch, book: Book, divisor: float) -> None:
        """`book` is as the stretch opens."""
        first, second, last = (self._first_on[start + days] for days in (0, 1, len(stretch.closes)))
        if first < last:
            self.index_shares[first:last] = stretch.index_shares(
                self.rows[first:last] - start, self.columns[first:last]
            )
            self._divisors[first:last] = divisor
            self.previous_closes[first:second] = book.price[self.columns[first:second]]

    def note_special(self, row: int, change: Change, value: float, divisor: float) -> None:
        """The divisor makes up for a special dividend in full, but an investor keeps only what is left after tax."""
        rate = change.event.withholding
        if rate is None:
            rate = self.plan.traits.withholding.as_of(self.plan.market.moment(row))[change.column]
        self._tax_points[row] += rate * value / divisor

    def check(self) -> None:
        for position in np.flatnonzero((self.amounts >= self.previous_closes) & (self.index_shares > 0)).tolist():
            refuse_dividend(self.payouts, position, self.previous_closes[position], self.log)
        self.log.stop_on_errors()

    def total_returns(self, levels: Floats) -> tuple[Floats, Floats]:
        """Gross and net."""
        if self.plan.basket.method.is_geometric:
            gross, net = (self._geometric_points(levels, self.amounts * kept) for kept in (1, 1 - self._withholding()))
            return reinvested(levels, gross), reinvested(levels, net - self._tax_points)
        cash = self.index_shares * self.amounts * self.plan.market.fx_at(self.rows, self.columns)
        points = ratio_or(cash, self._divisors)
        gross = sums_by(self.rows, points, self.stop)
        net = sums_by(self.rows, points * (1 - self._withholding()), self.stop) - self._tax_points
        return reinvested(levels, gross), reinvested(levels, net)

    def _geometric_points(self, levels: Floats, amounts: Floats) -> Floats:
        """A member's dividends are added to its close, before that is raised to its weight."""
        closes = self.plan.market.closes_at(self.rows, self.columns)
        values = self.index_shares * closes * self.plan.market.fx_at(self.rows, self.columns)
        weights = ratio_or(values, self._divisors * levels[self.rows])
        _, first, each = np.unique(self.rows * self.plan.book.size + self.columns, True, True)
        yields = sums_by(each, ratio_or(amounts, closes), len(first))
        return levels * np.expm1(sums_by(self.rows[first], weights[first] * np.log1p(yields), self.stop))

    def pending(self, positions: Sequence[int], book: Book) -> list[str]:
        """Words for the members' dividends among these, which are dated after the last price."""
        words = []
        for position in positions:
            column, amount = self.payouts.columns[position], self.payouts.amounts[position]
            if not book.is_member[column]:
                continue
            # A child that has joined at 0 will have its price by then.
            if amount >= book.price[column] > 0:
                refuse_dividend(self.payouts, position, book.price[column], self.log)
            words.append(f"{book.labels[column]} dividend of {format_number(amount)}")
        return words

    def _withholding(self) -> Floats:
        """A dividend's own rate, or else its company's."""
        own = self.payouts.source.withholdings[: len(self.rows)]
        usual = self.plan.traits.withholding.at(self.plan.market.table_rows[self.rows], self.columns)
        return np.where(np.isnan(own), usual, own)


def refuse_dividend(payouts: Payouts, position: int, price: float, log: Log) -> None:
    log.error(
        f"{payouts.source.symbols[position]}'s dividend of {format_number(payouts.amounts[position])} is not below"
        f" its price of {format_number(price)}; give the amount per share, in the currency of the prices",
        payouts.source.place(position),
    )


def reinvested(levels: Floats, points: Floats) -> Floats:
    """TR(t) = TR(t−1) × (level(t) + points) ÷ level(t−1), in a form that is exact until there are any points."""
    return levels * np.maximum(1 + ratio_or(points, levels), 0.0).cumprod()
