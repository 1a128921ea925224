"""What a derived basket is built on: files of levels, stock scenarios, and rates of interest and exchange."""

import datetime
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from tests.support.exact.derived import NO_INTEREST, Interest
from tests.support.exact.terms import INDEX_CURRENCY
from tests.support.scenario.files import as_mapping, percent
from tests.support.scenario.setup import cents

CURRENCIES = ("EUR", "USD", "GBP")
KINDS = ("price", "total", "net")
ALWAYS_ONE = {datetime.date.min: Fraction(1)}


class Table(NamedTuple):
    """Each row starts with its date and ends with its figure."""

    header: str
    rows: list


@dataclass
class Index:
    path: str
    # By kind. One that has only its levels has them under None.
    series: dict
    currency: str | None = None
    # By date and then currency. Only a basket with members has them.
    weights: dict = field(default_factory=dict)
    exposures: dict = field(default_factory=dict)
    depth: int = 0

    @property
    def levels(self):
        return self.series.get(None) or self.series["price"]


def stock_index(scenario, path):
    base_day = scenario.setup.base_day
    dates = scenario.dates[base_day:]
    series = {kind: dict(zip(dates, map(Fraction, own))) for kind, own in zip(KINDS, zip(*scenario.expected))}
    weights = {date: Counter() for date in dates}
    for date, day in zip(dates, scenario.days[base_day:]):
        for company in day.companies.values():
            if company.is_member:
                value = scenario.exact.index_shares(company) * company.price * day.rates[company.currency]
                weights[date][company.currency.upper()] += value / day.value
    return Index(path, series, INDEX_CURRENCY, weights)


class Inputs:
    """Draws files over `dates`, and keeps them with names for what was drawn."""

    def __init__(self, random, dates):
        self.random, self.dates = random, dates
        self.tables, self.seen = {}, set()

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, feature, *options):
        option = self.random.choice(options)
        self.seen.add(f"{feature}: {option}")
        return option

    def keep(self, header, rows):
        path = f"table{len(self.tables)}.csv"
        self.tables[path] = Table(header, list(rows))
        return path

    def levels(self, has_crash=False):
        level, levels = cents(self.random.uniform(50, 5000)), {}
        crash = self.random.choice(self.dates[len(self.dates) // 2 :]) if has_crash else None
        for date in self.dates:
            level = cents(level * Fraction(55 if date == crash else self.random.randint(97, 103), 100))
            if date in (self.dates[0], self.dates[-1]) or self.chance(0.9):
                levels[date] = level
        return Index(self.keep("date level", levels.items()), {None: levels})

    def _published_dates(self):
        """Weekdays from before the first date to the last, with holidays of their own."""
        first, last = self.dates[0] - datetime.timedelta(14), self.dates[-1]
        days = (first + datetime.timedelta(number) for number in range(1, (last - first).days))
        return [first, *(day for day in days if day.weekday() < 5 and self.chance(0.85)), last]

    def interest(self, needs_file=False):
        """The basket's keys, and what they mean."""
        form = "file" if needs_file else self.pick("rate", "none", "percentage", "file", "file")
        if form == "none":
            return {}, NO_INTEREST
        if form == "percentage":
            rate, basis = Fraction(self.random.randint(1, 900), 10000), self.pick("basis", None, 365)
            return {"rate": percent(rate), "basis": basis}, Interest({datetime.date.min: rate}, basis=basis or 360)
        rates = {date: Fraction(self.random.randint(-100, 900), 10000) for date in self._published_dates()}
        path = self.keep("date rate", ((date, rate * 100) for date, rate in rates.items()))
        lag, basis = self.pick("rate lag", None, None, 1, 3), self.pick("rate basis", None, None, 365)
        text = as_mapping({"path": path, "lag": lag, "basis": basis}) if lag or basis else path
        return {"rate": text}, Interest(rates, lag or 0, basis or 360)

    def spot_rates(self, currencies):
        dates = self._published_dates()
        return {own: {date: Fraction(self.random.randint(105, 115), 100) for date in dates} for own in currencies}

    def forward_rates(self, spots):
        return {
            currency: {date: rate * Fraction(self.random.randint(980, 1020), 1000) for date, rate in own.items()}
            for currency, own in spots.items()
        }

    def exchange_files(self, rates, currency):
        """The text that names them. `rates` are in `currency` for one unit."""
        if self.pick("exchange rates", "one table", "a file each", "a file each") == "one table":
            rows = sorted((date, foreign, rate) for foreign, own in rates.items() for date, rate in own.items())
            return self.keep("date currency rate", rows)
        files = []
        for foreign, own in rates.items():
            if self.pick("quote", "direct", "inverse") == "direct":
                quote, rows = f"{currency} per {foreign}", own.items()
            else:
                quote, rows = f"{foreign} per {currency}", ((date, 1 / rate) for date, rate in own.items())
            files.append(as_mapping({"path": self.keep("date rate", rows), "quote": quote}))
        return files[0] if len(files) == 1 else f"[{', '.join(files)}]"
