"""A portfolio's time-weighted level.

It is kept as a fund keeps its price: the level is the value of one unit, and money that goes in or out buys or sells
units. Their number is what an index calls its divisor.
"""

from collections import defaultdict
from math import isnan

import numpy as np

from indexcalc.equity.run.calculation import Series
from indexcalc.equity.run.income import reinvested
from indexcalc.model.arrays import NAN, Floats

# Values this close are one value, summed in another order.
_SAME_VALUE = 1e-12
# An account with no shares counts as emptied for this long after withdrawals have left less than this part of it.
_EMPTIED_DAYS, _EMPTIED_PART = 100, 0.1


class Fund:
    """All money is in the portfolio's currency. `row` and `day` are set by the walk, and say when things happen."""

    def __init__(self, level: float, rows: int, columns: int) -> None:
        self.level, self.value, self.row, self.day = level, 0.0, 0, 0
        # NaN while nothing is held.
        self.divisor = NAN
        self.last_value = 0.0
        # The row on which it first held anything.
        self.first_row: int | None = None
        # Pending entries are on the row after the last.
        self._levels, self._divisors = np.full(rows + 1, level), np.full(rows + 1, NAN)
        self._gross_points, self._net_points = np.zeros(rows + 1), np.zeros(rows + 1)
        self._net_growth = np.ones(rows + 1)
        # What each company has added to the level, and last, what the cash has.
        self.points = np.zeros(columns + 1)
        # By row and day.
        self.paid_in: dict[tuple[int, int], float] = defaultdict(float)
        self.income = self.fees = self.tax = 0.0
        # For each day on which money went out, the value before its flows.
        self._before_withdrawals: dict[int, float] = {}
        self.has_late_cash = False

    @property
    def is_invested(self) -> bool:
        return self.level > 0 and not isnan(self.divisor)

    def grow(self, gains: Floats, value: float) -> None:
        """Prices or rates have moved. `gains` has a place for each company, and one for the cash."""
        if self.is_invested:
            self.points += gains / self.divisor
            self._set_level(value)
        self.value = value

    def gain(self, amount: float, column: int | None) -> None:
        """A gain or loss on one company, or on the cash."""
        if self.is_invested:
            self.points[-1 if column is None else column] += amount / self.divisor
            self._set_level(self.value + amount)
        self.value += amount

    def windfall(self, amount: float, column: int | None) -> None:
        """A gain that may reach an emptied portfolio, where it is a return on the last value."""
        if self.is_invested or amount <= 0:
            self.gain(amount, column)
        else:
            self._gain_on(self.last_value, amount, column)

    def earn(self, amount: float, column: int | None, holds_shares: bool) -> None:
        """Cash income, or a cost. What reaches an emptied account was not earned on the little that is left in it."""
        recent = (value for day, value in self._before_withdrawals.items() if self.day - day <= _EMPTIED_DAYS)
        capital = 0.0 if holds_shares else max(recent, default=0.0)
        if amount and self.level > 0 and 0 <= self.value < _EMPTIED_PART * capital:
            self.has_late_cash = True
            self._gain_on(capital, amount, column)
        else:
            self.windfall(amount, column)

    def _gain_on(self, capital: float, amount: float, column: int | None) -> None:
        if capital > 0:
            points = self.level * max(amount / capital, -1.0)
            self.points[-1 if column is None else column] += points
            self.level += points
        self._set_value(self.value + amount)

    def flow(self, value: float) -> bool:
        """Money has gone in or out, and left this value. Returns whether it was any."""
        if abs(value - self.value) <= _SAME_VALUE * abs(self.value):
            self.value = value
            return False
        if value < self.value:
            self._before_withdrawals.setdefault(self.day, self.value - self.paid_in[self.row, self.day])
        self.pay_in(value - self.value)
        self._set_value(value)
        return True

    def stand_empty(self) -> None:
        """What is left is only rounding, on which nothing can be a return."""
        self.divisor = NAN

    def pay_in(self, amount: float) -> None:
        """For the money-weighted return alone."""
        self.paid_in[self.row, self.day] += amount

    def points_now(self, amount: float) -> float:
        return amount / self.divisor if self.is_invested else 0.0

    def reinvest(self, gross_points: float, net_points: float) -> None:
        """Income that leaves the portfolio, and counts toward its total and net return."""
        self._gross_points[self.row] += gross_points
        self._net_points[self.row] += net_points

    def charge(self, amount: float, kept: float) -> None:
        """A cost that is paid from outside the portfolio. `kept` is what it multiplies the net growth by."""
        self.pay_in(amount)
        self._net_growth[self.row] *= max(kept, 0.0)

    def close(self) -> None:
        self._levels[self.row], self._divisors[self.row] = self.level, self.divisor

    def close_quiet_rows(self, start: int, values: Floats) -> None:
        """These rows' levels are only written down. `grow` then takes the level itself to the last of them."""
        rows = slice(start, start + len(values))
        self._levels[rows], self._divisors[rows] = self.level, self.divisor
        if self.is_invested:
            self._levels[rows] = np.maximum(values, 0.0) / self.divisor

    def series(self, rows: slice) -> Series:
        levels = self._levels[:-1]
        gross = reinvested(levels, self._gross_points[:-1])
        net = reinvested(levels, self._net_points[:-1]) * self._net_growth[:-1].cumprod()
        return Series(levels[rows].copy(), self._divisors[rows].copy(), gross[rows], net[rows])

    def _set_level(self, value: float) -> None:
        """A level of zero stays zero."""
        self.level = value / self.divisor if value > _SAME_VALUE * self.value else 0.0

    def _set_value(self, value: float) -> None:
        if self.is_invested:
            self.last_value = self.value
        is_empty = value <= 1e-9 * abs(self.value) or self.level <= 0
        self.divisor, self.value = NAN if is_empty else value / self.level, value
        if self.first_row is None and not is_empty:
            self.first_row = self.row
