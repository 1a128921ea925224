"""A random history under a rulebook, and an index that has it as its parent."""

import copy
import dataclasses
import datetime
import functools
import itertools
from fractions import Fraction
from random import Random

from tests.support.exact.child import ChildIndex
from tests.support.exact.fields import DataRow
from tests.support.exact.geometric import DatedGeometricIndex
from tests.support.exact.rulebook import RulebookIndex
from tests.support.exact.terms import NoAnswer
from tests.support.scenario.history import Scenario, figures_of, first_with_an_answer, with_fixed
from tests.support.scenario.rulebook_events import DayOfRulebook, draw_factor
from tests.support.scenario.rulebook_setup import (
    COUNTRIES,
    RULEBOOK_DAYS,
    draw_rulebook_rules,
    draw_rulebook_setup,
    reads,
)
from tests.support.scenario.setup import STOCK_METHODS, draw_constituents, draw_dates

CHILD_METHODS = ("market-cap", "equal", "weights")
# A seed's rulebooks have two of the methods: its own, and the one that is two further on.
TURNS = (0, 2)
# Enough to finish the last month, which a day that is counted from its end needs.
_DAYS_TO_COME = 25
# Rules that seldom have an answer give way to others after this many histories.
_ATTEMPTS_A_SETUP = 12


def any_method(seed, methods=STOCK_METHODS):
    return methods[seed % len(methods)]


@functools.cache
def draw_rulebook(seed, method, **fixed):
    """As `draw_scenario`."""
    return first_with_an_answer(lambda attempt: _draw(f"{seed} {method}", attempt, method, fixed))


@functools.cache
def draw_child(seed, method):
    def draw(attempt):
        return Child(_draw(f"{seed} parent of {method}", attempt, any_method(seed), {}), method)

    return first_with_an_answer(draw)


def draw_counted(seed):
    """A market-cap index with listings, none of whose new counts could pass for a small split."""
    drawn = (draw_rulebook(f"{seed} counted {n}", "market-cap", has_listings=True) for n in itertools.count())
    return next(scenario for scenario in drawn if not _has_recount_like_a_split(scenario))


def _has_recount_like_a_split(scenario):
    for day, listing in scenario.listings.items():
        for name, listed in listing.items():
            low, high = sorted((listed.shares, scenario.days[day].companies[name].shares or listed.shares))
            if any(abs(high / low - ratio) < 0.002 for ratio in (1.1, 1.2, 1.25)):
                return True
    return False


def _draw(seed, attempt, method, fixed):
    random = Random(f"{seed} rulebook {attempt // _ATTEMPTS_A_SETUP}")
    calendar = draw_dates(random, RULEBOOK_DAYS + _DAYS_TO_COME, 0.5)
    setup = with_fixed(draw_rulebook_setup(random, method, calendar), fixed)
    return RulebookScenario(setup, f"{seed} {attempt}", calendar)


class RulebookScenario(Scenario):
    def __init__(self, setup, seed, calendar):
        # The trading days, with some that are still to come.
        self.calendar = calendar
        self.data, self.passed_over = [], []
        # By day and company, and by the day at whose close they stand.
        self.volumes, self.listings = {}, {}
        super().__init__(setup, seed)
        self.exact.require_next_opening()

    def new_name(self):
        """Of one length, so that renamed symbols sort as the names do."""
        name = f"N{self.new_entry():03}"
        if self.setup.reuses_symbols:
            self.symbols.list_under_given_up(name)
        return name

    def _draw_dates(self):
        return self.calendar[: self.setup.days]

    def _draw_constituents(self):
        companies = draw_constituents(self.random, self.setup, 12 if self.setup.rules.selects else 8)
        for number, company in enumerate(companies):
            company.name = f"M{number:02}"
            if self.setup.has_factors and number % 2:
                company.factor = draw_factor(self.random)
        if self.setup.has_classes:
            for first, second in (companies[0:2], companies[4:6]):
                first.issuer = second.issuer = f"{first.name} Holdings"
                second.group = first.group
        return companies

    def _new_calculation(self, constituents, rates):
        self._draw_data(0, constituents)
        tables = (self.data, self.volumes)
        kind = DatedGeometricIndex if self.setup.is_geometric else RulebookIndex
        return kind(self.setup.rules, constituents, rates, self.calendar, self.setup.base_day, *tables)

    def _open_day(self, day):
        events = DayOfRulebook(self, day)
        is_after_first = day - 1 > self.setup.as_of_day and day - 1 != self.setup.base_day
        if self.setup.has_listings and is_after_first and self.random.random() < 0.2:
            self.listings[day - 1] = events.draw_listing()
        rows = events.draw()
        self.exact.settle(self.exact.is_due())
        renamed = {row.company for row in rows if row.action == "rename"}
        self._draw_data(day, [company for company in self.trading() if company.name not in renamed])
        return rows

    def _draw_data(self, day, companies):
        described = {row.company for row in self.data}
        for company in companies:
            is_new = company.name not in described
            if self.random.random() > (0.9 if is_new else 0.2):
                continue
            values = {"score": self._draw_score(), "country": self.random.choice(COUNTRIES)}
            if not is_new and self.random.random() < 0.5:
                del values[self.random.choice(list(values))]
            date = self.dates[day]
            day_before = date - datetime.timedelta(1)
            # Which company has a reused symbol on a closed day is open.
            if day_before not in self.dates and not self.setup.reuses_symbols and self.random.random() < 0.3:
                date = day_before
            self.data.append(DataRow(date, company.name, values))

    def _draw_score(self):
        """Whole scores tie. The engine settles that by name, which a reused symbol would not follow."""
        if self.setup.reuses_symbols:
            return Fraction(self.random.randint(1, 10**7), 10**6)
        return Fraction(self.random.randint(0, 10))

    def _draw_closes(self, day, rows):
        closes, misprints = super()._draw_closes(day, rows)
        for name in closes:
            self.volumes[day, name] = self.random.randint(100, 9000)
        return closes, misprints

    def _list_outsider(self):
        company = super()._list_outsider()
        self.volumes[len(self.days), company.name] = self.random.randint(100, 9000)
        return company


class Child:
    """The parent's days again, under other rules."""

    def __init__(self, parent, method):
        self.parent, self.dates, self.symbols = parent, parent.dates, parent.symbols
        self.setup = dataclasses.replace(parent.setup, rules=self._draw_rules(method))
        companies = [copy.copy(company) for company in parent.days[0].companies.values()]
        tables = (parent.calendar, self.setup.base_day, parent.data, parent.volumes)
        self.exact = ChildIndex(self.setup.rules, companies, parent.days[0].rates, *tables)
        self.expected = []
        self.exact.start_from(self._parent_members(0), self.dates[0])
        for day in range(1, self.setup.days):
            self._next_day(day)
        self.exact.open(self.exact.rates)
        self.exact.follow(parent.exact.opening_members[self.setup.days - 1])

    def _draw_rules(self, method):
        random, setup = Random(f"{self.parent.seed} child"), self.parent.setup
        while True:
            rules = draw_rulebook_rules(random, method, self.parent.calendar, setup.has_calendar)
            if rules.top:
                rules = dataclasses.replace(rules, top=4)
            has_weights = rules.weight_by or method != "weights"
            if has_weights and (setup.adjusted == "none" or not reads(rules, "traded_value_3d")):
                return rules

    def _parent_members(self, day):
        return {name for name, company in self.parent.days[day].companies.items() if company.is_member}

    def _next_day(self, day):
        exact, today = self.exact, self.parent.days[day]
        exact.open(today.rates)
        exact.take_listing(self.parent.listings.get(day - 1, {}))
        for row in today.rows:
            if row not in self.parent.passed_over:
                exact.apply(row)
        exact.follow(self.parent.exact.opening_members[day - 1])
        for name in today.companies.keys() - exact.companies.keys():
            exact.list_company(name, today.companies[name].price, today.companies[name].currency)
        exact.close(self.dates[day], today.closes)
        if day == self.setup.base_day:
            exact.start_from(self._parent_members(day), self.dates[day])
        if not any(company.name in today.closes for company in exact.members()):
            raise NoAnswer("whether a date on which only the parent's other members trade is a trading day is open")
        if day >= self.setup.base_day:
            self.expected.append(figures_of(exact))
