"""A random history of prices and events, with the levels that the exact engine gives for it."""

import contextlib
import copy
import dataclasses
import datetime
import functools
import itertools
import math
from fractions import Fraction
from random import Random
from typing import NamedTuple

from tests.support.exact.geometric import GeometricIndex
from tests.support.exact.portfolio import Portfolio
from tests.support.exact.schedule import scheduled_date
from tests.support.exact.stock_index import StockIndex
from tests.support.exact.terms import NoAnswer
from tests.support.scenario.events import DayOfEvents
from tests.support.scenario.setup import (
    cents,
    draw_constituents,
    draw_dates,
    draw_price,
    draw_rates,
    draw_setup,
)
from tests.support.scenario.symbols import Symbols
from tests.support.scenario.trades import DateOfTrades

_MOST_ATTEMPTS = 200


class Figures(NamedTuple):
    level: float
    total_return: float
    net_return: float


class Day(NamedTuple):
    rows: list
    rates: dict
    # By company: the as-traded closes, and what a feed printed for some that had none.
    closes: dict
    misprints: dict
    # Each company as it stood at the close.
    companies: dict
    # In the index currency. The value includes a portfolio's cash.
    value: Fraction
    cash: Fraction


@functools.cache
def draw_scenario(seed, method, **fixed):
    """`fixed` overrides fields of the drawn `Setup` or of its `Rules`. The result is shared, so leave it unchanged."""
    setup = with_fixed(draw_setup(Random(f"{seed} {method}"), method), fixed)
    return first_with_an_answer(lambda attempt: Scenario(setup, f"{seed} {method} {attempt}"))


def with_fixed(setup, fixed):
    of_rules = {name: value for name, value in fixed.items() if hasattr(setup.rules, name)}
    of_setup = {name: value for name, value in fixed.items() if name not in of_rules}
    return dataclasses.replace(setup, rules=dataclasses.replace(setup.rules, **of_rules), **of_setup)


def first_with_an_answer(draw):
    for attempt in range(_MOST_ATTEMPTS):
        with contextlib.suppress(NoAnswer):
            return draw(attempt)
    return draw(_MOST_ATTEMPTS)


def figures_of(exact):
    return Figures(float(exact.level), float(exact.total_return), float(exact.net_return))


class Scenario:
    def __init__(self, setup, seed):
        self.setup, self.seed, self.random = setup, seed, Random(seed)
        self.dates = self._draw_dates()
        self.is_portfolio = setup.rules.method == "portfolio"
        self.symbols = Symbols()
        self.delisted, self.once_in_universe, self.bought = set(), set(), set()
        # Companies of the universe that have not traded yet.
        self.unlisted = []
        self._numbers = itertools.count(1)
        self.days = []
        # From the base on.
        self.expected = []
        self._first_day()
        for day in range(1, setup.days):
            self._next_day(day)

    def trading(self):
        idle = self.delisted.union(self.unlisted)
        return [company for company in self.exact.companies.values() if company not in idle]

    def was_priced(self, company, day):
        return company.name in self.days[day].closes

    def new_entry(self):
        return next(self._numbers)

    def new_name(self):
        name = f"N{next(self._numbers)}"
        if self.setup.reuses_symbols:
            self.symbols.list_under_given_up(name)
        return name

    def _draw_dates(self):
        return draw_dates(self.random, self.setup.days, 0.6 if self.setup.rules.reference_days else 0.15)

    def _draw_constituents(self):
        return draw_constituents(self.random, self.setup, 9 if self.setup.rules.top else 7)

    def _new_calculation(self, constituents, rates):
        index = GeometricIndex if self.setup.is_geometric else StockIndex
        kind = Portfolio if self.is_portfolio else index
        return kind(self.setup.rules, constituents, rates)

    def _open_day(self, day):
        """Draw and settle what happens between two closes, and return its rows."""
        rows = DayOfEvents(self, day).draw()
        self.exact.settle(scheduled_date(self.setup.rules.schedule, self.dates, day - 1))
        return rows

    def _first_day(self):
        rates = draw_rates(self.random, None, self.setup.still)
        constituents = [] if self.setup.starts_empty else self._draw_constituents()
        self.exact = self._new_calculation(constituents, rates)
        outsiders = [self._list_outsider() for _ in range(3 if constituents else 10)]
        if self.setup.short_lives and self.setup.rules.top:
            self.unlisted = self.exact.universe()[-2:]
        for company in self.trading():
            company.last_traded = self.dates[0]
        self.exact.start(self.dates[0])
        rows = self._trade_and_end_day(0, []) if self.setup.starts_empty else []
        self._keep_day(rows, {company.name: company.price for company in self.trading()}, {})
        if self.setup.short_lives:
            self.delisted.add(outsiders[0])

    def _list_outsider(self):
        currency = self.random.choice(self.setup.currencies)
        # Only the row by which it joins says what its currency is.
        return self.exact.list_company(self.new_name(), draw_price(self.random, currency), currency)

    def _next_day(self, day):
        earlier_rows = self._trade_on_closed_days(day) if self.is_portfolio else []
        self.exact.open(draw_rates(self.random, self.exact.rates, self.setup.still))
        rows = self._open_day(day)
        closes, misprints = self._draw_closes(day, rows)
        for newcomer in self._draw_listings(day):
            closes[newcomer.name] = newcomer.price
        self.exact.close(self.dates[day], closes)
        if self.is_portfolio:
            rows = earlier_rows + rows + self._trade_and_end_day(day, rows)
        if day == self.setup.base_day:
            self.exact.start(self.dates[day])
        self._keep_day(rows, closes, misprints)
        if self.random.random() < 0.06:
            # It stops trading, and no row says so.
            self.delisted.add(self.random.choice(self.trading()))

    def _trade_on_closed_days(self, day):
        rows = []
        for days_after in range(1, (self.dates[day] - self.dates[day - 1]).days):
            if self.random.random() < 0.4:
                rows += DateOfTrades(self, day, [], self.dates[day - 1] + datetime.timedelta(days_after)).draw()
        return rows

    def _trade_and_end_day(self, day, corporate_rows):
        rows = DateOfTrades(self, day, corporate_rows).draw()
        self.exact.end_day()
        return rows

    def _draw_listings(self, day):
        if self.random.random() < 0.3 or (self.setup.short_lives and day % 3 == 0):
            yield self._list_outsider()
        if self.unlisted and day in (9, 13):
            company = self.unlisted.pop()
            # Feeds print 0 for a company that is about to list.
            for earlier in self.days[-3:]:
                earlier.misprints[company.name] = Fraction(0)
            yield company

    def _keep_day(self, rows, closes, misprints):
        exact = self.exact
        self.once_in_universe |= {company for company in exact.companies.values() if company.in_universe}
        companies = {name: copy.copy(company) for name, company in exact.companies.items()}
        if len(self.days) >= self.setup.base_day:
            self.expected.append(figures_of(exact))
        self.symbols.note_closes(closes)
        cash = exact.cash() if self.is_portfolio else Fraction(0)
        self.days.append(Day(rows, exact.rates, closes, misprints, companies, exact.value(), cash))

    def _draw_closes(self, day, rows):
        prices = {company.name: company.price for company in self.trading()}
        needed = {self._draw_priced_member()}
        for position, row in enumerate(rows):
            if row.action == "spinoff" and row.price is None:
                self._price_child(prices, row, rows[position:])
            if row.action == "spinoff":
                needed |= {row.company, row.other}
        if self.setup.still:
            return prices, {}
        closes, misprints = {}, {}
        for name, price in prices.items():
            if name in needed or self.random.random() > 0.12:
                closes[name] = cents(price * Fraction(self.random.randint(93, 107), 100))
            elif self.random.random() < 0.4:
                misprints[name] = Fraction(0)
            elif self.setup.has_bad_ticks:
                misprints[name] = cents(price * 50)
        return closes, misprints

    def _draw_priced_member(self):
        """Its close makes the date a trading day. An empty portfolio has the trading days of what it once held."""
        members = self.exact.members() or self.once_in_universe
        names = [company.name for company in self.trading() if company in members]
        if not names:
            raise NoAnswer("no member is trading")
        return self.random.choice(names)

    def _price_child(self, prices, spinoff, later_rows):
        """The child is worth half an old share of its parent, and the parent falls by what it has given."""
        splits = [row.ratio for row in later_rows if row.action == "split" and row.company == spinoff.company]
        prices[spinoff.other] = prices[spinoff.company] * math.prod(splits) / 2
        prices[spinoff.company] *= 1 - spinoff.ratio / 2
