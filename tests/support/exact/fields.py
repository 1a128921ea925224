"""What was known about each company at each close."""

import datetime
import math
import statistics
from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.terms import NoAnswer

DATA_FIELDS = ("score", "country")
_TRADING_DAYS_A_YEAR = 252


class DataRow(NamedTuple):
    date: datetime.date
    company: str
    # By field. A blank is left out.
    values: dict


class Quote(NamedTuple):
    """A company at one close, as traded and in its own currency."""

    price: Fraction
    shares: Fraction
    free_float: Fraction
    multiple: Fraction
    recounts: int
    in_universe: bool
    # The close over the adjusted close before it. None on its first day.
    growth: Fraction | None
    traded_value: Fraction
    # The ordinary dividends so far, on a share of that day. No history is as long as a year.
    dividends: Fraction


def _count_at(quote, company):
    """A company that had no shares then takes its present ones, without the splits and issues since."""
    present = (company.shares * quote.multiple / company.multiple, company.free_float)
    if not quote.shares and company.was_spun_off:
        raise NoAnswer("whether a spin-off tells the shares of a child that stays out is open")
    if not quote.shares and company.recounts > quote.recounts + 1:
        raise NoAnswer("which of a newcomer's later counts stands in is open")
    if not quote.shares:
        return present
    if not quote.in_universe and present != (quote.shares, quote.free_float):
        raise NoAnswer("whether a former member's old shares still counted is open")
    return quote.shares, quote.free_float


class Fields:
    def __init__(self, dates, data):
        self.dates, self.data = dates, data
        # A day at a time: quotes by company, and rates by currency.
        self.quotes, self.rates = [], []

    def read(self, field, company, day, is_adjusted):
        """None if it is missing. `is_adjusted` takes price and shares as the next day's events have left them."""
        if field in DATA_FIELDS:
            return self._from_data(field, company, self.dates[day])
        if field == "group":
            return company.group
        quote = self.quotes[day].get(company)
        if quote is None:
            return None
        if field == "dividend_yield":
            return quote.dividends / quote.price
        if field[-2].isdigit():
            name, days = field.removesuffix("d").rsplit("_", 1)
            return self._over_days(name, company, range(day + 1 - int(days), day + 1))
        price = (company if is_adjusted else quote).price * self.rates[day][company.currency]
        if field == "price":
            return price
        shares, free_float = (company.shares, company.free_float) if is_adjusted else _count_at(quote, company)
        return price * shares * (free_float if field == "float_cap" else 1)

    def _from_data(self, field, company, date):
        rows = [row for row in self.data if row.company == company.name and row.date <= date and field in row.values]
        return max(rows, key=lambda row: row.date).values[field] if rows else None

    def _over_days(self, name, company, days):
        if days[0] < 1:
            raise NoAnswer("there is too little history")
        quotes = [self.quotes[day].get(company) for day in days]
        if None in quotes:
            return None
        if name == "traded_value":
            if not any(quote.traded_value for quote in quotes):
                raise NoAnswer("whether no trade at all is a value of 0, or none, is open")
            rates = [self.rates[day][company.currency] for day in days]
            return sum(quote.traded_value * rate for quote, rate in zip(quotes, rates)) / len(days)
        growths = [quote.growth for quote in quotes]
        if None in growths:
            return None
        if name == "return":
            return math.prod(growths) - 1
        return Fraction(math.sqrt(statistics.variance(growths) * _TRADING_DAYS_A_YEAR))
