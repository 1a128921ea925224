"""A portfolio's balance in each currency."""

from collections import defaultdict

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.minor_units import major, unit_of
from indexcalc.model.periods import Period
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import count
from indexcalc.portfolio.rates import DayRates

# Brokers round each row to the cent, so a balance within this of 0 is none.
ROUNDING = 0.05
# What a sum of doubles can leave of a balance that is taken out in full.
_NOISE = 1e-11


class Cash:
    """Pence are kept as pounds. Without a currency of the portfolio's own, there is one balance."""

    def __init__(self, currency: str | None, rates: DayRates) -> None:
        self._currency, self._rates = currency, rates
        self.balances: dict[str | None, float] = defaultdict(float)
        # By currency: the row that last took money out, and each date that ended below 0, with its row and balance.
        self._last_debit: dict[str | None, Place | None] = {}
        self._overdrawn: dict[str | None, list[tuple[int, Place | None, float]]] = defaultdict(list)

    def add(self, amount: float, currency: str | None, place: Place | None) -> None:
        own = (currency or self._currency) if self._currency else None
        account = major(own) if own else None
        amount *= unit_of(own) if own else 1.0
        balance = self.balances[account] + amount
        self.balances[account] = balance if abs(balance) > _NOISE * abs(amount) else 0.0
        if amount < 0:
            self._last_debit[account] = place

    def value(self, day: int) -> float:
        """In the portfolio's currency."""
        return sum(balance * self._rates.on(own, day) for own, balance in self.balances.items() if balance)

    def values(self, days: Ints) -> Floats:
        parts = (balance * self._rates.over(own, days) for own, balance in self.balances.items() if balance)
        return sum(parts, np.zeros(len(days)))

    def end_day(self, day: int) -> None:
        for currency, place in self._last_debit.items():
            if self.balances[currency] < -ROUNDING:
                self._overdrawn[currency].append((day, place, self.balances[currency]))
        self._last_debit.clear()

    def warn_of_overdrafts(self, log: Log) -> None:
        for currency, dates in self._overdrawn.items():
            day, place, balance = dates[0]
            later = f", and on {count(len(dates) - 1, 'later date')}" if len(dates) > 1 else ""
            log.warn(
                f"the cash balance is {balance:,.2f}{f' {currency}' if currency else ''} on {Period('day', day)},"
                f" below 0{later}; record the deposit that paid for it, or set cash: false",
                place,
                about=dates[-1][0],
            )
