"""Write a scenario as a basket, prices, exchange rates and a ledger."""

import datetime
from fractions import Fraction
from random import Random
from typing import NamedTuple

from tests.support.exact.schedule import PERIODS
from tests.support.exact.terms import INDEX_CURRENCY, PURCHASES, SALES, Row
from tests.support.scenario.feed import printed_closes
from tests.support.scenario.setup import DAYS
from tests.support.scenario.symbols import NAMINGS

_LEDGER_COLUMNS = (
    "date action symbol other ratio amount price total fee tax shares float weight factor"
    " currency group withholding entry"
)


class Naming(NamedTuple):
    """Which of a renamed company's symbols each file uses."""

    basket: str = "at the time"
    prices: str = "at the time"
    ledger: str = "at the time"


# The files as they would be had no company been renamed.
NO_RENAMES = Naming("none", "none", "none")


def drawn_naming(scenario):
    if scenario.setup.reuses_symbols:
        return Naming()
    naming = Naming(*Random(scenario.seed).choices(NAMINGS, k=3))
    # Without the removal that dated constituents made, an `add` under a given-up symbol reads as a new company.
    return naming._replace(ledger="at the time") if scenario.setup.has_listings and naming.ledger == "old" else naming


def write_scenario(project, scenario, naming=None, price_days=DAYS, ledger_days=DAYS, shuffle=False):
    naming = naming or drawn_naming(scenario)
    project.write("basket.yaml", _basket(scenario, naming.basket))
    project.write("p.csv", _prices(scenario, naming.prices, price_days, ledger_days, shuffle))
    project.write("fx.csv", rates_text(scenario))
    project.write("basket.events.csv", ledger_text(scenario, naming.ledger, ledger_days))
    return project


def symbol_of(scenario, name, day, naming):
    return name if naming == "none" else scenario.symbols.at(name, day, naming)


def as_text(value):
    if value is None:
        return ""
    return repr(float(value)) if isinstance(value, Fraction) else str(value)


def percent(fraction):
    return None if fraction is None else f"{float(fraction * 100)!r}%"


def as_csv(header, rows):
    return "".join(",".join(map(as_text, cells)) + "\n" for cells in [header.split(), *rows])


def as_mapping(fields):
    return "{" + ", ".join(f"{key}: {as_text(value)}" for key, value in fields.items() if value is not None) + "}"


def _basket(scenario, naming):
    constituents = None if scenario.setup.starts_empty else constituents_text(scenario, naming, constituent_fields)
    return as_yaml(basket_settings(scenario) | {"rebalance": _schedule(scenario.setup)}, constituents)


def as_yaml(settings, constituents=None):
    lines = [f"{key}: {value}\n" for key, value in settings.items() if value is not None]
    return "".join(lines) + (constituents or "")


def basket_settings(scenario):
    setup, rules = scenario.setup, scenario.setup.rules
    has_own_as_of = setup.as_of_day != setup.base_day and not setup.starts_empty
    return {
        "method": "geometric" if setup.is_geometric else rules.method,
        "base_value": 100,
        "base_date": scenario.dates[setup.base_day] if setup.base_day or not setup.starts_empty else None,
        "as_of": scenario.dates[setup.as_of_day] if has_own_as_of else None,
        "cash": "true" if rules.cash else None,
        "prices": as_mapping({"path": "p.csv", "adjusted": setup.adjusted}),
        "currency": INDEX_CURRENCY,
        "fx": "fx.csv",
        "withholding": percent(rules.withholding),
        "cap": percent(rules.cap),
        "group_cap": percent(rules.group_cap),
        "select": as_mapping({"top": rules.top, "buffer": rules.buffer}) if rules.top else None,
    }


def constituents_text(scenario, naming, fields_of):
    day = scenario.setup.as_of_day
    lines = [
        f"  {symbol_of(scenario, name, day, naming)}: {as_mapping(fields_of(company, scenario.setup.rules))}\n"
        for name, company in scenario.days[day].companies.items()
        if company.in_universe
    ]
    return "constituents:\n" + "".join(lines)


def _schedule(setup):
    rules = setup.rules
    if rules.method == "portfolio" or setup.is_geometric:
        return None
    if rules.schedule in PERIODS:
        return rules.schedule
    return as_mapping({"months": [1, 2, 3, 4, 5, 6], "day": rules.schedule, "reference_days": rules.reference_days})


def constituent_fields(company, rules):
    fields = {"currency": company.currency, "group": company.group, "withholding": percent(company.withholding)}
    if rules.method == "portfolio":
        return fields | {"quantity": company.holding}
    weight = percent(company.target) if rules.method == "weights" and not rules.weight_by else None
    return fields | {"shares": company.shares, "float": company.free_float, "weight": weight}


def _prices(scenario, naming, days, ledger_days, shuffle):
    printed = printed_closes(scenario, days, ledger_days)
    rows = [(scenario.dates[day], symbol_of(scenario, name, day, naming), close) for day, name, close in printed]
    if shuffle:
        Random(scenario.seed).shuffle(rows)
    return as_csv("date symbol close", rows)


def rates_text(scenario):
    """A rate that has not changed is left out, so that the last one has to stand in."""
    rows = []
    for currency in ("USD", "GBP"):
        published = None
        for date, day in zip(scenario.dates, scenario.days):
            if day.rates[currency] != published:
                published = day.rates[currency]
                rows.append((date, currency, published))
    return as_csv("date currency rate", rows)


def ledger_text(scenario, naming, days, without=()):
    lines = []
    for day in range(days):
        rows = scenario.days[day].rows + ([] if day else _overwritten_counts(scenario))
        renamed_today = set()
        for row in rows:
            if row.action in without:
                continue
            if row.action == "rename":
                renamed_today.add(row.company)
                symbols = [scenario.symbols.at(row.company, when) for when in (day - 1, day)]
            else:
                symbols = [
                    _symbol_in_row(scenario, name, day, naming, renamed_today) for name in (row.company, row.other)
                ]
            if row.action != "rename" or naming != "none":
                lines.append(_cells(row, row.closed_date or written_date(scenario, day), symbols))
    return as_csv(_LEDGER_COLUMNS, lines)


def _symbol_in_row(scenario, name, day, naming, renamed_today):
    """On the day of a rename, the rows above it have the old symbol."""
    return name and symbol_of(scenario, name, day if name in renamed_today else day - 1, naming)


def _overwritten_counts(scenario):
    """Going back past a `shares` row needs a row on the base date with the earlier count."""
    if scenario.setup.rules.method == "portfolio":
        return []
    rows = [row for day in scenario.days[: scenario.setup.as_of_day + 1] for row in day.rows]
    recounted = {row.company for row in rows if row.action == "shares"}
    return [
        Row("shares", name, shares=company.shares, free_float=company.free_float)
        for name, company in scenario.days[0].companies.items()
        if name in recounted and company.in_universe
    ]


def written_date(scenario, day):
    """Some days' rows are dated on the closed day before."""
    date, rows = scenario.dates[day], scenario.days[day].rows
    day_before = date - datetime.timedelta(1)
    # What a portfolio's owner does counts on its own date.
    has_trade = any(row.action in PURCHASES + SALES or row.total or row.tax for row in rows)
    has_trade |= any(row.action == "dividend" and row.shares for row in rows)
    # Exchange rates are published on a market's holidays too, so which is "its date's rate" is open.
    needs_holiday_rate = day_before.weekday() < 5 and any(row.currency for row in rows)
    can_move = day_before not in scenario.dates and not has_trade and not needs_holiday_rate
    return day_before if can_move and day % 2 else date


def is_worded_as_reverse(row):
    return row.action == "split" and row.ratio == Fraction(1, 10)


def _cells(row, date, symbols):
    action = row.action
    ratio = row.ratio and f"{row.ratio.numerator}:{row.ratio.denominator}"
    if is_worded_as_reverse(row):
        action, ratio = "reverse split", "10:1"
    money = (row.amount, row.price, row.total, row.fee, row.tax)
    sizes = (row.shares, row.free_float, percent(row.weight), row.factor)
    traits = (row.currency, row.group, percent(row.withholding))
    return (date, action, *symbols, ratio, *money, *sizes, *traits, row.entry)
