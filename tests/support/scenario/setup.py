"""What is drawn once for a whole scenario: its rules, dates, rates and first companies."""

import datetime
from dataclasses import dataclass, replace
from fractions import Fraction

from tests.support.exact.schedule import PERIODS
from tests.support.exact.terms import INDEX_CURRENCY, Company, Rules

STOCK_METHODS = ("price", "market-cap", "equal", "weights")
METHODS = (*STOCK_METHODS, "portfolio")
DEFAULT_SEEDS = 18
DAYS = 18
CURRENCIES = (INDEX_CURRENCY, "USD", "GBP", "GBp")
GROUPS = ("Mines", "Mills", "Ships")
TAX_RATES = (Fraction(0), Fraction(1, 10), Fraction(7, 20))
_DAYS_OF_THE_MONTH = ("first-friday", "second-tuesday", "third-friday", "last-wednesday")


@dataclass(frozen=True)
class Setup:
    rules: Rules
    # The day that the index starts on, and the day that its constituents describe. One of the two is day 0.
    base_day: int
    as_of_day: int
    adjusted: str
    currencies: tuple
    # Whether a company may take a symbol that another gave up. Every file then names them as at the time.
    reuses_symbols: bool
    days: int = DAYS
    # Whether prices move by the events alone.
    still: bool = False
    has_bad_ticks: bool = False
    # Whether leavers always stop trading and a universe has late listings, so that many lives do not overlap.
    short_lives: bool = False
    # Whether the level is a geometric mean, with the weights that the rules give.
    is_geometric: bool = False
    # Actions that are drawn far more often than the others.
    favoured: tuple = ()
    # Actions that are never drawn.
    barred: tuple = ()
    # What a rulebook's files have: a calendar, dated constituents, share classes and price factors.
    has_calendar: bool = False
    has_listings: bool = False
    has_classes: bool = False
    has_factors: bool = False
    # Whether a portfolio has no constituents, and the days at whose close it holds no shares.
    starts_empty: bool = False
    empty_days: range = range(0)

    @property
    def may_earn(self):
        """Whether income and charges are drawn. With cash they move the level, which `still` must not."""
        return not (self.still and self.rules.cash)


def cents(value):
    return Fraction(max(round(value * 100), 1), 100)


def draw_setup(random, method):
    other_day = random.randint(3, 9)
    base_day, as_of_day = random.choice([(0, 0), (0, 0), (other_day, 0), (0, other_day)])
    setup = Setup(
        rules=_draw_rules(random, method),
        base_day=base_day,
        as_of_day=as_of_day,
        adjusted=random.choice(["none", "none", "splits", "all"]),
        currencies=CURRENCIES if random.random() < 0.75 else (INDEX_CURRENCY,),
        reuses_symbols=random.random() < 0.3,
        has_bad_ticks=random.random() < 0.5,
    )
    return _as_account(random, setup) if method == "portfolio" else setup


def _as_account(random, setup):
    # Constituents of a later date say nothing of the cash that there was then.
    if setup.as_of_day:
        return setup
    first_empty_day = random.randint(2, 12)
    return replace(
        setup,
        rules=replace(setup.rules, cash=random.random() < 0.5),
        starts_empty=random.random() < 0.5,
        empty_days=range(first_empty_day, first_empty_day + random.choice([0, 0, 1, 3])),
    )


def _draw_rules(random, method):
    if method == "portfolio":
        return Rules(method)
    has_lag = random.random() < 0.3
    can_cap = method != "price"
    return Rules(
        method,
        schedule=random.choice(_DAYS_OF_THE_MONTH if has_lag else PERIODS),
        reference_days=random.randint(1, 4) if has_lag else 0,
        cap=Fraction(3, 10) if can_cap and random.random() < 0.5 else None,
        group_cap=Fraction(11, 20) if can_cap and random.random() < 0.3 else None,
        top=5 if random.random() < 0.35 else None,
        buffer=random.randint(0, 2),
    )


def draw_dates(random, count, chance_of_holiday):
    """Weekdays with holidays. A monthly schedule needs many holidays, so that it comes round more than once."""
    date = datetime.date(2024, 1, 22)
    dates = [date]
    while len(dates) < count:
        date += datetime.timedelta(1)
        is_overdue = (date - dates[-1]).days >= 4
        if date.weekday() < 5 and (is_overdue or random.random() > chance_of_holiday):
            dates.append(date)
    return dates


def draw_rates(random, previous, still):
    """Index currency per unit. A rate that is not published on a day stays as it was."""
    rates = dict(previous or {INDEX_CURRENCY: Fraction(1)})
    for currency in ("USD", "GBP"):
        if not previous or (not still and random.random() < 0.8):
            rates[currency] = Fraction(random.randint(80, 125), 100)
    rates["GBp"] = rates["GBP"] / 100
    return rates


def draw_price(random, currency):
    return cents(random.uniform(40, 200) * (100 if currency == "GBp" else 1))


def draw_shares(random):
    return Fraction(random.randint(100, 900))


def draw_float(random):
    return Fraction(random.randint(2, 10), 10)


def draw_constituents(random, setup, count):
    sizes = [random.randint(1, 9) for _ in range(count)]
    companies = []
    for number, size in enumerate(sizes):
        currency = random.choice((INDEX_CURRENCY, *setup.currencies))
        company = Company(f"M{number}", draw_price(random, currency), currency, group=GROUPS[number % len(GROUPS)])
        company.shares, company.free_float = draw_shares(random), draw_float(random)
        company.target = Fraction(size, sum(sizes))
        company.holding = Fraction(random.randint(10, 90))
        company.withholding = random.choice(TAX_RATES) if random.random() < 0.25 else None
        company.in_universe = company.is_member = True
        companies.append(company)
    return companies
