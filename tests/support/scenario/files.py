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
    "date action symbol other ratio amount price total fee tax shares float weight currency group withholding entry"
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
    return Naming(*Random(scenario.seed).choices(NAMINGS, k=3))


def write_scenario(project, scenario, naming=None, price_days=DAYS, ledger_days=DAYS, shuffle=False):
    naming = naming or drawn_naming(scenario)
    project.write("basket.yaml", _basket(scenario, naming.basket))
    project.write("p.csv", _prices(scenario, naming.prices, price_days, ledger_days, shuffle))
    project.write("fx.csv", _rates(scenario))
    project.write("basket.events.csv", _ledger(scenario, naming.ledger, ledger_days))
    return project


def _symbol(scenario, name, day, naming):
    return name if naming == "none" else scenario.symbols.at(name, day, naming)


def _text(value):
    if value is None:
        return ""
    return repr(float(value)) if isinstance(value, Fraction) else str(value)


def _percent(fraction):
    return None if fraction is None else f"{float(fraction * 100)!r}%"


def _csv(header, rows):
    return "".join(",".join(map(_text, cells)) + "\n" for cells in [header.split(), *rows])


def _mapping(fields):
    return "{" + ", ".join(f"{key}: {_text(value)}" for key, value in fields.items() if value is not None) + "}"


def _basket(scenario, naming):
    setup, rules = scenario.setup, scenario.setup.rules
    has_own_as_of = setup.as_of_day != setup.base_day and not setup.starts_empty
    settings = {
        "method": rules.method,
        "base_value": 100,
        "base_date": scenario.dates[setup.base_day] if setup.base_day or not setup.starts_empty else None,
        "as_of": scenario.dates[setup.as_of_day] if has_own_as_of else None,
        "cash": "true" if rules.cash else None,
        "prices": _mapping({"path": "p.csv", "adjusted": setup.adjusted}),
        "currency": INDEX_CURRENCY,
        "fx": "fx.csv",
        "withholding": _percent(rules.withholding),
        "rebalance": _schedule(rules),
        "cap": _percent(rules.cap),
        "group_cap": _percent(rules.group_cap),
        "select": _mapping({"top": rules.top, "buffer": rules.buffer}) if rules.top else None,
    }
    lines = [f"{key}: {value}" for key, value in settings.items() if value is not None]
    if not setup.starts_empty:
        lines.append("constituents:")
        for name, company in scenario.days[setup.as_of_day].companies.items():
            if company.in_universe:
                lines.append(f"  {_symbol(scenario, name, setup.as_of_day, naming)}: {_constituent(company, rules)}")
    return "\n".join(lines) + "\n"


def _schedule(rules):
    if rules.method == "portfolio":
        return None
    if rules.schedule in PERIODS:
        return rules.schedule
    return _mapping({"months": [1, 2, 3, 4, 5, 6], "day": rules.schedule, "reference_days": rules.reference_days})


def _constituent(company, rules):
    fields = {"currency": company.currency, "group": company.group, "withholding": _percent(company.withholding)}
    if rules.method == "portfolio":
        return _mapping(fields | {"quantity": company.holding})
    weight = _percent(company.target) if rules.method == "weights" else None
    return _mapping(fields | {"shares": company.shares, "float": company.free_float, "weight": weight})


def _prices(scenario, naming, days, ledger_days, shuffle):
    printed = printed_closes(scenario, days, ledger_days)
    rows = [(scenario.dates[day], _symbol(scenario, name, day, naming), close) for day, name, close in printed]
    if shuffle:
        Random(scenario.seed).shuffle(rows)
    return _csv("date symbol close", rows)


def _rates(scenario):
    """A rate that has not changed is left out, so that the last one has to stand in."""
    rows = []
    for currency in ("USD", "GBP"):
        published = None
        for date, day in zip(scenario.dates, scenario.days):
            if day.rates[currency] != published:
                published = day.rates[currency]
                rows.append((date, currency, published))
    return _csv("date currency rate", rows)


def _ledger(scenario, naming, days):
    lines = []
    for day in range(days):
        rows = scenario.days[day].rows + ([] if day else _overwritten_counts(scenario))
        renamed_today = set()
        for row in rows:
            if row.action == "rename":
                renamed_today.add(row.company)
                symbols = [scenario.symbols.at(row.company, when) for when in (day - 1, day)]
            else:
                symbols = [
                    _symbol_in_row(scenario, name, day, naming, renamed_today) for name in (row.company, row.other)
                ]
            if row.action != "rename" or naming != "none":
                lines.append(_cells(row, row.closed_date or written_date(scenario, day), symbols))
    return _csv(_LEDGER_COLUMNS, lines)


def _symbol_in_row(scenario, name, day, naming, renamed_today):
    """On the day of a rename, the rows above it have the old symbol."""
    return name and _symbol(scenario, name, day if name in renamed_today else day - 1, naming)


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
    sizes = (row.shares, row.free_float, _percent(row.weight))
    traits = (row.currency, row.group, _percent(row.withholding))
    return (date, action, *symbols, ratio, *money, *sizes, *traits, row.entry)
