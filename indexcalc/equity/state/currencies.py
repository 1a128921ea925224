"""Rates into the index currency, day by day."""

from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.dated import Dated, last_known
from indexcalc.model.inputs import Inputs
from indexcalc.model.minor_units import major, unit_of
from indexcalc.model.periods import Period
from indexcalc.model.prices import ExchangeRates
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import first_few

# In days. An older rate gets a warning.
OLDEST_RATE = 35


def index_currency(inputs: Inputs, quoted: Dated) -> str | None:
    """The basket's own, or else the one that its members leave no doubt about."""
    basket, ever = inputs.basket, quoted.distinct()
    named = [currency for currency in ever if currency]
    if basket.currency or not named:
        return basket.currency
    all_the_same = len(ever) == 1
    if len(set(map(major, named))) > 1 or (inputs.fx and not all_the_same):
        raise InputError(
            f"members are quoted in {first_few(sorted(named))};"
            " set currency to the index's own, and fx to a file of rates",
            Place(basket.path),
        )
    # Pence or pounds go by the first members, so that a joiner does not change the unit of earlier levels.
    first = set(quoted.as_of(-1).tolist()) - {None}
    return major(named[0]) if len(first) > 1 else named[0]


class Exchange:
    """The basket's file of rates, crossed to the index currency."""

    def __init__(self, fx: ExchangeRates | None, currency: str, basket_path: str) -> None:
        self.table = fx.table if fx else None
        self.base = fx.base if fx else None
        self.currency, self.place = currency, Place(fx.table.file if fx else basket_path)

    def between(self, currency: str, into: str, days: Ints) -> Floats:
        """What one unit is worth in another currency, or NaN. The units of one currency take no rate."""
        if major(currency) == major(into):
            return np.full(len(days), unit_of(currency) / unit_of(into))
        try:
            return self.rates(currency, days)[0] / self.rates(into, days)[0]
        except InputError:
            return np.full(len(days), np.nan)

    def rates(self, currency: str, days: Ints) -> tuple[Floats, Ints]:
        """Index currency per unit: the last rate on or before each day, or NaN, and how many days old it is."""
        home, units = major(self.currency), unit_of(currency) / unit_of(self.currency)
        if major(currency) == home:
            return np.full(len(days), units), np.zeros(len(days), dtype=np.int64)
        rates, ages = self._listed(major(currency), days)
        if not self.base:
            return rates * units, ages
        home_rates, home_ages = self._listed(home, days)
        return home_rates / rates * units, np.maximum(ages, home_ages)

    def _listed(self, currency: str, days: Ints) -> tuple[Floats, Ints]:
        if currency == self.base:
            return np.ones(len(days)), np.zeros(len(days), dtype=np.int64)
        if self.table is None:
            # A snapshot without dates asks for day 0.
            when = f" on {Period('day', int(days[0]))}" if days[0] else ""
            raise InputError(
                f"no exchange rate for {currency}{when};"
                " set fx to a file of date,currency,rate, to the ECB's file, or to one rate with its quote",
                self.place,
            )
        rates = self.table.select([currency]).grid.column(0)
        known = rates > 0
        if not known.any() and currency == major(self.currency):
            raise InputError(
                f"no exchange rate for {currency}, the index currency, among these rates per {self.base}; add its"
                f" column, or say what they are, as in quote: {self.table.symbols[0]} per {currency}",
                self.place,
            )
        return last_known(self.table.timeline.days[known], rates[known], days)


class Rates(NamedTuple):
    """`table` has a row for each of the price table's, and a column a currency. It is 0 before a first rate."""

    currencies: list[str]
    table: Floats
    # How many days old each rate is.
    ages: Ints
    days: Ints
    # Each company's column in `table`.
    of_company: Dated
    place: Place


def rates_for(exchange: Exchange, quoted: Dated, days: Ints) -> Rates | None:
    """None when every price is in the index currency."""
    currencies = sorted({own or exchange.currency for own in quoted.distinct()})
    if currencies in ([], [exchange.currency]):
        return None
    rates, ages = zip(*(exchange.rates(currency, days) for currency in currencies))
    of_company = quoted.converted(lambda own: currencies.index(own or exchange.currency), np.int64)
    table = np.nan_to_num(np.column_stack(rates))
    return Rates(currencies, table, np.column_stack(ages), days, of_company, exchange.place)
