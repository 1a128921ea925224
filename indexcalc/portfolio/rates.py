"""Any currency's rate into the portfolio's own, on any day."""

import numpy as np

from indexcalc.equity.state.currencies import Exchange
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.minor_units import major
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Place


class DayRates:
    """`days` rise, and are all that will be asked for. Without an exchange, every currency is taken as one."""

    def __init__(self, exchange: Exchange | None, days: Ints) -> None:
        self._exchange, self._days = exchange, days
        self._positions = {day: position for position, day in enumerate(days.tolist())}
        self._known: dict[str, Floats] = {}

    def on(self, currency: str | None, day: int) -> float:
        """NaN where there is none yet. No currency means the portfolio's own."""
        if not (currency and self._exchange):
            return 1.0
        return float(self._of(currency, self._exchange)[self._positions[day]])

    def over(self, currency: str | None, days: Ints) -> Floats:
        if not (currency and self._exchange):
            return np.ones(len(days))
        return self._of(currency, self._exchange)[self._days.searchsorted(days)]

    def required(self, currency: str | None, day: int, place: Place | None) -> float:
        rate = self.on(currency, day)
        if np.isnan(rate):
            has_file = self._exchange and self._exchange.table
            remedy = "add one to the fx file" if has_file else "set fx to a file of rates, and currency to your own"
            words = f"no exchange rate for {major(currency or '')} on or before {Period('day', day)}; {remedy}"
            raise InputError(words, place)
        return rate

    def _of(self, currency: str, exchange: Exchange) -> Floats:
        if currency not in self._known:
            self._known[currency] = exchange.between(currency, exchange.currency, self._days)
        return self._known[currency]
